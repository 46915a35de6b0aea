//! Proofs that compare the two sides part by part, and may pass through a row at any part.
//!
//! Each goal is a part of the lower side or of a row's upper side, against a part of the upper side or of a row's
//! lower side. There are few such pairs, however many replacements lie between the two sides, so this finds long
//! derivations that a [`calculation`](super::calculation) cannot list. It is the closure of ground rewriting
//! (Dauchet and Tison, 1990), as a least fixed point in which an inference looks at its next premise only once
//! the last is proved (Liu and Smolka, 1998).

use super::methods::is_on;
use super::proof::{Chain, Inequality, Link, Place, Rule};
use super::prover::{Prover, Task};
use crate::base::OrderedMap;
use crate::base::limits::Limited;
use crate::base::thresholds::MOST_THREADS_SPLIT;
use crate::objects::term::{Composition, Form, Term};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How the premises are put together. The laws lead from the conclusion's lower side to that, and on to its upper.
#[derive(Clone, Copy)]
enum Joint {
    Sum,
    Product(Composition),
    Closure(Composition),
    /// The first premise, this row, and the second.
    Through(usize),
}

struct Inference {
    /// The place of its goal.
    conclusion: usize,
    joint: Joint,
    premises: Vec<Inequality>,
    /// So many of the premises are proved.
    done: usize,
}

enum Status {
    Open { waiting: Vec<Inference> },
    Proved { line: usize },
}

struct Search<'p, 'a> {
    prover: &'p mut Prover<'a>,
    task: &'p Task,
    goals: OrderedMap<Inequality, Status>,
    /// Those that may be able to go on.
    ready: Vec<Inference>,
    halves: FxHashMap<(Composition, Term), Rc<[[Term; 2]]>>,
}

pub fn by_parts(prover: &mut Prover<'_>, task: &Task) -> Limited<Option<Chain>> {
    if task.depth > 0 || !is_on("parts", prover.budget) {
        return Ok(None);
    }
    let goals = OrderedMap::from_iter([(task.goal, Status::Open { waiting: Vec::new() })]);
    let mut search = Search { prover, task, goals, ready: Vec::new(), halves: FxHashMap::default() };
    let mut next = 0;
    while next < search.goals.len() {
        search.expand(next)?;
        while let Some(inference) = search.ready.pop() {
            search.advance(inference)?;
        }
        if let Status::Proved { line } = search.goals[0] {
            return Ok(Some(search.prover.lines[line].chain.clone()));
        }
        next += 1;
    }
    Ok(None)
}

impl Search<'_, '_> {
    fn expand(&mut self, place: usize) -> Limited<()> {
        let goal @ [lower, upper] = self.goals.keys()[place];
        if let Some(&line) = self.prover.places.get(&goal) {
            self.settle(place, line);
            return Ok(());
        }
        if self.prover.is_below(goal, &self.task.assumed)? {
            let line = self.prover.state(goal, self.prover.by_derivatives(self.task, goal))?;
            self.settle(place, line);
            return Ok(());
        }
        let mut ways = Vec::new();
        if let Form::Sum(..) = self.prover.terms().form(lower) {
            let summands = self.prover.derivatives.terms.summands(&[lower], self.prover.budget)?;
            ways.push((Joint::Sum, Vec::from_iter(summands.into_iter().map(|summand| [summand, upper]))));
        } else {
            for &row in self.task.rows.iter().chain(&self.task.zeros) {
                let [below, above] = self.prover.sides(row);
                ways.push((Joint::Through(row), vec![[lower, below], [above, upper]]));
            }
            for sides in self.plainer(goal)? {
                ways.push((Joint::Sum, vec![sides]));
            }
            for how in [Composition::Sequential, Composition::Parallel] {
                self.add_products(goal, how, &mut ways)?;
            }
            if let form @ (Form::Star(body) | Form::Dagger(body)) = self.prover.terms().form(lower)
                && let Some(how) = form.composition()
            {
                if self.repeats(upper, how) {
                    ways.push((Joint::Closure(how), vec![[body, upper]]));
                } else if self.prover.terms().nullable(upper) {
                    ways.push((Joint::Closure(how), vec![[body, Term::ONE]]));
                }
            }
        }
        for (joint, premises) in ways.into_iter().rev() {
            self.ready.push(Inference { conclusion: place, joint, premises, done: 0 });
        }
        Ok(())
    }

    /// Goals that give this one by the laws alone.
    fn plainer(&mut self, [lower, upper]: Inequality) -> Limited<Vec<Inequality>> {
        let prover = &mut *self.prover;
        let mut goals = Vec::new();
        match prover.terms().form(upper) {
            Form::Star(body) => goals.push([lower, body]),
            // The search of derivatives reads this as an action, and so does not see that it holds `1`.
            Form::Dagger(body) => goals.extend([[lower, body], [lower, Term::ONE]]),
            Form::Sum(..) => {
                for summand in prover.derivatives.terms.summands(&[upper], prover.budget)? {
                    goals.push([lower, summand]);
                }
                if let Some(cases) = prover.cases_of(lower)? {
                    let cases = prover.derivatives.terms.sum(&cases, prover.budget)?;
                    goals.push(prover.normal([cases, upper])?);
                }
                for place in Place::ALL {
                    if let Some(unfolded) = prover.unfolded(lower, place)? {
                        goals.push([unfolded, upper]);
                    }
                }
            }
            _ => {}
        }
        Ok(goals)
    }

