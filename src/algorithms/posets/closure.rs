//! The automaton of the series-parallel pomsets, or of the words, that refine a poset.
//!
//! Such a pomset starts with a minimal event, or with two threads that refine disjoint down-sets. What follows
//! refines the rest. So a state stands for the events that are left; where letters repeat, for several such sets.

use super::events::{Events, twins};
use crate::algorithms::exchange::Refinements;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::Alphabet;
use crate::objects::automaton::{Automaton, State, Transition};
use crate::objects::derivative::Label;
use crate::objects::poset::Poset;
use smallvec::{SmallVec, smallvec};

/// The sets that may be left, in order.
type Rests = SmallVec<[Events; 1]>;

/// With its start.
pub fn closure(
    poset: &Poset,
    wanted: Refinements,
    alphabet: &Alphabet,
    budget: &Budget,
) -> Limited<(Automaton, State)> {
    budget.enter_phase("closing a poset");
    let size = poset.size();
    let poset = &poset.reduced(budget)?;
    let mut builder = Builder { poset, twins: twins(poset, budget)?, states: OrderedSet::default(), budget };
    // No set is ⊥, and the empty set is ⊤.
    builder.states.extend([Rests::new(), smallvec![Events::none(size)]]);
    let start = builder.state(smallvec![Events::of(size, 0..size)]);
    let mut automaton = Automaton::numbered();
    while let Some(rests) = builder.states.get_index(automaton.state_count()).cloned() {
        budget.allow_states(builder.states.len() - 2)?;
        let mut moves = Vec::new();
        for rest in &rests {
            builder.add_letters(rest, &mut moves)?;
            if wanted == Refinements::All {
                builder.add_forks(rest, &mut moves)?;
            }
        }
        moves.sort_unstable_by(|one, other| {
            one.0.compare(other.0, alphabet).then_with(|| one.1.cmp(&other.1))
        });
        moves.dedup();
        let transitions = moves.chunk_by(|one, other| one.0 == other.0).map(|same| Transition {
            label: same[0].0,
            target: builder.state(same.iter().map(|moved| moved.1.clone()).collect()),
        });
        automaton.push_state(false, &Vec::from_iter(transitions));
    }
    Ok((automaton, start))
}

/// What is read, and the events that are left after it.
type Move = (Label<State>, Events);

struct Builder<'a> {
    poset: &'a Poset,
    twins: Vec<Option<usize>>,
    states: OrderedSet<Rests>,
    budget: &'a Budget,
}

impl Builder<'_> {
    fn state(&mut self, rests: Rests) -> State {
        State::at(self.states.insert_full(rests).0)
    }

    fn add_letters(&self, rest: &Events, moves: &mut Vec<Move>) -> Limited<()> {
        for event in rest.iter() {
            self.budget.tick()?;
            if !self.poset.below[event].iter().chain(&self.twins[event]).any(|&x| rest.contains(x)) {
                self.budget.spend(rest.cost())?;
                let mut left = rest.clone();
                left.remove(event);
                moves.push((Label::Letter(self.poset.labels[event]), left));
            }
        }
        Ok(())
    }

    /// An event can join a thread that has all that is left below it. `rest` has whatever is between two of its
    /// events, so the pairs are enough to tell.
    fn add_forks(&mut self, rest: &Events, moves: &mut Vec<Move>) -> Limited<()> {
        let size = self.poset.size();
        let mut forks = vec![[Events::none(size), Events::none(size)]];
        for event in rest.iter() {
            let needed =
                Events::of(size, self.poset.below[event].iter().copied().filter(|&x| rest.contains(x)));
            let twin = self.twins[event].filter(|&twin| rest.contains(twin));
            for fork in 0..forks.len() {
                self.budget.spend(rest.cost())?;
                for thread in 0..2 {
                    let [first, second] = &forks[fork];
                    // The first thread has the first event, and twins fill the threads in their order.
                    let is_in_turn = match thread {
                        0 => twin.is_none_or(|twin| first.contains(twin)),
                        _ => {
                            !first.is_empty()
                                && twin.is_none_or(|twin| first.contains(twin) || second.contains(twin))
                        }
                    };
                    if is_in_turn && needed.is_within(&forks[fork][thread]) {
                        let mut grown = forks[fork].clone();
                        grown[thread].insert(event);
                        forks.push(grown);
                    }
                }
            }
        }
        for [first, second] in forks.into_iter().filter(|[_, second]| !second.is_empty()) {
            self.budget.spend(4 * rest.cost())?;
            let left = rest.without(&first).without(&second);
            let r = self.state(smallvec![first]);
            let s = self.state(smallvec![second]);
            moves.push((Label::Fork(r, s), left));
        }
        Ok(())
    }
}
