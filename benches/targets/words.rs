//! Words, where there are tuned peers.

use crate::inputs::{ROOMY, joined};
use crate::measure::{Cost, best, foma, in_process, pomsh, python, seconds, two_digits};
use crate::row::Row;
use pomsh::{Session, Verdict};
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind, hybrid};

/// A pattern must end in `$`: without it, each state also remembers whether the one before it matched.
fn dense_dfa(pattern: &str) -> dense::DFA<Vec<u32>> {
    let config =
        dense::Config::new().start_kind(StartKind::Anchored).match_kind(MatchKind::All).accelerate(false);
    dense::Builder::new()
        .syntax(syntax::Config::new().unicode(false))
        .configure(config)
        .build(pattern)
        .unwrap()
}

fn holds(session: &mut Session, statement: &str) {
    assert_eq!(session.eval(statement).unwrap().verdict(), Some(Verdict::True));
}

/// pomsh does not minimise here, so foma need not either, but it may if that is quicker.
fn foma_at_its_best(commands: &[&str], expected: &str) -> Option<Cost> {
    best(
        ["set minimal ON", "set minimal OFF"].map(|setting| foma(&[&[setting], commands].concat(), expected)),
    )
}

pub fn determinising() -> Vec<Row> {
    let what = "size(support((a + b)* . a . (a + b)^16))";
    let (ours, what) = (pomsh(what, "131074"), format!("`{what}`"));
    let regex = in_process(|| {
        let dfa = dense_dfa("[ab]*a[ab]{16}$");
        let states = dfa.memory_usage() / size_of::<u32>() / dfa.stride();
        assert!((131_072..131_200).contains(&states), "regex-automata built {states} states");
    });
    let foma = foma_at_its_best(&["regex [a|b]* a [a|b]^16;"], " 13107");
    let lean =
        ours.mebibytes.zip(foma.and_then(|foma| foma.mebibytes)).map(|(ours, theirs)| ours <= 2.0 * theirs);
    let beside_foma =
        Row::against("the same", ours, ("foma", foma), 1.0, "faster, in at most twice the memory");
    let met = beside_foma.met.zip(lean).map(|(fast, lean)| fast && lean);
    vec![
        Row::against(&what, ours, ("regex-automata", Some(regex)), 1.0, "faster"),
        Row { met, ..beside_foma },
    ]
}

pub fn equivalence() -> Vec<Row> {
    let at = |n| format!("(a + b)* . a . (a + b)^{n} == (a* . b*)* . a . (a + b)^{n}");
    let commands = ["regex [a|b]* a [a|b]^16;", "regex [a* b*]* a [a|b]^16;", "test equivalent"];
    let foma = foma_at_its_best(&commands, "1 (1 = TRUE");
    let inside = |statement: &str| in_process(|| holds(&mut Session::new(), statement));
    let [fixed, half, whole] = [1, 10_000, 20_000].map(|n| inside(&at(n)));
    assert!(half.seconds > 20.0 * fixed.seconds, "the sizes are too small to show any growth");
    vec![
        Row::against(
            &format!("`{}`", at(16)),
            pomsh(&at(16), "true"),
            ("foma", foma),
            20.0,
            "20 times faster",
        ),
        Row {
            what: "the same with 10,000, then 20,000".into(),
            ours: format!("{half}; {whole}: {} times the time", two_digits(whole.seconds / half.seconds)),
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
        ours: format!(
            "{} of the peer's size by geometric mean, {} at worst",
            two_digits(mean),
            two_digits(worst)
        ),
        peer: "the best of five tools, as recorded".into(),
        target: "0.75; never above 1",
        met: Some(mean <= 0.75 && worst <= 1.0),
    }]
}

pub fn matching() -> Vec<Row> {
    let question = "w in (a + b)* . a . (a + b)^10";
    let rows = |exponent: u32, limit: f64, target| {
        let (length, mut rng) = (10usize.pow(exponent), fastrand::Rng::with_seed(1));
        let mut word: Vec<u8> = (0..length).map(|_| rng.u8(b'a'..=b'b')).collect();
        word[length - 11] = b'a';
        let written = joined(length, " . ", |place| char::from(word[place - 1]).into());
        let whole = pomsh(&format!("{ROOMY}{}", question.replace('w', &written)), "true");
        let mut session = Session::new();
        session.run(&format!("let w = {written}")).unwrap();
        let first = Cost { seconds: seconds(|| holds(&mut session, question)), mebibytes: None };
        let ours = in_process(|| holds(&mut session, question));
        let (pattern, input) = ("[ab]*a[ab]{10}$", Input::new(&word).anchored(Anchored::Yes));
        let dense = in_process(|| assert!(dense_dfa(pattern).try_search_fwd(&input).unwrap().is_some()));
        let lazy = in_process(|| {
            let dfa = hybrid::dfa::DFA::new(pattern).unwrap();
            assert!(dfa.try_search_fwd(&mut dfa.create_cache(), &input).unwrap().is_some());
        });
        let what = format!("`{question}`, for a bound word of 10^{exponent} letters");
        let regex = ("regex-automata", best([Some(dense), Some(lazy)]));
        let quick = Row::within("the whole run, parsing included", whole, limit, target);
        let is_lean = whole.mebibytes.map(|mebibytes| mebibytes <= 57.0 * length as f64 / 1e6 + 5.0);
        [
            Row::against(&what, ours, regex, 0.5, "within 2 times"),
            Row::against("the first such question, which also flattens the word", first, regex, 0.0, ""),
            Row { met: quick.met.zip(is_lean).map(|(quick, lean)| quick && lean), ..quick },
        ]
    };
    [rows(6, 0.27, "under 0.27 s and 62 MiB"), rows(7, 3.4, "under 3.4 s and 575 MiB")]
        .into_iter()
        .flatten()
        .collect()
}

pub fn parsing() -> Vec<Row> {
    let inside = |statement: &str| in_process(|| holds(&mut Session::new(), statement));
    let (nested, ambiguous) =
        ("a^2000 . b^2000 in grammar { S -> a . S . b | 1 }", "a^200 in grammar { S -> S . S | a }");
    let lark = |options: &str| {
        python(
            &format!("import lark\nparser = lark.Lark('start: (\"a\" start \"b\")?', {options})"),
            "parser.parse('a' * 2000 + 'b' * 2000) is not None",
        )
    };
    // Like pomsh, this takes any grammar, and builds no tree.
    let earley = lark("parser='earley', lexer='basic', ambiguity='forest'");
    let pyformlang = python(
        "from pyformlang.cfg import CFG\ng = CFG.from_text('S -> S S | a')",
        "g.contains(['a'] * 200)",
    );
    let ours = inside(nested);
    vec![
        Row::against(&format!("`{nested}`"), ours, ("lark's Earley parser", earley), 20.0, "20 times faster"),
        Row::against("the same", ours, ("lark's LALR parser", lark("parser='lalr'")), 1.0, ""),
        Row::against(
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
            "under 5 s",
        ),
    ]
}
