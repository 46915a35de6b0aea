//! Proofs that go by other goals: by cases, by induction, and by lemmas that are guessed and then proved.

use super::calculation::calculate;
use super::methods::find_proof;
use super::parts::by_parts;
use super::proof::{Chain, Inequality, Link, Place, Recurrence, Rule};
use super::prover::{Prover, Task};
use super::refutation::find_model;
use crate::base::limits::{Limit, Limited};
use crate::base::thresholds::{GUESS_MODEL_EFFORT, MOST_SUBGOALS_DEEP};
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::term::{Composition, Form, Term};

/// If the lower side is a sum, or has one as a factor or a thread.
pub fn by_cases(prover: &mut Prover<'_>, task: &Task) -> Limited<Option<Chain>> {
    let Some(summands) = prover.cases_of(task.goal[0])? else { return Ok(None) };
    let budget = prover.budget;
    let mut cited = Vec::new();
    for summand in summands {
        let case = Task { goal: [summand, task.goal[1]], ..task.clone() };
        let Some(chain) = budget.descend(|| find_proof(prover, &case))? else { return Ok(None) };
        cited.push(prover.state(case.goal, chain)?);
    }
    Ok(Some(vec![Link::new(task.goal, Rule::Cases, cited)]))
}

/// If the lower side starts or ends with a star, or has a `†` as a thread: the upper side is an invariant.
pub fn by_induction(prover: &mut Prover<'_>, task: &Task) -> Limited<Option<Chain>> {
    if task.depth >= MOST_SUBGOALS_DEEP {
        return Ok(None);
    }
    let recurrences = prover.recurrences(task.goal[0])?;
    prover.share_among(&recurrences, |prover, &recurrence| {
        let body = recurrence.body(prover.terms(), task.goal[1]);
        let step = task.for_goal(prover.normal([body, task.goal[1]])?);
        let Some(chain) = find_proof(prover, &step)? else { return Ok(None) };
        let line = match &chain[..] {
            // The step is a row, but for the order of its summands.
            [Link { sides, rule: Rule::Monotony, cited, .. }]
                if prover.sides(cited[0]) == *sides && sides[1] == task.goal[1] =>
            {
                cited[0]
            }
            _ => prover.state(step.goal, chain)?,
        };
        Ok(Some(vec![Link::new(task.goal, Rule::Induction(recurrence), [line])]))
    })
}

