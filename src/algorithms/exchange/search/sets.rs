//! Sets of positions: everywhere that the specification may be after the same events.
//!
//! A set keeps no position that another of its positions covers.
//!
//! The colours of the search keep the components of a parallel composition apart.
//!
//! The events of a parallel composition have one colour, above all that was usable before it began. When a
//! component ends, what it has coloured is *frozen*, above any colour that an event can have, since the next
//! component does not wait for it. When the composition ends, its frozen nodes get the colour of the events
//! around it. On the way in, the colours in use are renumbered without gaps, so that a composition is read
//! once for all the places that differ only in how deep they are.

use crate::algorithms::exchange::net::positions::{Colour, Head, Paint, Position, Positions, covers};
use crate::algorithms::exchange::net::{Firing, Net};
use crate::base::arena_id;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::slice_table::SliceTable;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

arena_id! {
    /// A set in a [`Sets`] store.
    Set
}

impl Set {
    /// The specification cannot follow.
    pub const STUCK: Self = Self(0);
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Change {
    Event { letter: u32, colour: Colour },
    Paint(Paint),
}

pub struct Sets<'a> {
    pub net: Net<'a>,
    budget: &'a Budget,
    /// Each set is sorted by shape, and then by weight.
    table: SliceTable<Position>,
    changed: FxHashMap<(Set, Change), Set>,
    brackets: FxHashMap<(Set, Colour), Brackets>,
    moves: Vec<Firing>,
    /// A set keeps at most this many positions, which only loses runs.
    beam: Option<usize>,
}

impl<'a> Sets<'a> {
    pub fn new(net: Net<'a>, beam: Option<usize>, budget: &'a Budget) -> Self {
        let mut table = SliceTable::default();
        table.intern(&[]);
        let (changed, brackets, moves) = Default::default();
        Self { net, budget, table, changed, brackets, moves, beam }
    }

    pub fn members(&self, set: Set) -> &[Position] {
        self.table.get(set.index())
    }

    pub fn shape(&self, at: Position) -> u64 {
        self.net.positions.facts(at).shape
    }

    pub fn may_stop(&self, set: Set) -> bool {
        self.members(set).iter().any(|&at| self.net.positions.nullable(at))
    }

    pub fn of(&mut self, members: impl IntoIterator<Item = Position>) -> Limited<Set> {
        let positions = &self.net.positions;
        let within = members.into_iter().filter(|&at| self.net.is_within_bound(at));
        let mut sorted: Vec<_> = within.map(|at| (self.shape(at), positions.facts(at).weight, at)).collect();
        self.budget.spend(1 + sorted.len())?;
        sorted.sort_unstable();
        sorted.dedup();
        let mut kept = Vec::with_capacity(sorted.len());
        for alike in sorted.chunk_by(|one, other| one.0 == other.0) {
            let first = kept.len();
            for &(.., at) in alike {
                if !self.is_covered(at, &kept[first..])? {
                    kept.push(at);
                }
            }
        }
        if let Some(beam) = self.beam.filter(|&beam| kept.len() > beam) {
            // The most promising have the least left that they must do, and have frozen the least.
            let promise = |at: Position| (positions.facts(at).events, positions.facts(at).weight, at);
            let (_, &mut last, _) = kept.clone().select_nth_unstable_by_key(beam - 1, |&at| promise(at));
            kept.retain(|&at| promise(at) <= promise(last));
        }
        Ok(Set::at(self.table.intern(&kept).0))
    }

