//! Adding to the upper side what the rows put below its parts. One addition serves every place where that part is
//! used, so a single comparison without premises then does the rest.

use super::calculation::calculate;
use super::elimination::{LOWER, Restated, UPPER};
use super::proof::{Chain, Link, Rule};
use super::prover::{Prover, Task};
use super::refutation::{ideal, is_sequential, letters};
use crate::base::OrderedSet;
use crate::base::limits::Limited;
use crate::base::thresholds::MOST_ENLARGEMENTS;
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashMap;

/// One way to enlarge the upper side.
#[derive(Clone, Copy)]
enum Addition<'l> {
    /// The lower side of a row, wherever its upper side is written.
    Row(usize),
    /// All that has a part in a zero, with the step from that down to `0`.
    Zeros(&'l Link),
}

/// With threads: the comparison can use the additions at any depth, and together with the exchange law.
pub fn enlarge(prover: &mut Prover<'_>, task: &Task) -> Limited<Option<Chain>> {
    if prover.is_of_words(task) {
        return Ok(None);
    }
    let zeros = prover.zero_ideal(task)?;
    let additions = |rounds| {
        let rows = task.rows.repeat(rounds).into_iter().map(Addition::Row);
        Vec::from_iter(rows.chain(zeros.as_ref().map(Addition::Zeros)))
    };
    let by_laws = |prover: &mut Prover<'_>, additions: &[Addition<'_>]| {
        let (upper, down) = prover.with_additions(task.goal[UPPER], additions)?;
        Ok(prover.by_laws(task, [task.goal[LOWER], upper])?.map(|up| [up, down].concat()))
    };
    for mut additions in (0..=MOST_ENLARGEMENTS).map(additions) {
        let Some(mut chain) = by_laws(prover, &additions)? else { continue };
        for index in (0..additions.len()).rev() {
            let addition = additions.remove(index);
            match by_laws(prover, &additions)? {
                Some(shorter) => chain = shorter,
                None => additions.insert(index, addition),
            }
        }
        return Ok(Some(chain));
    }
    let (upper, down) = prover.with_additions(task.goal[UPPER], &additions(1))?;
    Ok(calculate(prover, &task.for_goal([task.goal[LOWER], upper]))?.map(|up| [up, down].concat()))
}

/// One row at work on the parts of an upper side.
struct Growth<'t> {
    task: &'t Task,
    row: usize,
    grown: FxHashMap<Term, Grown>,
}

/// A term that is below the one that it has grown from, by monotony with the cited lines.
#[derive(Clone)]
struct Grown {
    term: Term,
    cited: OrderedSet<usize>,
}

