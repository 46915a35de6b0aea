//! Refinement for posets that need not be series-parallel.
//!
//! [`matching`] compares two posets, and [`isomorphism`] tells whether they are the same. [`plans`] asks whether a
//! whole language refines a poset, and [`partition`] whether a poset refines a member of a language.
//! [`mod@closure`] builds the automaton of all that refines a poset.

mod closure;
mod events;
mod isomorphism;
mod matching;
mod partition;
mod plans;

pub use closure::closure;
pub use isomorphism::are_isomorphic;
pub use matching::{Flaw, flaw};
pub use partition::refines_member;
pub use plans::{Plans, all_refine};
