//! The kinds of pomsets at each level, found from the inside out, for one inclusion.
//!
//! The *kind* of a pomset with two or more parts is the set of tests that it passes; the level above
//! cannot tell two pomsets of one kind apart. Views have no negation, so a pomset that passes fewer of
//! the including side's tests is a better start for a witness than one that passes more. For each test of
//! the included side, only the kinds that are least in this way are kept, which keeps the alphabets small.
//!
//! Where the levels feed each other, each round finds kinds from those of the round before. There are finitely many,
//! and their examples only get smaller, so the rounds end.

use super::inclusion::Exploration;
use super::levels::{Atom, Atoms, Kind, Levels};
use super::multiset_level::MultisetQuestion;
use super::word_level::WordQuestion;
use crate::algorithms::decide::Side;
use crate::algorithms::equations::views::{Asked, Level};
use crate::algorithms::words::two_way::Goal;
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::methods::{Method, Share};
use crate::base::thresholds::{ARITHMETIC_EFFORT, COARSE_EFFORT, FORWARD_HEAD_START, SHAPE_EFFORT};
use crate::objects::pomset::{Pomset, Pomsets};
use std::collections::BTreeSet;

pub const ESTIMATES: Method = Method {
    name: "estimates",
    purpose: "a proof at a multiset level: compares shapes, or counts fewer kinds, where arithmetic is slow",
    share: Share::Fallback,
    run: (),
};

#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// Sizes are ignored, and a test that takes more than so many steps of arithmetic is estimated. A proof
    /// can be relied on, but a witness only if the pass says that it was exact.
    Proof(u64),
    /// A witness of the fewest events, if there is one with fewer than so many.
    WitnessBelow(u64),
}

impl Aim {
    /// Witnesses and examples have fewer events than this.
    pub fn bound(self) -> u64 {
        if let Self::WitnessBelow(bound) = self { bound } else { u64::MAX }
    }
}

/// One attempt at one inclusion.
pub struct Pass {
    /// By level. The top level has none: it is asked a different question.
    pub kinds: Vec<Vec<Kind>>,
    /// The pairs of the top level, unless it had to be searched from both ends.
    pub top: Option<Exploration>,
    pub witness: Option<Pomset>,
    /// Whether a witness found is real, and a smallest one.
    pub is_exact: bool,
}

impl Pass {
    /// Whether `side` has a witness of fewer than `bound` events. A proof is tried first, since it costs less.
    pub fn settle(
        levels: &Levels,
        side: Side,
        bound: u64,
        head_start: u64,
        pomsets: &mut Pomsets,
        budget: &Budget,
    ) -> Limited<Self> {
        if bound == u64::MAX {
            let proof = Self::run(levels, side, Aim::Proof(ARITHMETIC_EFFORT), head_start, pomsets, budget)?;
            if proof.is_exact || proof.witness.is_none() {
                return Ok(proof);
            }
        }
        Self::run(levels, side, Aim::WitnessBelow(bound), head_start, pomsets, budget)
    }

    /// At the top level, the forward search has `head_start` steps to itself.
    pub fn run(
        levels: &Levels,
        side: Side,
        aim: Aim,
        head_start: u64,
        pomsets: &mut Pomsets,
        budget: &Budget,
    ) -> Limited<Self> {
        let Inner { kinds, atoms, is_exact } = Inner::of(levels, side, aim, word_kinds, pomsets, budget)?;
        budget.enter_phase("comparing");
        let (level, included, others) = (&levels.levels[0], &[side as u32], &[side.other() as u32]);
        let question =
            WordQuestion { level, atoms: &atoms, included, others, goal: Goal::Witness, bound: aim.bound() };
        let (words, top) = question.answer(head_start, budget)?;
        let witness = words.first().map(|word| pomsets.sequence(&word.factors, budget)).transpose()?;
        Ok(Self { kinds, top, witness, is_exact })
    }
}

/// Finds the kinds of a word level, given its atoms, the tests of the included side and of the other,
/// and a number of events that examples stay below. It may find more kinds than the least.
pub type WordKinds = fn(&Level, &[Atom], [&[u32]; 2], u64, &mut Pomsets, &Budget) -> Limited<Vec<Kind>>;

/// What the levels below the top one come to.
pub struct Inner {
    /// By level.
    pub kinds: Vec<Vec<Kind>>,
    /// The alphabet of the top level.
    pub atoms: Vec<Atom>,
    pub is_exact: bool,
}

