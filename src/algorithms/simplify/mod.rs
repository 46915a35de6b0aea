//! Smaller values of the same sort and language.

mod automaton;
mod expression;
mod grammar;
mod grouping;
mod steps;
mod within;

pub use automaton::simplify_automaton;
pub use expression::Simplifier;
pub use grammar::simplify_grammar;
pub use steps::{GrammarStep, Law, Rewrite};
