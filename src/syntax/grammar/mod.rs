//! The productions of `grammar/pomsh.ebnf` as nom parsers, each under its own name.
//!
//! [`statement`] has the top of that file, then come [`value`], [`binding`] and [`block`]. They read
//! [`tokens`]. Only the precedence of operators and the nesting of round brackets are not plain
//! productions: these go on the explicit stack of [`operators`], so that they can be a million deep.

mod binding;
mod block;
mod operators;
mod statement;
mod tokens;
mod value;

pub use statement::parse;
