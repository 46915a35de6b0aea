//! Small inputs on which the plain methods take seconds, or give far too long a result.

use crate::inputs::joined;
use crate::measure::{Spread, pomsh, seconds};
use crate::row::Row;
use fastrand::Rng;
use pomsh::Session;

/// 34 non-terminals for `(a + b)* . (a . (a + b)^15 . c + b . (a + b)^15 . d)`.
fn right_linear_grammar() -> String {
    let chain = |x: &str| joined(15, "; ", |i| format!("{x}{i} -> a . {x}{0} | b . {x}{0}", i + 1));
    let start = "S -> a . S | b . S | a . A1 | b . B1";
    format!("grammar {{ {start}; {}; {}; A16 -> c . E; B16 -> d . E; E -> 1 }}", chain("A"), chain("B"))
}

pub fn faults() -> Vec<Row> {
    let shared = "e || a! <= e || (a || a || a)! || (1 + a + a || a)";
    let commutative = "S -> 1 | Y || b || Y | a || X || c; X -> 1 | S | Y || a; Y -> X || c || X | X || S";
    let tangled =
        "S -> Y || X | Z || S || X; X -> S || Y | Z || a || Z; Y -> X | S || Z; Z -> 1 | X || Z || Y";
    let inputs = [
        (
            "`G == G`, for a right-linear grammar of 34 non-terminals".into(),
            format!("let G = {}\nG == G", right_linear_grammar()),
        ),
        (
            format!("`{shared}`, for a tangled `e`"),
            format!("let e = ((c || (1 + a + c!)) . a! || a || b*)!\n{shared}"),
        ),
        (
            "`expression(G) == G`, for a commutative grammar of 3 non-terminals".into(),
            format!("let G = grammar {{ {commutative} }}\nexpression(G) == G"),
        ),
        (
            "`size(expression(G)) <= 3`, for one of 4 that derives `a || a || a!`".into(),
            format!("size(expression(grammar {{ {tangled} }})) <= 3"),
        ),
        ("`simplify((a + b . a*)*)` is `(a + b)*`".into(), "simplify((a + b . a*)*) ~ (a + b)*".into()),
        (
            "`simplify(d . d* . (d + w) . (d + w)*)` has 5 letters".into(),
            "size(simplify(d . d* . (d + w) . (d + w)*)) <= 5".into(),
        ),
    ];
    let row =
        |(what, script): &(String, String)| Row::within(what, pomsh(script, "true"), 0.1, "under 0.1 s");
    inputs.iter().map(row).collect()
}

/// The parallel star of two to four multisets, each with up to `most` of each letter, and at times one more beside it.
fn parallel_star(letters: &str, most: u32, rng: &mut Rng) -> String {
    let (count, has_base) = (rng.usize(2..=4), rng.u8(..3) == 0);
    let mut multiset =
        || Vec::from_iter(letters.chars().map(|a| format!("{a}^({})", rng.u32(..=most)))).join(" || ");
    let base = if has_base { multiset() } else { "1".into() };
    format!("{base} || ({})!", Vec::from_iter((0..count).map(|_| multiset())).join(" + "))
}

pub fn parallel_stars() -> Vec<Row> {
    const SAMPLES: usize = 1000;
    let operations = [
        "difference((b + a^(2) || b)!, a^(4) || (a^(5) || b^(2) + a^(4) + a || b^(4))!)",
        "difference(a || (b^(3) + a^(2) || b^(2) + b^(2) || c + a^(3) || c^(3))!, (b^(3) || c + a^(2) || c^(3) + a^(3))!)",
        "intersect((a^(2) || b^(2) || c + a^(2) || c^(3) + a^(2) || b^(3) || c^(3) + a^(2) || c)!, (a^(3) || b || c^(3) + b^(3) + b^(2) || c + a || c^(2))!)",
    ];
    let grammar = "S -> X | 1 | Y || X || Y; X -> X || b | a || S || S | b || b; Y -> b || X | a || d | 1";
    let row = |what: String, script: String| Row::within(&what, pomsh(&script, "true"), 0.1, "under 0.1 s");
    // Its size can only be had from a result that is built.
    let mut rows =
        Vec::from_iter(operations.map(|call| row(format!("`{call}`"), format!("size({call}) > 0"))));
    rows.push(row(
        format!("`expression(G) == G`, for `{grammar}`"),
        format!("let G = grammar {{ {grammar} }}\nexpression(G) == G"),
    ));
    let (mut rng, mut session) = (Rng::with_seed(1), Session::new());
    let times = Vec::from_iter((0..SAMPLES).map(|sample| {
        let (letters, most) = [("ab", 5), ("abc", 3)][sample / 2 % 2];
        let [e, f] = [(); 2].map(|()| parallel_star(letters, most, &mut rng));
        let call = format!("{}({e}, {f})", ["intersect", "difference"][sample % 2]);
        seconds(|| drop(session.eval(&call).unwrap()))
    }));
    let spread = Spread::of(times, 99);
    rows.push(Row {
        what: format!("`intersect` or `difference` of {SAMPLES} random pairs of such stars, printed"),
        ours: spread.to_string(),
        peer: String::new(),
        target: "99% under 0.1 s",
        met: Some(spread.high < 0.1),
    });
    rows
}
