//! Intersection and difference of rational languages.
//!
//! Once the pomsets are sorted into [`Kinds`], both operands are word languages over one alphabet of
//! disjoint sets, and the result is a product of deterministic automata. Recursion on the two expressions
//! was turned down: `·` and `∥` do not distribute over either operation.

use super::alphabets::Alphabets;
use super::equations::{Equations, solve};
use super::kinds::{Kinds, Operation};
use super::operators::Built;
use super::restriction::writer::restrict;
use super::shorten::{is_plainly_included, shorten};
use super::steps::{CombiningStep, Narrator};
use super::word_kinds::Words;
use crate::algorithms::decide::Side;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Language, Node, System};
use crate::algorithms::translate::from_system::automaton_from;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::race::race;
use crate::base::recorder::Recorder;
use crate::objects::term::{Term, Terms};
use std::cell::Cell;

/// Steps for the way that keeps the left operand's shape.
const RESTRICTING_EFFORT: u64 = 3_000_000;
/// Steps for the way by disjoint kinds, if there is a result already.
const SECOND_EFFORT: u64 = 30_000;

/// Steps in the first turn of finding all the kinds, and how many times that a restriction in outline gets.
const FIRST_TURN: u64 = 100_000;
const OUTLINE_RATIO: u64 = 4;

/// All the kinds give the shorter result and the better trace, but can be exponentially more than is needed.
enum Found {
    Kinds(Box<Kinds>),
    Result(System, Node),
}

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
        let Self { stratified, roots, .. } = &self;
        let (alphabet, required) = (&terms.alphabet, operation.required());
        let found = race(FIRST_TURN, |turn| {
            if let Some(kinds) =
                budget.attempt(turn, || Kinds::of(alphabet, stratified, roots, required, budget))?
            {
                return Ok(Some(Found::Kinds(Box::new(kinds))));
            }
            budget.attempt(OUTLINE_RATIO * turn, || {
                let in_outline = |alphabets: &Alphabets, depth| alphabets.kinds_in_outline(depth, budget);
                let alphabets = Alphabets::of(alphabet, stratified, roots, required, budget, in_outline)?;
                restrict(stratified, &alphabets, operation, budget)
                    .map(|(system, root)| Found::Result(system, root))
            })
        })?;
        let kinds = match found {
            Found::Kinds(kinds) => kinds,
            Found::Result(system, root) if self.wants_expression => {
                return shortened(solve(terms, system, root, budget)?, terms, budget, recorder);
            }
            Found::Result(system, root) => {
                let (automaton, start) = automaton_from(&terms.alphabet, system, root, budget)?;
                return Ok(Built::Automaton(automaton, start));
            }
        };
        let they_meet = Cell::new(false);
        let is_wanted = |operands: &[u32]| {
            they_meet.set(they_meet.get() || operands == [0, 1]);
            operands == operation.wanted()
        };
        let top = kinds.top(is_wanted, budget)?;
        let mut narrator = Narrator { terms, kinds: &kinds, budget };
        narrator.levels(&self.stratified, recorder)?;
        if !they_meet.get() {
            recorder.record(|| CombiningStep::Disjoint);
            return self.operand((operation == Operation::Difference).then_some(0), terms, budget);
        }
        narrator.top(&top, recorder)?;
        if self.expressions().is_none() {
            let mut equations = Equations::for_automaton(&kinds, budget);
            let root = equations.words(0, &top)?;
            let (automaton, start) = automaton_from(&terms.alphabet, equations.system, root, budget)?;
            return Ok(Built::Automaton(automaton, start));
        }
        let solved = self.shorter_writing(operation, (&kinds, &top), terms, budget)?;
        shortened(solved, terms, budget, recorder)
    }

    /// Keeping the shape of the left operand is mostly shorter, but it multiplies independent blocks out.
    /// Without forks, the two ways are the same.
    fn shorter_writing(
        &self,
        operation: Operation,
        (kinds, top): (&Kinds, &Words),
        terms: &mut Terms,
        budget: &Budget,
    ) -> Limited<Term> {
        let by_kinds = |terms: &mut Terms| {
            let mut equations = Equations::for_expression(kinds, budget);
            let root = equations.words(0, top)?;
            solve(terms, equations.system, root, budget)
        };
        let restricted =
            || budget.attempt(RESTRICTING_EFFORT, || restrict(&self.stratified, kinds, operation, budget));
        let Some((system, root)) = (kinds.levels.len() > 1).then(restricted).transpose()?.flatten() else {
            return by_kinds(terms);
        };
        let first = solve(terms, system, root, budget)?;
        let second = budget.attempt(SECOND_EFFORT, || by_kinds(terms))?;
        Ok(second.filter(|&e| terms.facts(e).letters <= terms.facts(first).letters).unwrap_or(first))
    }

    fn expressions(&self) -> Option<[Term; 2]> {
        let [Language::Expression(e), Language::Expression(f)] = self.languages else { return None };
        self.wants_expression.then_some([e, f])
    }

    /// The operand in this place, or else the empty language, in the sort that a result has.
    fn operand(self, place: Option<usize>, terms: &Terms, budget: &Budget) -> Limited<Built> {
        if let Some(expressions) = self.expressions() {
            return Ok(Built::Expression(place.map_or(Term::ZERO, |place| expressions[place])));
        }
        let root = place.map_or(Node::ZERO, |place| self.roots[place]);
        let (automaton, start) = automaton_from(&terms.alphabet, self.stratified.system, root, budget)?;
        Ok(Built::Automaton(automaton, start))
    }
}

fn shortened(
    solved: Term,
    terms: &mut Terms,
    budget: &Budget,
    recorder: &mut Recorder<CombiningStep>,
) -> Limited<Built> {
    recorder.record(|| CombiningStep::Solved { result: solved });
    let result = shorten(terms, solved, budget)?;
    if result != solved {
        recorder.record(|| CombiningStep::Shortened { result });
    }
    Ok(Built::Expression(result))
}
