//! Positions: what is left of a specification after some of its events have happened.
//!
//! A position is a marking of the specification's Petri net, written as a series-parallel term over its
//! nodes. It is a list of cells, to be run in sequence, and a cell is a node or a fork into positions.
//! The threads of a fork are a multiset, so equal threads are interchangeable. Equal positions have one id.
//!
//! Each node carries a *colour*, which sums up the events that it has had to wait for. Colours never fall
//! along the order of the term, so a thread that has finished can simply be forgotten.

use crate::algorithms::equations::system::Node;
use crate::base::arena_id;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::slice_table::SliceTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::cmp::Reverse;
use std::hash::BuildHasher;

arena_id! {
    /// A position in a [`Positions`] store.
    Position
}

impl Position {
    /// Nothing is left.
    pub const DONE: Self = Self(0);
}

/// An event of some colour may use the nodes of that colour and below, and gives it to all that follows.
pub type Colour = u32;

/// A thread of a fork, and how many copies of it there are.
pub type Copies = (Position, u32);

/// The first cell of a position.
#[derive(Clone, Copy)]
pub enum Head<'a> {
    Done,
    Node(Node, Colour),
    /// Two or more threads, none of them a fork alone.
    Fork(&'a [Copies]),
}

/// A change of colours that keeps their order.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Paint {
    AtLeast(Colour),
    Replace(Colour, Colour),
    /// By a table that [`Positions::table_of`] was given.
    Table(u32),
}

#[derive(Clone, Copy, Default)]
pub struct Facts {
    /// The fewest events that finish the position.
    pub events: u64,
    /// The fewest that finish its first cell.
    pub head_events: u64,
    /// A hash of all but the colours.
    pub shape: u64,
    /// The sum of the colours.
    pub weight: u64,
    pub lowest: Colour,
    pub highest: Colour,
    /// The most copies that any thread has.
    pub copies: u32,
    /// The most cells that lie in sequence or inside each other.
    pub cells: u32,
    is_fork_alone: bool,
}

pub struct Positions {
    /// A fork is its threads, and a node is its number with no copies. Then come the rest and the colour.
    table: SliceTable<Copies>,
    facts: Vec<Facts>,
    painted: FxHashMap<(Position, Paint), Position>,
    tables: SliceTable<(Colour, Colour)>,
    scratch: Vec<Copies>,
    /// Copies of a nullable thread beyond this many are dropped, which only loses behaviour.
    most_idle_copies: u32,
}

impl Positions {
    pub fn new(most_idle_copies: u32) -> Self {
        let mut table = SliceTable::default();
        table.intern(&[]);
        let facts = vec![Facts { lowest: Colour::MAX, ..Facts::default() }];
        let (painted, tables, scratch) = Default::default();
        Self { table, facts, painted, tables, scratch, most_idle_copies }
    }

