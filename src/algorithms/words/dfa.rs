//! Deterministic word automata in flat arrays, and the pomset automata that they spell.
//!
//! A pomset automaton is a word automaton over its letters and forks, so the constructions on it are
//! done here, on plain numbers, and [`Labels`] says what the numbers mean.

use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::objects::alphabet::{Alphabet, Letter};
use crate::objects::automaton::{Automaton, State, Transition};
use crate::objects::derivative::Label;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Move {
    pub symbol: u32,
    pub target: u32,
}

/// States are numbered from 0, and none is special: whoever asks names the start. A move that is not
/// stored rejects.
pub struct Dfa {
    accepting: Vec<bool>,
    /// State by state, in the order of their symbols.
    moves: Vec<Move>,
    bounds: Vec<u32>,
}

impl Default for Dfa {
    fn default() -> Self {
        Self { accepting: Vec::new(), moves: Vec::new(), bounds: vec![0] }
    }
}

impl Dfa {
    /// Adds the next state, and gives its number. No two of the moves have one symbol.
    pub fn push_state(&mut self, accepting: bool, moves: impl IntoIterator<Item = Move>) -> u32 {
        let first = self.moves.len();
        self.moves.extend(moves);
        self.moves[first..].sort_unstable_by_key(|step| step.symbol);
        self.accepting.push(accepting);
        self.bounds.push(self.moves.len() as u32);
        self.len() as u32 - 1
    }

    pub fn len(&self) -> usize {
        self.accepting.len()
    }

    pub fn states(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    #[inline]
    pub fn accepts(&self, state: u32) -> bool {
        self.accepting[state as usize]
    }

    #[inline]
    pub fn moves(&self, state: u32) -> &[Move] {
        &self.moves[self.bounds[state as usize] as usize..self.bounds[state as usize + 1] as usize]
    }

    pub fn accept_only(&mut self, accepts: impl Fn(u32) -> bool) {
        self.accepting = self.states().map(accepts).collect();
    }

    /// With `symbols[s]` for each symbol `s`; `None` if a state would then have two targets for one symbol.
    pub fn relabelled(&self, symbols: &[u32], budget: &Budget) -> Limited<Option<Self>> {
        let (mut relabelled, mut row) = (Self::default(), Vec::new());
        for state in self.states() {
            budget.spend(1 + self.moves(state).len())?;
            row.extend(
                self.moves(state).iter().map(|step| Move { symbol: symbols[step.symbol as usize], ..*step }),
            );
            row.sort_unstable();
            row.dedup();
            if row.windows(2).any(|pair| pair[0].symbol == pair[1].symbol) {
                return Ok(None);
            }
            relabelled.push_state(self.accepts(state), row.drain(..));
        }
        Ok(Some(relabelled))
    }

    /// The same states, each with the moves that end in it, turned round.
    pub fn incoming(&self, budget: &Budget) -> Limited<Incoming> {
        let mut bounds = vec![0u32; self.len() + 2];
        self.moves.iter().for_each(|step| bounds[step.target as usize + 2] += 1);
        for index in 1..bounds.len() {
            bounds[index] += bounds[index - 1];
        }
        let mut moves = vec![Move { symbol: 0, target: 0 }; self.moves.len()];
        for source in self.states() {
            budget.spend(1 + self.moves(source).len())?;
            for step in self.moves(source) {
                let place = &mut bounds[step.target as usize + 1];
                moves[*place as usize] = Move { symbol: step.symbol, target: source };
                *place += 1;
            }
        }
        Ok(Incoming { moves, bounds })
    }

    /// The part that `start` depends on, numbered breadth first in the order of the symbols. A state that
    /// accepts and has no move is ⊤.
    pub fn to_automaton(&self, start: u32, labels: &Labels, budget: &Budget) -> Limited<(Automaton, State)> {
        let mut numbering = Numbering { dfa: self, states: vec![State::BOT; self.len()], order: Vec::new() };
        let start = numbering.state(start);
        let (mut automaton, mut row) = (Automaton::numbered(), Vec::new());
        while let Some(&state) = numbering.order.get(automaton.state_count() - 2) {
            budget.spend(1 + self.moves(state).len())?;
            if numbering.order.len() as u64 > budget.limits.states {
                return Err(Limit::States(budget.limits.states));
            }
            row.clear();
            for step in self.moves(state) {
                let label = labels.label(step.symbol).try_map(|thread| Ok(numbering.state(thread)))?;
                row.push(Transition { label, target: numbering.state(step.target) });
            }
            let letters = row.partition_point(|t| matches!(t.label, Label::Letter(_)));
            row[letters..].sort_unstable_by_key(|t| t.label);
            automaton.push_state(self.accepts(state), &row);
        }
        Ok((automaton, start))
    }
}

/// For each state, the moves into it. The `target` of such a move is the state that it leaves.
pub struct Incoming {
    moves: Vec<Move>,
    bounds: Vec<u32>,
}

impl Incoming {
    #[inline]
    pub fn of(&self, state: u32) -> &[Move] {
        &self.moves[self.bounds[state as usize] as usize..self.bounds[state as usize + 1] as usize]
    }
}

struct Numbering<'a> {
    dfa: &'a Dfa,
    /// ⊥ for a state that has no number yet.
    states: Vec<State>,
    order: Vec<u32>,
}

impl Numbering<'_> {
    #[inline]
    fn state(&mut self, old: u32) -> State {
        let new = &mut self.states[old as usize];
        if *new != State::BOT {
            return *new;
        }
        if !self.dfa.moves(old).is_empty() {
            *new = State::at(self.order.len() + 2);
            self.order.push(old);
        } else if self.dfa.accepts(old) {
            *new = State::TOP;
        }
        *new
    }
}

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

    pub fn len(&self) -> usize {
        self.letters.len() + self.forks.len()
    }
}
