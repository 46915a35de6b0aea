//! Chains, complements, theories and laws with premises, as a script meets them.

use crate::common::script;
use crate::folder::Folder;
use crate::{quiet, records};
use pomsh::values::{Form, Hypothesis, Value};
use pomsh::{Kind, Session};
use serde_json::json;

const THEORIES: &str =
    "let Swap = theory { r . s == s . r }\nlet B = theory { tests p, q }\nlet Free = theory {}\n";

/// Each claim must have its verdict, with no warning.
#[track_caller]
fn check(prelude: &str, expected: &[(&str, &str)]) {
    let claims: String = expected.iter().flat_map(|(claim, _)| [claim, "\n"]).collect();
    let run = script(&["--json", "--max-search", "300000"], &[THEORIES, prelude, "\n", &claims].concat());
    assert_eq!((run.status, &*run.stderr), (Some(0), ""), "{}", run.stdout);
    let records = records(&run);
    let found =
        expected.iter().zip(&records).map(|((claim, _), record)| (*claim, record["text"].as_str().unwrap()));
    assert_eq!(Vec::from_iter(found), expected);
}

#[test]
fn a_chain_is_the_conjunction_of_its_steps() {
    let sides = ["a", "a + b", "b + a", "a . b", "a || b"];
    let mut claims = String::from("let agree(p, q) = p iff q\n");
    for [first, second] in [["==", "<="], ["<=", "refines"], ["refines", "=="], [">=", "=="], [">=", ">="]] {
        for number in 0..125 {
            let [e, f, g] = [number / 25, number / 5 % 5, number % 5].map(|index| sides[index]);
            claims += &format!(
                "assert agree({e} {first} {f} {second} {g}, {e} {first} {f} and {f} {second} {g})\n"
            );
        }
    }
    quiet(script(&[], &claims));
}

#[test]
fn a_false_chain_names_its_first_false_step() {
    let typed = "(a\n  <= a + b  # weaken\n  == b\n  <= c)\n1 <= 2 <= 3\nr . s == s . r == s <= r given Swap";
    let found = records(&script(&["--json"], &[THEORIES, typed].concat()));
    assert_eq!(
        [&found[0]["step"], &found[0]["witness"], &found[0]["side"]],
        [&json!(2), &json!("a"), &json!("left")]
    );
    assert_eq!((&found[1]["text"], found[1].get("step")), (&json!("true"), None));
    assert_eq!(found[2]["step"], 2);
}

#[test]
fn a_false_claim_in_a_theory_has_a_witness_or_a_model() {
    let typed = "r >= r + a given Swap\na <= a and p . a <= a . p given B\nwitness(%)\n\
        a <= a and x . y <= y . x given theory { x . x == x; y . y == y; 1 <= x . y . x . y }";
    let found = records(&script(&["--json"], &[THEORIES, typed].concat()));
    assert_eq!([&found[0]["witness"], &found[0]["side"]], ["a", "right"]);
    assert_eq!([&found[1]["witness"], &found[2]["text"]], ["p . a . ~p"; 2]);
    assert!(found[3]["witness"].is_string() || found[3]["model"].is_object(), "{}", found[3]);
}

#[test]
fn a_walk_reads_a_complement() {
    assert!(quiet(script(&[], ":step p . a + ~p . b\n~p")).contains("read   ~p"));
}

#[test]
fn each_side_of_a_chain_is_evaluated_once() {
    let traced = quiet(script(&[], "trace b <= simplify(b + b) <= b"));
    assert_eq!(traced.matches("Simplifying").count(), 1, "{traced}");
}

#[test]
fn given_covers_everything_back_to_a_bracket_or_a_comma() {
    check(
        "let second(x, y) = y",
        &[
            ("r . s <= s . r and s . r <= r . s given Swap", "true"),
            ("not r . s <= s . r given Swap", "false"),
            ("r . s <= s . r and (s . r <= r . s given Swap)", "false"),
            ("if 1 < 2 then r . s <= s . r else a <= b given Swap", "true"),
            ("forall x in [r]: x . s <= s . x given Swap", "true"),
            ("[r . s <= s . r, r . s <= s . r given Swap][1]", "false"),
            ("second(r, r . s <= s . r given Swap)", "true"),
            ("if r . s <= s . r given Swap then a else b", "a"),
            ("r . s <= s . r given\n if 1 < 2 then Swap else Free", "true"),
        ],
    );
}

