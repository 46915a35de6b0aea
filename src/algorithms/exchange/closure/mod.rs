//! The language of the pomsets, or of the words, that refine a member of a language of bounded width.

pub mod segments;

use super::net::positions::Position;
use super::net::{Net, write_position};
use super::specification::{Specification, shortened};
use super::{ClosureStep, Obstacle};
use crate::algorithms::equations::bisimulation::merge_bisimilar;
use crate::algorithms::equations::smallest::{Smallest, prune};
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Built, Language};
use crate::algorithms::translate::from_system::automaton_from;
use crate::algorithms::translate::solve_hastily;
use crate::algorithms::translate::to_expression::expression_of;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::slice_table::SliceTable;
use crate::base::thresholds::SHORT_CLOSURE_EFFORT;
use crate::objects::automaton::{Automaton, State, Transition};
use crate::objects::derivative::Label;
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashMap;
use segments::{Refinements, equations};

/// An expression for an expression, and otherwise an automaton; or what keeps the language from having a closure.
pub fn closure(
    terms: &mut Terms,
    language: Language<'_>,
    wanted: Refinements,
    budget: &Budget,
    recorder: &mut Recorder<ClosureStep>,
) -> Limited<Result<Built, Obstacle>> {
    let specification = Specification::of(terms, language, budget)?;
    let specification = specification.solved(terms, language, budget)?.unwrap_or(specification);
    if let Some(obstacle) = specification.obstacle {
        return Ok(Err(obstacle));
    }
    let specification = specification.merged(budget)?.unwrap_or(specification);
    let automaton = match (language, wanted) {
        (Language::Expression(e), _) => {
            let mut closer = Closer { terms, wanted, budget, recorder, known: FxHashMap::default() };
            return closer.close(e).map(Built::Expression).map(Ok);
        }
        (_, Refinements::Words) => word_automaton(terms, &specification, budget, recorder)?,
        (_, Refinements::All) => {
            let (system, root) = equations(terms, &specification, wanted, budget, recorder)?;
            automaton_from(&terms.alphabet, system, root, budget)?
        }
    };
    Ok(Ok(automaton.into()))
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
        if !self.terms.facts(e).has_forks() {
            return Ok(e);
        }
        if let Some(&known) = self.known.get(&e) {
            return Ok(known);
        }
        let closed = match self.terms.form(e) {
            Form::Par(..) | Form::Dagger(_) => self.solve(e)?,
            form => {
                let form = self.budget.descend(|| form.try_map(|f| self.close(f)))?;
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

/// The deterministic automaton of the words that refine a member: a subset construction on positions.
/// With its start. The specification must have no obstacle.
fn word_automaton(
    terms: &mut Terms,
    specification: &Specification,
    budget: &Budget,
    recorder: &mut Recorder<ClosureStep>,
) -> Limited<(Automaton, State)> {
    budget.enter_phase("interleaving");
    let mut automaton = Automaton::numbered();
    if specification.smallest.events(specification.root).is_none() {
        return Ok((automaton, State::BOT));
    }
    let mut net = Net::new(specification, None, budget);
    // The sets are numbered as their states are: no position is ⊥, and having finished is ⊤.
    let mut sets = SliceTable::default();
    sets.intern(&[]);
    sets.intern(&[Position::DONE]);
    let start = State::at(sets.intern(&[net.start(&[specification.root])?]).0);
    let (mut moves, mut targets, mut transitions) = (Vec::new(), Vec::new(), Vec::new());
    while automaton.state_count() < sets.len() {
        budget.allow_states(sets.len() - 2)?;
        let set = sets.get(automaton.state_count());
        let accepts = set.iter().any(|&at| net.positions.nullable(at));
        set.iter().try_for_each(|&at| net.moves(at, 0, None, &mut moves))?;
        moves.sort_unstable();
        moves.dedup();
        for same in moves.chunk_by(|one, other| one.letter == other.letter) {
            targets.clear();
            targets.extend(same.iter().map(|moved| moved.to));
            let label = Label::Letter(specification.letters[same[0].letter as usize]);
            transitions.push(Transition { label, target: State::at(sets.intern(&targets).0) });
        }
        let state = State::at(automaton.state_count());
        recorder
            .try_record(|| equation(terms, &net, (state, sets.get(state.index())), &transitions, budget))?;
        automaton.push_state(accepts, &transitions);
        moves.clear();
        transitions.clear();
    }
    Ok((automaton, start))
}

fn equation(
    terms: &mut Terms,
    net: &Net<'_>,
    (state, set): (State, &[Position]),
    transitions: &[Transition],
    budget: &Budget,
) -> Limited<ClosureStep> {
    let variable = |terms: &mut Terms, q: State| match q {
        State::TOP => Term::ONE,
        _ => terms.symbol(&format!("X{}", q.index() - 2)),
    };
    let mut summands = Vec::from_iter(set.iter().any(|&at| net.positions.nullable(at)).then_some(Term::ONE));
    for transition in transitions {
        let Label::Letter(a) = transition.label else { continue };
        let step = Form::Seq(terms.make(Form::Letter(a)), variable(terms, transition.target));
        summands.push(terms.make_reduced(step));
    }
    let positions =
        set.iter().map(|&at| write_position(terms, net, at, budget)).collect::<Limited<Vec<_>>>()?;
    let segments = vec![(terms.sum(&positions, budget)?, None)];
    Ok(ClosureStep::Equation {
        variable: variable(terms, state),
        body: terms.sum(&summands, budget)?,
        segments,
    })
}
