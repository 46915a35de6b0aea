//! Two languages of words, compared by the pairs of their derivatives.
//!
//! The pairs that one word leads to on both sides are a bisimulation, if they all agree on the empty word. Where
//! they are many, a few of them often give the others by sums (Bonchi and Pous, 2013).

use super::subsets::{first_set, moves};
use crate::algorithms::decide::Side;
use crate::algorithms::equations::system::Language;
use crate::algorithms::translate::syntactic::Syntactic;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::slice_table::SliceTable;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::alphabet::Letter;
use crate::objects::automaton::{Automaton, State};
use crate::objects::derivative::Label;
use crate::objects::term::{Term, Terms};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// What is left of one side after a word.
#[derive(Clone, PartialEq)]
pub enum Derivative {
    Expression(Term),
    States(Vec<State>),
}

/// The derivatives of one side that have been met, by number. Number 0 has no word.
enum Derivatives<'a> {
    Expression(Term, Box<Syntactic>),
    Automaton(&'a Automaton, SliceTable<State>),
}

/// A number for the derivative of each side.
pub type Pair = [usize; 2];

/// A summand of a derivative. A state goes with the address of its automaton.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Summand {
    Term(Term),
    State(usize, State),
}

/// How the pair after a letter is accounted for.
#[derive(Clone, PartialEq)]
pub enum Ground {
    /// There is nothing to show: it has no word on a side that has to lie within the other.
    Empty,
    /// The row of this index.
    Row(usize),
    /// It follows from these rows by the laws of `+`.
    Congruence(Vec<usize>),
    /// The table has stopped before it.
    Open,
}

pub struct Row {
    pub pair: Pair,
    pub nullable: [bool; 2],
    /// The letters that either side can read, in order.
    pub moves: Vec<(Letter, Pair, Ground)>,
}

pub struct Pairs<'a> {
    sides: [Derivatives<'a>; 2],
    start: Pair,
    /// The sides that have to lie within the other.
    included: &'a [Side],
    pub terms: &'a mut Terms,
    budget: &'a Budget,
}

