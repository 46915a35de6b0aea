//! The moves between the positions of a specification: one event at a time, with the silent steps
//! (choices, forks and joins) that lead up to it and no others.

pub mod positions;

use super::specification::Specification;
use crate::algorithms::equations::system::{Describer, Node};
use crate::base::budget::Budget;
use crate::base::limits::{COUNT_CEILING, Limited};
use crate::objects::term::Composition::{Parallel, Sequential};
use crate::objects::term::{Form, Term, Terms};
use positions::{Colour, Head, Paint, Position, Positions};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// The positions of a specification that is not rational may have this many cells more than the bound.
const SPARE_CELLS: u32 = 3;

/// An event, by the place of its letter in [`Specification::letters`], and where it leads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Firing {
    pub letter: u32,
    pub to: Position,
}

pub struct Net<'a> {
    pub specification: &'a Specification,
    pub positions: Positions,
    budget: &'a Budget,
    /// With a bound, the net lacks the positions with more copies of a thread, and so has finitely many.
    bound: Option<u32>,
    forked: FxHashMap<(Node, Colour), Position>,
    /// The moves of the positions that begin with a node, as ranges of `listed`. Forks are far more
    /// numerous, and their moves are put together from these each time.
    known: FxHashMap<(Position, Colour), Range<usize>>,
    listed: Vec<Firing>,
}

impl<'a> Net<'a> {
    /// One that is not rational needs a bound.
    pub fn new(specification: &'a Specification, bound: Option<u32>, budget: &'a Budget) -> Self {
        let positions = Positions::new(bound.unwrap_or(u32::MAX));
        let (forked, known) = Default::default();
        Self { specification, positions, budget, bound, forked, known, listed: Vec::new() }
    }

    /// The position from which `threads` run in parallel.
    pub fn start(&mut self, threads: &[Node]) -> Limited<Position> {
        let threads = threads.iter().map(|&x| Ok((self.before(x, 0, Position::DONE)?, 1)));
        let mut threads = threads.collect::<Limited<_>>()?;
        self.positions.fork(&mut threads, Position::DONE, self.budget)
    }

    pub fn is_within_bound(&self, at: Position) -> bool {
        self.bound.is_none_or(|bound| {
            let facts = self.positions.facts(at);
            facts.copies <= bound && (self.specification.is_rational() || facts.cells <= bound + SPARE_CELLS)
        })
    }

    /// `node`, and then `rest`. Forks are opened at once, so that a position has one form.
    fn before(&mut self, node: Node, colour: Colour, rest: Position) -> Limited<Position> {
        let Specification { system, smallest, .. } = self.specification;
        let cell = |positions: &mut Positions, node, rest| {
            positions.node(node, smallest.events(node).unwrap_or(COUNT_CEILING), colour, rest)
        };
        if !matches!(system.form(node), Form::One | Form::Sum(_, Node::ZERO) | Form::Par(..)) {
            return Ok(cell(&mut self.positions, node, rest));
        }
        let forked = match self.forked.get(&(node, colour)) {
            Some(&forked) => forked,
            None => {
                let threads = self.specification.threads(node, self.budget)?.into_iter();
                let mut threads =
                    threads.map(|x| (cell(&mut self.positions, x, Position::DONE), 1)).collect();
                let forked = self.positions.fork(&mut threads, Position::DONE, self.budget)?;
                *self.forked.entry((node, colour)).or_insert(forked)
            }
        };
        self.positions.append(forked, rest, self.budget)
    }

    /// The positions that begin with a letter, a parallel star or a fork, and that silent steps lead to
    /// from `from` without passing a colour above `colour`.
    pub fn fronts(&mut self, from: Position, colour: Colour) -> Limited<Vec<Position>> {
        let (mut fronts, mut pending, mut seen) = (Vec::new(), vec![from], FxHashSet::default());
        while let Some(at) = pending.pop() {
            self.budget.tick()?;
            if self.positions.facts(at).lowest > colour || !self.is_within_bound(at) || !seen.insert(at) {
                continue;
            }
            let rest = self.positions.rest(at);
            let Head::Node(node, node_colour) = self.positions.head(at) else {
                fronts.push(at);
                pending.extend((self.positions.facts(at).head_events == 0).then_some(rest));
                continue;
            };
            match self.specification.system.form(node) {
                Form::Zero | Form::One => {}
                Form::Letter(_) => fronts.push(at),
                Form::Sum(x, y) => {
                    pending.extend([self.before(y, node_colour, rest)?, self.before(x, node_colour, rest)?])
                }
                Form::Par(..) => pending.push(self.before(node, node_colour, rest)?),
                Form::Seq(x, y) => {
                    let rest = self.before(y, node_colour, rest)?;
                    pending.push(self.before(x, node_colour, rest)?);
                }
                Form::Star(x) => pending.extend([rest, self.before(x, node_colour, at)?]),
                Form::Dagger(_) => {
                    fronts.push(at);
                    pending.push(rest);
                }
            }
        }
        Ok(fronts)
    }

