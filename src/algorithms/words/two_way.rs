//! Inclusion of word automata, searched from both ends at once.
//!
//! The subsets of an automaton can be few in one direction and exponentially many in the other, and in
//! automata from model checking they often are. A lightest witness weighs the same either way. So two
//! searches advance, always the one that has cost less so far, and the first to end gives the answer.
//! Neither is ever begun again, so the whole costs twice the better one; a [`race`](crate::base::methods) between
//! them was turned down for that reason. If both are slow, a [`simulation`](super::simulation) is sought, so
//! that what the automata share costs nothing more.
//!
//! A pair holds a state of the included automaton, and the set of states of the other after the same word.
//! Pairs are taken by the weight of their word plus the least that their state still needs (A*). Those of
//! one state thus come lightest first, and a pair whose set contains an earlier one's can be dropped
//! (De Wulf, Doyen, Henzinger and Raskin, 2006) without losing a lightest witness.

use super::antichain::Antichain;
use super::nfa::{Direction, NEVER, Oriented, Reversible};
use super::simulation::Simulation;
use super::subsets::sort_distinct;
use crate::base::budget::Budget;
use crate::base::limits::{COUNT_CEILING, Limit, Limited};
use crate::base::slice_table::SliceTable;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    /// A lightest word that the included side accepts and the other does not.
    Witness,
    /// Words that the included side accepts: enough of them that any other takes the other side to more
    /// accepting states than one of these, and is no lighter.
    Kinds,
}

/// A word that meets the goal.
pub struct Found {
    pub word: Vec<u32>,
    /// A state on the run of the included side.
    pub included: u32,
    /// A state on an accepting run of the other side, for each state in which one ends.
    pub others: Vec<u32>,
}

/// Steps of the first turn, which is all that most problems need.
pub const FIRST_TURN: u64 = 200_000;

pub struct TwoWay<'a> {
    /// Each with the steps that it has taken.
    searches: Vec<(u64, Direction, OneWay<'a>)>,
}