impl Prover<'_> {
    /// The task after each row `l ≤ r` has added `l` to the innermost parts of the upper side that hold `r`, as
    /// languages. `None` if that adds nothing.
    pub fn with_parts_grown(&mut self, restated: &Restated) -> Limited<Option<Restated>> {
        let mut larger = restated.clone();
        for &row in &restated.task.rows {
            let upper = larger.written[UPPER];
            let mut growth = Growth { task: &restated.task, row, grown: FxHashMap::default() };
            let Grown { term, cited } = self.grown(upper, &mut growth)?;
            if term != upper {
                larger.around[UPPER]
                    .insert(0, Link::new([term, upper], Rule::Monotony, Vec::from_iter(cited)));
                larger.written[UPPER] = term;
            }
        }
        larger.task.goal = self.normal(larger.written)?;
        Ok((larger.written != restated.written).then_some(larger))
    }

    fn grown(&mut self, e: Term, growth: &mut Growth<'_>) -> Limited<Grown> {
        if let Some(known) = growth.grown.get(&e) {
            return Ok(known.clone());
        }
        // What is added to a star is repeated with it.
        let repeated = repeated_in(self.terms(), e);
        let inner = match repeated {
            Some(body) => self.budget.descend(|| self.grown(body, growth))?,
            None => self.with_operands_grown(e, growth)?,
        };
        let around = |terms: &mut Terms, body| match terms.form(e) {
            _ if repeated.is_none() => body,
            Form::Star(_) => terms.make(Form::Star(body)),
            _ => {
                let many = terms.make(Form::Star(body));
                terms.make(Form::Seq(body, many))
            }
        };
        let mut grown = Grown { term: around(self.terms(), inner.term), cited: inner.cited };
        let [lower, upper] = self.sides(growth.row);
        let assumed = &growth.task.assumed;
        if self.is_below([upper, e], assumed)? && !self.is_below([lower, grown.term], assumed)? {
            let bodies = [Form::Sum(inner.term, lower), Form::Sum(repeated.unwrap_or(e), upper)];
            let bodies = bodies.map(|form| self.terms().make(form));
            let [larger, same] = bodies.map(|body| around(self.terms(), body));
            grown.cited.insert(growth.row);
            let mut chain = vec![Link::new([larger, same], Rule::Monotony, Vec::from_iter(grown.cited))];
            chain.extend(self.by_derivatives(growth.task, [same, e]));
            let line = self.state_as_written([larger, e], chain);
            grown = Grown { term: larger, cited: OrderedSet::from_iter([line]) };
        }
        growth.grown.insert(e, grown.clone());
        Ok(grown)
    }

    fn with_operands_grown(&mut self, e: Term, growth: &mut Growth<'_>) -> Limited<Grown> {
        let budget = self.budget;
        let form = self.terms().form(e);
        let mut cited = OrderedSet::default();
        let form = form.try_map(|operand| {
            // A sum counts as a whole, however it is bracketed.
            let grown = budget.descend(|| match (form, self.terms().form(operand)) {
                (Form::Sum(..), Form::Sum(..)) => self.with_operands_grown(operand, growth),
                _ => self.grown(operand, growth),
            })?;
            cited.extend(grown.cited);
            Ok(grown.term)
        })?;
        Ok(Grown { term: self.terms().make(form), cited })
    }

    /// The normal term that `upper` becomes, and the steps from that back to it.
    fn with_additions(&mut self, mut upper: Term, additions: &[Addition<'_>]) -> Limited<(Term, Chain)> {
        let mut down = Vec::new();
        for &addition in additions {
            let link = match addition {
                Addition::Row(row) => {
                    let [lower, part] = self.sides(row);
                    let parts = [lower, part].map(|e| self.terms().make(Form::Sum(part, e)));
                    let context = self.places_of(upper, row)?;
                    self.within(context, parts, &[row])?
                }
                Addition::Zeros(link) => {
                    let context = self.derivatives.terms.make(Form::Sum(upper, self.hole));
                    self.within(context, link.sides, &link.cited)?
                }
            };
            upper = self.derivatives.normal(link.sides[LOWER])?;
            if link.sides[LOWER] != link.sides[UPPER] {
                down.push(link);
            }
        }
        down.reverse();
        Ok((upper, down))
    }

    /// A context that makes `e` of the upper side of a row. What is below `1` may run beside anything.
    fn places_of(&mut self, e: Term, row: usize) -> Limited<Term> {
        let [lower, part] = self.sides(row);
        if part == Term::ONE && self.theory.has_exchange {
            let beside = self.derivatives.terms.make(Form::Star(self.hole));
            return Ok(self.terms().make(Form::Par(e, beside)));
        }
        let context = self.everywhere(e, part)?;
        if part == Term::ONE && !is_sequential(self.terms(), lower) {
            let beside = self.derivatives.terms.make(Form::Dagger(self.hole));
            return Ok(self.terms().make(Form::Par(context, beside)));
        }
        Ok(context)
    }

    /// The step from all that has a part in a zero, as far as the lower side can meet it, down to `0`.
    fn zero_ideal(&mut self, task: &Task) -> Limited<Option<Link>> {
        if task.zeros.is_empty() {
            return Ok(None);
        }
        let lower = task.goal[LOWER];
        let zeros = self.sum_of_lines(&task.zeros)?;
        let terms = &mut *self.derivatives.terms;
        let context = if self.theory.has_exchange {
            // Whatever has a part in a zero refines that zero with the other events beside it.
            let events = letters(terms, [lower], self.budget)?;
            let events = Vec::from_iter(events.into_iter().map(|a| terms.make(Form::Letter(a))));
            let event = terms.sum(&events, self.budget)?;
            let rest = if is_sequential(terms, lower) { Form::Star(event) } else { Form::Dagger(event) };
            let rest = terms.make(rest);
            terms.make(Form::Par(self.hole, rest))
        } else {
            ideal(terms, self.hole, lower, self.budget)?
        };
        self.within(context, zeros, &task.zeros).map(Some)
    }
}

/// `x`, if `e` is written `x*` or `x · x*`.
fn repeated_in(terms: &Terms, e: Term) -> Option<Term> {
    match terms.form(e) {
        Form::Star(x) => Some(x),
        Form::Seq(x, many) if terms.form(many) == Form::Star(x) => Some(x),
        _ => None,
    }
}
