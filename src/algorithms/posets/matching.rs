//! Whether one poset refines another: whether their events pair off, letter for letter, so that the *fine* one
//! has all the order of the *coarse* one.
//!
//! With distinct letters there is only one way to pair them. Otherwise the question is NP-complete, and a search
//! goes through the fine events from first to last, and gives each a coarse event that is ready for it.

use super::events::{Events, Order, by_letter, twins};
use super::isomorphism::are_isomorphic;
use crate::algorithms::exchange::events_of;
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::objects::alphabet::{Alphabet, Letter};
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::poset::Poset;
use rustc_hash::{FxHashMap, FxHashSet};

/// Why one poset does not refine another. Numbers are of the fine one, and then of the coarse one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    Size([u64; 2]),
    /// How many events have this letter.
    Count(Letter, [usize; 2]),
    /// The letters are distinct. The coarse one has the first of these below the second, and the fine one has not.
    Breaks([Letter; 2]),
    NoMatching,
}

/// `None` if `fine` refines `coarse`.
pub fn flaw(fine: &Poset, coarse: &Poset, budget: &Budget) -> Limited<Option<Flaw>> {
    if let Some(flaw) = miscount(&fine.labels, &coarse.labels) {
        return Ok(Some(flaw));
    }
    let order = Order::of_poset(fine, budget)?;
    if coarse.has_distinct_letters() {
        return broken_pair(&fine.labels, |x, y| order.later[x].contains(y), coarse, budget);
    }
    // With no order to spare, a matching is an isomorphism, which is far easier to find.
    let pairs = |order: &Order| order.later.iter().map(|later| later.len() as u64).sum::<u64>();
    let refines = if pairs(&order) <= pairs(&Order::of_poset(coarse, budget)?) {
        are_isomorphic([fine, coarse], budget)?
    } else {
        has_matching(&order, coarse, budget)?
    };
    Ok((!refines).then_some(Flaw::NoMatching))
}

/// [`flaw`], where the fine one is series-parallel.
pub fn flaw_of_pomset(
    pomsets: &Pomsets,
    u: Pomset,
    coarse: &Poset,
    alphabet: &Alphabet,
    budget: &Budget,
) -> Limited<Option<Flaw>> {
    let sizes = [pomsets.events(u), coarse.size() as u64];
    if sizes[0] > 2 * sizes[1] {
        return Ok(Some(Flaw::Size(sizes)));
    }
    let events = events_of(pomsets, u, alphabet, budget)?;
    let labels = Vec::from_iter(events.iter().map(|event| event.letter));
    if let Some(flaw) = miscount(&labels, &coarse.labels) {
        return Ok(Some(flaw));
    }
    if coarse.has_distinct_letters() {
        return broken_pair(&labels, |x, y| x < y && events[x].rank < events[y].rank, coarse, budget);
    }
    let refines = has_matching(&Order::of_pomset(pomsets, u, alphabet, budget)?, coarse, budget)?;
    Ok((!refines).then_some(Flaw::NoMatching))
}

fn miscount(fine: &[Letter], coarse: &[Letter]) -> Option<Flaw> {
    let mut counts = OrderedMap::<Letter, [usize; 2]>::default();
    for (side, labels) in [fine, coarse].into_iter().enumerate() {
        for &a in labels {
            counts.entry(a).or_default()[side] += 1;
        }
    }
    counts.into_iter().find(|(_, [m, n])| m != n).map(|(a, counts)| Flaw::Count(a, counts))
}

/// Both have the same distinct letters.
fn broken_pair(
    fine: &[Letter],
    is_below: impl Fn(usize, usize) -> bool,
    coarse: &Poset,
    budget: &Budget,
) -> Limited<Option<Flaw>> {
    let event_of: FxHashMap<Letter, usize> = fine.iter().copied().zip(0..).collect();
    for (x, y) in coarse.pairs() {
        budget.tick()?;
        let letters @ [a, b] = [coarse.labels[x], coarse.labels[y]];
        if !is_below(event_of[&a], event_of[&b]) {
            return Ok(Some(Flaw::Breaks(letters)));
        }
    }
    Ok(None)
}

/// Both have the same letters, as often.
fn has_matching(fine: &Order, coarse: &Poset, budget: &Budget) -> Limited<bool> {
    budget.enter_phase("matching events");
    let size = coarse.size();
    let coarse = &coarse.reduced(budget)?;
    let mut search = Search {
        fine,
        coarse,
        twins: twins(coarse, budget)?,
        windows: windows(fine, coarse, budget)?,
        images: vec![0; size],
        unmatched: Events::of(size, 0..size),
        failed: FxHashMap::default(),
        budget,
    };
    search.completes(0)
}