    /// `alike` is sorted by weight, and only a lighter position can cover another.
    fn is_covered(&self, at: Position, alike: &[Position]) -> Limited<bool> {
        let positions = &self.net.positions;
        let weight = positions.facts(at).weight;
        for &freer in alike.iter().take_while(|&&freer| positions.facts(freer).weight < weight) {
            if covers(positions, freer, at, self.budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn change(&mut self, set: Set, change: Change) -> Limited<Set> {
        if let Some(&known) = self.changed.get(&(set, change)) {
            return Ok(known);
        }
        let mut moves = std::mem::take(&mut self.moves);
        for &at in self.table.get(set.index()) {
            match change {
                Change::Event { letter, colour } => self.net.moves(at, colour, Some(letter), &mut moves)?,
                Change::Paint(paint) => {
                    moves.push(Firing { letter: 0, to: self.net.positions.paint(at, paint, self.budget)? });
                }
            }
        }
        let changed = self.of(moves.drain(..).map(|moved| moved.to))?;
        self.moves = moves;
        self.changed.insert((set, change), changed);
        Ok(changed)
    }

    pub fn brackets(&mut self, set: Set, outside: Colour) -> Limited<Brackets> {
        if let Some(&known) = self.brackets.get(&(set, outside)) {
            return Ok(known);
        }
        let brackets =
            Brackets::at(&mut self.net.positions, self.table.get(set.index()), outside, self.budget)?;
        Ok(*self.brackets.entry((set, outside)).or_insert(brackets))
    }

    /// Whether `other` can do all that `weaker` can, since it covers each of its positions.
    pub fn is_weaker(&self, weaker: Set, other: Set) -> Limited<bool> {
        if weaker == other {
            return Ok(true);
        }
        let key = |at: Position| (self.shape(at), self.net.positions.facts(at).weight, at);
        let mut others = self.members(other);
        for &at in self.members(weaker) {
            self.budget.tick()?;
            others = &others[others.partition_point(|&freer| self.shape(freer) < self.shape(at))..];
            let alike = &others[..others.partition_point(|&freer| self.shape(freer) == self.shape(at))];
            if alike.binary_search_by_key(&key(at), |&same| key(same)).is_err()
                && !self.is_covered(at, alike)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The frozen colours lie in the opposite order, so that of an inner composition is thawed first.
fn frozen(colour: Colour) -> Colour {
    Colour::MAX - colour
}

/// For the end of a component whose events have this colour.
pub fn freeze(colour: Colour) -> Paint {
    Paint::Replace(colour, frozen(colour))
}

/// How to read a parallel composition.
#[derive(Clone, Copy)]
pub struct Brackets {
    pub open: Paint,
    /// Of the events inside.
    pub colour: Colour,
    pub close: Paint,
}

impl Brackets {
    /// For a composition that begins at one of `members`, among events of the colour `outside`.
    pub fn at(
        positions: &mut Positions,
        members: &[Position],
        outside: Colour,
        budget: &Budget,
    ) -> Limited<Self> {
        let (mut colours, mut pending, mut seen) = (BTreeSet::new(), members.to_vec(), FxHashSet::default());
        while let Some(at) = pending.pop() {
            budget.tick()?;
            let facts = positions.facts(at);
            if facts.lowest == facts.highest {
                colours.insert(facts.lowest);
            } else if at != Position::DONE && seen.insert(at) {
                if let Head::Node(_, colour) = positions.head(at) {
                    colours.insert(colour);
                }
                pending
                    .extend(positions.threads(at).iter().map(|thread| thread.0).chain([positions.rest(at)]));
            }
        }
        let (usable, idle): (Vec<Colour>, Vec<Colour>) =
            colours.into_iter().partition(|&colour| colour <= outside);
        let colour = usable.len().max(idle.len() + 1) as Colour;
        let refrozen = (1..=idle.len() as Colour).rev().map(frozen);
        let open = Vec::from_iter(usable.into_iter().zip(0..).chain(idle.into_iter().zip(refrozen)));
        let mut close =
            Vec::from_iter(open.iter().map(|&(old, new)| (new, old)).chain([(frozen(colour), outside)]));
        close.sort_unstable();
        Ok(Self { open: positions.table_of(&open), colour, close: positions.table_of(&close) })
    }
}
