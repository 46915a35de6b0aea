//! Functions, lists and quantifiers, as a script meets them.

use crate::common::{finish, pomsh, script};
use crate::{quiet, records};
use serde_json::json;

/// Unknown with the search limit that [`verdicts`] sets.
const OPEN: &str = "(forall e: size(e) == size(e))";

fn verdicts(claims: &[String]) -> Vec<String> {
    let run = script(&["--json", "--max-search", "5000"], &claims.join("\n"));
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    records(&run).iter().map(|record| record["text"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn the_connectives_follow_kleenes_logic() {
    let (claims, words) = (["a == b", OPEN, "a == a"], ["false", "unknown", "true"]);
    let implies = |p: usize, q: usize| (2 - p).max(q);
    let (mut asked, mut expected) = (Vec::new(), Vec::new());
    for (p, q) in (0..3).flat_map(|p| (0..3).map(move |q| (p, q))) {
        let table = [
            ("and", p.min(q)),
            ("or", p.max(q)),
            ("implies", implies(p, q)),
            ("iff", implies(p, q).min(implies(q, p))),
            ("and not", p.min(2 - q)),
        ];
        for (word, value) in table {
            asked.push(format!("{} {word} {}", claims[p], claims[q]));
            expected.push(words[value]);
        }
    }
    assert_eq!(verdicts(&asked), expected);
}

#[test]
fn what_is_not_needed_is_not_evaluated() {
    let failing = "2 - 3 == 0";
    for typed in ["not (a == b and {})", "a == a or {}", "a == b implies {}", "if a == a then a == a else {}"]
    {
        quiet(script(&[], &format!("assert {}", typed.replace("{}", failing))));
    }
    assert_eq!(script(&[], &format!("a == a and {failing}")).status, Some(2));
}

#[test]
fn only_what_survives_substitution_is_proved_with_fresh_letters() {
    let claims = [
        "forall e: not nullable(e)",
        "forall e, f: not e <= f",
        "forall e, f: e <= f implies f == 0",
        "forall e, f: difference(e, f) == e",
        "forall e: size(e) == 1",
        "forall e: if nullable(e) then a == b else e == e",
        "forall e: [e] == [e] and not e in [0]",
        "forall e: substitute(e, a, b) == e",
        "forall e: e <= \"e\"",
        "forall e: forall f: e == f",
        "forall e: [x for x in [e] if empty(x)] == []",
    ];
    assert_eq!(verdicts(&claims.map(String::from)), ["false"; 11]);
}

#[test]
fn an_instance_that_is_not_decided_never_counts_as_holding() {
    let claims = [
        format!("forall n in 1..2: n == 1 or {OPEN}"),
        "forall n in [2, 10^9]: size(a^n) == n".into(),
        format!("forall n in 1..2: n == 1 and {OPEN}"),
    ];
    assert_eq!(verdicts(&claims), ["unknown", "unknown", "false"]);
}

#[test]
fn json_has_the_assignment_and_the_count() {
    let found =
        records(&script(&["--json"], "forall e, f: e . f == f . e\nforall e in expressions(3): e ~ e + 0"));
    assert_eq!(found[0]["assignment"], json!({"e": "a", "f": "b"}));
    assert_eq!((&found[1]["checked"], found[1].get("assignment")), (&json!(76), None));
}

#[test]
fn a_search_gives_the_same_answer_on_any_number_of_cores() {
    let text = "forall e in expressions(6): size(states(e)) <= 5\n:set search 60000\nforall e, f: size(e . f) >= size(e)\nforall e: size(e) < 7";
    let with = |cores: &str| quiet(finish(pomsh().arg("--json").env("RAYON_NUM_THREADS", cores), text));
    let alone = with("1");
    assert!(alone.contains("unknown") && alone.contains("shrunk"), "{alone}");
    assert_eq!([with("2"), with("5")], [alone.clone(), alone]);
}

#[test]
fn a_function_keeps_what_its_names_meant_and_hides_a_built_in_one() {
    let text = "let x = a\nlet f(e) = e . x . y\nlet x = b\nlet y = c\nlet size(e) = f(e)\nsize(d)";
    assert_eq!(quiet(script(&[], text)), "d . a . \"y\"\n");
}

#[test]
fn the_last_result_outlives_a_failure_a_let_and_an_assert() {
    let run = script(&["--keep-going"], "a . b\nOops\n(c + d)^99999999999\nlet e = c*\nassert e == e\n% . e");
    assert_eq!(run.stdout, "a . b\n(a . b) . c*\n");
}

#[test]
fn endless_recursion_and_huge_lists_are_limits() {
    for (typed, limit) in [
        ("let f(n) = f(n + 1)\nf(0)", "calls"),
        ("1..10^30", "members"),
        (":set members 1000\n[x for x in 1..100 for y in 1..100]", "members"),
        ("size([e for e in expressions(3)]) + 2^(10^10)", "digits"),
        ("expressions(40)", "members"),
    ] {
        let run = script(&[], typed);
        assert!(run.status == Some(3) && run.stderr.contains(limit), "{typed}\n{}", run.stderr);
    }
}

#[test]
fn answers_and_mistakes_say_what_they_rest_on() {
    let statements = [
        "forall e: e + e == e",
        "forall e: nullable(e) implies 1 <= e and e . e <= e",
        "exists e, f: not empty(e) and size(f) == 2 and e <= f",
        "forall [m, n] in [[1, 2], [4, 3]]: m < n",
        "forall e: size(e*) == size(e)",
        "forall e in expressions(3): depth(e) <= 1",
        "if (forall e: e ~ e) then a else b",
        "let f(x) = depth(x*)\nlet g(x) = f(x . x)\ng(a)",
        "trace forall e: size(e) < 2",
        "3 - 5",
        "[a, b][3]",
        "%",
    ];
    let shown = statements.map(|typed| {
        let run = script(&["--echo", "--max-search", "2000"], typed);
        run.stdout + &run.stderr
    });
    // How far an endless search gets depends on the cost of each step.
    let reach = |line: &str| {
        if line.contains("no counterexample in") {
            "  no counterexample in ...\n".into()
        } else {
            format!("{line}\n")
        }
    };
    insta::assert_snapshot!(shown.join("\n").lines().map(reach).collect::<String>());
}

#[test]
fn a_family_without_a_bound_takes_letters() {
    assert_eq!(quiet(script(&[], "witness(exists e in expressions(letters = [x, y]): y in e)")), "y\n");
}

#[test]
fn a_law_under_a_finite_quantifier_is_proved_for_each_instance() {
    let claims = [
        "forall n in [3]: forall x: x^n <= x*",
        "forall x: forall n in 0..4: x^n <= x*",
        "forall e in expressions(2): forall x: nullable(e) implies x <= e . x",
        "forall n in 0..4: forall x: x^n <= x",
    ];
    assert_eq!(verdicts(&claims.map(String::from)), ["true", "true", "true", "false"]);
}

/// Most of these hold of every normal form up to some size, and fail of another way to write one.
#[test]
fn passing_over_repeats_changes_no_answer() {
    let claims = [
        "expression(automaton(e)) == e",
        "nullable(e) iff 1 in e",
        "nullable(e) or e . e* == e* || e or e <= a . b + b . a",
        "e == a . b implies e ~ a . b",
        "e == a implies size(e) == 1",
        "e == a implies is_small(e)",
        "e == a implies twice(is_small, e)",
        "e == 0 implies letters(e) == []",
        "e == 1 implies delta(e, a, modulo = none) ~ 0",
        "e == a implies [e] == [a]",
        "e == 1 implies a^e == a",
        "e == 1 implies e < Two",
        "e == 1 implies e + Two == Three",
        "e == a implies forall f in [e]: size(f) == 1",
    ];
    let prelude = "let Two = 2\nlet Three = 3\nlet is_small(x) = size(x) <= 1\nlet twice(empty, x) = empty(x) and empty(x)\n";
    let searches = claims.map(|claim| format!("forall e in expressions(4): {claim}\n")).concat();
    let asked =
        format!("{prelude}{searches}forall e, f in expressions(3): e . f == f . e or e + f <= (a + b)*");
    let [with, without] =
        [&["--keep-going"][..], &["--keep-going", "--without", "repeats"]].map(|flags| script(flags, &asked));
    assert!(with.stdout.matches("counterexample").count() >= 9, "{with:?}");
    assert_eq!((with.stdout, with.stderr), (without.stdout, without.stderr));
}

#[test]
fn a_search_that_passes_over_repeats_gets_further() {
    let checked = |flags: &[&str]| {
        let flags = [flags, &["--json", "--max-search", "20000"]].concat();
        records(&script(&flags, "forall e: expression(automaton(e)) == e"))[0]["checked"].as_u64().unwrap()
    };
    assert!(checked(&[]) > checked(&["--without", "repeats"]) * 3 / 2);
}
