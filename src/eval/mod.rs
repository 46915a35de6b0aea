//! Evaluation: a tree and a [`scope`] go in, and a typed [`value`] comes out.
//!
//! Nothing here has wording: grounds, failures, remarks and traces are data in [`report`], which `render`
//! puts into words.
//!
//! Read [`evaluate`] first. It hands the work to [`operators`], [`quantifiers`], [`theories`] and
//! [`calls`] of [`functions`], which all work in a [`context`].

pub mod backing;
pub mod bare_letters;
pub mod bindings;
pub mod branching;
pub mod calls;
pub mod context;
pub mod deferred;
pub mod evaluate;
pub mod functions;
pub mod lemmas;
pub mod lint;
pub mod names;
pub mod notation;
pub mod operators;
pub mod pointed;
mod posets;
mod quantifiers;
mod rationality;
pub mod report;
pub mod scope;
pub mod stepping;
pub mod theories;
pub mod value;