#[test]
fn only_relations_of_languages_are_read_in_the_theory() {
    check(
        "let commute(x, y) = x . y == y . x\nlet upto(n) = n == 0 or commute(r^n, s) and upto(n - 1)",
        &[
            ("commute(r, s) and upto(2) and upto(0) given Swap", "true"),
            ("(if commute(r, s) then a else b) == b given Swap", "true"),
            ("[x for x in [r, s] if commute(x, s)] == [s] given Swap", "true"),
            ("r . s ~ s . r given Swap", "false"),
            ("r . s ~ s . r implies a <= b given Swap", "true"),
            ("a <= b and 3 < 2 implies b <= a given Free", "true"),
            ("a <= b and 2 < 3 implies b <= a given Free", "false"),
            ("empty(a . b) and s . r in r . s given theory { Swap; b == 0 }", "true"),
            ("nullable(a) given Swap", "false"),
            ("exists x in [a, s]: commute(r, x) given Swap", "true"),
            ("witness(forall x in [s, a]: commute(r, x) given Swap)", "a"),
            ("automaton(r* . s) == grammar { S -> s | S . r } given Swap", "true"),
            ("a . b refines a || b given Swap", "true"),
            ("a . b <= a || b given Swap", "false"),
            ("a . b refines a || b and a . b <= a || b given Swap", "false"),
            ("compare(r . s, s . r + a, modulo = Swap)", "smaller"),
        ],
    );
}

#[test]
fn a_premise_serves_its_own_conclusion_only() {
    check(
        "let follows(premise, conclusion) = premise implies conclusion",
        &[
            ("follows(x <= y, x* <= y*) given Free", "true"),
            ("(x <= y implies x . x <= y . y) and x . x <= y . y given Free", "false"),
            ("x <= y implies y <= z implies x <= z given Free", "true"),
            ("x <= y iff x + y == y given Free", "true"),
            ("x <= y iff x* <= y* given Free", "false"),
            ("x refines y implies x || z <= y || z given theory { exchange }", "true"),
        ],
    );
}

#[test]
fn an_endless_forall_takes_letters_that_are_fresh() {
    check(
        "let below(claim) = forall z: z <= a implies claim",
        &[
            ("forall r: r . s <= s . r given Swap", "false"),
            ("forall p: p <= 1 given B", "false"),
            ("forall x: x . r . s == x . s . r given Swap", "true"),
            ("below(forall z: z <= a) given Free", "false"),
            ("witness(forall x: x <= 0 given Free) == x", "true"),
        ],
    );
}

#[test]
fn a_law_is_only_proved_from_what_it_may_use() {
    check(
        "",
        &[
            ("forall x, y: x . y <= y implies x* . y <= y", "true"),
            ("forall x, y: x refines y implies x <= y", "false"),
            ("forall x, y: x <= y implies x . x refines y || y", "true"),
            ("forall x, y: x refines y implies x* refines y* and x* <= y*", "false"),
            ("forall x, y: not nullable(x) and y == x . y implies y == 0", "true"),
            ("forall x, y: y == x . y implies y == 0", "false"),
            ("forall x: x == a . x + b implies x == a* . b", "true"),
            ("forall n in 1..3, x, y: x <= y implies x^n <= y^n", "true"),
            ("forall e in expressions(2): forall x: simplify(e) . x == e . x", "true"),
            ("forall x: (forall y in expressions(0): a == b) implies x == 0", "false"),
            ("forall x: (forall y: x <= y) implies x == a", "false"),
            ("forall x: (x . r . s == x . s . r given Swap)", "true"),
            ("forall x: (not x <= 0 given Swap)", "false"),
            ("forall x: x <= a and (x <= 0 given Swap) implies a == b", "false"),
        ],
    );
    let reason = |claim| records(&script(&["--json"], claim))[0]["reason"].to_string();
    assert!(reason("forall x, y: not nullable(x) and y == x . y implies y == 0").contains("languages only"));
    assert!(reason("forall x, y: x <= y implies x* <= y*").contains("certified, in every Kleene algebra"));
}

