//! The deterministic automaton of the words that refine a member: a subset construction on positions.

use super::net::Net;
use super::outcome::ClosureStep;
use super::positions::Position;
use super::specification::Specification;
use super::writer::write_position;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::recorder::Recorder;
use crate::base::slice_table::SliceTable;
use crate::objects::automaton::{Automaton, State, Transition};
use crate::objects::derivative::Label;
use crate::objects::term::{Form, Term, Terms};

/// The automaton, and its start. The specification must have no obstacle.
pub fn word_automaton(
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
        if sets.len() as u64 > budget.limits.states + 2 {
            return Err(Limit::States(budget.limits.states));
        }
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