/// For each coarse event, the fine events that could stand for it: those with its letter that are above some
/// choice for each event below it, and below some choice for each event above it.
fn windows(fine: &Order, coarse: &Poset, budget: &Budget) -> Limited<Vec<Events>> {
    let size = coarse.size();
    let of_letter = by_letter(&fine.labels, budget)?;
    let mut windows = Events::table(size, size, budget)?;
    for (window, a) in windows.iter_mut().zip(&coarse.labels) {
        window.add(&of_letter[a]);
    }
    let mut narrow = |event: usize, neighbours: &[usize], beyond: &[Events]| {
        let mut allowed = Events::none(size);
        for choice in windows[event].iter() {
            budget.tick()?;
            if !allowed.contains(choice) {
                budget.spend(allowed.cost())?;
                allowed.add(&beyond[choice]);
            }
        }
        neighbours.iter().for_each(|&neighbour| windows[neighbour].keep(&allowed));
        Ok::<_, Limit>(())
    };
    for event in 0..size {
        narrow(event, &coarse.above[event], &fine.later)?;
    }
    for event in (0..size).rev() {
        narrow(event, &coarse.below[event], &fine.earlier)?;
    }
    Ok(windows)
}

struct Search<'a> {
    fine: &'a Order,
    coarse: &'a Poset,
    twins: Vec<Option<usize>>,
    windows: Vec<Events>,
    /// The fine event of each coarse event that has one.
    images: Vec<usize>,
    /// The coarse events that have none.
    unmatched: Events,
    /// What led nowhere: the unmatched events, and what was open to each.
    failed: FxHashMap<Events, FxHashSet<Vec<Events>>>,
    budget: &'a Budget,
}

impl Search<'_> {
    /// Whether the fine events from `next` on can be matched too.
    fn completes(&mut self, next: usize) -> Limited<bool> {
        let size = self.coarse.size();
        if next == size {
            return Ok(true);
        }
        let to_come = Events::of(size, next..size);
        let open = self.open(&to_come)?;
        let is_known_to_fail = self.failed.get(&self.unmatched).is_some_and(|failed| failed.contains(&open));
        if is_known_to_fail || !self.has_room(&open, next)? {
            return Ok(false);
        }
        let mut candidates = Vec::new();
        for (event, choices) in self.unmatched.iter().zip(&open) {
            let mut awaited = self.coarse.below[event].iter().chain(&self.twins[event]);
            if choices.contains(next) && !awaited.any(|&x| self.unmatched.contains(x)) {
                candidates.push((choices.len(), event));
            }
        }
        // The most urgent first. The path holds no table, so that a deep one takes little room.
        candidates.sort_unstable();
        drop(open);
        for (_, event) in candidates {
            self.images[event] = next;
            self.unmatched.remove(event);
            if self.budget.descend(|| self.completes(next + 1))? {
                return Ok(true);
            }
            self.unmatched.insert(event);
        }
        let open = self.open(&to_come)?;
        self.failed.entry(self.unmatched.clone()).or_default().insert(open);
        Ok(false)
    }

    /// For each unmatched event, the fine events that it can still have.
    fn open(&self, to_come: &Events) -> Limited<Vec<Events>> {
        let choices = |event: usize| {
            let lowers = &self.coarse.below[event];
            self.budget.spend((1 + lowers.len()) * to_come.cost())?;
            let mut choices = self.windows[event].clone();
            choices.keep(to_come);
            for &x in lowers.iter().filter(|&&x| !self.unmatched.contains(x)) {
                choices.keep(&self.fine.later[self.images[x]]);
            }
            Ok(choices)
        };
        self.unmatched.iter().map(choices).collect()
    }

    /// Whether no more events have the same choices than there are of those, and every fine event is a choice.
    fn has_room(&self, open: &[Events], next: usize) -> Limited<bool> {
        let mut all = Events::none(self.coarse.size());
        let mut rivals = FxHashMap::<&Events, usize>::default();
        for choices in open {
            self.budget.spend(choices.cost())?;
            all.add(choices);
            *rivals.entry(choices).or_default() += 1;
        }
        Ok(next + all.len() == self.coarse.size()
            && rivals.iter().all(|(choices, &count)| count <= choices.len()))
    }
}
