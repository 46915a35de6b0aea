//! The whole subset construction on a system whose cycles are right-linear.

use super::dfa::{Dfa, Move};
use super::stack_automaton::{Action, Stack, StackAutomaton};
use super::subsets::Steps;
use crate::algorithms::equations::operands::Operands;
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
    askers: &'a [Operands],
    required: Operands,
    /// By stack, once it has been looked up.
    askers_of_stack: Vec<Option<Operands>>,
}

impl<'a> Determiniser<'a> {
    pub fn new(system: &'a System, budget: &'a Budget) -> Self {
        let (nfa, sets, bottoms, askers, required, askers_of_stack) = Default::default();
        Self { system, budget, nfa, sets, bottoms, askers, required, askers_of_stack }
    }

    /// Makes no move after which one of the `required` operands has no root left. `askers` is by tag.
    pub fn requiring(self, askers: &'a [Operands], required: Operands) -> Self {
        Self { askers, required, ..self }
    }

    /// The operands that the root at the bottom of `stack` runs for.
    fn askers_of(&mut self, mut stack: Stack) -> Operands {
        if self.askers.is_empty() {
            return Operands::BOTH;
        }
        if self.askers_of_stack.len() <= stack.index() {
            self.askers_of_stack.resize(stack.index() + 1, None);
        }
        let mut passed = Vec::new();
        let askers = loop {
            match (self.askers_of_stack[stack.index()], self.nfa.action(stack)) {
                (Some(known), _) => break known,
                (None, Action::Accept(tag)) => break self.askers[tag as usize],
                (None, Action::Read(_, rest)) => passed.push(std::mem::replace(&mut stack, rest)),
            }
        };
        passed.into_iter().for_each(|stack| self.askers_of_stack[stack.index()] = Some(askers));
        askers
    }

    fn is_worth_following(&mut self, seeds: &[Stack]) -> bool {
        let required = self.required;
        Operands::all(seeds.iter().map(|&seed| self.askers_of(seed))).includes(required)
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
        self.nfa.closed_set(self.system, seeds, &mut self.sets, self.budget)
    }

    /// The tags of the roots that accept in `state`, sorted.
    pub fn tags(&self, state: u32) -> Vec<u32> {
        let mut tags = self.nfa.accepted_tags(self.sets.get(state as usize));
        tags.sort_unstable();
        tags
    }

    /// All that the starts lead to, where a letter, `∥` or `†` node reads any one of `symbols_at` it, for the
    /// operands that it is run for.
    pub fn explore<'s>(
        &mut self,
        symbols_at: impl Fn(Node, Operands) -> &'s [u32],
        most_states: u64,
    ) -> Limited<Dfa> {
        let mut dfa = Dfa::default();
        let (mut steps, mut moves) = (Steps::default(), Vec::new());
        while dfa.len() < self.sets.len() {
            if self.sets.len() as u64 > most_states {
                return Err(Limit::States(most_states));
            }
            // This fills the table that `symbols` reads, unless no askers are told apart.
            for place in 0..self.sets.get(dfa.len()).len() {
                self.askers_of(self.sets.get(dfa.len())[place]);
            }
            let symbols = |node, stack: Stack| {
                let askers = self.askers_of_stack.get(stack.index()).copied().flatten();
                symbols_at(node, askers.unwrap_or(Operands::BOTH)).iter().copied()
            };
            let accepting = steps.take(&self.nfa, self.sets.get(dfa.len()), symbols, self.budget)?;
            for (symbol, seeds) in steps.by_symbol() {
                if self.is_worth_following(seeds) {
                    moves.push(Move { symbol, target: self.state_of(seeds)? });
                }
            }
            dfa.push_state(accepting, moves.drain(..));
        }
        Ok(dfa)
    }
}
