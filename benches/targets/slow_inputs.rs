//! S: small inputs on which the plain methods take seconds, or give far too long a result.

use crate::inputs::joined;
use crate::measure::pomsh;
use crate::row::Row;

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
