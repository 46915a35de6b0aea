//! The levels of one or two operands, each with its alphabet: the letters, and the kinds of the level inside.

use super::kinds::WordClassifier;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::views::{Asked, Level, Operands};
use crate::algorithms::multiset::classifier::Classifier;
use crate::algorithms::words::labels::Labels;
use crate::algorithms::words::nfa::{Dfa, Edge, classes_of};
use crate::algorithms::words::product::Product;
use crate::algorithms::words::stack_automaton::write_out;
use crate::algorithms::words::subsets::Determiniser;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::alphabet::Alphabet;
use crate::objects::term::Composition;
use std::collections::BTreeSet;

/// Steps for finding the kinds of one test of the left operand alone, if the other operand has at most so many tests.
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
    pub test_operands: Vec<Operands>,
    leaf_operands: Vec<Operands>,
}

impl AskedLevel {
    fn all(levels: Vec<Level>, budget: &Budget) -> Limited<Vec<Self>> {
        let by_root = (0..levels[0].roots.len() as u32).map(|root| Asked::by_root(&levels, root, budget));
        let by_root = by_root.collect::<Limited<Vec<_>>>()?;
        let with_operands = |(depth, level): (usize, Level)| {
            let [mut test_operands, mut leaf_operands] =
                [level.roots.len(), level.leaves.len()].map(|count| vec![Operands::default(); count]);
            for (asked, operand) in by_root.iter().zip(Operands::EACH) {
                let add = |operands: &mut Operands| *operands = Operands::all([*operands, operand]);
                asked[depth].tests.iter().for_each(|&test| add(&mut test_operands[test as usize]));
                asked[depth].leaves.iter().for_each(|&leaf| add(&mut leaf_operands[leaf as usize]));
            }
            Self { level, test_operands, leaf_operands }
        };
        Ok(levels.into_iter().enumerate().map(with_operands).collect())
    }

    pub fn tests_of(&self, operand: Operands) -> impl Iterator<Item = u32> {
        (0..).zip(&self.test_operands).filter(move |(_, all)| all.includes(operand)).map(|(test, _)| test)
    }
}

pub struct Alphabets {
    pub labels: Labels,
    /// Letters that match the same leaves at every level are one class, and word automata read only the first
    /// of it. By symbol, the letters that it stands for.
    pub classes: Vec<Vec<u32>>,
    /// From the top, whose tests are the operands.
    pub levels: Vec<AskedLevel>,
    /// By level.
    atoms: Vec<OrderedMap<Vec<u32>, Selection>>,
    /// The operands that the result lies within. What they have no use for is left out.
    pub required: Operands,
}

impl Alphabets {
    /// `kinds_at` gives the tests that each kind of a level passes, once that level has its atoms. Levels that feed
    /// each other are asked in turn, until one has the same kinds as the last time, in the same order.
    pub fn of(
        alphabet: &Alphabet,
        stratified: &Stratified,
        levels: Vec<Level>,
        required: Operands,
        budget: &Budget,
        mut kinds_at: impl FnMut(&Self, usize) -> Limited<Vec<Vec<u32>>>,
    ) -> Limited<Self> {
        budget.enter_phase("finding kinds");
        let levels = AskedLevel::all(levels, budget)?;
        let labels = Labels::new(stratified.system.letters(), alphabet, budget)?;
        let mut uses = vec![Vec::new(); labels.len()];
        for (depth, asked) in levels.iter().enumerate() {
            for (&a, leaves) in &asked.level.leaves_of_letter {
                budget.spend(leaves.len())?;
                uses[labels.of_letter(a) as usize].push((depth, leaves));
            }
        }
        let innermost = levels.len() - 1;
        let atoms = vec![OrderedMap::default(); levels.len()];
        let mut alphabets = Self { labels, classes: classes_of(uses), levels, atoms, required };
        alphabets.set_atoms(innermost, &[], budget)?;
        let mut known = vec![None; innermost + 1];
        let mut depth = innermost;
        while depth > 0 {
            let kinds = kinds_at(&alphabets, depth)?;
            if known[depth].as_ref() == Some(&kinds) {
                break;
            }
            alphabets.set_atoms(depth - 1, &kinds, budget)?;
            if depth == 1 && alphabets.are_cyclic() {
                alphabets.set_atoms(innermost, &kinds, budget)?;
                known[depth] = Some(kinds);
                depth = innermost;
            } else {
                known[depth] = Some(kinds);
                depth -= 1;
            }
        }
        Ok(alphabets)
    }

