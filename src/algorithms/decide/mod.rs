//! Equality and inclusion of languages: the choice of a method.
//!
//! Two [`rational`] systems are compared exactly. For the others, [`general`] settles what it can. The
//! shortcuts, none of which can change a verdict or the size of a witness, are in the order of their cost:
//!
//! | where | by |
//! |---|---|
//! | two small expressions are the same by the plainest laws | [`alike`] |
//! | both sides are word automata as they stand | [`word_automata`] |
//! | the exact method does not end at once, and there is a small witness | a glance at the first members |
//! | the sides have large parts in common | [`shared`] |
//! | two expressions are still hard | the same comparison after `simplify` |
//!
//! A trace has nothing to show of these, so it tries the exact method first.

mod alike;
mod exact;
mod general;
mod outcome;
mod rational;
mod shared;
mod turns;
mod word_automata;

pub use general::imbalance::find_imbalance;
pub use general::rationalise::{Methods, rationalise};
pub use general::steps::{GeneralStep, Powers};
pub use outcome::{Doubt, Outcome, Side};
pub use rational::claims::Ground;
pub use rational::narrate::ComparisonStep;
pub use rational::thread_counts::{MOST_REPEATED, Pattern};

use self::exact::{FIRST_TURN, Help, decide_exactly};
use self::general::strategy::{General, Prepared, prepare};
use self::general::{isomorphic, search};
use self::rational::levels::Levels;
use self::rational::narrate;
use self::shared::SharedParts;
use self::turns::Turn;
use self::word_automata::WordAutomata;
use super::membership::Matcher;
use super::simplify::Simplifier;
use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Language, System};
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::race::race;
use crate::base::recorder::Recorder;
use crate::objects::pomset::{Pomset, PomsetWriter, Pomsets};
use crate::objects::term::Terms;

/// Steps of a first try at the exact method, and then of a look for a small witness, which most false
/// conjectures have.
const GLANCE: u64 = 20_000;
/// A glance at larger automata would end before it came to a member.
const MOST_STATES_GLANCED_AT: usize = 200;
/// A proof that passes over shared parts gets one step for so many of the exact method.
const SHARED_PARTS_RATIO: u64 = 16;

/// A witness of more events is left to the verdict, and is not repeated in the trace.
const LONGEST_TOLD: u64 = 10_000;

/// Longer expressions are slow because they are long, and are only compared as given.
const LONGEST_SIMPLIFIED: u64 = 2_000;

