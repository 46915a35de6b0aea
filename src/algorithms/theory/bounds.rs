//! Rows `e ≤ a`, which bound a letter from below, are met by enlarging that letter.
//!
//! From `po · po ≤ po` and `rfi ≤ po` follows `(po + rfi) · (po + rfi)* ≤ po`, so that term may be put for `po`
//! on the upper side. Call such a substitution σ. If σ(l) is within σ(r) for a row `l ≤ r`, then the row holds
//! where each letter `a` is read as the language σ(a), and has nothing more to say. Once that is so of all rows,
//! `X ≤ Y` follows exactly when each string of X is in σ(Y), or has a part in σ(z) for a zero `z`. Kater reduces
//! its assumptions in the same way (Kokologiannakis, Lahav and Vafeiadis, 2023).
//!
//! A letter is solved for by itself, with the others of its cycle as they stand, and again if their solutions
//! then bring in more. Solving them as one system gives the same languages, in much longer terms.

use super::elimination::{Images, LOWER, Restated, UPPER, ends};
use super::proof::{Link, Place, Recurrence, Rule};
use super::prover::{Prover, Task};
use crate::base::OrderedMap;
use crate::base::limits::Limited;
use crate::base::thresholds::MOST_SOLVING_ROUNDS;
use crate::objects::term::{Composition, Form, Term};
use rustc_hash::FxHashSet;

/// `e == a ∘ next + rest`, for a letter `a` in some place.
struct Split {
    next: Term,
    rest: Term,
}

