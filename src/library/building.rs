//! How a program builds [`values`](super::values).

use super::error::Error;
use super::values::{Automaton, Expression, Form, Hypothesis, Pomset, Theory, Value};
use super::{copy, entering};
use crate::base::budget::Budget;
use crate::objects::pomset::Pomsets;
use crate::objects::term::Terms;
use crate::render::text::printer::Printer;
use crate::render::text::style::Style;
use std::fmt;
use std::ops::Add;

/// Each of these takes constant time, and simplifies nothing.
impl Expression {
    /// `0`, the empty language.
    pub fn zero() -> Self {
        Form::Zero.into()
    }

    /// `1`, the language of the empty pomset.
    pub fn one() -> Self {
        Form::One.into()
    }

    /// The letter of this name, which may be any text without `"` or control characters. `~p` is the complement
    /// of the test `p`.
    pub fn letter(name: &str) -> Self {
        Form::Letter(name.into()).into()
    }

    /// `self . next`
    #[must_use]
    pub fn then(&self, next: &Self) -> Self {
        Form::Sequence(self.operand(), next.operand()).into()
    }

    /// `self || other`
    #[must_use]
    pub fn beside(&self, other: &Self) -> Self {
        Form::Parallel(self.operand(), other.operand()).into()
    }

    /// `self*`
    #[must_use]
    pub fn star(&self) -> Self {
        Form::Star(self.operand()).into()
    }

    /// `self!`
    #[must_use]
    pub fn parallel_star(&self) -> Self {
        Form::ParallelStar(self.operand()).into()
    }

    fn operand(&self) -> Self {
        Self { node: self.node.clone(), pomset: None }
    }
}

impl Add for &Expression {
    type Output = Expression;

    fn add(self, other: Self) -> Expression {
        Form::Sum(self.operand(), other.operand()).into()
    }
}

/// In the input syntax. It ends in `...` if it is longer than a result may be.
impl fmt::Display for Expression {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let budget = Budget::default();
        let mut terms = Terms::default();
        let mut printer = Printer::new(budget.limits.output as usize, &budget);
        let written = entering::term(&mut terms, self, &budget).and_then(|e| printer.term(&terms, e));
        let ending = if written.is_ok() { "" } else { "..." };
        write!(formatter, "{}{ending}", Style::PLAIN.render(&printer.out))
    }
}

impl fmt::Debug for Expression {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Expression({self})")
    }
}

/// Fails unless the expression is made of `1`, letters, `.` and `||`.
impl TryFrom<&Expression> for Pomset {
    type Error = Error;

    fn try_from(expression: &Expression) -> Result<Self, Error> {
        let budget = Budget::default();
        let mut terms = Terms::default();
        let e = entering::term(&mut terms, expression, &budget).map_err(Error::limit)?;
        if !terms.facts(e).is_pomset {
            return Err(Error::new("a pomset is made of `1`, letters, `.` and `||`"));
        }
        let mut pomsets = Pomsets::default();
        let u = pomsets.of_term(&terms, e, &budget).map_err(Error::limit)?;
        copy::pomset(&terms.alphabet, &pomsets, u, &budget).map_err(Error::limit)
    }
}

impl Automaton {
    /// The state that accepts nothing.
    pub const BOT: usize = 0;
    /// The state that accepts, and has no transitions.
    pub const TOP: usize = 1;

    /// Adds a state, and gives its number.
    pub fn add_state(&mut self, name: &str, accepts: bool) -> usize {
        self.states.push(name.into());
        self.accepting.push(accepts);
        self.states.len() - 1
    }
}

/// Only `bot` and `top`. It starts in `bot`.
impl Default for Automaton {
    fn default() -> Self {
        let states = vec!["bot".into(), "top".into()];
        Self { states, start: Self::BOT, accepting: vec![false, true], transitions: Vec::new() }
    }
}

impl FromIterator<Hypothesis> for Theory {
    fn from_iter<Rows: IntoIterator<Item = Hypothesis>>(rows: Rows) -> Self {
        Self { rows: rows.into_iter().collect(), ..Self::default() }
    }
}

impl From<&Expression> for Value {
    fn from(expression: &Expression) -> Self {
        Self::Expression(expression.clone())
    }
}

impl From<&Automaton> for Value {
    fn from(automaton: &Automaton) -> Self {
        Self::Automaton(automaton.clone())
    }
}

impl From<&Theory> for Value {
    fn from(theory: &Theory) -> Self {
        Self::Theory(theory.clone())
    }
}
