//! Labelled posets (Definition 2.1), and their decomposition into series-parallel pomsets.
//!
//! An order is series-parallel exactly when it has no N. The decomposition works on the given pairs
//! and never builds their transitive closure, so a long chain costs no more than its length.

use super::alphabet::Letter;
use super::pomset::{Pomset, Pomsets};
use super::term::Composition;
use crate::base::budget::Budget;
use crate::base::components::Components;
use crate::base::limits::Limit;
use rustc_hash::{FxHashMap, FxHashSet};

/// Events are numbered by their place in `labels`; `order` holds pairs `x < y`.
pub struct Poset {
    pub labels: Vec<Letter>,
    pub order: Vec<(usize, usize)>,
}

#[derive(Debug, PartialEq)]
pub enum PosetError {
    /// Each event is below the next, and the last below the first.
    Cycle(Vec<usize>),
    /// `[w, x, y, z]` with `w < y`, `x < y`, `x < z`, and no other two ordered.
    N([usize; 4]),
    Limit(Limit),
}

impl From<Limit> for PosetError {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl Poset {
    pub fn to_pomset(&self, pomsets: &mut Pomsets, budget: &Budget) -> Result<Pomset, PosetError> {
        let count = self.labels.len();
        let (mut above, mut below) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for &(x, y) in &self.order {
            above[x].push(y);
            below[y].push(x);
        }
        let components = Components::find(count, 0..count, |x| above[x].iter().copied(), budget)?;
        if let Some(&(x, _)) = self.order.iter().find(|&&(x, y)| components.together(x, y)) {
            return Err(PosetError::Cycle(cycle_from(x, &above, &components)));
        }
        for neighbours in above.iter_mut().chain(&mut below) {
            neighbours.sort_unstable();
            neighbours.dedup();
        }
        let sorted: Vec<usize> = components.iter().rev().map(|single| single[0]).collect();
        Decomposer { labels: &self.labels, above, below, pomsets, budget }.decompose(sorted)
    }
}

fn cycle_from(mut event: usize, above: &[Vec<usize>], components: &Components) -> Vec<usize> {
    let mut walk = crate::base::OrderedSet::default();
    loop {
        if let (first, false) = walk.insert_full(event) {
            return walk.into_iter().skip(first).collect();
        }
        event = above[event].iter().copied().find(|&y| components.together(event, y)).unwrap_or(event);
    }
}

/// Works on lists of events in topological order. The pairs that leave a list are dropped first.
struct Decomposer<'a> {
    labels: &'a [Letter],
    above: Vec<Vec<usize>>,
    below: Vec<Vec<usize>>,
    pomsets: &'a mut Pomsets,
    budget: &'a Budget,
}

impl Decomposer<'_> {
    fn decompose(&mut self, events: Vec<usize>) -> Result<Pomset, PosetError> {
        match events[..] {
            [] => return Ok(Pomset::EMPTY),
            [only] => return Ok(Pomset::letter(self.labels[only])),
            _ => {}
        }
        let inside: FxHashSet<usize> = events.iter().copied().collect();
        for &x in &events {
            self.budget.spend(1 + self.above[x].len())?;
            self.above[x].retain(|y| inside.contains(y));
            self.below[x].retain(|y| inside.contains(y));
        }
        let (how, parts) = match self.connected_parts(&events) {
            parts if parts.len() > 1 => (Composition::Parallel, parts),
            _ => (Composition::Sequential, self.consecutive_parts(&events)),
        };
        if parts.len() == 1 {
            return Err(PosetError::N(self.find_n(&events)?));
        }
        drop((inside, events));
        let budget = self.budget;
        let parts = parts.into_iter().map(|part| budget.descend(|| self.decompose(part)));
        let parts = parts.collect::<Result<Vec<_>, _>>()?;
        Ok(self.pomsets.compose(how, &parts, budget)?)
    }

    fn connected_parts(&self, events: &[usize]) -> Vec<Vec<usize>> {
        let mut part_of = FxHashMap::default();
        let mut parts: Vec<Vec<usize>> = Vec::new();
        for &event in events {
            if !part_of.contains_key(&event) {
                let joined = reach(event, |x| self.above[x].iter().chain(&self.below[x]));
                part_of.extend(joined.into_iter().map(|x| (x, parts.len())));
                parts.push(Vec::new());
            }
            parts[part_of[&event]].push(event);
        }
        parts
    }

    /// Cuts wherever every maximal event of the prefix is directly below every minimal event of the
    /// rest. Such a pair cannot follow from others, so it is among the given ones.
    fn consecutive_parts(&self, events: &[usize]) -> Vec<Vec<usize>> {
        let mut waiting: FxHashMap<_, _> = events.iter().map(|&x| (x, self.below[x].len())).collect();
        let mut minimal: FxHashSet<_> = events.iter().copied().filter(|x| waiting[x] == 0).collect();
        let mut maximal = FxHashSet::default();
        let count_in = |xs: &[usize], set: &FxHashSet<usize>| xs.iter().filter(|x| set.contains(x)).count();
        let mut links = 0;
        let mut parts = vec![Vec::new()];
        for &event in events {
            minimal.remove(&event);
            links -= count_in(&self.below[event], &maximal);
            for &x in &self.below[event] {
                if maximal.remove(&x) {
                    links -= count_in(&self.above[x], &minimal);
                }
            }
            maximal.insert(event);
            for &y in &self.above[event] {
                if *waiting.entry(y).and_modify(|left| *left -= 1).or_default() == 0 {
                    minimal.insert(y);
                    links += count_in(&self.below[y], &maximal);
                }
            }
            parts.last_mut().into_iter().for_each(|part| part.push(event));
            if links > 0 && links == maximal.len() * minimal.len() {
                parts.push(Vec::new());
            }
        }
        parts
    }

    /// In an order that has an N, finds one by its middle pair `x < y`.
    fn find_n(&self, events: &[usize]) -> Result<[usize; 4], Limit> {
        let up = |x| reach(x, |y| self.above[y].iter());
        let down = |x| reach(x, |y| self.below[y].iter());
        for &x in events {
            let (over_x, under_x) = (up(x), down(x));
            for &y in events.iter().filter(|&&y| y != x && over_x.contains(&y)) {
                let (over_y, under_y) = (up(y), down(y));
                self.budget.spend(events.len())?;
                let is_w = |w: &&usize| under_y.contains(w) && !over_x.contains(w) && !under_x.contains(w);
                let is_z = |z: &&usize| over_x.contains(z) && !over_y.contains(z) && !under_y.contains(z);
                for &w in events.iter().filter(is_w) {
                    self.budget.spend(events.len())?;
                    let over_w = up(w);
                    if let Some(&z) = events.iter().filter(is_z).find(|z| !over_w.contains(z)) {
                        return Ok([w, x, y, z]);
                    }
                }
            }
        }
        unreachable!("an order that splits neither way has an N")
    }
}

fn reach<'a, Next: Iterator<Item = &'a usize>>(
    from: usize,
    next: impl Fn(usize) -> Next,
) -> FxHashSet<usize> {
    let mut seen = FxHashSet::from_iter([from]);
    let mut pending = vec![from];
    while let Some(x) = pending.pop() {
        pending.extend(next(x).copied().filter(|&y| seen.insert(y)));
    }
    seen
}
