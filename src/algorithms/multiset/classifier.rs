//! All the kinds of a multiset level, each with all its multisets.
//!
//! A comparison needs an example of each least kind. Intersection and difference need every kind whole, so
//! here the blocks are read by a deterministic automaton: its states are what the tests still ask, and its
//! letters are the cells of the Venn diagram of what they ask of the next block.

use super::Multisets;
use super::blocks::Residuals;
use super::commutative::Commutative;
use crate::algorithms::equations::views::{Level, Operands};
use crate::algorithms::semilinear::chains::{Chain, Chains};
use crate::algorithms::semilinear::cuts::{Cutter, Sides};
use crate::algorithms::semilinear::monoid::size;
use crate::algorithms::semilinear::{Hybrid, Linear, Semilinear};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The vectors that are in exactly the sets `within`, of those that were asked about.
pub struct Cell {
    within: Vec<usize>,
    pub set: Semilinear,
}

/// The vectors of one block, sorted by the demands that they meet.
pub struct Partition {
    pub atoms: Rc<[usize]>,
    pub cells: Vec<Cell>,
    /// Each demand that is wholly among the cells, as it was written, with the number of its cells.
    whole_demands: Vec<(usize, Rc<Semilinear>, usize)>,
}

pub enum Stage {
    /// The stage after each cell.
    Reading(Rc<Partition>, Vec<usize>),
    /// The kind, unless only multisets of fewer than two atoms get here.
    Done(Option<u32>),
}

pub struct Classifier {
    /// The tests that the multisets of each kind pass.
    pub kinds: Vec<Vec<u32>>,
    /// By atom, its place in the order in which the blocks are read.
    pub places: Vec<usize>,
    /// The first is the start, if there is any.
    pub stages: Vec<Stage>,
}

impl Classifier {
    /// The kinds whose tests are asked by all the `required` operands. A test is known by its place in `tests`,
    /// also in `operands`, and each atom is given by the leaves that it matches.
    pub fn new(
        level: &Level,
        tests: &[u32],
        atoms: &[&[u32]],
        operands: &[Operands],
        required: Operands,
        budget: &Budget,
    ) -> Limited<Self> {
        let multisets = Multisets::new(level, tests, atoms, budget)?;
        let (start, places) = (multisets.blocks.tests.clone(), multisets.blocks.places());
        let is_wanted =
            Operands::all(start.iter().map(|&(test, _)| operands[test as usize])).includes(required);
        let mut residuals = OrderedSet::from_iter(is_wanted.then_some(start));
        let (cutter, partitions) = (Cutter::new(budget), FxHashMap::default());
        let mut reader = Reader { multisets, operands, required, budget, cutter, partitions };
        let mut stages = Vec::new();
        while let Some(asked) = residuals.get_index(stages.len()).cloned() {
            stages.push(reader.stage(&asked, &mut residuals)?);
        }
        let mut classifier = Self { kinds: Vec::new(), places, stages };
        for stage in classifier.ends_of_composites(budget)? {
            classifier.stages[stage] = Stage::Done(Some(classifier.kinds.len() as u32));
            classifier.kinds.push(residuals[stage].iter().map(|&(test, _)| test).collect());
        }
        Ok(classifier)
    }

    /// Numbers the kinds in an order that does not depend on the atoms.
    pub fn sort_kinds(&mut self) {
        let unsorted = self.kinds.clone();
        self.kinds.sort_unstable();
        for stage in &mut self.stages {
            if let Stage::Done(Some(kind)) = stage {
                *kind = self.kinds.partition_point(|tests| *tests < unsorted[*kind as usize]) as u32;
            }
        }
    }

