//! One inequality, from its outermost level inwards.

use super::offers::{Heads, Offer};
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
    /// How many more threads the upper side may owe than one pass through it has.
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
    outlines: FxHashMap<Term, Outline>,
    normal_forms: NormalForms,
}

/// What is quickly known of a term.
#[derive(Clone, Copy, Default)]
pub(super) struct Outline {
    /// A bit for each letter, shared by several if there are many.
    letters: u64,
    /// The most threads that it has if each `†` gives one copy.
    pub width: u64,
    /// The same if each gives none.
    pub owed: u64,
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

    pub fn outline(&mut self, e: Term) -> Limited<Outline> {
        if let Some(&known) = self.outlines.get(&e) {
            return Ok(known);
        }
        let form = self.terms.form(e);
        let outline = match self.budget.descend(|| form.try_map(|operand| self.outline(operand)))? {
            Form::Zero | Form::One => Outline::default(),
            Form::Letter(letter) => Outline { letters: 1 << (letter.index() % 64), width: 1, owed: 1 },
            Form::Star(f) => f,
            Form::Dagger(f) => Outline { owed: 0, ..f },
            Form::Sum(f, g) | Form::Seq(f, g) => Outline {
                letters: f.letters | g.letters,
                width: f.width.max(g.width),
                owed: f.owed.max(g.owed),
            },
            Form::Par(f, g) => Outline {
                letters: f.letters | g.letters,
                width: f.width.saturating_add(g.width),
                owed: f.owed.saturating_add(g.owed),
            },
        };
        self.outlines.insert(e, outline);
        Ok(outline)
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
        if let Some(&known) = self.outcomes.get(&[lower, upper]) {
            return Ok(known);
        }
        let outcome = self.budget.descend(|| self.below_anew(lower, upper))?;
        self.outcomes.insert([lower, upper], outcome);
        Ok(outcome)
    }

    fn below_anew(&mut self, lower: Term, upper: Term) -> Limited<Option<usize>> {
        let has_other_letters = self.outline(lower)?.letters & !self.outline(upper)?.letters != 0;
        if has_other_letters || (self.terms.nullable(lower) && !self.terms.nullable(upper)) {
            return Ok(None);
        }
        if lower == Term::ONE {
            return self.one_below(upper).map(Some);
        }
        if self.terms.summands(&[upper], self.budget)?.contains(&lower) {
            return Ok(Some(self.writer.step([lower, upper], Rule::Cases(Vec::new()))));
        }
        if let Some(step) = self.beside_common_threads(lower, upper)? {
            return Ok(Some(step));
        }
        let how = self.level_of(lower);
        let to_view = self.view(how, lower)?;
        let table = self.table(how, self.writer.sides(to_view)[1], upper)?;
        Ok(table.map(|table| self.writer.chain([lower, upper], &[to_view, table])))
    }

    /// Sets aside the threads that both sides have. A table would go through them one by one.
    fn beside_common_threads(&mut self, lower: Term, upper: Term) -> Limited<Option<usize>> {
        let how = Composition::Parallel;
        let mut uppers = self.terms.factors(how, &[upper], self.budget)?;
        let mut lowers = Vec::new();
        let mut common = Vec::new();
        for thread in self.terms.factors(how, &[lower], self.budget)? {
            self.budget.spend(uppers.len() / 8)?;
            match uppers.iter().position(|&other| other == thread) {
                Some(place) => common.push(uppers.remove(place)),
                None => lowers.push(thread),
            }
        }
        if common.is_empty() {
            return Ok(None);
        }
        let own_lower = self.product(how, &lowers)?;
        let own_upper = self.product(how, &uppers)?;
        let Some(own) = self.below(own_lower, own_upper)? else { return Ok(None) };
        let common = self.product(how, &common)?;
        let common = self.writer.same(common);
        let step = self.writer.around(self.terms, Form::Par(own, common))?;
        Ok(Some(self.writer.chain([lower, upper], &[step])))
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
