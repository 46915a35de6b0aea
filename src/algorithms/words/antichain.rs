//! The sets that a search has met beside each state, kept so as to ask: was one of them a subset of this?

use crate::base::budget::Budget;
use crate::base::is_subset;
use crate::base::limits::Limited;
use crate::base::slice_table::SliceTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::{BuildHasher, Hash};

/// This many sets can be passed over by their signatures in the time of one look-up in a hash table.
const SCANNED_PER_LOOKUP: usize = 16;

/// A bit for each member, by its hash. A subset has a subset of the bits.
type Signature = u128;

#[derive(Clone, Copy)]
struct Kept {
    signature: Signature,
    set: u32,
}

/// Sets are sorted, and known by their numbers in one table.
pub struct Antichain<T> {
    /// By state.
    kept: Vec<Vec<Kept>>,
    /// For the states with many sets, the same by their last member, which is the newest and so the rarest.
    by_last_member: FxHashMap<(usize, T), Vec<Kept>>,
}

impl<T> Default for Antichain<T> {
    fn default() -> Self {
        Self { kept: Vec::new(), by_last_member: FxHashMap::default() }
    }
}

impl<T: Copy + Ord + Hash> Antichain<T> {
    /// Keeps `set` beside `state`, unless a subset of it is kept there. Says whether it did.
    pub fn admits(&mut self, state: usize, set: u32, sets: &SliceTable<T>, budget: &Budget) -> Limited<bool> {
        let members = sets.get(set as usize);
        let signature =
            members.iter().fold(0, |bits, member| bits | 1 << (FxBuildHasher.hash_one(member) % 127));
        let has_subset = |candidates: &[Kept]| {
            budget.spend(1 + candidates.len() / 4)?;
            for earlier in candidates.iter().filter(|earlier| earlier.signature & !signature == 0) {
                budget.spend(2)?;
                if earlier.set == set || is_subset(sets.get(earlier.set as usize), members) {
                    return Ok(true);
                }
            }
            Limited::Ok(false)
        };
        if self.kept.len() <= state {
            self.kept.resize_with(state + 1, Vec::new);
        }
        let kept = &mut self.kept[state];
        budget.spend(members.len() / 4)?;
        if kept.len() <= SCANNED_PER_LOOKUP * members.len().max(1) {
            if has_subset(kept)? {
                return Ok(false);
            }
        } else {
            for &member in members {
                if has_subset(self.by_last_member.get(&(state, member)).map_or(&[], Vec::as_slice))? {
                    return Ok(false);
                }
            }
        }
        if members.is_empty() {
            kept.clear();
        }
        kept.push(Kept { signature, set });
        if kept.len() > SCANNED_PER_LOOKUP {
            let unlisted = if kept.len() == SCANNED_PER_LOOKUP + 1 { 0 } else { kept.len() - 1 };
            for &entry in &kept[unlisted..] {
                if let Some(&last) = sets.get(entry.set as usize).last() {
                    self.by_last_member.entry((state, last)).or_default().push(entry);
                }
            }
        }
        Ok(true)
    }
}
