//! Commutative regular expressions over numbered atoms: the multiset views.
//!
//! Such an expression is a semilinear set of count vectors, but the set can be exponentially larger
//! than the expression. So the atoms are first cut into [`blocks`] that no star joins, and the blocks
//! are read one at a time, as a word automaton reads letters. Only what lies within one block ever
//! becomes a [`Semilinear`] set, whose kinds come from a [`covering`] or from automata on binary [`digits`].

mod blocks;
pub mod classifier;
mod commutative;
mod covering;
mod digits;
#[cfg(test)]
mod method_tests;
pub mod orders;
mod shapes;

use crate::algorithms::equations::views::Level;
use crate::algorithms::semilinear::Semilinear;
use crate::algorithms::semilinear::monoid::Vector;
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited, add_multiple};
use crate::base::methods::{Method, Share, take_turns};
use crate::base::thresholds::COUNTING_FIRST_TURN;
use blocks::{Blocks, Residuals};
use commutative::{Commutative, Semilinears};
use rustc_hash::FxHashMap;
use shapes::Shapes;
use std::collections::BTreeSet;
use std::rc::Rc;

type Run = fn(&[Demand], &[u64], &Budget) -> Limited<Vec<VectorKind>>;

/// The ways to find the kinds of one block.
pub const METHODS: [Method<Run>; 3] = [
    // The quickest in many dimensions, but it need not end.
    Method {
        name: "covering",
        purpose: "counts of threads: splits linear sets along their periods until each is plainly covered",
        share: Share::Percent(100),
        run: covering::least_kinds,
    },
    // For slanted cones, which no splitting along periods follows.
    Method {
        name: "cuts",
        purpose: "counts of threads: cuts linear sets by the lattices, cones and holes of the other side's",
        share: Share::Percent(100),
        run: covering::least_kinds_by_cuts,
    },
    // The other two count up to each number that they meet.
    Method {
        name: "digits",
        purpose: "counts of threads: runs automata on their binary digits, which makes large numbers cheap",
        share: Share::Percent(100),
        run: digits::kinds,
    },
];

/// A set of tests that is exactly what holds of some multiset of two or more atoms.
pub struct MultisetKind {
    pub tests: Vec<u32>,
    /// A lightest such multiset: atoms and their counts.
    pub example: Vec<(usize, u64)>,
}

/// The count vectors that some test allows within one block.
pub struct Demand {
    set: Rc<Semilinear>,
    /// Whether the first test makes this demand. Only the vectors of such sets are of interest.
    is_wanted: bool,
    /// Whether one of the other tests makes it. It must then be known exactly which vectors meet it.
    is_asked: bool,
}

/// A lightest vector of those that meet the same demands.
pub struct VectorKind {
    /// The places of demands that it meets: all such that are asked, and one or more that are wanted.
    sets: Vec<usize>,
    /// The sum of the counts, or 2 if it is more, since a test only holds of two or more atoms.
    atoms: u64,
    counts: Vector,
    weight: u64,
}

fn vector_kinds(demands: &[Demand], weights: &[u64], budget: &Budget) -> Limited<Vec<VectorKind>> {
    // The facets of a cone can overflow where the vectors themselves do not.
    let mut failure = Limit::NoMethod;
    let play = |run: &Run| match run(demands, weights, budget) {
        Err(Limit::Overflow) => {
            failure = Limit::Overflow;
            Ok(None)
        }
        kinds => kinds.map(Some),
    };
    take_turns(&METHODS, COUNTING_FIRST_TURN, budget, play)?.map(|(kinds, _)| kinds).ok_or(failure)
}

/// The tests of a multiset level, over atoms that are each given by the leaves that they match.
pub struct Multisets {
    blocks: Blocks,
    semilinears: Semilinears,
}

impl Multisets {
    /// From here on, a test is known by its place in `tests`.
    pub fn new(level: &Level, tests: &[u32], atoms: &[&[u32]], budget: &Budget) -> Limited<Self> {
        Ok(Self { blocks: Blocks::new(level, tests, atoms, budget)?, semilinears: Semilinears::default() })
    }

    /// The union of the tests as one set, with the blocks multiplied out. The empty multiset may be in it or not.
    pub fn counts(mut self, budget: &Budget) -> Limited<Semilinear> {
        let summands = Vec::from_iter(self.blocks.tests.iter().map(|&(_, x)| x));
        let (union, places) = (self.blocks.arena.sum(&summands, budget)?, self.blocks.places());
        let set = self.semilinears.of(&self.blocks.arena, union, 0..places.len(), budget)?;
        set.mapped(|vector| places.iter().map(|&place| vector[place]).collect(), budget)
    }

    /// The tests that hold of the multiset with these counts, by atom.
    pub fn tests_holding(&mut self, counts: &[u64], budget: &Budget) -> Limited<Vec<u32>> {
        let mut residuals = self.blocks.tests.clone();
        for block in 0..self.blocks.len() {
            let range = self.blocks.range(block);
            let vector: Vec<u64> = self.blocks.atoms(block).iter().map(|&atom| counts[atom]).collect();
            let mut holding = Vec::new();
            for inside in self.insides(&residuals, block, budget)? {
                if self
                    .semilinears
                    .of(&self.blocks.arena, inside, range.clone(), budget)?
                    .contains(&vector, budget)?
                {
                    holding.push(inside);
                }
            }
            residuals = self.advance(&residuals, block, &holding, budget)?;
        }
        Ok(residuals.into_iter().map(|(test, _)| test).collect())
    }

