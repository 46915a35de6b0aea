//! A long pomset is read as one token, and means what the parser would make of it.

use crate::folder::Folder;
use crate::{quiet, seeded};
use pomsh::Session;
use proptest::prelude::*;
use proptest::sample::select;

/// `{}` is the pomset.
const PLACES: &[&str] = &[
    "{}",
    "{}  # a comment\nb",
    "{}\n. c",
    "c + {} + c",
    "c* . {}",
    "c* || {}",
    "{}*",
    "{} . c*",
    "{} || size(a)",
    "({})! . c",
    "({}\n. c*)",
    "({} # a comment\n|| c)",
    "[{}, {}][2]",
    "size({})",
    "{} in (a + b + c)* or {} ~ {}",
    "if a in {} then a else {}",
    "[{} for a in [c, 1]]",
    "grammar { S -> ({}) }",
    "saved { P = {}\n P . P }",
    "let b = c + c\n{}",
    "let b = grammar { S -> c }\nempty({})",
    "let b = 2\n{}",
    "{} c",
    "{} .",
    "({}",
    "{})",
];

/// Each name stands between two `$`.
fn pomset() -> impl Strategy<Value = String> {
    let name =
        select(&["a", "b", "c", "\"b\"", "\"0 . 1\"", "or", "é"][..]).prop_map(|name| format!("${name}$"));
    let sign = || select(&[" . ", " || ", ".", " ·\n", "∥"][..]);
    let part = name.prop_recursive(3, 6, 2, move |part| {
        (part.clone(), sign(), part).prop_map(|(u, sign, v)| format!("({u}{sign}{v})"))
    });
    (prop::collection::vec((part.clone(), sign()), 100..110), part).prop_map(|(parts, last)| {
        parts.into_iter().map(|(part, sign)| part + sign).collect::<String>() + &last
    })
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn it_means_what_it_does_with_each_name_in_brackets(pomset in pomset()) {
        let outcome = |place: &str, pomset: &str| {
            let answers = Session::new().run(&place.replace("{}", pomset)).ok()?;
            Some(Vec::from_iter(answers.iter().map(|answer| (answer.verdict(), answer.verdict().is_none().then(|| answer.text().to_owned())))))
        };
        prop_assert!(outcome("{}", &pomset).is_some(), "it fails by itself");
        for place in PLACES {
            prop_assert_eq!(outcome(place, &pomset.replace('$', "")), outcome(place, &pomset), "{}", place);
        }
    }
}

#[test]
fn it_keeps_its_letters_when_it_is_loaded_beside_their_names() {
    let (folder, word) = (Folder::new(), ["a . b"; 100].join(" . "));
    quiet(folder.script(&format!("let w = {word}\n:save x\nlet a = c\n:load x\n:save y")));
    assert_eq!(quiet(folder.run(&["y", "-"], "w in (\"a\" . b)*")), "true\n");
}

#[test]
fn a_pomset_that_is_kept_goes_with_its_term() {
    let asked = "let w = a^20000\nw in a*\nw in b*\n:unset w\nlet w = b^20000\nw in a*\nw in b*\nb^20001 in a*\na^20001 in a*";
    assert_eq!(quiet(Folder::new().script(asked)), "true\nfalse\nfalse\ntrue\nfalse\ntrue\n");
}
