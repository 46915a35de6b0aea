//! Tests of a multiset level as one semilinear set, with the blocks multiplied out.

use super::Multisets;
use super::commutative::Commutative;
use super::semilinear::{Linear, Semilinear};
use crate::algorithms::equations::views::Level;
use crate::base::budget::Budget;
use crate::base::limits::Limited;

/// The union of `tests`, as counts of `atoms`, each of which is given by the leaves that it matches. The
/// empty multiset may be in it or not.
pub fn counts_of(level: &Level, tests: &[u32], atoms: &[&[u32]], budget: &Budget) -> Limited<Semilinear> {
    let Multisets { mut blocks, mut semilinears, .. } = Multisets::new(level, tests, atoms, budget)?;
    let summands: Vec<Commutative> = blocks.tests.iter().map(|&(_, x)| x).collect();
    let union = blocks.arena.sum(&summands, budget)?;
    let places = blocks.places();
    let by_atom = |vector: &Vec<u64>| Vec::from_iter(places.iter().map(|&place| vector[place]));
    let renumbered =
        |set: &Linear| Linear::new(by_atom(&set.base), set.periods.iter().map(by_atom).collect(), budget);
    let set = semilinears.of(&blocks.arena, union, 0..atoms.len(), budget)?;
    set.0.iter().map(renumbered).collect::<Limited<_>>().map(Semilinear)
}
