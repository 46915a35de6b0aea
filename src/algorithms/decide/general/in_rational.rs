//! Decides whether any system lies within a rational one, and finds a smallest witness.
//!
//! The exact comparison needs little of the included side: only that it splits into word levels and
//! multiset levels. Any system of bounded depth does. Its multiset levels are regular by Parikh's theorem,
//! and its word levels are context-free, which [`triples`](super::triples) can run. A system of unbounded
//! depth is never included, and a [`cut`] of it has a smallest witness.

use super::depth_cut::cut;
use super::steps::GeneralStep;
use super::triples::{Triples, word_kinds};
use crate::algorithms::decide::Side;
use crate::algorithms::decide::rational::kinds::{Aim, Inner};
use crate::algorithms::decide::rational::levels::Levels;
use crate::algorithms::decide::rational::narrate::{self, ComparisonStep, WordDescriber};
use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Node, System};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::thresholds::ARITHMETIC_EFFORT;
use crate::objects::pomset::{Pomset, PomsetWriter, Pomsets};
use crate::objects::term::Terms;

/// The example of a summary is left out if it has more events.
const LONGEST_EXAMPLE: u64 = 200;

/// Whether `part` lies within `whole`, which must be rational.
pub fn is_within(
    terms: &mut Terms,
    system: System,
    [part, whole]: [Node; 2],
    budget: &Budget,
) -> Limited<bool> {
    let analysis = Analysis::of(system, &[part, whole], budget)?;
    if analysis.recursions.contains(&Recursion::Alternating) {
        return Ok(false);
    }
    Ok(witness(terms, analysis, Side::Left, &mut Pomsets::default(), budget, &mut Recorder::off())?.is_none())
}

/// A smallest member of the root at `side` that the other root, which must be rational, does not have.
pub fn witness(
    terms: &mut Terms,
    mut analysis: Analysis,
    side: Side,
    pomsets: &mut Pomsets,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<Option<Pomset>> {
    let mut roots = analysis.roots.clone();
    let mut aim = Aim::Proof(ARITHMETIC_EFFORT);
    if analysis.recursions.contains(&Recursion::Alternating) {
        let depth = analysis.greatest_depth(roots[side.other() as usize], budget)?.unwrap_or(0);
        recorder.record(|| ComparisonStep::General(GeneralStep::TooDeep { side, depth }));
        recorder.record(|| ComparisonStep::General(GeneralStep::Unfolded));
        let (system, part) = cut(&analysis, terms, roots[side as usize], depth, budget)?;
        roots[side as usize] = part;
        (analysis, aim) = (Analysis::of(system, &roots, budget)?, Aim::WitnessBelow(u64::MAX));
    }
    let levels = Levels::of(Stratified::of(analysis, budget)?, &roots, budget)?;
    loop {
        let inner = Inner::of(&levels, side, aim, word_kinds, pomsets, budget)?;
        budget.enter_phase("comparing");
        let tests = [&[side as u32][..], &[side.other() as u32]];
        let mut triples = Triples::new(&levels.levels[0], &inner.atoms, tests, 0, budget)?;
        let rejected = triples.first_rejected(u64::MAX, budget)?;
        if rejected.is_some() && !inner.is_exact {
            aim = Aim::WitnessBelow(u64::MAX);
            continue;
        }
        let word = rejected.map(|triple| triples.word(&triple, budget)).transpose()?;
        let witness = word.map(|word| pomsets.sequence(&word, budget)).transpose()?;
        if recorder.is_on() {
            narrate::tests(&levels, terms, budget, recorder)?;
            narrate::inclusion(&levels, (side, &inner.kinds, witness), terms, pomsets, budget, recorder)?;
            recorder
                .record(|| ComparisonStep::General(GeneralStep::Summaries { refuted: witness.is_some() }));
            summarise(&levels, &triples, terms, pomsets, budget, recorder)?;
        }
        return Ok(witness);
    }
}

/// Records the triples, but for those of single factors.
fn summarise(
    levels: &Levels,
    triples: &Triples<'_>,
    terms: &mut Terms,
    pomsets: &mut Pomsets,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<()> {
    let (top, subsets) = (&levels.levels[0], &triples.subsets);
    let mut describer = WordDescriber::new(levels, terms, budget)?;
    for triple in triples.found().filter(|triple| top.leaf_at(triple.node).is_none()) {
        recorder.try_record(|| {
            let word =
                (triple.events <= LONGEST_EXAMPLE).then(|| triples.word(&triple, budget)).transpose()?;
            let example = word.filter(|word| !word.contains(&Pomset::EMPTY));
            let example = example.map(|word| pomsets.sequence(&word, budget)).transpose()?;
            Ok(ComparisonStep::General(GeneralStep::Summary {
                part: describer.node(terms, triple.node)?,
                before: describer.stacks(terms, &subsets.nfa, subsets.sets.get(triple.from as usize))?,
                after: describer.stacks(terms, &subsets.nfa, subsets.sets.get(triple.to as usize))?,
                example: example.map(|u| PomsetWriter::new(pomsets, budget).term(terms, u)).transpose()?,
            }))
        })?;
    }
    Ok(())
}
