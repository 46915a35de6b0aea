//! True claims get certificates. That the checker accepts nothing false is tested beside the shell.

use crate::generate::expressions::{expression_over, leaf, narrow_expression, pomset_term, without_dagger};
use crate::generate::rewriting::{language_laws, mutations, rewritten, steps};
use crate::model::Expr;
use crate::runner::{BOTH, check, check_reaching};
use crate::shell::{ask, json, truth};
use std::cell::Cell;

/// `None` if the claim is false.
fn is_certified(claim: &str) -> Option<bool> {
    let answer = ask(&format!(":set search 300000\n:set certify on\n{claim}"));
    truth(&answer).then(|| json(&answer)["certified"] == true)
}

fn on_words(e: &Expr) -> Expr {
    match e {
        Expr::Par(f, g) => on_words(f).then(&on_words(g)),
        Expr::Dagger(f) => on_words(f).star(),
        _ => e.map_children(on_words),
    }
}

#[test]
fn every_true_inclusion_without_parallel_star_is_certified() {
    let inputs = (narrow_expression(3), steps(0..4), steps(0..2));
    check_reaching(BOTH, 150, inputs, |(e, laws, changes)| {
        let f = without_dagger(&rewritten(&rewritten(&e, language_laws, &laws), mutations, &changes));
        let mut is_any_false = false;
        for claim in
            [format!("{e} <= {f}"), format!("{f} <= {e}"), format!("{} <= {}", on_words(&e), on_words(&f))]
        {
            let outcome = is_certified(&claim);
            assert_ne!(outcome, Some(false), "{claim}");
            is_any_false |= outcome.is_none();
        }
        is_any_false
    });
}

#[test]
fn nearly_every_law_with_parallel_star_is_certified() {
    let missed = Cell::new(0);
    let all = Cell::new(0);
    check(100, (expression_over(leaf(), 3), steps(1..4)), |(e, laws)| {
        let claim = format!("{e} == {}", rewritten(&e, language_laws, &laws));
        all.set(all.get() + 1);
        missed.set(missed.get() + usize::from(!is_certified(&claim).unwrap()));
    });
    assert!(20 * missed.get() <= all.get(), "{} of {} have no certificate", missed.get(), all.get());
}

#[test]
fn every_refinement_of_pomsets_is_certified() {
    check_reaching(BOTH, 150, (pomset_term(3), steps(1..3)), |(u, changes)| {
        let loosened = |term: &Expr, _: &Expr| match term {
            Expr::Seq(e, f) => vec![e.beside(f), f.then(e)],
            _ => Vec::new(),
        };
        let claim = format!("{u} refines {}", rewritten(&u, loosened, &changes));
        let outcome = is_certified(&claim);
        assert_ne!(outcome, Some(false), "{claim}");
        outcome.is_some()
    });
}

#[test]
fn a_word_automaton_is_certified_equal_to_its_minimal_one_and_to_its_expression() {
    check(40, narrow_expression(3), |e| {
        let e = on_words(&e);
        for claim in [format!("automaton({e}) == {e}"), format!("minimize(automaton({e})) == automaton({e})")]
        {
            assert_eq!(is_certified(&claim), Some(true), "{claim}");
        }
    });
}