    /// The last stages that a multiset of two or more atoms reaches.
    fn ends_of_composites(&self, budget: &Budget) -> Limited<Vec<usize>> {
        let size = |part: &Hybrid| {
            if part.periods.is_empty() {
                part.bases().iter().map(|base| size(base).min(2)).max()
            } else {
                Some(2)
            }
        };
        let mut reached = OrderedSet::from_iter(self.stages.first().map(|_| (0, 0u64)));
        let (mut next, mut ends) = (0, Vec::new());
        while let Some(&(stage, atoms)) = reached.get_index(next) {
            match &self.stages[stage] {
                Stage::Done(_) => ends.extend((atoms == 2).then_some(stage)),
                Stage::Reading(partition, after) => {
                    for (cell, &after) in partition.cells.iter().zip(after) {
                        budget.spend(cell.set.0.len())?;
                        reached.insert((
                            after,
                            2.min(atoms + cell.set.0.iter().filter_map(size).max().unwrap_or(0)),
                        ));
                    }
                }
            }
            next += 1;
        }
        Ok(ends)
    }

    /// The multisets that pass exactly the tests of one of `kinds`, which are sorted. Those of fewer than
    /// two atoms may be among them or not.
    pub fn members(&self, kinds: &[u32], chains: &mut Chains, budget: &Budget) -> Limited<Option<Chain>> {
        Selector { stages: &self.stages, kinds, chains, budget, known: FxHashMap::default() }.members_after(0)
    }
}

/// What some residuals ask of a block, sorted, and for which operands.
type Demands = Vec<(Commutative, Operands)>;

struct Reader<'a> {
    multisets: Multisets,
    operands: &'a [Operands],
    required: Operands,
    budget: &'a Budget,
    cutter: Cutter<'a>,
    partitions: FxHashMap<(usize, Demands), Rc<Partition>>,
}

impl Reader<'_> {
    /// Reads the first block that `asked` mentions. Any before it can only be empty.
    fn stage(&mut self, asked: &Residuals, all: &mut OrderedSet<Residuals>) -> Limited<Stage> {
        let blocks = &mut self.multisets.blocks;
        let lowest = asked.iter().map(|&(_, x)| blocks.arena.summary(x).lowest).min();
        let Some(block) = lowest.and_then(|atom| blocks.holding(atom)) else { return Ok(Stage::Done(None)) };
        let mut demands = OrderedMap::<Commutative, Operands>::default();
        for &(test, residual) in asked {
            for &(inside, _) in blocks.split(residual, block, self.budget)?.iter() {
                self.budget.tick()?;
                let operands = demands.entry(inside).or_default();
                *operands = Operands::all([*operands, self.operands[test as usize]]);
            }
        }
        demands.sort_unstable_keys();
        let key = (block, Vec::from_iter(demands));
        if !self.partitions.contains_key(&key) {
            let partition = self.partition(block, &key.1)?;
            self.partitions.insert(key.clone(), Rc::new(partition));
        }
        let (partition, mut after) = (self.partitions[&key].clone(), Vec::new());
        for cell in &partition.cells {
            let holding: Vec<Commutative> = cell.within.iter().map(|&demand| key.1[demand].0).collect();
            after.push(all.insert_full(self.multisets.advance(asked, block, &holding, self.budget)?).0);
        }
        Ok(Stage::Reading(partition, after))
    }

    fn partition(&mut self, block: usize, demands: &Demands) -> Limited<Partition> {
        let Multisets { blocks, semilinears, .. } = &mut self.multisets;
        let set = |&(x, _): &(_, _)| semilinears.of(&blocks.arena, x, blocks.range(block), self.budget);
        let sets: Vec<Rc<Semilinear>> = demands.iter().map(set).collect::<Limited<_>>()?;
        let (enough, partial): (Vec<usize>, Vec<usize>) =
            (0..demands.len()).partition(|&i| demands[i].1.includes(self.required));
        let mut region: Vec<Cell> =
            enough.iter().map(|&i| Cell { within: vec![i], set: Semilinear::clone(&sets[i]) }).collect();
        for (place, &i) in partial.iter().enumerate() {
            for &j in &partial[place + 1..] {
                self.budget.tick()?;
                if Operands::all([demands[i].1, demands[j].1]).includes(self.required) {
                    let set = self.cutter.intersection(&sets[i], &sets[j])?;
                    region.extend((!set.0.is_empty()).then(|| Cell { within: vec![i, j], set }));
                }
            }
        }
        let cells = cells(region, &sets, &mut self.cutter, self.budget)?;
        let mut counts = vec![0; sets.len()];
        cells.iter().flat_map(|cell| &cell.within).for_each(|&demand| counts[demand] += 1);
        let whole_demands = enough.into_iter().map(|i| (i, sets[i].clone(), counts[i])).collect();
        Ok(Partition { atoms: blocks.atoms(block).into(), cells, whole_demands })
    }
}