    #[inline]
    pub fn head(&self, at: Position) -> Head<'_> {
        match *self.table.get(at.index()) {
            [] => Head::Done,
            [(node, 0), (_, colour)] => Head::Node(Node::at(node.index()), colour),
            [ref threads @ .., _] => Head::Fork(threads),
        }
    }

    /// The threads of the first cell; none unless it is a fork.
    #[inline]
    pub fn threads(&self, at: Position) -> &[Copies] {
        if let Head::Fork(threads) = self.head(at) { threads } else { &[] }
    }

    /// All but the first cell.
    #[inline]
    pub fn rest(&self, at: Position) -> Position {
        self.table.get(at.index()).last().map_or(Position::DONE, |last| last.0)
    }

    #[inline]
    pub fn facts(&self, at: Position) -> &Facts {
        &self.facts[at.index()]
    }

    /// Whether the run may stop here.
    #[inline]
    pub fn nullable(&self, at: Position) -> bool {
        self.facts(at).events == 0
    }

    /// `node`, whose smallest member has `events`, and then `rest`.
    pub fn node(&mut self, node: Node, events: u64, colour: Colour, rest: Position) -> Position {
        let (number, new) = self.table.intern(&[(Position::at(node.index()), 0), (rest, colour)]);
        if new {
            let (shape, weight) = (FxBuildHasher.hash_one(node), colour.into());
            let head = Facts { events, shape, weight, lowest: colour, highest: colour, ..Facts::default() };
            self.push_facts(head, rest);
        }
        Position::at(number)
    }

    fn push_facts(&mut self, head: Facts, rest: Position) {
        let after = *self.facts(rest);
        self.facts.push(Facts {
            events: head.events.saturating_add(after.events),
            head_events: head.events,
            shape: FxBuildHasher.hash_one((head.shape, after.shape)),
            weight: head.weight.saturating_add(after.weight),
            highest: head.highest.max(after.highest),
            copies: head.copies.max(after.copies),
            cells: 1 + head.cells.max(after.cells),
            ..head
        });
    }

    /// Any positions in parallel, and then `rest`. Spoils `threads`.
    pub fn fork(&mut self, threads: &mut Vec<Copies>, rest: Position, budget: &Budget) -> Limited<Position> {
        budget.spend(1 + threads.len() / 4)?;
        let too_wide = Limit::Events(budget.limits.events.min(u32::MAX.into()));
        for index in 0..threads.len() {
            let (thread, copies) = threads[index];
            if self.facts(thread).is_fork_alone {
                threads[index].1 = 0;
                for &(inner, each) in self.threads(thread) {
                    threads.push((inner, each.checked_mul(copies).ok_or(too_wide)?));
                }
            }
        }
        threads.sort_unstable_by_key(|&(thread, _)| thread);
        let mut kept = 0;
        for index in 0..threads.len() {
            let (thread, mut copies) = threads[index];
            if thread == Position::DONE || copies == 0 {
                continue;
            }
            if kept > 0 && threads[kept - 1].0 == thread {
                kept -= 1;
                copies = copies.checked_add(threads[kept].1).ok_or(too_wide)?;
            }
            if copies > self.most_idle_copies && self.nullable(thread) {
                copies = self.most_idle_copies;
            }
            threads[kept] = (thread, copies);
            kept += 1;
        }
        threads.truncate(kept);
        match threads[..] {
            [] => Ok(rest),
            [(only, 1)] => self.append(only, rest, budget),
            _ => Ok(self.sorted_fork(threads, rest)),
        }
    }

    fn sorted_fork(&mut self, threads: &mut Vec<Copies>, rest: Position) -> Position {
        threads.push((rest, 0));
        let (number, new) = self.table.intern(threads);
        threads.pop();
        if new {
            let mut head =
                Facts { lowest: Colour::MAX, is_fork_alone: rest == Position::DONE, ..Facts::default() };
            for &(thread, copies) in threads.iter() {
                let (facts, times) = (self.facts(thread), u64::from(copies));
                head.events = head.events.saturating_add(facts.events.saturating_mul(times));
                head.shape = head.shape.wrapping_add(facts.shape.wrapping_mul(times));
                head.weight = head.weight.saturating_add(facts.weight.saturating_mul(times));
                head.lowest = head.lowest.min(facts.lowest);
                head.highest = head.highest.max(facts.highest);
                head.copies = head.copies.max(facts.copies).max(copies);
                head.cells = head.cells.max(facts.cells);
            }
            self.push_facts(head, rest);
        }
        Position::at(number)
    }

    /// The first cell of `at`, with one copy of its thread `index` moved on to `moved`, and then `rest`.
    pub fn advance(
        &mut self,
        (at, index): (Position, usize),
        moved: Position,
        rest: Position,
        budget: &Budget,
    ) -> Limited<Position> {
        let mut threads = std::mem::take(&mut self.scratch);
        threads.clear();
        threads.extend_from_slice(self.threads(at));
        if threads[index].1 == 1 {
            threads[index].0 = moved;
        } else {
            threads[index].1 -= 1;
            threads.push((moved, 1));
        }
        let advanced = self.fork(&mut threads, rest, budget);
        self.scratch = threads;
        advanced
    }

    /// `first`, and then `rest`.
    pub fn append(&mut self, mut first: Position, mut rest: Position, budget: &Budget) -> Limited<Position> {
        if rest == Position::DONE {
            return Ok(first);
        }
        let mut cells = Vec::new();
        while first != Position::DONE {
            budget.tick()?;
            cells.push(first);
            first = self.rest(first);
        }
        for cell in cells.into_iter().rev() {
            rest = match self.head(cell) {
                Head::Node(node, colour) => self.node(node, self.facts(cell).head_events, colour, rest),
                _ => self.sorted_fork(&mut self.threads(cell).to_vec(), rest),
            };
        }
        Ok(rest)
    }

    /// The paint that makes each first colour the second. The pairs are sorted.
    pub fn table_of(&mut self, pairs: &[(Colour, Colour)]) -> Paint {
        Paint::Table(self.tables.intern(pairs).0 as u32)
    }

    #[inline]
    pub fn paint(&mut self, at: Position, paint: Paint, budget: &Budget) -> Limited<Position> {
        let Facts { lowest, highest, .. } = *self.facts(at);
        match paint {
            _ if at == Position::DONE => Ok(at),
            Paint::AtLeast(colour) if lowest >= colour => Ok(at),
            Paint::Replace(old, _) if old < lowest || old > highest => Ok(at),
            _ => budget.descend(|| self.repaint(at, paint, budget)),
        }
    }

    fn repaint(&mut self, at: Position, paint: Paint, budget: &Budget) -> Limited<Position> {
        if let Some(&known) = self.painted.get(&(at, paint)) {
            return Ok(known);
        }
        let rest = self.paint(self.rest(at), paint, budget)?;
        let painted = if let Head::Node(node, colour) = self.head(at) {
            let colour = match paint {
                Paint::AtLeast(least) => colour.max(least),
                Paint::Replace(old, new) if colour == old => new,
                Paint::Replace(..) => colour,
                Paint::Table(table) => {
                    let pairs = self.tables.get(table as usize);
                    pairs.binary_search_by_key(&colour, |pair| pair.0).map_or(colour, |place| pairs[place].1)
                }
            };
            self.node(node, self.facts(at).head_events, colour, rest)
        } else {
            let mut threads = self.threads(at).to_vec();
            for (thread, _) in &mut threads {
                *thread = self.paint(*thread, paint, budget)?;
            }
            self.fork(&mut threads, rest, budget)?
        };
        self.painted.insert((at, paint), painted);
        Ok(painted)
    }
}

