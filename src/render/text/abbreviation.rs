//! Terms written with the user's names and functions, which are found up to the normal form of the checker.
//!
//! A proof also changes named terms, as when it enlarges their letters. Such a term gets the name with a prime.

use super::markup::{COMMA, Markup, Tone, markup};
use super::printer::{self, CLOSE, OPEN, PARALLEL, Printer, SEQUENCE, SUM};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::checker::{Inequality, NormalForms};
use crate::eval::notation::Notation;
use crate::objects::term::{Composition, Form, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// The steps to write one term. Past them it is written out.
const EFFORT: u64 = 300_000;
/// The most factors of a longer sequence that a name stands for.
const MOST_FACTORS_NAMED: usize = 12;
/// What is put for a letter gets a name if it has so many letters.
const LEAST_LETTERS_PRIMED: u64 = 4;

/// The term for each parameter of a function.
type Arguments = FxHashMap<Term, Term>;

pub struct Abbreviator<'a> {
    pub terms: &'a mut Terms,
    notation: &'a Notation,
    budget: &'a Budget,
    normal_forms: NormalForms,
    /// By normal forms.
    names: FxHashMap<Term, Arc<str>>,
    /// The named sums, the longest first, each with its normal summands.
    sums: Vec<(Term, Vec<Term>)>,
    /// The terms with primed names, as they were written, by their normal forms.
    primed: FxHashMap<Term, Term>,
    /// Those of them that have been shown.
    shown: OrderedSet<Term>,
    has_abbreviated: bool,
}

impl<'a> Abbreviator<'a> {
    pub fn new(terms: &'a mut Terms, notation: &'a Notation, budget: &'a Budget) -> Limited<Self> {
        let mut this = Self {
            terms,
            notation,
            budget,
            normal_forms: NormalForms::default(),
            names: FxHashMap::default(),
            sums: Vec::new(),
            primed: FxHashMap::default(),
            shown: OrderedSet::default(),
            has_abbreviated: false,
        };
        for (name, e) in &notation.constants {
            budget.attempt(EFFORT, || this.name(*e, name.clone()))?;
        }
        Ok(this)
    }

    pub fn brief(&mut self, e: Term) -> Limited<Markup> {
        let named = self.abbreviated(e, printer::BRIEF, Self::term)?;
        Ok(named.unwrap_or_else(|| printer::brief(self.terms, e)))
    }

    pub fn at_length(&mut self, e: Term) -> Limited<Markup> {
        let named = self.abbreviated(e, printer::AT_LENGTH, Self::term)?;
        Ok(named.unwrap_or_else(|| printer::at_length(self.terms, e)))
    }

    /// Gives primed names to what these steps make of named terms and of letters. In each, the two sides have
    /// the same shape down to the parts that it replaces.
    pub fn prime(&mut self, steps: &[Inequality]) -> Limited<()> {
        let budget = self.budget;
        // A step may change what a later one has named.
        let rounds = || loop {
            let before = self.primed.len();
            for &step in steps {
                self.prime_parts(step)?;
            }
            if self.primed.len() == before {
                return Ok(());
            }
        };
        budget.attempt(EFFORT, rounds).map(drop)
    }

    /// Each primed name that has been shown, with what it stands for. Each comes before those that use it.
    pub fn legend(&mut self) -> Limited<Vec<[Markup; 2]>> {
        let mut entries = Vec::new();
        while let Some(&normal) = self.shown.get_index(entries.len()) {
            let e = self.primed[&normal];
            let meaning = self.abbreviated(e, printer::AT_LENGTH, Self::unnamed)?;
            let meaning = meaning.unwrap_or_else(|| printer::at_length(self.terms, e));
            entries.push((
                self.terms.facts(e).letters,
                [markup![(Tone::State, &*self.names[&normal])], meaning],
            ));
        }
        entries.sort_by_key(|(letters, _)| *letters);
        Ok(entries.into_iter().map(|(_, entry)| entry).collect())
    }

    fn normal(&mut self, e: Term) -> Limited<Term> {
        self.normal_forms.of(self.terms, e, self.budget)
    }

    fn name(&mut self, e: Term, name: Arc<str>) -> Limited<()> {
        let normal = self.normal(e)?;
        if self.names.contains_key(&normal) || self.terms.form(normal).operands().next().is_none() {
            return Ok(());
        }
        self.names.insert(normal, name);
        if let Form::Sum(..) = self.terms.form(normal) {
            let summands = self.terms.summands(&[normal], self.budget)?;
            let place = self.sums.partition_point(|(_, other)| other.len() >= summands.len());
            self.sums.insert(place, (normal, summands));
        }
        Ok(())
    }

