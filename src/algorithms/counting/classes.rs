//! Classes of lists of pomsets that are made from each other without ambiguity, and how many each has of each size.
//!
//! These are the constructions of Flajolet and Sedgewick (Analytic combinatorics, 2009, chapter I). Multisets are
//! counted by Pólya's formula, in the form that points at one event: of the multisets of n events, n times as many
//! are a smaller one together with j copies of a part of d events, and one of those d.

use crate::base::OrderedMap;
use crate::base::arena_id;
use crate::base::budget::Budget;
use crate::base::components::Components;
use crate::base::limits::{Limit, Limited, MOST_DIGITS};
use crate::objects::alphabet::Letter;
use crate::objects::term::Composition;
use num_bigint::BigUint;

arena_id! {
    /// A place in [`Classes`].
    Class
}

impl Class {
    pub const NOTHING: Self = Self(0);
    /// Just the empty list.
    pub const EMPTY: Self = Self(1);
}

/// The numbers `least + k · step`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Progression {
    pub least: u64,
    pub step: u64,
}

impl Progression {
    fn has(self, number: u64) -> bool {
        number.checked_sub(self.least).is_some_and(|above| above.is_multiple_of(self.step))
    }

    /// What is left of each of the numbers that are at least `taken`.
    fn without(self, taken: u64) -> Option<Self> {
        let least = match self.least.checked_sub(taken) {
            Some(least) => least,
            None => (taken - self.least).checked_next_multiple_of(self.step)? - (taken - self.least),
        };
        Some(Self { least, ..self })
    }
}

pub enum Construction {
    Empty,
    Letters(Vec<Letter>),
    /// Of disjoint classes.
    Union(Vec<Class>),
    /// A list of the one, and then a list of the other.
    Pair(Class, Class),
    /// The one pomset that is composed of a list.
    Composed(Composition, Class),
    /// So many pomsets of a class whose lists have one each, in no order.
    Multisets(Class, Progression),
}

pub struct Classes {
    constructions: Vec<Construction>,
    has_empty: Vec<bool>,
    multisets: OrderedMap<(Class, Progression), Class>,
}

impl Default for Classes {
    fn default() -> Self {
        Self {
            constructions: vec![Construction::Union(Vec::new()), Construction::Empty],
            has_empty: vec![false, true],
            multisets: OrderedMap::default(),
        }
    }
}

impl Classes {
    pub fn construction(&self, class: Class) -> &Construction {
        &self.constructions[class.index()]
    }

    fn has_empty(&self, class: Class) -> bool {
        self.has_empty[class.index()]
    }

    pub fn add(&mut self, construction: Construction) -> Class {
        self.has_empty.push(match construction {
            Construction::Empty => true,
            Construction::Letters(_) => false,
            Construction::Union(ref classes) => classes.iter().any(|&class| self.has_empty(class)),
            Construction::Pair(first, second) => self.has_empty(first) && self.has_empty(second),
            Construction::Composed(_, list) => self.has_empty(list),
            Construction::Multisets(_, numbers) => numbers.least == 0,
        });
        self.constructions.push(construction);
        Class::at(self.constructions.len() - 1)
    }

    /// A class without the empty list, which is to be defined later.
    pub fn declare(&mut self) -> Class {
        self.add(Construction::Union(Vec::new()))
    }

    pub fn define(&mut self, class: Class, construction: Construction) {
        self.constructions[class.index()] = construction;
    }

    pub fn union(&mut self, mut classes: Vec<Class>) -> Class {
        classes.retain(|&class| class != Class::NOTHING);
        match classes[..] {
            [] => Class::NOTHING,
            [only] => only,
            _ => self.add(Construction::Union(classes)),
        }
    }

    pub fn pair(&mut self, first: Class, second: Class) -> Class {
        match (first, second) {
            (Class::NOTHING, _) | (_, Class::NOTHING) => Class::NOTHING,
            (Class::EMPTY, other) | (other, Class::EMPTY) => other,
            _ => self.add(Construction::Pair(first, second)),
        }
    }

