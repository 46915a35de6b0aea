//! Whether one expression is plainly within another, by their shapes alone.
//!
//! This is sufficient and far from necessary. It is asked very often, so each question gets a few steps.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::{Composition, Form, Term, Terms};

const STEPS: usize = 96;

/// Whether `e` is plainly within the closure, in `how`, of the sum of `bodies`.
pub fn is_within_closure(
    terms: &Terms,
    e: Term,
    how: Composition,
    bodies: &[Term],
    budget: &Budget,
) -> Limited<bool> {
    let mut matcher = Shapes { terms, steps_left: STEPS };
    let holds = matcher.is_within_closure(e, how, bodies);
    budget.spend((STEPS - matcher.steps_left) / 8).map(|()| holds)
}

struct Shapes<'a> {
    terms: &'a Terms,
    steps_left: usize,
}

impl Shapes<'_> {
    fn step(&mut self) -> bool {
        self.steps_left = self.steps_left.saturating_sub(1);
        self.steps_left > 0
    }

    fn is_within_closure(&mut self, e: Term, how: Composition, bodies: &[Term]) -> bool {
        let form = self.terms.form(e);
        let is_layer = matches!(form, Form::Sum(..)) || form.composition() == Some(how);
        e == Term::ONE
            || (self.step()
                && (bodies.iter().take(STEPS).any(|&body| self.is_within(e, body))
                    || (is_layer && form.operands().all(|f| self.is_within_closure(f, how, bodies)))))
    }

    fn is_within(&mut self, e: Term, f: Term) -> bool {
        let terms = self.terms;
        if e == f || (e == Term::ONE && terms.nullable(f)) {
            return true;
        }
        if !self.step() || (terms.nullable(e) && !terms.nullable(f)) {
            return false;
        }
        match (terms.form(e), terms.form(f)) {
            (Form::Sum(x, y), _) => self.is_within(x, f) && self.is_within(y, f),
            (_, Form::Sum(x, y)) => self.is_within(e, x) || self.is_within(e, y),
            (_, Form::Star(body)) => self.is_within_closure(e, Composition::Sequential, &[body]),
            (_, Form::Dagger(body)) => self.is_within_closure(e, Composition::Parallel, &[body]),
            (own, other @ (Form::Seq(x, y) | Form::Par(x, y))) => {
                let pairwise = match own {
                    Form::Seq(u, v) | Form::Par(u, v) if own.composition() == other.composition() => {
                        self.is_within(u, x) && self.is_within(v, y)
                    }
                    _ => false,
                };
                pairwise
                    || (terms.nullable(y) && self.is_within(e, x))
                    || (terms.nullable(x) && self.is_within(e, y))
            }
            _ => false,
        }
    }
}
