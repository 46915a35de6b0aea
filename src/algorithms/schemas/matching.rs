//! Matching a pattern against a term, up to associativity, the order of threads and of summands, and units.
//!
//! A match only suggests an instance, so it may be loose and need not be complete.

use super::clauses::Clause;
use super::ledger::Ledger;
use crate::base::limits::Limited;
use crate::objects::term::{Composition, Form, Term};
use rustc_hash::FxHashMap;

/// So many matches are kept of one pattern with one term.
const MOST_MATCHES: usize = 48;
/// Of more threads or summands, a part of the pattern takes one, all, or all but one.
const MOST_SHARED_OUT: usize = 4;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Match {
    /// By the place of each variable in its clause.
    pub values: Vec<Option<Term>>,
    /// How far it was fetched: each `0` or `1` that was not there counts.
    pub cost: u32,
}

impl Match {
    pub fn chosen_in(clause: &Clause) -> Self {
        Self { values: clause.variables.iter().map(|&(_, chosen)| chosen).collect(), cost: 0 }
    }

    pub fn with(&self, variable: usize, value: Term, cost: u32) -> Self {
        let mut values = self.values.clone();
        values[variable] = Some(value);
        Self { values, cost: self.cost + cost }
    }

    pub fn complete(&self) -> Option<Vec<Term>> {
        self.values.iter().copied().collect()
    }
}

/// `+`, or a composition.
type Joint = Option<Composition>;

pub struct Matcher<'c> {
    clause: &'c Clause,
    /// The places of the variables in each pattern.
    variables: FxHashMap<Term, Vec<usize>>,
}

impl<'c> Matcher<'c> {
    pub fn new(clause: &'c Clause) -> Self {
        Self { clause, variables: FxHashMap::default() }
    }

    pub fn as_variable(&self, pattern: Term) -> Option<usize> {
        self.clause.variables.iter().position(|&(variable, _)| variable == pattern)
    }

    pub fn variables_of(&mut self, ledger: &Ledger<'_>, pattern: Term) -> Limited<&[usize]> {
        if !self.variables.contains_key(&pattern) {
            let letters = ledger.terms.letters_of(pattern, ledger.budget)?;
            let occurs = |&place: &usize| matches!(ledger.terms.form(self.clause.variables[place].0), Form::Letter(x) if letters.contains(&x));
            self.variables.insert(pattern, (0..self.clause.variables.len()).filter(occurs).collect());
        }
        Ok(&self.variables[&pattern])
    }

    /// The applications in the clause that have a variable in them, each after those inside it.
    pub fn applications(&mut self, ledger: &mut Ledger<'_>) -> Limited<Vec<Term>> {
        let mut found = Vec::new();
        for side in self.clause.conclusions.iter().copied().chain(self.clause.conditions()).flatten() {
            for letter in ledger.terms.letters_of(side, ledger.budget)?.into_iter().rev() {
                let part = ledger.terms.make(Form::Letter(letter));
                if ledger.is_application(part)
                    && !found.contains(&part)
                    && !self.variables_of(ledger, part)?.is_empty()
                {
                    found.push(part);
                }
            }
        }
        Ok(found)
    }

    /// The ways to extend `so_far` so that `pattern` becomes `subject`, which is reduced and normal.
    pub fn matches(
        &mut self,
        ledger: &mut Ledger<'_>,
        pattern: Term,
        subject: Term,
        so_far: &Match,
    ) -> Limited<Vec<Match>> {
        let budget = ledger.budget;
        let mut found = budget.descend(|| self.all_matches(ledger, pattern, subject, so_far))?;
        found.sort_by_key(|found| found.cost);
        found.truncate(MOST_MATCHES);
        Ok(found)
    }

