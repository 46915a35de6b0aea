//! Automata and grammars up to renaming, by orderly generation.
//!
//! Write the rows in some order in which each head has been mentioned before, and number the names by
//! their first mention. Of all such orders, the one that reads least stands for the automaton or grammar.
//! The first rows of a least order are in least order themselves, so the rows are added one at a time and
//! any other order is dropped at once. Keeping a set of those already seen was turned down, since it would
//! hold the family.

use super::blueprint::{Mark, Row, Rows};
use super::trees::{self, Stream};
use crate::base::random::{below, one_of};
use fastrand::Rng;
use std::cmp::Ordering;

/// Stands for any name in the shape of a row, and for anything else that may stand in that place.
const HOLE: Mark = Mark::Zero;

#[derive(Clone, Copy)]
pub struct Style {
    /// The size of an automaton is its number of rows, and that of a grammar its number of leaves.
    pub is_automaton: bool,
    pub letters: u32,
}

impl Style {
    /// The rows of this size, with holes.
    fn shapes(self, size: usize) -> Vec<Vec<Mark>> {
        match (self.is_automaton, size) {
            (true, 1) => {
                let reading = (0..self.letters).map(|place| vec![Mark::Letter(place), HOLE]);
                reading.chain([vec![Mark::Par, HOLE, HOLE, HOLE]]).collect()
            }
            (true, _) => Vec::new(),
            (false, 1) => vec![vec![HOLE]],
            (false, _) => {
                let mut shapes = Vec::new();
                for (how, left) in
                    [Mark::Seq, Mark::Par].into_iter().flat_map(|how| (1..size).map(move |left| (how, left)))
                {
                    let rights = self.shapes(size - left);
                    for first in self.shapes(left) {
                        shapes.extend(rights.iter().map(|second| [&[how], &first[..], second].concat()));
                    }
                }
                shapes
            }
        }
    }

    /// What can fill a hole when so many names are in use.
    fn fillings(self, names: u32) -> Vec<Mark> {
        let letters = (0..if self.is_automaton { 0 } else { self.letters }).map(Mark::Letter);
        [Mark::One].into_iter().chain(letters).chain((0..=names).map(Mark::Name)).collect()
    }

    /// Each way to fill the holes of `marks`, with the number of names then in use.
    fn filled(self, marks: Vec<Mark>, names: u32) -> Stream<(Vec<Mark>, u32)> {
        let Some(hole) = marks.iter().position(|&mark| mark == HOLE) else {
            return Box::new([(marks, names)].into_iter());
        };
        Box::new(self.fillings(names).into_iter().flat_map(move |filling| {
            let mut marks = marks.clone();
            marks[hole] = filling;
            self.filled(marks, names + u32::from(filling == Mark::Name(names)))
        }))
    }

    /// Whether `row` may join `rows`: δ and γ are functions, and rules are a set.
    fn admits(self, rows: &[Row], row: &Row) -> bool {
        let key = |row: &Row| row.marks.len() - usize::from(self.is_automaton);
        !rows.iter().any(|other| other.head == row.head && other.marks[..key(other)] == row.marks[..key(row)])
    }

    /// Each way to go on from `rows` by `size` more.
    fn extended(self, rows: Vec<Row>, names: u32, size: usize) -> Stream<(Vec<Row>, u32)> {
        if size == 0 {
            return Box::new([(rows, names)].into_iter());
        }
        let heads = rows.last().map_or(0, |last| last.head)..names;
        let shapes =
            (1..=size).flat_map(move |own| self.shapes(own).into_iter().map(move |shape| (own, shape)));
        let bodies =
            shapes.flat_map(move |(own, shape)| self.filled(shape, names).map(move |body| (own, body)));
        let placed = bodies.flat_map(move |(own, (marks, names))| {
            heads.clone().map(move |head| (own, Row { head, marks: marks.clone() }, names))
        });
        Box::new(placed.flat_map(move |(own, row, names)| -> Stream<_> {
            let longer = self.admits(&rows, &row).then(|| [&rows[..], &[row]].concat());
            match longer.filter(|rows| !can_read_less(rows, &[], &mut vec![0], &mut Vec::new())) {
                Some(rows) => self.extended(rows, names, size - own),
                None => Box::new(std::iter::empty()),
            }
        }))
    }

