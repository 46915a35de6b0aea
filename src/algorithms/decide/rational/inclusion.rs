//! A word level, by antichains (De Wulf, Doyen, Henzinger and Raskin, 2006).
//!
//! A pair holds one stack of the included side and the set of stacks of the other side after the same
//! word. Pairs are taken cheapest first. One whose set contains that of an earlier pair with the same
//! stack can only lead to witnesses that the earlier one leads to, and no sooner, so it is dropped.

use super::atoms::Atom;
use super::subsets::Subsets;
use crate::algorithms::equations::views::Level;
use crate::algorithms::words::stack_automaton::{Action, Stack, StackAutomaton};
use crate::base::budget::Budget;
use crate::base::limits::{Limited, add_multiple};
use crate::base::slice_table::SliceTable;
use crate::objects::pomset::Pomset;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// The first word that the included side accepts and the other does not.
    Witness,
    /// The words of two or more atoms that the included side accepts.
    Kinds,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pair {
    /// The pair before this one, and the atom read since, if any.
    pub way: Option<(u32, Option<Pomset>)>,
    pub stack: Stack,
    /// How many more atoms the word needs before it counts.
    owed: u8,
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

/// Runs each of the tests `own` against all of `others`, on words of fewer than `bound` events.
pub fn explore(
    level: &Level,
    atoms: &[Atom],
    own: &[u32],
    others: &[u32],
    goal: Goal,
    bound: u64,
    budget: &Budget,
) -> Limited<Exploration> {
    let mut subsets = Subsets::new(level, atoms);
    // With one empty stack for both sides, a stack that is in its own set needs no more proof.
    let shared = (goal == Goal::Witness).then(|| subsets.nfa.bottom(0));
    let mut start = |&test: &u32| match shared {
        Some(bottom) => subsets.nfa.push(level.roots[test as usize], bottom),
        None => subsets.nfa.start(level.roots[test as usize], test),
    };
    let (own, others): (Vec<Stack>, Vec<Stack>) =
        (own.iter().map(&mut start).collect(), others.iter().map(&mut start).collect());
    let (set, owed) = (subsets.state_of(&others, budget)?, if goal == Goal::Kinds { 2 } else { 0 });
    // By events, then small sets first, since they drop the most, then in order of arrival.
    let mut arrivals = 0u64..;
    let mut queue: BinaryHeap<_> = own
        .into_iter()
        .map(|stack| Reverse((0, 0, arrivals.next(), Pair { way: None, stack, owed, set })))
        .collect();
    let mut antichain = Antichain::default();
    let (mut pairs, mut accepted) = (Vec::new(), Vec::new());
    while let Some(Reverse((events, size, _, pair))) = queue.pop() {
        budget.spend(2)?;
        if events >= bound || (goal == Goal::Witness && !accepted.is_empty()) {
            break;
        }
        if !antichain.admits(pair, &subsets.sets, budget)? {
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
            Action::Accept(test) => accepted.extend((pair.owed == 0).then_some((test, pair))),
            Action::Read(node, stack) => {
                for index in 0..subsets.atoms_at(node).len() {
                    let number = subsets.atoms_at(node)[index];
                    let moves = subsets.moves(pair.set, budget)?;
                    let set =
                        moves.binary_search_by_key(&number, |step| step.0).map_or(0, |found| moves[found].1);
                    let atom = &atoms[number as usize];
                    let next = Pair {
                        way: Some((here, Some(atom.example))),
                        stack,
                        owed: pair.owed.saturating_sub(1),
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

#[derive(Default)]
struct Antichain {
    tried: FxHashSet<(Stack, u8, u32)>,
    /// The sets kept for a stack.
    kept: FxHashMap<(Stack, u8), Vec<u32>>,
    /// The same, filed under their newest member, which is the rarest.
    filed: FxHashMap<(Stack, u8, Stack), Vec<u32>>,
}

impl Antichain {
    fn admits(
        &mut self,
        Pair { stack, owed, set, .. }: Pair,
        sets: &SliceTable<Stack>,
        budget: &Budget,
    ) -> Limited<bool> {
        if self.tried.contains(&(stack, owed, 0)) || !self.tried.insert((stack, owed, set)) {
            return Ok(false);
        }
        let members = sets.get(set as usize);
        let kept = self.kept.entry((stack, owed)).or_default();
        // Whichever is fewer is gone through: the sets kept, or the members of this one.
        let (listed, looked_up) =
            if kept.len() <= members.len() { (&kept[..], &[][..]) } else { (&[][..], members) };
        budget.spend(looked_up.len())?;
        let filed = looked_up.iter().filter_map(|&member| self.filed.get(&(stack, owed, member))).flatten();
        for &earlier in listed.iter().chain(filed) {
            budget.spend(2)?;
            let earlier = sets.get(earlier as usize);
            if earlier.len() < members.len()
                && earlier.iter().all(|member| members.binary_search(member).is_ok())
            {
                return Ok(false);
            }
        }
        if let Some(&newest) = members.last() {
            kept.push(set);
            self.filed.entry((stack, owed, newest)).or_default().push(set);
        }
        Ok(true)
    }
}
