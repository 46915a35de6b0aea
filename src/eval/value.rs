//! What a statement can evaluate to.

use super::pointed::Pointed;
use super::reason::{Reason, Ruling, Specimen};
use super::sort::Sort;
use crate::algorithms::equations::system::Language;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::automaton::State;
use crate::objects::derivative::Label;
use crate::objects::grammar::{Grammar, NonTerminal};
use crate::objects::term::{Form, Term, Terms};
use num_bigint::BigUint;
use std::sync::Arc;

#[derive(Clone)]
pub enum Value {
    Expression(Term),
    Number(Arc<BigUint>),
    Automaton(Pointed),
    Grammar(Arc<Grammar>, NonTerminal),
    List(Arc<List>),
    Verdict(Arc<Verdict>),
}

impl Value {
    pub fn number(number: impl Into<BigUint>) -> Self {
        Self::Number(Arc::new(number.into()))
    }

    pub fn list(list: List) -> Self {
        Self::List(Arc::new(list))
    }

    pub fn sort(&self) -> Sort {
        match self {
            Self::Expression(_) => Sort::Expression,
            Self::Number(_) => Sort::Number,
            Self::Automaton(_) => Sort::Automaton,
            Self::Grammar(..) => Sort::Grammar,
            Self::List(_) => Sort::List,
            Self::Verdict(_) => Sort::Verdict,
        }
    }

    pub fn language(&self) -> Option<Language<'_>> {
        match self {
            Self::Expression(e) => Some(Language::Expression(*e)),
            Self::Automaton(pointed) => Some(Language::Automaton(pointed.automaton(), pointed.start)),
            Self::Grammar(grammar, start) => Some(Language::Grammar(grammar, *start)),
            _ => None,
        }
    }

    /// `0` and `1` are numbers too.
    pub fn as_number(&self) -> Option<BigUint> {
        match self {
            Self::Number(number) => Some(BigUint::clone(number)),
            Self::Expression(Term::ZERO) => Some(0u8.into()),
            Self::Expression(Term::ONE) => Some(1u8.into()),
            _ => None,
        }
    }
}

/// A transition, with its threads and target as expressions or as symbols for states.
pub type Move = (Label<Term>, Term);

pub enum List {
    Terms(Vec<Term>),
    /// The states of a syntactic automaton are only written out when they are shown.
    Derivatives(Pointed, Vec<State>),
    States(Pointed, Vec<State>),
    /// With the automaton whose states the symbols are, if they are not expressions.
    Moves(Option<Pointed>, Vec<Move>),
    Items(Vec<Value>),
}

impl List {
    /// A move is `[a, target]` or `[[thread, thread], target]`.
    pub fn item(&self, index: usize, terms: &mut Terms, budget: &Budget) -> Limited<Value> {
        budget.tick()?;
        Ok(match self {
            Self::Terms(items) => Value::Expression(items[index]),
            Self::Derivatives(pointed, states) => {
                Value::Expression(pointed.meaning(terms, states[index], budget)?.unwrap_or(Term::ZERO))
            }
            Self::States(pointed, states) => Value::Automaton(pointed.state(states[index])),
            Self::Moves(automaton, moves) => {
                let state = |terms: &Terms, e| match automaton {
                    Some(pointed) => Value::Automaton(pointed.state(pointed.state_of_symbol(terms, e))),
                    None => Value::Expression(e),
                };
                let label = match moves[index].0 {
                    Label::Letter(a) => Value::Expression(terms.make(Form::Letter(a))),
                    Label::Fork(g, h) => Value::list(Self::Items(vec![state(terms, g), state(terms, h)])),
                };
                Value::list(Self::Items(vec![label, state(terms, moves[index].1)]))
            }
            Self::Items(items) => items[index].clone(),
        })
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Terms(terms) => terms.len(),
            Self::Derivatives(_, states) | Self::States(_, states) => states.len(),
            Self::Moves(_, moves) => moves.len(),
            Self::Items(items) => items.len(),
        }
    }
}

#[derive(Clone)]
pub struct Verdict {
    pub ruling: Ruling,
    pub reasons: Vec<Reason>,
    pub exhibits: Vec<Exhibit>,
}

/// A value that is part of a verdict's evidence.
#[derive(Clone)]
pub enum Exhibit {
    /// An expression for a language.
    Expression(Value),
    /// The two legs of a round trip.
    There(Value),
    Back(Value),
}

impl Verdict {
    pub fn new(ruling: impl Into<Ruling>) -> Self {
        Self { ruling: ruling.into(), reasons: Vec::new(), exhibits: Vec::new() }
    }

    pub fn because(mut self, reasons: impl IntoIterator<Item = Reason>) -> Self {
        self.reasons.extend(reasons);
        self
    }

    /// The pomset that refutes it, or that shows a language not to be empty.
    pub fn specimen(&self) -> Option<Specimen> {
        self.reasons.iter().find_map(Reason::specimen)
    }

    pub fn showing(mut self, exhibit: Exhibit) -> Self {
        self.exhibits.push(exhibit);
        self
    }
}

impl From<Verdict> for Value {
    fn from(verdict: Verdict) -> Self {
        Self::Verdict(Arc::new(verdict))
    }
}
