//! Tools that every layer uses, and that know nothing of pomsets.

pub mod budget;
pub mod components;
pub mod deep;
pub mod limits;
pub mod methods;
pub mod random;
pub mod recorder;
pub mod slice_table;
pub mod thresholds;

/// Declares a `Copy` index into an arena.
macro_rules! arena_id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);

        impl $name {
            /// The memory limit is capped so that no arena outgrows 32 bits.
            pub const fn at(index: usize) -> Self {
                Self(index as u32)
            }

            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use arena_id;

/// An insertion-ordered map with a fast hash.
pub type OrderedMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
/// An insertion-ordered set with a fast hash.
pub type OrderedSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;

/// The places of the ones in `word`, lowest first.
#[inline]
pub fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(bit)
    })
}

/// For sorted slices without repeats.
#[inline]
pub fn is_subset<T: Ord>(small: &[T], large: &[T]) -> bool {
    if 8 * small.len() < large.len() {
        return small.iter().all(|member| large.binary_search(member).is_ok());
    }
    let mut rest = large.iter();
    small.len() <= large.len()
        && small.iter().all(|member| rest.find(|&other| other >= member) == Some(member))
}
