//! `lemma`, `by` and `:use`.

use crate::common::{in_project, script};
use crate::folder::Folder;
use crate::{quiet, records};
use serde_json::json;
use std::fs;

const SORTING: &str = "\
lemma sort: forall x, y: y . x <= x . y implies (x + y)* <= x* . y*
let Swap = theory { b . a <= a . b }
lemma two: (a + b)* <= a* . b* given Swap by sort(a, b)
";

#[test]
fn a_lemma_is_a_value_that_reads_back() {
    let shown = records(&script(&["--json"], &format!("{SORTING}two\nsort")));
    let [.., two, sort] = &shown[..] else { panic!("{shown:?}") };
    assert_eq!(
        (&two["kind"], &two["certified"], &two["cites"]),
        (&json!("lemma"), &json!(true), &json!(["sort"]))
    );
    assert_eq!(sort["variables"], json!(["x", "y"]));
    for lemma in [two, sort] {
        assert_eq!(records(&script(&["--json"], lemma["text"].as_str().unwrap()))[0]["text"], lemma["text"]);
    }
}

#[test]
fn a_lemma_that_is_a_law_has_a_trace_too() {
    let shown = quiet(script(&[], "lemma mix: (a || b) . c refines a . c || b\ntrace mix"));
    assert!(shown.contains("by the exchange law"), "{shown}");
}

#[test]
fn a_lemma_that_fails_is_a_failed_assert_and_is_not_bound() {
    for claim in
        ["a <= b", "a <= b implies c <= d", "forall x: a <= b implies x <= 1", "a <= b given theory {}"]
    {
        let run = script(&[], &format!("lemma w: a <= a\nlemma w: {claim}\nw"));
        assert_eq!((run.status, run.stdout.as_str()), (Some(1), "w\n"), "{claim}");
        assert!(run.stderr.contains("so there is no lemma `w`"), "{}", run.stderr);
    }
}

#[test]
fn what_cannot_be_a_lemma_or_a_citation_says_why() {
    for (statement, message) in [
        ("lemma l: forall x in expressions(3): size(x) <= 3", "only a finite search"),
        ("lemma l: 2 <= 3", "not a claim that pomsh proves of languages"),
        ("lemma l: not a <= b given Swap", "does not hold cannot be a lemma"),
        ("lemma l: forall x: (x <= x given Swap)", "one theory"),
        ("a <= a by sort(a)", "`sort` takes 2 arguments, not 1"),
        ("a <= a by sorts", "did you mean `sort`?"),
        ("a <= a by Swap", "write `given Swap`"),
        ("a <= a by sort given Swap", "`by` comes last"),
        ("lemma l: automaton(a) <= a\na <= a by l", "cannot be cited"),
    ] {
        let run = script(&[], &format!("{SORTING}{statement}"));
        assert!(run.status == Some(2) && run.stderr.contains(message), "{statement}\n{}", run.stderr);
    }
}

#[test]
fn a_lemma_that_could_not_be_used_names_what_was_not_proved() {
    let others = "lemma arden: forall x, y: not nullable(x) and y <= 1 + x . y implies y <= x*
                  lemma mix: a . b <= a || b given theory { exchange }\n";
    for (claim, message) in [
        ("(a + c)* <= a* . c* given Swap by sort(a, c)", "its premise c . a <= a . c was not proved"),
        ("(a + b)* <= a* . b* given theory {} by two", "its row b . a <= a . b was not proved"),
        ("forall u, v: v <= u . v implies (u + v)* <= u* . v* by sort(u, v)", "its premise v . u <= u . v"),
        ("b <= a* given theory { b <= 1 + a . b } by arden(a, b)", "languages"),
        ("a . b <= a || b given Swap by mix", "exchange law"),
    ] {
        let run = script(&[], &format!("{SORTING}{others}{claim}"));
        assert!(!run.stdout.starts_with("true") && run.stdout.contains(message), "{claim}\n{}", run.stdout);
    }
}

#[test]
fn the_new_words_are_still_names() {
    let run = script(
        &[],
        "lemma . by\nlet lemma = by\nlemma\ntheory { tests by }\nforall by: by <= by*\nlemma by: a <= a\na <= a by by",
    );
    assert!(quiet(run).starts_with("lemma . by\nby\ntheory {\n  tests "));
}

