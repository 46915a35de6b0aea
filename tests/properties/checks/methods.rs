//! Small inputs are settled by the first method that applies. Here each is run alone, and held to the model.

use super::comparison::Differences;
use super::{EVENTS, combining, exchange, membership};
use crate::generate::expressions::{expression, pomset_term, small_expression};
use crate::generate::grammars::{grammar, two_sided, unfolded};
use crate::generate::rewriting::{language_laws, mutations, rewritten, steps};
use crate::generate::{any_expression, any_grammar, any_value, narrow_value};
use crate::model::universe::UpTo;
use crate::model::{Expr, Value};
use crate::runner::{BOTH, check_reaching};
use crate::shell::{ask, json, truth, value, without};
use pomsh::Verdict;
use proptest::prelude::*;
use proptest::sample::Index;

const COMPARISON: &str =
    "identities words bisimulation kinds enumeration abstraction triples induction cycle approximation depth";
const REFINEMENT: &str = "reflexivity direct net inclusion monotonicity fixpoint beam";

/// Runs `work` with only the methods `kept` of those in `list`.
fn only<T>(kept: &str, list: &str, work: impl FnOnce() -> T) -> T {
    without(
        Vec::from_iter(list.split(' ').filter(|name| !kept.split(' ').any(|k| k == *name))).join(","),
        work,
    )
}

/// Whether the first of the methods `kept` answered. No method that is turned off may have.
fn first_answered(kept: &str, answer: &pomsh::Answer) -> bool {
    let fields = json(answer);
    assert_eq!(fields["method"].is_null(), answer.verdict() == Some(Verdict::Unknown), "{fields}");
    let place = fields["method"].as_str().map(|name| kept.split(' ').position(|k| k == name).expect(name));
    place == Some(0)
}

fn compares_rightly(kept: &str, pairs: impl Strategy<Value = [Value; 2]>) {
    check_reaching(&[true], 80, (pairs, any::<bool>()), |([x, y], is_equality)| {
        let (relation, differences) =
            (if is_equality { "==" } else { "<=" }, Differences::up_to(EVENTS, [&x, &y]));
        let answer = only(kept, COMPARISON, || ask(&format!("{x} {relation} {y}")));
        match answer.witness() {
            // These need not find a smallest witness when they are alone.
            Some(witness) if matches!(kept, "depth" | "triples") && (is_equality || kept == "depth") => {
                let u = crate::model::read::pomset(witness);
                assert!(
                    x.contains(&u) != y.contains(&u) && (is_equality || x.contains(&u)),
                    "{u} is no witness"
                );
            }
            Some(witness) => differences.assert_witness(witness, [&x, &y], [true, is_equality]),
            None if answer.verdict() == Some(Verdict::Unknown) => {}
            None => assert!(truth(&answer) && differences.smallest([true, is_equality]).is_none()),
        }
        first_answered(kept, &answer)
    });
}

/// Equal by some laws, and then perhaps spoilt.
fn near_expressions() -> impl Strategy<Value = [Expr; 2]> {
    (expression(), steps(1..3), steps(0..2)).prop_map(|(e, laws, change)| {
        [rewritten(&rewritten(&e, language_laws, &laws), mutations, &change), e]
    })
}

fn near_values() -> impl Strategy<Value = [Value; 2]> {
    near_expressions().prop_map(|pair| pair.map(Value::Expr))
}

fn near_grammars() -> impl Strategy<Value = [Value; 2]> {
    let unfolding = (prop_oneof![two_sided(), grammar()], any::<[Index; 3]>(), any::<bool>()).prop_map(
        |(g, place, is_same)| [if is_same { g.clone() } else { unfolded(&g, place) }, g].map(Value::Grammar),
    );
    prop_oneof![unfolding, (any_grammar(), any_value()).prop_map(<[Value; 2]>::from)]
}

fn sequential(e: &Expr) -> Expr {
    match e.map_children(sequential) {
        Expr::Par(x, y) => x.then(&y),
        Expr::Dagger(x) => x.star(),
        other => other,
    }
}

