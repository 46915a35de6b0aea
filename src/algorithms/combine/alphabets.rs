//! The levels of one or two operands, each with its alphabet: the letters, and the kinds of the level inside.

use super::word_kinds::{WordKinds, run_tests};
use crate::algorithms::equations::operands::Operands;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::Node;
use crate::algorithms::equations::views::Level;
use crate::algorithms::multiset::classifier::Classifier;
use crate::algorithms::words::determinise::Determiniser;
use crate::algorithms::words::dfa::{Dfa, Labels, Move};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::alphabet::Alphabet;
use crate::objects::term::Composition;
use std::collections::BTreeSet;

/// Steps for finding the kinds of one test in outline, if the other operand has at most so many tests.
const SORTING_EFFORT: u64 = 100_000;
const MOST_GUESSED_TESTS: u32 = 4;

/// Some letters, by their symbols, and all the pomsets of some kinds of one level. Both are sorted.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Selection {
    pub letters: Vec<u32>,
    pub kinds: Vec<u32>,
}

impl Selection {
    pub fn union<'a>(selections: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut union = Self::default();
        for selection in selections {
            union.letters.extend(&selection.letters);
            union.kinds.extend(&selection.kinds);
        }
        union.letters.sort_unstable();
        union.kinds.sort_unstable();
        union
    }
}

/// A level, with the operands that ask each of its tests and leaves.
pub struct AskedLevel {
    pub level: Level,
    pub test_askers: Vec<Operands>,
    leaf_askers: Vec<Operands>,
}

impl AskedLevel {
    fn new(level: Level, test_askers: Vec<Operands>, budget: &Budget) -> Limited<Self> {
        let mut leaf_askers = vec![Operands::default(); level.leaves.len()];
        for operand in Operands::EACH {
            let tests = (0..).zip(&test_askers).filter(|(_, askers)| askers.includes(operand));
            for leaf in level.leaves_below(&Vec::from_iter(tests.map(|(test, _)| test)), budget)? {
                leaf_askers[leaf as usize] = Operands::all([leaf_askers[leaf as usize], operand]);
            }
        }
        Ok(Self { level, test_askers, leaf_askers })
    }

    fn below(&self, stratified: &Stratified, budget: &Budget) -> Limited<Self> {
        let askers_of = |test: u32| self.askers(&self.level.leaves_of_tests(&[test]));
        let test_askers = (0..self.level.inner_tests.len() as u32).map(askers_of).collect();
        Self::new(self.level.below(stratified, budget)?, test_askers, budget)
    }

    fn askers(&self, leaves: &[u32]) -> Operands {
        Operands::all(leaves.iter().map(|&leaf| self.leaf_askers[leaf as usize]))
    }
}

pub struct Alphabets {
    pub labels: Labels,
    /// From the top, whose tests are the operands.
    pub levels: Vec<AskedLevel>,
    /// For each level, from the innermost.
    atoms: Vec<OrderedMap<Vec<u32>, Selection>>,
    /// The operands that the result lies within. What they have no use for is left out.
    pub required: Operands,
}

impl Alphabets {
    /// `kinds_at` gives the tests that each kind of a level passes, once that level has its atoms.
    pub fn of(
        alphabet: &Alphabet,
        stratified: &Stratified,
        roots: &[Node],
        required: Operands,
        budget: &Budget,
        mut kinds_at: impl FnMut(&Self, usize) -> Limited<Vec<Vec<u32>>>,
    ) -> Limited<Self> {
        budget.enter_phase("finding kinds");
        let operands = Operands::EACH[..roots.len()].to_vec();
        let mut levels = vec![AskedLevel::new(Level::top(stratified, roots, budget)?, operands, budget)?];
        while let Some(last) = levels.last().filter(|last| !last.level.inner_tests.is_empty()) {
            levels.push(last.below(stratified, budget)?);
        }
        let labels = Labels::new(stratified.system.letters(), alphabet, budget)?;
        let mut alphabets = Self { labels, levels, atoms: Vec::new(), required };
        alphabets.add_atoms(&[], budget)?;
        for depth in (1..alphabets.levels.len()).rev() {
            let kinds = kinds_at(&alphabets, depth)?;
            alphabets.add_atoms(&kinds, budget)?;
        }
        Ok(alphabets)
    }

    /// Kinds that overlap, and are far fewer. Each has exactly the right operand's tests of its pomsets, and
    /// some of the left operand's; for each test that a pomset passes there, a kind of it has that test. This
    /// is all that a restriction needs.
    pub fn kinds_in_outline(&self, depth: usize, budget: &Budget) -> Limited<Vec<Vec<u32>>> {
        match self.levels[depth].level.how {
            Composition::Sequential => Ok(self.word_kinds(depth, budget)?.kinds.into_keys().collect()),
            Composition::Parallel => self.outline_multisets(depth, SORTING_EFFORT, budget),
        }
    }

    /// The letters and the kinds of the next level, grouped by the leaves that they match.
    pub fn atoms_at(&self, depth: usize) -> &OrderedMap<Vec<u32>, Selection> {
        &self.atoms[self.levels.len() - 1 - depth]
    }

