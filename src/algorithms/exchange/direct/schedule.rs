//! A direct test of one pomset against a specification: look for one run, depth first.
//!
//! A series-parallel order is the intersection of two linear ones: the events from left to right, and
//! the same with every parallel composition mirrored. The events are run in the first order. Then an
//! earlier event is below a later one exactly when its *rank*, its place in the second order, is lower.
//! So all that a node must remember of the events that it waits for is their highest rank. As a colour it
//! is kept as one more than the highest rank below it that is still to come, or 0, so that runs merge.

use crate::algorithms::exchange::net::positions::{Colour, Paint, Position};
use crate::algorithms::exchange::net::{Firing, Net};
use crate::algorithms::exchange::specification::Specification;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::objects::alphabet::{Alphabet, Letter};
use crate::objects::pomset::{Parts, Pomset, Pomsets};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

#[derive(Clone, Copy)]
pub struct Event {
    pub letter: Letter,
    pub rank: u32,
}

/// The events of `u` from left to right.
pub fn events_of(pomsets: &Pomsets, u: Pomset, alphabet: &Alphabet, budget: &Budget) -> Limited<Vec<Event>> {
    let most = budget.limits.events.min(u64::from(u32::MAX / 2));
    if pomsets.events(u) > most {
        return Err(Limit::Events(most));
    }
    // Each part comes with its lowest rank.
    let (mut events, mut pending) = (Vec::new(), vec![(u, 0)]);
    while let Some((u, mut rank)) = pending.pop() {
        budget.tick()?;
        match pomsets.parts(u) {
            Parts::Empty => {}
            Parts::Letter(letter) => events.push(Event { letter, rank: rank as u32 }),
            Parts::Sequence(factors) => {
                rank += pomsets.events(u);
                for &factor in factors.iter().rev() {
                    rank -= pomsets.events(factor);
                    pending.push((factor, rank));
                }
            }
            Parts::Parallel(components) => {
                for (component, copies) in pomsets.in_order(components, alphabet, budget)?.into_iter().rev() {
                    for _ in 0..copies {
                        pending.push((component, rank));
                        rank += pomsets.events(component);
                    }
                }
            }
        }
    }
    Ok(events)
}

/// A search that can be stopped by a limit and taken up again.
pub struct Scheduler<'a> {
    net: Net<'a>,
    budget: &'a Budget,
    /// Each event's rank and colour.
    ranks: Vec<(u32, Colour)>,
    /// How many events have happened, the move of the last one, and where it led.
    pending: Vec<(usize, Firing)>,
    seen: FxHashSet<(u32, Position)>,
    /// The letter that each event was given on the current path, after one that stands for the start.
    path: Vec<u32>,
}

impl<'a> Scheduler<'a> {
    pub fn new(specification: &'a Specification, events: &[Event], budget: &'a Budget) -> Limited<Self> {
        // The ranks still to come are a linked list, of which each event takes out its own.
        let mut below: Vec<usize> = (0..events.len() + 2).map(|slot| slot.saturating_sub(1)).collect();
        let mut above: Vec<usize> = (1..events.len() + 3).collect();
        let take_out = |event: &Event| {
            let (lower, higher) = (below[event.rank as usize + 1], above[event.rank as usize + 1]);
            (above[lower], below[higher]) = (higher, lower);
            (event.rank, lower as Colour)
        };
        let ranks = events.iter().map(take_out).collect();
        let mut net =
            Net::new(specification, (!specification.is_rational()).then_some(events.len() as u32), budget);
        let start = Firing { letter: 0, to: net.start(&[specification.root])? };
        Ok(Self {
            net,
            budget,
            ranks,
            pending: vec![(0, start)],
            seen: FxHashSet::default(),
            path: Vec::new(),
        })
    }

    /// The letters of a run, if there is one; only of a rational specification is none ever missed.
    /// `letters` gives those that each event may be.
    pub fn run<'l>(&mut self, letters: impl Fn(usize) -> &'l [u32]) -> Limited<Option<&[u32]>> {
        self.budget.enter_phase("scheduling events");
        let mut moves = Vec::new();
        while let Some(&(done, Firing { letter, to: at })) = self.pending.last() {
            self.budget.tick()?;
            self.path.truncate(done);
            self.path.push(letter);
            let to_come = (self.ranks.len() - done) as u64;
            if self.net.positions.facts(at).events <= to_come {
                let Some(&(rank, colour)) = self.ranks.get(done) else { return Ok(Some(&self.path[1..])) };
                for &letter in letters(done) {
                    self.net.moves(at, colour, Some(letter), &mut moves)?;
                }
                for moved in &mut moves {
                    moved.to =
                        self.net.positions.paint(moved.to, Paint::Replace(rank + 1, colour), self.budget)?;
                }
            }
            self.pending.pop();
            moves.retain(|moved| self.seen.insert((done as u32, moved.to)));
            moves.sort_by_cached_key(|moved| Reverse(self.narrowness(moved.to)));
            self.pending.extend(moves.drain(..).map(|moved| (done + 1, moved)));
        }
        Ok(None)
    }

    /// Least where the work that is left is spread over the most threads, which keeps the most choices open.
    fn narrowness(&self, at: Position) -> u64 {
        let positions = &self.net.positions;
        let square = |at| positions.facts(at).events.saturating_pow(2);
        let threads =
            positions.threads(at).iter().map(|&(thread, n)| square(thread).saturating_mul(n.into()));
        threads.reduce(u64::saturating_add).unwrap_or_else(|| square(at))
    }
}
