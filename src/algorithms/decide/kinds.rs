//! The kinds of pomsets at each level, found from the inside out.
//!
//! A *kind* is a set of a level's tests that is exactly what holds of some pomset with two or more
//! parts. The level above cannot tell two pomsets of one kind apart, so the kinds and the letters are
//! a finite, disjoint alphabet for it, and a smallest example of each is all that a witness needs.

use super::words::word_kinds;
use crate::algorithms::multiset::Multisets;
use crate::algorithms::stratify::Stratified;
use crate::algorithms::system::Node;
use crate::algorithms::views::Level;
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::term::Composition;

/// A set of tests, with a smallest pomset that passes exactly those.
pub struct Kind {
    pub tests: Vec<u32>,
    pub example: Pomset,
}

/// The letters and kinds that match the same leaves, with the smallest example among them.
pub struct Atom {
    pub leaves: Vec<u32>,
    pub example: Pomset,
    pub events: u64,
}

pub struct Levels {
    pub stratified: Stratified,
    /// From the top, each with its kinds. The top level has none: it is asked a different question.
    pub levels: Vec<(Level, Vec<Kind>)>,
    /// The alphabet of the top level.
    pub atoms: Vec<Atom>,
}

impl Levels {
    pub fn find(
        stratified: Stratified,
        roots: &[Node],
        pomsets: &mut Pomsets,
        budget: &Budget,
    ) -> Limited<Self> {
        budget.enter_phase("finding kinds");
        let mut levels = vec![(Level::top(&stratified, roots, budget)?, Vec::new())];
        while let Some((last, _)) = levels.last().filter(|(last, _)| !last.inner_tests.is_empty()) {
            levels.push((last.below(&stratified, budget)?, Vec::new()));
        }
        let mut atoms = atoms_of(&levels[levels.len() - 1].0, &[], pomsets, budget)?;
        for depth in (1..levels.len()).rev() {
            levels[depth].1 = kinds_of(&levels[depth].0, &atoms, pomsets, budget)?;
            atoms = atoms_of(&levels[depth - 1].0, &levels[depth].1, pomsets, budget)?;
        }
        Ok(Self { stratified, levels, atoms })
    }

    pub fn top(&self) -> &Level {
        &self.levels[0].0
    }
}

/// What matches no leaf is in no test, and is left out.
fn atoms_of(level: &Level, kinds_below: &[Kind], pomsets: &Pomsets, budget: &Budget) -> Limited<Vec<Atom>> {
    let letters = level.leaves_of_letter.iter().map(|(&a, leaves)| (leaves.clone(), Pomset::letter(a)));
    let kinds = kinds_below.iter().map(|kind| (level.leaves_of_tests(&kind.tests), kind.example));
    let mut smallest = OrderedMap::default();
    for (leaves, example) in letters.chain(kinds) {
        budget.spend(leaves.len())?;
        let best = smallest.entry(leaves).or_insert(example);
        if pomsets.events(example) < pomsets.events(*best) {
            *best = example;
        }
    }
    Ok(smallest
        .into_iter()
        .map(|(leaves, example)| Atom { leaves, example, events: pomsets.events(example) })
        .collect())
}

fn kinds_of(level: &Level, atoms: &[Atom], pomsets: &mut Pomsets, budget: &Budget) -> Limited<Vec<Kind>> {
    if level.how == Composition::Sequential {
        return word_kinds(level, atoms, pomsets, budget);
    }
    let (leaves, weights): (Vec<&[u32]>, Vec<u64>) =
        atoms.iter().map(|atom| (&atom.leaves[..], atom.events)).unzip();
    let kinds = Multisets::new(level, &leaves, budget)?.kinds(&weights, budget)?.into_iter().map(|kind| {
        let components = kind.example.into_iter().map(|(atom, count)| (atoms[atom].example, count));
        Ok(Kind { tests: kind.tests, example: pomsets.parallel(components, budget)? })
    });
    kinds.collect()
}
