//! Damaged session text gets answers or errors, and never a panic.

use crate::seeded;
use pomsh::{Kind, Session};
use proptest::prelude::*;
use proptest::sample::{Index, select};

const SETUP: &str = ":set timeout 0.2\n:set states 300\n:set power 300\n:set search 3000\n:set output 100000
let e = (a || b)* . c!
let A = automaton { accept q; delta(r, a) = top; gamma(q, r, q) = top }
let G = grammar { S -> a . S . b | (S || c) | 1 }";

/// None of these names a file, and no splice can make a command that does.
const SEEDS: &[&str] = &[
    "let e = prepare . (bake || \"Caramelise\") . glaze  # a comment\nsize(e^3 + e^(2))",
    "trace delta(e, a)\ntrace gamma(e, a, b, modulo = none)\nderivatives(A@r)",
    "let A = automaton {\n start p\n accept q, ⊤\n δ(p, a) = q\n γ(q, p, top) = bot\n}\ntrace expression(A)",
    "let G = grammar { S → X . S | 1\n X -> a^2 || S\n | 0 }\nrational(G@X)\nbounded_depth(G)",
    "poset { x: a; y: b; z: c; x < y; x < z } in a . (c ∥ b)†",
    "assert not (a || b)! == a! || b!\ntrace compare(e, A)\ntrace e ~ e + 0",
    "trace a . c . b in G\ntrace a || a in A\nempty(G)\nnullable(eps)",
    "let n = 3\npomsets(G, n)\nlet l = support(e)\nsize(l) >= n\nl\ncover(e)",
    "roundtrip(A)\nsimplify(e + 1)\ntrace grammar(e)\ntrace automaton(G)\nsimplify(G)",
    "well_nested(G)\ntrace fork_acyclic(A)\ndepends(A, A@r)\nrecursive(A)\ndepth(a . b)",
    "let T = theory { tests p; p . a <= a . p; b == a . a }\ntrace p . b* <= b* . p <= b* + ~p given T",
    "let N = nfa { start p, q; accept q; delta(p, a) = p, q; delta(q, ε) = p }\ntrace minimize(N)\nreverse(N)",
    ":step e\n1\na\nwhy\nb\nbind f\nundo\nrestart\ndone\nf",
    ":step G\n1\nwhy\n:unset G\n1\nbind B\n:step\n:reset\n1\n:list",
    ":step A\n1\na\njoin\nbind B\nB\n:help delta",
];
const SPLICES: &[&str] = &[
    "",
    "",
    " ",
    "\n",
    "\r",
    "(",
    ")",
    "{",
    "}",
    "\"",
    "#",
    ",",
    ";",
    ":",
    "=",
    "@",
    "^",
    "*",
    "!",
    "†",
    " . ",
    " + ",
    " || ",
    " | ",
    " -> ",
    " in ",
    " == ",
    " < ",
    "0",
    "1",
    "7",
    "18446744073709551616",
    "a",
    "e",
    "A",
    "G",
    "top",
    "let ",
    "trace ",
    "é",
    "\u{301}",
    "\u{0}",
    "\u{1}",
    "\u{feff}",
    "😀",
];

/// Words, and single characters between them.
fn pieces(text: &str) -> Vec<String> {
    let characters: Vec<char> = text.chars().collect();
    characters.chunk_by(|a, b| a.is_alphanumeric() && b.is_alphanumeric()).map(String::from_iter).collect()
}

fn mutated() -> impl Strategy<Value = String> {
    let borrowed: Vec<String> = SEEDS.iter().flat_map(|seed| pieces(seed)).collect();
    let splice = prop_oneof![select(SPLICES).prop_map(String::from), select(borrowed)];
    (select(SEEDS), prop::collection::vec((any::<Index>(), 0..3usize, splice), 1..4)).prop_map(
        |(seed, edits)| {
            let mut pieces = pieces(seed);
            for (place, length, splice) in edits {
                let start = place.index(pieces.len());
                pieces.splice(start..(start + length).min(pieces.len()), [splice]);
            }
            pieces.concat()
        },
    )
}

fn prepared() -> Session {
    let mut session = Session::new();
    session.run(SETUP).unwrap();
    session
}

#[test]
fn the_seeds_are_sound() {
    for seed in SEEDS {
        let error = prepared().run(seed).err();
        assert!(error.as_ref().is_none_or(|error| error.is_limit()), "{seed}: {error:?}");
    }
}

proptest! {
    #![proptest_config(seeded(6_000))]

    #[test]
    fn mutated_text_is_answered_or_refused_with_a_place(text in mutated()) {
        let mut session = prepared();
        // Line by line as well, so that the statements after a mistake are reached.
        for part in [text.as_str()].into_iter().chain(text.lines()) {
            match session.run(part) {
                Ok(answers) => {
                    for answer in answers.iter().filter(|answer| !matches!(answer.kind(), Kind::Verdict | Kind::List)) {
                        let again = Session::new().eval(answer.text()).unwrap();
                        prop_assert_eq!(again.text().replace('"', ""), answer.text().replace('"', ""));
                    }
                }
                Err(error) => {
                    let (line, column) = error.position().unwrap();
                    prop_assert!(line <= part.split(['\n', '\r']).count() && column <= part.len() + 1, "{error:?}");
                    prop_assert!(error.is_limit() || error.help().is_some(), "{error:?}");
                }
            }
        }
        let answer = session.eval(":set timeout off\n:reset\ndelta(a . b, a)").unwrap();
        prop_assert_eq!(answer.text(), "1 . b");
    }
}
