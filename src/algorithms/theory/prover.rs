//! What all searches for a proof share: the lines found so far, and the plainest steps.

use super::completion::Unfinished;
use super::guarded::{Assumptions, Derivatives, Inclusion};
use super::laws::is_law;
use super::proof::{Chain, Inequality, Line, Link, Rule};
use super::refutation::is_sequential;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::term::{Form, Term, Terms};
use crate::objects::theory::Theory;
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub struct Prover<'a> {
    pub derivatives: Derivatives<'a>,
    pub theory: &'a Theory,
    pub budget: &'a Budget,
    /// Only ever added to, so that what one method has found serves the others.
    pub lines: Vec<Line>,
    pub places: FxHashMap<Inequality, usize>,
    /// The guesses that are settled: the line that proves each, or `None` if all methods gave up.
    pub guesses: OrderedMap<Inequality, Option<usize>>,
    pub unfinished: Unfinished,
    pub anything: Term,
    /// A context is a term in which this occurs.
    pub hole: Term,
}

/// An inequality of normal terms, and the lines to prove it from.
#[derive(Clone)]
pub struct Task {
    pub goal: Inequality,
    pub rows: Vec<usize>,
    /// The lines `z ≤ 0`, and the same as a search assumes them.
    pub zeros: Vec<usize>,
    pub assumed: Rc<Assumptions>,
    /// How many methods have passed it on.
    pub depth: usize,
}

impl Task {
    pub fn for_goal(&self, goal: Inequality) -> Self {
        Self { goal, depth: self.depth + 1, ..self.clone() }
    }
}

impl<'a> Prover<'a> {
    /// `sides` are all the terms in play.
    pub fn new(
        terms: &'a mut Terms,
        theory: &'a Theory,
        sides: &[Term],
        budget: &'a Budget,
    ) -> Limited<Self> {
        let hole = terms.symbol("□");
        let mut derivatives = Derivatives::new(terms, &theory.tests, budget);
        let mut actions = OrderedSet::default();
        for &side in sides {
            actions.extend(derivatives.normal(side).and_then(|side| derivatives.actions(side))?);
        }
        let mut actions = Vec::from_iter(actions);
        derivatives.terms.sort(&mut actions, budget)?;
        let action = derivatives.terms.sum(&actions, budget)?;
        let anything = derivatives.terms.make_reduced(Form::Star(action));
        Ok(Self {
            derivatives,
            theory,
            budget,
            lines: Vec::new(),
            places: FxHashMap::default(),
            guesses: OrderedMap::default(),
            unfinished: Unfinished::default(),
            anything,
            hole,
        })
    }

    pub fn terms(&mut self) -> &mut Terms {
        self.derivatives.terms
    }

    pub fn normal(&mut self, [lower, upper]: Inequality) -> Limited<Inequality> {
        Ok([self.derivatives.normal(lower)?, self.derivatives.normal(upper)?])
    }

    pub fn sides(&self, line: usize) -> Inequality {
        self.lines[line].sides
    }

    /// Adds a line, unless it is there, and gives its place.
    pub fn state(&mut self, sides: Inequality, chain: Chain) -> Limited<usize> {
        let sides = self.normal(sides)?;
        Ok(self.state_as_written(sides, chain))
    }

    /// The same, for a line that is only cited by monotony, and so need not be normal.
    pub fn state_as_written(&mut self, sides: Inequality, chain: Chain) -> usize {
        *self.places.entry(sides).or_insert_with(|| {
            self.lines.push(Line { sides, chain });
            self.lines.len() - 1
        })
    }

    /// The sum of their lower sides, and that of their upper sides.
    pub fn sum_of_lines(&mut self, lines: &[usize]) -> Limited<Inequality> {
        let [lower, upper] =
            [0, 1].map(|side| Vec::from_iter(lines.iter().map(|&line| self.sides(line)[side])));
        let terms = &mut *self.derivatives.terms;
        Ok([terms.sum(&lower, self.budget)?, terms.sum(&upper, self.budget)?])
    }

    pub fn state_link(&mut self, link: Link) -> Limited<usize> {
        self.state(link.sides, vec![link])
    }

    /// Whether the task has nothing to do with `∥`, `†` or the exchange law.
    pub fn is_of_words(&self, task: &Task) -> bool {
        let sides = task.rows.iter().chain(&task.zeros).flat_map(|&line| self.sides(line));
        !self.theory.has_exchange && sides.chain(task.goal).all(|e| is_sequential(self.derivatives.terms, e))
    }

    /// Whether the search of derivatives shows this, with each `∥` and `†` as one action.
    pub fn is_below(&mut self, sides: Inequality, assumed: &Assumptions) -> Limited<bool> {
        let [lower, upper] = self.normal(sides)?;
        let upper = self.derivatives.states(upper)?;
        Ok(matches!(self.derivatives.included(lower, &upper, assumed)?, Inclusion::Holds(_)))
    }

    /// The steps for what [`Prover::is_below`] has shown, given the zeros of `task`.
    pub fn by_derivatives(&self, task: &Task, sides: Inequality) -> Chain {
        if task.zeros.is_empty() && self.theory.tests.is_empty() {
            return Vec::new();
        }
        let link = Link::new(sides, Rule::Derivatives { is_mirrored: false }, []);
        vec![Link { zeros: task.zeros.clone(), ..link }]
    }

    /// A proof of the normal `goal` that needs no row of `task` but its zeros.
    pub fn by_laws(&mut self, task: &Task, goal: Inequality) -> Limited<Option<Chain>> {
        if self.is_below(goal, &task.assumed)? {
            return Ok(Some(self.by_derivatives(task, goal)));
        }
        let has_threads = goal.iter().any(|&e| !is_sequential(self.derivatives.terms, e));
        Ok((has_threads && is_law(&mut self.derivatives, self.theory, goal)?).then(Vec::new))
    }

    /// `e` with `image` for each `leaf`, and in no other way changed.
    pub fn replaced(&mut self, e: Term, leaf: Term, image: Term) -> Limited<Term> {
        let terms = &mut *self.derivatives.terms;
        let mut images = FxHashMap::default();
        for part in terms.subterms(e, self.budget)? {
            let form = terms.form(part).try_map(|operand| Ok(images[&operand]))?;
            images.insert(part, if part == leaf { image } else { terms.make(form) });
        }
        Ok(images[&e])
    }

    /// The step from `context` around one of `parts` to the same around the other, by the `cited` lines.
    pub fn within(&mut self, context: Term, parts: Inequality, cited: &[usize]) -> Limited<Link> {
        let [lower, upper] = parts.map(|part| self.replaced(context, self.hole, part));
        Ok(Link::new([lower?, upper?], Rule::Monotony, cited))
    }

    pub fn line_within(&mut self, context: Term, line: usize) -> Limited<Link> {
        self.within(context, self.sides(line), &[line])
    }

    /// The context `before · □ · after`.
    pub fn between(&mut self, before: Term, after: Term) -> Term {
        let rest = self.derivatives.terms.make_reduced(Form::Seq(self.hole, after));
        self.terms().make_reduced(Form::Seq(before, rest))
    }
}
