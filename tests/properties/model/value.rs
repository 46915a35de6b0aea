//! Anything that has a language.

use super::universe::{Language, PartsOf, Universe, Widths};
use super::{Automaton, Branching, Expr, Grammar, Pomset};
use std::collections::BTreeMap;
use std::fmt;

#[derive(Clone, PartialEq, Eq)]
pub enum Value {
    Expr(Expr),
    Automaton(Automaton),
    Grammar(Grammar),
    Branching(Branching),
}

impl Value {
    pub fn members<U: Universe>(&self, universe: &U) -> Language<U> {
        match self {
            Self::Expr(e) => e.members(universe, &BTreeMap::new()),
            Self::Automaton(automaton) => automaton.members(universe),
            Self::Grammar(grammar) => grammar.members(universe),
            Self::Branching(automaton) => automaton.members(universe),
        }
    }

    /// The random input is small, so a width that passes the ceiling has no bound.
    pub fn has_bounded_width(&self) -> bool {
        let ceiling = 100;
        !self.members(&Widths { ceiling }).contains(&ceiling)
    }

    pub fn contains(&self, pomset: &Pomset) -> bool {
        self.members(&PartsOf::new(pomset)).contains(pomset)
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Expr(e) => e.fmt(formatter),
            Self::Automaton(automaton) => automaton.fmt(formatter),
            Self::Grammar(grammar) => grammar.fmt(formatter),
            Self::Branching(automaton) => automaton.fmt(formatter),
        }
    }
}
