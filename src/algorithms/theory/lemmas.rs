//! Proofs that go by other goals: by cases, by induction, and by lemmas that are guessed and then proved.

use super::checker::is_not_nullable;
use super::methods::find_proof;
use super::proof::{Chain, Inequality, Link, Place, Recurrence, Rule};
use super::prover::{Prover, Task};
use super::thresholds::MOST_SUBGOALS_DEEP;
use crate::base::OrderedSet;
use crate::base::limits::{Limit, Limited};
use crate::objects::term::{Form, Term};

pub fn by_cases(prover: &mut Prover<'_>, task: &Task) -> Limited<Option<Chain>> {
    let (summands, mut cited) =
        (prover.derivatives.terms.summands(&task.goal[..1], prover.budget)?, Vec::new());
    if summands.len() < 2 {
        return Ok(None);
    }
    for summand in summands {
        let case = Task { goal: [summand, task.goal[1]], ..task.clone() };
        let Some(chain) = find_proof(prover, &case)? else { return Ok(None) };
        cited.push(prover.state(case.goal, chain)?);
    }
    Ok(Some(vec![Link::new(task.goal, Rule::Cases, cited)]))
}

/// If the lower side starts or ends with a star, or has a `†` as a thread: the upper side is an invariant.
pub fn by_induction(prover: &mut Prover<'_>, task: &Task) -> Limited<Option<Chain>> {
    let mut recurrences = Vec::new();
    for place in Place::ALL.into_iter().filter(|_| task.depth < MOST_SUBGOALS_DEEP) {
        for [repeated, z] in place.cuts(&mut prover.derivatives, task.goal[0])? {
            if let form @ (Form::Star(x) | Form::Dagger(x)) = prover.terms().form(repeated)
                && form.composition() == Some(place.composition())
            {
                recurrences.push(Recurrence { x, place, z });
            }
        }
    }
    prover.share_among(&recurrences, |prover, &recurrence| {
        let body = recurrence.body(prover.terms(), task.goal[1]);
        let step = task.for_goal(prover.normal([body, task.goal[1]])?);
        let Some(chain) = find_proof(prover, &step)? else { return Ok(None) };
        Ok(Some(vec![Link::new(task.goal, Rule::Induction(recurrence), [prover.state(step.goal, chain)?])]))
    })
}

/// Proves what it can of each kind of guess, and tries the goal again whenever that adds a row.
pub fn by_lemmas(prover: &mut Prover<'_>, task: &Task) -> Limited<Option<Chain>> {
    if task.depth > 0 || (task.rows.is_empty() && prover.is_of_words(task)) {
        return Ok(None);
    }
    let (budget, mut task, mut is_cut_short) = (prover.budget, task.for_goal(task.goal), false);
    let kinds = [prover.parts(&task)?, prover.accelerations(&task)?, prover.commutations(&task)?];
    let share = budget.steps_left() / 2 / kinds.iter().filter(|kind| !kind.is_empty()).count().max(1) as u64;
    for kind in kinds {
        let (rows, open) =
            (task.rows.len(), kind.iter().filter(|guess| !prover.guesses.contains_key(*guess)).count());
        for guess in kind.into_iter().filter(|&guess| guess != task.goal) {
            if !prover.guesses.contains_key(&guess) {
                match budget.attempt(share / open as u64, || prover.try_lemma(&task, guess))? {
                    Some(line) => drop(prover.guesses.insert(guess, line)),
                    None => is_cut_short = true,
                }
            }
            let line = prover.guesses.get(&guess).copied().flatten();
            task.rows.extend(line.filter(|line| !task.rows.contains(line)));
        }
        if task.rows.len() > rows {
            match budget.attempt(share, || find_proof(prover, &task))? {
                Some(None) => {}
                None => is_cut_short = true,
                Some(chain) => return Ok(chain),
            }
        }
    }
    if is_cut_short { Err(Limit::Effort) } else { Ok(None) }
}

