//! A word automaton that is written out in full, so that it can be reversed.

use crate::base::budget::Budget;
use crate::base::limits::{COUNT_CEILING, Limited};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The distance of a state from which no word is accepted.
pub const NEVER: u64 = u64::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub symbol: u32,
    pub target: u32,
}

/// States and symbols are numbered from 0. There are no silent moves.
#[derive(Clone, Debug)]
pub struct Nfa {
    /// Sorted.
    pub starts: Vec<u32>,
    accepting: Vec<bool>,
    /// State by state, each sorted.
    edges: Vec<Edge>,
    bounds: Vec<usize>,
}

impl Nfa {
    /// Its states are still to be pushed. The first `starts` of them are the starts.
    pub fn with_starts(starts: usize) -> Self {
        Self {
            starts: (0..starts as u32).collect(),
            accepting: Vec::new(),
            edges: Vec::new(),
            bounds: vec![0],
        }
    }

    /// Adds the next state, and empties `edges`.
    pub fn push_state(&mut self, accepting: bool, edges: &mut Vec<Edge>) {
        edges.sort_unstable();
        edges.dedup();
        self.accepting.push(accepting);
        self.edges.append(edges);
        self.bounds.push(self.edges.len());
    }

    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    pub fn states(&self) -> impl Iterator<Item = u32> + use<> {
        0..self.state_count() as u32
    }

    pub fn accepts(&self, state: u32) -> bool {
        self.accepting[state as usize]
    }

    #[inline]
    pub fn edges(&self, state: u32) -> &[Edge] {
        &self.edges[self.bounds[state as usize]..self.bounds[state as usize + 1]]
    }

    pub fn targets(&self, state: u32, symbol: u32) -> impl Iterator<Item = u32> {
        let edges = self.edges(state);
        let from = edges.partition_point(|edge| edge.symbol < symbol);
        edges[from..].iter().take_while(move |edge| edge.symbol == symbol).map(|edge| edge.target)
    }

    /// Membership, by the plainest means.
    pub fn has_word(&self, word: &[u32], budget: &Budget) -> Limited<bool> {
        let mut states = self.starts.clone();
        for &symbol in word {
            budget.spend(1 + states.len())?;
            states = states.iter().flat_map(|&state| self.targets(state, symbol)).collect();
            states.sort_unstable();
            states.dedup();
        }
        Ok(states.iter().any(|&state| self.accepts(state)))
    }

    /// The automaton of the words read backwards, on the same states.
    pub fn reversed(&self, budget: &Budget) -> Limited<Self> {
        let mut bounds = vec![0; self.state_count() + 2];
        self.edges.iter().for_each(|edge| bounds[edge.target as usize + 2] += 1);
        (1..bounds.len()).for_each(|state| bounds[state] += bounds[state - 1]);
        let mut edges = self.edges.clone();
        for source in self.states() {
            budget.spend(1 + self.edges(source).len())?;
            for &Edge { symbol, target } in self.edges(source) {
                edges[bounds[target as usize + 1]] = Edge { symbol, target: source };
                bounds[target as usize + 1] += 1;
            }
        }
        bounds.pop();
        for range in bounds.windows(2) {
            budget.spend(range[1] - range[0])?;
            edges[range[0]..range[1]].sort_unstable();
        }
        let mut accepting = vec![false; self.state_count()];
        self.starts.iter().for_each(|&start| accepting[start as usize] = true);
        Ok(Self {
            starts: self.states().filter(|&state| self.accepts(state)).collect(),
            accepting,
            edges,
            bounds,
        })
    }

    /// By state, the least weight of a word that leads there, or [`NEVER`] (Dijkstra). Weights stop
    /// growing at [`COUNT_CEILING`].
    pub fn distances(&self, weights: &[u64], budget: &Budget) -> Limited<Vec<u64>> {
        let mut distances = vec![NEVER; self.state_count()];
        self.starts.iter().for_each(|&start| distances[start as usize] = 0);
        let mut queue: BinaryHeap<_> = self.starts.iter().map(|&start| Reverse((0, start))).collect();
        while let Some(Reverse((distance, state))) = queue.pop() {
            if distance > distances[state as usize] {
                continue;
            }
            budget.spend(1 + self.edges(state).len())?;
            for &Edge { symbol, target } in self.edges(state) {
                let further = (distance + weights[symbol as usize]).min(COUNT_CEILING);
                if further < distances[target as usize] {
                    distances[target as usize] = further;
                    queue.push(Reverse((further, target)));
                }
            }
        }
        Ok(distances)
    }
}

/// An automaton as one direction of a search sees it.
#[derive(Clone, Copy)]
pub struct Oriented<'a> {
    pub ahead: &'a Nfa,
    /// The reverse of `ahead`.
    pub behind: &'a Nfa,
    /// By state, the least weight of a word that it accepts, or [`NEVER`].
    pub to_end: &'a [u64],
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    Forwards,
    Backwards,
}

/// An automaton with all that is needed to read it in either direction.
pub struct Reversible {
    /// By direction.
    automata: [Nfa; 2],
    to_end: [Vec<u64>; 2],
}

impl Reversible {
    /// `weights` has a positive weight for each symbol.
    pub fn new(forwards: Nfa, weights: &[u64], budget: &Budget) -> Limited<Self> {
        let backwards = forwards.reversed(budget)?;
        let to_end = [backwards.distances(weights, budget)?, forwards.distances(weights, budget)?];
        Ok(Self { automata: [forwards, backwards], to_end })
    }

    pub fn read(&self, direction: Direction) -> Oriented<'_> {
        let index = direction as usize;
        Oriented {
            ahead: &self.automata[index],
            behind: &self.automata[1 - index],
            to_end: &self.to_end[index],
        }
    }
}
