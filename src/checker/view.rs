//! A term as a regular expression of one composition, over atoms that the other really composes.
//!
//! Read as words, `a ∥ b*` hides the word `a`, since its second thread may be empty. Its view is
//! `a + a ∥ b · b*`. In a view, each atom is a letter, or a product of at least two operands that are not
//! nullable. It is equal to the term in every bi-Kleene algebra.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::{Composition, Form, Term, Terms};
use rustc_hash::FxHashMap;

pub fn view(terms: &mut Terms, how: Composition, e: Term, budget: &Budget) -> Limited<Term> {
    Viewer { terms, how, budget, views: FxHashMap::default(), nonempty_parts: FxHashMap::default() }.view(e)
}

struct Viewer<'a> {
    terms: &'a mut Terms,
    how: Composition,
    budget: &'a Budget,
    views: FxHashMap<Term, Term>,
    nonempty_parts: FxHashMap<Term, Term>,
}

impl Viewer<'_> {
    fn view(&mut self, e: Term) -> Limited<Term> {
        if let Some(&known) = self.views.get(&e) {
            return Ok(known);
        }
        let form = self.terms.form(e);
        let other = self.how.dual();
        let view = self.budget.descend(|| match form {
            _ if form.composition() != Some(other) => {
                let form = form.try_map(|operand| self.view(operand))?;
                Ok(self.terms.make(form))
            }
            Form::Seq(f, g) | Form::Par(f, g) if self.least_operands(e)? < 2 => {
                let f_alone = if self.terms.nullable(g) { self.view(f)? } else { Term::ZERO };
                let g_alone = if self.terms.nullable(f) { self.view(g)? } else { Term::ZERO };
                let alone = self.sum(f_alone, g_alone);
                let both = other.product(self.nonempty(f)?, self.nonempty(g)?);
                let both = self.terms.make_reduced(both);
                Ok(self.sum(alone, both))
            }
            Form::Star(f) | Form::Dagger(f) => {
                let once = self.view(f)?;
                let at_most_once = self.sum(Term::ONE, once);
                let more = other.product(self.nonempty(f)?, self.nonempty(e)?);
                let more = self.terms.make_reduced(more);
                Ok(self.sum(at_most_once, more))
            }
            _ => Ok(e),
        })?;
        self.views.insert(e, view);
        Ok(view)
    }

    /// How many operands of this product are not nullable: 0, 1, or 2 for more.
    fn least_operands(&self, e: Term) -> Limited<usize> {
        let form = self.terms.form(e);
        match form {
            _ if self.terms.nullable(e) => Ok(0),
            Form::Seq(f, g) | Form::Par(f, g) if form.composition() == Some(self.how.dual()) => {
                match (self.terms.nullable(f), self.terms.nullable(g)) {
                    (false, false) => Ok(2),
                    (false, true) => self.budget.descend(|| self.least_operands(f)),
                    (true, _) => self.budget.descend(|| self.least_operands(g)),
                }
            }
            _ => Ok(1),
        }
    }

    /// A term `e⁺` that is not nullable, such that `e` is `e⁺` or `1 + e⁺`.
    fn nonempty(&mut self, e: Term) -> Limited<Term> {
        if !self.terms.nullable(e) {
            return Ok(e);
        }
        if let Some(&known) = self.nonempty_parts.get(&e) {
            return Ok(known);
        }
        let form = self.terms.form(e);
        let part = self.budget.descend(|| match (form, form.composition()) {
            (Form::Sum(f, g), _) => {
                let sum = Form::Sum(self.nonempty(f)?, self.nonempty(g)?);
                Ok(self.terms.make_reduced(sum))
            }
            (Form::Seq(f, g) | Form::Par(f, g), Some(how)) => {
                let with_f = how.product(self.nonempty(f)?, g);
                let with_f = self.terms.make_reduced(with_f);
                let without_f = self.nonempty(g)?;
                Ok(self.sum(with_f, without_f))
            }
            (Form::Star(f) | Form::Dagger(f), Some(how)) => {
                let product = how.product(self.nonempty(f)?, e);
                Ok(self.terms.make_reduced(product))
            }
            _ => Limited::Ok(Term::ZERO),
        })?;
        self.nonempty_parts.insert(e, part);
        Ok(part)
    }

    fn sum(&mut self, e: Term, f: Term) -> Term {
        self.terms.make_reduced(Form::Sum(e, f))
    }
}