#[test]
fn a_saved_lemma_is_checked_and_not_searched_for() {
    let folder = Folder::new();
    quiet(folder.script(&format!("{SORTING}theory {{ two }}\nlet T = %\n:save s.pomsh")));
    let load = ":set search 1\n:load s.pomsh\ntrace two\nT";
    let shown = quiet(folder.script(load));
    assert!(
        shown.contains("lemma sort") && shown.contains("certified") && shown.ends_with("  two\n}\n"),
        "{shown}"
    );

    let saved = folder.read("s.pomsh");
    folder.write("s.pomsh", saved.replacen("implies relation 2 3", "implies relation 3 2", 1));
    assert_ne!(folder.read("s.pomsh"), saved);
    let run = folder.script(load);
    assert!(run.status == Some(2) && run.stderr.contains("refuses the certificate"), "{}", run.stderr);
}

#[test]
fn a_saved_step_without_evidence_is_proved_again() {
    let saved = |sides| {
        let words = format!("letter a * 0 ; 0 0 0 1 relation {sides} 0 0 proof 1 {sides} assumed 0 1 0");
        script(&[], &format!("saved {{ lemma(\"l\", \"{words}\", []) }}"))
    };
    assert!(quiet(saved("0 1")).contains("not certified"));
    assert!(saved("1 0").stderr.contains("could not be proved again"));
}

#[test]
fn a_lemma_of_grammars_is_saved_as_its_statement() {
    let folder = Folder::new();
    folder.script("let G = grammar { S -> a . S . b | 1 }\nlemma g: G <= a* . b*\n:save s.pomsh");
    assert!(quiet(folder.script(":load s.pomsh\ng")).contains("decided, and not certified"));
    folder.write("s.pomsh", folder.read("s.pomsh").replace("a* . b*", "b* . a*"));
    assert_eq!(folder.script(":load s.pomsh").status, Some(1));
}

#[test]
fn the_lemmas_of_an_earlier_session_still_load() {
    let run = script(
        &[],
        &format!(
            ":load \"{}\"
:list",
            in_project("tests/shell/format-2-lemmas.pomsh").display()
        ),
    );
    assert_eq!(quiet(run).matches(" lemma  ").count(), 8);
}

fn libraries() -> Vec<String> {
    quiet(script(&[], ":use")).lines().map(|line| line.split(' ').next().unwrap().into()).collect()
}

#[test]
fn each_library_loads_without_a_search_and_sees_no_other_names() {
    assert_eq!(libraries().len(), 8);
    for name in libraries() {
        let alone = quiet(script(&[], &format!(":use {name}\n:list")));
        let own = ":set search 1\nlet r = 0\nlet p = 0\nlet top = 0";
        let folder = Folder::new();
        assert_eq!(
            quiet(folder.script(&format!("{own}\n:use {name}\n:unset r p top\n:save s.pomsh\n:list"))),
            alone
        );
        assert_eq!(quiet(folder.script(":load s.pomsh\n:list")), alone);
    }
    assert!(quiet(script(&[], "let top = 0\n:use top\na <= \"top\" given Top")).starts_with("true"));
}

/// With `UPDATE_LIBRARIES=1`, proves each anew.
#[test]
fn the_saved_libraries_have_the_statements_of_their_sources() {
    for name in libraries() {
        let source = in_project(&format!("libraries/{name}.pomsh"));
        let saved = in_project(&format!("libraries/saved/{name}.pomsh"));
        if std::env::var_os("UPDATE_LIBRARIES").is_some() {
            quiet(script(
                &[],
                &format!(":load \"{}\"\n:save --force \"{}\"", source.display(), saved.display()),
            ));
        }
        let mut statements = Vec::new();
        let saved = fs::read_to_string(saved).unwrap();
        let mut lines = saved.lines().skip(1);
        while let Some(line) = lines.next() {
            assert!(!line.starts_with("lemma "), "this is not certified: {line}");
            if line.ends_with("= saved {") {
                lines.find(|line| *line == "}");
            } else if !line.contains("= saved {") {
                statements.push(line.trim_start_matches("# "));
            }
        }
        let source = fs::read_to_string(source).unwrap();
        let written = Vec::from_iter(source.lines().map(|line| line.trim_start_matches("# ")));
        assert_eq!(statements, written, "run the tests with UPDATE_LIBRARIES=1");
    }
}

#[test]
fn lemmas_are_set_with_their_rows_labels_and_references() {
    let folder = Folder::new();
    quiet(folder.script(&format!("{SORTING}:export l.tex two")));
    let tex = folder.read("l.tex");
    let places = ["\\usepackage{amsthm}", "\\label{lem:sort}", "\\label{lem:two}", "(H1)", "\\ref{lem:sort}"];
    assert!(places.map(|text| tex.find(text).expect(text)).is_sorted(), "{tex}");
    assert_eq!(tex.matches("\\begin{proof}").count(), 2);
}