impl<'a> Pairs<'a> {
    /// `None` unless each language is an expression or an automaton without forks.
    pub fn of(
        terms: &'a mut Terms,
        [left, right]: [Language<'a>; 2],
        included: &'a [Side],
        budget: &'a Budget,
    ) -> Limited<Option<Self>> {
        let mut side = |language| -> Limited<_> {
            Ok(match language {
                Language::Expression(e) if !terms.facts(e).has_forks() => {
                    let syntactic = Syntactic::new(terms, e, budget)?;
                    Some((syntactic.start.index(), Derivatives::Expression(e, Box::new(syntactic))))
                }
                Language::Automaton(automaton, start) if automaton.reads_words(start, budget)? => {
                    let mut sets = SliceTable::default();
                    sets.intern(&[]);
                    let first = sets.intern(&first_set(automaton, start, budget)?).0;
                    Some((first, Derivatives::Automaton(automaton, sets)))
                }
                _ => None,
            })
        };
        let both = side(left)?.zip(side(right)?);
        Ok(both.map(|((e, left), (f, right))| Self {
            sides: [left, right],
            start: [e, f],
            included,
            terms,
            budget,
        }))
    }

    /// As `delta` gives them. The first pair is as it was written.
    pub fn derivatives(&mut self, pair: Pair) -> Limited<[Derivative; 2]> {
        let mut of = |side: usize| match &self.sides[side] {
            Derivatives::Expression(e, _) if pair == self.start => Ok(Derivative::Expression(*e)),
            Derivatives::Expression(_, syntactic) => syntactic
                .expression(self.terms, State::at(pair[side]), self.budget)
                .map(Derivative::Expression),
            Derivatives::Automaton(_, sets) => Ok(Derivative::States(sets.get(pair[side]).into())),
        };
        Ok([of(0)?, of(1)?])
    }

    fn summands(&mut self, pair: Pair) -> Limited<[Vec<Summand>; 2]> {
        let mut of = |side: usize| -> Limited<_> {
            Ok(match &self.sides[side] {
                Derivatives::Expression(_, syntactic) => {
                    let summands = syntactic.summands(self.terms, State::at(pair[side]), self.budget)?;
                    summands.into_iter().map(Summand::Term).collect()
                }
                Derivatives::Automaton(automaton, sets) => {
                    let address = std::ptr::from_ref(*automaton).addr();
                    sets.get(pair[side]).iter().map(|&q| Summand::State(address, q)).collect()
                }
            })
        };
        Ok([of(0)?, of(1)?])
    }

    /// The row of `pair`, in which only the empty pairs are accounted for.
    fn row(&mut self, pair: Pair) -> Limited<Row> {
        let (mut nullable, mut targets) = ([false; 2], OrderedMap::<Label<State>, Pair>::default());
        for (side, derivatives) in self.sides.iter_mut().enumerate() {
            match derivatives {
                Derivatives::Expression(_, syntactic) => {
                    let mut transitions = Vec::new();
                    nullable[side] =
                        syntactic.expand(State::at(pair[side]), &mut transitions, self.budget)?;
                    transitions
                        .iter()
                        .for_each(|t| targets.entry(t.label).or_default()[side] = t.target.index());
                }
                Derivatives::Automaton(automaton, sets) => {
                    nullable[side] = sets.get(pair[side]).iter().any(|&q| automaton.accepts(q));
                    for (label, set) in
                        moves(&self.terms.alphabet, automaton, sets.get(pair[side]), self.budget)?
                    {
                        targets.entry(label).or_default()[side] = sets.intern(&set).0;
                    }
                }
            }
        }
        let ground = |next: Pair| match self.included.iter().all(|&side| next[side as usize] == 0) {
            true => Ground::Empty,
            false => Ground::Open,
        };
        let mut moves = Vec::from_iter(targets.into_iter().filter_map(|(label, next)| match label {
            Label::Letter(a) => Some((a, next)),
            Label::Fork(..) => None,
        }));
        self.budget.sort(&mut moves, |one, other| self.terms.alphabet.compare(one.0, other.0))?;
        Ok(Row {
            pair,
            nullable,
            moves: moves.into_iter().map(|(a, next)| (a, next, ground(next))).collect(),
        })
    }

    /// The side that has the empty word in `row`, if the other should have it too and does not.
    pub fn disagreement(&self, row: &Row) -> Option<Side> {
        let has = |side: Side| row.nullable[side as usize];
        self.included.iter().copied().find(|&side| has(side) && !has(side.other()))
    }

    /// The pairs breadth first, up to one that `is_last`. `None` if that takes more than `most`.
    pub fn breadth_first(
        &mut self,
        most: usize,
        is_last: impl Fn(&Self, &Row) -> bool,
    ) -> Limited<Option<Vec<Row>>> {
        let (mut pairs, mut rows) = (OrderedSet::from_iter([self.start]), Vec::new());
        while let Some(&pair) = pairs.get_index(rows.len()) {
            if rows.len() == most {
                return Ok(None);
            }
            let row = self.row(pair)?;
            let is_last = is_last(self, &row);
            pairs.extend(row.moves.iter().filter(|step| step.2 == Ground::Open).map(|step| step.1));
            rows.push(row);
            if is_last {
                break;
            }
        }
        Ok(Some(linked(rows)))
    }

    /// The pairs that `word` passes through.
    pub fn along(&mut self, word: &[Letter]) -> Limited<Vec<Row>> {
        let mut rows = vec![self.row(self.start)?];
        for &a in word {
            let next =
                rows[rows.len() - 1].moves.iter().find(|step| step.0 == a).map_or([0; 2], |step| step.1);
            rows.push(self.row(next)?);
        }
        Ok(linked(rows))
    }

    /// Pairs from which all the others follow. `None` if that takes more than `most`, or if one disagrees.
    pub fn up_to_congruence(&mut self, most: usize) -> Limited<Option<Vec<Row>>> {
        let (mut rows, mut sums) = (Vec::<Row>::new(), Vec::<[Vec<Summand>; 2]>::new());
        // The moves that are open, those with the fewest summands first, since the others may be their sums.
        let (mut pending, mut new) = (BinaryHeap::new(), Some(self.start));
        loop {
            if let Some(pair) = new.take() {
                let row = self.row(pair)?;
                if rows.len() == most || self.disagreement(&row).is_some() {
                    return Ok(None);
                }
                for (column, step) in row.moves.iter().enumerate().filter(|(_, step)| step.2 == Ground::Open)
                {
                    pending.push(Reverse((self.summands(step.1)?.concat().len(), rows.len(), column)));
                }
                sums.push(self.summands(pair)?);
                rows.push(row);
            }
            let Some(Reverse((_, row, column))) = pending.pop() else { return Ok(Some(rows)) };
            let pair = rows[row].moves[column].1;
            let (wanted, mut used) = (self.summands(pair)?, Vec::from_iter(0..rows.len()));
            rows[row].moves[column].2 = if let Some(same) = rows.iter().position(|row| row.pair == pair) {
                Ground::Row(same)
            } else if self.follows(&wanted, &sums, &used)? {
                for spare in 0..rows.len() {
                    let fewer = Vec::from_iter(used.iter().copied().filter(|&row| row != spare));
                    if self.follows(&wanted, &sums, &fewer)? {
                        used = fewer;
                    }
                }
                Ground::Congruence(used)
            } else {
                new = Some(pair);
                Ground::Row(rows.len())
            };
        }
    }

    /// Whether `wanted` follows from the `used` ones of `sums`: a sum that has one side of a pair may gain the
    /// side that lies within it.
    fn follows(
        &self,
        wanted: &[Vec<Summand>; 2],
        sums: &[[Vec<Summand>; 2]],
        used: &[usize],
    ) -> Limited<bool> {
        for &side in self.included {
            let (mut sum, mut before) = (FxHashSet::from_iter(&wanted[side.other() as usize]), None);
            while before.replace(sum.len()) != Some(sum.len()) {
                for (pair, &within) in
                    used.iter().flat_map(|&row| std::iter::repeat(&sums[row]).zip(self.included))
                {
                    self.budget.tick()?;
                    if pair[within.other() as usize].iter().all(|summand| sum.contains(summand)) {
                        sum.extend(&pair[within as usize]);
                    }
                }
            }
            if !wanted[side as usize].iter().all(|summand| sum.contains(summand)) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// With each move to a pair that has a row accounted for by that row.
fn linked(mut rows: Vec<Row>) -> Vec<Row> {
    let pairs = OrderedSet::from_iter(rows.iter().map(|row| row.pair));
    for (_, next, ground) in rows.iter_mut().flat_map(|row| &mut row.moves) {
        if let Some(row) = pairs.get_index_of(next).filter(|_| *ground == Ground::Open) {
            *ground = Ground::Row(row);
        }
    }
    rows
}

/// The word by which a search breadth first came to its last row.
pub fn word_to_last(rows: &[Row]) -> Vec<Letter> {
    let mut ways = vec![None; rows.len()];
    for (from, row) in rows.iter().enumerate() {
        for (a, _, ground) in &row.moves {
            if let &Ground::Row(to @ 1..) = ground {
                ways[to].get_or_insert((from, *a));
            }
        }
    }
    let back = std::iter::successors(ways.last().copied().flatten(), |&(from, _)| ways[from]);
    Vec::from_iter(back.map(|(_, a)| a)).into_iter().rev().collect()
}
