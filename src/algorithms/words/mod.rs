//! Word automata: built as far as they are needed, or written out and searched from both ends.

pub mod antichain;
pub mod labels;
pub mod minimise;
pub mod nfa;
pub mod product;
pub mod right_linear;
mod simulation;
pub mod stack_automaton;
pub mod subsets;
pub mod two_way;
#[cfg(test)]
mod two_way_tests;
