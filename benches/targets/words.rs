//! A to E: words, where there are tuned peers.

use crate::Row;
use crate::inputs::joined;
use crate::measure::{Cost, foma, in_process, pomsh, python};
use pomsh::{Session, Verdict};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::{Anchored, Input, MatchKind};

fn dense_dfa(pattern: &str) -> dense::DFA<Vec<u32>> {
    let config = dense::Config::new().start_kind(StartKind::Anchored).match_kind(MatchKind::All);
    dense::Builder::new().configure(config).build(pattern).unwrap()
}

/// A row that is met if pomsh is at least `factor` times as fast as the peer.
fn against(
    what: &str,
    ours: Cost,
    (name, peer): (&str, Option<Cost>),
    factor: f64,
    target: &'static str,
) -> Row {
    let speed_up = peer.map(|peer| peer.seconds / ours.seconds);
    let shown = peer.zip(speed_up).map(|(peer, ratio)| format!("{name} {peer}: {ratio:.2} times as long"));
    Row {
        what: what.into(),
        ours: ours.to_string(),
        peer: shown.unwrap_or(name.into()),
        target,
        met: speed_up.map(|ratio| ratio >= factor),
    }
}

pub fn determinising() -> Vec<Row> {
    let what = "size(support((a + b)* . a . (a + b)^16))";
    let (ours, what) = (pomsh(what, "131074"), format!("`{what}`"));
    let regex = in_process(|| drop(dense_dfa("[ab]*a[ab]{16}")));
    let foma = foma(&["regex [a|b]* a [a|b]^16;"], "131072 states");
    let lean =
        ours.mebibytes.zip(foma.and_then(|foma| foma.mebibytes)).map(|(ours, theirs)| ours <= 2.0 * theirs);
    let beside_foma = against("the same", ours, ("foma", foma), 1.0, "faster, in at most twice the memory");
    let met = beside_foma.met.zip(lean).map(|(fast, lean)| fast && lean);
    vec![against(&what, ours, ("regex-automata", Some(regex)), 1.0, "faster"), Row { met, ..beside_foma }]
}

pub fn equivalence() -> Vec<Row> {
    let at = |n| pomsh(&format!("(a + b)* . a . (a + b)^{n} == (a* . b*)* . a . (a + b)^{n}"), "true");
    let foma =
        foma(&["regex [a|b]* a [a|b]^16;", "regex [a* b*]* a [a|b]^16;", "test equivalent"], "1 (1 = TRUE");
    let (half, whole) = (at(100), at(200));
    vec![
        against(
            "`(a + b)* . a . (a + b)^16 == (a* . b*)* . a . (a + b)^16`",
            at(16),
            ("foma", foma),
            20.0,
            "20 times faster",
        ),
        Row {
            what: "the same with 100, then 200".into(),
            ours: format!("{half}; {whole}"),
            peer: String::new(),
            target: "polynomial: at most cubic",
            met: Some(whole.seconds <= 8.0 * half.seconds),
        },
    ]
}

pub fn elimination() -> Vec<Row> {
    let (mut session, mut definitions, mut ratios) = (Session::new(), String::new(), Vec::new());
    for line in include_str!("../../tests/cases/dfas.pomsh").lines() {
        match line.strip_prefix("assert ").and_then(|claim| claim.split_once(" <= ")) {
            Some((size, best)) => {
                let ours = session.eval(&(std::mem::take(&mut definitions) + size)).unwrap();
                ratios.push(ours.text().parse::<f64>().unwrap() / best.parse::<f64>().unwrap());
            }
            None => definitions.extend([line, "\n"]),
        }
    }
    let worst = ratios.iter().copied().fold(0.0, f64::max);
    let mean = ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64);
    vec![Row {
        what: format!("`size(expression(D))` for {} random DFAs", ratios.len()),
        ours: format!("{mean:.2} of the peer's size by geometric mean, {worst:.2} at worst"),
        peer: "the best of five tools, as recorded".into(),
        target: "0.75; never above 1",
        met: Some(mean <= 0.75 && worst <= 1.0),
    }]
}

pub fn matching() -> Vec<Row> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut word: Vec<u8> = (0..1_000_000).map(|_| rng.u8(b'a'..=b'b')).collect();
    word[1_000_000 - 11] = b'a';
    let written = joined(word.len(), " . ", |place| char::from(word[place - 1]).into());
    let question = "w in (a + b)* . a . (a + b)^10";
    let mut session = Session::new();
    session.run(&format!("let w = {written}")).unwrap();
    let ours = in_process(|| assert_eq!(session.eval(question).unwrap().verdict(), Some(Verdict::True)));
    let regex = in_process(|| {
        let found = dense_dfa("[ab]*a[ab]{10}$").try_search_fwd(&Input::new(&word).anchored(Anchored::Yes));
        assert!(found.unwrap().is_some());
    });
    let whole = pomsh(&question.replace('w', &written), "true");
    vec![
        against(
            &format!("`{question}`, for a bound word of 10^6 letters"),
            ours,
            ("regex-automata", Some(regex)),
            1.0 / 3.0,
            "within 3 times",
        ),
        Row::within("the whole run, parsing included", whole, 1.0, "under 1 s"),
    ]
}

pub fn parsing() -> Vec<Row> {
    let inside = |statement: &str| {
        in_process(|| assert_eq!(Session::new().eval(statement).unwrap().verdict(), Some(Verdict::True)))
    };
    let (nested, ambiguous) =
        ("a^2000 . b^2000 in grammar { S -> a . S . b | 1 }", "a^200 in grammar { S -> S . S | a }");
    let lark = python(
        "import lark\nparser = lark.Lark('start: (\"a\" start \"b\")?')",
        "parser.parse('a' * 2000 + 'b' * 2000) is not None",
    );
    let pyformlang = python(
        "from pyformlang.cfg import CFG\ng = CFG.from_text('S -> S S | a')",
        "g.contains(['a'] * 200)",
    );
    vec![
        against(&format!("`{nested}`"), inside(nested), ("lark", lark), 20.0, "20 times faster"),
        against(
            &format!("`{ambiguous}`"),
            inside(ambiguous),
            ("pyformlang", pyformlang),
            100.0,
            "100 times faster",
        ),
        Row::within(
            "the same with `a^2000`",
            pomsh(&ambiguous.replace("200", "2000"), "true"),
            5.0,
            "within seconds",
        ),
    ]
}
