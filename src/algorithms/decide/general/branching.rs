//! Shows a language to be that of a branching automaton, by making its sequences right-linear.
//!
//! With a letter for each parallel factor, a system is a grammar of words: those of its root, and those of each
//! thread. If they are all regular, the language is branching. Such a grammar is regular if no non-terminal derives
//! `u · S · v` with u and v not empty (Chomsky, 1959), and otherwise [`rationalise`](super::rationalise) may still
//! solve it.

use super::rationalise::solve_everywhere;
use crate::algorithms::equations::factors::{Factors, close, separate};
use crate::algorithms::equations::pumping::{Context, Route};
use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Describer, Node, System};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::Letter;
use crate::objects::term::{Form, Term, Terms};

/// The recursion that is in the way: the symbol `name` derives a sequence with itself in the middle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SelfEmbedding {
    pub name: Term,
    pub derives: Term,
}

/// `system` with `root` rewritten so that, outside parallel factors, it recurs only at the right end of sequences.
/// Every node keeps its language. A cycle of the result may pass through a closure, so it is no input for an
/// [`Analysis`].
pub fn solve_sequences(
    terms: &mut Terms,
    system: System,
    root: Node,
    budget: &Budget,
) -> Limited<Result<System, SelfEmbedding>> {
    let mut analysis = Analysis::of(system, &[root], budget)?;
    // Here the threads are still in view, which can show that a part is the whole.
    analysis = solve_everywhere(terms, analysis, budget)?;
    let (mut words, factors) = with_letters_for_factors(&analysis, terms.alphabet.len(), budget)?;
    if words.recursions.iter().all(|&recursion| recursion == Recursion::RightLinear) {
        return Ok(Ok(analysis.system));
    }
    if analysis.recursions.contains(&Recursion::Alternating) {
        words = solve_everywhere(terms, words, budget)?;
    }
    if let Some(pivot) = words.find(Recursion::TwoSided) {
        return self_embedding(terms, &analysis, pivot, budget).map(Err);
    }
    let mut system = Stratified::of(words, budget)?.system;
    close(&mut system, &factors, budget)?;
    Ok(Ok(system))
}

/// The grammar of words, whose roots are that of `analysis` and every thread below it. The new letters are numbered
/// from `first_letter` on.
fn with_letters_for_factors(
    analysis: &Analysis,
    first_letter: usize,
    budget: &Budget,
) -> Limited<(Analysis, Factors)> {
    let mut system = analysis.system.clone();
    let factors = separate(&mut system, &analysis.smallest, budget)?;
    let reached = system.components(&analysis.roots, budget)?;
    let mut roots = analysis.roots.clone();
    for (number, (&factor, threads)) in factors.iter().enumerate() {
        system.set(factor, Form::Letter(Letter::at(first_letter + number)));
        if reached.of(factor.index()).is_some() {
            roots.extend(threads);
        }
    }
    Ok((Analysis::of(system, &roots, budget)?, factors))
}

fn self_embedding(
    terms: &mut Terms,
    analysis: &Analysis,
    pivot: Node,
    budget: &Budget,
) -> Limited<SelfEmbedding> {
    let name = Describer::new(&analysis.system, budget).term(terms, pivot)?;
    let route = Route { on_both_sides: true, non_empty: true, beside_no_thread: true, ..Route::default() };
    let context = Context::find(analysis, terms, [pivot; 2], route, budget)?.unwrap_or_default();
    Ok(SelfEmbedding { name, derives: context.fill(terms, name, budget)? })
}
