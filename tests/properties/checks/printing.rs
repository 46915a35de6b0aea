//! Whatever is printed reads back as the same value, and does not depend on what was typed earlier.

use super::assert_same_members;
use crate::generate::any_value;
use crate::model::{Automaton, Branching, Expr, Grammar, Value, read};
use crate::runner::check;
use crate::shell::{ask, ask_all, json, value};
use proptest::prelude::*;
use proptest::sample::{select, subsequence};

/// Letters that look like something else: syntax, keywords, bound names, states and non-terminals.
const AWKWARD_LETTERS: &[&str] = &[
    "a",
    "b",
    "e'",
    "_",
    "0",
    "1",
    "42",
    "2x",
    "Send",
    "S",
    "T",
    "X",
    "q0",
    "q1",
    "t1",
    "top",
    "bot",
    "start",
    "accept",
    "delta",
    "automaton",
    "grammar",
    "let",
    "in",
    "not",
    "trace",
    "assert",
    "eps",
    "epsilon",
    "ε",
    "∅",
    "⊤",
    "δ",
    "é",
    "É",
    "日本",
    "x y",
    " ",
    "a.b",
    "a + b",
    "||",
    "*",
    "(",
    "}",
    ";",
    ",",
    "#",
    "\\",
    "->",
    ":set",
    "'",
];

const BINDINGS: &[&str] =
    &["let a = c . c", "let b = 0", "let e' = c*", "let q0 = 1", "let S = c", "let δ = c"];

fn relabelled(x: &Value, letters: &[&str]) -> Value {
    fn in_term(term: &Expr, relabel: &dyn Fn(&str) -> String) -> Expr {
        match term {
            Expr::Letter(letter) => Expr::Letter(relabel(letter)),
            _ => term.map_children(|child| in_term(child, relabel)),
        }
    }
    let relabel = |letter: &str| letters[usize::from(letter.as_bytes()[0] - b'a')].to_owned();
    match x {
        Value::Expr(e) => Value::Expr(in_term(e, &relabel)),
        Value::Automaton(a) => {
            let delta = a.delta.iter().map(|([q, letter], to)| ([q.clone(), relabel(letter)], to.clone()));
            Value::Automaton(Automaton { delta: delta.collect(), ..a.clone() })
        }
        Value::Branching(b) => {
            let steps = b.steps.iter().map(|[p, letter, q]| [p.clone(), relabel(letter), q.clone()]);
            Value::Branching(Branching { steps: steps.collect(), ..b.clone() })
        }
        Value::Grammar(g) => {
            let row = |(name, bodies): &(String, Vec<Expr>)| {
                (name.clone(), bodies.iter().map(|body| in_term(body, &relabel)).collect())
            };
            Value::Grammar(Grammar { rows: g.rows.iter().map(row).collect() })
        }
    }
}

fn awkward_value() -> impl Strategy<Value = Value> {
    (any_value(), subsequence(AWKWARD_LETTERS, 3).prop_shuffle())
        .prop_map(|(x, letters)| relabelled(&x, &letters))
}

#[test]
fn a_value_is_printed_as_it_was_given() {
    check(600, awkward_value(), |x| match (value(&x.to_string()), &x) {
        // The rules are a set, and the rows may come in any order after the first.
        (Value::Grammar(printed), Value::Grammar(given)) => {
            assert_eq!((&printed.rows[0].0, printed.rules()), (&given.rows[0].0, given.rules()));
        }
        (printed, _) => assert_eq!(printed, x),
    });
}

#[test]
fn what_is_printed_reads_back_whatever_is_bound() {
    let function = select(&["", "automaton", "grammar", "simplify"][..]);
    let bindings = subsequence(BINDINGS, 0..=BINDINGS.len()).prop_map(|lines| lines.join("\n"));
    check(500, (awkward_value(), function, bindings), |(x, function, bindings)| {
        let printed = ask(&format!("let Value = {function}({x})\n{bindings}\nValue")).text().to_owned();
        assert_eq!(ask(&format!("{bindings}\n{printed}")).text(), printed);
        assert_same_members(&x, &read::value(&printed));
    });
}

#[test]
fn an_answer_does_not_depend_on_earlier_statements() {
    let forms = ["automaton(X)", "grammar(X)", "simplify(X)", "support(X)", "pomsets(X, 3)", "rational(X)"];
    let script = move |x: &Value| format!("let X = {x}\n{}\nempty(X)\nX <= (a . b)!", forms.join("\n"));
    check(150, (any_value(), any_value()), |(earlier, x)| {
        let contents = |script: &str| {
            let without_line = |answer| {
                let mut fields = json(answer);
                fields["line"].take();
                fields
            };
            let answers = ask_all(script);
            answers.iter().map(without_line).collect::<Vec<_>>()
        };
        let alone = contents(&script(&x));
        let afterwards = contents(&format!("c . b . a\n{}\n{}", script(&earlier), script(&x)));
        for (alone, afterwards) in alone.iter().rev().zip(afterwards.iter().rev()) {
            assert_eq!(alone, afterwards);
        }
    });
}
