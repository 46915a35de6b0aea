//! Decides whether any system lies within a rational one, and finds a smallest witness.
//!
//! The exact comparison needs little of the included side: only that it splits into word levels and
//! multiset levels. Any system of bounded depth does. Its multiset levels are regular by Parikh's theorem,
//! and its word levels are context-free, which [`triples`](super::triples) can run. A system of unbounded
//! depth is never included, and a [`cut`] of it has a smallest witness.

use super::triples::{Triples, word_kinds};
use crate::algorithms::decide::Side;
use crate::algorithms::decide::rational::kinds::{Aim, Inner};
use crate::algorithms::decide::rational::levels::{Kind, Levels};
use crate::algorithms::decide::rational::narrate;
use crate::algorithms::decide::rational::narrate::{ComparisonStep, WordDescriber};
use crate::algorithms::decide::steps::GeneralStep;
use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::system::{Language, Node, System};
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::thresholds::ARITHMETIC_EFFORT;
use crate::objects::pomset::{Pomset, PomsetWriter, Pomsets};
use crate::objects::term::{Composition, Form, Terms};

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
    let levels = Levels::of(analysis, budget)?;
    refute(&levels, side, aim, pomsets, budget, |Refutation { kinds, triples, witness }, pomsets| {
        if recorder.is_on() {
            narrate::tests(&levels, terms, budget, recorder)?;
            narrate::inclusion(&levels, (side, kinds, witness), terms, pomsets, budget, recorder)?;
            recorder
                .record(|| ComparisonStep::General(GeneralStep::Summaries { refuted: witness.is_some() }));
            summarise(&levels, triples, terms, pomsets, budget, recorder)?;
        }
        Ok(())
    })
}

/// What came of looking for a witness.
pub(super) struct Refutation<'a> {
    /// By level.
    pub kinds: &'a [Vec<Kind>],
    triples: &'a Triples<'a>,
    pub witness: Option<Pomset>,
}

/// A smallest witness, on levels whose words are context-free for `side`. It begins with `aim`.
pub(super) fn refute(
    levels: &Levels,
    side: Side,
    mut aim: Aim,
    pomsets: &mut Pomsets,
    budget: &Budget,
    narrate: impl FnOnce(Refutation<'_>, &mut Pomsets) -> Limited<()>,
) -> Limited<Option<Pomset>> {
    loop {
        let inner = Inner::of(levels, side, aim, word_kinds, pomsets, budget)?;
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
        narrate(Refutation { kinds: &inner.kinds, triples: &triples, witness }, pomsets)?;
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

/// A part of bounded depth of any system, which has a smallest witness against a shallow language.
///
/// A node is copied once for each number of changes between `·` and `∥` above it, so no cycle of the
/// copies holds both. After so many changes that the result is too deep in any case, a product is replaced
/// by its smallest member with two non-empty operands. So a member of the system is either a member of
/// the part, or it is too deep and the part has another that is too deep and no larger.
///
/// The system of `analysis` with a new node: the part of `root` that matters against a language whose
/// members have at most this `depth`.
pub fn cut(
    analysis: &Analysis,
    terms: &mut Terms,
    root: Node,
    depth: u64,
    budget: &Budget,
) -> Limited<(System, Node)> {
    let (system, worst) = (analysis.system.clone(), analysis.worst_below(budget)?);
    let mut cutter = Cutter { analysis, worst, system, copies: OrderedMap::default(), depth, budget };
    let non_empty = cutter.copy(root, 0);
    let mut next = 0;
    while let Some((&(node, changes), &copy)) = cutter.copies.get_index(next) {
        budget.spend(4)?;
        let alternatives = cutter.alternatives(terms, node, changes)?;
        cutter.system.define(copy, alternatives);
        next += 1;
    }
    let empty = if analysis.smallest.nullable(root) { Node::ONE } else { Node::ZERO };
    let part = cutter.system.push_reduced(Form::Sum(empty, non_empty));
    Ok((cutter.system, part))
}

struct Cutter<'a> {
    analysis: &'a Analysis,
    worst: Vec<Recursion>,
    system: System,
    /// By node and number of changes. Each is defined after it is first wanted, which ties the cycles.
    copies: OrderedMap<(Node, u64), Node>,
    depth: u64,
    budget: &'a Budget,
}

impl Cutter<'_> {
    /// A node that has only members of `node`, and all the non-empty ones that matter.
    fn copy(&mut self, node: Node, changes: u64) -> Node {
        if !self.analysis.smallest.has_non_empty_member(node) {
            return Node::ZERO;
        }
        if self.worst[node.index()] != Recursion::Alternating {
            return node;
        }
        let numbered = |name: &str| if changes == 0 { name.into() } else { format!("{name}_{changes}") };
        let copy = || self.system.placeholder(self.analysis.system.name(node).map(numbered));
        *self.copies.entry((node, changes)).or_insert_with(copy)
    }

    fn alternatives(&mut self, terms: &mut Terms, node: Node, changes: u64) -> Limited<Vec<Node>> {
        let Analysis { system: original, smallest, .. } = self.analysis;
        let form = original.form(node);
        let (Some(how), Some((x, y))) = (form.composition(), original.halves(node)) else {
            return Ok(form.operands().map(|operand| self.copy(operand, changes)).collect());
        };
        let around = [Composition::Sequential, Composition::Parallel][changes as usize % 2];
        let inside = changes + u64::from(how != around);
        let both = if inside > changes && inside >= self.depth {
            let mut member = |operand| smallest.member(original, terms, operand, true, self.budget);
            let product = how.product(member(x)?, member(y)?);
            let product = terms.make(product);
            self.system.add(terms, Language::Expression(product), self.budget)?
        } else {
            let first = self.copy(x, inside);
            let second = if y == node { self.system.push(how.closure(first)) } else { self.copy(y, inside) };
            self.system.push(how.product(first, second))
        };
        let alone = [(x, y), (y, x)]
            .into_iter()
            .filter(|&(operand, other)| operand != node && smallest.nullable(other));
        Ok(alone.map(|(operand, _)| self.copy(operand, changes)).chain([both]).collect())
    }
}
