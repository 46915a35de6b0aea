//! The paper's definitions, written for plainness and not for speed.

pub mod algebra;
pub mod automaton;
pub mod branching;
pub mod congruence;
pub mod derivative;
pub mod expr;
pub mod grammar;
pub mod pomset;
pub mod poset;
pub mod read;
pub mod refinement;
pub mod universe;
mod value;

pub use automaton::Automaton;
pub use branching::Branching;
pub use expr::Expr;
pub use grammar::Grammar;
pub use pomset::Pomset;
pub use value::Value;

/// Makes `Debug` print pomsh syntax, so that a failing input can be pasted into the shell.
macro_rules! debug_as_display {
    ($($sort:ty),*) => {$(
        impl std::fmt::Debug for $sort {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                std::fmt::Display::fmt(self, formatter)
            }
        }
    )*};
}

debug_as_display!(Automaton, Branching, Expr, Grammar, Pomset, Value);
