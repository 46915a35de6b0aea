//! The pomset automaton that a deterministic word automaton spells.
//!
//! A pomset automaton is a word automaton over its letters and forks, so the constructions on it are
//! done on plain numbers, and [`Labels`] says what the numbers mean.

use super::nfa::{Dfa, Numbering};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::{Alphabet, Letter};
use crate::objects::automaton::{Automaton, State, Transition};
use crate::objects::derivative::Label;

/// Symbols for the labels of a pomset automaton: first the letters, in the order of their names, and
/// then the forks as they come, whose threads are states of the [`Dfa`].
#[derive(Clone)]
pub struct Labels {
    letters: OrderedSet<Letter>,
    forks: OrderedSet<(u32, u32)>,
}

impl Labels {
    pub fn new(letters: impl Iterator<Item = Letter>, alphabet: &Alphabet, budget: &Budget) -> Limited<Self> {
        let mut distinct = OrderedSet::default();
        for letter in letters {
            budget.tick()?;
            distinct.insert(letter);
        }
        let mut letters = Vec::from_iter(distinct);
        budget.sort(&mut letters, |&a, &b| alphabet.compare(a, b))?;
        Ok(Self { letters: letters.into_iter().collect(), forks: OrderedSet::default() })
    }

    /// The number of letters, which is the first symbol that is not one.
    pub fn letter_count(&self) -> u32 {
        self.letters.len() as u32
    }

    /// For one of the letters that these labels were made with.
    #[inline]
    pub fn of_letter(&self, letter: Letter) -> u32 {
        self.letters.get_index_of(&letter).map_or(u32::MAX, |rank| rank as u32)
    }

    /// For a symbol below [`Labels::letter_count`].
    pub fn letter(&self, symbol: u32) -> Letter {
        self.letters[symbol as usize]
    }

    pub fn of_fork(&mut self, r: u32, s: u32) -> u32 {
        self.letter_count() + self.forks.insert_full((r, s)).0 as u32
    }

    #[inline]
    pub fn label(&self, symbol: u32) -> Label<u32> {
        match self.letters.get_index(symbol as usize) {
            Some(&letter) => Label::Letter(letter),
            None => {
                let (r, s) = self.forks[symbol as usize - self.letters.len()];
                Label::Fork(r, s)
            }
        }
    }

    /// The labels after the threads are renumbered, and the new symbol for each old one. Forks may become one.
    pub fn with_threads(&self, renumbered: impl Fn(u32) -> u32) -> (Self, Vec<u32>) {
        let mut labels = Self { letters: self.letters.clone(), forks: OrderedSet::default() };
        let forks = self.forks.iter().map(|&(r, s)| labels.of_fork(renumbered(r), renumbered(s)));
        let symbols = (0..self.letter_count()).chain(forks).collect();
        (labels, symbols)
    }

    /// The part of `dfa` that its start depends on, numbered breadth first in the order of the symbols. A
    /// state without edges is ⊤ if it accepts, and else ⊥.
    pub fn automaton(&self, dfa: &Dfa, budget: &Budget) -> Limited<(Automaton, State)> {
        let state_for = |old: u32, proper: &mut Numbering| match (dfa.edges(old), dfa.accepts(old)) {
            ([], true) => State::TOP,
            ([], false) => State::BOT,
            _ => State::at(proper.number(old as usize) as usize + 2),
        };
        let (mut automaton, mut proper, mut row) = (Automaton::numbered(), Numbering::default(), Vec::new());
        let start = state_for(dfa.starts[0], &mut proper);
        while let Some(state) = proper.indices.get(automaton.state_count() - 2).map(|&old| old as u32) {
            budget.spend(1 + dfa.edges(state).len())?;
            budget.allow_states(proper.indices.len())?;
            row.clear();
            for edge in dfa.edges(state) {
                let label = self.label(edge.symbol).try_map(|thread| Ok(state_for(thread, &mut proper)))?;
                row.push(Transition { label, target: state_for(edge.target, &mut proper) });
            }
            let letters = row.partition_point(|t| matches!(t.label, Label::Letter(_)));
            row[letters..].sort_unstable_by_key(|t| t.label);
            automaton.push_state(dfa.accepts(state), &row);
        }
        Ok((automaton, start))
    }

    pub fn len(&self) -> usize {
        self.letters.len() + self.forks.len()
    }
}
