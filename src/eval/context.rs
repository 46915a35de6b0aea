//! What a function has to work with, and the conversions of its operands.

use super::failure::{Failure, Fallible, Fault, Wanted};
use super::foreign::Files;
use super::note::Note;
use super::pointed::{Origin, Pointed};
use super::reason::Ruling;
use super::trace::Trace;
use super::value::{Move, Value, Verdict};
use crate::algorithms::equations::system::Language;
use crate::algorithms::translate::grammars::automaton_of;
use crate::algorithms::translate::syntactic::Syntactic;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::alphabet::Letter;
use crate::objects::automaton::State;
use crate::objects::term::{Form, Term, Terms};
use crate::syntax::span::Span;

/// A value, and where it was written.
#[derive(Clone)]
pub struct Operand {
    pub value: Value,
    pub span: Span,
}

impl Operand {
    /// Another value that counts as written in this place.
    pub fn with(&self, value: Value) -> Self {
        Self { value, ..*self }
    }

    pub fn mismatch(&self, wanted: Wanted) -> Failure {
        Fault::Mismatch { wanted, found: self.value.sort() }.at(self.span)
    }

    pub fn expression(&self) -> Fallible<Term> {
        if let Value::Expression(e) = self.value { Ok(e) } else { Err(self.mismatch(Wanted::Expression)) }
    }

    pub fn language(&self) -> Fallible<Language<'_>> {
        self.value.language().ok_or_else(|| self.mismatch(Wanted::Language))
    }

    /// A verdict that is true, false or unknown.
    pub fn claim(&self) -> Fallible<&Verdict> {
        match &self.value {
            Value::Verdict(verdict)
                if matches!(verdict.ruling, Ruling::True | Ruling::False | Ruling::Unknown) =>
            {
                Ok(verdict)
            }
            Value::Verdict(_) => Err(Fault::NotTrueOrFalse.at(self.span)),
            _ => Err(self.mismatch(Wanted::Claim)),
        }
    }
}

/// The state of one statement's evaluation.
pub struct Context<'a> {
    pub terms: &'a mut Terms,
    pub budget: &'a Budget,
    /// How many steps each trace keeps, if the statement is traced.
    pub trace: Option<usize>,
    pub traces: Vec<Trace>,
    pub notes: Vec<Note>,
    pub files: Option<Files<'a>>,
}

impl<'a> Context<'a> {
    pub fn new(terms: &'a mut Terms, budget: &'a Budget, trace: Option<usize>) -> Self {
        Self { terms, budget, trace, traces: Vec::new(), notes: Vec::new(), files: None }
    }

    pub fn recorder<Step>(&self) -> Recorder<Step> {
        Recorder::new(self.trace)
    }

    /// Keeps a trace, if the statement is traced.
    pub fn record(&mut self, trace: impl FnOnce() -> Trace) {
        if self.trace.is_some() {
            self.traces.push(trace());
        }
    }

    /// An expression that is a pomset.
    pub fn pomset(&self, operand: &Operand, wanted: Wanted) -> Fallible<Term> {
        match operand.value {
            Value::Expression(e) if self.terms.facts(e).is_pomset => Ok(e),
            _ => Err(operand.mismatch(wanted)),
        }
    }

    pub fn as_letter(&self, operand: &Operand) -> Option<Letter> {
        let Value::Expression(e) = operand.value else { return None };
        if let Form::Letter(a) = self.terms.form(e) { Some(a) } else { None }
    }

    /// The operand itself, or `automaton(X)`.
    pub fn automaton(&mut self, operand: &Operand) -> Fallible<Pointed> {
        let budget = self.budget;
        match (&operand.value, operand.language()?) {
            (Value::Automaton(pointed), _) => Ok(pointed.at(pointed.start)),
            (_, Language::Grammar(grammar, start)) => {
                let made = automaton_of(self.terms, grammar, start, budget)?;
                let pointed = Pointed::new(made.automaton, Origin::Grammar(made.subterms), made.start);
                self.record(|| Trace::SubtermStates(pointed.clone()));
                Ok(pointed)
            }
            _ => {
                let (e, mut steps) = (operand.expression()?, self.recorder());
                let mut syntactic = Syntactic::new(self.terms, e, budget)?;
                let (automaton, start) = (syntactic.explore(budget, &mut steps)?, syntactic.start);
                let pointed = Pointed::new(automaton, Origin::Expression(e, Box::new(syntactic)), start);
                self.record(|| Trace::Discoveries { of: pointed.clone(), steps });
                Ok(pointed)
            }
        }
    }

    /// The moves of an expression. Only its own derivatives are built.
    pub fn moves_of_expression(&mut self, e: Term) -> Limited<Vec<Move>> {
        let mut syntactic = Syntactic::new(self.terms, e, self.budget)?;
        let mut transitions = Vec::new();
        syntactic.expand(syntactic.start, &mut transitions, self.budget)?;
        let mut write = |q| syntactic.expression(self.terms, q, self.budget);
        transitions.into_iter().map(|t| Ok((t.label.try_map(&mut write)?, write(t.target)?))).collect()
    }

    pub fn moves_of_state(&mut self, pointed: &Pointed, q: State) -> Limited<Vec<Move>> {
        let mut write = |q| self.budget.tick().map(|()| self.terms.symbol(&pointed.automaton().name(q)));
        pointed
            .automaton()
            .transitions(q)
            .iter()
            .map(|t| Ok((t.label.try_map(&mut write)?, write(t.target)?)))
            .collect()
    }
}
