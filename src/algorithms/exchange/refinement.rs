//! `X refines Y`: the choice of a method.

use super::derivation::derive;
use super::direct::DirectTest;
use super::outcome::{Refinement, RefinementStep};
use super::question::Question;
use super::shortcuts;
use super::specification::Specification;
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::system::{Language, System};
use crate::algorithms::membership::Matcher;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::race::race;
use crate::base::recorder::Recorder;
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::term::{Term, Terms};

/// The search has these steps to itself, and more for each node of the two sides.
const FIRST_TURN: u64 = 100_000;
const TURN_PER_NODE: u64 = 64;
/// The search gets this many times the steps of each shortcut.
const SEARCH_SHARE: u64 = 8;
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
    let (system, root) = System::of(terms, languages[0], budget)?;
    let (left, right) =
        (&Analysis::of(system, &[root], budget)?, &Specification::of(terms, languages[1], budget)?);
    let mut question = Question { left, right, terms, pomsets, budget, recorder };
    if let [Some(u), v] = single {
        return one_pomset(&mut question, u, v);
    }
    let effort = budget.limits.search;
    let first_turn = FIRST_TURN + TURN_PER_NODE * (left.system.len() + right.system.len()) as u64;
    let answer = race(first_turn, |turn| {
        let searched = budget.attempt(turn, || question.settle(effort))?;
        let share = match searched {
            None => turn / SEARCH_SHARE,
            Some(Refinement::Unknown { .. }) => effort,
            settled => return Ok(settled),
        };
        let proved = shortcuts::prove(question.terms, languages, share, budget, question.recorder)?;
        Ok(if proved { Some(Refinement::Proved) } else { searched })
    })?;
    match answer {
        Refinement::Refuted(witness) if !is_member(terms, languages[0], pomsets, witness, budget)? => {
            Ok(Refinement::Unconfirmed)
        }
        answer => Ok(answer),
    }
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
    let holds =
        DirectTest::new(question.right, budget).passes(question.pomsets, u, &question.terms.alphabet)?;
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
        None => budget.attempt(SECOND_OPINION, || question.settle(u64::MAX))?,
    };
    if second.is_none() {
        question.recorder.clear();
        question.recorder.record(|| RefinementStep::Tested(holds));
    }
    Ok(if second.is_none_or(|second| second == answer) { answer } else { Refinement::Unconfirmed })
}
