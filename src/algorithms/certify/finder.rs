//! One inequality, from its outermost level inwards.

use super::offers::{Heads, Offer};
use super::outline::Outline;
use super::pairs::Answer;
use super::writer::Writer;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::thresholds::CERTIFICATE_SLACKS;
use crate::checker::{Derivatives, Inequality, NormalForms, Place, Rule, view};
use crate::objects::term::{Composition, Form, Term, Terms};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// All its terms are normal, but for those that a rule wants in a certain shape.
pub(super) struct Finder<'a> {
    pub terms: &'a mut Terms,
    pub writer: &'a mut Writer,
    pub budget: &'a Budget,
    pub has_exchange: bool,
    /// How many more events a state of an upper side with `†` may owe than the lower side has in sight.
    pub slack: u64,
    /// Whether the slack has kept the search from a state.
    pub is_cut_short: bool,
    pub words: Derivatives<'a>,
    pub threads: Derivatives<'a>,
    pub offers: FxHashMap<(Composition, Heads, Term), Rc<[Offer]>>,
    pub cuts: FxHashMap<(Composition, Term), Rc<[Offer]>>,
    /// By level, upper state and action.
    pub answers: FxHashMap<(Composition, Term, Term), Rc<[Answer]>>,
    outcomes: FxHashMap<Inequality, Option<usize>>,
    pub outlines: FxHashMap<Term, Outline>,
    normal_forms: NormalForms,
}

/// A step for `sides`, if one is found. It uses the exchange law only if it finds none without.
pub fn find(
    terms: &mut Terms,
    writer: &mut Writer,
    sides: Inequality,
    has_exchange: bool,
    budget: &Budget,
) -> Limited<Option<usize>> {
    for slack in CERTIFICATE_SLACKS {
        let mut is_cut_short = false;
        for uses_exchange in [false, true] {
            if uses_exchange && !has_exchange {
                continue;
            }
            let mut finder = Finder::new(terms, writer, uses_exchange, slack, budget);
            let lower = finder.normal(sides[0])?;
            let upper = finder.normal(sides[1])?;
            // A bound that is too wide can take long, and the next try may be the one that is needed.
            let attempt =
                budget.attempt(budget.steps_left() / 2, || finder.thoroughly(lower, upper, true))?;
            is_cut_short |= finder.is_cut_short || attempt.is_none();
            if let Some(Some(step)) = attempt {
                return Ok(Some(writer.chain(sides, &[step])));
            }
        }
        if !is_cut_short {
            break;
        }
    }
    Ok(None)
}

impl<'a> Finder<'a> {
    fn new(
        terms: &'a mut Terms,
        writer: &'a mut Writer,
        has_exchange: bool,
        slack: u64,
        budget: &'a Budget,
    ) -> Self {
        Self {
            terms,
            writer,
            budget,
            has_exchange,
            slack,
            is_cut_short: false,
            words: Derivatives::new(Place::Before, budget),
            threads: Derivatives::new(Place::Beside, budget),
            offers: FxHashMap::default(),
            cuts: FxHashMap::default(),
            answers: FxHashMap::default(),
            outcomes: FxHashMap::default(),
            outlines: FxHashMap::default(),
            normal_forms: NormalForms::default(),
        }
    }

    pub fn normal(&mut self, e: Term) -> Limited<Term> {
        self.normal_forms.of(self.terms, e, self.budget)
    }

    /// The normal product of `operands`.
    pub fn product(&mut self, how: Composition, operands: &[Term]) -> Limited<Term> {
        let product = self.terms.product(how, operands, self.budget)?;
        self.normal(product)
    }

    /// Each summand as it stands, or else with its atoms in pieces, or else by induction.
    fn thoroughly(&mut self, lower: Term, upper: Term, may_induct: bool) -> Limited<Option<usize>> {
        let mut cases = Vec::new();
        for summand in self.terms.summands(&[lower], self.budget)? {
            let mut step = self.below(summand, upper)?;
            if step.is_none() {
                step = self.in_pieces(summand, upper)?;
            }
            if step.is_none() && may_induct && self.is_cut_short {
                step = self.by_induction(summand, upper)?;
            }
            let Some(step) = step else { return Ok(None) };
            cases.push(step);
        }
        Ok(Some(self.writer.step([lower, upper], Rule::Cases(cases))))
    }

    fn in_pieces(&mut self, lower: Term, upper: Term) -> Limited<Option<usize>> {
        let how = self.level_of(lower);
        let cut = self.with_atoms_cut(how, lower, &[upper])?;
        let finer = self.writer.sides(cut)[1];
        Ok(self.below(finer, upper)?.map(|step| self.writer.chain([lower, upper], &[cut, step])))
    }

