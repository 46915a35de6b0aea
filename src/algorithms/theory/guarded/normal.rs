//! One way to write a term, up to associativity, the laws of `0` and `1`, and the order of threads.

use super::derivatives::Derivatives;
use crate::base::limits::Limited;
use crate::objects::term::{Composition, Form, Term};

impl Derivatives<'_> {
    /// `e` grouped to the right, without needless `0` and `1`, and with its threads sorted.
    pub fn normal(&mut self, e: Term) -> Limited<Term> {
        if let Some(&known) = self.normal_forms.get(&e) {
            return Ok(known);
        }
        let (form, budget) = (self.terms.form(e), self.budget);
        let normal = match (form, form.composition()) {
            (Form::Sum(..), _) => {
                let mut summands = self.terms.summands(&[e], budget)?;
                for summand in &mut summands {
                    *summand = budget.descend(|| self.normal(*summand))?;
                }
                let summands = self.terms.summands(&summands, budget)?;
                self.terms.sum(&summands, budget)?
            }
            (Form::Seq(..) | Form::Par(..), Some(how)) => {
                let mut factors = self.factors(how, e)?;
                for factor in &mut factors {
                    *factor = budget.descend(|| self.normal(*factor))?;
                }
                self.product(how, &factors)?
            }
            _ => {
                let form = form.try_map(|operand| budget.descend(|| self.normal(operand)))?;
                self.terms.make_reduced(form)
            }
        };
        self.normal_forms.extend([(e, normal), (normal, normal)]);
        Ok(normal)
    }

    /// What `e` is a product of, from left to right, without `1`.
    pub fn factors(&self, how: Composition, e: Term) -> Limited<Vec<Term>> {
        self.terms.factors(how, &[e], self.budget)
    }

    /// The normal product of normal terms.
    pub fn product(&mut self, how: Composition, items: &[Term]) -> Limited<Term> {
        if how == Composition::Sequential {
            return items.iter().rev().try_fold(Term::ONE, |rest, &item| self.then(item, rest));
        }
        let mut threads = Vec::new();
        for &item in items {
            threads.extend(self.factors(how, item)?);
        }
        self.budget.sort(&mut threads, |&e, &f| self.terms.compare(e, f))?;
        Ok(threads.into_iter().rfold(Term::ONE, |rest, e| self.terms.make_reduced(Form::Par(e, rest))))
    }

    /// The normal form of `e · f`, for normal terms.
    pub fn then(&mut self, e: Term, f: Term) -> Limited<Term> {
        self.budget.tick()?;
        let (Form::Seq(first, rest), false) = (self.terms.form(e), f == Term::ONE) else {
            return Ok(self.terms.make_reduced(Form::Seq(e, f)));
        };
        if let Some(&known) = self.sequences.get(&(e, f)) {
            return Ok(known);
        }
        let rest = self.budget.descend(|| self.then(rest, f))?;
        let sequence = self.terms.make_reduced(Form::Seq(first, rest));
        self.sequences.insert((e, f), sequence);
        Ok(sequence)
    }

    /// A normal term read from its end. What is inside a `∥` or `†` stays, as it belongs to one action.
    pub fn mirror(&mut self, e: Term) -> Limited<Term> {
        if let Some(&known) = self.mirrors.get(&e) {
            return Ok(known);
        }
        let budget = self.budget;
        let mirror = match self.terms.form(e) {
            Form::Seq(..) => self.factors(Composition::Sequential, e)?.into_iter().try_fold(
                Term::ONE,
                |rest, factor| {
                    let factor = budget.descend(|| self.mirror(factor))?;
                    self.then(factor, rest)
                },
            )?,
            form @ (Form::Sum(..) | Form::Star(_)) => {
                let form = form.try_map(|operand| budget.descend(|| self.mirror(operand)))?;
                self.terms.make(form)
            }
            _ => e,
        };
        self.mirrors.insert(e, mirror);
        Ok(mirror)
    }
}