    pub fn are_cyclic(&self) -> bool {
        Level::are_cyclic(self.levels.last().map(|asked| &asked.level))
    }

    /// The level whose kinds are symbols at `depth`.
    pub fn below(&self, depth: usize) -> usize {
        Level::depth_below(self.levels.len(), depth)
    }

    /// Kinds that overlap, and are far fewer. Each has exactly the right operand's tests of its pomsets, and
    /// some of the left operand's; for each test that a pomset passes there, a kind of it has that test. This
    /// is all that a restriction needs.
    pub fn overlapping_kinds(&self, depth: usize, budget: &Budget) -> Limited<Vec<Vec<u32>>> {
        match self.levels[depth].level.how {
            Composition::Sequential => Ok(self.classify_words(depth, budget)?.kinds.into_keys().collect()),
            Composition::Parallel => self.overlapping_multisets(depth, SORTING_EFFORT, budget),
        }
    }

    /// The letters and the kinds of the next level, grouped by the leaves that they match.
    pub fn atoms_at(&self, depth: usize) -> &OrderedMap<Vec<u32>, Selection> {
        &self.atoms[depth]
    }

    /// Finds the atoms of a level, given the tests that each kind of the level inside it passes.
    fn set_atoms(&mut self, depth: usize, kinds: &[Vec<u32>], budget: &Budget) -> Limited<()> {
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
        atoms.retain(|leaves, _| {
            Operands::all(leaves.iter().map(|&leaf| asked.leaf_operands[leaf as usize]))
                .includes(self.required)
        });
        self.atoms[depth] = atoms;
        Ok(())
    }

    /// Those of `letters` that stand for their classes.
    pub fn symbols_for(&self, letters: &[u32]) -> Vec<u32> {
        letters.iter().copied().filter(|&letter| !self.classes[letter as usize].is_empty()).collect()
    }

    /// For each target of these edges of a word level, what leads to it.
    pub fn selections(&self, edges: &[Edge]) -> OrderedMap<u32, Selection> {
        let mut selections = OrderedMap::<u32, Selection>::default();
        for edge in edges {
            let selection = selections.entry(edge.target).or_default();
            match edge.symbol.checked_sub(self.labels.letter_count()) {
                Some(kind) => selection.kinds.push(kind),
                None => selection.letters.extend(&self.classes[edge.symbol as usize]),
            }
        }
        selections.values_mut().for_each(|selection| selection.letters.sort_unstable());
        selections
    }

    /// By leaf of a word level, the symbols that match it.
    pub fn symbols_by_leaf(&self, depth: usize, budget: &Budget) -> Limited<Vec<Vec<u32>>> {
        let mut by_leaf = vec![Vec::new(); self.levels[depth].level.leaves.len()];
        for (leaves, Selection { letters, kinds }) in self.atoms_at(depth) {
            let mut symbols = self.symbols_for(letters);
            symbols.extend(kinds.iter().map(|kind| self.labels.letter_count() + kind));
            budget.spend(leaves.len() * symbols.len())?;
            leaves.iter().for_each(|&leaf| by_leaf[leaf as usize].extend(&symbols));
        }
        Ok(by_leaf)
    }

