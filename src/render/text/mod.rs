//! Terms as [`markup`], and markup as styled and wrapped text.

pub mod abbreviation;
pub mod branching;
mod formula;
pub mod highlight;
pub mod markup;
pub mod poset;
pub mod printer;
pub mod style;
pub mod textbook;
pub mod wrap;
