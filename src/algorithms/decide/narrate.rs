//! Turns the kinds and the pairs that a comparison found into steps for a reader.

use super::Side;
use super::inclusion::{Exploration, Pair};
use super::kinds::Levels;
use crate::algorithms::machine::{Action, Stack};
use crate::algorithms::system::Describer;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::pomset::{PomsetWriter, Pomsets};
use crate::objects::term::{Composition, Form, Term, Terms};

#[derive(Clone, Debug)]
pub enum ComparisonStep {
    SameEquations,
    /// Begins the tests and kinds of a level; the top one is level 0.
    Level {
        depth: usize,
        how: Composition,
    },
    Test {
        name: Term,
        union: Term,
    },
    Kind {
        tests: Vec<Term>,
        example: Term,
    },
    /// Begins the pairs of a proof, or those on the way to a witness.
    Pairs {
        refuted: bool,
    },
    /// After `read`, one way to go on in `side` is `rest`, and the other side has `other_rest`.
    Pair {
        side: Side,
        read: Term,
        rest: Term,
        other_rest: Term,
    },
    Searched {
        size: u64,
        new_members: usize,
    },
}

/// Tests are numbered from the innermost level, as they are shown.
fn test_name(levels: &Levels, terms: &mut Terms, depth: usize, test: usize) -> Term {
    let deeper: usize = levels.levels[depth + 1..].iter().map(|(level, _)| level.roots.len()).sum();
    terms.symbol(&format!("T{}", deeper + test + 1))
}

/// Records a step that takes work to build, if it will be kept.
fn tell(
    recorder: &mut Recorder<ComparisonStep>,
    step: impl FnOnce() -> Limited<ComparisonStep>,
) -> Limited<()> {
    if let Some(place) = recorder.record(|| ComparisonStep::SameEquations) {
        recorder.steps[place] = step()?;
    }
    Ok(())
}

pub fn kinds(
    levels: &Levels,
    terms: &mut Terms,
    pomsets: &Pomsets,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<()> {
    let mut describer = Describer::new(&levels.stratified.system, budget);
    let mut writer = PomsetWriter::new(pomsets, budget);
    for depth in (1..levels.levels.len()).rev() {
        let (level, kinds) = &levels.levels[depth];
        recorder.record(|| ComparisonStep::Level { depth, how: level.how });
        for (test, nodes) in levels.levels[depth - 1].0.inner_tests.iter().enumerate() {
            tell(recorder, || {
                let summands =
                    nodes.iter().map(|&node| describer.term(terms, node)).collect::<Limited<Vec<_>>>()?;
                Ok(ComparisonStep::Test {
                    name: test_name(levels, terms, depth, test),
                    union: terms.sum(&summands, budget)?,
                })
            })?;
        }
        for kind in kinds {
            tell(recorder, || {
                let tests =
                    kind.tests.iter().map(|&test| test_name(levels, terms, depth, test as usize)).collect();
                Ok(ComparisonStep::Kind { tests, example: writer.term(terms, kind.example)? })
            })?;
        }
    }
    Ok(())
}

pub fn exploration(
    levels: &Levels,
    found: &Exploration,
    terms: &mut Terms,
    pomsets: &Pomsets,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<()> {
    if !recorder.is_on() {
        return Ok(());
    }
    let top = levels.top();
    let mut describer = Describer::new(&top.graph, budget);
    for (node, leaf) in
        top.graph.nodes().filter_map(|node| Some((node, &top.leaves[top.leaf_at(node)? as usize])))
    {
        let mut summands: Vec<Term> = leaf.letters.iter().map(|&a| terms.make(Form::Letter(a))).collect();
        terms.sort(&mut summands, budget)?;
        summands.extend(leaf.test.map(|test| test_name(levels, terms, 1, test)));
        describer.assume(node, terms.sum(&summands, budget)?);
    }
    let mut describe = |terms: &mut Terms, stack: Stack| {
        let nodes = found
            .machine
            .contents(stack)
            .map(|node| describer.term(terms, node))
            .collect::<Limited<Vec<_>>>()?;
        terms.product(Composition::Sequential, &nodes, budget)
    };
    let mut pairs = match found.pairs.last() {
        Some(&last) if found.refuted => found.path(last),
        _ => found.pairs.clone(),
    };
    // The pairs in between only take a sum or a star apart.
    pairs.retain(|pair| match found.machine.action(pair.stack) {
        Action::Accept(_) => true,
        Action::Read(node, _) => top.leaf_at(node).is_some(),
    });
    pairs.sort_by_key(|pair| pair.side);
    recorder.record(|| ComparisonStep::Pairs { refuted: found.refuted });
    let mut writer = PomsetWriter::new(pomsets, budget);
    for pair @ Pair { side, stack, set, .. } in pairs {
        tell(recorder, || {
            let word =
                found.word(pair).into_iter().map(|u| writer.term(terms, u)).collect::<Limited<Vec<_>>>()?;
            let mut others = found
                .sets
                .get(set as usize)
                .iter()
                .map(|&s| describe(terms, s))
                .collect::<Limited<Vec<_>>>()?;
            terms.sort(&mut others, budget)?;
            let (read, rest) =
                (terms.product(Composition::Sequential, &word, budget)?, describe(terms, stack)?);
            Ok(ComparisonStep::Pair { side, read, rest, other_rest: terms.sum(&others, budget)? })
        })?;
    }
    Ok(())
}