    /// Adds also the multisets with fewer parts, which these are counted from.
    pub fn multisets(&mut self, parts: Class, numbers: Progression, budget: &Budget) -> Limited<Class> {
        let mut next = Some(numbers);
        while let Some(fewer) = next.filter(|&fewer| !self.multisets.contains_key(&(parts, fewer))) {
            budget.tick()?;
            let class = match fewer {
                Progression { least: 0, step: 0 } => Class::EMPTY,
                Progression { least: 1, step: 0 } => parts,
                _ => self.add(Construction::Multisets(parts, fewer)),
            };
            self.multisets.insert((parts, fewer), class);
            next = fewer.without(1);
        }
        Ok(self.multisets[&(parts, numbers)])
    }

    /// What is left of those multisets without so many of their parts.
    fn smaller_multisets(&self, parts: Class, numbers: Progression, taken: u64) -> Option<Class> {
        Some(self.multisets[&(parts, numbers.without(taken)?)])
    }

    /// The classes that `class` is made of; with `is_at_same_size`, only those that can supply all its events.
    fn operands(&self, class: Class, is_at_same_size: bool) -> Vec<Class> {
        let can_be_alone = |other: Class| !is_at_same_size || self.has_empty(other);
        match *self.construction(class) {
            Construction::Empty | Construction::Letters(_) => Vec::new(),
            Construction::Union(ref classes) => classes.clone(),
            Construction::Pair(first, second) => {
                let halves = [(first, second), (second, first)].into_iter();
                halves.filter(|&(_, other)| can_be_alone(other)).map(|(half, _)| half).collect()
            }
            Construction::Composed(_, list) => vec![list],
            Construction::Multisets(parts, _)
                if matches!(self.construction(parts), Construction::Letters(_)) =>
            {
                Vec::new()
            }
            Construction::Multisets(parts, numbers) if is_at_same_size => {
                Vec::from_iter(numbers.has(1).then_some(parts))
            }
            Construction::Multisets(parts, numbers) => {
                [parts].into_iter().chain(self.smaller_multisets(parts, numbers, 1)).collect()
            }
        }
    }

    /// The classes that `whole` needs, each after those that it needs at the same size. Those needs form no cycle,
    /// since a pomset that is made of others has two or more of them.
    fn in_order(&self, whole: Class, budget: &Budget) -> Limited<Vec<Class>> {
        let count = self.constructions.len();
        let operands = |is_at_same_size| {
            move |class| self.operands(Class::at(class), is_at_same_size).into_iter().map(Class::index)
        };
        let needed = Components::find(count, [whole.index()], operands(false), budget)?;
        let ordered = Components::find(count, needed.iter().flatten().copied(), operands(true), budget)?;
        Ok(ordered.iter().flatten().map(|&class| Class::at(class)).collect())
    }
}

/// One way to make lists of some size: `copies` of one list of `first`, which has `events`, and a list of `rest`.
#[derive(Clone, Copy)]
pub struct Split {
    pub first: Class,
    pub events: u64,
    pub copies: u64,
    pub rest: Class,
}

pub struct Tables {
    pub classes: Classes,
    /// By class, the sizes of which it has lists, in order, each with their number.
    counts: Vec<Vec<(u64, BigUint)>>,
}

impl Tables {
    pub fn up_to(classes: Classes, whole: Class, most_events: u64, budget: &Budget) -> Limited<Self> {
        let order = classes.in_order(whole, budget)?;
        let of_no_events = |&has_empty: &bool| Vec::from_iter(has_empty.then(|| (0, BigUint::from(1u8))));
        let mut tables = Self { counts: classes.has_empty.iter().map(of_no_events).collect(), classes };
        for events in 1..=most_events {
            for &class in &order {
                let count = tables.work_out(class, events, budget)?;
                budget.spend(1 + count.bits() as usize / 256)?;
                if count.bits() > 4 * MOST_DIGITS as u64 {
                    return Err(Limit::Digits);
                }
                if count != BigUint::ZERO {
                    tables.counts[class.index()].push((events, count));
                }
            }
        }
        Ok(tables)
    }

    /// `None` for 0.
    pub fn count(&self, class: Class, events: u64) -> Option<&BigUint> {
        let counts = &self.counts[class.index()];
        // Most classes have lists of every size from some size on.
        let guess =
            usize::try_from(events.checked_sub(counts.first()?.0)?).ok().and_then(|place| counts.get(place));
        if let Some((_, count)) = guess.filter(|entry| entry.0 == events) {
            return Some(count);
        }
        Some(&counts[counts.binary_search_by_key(&events, |entry| entry.0).ok()?].1)
    }

