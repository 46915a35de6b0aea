//! Intersection and difference of rational languages.
//!
//! Once the pomsets are sorted into [`Kinds`], both operands are word languages over one alphabet of
//! disjoint sets, and the result is a product of deterministic automata. Recursion on the two expressions
//! was turned down: `·` and `∥` do not distribute over either operation.

use super::equations::{Equations, solve};
use super::kinds::{Kinds, Operation};
use super::operators::Built;
use super::restriction::writer::restrict;
use super::shorten::{is_plainly_included, shorten};
use super::steps::{CombiningStep, Narrator};
use crate::algorithms::decide::Side;

use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Language, Node};
use crate::algorithms::simplify::Simplifier;
use crate::algorithms::translate::from_system::automaton_from;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::recorder::Recorder;
use crate::objects::term::{Term, Terms};
use std::cell::Cell;

/// An expression of no more letters is kept without trying the second way to write it.
const SHORT_ENOUGH: u64 = 6;
/// Steps for the way that keeps the left operand's shape, which multiplies independent blocks out.
const RESTRICTING_EFFORT: u64 = 3_000_000;
/// Steps for the way by disjoint kinds, if there is a result already.
const SECOND_EFFORT: u64 = 100_000;

/// Two rational languages: as they were given, and as the `roots` of one system.
pub struct RationalPair<'a> {
    pub languages: [Language<'a>; 2],
    pub stratified: Stratified,
    pub roots: [Node; 2],
    /// Otherwise the result is an automaton.
    pub wants_expression: bool,
}

impl RationalPair<'_> {
    /// An automaton that this gives is well-nested.
    pub fn apply(
        self,
        operation: Operation,
        terms: &mut Terms,
        budget: &Budget,
        recorder: &mut Recorder<CombiningStep>,
    ) -> Limited<Built> {
        let sides = &Side::BOTH[..operation.wanted().len()];
        // An operand is a better way to write itself than anything that is made from its kinds.
        for (place, &side) in sides.iter().enumerate() {
            if is_plainly_included(terms, self.languages, &[side], budget)? {
                recorder.record(|| CombiningStep::Within { is_left: place == 0 });
                return self.operand((operation == Operation::Intersection).then_some(place), terms, budget);
            }
        }
        let kinds = Kinds::of(&terms.alphabet, &self.stratified, &self.roots, operation.required(), budget)?;
        let they_meet = Cell::new(false);
        let is_wanted = |operands: &[u32]| {
            they_meet.set(they_meet.get() || operands == [0, 1]);
            operands == operation.wanted()
        };
        let (top, states) = kinds.top(is_wanted, budget)?;
        let mut narrator = Narrator { terms, kinds: &kinds, budget };
        narrator.levels(&self.stratified, recorder)?;
        if !they_meet.get() {
            recorder.record(|| CombiningStep::Disjoint);
            return self.operand((operation == Operation::Difference).then_some(0), terms, budget);
        }
        narrator.top(&top, states, recorder)?;
        let by_kinds = || {
            let mut equations = Equations::new(&kinds, budget);
            equations.words(0, &top).map(|root| (equations.system, root))
        };
        if self.expressions().is_none() {
            let (system, root) = by_kinds()?;
            let (automaton, start) = automaton_from(&terms.alphabet, system, root, budget)?;
            return Ok(Built::Automaton(automaton, start));
        }
        // Without forks, both ways give the same minimal automaton.
        let restricted = || restrict(&self.stratified, &kinds, operation, budget);
        let first = (kinds.levels.len() > 1)
            .then(|| budget.attempt(RESTRICTING_EFFORT, restricted))
            .transpose()?
            .flatten();
        let first = first.map(|(system, root)| solve(terms, system, root, budget)).transpose()?;
        let effort =
            first.map_or(u64::MAX, |e| if terms.facts(e).letters > SHORT_ENOUGH { SECOND_EFFORT } else { 0 });
        let second = budget
            .attempt(effort, || by_kinds().and_then(|(system, root)| solve(terms, system, root, budget)))?;
        let solved =
            first.into_iter().chain(second).min_by_key(|&e| terms.facts(e).letters).ok_or(Limit::Effort)?;
        recorder.record(|| CombiningStep::Solved { result: solved });
        let result = shorten(terms, solved, budget)?;
        if result != solved {
            recorder.record(|| CombiningStep::Shortened { result });
        }
        Ok(Built::Expression(result))
    }

    fn expressions(&self) -> Option<[Term; 2]> {
        let [Language::Expression(e), Language::Expression(f)] = self.languages else { return None };
        self.wants_expression.then_some([e, f])
    }

    /// The operand in this place, or else the empty language, in the sort that a result has.
    fn operand(self, place: Option<usize>, terms: &mut Terms, budget: &Budget) -> Limited<Built> {
        if let Some(expressions) = self.expressions() {
            let e = place.map_or(Term::ZERO, |place| expressions[place]);
            return Simplifier::new(terms, budget).simplify_if_feasible(e).map(Built::Expression);
        }
        let root = place.map_or(Node::ZERO, |place| self.roots[place]);
        let (automaton, start) = automaton_from(&terms.alphabet, self.stratified.system, root, budget)?;
        Ok(Built::Automaton(automaton, start))
    }
}
