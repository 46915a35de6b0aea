//! Membership in a rational system, in time linear in the pomset.
//!
//! Each node of the pomset's tree is labelled with the tests of its [`Level`] that it passes. A
//! sequence is run through a lazily built DFA, and a parallel composition is counted.

use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::Node;
use crate::algorithms::equations::views::Level;
use crate::algorithms::multiset::Multisets;
use crate::algorithms::words::stack_automaton::{Action, Stack, StackAutomaton};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::slice_table::SliceTable;
use crate::objects::pomset::{Parts, Pomset, Pomsets};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

/// The DFA is thrown away and begun again when its states hold this many stacks.
const CACHED_STACKS: usize = 1 << 24;
/// Each DFA state has a row of its own for this many classes; the others go through a hash table.
const DENSE_CLASSES: usize = 8;
/// The size of a small cache of classes, which spares a long word most of its hashing.
const RECENT_FACTORS: usize = 32;
/// A word is classified and run in pieces of this length, so that its classes never leave the cache.
const CHUNK: usize = 1024;
const UNKNOWN: u32 = u32::MAX;

pub struct Labeller {
    stratified: Stratified,
    /// From the top level down, as far as the pomsets so far have needed.
    layers: Vec<Layer>,
}

struct Layer {
    level: Level,
    /// A class is the set of leaves that a factor or component matches.
    classes: SliceTable<u32>,
    class_of: FxHashMap<Pomset, u32>,
    words: LazyDfa,
    /// The level's tests over just those classes that some multiset has, by the list of them.
    multisets: FxHashMap<Vec<u32>, Multisets>,
    /// The tests passed, by the count of each class.
    counted: FxHashMap<BTreeMap<u32, u64>, Vec<u32>>,
}

impl Layer {
    fn new(level: Level) -> Self {
        Self {
            words: LazyDfa::default(),
            level,
            classes: SliceTable::default(),
            class_of: FxHashMap::default(),
            multisets: FxHashMap::default(),
            counted: FxHashMap::default(),
        }
    }

    fn tests_of_multiset(&mut self, counts: BTreeMap<u32, u64>, budget: &Budget) -> Limited<Vec<u32>> {
        if let Some(tests) = self.counted.get(&counts) {
            return Ok(tests.clone());
        }
        let multisets = match self.multisets.entry(counts.keys().copied().collect()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => {
                let atoms: Vec<&[u32]> =
                    place.key().iter().map(|&class| self.classes.get(class as usize)).collect();
                let tests = Vec::from_iter(0..self.level.roots.len() as u32);
                place.insert(Multisets::new(&self.level, &tests, &atoms, budget)?)
            }
        };
        let tests = multisets.tests_holding(&Vec::from_iter(counts.values().copied()), budget)?;
        self.counted.insert(counts, tests.clone());
        Ok(tests)
    }
}

impl Labeller {
    pub fn new(stratified: Stratified, root: Node, budget: &Budget) -> Limited<Self> {
        let top = Level::top(&stratified, &[root], budget)?;
        Ok(Self { stratified, layers: vec![Layer::new(top)] })
    }

    pub fn contains(&mut self, pomsets: &Pomsets, u: Pomset, budget: &Budget) -> Limited<bool> {
        Ok(!self.tests_passed(0, pomsets, u, budget)?.is_empty())
    }

    fn tests_passed(
        &mut self,
        depth: usize,
        pomsets: &Pomsets,
        u: Pomset,
        budget: &Budget,
    ) -> Limited<Vec<u32>> {
        if depth == self.layers.len() {
            let level = self.layers[depth - 1].level.below(&self.stratified, budget)?;
            self.layers.push(Layer::new(level));
        }
        if let Parts::Parallel(components) = pomsets.parts(u)
            && depth % 2 == 1
        {
            let mut counts = BTreeMap::new();
            for &(component, count) in components {
                *counts.entry(self.class(depth, pomsets, component, budget)?).or_default() += count;
            }
            return self.layers[depth].tests_of_multiset(counts, budget);
        }
        let (factors, Layer { words, level, .. }) = (pomsets.factors(&u), &mut self.layers[depth]);
        let (mut state, mut word) =
            (words.start(level, budget)?, Vec::with_capacity(factors.len().min(CHUNK)));
        // A slot starts with the empty pomset, which is never a factor.
        let mut recent = [(Pomset::EMPTY, 0); RECENT_FACTORS];
        for chunk in factors.chunks(CHUNK) {
            budget.spend(2 * chunk.len())?;
            word.clear();
            for &factor in chunk {
                let slot = &mut recent[(factor.index() >> 2) % RECENT_FACTORS];
                if slot.0 != factor {
                    *slot = (factor, self.class(depth, pomsets, factor, budget)?);
                }
                word.push(slot.1);
            }
            let Layer { words, level, classes, .. } = &mut self.layers[depth];
            state = words.run(level, classes, state, &word, budget)?;
        }
        let words = &self.layers[depth].words;
        Ok(words.nfa.accepted_tags(words.states.get(state as usize)))
    }

