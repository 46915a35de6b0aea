//! What is proved is what was asked, or the answer says otherwise.

use crate::common::script;
use crate::folder::Folder;
use crate::{quiet, records};

/// The last statement has this result, and one warning, which has these words.
#[track_caller]
pub fn warns(typed: &str, result: &str, words: &str) {
    let run = script(&["--json"], typed);
    let record = records(&run).pop().unwrap();
    assert_eq!((run.status, record["text"].as_str()), (Some(0), Some(result)), "{typed}\n{}", run.stderr);
    assert_eq!(record["warnings"].as_array().map(Vec::len), Some(1), "{typed}\n{}", run.stderr);
    assert!(run.stderr.contains(words), "{typed}\n{}", run.stderr);
}

/// The last statement has this result, and there is no warning or note.
#[track_caller]
pub fn gives(typed: &str, result: &str) {
    let run = script(&["--json"], typed);
    assert_eq!((run.status, &*run.stderr), (Some(0), ""), "{typed}");
    assert_eq!(records(&run).pop().unwrap()["text"], result, "{typed}");
}

#[test]
fn an_operation_on_single_letters_is_an_error_in_a_theory() {
    for typed in [
        "intersect(x, y) == 0 given theory { x == y; 1 <= x }",
        "reverse(x) == x given theory { x == a . b }",
        "difference(x, \"y\") == x given theory { x == y }",
        "theory { intersect(r, g) <= r }",
        "let meet() = intersect(x, y)\nmeet() == 0 given theory {}",
    ] {
        let run = script(&[], typed);
        assert_eq!((run.status, &*run.stdout), (Some(2), ""), "{typed}");
        assert!(run.stderr.contains("would be worked out on the bare letters"), "{}", run.stderr);
    }
}

#[test]
fn any_other_call_on_bare_letters_is_warned_of_and_told() {
    for (typed, call, value) in [
        ("intersect(x + z, y) == 0 given theory { x == y }", "intersect(x + z, y)", "0"),
        ("let meet(e, f) = intersect(e, f)\nmeet(x, y) == 0 given theory { x == y }", "intersect(e, f)", "0"),
        ("let e = a\nreverse(e) == a given theory {}", "reverse(e)", "a"),
        ("b . a <= c given theory { reverse(a . b) <= c }", "reverse(a . b)", "b . a"),
        ("closure(x) == x given theory { x == a || b }", "closure(x)", "x"),
        ("interleavings(x) == x given theory { x == a || b }", "interleavings(x)", "x"),
        ("delta(x, a) == 0 given theory { x == a }", "delta(x, a)", "0"),
    ] {
        warns(typed, "true", "on the bare letters");
        let told = format!("`{call}` was worked out on the bare letters, without the theory, as {value}\n");
        assert!(script(&[], typed).stdout.contains(&told), "{typed}");
    }
    gives("let v = intersect(x, y)\nv == 0 given theory { x == y }", "true");
    gives("(if empty(intersect(x, y)) then a else b) <= a given theory {}", "true");
    gives("simplify(x + x) == substitute(sum([z]), z, y) given theory { x == y }", "true");
}

#[test]
fn a_claim_that_holds_emptily_is_warned_of() {
    for (typed, words) in [
        ("a == b given theory { 1 == 0 }", "makes `1` equal to `0`"),
        ("a == 0 given theory { 1 <= x; x . x == 0 }", "makes `1` equal to `0`"),
        ("1 <= 0 implies a == b given theory {}", "makes `1` equal to `0`"),
        ("a <= b given theory { tests p; p <= ~p; ~p <= p }", "makes `1` equal to `0`"),
        ("p . a <= b given theory { tests p, q; p <= q; p . q == 0 }", "the test `p`"),
        ("u . v . u <= w given theory { exchange; u || u == 0 }", "this side"),
        ("u . v . u refines w given theory { u || u == 0 }", "this side"),
        ("a <= b given theory { forall x: x <= 0 }", "makes `1` equal to `0`"),
        ("a . b <= c given theory { forall x: a . x <= 0 }", "this side"),
        ("w >= a . b . c given theory { a . b == 0 }", "this side"),
        ("forall x: a . x <= x given theory { a == 0 }", "this side"),
    ] {
        warns(typed, "true", words);
    }
    warns("compare(a, b, modulo = theory { 1 == 0 })", "equal", "makes `1` equal to `0`");
    for typed in [
        "p . a == 0 given theory { tests p, q; p <= q; p . q == 0 }",
        "empty(u . v . u) given theory { exchange; u || u == 0 }",
        "a . b . c <= a . b . c* <= 0 given theory { a . b == 0 }",
        "a . b + c <= c given theory { a . b == 0 }",
        "forall x in [a, b]: a . x <= a . a given theory { a . b == 0 }",
        "0 . a <= b given theory { c == 0 }",
    ] {
        gives(typed, "true");
    }
}

