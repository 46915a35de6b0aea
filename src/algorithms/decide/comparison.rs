//! One comparison under way: what is still open, and what each of the [`methods`](mod@super::methods) does with it.
//!
//! An equality is two inclusions, and different methods may settle them. What several methods need, such as
//! the system of equations, is built when the first of them asks. A trace has nothing to show of the
//! quickest methods, so they stand aside for it.

use super::abstraction::SharedParts;
use super::enumeration::search;
use super::general::branching::{SelfEmbedding, solve_sequences};
use super::general::in_rational::{self, is_within};
use super::general::rationalise::{find_part, rationalise};
use super::general::{in_branching, induction};
use super::inclusions::{Inclusions, Progress};
use super::methods::{ENUMERATION, METHODS, Run, TRIPLES};
use super::rational::kinds::Pass;
use super::rational::levels::Levels;
use super::rational::narrate::{self, ComparisonStep};
use super::steps::GeneralStep;
use super::word_automata::WordAutomata;
use super::{Doubt, Outcome, Side, identities};
use crate::algorithms::equations::bisimulation::same_equations;
use crate::algorithms::equations::pumping::Pumping;
use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::system::{Language, System};
use crate::algorithms::membership::is_member;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::methods::take_turns;
use crate::base::recorder::Recorder;
use crate::base::thresholds::{
    BRIEF_COMPARISON, BRIEF_INDUCTION, COMPARISON_FIRST_TURN, FIRST_WITNESS_EFFORT, FORWARD_HEAD_START,
    INCLUSION_TURN, MOST_STATES_ENUMERATED, SHORT_EXPRESSION, TRACED_HEAD_START,
};
use crate::objects::pomset::{Pomset, PomsetWriter, Pomsets};
use crate::objects::term::{Term, Terms};
use std::rc::Rc;

/// A witness of more events is left to the verdict, and is not repeated in the trace.
const LONGEST_TOLD: u64 = 10_000;

/// Two languages, ready to be asked about in either direction.
pub struct Comparison<'a> {
    terms: &'a mut Terms,
    languages: [Language<'a>; 2],
    /// The store of the witnesses.
    pomsets: &'a mut Pomsets,
    budget: &'a Budget,
    recorder: &'a mut Recorder<ComparisonStep>,
    analysis: Option<Analysis>,
    prepared: Option<Rc<Prepared>>,
    automata: Option<WordAutomata>,
    shared: Option<SharedParts>,
    /// By the side to be included: the levels against a branching language, or why the other side is not known to be one.
    cyclic: [Option<Rc<Result<Levels, SelfEmbedding>>>; 2],
    /// Whether the two are known to be equal, and whether the trace has named the tests of the levels.
    are_equal: bool,
    has_told_tests: bool,
    question: Inclusions,
    /// How the inclusions of the question were settled, for the trace; `None` for an abstraction.
    passes: Vec<(Side, Option<Pass>)>,
}

/// Both languages in one system, with as much of its recursion solved as can be.
enum Prepared {
    Rational(Levels),
    /// With the rules as they were written, which is how an induction likes them.
    General {
        given: System,
        solved: Analysis,
    },
}

