//! The whole subset construction on a system whose cycles are right-linear.

use super::dfa::{Dfa, Move};
use super::stack_automaton::{Action, Stack, StackAutomaton};
use crate::algorithms::equations::system::{Node, System};
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::slice_table::SliceTable;
use rustc_hash::FxHashMap;

/// A state is the number of a sorted set of acting stacks.
pub struct Determiniser<'a> {
    system: &'a System,
    budget: &'a Budget,
    nfa: StackAutomaton,
    sets: SliceTable<Stack>,
    bottoms: FxHashMap<u32, Stack>,
    acting: Vec<Stack>,
}

impl<'a> Determiniser<'a> {
    pub fn new(system: &'a System, budget: &'a Budget) -> Self {
        let (nfa, sets, bottoms, acting) = Default::default();
        Self { system, budget, nfa, sets, bottoms, acting }
    }

    /// The state that runs all of `roots` side by side. Each has a tag, to tell which of them accept.
    pub fn start(&mut self, roots: impl IntoIterator<Item = (u32, Node)>) -> Limited<u32> {
        let mut seeds = Vec::new();
        for (tag, root) in roots {
            let bottom = *self.bottoms.entry(tag).or_insert_with(|| self.nfa.bottom(tag));
            seeds.push(self.nfa.push(root, bottom));
        }
        self.state_of(&seeds)
    }

    fn state_of(&mut self, seeds: &[Stack]) -> Limited<u32> {
        self.nfa.close(self.system, seeds, &mut self.acting, self.budget)?;
        self.acting.sort_unstable();
        Ok(self.sets.intern(&self.acting).0 as u32)
    }

    /// The tags of the roots that accept in `state`, sorted.
    pub fn tags(&self, state: u32) -> Vec<u32> {
        let mut tags = self.nfa.accepted_tags(self.sets.get(state as usize));
        tags.sort_unstable();
        tags
    }

    /// All that the starts lead to, where a letter, `∥` or `†` node reads any one of `symbols_at` it.
    pub fn explore<'s>(&mut self, symbols_at: impl Fn(Node) -> &'s [u32], most_states: u64) -> Limited<Dfa> {
        let mut dfa = Dfa::default();
        let (mut rests, mut seeds, mut moves) = (Vec::new(), Vec::new(), Vec::new());
        while dfa.len() < self.sets.len() {
            if self.sets.len() as u64 > most_states {
                return Err(Limit::States(most_states));
            }
            let mut accepting = false;
            rests.clear();
            for &stack in self.sets.get(dfa.len()) {
                match self.nfa.action(stack) {
                    Action::Accept(_) => accepting = true,
                    Action::Read(node, rest) => {
                        self.budget.spend(1 + symbols_at(node).len())?;
                        rests.extend(symbols_at(node).iter().map(|&symbol| (symbol, rest)));
                    }
                }
            }
            rests.sort_unstable();
            rests.dedup();
            for group in rests.chunk_by(|a, b| a.0 == b.0) {
                seeds.clear();
                seeds.extend(group.iter().map(|step| step.1));
                moves.push(Move { symbol: group[0].0, target: self.state_of(&seeds)? });
            }
            dfa.push_state(accepting, moves.drain(..));
        }
        Ok(dfa)
    }
}
