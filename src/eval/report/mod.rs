//! What evaluation has to say besides a value, as data: grounds, failures, remarks and traces.

pub mod caution;
pub mod failure;
pub mod foreign;
pub mod lemma;
pub mod note;
pub mod reason;
pub mod theory;
pub mod trace;
