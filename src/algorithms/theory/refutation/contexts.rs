//! The ways to see a pomset as a part in a context. A context is a pomset with one event that is the hole.

use super::problem::Sizes;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::{Limited, as_length};
use crate::objects::pomset::{Parts, Pomset, Pomsets};
use crate::objects::term::{Composition, Terms};

/// Which parts are of interest.
type Wanted<'a> = &'a mut dyn FnMut(&Pomsets, Pomset) -> Limited<bool>;

pub struct Contexts<'a> {
    pub pomsets: Pomsets,
    hole: Pomset,
    budget: &'a Budget,
}

impl<'a> Contexts<'a> {
    pub fn new(terms: &mut Terms, budget: &'a Budget) -> Self {
        Self { pomsets: Pomsets::default(), hole: Pomset::letter(terms.alphabet.symbol("□")), budget }
    }

    pub fn compose(&mut self, how: Composition, items: &[Pomset]) -> Limited<Pomset> {
        self.pomsets.compose(how, items, self.budget)
    }

    pub fn fill(&mut self, context: Pomset, part: Pomset) -> Limited<Pomset> {
        if context == self.hole {
            return Ok(part);
        }
        let Some((how, mut items)) = self.primes(context)? else { return Ok(context) };
        for item in &mut items {
            *item = self.budget.descend(|| self.fill(*item, part))?;
        }
        self.compose(how, &items)
    }

    /// The factors or the components of a pomset that has several. Equal components are neighbours.
    fn primes(&self, u: Pomset) -> Limited<Option<(Composition, Vec<Pomset>)>> {
        Ok(match self.pomsets.parts(u) {
            Parts::Empty | Parts::Letter(_) => None,
            Parts::Sequence(factors) => Some((Composition::Sequential, factors.to_vec())),
            Parts::Parallel(components) => {
                let mut items = Vec::new();
                for &(component, copies) in components {
                    self.budget.spend(as_length(copies))?;
                    items.extend(std::iter::repeat_n(component, as_length(copies)));
                }
                Some((Composition::Parallel, items))
            }
        })
    }

    /// Each `[x, y]` that composes to `u`, where `x` has one of these `sizes`.
    pub fn splits(&mut self, how: Composition, u: Pomset, sizes: Sizes) -> Limited<Vec<[Pomset; 2]>> {
        let items = match self.primes(u)? {
            Some((own, items)) if own == how => items,
            _ => Vec::from_iter((u != Pomset::EMPTY).then_some(u)),
        };
        let mut splits = Vec::new();
        // What is taken, its events, what is passed over, and how many items that makes.
        let mut pending = vec![(Vec::new(), 0, Vec::new(), 0)];
        while let Some((taken, events, passed, next)) = pending.pop() {
            self.budget.spend(1 + next / 8)?;
            if sizes.allow(events) {
                let rest = [&passed, &items[next..]].concat();
                splits.push([self.compose(how, &taken)?, self.compose(how, &rest)?]);
            }
            let choices = if how == Composition::Sequential { 1 } else { usize::MAX };
            for place in (next..items.len()).take(choices).rev() {
                let more = events + self.pomsets.events(items[place]);
                if more <= sizes.most && (place == next || items[place] != items[place - 1]) {
                    let passed = [&passed, &items[next..place]].concat();
                    pending.push(([&taken, &items[place..=place]].concat(), more, passed, place + 1));
                }
            }
        }
        Ok(splits)
    }

    /// Each `[context, part]` that makes `u`, where the part has one of these `sizes` and is `wanted`.
    pub fn occurrences(&mut self, u: Pomset, sizes: Sizes, wanted: Wanted<'_>) -> Limited<Vec<[Pomset; 2]>> {
        let mut found = self.nonempty_occurrences(u, Sizes { least: sizes.least.max(1), ..sizes }, wanted)?;
        if sizes.allow(0) && wanted(&self.pomsets, Pomset::EMPTY)? {
            found.extend(self.gaps(u)?.into_iter().map(|context| [context, Pomset::EMPTY]));
        }
        Ok(found)
    }