    /// Adds to `moves` the events of this colour that can happen at `at`, or only those of one letter.
    pub fn moves(
        &mut self,
        mut at: Position,
        colour: Colour,
        letter: Option<u32>,
        moves: &mut Vec<Firing>,
    ) -> Limited<()> {
        while self.positions.facts(at).lowest <= colour {
            if let Head::Node(..) = self.positions.head(at) {
                let range = match self.known.get(&(at, colour)) {
                    Some(range) => range.clone(),
                    None => self.budget.descend(|| self.list_moves(at, colour))?,
                };
                let mut found = &self.listed[range];
                if let Some(letter) = letter {
                    found = &found[found.partition_point(|m| m.letter < letter)..];
                    found = &found[..found.partition_point(|m| m.letter == letter)];
                }
                moves.extend_from_slice(found);
                return self.budget.spend(1 + found.len());
            }
            self.budget.descend(|| self.moves_of_threads(at, colour, letter, moves))?;
            if self.positions.facts(at).head_events > 0 {
                break;
            }
            at = self.positions.rest(at);
        }
        Ok(())
    }

    fn moves_of_threads(
        &mut self,
        at: Position,
        colour: Colour,
        letter: Option<u32>,
        moves: &mut Vec<Firing>,
    ) -> Limited<()> {
        for index in 0..self.positions.threads(at).len() {
            let first = moves.len();
            self.moves(self.positions.threads(at)[index].0, colour, letter, moves)?;
            for moved in &mut moves[first..] {
                let rest = self.after_event(at, colour)?;
                moved.to = self.positions.advance((at, index), moved.to, rest, self.budget)?;
            }
        }
        Ok(())
    }

    /// The rest of `at`, once it has to wait for an event in the first cell.
    fn after_event(&mut self, at: Position, colour: Colour) -> Limited<Position> {
        self.positions.paint(self.positions.rest(at), Paint::AtLeast(colour), self.budget)
    }

    fn list_moves(&mut self, from: Position, colour: Colour) -> Limited<Range<usize>> {
        if self.specification.is_rational() {
            return self.find_moves(from, colour);
        }
        // Here a thread can come back to itself through a fork before any event. It then has the moves
        // that were found in the round before.
        let mut found = 0..0;
        for _ in 0..=self.bound.unwrap_or(0) {
            self.known.insert((from, colour), found.clone());
            let before = std::mem::replace(&mut found, self.find_moves(from, colour)?);
            if before.len() == found.len() {
                break;
            }
        }
        Ok(found)
    }

    fn find_moves(&mut self, from: Position, colour: Colour) -> Limited<Range<usize>> {
        let mut moves = Vec::new();
        for at in self.fronts(from, colour)? {
            let Head::Node(node, node_colour) = self.positions.head(at) else {
                self.moves_of_threads(at, colour, None, &mut moves)?;
                continue;
            };
            let rest = self.after_event(at, colour)?;
            match self.specification.system.form(node) {
                Form::Letter(a) => {
                    moves.extend(self.specification.place(a).map(|a| Firing { letter: a as u32, to: rest }));
                }
                form => {
                    // A parallel star starts one more copy of its body, and stays as it is.
                    let (first, star) = (moves.len(), self.before(node, node_colour, Position::DONE)?);
                    for body in form.operands() {
                        let copy = self.before(body, node_colour, Position::DONE)?;
                        self.moves(copy, colour, None, &mut moves)?;
                    }
                    for moved in &mut moves[first..] {
                        moved.to =
                            self.positions.fork(&mut vec![(moved.to, 1), (star, 1)], rest, self.budget)?;
                    }
                }
            }
        }
        moves.retain(|moved| self.is_within_bound(moved.to));
        self.budget.sort(&mut moves, Firing::cmp)?;
        moves.dedup();
        let range = self.listed.len()..self.listed.len() + moves.len();
        self.listed.append(&mut moves);
        self.known.insert((from, colour), range.clone());
        Ok(range)
    }
}

/// Writes positions as terms, for a trace.
/// Colours are left out, and a state or a non-terminal is a symbol.
pub fn write_position(terms: &mut Terms, net: &Net<'_>, mut at: Position, budget: &Budget) -> Limited<Term> {
    let (mut describer, mut cells) = (Describer::new(&net.specification.system, budget), Vec::new());
    loop {
        cells.push(match net.positions.head(at) {
            Head::Done => return terms.product(Sequential, &cells, budget),
            Head::Node(node, _) => describer.term(terms, node)?,
            Head::Fork(threads) => {
                let mut written = Vec::new();
                for &(thread, copies) in threads {
                    let thread = budget.descend(|| write_position(terms, net, thread, budget))?;
                    written.extend(std::iter::repeat_n(thread, copies as usize));
                }
                budget.sort(&mut written, |&e, &f| terms.compare(e, f))?;
                terms.product(Parallel, &written, budget)?
            }
        });
        at = net.positions.rest(at);
    }
}
