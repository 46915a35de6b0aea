//! Sorts pomsets into kinds, at every level, so that each level has an alphabet of disjoint sets.
//!
//! The *kind* of a pomset with two or more parts is the set of the level's tests that it passes. A
//! comparison keeps only the least kinds, and an example of each. Here all are kept, and whole, since a
//! difference is not monotone and has to be written out. Only those are left out that cannot be part of the
//! result, because an operand that it must lie in has no use for them.

use super::alphabets::{Alphabets, AskedLevel, Selection};
use super::triples::WordTriples;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::Node;
use crate::algorithms::equations::views::{Level, Operands};
use crate::algorithms::multiset::classifier::Classifier;
use crate::algorithms::words::minimise::minimise;
use crate::algorithms::words::nfa::{Dfa, Edge, Nfa};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::alphabet::Alphabet;
use rustc_hash::FxHashMap;
use std::ops::Deref;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Intersection,
    Difference,
}

impl Operation {
    /// The name of its function.
    pub fn name(self) -> &'static str {
        if self == Self::Intersection { "intersect" } else { "difference" }
    }

    /// The operands that the result lies within.
    pub fn required(self) -> Operands {
        if self == Self::Intersection { Operands::BOTH } else { Operands::LEFT }
    }

    /// The numbers of all the operands that a member of the result is in.
    pub fn wanted(self) -> &'static [u32] {
        if self == Self::Intersection { &[0, 1] } else { &[0] }
    }
}

/// The kinds of one level below the top.
pub enum LevelKinds {
    Words(WordClassifier),
    Triples(WordTriples),
    /// With what each atom stands for, at the next level.
    Multisets(Classifier, Vec<Selection>),
}

impl LevelKinds {
    /// For each kind, the tests that it passes.
    pub fn tests(&self) -> Vec<&[u32]> {
        match self {
            Self::Words(words) => words.kinds.keys().map(Vec::as_slice).collect(),
            Self::Triples(words) => words.kinds.keys().map(Vec::as_slice).collect(),
            Self::Multisets(classifier, _) => classifier.kinds.iter().map(Vec::as_slice).collect(),
        }
    }
}

pub struct Kinds {
    alphabets: Alphabets,
    /// By level, but for the top.
    found: FxHashMap<usize, LevelKinds>,
}

impl Deref for Kinds {
    type Target = Alphabets;

    fn deref(&self) -> &Alphabets {
        &self.alphabets
    }
}

impl Kinds {
    /// For one or two `roots`, and a result that lies within the `required` ones.
    pub fn of(
        alphabet: &Alphabet,
        stratified: &Stratified,
        roots: &[Node],
        required: Operands,
        budget: &Budget,
    ) -> Limited<Self> {
        Self::with(alphabet, stratified, roots, required, budget, |alphabets, depth| {
            alphabets.classify_words(depth, budget)
        })
    }

    /// With another way to `classify_words`. Its kinds may overlap, if only an intersection is written of them.
    pub fn with(
        alphabet: &Alphabet,
        stratified: &Stratified,
        roots: &[Node],
        required: Operands,
        budget: &Budget,
        mut classify_words: impl FnMut(&Alphabets, usize) -> Limited<WordClassifier>,
    ) -> Limited<Self> {
        let levels = Level::all(stratified, roots, budget)?;
        Self::of_levels(alphabet, stratified, levels, required, budget, |alphabets, depth| {
            classify_words(alphabets, depth).map(LevelKinds::Words)
        })
    }

    /// For levels that may also feed each other.
    pub fn of_levels(
        alphabet: &Alphabet,
        stratified: &Stratified,
        levels: Vec<Level>,
        required: Operands,
        budget: &Budget,
        mut classify_words: impl FnMut(&Alphabets, usize) -> Limited<LevelKinds>,
    ) -> Limited<Self> {
        let mut found = FxHashMap::default();
        let alphabets = Alphabets::of(alphabet, stratified, levels, required, budget, |alphabets, depth| {
            let kinds = if alphabets.levels[depth].level.is_read_as_words {
                classify_words(alphabets, depth)?
            } else {
                classify_multisets(alphabets, depth, budget)?
            };
            let tests = kinds.tests().into_iter().map(Vec::from).collect();
            found.insert(depth, kinds);
            Ok(tests)
        })?;
        Ok(Self { alphabets, found })
    }

    /// For a level below the top.
    pub fn at(&self, depth: usize) -> &LevelKinds {
        &self.found[&depth]
    }

