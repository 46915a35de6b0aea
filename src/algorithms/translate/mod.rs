//! The paper's four translations.

mod elimination;
pub mod grammars;
mod ordering;
pub mod raw_support;
pub mod syntactic;
pub mod to_expression;

pub use elimination::{Edge, Elimination, Vertex};
