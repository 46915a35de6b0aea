//! The exchange law: `(e ∥ f) · (g ∥ h)` refines `e · g ∥ f · h`.
//!
//! A pomset *refines* another if it is the other with more order. The right side of `X refines Y` is a
//! [`specification`], which is run as a Petri net. That idea is due to Brunet, Pous and Struth, *On
//! Decidability of Concurrent Kleene Algebra* (2017). Read on in this order:
//!
//! - [`positions`] are the markings, and [`net`] has the moves between them;
//! - [`direct`] tests one pomset, by [`partition`] or by [`schedule`], and [`derivation`] shows how;
//! - [`search`] runs a whole language on [`sets`] of positions, with [`colours`] for its threads;
//! - [`question`] makes a verdict of that;
//! - [`methods`] lists that and the [`shortcuts`], and [`refinement`] runs them;
//! - [`mod@closure`] builds languages, from [`segments`] or from [`words`].

mod account;
mod closure;
mod colours;
mod covering;
mod derivation;
mod direct;
#[cfg(test)]
mod method_tests;
mod methods;
mod net;
mod outcome;
mod partition;
mod positions;
mod question;
mod refinement;
mod schedule;
mod search;
mod segments;
mod sets;
mod sharing;
mod shortcuts;
mod solving;
mod specification;
mod words;
mod writer;

pub use closure::{Closure, closure};
pub use direct::METHODS as DIRECT_METHODS;
pub use methods::METHODS;
pub use outcome::{ClosureStep, Exchange, Obstacle, Refinement, RefinementStep, Stage};
pub use refinement::{refines, refines_with_method};
pub use segments::Refinements;