/// One position covers another if it is the same but for lower colours. It can then do all that the other can.
/// Threads are matched greedily, so a `false` is not final; it only keeps a position that was not needed.
pub fn covers(
    positions: &Positions,
    mut freer: Position,
    mut other: Position,
    budget: &Budget,
) -> Limited<bool> {
    while freer != other {
        budget.tick()?;
        let (mine, theirs) = (positions.facts(freer), positions.facts(other));
        let heads_cover = mine.shape == theirs.shape
            && mine.weight < theirs.weight
            && match (positions.head(freer), positions.head(other)) {
                (Head::Node(x, low), Head::Node(y, high)) => x == y && low <= high,
                (Head::Fork(these), Head::Fork(those)) => {
                    budget.descend(|| threads_cover(positions, these, those, budget))?
                }
                _ => false,
            };
        if !heads_cover {
            return Ok(false);
        }
        (freer, other) = (positions.rest(freer), positions.rest(other));
    }
    Ok(true)
}

fn threads_cover(
    positions: &Positions,
    these: &[Copies],
    those: &[Copies],
    budget: &Budget,
) -> Limited<bool> {
    let (mut these, mut unmatched) = (these.to_vec(), those.to_vec());
    these.sort_by_key(|&(thread, _)| Reverse(positions.facts(thread).weight));
    for (thread, mut copies) in these {
        for (other, left) in &mut unmatched {
            if copies > 0 && *left > 0 && covers(positions, thread, *other, budget)? {
                let matched = copies.min(*left);
                (copies, *left) = (copies - matched, *left - matched);
            }
        }
        if copies > 0 {
            return Ok(false);
        }
    }
    Ok(unmatched.iter().all(|&(_, left)| left == 0))
}
