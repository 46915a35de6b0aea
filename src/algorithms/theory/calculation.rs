//! Proofs that replace parts of the two sides by rows, in any context, until the rest is a law.

use super::laws::is_law;
use super::proof::{Chain, Link, Rule};
use super::prover::{Prover, Task};
use super::refutation::{Derived, derive};
use crate::base::OrderedMap;
use crate::base::limits::Limited;
use crate::base::thresholds::{MOST_CALCULATED, MOST_MEETING};
use crate::objects::term::{Form, Term};

/// Rewrites the lower side upwards and the upper side downwards, the fewest steps first.
pub fn calculate(prover: &mut Prover<'_>, task: &Task) -> Limited<Option<Chain>> {
    // For each side, the terms that it has become, each with the one that it came from and the step.
    let mut reached = task.goal.map(|e| OrderedMap::<Term, Option<(usize, Link)>>::from_iter([(e, None)]));
    for (index, side) in (0..MOST_CALCULATED).flat_map(|index| [(index, 0), (index, 1)]) {
        let Some((&e, _)) = reached[side].get_index(index) else { continue };
        for &row in task.rows.iter().chain(task.zeros.iter().filter(|_| side == 0)) {
            let part = prover.sides(row)[side];
            let mut contexts = prover.contexts(e, part)?;
            if contexts.len() > 1 {
                contexts.insert(0, prover.everywhere(e, part)?);
            }
            for context in contexts {
                let link = prover.line_within(context, row)?;
                let new = prover.derivatives.normal(link.sides[1 - side])?;
                if reached[side].contains_key(&new) {
                    continue;
                }
                reached[side].insert(new, Some((index, link)));
                let others = &reached[1 - side];
                for other in others.get_index_of(&new).into_iter().chain(0..others.len().min(MOST_MEETING)) {
                    let mut ends = [other; 2];
                    ends[side] = reached[side].len() - 1;
                    let goal = [0, 1].map(|side| reached[side].keys()[ends[side]]);
                    if let Some(middle) = prover.by_laws(task, goal)? {
                        let [mut up, down] = [0, 1].map(|side| {
                            let steps = std::iter::successors(reached[side][ends[side]].as_ref(), |step| {
                                reached[side][step.0].as_ref()
                            });
                            Vec::from_iter(steps.map(|(_, link)| link.clone()))
                        });
                        up.reverse();
                        return Ok(Some([up, middle, down].concat()));
                    }
                }
            }
        }
    }
    Ok(None)
}

/// For a finite lower side and rows that do not lengthen: a line for each pomset on the way.
pub fn member_by_member(prover: &mut Prover<'_>, task: &Task) -> Limited<Option<Chain>> {
    let lines = [&task.rows[..], &task.zeros].concat();
    let rows = Vec::from_iter(lines.iter().map(|&line| prover.sides(line)));
    let Some(steps) = derive(prover.derivatives.terms, &rows, task.goal, prover.budget)? else {
        return Ok(None);
    };
    let upper = task.goal[1];
    let mut proved = OrderedMap::default();
    let by_cases = |prover: &mut Prover<'_>, proved: &OrderedMap<Term, usize>, lower| {
        let lower = prover.derivatives.normal(lower)?;
        let cited = match proved.get(&lower) {
            Some(&line) => vec![line],
            None if is_law(&mut prover.derivatives, prover.theory, [lower, upper])? => Vec::new(),
            None => proved.values().copied().collect(),
        };
        Ok(Link::new([lower, upper], Rule::Cases, cited))
    };
    for Derived { member, row, context } in steps {
        let link = prover.line_within(context, lines[row])?;
        let rest = by_cases(prover, &proved, link.sides[1])?;
        let line = prover.state([member, upper], vec![link, rest])?;
        proved.insert(prover.sides(line)[0], line);
    }
    Ok(Some(match proved.get(&task.goal[0]) {
        Some(&line) => prover.lines[line].chain.clone(),
        None => vec![by_cases(prover, &proved, task.goal[0])?],
    }))
}

impl Prover<'_> {
    /// The summands, factors or threads of a normal term, as `shape` is a sum, a sequence or neither.
    fn operands(&mut self, shape: Form<Term>, e: Term) -> Limited<Vec<Term>> {
        match shape.composition() {
            Some(how) => self.derivatives.factors(how, e),
            None => self.derivatives.terms.summands(&[e], self.budget),
        }
    }

    /// Each context that makes `e` of `part`, up to associativity and the order of summands and of threads.
    fn contexts(&mut self, e: Term, part: Term) -> Limited<Vec<Term>> {
        let form = self.terms().form(e);
        let budget = self.budget;
        let hole = self.hole;
        let mut contexts = Vec::new();
        match form {
            _ if e == part => contexts.push(hole),
            _ if self.terms().facts(e).letters < self.terms().facts(part).letters => {}
            Form::Zero | Form::One | Form::Letter(_) => {}
            Form::Star(inner) | Form::Dagger(inner) => {
                for context in budget.descend(|| self.contexts(inner, part))? {
                    contexts.push(self.terms().make(form.try_map(|_| Ok(context))?));
                }
            }
            Form::Sum(..) | Form::Seq(..) | Form::Par(..) => {
                let items = self.operands(form, e)?;
                let wanted = self.operands(form, part)?;
                let mut lists = Vec::new();
                if wanted.len() > 1 && matches!(form, Form::Seq(..)) {
                    for (start, _) in
                        items.windows(wanted.len()).enumerate().filter(|(_, window)| *window == wanted)
                    {
                        lists.push([&items[..start], &[hole], &items[start + wanted.len()..]].concat());
                    }
                } else if wanted.len() > 1 {
                    let mut rest = items.clone();
                    let mut take =
                        |item| rest.iter().position(|other| other == item).map(|place| rest.remove(place));
                    if wanted.iter().all(|item| take(item).is_some()) {
                        lists.push([&[hole], &rest[..]].concat());
                    }
                }
                for (place, &item) in items.iter().enumerate() {
                    for context in budget.descend(|| self.contexts(item, part))? {
                        budget.spend(items.len())?;
                        lists.push([&items[..place], &[context], &items[place + 1..]].concat());
                    }
                }
                let join = |e, f| form.composition().map_or(Form::Sum(e, f), |how| how.product(e, f));
                for list in lists {
                    contexts.extend(self.terms().chain(list, join, budget)?);
                }
            }
        }
        Ok(contexts)
    }

    /// A context with a hole for as many occurrences of `part` as do not overlap; `e` if there are none.
    pub fn everywhere(&mut self, mut e: Term, part: Term) -> Limited<Term> {
        if matches!(self.terms().form(part), Form::Letter(_)) {
            return self.replaced(e, part, self.hole);
        }
        while let Some(&context) = self.contexts(e, part)?.first() {
            e = context;
        }
        Ok(e)
    }
}
