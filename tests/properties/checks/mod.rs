//! The properties.

mod branching;
mod canonical;
mod certificates;
mod claims;
mod combining;
mod comparison;
mod congruence;
mod depth;
mod derivatives;
mod entailment;
mod exchange;
mod families;
mod formulas;
mod grammars;
mod guarded_strings;
mod membership;
mod methods;
mod nesting;
mod nfas;
mod pomsets;
mod posets;
mod printing;
mod rationality;
mod runs;
mod schemas;
mod simplification;
mod translations;

use crate::model::Value;
use crate::model::universe::UpTo;

/// Enumeration goes this far: there are a few hundred pomsets of this size over two letters.
const EVENTS: usize = 4;

#[track_caller]
fn assert_same_members(original: &Value, derived: &Value) {
    let (expected, actual) = (original.members(&UpTo(EVENTS)), derived.members(&UpTo(EVENTS)));
    let difference = expected.symmetric_difference(&actual).next();
    assert_eq!(difference, None, "{original}\ndiffers from\n{derived}");
}
