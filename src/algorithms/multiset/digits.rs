//! The kinds of vectors that some semilinear sets tell apart, by automata on binary digits.
//!
//! A linear set reads a vector's digits lowest first, one coordinate at a time. Its state is the carry:
//! what the base and the periods taken so far still have to put into the digits to come. It accepts
//! when the carry is zero. A subset construction runs all the sets side by side.

use super::{Demand, VectorKind};
use crate::algorithms::semilinear::Linear;
use crate::algorithms::semilinear::monoid::{Monoid, Vector, first_coordinate, is_zero, plus};
use crate::base::budget::Budget;
use crate::base::limits::{COUNT_CEILING, Limit, Limited};
use crate::base::slice_table::SliceTable;
use crate::base::{OrderedMap, OrderedSet};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Every kind of vector that is in a wanted set.
pub fn kinds(demands: &[Demand], weights: &[u64], budget: &Budget) -> Limited<Vec<VectorKind>> {
    let mut carries = Carries { dimensions: weights.len(), ..Carries::default() };
    let mut start = Vec::new();
    for (set, linear) in demands
        .iter()
        .enumerate()
        .flat_map(|(set, demand)| demand.set.linears().map(move |linear| (set, linear)))
    {
        start.push(carries.start(set, &linear, budget)?);
    }
    start.sort_unstable();
    let graph = Subsets::explore(&mut carries, start, |set| demands[set].is_wanted, budget)?;
    graph
        .accepting
        .iter()
        .map(|((sets, atoms), targets)| {
            let (counts, weight) = graph.lightest(targets, weights, budget)?;
            Ok(VectorKind { sets: sets.clone(), atoms: *atoms, counts, weight })
        })
        .collect()
}

/// The non-deterministic automaton. Linear sets of one union that have the same periods share states.
#[derive(Default)]
struct Carries {
    dimensions: usize,
    /// Each is a union and a list of periods.
    families: OrderedSet<(usize, Monoid)>,
    /// By family and coordinate: the sums of the subsets of the periods that start there.
    subset_sums: Vec<Vec<OrderedSet<Vector>>>,
    /// The family, the coordinate to read next, then the carry.
    states: SliceTable<u64>,
    successors: Vec<Option<[Vec<u32>; 2]>>,
    /// For each state, those that differ from it by one period and so accept all that it does.
    dominators: Vec<Option<Vec<u32>>>,
}

impl Carries {
    fn start(&mut self, set: usize, linear: &Linear, budget: &Budget) -> Limited<u32> {
        let (family, new) = self.families.insert_full((set, linear.periods.clone()));
        if new {
            budget.spend(self.dimensions * self.dimensions / 8)?;
            let mut sums =
                vec![OrderedSet::from_iter([Vector::from_elem(0, self.dimensions)]); self.dimensions];
            for period in &*linear.periods {
                let sums = &mut sums[first_coordinate(period)];
                for index in 0..sums.len() {
                    budget.spend(4)?;
                    sums.insert(plus(&sums[index], period)?);
                }
            }
            self.subset_sums.push(sums);
        }
        Ok(self.state(&[&[family as u64, 0], &linear.base[..]].concat()))
    }

    fn state(&mut self, key: &[u64]) -> u32 {
        let (state, new) = self.states.intern(key);
        if new {
            self.successors.push(None);
            self.dominators.push(None);
        }
        state as u32
    }

    fn family(&self, state: u32) -> &(usize, Monoid) {
        &self.families[self.states.get(state as usize)[0] as usize]
    }

    fn accepted_set(&self, state: u32) -> Option<usize> {
        is_zero(&self.states.get(state as usize)[2..]).then(|| self.family(state).0)
    }

    fn successors(&mut self, state: u32, digit: usize, budget: &Budget) -> Limited<&[u32]> {
        if self.successors[state as usize].is_none() {
            let key = self.states.get(state as usize).to_vec();
            let (family, coordinate) = (key[0] as usize, key[1] as usize);
            let mut by_digit = [Vec::new(), Vec::new()];
            for index in 0..self.subset_sums[family][coordinate].len() {
                budget.spend(4)?;
                let mut carry = plus(&key[2..], &self.subset_sums[family][coordinate][index])?;
                let digit = carry[coordinate] % 2;
                carry[coordinate] /= 2;
                let next = (coordinate + 1) % self.dimensions;
                by_digit[digit as usize].push(self.state(&[&[key[0], next as u64], &carry[..]].concat()));
            }
            self.successors[state as usize] = Some(by_digit);
        }
        Ok(self.successors[state as usize].as_ref().map_or(&[], |by_digit| &by_digit[digit]))
    }

