//! The order in which a claim's instances are tried, and the verdict that comes of it.
//!
//! All instances are tried by total size, so the first that is decisive is a smallest. Where they have no
//! end, the search goes on with random ones once its steps are half spent, and shrinks what it finds.

use super::claim::{Claim, Instance, as_quantified};
use super::domain::{Domain, Pick};
use super::trials::{Stop, Trials};
use crate::base::limits::{Limit, Limited, Limits};
use crate::base::recorder::Recorder;
use crate::eval::context::Context;
use crate::eval::operators::connectives::smallest;
use crate::eval::report::failure::Fallible;
use crate::eval::report::note::Note;
use crate::eval::report::reason::Ruling;
use crate::eval::report::trace::{SearchStep, Trace, Tried};
use crate::eval::theories::proposition::admit;
use crate::eval::value::{Ending, Findings, Value, Verdict};
use fastrand::Rng;

/// An open search gets this many times the search limit, in all.
const EFFORT: u64 = 20;
/// One of its instances gets no more than this share of that, and a search inside an instance this share
/// of the search limit.
const SHARE_OF_AN_INSTANCE: u64 = 16;
const SHARE_OF_AN_INNER_SEARCH: u64 = 200;
const SEED: u64 = 181_203_058;
/// Random members are up to so much larger than the total size at which the orderly search stopped.
const RANDOM_GROWTH: usize = 3;
/// Steps for the smallest instances, before a proof from premises is sought: about a millisecond.
const STEPS_BEFORE_A_PROOF: u64 = 20_000;

pub fn has_tiny_counterexample(context: &mut Context<'_>, claim: &Claim<'_>) -> Limited<bool> {
    is_soon_settled(context, claim, 4, STEPS_BEFORE_A_PROOF)
}

/// Whether an instance of up to `size` for each variable settles the claim within so many `steps`.
pub fn is_soon_settled(
    context: &mut Context<'_>,
    claim: &Claim<'_>,
    size: usize,
    steps: u64,
) -> Limited<bool> {
    if claim.domains.iter().any(|domain| matches!(domain, Domain::Members(_)) || domain.is_empty()) {
        return Ok(false);
    }
    let (budget, warnings) = (context.budget, context.warnings.len());
    let instances =
        (claim.least_size()..=size * claim.patterns.len()).flat_map(|total| claim.instances(total));
    let stop = Trials::new(claim, budget.branch(budget.limits), steps).run(context, claim, instances, steps);
    context.warnings.truncate(warnings);
    if !context.is_trial {
        budget.set_tally(None);
    }
    Ok(matches!(stop?, Stop::At(_)))
}

/// With `fails_as_law`, the claim is known to fail of fresh letters.
pub fn search(context: &mut Context<'_>, claim: &mut Claim<'_>, fails_as_law: bool) -> Fallible<Verdict> {
    let budget = context.budget;
    let (allowance, limits) = match budget.limits.search {
        search if claim.is_open() => (
            search.saturating_mul(EFFORT),
            Limits { search: search.div_ceil(SHARE_OF_AN_INNER_SEARCH), ..budget.limits },
        ),
        _ => (u64::MAX, budget.limits),
    };
    let steps_each = if claim.is_open() { allowance / SHARE_OF_AN_INSTANCE } else { u64::MAX };
    let mut search = Search {
        trials: Trials::new(claim, budget.branch(limits), steps_each),
        allowance,
        complete_size: None,
        steps: context.recorder(),
    };
    let found = search.find(context, claim, fails_as_law);
    if !context.is_trial {
        budget.set_tally(None);
    }
    let Search { trials, complete_size, steps, .. } = search;
    let complete_size = complete_size.filter(|_| !claim.is_over_lists());
    let (ending, instance) = found.inspect_err(|_| {
        context.notes.push(Note::SearchStopped { checked: trials.checked, complete_size })
    })?;
    context.record(|| Trace::Search { has_sizes: !claim.is_over_lists(), steps });
    let findings = Findings {
        checked: trials.checked,
        undecided: trials.undecided,
        complete_size,
        ..Findings::new(claim.quantifier, ending)
    };
    match (instance, trials.first_undecided) {
        (Some(instance), _) => with_instance(context, claim, &instance, findings, None),
        (None, Some((instance, limit))) => {
            // It is unknown again only under the limits that it had.
            let (budget, setting) = (budget.branch(limits), context.setting());
            with_instance(
                &mut Context::for_trials(context.terms, &budget, setting),
                claim,
                &instance,
                Findings { limit, ..findings },
                Some(Ruling::Unknown),
            )
        }
        (None, None) if ending == Ending::Exhausted => {
            Ok(Verdict::new(claim.decisive() == Ruling::False).finding(findings))
        }
        (None, None) => Ok(Verdict::new(Ruling::Unknown).finding(findings)),
    }
}

