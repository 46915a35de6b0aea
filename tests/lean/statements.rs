//! What an export says, and when there is none. These need no Lean.

use crate::common::{finish, pomsh};
use crate::{export, export_in};
use pomsh::Session;
use std::fs;

/// The head of each theorem, on one line.
fn theorems(script: &str) -> Vec<String> {
    let file = export(script);
    let (_, theorems) = file.split_once("/-! # The theorems").unwrap();
    let heads = theorems.split("\ntheorem ").skip(1).map(|text| text.split(" := by").next().unwrap());
    heads.map(|head| Vec::from_iter(head.split_whitespace()).join(" ").replace(" {K : Type u}", "")).collect()
}

#[test]
fn a_statement_has_the_claims_terms_and_the_weakest_class() {
    for (claim, expected) in [
        (
            "forall z, y, x: x . z <= z . y implies x* . z <= z . y*",
            "[KleeneAlgebra K] (x y z : K) (h1 : x * z ≤ z * y) : x∗ * z ≤ z * y∗",
        ),
        ("(a . b) . c == a . b . c", "[KleeneAlgebra K] (a b c : K) : a * b * c = a * (b * c)"),
        ("1 + 0 <= 1*", "[KleeneAlgebra K] : (1 : K) + (0 : K) ≤ (1 : K)∗"),
        ("a || b . c <= (b . c || a)!", "[BiKleeneAlgebra K] (a b c : K) : a ∥ b * c ≤ (b * c ∥ a)†"),
        ("a . b refines a || b", "[ConcurrentKleeneAlgebra K] (a b : K) : a * b ≤ a ∥ b"),
        ("a refines a + b", "[KleeneAlgebra K] (a b : K) : a ≤ a + b"),
        ("a <= a + b <= (a + b)*", "[KleeneAlgebra K] (a b : K) : a ≤ a + b ∧ a + b ≤ (a + b)∗"),
        (
            "(forall m: m <= a and 1 <= m implies 1 <= z) given theory { a == z }",
            "[KleeneAlgebra K] (a m z : K) (h1 : a = z) (h2 : m ≤ a) (h3 : 1 ≤ m) : 1 ≤ z",
        ),
        (
            "p . a <= a . p given theory { p . a . ~p == 0; tests p }",
            "[KleeneAlgebra K] (a p : K) (not_p : K) (test_p : IsTest p not_p) (h1 : p * (a * not_p) = 0) : p * a ≤ a * p",
        ),
        (
            "operator f(x)\nf(a + b) == f(b + a) given theory {}",
            "[KleeneAlgebra K] (f : K → K) (a b : K) : f (a + b) = f (b + a)",
        ),
        (
            r#""K" + "fun" <= ("fun" + "K" + "1")*"#,
            "[KleeneAlgebra K] («1» K' «fun» : K) : K' + «fun» ≤ («fun» + (K' + «1»))∗",
        ),
    ] {
        assert_eq!(theorems(claim), [format!("claim {expected}")]);
    }
}

#[test]
fn a_use_of_ardens_rule_is_a_hypothesis_and_the_file_says_so() {
    let claim = "forall a, c, x: not nullable(c) and x <= a + c . x implies x <= c* . a";
    assert!(theorems(claim)[0].contains("(arden1 : x ≤ a + c * x → x ≤ c∗ * a)"));
    assert!(export(claim).contains("Arden's rule, which holds of languages"));
}

#[test]
fn a_lemma_stands_after_those_that_it_cites() {
    let lemmas = "lemma separate: forall x, y: y . x <= x . y implies (x + y)* <= x* . y*
        lemma two: (a + b)* <= a* . b* given theory { b . a <= a . b } by separate(a, b)
        lemma other: a <= a*";
    let names = |value: &str| {
        let theorems = theorems(&format!("{lemmas}\n{value}"));
        Vec::from_iter(theorems.iter().map(|head| head.split(' ').next().unwrap().to_owned()))
    };
    assert_eq!(names("[other, two, separate]"), ["other", "separate", "two"]);
    assert_eq!(names("other"), ["other"]);
}

#[test]
fn the_lines_of_a_trace_keep_their_numbers() {
    let file = export("forall x, y, z: x . z <= z . y implies x* . z <= z . y*");
    assert!(file.contains("have step1 : z + x * (z * y∗) ≤ z * y∗ :="));
    assert!(file.contains("have step2 : x∗ * z ≤ z * y∗ :="));
}

#[test]
fn a_file_has_all_classes_and_only_the_lemmas_that_it_needs() {
    let small = export("a + b <= b + a");
    assert!(small.contains("class ConcurrentKleeneAlgebra") && !small.contains("\nimport "));
    assert!(!small.contains("theorem table_sound") && !small.contains("inductive Guard"));
    assert!(export("(a + b)* <= (a* . b*)*").contains("theorem table_sound"));
}

#[test]
fn what_is_not_certified_is_an_error_and_writes_nothing() {
    for (value, expected) in [
        ("a <= b", "the claim is false"),
        ("automaton(a*) == a*", "`expression(X)`"),
        ("a . b", "only a claim"),
        ("size(a) == 1", "between languages"),
        ("compare(a, a)", "no claim"),
        ("trace a <= a", "a trace can only"),
    ] {
        let error = export_in(&mut Session::new(), value).unwrap_err().to_string();
        assert!(error.contains(expected), "{value}: {error}");
    }
}

#[test]
fn a_file_that_was_edited_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let write = || finish(pomsh().current_dir(&folder), ":export a.lean a <= a").status;
    let backup = folder.path().join("a.lean.bak");
    assert_eq!([write(), write()], [Some(0); 2]);
    assert!(!backup.exists());
    let edited = fs::read_to_string(folder.path().join("a.lean")).unwrap() + "-- mine\n";
    fs::write(folder.path().join("a.lean"), &edited).unwrap();
    assert_eq!(write(), Some(0));
    assert_eq!(fs::read_to_string(backup).unwrap(), edited);
}
