//! What people paste is read as they meant it, and what is ambiguous gets a warning.

use crate::common::script;
use crate::{quiet, records};

#[test]
fn look_alikes_are_what_they_look_like_unless_quoted() {
    for claim in [
        "ϵ in a*",
        "𝜀 in a*",
        "𝑎 == a",
        "ﬁnish == finish",
        "ａ𝐛 == ab",
        "not \"𝑎\" == a",
        "𝑎 in grammar { 𝑆 -> a }",
    ] {
        assert_eq!(quiet(script(&[], &format!("assert {claim}"))), "", "{claim}");
    }
    assert_eq!(quiet(script(&[], "let 𝑒 = a*\ne")), "a*\n");
}

#[test]
fn latex_is_read() {
    for (typed, meant) in [
        (r"$a \cdot b \parallel c^{*}$", "a . b || c*"),
        (r"a^\dagger + b^{\dagger}", "a! + b!"),
        (r"\varepsilon + \epsilon + \emptyset", "1 + 1 + 0"),
        (r"\left( a + \mathsf{go} \right)^\ast \, \cdot b^{(2)}", "(a + go)* . (b || b)"),
        (r"grammar { S \to a \cdot S \mid \varepsilon }", "grammar { S -> a . S | 1 }"),
        (r"\forall e: e \leq e^{*}", "forall e: e <= e*"),
    ] {
        assert_eq!(quiet(script(&[], typed)), quiet(script(&[], meant)));
    }
}

/// Each with its result, which the warning does not change.
const AMBIGUOUS: &[(&str, &str)] = &[
    ("a* == λ + a . a*", "false"),
    ("aⁿ", "aⁿ"),
    ("a²", "a . a"),
    ("а == a", "false"),
    ("(0 + 1)* . 1 == (0 + 1)*", "true"),
    ("1 in regex(\"1\")", "false"),
    ("grammar { S -> 0 . S . 1 | ε }", "grammar { S -> 1 }"),
    ("let e = a . b\na . b in grammar { S -> e }", "false"),
    ("let e = a\na in automaton { accept q; delta(q, e) = q }", "false"),
    ("a in automaton { accept q1; delta(q0, a) = q1 }", "false"),
    ("empty(automaton { start q0; accept q_1; delta(q0, a) = q1 })", "true"),
    ("empty(automaton { delta(q0, a) = Top })", "true"),
    ("a in automaton { accept q1; delta(q0, a) = q1; delta(q1, b) = q0 }", "false"),
    ("1 + 1 == 1", "true"),
    ("[1 + 1] == [1]", "true"),
    ("1 + 1 in [0, 1]", "true"),
    ("b || a in pomsets(a || b, 2)", "false"),
];

#[test]
fn what_is_ambiguous_keeps_its_meaning_and_gets_a_warning() {
    let warning = |&(typed, result): &(&str, &str)| {
        let run = script(&["--json"], typed);
        let record = records(&run).remove(0);
        assert_eq!((run.status, record["text"].as_str()), (Some(0), Some(result)), "{typed}");
        assert!(run.stderr.starts_with("warning: "), "{typed}");
        assert_eq!(record["warnings"].as_array().map(Vec::len), Some(1), "{typed}");
        run.stderr
    };
    insta::assert_snapshot!(AMBIGUOUS.iter().map(warning).collect::<Vec<_>>().join("\n"));
}

#[test]
fn ordinary_use_and_what_a_warning_suggests_get_none() {
    for typed in [
        "0* == 1",
        "a . 0 + 1",
        "\"λ\" + \"aⁿ\"",
        "(∅ + ε)* . ε == ε",
        "grammar { S -> \"0\" . S . \"1\" | 1 }",
        "grammar { S -> a . X | 1; X -> 0 }",
        "let e = a\nsubstitute(grammar { S -> \"e\" }, \"e\", e)",
        "automaton { start q1; accept q1; delta(q0, a) = q1 }",
        "automaton { delta(0, 1) = 2; accept 2 }",
        "1 + 1 - 0 == 1",
        "bake",
    ] {
        quiet(script(&[], typed));
    }
}

#[test]
fn a_hint_points_to_what_was_wanted() {
    for (typed, hint) in [
        ("complement(a*)", "`difference(X, Y)`"),
        ("minimize(a*)", "`canonical(X)`"),
        ("frobnicate(a)", "`:help` lists the functions"),
        ("a & b", "`intersect(a, b)`"),
        ("(a+b)*abb", "`regex(\"(a+b)*abb\")`"),
        ("x = a . b", "`let x = a . b`"),
        ("grammar { S -> SS | a }", "`S . S`"),
        ("automaton { delta(q, ε) = r }", "`grammar { q -> a . q | r; r -> 1 }`"),
        ("automaton { delta(q, a) = {q, r} }", "for nondeterminism write a grammar"),
        ("a{2,3}", "`sum([a^n for n in 2..3])`"),
        ("e_{2}", "`e_2`"),
        ("011 in (0+1)*", "`regex(\"011\")`"),
        ("let A = automaton(a)\nsize(A)", "`size(states(A))`"),
        (r"a \cap b", "`:help latex`"),
    ] {
        let run = script(&[], typed);
        assert!(run.status == Some(2) && run.stderr.contains(hint), "{typed}\n{}", run.stderr);
    }
}

#[test]
fn help_knows_operators_notions_and_your_own_functions() {
    for (topic, wanted) in [
        ("!", "parallel star"),
        ("congruence", "Definition 5.1"),
        ("kind", "its kind"),
        ("forall", "smallest first"),
        ("%", "the last result"),
        ("twice", "twice(e) = e . e"),
    ] {
        assert!(
            quiet(script(&[], &format!("let twice(e) = e . e\n:help {topic}"))).contains(wanted),
            "{topic}"
        );
    }
}