/// Evaluates one instance again, to keep what it has to show. The verdict is its own, unless `ruling` is given.
fn with_instance(
    context: &mut Context<'_>,
    claim: &Claim<'_>,
    instance: &Instance,
    mut findings: Findings,
    ruling: Option<Ruling>,
) -> Fallible<Verdict> {
    let variables = claim.variables(context, instance)?;
    findings.assignment.extend(variables.iter().map(|(name, operand)| (name.clone(), operand.value.clone())));
    if findings.limit.is_some() {
        return Ok(Verdict::new(Ruling::Unknown).finding(findings));
    }
    let body = claim.with(context, &variables)?;
    let mut told = smallest(&admit(context, &body)?);
    // A like quantifier directly inside has found the rest of this instance.
    if let Value::Verdict(inner) = &body.value
        && let Some(rest) = inner.findings.as_ref().filter(|rest| matches!(rest.ending, Ending::Found { .. }))
        && as_quantified(claim.body).is_some_and(|inner| inner.quantifier == claim.quantifier)
    {
        findings.assignment.extend(rest.assignment.iter().cloned());
        told = inner.parts.to_vec();
    }
    Ok(Verdict {
        parts: told.into(),
        ..Verdict::new(ruling.unwrap_or(body.claim()?.ruling)).finding(findings)
    })
}

struct Search {
    trials: Trials,
    allowance: u64,
    /// All instances up to this total size have been tried.
    complete_size: Option<usize>,
    steps: Recorder<SearchStep>,
}

impl Search {
    fn find(
        &mut self,
        context: &mut Context<'_>,
        claim: &mut Claim<'_>,
        fails_as_law: bool,
    ) -> Limited<(Ending, Option<Instance>)> {
        let can_guess =
            claim.is_open() && claim.domains.iter().all(|domain| !matches!(domain, Domain::Members(_)));
        match self.in_order(context, claim, if can_guess { self.allowance / 2 } else { self.allowance })? {
            Stop::NoneLeft => return Ok((Ending::Exhausted, None)),
            Stop::At(instance) => {
                let is_least = self.trials.undecided == 0;
                return Ok((Ending::Found { is_least, is_in_list: claim.is_over_lists() }, Some(instance)));
            }
            Stop::OutOfSteps => {}
        }
        let (in_order, mut rng) = (self.trials.checked, Rng::with_seed(SEED));
        let stand_in = |(place, domain): (usize, &Domain)| match domain {
            Domain::Family(family) if fails_as_law => family.stand_in(place).map(Pick::Member),
            _ => None,
        };
        let greatest = (self.complete_size.unwrap_or(0) + 1) * RANDOM_GROWTH;
        let random =
            std::iter::from_fn(|| claim.ranges().map(|domain| domain.random(greatest, &mut rng)).collect());
        let guesses =
            claim.ranges().enumerate().map(stand_in).collect::<Option<Instance>>().into_iter().chain(random);
        // The last instance in order may have used up more than was left.
        let stop =
            self.trials.run(context, claim, guesses, self.trials.steps.saturating_add(self.allowance / 2))?;
        let random = self.trials.checked - in_order;
        self.steps.record(|| SearchStep::Random { instances: random });
        let Stop::At(instance) = stop else { return Ok((Ending::Open { random, fails_as_law }, None)) };
        let tally = (self.trials.checked, self.trials.undecided);
        let shrunk = self.shrink(context, claim, instance)?;
        (self.trials.checked, self.trials.undecided) = tally;
        Ok((Ending::Found { is_least: false, is_in_list: false }, Some(shrunk)))
    }

    fn in_order(
        &mut self,
        context: &mut Context<'_>,
        claim: &mut Claim<'_>,
        allowance: u64,
    ) -> Limited<Stop> {
        let budget = context.budget;
        for total in claim.least_size().. {
            let before = (budget.steps(), self.trials.checked);
            for domain in &mut claim.domains {
                let Domain::Members(members) = domain else { continue };
                match budget.attempt(allowance.saturating_sub(self.trials.steps), || {
                    members.reach(total, context.terms, budget)
                }) {
                    Ok(Some(())) => {}
                    Ok(None) | Err(Limit::Members(_)) => return Ok(Stop::OutOfSteps),
                    Err(limit) => return Err(limit),
                }
            }
            budget.spend(claim.patterns.len())?;
            self.trials.steps += budget.steps() - before.0;
            if claim.greatest_size().is_some_and(|greatest| total > greatest)
                || claim.domains.iter().any(Domain::is_empty)
            {
                break;
            }
            if self.trials.steps >= allowance {
                return Ok(Stop::OutOfSteps);
            }
            let stop = self.trials.run(context, claim, claim.instances(total), allowance)?;
            let instances = self.trials.checked - before.1;
            let outcome = match stop {
                Stop::NoneLeft => Tried::All,
                Stop::At(_) => Tried::UntilSettled,
                Stop::OutOfSteps => Tried::UntilOutOfSteps,
            };
            if instances > 0 {
                self.steps.record(|| SearchStep::Size { total, instances, outcome });
            }
            if outcome != Tried::All {
                return Ok(stop);
            }
            self.complete_size = Some(total).filter(|_| self.trials.checked > 0);
        }
        Ok(Stop::NoneLeft)
    }

    /// Makes one variable smaller at a time, for as long as the instance stays decisive.
    fn shrink(
        &mut self,
        context: &mut Context<'_>,
        claim: &Claim<'_>,
        mut instance: Instance,
    ) -> Limited<Instance> {
        let allowance = self.trials.steps.saturating_add(self.allowance / 2);
        loop {
            let current = &instance;
            let smaller = claim.ranges().enumerate().flat_map(|(place, domain)| {
                domain
                    .smaller(&current[place])
                    .into_iter()
                    .map(move |pick| [&current[..place], &[pick], &current[place + 1..]].concat())
            });
            match self.trials.run(context, claim, smaller, allowance)? {
                Stop::At(smaller) => instance = smaller,
                _ => return Ok(instance),
            }
            self.steps.record(|| SearchStep::Shrunk);
        }
    }
}
