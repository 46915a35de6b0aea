//! A word automaton as equations, in whichever direction it is the smaller.
//!
//! An expression can be exponential in the states that it is made from, and a minimal automaton can be
//! exponential in its mirror image, as for "the tenth letter from the end is `a`".

use super::alphabets::{Alphabets, Selection};
use super::word_kinds::Words;
use crate::algorithms::equations::system::{Node, System};
use crate::algorithms::words::dfa::Move;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::term::Form;

/// For each state, whether it accepts, and its moves in the order of their symbols. The first is the start.
pub struct Rows(Vec<(bool, Vec<Move>)>);

impl Rows {
    /// The states that the start leads to, breadth first.
    pub fn deterministic(Words { dfa, start }: &Words, budget: &Budget) -> Limited<Self> {
        let (mut states, mut rows) = (OrderedSet::from_iter([*start]), Vec::new());
        while let Some(&state) = states.get_index(rows.len()) {
            budget.spend(1 + dfa.moves(state).len())?;
            let renumbered = |step: &Move| Move { target: states.insert_full(step.target).0 as u32, ..*step };
            rows.push((dfa.accepts(state), dfa.moves(state).iter().map(renumbered).collect()));
        }
        Ok(Self(rows))
    }

    /// These rows, or those that are deterministic from the end if they are fewer.
    pub fn fewest(words: &Words, budget: &Budget) -> Limited<Self> {
        let forwards = Self::deterministic(words, budget)?;
        let mut incoming = vec![Vec::new(); forwards.0.len()];
        for (source, (_, moves)) in (0u32..).zip(&forwards.0) {
            moves.iter().for_each(|step| incoming[step.target as usize].push((step.symbol, source)));
        }
        let ends = Vec::from_iter((0u32..).zip(&forwards.0).filter(|(_, row)| row.0).map(|(state, _)| state));
        // Row 0 is the start, and row n + 1 is for set n: the states that accept what is left to read.
        let (mut sets, mut rows) = (OrderedSet::from_iter([ends]), vec![(forwards.0[0].0, Vec::new())]);
        let mut next = 0;
        while let Some(set) = sets.get_index(next) {
            if sets.len() + 1 >= forwards.0.len() {
                return Ok(forwards);
            }
            let mut sources = OrderedMap::<u32, Vec<u32>>::default();
            for &(symbol, source) in set.iter().flat_map(|&state| &incoming[state as usize]) {
                budget.tick()?;
                sources.entry(symbol).or_default().push(source);
            }
            next += 1;
            for (symbol, mut before) in sources {
                before.sort_unstable();
                let (step, has_start) = (Move { symbol, target: next as u32 }, before[0] == 0);
                let row = sets.insert_full(before).0 + 1;
                rows.resize(sets.len() + 1, (false, Vec::new()));
                rows[row].1.push(step);
                rows[0].1.extend(has_start.then_some(step));
            }
        }
        rows.iter_mut().skip(1).take(1).for_each(|end| end.0 = true);
        rows.iter_mut().for_each(|row| row.1.sort_unstable());
        Ok(Self(rows))
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &(bool, Vec<Move>)> {
        self.0.iter()
    }

    /// An equation for each row. What leads from one to another is written by `read`.
    pub fn write<Writer: AsMut<System>>(
        &self,
        writer: &mut Writer,
        alphabets: &Alphabets,
        mut read: impl FnMut(&mut Writer, Selection) -> Limited<Node>,
    ) -> Limited<Node> {
        let node = |(accepts, moves): &(bool, Vec<Move>)| match (moves.is_empty(), accepts) {
            (true, true) => Node::ONE,
            (true, false) => Node::ZERO,
            (false, _) => writer.as_mut().declare("q"),
        };
        let nodes: Vec<Node> = self.iter().map(node).collect();
        for ((accepts, moves), &node) in self.iter().zip(&nodes).filter(|(row, _)| !row.1.is_empty()) {
            let mut alternatives = Vec::from_iter(accepts.then_some(Node::ONE));
            for (target, selection) in alphabets.selections(moves) {
                let step = Form::Seq(read(writer, selection)?, nodes[target as usize]);
                alternatives.push(writer.as_mut().push_reduced(step));
            }
            writer.as_mut().define(node, alternatives);
        }
        Ok(nodes[0])
    }
}
