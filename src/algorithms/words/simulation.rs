//! Which states of one word automaton simulate which of another.
//!
//! `q` simulates `p` if it can answer each move of `p` with a move on the same symbol to a state that
//! simulates the new one, and accepts wherever `p` does. Then `q` accepts every word that `p` does. This
//! finds what two automata share, whatever the names and the order of their states.

use super::nfa::Oriented;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::set_bits;
use std::collections::VecDeque;

/// The relation is a matrix of bits, and is not worth more memory than this.
const MOST_BITS: usize = 1 << 29;

pub struct Simulation {
    /// A row for each state of the first automaton, of so many words.
    width: usize,
    bits: Vec<u64>,
}

impl Simulation {
    /// The greatest one, by striking out pairs; `None` if the automata are too large.
    pub fn between(simulated: Oriented<'_>, other: Oriented<'_>, budget: &Budget) -> Limited<Option<Self>> {
        let (rows, columns) = (simulated.ahead.state_count(), other.ahead.state_count());
        if rows.saturating_mul(columns) > MOST_BITS {
            return Ok(None);
        }
        let width = columns.div_ceil(64);
        budget.spend(rows * width)?;
        let row_of = |members: &dyn Fn(u32) -> bool| {
            let mut row = vec![0u64; width];
            other.ahead.states().filter(|&q| members(q)).for_each(|q| row[q as usize / 64] |= 1 << (q % 64));
            row
        };
        let (all, accepting) = (row_of(&|_| true), row_of(&|q| other.ahead.accepts(q)));
        let first_guess =
            simulated.ahead.states().flat_map(|p| if simulated.ahead.accepts(p) { &accepting } else { &all });
        let mut bits: Vec<u64> = first_guess.copied().collect();
        // Nearest to acceptance first, so that most rows have shrunk before they are read.
        let mut doubted = Vec::from_iter(simulated.ahead.states());
        doubted.sort_by_key(|&p| simulated.to_end[p as usize]);
        let (mut doubted, mut is_doubted) = (VecDeque::from(doubted), vec![true; rows]);
        let (mut answers, mut row) = (vec![0u64; width], Vec::new());
        while let Some(next) = doubted.pop_front() {
            is_doubted[next as usize] = false;
            row.clear();
            for (place, &word) in bits[next as usize * width..][..width].iter().enumerate() {
                row.extend(set_bits(word).map(|bit| (64 * place + bit) as u32));
            }
            budget.spend(width)?;
            for moves in simulated.behind.edges(next).chunk_by(|a, b| a.symbol == b.symbol) {
                budget.spend(2 * row.len() + (1 + moves.len()) * width.div_ceil(4))?;
                answers.fill(0);
                for q in row.iter().flat_map(|&reached| other.behind.targets(reached, moves[0].symbol)) {
                    answers[q as usize / 64] |= 1 << (q % 64);
                }
                for p in moves.iter().map(|edge| edge.target) {
                    let mut struck = 0;
                    for (word, answer) in bits[p as usize * width..][..width].iter_mut().zip(&answers) {
                        struck |= *word & !answer;
                        *word &= answer;
                    }
                    if struck != 0 && !std::mem::replace(&mut is_doubted[p as usize], true) {
                        doubted.push_back(p);
                    }
                }
            }
        }
        Ok(Some(Self { width, bits }))
    }

    /// Whether one of `others` simulates `simulated`.
    pub fn covers(&self, simulated: u32, others: &[u32]) -> bool {
        let row = &self.bits[simulated as usize * self.width..][..self.width];
        others.iter().any(|&q| row[q as usize / 64] >> (q % 64) & 1 == 1)
    }
}
