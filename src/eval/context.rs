//! What a function has to work with, and the conversions of its operands.

use super::bare_letters::WorkedOut;
use super::pointed::{Origin, Pointed};
use super::posets;
use super::report::caution::{Caution, Warning};
use super::report::failure::{Failure, Fallible, Fault, Wanted};
use super::report::foreign::ReadFile;
use super::report::note::Note;
use super::report::reason::{Reason, Ruling};
use super::report::theory::TheoryFault;
use super::report::trace::Trace;
use super::theories::Stance;
use super::theories::proposition::is_stated;
use super::value::{List, Move, Value, Verdict};
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::system::{Language, System};
use crate::algorithms::schemas::Citation;
use crate::algorithms::textbook::subsets::first_set;
use crate::algorithms::translate::grammars::automaton_of;
use crate::algorithms::translate::syntactic::Syntactic;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited, MOST_DIGITS};
use crate::base::recorder::Recorder;
use crate::objects::alphabet::Letter;
use crate::objects::automaton::State;
use crate::objects::term::{Form, Term, Terms};
use crate::syntax::source::Site;
use crate::syntax::span::Span;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use std::sync::{Arc, LazyLock};

/// A value, and where it was written.
#[derive(Clone)]
pub struct Operand {
    pub value: Value,
    pub span: Span,
    pub marks: Marks,
}

/// What is known of where a value came from. Operators pass these on.
#[derive(Clone, Copy, Default)]
pub struct Marks {
    /// It stands for any language, in the proof of a law.
    pub is_generic: bool,
    /// It is meant as a language, even if it is made of `0` and `1`.
    pub is_language: bool,
    /// It comes from a variable of a search through a family.
    pub is_quantified: bool,
}

impl Marks {
    pub fn and(self, other: Self) -> Self {
        Self {
            is_generic: self.is_generic || other.is_generic,
            is_language: self.is_language || other.is_language,
            is_quantified: self.is_quantified || other.is_quantified,
        }
    }
}

impl Operand {
    pub fn at(span: Span, (value, marks): (Value, Marks)) -> Self {
        Self { value, span, marks }
    }

    /// For a use that does not survive substitution.
    pub fn specific(&self) -> Fallible<&Self> {
        if self.marks.is_generic { Err(Fault::NotALaw.at(self.span)) } else { Ok(self) }
    }

    /// The truth of a claim that something depends on.
    pub fn decided(&self) -> Fallible<bool> {
        match self.specific()?.claim()?.ruling {
            _ if is_stated(&self.value) => Err(TheoryFault::NotDecidedYet.at(self.span)),
            Ruling::Unknown => Err(Fault::Undecided.at(self.span)),
            ruling => Ok(ruling == Ruling::True),
        }
    }

    /// A list holds anything but a function.
    pub fn into_item(self) -> Fallible<Self> {
        if let Value::Function(_) = self.value { Err(self.mismatch(Wanted::Item)) } else { Ok(self) }
    }

    /// Another value that counts as written in this place.
    pub fn with(&self, value: Value) -> Self {
        Self { value, ..*self }
    }

    pub fn mismatch(&self, wanted: Wanted) -> Failure {
        match &self.value {
            Value::Poset(poset) => posets::misplaced(poset, self.span),
            value => Fault::Mismatch { wanted, found: value.sort() }.at(self.span),
        }
    }

    pub fn expression(&self) -> Fallible<Term> {
        if let Value::Expression(e) = self.value { Ok(e) } else { Err(self.mismatch(Wanted::Expression)) }
    }

