//! Rows that can be got rid of, with nothing lost. They are known by what they say, not by how they are spelt.
//!
//! - A row in Hoare form says no more than that some terms are `0`, and a search can assume that (Cohen, 1994).
//! - A row `y == t` is met by putting `t` for `y`.
//! - A row `c · a == c`, for a test `c`, is met by putting `~c · a + c` for the action `a`; and so in a mirror
//!   (Hardin and Kozen, *On the Elimination of Hypotheses in Kleene Algebra with Tests*, 2002).
//!
//! Rows `e ≤ a` are left to [`bounds`](super::bounds).

use super::laws::is_law;
use super::proof::{Chain, Inequality, Link, Place, Rule};
use super::prover::{Prover, Task};
use crate::base::components::Components;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::term::{Form, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The places of the two sides of an [`Inequality`].
pub const LOWER: usize = 0;
pub const UPPER: usize = 1;

/// A task that stands for a goal.
#[derive(Clone)]
pub struct Restated {
    pub task: Task,
    /// The goal of the task, with the brackets that the user wrote.
    pub written: Inequality,
    /// The steps from the lower side of the goal to that of the task, and from the task's upper side to the goal's.
    pub around: [Chain; 2],
}

impl Restated {
    /// A proof of the goal, from one of the task.
    pub fn whole(&self, chain: &[Link]) -> Chain {
        [&self.around[LOWER], chain, &self.around[UPPER]].concat()
    }
}

/// For each of some letters, a line that has it on one side, and what is put for it on the other.
pub type Images = FxHashMap<Term, usize>;

#[derive(Default)]
struct Substitution {
    /// The lines `letter ≤ image`, and the lines `image ≤ letter`.
    images: [Images; 2],
    /// The rows that they take the place of.
    met: FxHashSet<usize>,
}

/// The lines `e ≤ f` and `f ≤ e`.
type Equation = [usize; 2];

impl Prover<'_> {
    /// The task of proving `goal` from these lines, with what they say in Hoare form set apart.
    pub fn task(&mut self, goal: Inequality, lines: &[usize]) -> Limited<Task> {
        let (mut zeros, others): (Vec<_>, Vec<_>) =
            lines.iter().partition(|&&line| self.sides(line)[UPPER] == Term::ZERO);
        if !self.theory.tests.is_empty() {
            for &row in &others {
                zeros.extend(self.zeros_of(row)?);
            }
        }
        let mut task = self.task_of_zeros(goal, zeros)?;
        // Inside a thread, the zeros are no substitute for the row that they came from.
        let is_of_words = self.is_of_words(&Task { rows: others.clone(), ..task.clone() });
        let budget = self.budget;
        for row in others {
            let proof = budget.attempt(budget.limits.search, || self.by_laws(&task, self.sides(row)))?;
            if proof.flatten().is_none_or(|chain| !is_of_words && !chain.is_empty()) {
                task.rows.push(row);
            }
        }
        Ok(task)
    }

    /// A task that has no other rows.
    pub fn task_of_zeros(&mut self, goal: Inequality, zeros: Vec<usize>) -> Limited<Task> {
        let vanishing = Vec::from_iter(zeros.iter().map(|&line| self.sides(line)[LOWER]));
        let assumed = Rc::new(self.derivatives.assume(&vanishing, self.anything)?);
        Ok(Task { goal: self.normal(goal)?, rows: Vec::new(), zeros, assumed, depth: 0 })
    }

    /// The lines that say that the lower side of a row starts and ends only where the upper side can.
    fn zeros_of(&mut self, row: usize) -> Limited<Vec<usize>> {
        let [lower, upper] = self.sides(row);
        let nothing = self.derivatives.assume(&[], Term::ONE)?;
        let mut zeros = Vec::new();
        for [start, end] in self.derivatives.gaps(upper)? {
            let context = self.between(start, end);
            let link = self.line_within(context, row)?;
            let mut zero = self.derivatives.normal(link.sides[LOWER])?;
            if self.is_below([zero, Term::ZERO], &nothing)? {
                continue;
            }
            // The row often begins with that test anyway.
            let plainer = self.derivatives.then(lower, end)?;
            if is_law(&mut self.derivatives, self.theory, [plainer, zero])? {
                zero = plainer;
            }
            zeros.push(self.state([zero, Term::ZERO], vec![link])?);
        }
        Ok(zeros)
    }

    pub fn as_given(&mut self, goal: Inequality, lines: &[usize]) -> Limited<Restated> {
        Ok(Restated { task: self.task(goal, lines)?, written: goal, around: Default::default() })
    }

    /// The same after all substitutions, if there are any.
    pub fn substituted(&mut self, mut goal: Inequality, lines: &[usize]) -> Limited<Option<Restated>> {
        let mut rows = lines.to_vec();
        let mut around = [Vec::new(), Vec::new()];
        while let Some(Substitution { images, met }) = self.substitution(&rows)? {
            rows.retain(|row| !met.contains(row));
            for row in &mut rows {
                if let Some(chain) = self.put_in_line(*row, &images[UPPER], &images[LOWER])? {
                    *row = self.state(ends(&chain), chain)?;
                }
            }
            for side in [LOWER, UPPER] {
                if let Some(link) = self.put(goal[side], &images[side], side)? {
                    goal[side] = link.sides[1 - side];
                    around[side].push(link);
                }
            }
        }
        if rows.len() == lines.len() {
            return Ok(None);
        }
        around[UPPER].reverse();
        Ok(Some(Restated { task: self.task(goal, &rows)?, written: goal, around }))
    }

    /// The step between `e` and its image, if they differ. `e` is on this side of it, as the letters are of
    /// their lines.
    pub fn put(&mut self, e: Term, images: &Images, side: usize) -> Limited<Option<Link>> {
        let mut changed = FxHashMap::default();
        let mut cited = Vec::new();
        for part in self.derivatives.terms.subterms(e, self.budget)? {
            let image = if let Some(&line) = images.get(&part) {
                cited.push(line);
                self.sides(line)[1 - side]
            } else {
                let form = self.terms().form(part).try_map(|operand| Ok(changed[&operand]))?;
                self.terms().make(form)
            };
            changed.insert(part, image);
        }
        let mut sides = [changed[&e]; 2];
        sides[side] = e;
        Ok((!cited.is_empty()).then(|| Link::new(sides, Rule::Monotony, cited)))
    }

    /// The steps from an image of a line's lower side to one of its upper, if either differs.
    pub fn put_in_line(&mut self, line: usize, below: &Images, above: &Images) -> Limited<Option<Chain>> {
        let sides = self.sides(line);
        let mut chain = Vec::from_iter(self.put(sides[LOWER], below, UPPER)?);
        chain.push(Link::new(sides, Rule::Monotony, [line]));
        chain.extend(self.put(sides[UPPER], above, LOWER)?);
        Ok((chain.len() > 1).then_some(chain))
    }

    /// The places of some letters, each with the terms that it depends on, in groups that depend on each other.
    /// Each group comes after those that it depends on, and says whether it is a cycle.
    pub fn dependency_order(&self, bodies: &OrderedMap<Term, Term>) -> Limited<Vec<(Vec<usize>, bool)>> {
        let mut uses = Vec::new();
        for &body in bodies.values() {
            let parts = self.derivatives.terms.subterms(body, self.budget)?;
            uses.push(Vec::from_iter(parts.iter().filter_map(|part| bodies.get_index_of(part))));
        }
        let successors = |letter: usize| uses[letter].iter().copied();
        let components = Components::find(uses.len(), 0..uses.len(), successors, self.budget)?;
        let is_cycle = |group: &[usize]| group.len() > 1 || uses[group[0]].contains(&group[0]);
        Ok(components.iter().map(|group| (group.to_vec(), is_cycle(group))).collect())
    }

    pub fn is_action_letter(&self, e: Term) -> bool {
        matches!(self.derivatives.terms.form(e), Form::Letter(_)) && !self.derivatives.is_literal(e)
    }

    fn substitution(&mut self, rows: &[usize]) -> Limited<Option<Substitution>> {
        self.budget.spend(rows.len())?;
        let lines = FxHashMap::from_iter(rows.iter().map(|&row| (self.sides(row), row)));
        let mut equations = Vec::new();
        for &row in rows {
            let [lower, upper] = self.sides(row);
            if let Some(&converse) = lines.get(&[upper, lower]) {
                equations.push([row, converse]);
            }
        }
        let definitions = self.definitions(&equations)?;
        if !definitions.met.is_empty() {
            return Ok(Some(definitions));
        }
        for place in [Place::Before, Place::After] {
            let mut action = None;
            let mut met = OrderedSet::default();
            for &equation in &equations {
                if let Some(idle) = self.idle_action(self.sides(equation[0]), place)?
                    && *action.get_or_insert(idle) == idle
                {
                    met.insert(equation);
                }
            }
            if let Some(action) = action {
                return self.skipping(action, place, &Vec::from_iter(met)).map(Some);
            }
        }
        Ok(None)
    }

    /// As many definitions at once as have no cycle. Their images share their parts and are not made normal,
    /// so a long list of them takes linear time.
    fn definitions(&mut self, equations: &[Equation]) -> Limited<Substitution> {
        let mut bodies = OrderedMap::default();
        let mut chosen = OrderedSet::<Equation>::default();
        for &[row, converse] in equations {
            let [letter, body] = self.sides(row);
            if self.is_action_letter(letter)
                && !bodies.contains_key(&letter)
                && !chosen.contains(&[converse, row])
                && !self.derivatives.terms.subterms(body, self.budget)?.contains(&letter)
            {
                bodies.insert(letter, body);
                chosen.insert([row, converse]);
            }
        }
        let mut substitution = Substitution::default();
        // A letter that an image has kept waits for the next substitution.
        let mut kept = FxHashSet::default();
        let nothing = Images::default();
        for place in self.dependency_order(&bodies)?.into_iter().flat_map(|(group, _)| group) {
            let mut lines = chosen[place];
            let [letter, body] = self.sides(lines[LOWER]);
            if kept.contains(&letter) {
                continue;
            }
            kept.extend(self.derivatives.terms.subterms(body, self.budget)?);
            substitution.met.extend(lines);
            let chains = [
                self.put_in_line(lines[LOWER], &nothing, &substitution.images[LOWER])?,
                self.put_in_line(lines[UPPER], &substitution.images[UPPER], &nothing)?,
            ];
            for (side, chain) in chains.into_iter().enumerate() {
                if let Some(chain) = chain {
                    lines[side] = self.state_as_written(ends(&chain), chain);
                }
                substitution.images[side].insert(letter, lines[side]);
            }
        }
        Ok(substitution)
    }

    /// The action `a`, if these sides are `c ∘ a` and `c`, for a test `c` in this place.
    fn idle_action(&mut self, [long, test]: Inequality, place: Place) -> Limited<Option<Term>> {
        let [action] = self.derivatives.actions(long)?[..] else { return Ok(None) };
        if !self.is_action_letter(action) || !self.derivatives.actions(test)?.is_empty() {
            return Ok(None);
        }
        let expected = place.join(self.terms(), test, action);
        let expected = self.derivatives.normal(expected)?;
        let is_idle = is_law(&mut self.derivatives, self.theory, [long, expected])?
            && is_law(&mut self.derivatives, self.theory, [expected, long])?;
        Ok(is_idle.then_some(action))
    }

    /// `a == ~c ∘ a + c`, where `c` is the sum of the tests of these `equations`.
    fn skipping(&mut self, action: Term, place: Place, equations: &[Equation]) -> Limited<Substitution> {
        let cited = |side: usize| Vec::from_iter(equations.iter().map(|lines| lines[side]));
        let [long, test] = self.sum_of_lines(&cited(LOWER))?;
        let otherwise = self.derivatives.complement(test)?;
        let otherwise = place.join(self.terms(), otherwise, action);
        let [long, image] = [long, test].map(|e| self.terms().make(Form::Sum(otherwise, e)));
        let lines = [
            self.state([action, image], vec![Link::new([long, image], Rule::Monotony, cited(LOWER))])?,
            self.state([image, action], vec![Link::new([image, long], Rule::Monotony, cited(UPPER))])?,
        ];
        let images = lines.map(|line| Images::from_iter([(action, line)]));
        Ok(Substitution { images, met: equations.iter().flatten().copied().collect() })
    }
}

/// Where a chain that is not empty begins and ends.
pub fn ends(chain: &[Link]) -> Inequality {
    [chain[0].sides[LOWER], chain[chain.len() - 1].sides[UPPER]]
}
