//! The congruence ≃ (Definition 5.1), decided by a normal form.
//!
//! The laws make `+` a set union with unit `0`, and give `(e + f) · g ≃ e · g + f · g`. The normal
//! form reads that law from right to left: a sorted set of summands, no two of which are products
//! with the same right operand. This also covers the hidden consequence
//! `a · b + 0 · b ≃ (a + 0) · b ≃ a · b`. Distributing instead would need a rule for that case,
//! and would write `(a + b)^n` with 2^n letters.

use super::term::{Form, Term, Terms};
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use rustc_hash::FxHashMap;

/// The representative of `e`'s congruence class.
pub fn normal_form(terms: &mut Terms, e: Term, budget: &Budget) -> Limited<Term> {
    Normaliser { terms, budget, forms: FxHashMap::default(), sums: FxHashMap::default() }.normalise(e)
}

/// Whether `e ≃ f`.
pub fn congruent(terms: &mut Terms, e: Term, f: Term, budget: &Budget) -> Limited<bool> {
    Ok(e == f || normal_form(terms, e, budget)? == normal_form(terms, f, budget)?)
}

struct Normaliser<'a> {
    terms: &'a mut Terms,
    budget: &'a Budget,
    forms: FxHashMap<Term, Term>,
    sums: FxHashMap<Vec<Term>, Term>,
}

impl Normaliser<'_> {
    fn normalise(&mut self, e: Term) -> Limited<Term> {
        if !self.terms.facts(e).has_sum {
            return Ok(e);
        }
        if let Some(&known) = self.forms.get(&e) {
            return Ok(known);
        }
        let normal = self.budget.descend(|| match self.terms.form(e) {
            Form::Sum(..) => {
                let summands = self.terms.summands(&[e], self.budget)?;
                let normal = summands.into_iter().map(|f| self.normalise(f)).collect::<Limited<_>>()?;
                self.add(normal)
            }
            form => form.try_map(|f| self.normalise(f)).map(|form| self.terms.make(form)),
        })?;
        self.forms.insert(e, normal);
        Ok(normal)
    }

    /// The normal form of a sum of normal forms.
    fn add(&mut self, mut parts: Vec<Term>) -> Limited<Term> {
        parts.sort_unstable();
        if let [only] = parts[..] {
            return Ok(only);
        }
        if let Some(&known) = self.sums.get(&parts) {
            return Ok(known);
        }
        let mut summands = Vec::new();
        let mut lefts_by_right = OrderedMap::<Term, Vec<Term>>::default();
        for summand in self.terms.summands(&parts, self.budget)? {
            match self.terms.form(summand) {
                Form::Seq(left, right) => lefts_by_right.entry(right).or_default().push(left),
                _ => summands.push(summand),
            }
        }
        for (right, lefts) in lefts_by_right {
            let left = self.budget.descend(|| self.add(lefts))?;
            summands.push(self.terms.make(Form::Seq(left, right)));
        }
        self.terms.sort(&mut summands, self.budget)?;
        let sum = self.terms.sum(&summands, self.budget)?;
        self.sums.insert(parts, sum);
        Ok(sum)
    }
}
