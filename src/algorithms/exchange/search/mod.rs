//! `X refines Y` by going through all the members of X, with a direct test of every witness.
//!
//! Each independent part of Y is searched on its own. A part of bounded width has finitely many positions,
//! and a finite X only reaches finitely many, so there the search decides. Otherwise the part is held to a
//! growing number of copies of each thread. That only loses runs, so a proof stands, and a member that
//! fails is either a smallest witness or a sign that the bound must grow.

pub mod agenda;
pub mod sets;

use super::direct::DirectTest;
use super::net::Net;
use super::specification::{Part, Specification};
use super::{Refinement, RefinementStep};
use crate::algorithms::equations::enumerate::{Extent, enumerate};
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::system::Describer;
use crate::base::budget::Budget;
use crate::base::limits::{COUNT_CEILING, Limited};
use crate::base::recorder::Recorder;
use crate::objects::pomset::{Pomset, PomsetWriter, Pomsets};
use crate::objects::term::{Composition, Term, Terms};
use agenda::{Account, Search};
use sets::Sets;

pub struct Question<'a> {
    pub left: &'a Analysis,
    pub right: &'a Specification,
    /// The right side before it was tidied, to check witnesses against.
    pub given: &'a Specification,
    pub terms: &'a mut Terms,
    pub pomsets: &'a mut Pomsets,
    pub budget: &'a Budget,
    pub recorder: &'a mut Recorder<RefinementStep>,
}

/// How the search of one part ended.
#[derive(Clone, Copy)]
enum Finding {
    Nothing,
    Witness(Pomset),
    /// A member failed in the search, and passed the direct test.
    FalseAlarm(Pomset),
}

