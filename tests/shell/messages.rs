//! The wording of errors.

use crate::common::script;
use crate::quiet;

/// Each statement is run alone, and must be refused.
fn refusals(statements: &[&str]) -> String {
    let refusal = |statement: &&str| {
        let run = script(&[], statement);
        assert_eq!(run.status, Some(2), "{statement}");
        run.stderr
    };
    statements.iter().map(refusal).collect::<Vec<_>>().join("\n")
}

#[test]
fn near_misses() {
    let messages = refusals(&[
        "a b",
        "a(b+c)",
        "a ; b",
        "a | b",
        "a+ . b",
        "a+",
        "()",
        "e = f",
        "a != b",
        "a^+",
        "a?",
        "a & b",
        "'a'",
        "a ⊂ b",
        "a // why",
        "2a",
        "a not in b",
        "asert a == a",
        "load work",
        "a\n+ b",
    ]);
    insta::assert_snapshot!(messages);
}

#[test]
fn syntax() {
    let messages = refusals(&[
        "(a . b",
        "let e = (a . b\nsize(e)",
        "(a\nb)",
        "> let e = a",
        "\x1b[31ma",
        "let e = a . b\0",
        "a)",
        "\"a",
        "\"\"",
        "let in = a",
        "let x",
        "a < b < c",
        "a . \u{7}",
        "automata { }",
        "grammar { S -> a",
        "grammar { S -> a S b }",
        "grammar { S -> | a }",
        "automaton { final q }",
        "poset { x y }",
        "\"你好\" b",
    ]);
    insta::assert_snapshot!(messages);
}

#[test]
fn values() {
    let messages = refusals(&[
        "Send",
        "let Machine = a\nMachin",
        "detla(a, b)",
        "draw(a || b)",
        "quit()",
        "delta(a)",
        "2 + a",
        "a@q",
        "a^n",
        "a* in a*",
        "assert a",
        "automaton { accept q1 }@q2",
        "automaton { delta(top, a) = q }",
        "automaton { delta(q, a) = q; delta(q, a) = r }",
        "grammar { S -> a . T }",
        "grammar { S -> a* }",
        "poset { x: a; y: b; x < y; y < x }",
        "poset { w: a; x: a; y: a; z: a; w < y; x < y; x < z }*",
    ]);
    insta::assert_snapshot!(messages);
}

#[test]
fn commands() {
    let messages = refusals(&[
        ":lod x",
        ":load",
        ":help detla",
        ":set timout 1",
        ":set timeout soon",
        ":unset e",
        ":undo",
        ":step a\nb",
        ":step a\n:bind a.b",
        ":tutorial 99",
    ]);
    insta::assert_snapshot!(messages);
}

#[test]
fn a_letter_that_looks_like_two_gets_one_note() {
    let run = script(&[], "a + b\nab\nab . ab");
    assert_eq!(
        (run.status, run.stderr.as_str()),
        (Some(0), "note: `ab` is one letter; write `a . b` for a sequence\n")
    );
    assert_eq!(quiet(script(&[], "p . pq")), "p . pq\n");
}

#[test]
fn a_forgotten_bracket_spoils_only_its_own_statement() {
    let run = script(&["--keep-going"], "let e = (a . b\nlet f = c\nf");
    assert_eq!((run.stdout.as_str(), run.stderr.matches("error").count()), ("c\n", 1));
}

#[test]
fn a_long_line_is_quoted_only_around_the_place() {
    let chain = "a . ".repeat(10_000);
    let message = script(&[], &format!("{chain}; {chain}a")).stderr;
    assert!(message.contains(". ; a") && message.len() < 400, "{message}");
}
