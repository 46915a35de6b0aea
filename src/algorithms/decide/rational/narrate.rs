//! Turns the tests, the kinds and the outcome of a comparison into steps for a reader.

use super::claims::{ClaimFinder, Factor, Ground, Remainders};
use super::kinds::Pass;
use super::levels::{Kind, Levels};
use super::thread_cases::{Cases, cases};
use super::thread_counts::{Pattern, patterns};
use crate::algorithms::decide::Side;
use crate::algorithms::decide::steps::GeneralStep;
use crate::algorithms::equations::system::{Describer, Node};
use crate::algorithms::words::stack_automaton::{Stack, StackAutomaton};
use crate::base::budget::Budget;
use crate::base::components::reachable;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::thresholds::{PATTERN_EFFORT, RETELLING_EFFORT};
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::pomset::{Parts, Pomset, PomsetWriter, Pomsets};
use crate::objects::term::{Composition, Form, Term, Terms};

#[derive(Clone, Debug)]
pub enum ComparisonStep {
    SameEquations,
    General(GeneralStep),
    /// Begins the names of the tests of a level; the top one is level 0.
    Level {
        depth: usize,
        how: Composition,
    },
    /// `name` stands for the pomsets of `union` that are composed as `how` says.
    Test {
        name: Term,
        how: Composition,
        union: Term,
        /// The side that asks the test, if just one does.
        side: Option<Side>,
        /// For a parallel test, the numbers of threads that it allows.
        patterns: Vec<Pattern>,
        /// For a sequential test that has names inside it, its regular expression.
        view: Option<Term>,
    },
    /// Begins the question whether `side` is included in the other.
    Inclusion {
        side: Side,
    },
    /// Each pomset of `included` passes all the other side's tests in one of `choices`.
    Within {
        included: Term,
        how: Composition,
        choices: Vec<Vec<Term>>,
        /// For a parallel test, if a few show it.
        cases: Option<Cases>,
    },
    /// `example` is a pomset of `included`, and passes just `others` of the other side's tests.
    Example {
        included: Term,
        others: Vec<Term>,
        example: Term,
    },
    /// The first remainder is within the second, since the [`Self::Move`]s that follow are, or else by `ground`.
    Claim {
        number: usize,
        remainders: [Term; 2],
        can_end: bool,
        ground: Option<Ground>,
    },
    /// After any of `factors`, each a letter or the tests that it passes, the claim comes to this.
    Move {
        factors: Vec<Vec<Term>>,
        remainders: [Term; 2],
        ground: Ground,
    },
    /// Ends the claims.
    Proved,
    /// On the way to a witness: after `read`, the inclusion would need the first remainder within the second.
    Needs {
        read: Term,
        remainders: [Term; 2],
        is_last: bool,
    },
    /// The inclusion holds whatever the large parts are that both sides have.
    ByParts,
    /// The regular expressions were compared by a search that is too long to show.
    Unshown {
        holds: bool,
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

/// `P1`, `P2`, … for the parallel tests and `S1`, `S2`, … for the sequential ones, from the top.
fn test_name(levels: &Levels, terms: &mut Terms, depth: usize, test: usize) -> Term {
    let how = levels.levels[depth].how;
    let above = levels.levels[1..depth].iter().filter(|level| level.how == how);
    let number = above.map(|level| level.roots.len()).sum::<usize>() + test + 1;
    terms.symbol(&format!("{}{number}", if how == Composition::Parallel { 'P' } else { 'S' }))
}

/// By leaf of a level, the letters and the name of the test that it may be.
fn summands(levels: &Levels, depth: usize, terms: &mut Terms, budget: &Budget) -> Limited<Vec<Vec<Term>>> {
    let mut all = Vec::new();
    for leaf in &levels.levels[depth].leaves {
        let mut summands: Vec<Term> = leaf.letters.iter().map(|&a| terms.make(Form::Letter(a))).collect();
        terms.sort(&mut summands, budget)?;
        summands.extend(leaf.test.map(|test| test_name(levels, terms, depth + 1, test)));
        all.push(summands);
    }
    Ok(all)
}

pub fn tests(
    levels: &Levels,
    terms: &mut Terms,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<()> {
    if !recorder.is_on() {
        return Ok(());
    }
    let mut describer = Describer::new(&levels.stratified.system, budget);
    let asked = [levels.asked_by(Side::Left, budget)?, levels.asked_by(Side::Right, budget)?];
    for (depth, level) in levels.levels.iter().enumerate().skip(1) {
        let (how, summands) = (level.how, summands(levels, depth, terms, budget)?);
        let mut words = WordDescriber::at(levels, depth, terms, budget)?;
        recorder.record(|| ComparisonStep::Level { depth, how });
        for (test, nodes) in (0..).zip(&levels.levels[depth - 1].inner_tests) {
            recorder.try_record(|| {
                let union = describer.each(terms, nodes)?;
                let sides = Vec::from_iter(
                    Side::BOTH.into_iter().filter(|&side| asked[side as usize][depth].tests.contains(&test)),
                );
                let has_names = level
                    .leaves_below(&[test], budget)?
                    .iter()
                    .any(|&leaf| level.leaves[leaf as usize].test.is_some());
                let is_parallel = how == Composition::Parallel;
                Ok(ComparisonStep::Test {
                    name: test_name(levels, terms, depth, test as usize),
                    how,
                    union: terms.sum(&union, budget)?,
                    side: sides.first().copied().filter(|_| sides.len() == 1),
                    patterns: if is_parallel {
                        patterns(level, test, &summands, terms, budget)?
                    } else {
                        Vec::new()
                    },
                    view: (has_names && !is_parallel)
                        .then(|| words.node(terms, level.roots[test as usize]))
                        .transpose()?,
                })
            })?;
        }
    }
    Ok(())
}

/// Begins the inclusion of `side`, with the `kinds` of each level. If there is a `witness`, they may be only
/// the small ones, and just those are told that occur in it.
pub fn inclusion(
    levels: &Levels,
    (side, kinds, witness): (Side, &[Vec<Kind>], Option<Pomset>),
    terms: &mut Terms,
    pomsets: &Pomsets,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<()> {
    recorder.record(|| ComparisonStep::Inclusion { side });
    let parts_of = |u| match pomsets.parts(u) {
        Parts::Sequence(factors) => factors.to_vec(),
        Parts::Parallel(threads) => threads.iter().map(|&(thread, _)| thread).collect(),
        Parts::Empty | Parts::Letter(_) => Vec::new(),
    };
    let parts = reachable(witness, parts_of, budget)?;
    let mut writer = PomsetWriter::new(pomsets, budget);
    let kinds_below = |depth: usize| kinds.get(depth + 1).map_or(&[][..], Vec::as_slice);
    for (depth, kinds) in kinds.iter().enumerate().rev() {
        let mut by_test = OrderedMap::<u32, Vec<&Kind>>::default();
        // A test that both sides ask is plainly within itself.
        let unshared = kinds.iter().filter(|kind| !kind.others.contains(&kind.included));
        unshared.for_each(|kind| by_test.entry(kind.included).or_default().push(kind));
        for (included, kinds) in by_test {
            let included = test_name(levels, terms, depth, included as usize);
            let names = |terms: &mut Terms, kind: &Kind| {
                Vec::from_iter(kind.others.iter().map(|&test| test_name(levels, terms, depth, test as usize)))
            };
            if witness.is_none() && kinds.iter().all(|kind| !kind.others.is_empty()) {
                let how = levels.levels[depth].how;
                recorder.try_record(|| {
                    let cases = match how {
                        Composition::Parallel => {
                            thread_cases(levels, depth, &kinds, kinds_below(depth), terms, budget)?
                        }
                        Composition::Sequential => None,
                    };
                    let choices = kinds.iter().map(|kind| names(terms, kind)).collect();
                    Ok(ComparisonStep::Within { included, how, choices, cases })
                })?;
                continue;
            }
            let examples = kinds.iter().filter_map(|kind| Some((kind, kind.example?)));
            for (kind, example) in examples.filter(|(_, u)| witness.is_none() || parts.contains(u)) {
                recorder.try_record(|| {
                    Ok(ComparisonStep::Example {
                        included,
                        others: names(terms, kind),
                        example: writer.term(terms, example)?,
                    })
                })?;
            }
        }
    }
    Ok(())
}

/// Why the pomsets of one parallel test are all of its `kinds`. A thread is a letter or one of the kinds `below`.
fn thread_cases(
    levels: &Levels,
    depth: usize,
    kinds: &[&Kind],
    below: &[Kind],
    terms: &mut Terms,
    budget: &Budget,
) -> Limited<Option<Cases>> {
    // A test of several kinds would need a name for each.
    if OrderedSet::from_iter(below.iter().map(|kind| kind.included)).len() < below.len() {
        return Ok(None);
    }
    let names =
        Vec::from_iter(below.iter().map(|kind| test_name(levels, terms, depth + 1, kind.included as usize)));
    let level = &levels.levels[depth];
    let mut patterns_of = |test: u32, passes: fn(&Kind, u32) -> bool| {
        let mut threads = Vec::new();
        for leaf in &level.leaves {
            let is_in = |kind: &&Kind| leaf.test.is_some_and(|inner| passes(kind, inner as u32));
            let sequences = below.iter().zip(&names).filter(|(kind, _)| is_in(kind)).map(|(_, &name)| name);
            threads.push(Vec::from_iter(
                leaf.letters.iter().map(|&a| terms.make(Form::Letter(a))).chain(sequences),
            ));
        }
        Ok((test_name(levels, terms, depth, test as usize), patterns(level, test, &threads, terms, budget)?))
    };
    let (_, included) = patterns_of(kinds[0].included, |kind, test| kind.included == test)?;
    let mut other = |&test: &u32| patterns_of(test, |kind, test| kind.others.contains(&test));
    let choices =
        kinds.iter().map(|kind| kind.others.iter().map(&mut other).collect()).collect::<Limited<Vec<_>>>()?;
    Ok(budget.attempt(PATTERN_EFFORT, || cases(&included, &choices, terms, budget))?.flatten())
}

/// Writes the nodes and the stacks of a word level as terms, with the names of the tests in them.
pub struct WordDescriber<'a> {
    describer: Describer<'a>,
    budget: &'a Budget,
}

impl<'a> WordDescriber<'a> {
    /// For the top level.
    pub fn new(levels: &'a Levels, terms: &mut Terms, budget: &'a Budget) -> Limited<Self> {
        Self::at(levels, 0, terms, budget)
    }

    fn at(levels: &'a Levels, depth: usize, terms: &mut Terms, budget: &'a Budget) -> Limited<Self> {
        let (level, summands) = (&levels.levels[depth], summands(levels, depth, terms, budget)?);
        let mut describer = Describer::new(&level.graph, budget);
        for (node, leaf) in level.graph.nodes().filter_map(|node| Some((node, level.leaf_at(node)?))) {
            describer.assume(node, terms.sum(&summands[leaf as usize], budget)?);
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

    fn remainders(
        &mut self,
        terms: &mut Terms,
        finder: &ClaimFinder<'_>,
        [included, other]: &Remainders,
    ) -> Limited<[Term; 2]> {
        Ok([self.stacks(terms, &finder.nfa, included)?, self.stacks(terms, &finder.nfa, other)?])
    }
}

pub fn pass(
    levels: &Levels,
    (side, Pass { kinds, top, witness, .. }): (Side, &Pass),
    terms: &mut Terms,
    pomsets: &Pomsets,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<()> {
    if !recorder.is_on() {
        return Ok(());
    }
    inclusion(levels, (side, kinds, *witness), terms, pomsets, budget, recorder)?;
    let kinds = kinds.get(1).map_or(&[][..], Vec::as_slice);
    let mut finder = ClaimFinder::new(&levels.levels[0], kinds, budget);
    let start = finder.start(side);
    let mut narrator = Narrator {
        levels,
        finder,
        describer: WordDescriber::new(levels, terms, budget)?,
        terms,
        budget,
        recorder,
    };
    let is_shown = match top.as_ref().map(|found| found.accepted.first().map(|&(_, last)| found.word(last))) {
        Some(Some(word)) => narrator.refutation(start, &word, pomsets).map(|()| true)?,
        Some(None) => narrator.proof(start, kinds)?,
        None => false,
    };
    if !is_shown {
        recorder.record(|| ComparisonStep::Unshown { holds: witness.is_none() });
    }
    Ok(())
}

struct Narrator<'a, 'r> {
    levels: &'a Levels,
    finder: ClaimFinder<'a>,
    describer: WordDescriber<'a>,
    terms: &'r mut Terms,
    budget: &'a Budget,
    recorder: &'r mut Recorder<ComparisonStep>,
}

impl Narrator<'_, '_> {
    fn refutation(&mut self, mut remainders: Remainders, word: &[Pomset], pomsets: &Pomsets) -> Limited<()> {
        let Self { finder, describer, terms, budget, recorder, .. } = self;
        let mut writer = PomsetWriter::new(pomsets, budget);
        for length in 0..=word.len() {
            recorder.try_record(|| {
                if let Some(&factor) = word[..length].last() {
                    remainders = finder.read(&remainders, factor)?;
                }
                let factors =
                    word[..length].iter().map(|&u| writer.term(terms, u)).collect::<Limited<Vec<_>>>()?;
                Ok(ComparisonStep::Needs {
                    read: terms.product(Composition::Sequential, &factors, budget)?,
                    remainders: describer.remainders(terms, finder, &remainders)?,
                    is_last: length == word.len(),
                })
            })?;
        }
        Ok(())
    }

    /// Says whether the proof was short enough to tell.
    fn proof(&mut self, start: Remainders, kinds: &[Kind]) -> Limited<bool> {
        let Self { levels, finder, describer, terms, budget, recorder } = self;
        if let ground @ Some(_) = finder.plain_ground(&start)? {
            let remainders = describer.remainders(terms, finder, &start)?;
            recorder.record(|| ComparisonStep::Claim { number: 1, remainders, can_end: false, ground });
            return Ok(true);
        }
        let Some(claims) = budget.attempt(RETELLING_EFFORT, || finder.prove(start))?.flatten() else {
            return Ok(false);
        };
        for (number, claim) in (1..).zip(&claims) {
            recorder.try_record(|| {
                let remainders = describer.remainders(terms, finder, &claim.remainders)?;
                Ok(ComparisonStep::Claim { number, remainders, can_end: claim.can_end, ground: None })
            })?;
            for step in &claim.moves {
                recorder.try_record(|| {
                    let name = |factor: &Factor| match *factor {
                        Factor::Letter(a) => vec![terms.make(Form::Letter(a))],
                        Factor::Kind(kind) => {
                            let Kind { included, ref others, .. } = kinds[kind];
                            let tests = [included]
                                .into_iter()
                                .chain(others.iter().copied().filter(|&other| other != included));
                            tests.map(|test| test_name(levels, terms, 1, test as usize)).collect()
                        }
                    };
                    let mut factors = Vec::from_iter(step.factors.iter().map(name));
                    factors.sort_by(|one, other| {
                        one.len().cmp(&other.len()).then(terms.compare(one[0], other[0]))
                    });
                    factors.dedup();
                    let remainders = describer.remainders(terms, finder, &step.remainders)?;
                    let ground = match step.ground {
                        Ground::Claim(number)
                            if describer.remainders(terms, finder, &claims[number - 1].remainders)?
                                != remainders =>
                        {
                            Ground::UnfoldedClaim(number)
                        }
                        ground => ground,
                    };
                    Ok(ComparisonStep::Move { factors, remainders, ground })
                })?;
            }
        }
        recorder.record(|| ComparisonStep::Proved);
        Ok(true)
    }
}
