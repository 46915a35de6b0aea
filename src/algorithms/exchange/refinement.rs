//! One `X refines Y` under way, and what each of the [`methods`](super::methods) does with it.

use super::direct::derivation::derive;
use super::methods::{METHODS, NET};
use super::proofs::{Leaves, by_induction, match_shapes};
use super::search::Question;
use super::specification::{Specification, shortened};
use super::{Refinement, RefinementStep};
use crate::algorithms::decide::{Outcome, Side, compare};
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::system::Language;
use crate::algorithms::membership::is_member;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::methods::take_turns;
use crate::base::recorder::Recorder;
use crate::base::thresholds::{
    BRIEF_REFINEMENT, BY_LAWS_EFFORT, BY_LAWS_INCLUSION_EFFORT, DERIVATION_EFFORT, REFINEMENT_STEPS_PER_NODE,
    SECOND_OPINION, SMALL_QUESTION, WIDEST_BEAM,
};
use crate::objects::pomset::{PomsetWriter, Pomsets};
use crate::objects::term::{Term, Terms};

/// Whether each member of the first language refines some member of the second. A witness is in `pomsets`.
pub fn refines(
    terms: &mut Terms,
    languages: [Language<'_>; 2],
    pomsets: &mut Pomsets,
    budget: &Budget,
    recorder: &mut Recorder<RefinementStep>,
) -> Limited<Refinement> {
    Ok(refines_with_method(terms, languages, pomsets, budget, recorder)?.0)
}

/// [`refines`], and the method that answered.
pub fn refines_with_method(
    terms: &mut Terms,
    languages: [Language<'_>; 2],
    pomsets: &mut Pomsets,
    budget: &Budget,
    recorder: &mut Recorder<RefinementStep>,
) -> Limited<(Refinement, Option<&'static str>)> {
    let left = &Analysis::of_languages(terms, &languages[..1], budget)?;
    let given = &Specification::of(terms, languages[1], budget)?;
    let solved = given.solved(terms, languages[1], budget)?;
    let merged = solved.as_ref().unwrap_or(given).merged(budget)?;
    let right = merged.as_ref().or(solved.as_ref()).unwrap_or(given);
    let brief =
        BRIEF_REFINEMENT + REFINEMENT_STEPS_PER_NODE * (left.system.len() + right.system.len()) as u64;
    let question = Question { left, right, given, terms, pomsets, budget, recorder };
    let mut refining =
        Refining { question, languages, brief, simplified: None, beam: 1, unknown: None, is_tested: false };
    match take_turns(&METHODS, 2 * brief, budget, |run| run(&mut refining))? {
        Some((Refinement::Proved, method)) => {
            refining.tell_by_laws()?;
            Ok((Refinement::Proved, Some(method)))
        }
        Some((answer, method)) => Ok((refining.confirmed(answer)?, Some(method))),
        None => Ok((refining.unknown.ok_or(Limit::NoMethod)?, None)),
    }
}

pub struct Refining<'a> {
    question: Question<'a>,
    languages: [Language<'a>; 2],
    /// The steps of a brief try.
    brief: u64,
    /// Once it has been tried: each side, if it is an expression that could be simplified.
    simplified: Option<(Option<Analysis>, Option<Specification>)>,
    /// The width of the next narrow search.
    beam: usize,
    /// How far the net got, once it has given up.
    unknown: Option<Refinement>,
    /// Whether the left side is one pomset, and the direct test has settled it.
    is_tested: bool,
}

impl Refining<'_> {
    /// A witness must be a member of the left side.
    fn confirmed(&mut self, answer: Refinement) -> Limited<Refinement> {
        let (Refinement::Refuted(witness), false) = (answer, self.is_tested) else { return Ok(answer) };
        let Question { terms, pomsets, budget, recorder, .. } = &mut self.question;
        if !is_member(terms, self.languages[0], pomsets, witness, budget)? {
            return Ok(Refinement::Unconfirmed);
        }
        if recorder.is_on() {
            // The search may have dropped positions on its way, so the witness is run again on its own.
            let written = PomsetWriter::new(pomsets, budget).term(terms, witness)?;
            let left = Analysis::of_languages(terms, &[Language::Expression(written)], budget)?;
            let mut alone = self.question.about(Some(&left), None);
            if alone.budget.attempt(SECOND_OPINION, || alone.settle(u64::MAX, None))?.is_none() {
                alone.tell_witness(witness)?;
            }
        }
        Ok(answer)
    }

    /// Traces a derivation by the laws in the place of a search, if one is soon found. Each line of that can be
    /// checked by hand, while a search shows only an example of each way to read some threads.
    fn tell_by_laws(&mut self) -> Limited<()> {
        use RefinementStep::{Bounded, Matched, Part, Reached, Tried};
        let Question { terms, budget, recorder, .. } = &mut self.question;
        if let Some([e, f]) = Language::expressions(self.languages)
            && let Some(Part { .. } | Bounded(_) | Reached(..) | Matched { .. } | Tried { .. }) =
                recorder.steps.first()
        {
            let leaves = Leaves::Included(BY_LAWS_INCLUSION_EFFORT);
            match budget.attempt(BY_LAWS_EFFORT, || match_shapes(terms, (e, f), leaves, budget, recorder)) {
                Err(limit) if limit.is_final() => return Err(limit),
                _ => {}
            }
        }
        Ok(())
    }

    /// The side, if it is written as one pomset.
    fn pomset(&self, side: Side) -> Option<Term> {
        self.languages[side as usize].expression().filter(|&e| self.question.terms.facts(e).is_pomset)
    }

    fn simplified(&mut self) -> Limited<Question<'_>> {
        let Question { terms, budget, .. } = &mut self.question;
        let (left, right) = match self.simplified {
            Some(ref known) => known,
            None => {
                let [left, right] = self.languages.map(|language| match language {
                    Language::Expression(e) => Ok(shortened(terms, e, budget)?.map(Language::Expression)),
                    _ => Ok(None),
                });
                let left = left?.map(|x| Analysis::of_languages(terms, &[x], budget)).transpose()?;
                let right = right?.map(|y| Specification::of(terms, y, budget)).transpose()?;
                &*self.simplified.insert((left, right))
            }
        };
        Ok(self.question.about(left.as_ref(), right.as_ref()))
    }

    /// A proof has turns for as long as the net has. After that it gets half the `search` limit, once.
    fn last_effort(&self) -> Option<u64> {
        let budget = self.question.budget;
        (self.unknown.is_some() || !NET.is_on(budget)).then_some(budget.limits.search / 2)
    }

    fn prove(
        &mut self,
        proof: impl FnOnce(&mut Question<'_>) -> Limited<bool>,
    ) -> Limited<Option<Refinement>> {
        let (budget, effort) = (self.question.budget, self.last_effort().unwrap_or(u64::MAX));
        let is_proved = budget.attempt(effort, || proof(&mut self.question))? == Some(true);
        Ok(is_proved.then_some(Refinement::Proved))
    }

    pub fn by_reflexivity(&mut self) -> Limited<Option<Refinement>> {
        if Language::expressions(self.languages).is_none_or(|[e, f]| e != f) {
            return Ok(None);
        }
        let step = self.pomset(Side::Left).map_or(RefinementStep::Included, RefinementStep::From);
        self.question.recorder.record(|| step);
        Ok(Some(Refinement::Proved))
    }

    /// A refutation, and any answer that is traced, gets a second opinion.
    pub fn by_direct_test(&mut self) -> Limited<Option<Refinement>> {
        let (Some(written), right) = (self.pomset(Side::Left), self.pomset(Side::Right)) else {
            return Ok(None);
        };
        let (budget, question) = (self.question.budget, &mut self.question);
        let u = question.pomsets.of_term(question.terms, written, budget)?;
        let holds = question.direct_test().passes(question.pomsets, u, &question.terms.alphabet)?;
        let answer = if holds { Refinement::Proved } else { Refinement::Refuted(u) };
        self.is_tested = true;
        if holds && !question.recorder.is_on() {
            return Ok(Some(answer));
        }
        let second = match right.filter(|_| holds) {
            Some(v) => {
                let v = question.pomsets.of_term(question.terms, v, budget)?;
                let derivation =
                    || derive(question.terms, question.pomsets, [u, v], budget, question.recorder);
                let derived = budget.attempt(DERIVATION_EFFORT, derivation)?;
                derived.map(|derived| if derived { Refinement::Proved } else { Refinement::Unconfirmed })
            }
            None => budget.attempt(SECOND_OPINION, || question.settle(u64::MAX, None))?,
        };
        if second.is_none() {
            question.recorder.clear();
            question.recorder.record(|| RefinementStep::Tested(holds));
        }
        Ok(Some(if second.is_none_or(|second| second == answer) { answer } else { Refinement::Unconfirmed }))
    }

    pub fn by_net_briefly(&mut self) -> Limited<Option<Refinement>> {
        let tried = self.question.budget.attempt(self.brief, || self.question.settle(u64::MAX, None))?;
        Ok(tried.filter(|answer| matches!(answer, Refinement::Proved | Refinement::Refuted(_))))
    }

    pub fn by_inclusion(&mut self) -> Limited<Option<Refinement>> {
        let languages = self.languages;
        self.prove(|Question { terms, budget, recorder, .. }| {
            let ([outcome], _) = compare(terms, languages, [&[Side::Left]], budget, &mut Recorder::off())?;
            if outcome == Outcome::Proved {
                recorder.clear();
                recorder.record(|| RefinementStep::Included);
            }
            Ok(outcome == Outcome::Proved)
        })
    }

    pub fn by_monotonicity(&mut self) -> Limited<Option<Refinement>> {
        let Some([e, f]) = Language::expressions(self.languages) else { return Ok(None) };
        let (steps, last_effort) = (self.question.budget.steps_left(), self.last_effort());
        let effort = SMALL_QUESTION * last_effort.unwrap_or(steps.min(u32::MAX.into())).isqrt();
        let proved = self.prove(|Question { terms, budget, recorder, .. }| {
            match_shapes(terms, (e, f), Leaves::Searched(effort), budget, recorder)
        })?;
        // A longer turn would settle more of the questions about operands.
        if proved.is_none() && last_effort.is_none() { Err(Limit::Effort) } else { Ok(proved) }
    }

    pub fn by_fixpoint(&mut self) -> Limited<Option<Refinement>> {
        let languages = self.languages;
        self.prove(|Question { terms, budget, recorder, .. }| {
            by_induction(terms, languages, budget, recorder)
        })
    }

    pub fn by_beam(&mut self) -> Limited<Option<Refinement>> {
        let effort = self.question.budget.limits.search / 2;
        while self.beam <= WIDEST_BEAM && self.unknown.is_none() {
            let beam = self.beam;
            match self.simplified()?.settle(effort, Some(beam))? {
                settled @ (Refinement::Proved | Refinement::Refuted(_)) => return Ok(Some(settled)),
                Refinement::Unconfirmed => self.beam *= 2,
                Refinement::Unknown { .. } => self.beam *= 8,
            }
        }
        Ok(None)
    }

    pub fn by_net(&mut self) -> Limited<Option<Refinement>> {
        let effort = self.question.budget.limits.search;
        let answer = self.simplified()?.settle(effort, None)?;
        self.unknown = matches!(answer, Refinement::Unknown { .. }).then_some(answer);
        Ok(self.unknown.is_none().then_some(answer))
    }
}