    fn work_out(&self, class: Class, events: u64, budget: &Budget) -> Limited<BigUint> {
        let mut total = BigUint::ZERO;
        match *self.classes.construction(class) {
            Construction::Letters(ref letters) if events == 1 => total += letters.len(),
            Construction::Multisets(parts, numbers)
                if let Construction::Letters(letters) = self.classes.construction(parts) =>
            {
                if numbers.has(events) {
                    total = multisets_of_letters(letters.len() as u64, events, budget)?;
                }
            }
            ref construction => {
                self.find_split(class, events, budget, |weight| {
                    total += weight;
                    false
                })?;
                if let Construction::Multisets(..) = construction {
                    total /= events;
                }
            }
        }
        Ok(total)
    }

    /// Goes through the ways to make the lists of `class` that have so many events, until the weight of one
    /// `is_chosen`. The weights add up to the count, and for multisets to `events` times that.
    pub fn find_split(
        &self,
        class: Class,
        events: u64,
        budget: &Budget,
        mut is_chosen: impl FnMut(&BigUint) -> bool,
    ) -> Limited<Option<Split>> {
        let alone = |first| (first, 1, Class::EMPTY);
        let shapes = match *self.classes.construction(class) {
            Construction::Empty | Construction::Letters(_) => Vec::new(),
            Construction::Union(ref classes) => classes.iter().copied().map(alone).collect(),
            Construction::Composed(_, list) => vec![alone(list)],
            Construction::Pair(first, rest) => vec![(first, 1, rest)],
            Construction::Multisets(parts, numbers) => {
                let smallest = self.counts[parts.index()].first().map_or(u64::MAX, |entry| entry.0);
                let shape =
                    |copies| Some((parts, copies, self.classes.smaller_multisets(parts, numbers, copies)?));
                (1..=events / smallest).map_while(shape).collect()
            }
        };
        let is_pointed = matches!(self.classes.construction(class), Construction::Multisets(..));
        for (first, copies, rest) in shapes {
            budget.tick()?;
            for each in self.sizes_of_first(first, copies, rest, events) {
                budget.tick()?;
                let Some(firsts) = self.count(first, each) else { continue };
                let Some(rests) = self.count(rest, events - copies * each) else { continue };
                budget.spend((firsts.bits() / 256 * (rests.bits() / 256)) as usize)?;
                let mut weight = firsts * rests;
                if is_pointed {
                    weight *= each;
                }
                if is_chosen(&weight) {
                    return Ok(Some(Split { first, events: each, copies, rest }));
                }
            }
        }
        Ok(None)
    }

    /// The sizes that are worth trying for `copies` of a list of `first`, if one of `rest` is to make up `events`.
    /// They are read off the class that has fewer.
    fn sizes_of_first(
        &self,
        first: Class,
        copies: u64,
        rest: Class,
        events: u64,
    ) -> impl Iterator<Item = u64> {
        let [firsts, rests] = [first, rest].map(|class| &self.counts[class.index()][..]);
        let up_to = |counts: &'_ [(u64, BigUint)], others: &[(u64, BigUint)], copies: u64| {
            let room = others.first().and_then(|smallest| events.checked_sub(smallest.0));
            room.map_or(0, |room| counts.partition_point(|entry| entry.0 <= room / copies))
        };
        let firsts = &firsts[..up_to(firsts, rests, copies)];
        let rests = &rests[..up_to(rests, firsts, 1)];
        let is_by_rest = copies == 1 && rests.len() < firsts.len();
        let fewer = if is_by_rest { rests } else { firsts };
        fewer.iter().map(move |&(size, _)| if is_by_rest { events - size } else { size })
    }
}

/// The binomial coefficient of `events + letters − 1` over `events`.
fn multisets_of_letters(letters: u64, events: u64, budget: &Budget) -> Limited<BigUint> {
    let fewer = events.min(letters - 1);
    let mut count = BigUint::from(1u8);
    for chosen in 1..=fewer {
        budget.spend(1 + count.bits() as usize / 256)?;
        count = count * (events + letters - 1 - fewer + chosen) / chosen;
    }
    Ok(count)
}
