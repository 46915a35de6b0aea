//! The language of the pomsets, or of the words, that refine a member of a language of bounded width.

use super::outcome::{ClosureStep, Obstacle};
use super::segments::{Refinements, equations};
use super::sharing::{merge_bisimilar, shortened};
use super::solving::solve_hastily;
use super::specification::Specification;
use super::words::word_automaton;
use crate::algorithms::equations::smallest::{Smallest, prune};
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::Language;
use crate::algorithms::translate::from_system::automaton_from;
use crate::algorithms::translate::to_expression::expression_of;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::thresholds::SHORT_CLOSURE_EFFORT;
use crate::objects::automaton::{Automaton, State};
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashMap;

pub enum Closure {
    Expression(Term),
    Automaton(Automaton, State),
    Refused(Obstacle),
}

/// An expression for an expression, and otherwise an automaton.
pub fn closure(
    terms: &mut Terms,
    language: Language<'_>,
    wanted: Refinements,
    budget: &Budget,
    recorder: &mut Recorder<ClosureStep>,
) -> Limited<Closure> {
    let specification = Specification::of(terms, language, budget)?;
    let specification = specification.solved(terms, language, budget)?.unwrap_or(specification);
    if let Some(obstacle) = specification.obstacle {
        return Ok(Closure::Refused(obstacle));
    }
    let specification = specification.merged(budget)?.unwrap_or(specification);
    let (automaton, start) = match (language, wanted) {
        (Language::Expression(e), _) => {
            let mut closer = Closer { terms, wanted, budget, recorder, known: FxHashMap::default() };
            return closer.close(e).map(Closure::Expression);
        }
        (_, Refinements::Words) => word_automaton(terms, &specification, budget, recorder)?,
        (_, Refinements::All) => {
            let (system, root) = equations(terms, &specification, wanted, budget, recorder)?;
            automaton_from(&terms.alphabet, system, root, budget)?
        }
    };
    Ok(Closure::Automaton(automaton, start))
}

/// Closing commutes with `+`, `·` and `*`, so an expression keeps its shape outside its threads.
struct Closer<'a> {
    terms: &'a mut Terms,
    wanted: Refinements,
    budget: &'a Budget,
    recorder: &'a mut Recorder<ClosureStep>,
    known: FxHashMap<Term, Term>,
}

impl Closer<'_> {
    fn close(&mut self, e: Term) -> Limited<Term> {
        let (facts, budget) = (self.terms.facts(e), self.budget);
        if facts.par_depth == 0 && facts.dagger_depth == 0 {
            return Ok(e);
        }
        if let Some(&known) = self.known.get(&e) {
            return Ok(known);
        }
        let closed = match self.terms.form(e) {
            Form::Par(..) | Form::Dagger(_) => self.solve(e)?,
            form => {
                let form = budget.descend(|| form.try_map(|f| self.close(f)))?;
                self.terms.make_reduced(form)
            }
        };
        self.known.insert(e, closed);
        Ok(closed)
    }

    fn solve(&mut self, e: Term) -> Limited<Term> {
        let Self { ref mut terms, wanted, budget, ref mut recorder, .. } = *self;
        let simple = shortened(terms, e, budget)?.unwrap_or(e);
        let specification = Specification::of(terms, Language::Expression(simple), budget)?;
        if specification.obstacle.is_some() {
            // The whole has bounded width, so this part is multiplied by 0.
            return Ok(Term::ZERO);
        }
        recorder.record(|| ClosureStep::Began(e));
        let (system, root) = equations(terms, &specification, wanted, budget, recorder)?;
        let merged = merge_bisimilar(&system, &Smallest::of(&system, budget)?, root, budget)?;
        let (mut system, root) = merged.unwrap_or((system, root));
        let stratified = Stratified { smallest: prune(&mut system, budget)?, system };
        let shortest = || expression_of(terms, &stratified, root, budget, &mut Recorder::off());
        let solved = match budget.attempt(SHORT_CLOSURE_EFFORT, shortest)? {
            Some(short) => short,
            None => solve_hastily(terms, &stratified.system, root, budget)?,
        };
        recorder.record(|| ClosureStep::Solved(solved));
        Ok(solved)
    }
}
