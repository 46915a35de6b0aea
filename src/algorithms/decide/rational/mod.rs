//! The exact comparison of two rational systems.
//!
//! [`kinds`] turns their pomsets into words over a finite alphabet, and [`word_level`] compares the
//! word automata.

pub mod claims;
mod inclusion;
pub mod kinds;
pub mod levels;
mod multiset_level;
pub mod narrate;
#[cfg(test)]
mod shortcut_tests;
pub mod subsets;
pub mod thread_cases;
pub mod thread_counts;
pub mod word_level;
