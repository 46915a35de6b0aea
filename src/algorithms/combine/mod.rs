//! New languages from old ones.
//!
//! [`operators`] needs only the way back from a system. The rest sorts pomsets into [`kinds`], on which
//! [`boolean`] builds intersection and difference, and [`canonical`] an automaton that depends only on the
//! language. A [`formula`] answers questions about intersections and differences that are not built.
//! With a [`branching`] language, the same kinds do at any depth.

pub mod alphabets;
pub mod boolean;
pub mod branching;
pub mod canonical;
mod diagrams;
mod equations;
pub mod formula;
pub mod kinds;
#[cfg(test)]
mod method_tests;
pub mod operators;
mod restriction;
mod shorten;
pub mod steps;
mod tables;
mod triples;
