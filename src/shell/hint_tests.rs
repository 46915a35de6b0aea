//! Follows every hint that offers text to write, and checks that the text parses.

use super::running::Listener;
use super::state::Shell;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::Terms;
use crate::render::output::Output;
use crate::render::present::Presenter;
use crate::render::wording::parses;
use crate::syntax::formats::regex;
use crate::syntax::source::Source;
use std::collections::BTreeMap;

/// Where a piece of text may be meant to stand, at the `□`.
const PLACES: [&str; 18] = [
    "□",
    "a □",
    "a □ b",
    "□ a",
    "□ x: a",
    "a□",
    "f(a, □)",
    "□ { }",
    "nfa { □ }",
    "nfa { delta(p, a) = □ }",
    "branching { □ }",
    "grammar { □ }",
    "grammar { S -> a □ b }",
    "grammar { S -> □ }",
    "□ else a",
    "poset { □ }",
    "theory { □ }",
    "□ v = a",
];

/// Whether each `regex` in `text` is read, with no doubt about it.
fn has_sound_regexes(text: &str) -> bool {
    text.split("regex(\"").skip(1).filter_map(|rest| rest.split('"').next()).all(|inside| {
        let read = regex::read(inside, &mut Terms::default(), &Budget::default());
        inside == "..." || read.is_ok_and(|(_, doubts)| doubts.is_empty())
    })
}

/// `...` stands for what the reader fills in.
fn can_be_written(offer: &str) -> bool {
    // A walk reads this itself, as a word and a name.
    let offer = offer.strip_prefix("bind ").unwrap_or(offer);
    let fits = |text: &str| PLACES.iter().any(|place| parses(&place.replace('□', text)));
    has_sound_regexes(offer) && ["a", "", "a <= a"].iter().any(|filling| fits(&offer.replace("...", filling)))
}

/// What stands in backticks, from a word that offers text to the end of its clause.
fn offers(hint: &str) -> Vec<&str> {
    let mut offers = Vec::new();
    let mut is_offering = false;
    for (place, piece) in hint.split('`').enumerate() {
        if place % 2 == 0 {
            let clause = piece.rsplit(';').next().unwrap_or(piece);
            let starts_offer = ["write", "did you mean", "add the row", "add a row", "as in", "bind it"];
            is_offering =
                (is_offering && clause == piece) || starts_offer.iter().any(|word| clause.contains(word));
        } else if is_offering {
            offers.push(piece);
        }
    }
    offers
}

#[derive(Default)]
struct Hints(Vec<String>);

impl Listener for Hints {
    fn output(&mut self, output: Output<'_>, _: &mut Presenter<'_>) -> Limited<()> {
        match output {
            Output::Problem(diagnostic) | Output::Warning(diagnostic) => {
                self.0.extend(diagnostic.help.clone())
            }
            Output::Note(note) => self.0.push(note.into()),
            _ => {}
        }
        Ok(())
    }
}

/// These hints have the user's own text in them.
#[test]
fn the_hints_for_slips_of_the_pen_parse() {
    const PIECES: [&str; 52] = [
        "a",
        "b",
        "ab",
        "E",
        "0",
        "1",
        "01",
        "2",
        "\"0\"",
        "ε",
        "\\epsilon",
        "\\alpha",
        "∅",
        "⊤",
        "λ",
        "aⁿ",
        "²",
        "(",
        ")",
        "(a+b)",
        "[",
        "]",
        "{",
        "}",
        "+",
        ".",
        "*",
        "!",
        "^",
        "||",
        "|",
        "&",
        "\\",
        "\\<le>",
        ";",
        ",",
        "=",
        "==",
        "<=",
        "->",
        "~",
        "¬",
        "$",
        "#",
        "?",
        "⁺",
        "⧢",
        "@",
        "in",
        "not",
        "implies",
        "size",
    ];
    const SETTINGS: [&str; 6] =
        ["□", "□", "a □ b", "grammar { S -> □ }", "nfa { delta(p, □) = q }", "□ given theory { tests a }"];
    let mut rng = fastrand::Rng::with_seed(28);
    let (mut followed, mut failures) = (0, BTreeMap::new());
    for _ in 0..8000 {
        let pieces =
            (0..rng.usize(1..6)).flat_map(|_| [PIECES[rng.usize(..PIECES.len())], ["", " "][rng.usize(..2)]]);
        let slip = String::from_iter(pieces);
        let typed = SETTINGS[rng.usize(..SETTINGS.len())].replace('□', &slip);
        let mut hints = Hints::default();
        Shell::default().run(Source::new(&typed, 1), false, &mut hints);
        for offer in hints.0.iter().flat_map(|hint| offers(hint)) {
            followed += 1;
            if !can_be_written(offer) {
                failures.insert(typed.clone(), offer.to_owned());
            }
        }
    }
    assert!(followed > 2000, "only {followed} hints were followed");
    assert!(failures.is_empty(), "{failures:#?}");
}

/// The string literals of a Rust file, with `□` for each placeholder of `format!`.
fn literals(code: &str) -> Vec<String> {
    let code =
        code.lines().filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n");
    let code = code.replace("'\"'", "").replace("\\\\", "\u{1}").replace("\\\"", "\u{2}").replace("\\\n", "");
    let filled = |literal: &str| {
        let mut text = String::new();
        let mut rest = literal;
        while let Some((before, after)) = rest.split_once('{') {
            let placeholder = after
                .split_once('}')
                .filter(|(name, _)| name.chars().all(|c| c.is_alphanumeric() || c == '_'));
            text += before;
            (text, rest) = match (after.strip_prefix('{'), placeholder) {
                (Some(after), _) => (text + "{", after),
                (None, Some((_, after))) => (text + "□", after),
                (None, None) => (text + "{", after),
            };
        }
        (text + rest).replace("}}", "}").replace('\u{1}', "\\").replace('\u{2}', "\"")
    };
    code.split('"').skip(1).step_by(2).map(filled).collect()
}

/// No input need reach these, so they are read from the code.
#[test]
fn every_hint_in_the_messages_parses() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/src/render/messages");
    let (mut followed, mut failures) = (0, Vec::new());
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        // Their hints are in the notations of other tools.
        if path.ends_with("foreign.rs") || path.ends_with("graphs.rs") {
            continue;
        }
        for hint in literals(&std::fs::read_to_string(&path).unwrap()) {
            for offer in offers(&hint) {
                followed += 1;
                if !["x", "2", "<=", "forall"]
                    .iter()
                    .any(|filling| can_be_written(&offer.replace('□', filling)))
                {
                    failures.push(offer.to_owned());
                }
            }
        }
    }
    assert!(followed > 150, "only {followed} hints were followed");
    assert!(failures.is_empty(), "{failures:#?}");
}