/// The cells of `sets` that are not empty within `region`, whose own `within` are taken on trust.
fn cells(
    region: Vec<Cell>,
    sets: &[Rc<Semilinear>],
    cutter: &mut Cutter<'_>,
    budget: &Budget,
) -> Limited<Vec<Cell>> {
    let mut cells = region;
    for (index, other) in sets.iter().enumerate() {
        let mut finer = OrderedMap::<Vec<usize>, Vec<Semilinear>>::default();
        for Cell { within, set } in cells {
            let Err(place) = within.binary_search(&index) else {
                finer.entry(within).or_default().push(set);
                continue;
            };
            let Sides { inside, outside } = cutter.cut(&set, other)?;
            let also = [&within[..place], &[index], &within[place..]].concat();
            for (within, set) in [(also, inside), (within, outside)] {
                if !set.0.is_empty() {
                    finer.entry(within).or_default().push(set);
                }
            }
        }
        let cell = |(within, mut sets): (_, Vec<Semilinear>)| {
            let set = match sets.len() {
                1 => sets.remove(0),
                _ => Semilinear::union(sets.into_iter().flat_map(|set| set.0), budget)?,
            };
            Ok(Cell { within, set })
        };
        cells = finer.into_iter().map(cell).collect::<Limited<_>>()?;
    }
    Ok(cells)
}

struct Selector<'a> {
    stages: &'a [Stage],
    kinds: &'a [u32],
    chains: &'a mut Chains,
    budget: &'a Budget,
    known: FxHashMap<usize, Option<Chain>>,
}

impl Selector<'_> {
    fn members_after(&mut self, stage: usize) -> Limited<Option<Chain>> {
        let (partition, after) = match &self.stages[stage] {
            Stage::Done(kind) => {
                return Ok(kind.filter(|kind| self.kinds.binary_search(kind).is_ok()).map(|_| Chain::END));
            }
            Stage::Reading(partition, after) => (partition, after),
        };
        if let Some(&known) = self.known.get(&stage) {
            return Ok(known);
        }
        let mut cells_by_rest = OrderedMap::<Chain, Vec<&Cell>>::default();
        for (cell, &after) in partition.cells.iter().zip(after) {
            if let Some(rest) = self.budget.descend(|| self.members_after(after))? {
                cells_by_rest.entry(rest).or_default().push(cell);
            }
        }
        let united = |(rest, cells)| Ok((rest, partition.union(cells, self.budget)?));
        let by_rest = cells_by_rest.into_iter().map(united).collect::<Limited<_>>()?;
        let chain = self.chains.make(&partition.atoms, by_rest, self.budget)?;
        self.known.insert(stage, chain);
        Ok(chain)
    }
}

impl Partition {
    /// A demand whose cells are all here is taken as it was written, and not in its pieces.
    fn union(&self, cells: Vec<&Cell>, budget: &Budget) -> Limited<Vec<Linear>> {
        let (mut parts, mut left) = (Vec::new(), cells.clone());
        for (demand, set, count) in &self.whole_demands {
            budget.spend(cells.len())?;
            let is_within = |cell: &&Cell| cell.within.binary_search(demand).is_ok();
            if left.iter().any(is_within) && cells.iter().copied().filter(is_within).count() == *count {
                parts.extend(set.linears());
                left.retain(|cell| !is_within(cell));
            }
        }
        parts.extend(left.into_iter().flat_map(|cell| cell.set.linears()));
        Ok(parts)
    }
}
