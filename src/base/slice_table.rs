//! A table that gives each distinct slice a number, so that slices can be compared and hashed as numbers.
//!
//! A subset construction keeps its sets of states here, and a pomset store its lists of parts. There can
//! be millions of short slices, so they lie one after another in a single vector. A hash map with a
//! vector for each key was turned down: it would allocate once for every slice.

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash};

/// Numbers distinct slices from 0, in order of arrival.
pub struct SliceTable<T> {
    items: Vec<T>,
    /// Slice `n` is `items[bounds[n]..bounds[n + 1]]`.
    bounds: Vec<usize>,
    /// Each number with its slice's hash, so that growing never rereads a slice.
    numbers: HashTable<(u32, u32)>,
}

impl<T> Default for SliceTable<T> {
    fn default() -> Self {
        Self { items: Vec::new(), bounds: vec![0], numbers: HashTable::new() }
    }
}

/// Repeats a hash in both halves of a word: `hashbrown` picks a bucket by the low bits, and tells the
/// entries of a bucket apart by the high ones.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<T: Copy + Eq + Hash> SliceTable<T> {
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn total_items(&self) -> usize {
        self.items.len()
    }

    pub fn get(&self, number: usize) -> &[T] {
        &self.items[self.bounds[number]..self.bounds[number + 1]]
    }

    /// The slice's number, and whether it is new.
    pub fn intern(&mut self, slice: &[T]) -> (usize, bool) {
        let hash = (FxBuildHasher.hash_one(slice).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32;
        let same = |&(number, other): &(u32, u32)| other == hash && self.get(number as usize) == slice;
        if let Some(&(number, _)) = self.numbers.find(widen(hash), same) {
            return (number as usize, false);
        }
        let number = self.len();
        if number == 0 {
            // Most tables stay small, and would otherwise be allocated three times on the way.
            self.items.reserve(32);
            self.bounds.reserve(14);
            self.numbers.reserve(14, |entry| widen(entry.1));
        }
        self.items.extend_from_slice(slice);
        self.bounds.push(self.items.len());
        self.numbers.insert_unique(widen(hash), (number as u32, hash), |entry| widen(entry.1));
        (number, true)
    }
}
