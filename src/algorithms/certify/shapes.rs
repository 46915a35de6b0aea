//! Steps that follow the shapes of the two sides. They spare a table wherever the sides correspond, and with
//! it the states that a `†` or the exchange law would bring.

use super::finder::Finder;
use crate::base::limits::Limited;
use crate::checker::{Place, Rule};
use crate::objects::term::Composition::{self, Parallel, Sequential};
use crate::objects::term::{Form, Term};
use rustc_hash::FxHashSet;

/// Longer products are left to a table, which does not try each operand against each.
const MOST_OPERANDS: usize = 64;

impl Finder<'_> {
    /// Whether a product or a closure of this composition is below `closure` if its operands are.
    fn is_closed_under(&self, closure: Term, how: Composition) -> bool {
        match self.terms.form(closure) {
            Form::Star(_) => how == Sequential,
            Form::Dagger(_) => how == Parallel || self.has_exchange,
            _ => false,
        }
    }

    /// The outcome, where the inequality holds exactly if smaller ones do.
    pub(super) fn reduced(&mut self, lower: Term, upper: Term) -> Limited<Option<Option<usize>>> {
        let form = self.terms.form(lower);
        match (form, form.composition()) {
            (Form::Sum(..), _) => {
                let mut cases = Vec::new();
                for summand in self.terms.summands(&[lower], self.budget)? {
                    let Some(case) = self.below(summand, upper)? else { return Ok(Some(None)) };
                    cases.push(case);
                }
                Ok(Some(Some(self.writer.step([lower, upper], Rule::Cases(cases)))))
            }
            (Form::Star(x) | Form::Dagger(x), Some(how)) if self.is_closed_under(upper, how) => {
                let Some(once) = self.below(x, upper)? else { return Ok(Some(None)) };
                let same = self.writer.same(upper);
                let again = self.within_closure(how, [once, same], upper)?;
                let never = self.one_below(upper)?;
                let body = self.terms.make(Form::Sum(Term::ONE, self.writer.sides(again)[0]));
                let from = self.writer.step([body, upper], Rule::Cases(vec![never, again]));
                let place = if how == Parallel { Place::Beside } else { Place::Before };
                let least = self.writer.induction(self.terms, place, [x, Term::ONE, upper], &[from]);
                Ok(Some(Some(self.writer.chain([lower, upper], &[least]))))
            }
            _ => Ok(None),
        }
    }

    /// A step that sets parts of `lower`, which is no sum, against the operands of `upper`.
    pub(super) fn by_shape(&mut self, lower: Term, upper: Term) -> Limited<Option<usize>> {
        match self.terms.form(upper) {
            Form::Zero | Form::One | Form::Letter(_) => Ok(None),
            Form::Sum(..) => {
                for summand in self.terms.summands(&[upper], self.budget)? {
                    if let Some(step) = self.below(lower, summand)? {
                        return Ok(Some(self.writer.step([lower, upper], Rule::Cases(vec![step]))));
                    }
                }
                Ok(None)
            }
            Form::Star(f) | Form::Dagger(f) => {
                if let Some(step) = self.below(lower, f)? {
                    let once = self.writer.step([f, upper], Rule::Powers);
                    return Ok(Some(self.writer.chain([lower, upper], &[step, once])));
                }
                self.operand_by_operand(lower, upper)
            }
            Form::Seq(..) => self.factor_by_factor(lower, upper),
            Form::Par(..) => self.thread_by_thread(lower, upper),
        }
    }

    /// The product of two steps up to `closure`, as a step up to that.
    fn within_closure(
        &mut self,
        how: Composition,
        [one, other]: [usize; 2],
        closure: Term,
    ) -> Limited<usize> {
        let both = self.writer.around(self.terms, how.product(one, other))?;
        let mut links = vec![both];
        if how == Sequential && matches!(self.terms.form(closure), Form::Dagger(_)) {
            links.push(self.unordered(closure, closure));
        }
        let twice = self.writer.sides(links[links.len() - 1])[1];
        links.push(self.writer.step([twice, closure], Rule::Powers));
        Ok(self.writer.chain([self.writer.sides(both)[0], closure], &links))
    }

    /// `e · f ≤ e ∥ f`, by the exchange law.
    fn unordered(&mut self, e: Term, f: Term) -> usize {
        let first = self.terms.make(Form::Par(e, Term::ONE));
        let second = self.terms.make(Form::Par(Term::ONE, f));
        let one = self.terms.make(Form::Seq(e, Term::ONE));
        let other = self.terms.make(Form::Seq(Term::ONE, f));
        let sides = [self.terms.make(Form::Seq(first, second)), self.terms.make(Form::Par(one, other))];
        let exchange = self.writer.step(sides, Rule::Exchange);
        let sides = [self.terms.make(Form::Seq(e, f)), self.terms.make(Form::Par(e, f))];
        self.writer.chain(sides, &[exchange])
    }

    fn operand_by_operand(&mut self, lower: Term, closure: Term) -> Limited<Option<usize>> {
        let form @ (Form::Seq(f, g) | Form::Par(f, g)) = self.terms.form(lower) else { return Ok(None) };
        let Some(how) = form.composition().filter(|&how| self.is_closed_under(closure, how)) else {
            return Ok(None);
        };
        let Some(one) = self.below(f, closure)? else { return Ok(None) };
        let Some(other) = self.below(g, closure)? else { return Ok(None) };
        self.within_closure(how, [one, other], closure).map(Some)
    }

    /// Gives each factor of `upper` one of `lower`, or none if it is nullable, in order.
    fn factor_by_factor(&mut self, lower: Term, upper: Term) -> Limited<Option<usize>> {
        let lowers = self.terms.factors(Sequential, &[lower], self.budget)?;
        let uppers = self.terms.factors(Sequential, &[upper], self.budget)?;
        if uppers.len() > MOST_OPERANDS {
            return Ok(None);
        }
        let Some(steps) = self.aligned(&lowers, &uppers, &mut FxHashSet::default())? else { return Ok(None) };
        let step = self.all_around(Sequential, steps.into_iter().rev())?;
        Ok(Some(self.writer.chain([lower, upper], &[step])))
    }

    /// The step up to each of the `uppers`, from the last to the first.
    fn aligned(
        &mut self,
        lowers: &[Term],
        uppers: &[Term],
        failed: &mut FxHashSet<[usize; 2]>,
    ) -> Limited<Option<Vec<usize>>> {
        self.budget.tick()?;
        let Some((&upper, later)) = uppers.split_first() else { return Ok(lowers.is_empty().then(Vec::new)) };
        if lowers.len() > uppers.len() || !failed.insert([lowers.len(), uppers.len()]) {
            return Ok(None);
        }
        if let Some((&lower, rest)) = lowers.split_first()
            && let Some(step) = self.below(lower, upper)?
            && let Some(mut steps) = self.aligned(rest, later, failed)?
        {
            steps.push(step);
            return Ok(Some(steps));
        }
        if !self.terms.nullable(upper) {
            return Ok(None);
        }
        let Some(mut steps) = self.aligned(lowers, later, failed)? else { return Ok(None) };
        steps.push(self.one_below(upper)?);
        Ok(Some(steps))
    }

    /// Gives threads of `lower` to threads of `upper`, any number to a `†`, and compares what is left over.
    /// Under the exchange law, the factors of a sequence count as threads.
    fn thread_by_thread(&mut self, lower: Term, upper: Term) -> Limited<Option<usize>> {
        let mut links = Vec::new();
        let is_sequence = self.has_exchange && matches!(self.terms.form(lower), Form::Seq(..));
        if is_sequence {
            links.push(self.as_threads(lower)?);
        }
        let loose = links.first().map_or(lower, |&link| self.writer.sides(link)[1]);
        let lowers = self.terms.factors(Parallel, &[loose], self.budget)?;
        let mut free = self.terms.factors(Parallel, &[upper], self.budget)?;
        // Those that must have a thread get the first choice, and a `†` takes what it can before the others.
        free.sort_by_key(|&thread| (self.terms.nullable(thread), !self.is_closed_under(thread, Parallel)));
        let mut steps = Vec::new();
        let mut absorbing = Vec::new();
        let mut left_over = Vec::new();
        let mut others = Vec::new();
        for thread in lowers {
            self.budget.spend(free.len() / 8)?;
            match free.iter().position(|&other| other == thread) {
                Some(place) => self.give(thread, place, &mut free, &mut steps, &mut absorbing)?,
                None => others.push(thread),
            }
        }
        for thread in others {
            let mut taker = None;
            for (place, &candidate) in free.iter().enumerate().take(MOST_OPERANDS) {
                if self.below(thread, candidate)?.is_some() {
                    taker = Some(place);
                    break;
                }
            }
            match taker {
                Some(place) => self.give(thread, place, &mut free, &mut steps, &mut absorbing)?,
                None => left_over.push(thread),
            }
        }
        if steps.is_empty() || (is_sequence && !left_over.is_empty()) {
            return Ok(None);
        }
        let left_over = self.product(Parallel, &left_over)?;
        let rest = self.product(Parallel, &free)?;
        let Some(step) = self.below(left_over, rest)? else { return Ok(None) };
        steps.push(step);
        links.push(self.all_around(Parallel, steps)?);
        // A `†` that has taken threads is there once more for each.
        let mut merges = Vec::new();
        for thread in self.terms.factors(Parallel, &[upper], self.budget)? {
            let mut copies = vec![thread];
            copies.extend(absorbing.extract_if(.., |closure| *closure == thread));
            let power = self.terms.product(Parallel, &copies, self.budget)?;
            merges.push(if power == thread {
                self.writer.same(thread)
            } else {
                self.writer.step([power, thread], Rule::Powers)
            });
        }
        links.push(self.all_around(Parallel, merges)?);
        Ok(Some(self.writer.chain([lower, upper], &links)))
    }

    /// Gives `thread` to the `free` one at this place, which it is below.
    fn give(
        &mut self,
        thread: Term,
        place: usize,
        free: &mut Vec<Term>,
        steps: &mut Vec<usize>,
        absorbing: &mut Vec<Term>,
    ) -> Limited<()> {
        let taker = free[place];
        steps.extend(self.below(thread, taker)?);
        if self.is_closed_under(taker, Parallel) {
            absorbing.push(taker);
        } else {
            free.remove(place);
        }
        Ok(())
    }

    /// The step from a sequence to its factors side by side.
    fn as_threads(&mut self, e: Term) -> Limited<usize> {
        let Form::Seq(first, rest) = self.terms.form(e) else { return Ok(self.writer.same(e)) };
        let head = self.unordered(first, rest);
        let operands = Form::Par(self.writer.same(first), self.budget.descend(|| self.as_threads(rest))?);
        let tail = self.writer.around(self.terms, operands)?;
        Ok(self.writer.chain([e, self.writer.sides(tail)[1]], &[head, tail]))
    }

    /// The product of some steps, by monotony.
    fn all_around(&mut self, how: Composition, steps: impl IntoIterator<Item = usize>) -> Limited<usize> {
        let mut cited = Vec::from_iter(steps);
        let mut sides = [Term::ONE; 2];
        for (side, product) in sides.iter_mut().enumerate() {
            let operands = Vec::from_iter(cited.iter().map(|&step| self.writer.sides(step)[side]));
            *product = self.terms.product(how, &operands, self.budget)?;
        }
        cited.retain(|&step| self.writer.sides(step)[0] != self.writer.sides(step)[1]);
        Ok(self.writer.step(sides, Rule::Monotony(cited)))
    }
}
