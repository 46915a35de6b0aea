//! The paper's objects and definitions. Nothing here knows of syntax, colour or files.

pub mod alphabet;
pub mod application;
pub mod automaton;
pub mod branching;
pub mod congruence;
pub mod cover;
mod decomposition;
pub mod derivative;
pub mod formula;
pub mod grammar;
pub mod nesting;
pub mod pomset;
pub mod poset;
pub mod term;
pub mod theory;
