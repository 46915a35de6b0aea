//! What pomsh says about grammars, word for word, and the cases in which its methods give out.

mod common;

use pomsh::{Answer, Session, Verdict};

const PRELUDE: &str = "let D = grammar { S -> a . S . b | 1 }";

fn answer(statement: &str) -> Answer {
    let script = format!(":set timeout 120\n{PRELUDE}\n{statement}");
    Session::new().eval(&script).unwrap_or_else(|error| panic!("{statement:.200}: {error}"))
}

#[test]
fn shared_bodies_and_units_are_simplified_away() {
    for (grammar, simplest) in [
        ("grammar { S -> 1 . X; X -> 1 . X | a }", "grammar { S -> a }"),
        ("grammar(b . (1 || 1)* . a)", "grammar { q0 -> b . a }"),
        ("grammar { S -> 1 . X; X -> a . (1 . X) | b }", "grammar { S -> X; X -> a . X | b }"),
    ] {
        assert_eq!(answer(&format!("simplify({grammar})")).text(), answer(simplest).text());
    }
}

#[test]
fn a_witness_too_large_for_the_search_is_still_a_smallest() {
    let witness = answer("D <= (1 + a)^60 . b*");
    assert_eq!(
        answer(&format!("{} == a^61 . b^61", witness.witness().unwrap())).verdict(),
        Some(Verdict::True)
    );
    let deep = answer("grammar { S -> S . S | S || S | a | b | 1 } <= (a + b)*!*!*!*!");
    assert_eq!(answer(&format!("size({})", deep.witness().unwrap())).text(), "9");
}

#[test]
fn depth_refutes_where_the_search_gives_out() {
    let claim = "grammar { S -> a . (S || b) | c } <= grammar { S -> a . S . b | a . (T || b) | c; T -> a . (c || b) | c }";
    assert_eq!(answer(&format!(":set search 1\n{claim}")).verdict(), Some(Verdict::False));
}

#[test]
fn each_unknown_has_its_own_reason() {
    let reason = |claim: &str| {
        let answer = answer(&format!(":set search 2000\n{claim}"));
        assert_eq!(answer.verdict(), Some(Verdict::Unknown), "{claim}");
        answer.reason().unwrap().to_owned()
    };
    let even = "grammar { S -> a . S . a | a . S . b | b . S . a | b . S . b | 1 }";
    assert!(reason(&format!("(a + b)^20 <= {even}")).contains("a longer search would decide"));
    assert!(
        reason(&format!("((a + b)^2)* <= {even}")).contains("the right side is not known to be rational")
    );
    assert!(reason(&format!("{even} == ((a + b)^2)*")).contains("the left side is not known to be rational"));
    assert!(reason(&format!("rational({even})")).contains("neither an expression nor"));
}

#[test]
fn many_distinct_components_are_rejected_without_trying_their_subsets() {
    let letters = Vec::from_iter((1..=60).map(|n| format!("a{n}")));
    let pairs = format!("grammar {{ S -> A || A || S | b . S . b | 1; A -> {} }}", letters.join(" | "));
    let verdict = |threads: &[String]| answer(&format!("{} in {pairs}", threads.join(" || "))).verdict();
    assert_eq!(verdict(&letters), Some(Verdict::True));
    assert_eq!(verdict(&letters[1..]), Some(Verdict::False));
    assert_eq!(verdict(&[&letters[1..], &["z".into()]].concat()), Some(Verdict::False));
}

#[test]
fn each_method_has_a_trace() {
    let statements = [
        "D <= a* . b*",
        "grammar { S -> a . S . b | C; C -> c || c || C | 1 } <= a* . c! . b*",
        "grammar { S -> S . S | S || S | a } <= a*!",
        "grammar { S -> a . S . b | S . S | 1 } == grammar { T -> a . T . b . T | 1 }",
        "(a . b)* <= grammar { S -> a . S . b | S . S | 1 }",
        "grammar { S -> A . S . b | 1; A -> a . A | c } <= grammar { T -> B . T . b | 1; B -> C . c; C -> C . a | 1 }",
        "rational(grammar { S -> a . S . a | b . S . b | 1 })",
        "rational(grammar { S -> c . (T || d); T -> (a || c) . T . b | T . b | a })",
        "rational(grammar { S -> a . S . b | a . S | S . b | 1 })",
        "expression(grammar { S -> p . S | S . q | S . r . S | s })",
        "expression(grammar { S -> a . S . a | 1 })",
        "simplify(1 + a . a* + 0 . b)",
        "simplify((1 + a* . b*)* . a* . 1 + c . d + c . e + c . d)",
        "simplify(a* . (b . a*)* . (1 || 1) || (a + b || a!)!)",
        "simplify(grammar { S -> 1 . X | Y . a | Z . b; X -> 1 . X | a | E . b; Y -> Y . a; E -> 1; U -> a; Z -> c . c })",
    ];
    let traced = statements.map(|statement| {
        let run = common::script(&[], &format!("{PRELUDE}\ntrace {statement}"));
        format!("> trace {statement}\n{}", run.stdout)
    });
    insta::assert_snapshot!(traced.join("\n"));
}
