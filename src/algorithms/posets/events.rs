//! Sets of events, and an order written out as such sets.

use crate::algorithms::exchange::events_of;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::set_bits;
use crate::objects::alphabet::{Alphabet, Letter};
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::poset::Poset;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

/// Some events of one poset, as bits.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Events(SmallVec<[u64; 2]>);

impl Events {
    /// The empty set, in a poset of `size` events.
    pub fn none(size: usize) -> Self {
        Self(smallvec![0; size.div_ceil(64)])
    }

    pub fn of(size: usize, members: impl IntoIterator<Item = usize>) -> Self {
        let mut set = Self::none(size);
        members.into_iter().for_each(|event| set.insert(event));
        set
    }

    /// `count` empty sets, if there is room for them.
    pub fn table(count: usize, size: usize, budget: &Budget) -> Limited<Vec<Self>> {
        budget.make_room(count.saturating_mul(size / 8))?;
        let none = Self::none(size);
        (0..count).map(|_| budget.spend(none.cost()).map(|()| none.clone())).collect()
    }

    /// The steps of one operation on such sets.
    pub fn cost(&self) -> usize {
        1 + self.0.len() / 8
    }

    pub fn insert(&mut self, event: usize) {
        self.0[event / 64] |= 1 << (event % 64);
    }

    pub fn remove(&mut self, event: usize) {
        self.0[event / 64] &= !(1 << (event % 64));
    }

    pub fn contains(&self, event: usize) -> bool {
        self.0[event / 64] >> (event % 64) & 1 == 1
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().all(|&word| word == 0)
    }

    /// Lowest first.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().enumerate().flat_map(|(place, &word)| set_bits(word).map(move |bit| 64 * place + bit))
    }

    pub fn add(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own |= other);
    }

    pub fn keep(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own &= other);
    }

    pub fn without(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(own, other)| own & !other).collect())
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).any(|(own, other)| own & other != 0)
    }

    pub fn is_within(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(own, other)| own & !other == 0)
    }
}

/// The events of each letter.
pub fn by_letter(labels: &[Letter], budget: &Budget) -> Limited<FxHashMap<Letter, Events>> {
    let mut sets = FxHashMap::default();
    for (event, &a) in labels.iter().enumerate() {
        let set = sets.entry(a).or_insert_with(|| Events::none(labels.len()));
        set.insert(event);
        budget.spend(set.cost())?;
    }
    Ok(sets)
}

/// For each event, the last one before it that has its letter and its pairs. Nothing tells such *twins* apart, so
/// a search may take them in their order.
pub fn twins(poset: &Poset, budget: &Budget) -> Limited<Vec<Option<usize>>> {
    let mut last = FxHashMap::default();
    let twin = |event: usize| {
        budget.spend(1 + poset.below[event].len() + poset.above[event].len())?;
        Ok(last.insert((poset.labels[event], &poset.below[event], &poset.above[event]), event))
    };
    (0..poset.size()).map(twin).collect()
}

/// A poset with its whole order. Each event has a higher number than those below it.
pub struct Order {
    pub labels: Vec<Letter>,
    pub earlier: Vec<Events>,
    pub later: Vec<Events>,
}

impl Order {
    fn discrete(labels: Vec<Letter>, budget: &Budget) -> Limited<Self> {
        let size = labels.len();
        Ok(Self {
            labels,
            earlier: Events::table(size, size, budget)?,
            later: Events::table(size, size, budget)?,
        })
    }

    pub fn of_poset(poset: &Poset, budget: &Budget) -> Limited<Self> {
        let close = |sets: &mut [Events], event: usize, neighbours: &[usize]| {
            let mut set = Events::of(poset.size(), neighbours.iter().copied());
            neighbours.iter().for_each(|&neighbour| set.add(&sets[neighbour]));
            sets[event] = set;
            budget.spend((1 + neighbours.len()) * sets[event].cost())
        };
        let mut order = Self::discrete(poset.labels.clone(), budget)?;
        for event in 0..poset.size() {
            close(&mut order.earlier, event, &poset.below[event])?;
        }
        for event in (0..poset.size()).rev() {
            close(&mut order.later, event, &poset.above[event])?;
        }
        Ok(order)
    }

    /// The events are numbered from left to right.
    pub fn of_pomset(pomsets: &Pomsets, u: Pomset, alphabet: &Alphabet, budget: &Budget) -> Limited<Self> {
        let events = events_of(pomsets, u, alphabet, budget)?;
        let mut order = Self::discrete(events.iter().map(|event| event.letter).collect(), budget)?;
        for y in 0..events.len() {
            budget.spend(1 + y / 8)?;
            for x in (0..y).filter(|&x| events[x].rank < events[y].rank) {
                order.earlier[y].insert(x);
                order.later[x].insert(y);
            }
        }
        Ok(order)
    }

    /// Its Hasse diagram.
    pub fn covers(&self, budget: &Budget) -> Limited<Poset> {
        let mut covers = Vec::new();
        for (x, later) in self.later.iter().enumerate() {
            let mut left = later.clone();
            while let Some(y) = { left.iter().next() } {
                budget.spend(left.cost())?;
                covers.push((x, y));
                left = left.without(&self.later[y]);
                left.remove(y);
            }
        }
        Poset::new(self.labels.clone(), covers.into_iter(), budget)
    }
}
