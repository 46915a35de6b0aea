//! Which method settles a comparison, when a side is not plainly rational.
//!
//! After a brief look for a small witness, each inclusion is decided if the including side is rational.
//! Otherwise a proof is sought, and failing that a witness, each for a fixed number of steps. They do not
//! race, since neither need ever end.

use super::in_rational::{self, is_within};
use super::rationalise::{find_part, rationalise};
use super::search::search;
use super::simulation;
use super::steps::GeneralStep;
use crate::algorithms::decide::outcome::{Doubt, Outcome, Side};
use crate::algorithms::decide::rational::narrate::ComparisonStep;
use crate::algorithms::equations::pumping::Pumping;
use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::system::{Language, System};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::term::Terms;

/// Steps spent on a look for a small witness, before anything else.
const GLANCE: u64 = 20_000;

pub enum Prepared {
    /// Both sides are rational, so the exact comparison applies.
    Rational(Box<Analysis>),
    General(Box<General>),
}

/// Two languages, of which one at least is not known to be rational.
pub struct General {
    /// The rules as they were written, which is how an induction likes them.
    given: System,
    solved: Analysis,
}

/// Solves what can be solved of the two roots of `analysis`.
pub fn prepare(
    terms: &mut Terms,
    analysis: Analysis,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<Prepared> {
    if analysis.is_rational() {
        return Ok(Prepared::Rational(analysis.into()));
    }
    let given = analysis.system.clone();
    let (solved, _) = rationalise(terms, analysis, budget, recorder)?;
    Ok(if solved.is_rational() {
        Prepared::Rational(solved.into())
    } else {
        Prepared::General(General { given, solved }.into())
    })
}

impl General {
    /// Whether each of `sides` is included in the other side.
    pub fn included(
        &self,
        terms: &mut Terms,
        languages: [Language<'_>; 2],
        sides: &[Side],
        pomsets: &mut Pomsets,
        budget: &Budget,
        recorder: &mut Recorder<ComparisonStep>,
    ) -> Limited<Outcome> {
        let Analysis { system, roots, .. } = &self.solved;
        let (effort, worst) = (budget.limits.search, self.solved.worst_below(budget)?);
        let is_decidable = |side: Side| worst[roots[side.other() as usize].index()] < Recursion::TwoSided;
        // A trace of the decision says more than one of the search.
        if !(recorder.is_on() && sides.iter().all(|&side| is_decidable(side))) {
            let glance = GLANCE.min(effort);
            let outcome = search(terms, languages, sides, glance, pomsets, budget, &mut Recorder::off())?;
            match outcome {
                Outcome::Unknown { .. } => {}
                _ if recorder.is_on() => {
                    return search(terms, languages, sides, effort, pomsets, budget, recorder);
                }
                _ => return Ok(outcome),
            }
        }
        let (mut open, mut refuted) = (Vec::new(), None);
        for &side in sides {
            if is_decidable(side) {
                let analysis = Analysis::of(system.clone(), roots, budget)?;
                refuted = in_rational::witness(terms, analysis, side, pomsets, budget, recorder)?
                    .map(|u| (side, u));
            } else if !self.prove(terms, side, budget, recorder)? {
                open.push(side);
            }
        }
        let mut outcome = Outcome::Proved;
        if !open.is_empty() {
            // The side that is already refuted is searched too, which stops the search at its witness's size.
            let searched =
                Vec::from_iter(sides.iter().copied().filter(|&s| open.contains(&s) || refuted.is_some()));
            outcome = search(terms, languages, &searched, effort, pomsets, budget, recorder)?;
        }
        if let Outcome::Unknown { agree_up_to, .. } = outcome {
            for &side in &open {
                if refuted.is_none() {
                    refuted = self.too_deep(terms, side, pomsets, budget, recorder)?.map(|u| (side, u));
                }
            }
            let mut doubt = Doubt::Finite;
            for &side in open.iter().rev() {
                if !self.solved.is_finite(roots[side as usize], budget)? {
                    doubt = Doubt::NoProof(side);
                }
            }
            outcome = Outcome::Unknown { agree_up_to, doubt };
        }
        Ok(match (outcome, refuted) {
            (Outcome::Refuted { .. }, _) | (_, None) => outcome,
            (_, Some((side, witness))) => Outcome::Refuted { side, witness },
        })
    }

    /// Looks for a proof that `side` lies within the other side, which is not known to be rational.
    fn prove(
        &self,
        terms: &mut Terms,
        side: Side,
        budget: &Budget,
        recorder: &mut Recorder<ComparisonStep>,
    ) -> Limited<bool> {
        let Analysis { system, roots, .. } = &self.solved;
        let given = Analysis::of(self.given.clone(), roots, budget)?;
        if simulation::prove(terms, &given, system, side, budget, recorder)? {
            return Ok(true);
        }
        let suffices =
            |terms: &mut Terms, system, part| is_within(terms, system, [roots[side as usize], part], budget);
        let part = find_part(terms, &self.solved, roots[side.other() as usize], suffices, budget, recorder)?;
        if part.is_some() {
            recorder.record(|| ComparisonStep::General(GeneralStep::WithinPart { side }));
        }
        Ok(part.is_some())
    }

    /// A member of `side` that is deeper than all of the other side, if only that has bounded depth.
    fn too_deep(
        &self,
        terms: &mut Terms,
        side: Side,
        pomsets: &mut Pomsets,
        budget: &Budget,
        recorder: &mut Recorder<ComparisonStep>,
    ) -> Limited<Option<Pomset>> {
        let solved = &self.solved;
        let other_depth = solved.greatest_depth(solved.roots[side.other() as usize], budget)?;
        let (Some(depth), Some(pivot)) = (other_depth, solved.find(Recursion::Alternating)) else {
            return Ok(None);
        };
        recorder.record(|| ComparisonStep::General(GeneralStep::TooDeep { side, depth }));
        let pumping = Pumping::find(solved, terms, solved.roots[side as usize], pivot, budget)?;
        let mut times = 0;
        loop {
            let member = pumping.member(terms, times, budget)?;
            let u = pomsets.of_term(terms, member, budget)?;
            if pomsets.depth(u) > depth {
                return Ok(Some(u));
            }
            times += 1;
        }
    }
}
