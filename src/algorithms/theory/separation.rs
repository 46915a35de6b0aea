//! Taking a star of the lower side apart, where the rows let some of its summands pass others.
//!
//! If `y` moves to the right of `x`, then `(x + y)* ≤ x* · y*` is a likely lemma. With it, `(x + y + z)*` is below
//! `x* · y* · (z · x* · y*)*`, whose words need those rows no more. Proofs that a block of code is atomic go so
//! (Cohen, *Separation and Reduction*, 2000).

use super::elimination::{LOWER, UPPER};
use super::methods::find_proof;
use super::proof::{Chain, Place};
use super::prover::{Prover, Task};
use crate::base::OrderedSet;
use crate::base::limits::Limited;
use crate::objects::term::{Composition, Form, Term};
use std::cmp::Reverse;

/// A star, with its summands in three groups.
pub struct Separation {
    star: Term,
    first: Vec<Term>,
    second: Vec<Term>,
    others: Vec<Term>,
}

impl Prover<'_> {
    pub fn by_separation(&mut self, task: &Task) -> Limited<Option<Chain>> {
        let [mut lower, upper] = task.goal;
        let mut up = Vec::new();
        loop {
            let candidates = self.separations(task, lower)?;
            let separate = |prover: &mut Self, separation: &Separation| prover.separated(task, separation);
            let Some(line) = self.share_among(&candidates, separate)? else { break };
            let context = self.replaced(lower, self.sides(line)[LOWER], self.hole)?;
            let link = self.line_within(context, line)?;
            lower = self.normal(link.sides)?[UPPER];
            up.push(link);
            if let Some(rest) = self.by_laws(task, [lower, upper])? {
                return Ok(Some([up, rest].concat()));
            }
        }
        if up.is_empty() {
            return Ok(None);
        }
        Ok(find_proof(self, &task.for_goal([lower, upper]))?.map(|rest| [up, rest].concat()))
    }

    /// Those that the rows suggest for the stars in `e`. The ones that order the most summands come first.
    pub fn separations(&mut self, task: &Task, e: Term) -> Limited<Vec<Separation>> {
        let swapped = self.swapped_pairs(task)?;
        let mut found = Vec::new();
        for star in self.derivatives.terms.subterms(e, self.budget)? {
            let Form::Star(body) = self.terms().form(star) else { continue };
            let summands = self.derivatives.terms.summands(&[body], self.budget)?;
            self.budget.spend(summands.len() * summands.len().min(swapped.len()))?;
            for &one in summands.iter().filter(|_| !swapped.is_empty()) {
                for moves_left in [true, false] {
                    let is_passed = |&other: &Term| {
                        other != one
                            && swapped.contains(&if moves_left { [other, one] } else { [one, other] })
                    };
                    let (passed, mut others): (Vec<_>, Vec<_>) =
                        summands.iter().copied().partition(is_passed);
                    if passed.is_empty() {
                        continue;
                    }
                    others.retain(|&other| other != one);
                    let [first, second] = if moves_left { [vec![one], passed] } else { [passed, vec![one]] };
                    found.push(Separation { star, first, second, others });
                }
            }
        }
        found.sort_by_key(|separation| Reverse(separation.first.len() + separation.second.len()));
        Ok(found)
    }

    /// Each `[y, x]` of which some row has the product on its lower side.
    fn swapped_pairs(&mut self, task: &Task) -> Limited<OrderedSet<[Term; 2]>> {
        let mut pairs = OrderedSet::default();
        for &row in &task.rows {
            for summand in self.derivatives.terms.summands(&[self.sides(row)[LOWER]], self.budget)? {
                for [before, after] in Place::Before.cuts(&mut self.derivatives, summand)? {
                    let after = self.derivatives.terms.summands(&[after], self.budget)?;
                    for y in self.derivatives.terms.summands(&[before], self.budget)? {
                        self.budget.spend(after.len())?;
                        pairs.extend(after.iter().map(|&x| [y, x]));
                    }
                }
            }
        }
        Ok(pairs)
    }

    /// The line from the star to its separated form, if the lemma is proved.
    fn separated(&mut self, task: &Task, separation: &Separation) -> Limited<Option<usize>> {
        let terms = &mut *self.derivatives.terms;
        let x = terms.sum(&separation.first, self.budget)?;
        let y = terms.sum(&separation.second, self.budget)?;
        let z = terms.sum(&separation.others, self.budget)?;
        let either = terms.make(Form::Sum(x, y));
        let [mixed, x, y] = [either, x, y].map(|e| terms.make(Form::Star(e)));
        let ordered = terms.product(Composition::Sequential, &[x, y], self.budget)?;
        let guess = self.normal([mixed, ordered])?;
        if !self.places.contains_key(&guess) && self.has_small_model(guess)? {
            return Ok(None);
        }
        let Some(chain) = find_proof(self, &task.for_goal(guess))? else { return Ok(None) };
        let lemma = self.state(guess, chain)?;
        let again = Place::Before.join(self.derivatives.terms, z, self.hole);
        let context = Place::After.repeat(self.derivatives.terms, again, self.hole);
        let link = self.line_within(context, lemma)?;
        self.state([separation.star, link.sides[UPPER]], vec![link]).map(Some)
    }
}
