//! Inclusion of word automata, searched from both ends at once.
//!
//! The subsets of an automaton can be few in one direction and exponentially many in the other, and in
//! automata from model checking they often are. A lightest witness weighs the same either way. So two
//! searches advance, always the one that has cost less so far, and the first to end gives the answer.
//! Neither is ever begun again, so the whole costs twice the better one; a [`race`](crate::base::race) between
//! them was turned down for that reason. If both are slow, a [`simulation`](super::simulation) is sought, so
//! that what the automata share costs nothing more.

use super::nfa::{Direction, Reversible};
use super::one_way::OneWay;
pub use super::one_way::{Found, Goal};
use crate::base::budget::Budget;
use crate::base::limits::Limited;

/// Steps of the first turn, which is all that most problems need.
pub const FIRST_TURN: u64 = 200_000;

pub struct TwoWay<'a> {
    /// Each with the steps that it has taken.
    searches: Vec<(u64, Direction, OneWay<'a>)>,
}

impl<'a> TwoWay<'a> {
    /// `automata` are the included one and the other. `weights` has a positive weight for each symbol.
    pub fn new(automata: [&'a Reversible; 2], weights: &'a [u64], goal: Goal) -> Self {
        Self::along(&[Direction::Forwards, Direction::Backwards], automata, weights, goal)
    }

    pub(super) fn along(
        directions: &[Direction],
        automata: [&'a Reversible; 2],
        weights: &'a [u64],
        goal: Goal,
    ) -> Self {
        let search =
            |&way| (0, way, OneWay::new(automata.map(|automaton| automaton.read(way)), weights, goal));
        Self { searches: directions.iter().map(search).collect() }
    }

    /// Goes on for about `steps` steps, and gives the words lighter than `bound` once it has them all.
    /// The bound may fall between turns.
    pub fn take_turn(&mut self, steps: u64, bound: u64, budget: &Budget) -> Limited<Option<Vec<Found>>> {
        let end = budget.steps().saturating_add(steps);
        while budget.steps() < end
            && let Some((cost, direction, search)) = self.searches.iter_mut().min_by_key(|search| search.0)
        {
            let before = budget.steps();
            if search.step(bound, budget)? {
                let mut found = std::mem::take(&mut search.found);
                if *direction == Direction::Backwards {
                    found.iter_mut().for_each(|found| found.word.reverse());
                }
                return Ok(Some(found));
            }
            *cost += budget.steps() - before;
        }
        self.seek_simulations(steps / 8, budget)?;
        Ok(None)
    }

    pub(super) fn seek_simulations(&mut self, steps: u64, budget: &Budget) -> Limited<()> {
        for (.., search) in &mut self.searches {
            budget.attempt(steps, || search.learn_simulation(budget))?;
        }
        Ok(())
    }
}
