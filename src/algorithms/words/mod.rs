//! Word automata, built as far as they are needed.

pub mod stack_automaton;