#[test]
fn a_complement_binds_tightly_and_reads_back() {
    let mut session = Session::new();
    for (typed, printed) in [
        ("~p* . ~q^2", "~p* . ~q . ~q"),
        ("~(p . q + 0)", "(~p + ~q) . 1"),
        ("~~p", "p"),
        ("~[p, q][2]", "~q"),
        (r"$\bar p \cdot \overline{p + q}$", "~p . ~p . ~q"),
        (r#""~p" + ~"P" + ~"~p""#, r#""~p" + ~"P" + ~"~p""#),
        ("letter(~p, 2)", "~p2"),
        ("letters(~p + q + p)[2]", "~p"),
        ("substitute(p . ~p, p, ~p + q)", "(~p + q) . p . ~q"),
        ("substitute(p . ~p, ~p, q*)", "p . q*"),
        ("expression(substitute(automaton(p . ~p), p, ~p))", "~p . p"),
        ("automaton(~p)", "automaton { start q0; delta(q0, ~p) = top }"),
        ("grammar { p -> ~p . p | 1 }", "grammar { p -> ~\"p\" . p | 1 }"),
        ("poset { x: ~p; y: p; x < y }", "~p . p"),
    ] {
        assert_eq!(session.eval(typed).unwrap().text(), printed);
        assert_eq!(session.eval(printed).unwrap().text(), printed);
    }
}

#[test]
fn the_new_words_are_reserved_nowhere() {
    check(
        "let given(x) = x ~ x\nlet exchange = Swap\nlet none = Swap",
        &[
            ("if ~ a", "false"),
            ("exists ~ a", "false"),
            ("if ~ then", "false"),
            ("if if ~ a then b else c", "c"),
            ("if ~ a or if a ~ a then b ~ b else b ~ c", "true"),
            ("[if ~ if, if a ~ a then b else c][2]", "b"),
            ("if ~p ~ ~q or 1 < 2 given Free then a else b", "a"),
            ("if given(a) then theory else tests", "theory"),
            ("theory { tests . a <= tests; exchange; none }", "theory { exchange; tests . a <= tests }"),
            ("compare(a . b, a || b, modulo = exchange)", "smaller"),
            ("closure(a || b, modulo = exchange) == closure(a || b)", "true"),
        ],
    );
}

#[test]
fn using_limits_the_constants_and_operators() {
    // All trees, less those in whose text a missing sign stands.
    let listed = |family: &str| {
        let items = records(&script(&["--json"], family))[0]["items"].clone();
        serde_json::from_value::<Vec<String>>(items).unwrap()
    };
    let all = listed("expressions(5)");
    for using in ["0 1 + . *", "+ ||", "1 !", "0", "∥ † ·"] {
        let ascii = using.replace('∥', "||").replace('†', "!").replace('·', ".");
        let is_allowed = |text: &&String| text.chars().all(|c| "ab() ".contains(c) || ascii.contains(c));
        let family = format!("expressions(5, using = \"{using}\")");
        assert_eq!(listed(&family), Vec::from_iter(all.iter().filter(is_allowed).cloned()), "{using}");
    }
    check(
        "",
        &[
            ("forall x in expressions(using = \"0 1\"): size(x) < 2", "true"),
            ("forall x in expressions(using = \". +\"): size(x) > 0 and par_depth(x) == 0", "unknown"),
            ("expressions(using = \"* 0\", letters = [c])", "expressions(letters = [c], using = \"0 *\")"),
        ],
    );
}

#[test]
fn what_has_no_clear_meaning_is_an_error_that_says_what_to_write() {
    let statements = [
        "a <= b >= c",
        "a in b == c",
        "theory {\n  a <= b\n  a <= b or b <= a\n}",
        "theory { not a <= b }",
        "theory { a <= b refines c }",
        "let law(x) = exists y in [a]: x <= y\ntheory { law(b) }",
        "theory { a . b }",
        "theory { a ~ b }",
        "theory { a = b }",
        "theory { a\n  <= b }",
        "theory { tests p + q }",
        "theory { tests p; ~p . a . ~q == 0 }",
        "theory { grammar { S -> a . S . b | 1 } <= c }",
        "let H = x <= y\ntheory { H }",
        "let H = x <= y\nH given theory {}",
        "let H = [x <= y]\nx <= x or H[1] given theory {}",
        "let H = x <= y\nH implies x* <= y* given theory {}",
        "let H = x <= y\nx <= y given H",
        "a <= b given exchange",
        "a <= b given theory {} given theory {}",
        "a <= a or well_nested(a) given theory {}",
        "a in pomsets(a*) given theory {}",
        "witness(a <= b) == a given theory {}",
        "exists x: x <= a given theory {}",
        "forall U in pomsets(a*): U <= a* given theory {}",
        "forall x: size(x) == 1 given theory {}",
        "a <= b implies not b <= a given theory {}",
        "a <= b or b <= a implies a == b given theory {}",
        "c <= d and a refines b implies a <= b given theory {}",
        "a <= a or ~p . ~q <= 1 given theory { tests r }",
        "compare(~p, 1, modulo = theory {})",
        "compare(a, b, modulo = c)",
        "closure(a, modulo = theory { b <= 1 })",
        "~(p || q)",
        "substitute(~p, p, q*)",
        "expressions(3, using = \"+ plus\")",
    ];
    let refusal = |statement| {
        let run = script(&[], statement);
        assert_eq!((run.status, &*run.stdout), (Some(2), ""), "{statement}");
        run.stderr
    };
    insta::assert_snapshot!(statements.map(refusal).join("\n"));
}

#[test]
fn what_may_mean_something_else_gets_a_warning() {
    for (typed, warning) in [
        ("p + ~p == 1", "one more letter"),
        ("p + ~p ~ 1", "one more letter"),
        ("empty(p . ~p)", "one more letter"),
        ("compare(automaton(~p), 1)", "one more letter"),
        ("forall x: x . ~p <= x", "one more letter"),
        ("theory { B; exchange }", "collapse"),
        ("p refines p + a given B", "collapse"),
        ("forall x: not x <= 0 given Free", "fresh letters"),
    ] {
        let run = script(&["--json"], &[THEORIES, typed].concat());
        assert!(records(&run)[0]["warnings"].to_string().contains(warning), "{typed}\n{}", run.stdout);
    }
}

#[test]
fn rows_and_tests_reach_into_threads() {
    check(
        "",
        &[
            ("c <= p || c given theory { tests p; 1 <= p }", "true"),
            ("c <= (p + ~p) || c given B", "true"),
            ("a . c . b <= c given theory { a . b <= 1; exchange }", "true"),
            ("a . c . b <= c given theory { a . b <= 1 }", "false"),
            ("forall x, y, z: x . y refines 1 implies x . z . y refines z", "true"),
        ],
    );
    let collapsed = script(&[], "assert p . a == a . p given theory { tests p; exchange }");
    assert_eq!(collapsed.status, Some(0), "{collapsed:?}");
}

#[test]
fn what_is_below_a_language_that_is_not_nullable_is_not_nullable() {
    check(
        "",
        &[
            ("forall w, x, y, z: not nullable(x) and y <= x and z == y . z + w implies z == y* . w", "true"),
            ("forall x, y, z: not nullable(x) and x <= y and z == y . z implies z == 0", "false"),
        ],
    );
}

#[test]
fn a_closure_may_be_all_words() {
    check(
        "",
        &[
            ("closure(r* . s*, modulo = Swap) == (r + s)*", "true"),
            ("closure(a, modulo = theory { a . a == a }) == a . a*", "true"),
            ("closure(a, modulo = theory { a . a == a; 1 <= a }) == a*", "true"),
        ],
    );
}

#[test]
fn the_grounds_of_a_law_say_where_it_holds() {
    let reason = |claim: &str| {
        Session::new().eval(&format!(":set search 20000\n{claim}")).unwrap().reason().unwrap().to_owned()
    };
    assert!(
        reason("forall x, y: x refines y implies x . y refines y || y")
            .ends_with("in every concurrent Kleene algebra")
    );
    assert!(reason("forall x, y: x . y == 0 implies y . x == 0").contains("fails in some bi-Kleene algebra"));
    assert!(reason("x <= a implies forall x: x <= a given theory {}").contains("below x'"));
}

#[test]
fn a_theory_is_listed_saved_and_read_back() {
    let typed = "let e = b . c\n\
        let T = theory { Swap; tests [letter(p, i) for i in 1..2], \"and\"; ~p1 . e >= a == a . a; Swap }\n\
        let U = theory { T; automaton(a^40) <= simplify(a^40) }\nlet a = 0\n";
    let (folder, shown) = (Folder::new(), "T\n[U, Free]\nr . s . \"a\"^2 == s . r . \"a\" given T");
    let before = quiet(folder.script(&[THEORIES, typed, ":save kept.pomsh\n", shown].concat()));
    assert_eq!(
        quiet(folder.script(&[":load kept.pomsh\n", shown].concat())),
        before[before.find("theory {").unwrap()..]
    );
    let rows =
        "  tests \"and\", p1, p2\n  r . s == s . r\n  \"a\" <= ~p1 . b . c\n  \"a\" == \"a\" . \"a\"\n";
    assert!(before.contains(rows), "{before}");
    assert!(quiet(script(&[], &[THEORIES, typed, ":list"].concat())).contains("theory      3 rows, 3 tests"));
}

#[test]
fn the_library_walks_a_theory() {
    let answer = Session::new().eval("theory { tests p; a >= ~p; a == b }").unwrap();
    let Some(Value::Theory(theory)) = answer.value() else { panic!("{answer:?}") };
    assert_eq!(
        (answer.kind(), &theory.tests[..], theory.has_exchange),
        (Kind::Theory, &["p".into()][..], false)
    );
    let [Hypothesis::AtMost(lower, _), Hypothesis::Equal(..)] = &theory.rows[..] else {
        panic!("{theory:?}")
    };
    assert!(matches!(lower.form(), Form::Letter(name) if &*name == "~p"));
    assert!(answer.to_json().contains(r#""kind":"theory""#));
}
