//! Decides whether any system lies within a branching language, and finds a smallest witness.
//!
//! This is the comparison of [`in_rational`](super::in_rational), on levels that feed each other. The included side
//! is not cut to a depth: its kinds are found to a fixed point.

use super::in_rational::{Refutation, refute};
use crate::algorithms::decide::Side;
use crate::algorithms::decide::rational::kinds::Aim;
use crate::algorithms::decide::rational::levels::{Kind, Levels};
use crate::algorithms::decide::rational::narrate::ComparisonStep;
use crate::algorithms::decide::steps::GeneralStep;
use crate::algorithms::equations::system::Describer;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::thresholds::ARITHMETIC_EFFORT;
use crate::objects::pomset::{Pomset, PomsetWriter, Pomsets};
use crate::objects::term::Terms;

/// The example of a kind is left out if it has more events.
const LONGEST_EXAMPLE: u64 = 200;

/// A smallest member of `side` that the other side does not have. `levels` are [`Levels::cyclic`].
pub fn witness(
    terms: &mut Terms,
    levels: &Levels,
    side: Side,
    pomsets: &mut Pomsets,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<Option<Pomset>> {
    let aim = Aim::Proof(ARITHMETIC_EFFORT);
    refute(levels, side, aim, pomsets, budget, |Refutation { kinds, witness, .. }, pomsets| {
        recorder.record(|| ComparisonStep::General(GeneralStep::AtAnyDepth { side }));
        for (depth, kinds) in kinds.iter().enumerate().filter(|(_, kinds)| !kinds.is_empty()) {
            recorder.record(|| ComparisonStep::General(GeneralStep::KindsOf(levels.levels[depth].how)));
            for kind in kinds {
                recorder.try_record(|| told(terms, levels, depth, kind, pomsets, budget))?;
            }
        }
        recorder.record(|| ComparisonStep::General(GeneralStep::NoMoreKinds { refuted: witness.is_some() }));
        Ok(())
    })
}

fn told(
    terms: &mut Terms,
    levels: &Levels,
    depth: usize,
    kind: &Kind,
    pomsets: &Pomsets,
    budget: &Budget,
) -> Limited<ComparisonStep> {
    let mut describer = Describer::new(&levels.stratified.system, budget);
    let mut describe = |test: u32| {
        let summands = describer.each(terms, &levels.levels[depth - 1].inner_tests[test as usize])?;
        terms.sum(&summands, budget)
    };
    let part = describe(kind.included)?;
    let others = kind.others.iter().map(|&test| describe(test)).collect::<Limited<_>>()?;
    let example = kind.example.filter(|&u| pomsets.events(u) <= LONGEST_EXAMPLE);
    let example = example.map(|u| PomsetWriter::new(pomsets, budget).term(terms, u)).transpose()?;
    Ok(ComparisonStep::General(GeneralStep::Kind { part, others, example }))
}
