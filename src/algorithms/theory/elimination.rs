//! Rows that can be got rid of, with nothing lost. They are known by what they say, not by how they are spelt.
//!
//! - A row in Hoare form says no more than that some terms are `0`, and a search can assume that (Cohen, 1994).
//! - A row `y == t` is met by putting `t` for `y`.
//! - A row `c · a == c`, for a test `c`, is met by putting `~c · a + c` for the action `a`; and so in a mirror
//!   (Hardin and Kozen, *On the Elimination of Hypotheses in Kleene Algebra with Tests*, 2002).

use super::guarded::Inclusion;
use super::laws::is_law;
use super::proof::{Chain, Inequality, Link, Place, Rule};
use super::prover::{Prover, Task};
use crate::base::OrderedSet;
use crate::base::limits::Limited;
use crate::objects::term::{Form, Term};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A task that stands for a goal, and the steps from the goal's lower side to it and from it to the upper.
pub struct Restated {
    pub task: Task,
    pub around: [Chain; 2],
}

/// The lines `letter ≤ image` and `image ≤ letter`, which take the place of the rows `met`.
struct Substitution {
    lines: [usize; 2],
    met: Vec<usize>,
}

impl Prover<'_> {
    /// The task of proving `goal` from these lines, with what they say in Hoare form set apart.
    pub fn task(&mut self, goal: Inequality, lines: &[usize]) -> Limited<Task> {
        let (mut zeros, others): (Vec<_>, Vec<_>) =
            lines.iter().partition(|&&line| self.sides(line)[1] == Term::ZERO);
        let nothing = self.derivatives.assume(&[], Term::ONE)?;
        for &row in others.iter().filter(|_| !self.theory.tests.is_empty()) {
            for [start, end] in self.derivatives.gaps(self.sides(row)[1])? {
                let context = self.between(start, end);
                let link = self.line_within(context, row)?;
                let mut zero = self.derivatives.normal(link.sides[0])?;
                if let Inclusion::Fails(_) = self.derivatives.included(zero, &[], &nothing)? {
                    // The row often begins with that test anyway.
                    let plainer = self.derivatives.then(self.sides(row)[0], end)?;
                    if is_law(&mut self.derivatives, self.theory, [plainer, zero])? {
                        zero = plainer;
                    }
                    zeros.push(self.state([zero, Term::ZERO], vec![link])?);
                }
            }
        }
        let vanishing = Vec::from_iter(zeros.iter().map(|&line| self.sides(line)[0]));
        let assumed = Rc::new(self.derivatives.assume(&vanishing, self.anything)?);
        let (mut task, budget) = (Task { goal, rows: Vec::new(), zeros, assumed, depth: 0 }, self.budget);
        // Inside a thread, the zeros are no substitute for the row that they came from.
        let is_of_words = self.is_of_words(&Task { rows: others.clone(), ..task.clone() });
        for row in others {
            let proof = budget.attempt(budget.limits.search, || self.by_laws(&task, self.sides(row)))?;
            if proof.flatten().is_none_or(|chain| !is_of_words && !chain.is_empty()) {
                task.rows.push(row);
            }
        }
        Ok(task)
    }

    /// The same after all substitutions, if there are any.
    pub fn substituted(&mut self, mut goal: Inequality, lines: &[usize]) -> Limited<Option<Restated>> {
        let (mut rows, mut around) = (lines.to_vec(), [Vec::new(), Vec::new()]);
        while let Some(Substitution { lines, met }) = self.substitution(&rows)? {
            rows.retain(|row| !met.contains(row));
            for row in &mut rows {
                let sides = self.sides(*row);
                let [down, up] = [self.put(sides[0], lines, 1)?, self.put(sides[1], lines, 0)?];
                if down.is_some() || up.is_some() {
                    let chain = Vec::from_iter(
                        [down, Some(Link::new(sides, Rule::Monotony, [*row])), up].into_iter().flatten(),
                    );
                    *row = self.state([chain[0].sides[0], chain[chain.len() - 1].sides[1]], chain)?;
                }
            }
            for side in 0..2 {
                if let Some(link) = self.put(goal[side], lines, side)? {
                    goal[side] = self.derivatives.normal(link.sides[1 - side])?;
                    around[side].push(link);
                }
            }
        }
        around[1].reverse();
        (rows.len() < lines.len()).then(|| Ok(Restated { task: self.task(goal, &rows)?, around })).transpose()
    }

    /// The step between `e` and its image, if they differ, with `e` on this side.
    fn put(&mut self, e: Term, lines: [usize; 2], side: usize) -> Limited<Option<Link>> {
        let context = self.replaced(e, self.sides(lines[0])[0], self.hole)?;
        (context != e).then(|| self.line_within(context, lines[side])).transpose()
    }

    fn substitution(&mut self, rows: &[usize]) -> Limited<Option<Substitution>> {
        let lines = FxHashMap::from_iter(rows.iter().map(|&row| (self.sides(row), row)));
        let converse =
            |row| lines.get(&[self.sides(row)[1], self.sides(row)[0]]).map(|&converse| [row, converse]);
        let equations = Vec::from_iter(rows.iter().copied().filter_map(converse));
        self.budget.spend(rows.len())?;
        for &lines in &equations {
            let [letter, body] = self.sides(lines[0]);
            if self.is_action_letter(letter)
                && !self.derivatives.terms.subterms(body, self.budget)?.contains(&letter)
            {
                return Ok(Some(Substitution { lines, met: lines.to_vec() }));
            }
        }
        for place in [Place::Before, Place::After] {
            let (mut action, mut met) = (None, OrderedSet::default());
            for &lines in &equations {
                if let Some(idle) = self.idle_action(self.sides(lines[0]), place)?
                    && *action.get_or_insert(idle) == idle
                {
                    met.insert(lines);
                }
            }
            if let Some(action) = action {
                return self.skipping(action, place, &Vec::from_iter(met)).map(Some);
            }
        }
        Ok(None)
    }

    fn is_action_letter(&mut self, e: Term) -> bool {
        matches!(self.terms().form(e), Form::Letter(_)) && self.derivatives.literal(e).is_none()
    }

    /// The action `a`, if these sides are `c ∘ a` and `c`, for a test `c` in this place.
    fn idle_action(&mut self, [long, test]: Inequality, place: Place) -> Limited<Option<Term>> {
        let (actions, others) = (self.derivatives.actions(long)?, self.derivatives.actions(test)?);
        let (&[action], []) = (&actions[..], &others[..]) else { return Ok(None) };
        let expected = place.join(self.terms(), test, action);
        let expected = self.derivatives.normal(expected)?;
        let is_idle = self.is_action_letter(action)
            && is_law(&mut self.derivatives, self.theory, [long, expected])?
            && is_law(&mut self.derivatives, self.theory, [expected, long])?;
        Ok(is_idle.then_some(action))
    }

    /// `a == ~c ∘ a + c`, where `c` is the sum of the tests of these `equations`.
    fn skipping(&mut self, action: Term, place: Place, equations: &[[usize; 2]]) -> Limited<Substitution> {
        let [long, test] = [0, 1].map(|side| {
            let summands = Vec::from_iter(equations.iter().map(|lines| self.sides(lines[0])[side]));
            self.derivatives.terms.sum(&summands, self.budget)
        });
        let (long, test) = (long?, test?);
        let otherwise = self.derivatives.complement(test)?;
        let otherwise = place.join(self.terms(), otherwise, action);
        let [long, image] = [long, test].map(|e| self.terms().make(Form::Sum(otherwise, e)));
        let cited = |side: usize| Vec::from_iter(equations.iter().map(|lines| lines[side]));
        let lines = [
            self.state([action, image], vec![Link::new([long, image], Rule::Monotony, cited(0))])?,
            self.state([image, action], vec![Link::new([image, long], Rule::Monotony, cited(1))])?,
        ];
        Ok(Substitution { lines, met: equations.concat() })
    }
}
