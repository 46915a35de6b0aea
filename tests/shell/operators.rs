//! Operators and schemas, as a script meets them.

use crate::common::script;
use crate::folder::Folder;
use crate::{quiet, records};
use serde_json::json;

const OPERATORS: &str = "operator f(x)\noperator meet(x, y)\n";
const MEET: &str = "let Meet = theory { forall x, y, z: z <= meet(x, y) iff z <= x and z <= y }\n";

fn texts(statements: &str) -> Vec<String> {
    let run = script(&["--json"], &[OPERATORS, MEET, statements].concat());
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    records(&run).iter().map(|record| record["text"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn what_holds_an_application_reads_back() {
    let values = [
        "meet(a + \"B\", f(~p . 1)*) || f(0)",
        "automaton(f(a) . (meet(a, b) || c))",
        "grammar { S -> f(a . b) . S | 1 }",
        "theory { a <= b; forall x: f(x) <= \"x\"; a <= c implies c <= a and b == c; c <= d }",
    ];
    for value in values {
        let printed = texts(&format!("{value}\n")).remove(0);
        let plain =
            |text: &str| Vec::from_iter(text.lines().filter(|line| !line.contains('#')).map(String::from));
        assert_eq!(plain(&texts(&format!("{printed}\n"))[0]), plain(&printed));
    }
}

#[test]
fn substitution_goes_inside_an_application() {
    let found = texts(
        "substitute(meet(a, f(a)) . a, a, b*)\nsubstitute(f(~p) . f(a), p, q . r)\nsubstitute(f(f(a)), f(a), b)\n\
         expression(substitute(automaton(f(a)), a, b))\n",
    );
    assert_eq!(found, ["meet(b*, f(b*)) . b*", "f(~q + ~r) . f(a)", "f(b)", "f(b)"]);
}

#[test]
fn a_saved_value_keeps_its_operators() {
    let folder = Folder::new();
    let values = "operator size(x)\nlet e = simplify(size(f(a)) + size(f(a)))\nlet A = minimize(f(\"P1\") . b)\nMeet\nlet T = %\n";
    let shown = "e\nA\nT\n";
    let before = folder
        .script(&[OPERATORS, MEET, values, "let f(x, y) = x\n:unset meet\n:save s.pomsh\n", shown].concat());
    let after = quiet(folder.script(&[":load s.pomsh\n", shown].concat()));
    assert!(after.contains("size(f(a))") && before.stdout.ends_with(&after), "{after}");
    quiet(folder.script(":load s.pomsh\noperator meet(u, v)\nassert meet(a, b) <= b given T\n"));
}

#[test]
fn an_application_outlives_the_terms_of_its_statement() {
    assert_eq!(texts("let e = f(a . b)\nf(c + d)*\nc . c . c\nf(c + d)\ne\n")[2..], ["f(c + d)", "f(a . b)"]);
}

#[test]
fn outside_a_theory_an_application_is_one_letter() {
    let run = script(&["--json"], &[OPERATORS, "f(a + b) == f(b + a)\nf\n"].concat());
    let found = records(&run);
    assert_eq!([&found[0]["text"], &found[1]["kind"]], [&json!("false"), &json!("operator")]);
    assert!(run.stderr.contains("is one more letter"), "{}", run.stderr);
}

#[test]
fn only_a_model_refutes() {
    let claims = "f(a) <= f(a + b) given theory {}\na <= b given theory { c <= d implies d <= c }\n\
                  compare(meet(a, b), a, modulo = Meet)\n";
    let found = records(&script(&["--json"], &[OPERATORS, MEET, claims].concat()));
    assert_eq!(found[0]["model"]["operators"]["f"].as_array().unwrap().len(), 2);
    assert!(found[1]["model"].is_object() && found[2]["right_model"]["operators"]["meet"].is_array());
    assert!(
        found.iter().all(|record| record.get("witness").is_none() && record.get("right_witness").is_none())
    );
}

#[test]
fn a_schema_is_not_refuted_by_some_of_its_instances() {
    let claim = "a . b <= b . a given theory { forall x, y: x . y <= y . x }\n";
    let found = records(&script(&["--json", "--without", "instances", "--max-search", "20000"], claim));
    assert_eq!(found[0]["text"], "unknown");
}

#[test]
fn a_premise_may_be_a_schema() {
    let claims = "(forall x: x <= t) implies t . t == t given theory {}\n\
                  (a <= b implies c <= d) and a <= b implies c <= d given theory {}\n\
                  (a <= b implies c <= d) implies c <= d given theory {}\n";
    assert_eq!(texts(claims), ["true", "true", "false"]);
}

#[test]
fn a_domain_needs_saturation() {
    let claim = "operator n(x)\n\
        let N = theory { forall x: n(x) . x == 0 and n(x) + n(n(x)) == 1; forall x, y: n(x . y) <= n(x . n(n(y))) }\n\
        n(a . (b + c)) == n(a . b) . n(a . c) given N\n";
    let found = records(&script(&["--json", "--without", "instances,models"], claim));
    assert_eq!([&found[0]["text"], &found[0]["certified"]], [&json!("true"), &json!(true)]);
}

#[test]
fn what_has_no_meaning_is_an_error() {
    let mistakes = [
        ("meet(a)", "takes 2 arguments"),
        ("operator g", "expected `(`"),
        ("forall x: f(x) == f(x)", "cannot have a variable"),
        ("exists x: f(x) == f(a)", "cannot have a variable"),
        ("~f(a)", "have a complement"),
        ("theory { tests f(a) }", "to make a test"),
        ("theory { forall x: x <= f(~p) }", "is not a test"),
        ("theory { forall x: reverse(x . a) <= a }", "looks into a variable"),
        ("theory { forall x in pomsets(a*): x <= a }", "more than this domain"),
        ("theory { forall x: (x <= a implies x <= b) implies a <= b }", "part of a schema"),
        ("grammar { S -> f(S) }", "written out"),
        ("closure(a, modulo = Meet)", "no closure"),
        ("closure(f(a), modulo = theory {})", "no closure"),
    ];
    for (typed, message) in mistakes {
        let run = script(&[], &[OPERATORS, MEET, typed].concat());
        assert!(run.status == Some(2) && run.stderr.contains(message), "{typed}\n{}", run.stderr);
    }
}