#[test]
fn a_long_conjunction_shows_its_last_part_and_counts_the_rest() {
    for (parts, left_out) in [(4, None), (5, Some("1 more part,")), (9, Some("5 more parts,"))] {
        let conjuncts = Vec::from_iter((1..=parts).map(|n| format!("a^{n} <= b^{n}")));
        let shown = quiet(script(&[], &format!("{} given theory {{ a <= b }}", conjuncts.join(" and "))));
        assert!(shown.contains(&format!("`a^{parts} <= b^{parts}` is true")), "{shown}");
        assert!(left_out.map_or(!shown.contains("left out"), |count| shown.contains(count)), "{shown}");
    }
    let latex = exported(
        "a <= b and a^2 <= b^2 and a^3 <= b^3 and a^4 <= b^4 and zed <= zed given theory { a <= b }",
    );
    assert!(latex.contains("left out") && latex.matches("zed").count() == 4, "{latex}");
}

#[test]
fn a_premise_that_is_false_of_its_letters_is_warned_of() {
    let words = "false of the letters `pq` and `qp`; `p` and `q` do not occur in it";
    warns("forall p, q: pq == qp implies p == q", "true", words);
    warns("forall p, q in [a, b]: p <= p and pq == qp implies p == q", "true", words);
    warns("x . y == y . x iff x == y", "true", "both sides are false");
    warns("nullable(x) iff x* == x", "true", "both sides are false");
    gives("forall x: a <= a + b implies x <= x", "true");
    gives("forall x in [a, b]: x == c implies x <= 0", "true");
    gives("x <= x + y iff y <= x + y", "true");
    gives("x . y == y . x iff x == y given theory {}", "false");
}

#[test]
fn skipping_repeats_changes_no_answer() {
    let family = "expressions(3, letters = [a], using = \"+\")";
    let mut claims = vec![
        format!("forall x in {family}: x in a"),
        format!("let f(u) = u in a\nforall x in {family}: f(x)"),
    ];
    for function in ["determinize", "minimize", "canonical", "closure", "interleavings", "reverse", "nfa"] {
        for using in ["1 ||", "0 1 . !", "0 || ."] {
            let family = format!("expressions(4, letters = [], using = \"{using}\")");
            claims.push(format!("forall x in {family}: empty({function}(x . a)) or a in x . a"));
        }
    }
    for claim in claims {
        let [with, without] = [&[][..], &["--without", "repeats"]].map(|flags| script(flags, &claim));
        assert_eq!((with.status, with.stdout, with.stderr), (without.status, without.stdout, without.stderr));
    }
}

#[test]
fn a_search_uses_the_letters_of_its_claim() {
    for (typed, witness) in [
        ("forall x: x <= c implies x <= 0", "c"),
        ("let e = go . stop\nforall x: x <= e implies x <= 0", "go . stop"),
        ("let below(e) = e <= \"Send\"\nforall x: below(x) implies empty(x)", "\"Send\""),
        ("exists x: x == grammar { S -> c . d }", "c . d"),
        ("forall x: x . c == c . x", "a"),
    ] {
        gives(&format!("{typed}\nwitness(%)"), witness);
    }
}

