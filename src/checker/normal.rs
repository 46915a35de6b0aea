//! One way to write a term: up to associativity, the laws of `0` and `1`, the order of threads and of
//! summands, and repeated summands. `0°` and `1°` are `1`.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::{Composition, Form, Term, Terms};
use rustc_hash::FxHashMap;

/// Those that have been worked out, all in one store of terms.
#[derive(Default)]
pub struct NormalForms(FxHashMap<Term, Term>);

impl NormalForms {
    pub fn are_alike(&mut self, terms: &mut Terms, e: Term, f: Term, budget: &Budget) -> Limited<bool> {
        Ok(e == f || self.of(terms, e, budget)? == self.of(terms, f, budget)?)
    }

    /// Sums and products are grouped to the right.
    pub fn of(&mut self, terms: &mut Terms, e: Term, budget: &Budget) -> Limited<Term> {
        if let Some(&known) = self.0.get(&e) {
            return Ok(known);
        }
        let normal = budget.descend(|| match terms.form(e) {
            Form::Sum(..) => self.of_sum(terms, e, budget),
            Form::Seq(..) => self.of_product(terms, Composition::Sequential, e, budget),
            Form::Par(..) => self.of_product(terms, Composition::Parallel, e, budget),
            form => {
                let form = form.try_map(|operand| self.of(terms, operand, budget))?;
                Ok(terms.make_reduced(form))
            }
        })?;
        self.0.insert(e, normal);
        self.0.insert(normal, normal);
        Ok(normal)
    }

    fn of_sum(&mut self, terms: &mut Terms, e: Term, budget: &Budget) -> Limited<Term> {
        let mut summands = terms.summands(&[e], budget)?;
        for summand in &mut summands {
            *summand = self.of(terms, *summand, budget)?;
        }
        let mut summands = terms.summands(&summands, budget)?;
        terms.sort(&mut summands, budget)?;
        terms.sum(&summands, budget)
    }

    fn of_product(&mut self, terms: &mut Terms, how: Composition, e: Term, budget: &Budget) -> Limited<Term> {
        let mut factors = terms.factors(how, &[e], budget)?;
        for factor in &mut factors {
            *factor = self.of(terms, *factor, budget)?;
        }
        if factors.contains(&Term::ZERO) {
            return Ok(Term::ZERO);
        }
        let mut factors = terms.factors(how, &factors, budget)?;
        if how == Composition::Parallel {
            budget.sort(&mut factors, |&f, &g| terms.compare(f, g))?;
        }
        terms.product(how, &factors, budget)
    }
}