    fn repeats(&mut self, e: Term, how: Composition) -> bool {
        let form = self.prover.terms().form(e);
        matches!(form, Form::Star(_) | Form::Dagger(_)) && form.composition() == Some(how)
    }

    fn add_products(
        &mut self,
        goal @ [lower, upper]: Inequality,
        how: Composition,
        ways: &mut Vec<(Joint, Vec<Inequality>)>,
    ) -> Limited<()> {
        let lowers = self.halves(how, lower)?;
        let mut uppers = self.halves(how, upper)?.to_vec();
        if self.repeats(upper, how) {
            uppers.push([upper, upper]);
        }
        for &[first, second] in lowers.iter() {
            self.prover.budget.spend(uppers.len())?;
            // One factor that is `0` is enough.
            for [one, other] in uppers.iter().copied().chain([[Term::ZERO, second], [first, Term::ZERO]]) {
                let premises = vec![[first, one], [second, other]];
                if !premises.contains(&goal) {
                    ways.push((Joint::Product(how), premises));
                }
            }
        }
        Ok(())
    }

    /// The ways to write `e` as a product of two, of which one may be `1`.
    fn halves(&mut self, how: Composition, e: Term) -> Limited<Rc<[[Term; 2]]>> {
        if let Some(known) = self.halves.get(&(how, e)) {
            return Ok(Rc::clone(known));
        }
        let derivatives = &mut self.prover.derivatives;
        let factors = derivatives.factors(how, e)?;
        let mut halves = Vec::new();
        if how == Composition::Parallel && factors.len() <= MOST_THREADS_SPLIT {
            for chosen in 0..1usize << factors.len() {
                let mut parts = [Vec::new(), Vec::new()];
                for (place, &thread) in factors.iter().enumerate() {
                    parts[(chosen >> place) & 1].push(thread);
                }
                halves.push([derivatives.product(how, &parts[0])?, derivatives.product(how, &parts[1])?]);
            }
        } else {
            let place = if how == Composition::Parallel { Place::Beside } else { Place::Before };
            halves = place.cuts(derivatives, e)?;
            halves.push([Term::ONE, e]);
        }
        Ok(Rc::clone(self.halves.entry((how, e)).or_insert(halves.into())))
    }

    fn advance(&mut self, mut inference: Inference) -> Limited<()> {
        self.prover.budget.spend(STEPS_PER_INFERENCE)?;
        if let Status::Proved { .. } = self.goals[inference.conclusion] {
            return Ok(());
        }
        while let Some(&premise) = inference.premises.get(inference.done) {
            if premise[0] != premise[1]
                && let Status::Open { waiting } =
                    self.goals.entry(premise).or_insert(Status::Open { waiting: Vec::new() })
            {
                waiting.push(inference);
                return Ok(());
            }
            inference.done += 1;
        }
        let chain = self.chain(&inference)?;
        let line = self.prover.state(self.goals.keys()[inference.conclusion], chain)?;
        self.settle(inference.conclusion, line);
        Ok(())
    }

    fn settle(&mut self, place: usize, line: usize) {
        if let Status::Open { waiting } = std::mem::replace(&mut self.goals[place], Status::Proved { line }) {
            self.ready.extend(waiting);
        }
    }

    /// The steps of an inference whose premises are proved.
    fn chain(&mut self, Inference { joint, premises, .. }: &Inference) -> Limited<Chain> {
        let line_of = |premise: &Inequality| match self.goals.get(premise) {
            Some(&Status::Proved { line }) if premise[0] != premise[1] => Some(line),
            _ => None,
        };
        let mut sides = [Term::ZERO; 2];
        for (side, whole) in sides.iter_mut().enumerate() {
            let parts = Vec::from_iter(premises.iter().map(|premise| premise[side]));
            let terms = &mut *self.prover.derivatives.terms;
            *whole = match *joint {
                Joint::Sum => terms.sum(&parts, self.prover.budget)?,
                Joint::Product(how) => terms.product(how, &parts, self.prover.budget)?,
                Joint::Closure(how) => terms.make(how.closure(parts[0])),
                Joint::Through(row) => {
                    let lines = [line_of(&premises[0]), Some(row), line_of(&premises[1])];
                    let link = |line| Link::new(self.prover.sides(line), Rule::Monotony, [line]);
                    return Ok(lines.into_iter().flatten().map(link).collect());
                }
            };
        }
        let cited = Vec::from_iter(premises.iter().filter_map(line_of));
        Ok(if cited.is_empty() { Vec::new() } else { vec![Link::new(sides, Rule::Monotony, cited)] })
    }
}

/// An inference takes about as long as so many of the smallest steps.
const STEPS_PER_INFERENCE: usize = 2;
