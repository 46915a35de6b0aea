//! The paper's four translations.

mod elimination;
pub mod from_system;
pub mod grammars;
mod ordering;
pub mod raw_support;
pub mod syntactic;
pub mod to_branching;
pub mod to_expression;
pub mod to_grammar;
pub mod triples;

pub use elimination::{Edge, Elimination, Graph, Vertex, solve_hastily};
