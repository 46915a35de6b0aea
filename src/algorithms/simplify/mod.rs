//! Smaller values of the same sort and language, and the steps that lead to them.

mod automaton;
mod branching;
mod expression;
mod grammar;
mod grouping;
mod within;

pub use automaton::simplify_automaton;
pub use branching::trim_branching;
pub use expression::Simplifier;
pub use grammar::simplify_grammar;

use crate::objects::term::{Composition, Term};

/// A law of bi-Kleene algebra. Below, `∘` is the composition given, and `°` is its closure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Law {
    /// An expression without letters is `0` or `1`.
    NoLetters,
    /// `x + 0 = x` and `x + x = x`.
    Sum,
    /// `x ∘ 1 = x`.
    Unit(Composition),
    /// `x ∘ 0 = 0`.
    Zero(Composition),
    /// `x ∘ y + x ∘ z = x ∘ (y + z)`, or the same from the other end.
    Distributivity,
    /// `1 + x ∘ x° = x°`.
    Unfolding(Composition),
    /// `x + y = y`, for `x` within `y`.
    Covered,
    /// `x ∘ y° = y°`, for a nullable `x` within `y°`.
    Absorption(Composition),
    /// `x* · (y · x*)* = (x + y)*`, or the same from the other end.
    Denesting,
    /// Within a closure, `1` adds nothing, and `x°`, `x ∘ x°` or a product of nullables is as good as its parts.
    InClosure(Composition),
    /// `(x + y ∘ z)° = (x + y)°` for a nullable `z` within that, and `(x + z)° = x°` for any `z` within that.
    Repeated(Composition),
}

/// A subexpression, and what a law made of it.
#[derive(Clone, Copy, Debug)]
pub struct Rewrite {
    pub law: Law,
    pub from: Term,
    pub to: Term,
}

/// Non-terminals stand in these terms as symbols.
#[derive(Clone, Debug)]
pub enum GrammarStep {
    /// It derives nothing, so it goes, with every rule that uses it.
    Barren { name: Term },
    /// It derives only the empty pomset, so it is left out of every rule.
    OnlyEmpty { name: Term },
    /// The start does not use it.
    Unreachable { name: Term },
    /// `name -> name` derives nothing new.
    OwnRule { name: Term },
    /// A rule of `name` loses its empty operands.
    Units { name: Term, from: Term, to: Term },
    /// Its `rules` are written where it was used: in one place, or else it only renamed something.
    Inlined { name: Term, rules: Vec<Term>, is_used_once: bool },
}