impl<'a> Comparison<'a> {
    pub fn new(
        terms: &'a mut Terms,
        languages: [Language<'a>; 2],
        pomsets: &'a mut Pomsets,
        budget: &'a Budget,
        recorder: &'a mut Recorder<ComparisonStep>,
    ) -> Self {
        Self {
            terms,
            languages,
            pomsets,
            budget,
            recorder,
            analysis: None,
            prepared: None,
            automata: None,
            shared: None,
            cyclic: [None, None],
            are_equal: false,
            has_told_tests: false,
            question: Inclusions::of(&[]),
            passes: Vec::new(),
        }
    }

    /// Whether each of `sides` is included in the other side, and the method that found the witness or
    /// ended the proof.
    pub fn included(&mut self, sides: &[Side]) -> Limited<(Outcome, Option<&'static str>)> {
        let (outcome, method) = self.settle(sides)?;
        let Outcome::Refuted { side, witness } = outcome else { return Ok((outcome, method)) };
        if self.recorder.is_on() && self.pomsets.events(witness) <= LONGEST_TOLD {
            let witness = PomsetWriter::new(self.pomsets, self.budget).term(self.terms, witness)?;
            self.recorder.record(|| ComparisonStep::Found { side, witness });
        }
        for checked in Side::BOTH {
            let has_it = match &self.automata {
                Some(automata) => automata.has(checked, self.pomsets, witness, self.budget)?,
                None => is_member(
                    self.terms,
                    self.languages[checked as usize],
                    self.pomsets,
                    witness,
                    self.budget,
                )?,
            };
            if has_it != (checked == side) {
                return Ok((Outcome::Unconfirmed, None));
            }
        }
        Ok((outcome, method))
    }

    fn settle(&mut self, sides: &[Side]) -> Limited<(Outcome, Option<&'static str>)> {
        self.question = Inclusions::of(sides);
        let (budget, mut refuter) = (self.budget, None);
        let is_short =
            |pair: [Term; 2]| pair.iter().all(|&e| self.terms.facts(e).letters <= SHORT_EXPRESSION);
        let are_short = Language::expressions(self.languages).is_some_and(is_short);
        let first = if are_short { COMPARISON_FIRST_TURN } else { 2 * INCLUSION_TURN };
        let last = take_turns(&METHODS, first, budget, |run: &Run| {
            let before = self.question.witness;
            let played = run(self);
            if self.question.witness != before {
                refuter = METHODS.iter().find(|method| std::ptr::eq(&method.run, run));
            }
            played.map(|()| self.question.is_settled().then_some(()))
        })?;
        self.tell_passes()?;
        Ok(match (self.question.witness, last) {
            (Some((side, witness)), _) => (Outcome::Refuted { side, witness }, refuter.map(|by| by.name)),
            (None, Some(((), method))) => (Outcome::Proved, Some(method)),
            (None, None) => (self.unknown()?, None),
        })
    }

    fn unknown(&mut self) -> Limited<Outcome> {
        let all_are_on = METHODS.iter().all(|method| method.is_on(self.budget));
        let Some(Prepared::General { solved, .. }) = self.prepared.as_deref().filter(|_| all_are_on) else {
            return Err(Limit::NoMethod);
        };
        let mut doubt = Doubt::Finite;
        for side in self.question.open().rev() {
            if let Some(&Err(recursion)) = self.cyclic[side as usize].as_deref()
                && !solved.is_finite(solved.roots[side as usize], self.budget)?
            {
                doubt = Doubt::NoProof(side, recursion);
            }
        }
        Ok(Outcome::Unknown { agree_up_to: self.question.agree_up_to, doubt })
    }

    fn tell_passes(&mut self) -> Limited<()> {
        let Self { terms, pomsets, budget, recorder, .. } = self;
        let Some(Prepared::Rational(levels)) = self.prepared.as_deref() else { return Ok(()) };
        for (side, pass) in self.passes.drain(..) {
            if !std::mem::replace(&mut self.has_told_tests, true) {
                narrate::tests(levels, terms, budget, recorder)?;
            }
            match pass {
                Some(pass) => narrate::pass(levels, (side, &pass), terms, pomsets, budget, recorder)?,
                None => {
                    recorder.record(|| ComparisonStep::Inclusion { side });
                    recorder.record(|| ComparisonStep::ByParts);
                }
            }
        }
        Ok(())
    }

    fn analyse(&self) -> Limited<Analysis> {
        Analysis::of_languages(self.terms, &self.languages, self.budget)
    }

    fn prepare(&mut self) -> Limited<Rc<Prepared>> {
        if let Some(prepared) = &self.prepared {
            return Ok(prepared.clone());
        }
        let analysis = self.analysis.take().map_or_else(|| self.analyse(), Ok)?;
        let given = (!analysis.is_rational()).then(|| analysis.system.clone());
        let (solved, _) = rationalise(self.terms, analysis, self.budget, self.recorder)?;
        let prepared = match given.filter(|_| !solved.is_rational()) {
            Some(given) => Prepared::General { given, solved },
            None => Prepared::Rational(Levels::of(solved, self.budget)?),
        };
        Ok(self.prepared.insert(Rc::new(prepared)).clone())
    }

    /// The rules as they were written, and as they were solved.
    fn rules(&mut self) -> Limited<[Analysis; 2]> {
        let prepared = self.prepare()?;
        let (systems, roots) = match &*prepared {
            Prepared::General { given, solved } => ([given, &solved.system], &solved.roots),
            Prepared::Rational(levels) => ([&levels.stratified.system; 2], &levels.roots),
        };
        let [given, solved] = systems.map(|system| Analysis::of(system.clone(), roots, self.budget));
        Ok([given?, solved?])
    }

    pub fn by_identities(&mut self) -> Limited<()> {
        if let Some([e, f]) = Language::expressions(self.languages)
            && !self.recorder.is_on()
            && identities::are_alike(self.terms, e, f, self.budget)?
        {
            self.question.conclude(Outcome::Proved);
        }
        Ok(())
    }

    pub fn by_word_automata(&mut self) -> Limited<()> {
        if self.automata.is_none() && !self.recorder.is_on() {
            self.automata = WordAutomata::of(self.languages, self.budget)?;
        }
        let Some(automata) = &self.automata else { return Ok(()) };
        automata.settle(&mut self.question, self.pomsets, self.budget)?;
        if automata.state_count() <= MOST_STATES_ENUMERATED {
            self.prefer_first_witness(BRIEF_COMPARISON)
        } else {
            Ok(())
        }
    }

    pub fn by_bisimulation(&mut self) -> Limited<()> {
        if self.prepared.is_none() && self.analysis.is_none() {
            let analysis = self.analyse()?;
            let is_recursive =
                analysis.recursions.iter().any(|&recursion| recursion != Recursion::RightLinear);
            self.are_equal = (analysis.roots[0] == analysis.roots[1] && !self.recorder.is_on())
                || (is_recursive && same_equations(&analysis, self.budget)?);
            self.analysis = Some(analysis);
            if self.are_equal {
                self.recorder.record(|| ComparisonStep::SameEquations);
            }
        }
        if self.are_equal {
            self.question.conclude(Outcome::Proved);
        }
        Ok(())
    }

    /// The preparation is not part of the try, since every later method needs it too.
    pub fn by_kinds_briefly(&mut self) -> Limited<()> {
        self.prepare()?;
        let (budget, is_traced) = (self.budget, self.recorder.is_on());
        let effort = if is_traced { INCLUSION_TURN } else { BRIEF_COMPARISON };
        match budget.attempt(effort, || self.kinds_in_turns(u64::MAX)) {
            Ok(Some(())) if !is_traced => self.prefer_first_witness(BRIEF_COMPARISON),
            // Members too large to count do not rule out a small witness.
            Ok(_) | Err(Limit::Overflow) => Ok(()),
            Err(limit) => Err(limit),
        }
    }

    pub fn by_kinds(&mut self) -> Limited<()> {
        self.kinds_in_turns(self.question.even_share(self.budget))
    }

    fn kinds_in_turns(&mut self, first: u64) -> Limited<()> {
        let prepared = self.prepare()?;
        let Prepared::Rational(levels) = &*prepared else { return Ok(()) };
        let (budget, is_traced) = (self.budget, self.recorder.is_on());
        // Only the forward search has pairs to show.
        let head_start = if is_traced { TRACED_HEAD_START } else { FORWARD_HEAD_START };
        self.question.in_turns(first, self.pomsets, |turn, pomsets| {
            let steps = if turn.is_alone { u64::MAX } else { turn.steps };
            let settle = || Pass::settle(levels, turn.side, turn.bound, head_start, pomsets, budget);
            let Some(pass) = budget.attempt(steps, settle)? else { return Ok(Progress::Unfinished) };
            let witness = pass.witness;
            // A refutation is told alone.
            if witness.is_some() {
                self.passes.clear();
            }
            if is_traced && (witness.is_some() || turn.bound == u64::MAX) {
                self.passes.push((turn.side, Some(pass)));
            }
            Ok(witness.map_or(Progress::NoWitness, Progress::Witness))
        })
    }

    /// What the first members of the sides that were asked about show.
    fn first_members(&mut self, effort: u64, recorder: &mut Recorder<ComparisonStep>) -> Limited<Outcome> {
        let sides = Vec::from_iter(self.question.asked());
        search(self.terms, self.languages, &sides, effort, self.pomsets, self.budget, recorder)
    }

    /// Of several small witnesses, the one shown is the first to be enumerated, whichever method refuted.
    fn prefer_first_witness(&mut self, effort: u64) -> Limited<()> {
        let budget = self.budget;
        if self.question.witness.is_some_and(|(_, witness)| witness != Pomset::EMPTY)
            && ENUMERATION.is_on(budget)
        {
            match budget.attempt(effort, || self.first_members(u64::MAX, &mut Recorder::off())) {
                Ok(Some(first @ Outcome::Refuted { .. })) => self.question.conclude(first),
                Ok(_) | Err(Limit::NoMethod) => {}
                Err(limit) => return Err(limit),
            }
        }
        Ok(())
    }

    /// The trace of a decision says more, so this stands aside for one.
    pub fn by_first_members(&mut self) -> Limited<()> {
        if let Some(Prepared::General { solved, .. }) = self.prepared.as_deref()
            && self.recorder.is_on()
        {
            let is_decidable = decidable_sides(solved, self.budget)?;
            if TRIPLES.is_on(self.budget) && self.question.open().all(|side| is_decidable[side as usize]) {
                return Ok(());
            }
        }
        let mut steps = self.recorder.fresh();
        let outcome = self.first_members(self.budget.limits.search, &mut steps)?;
        self.question.conclude(outcome);
        if self.question.is_settled() {
            self.passes.clear();
            self.recorder.append(steps);
        }
        Ok(())
    }

    pub fn by_abstraction(&mut self) -> Limited<()> {
        if !matches!(*self.prepare()?, Prepared::Rational(..)) {
            return Ok(());
        }
        let (budget, is_traced) = (self.budget, self.recorder.is_on());
        let shared = match self.shared {
            Some(ref mut shared) => shared,
            None => self.shared.insert(SharedParts::of(self.analyse()?, self.terms.alphabet.len(), budget)?),
        };
        self.question.in_turns(self.question.even_share(budget), self.pomsets, |turn, _| {
            if !shared.prove(turn.side, turn.steps, budget)? {
                return Ok(if shared.may_prove(turn.side) {
                    Progress::Unfinished
                } else {
                    Progress::GivenUp
                });
            }
            self.passes.extend((is_traced && turn.bound == u64::MAX).then_some((turn.side, None)));
            Ok(Progress::NoWitness)
        })
    }

    pub fn by_triples(&mut self) -> Limited<()> {
        for side in self.question.open() {
            let [_, solved] = self.rules()?;
            if decidable_sides(&solved, self.budget)?[side as usize] {
                let found =
                    in_rational::witness(self.terms, solved, side, self.pomsets, self.budget, self.recorder)?;
                self.question.close(side, found, self.pomsets);
            }
        }
        Ok(())
    }

    fn cyclic_levels(&mut self, side: Side) -> Limited<Rc<Result<Levels, SelfEmbedding>>> {
        if let Some(known) = &self.cyclic[side as usize] {
            return Ok(known.clone());
        }
        let [_, Analysis { system, roots, .. }] = self.rules()?;
        let levels = match solve_sequences(self.terms, system, roots[side.other() as usize], self.budget)? {
            Ok(system) => Ok(Levels::cyclic(system, &roots, side, self.budget)?),
            Err(recursion) => Err(recursion),
        };
        Ok(self.cyclic[side as usize].insert(Rc::new(levels)).clone())
    }

    pub fn by_cycle(&mut self) -> Limited<()> {
        for side in self.question.open() {
            if let Ok(levels) = &*self.cyclic_levels(side)? {
                let found = in_branching::witness(
                    self.terms,
                    levels,
                    side,
                    self.pomsets,
                    self.budget,
                    self.recorder,
                )?;
                self.question.close(side, found, self.pomsets);
            }
        }
        Ok(())
    }

    pub fn by_cycle_for_a_while(&mut self) -> Limited<()> {
        let budget = self.budget;
        match budget.attempt(budget.limits.search, || self.by_cycle()) {
            Ok(Some(())) if !self.recorder.is_on() => self.prefer_first_witness(FIRST_WITNESS_EFFORT),
            Ok(_) | Err(Limit::Overflow) => Ok(()),
            Err(limit) => Err(limit),
        }
    }

    pub fn by_induction_briefly(&mut self) -> Limited<()> {
        let budget = self.budget;
        budget.attempt(BRIEF_INDUCTION, || self.by_induction()).map(drop)
    }

    pub fn by_induction(&mut self) -> Limited<()> {
        let [given, solved] = self.rules()?;
        for side in self.question.open() {
            if induction::prove(self.terms, &given, &solved.system, side, self.budget, self.recorder)? {
                self.question.close(side, None, self.pomsets);
            }
        }
        Ok(())
    }

    pub fn by_approximation(&mut self) -> Limited<()> {
        let ([_, solved], budget) = (self.rules()?, self.budget);
        for side in self.question.open() {
            let [included, including] = [side, side.other()].map(|side| solved.roots[side as usize]);
            let suffices =
                |terms: &mut Terms, system, part| is_within(terms, system, [included, part], budget);
            if find_part(self.terms, &solved, including, suffices, budget, self.recorder)?.is_some() {
                self.recorder.record(|| ComparisonStep::General(GeneralStep::WithinPart { side }));
                self.question.close(side, None, self.pomsets);
            }
        }
        Ok(())
    }

    /// A side that is already refuted is searched too, which stops the search at its witness's size.
    pub fn by_enumeration(&mut self) -> Limited<()> {
        let Self { terms, languages, pomsets, budget, recorder, question, .. } = self;
        let sides: Vec<Side> =
            if question.witness.is_some() { question.asked().collect() } else { question.open().collect() };
        question.conclude(search(
            terms,
            *languages,
            &sides,
            budget.limits.search,
            pomsets,
            budget,
            recorder,
        )?);
        Ok(())
    }

    pub fn by_depth(&mut self) -> Limited<()> {
        let ([_, solved], budget) = (self.rules()?, self.budget);
        let worst = solved.worst_below(budget)?;
        for side in self.question.open() {
            let [included, including] = [side, side.other()].map(|side| solved.roots[side as usize]);
            if self.question.witness.is_none()
                && worst[included.index()] == Recursion::Alternating
                && let Some(depth) = solved.greatest_depth(including, budget)?
                && let Some(pivot) = solved.find(Recursion::Alternating)
            {
                self.recorder.record(|| ComparisonStep::General(GeneralStep::TooDeep { side, depth }));
                let pumping = Pumping::find(&solved, self.terms, included, pivot, budget)?;
                let witness = pumping.deeper_than(depth, self.terms, self.pomsets, budget)?;
                self.question.conclude(Outcome::Refuted { side, witness });
            }
        }
        Ok(())
    }
}

/// By side, whether the other side is rational, so that its inclusion can be decided.
fn decidable_sides(solved: &Analysis, budget: &Budget) -> Limited<[bool; 2]> {
    let worst = solved.worst_below(budget)?;
    Ok(Side::BOTH.map(|side| worst[solved.roots[side.other() as usize].index()] < Recursion::TwoSided))
}