impl Inner {
    pub fn of(
        levels: &Levels,
        side: Side,
        aim: Aim,
        word_kinds: WordKinds,
        pomsets: &mut Pomsets,
        budget: &Budget,
    ) -> Limited<Self> {
        budget.enter_phase("finding kinds");
        let (included, other) = (levels.asked_by(side, budget)?, levels.asked_by(side.other(), budget)?);
        let mut finder = Finder { aim, bound: aim.bound(), word_kinds, pomsets, budget, is_exact: true };
        let levels = &levels.levels;
        let mut kinds = Vec::from_iter(levels.iter().map(|_| Vec::new()));
        let below = |depth| Level::depth_below(levels.len(), depth);
        let is_cyclic = Level::are_cyclic(levels);
        let mut depth = levels.len() - 1;
        let mut is_first = true;
        while depth > 0 {
            let found =
                finder.kinds(&levels[depth], &included[depth], &other[depth], &kinds[below(depth)])?;
            if !is_cyclic {
                kinds[depth] = found;
                depth -= 1;
            } else if finder.improve(&mut kinds[depth], found)? || is_first {
                is_first = false;
                depth = below(depth);
            } else {
                break;
            }
        }
        let Atoms { atoms, .. } = finder.alphabet(&levels[0], &included[0], &other[0], &kinds[below(0)])?;
        Ok(Self { kinds, atoms, is_exact: finder.is_exact })
    }
}

/// [`WordKinds`] where both sides are regular.
pub(super) fn word_kinds(
    level: &Level,
    atoms: &[Atom],
    [included, others]: [&[u32]; 2],
    bound: u64,
    pomsets: &mut Pomsets,
    budget: &Budget,
) -> Limited<Vec<Kind>> {
    let question = WordQuestion { level, atoms, included, others, goal: Goal::Kinds, bound };
    let (words, _) = question.answer(FORWARD_HEAD_START, budget)?;
    words
        .into_iter()
        .map(|word| Kind::of_word(level.how, word.included, word.others, &word.factors, pomsets, budget))
        .collect()
}

struct Finder<'a> {
    aim: Aim,
    bound: u64,
    word_kinds: WordKinds,
    pomsets: &'a mut Pomsets,
    budget: &'a Budget,
    is_exact: bool,
}

