//! Sorts pomsets into kinds, at every level, so that each level has an alphabet of disjoint sets.
//!
//! The *kind* of a pomset with two or more parts is the set of the level's tests that it passes. A
//! comparison keeps only the least kinds, and an example of each. Here all are kept, and whole, since a
//! difference is not monotone and has to be written out. Only those are left out that cannot be part of the
//! result, because an operand that it must lie in has no use for them.

use super::word_kinds::{WordKinds, Words, run_tests};
use crate::algorithms::equations::operands::Operands;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::Node;
use crate::algorithms::equations::views::Level;
use crate::algorithms::multiset::classifier::Classifier;
use crate::algorithms::words::dfa::{Labels, Move};
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::Alphabet;
use crate::objects::term::Composition;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Intersection,
    Difference,
}

impl Operation {
    /// The operands that the result lies within.
    pub fn required(self) -> Operands {
        if self == Self::Intersection { Operands::BOTH } else { Operands::LEFT }
    }

    /// The numbers of all the operands that a member of the result is in.
    pub fn wanted(self) -> &'static [u32] {
        if self == Self::Intersection { &[0, 1] } else { &[0] }
    }
}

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

/// The kinds of one level below the top.
pub enum LevelKinds {
    Words(WordKinds),
    /// With what each atom stands for, at the next level.
    Multisets(Classifier, Vec<Selection>),
}

impl LevelKinds {
    /// For each kind, the tests that it passes.
    pub fn tests(&self) -> Vec<&[u32]> {
        match self {
            Self::Words(words) => words.kinds.keys().map(Vec::as_slice).collect(),
            Self::Multisets(classifier, _) => classifier.kinds.iter().map(Vec::as_slice).collect(),
        }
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

pub struct Kinds {
    pub labels: Labels,
    /// From the top, whose tests are the operands.
    pub levels: Vec<AskedLevel>,
    /// For each level but the top, from the innermost.
    found: Vec<LevelKinds>,
    /// For each level, from the innermost.
    atoms: Vec<OrderedMap<Vec<u32>, Selection>>,
    required: Operands,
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
        budget.enter_phase("finding kinds");
        let operands = Operands::EACH[..roots.len()].to_vec();
        let mut levels = vec![AskedLevel::new(Level::top(stratified, roots, budget)?, operands, budget)?];
        while let Some(last) = levels.last().filter(|last| !last.level.inner_tests.is_empty()) {
            levels.push(last.below(stratified, budget)?);
        }
        let labels = Labels::new(stratified.system.letters(), alphabet, budget)?;
        let mut kinds = Self { labels, levels, found: Vec::new(), atoms: Vec::new(), required };
        for depth in (1..kinds.levels.len()).rev() {
            let (AskedLevel { level, test_askers, .. }, atoms) =
                (&kinds.levels[depth], kinds.find_atoms(depth, budget)?);
            kinds.found.push(match level.how {
                Composition::Sequential => {
                    let symbols = kinds.symbols_by_leaf(level, &atoms, budget)?;
                    let (dfa, subsets) = run_tests(level, &symbols, test_askers, required, budget)?;
                    let askers =
                        |tests: &[u32]| Operands::all(tests.iter().map(|&test| test_askers[test as usize]));
                    LevelKinds::Words(WordKinds::new(
                        &dfa,
                        &subsets,
                        |tests| askers(tests).includes(required),
                        budget,
                    )?)
                }
                Composition::Parallel => {
                    let leaves: Vec<&[u32]> = atoms.keys().map(Vec::as_slice).collect();
                    let classifier = Classifier::new(level, &leaves, test_askers, required, budget)?;
                    LevelKinds::Multisets(classifier, atoms.values().cloned().collect())
                }
            });
            kinds.atoms.push(atoms);
        }
        kinds.atoms.push(kinds.find_atoms(0, budget)?);
        Ok(kinds)
    }

    /// For a level below the top.
    pub fn at(&self, depth: usize) -> &LevelKinds {
        &self.found[self.levels.len() - 1 - depth]
    }

    /// The letters and the kinds of the next level, grouped by the leaves that they match.
    pub fn atoms_at(&self, depth: usize) -> &OrderedMap<Vec<u32>, Selection> {
        &self.atoms[self.levels.len() - 1 - depth]
    }

    fn find_atoms(&self, depth: usize, budget: &Budget) -> Limited<OrderedMap<Vec<u32>, Selection>> {
        let (asked, mut atoms) = (&self.levels[depth], OrderedMap::<Vec<u32>, Selection>::default());
        let mut letters = Vec::from_iter(
            asked.level.leaves_of_letter.iter().map(|(&a, leaves)| (self.labels.of_letter(a), leaves)),
        );
        budget.sort(&mut letters, |x, y| x.0.cmp(&y.0))?;
        for (symbol, leaves) in letters {
            budget.spend(leaves.len())?;
            atoms.entry(leaves.clone()).or_default().letters.push(symbol);
        }
        for (kind, tests) in (0..).zip(self.found.last().map_or(Vec::new(), LevelKinds::tests)) {
            budget.spend(tests.len())?;
            atoms.entry(asked.level.leaves_of_tests(tests)).or_default().kinds.push(kind);
        }
        atoms.retain(|leaves, _| asked.askers(leaves).includes(self.required));
        Ok(atoms)
    }

    fn symbols_by_leaf(
        &self,
        level: &Level,
        atoms: &OrderedMap<Vec<u32>, Selection>,
        budget: &Budget,
    ) -> Limited<Vec<Vec<u32>>> {
        let mut symbols = vec![Vec::new(); level.leaves.len()];
        for (leaves, Selection { letters, kinds }) in atoms {
            for &leaf in leaves {
                budget.spend(letters.len() + kinds.len())?;
                let kinds = kinds.iter().map(|kind| self.labels.letter_count() + kind);
                symbols[leaf as usize].extend(letters.iter().copied().chain(kinds));
            }
        }
        Ok(symbols)
    }

    /// The words of the top level that are in operands of which `is_wanted` holds, which are given by their
    /// numbers.
    pub fn top(&self, is_wanted: impl Fn(&[u32]) -> bool, budget: &Budget) -> Limited<Words> {
        budget.enter_phase("discovering states");
        let AskedLevel { level, test_askers, .. } = &self.levels[0];
        let symbols = self.symbols_by_leaf(level, self.atoms_at(0), budget)?;
        let (mut dfa, subsets) = run_tests(level, &symbols, test_askers, self.required, budget)?;
        dfa.accept_only(|state| is_wanted(&subsets.tags(state)));
        Words::minimal(&dfa, 0, budget)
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
}
