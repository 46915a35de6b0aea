//! Lines about threads that need no row, but that no other search would think of. Those read a `∥` as one action,
//! and the comparison of threads knows nothing of tests.

use super::elimination::{LOWER, UPPER, ends};
use super::proof::{Link, Place, Rule};
use super::prover::{Prover, Task};
use crate::base::OrderedSet;
use crate::base::limits::Limited;
use crate::objects::term::{Composition::Parallel, Form, Term};

impl Prover<'_> {
    pub fn laws_of_threads(&mut self, task: &Task) -> Limited<OrderedSet<usize>> {
        let mut lines = OrderedSet::default();
        let mut in_rows = OrderedSet::default();
        for &row in task.rows.iter().chain(&task.zeros) {
            in_rows.extend(self.derivatives.terms.subterms(self.sides(row)[LOWER], self.budget)?);
        }
        for side in [LOWER, UPPER] {
            for e in self.derivatives.terms.subterms(task.goal[side], self.budget)? {
                match self.terms().form(e) {
                    Form::Par(..) => {
                        if side == LOWER {
                            lines.extend(self.unfoldings(e, &in_rows)?);
                        }
                        lines.extend(self.laws_of_test_threads(e, side)?);
                    }
                    Form::Dagger(body) if side == LOWER && self.is_test(body)? => {
                        lines.insert(self.below_one(body)?);
                    }
                    _ => {}
                }
            }
        }
        Ok(lines)
    }

    /// `1 + x ∘ e`, if `e` is the closure of `x` that goes with this place.
    pub fn unfolded(&mut self, e: Term, place: Place) -> Limited<Option<Term>> {
        let (Form::Star(x) | Form::Dagger(x)) = self.terms().form(e) else { return Ok(None) };
        if self.terms().form(e).composition() != Some(place.composition()) {
            return Ok(None);
        }
        let again = place.join(self.terms(), x, e);
        let unfolded = self.terms().make(Form::Sum(Term::ONE, again));
        self.derivatives.normal(unfolded).map(Some)
    }

    /// The lines that write the threads `e` as a sum, where a row speaks of one of the summands.
    fn unfoldings(&mut self, e: Term, in_rows: &OrderedSet<Term>) -> Limited<Vec<usize>> {
        let mut lines = Vec::new();
        for [thread, others] in Place::Beside.cuts(&mut self.derivatives, e)? {
            let mut sums = vec![thread];
            for place in Place::ALL {
                sums.extend(self.unfolded(thread, place)?);
            }
            for sum in sums {
                let mut cases = self.derivatives.terms.summands(&[sum], self.budget)?;
                for case in &mut cases {
                    *case = self.derivatives.product(Parallel, &[*case, others])?;
                }
                if cases.len() > 1 && cases.iter().any(|&case| case != others && in_rows.contains(&case)) {
                    let cases = self.derivatives.terms.sum(&cases, self.budget)?;
                    lines.push(self.state([e, cases], Vec::new())?);
                }
            }
        }
        Ok(lines)
    }

    fn is_test(&mut self, e: Term) -> Limited<bool> {
        Ok(!self.theory.tests.is_empty() && self.derivatives.actions(e)?.is_empty())
    }

    /// What the tests among the threads `e` add to this side of a goal.
    fn laws_of_test_threads(&mut self, e: Term, side: usize) -> Limited<Vec<usize>> {
        let mut lines = Vec::new();
        let mut joined = None;
        for [test, others] in Place::Beside.cuts(&mut self.derivatives, e)? {
            if !self.is_test(test)? {
                continue;
            }
            if side == LOWER {
                lines.push(self.below_one(test)?);
            } else if !self.is_test(others)? {
                lines.push(self.split_by(test, others)?);
            }
            if let Some(earlier) = joined {
                lines.push(match side {
                    LOWER => self.threads_below_product(earlier, test)?,
                    _ => self.product_below_threads(earlier, test)?,
                });
            }
            joined = Some(self.derivatives.then(joined.unwrap_or(Term::ONE), test)?);
        }
        Ok(lines)
    }

    fn below_one(&mut self, p: Term) -> Limited<usize> {
        self.state([p, Term::ONE], Vec::new())
    }

    /// `e ≤ (p + ~p) ∥ e`.
    fn split_by(&mut self, p: Term, e: Term) -> Limited<usize> {
        let not_p = self.derivatives.complement(p)?;
        let either = self.terms().make(Form::Sum(p, not_p));
        let excluded_middle = self.state([Term::ONE, either], Vec::new())?;
        let context = self.derivatives.terms.make(Form::Par(self.hole, e));
        let link = self.line_within(context, excluded_middle)?;
        self.state_link(link)
    }

    /// `p ∥ q ≤ p · q`: it is below both, and is the sum of its parts before `q` and before `~q`.
    fn threads_below_product(&mut self, p: Term, q: Term) -> Limited<usize> {
        let both = self.terms().make(Form::Par(p, q));
        let not_q = self.derivatives.complement(q)?;
        let mut cases = Vec::new();
        for [kept, dropped, end] in [[p, q, q], [q, p, not_q]] {
            let at_most_one = self.below_one(dropped)?;
            let threads = self.derivatives.terms.make(Form::Par(kept, self.hole));
            let context = self.terms().make(Form::Seq(threads, end));
            let link = self.line_within(context, at_most_one)?;
            cases.push(self.state_link(link)?);
        }
        let link = Link::new(self.sum_of_lines(&cases)?, Rule::Monotony, cases);
        let product = self.terms().make(Form::Seq(p, q));
        self.state([both, product], vec![link])
    }

    /// `p · q ≤ p ∥ q`: that product `c` is below `c ∥ c + c ∥ ~c`, of which the second is `0`.
    fn product_below_threads(&mut self, p: Term, q: Term) -> Limited<usize> {
        let c = self.derivatives.then(p, q)?;
        let not_c = self.derivatives.complement(c)?;
        let split = self.split_by(c, c)?;
        let weaker = [self.state([c, p], Vec::new())?, self.state([c, q], Vec::new())?];
        let twice = [Form::Par(c, c), Form::Par(p, q)].map(|form| self.terms().make(form));
        let same = self.state_link(Link::new(twice, Rule::Monotony, weaker))?;
        let opposite = self.threads_below_product(c, not_c)?;
        let opposite = Link::new(self.sides(opposite), Rule::Monotony, [opposite]);
        let opposite = self.state([opposite.sides[LOWER], Term::ZERO], vec![opposite])?;
        let chain = vec![
            Link::new(self.sides(split), Rule::Monotony, [split]),
            Link::new(self.sum_of_lines(&[same, opposite])?, Rule::Monotony, [same, opposite]),
        ];
        self.state(ends(&chain), chain)
    }
}
