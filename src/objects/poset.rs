//! Labelled posets (Definition 2.1). One that has no N is a pomset like any other, and one that has is kept as it is.

use super::alphabet::Letter;
use super::decomposition::{N, decompose};
use super::pomset::{PomsetWriter, Pomsets};
use super::term::{Term, Terms};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// An order as someone wrote it: events in any order, and pairs `x < y` that may close a cycle.
#[derive(Default)]
pub struct Presentation {
    pub labels: Vec<Letter>,
    pub pairs: Vec<(usize, usize)>,
}

/// Each event has a higher number than those below it. The order is the transitive closure of the pairs.
#[derive(Debug)]
pub struct Poset {
    pub labels: Vec<Letter>,
    /// For each event x, the y of its pairs `x < y`, in order.
    pub above: Vec<Vec<usize>>,
    /// The same pairs, by their upper event.
    pub below: Vec<Vec<usize>>,
}

/// A poset that is not series-parallel, and so has no term.
#[derive(Debug)]
pub struct PosetWithN {
    pub poset: Poset,
    /// Of its events, and all different.
    pub names: Vec<Box<str>>,
    pub n: N,
}

/// What a [`Presentation`] turns out to be.
pub enum Presented {
    Pomset(Term),
    WithN(PosetWithN),
    /// Each event is below the next, and the last below the first.
    Cycle(Vec<usize>),
}

impl Presentation {
    /// `name` is only asked if there is an N.
    pub fn resolve(
        &self,
        name: impl Fn(usize) -> Box<str>,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Limited<Presented> {
        let sorted = self.sorted(budget)?;
        if sorted.len() < self.labels.len() {
            return self.cycle(&sorted, budget).map(Presented::Cycle);
        }
        let mut number = vec![0; sorted.len()];
        for (new, &old) in sorted.iter().enumerate() {
            number[old] = new;
        }
        let labels = sorted.iter().map(|&old| self.labels[old]).collect();
        let poset = Poset::new(labels, self.pairs.iter().map(|&(x, y)| (number[x], number[y])), budget)?;
        let mut pomsets = Pomsets::default();
        Ok(match decompose(&poset, &mut pomsets, budget)? {
            Ok(u) => Presented::Pomset(PomsetWriter::new(&pomsets, budget).term(terms, u)?),
            Err(n) => {
                Presented::WithN(PosetWithN { poset, names: sorted.into_iter().map(name).collect(), n })
            }
        })
    }

    /// The events, each after those below it and otherwise as written. Those on or above a cycle are left out.
    fn sorted(&self, budget: &Budget) -> Limited<Vec<usize>> {
        let count = self.labels.len();
        let mut above = vec![Vec::new(); count];
        let mut waits_for = vec![0usize; count];
        for &(x, y) in &self.pairs {
            budget.tick()?;
            above[x].push(y);
            waits_for[y] += 1;
        }
        let mut ready = BinaryHeap::from_iter((0..count).filter(|&x| waits_for[x] == 0).map(Reverse));
        let mut sorted = Vec::with_capacity(count);
        while let Some(Reverse(x)) = ready.pop() {
            budget.spend(1 + above[x].len())?;
            sorted.push(x);
            for &y in &above[x] {
                waits_for[y] -= 1;
                if waits_for[y] == 0 {
                    ready.push(Reverse(y));
                }
            }
        }
        Ok(sorted)
    }

    /// Each event that was not `sorted` is above another such, so a walk downwards comes round.
    fn cycle(&self, sorted: &[usize], budget: &Budget) -> Limited<Vec<usize>> {
        let sorted: FxHashSet<usize> = sorted.iter().copied().collect();
        let mut lower = vec![0; self.labels.len()];
        let mut event = 0;
        for &(x, y) in self.pairs.iter().rev().filter(|(x, _)| !sorted.contains(x)) {
            budget.tick()?;
            lower[y] = x;
            event = y;
        }
        let mut walk = OrderedSet::default();
        while walk.insert(event) {
            budget.tick()?;
            event = lower[event];
        }
        let mut cycle = Vec::from_iter(walk.into_iter().skip_while(|&x| x != event));
        cycle.reverse();
        let first_written = (0..cycle.len()).min_by_key(|&place| cycle[place]).unwrap_or(0);
        cycle.rotate_left(first_written);
        Ok(cycle)
    }
}

impl Poset {
    /// In each pair, the first number is the lower.
    pub fn new(
        labels: Vec<Letter>,
        pairs: impl Iterator<Item = (usize, usize)>,
        budget: &Budget,
    ) -> Limited<Self> {
        let mut above = vec![Vec::new(); labels.len()];
        for (x, y) in pairs {
            budget.tick()?;
            above[x].push(y);
        }
        let mut below = vec![Vec::new(); labels.len()];
        for (x, uppers) in above.iter_mut().enumerate() {
            budget.sort(uppers, usize::cmp)?;
            uppers.dedup();
            for &y in uppers.iter() {
                below[y].push(x);
            }
        }
        Ok(Self { labels, above, below })
    }

    pub fn size(&self) -> usize {
        self.labels.len()
    }

    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.above.iter().enumerate().flat_map(|(x, uppers)| uppers.iter().map(move |&y| (x, y)))
    }

    pub fn has_distinct_letters(&self) -> bool {
        self.labels.iter().collect::<FxHashSet<_>>().len() == self.size()
    }

    /// For each event, the steps of a longest chain that ends in it.
    pub fn levels(&self, budget: &Budget) -> Limited<Vec<usize>> {
        let mut levels: Vec<usize> = Vec::with_capacity(self.size());
        for lowers in &self.below {
            budget.spend(1 + lowers.len())?;
            levels.push(lowers.iter().map(|&x| levels[x] + 1).max().unwrap_or(0));
        }
        Ok(levels)
    }

    /// The Hasse diagram: the same order, by only the pairs that have nothing between them.
    pub fn reduced(&self, budget: &Budget) -> Limited<Self> {
        let levels = self.levels(budget)?;
        let mut covers = Vec::new();
        // The last event that each one was found to be above.
        let mut reached_from = vec![usize::MAX; self.size()];
        for (x, uppers) in self.above.iter().enumerate() {
            let highest = uppers.iter().map(|&y| levels[y]).max().unwrap_or(0);
            for &y in uppers {
                if reached_from[y] == x {
                    continue;
                }
                covers.push((x, y));
                let mut pending = vec![y];
                while let Some(between) = pending.pop() {
                    budget.tick()?;
                    if reached_from[between] != x {
                        reached_from[between] = x;
                        if levels[between] < highest {
                            pending.extend(&self.above[between]);
                        }
                    }
                }
            }
        }
        Self::new(self.labels.clone(), covers.into_iter(), budget)
    }
}
