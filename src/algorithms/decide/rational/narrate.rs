//! Turns the kinds and the pairs that a comparison found into steps for a reader.

use super::atoms::Kind;
use super::inclusion::Pair;
use super::kinds::Pass;
use super::levels::Levels;
use crate::algorithms::decide::outcome::Side;
use crate::algorithms::equations::system::{Describer, Node};
use crate::algorithms::words::stack_automaton::{Action, Stack, StackAutomaton};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::pomset::{Pomset, PomsetWriter, Pomsets};
use crate::objects::term::{Composition, Form, Term, Terms};

#[derive(Clone, Debug)]
pub enum ComparisonStep {
    Simplified,
    SameEquations,
    /// Begins the tests of a level; the top one is level 0.
    Level {
        depth: usize,
        how: Composition,
    },
    Test {
        name: Term,
        union: Term,
    },
    /// Begins the question whether `side` is included in the other.
    Inclusion {
        side: Side,
    },
    /// Some pomset of `own` passes just `others` of the other side's tests; with no example, all pass them.
    Kind {
        depth: usize,
        own: Term,
        others: Vec<Term>,
        example: Option<Term>,
    },
    /// Begins the pairs of a proof, or those on the way to a witness.
    Pairs {
        refuted: bool,
    },
    /// After `read`, one way to go on in the included side is `rest`, and the other side has `other_rest`.
    Pair {
        read: Option<Term>,
        rest: Term,
        other_rest: Term,
        /// Whether `rest` is a summand of `other_rest`, so that it needs no more steps.
        is_plain: bool,
    },
    /// The search found that only `side` has `witness`.
    Found {
        side: Side,
        witness: Term,
    },
    Searched {
        size: u64,
        new_members: usize,
    },
}

/// Tests are numbered from the innermost level, as they are shown.
fn test_name(levels: &Levels, terms: &mut Terms, depth: usize, test: usize) -> Term {
    let deeper: usize = levels.levels[depth + 1..].iter().map(|level| level.roots.len()).sum();
    terms.symbol(&format!("T{}", deeper + test + 1))
}

/// Records a step that takes work to build, if it will be kept.
pub fn tell(
    recorder: &mut Recorder<ComparisonStep>,
    step: impl FnOnce() -> Limited<ComparisonStep>,
) -> Limited<()> {
    if let Some(place) = recorder.record(|| ComparisonStep::SameEquations) {
        recorder.steps[place] = step()?;
    }
    Ok(())
}

pub fn tests(
    levels: &Levels,
    terms: &mut Terms,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<()> {
    let mut describer = Describer::new(&levels.stratified.system, budget);
    for depth in (1..levels.levels.len()).rev() {
        recorder.record(|| ComparisonStep::Level { depth, how: levels.levels[depth].how });
        for (test, nodes) in levels.levels[depth - 1].inner_tests.iter().enumerate() {
            tell(recorder, || {
                let summands =
                    nodes.iter().map(|&node| describer.term(terms, node)).collect::<Limited<Vec<_>>>()?;
                Ok(ComparisonStep::Test {
                    name: test_name(levels, terms, depth, test),
                    union: terms.sum(&summands, budget)?,
                })
            })?;
        }
    }
    Ok(())
}

/// Begins the inclusion of `side`, with the `kinds` of each level.
pub fn inclusion(
    levels: &Levels,
    (side, kinds): (Side, &[Vec<Kind>]),
    terms: &mut Terms,
    pomsets: &Pomsets,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<()> {
    recorder.record(|| ComparisonStep::Inclusion { side });
    let mut writer = PomsetWriter::new(pomsets, budget);
    for (depth, kind) in
        kinds.iter().enumerate().rev().flat_map(|(depth, kinds)| kinds.iter().map(move |kind| (depth, kind)))
    {
        tell(recorder, || {
            let mut name = |test: u32| test_name(levels, terms, depth, test as usize);
            let (own, others) = (name(kind.own), kind.others.iter().map(|&test| name(test)).collect());
            Ok(ComparisonStep::Kind {
                depth,
                own,
                others,
                example: kind.example.map(|u| writer.term(terms, u)).transpose()?,
            })
        })?;
    }
    Ok(())
}

/// Writes the nodes and the stacks of the top level as terms, with the names of the tests in them.
pub struct WordDescriber<'a> {
    describer: Describer<'a>,
    budget: &'a Budget,
}

impl<'a> WordDescriber<'a> {
    pub fn new(levels: &'a Levels, terms: &mut Terms, budget: &'a Budget) -> Limited<Self> {
        let top = &levels.levels[0];
        let mut describer = Describer::new(&top.graph, budget);
        for (node, leaf) in
            top.graph.nodes().filter_map(|node| Some((node, &top.leaves[top.leaf_at(node)? as usize])))
        {
            let mut summands: Vec<Term> = leaf.letters.iter().map(|&a| terms.make(Form::Letter(a))).collect();
            terms.sort(&mut summands, budget)?;
            summands.extend(leaf.test.map(|test| test_name(levels, terms, 1, test)));
            describer.assume(node, terms.sum(&summands, budget)?);
        }
        Ok(Self { describer, budget })
    }

    pub fn node(&mut self, terms: &mut Terms, node: Node) -> Limited<Term> {
        self.describer.term(terms, node)
    }

    /// The sum of what each of `stacks` has still to read.
    pub fn stacks(&mut self, terms: &mut Terms, nfa: &StackAutomaton, stacks: &[Stack]) -> Limited<Term> {
        let mut summands = Vec::new();
        for &stack in stacks {
            let nodes =
                nfa.contents(stack).map(|node| self.node(terms, node)).collect::<Limited<Vec<_>>>()?;
            summands.push(terms.product(Composition::Sequential, &nodes, self.budget)?);
        }
        terms.sort(&mut summands, self.budget)?;
        terms.sum(&summands, self.budget)
    }
}

pub fn pass(
    levels: &Levels,
    (side, Pass { kinds, top: found, .. }): (Side, &Pass),
    terms: &mut Terms,
    pomsets: &Pomsets,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<()> {
    if !recorder.is_on() {
        return Ok(());
    }
    inclusion(levels, (side, kinds), terms, pomsets, budget, recorder)?;
    let Some(found) = found else { return Ok(()) };
    let mut writer = PomsetWriter::new(pomsets, budget);
    let top = &levels.levels[0];
    let mut describer = WordDescriber::new(levels, terms, budget)?;
    let mut pairs = found.accepted.first().map_or_else(|| found.pairs.clone(), |&(_, last)| found.path(last));
    // The pairs in between only take a sum or a star apart.
    pairs.retain(|pair| match found.nfa.action(pair.stack) {
        Action::Accept(_) => true,
        Action::Read(node, _) => top.leaf_at(node).is_some(),
    });
    recorder.record(|| ComparisonStep::Pairs { refuted: !found.accepted.is_empty() });
    for pair @ Pair { stack, set, .. } in pairs {
        tell(recorder, || {
            let word = found.word(pair);
            let factors = word.iter().map(|&u| writer.term(terms, u)).collect::<Limited<Vec<_>>>()?;
            let read = Some(terms.product(Composition::Sequential, &factors, budget)?)
                .filter(|_| !word.contains(&Pomset::EMPTY));
            Ok(ComparisonStep::Pair {
                read,
                is_plain: found.sets.get(set as usize).contains(&stack),
                rest: describer.stacks(terms, &found.nfa, &[stack])?,
                other_rest: describer.stacks(terms, &found.nfa, found.sets.get(set as usize))?,
            })
        })?;
    }
    Ok(())
}