type Method = fn(&mut Prover<'_>, &Task) -> Limited<Option<Chain>>;

/// Where the lemmas of one try come from.
enum Source {
    /// They are proved already.
    Laws(OrderedSet<usize>),
    Guesses(OrderedSet<Inequality>),
    /// Those that take the stars of the lower side apart.
    Separations,
    /// There are none, but the task is this one on words.
    Words(Task),
}

/// Proves what it can of each kind of guess, and tries the goal with those; if that comes to an end, with all.
pub fn by_lemmas(prover: &mut Prover<'_>, task: &Task) -> Limited<Option<Chain>> {
    if task.depth > 0
        || (prover.is_of_words(task) && (task.rows.is_empty() || prover.stars(task)?[0].is_empty()))
    {
        return Ok(None);
    }
    let mut kinds = vec![prover.parts(task)?, prover.commutations(task)?, prover.accelerations(task)?];
    kinds.retain(|kind| !kind.is_empty());
    let mut sources = Vec::from_iter(prover.on_words(task)?.map(Source::Words));
    let core = prover.without_common_context(task.goal)?;
    if core != task.goal && !prover.is_of_words(task) {
        sources.push(Source::Guesses(OrderedSet::from_iter([core])));
    }
    let laws = prover.laws_of_threads(task)?;
    if !laws.is_empty() {
        sources.push(Source::Laws(laws));
    }
    if !prover.separations(task, task.goal[0])?.is_empty() {
        sources.push(Source::Separations);
    }
    sources.extend(kinds.iter().cloned().map(Source::Guesses));
    let chain = prover.share_among(&sources, |prover, source| match source {
        Source::Laws(lines) => {
            let mut helped = task.clone();
            helped.rows.extend(lines);
            let deeper = helped.for_goal(task.goal);
            let ways: [(Method, &Task); 2] = [(by_any_method, &deeper), (by_parts, &helped)];
            prover.share_among(&ways, |prover, (method, task)| method(prover, task))
        }
        Source::Guesses(guesses) => with_guesses(prover, task, guesses),
        Source::Words(on_words) => find_proof(prover, on_words),
        Source::Separations => prover.by_separation(task),
    })?;
    if chain.is_some() || kinds.len() < 2 {
        return Ok(chain);
    }
    with_guesses(prover, task, &kinds.into_iter().flatten().collect())
}

fn with_guesses(
    prover: &mut Prover<'_>,
    task: &Task,
    guesses: &OrderedSet<Inequality>,
) -> Limited<Option<Chain>> {
    let budget = prover.budget;
    let open = guesses.iter().filter(|guess| !prover.guesses.contains_key(*guess)).count();
    let share = (budget.steps_left() / (open + open / 2).max(2) as u64).max(4 * GUESS_MODEL_EFFORT);
    let mut helped = task.for_goal(task.goal);
    let mut is_cut_short = false;
    for &guess in guesses.iter().filter(|&&guess| guess != task.goal) {
        if !prover.guesses.contains_key(&guess) {
            match budget.attempt(share, || prover.try_lemma(&helped, guess))? {
                Some(line) => drop(prover.guesses.insert(guess, line)),
                None => is_cut_short = true,
            }
        }
        if let Some(line) = prover.guesses.get(&guess).copied().flatten()
            && !prover.is_subsumed(&helped, guess)?
        {
            helped.rows.push(line);
        }
    }
    let chain = if helped.rows.len() > task.rows.len() { by_any_method(prover, &helped)? } else { None };
    if chain.is_none() && is_cut_short { Err(Limit::Effort) } else { Ok(chain) }
}

/// With the right lemmas, a calculation is usually all that is left.
fn by_any_method(prover: &mut Prover<'_>, task: &Task) -> Limited<Option<Chain>> {
    match calculate(prover, task)? {
        Some(chain) => Ok(Some(chain)),
        None => find_proof(prover, task),
    }
}

impl Prover<'_> {
    /// The first answer for one of `items`, which share the steps that are left.
    pub fn share_among<I, T>(
        &mut self,
        items: &[I],
        mut work: impl FnMut(&mut Self, &I) -> Limited<Option<T>>,
    ) -> Limited<Option<T>> {
        let budget = self.budget;
        let mut is_cut_short = false;
        for (done, item) in items.iter().enumerate() {
            match budget.attempt(budget.steps_left() / (items.len() - done) as u64, || work(self, item))? {
                Some(None) => {}
                None => is_cut_short = true,
                Some(answer) => return Ok(answer),
            }
        }
        if is_cut_short { Err(Limit::Effort) } else { Ok(None) }
    }

    /// The summands of `e`, or of its first factor or thread that is a sum, each in the place of that.
    pub fn cases_of(&mut self, e: Term) -> Limited<Option<Vec<Term>>> {
        let how = self.terms().form(e).composition().unwrap_or(Composition::Sequential);
        let mut factors = self.derivatives.factors(how, e)?;
        let is_sum = |&factor: &Term| matches!(self.derivatives.terms.form(factor), Form::Sum(..));
        let Some(place) = factors.iter().position(is_sum) else { return Ok(None) };
        let mut cases = self.derivatives.terms.summands(&[factors[place]], self.budget)?;
        for case in &mut cases {
            factors[place] = *case;
            *case = self.derivatives.product(how, &factors)?;
        }
        Ok(Some(cases))
    }

    /// What is left of two normal terms without the factors, threads and closures that both have around it.
    fn without_common_context(&mut self, mut sides: Inequality) -> Limited<Inequality> {
        loop {
            let before = sides;
            if let [Form::Star(e), Form::Star(f)] | [Form::Dagger(e), Form::Dagger(f)] =
                sides.map(|side| self.terms().form(side))
            {
                sides = [e, f];
            }
            for place in Place::ALL {
                let lowers = place.cuts(&mut self.derivatives, sides[0])?;
                let uppers = OrderedMap::from_iter(
                    place
                        .cuts(&mut self.derivatives, sides[1])?
                        .into_iter()
                        .map(|[outer, inner]| (outer, inner)),
                );
                if let Some([outer, inner]) =
                    lowers.into_iter().rfind(|[outer, _]| uppers.contains_key(outer))
                {
                    sides = [inner, uppers[&outer]];
                }
            }
            if sides == before {
                return Ok(sides);
            }
        }
    }

    /// Those whose least solution is `e`, as it is written.
    fn recurrences(&mut self, e: Term) -> Limited<Vec<Recurrence>> {
        let mut recurrences = Vec::new();
        for place in Place::ALL {
            for [repeated, z] in place.cuts(&mut self.derivatives, e)? {
                if let form @ (Form::Star(x) | Form::Dagger(x)) = self.terms().form(repeated)
                    && form.composition() == Some(place.composition())
                {
                    recurrences.push(Recurrence { x, place, z });
                }
            }
        }
        Ok(recurrences)
    }

    /// The line that proves a guess, unless that is of no use: it is a row, or follows from the laws. Inside
    /// a thread, what follows from tests or zeros is of use.
    fn try_lemma(&mut self, task: &Task, guess: Inequality) -> Limited<Option<usize>> {
        if let Some(chain) = self.by_laws(task, guess)? {
            let is_of_use = !chain.is_empty() && !self.is_of_words(task) && guess[0] != guess[1];
            return is_of_use.then(|| self.state(guess, chain)).transpose();
        }
        // Most guesses are false, and a model shows that sooner than all methods can give up.
        if self.is_subsumed(task, guess)? || self.has_small_model(guess)? {
            return Ok(None);
        }
        let task = Task { goal: guess, ..task.clone() };
        let mut task = self.on_words(&task)?.unwrap_or(task);
        // One turn of a star is a smaller goal, and is usually all that the induction needs.
        if let Some(&Recurrence { x, place, z }) = self.recurrences(guess[0])?.first() {
            let once = place.join(self.terms(), x, z);
            let once = Task { goal: self.normal([once, guess[1]])?, ..task.clone() };
            let Some(chain) = find_proof(self, &once)? else { return Ok(None) };
            task.rows.insert(0, self.state(once.goal, chain)?);
        }
        find_proof(self, &task)?.map(|chain| self.state(guess, chain)).transpose()
    }

    pub fn has_small_model(&mut self, guess: Inequality) -> Limited<bool> {
        let search = || find_model(self.derivatives.terms, self.theory, guess, self.budget);
        Ok(self.budget.attempt(GUESS_MODEL_EFFORT, search)?.flatten().is_some())
    }

    /// Whether a row with the same lower side says as much.
    fn is_subsumed(&mut self, task: &Task, [lower, upper]: Inequality) -> Limited<bool> {
        for &row in &task.rows {
            if self.sides(row)[0] == lower && self.by_laws(task, [self.sides(row)[1], upper])?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn guesses_of(&mut self, lowers: &[Term], uppers: &[Term]) -> Limited<Vec<Inequality>> {
        lowers
            .iter()
            .flat_map(|&lower| uppers.iter().map(move |&upper| [lower, upper]))
            .map(|guess| self.budget.tick().and_then(|()| self.normal(guess)))
            .collect()
    }

    /// The subterms that are not just the rest of a longer sum, sequence or list of threads, small ones first.
    fn operands_within(&mut self, e: Term) -> Limited<Vec<Term>> {
        let terms = &*self.derivatives.terms;
        let mut operands = OrderedSet::default();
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

    /// That a part of the lower side is below a part of the upper. On words, only a star needs such a lemma.
    fn parts(&mut self, task: &Task) -> Limited<OrderedSet<Inequality>> {
        let mut lowers = self.operands_within(task.goal[0])?;
        let mut uppers = self.operands_within(task.goal[1])?;
        if self.is_of_words(task) {
            lowers.retain(|&part| matches!(self.derivatives.terms.form(part), Form::Star(_)));
        } else {
            if !self.theory.tests.is_empty() {
                lowers.push(Term::ONE);
            }
            uppers.splice(..0, [Term::ZERO, Term::ONE]);
        }
        Ok(self.guesses_of(&lowers, &uppers)?.into_iter().filter(|&guess| guess != task.goal).collect())
    }

    /// For a row `x ∘ y ≤ r`: that `x* ∘ y` is below `r`, or `r + y`, or `y ∘ z*` for a part `z` of `r`.
    fn accelerations(&mut self, task: &Task) -> Limited<OrderedSet<Inequality>> {
        let mut guesses = OrderedSet::default();
        for (&row, place) in task.rows.iter().flat_map(|row| Place::ALL.map(|place| (row, place))) {
            let [lower, upper] = self.sides(row);
            let budget = self.budget;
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
                    let mut uppers = vec![upper, terms.make_reduced(Form::Sum(upper, y))];
                    uppers.extend(ends.iter().map(|&z| opposite.repeat(terms, z, y)).chain([task.goal[1]]));
                    let lower = place.repeat(terms, x, y);
                    guesses.extend(self.guesses_of(&[lower], &uppers)?);
                }
            }
        }
        Ok(guesses)
    }

    /// The stars of the goal, small ones first; and `1` and the tests that end its loops.
    fn stars(&mut self, task: &Task) -> Limited<[OrderedSet<Term>; 2]> {
        let both = self.terms().make(Form::Sum(task.goal[0], task.goal[1]));
        let mut stars = OrderedSet::default();
        let mut exits = OrderedSet::from_iter([Term::ONE]);
        for part in self.derivatives.terms.subterms(both, self.budget)? {
            match self.terms().form(part) {
                Form::Star(_) => stars.extend([part]),
                Form::Seq(first, rest) if stars.contains(&first) => {
                    let next = if let Form::Seq(next, _) = self.terms().form(rest) { next } else { rest };
                    if self.derivatives.actions(next)?.is_empty() {
                        exits.insert(next);
                    }
                }
                _ => {}
            }
        }
        stars.sort_by_key(|&star| self.derivatives.terms.facts(star).letters);
        Ok([stars, exits])
    }

    /// For stars or loops `e` and `f` of the goal, and an action `z`: that `z · e ≤ f · z`, or `e · z ≤ z · f`.
    fn commutations(&mut self, task: &Task) -> Limited<OrderedSet<Inequality>> {
        let [stars, exits] = self.stars(task)?;
        let mut guesses = OrderedSet::default();
        let actions = [vec![Term::ONE], self.derivatives.actions(self.anything)?].concat();
        for exit in exits {
            let loops = Vec::from_iter(stars.iter().map(|&star| Place::After.join(self.terms(), exit, star)));
            for (&e, &z) in loops.iter().flat_map(|e| actions.iter().map(move |z| (e, z))) {
                for place in [Place::Before, Place::After] {
                    let lower = place.join(self.terms(), z, e);
                    let uppers = Vec::from_iter(loops.iter().map(|&f| place.join(self.terms(), f, z)));
                    guesses.extend(self.guesses_of(&[lower], &uppers)?);
                }
            }
        }
        Ok(guesses)
    }
}
