//! Inclusion at the top level, by antichains (De Wulf, Doyen, Henzinger and Raskin, 2006).
//!
//! A pair holds one stack of the included side and the set of stacks of the other side after the same
//! word. Pairs are taken cheapest first. One whose set contains that of an earlier pair with the same
//! stack can only lead to witnesses that the earlier one leads to, and no sooner, so it is dropped.

use super::Side;
use super::kinds::Levels;
use super::words::Subsets;
use crate::algorithms::machine::{Action, Machine, Stack};
use crate::base::budget::Budget;
use crate::base::limits::{Limited, add_multiple};
use crate::base::slice_table::SliceTable;
use crate::objects::pomset::Pomset;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pair {
    pub side: Side,
    /// The pair before this one, and the atom read since, if any.
    pub way: Option<(u32, Option<Pomset>)>,
    pub stack: Stack,
    pub set: u32,
}

pub struct Exploration {
    pub machine: Machine,
    pub sets: SliceTable<Stack>,
    /// If not `refuted`, a relation that proves the inclusions. Otherwise the last pair accepts on its
    /// own side only.
    pub pairs: Vec<Pair>,
    pub refuted: bool,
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

    /// The side that has a witness, and its factors.
    pub fn counterexample(&self) -> Option<(Side, Vec<Pomset>)> {
        self.pairs.last().filter(|_| self.refuted).map(|&last| (last.side, self.word(last)))
    }
}

pub fn explore(levels: &Levels, sides: &[Side], budget: &Budget) -> Limited<Exploration> {
    budget.enter_phase("comparing");
    let level = levels.top();
    let mut subsets = Subsets::new(level, &levels.atoms);
    let bottom = subsets.machine.bottom(0);
    let starts = Side::BOTH.map(|side| subsets.machine.push(level.roots[side as usize], bottom));
    // By events, then small sets first, since they drop the most, then in order of arrival.
    let mut queue = BinaryHeap::new();
    let mut arrivals = 0u64..;
    for &side in sides {
        let set = subsets.state_of(&[starts[side.other() as usize]], budget)?;
        queue.push(Reverse((
            0,
            0,
            arrivals.next(),
            Pair { side, way: None, stack: starts[side as usize], set },
        )));
    }
    let mut antichain = Antichain::default();
    let (mut pairs, mut refuted) = (Vec::new(), false);
    while !refuted && let Some(Reverse((events, size, _, pair))) = queue.pop() {
        budget.spend(2)?;
        if !antichain.admits(pair, &subsets.sets, budget)? {
            continue;
        }
        let here = pairs.len() as u32;
        pairs.push(pair);
        let (acts, silent) = subsets.machine.expand(&level.graph, pair.stack);
        for stack in silent.into_iter().flatten() {
            queue.push(Reverse((
                events,
                size,
                arrivals.next(),
                Pair { way: Some((here, None)), stack, ..pair },
            )));
        }
        match subsets.machine.action(pair.stack) {
            _ if !acts || subsets.sets.get(pair.set as usize).binary_search(&pair.stack).is_ok() => {}
            Action::Accept(_) => refuted = true,
            Action::Read(node, stack) => {
                for index in 0..subsets.atoms_at(node).len() {
                    let number = subsets.atoms_at(node)[index];
                    let moves = subsets.moves(pair.set, budget)?;
                    let set =
                        moves.binary_search_by_key(&number, |step| step.0).map_or(0, |found| moves[found].1);
                    let atom = &levels.atoms[number as usize];
                    let next = Pair { way: Some((here, Some(atom.example))), stack, set, ..pair };
                    let size = subsets.sets.get(set as usize).len();
                    queue.push(Reverse((add_multiple(events, 1, atom.events)?, size, arrivals.next(), next)));
                }
            }
        }
    }
    Ok(Exploration { machine: subsets.machine, sets: subsets.sets, pairs, refuted })
}

#[derive(Default)]
struct Antichain {
    tried: FxHashSet<(Stack, u32)>,
    /// The sets kept for a stack, filed under their newest member, which is the rarest.
    kept: FxHashMap<(Stack, Stack), Vec<u32>>,
}

impl Antichain {
    fn admits(
        &mut self,
        Pair { stack, set, .. }: Pair,
        sets: &SliceTable<Stack>,
        budget: &Budget,
    ) -> Limited<bool> {
        if !self.tried.insert((stack, set)) {
            return Ok(false);
        }
        let members = sets.get(set as usize);
        budget.spend(members.len())?;
        for &earlier in members.iter().filter_map(|&member| self.kept.get(&(stack, member))).flatten() {
            budget.spend(2)?;
            let earlier = sets.get(earlier as usize);
            if earlier.len() < members.len()
                && earlier.iter().all(|member| members.binary_search(member).is_ok())
            {
                return Ok(false);
            }
        }
        if let Some(&newest) = members.last() {
            self.kept.entry((stack, newest)).or_default().push(set);
        }
        Ok(true)
    }
}
