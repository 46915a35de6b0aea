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
