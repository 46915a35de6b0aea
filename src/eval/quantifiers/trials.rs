//! Tries instances, on every core, with the result that trying them in order would have.
//!
//! Each trial starts from the same terms and gives its own back, so its steps do not depend on which
//! thread runs it or on what that ran before. The results of a batch are then read in order, and the first
//! that is decisive, or that uses up the allowance, ends the search. So the number of cores changes nothing
//! but the time, and the memory is that of one trial for each.

use super::claim::{Claim, Instance};
use super::repeats::Repeats;
use crate::base::budget::{Budget, Tally};
use crate::base::limits::{Limit, Limited};
use crate::eval::context::Context;
use crate::eval::report::caution::Warning;
use crate::eval::report::failure::Failure;
use crate::eval::report::reason::Ruling;
use crate::host;
use crate::objects::term::Terms;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

/// What making an instance costs, whatever the claim.
const STEPS_PER_TRIAL: u64 = 30;
/// A search that is done by then is not worth a copy of the terms for each core.
const STEPS_ALONE: u64 = 100_000;
const STEPS_PER_BATCH: u64 = 2_000_000;
const LARGEST_BATCH: u64 = 4096;

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    /// The instance is as the quantifier would have all of them be.
    Expected,
    /// It settles the claim, or shows a mistake in it.
    Decisive,
    /// It is unknown, or reached this limit.
    Undecided(Option<Limit>),
    Fatal(Limit),
}

struct Trial {
    outcome: Outcome,
    steps: u64,
    warnings: Vec<Warning>,
}

impl Trial {
    /// What comes of an instance that repeats a settled one.
    fn repeat(instance: &Instance) -> Self {
        let steps = STEPS_PER_TRIAL.max(instance.len() as u64);
        Self { outcome: Outcome::Expected, steps, warnings: Vec::new() }
    }
}

/// Why the trials of some instances ended.
pub enum Stop {
    NoneLeft,
    OutOfSteps,
    At(Instance),
}

struct Worker {
    terms: Terms,
    budget: Budget,
}

/// The place in its batch that a worker is at, and the flag that makes it give that up.
#[derive(Default)]
struct Post {
    place: AtomicUsize,
    is_abandoned: Arc<AtomicBool>,
}

pub struct Trials {
    /// The budget of the trials that this thread runs itself.
    budget: Budget,
    steps_each: u64,
    repeats: Option<Repeats>,
    workers: Vec<Worker>,
    posts: Vec<Post>,
    pub steps: u64,
    /// Instances that were tried to their end.
    pub checked: u64,
    pub undecided: u64,
    pub first_undecided: Option<(Instance, Option<Limit>)>,
}

fn try_instance(context: &mut Context<'_>, claim: &Claim<'_>, instance: &Instance, most_steps: u64) -> Trial {
    let (budget, terms, letters) = (context.budget, context.terms.len(), context.terms.alphabet.len());
    let before = budget.steps();
    let outcome = budget.attempt(most_steps, || {
        let body = claim.variables(context, instance).and_then(|variables| claim.with(context, &variables));
        match body.and_then(|body| body.claim().map(|verdict| verdict.ruling)) {
            Ok(Ruling::Unknown) => Ok(Outcome::Undecided(None)),
            Ok(ruling) if ruling != claim.decisive() => Ok(Outcome::Expected),
            Ok(_) | Err(Failure::Mistake(_)) => Ok(Outcome::Decisive),
            Err(Failure::Limit(limit)) => Err(limit),
        }
    });
    context.forget_since(terms, letters);
    let outcome = match outcome {
        Ok(outcome) => outcome.unwrap_or(Outcome::Undecided(Some(Limit::Effort))),
        Err(limit) if limit.is_final() => Outcome::Fatal(limit),
        Err(limit) => Outcome::Undecided(Some(limit)),
    };
    Trial {
        outcome,
        steps: budget.steps() - before + STEPS_PER_TRIAL,
        warnings: std::mem::take(&mut context.warnings),
    }
}

impl Trials {
    /// Each trial runs under the limits of `budget`, for at most `steps_each` steps.
    pub fn new(claim: &Claim<'_>, budget: Budget, steps_each: u64) -> Self {
        Self {
            repeats: Repeats::of(claim, &budget),
            budget,
            steps_each,
            workers: Vec::new(),
            posts: Vec::new(),
            steps: 0,
            checked: 0,
            undecided: 0,
            first_undecided: None,
        }
    }