    /// All of exactly this size.
    pub fn of_size(self, size: usize) -> Stream<Rows> {
        Box::new(self.extended(Vec::new(), 1, size).flat_map(move |(rows, names)| {
            let choices = 0..if self.is_automaton { 1u64 << names.min(63) } else { 1 };
            let with_accepting = move |bits: u64| {
                let accepting = Vec::from_iter((0..names).map(|name| bits >> name.min(63) & 1 == 1));
                let is_least = bits == 0 || !can_read_less(&rows, &accepting, &mut vec![0], &mut Vec::new());
                is_least.then(|| Rows { rows: rows.clone(), accepting })
            };
            choices.filter_map(with_accepting)
        }))
    }

    /// One of at most this size. Old names are favoured, or most would lead nowhere.
    pub fn random(self, mut size: usize, rng: &mut Rng) -> Rows {
        let (mut rows, mut names, most_names) = (Vec::new(), 1, 1 + size as u32 / 3);
        while size > 0 {
            let own = if self.is_automaton { 1 } else { 1 + below(size.min(3), rng) };
            let mut row =
                Row { head: rng.u32(..names), marks: one_of(self.shapes(own), rng).unwrap_or_default() };
            for mark in row.marks.iter_mut().filter(|mark| **mark == HOLE) {
                *mark = one_of(self.fillings(names.min(most_names)), rng).unwrap_or(Mark::One);
                names += u32::from(*mark == Mark::Name(names));
            }
            rows.extend(self.admits(&rows, &row).then_some(row));
            size -= own;
        }
        reachable(&rows, &Vec::from_iter((0..names).map(|_| self.is_automaton && rng.bool())))
    }

    /// Those with a row fewer, or with a part of a rule left out.
    pub fn smaller(self, Rows { rows, accepting }: &Rows) -> Vec<Rows> {
        let mut found = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            let others = [&rows[..index], &rows[index + 1..]].concat();
            found.push(reachable(&others, accepting));
            let bodies = if self.is_automaton { Vec::new() } else { trees::smaller(&row.marks, &[]) };
            let shorter = bodies
                .into_iter()
                .map(|marks| Row { head: row.head, marks })
                .filter(|row| self.admits(&others, row));
            found.extend(shorter.map(|row| reachable(&[&others[..], &[row]].concat(), accepting)));
        }
        found
    }
}

/// `row` with each name replaced by its place in `order`, which takes in the new ones. `None` if its head
/// has not been mentioned.
fn renamed(row: &Row, order: &mut Vec<u32>) -> Option<Row> {
    let head = order.iter().position(|&name| name == row.head)? as u32;
    let mut rename = |&mark: &Mark| {
        let Mark::Name(name) = mark else { return mark };
        let place = order.iter().position(|&known| known == name).unwrap_or_else(|| {
            order.push(name);
            order.len() - 1
        });
        Mark::Name(place as u32)
    };
    Some(Row { head, marks: row.marks.iter().map(&mut rename).collect() })
}

/// Whether some order that starts with the rows `used`, which read like the first of `rows`, reads less.
fn can_read_less(rows: &[Row], accepting: &[bool], order: &mut Vec<u32>, used: &mut Vec<usize>) -> bool {
    let Some(rival) = rows.get(used.len()) else {
        return !accepting.is_empty() && order.iter().map(|&name| &accepting[name as usize]).lt(accepting);
    };
    (0..rows.len()).any(|index| {
        let known = order.len();
        let row = (!used.contains(&index)).then(|| renamed(&rows[index], order)).flatten();
        used.push(index);
        let is_less = row.is_some_and(|row| match row.cmp(rival) {
            Ordering::Equal => can_read_less(rows, accepting, order, used),
            ordering => ordering.is_lt(),
        });
        used.pop();
        order.truncate(known);
        is_less
    })
}

/// The part that the start depends on.
fn reachable(all: &[Row], accepting: &[bool]) -> Rows {
    let (mut order, mut rows, mut next) = (vec![0], Vec::new(), 0);
    while let Some(&head) = order.get(next) {
        rows.extend(all.iter().filter(|row| row.head == head).filter_map(|row| renamed(row, &mut order)));
        next += 1;
    }
    Rows { rows, accepting: order.iter().map(|&name| accepting[name as usize]).collect() }
}