    fn class(&mut self, depth: usize, pomsets: &Pomsets, part: Pomset, budget: &Budget) -> Limited<u32> {
        budget.tick()?;
        let Layer { level, class_of, .. } = &self.layers[depth];
        if let Some(&class) = class_of.get(&part) {
            return Ok(class);
        }
        let leaves = match pomsets.parts(part) {
            Parts::Letter(a) => level.leaves_of_letter.get(&a).cloned().unwrap_or_default(),
            _ if level.inner_tests.is_empty() => Vec::new(),
            _ => {
                let tests = budget.descend(|| self.tests_passed(depth + 1, pomsets, part, budget))?;
                self.layers[depth].level.leaves_of_tests(&tests)
            }
        };
        let class = self.layers[depth].classes.intern(&leaves).0 as u32;
        self.layers[depth].class_of.insert(part, class);
        Ok(class)
    }
}

/// The subset construction on a word level, as far as the words so far have gone.
#[derive(Default)]
struct LazyDfa {
    nfa: StackAutomaton,
    /// Once there are any, the start state is number 0.
    states: SliceTable<Stack>,
    dense: Vec<[u32; DENSE_CLASSES]>,
    sparse: FxHashMap<(u32, u32), u32>,
}

impl LazyDfa {
    fn start(&mut self, level: &Level, budget: &Budget) -> Limited<u32> {
        if self.states.len() == 0 {
            let seeds: Vec<Stack> =
                (0..).zip(&level.roots).map(|(tag, &root)| self.nfa.start(root, tag)).collect();
            self.state_of(level, &seeds, budget)?;
        }
        Ok(0)
    }

    /// The state that a word of classes leads to from `state`.
    fn run(
        &mut self,
        level: &Level,
        classes: &SliceTable<u32>,
        mut state: u32,
        word: &[u32],
        budget: &Budget,
    ) -> Limited<u32> {
        for &class in word {
            let known = match self.dense[state as usize].get(class as usize) {
                Some(&next) => next,
                None => self.sparse.get(&(state, class)).copied().unwrap_or(UNKNOWN),
            };
            state = if known == UNKNOWN { self.extend(level, classes, state, class, budget)? } else { known };
        }
        Ok(state)
    }

    #[cold]
    fn extend(
        &mut self,
        level: &Level,
        classes: &SliceTable<u32>,
        state: u32,
        class: u32,
        budget: &Budget,
    ) -> Limited<u32> {
        let matches = |node| {
            level.leaf_at(node).is_some_and(|leaf| classes.get(class as usize).binary_search(&leaf).is_ok())
        };
        let rests =
            self.states.get(state as usize).iter().filter_map(|&stack| match self.nfa.action(stack) {
                Action::Read(node, rest) if matches(node) => Some(rest),
                _ => None,
            });
        let seeds: Vec<Stack> = rests.collect();
        budget.spend(self.states.get(state as usize).len())?;
        if self.states.total_items() > CACHED_STACKS {
            let start = self.states.get(0).to_vec();
            *self = Self { nfa: std::mem::take(&mut self.nfa), ..Self::default() };
            self.state_of(level, &start, budget)?;
            return self.state_of(level, &seeds, budget);
        }
        let next = self.state_of(level, &seeds, budget)?;
        match self.dense[state as usize].get_mut(class as usize) {
            Some(place) => *place = next,
            None => drop(self.sparse.insert((state, class), next)),
        }
        Ok(next)
    }

    fn state_of(&mut self, level: &Level, seeds: &[Stack], budget: &Budget) -> Limited<u32> {
        let state = self.nfa.closed_set(&level.graph, seeds, &mut self.states, budget)?;
        self.dense.resize(self.states.len(), [UNKNOWN; DENSE_CLASSES]);
        Ok(state)
    }
}