impl<'a> TwoWay<'a> {
    /// `automata` are the included one and the other. `weights` has a positive weight for each symbol.
    pub fn new(automata: [&'a Reversible; 2], weights: &'a [u64], goal: Goal) -> Self {
        Self::along(&[Direction::Forwards, Direction::Backwards], automata, weights, goal)
    }

    pub(super) fn along(
        directions: &[Direction],
        automata: [&'a Reversible; 2],
        weights: &'a [u64],
        goal: Goal,
    ) -> Self {
        let search =
            |&way| (0, way, OneWay::new(automata.map(|automaton| automaton.read(way)), weights, goal));
        Self { searches: directions.iter().map(search).collect() }
    }

    /// Goes on for about `steps` steps, and gives the words lighter than `bound` once it has them all.
    /// The bound may fall between turns.
    pub fn take_turn(&mut self, steps: u64, bound: u64, budget: &Budget) -> Limited<Option<Vec<Found>>> {
        let end = budget.steps().saturating_add(steps);
        while budget.steps() < end
            && let Some((cost, direction, search)) = self.searches.iter_mut().min_by_key(|search| search.0)
        {
            let before = budget.steps();
            if search.step(bound, budget)? {
                let mut found = std::mem::take(&mut search.found);
                if *direction == Direction::Backwards {
                    found.iter_mut().for_each(|found| found.word.reverse());
                }
                return Ok(Some(found));
            }
            *cost += budget.steps() - before;
        }
        self.seek_simulations(steps / 8, budget)?;
        Ok(None)
    }

    pub(super) fn seek_simulations(&mut self, steps: u64, budget: &Budget) -> Limited<()> {
        for (.., search) in &mut self.searches {
            budget.attempt(steps, || search.learn_simulation(budget))?;
        }
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    state: u32,
    set: u32,
    /// The place of the pair before this one among those taken, and the symbol read since.
    way: Option<(u32, u32)>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Waiting {
    /// The least weight of an accepted word through the pair.
    estimate: u64,
    /// 0 for a pair that leads straight to a witness, and else larger for a larger set, which drops less.
    rank: u32,
    pair: Pair,
}

/// One direction of the search, which can be left and taken up again.
struct OneWay<'a> {
    included: Oriented<'a>,
    other: Oriented<'a>,
    weights: &'a [u64],
    goal: Goal,
    sets: SliceTable<u32>,
    /// By set, the least weight of a word that it accepts.
    set_to_end: Vec<u64>,
    /// By set and symbol.
    successors: FxHashMap<(u32, u32), u32>,
    /// By symbol, while successors are worked out: the states reached, if that symbol is wanted.
    buckets: Vec<(bool, Vec<u32>)>,
    /// By state and set, the least estimate with which the pair has been put in the queue.
    offered: FxHashMap<(u32, u32), u64>,
    queue: BinaryHeap<Reverse<Waiting>>,
    antichain: Antichain<u32>,
    taken: Vec<Pair>,
    simulation: Option<Simulation>,
    found: Vec<Found>,
}

impl<'a> OneWay<'a> {
    fn new([included, other]: [Oriented<'a>; 2], weights: &'a [u64], goal: Goal) -> Self {
        let mut search = Self {
            included,
            other,
            weights,
            goal,
            sets: SliceTable::default(),
            set_to_end: Vec::new(),
            successors: FxHashMap::default(),
            buckets: vec![(false, Vec::new()); weights.len()],
            offered: FxHashMap::default(),
            queue: BinaryHeap::new(),
            antichain: Antichain::default(),
            taken: Vec::new(),
            simulation: None,
            found: Vec::new(),
        };
        let set = search.number(&mut other.ahead.starts.clone());
        included.ahead.starts.iter().for_each(|&state| search.offer(0, Pair { state, set, way: None }));
        search
    }

    /// From now on, a pair is dropped if a state of its set simulates its state.
    fn learn_simulation(&mut self, budget: &Budget) -> Limited<()> {
        if self.goal == Goal::Witness && self.simulation.is_none() {
            self.simulation = Simulation::between(self.included, self.other, budget)?;
        }
        Ok(())
    }

    /// Takes one pair, and says whether the search for words lighter than `bound` is over.
    fn step(&mut self, bound: u64, budget: &Budget) -> Limited<bool> {
        budget.spend(4)?;
        let Some(Reverse(Waiting { estimate, rank, pair })) = self.queue.pop() else { return Ok(true) };
        if estimate >= bound {
            return Ok(true);
        }
        if estimate >= COUNT_CEILING {
            return Err(Limit::Overflow);
        }
        if rank == 0 {
            self.found.push(Found {
                word: self.word(pair, budget)?,
                included: pair.state,
                others: Vec::new(),
            });
            return Ok(true);
        }
        let members = self.sets.get(pair.set as usize);
        if self.simulation.as_ref().is_some_and(|simulation| simulation.covers(pair.state, members))
            || !self.antichain.admits(pair.state as usize, pair.set, &self.sets, budget)?
        {
            return Ok(false);
        }
        if self.goal == Goal::Kinds && self.included.ahead.accepts(pair.state) {
            let others = members.iter().copied().filter(|&q| self.other.ahead.accepts(q)).collect();
            self.found.push(Found { word: self.word(pair, budget)?, included: pair.state, others });
        }
        let (here, weight) = (self.taken.len() as u32, estimate - self.included.to_end[pair.state as usize]);
        self.taken.push(pair);
        self.find_successors(pair, budget)?;
        for moves in self.included.ahead.edges(pair.state).chunk_by(|a, b| a.symbol == b.symbol) {
            budget.spend(3 * moves.len())?;
            let symbol = moves[0].symbol;
            let set = self.successors[&(pair.set, symbol)];
            for edge in moves {
                let next = Pair { state: edge.target, set, way: Some((here, symbol)) };
                self.offer(weight + self.weights[symbol as usize], next);
            }
        }
        Ok(false)
    }

    fn offer(&mut self, weight: u64, pair: Pair) {
        let to_end = self.included.to_end[pair.state as usize];
        if to_end == NEVER {
            return;
        }
        let (estimate, best) = (weight + to_end, self.offered.entry((pair.state, pair.set)).or_insert(NEVER));
        if estimate < *best {
            *best = estimate;
            // The lightest way on from the state is then too light for the set.
            let is_witness = self.goal == Goal::Witness && to_end < self.set_to_end[pair.set as usize];
            let rank = if is_witness { 0 } else { 1 + self.sets.get(pair.set as usize).len() as u32 };
            self.queue.push(Reverse(Waiting { estimate, rank, pair }));
        }
    }

    /// Fills in the successors of the pair's set on the symbols that its state reads, in one pass.
    fn find_successors(&mut self, Pair { state, set, .. }: Pair, budget: &Budget) -> Limited<()> {
        let mut wanted = Vec::new();
        for moves in self.included.ahead.edges(state).chunk_by(|a, b| a.symbol == b.symbol) {
            if !self.successors.contains_key(&(set, moves[0].symbol)) {
                wanted.push(moves[0].symbol);
                self.buckets[moves[0].symbol as usize].0 = true;
            }
        }
        for &member in self.sets.get(set as usize).iter().take_while(|_| !wanted.is_empty()) {
            let edges = self.other.ahead.edges(member);
            if edges.len() > 16 * wanted.len() {
                budget.spend(2 * wanted.len())?;
                for &symbol in &wanted {
                    self.buckets[symbol as usize].1.extend(self.other.ahead.targets(member, symbol));
                }
                continue;
            }
            budget.spend(1 + edges.len() / 4)?;
            for edge in edges {
                if let (true, reached) = &mut self.buckets[edge.symbol as usize] {
                    reached.push(edge.target);
                }
            }
        }
        for symbol in wanted {
            let (_, mut reached) = std::mem::take(&mut self.buckets[symbol as usize]);
            budget.spend(4 + reached.len())?;
            let successor = self.number(&mut reached);
            self.successors.insert((set, symbol), successor);
            reached.clear();
            self.buckets[symbol as usize].1 = reached;
        }
        Ok(())
    }

    /// The number of the set of those `states` that accept anything.
    fn number(&mut self, states: &mut Vec<u32>) -> u32 {
        sort_distinct(states, self.other.ahead.state_count());
        states.retain(|&q| self.other.to_end[q as usize] != NEVER);
        let (set, new) = self.sets.intern(states);
        if new {
            self.set_to_end
                .push(states.iter().map(|&q| self.other.to_end[q as usize]).min().unwrap_or(NEVER));
        }
        set as u32
    }

    /// The word that led to `last`, and then a lightest one that its state accepts.
    fn word(&self, last: Pair, budget: &Budget) -> Limited<Vec<u32>> {
        let ways = std::iter::successors(last.way, |&(before, _)| self.taken[before as usize].way);
        let mut word: Vec<u32> = ways.map(|(_, symbol)| symbol).collect();
        word.reverse();
        let (mut state, to_end) = (last.state, |state: u32| self.included.to_end[state as usize]);
        while let Some(edge) = self.included.ahead.edges(state).iter().find(|edge| {
            to_end(edge.target).saturating_add(self.weights[edge.symbol as usize]) == to_end(state)
        }) {
            word.push(edge.symbol);
            state = edge.target;
        }
        budget.spend(word.len())?;
        Ok(word)
    }
}