    /// Tries `instances` until one is decisive, or the steps of all trials so far pass `allowance`.
    pub fn run(
        &mut self,
        context: &mut Context<'_>,
        claim: &Claim<'_>,
        mut instances: impl Iterator<Item = Instance>,
        allowance: u64,
    ) -> Limited<Stop> {
        loop {
            let is_long = !context.is_trial && self.steps > STEPS_ALONE.max(context.terms.len() as u64);
            let cores = is_long.then(host::cores).filter(|&cores| cores > 1);
            let length = cores.map_or(1, |cores| {
                (STEPS_PER_BATCH * self.checked / self.steps).min(LARGEST_BATCH).max(cores as u64 * 2)
                    as usize
            });
            let batch = Vec::from_iter(instances.by_ref().take(length));
            if batch.is_empty() {
                return Ok(Stop::NoneLeft);
            }
            let classes = Vec::from_iter(batch.iter().map(|instance| self.repeats.as_mut()?.class(instance)));
            let is_first = |place: usize| classes[place].is_none_or(|(_, is_first)| is_first);
            let firsts =
                Vec::from_iter((0..batch.len()).filter(|&place| is_first(place)).map(|place| &batch[place]));
            let is_shared = firsts.len() > 1 && self.steps < allowance;
            let mut done =
                if is_shared { self.together(context, claim, &firsts) } else { Vec::new() }.into_iter();
            for (place, instance) in batch.into_iter().enumerate() {
                if self.steps >= allowance {
                    return Ok(Stop::OutOfSteps);
                }
                let class = classes[place].map(|(class, _)| class);
                let trial = match self.repeats.as_ref().zip(class) {
                    Some((repeats, class)) if repeats.is_settled[class] => Trial::repeat(&instance),
                    _ if is_first(place)
                        && let Some(trial) = done.next() =>
                    {
                        trial
                    }
                    _ => self.alone(context, claim, &instance),
                };
                if let Some((repeats, class)) = self.repeats.as_mut().zip(class) {
                    repeats.is_settled[class] = trial.outcome == Outcome::Expected;
                }
                if self.count(context, &instance, trial)? {
                    return Ok(Stop::At(instance));
                }
            }
        }
    }

    /// Takes in the next trial, and says whether it was decisive.
    fn count(&mut self, context: &mut Context<'_>, instance: &Instance, trial: Trial) -> Limited<bool> {
        match trial.outcome {
            Outcome::Fatal(limit) => return Err(limit),
            Outcome::Undecided(limit) => {
                self.undecided += 1;
                self.first_undecided.get_or_insert_with(|| (instance.clone(), limit));
            }
            Outcome::Expected | Outcome::Decisive => {}
        }
        (self.steps, self.checked) = (self.steps + trial.steps, self.checked + 1);
        trial.warnings.into_iter().for_each(|warning| context.keep_warning(warning));
        if !context.is_trial {
            [context.budget, &self.budget]
                .iter()
                .for_each(|budget| budget.set_tally(Some(Tally::Instances(self.checked))));
        }
        context.budget.spend(trial.steps as usize)?;
        Ok(trial.outcome == Outcome::Decisive)
    }

    fn alone(&self, context: &mut Context<'_>, claim: &Claim<'_>, instance: &Instance) -> Trial {
        let (most_steps, setting) = (self.steps_each.min(context.budget.steps_left()), context.setting());
        try_instance(
            &mut Context::for_trials(context.terms, &self.budget, setting),
            claim,
            instance,
            most_steps,
        )
    }

    /// The trials of `batch` in order, at least up to the first that ends the search.
    fn together(&mut self, context: &Context<'_>, claim: &Claim<'_>, batch: &[&Instance]) -> Vec<Trial> {
        while self.workers.len() < host::cores() {
            let post = Post::default();
            let budget = self.budget.branch(self.budget.limits).abandoned_by(post.is_abandoned.clone());
            self.workers.push(Worker { terms: context.terms.clone(), budget });
            self.posts.push(post);
        }
        let (next, end, posts) = (AtomicUsize::new(0), AtomicUsize::new(batch.len()), &self.posts);
        let (most_steps, checked, setting) =
            (self.steps_each.min(context.budget.steps_left()), self.checked, context.setting());
        let work = |(worker, post): (&mut Worker, &Post)| {
            post.is_abandoned.store(false, SeqCst);
            worker.budget.set_tally(Some(Tally::Instances(checked)));
            let (mut context, mut trials) =
                (Context::for_trials(&mut worker.terms, &worker.budget, setting.clone()), Vec::new());
            loop {
                let place = next.fetch_add(1, SeqCst);
                post.place.store(place, SeqCst);
                if place >= end.load(SeqCst) {
                    post.place.store(0, SeqCst);
                    return trials;
                }
                let trial = try_instance(&mut context, claim, batch[place], most_steps);
                if matches!(trial.outcome, Outcome::Decisive | Outcome::Fatal(_)) {
                    // A later instance might never end, and would not have been begun in order.
                    end.fetch_min(place + 1, SeqCst);
                    let later = posts.iter().filter(|other| other.place.load(SeqCst) > place);
                    later.for_each(|other| other.is_abandoned.store(true, SeqCst));
                }
                trials.push((place, trial));
            }
        };
        let jobs = self.workers.iter_mut().zip(posts).collect();
        let mut trials = Vec::from_iter(host::in_parallel(jobs, work).into_iter().flatten());
        trials.sort_unstable_by_key(|entry| entry.0);
        trials.into_iter().map(|entry| entry.1).collect()
    }
}
