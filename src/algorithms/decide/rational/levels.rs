//! All the levels of a comparison, and what each hands to the level above: kinds, which become its letters.

use crate::algorithms::decide::Side;
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::smallest::prune;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Node, System};
use crate::algorithms::equations::views::{Asked, Level};
use crate::algorithms::multiset::orders;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::term::Composition;

/// The levels of both sides, from the top. The tests of the top level are the two sides.
pub struct Levels {
    pub stratified: Stratified,
    /// The two sides.
    pub roots: Vec<Node>,
    pub levels: Vec<Level>,
}

impl Levels {
    pub fn of(analysis: Analysis, budget: &Budget) -> Limited<Self> {
        let (roots, stratified) = (analysis.roots.clone(), Stratified::of(analysis, budget)?);
        Ok(Self { levels: Level::all(&stratified, &roots, budget)?, stratified, roots })
    }

    /// For the inclusion of `side` at any depth. The words of the other side must be right-linear.
    pub fn cyclic(mut system: System, roots: &[Node], side: Side, budget: &Budget) -> Limited<Self> {
        let stratified = Stratified { smallest: prune(&mut system, budget)?, system };
        let mut levels = Level::cyclic(&stratified, roots, budget)?;
        orders::prepare(&mut levels, side.other() as u32, budget)?;
        Ok(Self { levels, stratified, roots: roots.to_vec() })
    }

    /// By level: the tests that `side` asks, and the leaves of their views.
    pub fn asked_by(&self, side: Side, budget: &Budget) -> Limited<Vec<Asked>> {
        Asked::by_root(&self.levels, side as u32, budget)
    }
}

/// A test of the included side, and the tests of the other side that one of its pomsets passes.
pub struct Kind {
    pub included: u32,
    pub others: Vec<u32>,
    /// `None` where `others` are tests that every pomset of `included` passes, and not a real kind.
    pub example: Option<Pomset>,
}

impl Kind {
    /// The kind of the word whose atoms have the examples `factors`.
    pub fn of_word(
        how: Composition,
        included: u32,
        mut others: Vec<u32>,
        factors: &[Pomset],
        pomsets: &mut Pomsets,
        budget: &Budget,
    ) -> Limited<Self> {
        let is_real = !factors.contains(&Pomset::EMPTY);
        others.sort_unstable();
        Ok(Self {
            included,
            others,
            example: is_real.then(|| pomsets.compose(how, factors, budget)).transpose()?,
        })
    }
}

/// A letter of the level above, given by the leaves that `example` matches: all such leaves of the other
/// side, and those of the included side for which no better atom was found. An atom with an empty example
/// stands for several kinds at once, and has the leaves that they all match.
#[derive(Clone)]
pub struct Atom {
    pub leaves: Vec<u32>,
    pub example: Pomset,
    pub events: u64,
}

pub struct Atoms {
    pub atoms: Vec<Atom>,
    /// For each leaf of the included side, the atoms that match it and the fewest leaves of the other side.
    pub kept_for: OrderedMap<u32, Vec<usize>>,
}

impl Atoms {
    pub fn atoms_for(&self, leaves: &[u32]) -> Vec<Atom> {
        let needed: OrderedSet<usize> =
            leaves.iter().filter_map(|leaf| self.kept_for.get(leaf)).flatten().copied().collect();
        needed.into_iter().map(|atom| self.atoms[atom].clone()).collect()
    }

    /// The letters, and one atom for all the kinds of each leaf.
    pub fn coarse_atoms_for(&self, leaves: &[u32]) -> Vec<Atom> {
        let mut atoms = self.atoms_for(leaves);
        atoms.retain(|atom| atom.events == 1);
        for kept in leaves.iter().filter_map(|leaf| self.kept_for.get(leaf)) {
            let kinds = kept.iter().map(|&atom| self.atoms[atom].clone()).filter(|atom| atom.events > 1);
            atoms.extend(kinds.reduce(|mut all, next| {
                all.leaves.retain(|leaf| next.leaves.binary_search(leaf).is_ok());
                Atom { example: Pomset::EMPTY, ..all }
            }));
        }
        atoms
    }
}
