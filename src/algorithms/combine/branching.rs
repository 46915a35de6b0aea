//! Intersection, difference and complement with a branching language, at any depth.
//!
//! These are the [`Kinds`] of any other intersection or difference, on levels that feed each other, with
//! [`triples`](super::triples) for the word levels so that the left operand may be any grammar. The kinds are written
//! as equations that recur as the levels do. A cycle of the result outside parallel factors follows one of the left
//! operand, so the result is plainly a branching language if that operand is.

use super::equations::Equations;
use super::kinds::{Kinds, LevelKinds, Operation};
use super::steps::{CombiningStep, Narrator};
use super::triples::WordTriples;
use crate::algorithms::equations::smallest::prune;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Node, System};
use crate::algorithms::equations::views::Level;
use crate::algorithms::multiset::orders;
use crate::algorithms::simplify::simplify_grammar;
use crate::algorithms::translate::to_grammar::grammar_from;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::thresholds::SHORTENING_EFFORT;
use crate::objects::alphabet::Letter;
use crate::objects::grammar::{Grammar, NonTerminal};
use crate::objects::term::{Composition, Form, Terms};

/// A grammar for the result. The sequences of the right root are right-linear, as
/// [`solve_sequences`](crate::algorithms::decide::solve_sequences) leaves them.
pub fn apply(
    operation: Operation,
    terms: &mut Terms,
    mut system: System,
    roots: [Node; 2],
    budget: &Budget,
    recorder: &mut Recorder<CombiningStep>,
) -> Limited<(Grammar, NonTerminal)> {
    let stratified = Stratified { smallest: prune(&mut system, budget)?, system };
    let mut levels = Level::cyclic(&stratified, &roots, budget)?;
    orders::prepare(&mut levels, 1, budget)?;
    let kinds = Kinds::of_levels(
        &terms.alphabet,
        &stratified,
        levels,
        operation.required(),
        budget,
        |alphabets, depth| WordTriples::of(alphabets, depth, budget).map(LevelKinds::Triples),
    )?;
    Narrator { terms, kinds: &kinds, budget }.levels(&stratified, recorder)?;
    recorder.record(|| CombiningStep::Cycle);
    let top = WordTriples::of(&kinds, 0, budget)?;
    let mut equations = Equations::for_automaton(&kinds, budget);
    let ends = top.kinds.get(operation.wanted()).map_or(&[][..], Vec::as_slice);
    let root = equations.items(0, &top, ends)?;
    let (grammar, start) = grammar_from(&terms.alphabet, equations.system, root, budget)?;
    let simplify = || simplify_grammar(terms, &grammar, start, budget, &mut Recorder::off());
    Ok(budget.attempt(SHORTENING_EFFORT, simplify)?.unwrap_or((grammar, start)))
}

/// A node for all the series-parallel pomsets over `letters`, as Lemma 2.4 has them.
pub fn all_pomsets(system: &mut System, letters: &[Letter]) -> Node {
    let letters = letters.iter().map(|&a| system.push(Form::Letter(a))).collect();
    let letter = system.sum(letters);
    let factor = system.declare("Factor");
    let component = system.declare("Component");
    for (part, how, whole) in
        [(factor, Composition::Sequential, component), (component, Composition::Parallel, factor)]
    {
        let any_number = system.push(how.closure(part));
        let one_or_more = system.push(how.product(part, any_number));
        let two_or_more = system.push(how.product(part, one_or_more));
        system.define(whole, vec![letter, two_or_more]);
    }
    system.push(Form::Star(factor))
}
