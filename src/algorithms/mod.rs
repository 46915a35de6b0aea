//! Translations, membership and decision procedures.
//!
//! Read [`system`] first: every kind of language becomes a system of equations, so that each
//! algorithm is written once.

pub mod bisimulation;
pub mod decide;
pub mod enumerate;
pub mod machine;
pub mod membership;
pub mod multiset;
pub mod pumping;
pub mod raw_support;
pub mod recursion;
pub mod simplify;
pub mod smallest;
pub mod stratify;
pub mod system;
pub mod translate;
pub mod views;
