//! Trims a branching automaton to the rows that some accepting path takes.

use crate::algorithms::equations::paths::{Move, Paths};
use crate::algorithms::equations::smallest::prune;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::branching::{Branching, Junction, State, Step};

pub fn trim_branching(automaton: &Branching, budget: &Budget) -> Limited<Branching> {
    let Paths { mut system, root, moves } = Paths::of(automaton, budget)?;
    prune(&mut system, budget)?;
    let reached = system.components(&[root], budget)?;
    let mut trimmed = Branching::default();
    let copy = |trimmed: &mut Branching, q: State| trimmed.state(automaton.name(q));
    let copy_junction = |trimmed: &mut Branching, junction: &Junction| {
        let state = copy(trimmed, junction.state);
        let threads = junction.threads.iter().map(|&q| copy(trimmed, q)).collect();
        trimmed.junction(state, threads)
    };
    for (taken, _) in moves.into_iter().filter(|(_, node)| reached.of(node.index()).is_some()) {
        budget.tick()?;
        match taken {
            Move::Step(step) => {
                let Step { from, letter, to } = automaton.steps[step];
                let [from, to] = [from, to].map(|q| copy(&mut trimmed, q));
                trimmed.steps.insert(Step { from, letter, to });
            }
            Move::Branch { fork, join } => {
                let fork = copy_junction(&mut trimmed, &automaton.forks[fork]);
                let join = copy_junction(&mut trimmed, &automaton.joins[join]);
                trimmed.forks.insert(fork);
                trimmed.joins.insert(join);
            }
        }
    }
    for &q in automaton.starts.intersection(&automaton.accepting) {
        copy(&mut trimmed, q);
    }
    let kept = |q: &State| trimmed.find(automaton.name(*q));
    let starts = automaton.starts.iter().filter_map(kept).collect();
    let accepting = automaton.accepting.iter().filter_map(kept).collect();
    trimmed.starts = starts;
    trimmed.accepting = accepting;
    Ok(trimmed)
}
