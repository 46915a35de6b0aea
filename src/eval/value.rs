//! What a statement can evaluate to.

use super::backing::Backing;
use super::branching::BranchingValue;
use super::context::{Context, Operand};
use super::deferred::Deferred;
use super::lemmas::Lemma;
use super::notation::Notation;
use super::pointed::{Origin, Pointed};
use super::report::failure::{Fallible, Wanted};
use super::report::reason::{PosetReason, Reason, Ruling, Specimen};
use super::theories::proposition::Standing;
use crate::algorithms::equations::system::Language;
use crate::algorithms::families::blueprint::{self, Blueprint};
use crate::algorithms::families::family::Family;
use crate::algorithms::textbook::right_linear::nfa_of_grammar;
use crate::base::budget::Budget;
use crate::base::deep::Deep;
use crate::base::limits::{Limit, Limited};
use crate::checker::Theorem;
use crate::objects::alphabet::Letter;
use crate::objects::automaton::State;
use crate::objects::derivative::Label;
use crate::objects::grammar::{Grammar, NonTerminal};
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::poset::PosetWithN;
use crate::objects::term::{Form, Term, Terms};
use crate::objects::theory::Theory;
use crate::syntax::source::{Site, Source};
use crate::syntax::span::Span;
use crate::syntax::tree::{Quantifier, Tree};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone)]
pub enum Value {
    Expression(Term),
    Number(Arc<BigUint>),
    Automaton(Pointed),
    Grammar(Arc<Grammar>, NonTerminal),
    Poset(Arc<PosetWithN>),
    Branching(Arc<BranchingValue>),
    List(Arc<List>),
    Verdict(Arc<Verdict>),
    Family(Arc<Family>),
    /// `pomsets(X)`, with that language.
    Members(Arc<Value>),
    Function(Arc<Definition>),
    Deferred(Arc<Deferred>),
    /// With the lemmas among its rows, which are cited and not assumed.
    Theory(Arc<Theory>, Arc<[Arc<Theorem>]>),
    Lemma(Lemma),
    /// The text of a claim that `laws` has proved.
    Law(Arc<str>),
}

impl Value {
    pub fn number(number: impl Into<BigUint>) -> Self {
        Self::Number(Arc::new(number.into()))
    }

    pub fn list(list: List) -> Self {
        Self::List(Arc::new(list))
    }

    pub fn items(items: Vec<Value>) -> Self {
        Self::list(List::Items(items.into()))
    }

    pub fn laws(texts: &[Arc<str>]) -> Self {
        Self::items(texts.iter().cloned().map(Self::Law).collect())
    }

    /// The member of a family that has these letters.
    pub fn member(
        blueprint: &Blueprint,
        letters: &[Letter],
        terms: &mut Terms,
        budget: &Budget,
    ) -> Limited<Self> {
        Ok(match blueprint {
            Blueprint::Tree(marks) => Self::Expression(blueprint::expression(marks, letters, terms, budget)?),
            Blueprint::Automaton(rows) => {
                let (automaton, start) = blueprint::automaton(rows, letters);
                Self::Automaton(Pointed::new(automaton, Origin::Rows, start))
            }
            Blueprint::Grammar(rows) => {
                let (grammar, start) = blueprint::grammar(rows, letters);
                Self::Grammar(Arc::new(grammar), start)
            }
        })
    }

    pub fn sort(&self) -> Sort {
        match self {
            Self::Expression(_) => Sort::Expression,
            Self::Number(_) => Sort::Number,
            Self::Automaton(pointed) if pointed.automaton().is_nfa() => Sort::Nfa,
            Self::Automaton(_) => Sort::Automaton,
            Self::Grammar(..) => Sort::Grammar,
            Self::Poset(_) => Sort::Poset,
            Self::Branching(_) => Sort::Branching,
            Self::List(_) => Sort::List,
            Self::Verdict(_) => Sort::Verdict,
            Self::Family(_) | Self::Members(_) => Sort::Family,
            Self::Function(definition) if definition.is_operator => Sort::Operator,
            Self::Function(_) => Sort::Function,
            Self::Deferred(deferred) => deferred.sort,
            Self::Theory(..) => Sort::Theory,
            Self::Lemma(_) => Sort::Lemma,
            Self::Law(_) => Sort::Law,
        }
    }

