//! The steps that a search has found so far, and the applications that it has found to be equal to something.
//!
//! An application that has a definition is replaced by it in all that is known and all that is asked. So
//! whatever reasons about letters needs to know nothing of equal arguments.

use super::clauses::Clause;
use crate::algorithms::certify::Writer;
use crate::algorithms::theory::{Question, filled_proof_in};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::checker::{Certificate, Inequality, Instance, NormalForms, Proof, Rule};
use crate::objects::formula::{Formula, Substitution};
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashMap;

/// The steps `e ≤ f` and `f ≤ e`.
pub type Equality = [usize; 2];

pub struct Ledger<'a> {
    pub terms: &'a mut Terms,
    pub budget: &'a Budget,
    pub writer: Writer,
    normal_forms: NormalForms,
    definitions: FxHashMap<Term, Equality>,
    /// What [`Ledger::reduced`] has given since the last definition.
    reductions: FxHashMap<Term, Term>,
}

impl<'a> Ledger<'a> {
    pub fn new(terms: &'a mut Terms, budget: &'a Budget) -> Self {
        Self {
            terms,
            budget,
            writer: Writer::default(),
            normal_forms: NormalForms::default(),
            definitions: FxHashMap::default(),
            reductions: FxHashMap::default(),
        }
    }

    /// The steps for the rows of `question`, and for what was proved before it.
    pub fn given(&mut self, question: Question<'_>) -> Vec<usize> {
        let statements = question.theory.rows.iter().chain(question.lemmas);
        statements
            .flat_map(|row| row.inequalities())
            .map(|sides| self.writer.step(sides, Rule::Given))
            .collect()
    }

    pub fn sides(&self, step: usize) -> Inequality {
        self.writer.sides(step)
    }

    pub fn normal(&mut self, e: Term) -> Limited<Term> {
        self.normal_forms.of(self.terms, e, self.budget)
    }

    /// A law, whose certificate is only looked for if the proof comes to rest on it.
    pub fn law(&mut self, sides: Inequality) -> usize {
        self.writer.step(sides, Rule::Assumed)
    }

    /// From the lower side of the first step to the upper side of the last.
    pub fn chain(&mut self, links: &[usize]) -> usize {
        let sides = [self.sides(links[0])[0], self.sides(links[links.len() - 1])[1]];
        self.writer.chain(sides, links)
    }

    pub fn is_application(&self, e: Term) -> bool {
        matches!(self.terms.form(e), Form::Letter(a) if self.terms.alphabet.application(a).is_some())
    }

    /// The applications in `e` that are in no other.
    pub fn applications(&self, e: Term) -> Limited<Vec<Term>> {
        let mut parts = self.terms.subterms(e, self.budget)?;
        parts.retain(|&part| self.is_application(part));
        Ok(parts)
    }

    pub fn is_defined(&self, application: Term) -> bool {
        self.definitions.contains_key(&application)
    }

    /// From now on the left of `equality`, which is a letter, is replaced by its right.
    pub fn define(&mut self, equality: Equality) {
        self.definitions.insert(self.sides(equality[0])[0], equality);
        self.reductions.clear();
    }

    /// The arguments of two applications side by side, if their operator is the same.
    pub fn argument_pairs(&mut self, one: Term, other: Term) -> Limited<Option<Vec<[Term; 2]>>> {
        let Some((operator, these)) = self.terms.applied(one, self.budget)? else { return Ok(None) };
        let Some((same, those)) = self.terms.applied(other, self.budget)? else { return Ok(None) };
        Ok((operator == same).then(|| these.into_iter().zip(those).map(Into::into).collect()))
    }

    /// That two applications of one operator are equal, from the equalities of their arguments.
    pub fn equal_arguments(&mut self, [one, other]: [Term; 2], arguments: &[Equality]) -> Equality {
        let is_needed = |&step: &usize| self.sides(step)[0] != self.sides(step)[1];
        let cited = Vec::from_iter(arguments.concat().into_iter().filter(is_needed));
        [[one, other], [other, one]].map(|sides| {
            let step = self.writer.step(sides, Rule::EqualArguments(cited.clone()));
            self.writer.show(step);
            step
        })
    }

    /// `e` without the applications that have a definition, other than inside applications.
    pub fn reduced(&mut self, e: Term) -> Limited<Term> {
        if let Some(&known) = self.reductions.get(&e) {
            return Ok(known);
        }
        let reduced = self.budget.descend(|| match self.definitions.get(&e) {
            Some(&[up, _]) => self.reduced(self.sides(up)[1]),
            None => {
                let form = self.terms.form(e).try_map(|operand| self.reduced(operand))?;
                Ok(self.terms.make(form))
            }
        })?;
        self.reductions.insert(e, reduced);
        Ok(reduced)
    }

