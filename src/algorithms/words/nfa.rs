//! A word automaton that is written out in full, in flat arrays.

use crate::base::budget::Budget;
use crate::base::limits::{COUNT_CEILING, Limited};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

/// The distance of a state from which no word is accepted.
pub const NEVER: u64 = u64::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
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

/// An automaton with one start, and no two edges of a state on one symbol. A missing edge rejects.
pub type Dfa = Nfa;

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

    /// Adds the next state, empties `edges`, and gives the state's number.
    pub fn push_state(&mut self, accepting: bool, edges: &mut Vec<Edge>) -> u32 {
        edges.sort_unstable();
        edges.dedup();
        self.accepting.push(accepting);
        self.edges.append(edges);
        self.bounds.push(self.edges.len());
        self.state_count() as u32 - 1
    }

    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    pub fn states(&self) -> impl Iterator<Item = u32> + use<> {
        0..self.state_count() as u32
    }

    #[inline]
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

    pub fn accept_only(&mut self, accepts: impl Fn(u32) -> bool) {
        self.accepting = self.states().map(accepts).collect();
    }

    pub fn is_deterministic(&self) -> bool {
        let has_no_choice = |state| self.edges(state).is_sorted_by(|a, b| a.symbol < b.symbol);
        self.starts.len() == 1 && self.states().all(has_no_choice)
    }

    /// With each symbol replaced by any one of `symbols_for` it.
    pub fn relabelled<Symbols: IntoIterator<Item = u32>>(
        &self,
        symbols_for: impl Fn(u32) -> Symbols,
        budget: &Budget,
    ) -> Limited<Self> {
        let (mut relabelled, mut edges) =
            (Self { starts: self.starts.clone(), ..Self::with_starts(0) }, Vec::new());
        for state in self.states() {
            for &edge in self.edges(state) {
                edges.extend(symbols_for(edge.symbol).into_iter().map(|symbol| Edge { symbol, ..edge }));
            }
            budget.spend(1 + edges.len())?;
            relabelled.push_state(self.accepts(state), &mut edges);
        }
        Ok(relabelled)
    }

    /// By state, whether a start leads to it.
    pub fn reachable(&self, budget: &Budget) -> Limited<Vec<bool>> {
        let (mut is_reached, mut pending) = (vec![false; self.state_count()], self.starts.clone());
        pending.iter().for_each(|&start| is_reached[start as usize] = true);
        while let Some(state) = pending.pop() {
            budget.spend(1 + self.edges(state).len())?;
            let targets = self.edges(state).iter().map(|edge| edge.target);
            pending.extend(targets.filter(|&q| !std::mem::replace(&mut is_reached[q as usize], true)));
        }
        Ok(is_reached)
    }

    /// The starts and the states on the way to acceptance, numbered breadth first.
    pub fn trimmed(&self, budget: &Budget) -> Limited<Self> {
        let is_live = self.reversed(budget)?.reachable(budget)?;
        let (mut states, mut edges) = (Numbering::default(), Vec::new());
        self.starts.iter().for_each(|&start| _ = states.number(start as usize));
        let mut trimmed = Self::with_starts(self.starts.len());
        while let Some(&state) = states.indices.get(trimmed.state_count()) {
            budget.spend(1 + self.edges(state as u32).len())?;
            let useful = self.edges(state as u32).iter().filter(|edge| is_live[edge.target as usize]);
            edges.extend(useful.map(|edge| Edge { target: states.number(edge.target as usize), ..*edge }));
            trimmed.push_state(self.accepting[state], &mut edges);
        }
        Ok(trimmed)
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

/// Leaves `automata` only the first symbol of each class, and gives the symbols that each stands for. Two
/// of the so many `symbols` are in one class if they join the same states in every automaton.
pub fn merge_symbols(automata: &mut [Nfa], symbols: usize, budget: &Budget) -> Limited<Vec<Vec<u32>>> {
    let mut columns = vec![Vec::new(); symbols];
    let rows = automata.iter().flat_map(|nfa| nfa.states().map(|state| nfa.edges(state)));
    for (source, edges) in (0u64..).zip(rows) {
        budget.spend(1 + edges.len())?;
        edges
            .iter()
            .for_each(|edge| columns[edge.symbol as usize].push(source << 32 | u64::from(edge.target)));
    }
    let classes = classes_of(columns);
    for nfa in automata.iter_mut().filter(|_| classes.iter().any(Vec::is_empty)) {
        *nfa = nfa.relabelled(|symbol| classes[symbol as usize].first().copied(), budget)?;
    }
    Ok(classes)
}

/// Symbols are in one class if they have the same `uses`. Gives the first of each class the whole class, and
/// the others nothing.
pub fn classes_of<Use: Hash + Eq>(uses: Vec<Vec<Use>>) -> Vec<Vec<u32>> {
    let (mut classes, mut firsts) = (vec![Vec::new(); uses.len()], FxHashMap::default());
    for (symbol, uses) in uses.into_iter().enumerate() {
        classes[*firsts.entry(uses).or_insert(symbol)].push(symbol as u32);
    }
    classes
}

/// Numbers indices in the order in which they are met, so that their own order leaves no mark.
#[derive(Default)]
pub struct Numbering {
    numbers: Vec<Option<u32>>,
    pub indices: Vec<usize>,
}

impl Numbering {
    #[inline]
    pub fn number(&mut self, index: usize) -> u32 {
        if self.numbers.len() <= index {
            self.numbers.resize(index + 1, None);
        }
        *self.numbers[index].get_or_insert_with(|| {
            self.indices.push(index);
            self.indices.len() as u32 - 1
        })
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