    /// For each summand of the first test, some tests that include it: those for which `effort` steps of
    /// comparing [`shapes`] prove so.
    pub fn plainly_above_first(&mut self, effort: u64, budget: &Budget) -> Limited<Vec<Vec<u32>>> {
        let Some(&(0, first)) = self.blocks.tests.first() else { return Ok(Vec::new()) };
        let summands = Vec::from_iter(self.blocks.arena.summands(first).filter(|&x| x != Commutative::ONE));
        let (mut above, mut shapes) =
            (vec![Vec::new(); summands.len()], Shapes::new(&mut self.blocks.arena, budget));
        for (&summand, above) in summands.iter().zip(&mut above) {
            for &(test, x) in &self.blocks.tests {
                let holds =
                    x == first || budget.attempt(effort, || shapes.is_within(summand, x))? == Some(true);
                above.extend(holds.then_some(test));
            }
        }
        Ok(above)
    }

    /// Kinds of the multisets that pass the first test. For every such multiset, one of these passes no more
    /// tests and is no heavier. An atom weighs as `weights` says.
    pub fn kinds_within_first(&mut self, weights: &[u64], budget: &Budget) -> Limited<Vec<MultisetKind>> {
        let has_first = |residuals: &Residuals| residuals.first().is_some_and(|&(test, _)| test == 0);
        if !has_first(&self.blocks.tests) {
            return Ok(Vec::new());
        }
        // After each block: what the tests still ask and how many atoms were taken (counted up to two), with
        // the least weight that leads there and the way that it takes.
        let mut layer = OrderedMap::from_iter([((self.blocks.tests.clone(), 0), (0, None))]);
        // A way is a linked list: a block, the counts taken from it, and the place of the way before.
        let mut ways: Vec<(usize, Vector, Option<usize>)> = Vec::new();
        for block in 0..self.blocks.len() {
            let block_weights: Vec<u64> =
                self.blocks.atoms(block).iter().map(|&atom| weights[atom]).collect();
            let mut known = FxHashMap::default();
            let mut next = OrderedMap::<(Residuals, u64), (u64, Option<usize>)>::default();
            for ((residuals, atoms), (weight, way)) in layer {
                let question @ (wanted, asked) = &(
                    self.insides(&residuals[..1], block, budget)?,
                    self.insides(&residuals[1..], block, budget)?,
                );
                let insides = Vec::from_iter(wanted.iter().chain(asked).copied().collect::<BTreeSet<_>>());
                if !known.contains_key(question) {
                    let mut demands = Vec::new();
                    for inside in &insides {
                        let set = self.semilinears.of(
                            &self.blocks.arena,
                            *inside,
                            self.blocks.range(block),
                            budget,
                        )?;
                        demands.push(Demand {
                            set,
                            is_wanted: wanted.binary_search(inside).is_ok(),
                            is_asked: asked.binary_search(inside).is_ok(),
                        });
                    }
                    known.insert(question.clone(), vector_kinds(&demands, &block_weights, budget)?);
                }
                for kind in &known[question] {
                    let holding: Vec<Commutative> = kind.sets.iter().map(|&set| insides[set]).collect();
                    let key =
                        (self.advance(&residuals, block, &holding, budget)?, (atoms + kind.atoms).min(2));
                    let total = add_multiple(weight, 1, kind.weight)?;
                    if has_first(&key.0) && next.get(&key).is_none_or(|&(best, _)| total < best) {
                        ways.extend((kind.atoms > 0).then(|| (block, kind.counts.clone(), way)));
                        next.insert(key, (total, if kind.atoms > 0 { Some(ways.len() - 1) } else { way }));
                    }
                }
            }
            layer = next;
        }
        let kinds =
            layer.into_iter().filter(|((_, atoms), _)| *atoms == 2).map(|((residuals, _), (_, way))| {
                let steps = std::iter::successors(way, |&step| ways[step].2).map(|step| &ways[step]);
                let counts = steps.flat_map(|(block, counts, _)| {
                    self.blocks.atoms(*block).iter().copied().zip(counts.iter().copied())
                });
                MultisetKind {
                    tests: residuals.into_iter().map(|(test, _)| test).collect(),
                    example: counts.collect(),
                }
            });
        Ok(kinds.collect())
    }

    /// The distinct demands that `residuals` make of `block`, sorted.
    fn insides(
        &mut self,
        residuals: &[(u32, Commutative)],
        block: usize,
        budget: &Budget,
    ) -> Limited<Vec<Commutative>> {
        let mut insides = Vec::new();
        for &(_, residual) in residuals {
            insides.extend(self.blocks.split(residual, block, budget)?.iter().map(|part| part.0));
        }
        insides.sort_unstable();
        insides.dedup();
        Ok(insides)
    }

    /// The residuals after a part of `block` that meets exactly the demands `holding`, which are sorted.
    fn advance(
        &mut self,
        residuals: &Residuals,
        block: usize,
        holding: &[Commutative],
        budget: &Budget,
    ) -> Limited<Residuals> {
        let mut advanced = Vec::new();
        for &(test, residual) in residuals {
            let parts = self.blocks.split(residual, block, budget)?;
            budget.spend(parts.len())?;
            let rests: Vec<_> = parts
                .iter()
                .filter(|part| holding.binary_search(&part.0).is_ok())
                .map(|part| part.1)
                .collect();
            if !rests.is_empty() {
                advanced.push((test, self.blocks.arena.sum(&rests, budget)?));
            }
        }
        Ok(advanced)
    }
}