    /// The subset automaton that runs all the tests of a word level side by side.
    pub fn run_tests<'a>(&'a self, depth: usize, budget: &'a Budget) -> Limited<(Dfa, Determiniser<'a>)> {
        let (AskedLevel { level, test_operands, .. }, symbols) =
            (&self.levels[depth], self.symbols_by_leaf(depth, budget)?);
        let mut subsets = Determiniser::new(&level.graph, budget).requiring(test_operands, self.required);
        subsets.start((0..).zip(level.roots.iter().copied()))?;
        let symbols_at = |node, _| level.leaf_at(node).map_or(&[][..], |leaf| &symbols[leaf as usize]);
        Ok((subsets.explore(symbols_at, budget.limits.states)?, subsets))
    }

    /// The product that runs any one test of a word level for each operand, and by state those two tests.
    pub fn run_pairs(
        &self,
        depth: usize,
        most_edges: u64,
        budget: &Budget,
    ) -> Limited<(Product, Vec<[u32; 2]>)> {
        let (asked, symbols) = (&self.levels[depth], self.symbols_by_leaf(depth, budget)?);
        let symbols_at = |node| asked.level.leaf_at(node).map_or(&[][..], |leaf| &symbols[leaf as usize]);
        let automaton = |operand| {
            let roots = asked.tests_of(operand).map(|test| (test, asked.level.roots[test as usize]));
            write_out(&asked.level.graph, roots, 0, symbols_at, budget)
        };
        let ((left, left_tests), (right, right_tests)) =
            (automaton(Operands::LEFT)?, automaton(Operands::RIGHT)?);
        let product = Product::of([&left, &right], most_edges, budget)?;
        let tests =
            product.pairs.iter().map(|&[p, q]| [left_tests[p as usize], right_tests[q as usize]]).collect();
        Ok((product, tests))
    }

    pub fn classify_words(&self, depth: usize, budget: &Budget) -> Limited<WordClassifier> {
        let ((dfa, subsets), operands) = (self.run_tests(depth, budget)?, &self.levels[depth].test_operands);
        let is_wanted = |tests: &Vec<u32>| {
            Operands::all(tests.iter().map(|&test| operands[test as usize])).includes(self.required)
        };
        WordClassifier::new(&dfa, |state| Some(subsets.tags(state)).filter(is_wanted), budget)
    }

    /// For each test of the left operand alone, the sets of the right operand's tests that its multisets pass.
    /// Those tests cannot tell atoms apart by the left operand's leaves, so such atoms are counted as one.
    pub(super) fn overlapping_multisets(
        &self,
        depth: usize,
        effort: u64,
        budget: &Budget,
    ) -> Limited<Vec<Vec<u32>>> {
        let asked @ AskedLevel { level, test_operands, leaf_operands } = &self.levels[depth];
        let right_leaves = |leaves: &[u32]| {
            let is_right = |leaf: &&u32| leaf_operands[**leaf as usize].includes(Operands::RIGHT);
            Vec::from_iter(leaves.iter().filter(is_right).copied())
        };
        let mut kinds = OrderedSet::default();
        for left in asked.tests_of(Operands::LEFT) {
            let left_leaves = level.leaves_below(&[left], budget)?;
            let mut merged = OrderedMap::<Vec<u32>, BTreeSet<u32>>::default();
            for leaves in self.atoms_at(depth).keys() {
                budget.spend(leaves.len())?;
                if leaves.iter().any(|leaf| left_leaves.binary_search(leaf).is_ok()) {
                    merged.entry(right_leaves(leaves)).or_default().extend(leaves);
                }
            }
            let atoms = Vec::from_iter(merged.into_values().map(Vec::from_iter));
            let atoms = Vec::from_iter(atoms.iter().map(Vec::as_slice));
            let others = asked.tests_of(Operands::RIGHT).filter(|&test| test != left);
            let (tests, operands): (Vec<u32>, Vec<Operands>) = others
                .map(|test| (test, Operands::RIGHT))
                .chain([(left, test_operands[left as usize])])
                .unzip();
            // A kind without members does no harm, so where they are hard to find, every set will do.
            let left_place = tests.len() as u32 - 1;
            let effort = if left_place <= MOST_GUESSED_TESTS { effort } else { u64::MAX };
            let sorted = budget.attempt(effort, || {
                Classifier::new(level, &tests, &atoms, &operands, self.required, budget)
            })?;
            let subset = |bits: u32| Vec::from_iter((0..=left_place).filter(|place| bits >> place & 1 == 1));
            let every_set = || (1 << left_place..2 << left_place).map(subset).collect();
            for places in sorted.map_or_else(every_set, |classifier| classifier.kinds) {
                kinds.insert(BTreeSet::from_iter(places.iter().map(|&place| tests[place as usize])));
            }
        }
        Ok(kinds.into_iter().map(Vec::from_iter).collect())
    }
}
