//! Puts a multiset level of a comparison to the arithmetic.

use super::levels::{Atom, Kind};
use crate::algorithms::equations::views::Level;
use crate::algorithms::multiset::Multisets;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::pomset::{Pomset, Pomsets};

/// One test of a multiset level, against the other side's.
pub struct MultisetQuestion<'a> {
    pub level: &'a Level,
    pub included: u32,
    pub others: &'a [u32],
}

impl MultisetQuestion<'_> {
    fn multisets(&self, atoms: &[Atom], budget: &Budget) -> Limited<Multisets> {
        let leaves: Vec<&[u32]> = atoms.iter().map(|atom| &atom.leaves[..]).collect();
        Multisets::new(self.level, &[&[self.included], self.others].concat(), &leaves, budget)
    }

    /// The included test is at place 0.
    fn others_at(&self, places: &[u32]) -> Vec<u32> {
        let mut others: Vec<u32> =
            places.iter().filter_map(|&place| Some(self.others[place.checked_sub(1)? as usize])).collect();
        others.sort_unstable();
        others
    }

    /// A kind without an example for each summand of the included test.
    pub fn plain_kinds(&self, atoms: &[Atom], effort: u64, budget: &Budget) -> Limited<Vec<Kind>> {
        let above = self.multisets(atoms, budget)?.plainly_above_first(effort, budget)?;
        Ok(above
            .iter()
            .map(|places| Kind { included: self.included, others: self.others_at(places), example: None })
            .collect())
    }

    pub fn kinds(&self, atoms: &[Atom], pomsets: &mut Pomsets, budget: &Budget) -> Limited<Vec<Kind>> {
        let weights: Vec<u64> = atoms.iter().map(|atom| atom.events).collect();
        let kinds =
            self.multisets(atoms, budget)?.kinds_within_first(&weights, budget)?.into_iter().map(|kind| {
                let components = kind.example.iter().map(|&(atom, count)| (atoms[atom].example, count));
                let is_real =
                    components.clone().all(|(example, count)| example != Pomset::EMPTY || count == 0);
                let example = is_real.then(|| pomsets.parallel(components, budget)).transpose()?;
                Ok(Kind { included: self.included, others: self.others_at(&kind.tests), example })
            });
        kinds.collect()
    }
}
