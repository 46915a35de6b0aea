//! What can be settled when a side is not known to be rational.
//!
//! The questions are then undecidable in general (Corollary 6.2). [`isomorphic`] proves the plain
//! cases, and [`search`] looks for a witness.

pub mod isomorphic;
pub mod search;
