//! Sorts pomsets into kinds, at every level, so that each level has an alphabet of disjoint sets.
//!
//! The *kind* of a pomset with two or more parts is the set of the level's tests that it passes. A
//! comparison keeps only the least kinds, and an example of each. Here all are kept, and whole, since a
//! difference is not monotone and has to be written out. Only those are left out that cannot be part of the
//! result, because an operand that it must lie in has no use for them.

use super::alphabets::{Alphabets, AskedLevel, Selection};
use super::word_kinds::{WordKinds, Words};
use crate::algorithms::equations::operands::Operands;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::Node;
use crate::algorithms::multiset::classifier::Classifier;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::Alphabet;
use crate::objects::term::Composition;
use std::ops::Deref;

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

pub struct Kinds {
    alphabets: Alphabets,
    /// For each level but the top, from the innermost.
    found: Vec<LevelKinds>,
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
        let mut found = Vec::new();
        let alphabets = Alphabets::of(alphabet, stratified, roots, required, budget, |alphabets, depth| {
            let AskedLevel { level, test_askers, .. } = &alphabets.levels[depth];
            let kinds = match level.how {
                Composition::Sequential => LevelKinds::Words(alphabets.word_kinds(depth, budget)?),
                Composition::Parallel => {
                    let (atoms, tests) =
                        (alphabets.atoms_at(depth), Vec::from_iter(0..test_askers.len() as u32));
                    let leaves: Vec<&[u32]> = atoms.keys().map(Vec::as_slice).collect();
                    let classifier = Classifier::new(level, &tests, &leaves, test_askers, required, budget)?;
                    LevelKinds::Multisets(classifier, atoms.values().cloned().collect())
                }
            };
            let tests = kinds.tests().into_iter().map(Vec::from).collect();
            found.push(kinds);
            Ok(tests)
        })?;
        Ok(Self { alphabets, found })
    }

    /// For a level below the top.
    pub fn at(&self, depth: usize) -> &LevelKinds {
        &self.found[self.levels.len() - 1 - depth]
    }

    /// The words of the top level that are in operands of which `is_wanted` holds, which are given by their
    /// numbers.
    pub fn top(&self, is_wanted: impl Fn(&[u32]) -> bool, budget: &Budget) -> Limited<Words> {
        budget.enter_phase("discovering states");
        let (mut dfa, subsets) = self.run_tests(0, budget)?;
        dfa.accept_only(|state| is_wanted(&subsets.tags(state)));
        Words::minimal(&dfa, 0, budget)
    }
}
