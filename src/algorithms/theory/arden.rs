//! Upper bounds from rows `y ≤ z + x ∘ y`, where `x` is not nullable. They hold of languages only.

use super::Question;
use super::guarded::Derivatives;
use super::proof::{Link, Place, Recurrence, Rule};
use super::prover::Prover;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashSet;

impl Prover<'_> {
    /// The lines that Arden's rule gives. Rows about letters are solved as a system, each put into the later ones.
    pub fn by_arden(&mut self, rows: &[usize], not_nullable: &[Term]) -> Limited<Vec<usize>> {
        let mut solved = OrderedSet::<usize>::default();
        let mut bounds = Vec::new();
        for &given in rows.iter().filter(|_| !not_nullable.is_empty()) {
            let y = self.sides(given)[0];
            let mut row = given;
            solved.extend(self.solved(given, not_nullable)?);
            for &bound in &bounds {
                let [letter, _] = self.sides(bound);
                let body = self.sides(row)[1];
                let context = self.replaced(body, letter, self.hole)?;
                if letter != y && context != body {
                    let chain =
                        vec![Link::new([y, body], Rule::Monotony, [row]), self.line_within(context, bound)?];
                    row = self.state([y, chain[1].sides[1]], chain)?;
                }
            }
            let lines = self.solved(row, not_nullable)?;
            solved.extend(&lines);
            let is_compound = !matches!(self.derivatives.terms.form(self.sides(given)[1]), Form::Letter(_));
            if is_compound && matches!(self.terms().form(y), Form::Letter(_)) {
                bounds.push(lines.first().copied().unwrap_or(row));
            }
        }
        Ok(Vec::from_iter(solved))
    }

    /// A line for each place in which the row is a recurrence.
    fn solved(&mut self, row: usize, not_nullable: &[Term]) -> Limited<Vec<usize>> {
        let [y, body] = self.sides(row);
        let budget = self.budget;
        let mut lines = Vec::new();
        for place in Place::ALL {
            let mut pending = vec![body];
            let mut steps = Vec::new();
            let mut rest = Vec::new();
            while let Some(e) = pending.pop() {
                let cuts = place.cuts(&mut self.derivatives, e)?;
                let is_sum = |cut: &&[Term; 2]| matches!(self.derivatives.terms.form(cut[1]), Form::Sum(..));
                if let Form::Sum(f, g) = self.derivatives.terms.form(e) {
                    pending.extend([g, f]);
                } else if let Some(&[x, _]) = cuts.iter().find(|cut| cut[1] == y) {
                    let is_step = is_not_nullable(&mut self.derivatives, x, not_nullable)?;
                    if is_step { steps.push(x) } else { rest.push(e) }
                } else if let Some(&[x, sum]) = cuts.iter().find(is_sum) {
                    for summand in self.terms().summands(&[sum], budget)?.into_iter().rev() {
                        let product = place.join(self.terms(), x, summand);
                        pending.push(self.derivatives.normal(product)?);
                    }
                } else {
                    rest.push(e);
                }
            }
            if !steps.is_empty() {
                let recurrence = Recurrence {
                    x: self.terms().sum(&steps, budget)?,
                    place,
                    z: self.terms().sum(&rest, budget)?,
                };
                let least = recurrence.least_solution(self.terms());
                lines.push(self.state_link(Link::new([y, least], Rule::Arden(recurrence), [row]))?);
            }
        }
        Ok(lines)
    }
}

/// The terms that are assumed not to be nullable, and those that the rows put below such.
pub fn not_nullable_by_rows(
    terms: &mut Terms,
    question: Question<'_>,
    budget: &Budget,
) -> Limited<Vec<Term>> {
    let mut derivatives = Derivatives::new(terms, &[], budget);
    let mut known = question.not_nullable.to_vec();
    loop {
        let before = known.len();
        for [lower, upper] in question.theory.rows.iter().flat_map(|row| row.inequalities()) {
            if !known.contains(&lower) && is_not_nullable(&mut derivatives, upper, &known)? {
                known.push(lower);
            }
        }
        if known.len() == before {
            return Ok(known);
        }
    }
}

/// Whether `e` lacks the empty pomset whatever its letters stand for, given that the `assumed` terms do.
pub fn is_not_nullable(derivatives: &mut Derivatives<'_>, e: Term, assumed: &[Term]) -> Limited<bool> {
    let budget = derivatives.budget;
    let mut lacking = FxHashSet::from_iter([Term::ZERO]);
    for &assumption in assumed {
        let assumption = derivatives.normal(assumption)?;
        lacking.extend(derivatives.terms.summands(&[assumption], budget)?);
    }
    let e = derivatives.normal(e)?;
    for part in derivatives.terms.subterms(e, budget)? {
        let lacks = match derivatives.terms.form(part).try_map(|operand| Ok(lacking.contains(&operand)))? {
            Form::Sum(e, f) => e && f,
            Form::Seq(e, f) | Form::Par(e, f) => e || f,
            _ => false,
        };
        if lacks {
            lacking.insert(part);
        }
    }
    Ok(lacking.contains(&e))
}