    pub fn is_deferred(&self) -> bool {
        matches!(self, Self::Deferred(_))
    }

    pub fn language(&self) -> Option<Language<'_>> {
        match self {
            Self::Expression(e) => Some(Language::Expression(*e)),
            Self::Automaton(pointed) => Some(Language::Automaton(pointed.automaton(), pointed.start)),
            Self::Grammar(grammar, start) => Some(Language::Grammar(grammar, *start)),
            Self::Branching(branching) => Some(Language::Grammar(&branching.grammar, branching.start)),
            _ => None,
        }
    }
}

/// A function of the user's.
pub struct Definition {
    pub name: Arc<str>,
    pub parameters: Vec<Arc<str>>,
    pub body: Tree,
    /// What the other names of the body meant when it was defined.
    pub captured: Deep<FxHashMap<Arc<str>, Value>>,
    pub site: Site,
    /// Whether it was declared by `operator`, and so has an empty body.
    pub is_operator: bool,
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
    Items(Deep<Vec<Value>>),
    /// So many numbers, from this one on.
    Range(BigUint, usize),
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
                    Label::Fork(g, h) => Value::items(vec![state(terms, g), state(terms, h)]),
                };
                Value::items(vec![label, state(terms, moves[index].1)])
            }
            Self::Items(items) => items[index].clone(),
            Self::Range(first, _) => Value::number(first + index),
        })
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Terms(terms) => terms.len(),
            Self::Derivatives(_, states) | Self::States(_, states) => states.len(),
            Self::Moves(_, moves) => moves.len(),
            Self::Items(items) => items.len(),
            Self::Range(_, length) => *length,
        }
    }
}

#[derive(Clone)]
pub struct Verdict {
    pub ruling: Ruling,
    pub reasons: Vec<Reason>,
    pub exhibits: Deep<Vec<Exhibit>>,
    /// What a quantifier found.
    pub findings: Option<Arc<Findings>>,
    /// The parts of a compound claim that account for its verdict.
    pub parts: Deep<Vec<Part>>,
    /// So many more of those stood before the last.
    pub parts_left_out: usize,
    /// The name of the method that settled a comparison or a refinement.
    pub method: Option<&'static str>,
    pub standing: Standing,
    /// Of a `true` about languages.
    pub backing: Option<Backing>,
    /// What was asked, once it is the result of a statement.
    pub asked: Option<Arc<Asked>>,
}

/// A claim as it was typed, and what its names meant. A document needs that, since it has no prompt above it.
pub struct Asked {
    pub text: String,
    pub bound: Deep<Vec<(Arc<str>, Value)>>,
    /// Empty unless its grounds show terms of a theory.
    pub notation: Arc<Notation>,
}

#[derive(Clone)]
pub struct Part {
    pub source: Arc<Source>,
    pub span: Span,
    pub verdict: Arc<Verdict>,
}

pub struct Findings {
    pub quantifier: Quantifier,
    pub ending: Ending,
    /// The instances that were tried, and those among them that were unknown or reached a limit.
    pub checked: u64,
    pub undecided: u64,
    /// All instances up to this total size were tried.
    pub complete_size: Option<usize>,
    /// The instance that was found, or else the first that was not decided.
    pub assignment: Deep<Vec<(Arc<str>, Value)>>,
    /// The limit that this instance reached.
    pub limit: Option<Limit>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    /// For all languages, with a fresh letter for each variable.
    Proved,
    /// For all languages, by a proof from its premises.
    Derived {
        is_of_languages_only: bool,
        has_exchange: bool,
    },
    Exhausted,
    /// An instance settles it. With `is_least`, no earlier one does.
    Found {
        is_least: bool,
        is_in_list: bool,
    },
    /// The steps ran out, after so many random instances.
    Open {
        random: u64,
        fails_as_law: bool,
    },
}

impl Findings {
    pub fn new(quantifier: Quantifier, ending: Ending) -> Self {
        Self {
            quantifier,
            ending,
            checked: 0,
            undecided: 0,
            complete_size: None,
            assignment: Deep::default(),
            limit: None,
        }
    }