#[test]
fn each_comparison_of_expressions() {
    for kept in ["identities", "kinds", "enumeration", "abstraction", "triples"] {
        compares_rightly(kept, near_values());
    }
}

#[test]
fn each_comparison_of_grammars() {
    for kept in ["bisimulation", "enumeration", "triples", "induction"] {
        compares_rightly(kept, near_grammars());
    }
    compares_rightly("depth", (any_grammar(), any_expression()).prop_map(<[Value; 2]>::from));
    compares_rightly(
        "approximation",
        (pomset_term(1), two_sided()).prop_map(|(u, g)| [Value::Expr(u), Value::Grammar(g)]),
    );
}

#[test]
fn the_comparison_of_word_automata() {
    let automata = |pair: [Expr; 2]| pair.map(|e| value(&format!("automaton({})", sequential(&e))));
    compares_rightly("words", near_expressions().prop_map(automata));
}

#[test]
fn each_search_of_a_word_level() {
    for other in ["forwards", "bidirectional"] {
        check_reaching(BOTH, 80, near_values(), |[x, y]| {
            let differences = Differences::up_to(EVENTS, [&x, &y]);
            let list = format!("{COMPARISON} {other}");
            let verdict = only("kinds", &list, || differences.assert_relation("==", [&x, &y], [true; 2]));
            assert_ne!(verdict, Verdict::Unknown);
            verdict == Verdict::True
        });
    }
}

fn refines_rightly(kept: &str, list: &str, pairs: impl Strategy<Value = [Value; 2]>) {
    check_reaching(&[true], 80, pairs, |[x, y]| {
        first_answered(kept, &only(kept, list, || exchange::refinement(EVENTS, [&x, &y])))
    });
}

#[test]
fn each_method_of_refinement() {
    for kept in ["reflexivity", "net", "inclusion", "monotonicity", "beam"] {
        refines_rightly(kept, REFINEMENT, exchange::near_refinement(small_expression()));
    }
    let closed = small_expression()
        .prop_map(|e| Value::Expr(e.or(&Expr::letter("a")).or(&Expr::letter("b")).dagger()));
    refines_rightly("fixpoint", REFINEMENT, (any_grammar(), closed).prop_map(<[Value; 2]>::from));
}

#[test]
fn each_direct_test_of_one_pomset() {
    for other in ["partition", "scheduling"] {
        let pairs = (pomset_term(2).prop_map(Value::Expr), prop_oneof![narrow_value(3), any_value()]);
        refines_rightly("direct", &format!("{REFINEMENT} {other}"), pairs.prop_map(<[Value; 2]>::from));
    }
}

#[test]
fn each_method_of_membership() {
    without("chart".into(), || membership::membership_is_as_defined(any_expression()));
    without("labelling".into(), || membership::membership_is_as_defined(any_expression()));
}

#[test]
fn each_boolean_operation() {
    for kept in ["product", "restriction"] {
        check_reaching(BOTH, 80, near_values(), |[x, y]| {
            only(kept, "operand product restriction", || combining::assert_split(&UpTo(EVENTS), [&x, &y]))
        });
    }
    check_reaching(BOTH, 40, (small_expression(), small_expression()), |(e, f)| {
        let pair = [&Value::Expr(e.clone()), &Value::Expr(e.or(&f))];
        without("product,restriction".into(), || combining::assert_split(&UpTo(EVENTS), pair));
        pair[0].members(&UpTo(EVENTS)).len() > 1
    });
}

#[test]
fn with_no_method_left_the_answer_is_unknown() {
    let off = [COMPARISON, REFINEMENT, "labelling chart"].join(" ");
    for question in
        ["a == a", "a <= b", "compare(a, b)", "a in a*", "a refines a", "compare(a, b, modulo = exchange)"]
    {
        let answer = without(off.clone(), || ask(question));
        assert_eq!(answer.text(), "unknown", "{question}");
        assert!(answer.reason().is_some_and(|reason| reason.contains(":set without none")), "{question}");
    }
}
