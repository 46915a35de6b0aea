//! Kleene algebra with tests (Kozen, 1997), on automata whose transitions carry Boolean guards.
//!
//! An *atom* says of each test whether it holds. A *guarded string* has an atom before and after each action,
//! and an inequality is a law of tests exactly when it holds of the guarded strings. Atoms are never listed:
//! a set of them is a decision diagram, as in Pous, *Symbolic Algorithms for Language Equivalence and Kleene
//! Algebra with Tests* (2015). Read on in this order:
//!
//! - [`guards`] are those diagrams, on the checker's own;
//! - [`normal`] writes terms in one way, so that equal derivatives are one state;
//! - [`derivatives`] are the states and their moves;
//! - [`inclusion`] searches the pairs of derivatives, and can assume that some terms are `0`, or below others;
//! - [`simulation`] is what such a search leaves as evidence;
//! - [`strings`] runs one guarded string, checks it, and keeps the tests that matter.
//!
//! A `∥` or `†` is read as one action, so there an inclusion is still a proof, but a failure refutes nothing.

mod derivatives;
mod guards;
mod inclusion;
mod normal;
mod simulation;
mod strings;

pub use derivatives::{Derivatives, State};
pub use inclusion::{Assumptions, Inclusion, Run};
pub use simulation::Simulation;
pub use strings::GuardedString;
