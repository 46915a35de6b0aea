//! Finds certificates for inequalities with threads that need no premise. Nothing here is trusted.
//!
//! A bi-Kleene algebra is a Kleene algebra twice, so the [`finder`] goes level by level. At each, the lower
//! side is a word automaton over atoms, and the upper side answers each atom with one of its [`offers`].
//! [`pairs`] searches that game and writes its table. Where no one offer takes all of an atom, the atom is
//! first cut into [`pieces`]. Where the [`shapes`] of the two sides correspond no table is needed, and an
//! [`outline`] of each settles most comparisons that are false. All steps go through a [`Writer`].
//!
//! Without `†` and the exchange law this is complete. With `†` it finds the proofs in which the upper side
//! never owes more than a bounded number of threads, and those that one induction reduces to such.

mod finder;
mod offers;
mod outline;
mod pairs;
mod pieces;
mod shapes;
mod writer;

pub use finder::find;
pub use writer::Writer;