impl Prover<'_> {
    /// The task with its letters enlarged, if that meets some row. Each row that is left has σ(l) for `l`.
    pub fn with_bounds_solved(&mut self, restated: &Restated) -> Limited<Option<Restated>> {
        let given = &restated.task;
        let (images, met) = self.solutions(given)?;
        if images.is_empty() {
            return Ok(None);
        }
        let mut written = restated.written;
        let mut around = restated.around.clone();
        if let Some(link) = self.put(written[UPPER], &images, UPPER)? {
            written[UPPER] = link.sides[LOWER];
            around[UPPER].insert(0, link);
        }
        let nothing = Images::default();
        let mut zeros = given.zeros.clone();
        for &zero in &given.zeros {
            if let Some(chain) = self.put_in_line(zero, &images, &nothing)?
                && !self.is_below(ends(&chain), &given.assumed)?
            {
                zeros.push(self.state(ends(&chain), chain)?);
            }
        }
        let mut task = self.task_of_zeros(written, zeros)?;
        for &row in given.rows.iter().filter(|row| !met.contains(row)) {
            if !self.is_met(row, &images, &task)? {
                task.rows.push(match self.put_in_line(row, &images, &nothing)? {
                    Some(chain) => self.state(ends(&chain), chain)?,
                    None => row,
                });
            }
        }
        Ok((task.rows.len() < given.rows.len()).then_some(Restated { task, written, around }))
    }

    /// The line σ(a) ≤ a for each bounded letter, and the lines that σ meets by its making.
    fn solutions(&mut self, task: &Task) -> Limited<(Images, FxHashSet<usize>)> {
        let mut bounds = OrderedMap::<Term, Vec<usize>>::default();
        for &row in &task.rows {
            if let Some(line) = self.as_bound(row)? {
                bounds.entry(self.sides(line)[UPPER]).or_default().push(line);
            }
        }
        let mut bodies = OrderedMap::default();
        for (&letter, lines) in &bounds {
            bodies.insert(letter, self.sum_of_lines(lines)?[LOWER]);
        }
        let mut images = Images::default();
        let mut met = FxHashSet::default();
        for (group, is_cycle) in self.dependency_order(&bodies)? {
            let group = Vec::from_iter(group.into_iter().map(|place| &bounds[place][..]));
            if is_cycle {
                self.solve_cycle(&group, task, &mut images)?;
            } else {
                let line = self.gathered(group[0], &images)?;
                images.insert(self.sides(line)[UPPER], line);
                met.extend(group[0]);
            }
        }
        Ok((images, met))
    }

    /// The line `e ≤ a`, if the row is that, perhaps with tests around `a`. Those are said by the zeros too.
    fn as_bound(&mut self, row: usize) -> Limited<Option<usize>> {
        let [lower, upper] = self.sides(row);
        let mut acting = Vec::new();
        for factor in self.derivatives.factors(Composition::Sequential, upper)? {
            if !self.derivatives.actions(factor)?.is_empty() {
                acting.push(factor);
            }
        }
        match acting[..] {
            [letter] if self.is_action_letter(letter) => {
                let link = Link::new([lower, upper], Rule::Monotony, [row]);
                self.state([lower, letter], vec![link]).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// `group` has the bounds of each letter of a cycle.
    fn solve_cycle(&mut self, group: &[&[usize]], task: &Task, images: &mut Images) -> Limited<()> {
        let mut first = Vec::new();
        for bounds in group {
            let line = self.solution(bounds, images)?;
            first.push((self.sides(line)[UPPER], line));
        }
        images.extend(first);
        for _ in 0..MOST_SOLVING_ROUNDS {
            let mut is_at_rest = true;
            for bounds in group {
                if !self.are_met(bounds, images, task)? {
                    let letter = self.sides(bounds[0])[UPPER];
                    let before = images.remove(&letter);
                    let line = self.solution(bounds, images)?;
                    images.insert(letter, line);
                    is_at_rest &= before == Some(line);
                }
            }
            if is_at_rest {
                break;
            }
        }
        Ok(())
    }

    fn are_met(&mut self, rows: &[usize], images: &Images, task: &Task) -> Limited<bool> {
        for &row in rows {
            if !self.is_met(row, images, task)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether σ(l) is within σ(r), given the zeros.
    fn is_met(&mut self, row: usize, images: &Images, task: &Task) -> Limited<bool> {
        let mut sides = self.sides(row);
        for side in &mut sides {
            if let Some(link) = self.put(*side, images, UPPER)? {
                *side = link.sides[LOWER];
            }
        }
        self.is_below(sides, &task.assumed)
    }

    /// The line `a + σ(e) + σ(f) + … ≤ a`, from the `bounds` of one letter, which has no image yet.
    fn gathered(&mut self, bounds: &[usize], images: &Images) -> Limited<usize> {
        let letter = self.sides(bounds[0])[UPPER];
        let body = self.sum_of_lines(bounds)?[LOWER];
        let body = self.terms().make(Form::Sum(letter, body));
        let mut chain = Vec::from_iter(self.put(body, images, UPPER)?);
        chain.push(Link::new([body, letter], Rule::Cases, bounds));
        Ok(self.state_as_written(ends(&chain), chain))
    }

    /// Over `z + x · a + a · y + a · m · a` lies `c · (m · c)*`, where `c` is `x* · (a + z) · y*`. It is the least
    /// solution, unless `a` occurs elsewhere too.
    fn solution(&mut self, bounds: &[usize], images: &Images) -> Limited<usize> {
        let gathered = self.gathered(bounds, images)?;
        let [all, a] = self.sides(gathered);
        let Form::Sum(_, body) = self.terms().form(all) else { return Ok(gathered) };
        let opening = self.split(body, a, Place::Before)?;
        let Split { next: m, rest: y } = self.split(opening.next, a, Place::After)?;
        let Split { next: x, rest: z } = self.split(opening.rest, a, Place::After)?;
        let base = self.terms().make_reduced(Form::Sum(a, z));
        let mut line =
            self.state_as_written([base, a], vec![Link::new([all, a], Rule::Monotony, [gathered])]);
        let between = Place::After.join(self.derivatives.terms, self.hole, m);
        for (step, place) in [(x, Place::Before), (y, Place::After), (between, Place::After)] {
            if step == Term::ZERO || step == Term::ONE {
                continue;
            }
            let context = place.repeat(self.derivatives.terms, step, self.hole);
            let link = self.line_within(context, line)?;
            let [solved, repeated] = link.sides;
            let recurrence = Recurrence { x: self.replaced(step, self.hole, a)?, place, z: a };
            let mut chain = vec![Link::new([repeated, a], Rule::Induction(recurrence), [gathered])];
            if solved != repeated {
                chain.insert(0, link);
            }
            line = self.state_as_written([solved, a], chain);
        }
        Ok(line)
    }

    /// Takes the letter `a` off one end of `e`, where it is written there.
    fn split(&mut self, e: Term, a: Term, place: Place) -> Limited<Split> {
        let budget = self.budget;
        let (end, others, skipped) = match (self.terms().form(e), place) {
            _ if e == a => return Ok(Split { next: Term::ONE, rest: Term::ZERO }),
            (Form::Sum(f, g), _) => {
                let f = budget.descend(|| self.split(f, a, place))?;
                let g = budget.descend(|| self.split(g, a, place))?;
                let next = self.terms().make_reduced(Form::Sum(f.next, g.next));
                return Ok(Split { next, rest: self.terms().make_reduced(Form::Sum(f.rest, g.rest)) });
            }
            (Form::Seq(f, g), Place::Before) | (Form::Seq(g, f), _) => (f, g, Term::ZERO),
            (Form::Star(f), _) => (f, e, Term::ONE),
            _ => return Ok(Split { next: Term::ZERO, rest: e }),
        };
        let Split { next, rest } = budget.descend(|| self.split(end, a, place))?;
        if next == Term::ZERO {
            return Ok(Split { next, rest: e });
        }
        let [next, rest] = [next, rest].map(|part| place.join(self.terms(), part, others));
        Ok(Split { next, rest: self.terms().make_reduced(Form::Sum(skipped, rest)) })
    }
}