    /// Adds the atoms of the next level out, given the tests that each kind of the level inside it passes.
    fn add_atoms(&mut self, kinds: &[Vec<u32>], budget: &Budget) -> Limited<()> {
        let depth = self.levels.len() - 1 - self.atoms.len();
        let (asked, mut atoms) = (&self.levels[depth], OrderedMap::<Vec<u32>, Selection>::default());
        let mut letters = Vec::from_iter(
            asked.level.leaves_of_letter.iter().map(|(&a, leaves)| (self.labels.of_letter(a), leaves)),
        );
        budget.sort(&mut letters, |x, y| x.0.cmp(&y.0))?;
        for (symbol, leaves) in letters {
            budget.spend(leaves.len())?;
            atoms.entry(leaves.clone()).or_default().letters.push(symbol);
        }
        for (kind, tests) in (0..).zip(kinds) {
            budget.spend(tests.len())?;
            atoms.entry(asked.level.leaves_of_tests(tests)).or_default().kinds.push(kind);
        }
        atoms.retain(|leaves, _| asked.askers(leaves).includes(self.required));
        self.atoms.push(atoms);
        Ok(())
    }

    /// For each target of these moves of a word level, what leads to it.
    pub fn selections(&self, moves: &[Move]) -> OrderedMap<u32, Selection> {
        let mut selections = OrderedMap::<u32, Selection>::default();
        for step in moves {
            let selection = selections.entry(step.target).or_default();
            match step.symbol.checked_sub(self.labels.letter_count()) {
                Some(kind) => selection.kinds.push(kind),
                None => selection.letters.push(step.symbol),
            }
        }
        selections
    }

    /// The subset automaton of the tests of a word level.
    pub fn run_tests<'a>(&'a self, depth: usize, budget: &'a Budget) -> Limited<(Dfa, Determiniser<'a>)> {
        let AskedLevel { level, test_askers, .. } = &self.levels[depth];
        let mut symbols = vec![Vec::new(); level.leaves.len()];
        for (leaves, Selection { letters, kinds }) in self.atoms_at(depth) {
            for &leaf in leaves {
                budget.spend(letters.len() + kinds.len())?;
                let kinds = kinds.iter().map(|kind| self.labels.letter_count() + kind);
                symbols[leaf as usize].extend(letters.iter().copied().chain(kinds));
            }
        }
        run_tests(level, &symbols, test_askers, self.required, budget)
    }

    pub fn word_kinds(&self, depth: usize, budget: &Budget) -> Limited<WordKinds> {
        let ((dfa, subsets), askers) = (self.run_tests(depth, budget)?, &self.levels[depth].test_askers);
        let is_wanted = |tests: &[u32]| {
            Operands::all(tests.iter().map(|&test| askers[test as usize])).includes(self.required)
        };
        WordKinds::new(&dfa, &subsets, is_wanted, budget)
    }

    /// For each test of the left operand alone, the sets of the right operand's tests that its multisets pass.
    /// Those tests cannot tell atoms apart by the left operand's leaves, so such atoms are counted as one.
    pub(super) fn outline_multisets(
        &self,
        depth: usize,
        effort: u64,
        budget: &Budget,
    ) -> Limited<Vec<Vec<u32>>> {
        let AskedLevel { level, test_askers, leaf_askers } = &self.levels[depth];
        let asked_by = |operand| (0..).zip(test_askers).filter(move |(_, askers)| askers.includes(operand));
        let right_leaves = |leaves: &[u32]| {
            let is_right = |leaf: &&u32| leaf_askers[**leaf as usize].includes(Operands::RIGHT);
            Vec::from_iter(leaves.iter().filter(is_right).copied())
        };
        let mut kinds = OrderedSet::default();
        for (own, &own_askers) in asked_by(Operands::LEFT) {
            let own_leaves = level.leaves_below(&[own], budget)?;
            let mut merged = OrderedMap::<Vec<u32>, BTreeSet<u32>>::default();
            for leaves in self.atoms_at(depth).keys() {
                budget.spend(leaves.len())?;
                if leaves.iter().any(|leaf| own_leaves.binary_search(leaf).is_ok()) {
                    merged.entry(right_leaves(leaves)).or_default().extend(leaves);
                }
            }
            let atoms = Vec::from_iter(merged.into_values().map(Vec::from_iter));
            let atoms = Vec::from_iter(atoms.iter().map(Vec::as_slice));
            let others = asked_by(Operands::RIGHT).filter(|&(test, _)| test != own);
            let (tests, askers): (Vec<u32>, Vec<Operands>) =
                others.map(|(test, _)| (test, Operands::RIGHT)).chain([(own, own_askers)]).unzip();
            // A kind without members does no harm, so where they are hard to find, every set will do.
            let own_place = tests.len() as u32 - 1;
            let effort = if own_place <= MOST_GUESSED_TESTS { effort } else { u64::MAX };
            let sorted = budget
                .attempt(effort, || Classifier::new(level, &tests, &atoms, &askers, self.required, budget))?;
            let subset = |bits: u32| Vec::from_iter((0..=own_place).filter(|place| bits >> place & 1 == 1));
            let every_set = || (1 << own_place..2 << own_place).map(subset).collect();
            for places in sorted.map_or_else(every_set, |classifier| classifier.kinds) {
                kinds.insert(BTreeSet::from_iter(places.iter().map(|&place| tests[place as usize])));
            }
        }
        Ok(kinds.into_iter().map(Vec::from_iter).collect())
    }
}
