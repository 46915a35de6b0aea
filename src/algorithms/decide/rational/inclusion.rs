//! A word level, read forwards, by antichains (De Wulf, Doyen, Henzinger and Raskin, 2006).
//!
//! A pair holds one stack of the included side and the set of stacks of the other side after the same
//! word. Pairs are taken cheapest first. One whose set contains that of an earlier pair with the same
//! stack can only lead to witnesses that the earlier one leads to, and no sooner, so it is dropped.

use super::levels::Atom;
use super::subsets::Subsets;
use crate::algorithms::equations::views::Level;
use crate::algorithms::words::antichain::Antichain;
use crate::algorithms::words::stack_automaton::{Action, Stack, StackAutomaton};
use crate::algorithms::words::two_way::Goal;
use crate::base::budget::Budget;
use crate::base::limits::{Limited, add_multiple};
use crate::base::slice_table::SliceTable;
use crate::objects::pomset::Pomset;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pair {
    /// The pair before this one, and the atom read since, if any.
    pub way: Option<(u32, Option<Pomset>)>,
    pub stack: Stack,
    /// How many more atoms must be read before acceptance counts: kinds are of words of two or more.
    atoms_missing: u8,
    pub set: u32,
}

pub struct Exploration {
    pub nfa: StackAutomaton,
    pub sets: SliceTable<Stack>,
    /// If no witness was found, a relation that proves the inclusion.
    pub pairs: Vec<Pair>,
    /// The pairs that met the goal, each with the test that accepts.
    pub accepted: Vec<(u32, Pair)>,
}

impl Exploration {
    /// The pairs on the way to `last`, from the first.
    pub fn path(&self, last: Pair) -> Vec<Pair> {
        let mut path: Vec<Pair> =
            std::iter::successors(Some(last), |pair| Some(self.pairs[pair.way?.0 as usize])).collect();
        path.reverse();
        path
    }

    pub fn word(&self, last: Pair) -> Vec<Pomset> {
        self.path(last).into_iter().filter_map(|pair| pair.way?.1).collect()
    }
}

/// Runs each of the tests `included` against all of `others`, on words of fewer than `bound` events.
pub fn explore(
    level: &Level,
    atoms: &[Atom],
    included: &[u32],
    others: &[u32],
    goal: Goal,
    bound: u64,
    budget: &Budget,
) -> Limited<Exploration> {
    let mut subsets = Subsets::new(level, atoms);
    // If both sides stand on one empty stack, then what they share has the same stacks. A pair whose stack
    // is a member of its set then holds trivially, and is not followed.
    let shared = (goal == Goal::Witness).then(|| subsets.nfa.bottom(0));
    let mut start = |&test: &u32| match shared {
        Some(bottom) => subsets.nfa.push(level.roots[test as usize], bottom),
        None => subsets.nfa.start(level.roots[test as usize], test),
    };
    let (included, others): (Vec<Stack>, Vec<Stack>) =
        (included.iter().map(&mut start).collect(), others.iter().map(&mut start).collect());
    let (set, atoms_missing) = (subsets.state_of(&others, budget)?, if goal == Goal::Kinds { 2 } else { 0 });
    // By events, then small sets first, since they drop the most, then in order of arrival.
    let mut arrivals = 0u64..;
    let mut queue: BinaryHeap<_> = included
        .into_iter()
        .map(|stack| Reverse((0, 0, arrivals.next(), Pair { way: None, stack, atoms_missing, set })))
        .collect();
    let mut antichain = Antichain::default();
    let (mut pairs, mut accepted) = (Vec::new(), Vec::new());
    while let Some(Reverse((events, size, _, pair))) = queue.pop() {
        budget.spend(2)?;
        if events >= bound || (goal == Goal::Witness && !accepted.is_empty()) {
            break;
        }
        if !antichain.admits(
            3 * pair.stack.index() + pair.atoms_missing as usize,
            pair.set,
            &subsets.sets,
            budget,
        )? {
            continue;
        }
        let here = pairs.len() as u32;
        pairs.push(pair);
        let (acts, silent) = subsets.nfa.expand(&level.graph, pair.stack);
        for stack in silent.into_iter().flatten() {
            queue.push(Reverse((
                events,
                size,
                arrivals.next(),
                Pair { way: Some((here, None)), stack, ..pair },
            )));
        }
        match subsets.nfa.action(pair.stack) {
            _ if !acts || subsets.sets.get(pair.set as usize).binary_search(&pair.stack).is_ok() => {}
            Action::Accept(test) => accepted.extend((pair.atoms_missing == 0).then_some((test, pair))),
            Action::Read(node, stack) => {
                for index in 0..subsets.atoms_at(node).len() {
                    let number = subsets.atoms_at(node)[index];
                    let set = subsets.after(pair.set, number, budget)?;
                    let atom = &atoms[number as usize];
                    let next = Pair {
                        way: Some((here, Some(atom.example))),
                        stack,
                        atoms_missing: pair.atoms_missing.saturating_sub(1),
                        set,
                    };
                    let size = subsets.sets.get(set as usize).len();
                    queue.push(Reverse((add_multiple(events, 1, atom.events)?, size, arrivals.next(), next)));
                }
            }
        }
    }
    Ok(Exploration { nfa: subsets.nfa, sets: subsets.sets, pairs, accepted })
}
