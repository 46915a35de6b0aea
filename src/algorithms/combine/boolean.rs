//! Intersection and difference of rational languages: the list of methods, and the writing of their result.
//!
//! Once the pomsets are sorted into [`Kinds`], both operands are word languages over one alphabet of
//! disjoint sets, and the result is a product of deterministic automata. Recursion on the two expressions
//! was turned down: `·` and `∥` do not distribute over either operation.

use super::alphabets::Alphabets;
use super::equations::{Equations, solve};
use super::kinds::{Kinds, Operation};
use super::restriction::restrict;
use super::shorten::{is_plainly_included, shorten};
use super::steps::{CombiningStep, Narrator};
use crate::algorithms::decide::Side;
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Built, Language, Node, System};
use crate::algorithms::equations::views::Level;
use crate::algorithms::translate::from_system::automaton_from;
use crate::algorithms::words::nfa::Dfa;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::methods::{Method, Share, decide_in_turns};
use crate::base::recorder::Recorder;
use crate::base::thresholds::{BOOLEAN_FIRST_TURN, RESTRICTING_EFFORT, SECOND_WRITING_EFFORT};
use crate::objects::term::{Term, Terms};
use std::cell::Cell;

type Run = fn(&RationalPair<'_>, Operation, &mut Terms, &Budget) -> Limited<Option<Found>>;

const RESTRICTION: Method<Run> = Method {
    name: "restriction",
    purpose: "keeps the shape of the left operand, and restricts each part by what the right one asks",
    share: Share::Percent(400),
    run: |RationalPair { stratified, roots, .. }, operation, terms, budget| {
        let overlapping = |alphabets: &Alphabets, depth| alphabets.overlapping_kinds(depth, budget);
        let levels = Level::all(stratified, roots, budget)?;
        let alphabets =
            Alphabets::of(&terms.alphabet, stratified, levels, operation.required(), budget, overlapping)?;
        restrict(stratified, &alphabets, operation, budget)
            .map(|(system, root)| Some(Found::Result(system, root)))
    },
};

pub const METHODS: [Method<Run>; 3] = [
    // An operand is a better way to write itself than anything that is made from its kinds.
    Method {
        name: "operand",
        purpose: "one operand is soon found within the other: gives an operand, or 0",
        share: Share::Whole,
        run: |pair, operation, terms, budget| {
            for &side in &Side::BOTH[..operation.wanted().len()] {
                if is_plainly_included(terms, pair.languages, &[side], budget)? {
                    return Ok(Some(Found::Within(side)));
                }
            }
            Ok(None)
        },
    },
    // All the kinds give the shorter result and the better trace, but can be exponentially more than is needed.
    Method {
        name: "product",
        purpose: "sorts all pomsets into disjoint kinds, and takes a product of automata over them",
        share: Share::Percent(100),
        run: |RationalPair { stratified, roots, .. }, operation, terms, budget| {
            let kinds = Kinds::of(&terms.alphabet, stratified, roots, operation.required(), budget)?;
            Ok(Some(Found::Kinds(Box::new(kinds))))
        },
    },
    RESTRICTION,
];

pub enum Found {
    /// This side lies within the other.
    Within(Side),
    Kinds(Box<Kinds>),
    Result(System, Node),
}

/// Two rational languages: as they were given, and as the `roots` of one system.
pub struct RationalPair<'a> {
    languages: [Language<'a>; 2],
    stratified: Stratified,
    roots: [Node; 2],
    /// Otherwise the result is an automaton.
    wants_expression: bool,
}

impl<'a> RationalPair<'a> {
    /// For `languages` whose rules show that they are rational.
    pub fn new(
        terms: &Terms,
        languages: [Language<'a>; 2],
        wants_expression: bool,
        budget: &Budget,
    ) -> Limited<Self> {
        let analysis = Analysis::of_languages(terms, &languages, budget)?;
        let roots = [analysis.roots[0], analysis.roots[1]];
        Ok(Self { languages, stratified: Stratified::of(analysis, budget)?, roots, wants_expression })
    }

    /// An automaton that this gives is well-nested.
    pub fn apply(
        self,
        operation: Operation,
        terms: &mut Terms,
        budget: &Budget,
        recorder: &mut Recorder<CombiningStep>,
    ) -> Limited<Built> {
        let play = |run: &Run| run(&self, operation, terms, budget);
        let kinds = match decide_in_turns(&METHODS, BOOLEAN_FIRST_TURN, budget, play)? {
            Found::Within(side) => {
                recorder.record(|| CombiningStep::Within { is_left: side == Side::Left });
                return self.operand(
                    (operation == Operation::Intersection).then_some(side as usize),
                    terms,
                    budget,
                );
            }
            Found::Kinds(kinds) => kinds,
            Found::Result(system, root) if self.wants_expression => {
                return shortened(solve(terms, system, root, budget)?, terms, budget, recorder);
            }
            Found::Result(system, root) => {
                return automaton_from(&terms.alphabet, system, root, budget).map(Built::from);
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
            return automaton_from(&terms.alphabet, equations.system, root, budget).map(Built::from);
        }
        let solved = self.shorter_writing(operation, (&kinds, &top), terms, budget)?;
        shortened(solved, terms, budget, recorder)
    }

    /// Keeping the shape of the left operand is mostly shorter, but it multiplies independent blocks out.
    /// Without forks, the two ways are the same.
    fn shorter_writing(
        &self,
        operation: Operation,
        (kinds, top): (&Kinds, &Dfa),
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
        let may_restrict = kinds.levels.len() > 1 && RESTRICTION.is_on(budget);
        let Some((system, root)) = may_restrict.then(restricted).transpose()?.flatten() else {
            return by_kinds(terms);
        };
        let first = solve(terms, system, root, budget)?;
        let second = budget.attempt(SECOND_WRITING_EFFORT, || by_kinds(terms))?;
        Ok(second.filter(|&e| terms.facts(e).letters <= terms.facts(first).letters).unwrap_or(first))
    }

    fn expressions(&self) -> Option<[Term; 2]> {
        Language::expressions(self.languages).filter(|_| self.wants_expression)
    }

    /// The operand in this place, or else the empty language, in the sort that a result has.
    fn operand(self, place: Option<usize>, terms: &Terms, budget: &Budget) -> Limited<Built> {
        if let Some(expressions) = self.expressions() {
            return Ok(Built::Expression(place.map_or(Term::ZERO, |place| expressions[place])));
        }
        let root = place.map_or(Node::ZERO, |place| self.roots[place]);
        automaton_from(&terms.alphabet, self.stratified.system, root, budget).map(Built::from)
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
