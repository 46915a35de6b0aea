//! An automaton as a value: with a start state, and a meaning for its states.

use crate::algorithms::translate::syntactic::Syntactic;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::automaton::{Automaton, State};
use crate::objects::term::{Form, Term, Terms};
use std::sync::Arc;

/// Where an automaton came from, which gives its states a meaning.
pub enum Origin {
    Rows,
    Expression(Term, Box<Syntactic>),
    /// The term that each state is, if any: a subterm of a rule, or a partial derivative.
    Terms(Vec<Option<Term>>),
}

/// An automaton with a start state.
#[derive(Clone)]
pub struct Pointed {
    shared: Arc<(Automaton, Origin)>,
    pub start: State,
    /// Whether the state is the point, as in the result of `delta`, and not the whole automaton.
    pub is_state: bool,
}

impl Pointed {
    pub fn new(automaton: Automaton, origin: Origin, start: State) -> Self {
        Self { shared: Arc::new((automaton, origin)), start, is_state: false }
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

    /// The same rows as an NFA with these starts.
    pub fn started_in(&self, starts: &[State], budget: &Budget) -> Limited<Self> {
        if self.automaton().is_nfa() && starts.len() <= 1 {
            return Ok(self.at(starts.first().copied().unwrap_or(State::BOT)));
        }
        budget.spend(self.automaton().state_count())?;
        let (nfa, start) = self.automaton().clone().into_nfa(starts);
        let origin = if let Origin::Terms(meanings) = self.origin() {
            Origin::Terms(meanings.clone())
        } else {
            Origin::Rows
        };
        Ok(Self::new(nfa, origin, start))
    }

    /// What `delta` gives for a word that leads to these states.
    pub fn after(&self, states: &[State], budget: &Budget) -> Limited<Self> {
        match self.automaton().is_nfa() {
            true => self.started_in(states, budget),
            false => Ok(self.state(states.first().copied().unwrap_or(State::BOT))),
        }
    }

    pub fn starts(&self) -> Vec<State> {
        self.automaton().starts(self.start)
    }

    /// The state `q`, as the point and not as a start.
    pub fn state(&self, q: State) -> Self {
        Self { is_state: true, ..self.at(q) }
    }

    /// The state that a term is the symbol of.
    pub fn state_of_symbol(&self, terms: &Terms, symbol: Term) -> State {
        let Form::Letter(symbol) = terms.form(symbol) else { return State::BOT };
        terms.alphabet.symbol_name(symbol).and_then(|name| self.automaton().find(name)).unwrap_or(State::BOT)
    }

    /// The sum of the symbols of `states`.
    pub fn symbols(&self, terms: &mut Terms, states: &[State], budget: &Budget) -> Limited<Term> {
        let symbols = Vec::from_iter(states.iter().map(|&q| terms.symbol(&self.automaton().name(q))));
        terms.sum(&symbols, budget)
    }

    /// The states that a term is the sum of the symbols of.
    pub fn states_of_symbols(&self, terms: &Terms, sum: Term, budget: &Budget) -> Limited<Vec<State>> {
        Ok(terms
            .summands(&[sum], budget)?
            .into_iter()
            .map(|symbol| self.state_of_symbol(terms, symbol))
            .collect())
    }

    pub fn has_automaton_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shared, &other.shared) || self.automaton().has_rows_of(other.automaton())
    }

    /// The expression, or the subterm of a rule, that `q` stands for.
    pub fn meaning(&self, terms: &mut Terms, q: State, budget: &Budget) -> Limited<Option<Term>> {
        match self.origin() {
            Origin::Rows => Ok(None),
            Origin::Expression(_, syntactic) => syntactic.expression(terms, q, budget).map(Some),
            Origin::Terms(meanings) => Ok(meanings.get(q.index()).copied().flatten()),
        }
    }
}
