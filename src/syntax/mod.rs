//! From bytes to statements. `grammar/pomsh.ebnf` describes the language; nothing here evaluates it.
//!
//! [`decode`] gives a [`source`] its text, the [`lexer`] cuts that into tokens, [`statements`] finds where
//! each statement ends, and the [`grammar`] gives it a [`tree`] or an [`error`].

pub mod decode;
#[cfg(test)]
mod ebnf_tests;
pub mod error;
pub mod formats;
pub mod grammar;
pub mod latex;
pub mod lexer;
pub mod long_pomset;
pub mod lookalikes;
pub mod migration;
pub mod openings;
pub mod relations;
pub mod source;
pub mod span;
pub mod statements;
pub mod tree;