/// The outcome of each question, and the store of their witnesses.
///
/// A hard comparison of expressions is often easy once both are simplified, since equal parts then look
/// alike. So the expressions as given and as simplified take turns, as given first.
pub fn compare<const N: usize>(
    terms: &mut Terms,
    languages: [Language<'_>; 2],
    questions: [&[Side]; N],
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<([Outcome; N], Pomsets)> {
    if let [Language::Expression(e), Language::Expression(f)] = languages
        && !recorder.is_on()
        && alike::are_alike(terms, e, f, budget)?
    {
        return Ok(([Outcome::Proved; N], Pomsets::default()));
    }
    if !recorder.is_on()
        && let Some(automata) = WordAutomata::of(languages, budget)?
    {
        let mut pomsets = Pomsets::default();
        let outcomes = each(questions, |sides| {
            let outcome = automata.included(sides, &mut pomsets, budget)?;
            if automata.state_count() > MOST_STATES_GLANCED_AT {
                return Ok(outcome);
            }
            with_first_witness(outcome, terms, languages, sides, &mut pomsets, budget)
        })?;
        return Ok((outcomes, pomsets));
    }
    let mut ask = |terms: &mut Terms, stand_ins, is_simplified: bool| {
        recorder.clear();
        if is_simplified {
            recorder.record(|| ComparisonStep::Simplified);
        }
        let mut comparison = Comparison::new(terms, languages, stand_ins, budget, recorder)?;
        let outcomes = each(questions, |sides| comparison.included(sides, budget, recorder))?;
        Ok((outcomes, comparison.pomsets))
    };
    let given = match languages {
        [Language::Expression(e), Language::Expression(f)]
            if [e, f].iter().all(|&g| terms.facts(g).letters <= LONGEST_SIMPLIFIED) =>
        {
            [e, f]
        }
        _ => return ask(terms, languages, false),
    };
    let mut known = None;
    race(FIRST_TURN / 2, |turn| {
        if let Some(answer) = budget.attempt(turn, || ask(terms, languages, false))? {
            return Ok(Some(answer));
        }
        let simplified = match known {
            Some(simplified) => simplified,
            None => {
                let mut simplifier = Simplifier::new(terms, budget);
                *known.insert([simplifier.simplify(given[0])?, simplifier.simplify(given[1])?])
            }
        };
        let share = if simplified == given { u64::MAX } else { turn };
        budget.attempt(share, || ask(terms, simplified.map(Language::Expression), simplified != given))
    })
}

fn each<const N: usize>(
    questions: [&[Side]; N],
    mut answer: impl FnMut(&[Side]) -> Limited<Outcome>,
) -> Limited<[Outcome; N]> {
    let mut outcomes = [Outcome::Unconfirmed; N];
    for (outcome, sides) in outcomes.iter_mut().zip(questions) {
        *outcome = answer(sides)?;
    }
    Ok(outcomes)
}

/// One system with both languages as its roots.
fn analyse(terms: &Terms, languages: [Language<'_>; 2], budget: &Budget) -> Limited<Analysis> {
    let mut system = System::default();
    let roots = [system.add(terms, languages[0], budget)?, system.add(terms, languages[1], budget)?];
    Analysis::of(system, &roots, budget)
}

enum Method {
    Same,
    Exact(Box<Levels>),
    General(Box<General>),
}

/// Two languages, ready to be asked about in either direction.
struct Comparison<'a> {
    terms: &'a mut Terms,
    languages: [Language<'a>; 2],
    method: Method,
    pomsets: Pomsets,
}

impl<'a> Comparison<'a> {
    /// Works on `stand_ins`, which have the same languages.
    fn new(
        terms: &'a mut Terms,
        languages: [Language<'a>; 2],
        stand_ins: [Language<'a>; 2],
        budget: &Budget,
        recorder: &mut Recorder<ComparisonStep>,
    ) -> Limited<Self> {
        let analysis = analyse(terms, stand_ins, budget)?;
        let roots = [analysis.roots[0], analysis.roots[1]];
        let recursive = analysis.recursions.iter().any(|&r| r != Recursion::RightLinear);
        let method = if (roots[0] == roots[1] && !recorder.is_on())
            || (recursive && isomorphic::same_equations(&analysis, budget)?)
        {
            recorder.record(|| ComparisonStep::SameEquations);
            Method::Same
        } else {
            match prepare(terms, analysis, budget, recorder)? {
                Prepared::Rational(analysis) => {
                    let levels = Levels::of(Stratified::of(*analysis, budget)?, &roots, budget)?;
                    narrate::tests(&levels, terms, budget, recorder)?;
                    Method::Exact(Box::new(levels))
                }
                Prepared::General(general) => Method::General(general),
            }
        };
        Ok(Self { terms, languages, method, pomsets: Pomsets::default() })
    }

    /// Whether each of `sides` is included in the other side.
    fn included(
        &mut self,
        sides: &[Side],
        budget: &Budget,
        recorder: &mut Recorder<ComparisonStep>,
    ) -> Limited<Outcome> {
        let Self { terms, languages, pomsets, .. } = self;
        let traced = recorder.is_on();
        let outcome = match &self.method {
            Method::Same => Outcome::Proved,
            Method::General(general) => {
                general.included(terms, *languages, sides, pomsets, budget, recorder)?
            }
            Method::Exact(levels) => {
                decide_rational(levels, *languages, sides, terms, pomsets, budget, recorder)?
            }
        };
        if let Outcome::Refuted { side, witness } = outcome {
            if traced && self.pomsets.events(witness) <= LONGEST_TOLD {
                let witness = PomsetWriter::new(&self.pomsets, budget).term(self.terms, witness)?;
                recorder.record(|| ComparisonStep::Found { side, witness });
            }
            for checked in Side::BOTH {
                let (system, root) = System::of(self.terms, self.languages[checked as usize], budget)?;
                if Matcher::new(system, root, budget)?.contains(&self.pomsets, witness, budget)?
                    != (checked == side)
                {
                    return Ok(Outcome::Unconfirmed);
                }
            }
        }
        Ok(outcome)
    }
}

/// A refutation, if one of the first members of `sides` gives one.
fn glance(
    terms: &Terms,
    languages: [Language<'_>; 2],
    sides: &[Side],
    pomsets: &mut Pomsets,
    budget: &Budget,
) -> Limited<Option<Outcome>> {
    let search = || search::search(terms, languages, sides, u64::MAX, pomsets, budget, &mut Recorder::off());
    Ok(budget.attempt(GLANCE, search)?.filter(|outcome| matches!(outcome, Outcome::Refuted { .. })))
}

/// Of several small witnesses, the one shown is the first to be enumerated, whichever method refuted.
fn with_first_witness(
    outcome: Outcome,
    terms: &Terms,
    languages: [Language<'_>; 2],
    sides: &[Side],
    pomsets: &mut Pomsets,
    budget: &Budget,
) -> Limited<Outcome> {
    Ok(match outcome {
        Outcome::Refuted { witness, .. } if witness != Pomset::EMPTY => {
            glance(terms, languages, sides, pomsets, budget)?.unwrap_or(outcome)
        }
        _ => outcome,
    })
}

/// The exact method on `levels`, which are those of `languages`, with the shortcuts around it.
fn decide_rational(
    levels: &Levels,
    languages: [Language<'_>; 2],
    sides: &[Side],
    terms: &mut Terms,
    pomsets: &mut Pomsets,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<Outcome> {
    let traced = recorder.is_on();
    let mut unaided = |steps, terms: &mut Terms, pomsets: &mut Pomsets| {
        let no_help = |_, _: &Terms| Ok(Help::Exhausted);
        budget.attempt(steps, || decide_exactly(levels, sides, no_help, terms, pomsets, budget, recorder))
    };
    if !traced {
        match unaided(GLANCE, terms, pomsets) {
            Ok(Some(outcome)) => {
                return with_first_witness(outcome, terms, languages, sides, pomsets, budget);
            }
            // Members too large to count do not rule out a small witness.
            Ok(None) | Err(Limit::Overflow) => {}
            Err(limit) => return Err(limit),
        }
    }
    if let Some(refuted) = glance(terms, languages, sides, pomsets, budget)? {
        return Ok(if traced { unaided(FIRST_TURN, terms, pomsets)?.unwrap_or(refuted) } else { refuted });
    }
    let mut known = None;
    let pass_over_shared_parts = |Turn { side, steps, .. }, terms: &Terms| {
        if traced && steps == FIRST_TURN {
            return Ok(Help::NotYet);
        }
        let steps = steps / SHARED_PARTS_RATIO;
        if known.is_none() {
            let find = || SharedParts::of(analyse(terms, languages, budget)?, terms.alphabet.len(), budget);
            known = budget.attempt(steps, find)?;
        }
        let Some(shared) = &mut known else { return Ok(Help::NotYet) };
        Ok(match shared.prove(side, steps, budget)? {
            true => Help::Proved,
            false if shared.may_prove(side) => Help::NotYet,
            false => Help::Exhausted,
        })
    };
    decide_exactly(levels, sides, pass_over_shared_parts, terms, pomsets, budget, recorder)
}