    fn prime_parts(&mut self, step: Inequality) -> Limited<()> {
        let mut pending = vec![step];
        let mut seen = FxHashSet::default();
        while let Some([lower, upper]) = pending.pop() {
            self.budget.tick()?;
            if lower == upper || !seen.insert([lower, upper]) {
                continue;
            }
            self.prime_after(lower, upper)?;
            // What is above a letter is the side of a row, and reads best as that.
            if !matches!(self.terms.form(lower), Form::Letter(_)) {
                self.prime_after(upper, lower)?;
            }
            let [lower, upper] = [lower, upper].map(|e| self.terms.form(e));
            if std::mem::discriminant(&lower) == std::mem::discriminant(&upper) {
                pending.extend(lower.operands().zip(upper.operands()).map(Inequality::from));
            }
        }
        Ok(())
    }

    /// Names `changed` after `original`, if only that has a name.
    fn prime_after(&mut self, changed: Term, original: Term) -> Limited<()> {
        let normal = self.normal(changed)?;
        if self.names.contains_key(&normal) || self.terms.facts(normal).letters < LEAST_LETTERS_PRIMED {
            return Ok(());
        }
        let original = self.normal(original)?;
        let alphabet = &self.terms.alphabet;
        let mut name = match (self.names.get(&original), self.terms.form(original)) {
            (Some(name), _) => format!("{name}'"),
            (None, Form::Letter(a)) if alphabet.find(alphabet.name(a)) == Some(a) => {
                format!("{}'", alphabet.name(a))
            }
            _ => return Ok(()),
        };
        self.budget.spend(self.names.len())?;
        while alphabet.find(&name).is_some() || self.names.values().any(|other| **other == name) {
            name.push('\'');
        }
        self.primed.insert(normal, changed);
        self.name(normal, name.into())
    }

    /// `None` if no name fits any part of `e`.
    fn abbreviated(
        &mut self,
        e: Term,
        room: usize,
        write: fn(&mut Self, &mut Printer<'_>, Term, u8) -> Limited<()>,
    ) -> Limited<Option<Markup>> {
        if self.names.is_empty() && self.notation.templates.is_empty() {
            return Ok(None);
        }
        let budget = self.budget;
        let mut printer = Printer::new(room, budget);
        self.has_abbreviated = false;
        match budget.attempt(EFFORT, || write(self, &mut printer, e, 0)) {
            Ok(Some(())) => {}
            Ok(None) => return Ok(None),
            Err(Limit::Output(_)) => printer.out.put(Tone::Punctuation, "…"),
            Err(limit) => return Err(limit),
        }
        Ok(self.has_abbreviated.then_some(printer.out))
    }

    /// `e`, in brackets if its precedence is below `least`.
    fn term(&mut self, out: &mut Printer<'_>, e: Term, least: u8) -> Limited<()> {
        let normal = self.normal(e)?;
        let Some(name) = self.names.get(&normal) else {
            return self.budget.descend(|| self.unnamed(out, e, least));
        };
        self.has_abbreviated = true;
        if self.primed.contains_key(&normal) {
            self.shown.insert(normal);
        }
        out.add((Tone::State, &**name))
    }

    /// The same, without the name of the whole.
    fn unnamed(&mut self, out: &mut Printer<'_>, e: Term, least: u8) -> Limited<()> {
        if let Some((name, arguments)) = self.as_call(e)? {
            self.has_abbreviated = true;
            out.add(markup![(Tone::Applied, &*name), OPEN])?;
            self.list(out, &arguments, COMMA, 0)?;
            return out.add(CLOSE);
        }
        let form = self.terms.form(e);
        let (parts, sign) = match form {
            Form::Zero | Form::One | Form::Letter(_) => return out.term(self.terms, e),
            Form::Star(body) | Form::Dagger(body) => {
                self.term(out, body, form.precedence())?;
                return out.add((Tone::Operator, if matches!(form, Form::Star(_)) { "*" } else { "†" }));
            }
            Form::Sum(..) => (self.grouped_summands(e)?, SUM),
            Form::Seq(..) => (self.grouped_factors(e)?, SEQUENCE),
            Form::Par(..) => (self.terms.factors(Composition::Parallel, &[e], self.budget)?, PARALLEL),
        };
        if parts.is_empty() {
            return out.term(self.terms, e);
        }
        let is_bracketed = form.precedence() < least;
        out.add(is_bracketed.then_some(OPEN))?;
        self.list(out, &parts, sign, form.precedence() + 1)?;
        out.add(is_bracketed.then_some(CLOSE))
    }

    fn list(&mut self, out: &mut Printer<'_>, parts: &[Term], sign: (Tone, &str), least: u8) -> Limited<()> {
        for (place, &part) in parts.iter().enumerate() {
            out.add((place > 0).then_some(sign))?;
            self.term(out, part, least)?;
        }
        Ok(())
    }

    /// The summands of `e`, with a named sum in the place of all its own.
    fn grouped_summands(&mut self, e: Term) -> Limited<Vec<Term>> {
        let mut summands = Vec::new();
        for summand in self.terms.summands(&[e], self.budget)? {
            summands.push((summand, self.normal(summand)?));
        }
        let whole = self.normal(e)?;
        for (sum, own) in self.sums.iter().filter(|(sum, _)| *sum != whole) {
            self.budget.spend(summands.len())?;
            if own.iter().all(|part| summands.iter().any(|(_, normal)| normal == part))
                && let Some(first) = summands.iter().position(|(_, normal)| own.contains(normal))
            {
                summands[first] = (*sum, *sum);
                summands.retain(|(_, normal)| !own.contains(normal));
            }
        }
        Ok(summands.into_iter().map(|(summand, _)| summand).collect())
    }

    /// The factors of `e`, with each run that has a name or is a call as one.
    fn grouped_factors(&mut self, e: Term) -> Limited<Vec<Term>> {
        let factors = self.terms.factors(Composition::Sequential, &[e], self.budget)?;
        let mut grouped = Vec::new();
        let mut rest = &factors[..];
        while let Some(&first) = rest.first() {
            let mut group = first;
            let mut taken = 1;
            for length in (2..=rest.len().min(MOST_FACTORS_NAMED).min(factors.len() - 1)).rev() {
                let run = self.terms.product(Composition::Sequential, &rest[..length], self.budget)?;
                let normal = self.normal(run)?;
                if self.names.contains_key(&normal) || self.as_call(run)?.is_some() {
                    group = run;
                    taken = length;
                    break;
                }
            }
            grouped.push(group);
            rest = &rest[taken..];
        }
        Ok(grouped)
    }

    /// A function and arguments that give `e`.
    fn as_call(&mut self, e: Term) -> Limited<Option<(Arc<str>, Vec<Term>)>> {
        let normal = self.normal(e)?;
        for template in self.notation.templates.iter().rev() {
            let pattern = self.normal(template.body)?;
            let mut matcher =
                Matcher { terms: self.terms, parameters: &template.parameters, budget: self.budget };
            let Some(found) = matcher.matched(pattern, normal, &Arguments::default())? else { continue };
            let Some(mut arguments) =
                template.parameters.iter().map(|x| found.get(x).copied()).collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            if arguments.contains(&normal) {
                continue;
            }
            // Where an argument is written in `e`, it keeps the order of its summands.
            for part in self.terms.subterms(e, self.budget)? {
                let normal = self.normal(part)?;
                for argument in arguments.iter_mut().filter(|argument| **argument == normal) {
                    *argument = part;
                }
            }
            return Ok(Some((template.name.clone(), arguments)));
        }
        Ok(None)
    }
}

/// Finds the arguments for which the normal body of a function is a normal term. It takes the first that fit
/// each operand, and so may miss some.
struct Matcher<'m> {
    terms: &'m mut Terms,
    parameters: &'m [Term],
    budget: &'m Budget,
}