    /// Takes `upper` as the invariant of one `†` among the threads of `lower`. That lets its copies be read
    /// between the other threads, as Redko's law needs.
    fn by_induction(&mut self, lower: Term, upper: Term) -> Limited<Option<usize>> {
        let how = Composition::Parallel;
        let threads = self.terms.factors(how, &[lower], self.budget)?;
        for (place, &thread) in threads.iter().enumerate() {
            let Form::Dagger(x) = self.terms.form(thread) else { continue };
            let z = self.product(how, &[&threads[..place], &threads[place + 1..]].concat())?;
            let again = self.terms.make(Form::Par(x, upper));
            let body = self.terms.make(Form::Sum(z, again));
            let body = self.normal(body)?;
            if let Some(step) = self.thoroughly(body, upper, false)? {
                let least = self.writer.induction(self.terms, Place::Beside, [x, z, upper], &[step]);
                return Ok(Some(self.writer.chain([lower, upper], &[least])));
            }
        }
        Ok(None)
    }

    fn level_of(&self, e: Term) -> Composition {
        self.terms.form(e).composition().unwrap_or(Composition::Sequential)
    }

    /// A step in which each atom of `lower` is answered whole.
    pub fn below(&mut self, lower: Term, upper: Term) -> Limited<Option<usize>> {
        if lower == upper {
            return Ok(Some(self.writer.same(lower)));
        }
        if upper == Term::ZERO {
            return Ok(None);
        }
        if let Some(&known) = self.outcomes.get(&[lower, upper]) {
            return Ok(known);
        }
        let outcome = self.budget.descend(|| self.below_anew(lower, upper))?;
        self.outcomes.insert([lower, upper], outcome);
        Ok(outcome)
    }

    fn below_anew(&mut self, lower: Term, upper: Term) -> Limited<Option<usize>> {
        if !self.outline(lower)?.may_be_below(self.outline(upper)?, self.has_exchange) {
            return Ok(None);
        }
        if let Some(known) = self.writer.find([lower, upper]) {
            return Ok(Some(known));
        }
        if lower == Term::ONE {
            return self.one_below(upper).map(Some);
        }
        if self.terms.summands(&[upper], self.budget)?.contains(&lower) {
            return Ok(Some(self.writer.step([lower, upper], Rule::Cases(Vec::new()))));
        }
        // On words a table is as quick, and is one step.
        if self.terms.facts(upper).has_forks() {
            if let Some(outcome) = self.reduced(lower, upper)? {
                return Ok(outcome);
            }
            if let Some(step) = self.by_shape(lower, upper)? {
                return Ok(Some(step));
            }
        }
        let how = self.level_of(lower);
        let to_view = self.view(how, lower)?;
        let viewed = self.writer.sides(to_view)[1];
        // A view is much the larger, and is needed only where an atom cannot be answered as it stands.
        if viewed != lower
            && let Some(table) = self.table(how, lower, upper)?
        {
            return Ok(Some(table));
        }
        let table = self.table(how, viewed, upper)?;
        Ok(table.map(|table| self.writer.chain([lower, upper], &[to_view, table])))
    }

    /// The step from `e` to its normal view.
    pub fn view(&mut self, how: Composition, e: Term) -> Limited<usize> {
        let viewed = view(self.terms, how, e, self.budget)?;
        let step = self.writer.step([e, viewed], Rule::View(how));
        let normal = self.normal(viewed)?;
        Ok(self.writer.chain([e, normal], &[step]))
    }

    /// `1 ≤ e`, for a nullable `e`.
    pub fn one_below(&mut self, e: Term) -> Limited<usize> {
        let sides = [Term::ONE, e];
        if let Some(known) = self.writer.find(sides) {
            return Ok(known);
        }
        self.budget.descend(|| match self.terms.form(e) {
            Form::Sum(..) => {
                let summands = self.terms.summands(&[e], self.budget)?;
                let nullable = summands.into_iter().find(|&f| self.terms.nullable(f));
                let cases = nullable.map(|f| self.one_below(f)).transpose()?;
                Ok(self.writer.step(sides, Rule::Cases(cases.into_iter().collect())))
            }
            form @ (Form::Seq(..) | Form::Par(..)) => {
                let operands = form.try_map(|operand| self.one_below(operand))?;
                let step = self.writer.around(self.terms, operands)?;
                Ok(self.writer.chain(sides, &[step]))
            }
            Form::Star(_) | Form::Dagger(_) => Ok(self.writer.step(sides, Rule::Powers)),
            Form::Zero | Form::One | Form::Letter(_) => Ok(self.writer.chain(sides, &[])),
        })
    }
}