    pub fn language(&self) -> Fallible<Language<'_>> {
        self.value.language().ok_or_else(|| self.mismatch(Wanted::Language))
    }

    /// A verdict that is true, false or unknown.
    pub fn claim(&self) -> Fallible<&Verdict> {
        self.shared_claim().map(Arc::as_ref)
    }

    pub fn shared_claim(&self) -> Fallible<&Arc<Verdict>> {
        static PROVED: LazyLock<Arc<Verdict>> = LazyLock::new(|| Verdict::new(true).into());
        match &self.value {
            Value::Law(_) => Ok(&PROVED),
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

/// Traces and warnings that one statement keeps. A function can make any number of either.
const MOST_TRACES: usize = 60;
const MOST_WARNINGS: usize = 12;
/// Every family has more members up to this size than any list may have.
const MOST_LISTED_SIZE: usize = 64;

/// The state of one statement's evaluation.
pub struct Context<'a> {
    pub terms: &'a mut Terms,
    pub budget: &'a Budget,
    /// The statement or the definition that the spans at hand are in.
    pub site: Site,
    pub read_file: Option<ReadFile>,
    /// How many steps each trace keeps, if the statement is traced.
    pub trace: Option<usize>,
    /// Whether proofs will be read, as in an export, and so are worth shortening though nothing is traced.
    pub keeps_proofs: bool,
    /// Whether an answer in a theory will show terms, and so needs the user's names for them.
    pub shows_terms: bool,
    pub traces: Vec<Trace>,
    pub traces_left_out: usize,
    pub notes: Vec<Note>,
    pub warnings: Vec<Warning>,
    /// Whether the value depends on a file, a search, a heuristic or `%`, and so is saved as it is.
    pub is_computed: bool,
    pub(super) calls: u64,
    /// The variables of the laws that are being proved.
    pub(super) fresh_letters: usize,
    /// The names of the fresh letters that the claims at hand may have in them.
    pub(super) variable_names: OrderedSet<String>,
    pub(super) stance: Stance,
    /// The lemmas that the claims at hand may use.
    pub(super) citations: Vec<Citation>,
    /// Why they were of no use in the proof of a law, for the verdict that its search goes on to give.
    pub(super) unused: Vec<Reason>,
    /// The calls on bare letters that the next verdict in a theory has to tell of.
    pub(super) worked_out: Vec<Arc<WorkedOut>>,
    /// Whether this is one instance of a search.
    pub(super) is_trial: bool,
    /// Whether two items have been compared that would compare otherwise as numbers.
    pub(super) has_ambiguous_items: bool,
    /// What the terms of `0` and `1` that have been met are as numbers.
    numbers: FxHashMap<Term, Option<BigUint>>,
}

/// What the context of a trial takes over from that of its search.
#[derive(Clone)]
pub struct Setting {
    site: Site,
    read_file: Option<ReadFile>,
    calls: u64,
}

impl<'a> Context<'a> {
    pub fn new(terms: &'a mut Terms, budget: &'a Budget, trace: Option<usize>) -> Self {
        let setting = Setting { site: Site::default(), read_file: None, calls: 0 };
        Self { trace, is_trial: false, ..Self::for_trials(terms, budget, setting) }
    }

    pub(super) fn for_trials(
        terms: &'a mut Terms,
        budget: &'a Budget,
        Setting { site, read_file, calls }: Setting,
    ) -> Self {
        Self {
            terms,
            budget,
            site,
            read_file,
            calls,
            trace: None,
            keeps_proofs: false,
            shows_terms: false,
            traces: Vec::new(),
            traces_left_out: 0,
            notes: Vec::new(),
            warnings: Vec::new(),
            is_computed: false,
            fresh_letters: 0,
            variable_names: OrderedSet::default(),
            stance: Stance::Plain,
            citations: Vec::new(),
            unused: Vec::new(),
            worked_out: Vec::new(),
            is_trial: true,
            has_ambiguous_items: false,
            numbers: FxHashMap::default(),
        }
    }

    pub(super) fn setting(&self) -> Setting {
        Setting { site: self.site.clone(), read_file: self.read_file, calls: self.calls }
    }

    /// Gives back all but the first terms and letters, and what was noted about them.
    pub(super) fn forget_since(&mut self, terms: usize, letters: usize) {
        self.terms.truncate(terms);
        self.terms.alphabet.truncate(letters);
        self.numbers.clear();
        self.citations.clear();
        self.notes.clear();
        self.worked_out.clear();
    }

    pub(super) fn in_stance<T>(&mut self, stance: Stance, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.stance, stance);
        let result = work(self);
        self.stance = outer;
        result
    }

    /// What `work` gives, unless it fails or takes more than `steps`. It leaves no trace, note or warning.
    pub(super) fn aside<T>(
        &mut self,
        steps: u64,
        work: impl FnOnce(&mut Context<'_>) -> Fallible<T>,
    ) -> Limited<Option<T>> {
        let budget = self.budget;
        let setting = self.setting();
        let result =
            budget.attempt(steps, || match work(&mut Context::for_trials(self.terms, budget, setting)) {
                Err(Failure::Limit(limit)) if limit.is_final() => Err(limit),
                result => Ok(result.ok()),
            });
        Ok(result?.flatten())
    }

    pub fn warn(&mut self, span: Span, caution: Caution) {
        self.keep_warning(Warning { site: self.site.clone(), span, caution });
    }

    /// Keeps a warning unless the same place has had it.
    pub(super) fn keep_warning(&mut self, new: Warning) {
        let is_same = |old: &Warning| {
            old.span == new.span
                && old.caution == new.caution
                && Arc::ptr_eq(&old.site.source, &new.site.source)
        };
        if self.warnings.len() < MOST_WARNINGS && !self.warnings.iter().any(is_same) {
            self.warnings.push(new);
        }
    }

    pub fn recorder<Step>(&self) -> Recorder<Step> {
        Recorder::new(self.trace)
    }

    /// Keeps a trace, if the statement is traced.
    pub fn record(&mut self, trace: impl FnOnce() -> Trace) {
        match self.trace {
            Some(steps) if self.traces.len() < MOST_TRACES.max(steps / 4) => self.traces.push(trace()),
            Some(_) => self.traces_left_out += 1,
            None => {}
        }
    }

    /// An expression that is a pomset.
    pub fn pomset(&self, operand: &Operand, wanted: Wanted) -> Fallible<Term> {
        match operand.value {
            Value::Expression(e) if self.terms.facts(e).is_pomset => Ok(e),
            _ => Err(operand.mismatch(wanted)),
        }
    }

    /// `0`, `1` and their sums and products are numbers too.
    pub fn as_number(&mut self, value: &Value) -> Limited<Option<BigUint>> {
        match *value {
            Value::Number(ref number) => Ok(Some(BigUint::clone(number))),
            Value::Expression(e) if self.terms.facts(e).letters == 0 => self.numeral(e),
            _ => Ok(None),
        }
    }

    fn numeral(&mut self, e: Term) -> Limited<Option<BigUint>> {
        if let Some(known) = self.numbers.get(&e) {
            return Ok(known.clone());
        }
        let budget = self.budget;
        let number = match self.terms.form(e) {
            Form::Zero => return Ok(Some(0u8.into())),
            Form::One => return Ok(Some(1u8.into())),
            form @ (Form::Sum(f, g) | Form::Seq(f, g) | Form::Par(f, g)) => {
                let both = budget.descend(|| Ok::<_, Limit>(self.numeral(f)?.zip(self.numeral(g)?)))?;
                both.map(|(m, n)| if form.composition().is_some() { m * n } else { m + n })
            }
            _ => None,
        };
        // Such a term can share its way to a number that would not fit in memory.
        let number = number.filter(|number| number.bits() <= 4 * MOST_DIGITS as u64);
        self.numbers.insert(e, number.clone());
        Ok(number)
    }

    pub fn number(&mut self, operand: &Operand, wanted: Wanted) -> Fallible<BigUint> {
        self.as_number(&operand.value)?.ok_or_else(|| operand.mismatch(wanted))
    }

    /// A list, or all the members of a family with a bound.
    pub fn list(&mut self, operand: &Operand) -> Fallible<Arc<List>> {
        match &operand.value {
            Value::List(list) => Ok(list.clone()),
            Value::Family(family) if let Some(bound) = family.bound => {
                // Counting is far quicker than building what would then be refused.
                self.budget.allow_members(
                    u64::try_from(family.count(bound.min(MOST_LISTED_SIZE), self.budget)?)
                        .unwrap_or(u64::MAX),
                )?;
                let members = family
                    .up_to(bound)
                    .map(|member| Value::member(&member, &family.letters, self.terms, self.budget));
                Ok(Arc::new(List::Items(members.collect::<Limited<Vec<_>>>()?.into())))
            }
            _ => Err(operand.mismatch(Wanted::List)),
        }
    }

    /// What is shown for a value: a family with a bound is its members.
    pub fn listed_if_bounded(&mut self, operand: Operand) -> Fallible<Value> {
        let is_bounded = matches!(&operand.value, Value::Family(family) if family.bound.is_some());
        if is_bounded { self.list(&operand).map(Value::List) } else { Ok(operand.value) }
    }

    pub fn items(&mut self, operand: &Operand) -> Fallible<Vec<Operand>> {
        let list = self.list(operand)?;
        (0..list.len()).map(|index| Ok(operand.with(list.item(index, self.terms, self.budget)?))).collect()
    }

    pub fn analyse(&self, language: Language<'_>) -> Limited<Analysis> {
        Analysis::of_languages(self.terms, &[language], self.budget)
    }

    /// The letters that occur, in the part that the start depends on.
    pub fn letters_of(&self, language: Language<'_>) -> Limited<Vec<Letter>> {
        let (system, root) = System::of(self.terms, language, self.budget)?;
        let reached = system.components(&[root], self.budget)?;
        let forms =
            system.nodes().filter(|node| reached.of(node.index()).is_some()).map(|node| system.form(node));
        Ok(forms.filter_map(|form| if let Form::Letter(a) = form { Some(a) } else { None }).collect())
    }

    /// The same of an operand. The grammar of a branching automaton has lost the steps that lead nowhere.
    pub fn letters_in(&self, operand: &Operand) -> Fallible<Vec<Letter>> {
        Ok(match &operand.value {
            Value::Branching(branching) => branching.automaton.letters(self.budget)?,
            _ => self.letters_of(operand.language()?)?,
        })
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
                // No definition fixes the grammar of a branching automaton.
                self.is_computed |= matches!(operand.value, Value::Branching(_));
                let made = automaton_of(self.terms, grammar, start, budget)?;
                let pointed = Pointed::new(made.automaton, Origin::Terms(made.subterms), made.start);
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

    /// With those of the states that silent transitions lead to.
    pub fn moves_of_state(&mut self, pointed: &Pointed, q: State) -> Limited<Vec<Move>> {
        let automaton = pointed.automaton();
        let all = first_set(automaton, q, self.budget)?.into_iter().flat_map(|r| automaton.transitions(r));
        let mut transitions = Vec::from_iter(all.filter(|t| !automaton.is_silent(t)));
        let alphabet = &self.terms.alphabet;
        self.budget.sort(&mut transitions, |t, u| t.compare(**u, alphabet))?;
        transitions.dedup();
        let mut write = |q| self.budget.tick().map(|()| self.terms.symbol(&automaton.name(q)));
        transitions.into_iter().map(|t| Ok((t.label.try_map(&mut write)?, write(t.target)?))).collect()
    }
}