impl Matcher<'_> {
    /// `known` with more arguments.
    fn matched(&mut self, pattern: Term, e: Term, known: &Arguments) -> Limited<Option<Arguments>> {
        let budget = self.budget;
        if self.parameters.contains(&pattern) {
            let mut known = known.clone();
            return Ok((*known.entry(pattern).or_insert(e) == e).then_some(known));
        }
        let form = self.terms.form(pattern);
        if std::mem::discriminant(&form) != std::mem::discriminant(&self.terms.form(e)) {
            return Ok(None);
        }
        match (form, self.terms.form(e)) {
            (Form::Star(inner) | Form::Dagger(inner), Form::Star(body) | Form::Dagger(body)) => {
                budget.descend(|| self.matched(inner, body, known))
            }
            (Form::Sum(first, rest) | Form::Seq(first, rest) | Form::Par(first, rest), _) => {
                for [one, other] in self.halves(e)? {
                    if let Some(known) = budget.descend(|| self.matched(first, one, known))?
                        && let Some(known) = budget.descend(|| self.matched(rest, other, &known))?
                    {
                        return Ok(Some(known));
                    }
                }
                Ok(None)
            }
            _ => Ok((pattern == e).then(|| known.clone())),
        }
    }

    /// A sequence cut at each place; otherwise one operand and all the others, both ways round.
    fn halves(&mut self, e: Term) -> Limited<Vec<[Term; 2]>> {
        let how = self.terms.form(e).composition();
        let parts = match how {
            Some(how) => self.terms.factors(how, &[e], self.budget)?,
            None => self.terms.summands(&[e], self.budget)?,
        };
        let mut join = |parts: &[Term]| match how {
            Some(how) => self.terms.product(how, parts, self.budget),
            None => self.terms.sum(parts, self.budget),
        };
        let mut halves = Vec::new();
        for place in 0..parts.len() {
            if how != Some(Composition::Sequential) {
                let others = join(&[&parts[..place], &parts[place + 1..]].concat())?;
                halves.extend([[parts[place], others], [others, parts[place]]]);
            } else if place > 0 {
                halves.push([join(&parts[..place])?, join(&parts[place..])?]);
            }
        }
        Ok(halves)
    }
}
