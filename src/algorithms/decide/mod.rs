//! Equality and inclusion of languages: the choice of a method.
//!
//! Two [`rational`] systems are compared exactly. For the others, [`general`] settles what it can.

mod alike;
mod general;
mod outcome;
mod rational;

pub use outcome::{Outcome, Side};
pub use rational::narrate::ComparisonStep;

use self::general::{isomorphic, search};
use self::rational::kinds::{ARITHMETIC_EFFORT, Aim, Pass};
use self::rational::levels::Levels;
use self::rational::narrate;
use super::membership::Matcher;
use super::simplify::Simplifier;
use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Language, Node, System};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::race::race;
use crate::base::recorder::Recorder;
use crate::objects::pomset::{PomsetWriter, Pomsets};
use crate::objects::term::Terms;
use std::collections::VecDeque;

/// Steps spent on a look for a small witness, before any arithmetic. Most false conjectures have one.
const GLANCE: u64 = 20_000;
/// Steps that one inclusion of an equality gets before the other has its turn.
const FIRST_TURN: u64 = 4_000_000;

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
    let mut ask = |terms: &mut Terms, stand_ins, is_simplified: bool| {
        recorder.clear();
        if is_simplified {
            recorder.record(|| ComparisonStep::Simplified);
        }
        let mut comparison = Comparison::new(terms, languages, stand_ins, budget, recorder)?;
        let mut outcomes = [Outcome::Unconfirmed; N];
        for (outcome, sides) in outcomes.iter_mut().zip(questions) {
            *outcome = comparison.included(sides, budget, recorder)?;
        }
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

enum Method {
    Same,
    Exact(Box<Levels>),
    Search,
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
        let mut system = System::default();
        let roots: [Node; 2] =
            [system.add(terms, stand_ins[0], budget)?, system.add(terms, stand_ins[1], budget)?];
        let analysis = Analysis::of(system, &roots, budget)?;
        let recursive = analysis.recursions.iter().any(|&r| r != Recursion::RightLinear);
        let method = if (roots[0] == roots[1] && !recorder.is_on())
            || (recursive && isomorphic::same_equations(&analysis, budget)?)
        {
            recorder.record(|| ComparisonStep::SameEquations);
            Method::Same
        } else if analysis.is_rational() {
            let levels = Levels::of(Stratified::of(analysis, budget)?, &roots, budget)?;
            narrate::tests(&levels, terms, budget, recorder)?;
            Method::Exact(Box::new(levels))
        } else {
            Method::Search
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
            Method::Search => {
                search::search(terms, *languages, sides, budget.limits.search, pomsets, budget, recorder)?
            }
            Method::Exact(levels) => {
                let mut decide = |terms: &mut Terms, pomsets: &mut Pomsets| {
                    decide_exactly(levels, sides, terms, pomsets, budget, recorder)
                };
                let brief = if traced { None } else { budget.attempt(GLANCE, || decide(terms, pomsets))? };
                match brief {
                    Some(outcome) => outcome,
                    None => {
                let glance = || {
                    search::search(terms, *languages, sides, u64::MAX, pomsets, budget, &mut Recorder::off())
                };
                let glimpsed = budget
                    .attempt(GLANCE, glance)?
                    .filter(|outcome| matches!(outcome, Outcome::Refuted { .. }));
                match glimpsed {
                    None => decide(terms, pomsets)?,
                    Some(refuted) if traced => budget.attempt(FIRST_TURN, || decide(terms, pomsets))?.unwrap_or(refuted),
                    Some(refuted) => refuted,
                }}}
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

/// The inclusions take turns, so that a hard one does not hide a witness for the other. Once there is
/// a witness, only smaller ones are sought.
fn decide_exactly(
    levels: &Levels,
    sides: &[Side],
    terms: &mut Terms,
    pomsets: &mut Pomsets,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<Outcome> {
    let mut open = VecDeque::from_iter(sides.iter().copied());
    let (mut outcome, mut bound, mut told) = (Outcome::Proved, u64::MAX, Vec::new());
    race(FIRST_TURN, |turn| {
        for _ in 0..open.len() {
            let Some(side) = open.pop_front() else { break };
            let settle = || {
                let is_final = |pass: &Pass| pass.is_exact || pass.top.accepted.is_empty();
                let proof = (bound == u64::MAX)
                    .then(|| Pass::run(levels, side, Aim::Proof(ARITHMETIC_EFFORT), pomsets, budget))
                    .transpose()?;
                proof
                    .filter(is_final)
                    .map_or_else(|| Pass::run(levels, side, Aim::WitnessBelow(bound), pomsets, budget), Ok)
            };
            let Some(pass) = budget.attempt(if open.is_empty() { u64::MAX } else { turn }, settle)? else {
                open.push_back(side);
                continue;
            };
            if let Some(&(_, last)) = pass.top.accepted.first() {
                let witness = pomsets.sequence(&pass.top.word(last), budget)?;
                (outcome, bound) = (Outcome::Refuted { side, witness }, pomsets.events(witness));
                told = vec![(side, pass)];
            } else if outcome == Outcome::Proved && recorder.is_on() {
                told.push((side, pass));
            }
        }
        Ok(open.is_empty().then_some(()))
    })?;
    told.iter().try_for_each(|(side, pass)| {
        narrate::pass(levels, (*side, pass), terms, pomsets, budget, recorder)
    })?;
    Ok(outcome)
}