    /// The value of the one variable, or a list of the values, if they settle the claim.
    pub fn instance(&self) -> Option<Value> {
        matches!(self.ending, Ending::Found { .. }).then(|| match &self.assignment[..] {
            [(_, only)] => only.clone(),
            several => Value::items(several.iter().map(|(_, value)| value.clone()).collect()),
        })
    }
}

pub enum Witness {
    Pomset(Specimen),
    Value(Value),
}

/// A value that is part of a verdict's evidence.
#[derive(Clone)]
pub enum Exhibit {
    /// An expression for a language.
    Expression(Value),
    /// The two legs of a round trip.
    There(Value),
    Back(Value),
    /// The witness of a verdict from a saved session, whose lines show it already.
    RestoredWitness(Value),
}

impl Verdict {
    pub fn new(ruling: impl Into<Ruling>) -> Self {
        Self {
            ruling: ruling.into(),
            reasons: Vec::new(),
            exhibits: Deep::default(),
            findings: None,
            parts: Deep::default(),
            parts_left_out: 0,
            method: None,
            standing: Standing::default(),
            backing: None,
            asked: None,
        }
    }

    /// In the place of a `true` whose certificate the checker has refused.
    pub fn refused() -> Self {
        Self::new(Ruling::Unknown).because([Reason::Refused])
    }

    /// The evidence stays, since it is evidence for the opposite too.
    pub fn negated(self) -> Self {
        Self { ruling: self.ruling.opposite(), backing: None, ..self }
    }

    pub fn because(mut self, reasons: impl IntoIterator<Item = Reason>) -> Self {
        self.reasons.extend(reasons);
        self
    }

    pub fn by(self, method: Option<&'static str>) -> Self {
        Self { method, ..self }
    }

    pub fn finding(self, findings: Findings) -> Self {
        Self { findings: Some(Arc::new(findings)), ..self }
    }

    pub fn has_evidence(&self) -> bool {
        !(self.reasons.is_empty() && self.exhibits.is_empty() && self.parts.is_empty())
            || self.findings.is_some()
    }

    /// What `witness(V)` gives.
    pub fn witness(&self) -> Option<Witness> {
        if let Some(findings) = &self.findings {
            return findings.instance().map(Witness::Value);
        }
        if let [Reason::Poset(PosetReason::Unrefining { poset, .. })] = &self.reasons[..] {
            return Some(Witness::Value(Value::Poset(poset.clone())));
        }
        let exhibit = |exhibit: &Exhibit| match exhibit {
            Exhibit::Expression(value) | Exhibit::RestoredWitness(value) => {
                Some(Witness::Value(value.clone()))
            }
            _ => None,
        };
        let own = self.reasons.iter().find_map(Reason::specimen).map(Witness::Pomset);
        own.or_else(|| self.exhibits.iter().find_map(exhibit))
            .or_else(|| self.parts.iter().find_map(|part| part.verdict.witness()))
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Expression,
    Number,
    Automaton,
    Nfa,
    Grammar,
    Poset,
    Branching,
    List,
    Verdict,
    Family,
    Function,
    Operator,
    Theory,
    Lemma,
    Law,
}

pub enum Subject {
    Pomset(Box<Pomsets>, Pomset),
    Poset(Arc<PosetWithN>),
    Automaton(Pointed),
    Branching(Arc<BranchingValue>),
}

impl Subject {
    pub fn of(context: &mut Context<'_>, operand: &Operand) -> Fallible<Self> {
        match operand.value {
            Value::Expression(e) if context.terms.facts(e).is_pomset => {
                let mut pomsets = Box::<Pomsets>::default();
                let u = pomsets.of_term(context.terms, e, context.budget)?;
                Ok(Self::Pomset(pomsets, u))
            }
            Value::Poset(ref poset) => Ok(Self::Poset(poset.clone())),
            Value::Branching(ref branching) => Ok(Self::Branching(branching.clone())),
            Value::Grammar(ref grammar, start)
                if let Ok((nfa, start)) =
                    nfa_of_grammar(&context.terms.alphabet, grammar, start, context.budget)?
                    && nfa.reads_words(start, context.budget)? =>
            {
                Ok(Self::Automaton(Pointed::new(nfa, Origin::Rows, start)))
            }
            _ if operand.value.language().is_some() => context.automaton(operand).map(Self::Automaton),
            _ => Err(operand.mismatch(Wanted::Drawable)),
        }
    }
}
