//! Word automata, built as far as they are needed.

#[allow(dead_code)]
pub mod determinise;
#[allow(dead_code)]
pub mod dfa;
#[allow(dead_code)]
pub mod minimise;
pub mod stack_automaton;
