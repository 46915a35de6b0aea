//! The step of every subset construction on a [`StackAutomaton`]: what a set of stacks can read, by symbol.
//!
//! [`StackAutomaton::closed_set`] then numbers the sets that come of it. What a symbol is, and which moves
//! are made and kept, is up to the caller. One type for the whole construction was turned down: matching
//! makes one move at a time in a cache that it can drop, and the states of the syntactic automaton are the
//! sets before their closure.

use super::stack_automaton::{Action, Stack, StackAutomaton};
use crate::algorithms::equations::system::Node;
use crate::base::budget::Budget;
use crate::base::limits::Limited;

/// The steps out of one set of stacks. It is filled again for each set, to save allocating.
#[derive(Default)]
pub struct Steps {
    /// Each is a symbol and the stack that it leaves, in one word so that they sort quickly.
    packed: Vec<u64>,
    /// The stacks alone.
    rests: Vec<Stack>,
}

impl Steps {
    /// Takes the steps of `acting`, where a stack reads any one of `symbols_at` its top node. Says whether one of
    /// the stacks is empty, and so accepts.
    #[inline]
    pub fn take<Symbols: IntoIterator<Item = u32>>(
        &mut self,
        nfa: &StackAutomaton,
        acting: &[Stack],
        symbols_at: impl Fn(Node, Stack) -> Symbols,
        budget: &Budget,
    ) -> Limited<bool> {
        let mut accepting = false;
        self.packed.clear();
        for &stack in acting {
            match nfa.action(stack) {
                Action::Accept(_) => accepting = true,
                Action::Read(node, rest) => {
                    let before = self.packed.len();
                    for symbol in symbols_at(node, stack) {
                        self.packed.push(u64::from(symbol) << 32 | rest.index() as u64);
                    }
                    budget.spend(1 + self.packed.len() - before)?;
                }
            }
        }
        self.packed.sort_unstable();
        self.packed.dedup();
        self.rests.clear();
        self.rests.extend(self.packed.iter().map(|&step| Stack::at(step as u32 as usize)));
        Ok(accepting)
    }

    /// Each symbol that was read, in order, with the stacks that it leaves, sorted.
    #[inline]
    pub fn by_symbol(&self) -> impl Iterator<Item = (u32, &[Stack])> {
        self.packed.chunk_by(|a, b| a >> 32 == b >> 32).scan(0, |done, group| {
            *done += group.len();
            Some(((group[0] >> 32) as u32, &self.rests[*done - group.len()..*done]))
        })
    }
}
