//! All expressions, automata or grammars, or all members of a language, size by size.
//!
//! A family is never held whole. It gives [`blueprint`]s, which are small, belong to no store of terms, and so
//! can be built on any thread. [`trees`] has the expressions, [`rows`] the automata and grammars, and
//! [`members`] the pomsets; [`family`] is what a search sees of the first two.

pub mod blueprint;
pub mod family;
pub mod members;
mod rows;
pub mod trees;

use crate::base::methods::{Method, Share};

/// The search itself is in `eval`, since it evaluates claims.
pub const REPEATS: Method = Method {
    name: "repeats",
    purpose: "passes over an instance that has the normal form of an earlier one",
    share: Share::Whole,
    run: (),
};