    fn dominators(&mut self, state: u32) -> &[u32] {
        if self.dominators[state as usize].is_none() {
            let key = self.states.get(state as usize).to_vec();
            let smaller = self.family(state).1.iter().filter_map(|period| {
                // Once its turn in this round is past, a period counts double where it is not yet halved.
                let past = first_coordinate(period) < key[1] as usize;
                let scale = |coordinate: usize| if past && coordinate >= key[1] as usize { 2 } else { 1 };
                let carry =
                    key[2..].iter().zip(period).enumerate().map(|(i, (c, p))| c.checked_sub(p * scale(i)));
                [Some(key[0]), Some(key[1])].into_iter().chain(carry).collect::<Option<Vector>>()
            });
            let smaller: Vec<Vector> = smaller.collect();
            self.dominators[state as usize] = Some(smaller.iter().map(|key| self.state(key)).collect());
        }
        self.dominators[state as usize].as_deref().unwrap_or_default()
    }

    /// The sorted successors of a set of states, without the dominated ones.
    fn step(&mut self, states: &[u32], digit: usize, budget: &Budget) -> Limited<Vec<u32>> {
        let mut all = Vec::new();
        for &state in states {
            let successors = self.successors(state, digit, budget)?;
            budget.spend(successors.len())?;
            all.extend_from_slice(successors);
        }
        budget.tick()?;
        all.sort_unstable();
        all.dedup();
        budget.spend(all.iter().map(|&state| self.family(state).1.len()).sum::<usize>() / 4)?;
        let undominated =
            |&state: &u32| !self.dominators(state).iter().any(|other| all.binary_search(other).is_ok());
        Ok(all.iter().copied().filter(undominated).collect())
    }
}

/// The deterministic automaton, whose start state is number 0.
struct Subsets {
    coordinates: Vec<usize>,
    /// For each state, the states and digits that lead to it.
    predecessors: Vec<Vec<(u32, u8)>>,
    accepting: OrderedMap<(Vec<usize>, u64), Vec<u32>>,
}

impl Subsets {
    fn explore(
        carries: &mut Carries,
        start: Vec<u32>,
        is_wanted: impl Fn(usize) -> bool,
        budget: &Budget,
    ) -> Limited<Self> {
        let mut graph = Self {
            coordinates: Vec::new(),
            predecessors: vec![Vec::new()],
            accepting: OrderedMap::default(),
        };
        // The coordinate, the atoms so far up to two, what a digit is worth up to two, then the states.
        let mut subsets = SliceTable::default();
        subsets.intern(&[&[0, 0, 1], &start[..]].concat());
        while graph.coordinates.len() < subsets.len() {
            let number = graph.coordinates.len() as u32;
            let subset = subsets.get(number as usize).to_vec();
            let (coordinate, atoms, worth, states) = (subset[0], subset[1], subset[2], &subset[3..]);
            graph.coordinates.push(coordinate as usize);
            let mut sets: Vec<usize> =
                states.iter().filter_map(|&state| carries.accepted_set(state)).collect();
            sets.sort_unstable();
            sets.dedup();
            if sets.iter().any(|&set| is_wanted(set)) {
                graph.accepting.entry((sets, atoms.into())).or_default().push(number);
            }
            for digit in 0..2u8 {
                let next = carries.step(states, digit.into(), budget)?;
                if !next.iter().any(|&state| is_wanted(carries.family(state).0)) {
                    continue;
                }
                let coordinate = (coordinate + 1) % carries.dimensions as u32;
                let atoms = (atoms + worth * u32::from(digit)).min(2);
                let worth = if coordinate == 0 || atoms > 0 { 2 } else { worth };
                let (target, _) = subsets.intern(&[&[coordinate, atoms, worth], &next[..]].concat());
                graph.predecessors.resize(subsets.len(), Vec::new());
                graph.predecessors[target].push((number, digit));
            }
        }
        Ok(graph)
    }

    /// A lightest vector that leads to one of `targets`. Working backwards, a state costs its digit's
    /// weight plus the cost of the next state, doubled where a round of digits ends.
    fn lightest(&self, targets: &[u32], weights: &[u64], budget: &Budget) -> Limited<(Vector, u64)> {
        let mut onward = FxHashMap::default();
        let mut queue: BinaryHeap<_> = targets.iter().map(|&state| Reverse((0u64, state, None))).collect();
        let mut weight = COUNT_CEILING;
        while let Some(Reverse((cost, state, step))) = queue.pop() {
            budget.spend(2)?;
            if onward.contains_key(&state) {
                continue;
            }
            onward.insert(state, step);
            if state == 0 {
                weight = cost;
                break;
            }
            let carried = if self.coordinates[state as usize] == 0 { 2 * cost } else { cost };
            for &(before, digit) in &self.predecessors[state as usize] {
                let total = carried + u64::from(digit) * weights[self.coordinates[before as usize]];
                queue.push(Reverse((total.min(COUNT_CEILING), before, Some((digit, state)))));
            }
        }
        if weight >= COUNT_CEILING {
            return Err(Limit::Overflow);
        }
        let mut counts = Vector::from_elem(0, weights.len());
        let steps = std::iter::successors(onward[&0], |(_, state)| onward[state]);
        for (place, _) in steps.enumerate().filter(|(_, (digit, _))| *digit == 1) {
            counts[place % weights.len()] += 1 << (place / weights.len());
        }
        Ok((counts, weight))
    }
}
