//! `X refines Y`: the choice of a method.

use super::derivation::derive;
use super::outcome::{Refinement, RefinementStep};
use super::question::Question;
use super::sharing::shortened;
use super::shortcuts;
use super::specification::Specification;
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::system::{Language, System};
use crate::algorithms::membership::Matcher;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::race::race;
use crate::base::recorder::Recorder;
use crate::objects::pomset::{Pomset, PomsetWriter, Pomsets};
use crate::objects::term::{Term, Terms};

/// The search has these steps to itself, and more for each node of the two sides.
const FIRST_TURN: u64 = 100_000;
const TURN_PER_NODE: u64 = 64;
/// The full search gets this many times the steps of each shortcut, and of a narrow search.
const SHORTCUT_SHARE: u64 = 8;
const BEAM_SHARE: u64 = 2;
const WIDEST_BEAM: usize = 256;
/// Steps spent on explaining, or on checking again, what the direct test has settled.
const SECOND_OPINION: u64 = 500_000;
/// A derivation must tell equal threads apart, and so can cost far more than its verdict.
const DERIVATION_EFFORT: u64 = 50_000_000;

/// Whether each member of the first language refines some member of the second. A witness is in `pomsets`.
pub fn refines(
    terms: &mut Terms,
    languages: [Language<'_>; 2],
    pomsets: &mut Pomsets,
    budget: &Budget,
    recorder: &mut Recorder<RefinementStep>,
) -> Limited<Refinement> {
    let single = languages.map(|language| match language {
        Language::Expression(e) if terms.facts(e).is_pomset => Some(e),
        _ => None,
    });
    if matches!(languages, [Language::Expression(e), Language::Expression(f)] if e == f) {
        recorder.record(|| single[0].map_or(RefinementStep::Included, RefinementStep::From));
        return Ok(Refinement::Proved);
    }
    let (left, given) =
        (analyse(terms, languages[0], budget)?, &Specification::of(terms, languages[1], budget)?);
    let solved = given.solved(terms, languages[1], budget)?;
    let merged = solved.as_ref().unwrap_or(given).merged(budget)?;
    let right = merged.as_ref().or(solved.as_ref()).unwrap_or(given);
    let mut question = Question { left: &left, right, given, terms, pomsets, budget, recorder };
    if let [Some(u), v] = single {
        return one_pomset(&mut question, u, v);
    }
    let turn = FIRST_TURN + TURN_PER_NODE * (left.system.len() + right.system.len()) as u64;
    let answer = match budget.attempt(turn, || question.settle(u64::MAX, None))? {
        Some(settled @ (Refinement::Proved | Refinement::Refuted(_))) => settled,
        _ => {
            let mut simplify = |language| match language {
                Language::Expression(e) => Ok(shortened(terms, e, budget)?.map(Language::Expression)),
                _ => Ok(None),
            };
            let simple = [simplify(languages[0])?, simplify(languages[1])?];
            let simple_left = simple[0].map(|x| analyse(terms, x, budget)).transpose()?;
            let simple_right = simple[1].map(|y| Specification::of(terms, y, budget)).transpose()?;
            let (left, right) =
                (simple_left.as_ref().unwrap_or(&left), simple_right.as_ref().unwrap_or(right));
            take_turns(
                &mut Question { left, right, given, terms, pomsets, budget, recorder },
                languages,
                turn,
            )?
        }
    };
    let Refinement::Refuted(witness) = answer else { return Ok(answer) };
    if !is_member(terms, languages[0], pomsets, witness, budget)? {
        return Ok(Refinement::Unconfirmed);
    }
    if recorder.is_on() {
        // The search may have dropped positions on its way, so the witness is run again on its own.
        let written = PomsetWriter::new(pomsets, budget).term(terms, witness)?;
        let left = &analyse(terms, Language::Expression(written), budget)?;
        let mut question = Question { left, right, given, terms, pomsets, budget, recorder };
        if budget.attempt(SECOND_OPINION, || question.settle(u64::MAX, None))?.is_none() {
            question.tell_witness(witness)?;
        }
    }
    Ok(answer)
}

fn analyse(terms: &Terms, language: Language<'_>, budget: &Budget) -> Limited<Analysis> {
    let (system, root) = System::of(terms, language, budget)?;
    Analysis::of(system, &[root], budget)
}

/// The full search, against the shortcuts and a narrow search. Where the right side has much freedom, a few
/// of its positions are enough, and all of them are far too many.
fn take_turns(
    question: &mut Question<'_>,
    languages: [Language<'_>; 2],
    first_turn: u64,
) -> Limited<Refinement> {
    let (budget, effort, mut beam) = (question.budget, question.budget.limits.search, 1);
    let prove = |question: &mut Question<'_>, share| {
        shortcuts::prove(question.terms, languages, share, budget, question.recorder)
    };
    race(2 * first_turn, |turn| {
        if prove(question, turn / SHORTCUT_SHARE)? {
            return Ok(Some(Refinement::Proved));
        }
        while beam <= WIDEST_BEAM {
            match budget.attempt(turn / BEAM_SHARE, || question.settle(effort / BEAM_SHARE, Some(beam)))? {
                settled @ Some(Refinement::Proved | Refinement::Refuted(_)) => return Ok(settled),
                Some(Refinement::Unconfirmed) => beam *= 2,
                Some(Refinement::Unknown { .. }) => beam *= 8,
                None => break,
            }
        }
        Ok(match budget.attempt(turn, || question.settle(effort, None))? {
            Some(Refinement::Unknown { .. }) if prove(question, effort / 2)? => Some(Refinement::Proved),
            searched => searched,
        })
    })
}

fn is_member(
    terms: &Terms,
    language: Language<'_>,
    pomsets: &Pomsets,
    u: Pomset,
    budget: &Budget,
) -> Limited<bool> {
    let (system, root) = System::of(terms, language, budget)?;
    Matcher::new(system, root, budget)?.contains(pomsets, u, budget)
}

/// The left side is the pomset `written`, and the right side may be one too.
fn one_pomset(question: &mut Question<'_>, written: Term, right: Option<Term>) -> Limited<Refinement> {
    let budget = question.budget;
    let u = question.pomsets.of_term(question.terms, written, budget)?;
    let holds = question.direct_test().passes(question.pomsets, u, &question.terms.alphabet)?;
    let answer = if holds { Refinement::Proved } else { Refinement::Refuted(u) };
    if holds && !question.recorder.is_on() {
        return Ok(answer);
    }
    let second = match right.filter(|_| holds) {
        Some(v) => {
            let v = question.pomsets.of_term(question.terms, v, budget)?;
            let derivation = || derive(question.terms, question.pomsets, [u, v], budget, question.recorder);
            let derived = budget.attempt(DERIVATION_EFFORT, derivation)?;
            derived.map(|derived| if derived { Refinement::Proved } else { Refinement::Unconfirmed })
        }
        None => budget.attempt(SECOND_OPINION, || question.settle(u64::MAX, None))?,
    };
    if second.is_none() {
        question.recorder.clear();
        question.recorder.record(|| RefinementStep::Tested(holds));
    }
    Ok(if second.is_none_or(|second| second == answer) { answer } else { Refinement::Unconfirmed })
}