impl<'a> Question<'a> {
    /// The same question, with a side replaced by one that has its language, or by a member.
    pub fn about<'b>(
        &'b mut self,
        left: Option<&'b Analysis>,
        right: Option<&'b Specification>,
    ) -> Question<'b> {
        let (left, right) = (left.unwrap_or(self.left), right.unwrap_or(self.right));
        let Self { given, terms, pomsets, budget, recorder, .. } = self;
        Question { left, right, given, terms, pomsets, budget, recorder }
    }

    pub fn direct_test(&self) -> DirectTest<'a> {
        DirectTest::new(self.given, self.right, self.budget)
    }

    /// Gives up after `effort` steps on a part that it cannot decide. With a `beam`, only that many of the
    /// right side's positions are kept at a time, and only a proof or a refutation means anything.
    pub fn settle(&mut self, effort: u64, beam: Option<usize>) -> Limited<Refinement> {
        self.recorder.clear();
        if self.left.smallest.nullable(self.left.roots[0]) && !self.right.smallest.nullable(self.right.root) {
            self.recorder.record(|| RefinementStep::Witness(Term::ONE));
            return Ok(Refinement::Refuted(Pomset::EMPTY));
        }
        let (budget, is_finite) = (self.budget, self.left.is_finite(self.left.roots[0], self.budget)?);
        let Some(obstacle) = self.right.obstacle.filter(|_| !self.right.is_rational()) else {
            return self.search_parts(is_finite, effort, beam);
        };
        let mut holds_up_to = 0;
        if !is_finite || beam.is_some() {
            match self.search_parts(false, effort / 2, beam)? {
                Refinement::Unknown { holds_up_to: reached, .. } if beam.is_none() => holds_up_to = reached,
                answer => return Ok(answer),
            }
        }
        let effort = if is_finite { u64::MAX } else { effort / 2 };
        let tried = budget.attempt(effort, || self.try_each_member(&mut holds_up_to))?;
        Ok(tried.flatten().unwrap_or(Refinement::Unknown { obstacle, holds_up_to }))
    }

    fn search_parts(&mut self, is_finite: bool, effort: u64, beam: Option<usize>) -> Limited<Refinement> {
        let (budget, parts) = (self.budget, self.right.parts(self.budget)?);
        let (mut witness, mut given_up) = (None, Vec::new());
        let mut turns: Vec<&Part> = parts.iter().rev().collect();
        turns.sort_by_key(|part| part.obstacle.is_none());
        while let Some(part) = turns.pop() {
            let fewer_than = witness.map(|witness| self.pomsets.events(witness));
            let mut run = Run { part, parts: parts.len(), bound: None, beam, fewer_than, cleared: 0 };
            // The members that are smaller than a witness are finitely many too.
            let finding = if part.obstacle.is_none() || is_finite || witness.is_some() {
                Some(self.search(&mut run)?)
            } else {
                budget.attempt(effort, || self.search_bounded(&mut run))?.flatten()
            };
            match finding {
                None => given_up.push((part, run.cleared.saturating_sub(1))),
                Some(Finding::Nothing) => {}
                Some(Finding::FalseAlarm(_)) => return Ok(Refinement::Unconfirmed),
                Some(Finding::Witness(smaller)) => {
                    witness = Some(smaller);
                    turns.extend(given_up.drain(..).map(|(part, _)| part));
                }
            }
        }
        let unknown = given_up.into_iter().min_by_key(|&(_, holds_up_to)| holds_up_to);
        let unknown = unknown.and_then(|(part, holds_up_to)| {
            Some(Refinement::Unknown { obstacle: part.obstacle?, holds_up_to })
        });
        Ok(witness.map(Refinement::Refuted).or(unknown).unwrap_or(Refinement::Proved))
    }

    /// `None` once a larger bound cannot help.
    fn search_bounded(&mut self, run: &mut Run<'_>) -> Limited<Option<Finding>> {
        for bound in (0..31).map(|doublings| 1 << doublings) {
            run.bound = Some(bound);
            match self.search(run)? {
                Finding::FalseAlarm(u) if u64::from(bound) <= self.pomsets.events(u) => {}
                Finding::FalseAlarm(_) => break,
                finding => return Ok(Some(finding)),
            }
        }
        Ok(None)
    }

    fn search(&mut self, run: &mut Run<'_>) -> Limited<Finding> {
        let budget = self.budget;
        let sets = Sets::new(Net::new(self.right, run.bound, budget), run.beam, budget);
        let mut search = Search::new(self.left, run.part, sets, budget)?;
        let failure = search.run(run.fewer_than);
        run.cleared = run.cleared.max(search.cleared);
        let Some(end) = failure? else {
            if self.recorder.is_on() && run.fewer_than.is_none() {
                self.introduce(run)?;
                Account::new(&search, self.terms, budget).tell_proof(self.recorder)?;
            }
            return Ok(Finding::Nothing);
        };
        let written = Account::new(&search, self.terms, budget).read_up_to(end)?;
        let witness = self.pomsets.of_term(self.terms, written, budget)?;
        if self.direct_test().passes(self.pomsets, witness, &self.terms.alphabet)? {
            return Ok(Finding::FalseAlarm(witness));
        }
        if self.recorder.is_on() {
            self.tell_witness(witness)?;
            self.introduce(run)?;
            Account::new(&search, self.terms, budget).tell_failure(end, self.recorder)?;
        }
        Ok(Finding::Witness(witness))
    }

    fn introduce(&mut self, run: &Run<'_>) -> Limited<()> {
        if run.parts > 1 {
            let threads =
                Describer::new(&self.right.system, self.budget).each(self.terms, &run.part.threads)?;
            let part = self.terms.product(Composition::Parallel, &threads, self.budget)?;
            self.recorder.record(|| RefinementStep::Part { part, of: run.parts });
        }
        if let Some(bound) = run.bound {
            self.recorder.record(|| RefinementStep::Bounded(bound));
        }
        Ok(())
    }

    pub fn tell_witness(&mut self, witness: Pomset) -> Limited<()> {
        self.recorder.clear();
        let mut writer = PomsetWriter::new(self.pomsets, self.budget);
        self.recorder.try_record(|| writer.term(self.terms, witness).map(RefinementStep::Witness))
    }

    /// Gives each member to the direct test, smallest first. Running out of members is a proof.
    fn try_each_member(&mut self, holds_up_to: &mut u64) -> Limited<Option<Refinement>> {
        let Analysis { system, smallest, roots, .. } = self.left;
        let mut test = self.direct_test();
        while *holds_up_to < COUNT_CEILING {
            let extent = Extent { events: *holds_up_to + 1 + *holds_up_to / 8, members: u64::MAX };
            let members = enumerate(system, smallest, roots[0], extent, self.pomsets, self.budget)?;
            for &u in &members.pomsets {
                if self.pomsets.events(u) > *holds_up_to
                    && !test.passes(self.pomsets, u, &self.terms.alphabet)?
                {
                    self.tell_witness(u)?;
                    return Ok(Some(Refinement::Refuted(u)));
                }
            }
            *holds_up_to = extent.events;
            self.recorder.clear();
            self.recorder
                .record(|| RefinementStep::Tried { members: members.pomsets.len(), events: extent.events });
            if members.complete {
                return Ok(Some(Refinement::Proved));
            }
        }
        Ok(None)
    }
}

/// The terms of one search, and how far it got.
struct Run<'a> {
    part: &'a Part,
    parts: usize,
    bound: Option<u32>,
    beam: Option<usize>,
    /// The events of the best witness so far.
    fewer_than: Option<u64>,
    cleared: u64,
}