impl Prover<'_> {
    /// The first answer for one of `items`, which share the steps that are left.
    pub fn share_among<I, T>(
        &mut self,
        items: &[I],
        mut work: impl FnMut(&mut Self, &I) -> Limited<Option<T>>,
    ) -> Limited<Option<T>> {
        let (budget, mut is_cut_short) = (self.budget, false);
        for (done, item) in items.iter().enumerate() {
            match budget.attempt(budget.steps_left() / (items.len() - done) as u64, || work(self, item))? {
                Some(None) => {}
                None => is_cut_short = true,
                Some(answer) => return Ok(answer),
            }
        }
        if is_cut_short { Err(Limit::Effort) } else { Ok(None) }
    }

    /// The line that proves a guess, unless that is of no use: it is a row, or follows from the laws. Inside
    /// a thread, what follows from tests or zeros is of use.
    fn try_lemma(&mut self, task: &Task, guess: Inequality) -> Limited<Option<usize>> {
        let chain = match self.by_laws(task, guess)? {
            Some(chain) => Some(chain)
                .filter(|chain| !chain.is_empty() && !self.is_of_words(task) && guess[0] != guess[1]),
            None if task.rows.iter().any(|&row| self.sides(row) == guess) => None,
            None => find_proof(self, &Task { goal: guess, ..task.clone() })?,
        };
        chain.map(|chain| self.state(guess, chain)).transpose()
    }

    fn guesses_of(&mut self, lowers: &[Term], uppers: &[Term]) -> Limited<Vec<Inequality>> {
        lowers
            .iter()
            .flat_map(|&lower| uppers.iter().map(move |&upper| [lower, upper]))
            .map(|guess| self.normal(guess))
            .collect()
    }

    /// The subterms that are not just the rest of a longer sum, sequence or list of threads, small ones first.
    fn operands_within(&mut self, e: Term) -> Limited<Vec<Term>> {
        let (terms, mut operands) = (&*self.derivatives.terms, OrderedSet::default());
        for form in terms.subterms(e, self.budget)?.into_iter().map(|part| terms.form(part)) {
            let is_other = |&operand: &Term| {
                std::mem::discriminant(&terms.form(operand)) != std::mem::discriminant(&form)
            };
            operands.extend(form.operands().filter(is_other));
        }
        operands.insert(e);
        let mut operands = Vec::from_iter(operands);
        operands.sort_by_key(|&operand| terms.facts(operand).letters);
        Ok(operands)
    }

    /// With threads: that a part of the lower side is below a part of the upper.
    fn parts(&mut self, task: &Task) -> Limited<OrderedSet<Inequality>> {
        if self.is_of_words(task) {
            return Ok(OrderedSet::default());
        }
        let (lowers, mut uppers) = (self.operands_within(task.goal[0])?, self.operands_within(task.goal[1])?);
        uppers.splice(..0, [Term::ZERO, Term::ONE]);
        Ok(self.guesses_of(&lowers, &uppers)?.into_iter().collect())
    }

    /// For a row `x ∘ y ≤ r`: that `x* ∘ y` is below `r`, or `r + y`, or `y ∘ z*` for a part `z` of `r`.
    fn accelerations(&mut self, task: &Task) -> Limited<OrderedSet<Inequality>> {
        let mut guesses = OrderedSet::default();
        for (&row, place) in task.rows.iter().flat_map(|row| Place::ALL.map(|place| (row, place))) {
            let ([lower, upper], budget) = (self.sides(row), self.budget);
            let opposite = match place {
                Place::Before => Place::After,
                Place::After => Place::Before,
                Place::Beside => Place::Beside,
            };
            let mut ends = Vec::new();
            for summand in self.terms().summands(&[upper], budget)? {
                ends.extend(opposite.cuts(&mut self.derivatives, summand)?.into_iter().map(|[end, _]| end));
            }
            for summand in self.terms().summands(&[lower], budget)? {
                for [x, y] in place.cuts(&mut self.derivatives, summand)? {
                    if y == Term::ONE || self.derivatives.actions(x)?.is_empty() {
                        continue;
                    }
                    let terms = self.terms();
                    let mut uppers = vec![upper, terms.make_reduced(Form::Sum(upper, y)), task.goal[1]];
                    uppers.extend(ends.iter().map(|&z| opposite.repeat(terms, z, y)));
                    let lower = place.repeat(terms, x, y);
                    guesses.extend(self.guesses_of(&[lower], &uppers)?);
                }
            }
        }
        Ok(guesses)
    }

    /// For stars `e*` and `f*` of the goal, and an action `z`: that `z · e* ≤ f* · z`, or `e* · z ≤ z · f*`.
    fn commutations(&mut self, task: &Task) -> Limited<OrderedSet<Inequality>> {
        let (mut stars, mut actions) = (OrderedSet::default(), OrderedSet::from_iter([Term::ONE]));
        for side in task.goal {
            let parts = self.operands_within(side)?;
            stars.extend(
                parts.into_iter().filter(|&part| matches!(self.derivatives.terms.form(part), Form::Star(_))),
            );
            actions.extend(self.derivatives.actions(side)?);
        }
        let mut guesses = OrderedSet::default();
        for (&z, &e) in actions.iter().flat_map(|z| stars.iter().map(move |e| (z, e))) {
            for (from, to) in [(Place::Before, Place::After), (Place::After, Place::Before)] {
                let lower = from.join(self.terms(), z, e);
                let uppers = Vec::from_iter(stars.iter().map(|&f| to.join(self.terms(), z, f)));
                guesses.extend(self.guesses_of(&[lower], &uppers)?);
            }
        }
        Ok(guesses)
    }

    /// What Arden's rule makes of each line `y ≤ z + x ∘ y`.
    pub fn by_arden(&mut self, lines: &[usize], not_nullable: &[Term]) -> Limited<Vec<usize>> {
        let (budget, mut solved) = (self.budget, Vec::new());
        for (&row, place) in lines.iter().flat_map(|row| Place::ALL.map(|place| (row, place))) {
            let ([y, body], mut steps, mut rest) = (self.sides(row), Vec::new(), Vec::new());
            for summand in self.terms().summands(&[body], budget)? {
                match place.cuts(&mut self.derivatives, summand)?.into_iter().find(|cut| cut[1] == y) {
                    Some([x, _]) if is_not_nullable(&mut self.derivatives, x, not_nullable)? => steps.push(x),
                    _ => rest.push(summand),
                }
            }
            if !steps.is_empty() {
                let recurrence = Recurrence {
                    x: self.terms().sum(&steps, budget)?,
                    place,
                    z: self.terms().sum(&rest, budget)?,
                };
                let (written, least) =
                    (recurrence.body(self.terms(), y), recurrence.least_solution(self.terms()));
                let line = match self.derivatives.normal(written)? == body {
                    true => row,
                    false => self.state([y, written], vec![Link::new([y, body], Rule::Monotony, [row])])?,
                };
                solved.push(self.state_link(Link::new([y, least], Rule::Arden(recurrence), [line]))?);
            }
        }
        Ok(solved)
    }
}
