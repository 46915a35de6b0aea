//! What a statement can evaluate to.

use crate::algorithms::equations::system::Language;
use crate::algorithms::translate::syntactic::Syntactic;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::automaton::{Automaton, State};
use crate::objects::derivative::Label;
use crate::objects::grammar::{Grammar, NonTerminal};
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::term::{Term, Terms};
use crate::render::markup::{Markup, Tone, count};
use num_bigint::BigUint;
use std::rc::Rc;

#[derive(Clone)]
pub enum Value {
    Expression(Term),
    Number(Rc<BigUint>),
    Automaton(Pointed),
    Grammar(Rc<Grammar>, NonTerminal),
    List(Rc<List>),
    Verdict(Rc<Verdict>),
}

impl Value {
    pub fn number(number: impl Into<BigUint>) -> Self {
        Self::Number(Rc::new(number.into()))
    }

    pub fn list(list: List) -> Self {
        Self::List(Rc::new(list))
    }

    pub fn kind(&self) -> &'static str {
        match self {
            Self::Expression(_) => "expression",
            Self::Number(_) => "number",
            Self::Automaton(_) => "automaton",
            Self::Grammar(..) => "grammar",
            Self::List(_) => "list",
            Self::Verdict(_) => "verdict",
        }
    }

    /// The kind, with its article.
    pub fn a_kind(&self) -> String {
        let article = if matches!(self, Self::Expression(_) | Self::Automaton(_)) { "an" } else { "a" };
        format!("{article} {}", self.kind())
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

    /// How big the value is, in a few words.
    pub fn extent(&self, terms: &Terms) -> String {
        match self {
            Self::Expression(e) if terms.facts(*e).letters == u64::MAX => "2^64 letters or more".into(),
            Self::Expression(e) => count(terms.facts(*e).letters, "letter"),
            Self::Number(number) => count(number.bits(), "bit"),
            Self::Automaton(pointed) => {
                count(pointed.automaton().state_count() - 2, "state") + " besides top and bot"
            }
            Self::Grammar(grammar, _) => count(grammar.non_terminals().len(), "non-terminal"),
            Self::List(list) => count(list.len(), "item"),
            Self::Verdict(verdict) => count(verdict.exhibits.len(), "exhibit"),
        }
    }
}

/// Where an automaton came from, which gives its states a meaning.
pub enum Origin {
    Rows,
    Expression(Term, Box<Syntactic>),
    /// The subterm that each state is, if any.
    Grammar(Vec<Option<Term>>),
}

/// An automaton with a start state.
#[derive(Clone)]
pub struct Pointed {
    shared: Rc<(Automaton, Origin)>,
    pub start: State,
    /// Whether the state is the point, as in the result of `delta`, and not the whole automaton.
    pub is_state: bool,
}

impl Pointed {
    pub fn new(automaton: Automaton, origin: Origin, start: State) -> Self {
        Self { shared: Rc::new((automaton, origin)), start, is_state: false }
    }

    pub fn automaton(&self) -> &Automaton {
        &self.shared.0
    }

    pub fn origin(&self) -> &Origin {
        &self.shared.1
    }

    pub fn at(&self, start: State) -> Self {
        Self { shared: self.shared.clone(), start, is_state: false }
    }

    pub fn has_automaton_of(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.shared, &other.shared) || self.automaton() == other.automaton()
    }

    /// The expression, or the subterm of a rule, that `q` stands for.
    pub fn meaning(&self, terms: &mut Terms, q: State, budget: &Budget) -> Limited<Option<Term>> {
        match self.origin() {
            Origin::Rows => Ok(None),
            Origin::Expression(_, syntactic) => syntactic.expression(terms, q, budget).map(Some),
            Origin::Grammar(subterms) => Ok(subterms[q.index()]),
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
    Moves(Vec<Move>),
}

impl List {
    pub fn len(&self) -> usize {
        match self {
            Self::Terms(terms) => terms.len(),
            Self::Derivatives(_, states) | Self::States(_, states) => states.len(),
            Self::Moves(moves) => moves.len(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ruling {
    True,
    False,
    Unknown,
    Equal,
    Smaller,
    Larger,
    Incomparable,
}

impl Ruling {
    pub fn word(self) -> (Tone, &'static str) {
        match self {
            Self::True => (Tone::True, "true"),
            Self::False => (Tone::False, "false"),
            Self::Unknown => (Tone::Unknown, "unknown"),
            Self::Equal => (Tone::True, "equal"),
            Self::Smaller => (Tone::Keyword, "smaller"),
            Self::Larger => (Tone::Keyword, "larger"),
            Self::Incomparable => (Tone::False, "incomparable"),
        }
    }
}

impl From<bool> for Ruling {
    fn from(holds: bool) -> Self {
        if holds { Self::True } else { Self::False }
    }
}

#[derive(Clone)]
pub enum Evidence {
    Value(Value),
    Pomset(Rc<Pomsets>, Pomset),
}

/// Evidence that is shown whole, and has a JSON field of its own.
#[derive(Clone)]
pub struct Exhibit {
    pub field: &'static str,
    /// `None` if it is for programs only.
    pub caption: Option<String>,
    pub evidence: Evidence,
}

#[derive(Clone)]
pub struct Verdict {
    pub ruling: Ruling,
    pub exhibits: Vec<Exhibit>,
    pub reasons: Vec<Markup>,
    /// JSON fields that repeat, for programs, what the captions and reasons say.
    pub fields: Vec<(&'static str, serde_json::Value)>,
}

impl Verdict {
    pub fn new(ruling: impl Into<Ruling>) -> Self {
        Self { ruling: ruling.into(), exhibits: Vec::new(), reasons: Vec::new(), fields: Vec::new() }
    }

    pub fn because(mut self, reasons: impl IntoIterator<Item = Markup>) -> Self {
        self.reasons.extend(reasons);
        self
    }

    pub fn showing(mut self, field: &'static str, caption: impl Into<String>, evidence: Evidence) -> Self {
        self.exhibits.push(Exhibit { field, caption: Some(caption.into()), evidence });
        self
    }

    /// Adds an exhibit that the reasons show in their own way.
    pub fn filing(mut self, field: &'static str, value: Value) -> Self {
        self.exhibits.push(Exhibit { field, caption: None, evidence: Evidence::Value(value) });
        self
    }

    pub fn with(mut self, field: &'static str, value: impl Into<serde_json::Value>) -> Self {
        self.fields.push((field, value.into()));
        self
    }
}

impl From<Verdict> for Value {
    fn from(verdict: Verdict) -> Self {
        Self::Verdict(Rc::new(verdict))
    }
}