impl Finder<'_> {
    fn events(&self, example: Option<Pomset>) -> u64 {
        example.map_or(2, |u| self.pomsets.events(u))
    }

    fn kinds(
        &mut self,
        level: &Level,
        included: &Asked,
        other: &Asked,
        kinds_below: &[Kind],
    ) -> Limited<Vec<Kind>> {
        let alphabet = self.alphabet(level, included, other, kinds_below)?;
        if !level.is_read_as_words {
            return self.multiset_kinds(level, &alphabet, included, other);
        }
        let tests = [&included.tests[..], &other.tests];
        let all = (self.word_kinds)(level, &alphabet.atoms, tests, self.bound, self.pomsets, self.budget)?;
        self.least_of_each_test(all)
    }

    /// Keeps the least of `kinds` and `found`, and says whether that is a change.
    fn improve(&mut self, kinds: &mut Vec<Kind>, found: Vec<Kind>) -> Limited<bool> {
        let summary = |finder: &Self, kinds: &[Kind]| {
            BTreeSet::from_iter(
                kinds.iter().map(|kind| (kind.included, kind.others.clone(), finder.events(kind.example))),
            )
        };
        let before = summary(self, kinds);
        kinds.extend(found);
        *kinds = self.least_of_each_test(std::mem::take(kinds))?;
        Ok(summary(self, kinds) != before)
    }

    /// Drops each candidate for which another passes only some of the same tests and is no larger. A proof
    /// also drops it if the other is larger, and can then no longer promise a smallest witness.
    fn least<T>(
        &mut self,
        mut candidates: Vec<T>,
        view: impl Fn(&T) -> (&[u32], Option<Pomset>),
    ) -> Limited<Vec<T>> {
        candidates.retain(|candidate| self.events(view(candidate).1) < self.bound);
        candidates.sort_by_key(|candidate| (view(candidate).0.len(), self.events(view(candidate).1)));
        let mut kept: Vec<T> = Vec::new();
        // Only a set whose first member is in the candidate's can be a subset of it.
        let mut by_first = OrderedMap::<Option<u32>, Vec<usize>>::default();
        for candidate in candidates {
            let (set, example) = view(&candidate);
            let firsts = set.iter().copied().map(Some).chain([None]);
            let mut smallest_below = u64::MAX;
            for &index in firsts.filter_map(|first| by_first.get(&first)).flatten() {
                self.budget.tick()?;
                let (other, other_example) = view(&kept[index]);
                if other.iter().all(|member| set.binary_search(member).is_ok()) {
                    smallest_below = smallest_below.min(self.events(other_example));
                }
            }
            let is_smaller = self.events(example) < smallest_below;
            if smallest_below == u64::MAX || (is_smaller && matches!(self.aim, Aim::WitnessBelow(_))) {
                by_first.entry(set.first().copied()).or_default().push(kept.len());
                kept.push(candidate);
            } else if is_smaller {
                self.is_exact = false;
            }
        }
        Ok(kept)
    }

    /// The letters and the kinds of the level below, as atoms: for each leaf of the included side, the least.
    fn alphabet(
        &mut self,
        level: &Level,
        included: &Asked,
        other: &Asked,
        kinds_below: &[Kind],
    ) -> Limited<Atoms> {
        let letters =
            level.leaves_of_letter.iter().map(|(&a, leaves)| (leaves.clone(), Some(Pomset::letter(a))));
        let kinds = kinds_below.iter().map(|kind| {
            (level.leaves_of_tests(&[&[kind.included], &kind.others[..]].concat()), kind.example)
        });
        let among = |leaves: &[u32], asked: &Asked| {
            Vec::from_iter(leaves.iter().copied().filter(|leaf| asked.leaves.binary_search(leaf).is_ok()))
        };
        // Each distinct pomset, with the other side's leaves that it matches.
        let mut pomsets = Vec::new();
        let mut candidates = OrderedMap::<u32, Vec<usize>>::default();
        for (leaves, example) in letters.chain(kinds) {
            self.budget.spend(1 + leaves.len())?;
            among(&leaves, included)
                .into_iter()
                .for_each(|leaf| candidates.entry(leaf).or_default().push(pomsets.len()));
            pomsets.push((among(&leaves, other), example));
        }
        let mut atoms = OrderedMap::<Result<Pomset, usize>, Atom>::default();
        let mut kept_for = OrderedMap::<u32, Vec<usize>>::default();
        for (leaf, indices) in candidates {
            let candidates = indices.into_iter().map(|index| (index, &pomsets[index])).collect();
            for (index, (others, example)) in
                self.least(candidates, |(_, (others, example))| (others, *example))?
            {
                let entry = atoms.entry(example.ok_or(index));
                kept_for.entry(leaf).or_default().push(entry.index());
                let new = || Atom {
                    leaves: others.clone(),
                    example: example.unwrap_or(Pomset::EMPTY),
                    events: self.events(*example),
                };
                entry.or_insert_with(new).leaves.push(leaf);
            }
        }
        for atom in atoms.values_mut() {
            atom.leaves.sort_unstable();
            atom.leaves.dedup();
        }
        Ok(Atoms { atoms: atoms.into_values().collect(), kept_for })
    }

    fn least_of_each_test(&mut self, kinds: Vec<Kind>) -> Limited<Vec<Kind>> {
        let mut by_test = OrderedMap::<u32, Vec<Kind>>::default();
        kinds.into_iter().for_each(|kind| by_test.entry(kind.included).or_default().push(kind));
        let least = by_test.into_values().map(|kinds| self.least(kinds, |kind| (&kind.others, kind.example)));
        Ok(least.collect::<Limited<Vec<_>>>()?.into_iter().flatten().collect())
    }

    fn multiset_kinds(
        &mut self,
        level: &Level,
        alphabet: &Atoms,
        included: &Asked,
        other: &Asked,
    ) -> Limited<Vec<Kind>> {
        let mut all = Vec::new();
        for &test in &included.tests {
            let leaves = level.leaves_below(&[test], self.budget)?;
            let question = MultisetQuestion { level, included: test, others: &other.tests };
            let atoms = alphabet.atoms_for(&leaves);
            let effort = match self.aim {
                Aim::Proof(effort) if ESTIMATES.is_on(self.budget) => effort,
                _ => u64::MAX,
            };
            let kinds =
                match self.budget.attempt(effort, || question.kinds(&atoms, self.pomsets, self.budget))? {
                    Some(kinds) => kinds,
                    None => match self.estimate(&question, &atoms, &alphabet.coarse_atoms_for(&leaves))? {
                        Some(kinds) => kinds,
                        None => question.kinds(&atoms, self.pomsets, self.budget)?,
                    },
                };
            all.extend(self.least(kinds, |kind| (&kind.others, kind.example))?);
        }
        Ok(all)
    }

    /// Kinds that may claim fewer tests than hold, which is safe in a proof; `None` if they would be of no use.
    fn estimate(
        &mut self,
        question: &MultisetQuestion<'_>,
        atoms: &[Atom],
        coarse: &[Atom],
    ) -> Limited<Option<Vec<Kind>>> {
        let budget = self.budget;
        let is_useful = |kinds: &Vec<Kind>| kinds.iter().all(|kind| !kind.others.is_empty());
        let mut estimates = vec![
            question.plain_kinds(atoms, SHAPE_EFFORT, budget)?,
            question.plain_kinds(coarse, SHAPE_EFFORT, budget)?,
        ];
        let effort = if estimates.iter().any(is_useful) { ARITHMETIC_EFFORT } else { COARSE_EFFORT };
        estimates.extend(budget.attempt(effort, || question.kinds(coarse, self.pomsets, budget))?);
        // If all the kinds of one estimate pass a test, then every pomset does, so the other estimates can
        // claim it too.
        let mut certain = BTreeSet::new();
        for kinds in &estimates {
            let first = kinds.iter().take(1).flat_map(|kind| &kind.others);
            certain.extend(first.filter(|test| kinds.iter().all(|kind| kind.others.contains(test))).copied());
        }
        for kind in estimates.iter_mut().flatten() {
            kind.others = Vec::from_iter(&certain | &kind.others.iter().copied().collect());
        }
        let weakest = |kinds: &Vec<Kind>| kinds.iter().map(|kind| kind.others.len()).min();
        let best = estimates.into_iter().filter(is_useful).max_by_key(weakest);
        self.is_exact &= best.is_none();
        Ok(best)
    }
}
