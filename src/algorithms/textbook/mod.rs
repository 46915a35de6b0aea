//! The constructions of a first course, on automata whose states keep their names.
//!
//! The methods of [`words`](super::words) are faster, but they merge and renumber states as they go. Here the
//! result is the one that a reader gets by hand.

pub mod mirror;
pub mod pairs;
pub mod partial_derivatives;
pub mod partition;
pub mod right_linear;
pub mod subsets;
