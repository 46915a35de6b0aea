//! Remarks on an evaluation that change nothing.

use super::foreign::ForeignDoubt;
use super::reason::Beyond;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    /// The paper's E(e) does not cover this expression.
    ZeroProduct,
    RunTooLarge,
    NothingToTrace,
    BeyondThePaper(Beyond),
    /// A letter whose characters are all letters too.
    Juxtaposed(Arc<str>),
    /// A letter in a rule that has a non-terminal among its characters.
    JuxtaposedInRule(Arc<str>),
    Foreign(ForeignDoubt),
}
