//! What people paste is read as they meant it, and what is ambiguous gets a warning.

use crate::common::script;
use crate::{quiet, records};

#[test]
fn look_alikes_are_what_they_look_like_unless_quoted() {
    for claim in [
        "ϵ in a*",
        "a⋆ ~ a*",
        "a ⊆ a* and a ≦ a* and a ⩽ a* and not a* ⊆ a",
        "a* ⊇ a and a* ≧ a and a* ⩾ a and not a ⊇ a*",
        "𝜀 in a*",
        "𝑎 == a",
        "ﬁnish == finish",
        "ｇ𝐨 == go",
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
    ("nfa { accept p; delta(p, 01) = p; delta(p, 1) = p } == regex(\"(01+1)*\")", "false"),
    ("regex(\"(0,1)*\") == regex(\"(0+1)*\")", "false"),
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
    ("r . s == r implies (r + s)* == 0", "true"),
    ("a == a and x <= y implies y <= x", "true"),
    ("x refines y implies y <= x", "true"),
    ("\"0110\" in regex(\"(0+1)*\")", "false"),
    ("\"ab\" in (a + b)*", "false"),
    ("let w = \"01\"\ndelta(regex(\"01*\"), w)", "0"),
    ("\"01\"* <= regex(\"(01)*\")", "false"),
    ("grammar { S -> a . S | lambda }", "grammar { S -> a . S | lambda }"),
    ("regex(\"0*\") . 1", "\"0\"* . 1"),
    ("let R = regex(\"1\")\n0 + R", "0 + \"1\""),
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
        "pop . add . no . bad",
        "forall e: bake . e == bake . e",
        "\"ab\" in (a + b + \"ab\")*",
        "\"Send\" in (a + b)*",
        "regex(\"0*\") . ε + 1 . \"0\"",
        "let option(x) = 1 + x\noption(regex(\"0\"))",
        "a == b implies a <= a*",
        "nullable(a) implies a == b",
        "forall x in [a, b]: x == a implies x <= a",
        "(r + s)* == 0 given theory { r . s == r }",
    ] {
        quiet(script(&[], typed));
    }
}

#[test]
fn a_grammar_and_a_regular_language_give_a_grammar() {
    let grammar = "let G = grammar { S -> a . S . b | S . S | a || S | 1 }";
    let facts = "assert a . a . b . b in I and not a . b . a . b in I and not a || a in I and not b in I
        assert a . b . a . b in D and a || a in D and not a . a . b . b in D and not 1 in D and not b . a in D";
    let asked =
        format!("{grammar}\nlet I = intersect(G, a* . b*)\nlet D = difference(G, a* . b*)\n{facts}\nI\nD");
    assert_eq!(quiet(script(&[], &asked)).matches("grammar {").count(), 2);
}

#[test]
fn a_string_of_letters_gets_one_note() {
    for (typed, letter, sequence) in [
        ("forall x, y: xy == x . y", "xy", "x . y"),
        ("let f(e, p) = pe", "pe", "p . e"),
        ("grammar { S -> ab . S | 1 }", "ab", "a . b"),
        ("grammar { S -> aSb | 1 }", "aSb", "a . S . b"),
        ("automaton { delta(q, ba) = q }", "ba", "b . a"),
        ("automaton((ab)*)", "ab", "a . b"),
        ("delta(ab, a)", "ab", "a . b"),
        ("abcd", "abcd", "a . b . c . d"),
        ("pq == p . q", "pq", "p . q"),
    ] {
        let run = script(&[], &format!("{typed}\n{typed}"));
        assert_eq!(
            run.stderr,
            format!("note: `{letter}` is one letter; write `{sequence}` for a sequence\n")
        );
    }
}

#[test]
fn a_hint_points_to_what_was_wanted() {
    for (typed, hint) in [
        ("negate(a*)", "`complement(X)`"),
        ("minimal(a*)", "`canonical(X)`"),
        ("frobnicate(a)", "`:help` lists the functions"),
        ("a⁺", "`a . a*`"),
        ("a ⧢ b", "`interleavings(a || b)`"),
        ("a ⊂ b", "`X <= Y`"),
        ("for all x: x <= x*", "`forall x: CLAIM`"),
        ("there exists x: x == a", "`exists x: CLAIM`"),
        ("a == b -> b == a", "`implies`"),
        ("nullable(a) → empty(a)", "`implies`"),
        ("a == b <-> b == a", "`iff`"),
        ("S -> a . S", "`grammar { ... }`"),
        ("grammar { S -> 0S1 | 01 }", "`\"0\" . S . \"1\"`"),
        ("grammar { S -> 0 S 1 }", "`\"0\" . S`"),
        ("grammar { S -> S0 | a }", "`S . \"0\"`"),
        ("grammar { S -> 01 }", "`\"0\" . \"1\"`"),
        ("grammar { S -> a . S | ∈ }", "`ε`"),
        ("canonical(a!)", "no method is known"),
        ("difference(a*, grammar { S -> a . S . b | 1 })", "a branching language on the right"),
        ("a & b", "`intersect(a, b)`"),
        ("(a+b)*abb", "`regex(\"(a+b)*abb\")`"),
        ("x = a . b", "`let x = a . b`"),
        ("grammar { S -> SS | a }", "`S . S`"),
        ("automaton { delta(q, ε) = r }", "`nfa`"),
        ("automaton { delta(q, a) = {q, r} }", "`nfa`"),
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