    /// The contexts that are `u` once the hole is left empty: it is before, after or beside some part.
    fn gaps(&mut self, u: Pomset) -> Limited<OrderedSet<Pomset>> {
        let (hole, mut gaps) = (self.hole, OrderedSet::default());
        gaps.extend((u == Pomset::EMPTY).then_some(hole));
        let sizes = Sizes { least: 1, ..Sizes::ANY };
        for [context, part] in self.nonempty_occurrences(u, sizes, &mut |_, _| Ok(true))? {
            for (how, items) in [
                (Composition::Sequential, [hole, part]),
                (Composition::Sequential, [part, hole]),
                (Composition::Parallel, [part, hole]),
            ] {
                let with_hole = self.compose(how, &items)?;
                gaps.insert(self.fill(context, with_hole)?);
            }
        }
        Ok(gaps)
    }

    fn nonempty_occurrences(
        &mut self,
        u: Pomset,
        sizes: Sizes,
        wanted: Wanted<'_>,
    ) -> Limited<Vec<[Pomset; 2]>> {
        let Some((how, items)) = self.primes(u)? else {
            let is_wanted = sizes.allow(self.pomsets.events(u)) && wanted(&self.pomsets, u)?;
            return Ok(Vec::from_iter(is_wanted.then_some([self.hole, u])));
        };
        let (hole, mut found) = (self.hole, Vec::new());
        for (place, &item) in items.iter().enumerate() {
            if how == Composition::Parallel && place > 0 && items[place - 1] == item {
                continue;
            }
            for [inner, part] in self.budget.descend(|| self.nonempty_occurrences(item, sizes, wanted))? {
                let around = [&items[..place], &[inner], &items[place + 1..]].concat();
                found.push([self.compose(how, &around)?, part]);
            }
        }
        // The parts that are made of several items.
        if how == Composition::Parallel {
            for [part, rest] in self.splits(how, u, sizes)? {
                if matches!(self.pomsets.parts(part), Parts::Parallel(_)) && wanted(&self.pomsets, part)? {
                    found.push([self.compose(how, &[hole, rest])?, part]);
                }
            }
            return Ok(found);
        }
        for start in 0..items.len() {
            let mut events = self.pomsets.events(items[start]);
            for end in start + 1..items.len() {
                self.budget.tick()?;
                events += self.pomsets.events(items[end]);
                if events > sizes.most {
                    break;
                }
                let part = self.compose(how, &items[start..=end])?;
                if sizes.allow(events) && wanted(&self.pomsets, part)? {
                    found.push([
                        self.compose(how, &[&items[..start], &[hole], &items[end + 1..]].concat())?,
                        part,
                    ]);
                }
            }
        }
        Ok(found)
    }

    /// What one use of the exchange law makes of `u`, on a part that is composed `how`: pomsets with less
    /// order for a sequence, and with more for a parallel composition.
    pub fn exchanged(&mut self, u: Pomset, how: Composition) -> Limited<OrderedSet<Pomset>> {
        let (dual, mut results) = (how.dual(), OrderedSet::default());
        for [context, part] in self.occurrences(u, Sizes { least: 2, ..Sizes::ANY }, &mut |_, _| Ok(true))? {
            let proper = Sizes { least: 1, most: self.pomsets.events(part) - 1 };
            for [x, y] in self.splits(how, part, proper)? {
                let of_y = self.splits(dual, y, Sizes::ANY)?;
                for [e, f] in self.splits(dual, x, Sizes::ANY)? {
                    for &[g, h] in &of_y {
                        let halves = [self.compose(how, &[e, g])?, self.compose(how, &[f, h])?];
                        let changed = self.compose(dual, &halves)?;
                        if changed != part {
                            results.insert(self.fill(context, changed)?);
                        }
                    }
                }
            }
        }
        Ok(results)
    }
}
