//! What a function has to work with, and the conversions of its arguments.

use super::value::{Move, Origin, Pointed, Value};
use crate::algorithms::equations::system::Language;
use crate::algorithms::translate::grammars::automaton_of;
use crate::algorithms::translate::syntactic::Syntactic;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::alphabet::Letter;
use crate::objects::automaton::State;
use crate::objects::term::{Form, Term, Terms};
use crate::render::traces::{Section, translations};
use crate::syntax::Span;
use crate::syntax::failure::{Failure, Fallible, excerpt};

/// A value, and where it was written.
#[derive(Clone)]
pub struct Argument {
    pub value: Value,
    pub span: Span,
}

/// The state of one statement's evaluation.
pub struct Context<'a> {
    pub terms: &'a mut Terms,
    pub budget: &'a Budget,
    /// The text that spans refer to.
    pub text: &'a str,
    /// How many steps each section keeps, if the statement is traced.
    pub trace: Option<usize>,
    pub sections: Vec<Section>,
    pub notes: Vec<String>,
}

impl<'a> Context<'a> {
    pub fn new(terms: &'a mut Terms, budget: &'a Budget, text: &'a str, trace: Option<usize>) -> Self {
        Self { terms, budget, text, trace, sections: Vec::new(), notes: Vec::new() }
    }

    pub fn recorder<Step>(&self) -> Recorder<Step> {
        Recorder::new(self.trace)
    }

    /// Adds a section, if the statement is traced and the section has anything to say.
    pub fn narrate(&mut self, section: impl FnOnce(&mut Terms, usize) -> Limited<Section>) -> Limited<()> {
        if let Some(capacity) = self.trace {
            let section = section(self.terms, capacity)?;
            self.sections.extend((!section.rows.is_empty() || section.omitted > 0).then_some(section));
        }
        Ok(())
    }

    pub fn quote(&self, span: Span) -> String {
        excerpt(span.of(self.text))
    }

    pub fn mismatch(&self, argument: &Argument, wanted: &str) -> Failure {
        Failure::at(argument.span, format!("expected {wanted}, but this is {}", argument.value.a_kind()))
    }

    pub fn expression(&self, argument: &Argument) -> Fallible<Term> {
        let help = match argument.value {
            Value::Expression(e) => return Ok(e),
            Value::Automaton(_) | Value::Grammar(..) => {
                format!("write `expression({})`", self.quote(argument.span))
            }
            Value::Number(_) => "there is no arithmetic; double quotes make a letter, as in `\"2\"`".into(),
            _ => "an expression is made of letters, `0`, `1` and operators".into(),
        };
        Err(self.mismatch(argument, "an expression").help(help))
    }

    /// An expression that is a pomset.
    pub fn pomset(&self, argument: &Argument, otherwise: &str) -> Fallible<Term> {
        match argument.value {
            Value::Expression(e) if self.terms.facts(e).is_pomset => Ok(e),
            Value::Expression(_) => {
                Err(Failure::at(argument.span, "expected a pomset, but this has `0`, `+` or a star")
                    .help(otherwise))
            }
            _ => Err(self
                .mismatch(argument, "a pomset")
                .help(format!("a pomset is made of `1`, letters, `.`, `||` and powers; {otherwise}"))),
        }
    }

    pub fn as_letter(&self, argument: &Argument) -> Option<Letter> {
        let Value::Expression(e) = argument.value else { return None };
        if let Form::Letter(a) = self.terms.form(e) { Some(a) } else { None }
    }

    pub fn language<'v>(&self, argument: &'v Argument) -> Fallible<Language<'v>> {
        let help = "a language is an expression, an automaton or a grammar";
        argument.value.language().ok_or_else(|| self.mismatch(argument, "a language").help(help))
    }

    /// The argument itself, or `automaton(X)`.
    pub fn automaton(&mut self, argument: &Argument) -> Fallible<Pointed> {
        let budget = self.budget;
        match (&argument.value, self.language(argument)?) {
            (Value::Automaton(pointed), _) => Ok(pointed.at(pointed.start)),
            (_, Language::Grammar(grammar, start)) => {
                let made = automaton_of(self.terms, grammar, start, budget)?;
                self.narrate(|terms, capacity| {
                    translations::subterm_states(terms, &made.automaton, &made.subterms, capacity)
                })?;
                Ok(Pointed::new(made.automaton, Origin::Grammar(made.subterms), made.start))
            }
            _ => {
                let (e, mut recorder) = (self.expression(argument)?, self.recorder());
                let mut syntactic = Syntactic::new(self.terms, e, budget)?;
                let (automaton, start) = (syntactic.explore(budget, &mut recorder)?, syntactic.start);
                self.narrate(|terms, _| {
                    translations::discoveries(terms, e, &syntactic, &automaton, &recorder, budget)
                })?;
                Ok(Pointed::new(automaton, Origin::Expression(e, Box::new(syntactic)), start))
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