    /// The minimal automaton of the words of the top level that are in operands of which `is_wanted` holds, which are given by their
    /// numbers.
    pub fn top(&self, is_wanted: impl Fn(&[u32]) -> bool, budget: &Budget) -> Limited<Dfa> {
        budget.enter_phase("discovering states");
        let (mut dfa, subsets) = self.run_tests(0, budget)?;
        dfa.accept_only(|state| is_wanted(&subsets.tags(state)));
        Ok(minimise(&dfa, budget)?.dfa)
    }
}

fn classify_multisets(alphabets: &Alphabets, depth: usize, budget: &Budget) -> Limited<LevelKinds> {
    let AskedLevel { level, test_operands, .. } = &alphabets.levels[depth];
    let atoms = alphabets.atoms_at(depth);
    let tests = Vec::from_iter(0..test_operands.len() as u32);
    let leaves: Vec<&[u32]> = atoms.keys().map(Vec::as_slice).collect();
    let mut classifier = Classifier::new(level, &tests, &leaves, test_operands, alphabets.required, budget)?;
    if alphabets.are_cyclic() {
        classifier.sort_kinds();
    }
    Ok(LevelKinds::Multisets(classifier, atoms.values().cloned().collect()))
}

/// The kinds of a word level, each with all its words. The symbols are the letters, and then the kinds of the
/// level below.
pub struct WordClassifier {
    /// For each kind, the tests that its words pass, and the states that they end in.
    pub kinds: OrderedMap<Vec<u32>, Vec<u32>>,
    pub reversed: Nfa,
    starts: Vec<u32>,
}

impl WordClassifier {
    /// `tests_at` a state gives those that its words pass, if their kind is wanted.
    pub fn new(
        automaton: &Nfa,
        tests_at: impl Fn(u32) -> Option<Vec<u32>>,
        budget: &Budget,
    ) -> Limited<Self> {
        let reversed = automaton.reversed(budget)?;
        let mut kinds = OrderedMap::<Vec<u32>, Vec<u32>>::default();
        // A word of two or more symbols can only end where two edges in a row do.
        let has_past = |edge: &Edge| !reversed.edges(edge.target).is_empty();
        for state in reversed.states().filter(|&state| reversed.edges(state).iter().any(has_past)) {
            budget.tick()?;
            if let Some(tests) = tests_at(state) {
                kinds.entry(tests).or_default().push(state);
            }
        }
        Ok(Self { kinds, reversed, starts: automaton.starts.clone() })
    }

    /// The words of `kinds`, which have two or more symbols, and those of one of the sorted `letters`. The
    /// automaton is minimal if it is deterministic.
    pub fn members(&self, letters: &[u32], kinds: &[u32], budget: &Budget) -> Limited<Nfa> {
        // Going back from the ends keeps the work to the part of the automaton that matters.
        let mut states: OrderedSet<u32> =
            kinds.iter().flat_map(|&kind| &self.kinds[kind as usize]).copied().collect();
        let (ends, mut next) = (states.len(), 0);
        let mut rows: Vec<Vec<Edge>> = Vec::new();
        while let Some(&state) = states.get_index(next) {
            budget.spend(1 + self.reversed.edges(state).len())?;
            for edge in self.reversed.edges(state) {
                let source = states.insert_full(edge.target).0;
                rows.resize(states.len(), Vec::new());
                rows[source].push(Edge { symbol: edge.symbol, target: next as u32 });
            }
            next += 1;
        }
        let mut nfa = Nfa::with_starts(1);
        for (state, row) in rows.iter().enumerate() {
            nfa.push_state(state < ends, &mut row.clone());
        }
        // The states after one symbol are copied, since they accept by the letter and not by the kind.
        let start_rows = self.starts.iter().filter_map(|start| states.get_index_of(start));
        let mut firsts = Vec::from_iter(
            start_rows.flat_map(|row| &rows[row]).map(|edge| (edge.symbol, Some(edge.target))),
        );
        let read = OrderedSet::from_iter(firsts.iter().map(|&(symbol, _)| symbol));
        firsts.extend(letters.iter().filter(|&letter| !read.contains(letter)).map(|&letter| (letter, None)));
        let (mut copies, mut edges) = (OrderedMap::default(), Vec::new());
        for (symbol, target) in firsts {
            let accepting = letters.binary_search(&symbol).is_ok();
            let copy = || {
                nfa.push_state(
                    accepting,
                    &mut target.map_or(Vec::new(), |state| rows[state as usize].clone()),
                )
            };
            edges.push(Edge { symbol, target: *copies.entry((accepting, target)).or_insert_with(copy) });
        }
        nfa.starts[0] = nfa.push_state(false, &mut edges);
        Ok(if nfa.is_deterministic() { minimise(&nfa, budget)?.dfa } else { nfa })
    }
}