    fn all_matches(
        &mut self,
        ledger: &mut Ledger<'_>,
        pattern: Term,
        subject: Term,
        so_far: &Match,
    ) -> Limited<Vec<Match>> {
        let known = match self.as_variable(pattern) {
            Some(variable) if so_far.values[variable].is_none() => {
                return Ok(vec![so_far.with(variable, subject, 0)]);
            }
            Some(variable) => so_far.values[variable],
            None => {
                Some(pattern).filter(|_| self.variables_of(ledger, pattern).is_ok_and(<[usize]>::is_empty))
            }
        };
        if let Some(known) = known {
            let known = ledger.reduced(known)?;
            return Ok(if ledger.normal(known)? == subject { vec![so_far.clone()] } else { Vec::new() });
        }
        let form = ledger.terms.form(pattern);
        match (form, ledger.terms.form(subject)) {
            (Form::Star(inner), Form::Star(body)) | (Form::Dagger(inner), Form::Dagger(body)) => {
                self.matches(ledger, inner, body, so_far)
            }
            (Form::Letter(_), Form::Letter(_)) => self.arguments(ledger, pattern, subject, so_far),
            (Form::Seq(..) | Form::Par(..), Form::Zero) => {
                let factors = parts(ledger, form.composition(), pattern)?;
                let open = factors.into_iter().filter_map(|factor| self.as_variable(factor));
                let open =
                    open.filter(|&variable| so_far.values[variable].is_none_or(|value| value == Term::ZERO));
                Ok(open.map(|variable| so_far.with(variable, Term::ZERO, 0)).collect())
            }
            (Form::Sum(..) | Form::Seq(..) | Form::Par(..), _) => {
                let joint = form.composition();
                let mut patterns = parts(ledger, joint, pattern)?;
                if joint != Some(Composition::Sequential) {
                    patterns.sort_by_key(|&part| self.as_variable(part).is_some());
                }
                let subjects = parts(ledger, joint, subject)?;
                let mut found = Vec::new();
                self.share_out(ledger, joint, &patterns, &subjects, so_far, &mut found)?;
                Ok(found)
            }
            _ => Ok(Vec::new()),
        }
    }

    fn arguments(
        &mut self,
        ledger: &mut Ledger<'_>,
        pattern: Term,
        subject: Term,
        so_far: &Match,
    ) -> Limited<Vec<Match>> {
        let budget = ledger.budget;
        let Some((operator, patterns)) = ledger.terms.applied(pattern, budget)? else {
            return Ok(Vec::new());
        };
        let Some((other, subjects)) = ledger.terms.applied(subject, budget)? else { return Ok(Vec::new()) };
        let mut found = if operator == other { vec![so_far.clone()] } else { Vec::new() };
        for (pattern, subject) in patterns.into_iter().zip(subjects) {
            let subject = ledger.reduced(subject)?;
            let subject = ledger.normal(subject)?;
            for so_far in std::mem::take(&mut found) {
                found.extend(self.matches(ledger, pattern, subject, &so_far)?);
            }
        }
        Ok(found)
    }

    /// Gives each of the `patterns` some of the `subjects`, which may be none.
    fn share_out(
        &mut self,
        ledger: &mut Ledger<'_>,
        joint: Joint,
        patterns: &[Term],
        subjects: &[Term],
        so_far: &Match,
        found: &mut Vec<Match>,
    ) -> Limited<()> {
        let Some((&pattern, later)) = patterns.split_first() else {
            found.extend(Some(so_far.clone()).filter(|_| subjects.is_empty()));
            return Ok(());
        };
        let budget = ledger.budget;
        let shares = if later.is_empty() {
            vec![(subjects.to_vec(), Vec::new())]
        } else {
            shares(joint, subjects, ledger)?
        };
        for (share, rest) in shares {
            if found.len() > 4 * MOST_MATCHES {
                break;
            }
            let subject = match joint {
                Some(how) => ledger.terms.product(how, &share, budget)?,
                None => ledger.terms.sum(&share, budget)?,
            };
            for mut extended in self.matches(ledger, pattern, subject, so_far)? {
                extended.cost += u32::from(share.is_empty());
                budget.descend(|| self.share_out(ledger, joint, later, &rest, &extended, found))?;
            }
        }
        Ok(())
    }
}

/// The summands or the factors of `e`.
pub fn parts(ledger: &mut Ledger<'_>, joint: Joint, e: Term) -> Limited<Vec<Term>> {
    match joint {
        Some(how) => ledger.terms.factors(how, &[e], ledger.budget),
        None => ledger.terms.summands(&[e], ledger.budget),
    }
}

/// The ways to take some of `subjects`, each with the rest.
fn shares(joint: Joint, subjects: &[Term], ledger: &Ledger<'_>) -> Limited<Vec<(Vec<Term>, Vec<Term>)>> {
    let count = subjects.len();
    ledger.budget.spend(count * count / 4)?;
    let taking = |is_taken: &dyn Fn(usize) -> bool| {
        let with = |wanted| {
            (0..count).filter(|&place| is_taken(place) == wanted).map(|place| subjects[place]).collect()
        };
        (with(true), with(false))
    };
    let mut shares = Vec::new();
    if joint == Some(Composition::Sequential) {
        shares.extend((1..=count).map(|length| taking(&|place| place < length)));
    } else if count <= MOST_SHARED_OUT {
        shares.extend((1..1usize << count).map(|set| taking(&|place| set >> place & 1 == 1)));
    } else {
        shares.extend((0..count).map(|only| taking(&|place| place == only)));
        shares.extend((0..=count).map(|left_out| taking(&|place| place != left_out)));
    }
    shares.push(taking(&|_| false));
    Ok(shares)
}