fn exported(typed: &str) -> String {
    let (definitions, value) = typed.rsplit_once("\n\n").unwrap_or(("", typed));
    let folder = Folder::new();
    quiet(folder.script(&format!("{definitions}\n:export claim.tex {value}")));
    folder.read("claim.tex").replace("\\allowbreak{}", "").split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn latex_states_the_whole_claim() {
    let bodies = [
        "a* <= a . a*",
        "let v = $\\alpha \\leq \\alpha^{*}$\n\nv",
        "let Swap = theory { r . s == s . r }\nlet twice(e) = e . e\n\ntwice(r) . s <= s . twice(r) given Swap",
        "trace forall x, y: x . y <= y implies x* . y <= y",
        "trace p . a <= a given theory {\n  tests p  # a guard\n  b <= c\n}",
    ]
    .map(|typed| {
        let latex = exported(typed);
        latex[latex.find("{\\raggedright").unwrap()..latex.find("% END BODY").unwrap()].to_owned()
    });
    assert!(bodies.iter().all(|body| body.contains("Claim:")));
    insta::assert_snapshot!(bodies.join("\n\n"));
}

#[test]
fn the_trace_of_a_refinement_is_a_proof() {
    let traces = [
        "(a! . b)! refines a! || b!",
        "(a || b)* . c refines (a + b + c)* || (a + b)*",
        "automaton((a || b)*) refines a! || b!",
    ]
    .map(|claim| quiet(script(&[], &format!("trace {claim}"))));
    assert!(!traces[2].contains("after a || b"), "an erased letter is read:\n{}", traces[2]);
    insta::assert_snapshot!(traces.join("\n"));
}

#[test]
fn a_negation_sign_is_a_complement_where_no_claim_can_stand() {
    for (typed, meant) in [
        ("p + ¬q", "p + ~q"),
        (r"p \cdot \neg q^{*}", "p . ~q*"),
        ("¬p . a", "~p . a"),
        ("(¬p . a)* . ¬(p + q)", "(~p . a)* . ~p . ~q"),
        ("[¬p, ¬¬p]", "[~p, p]"),
        ("let loop(b, e) = (b . e)* . ¬b\nloop(¬p, a)", "(~p . a)* . p"),
        ("automaton { delta(q, ¬p) = top }", "automaton { delta(q, ~p) = top }"),
        (&format!("p + ¬p{}", " . a".repeat(5000)), "p + ~p . a^5000"),
        (&format!("~p{}", " . a".repeat(5000)), "~p . a^5000"),
    ] {
        assert_eq!(quiet(script(&[], typed)), quiet(script(&[], meant)), "{typed}");
    }
    gives("p + ¬p == 1 given theory { tests p }", "true");
    gives("¬(p . a == 0) given theory { tests p }", "true");
    gives("not p . a == 0 given theory { tests p }", "true");
    gives("¬a . p == 0 given theory { tests p }", "true");
    gives("¬nullable(a . b) ∧ ¬∀x: x . x <= x", "true");
    warns("¬p . a == 0 given theory { tests p }", "true", "`~p . a == 0`");
    warns(r"\neg (p + q) . a <= 0 <= b given theory { tests p, q }", "true", "`~(p + q) . a <= 0 <= b`");
    assert!(script(&[], "theory { tests p; ¬p . a == 0 }").stderr.contains("`~p`"));
}

#[test]
fn what_other_texts_read_otherwise_is_warned_of() {
    let nfa = |row: &str| format!("size(states(nfa {{ start p; accept p; {row} }}))");
    for (typed, result, words) in [
        ("b + b\u{304} == 1 given theory { tests b }", "false", "`~b`"),
        ("a + ā == 1 given theory { tests a }", "false", "`~a`"),
        ("b + b' == 1 + b' given theory { tests b }", "false", "`~b`"),
        ("a <= a given theory { tests b; b' . a == a }", "true", "`~b`"),
        ("a . 1 !== a", "true", "\"not equal\""),
        ("a !<= a!", "true", "`not e <= f`"),
        ("size(regex(\"a+$\"))", "2", "the empty word"),
        ("size(regex(\"$a^*$\"))", "3", "LaTeX"),
        (&nfa("delta(p, a) = φ"), "2", "not the empty set"),
        (&nfa("delta(p, a) = Ø"), "2", "not the empty set"),
        (&nfa("delta(p, \"ε\") = p"), "1", "without quotes"),
        (&nfa("delta(p, \"0,1\") = p"), "1", "commas included"),
        (&nfa("delta(p, 01) = p; delta(p, a) = p"), "1", "not a word"),
        (&nfa("delta(p, 10) = p"), "1", "not a word"),
        ("1# + a == a", "1", "starts a comment"),
    ] {
        warns(typed, result, words);
    }
    gives("b + \"b'\" == 1 given theory { tests b }", "false");
    gives("b . b' <= b given theory { tests b, b' }", "true");
    gives("a . 1! == a", "true");
    gives("1 # one", "1");
    gives(&nfa("delta(p, a) = φ; delta(φ, a) = p"), "2");
    gives(&nfa("delta(p, 10) = p; delta(p, 9) = p"), "1");
}

#[test]
fn a_string_of_letters_is_noted_in_any_row_or_premise() {
    for typed in [
        "theory { tests p; pa == ap }",
        "let T = theory {\n  tests p\n  pa == p\n}",
        "a . p <= a given theory { tests p; pa == ap }",
        "pa == ap implies p . a <= a given theory {}",
        "let commute() = pa == ap",
        "forall x: x . pa <= x implies x . p . a <= x . p . a",
        "compare(a, p, modulo = theory { pa <= 1 })",
    ] {
        let noted = script(&[], typed).stderr;
        assert!(
            noted.contains("note: `pa` is one letter; write `p . a` for a sequence\n"),
            "{typed}\n{noted}"
        );
    }
    gives("go . up <= up . go given theory { go . up == up . go }", "true");
}

#[test]
fn more_latex_and_signs_are_read() {
    for (typed, meant) in [
        (r"a \cup b \circ c ∪ d ∙ e ⨾ f ∘ g", "a + b . c + d . e . f . g"),
        (r"\alpha \cdot \beta_1 + \omega' + \varphi", "α . β_1 + ω' + φ"),
        (r"\( a \cdot b \)", "a . b"),
        (r"a &\leq a + b \\", "a <= a + b"),
        ("a & \\leq a + b \\\\\n  &\\equiv b + a \\\\\n  &\\leq b \\\\\nc", "a <= a + b == b + a <= b\nc"),
    ] {
        assert_eq!(quiet(script(&[], typed)), quiet(script(&[], meant)), "{typed}");
    }
}

#[test]
fn a_state_may_be_quoted() {
    let rows = r#"start "q0"; accept "{q0, q1}"; delta(q0, a) = "{q0, q1}"; delta("{q0, q1}", b) = "top""#;
    let asked = format!("let A = nfa {{ {rows} }}\nA == a and A@\"{{q0, q1}}\" == 1 and A@q0_q1 == 1");
    gives(&asked, "true");
    for block in ["automaton", "nfa", "branching"] {
        let run = script(&[], &format!("{block} {{ delta(\"q 0\", a) = q_0 }}"));
        assert!(run.stderr.contains("would both be named `q_0`"), "{}", run.stderr);
    }
}

#[test]
fn a_hint_says_what_was_meant_and_nothing_else() {
    for (typed, hint, misleading) in [
        ("b * a <= b", "`b . a`", "`. a`"),
        ("(a + b) ∗ c", "`(...) . c`", "`. c`"),
        ("a^*b", "`regex(\"a^*b\")`", "\"*b"),
        (r"r\epsilon", r"`r . \epsilon`", "regex"),
        ("a + !b", "`~b`", "one or more"),
        ("a + ⊥", "`0`", "one or more"),
        (r"a \leq & b", "leave it out", "intersect"),
        ("a <= b && b <= a", "`and`", "intersect"),
        (r"a \<le> b", "`<=`", "difference"),
        (r"a \", ":help latex", "difference"),
        ("a ≤ ⊤", "`(a + b)*`", "@top"),
        ("automatn(e)", "`automaton`", "automata"),
    ] {
        let run = script(&[], typed);
        let help = run.stderr.lines().find(|line| line.starts_with("help: ")).unwrap_or_default();
        assert!(help.contains(hint) && !run.stderr.contains(misleading), "{typed}\n{}", run.stderr);
    }
    gives("regex(\"a^*b\") == a* . b", "true");
    assert!(quiet(script(&[], ":help epsilon")).contains("ε-closure"));
    assert!(quiet(script(&[], ":help proof")).contains("From premises"));
}