    /// That `e` is equal to its [`Ledger::reduced`] form.
    pub fn reduction(&mut self, e: Term) -> Limited<Equality> {
        let reduced = self.reduced(e)?;
        if let (Some(up), Some(down)) = (self.writer.find([e, reduced]), self.writer.find([reduced, e])) {
            return Ok([up, down]);
        }
        if let Some(&[up, down]) = self.definitions.get(&e) {
            let [further, back] = self.budget.descend(|| self.reduction(self.sides(up)[1]))?;
            return Ok([self.chain(&[up, further]), self.chain(&[back, down])]);
        }
        let mut ups = Vec::new();
        let mut downs = Vec::new();
        for part in self.terms.subterms(e, self.budget)? {
            if self.is_defined(part) {
                let [up, down] = self.reduction(part)?;
                ups.push(up);
                downs.push(down);
            }
        }
        Ok([
            self.writer.step([e, reduced], Rule::Monotony(ups)),
            self.writer.step([reduced, e], Rule::Monotony(downs)),
        ])
    }

    /// The reduced normal forms of `sides`.
    pub fn simplest(&mut self, [lower, upper]: Inequality) -> Limited<Inequality> {
        let reduced = [self.reduced(lower)?, self.reduced(upper)?];
        Ok([self.normal(reduced[0])?, self.normal(reduced[1])?])
    }

    /// What `step` says of the [`Ledger::simplest`] forms of its sides.
    pub fn simplified(&mut self, step: usize) -> Limited<usize> {
        let [lower, upper] = self.sides(step);
        let links = [self.reduction(lower)?[1], step, self.reduction(upper)?[0]];
        let sides = self.simplest([lower, upper])?;
        Ok(self.writer.chain(sides, &links))
    }

    /// `sides`, by `links` from the one reduced side to the other.
    pub fn restored(&mut self, sides: Inequality, links: &[usize]) -> Limited<usize> {
        let first = self.reduction(sides[0])?[0];
        let last = self.reduction(sides[1])?[1];
        Ok(self.writer.chain(sides, &[&[first], links, &[last]].concat()))
    }

    /// The `values` of the variables of `clause` as a substitution, unless a quantifier would capture one.
    pub fn substitution(&mut self, clause: &Clause, values: &[Term]) -> Limited<Option<Substitution>> {
        let mut images = Substitution::default();
        for (&(variable, _), &value) in clause.variables.iter().zip(values) {
            if !clause.captive.is_empty() {
                let letters = self.terms.letters_of(value, self.budget)?;
                if clause.captive.iter().any(|captive| letters.contains(captive)) {
                    return Ok(None);
                }
            }
            if let Form::Letter(variable) = self.terms.form(variable) {
                images.insert(variable, value);
            }
        }
        Ok(Some(images))
    }

    pub fn substituted(&mut self, [lower, upper]: Inequality, images: &Substitution) -> Limited<Inequality> {
        Ok([
            self.terms.substituted(lower, images, self.budget)?,
            self.terms.substituted(upper, images, self.budget)?,
        ])
    }

    /// A conclusion of an instance of `clause`.
    pub fn instance(
        &mut self,
        conclusion: Inequality,
        (clause, values): (&Clause, &[Term]),
        premises: &[usize],
        schemas: &[(Formula, Certificate)],
    ) -> usize {
        let mut arguments = Vec::new();
        for (&(variable, _), &value) in clause.variables.iter().zip(values) {
            if let Form::Letter(variable) = self.terms.form(variable) {
                arguments.push((variable, value));
            }
        }
        arguments.extend(&clause.idle);
        let instance = Instance {
            source: clause.source.clone(),
            arguments,
            premises: premises.to_vec(),
            schemas: schemas.to_vec(),
        };
        let step = self.writer.step(conclusion, Rule::Instance(Box::new(instance)));
        self.writer.show(step);
        step
    }

    /// The proof that ends in these steps, with certificates for its laws.
    pub fn finish(mut self, conclusions: &[usize], question: Question<'_>) -> Limited<Proof> {
        for &step in conclusions {
            self.writer.show(step);
        }
        filled_proof_in(self.terms, &self.writer.finish(conclusions), question.theory, self.budget)
    }
}
