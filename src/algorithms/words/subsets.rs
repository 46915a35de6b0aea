//! Subset constructions: on an automaton that is written out, and on a [`StackAutomaton`].
//!
//! Those on stacks share their [`Steps`], and [`StackAutomaton::closed_set`] numbers the sets that come of
//! them. One type for all was turned down: matching makes one move at a time in a cache that it can drop,
//! and the states of the syntactic automaton are the sets before their closure.

use super::nfa::{Dfa, Edge, Nfa};
use super::stack_automaton::{Action, Stack, StackAutomaton};
use crate::algorithms::equations::system::{Node, System};
use crate::algorithms::equations::views::Operands;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::set_bits;
use crate::base::slice_table::SliceTable;
use rustc_hash::FxHashMap;

/// The sets of states that words lead to, but for the empty one. `nfa` has so many `symbols`.
pub fn determinise(nfa: &Nfa, symbols: usize, budget: &Budget) -> Limited<Dfa> {
    let (mut dfa, mut sets) = (Dfa::with_starts(1), SliceTable::default());
    let (mut reached, mut read, mut edges) = (vec![Vec::new(); symbols], Vec::new(), Vec::new());
    sets.intern(&nfa.starts);
    while dfa.state_count() < sets.len() {
        budget.allow_states(sets.len())?;
        let mut accepting = false;
        for &state in sets.get(dfa.state_count()) {
            budget.spend(1 + nfa.edges(state).len())?;
            accepting |= nfa.accepts(state);
            for &Edge { symbol, target } in nfa.edges(state) {
                read.extend(reached[symbol as usize].is_empty().then_some(symbol));
                reached[symbol as usize].push(target);
            }
        }
        for symbol in read.drain(..) {
            let set = &mut reached[symbol as usize];
            sort_distinct(set, nfa.state_count());
            edges.push(Edge { symbol, target: sets.intern(set).0 as u32 });
            set.clear();
        }
        dfa.push_state(accepting, &mut edges);
    }
    Ok(dfa)
}

/// Sorts numbers below `end` and drops repeats. Where they lie thick, a row of bits is quicker.
pub(super) fn sort_distinct(numbers: &mut Vec<u32>, end: usize) {
    if numbers.len() < 16 + end / 256 {
        numbers.sort_unstable();
        numbers.dedup();
        return;
    }
    let mut bits = vec![0u64; end.div_ceil(64)];
    numbers.drain(..).for_each(|number| bits[number as usize / 64] |= 1 << (number % 64));
    for (place, &word) in bits.iter().enumerate() {
        numbers.extend(set_bits(word).map(|bit| (64 * place + bit) as u32));
    }
}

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

/// The whole subset construction on a system whose cycles are right-linear. A state is the number of a
/// sorted set of acting stacks.
pub struct Determiniser<'a> {
    system: &'a System,
    budget: &'a Budget,
    nfa: StackAutomaton,
    sets: SliceTable<Stack>,
    /// The stacks that a step leaves, and the state that they close to. Many symbols leave the same ones, and
    /// a closure can have a stack for every symbol.
    seeds: SliceTable<Stack>,
    closures: Vec<u32>,
    bottoms: FxHashMap<u32, Stack>,
    operands: &'a [Operands],
    required: Operands,
    /// By stack, once it has been looked up.
    operands_of_stack: Vec<Option<Operands>>,
}

impl<'a> Determiniser<'a> {
    pub fn new(system: &'a System, budget: &'a Budget) -> Self {
        let (nfa, sets, seeds, closures, bottoms, operands, required, operands_of_stack) = Default::default();
        Self { system, budget, nfa, sets, seeds, closures, bottoms, operands, required, operands_of_stack }
    }

    /// Makes no move after which one of the `required` operands has no root left. `operands` is by tag.
    pub fn requiring(self, operands: &'a [Operands], required: Operands) -> Self {
        Self { operands, required, ..self }
    }

    /// The operands that the root at the bottom of `stack` runs for.
    fn operands_of(&mut self, mut stack: Stack) -> Operands {
        if self.operands.is_empty() {
            return Operands::BOTH;
        }
        if self.operands_of_stack.len() <= stack.index() {
            self.operands_of_stack.resize(stack.index() + 1, None);
        }
        let mut passed = Vec::new();
        let operands = loop {
            match (self.operands_of_stack[stack.index()], self.nfa.action(stack)) {
                (Some(known), _) => break known,
                (None, Action::Accept(tag)) => break self.operands[tag as usize],
                (None, Action::Read(_, rest)) => passed.push(std::mem::replace(&mut stack, rest)),
            }
        };
        passed.into_iter().for_each(|stack| self.operands_of_stack[stack.index()] = Some(operands));
        operands
    }

    fn is_worth_following(&mut self, seeds: &[Stack]) -> bool {
        let required = self.required;
        Operands::all(seeds.iter().map(|&seed| self.operands_of(seed))).includes(required)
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
        let (number, is_new) = self.seeds.intern(seeds);
        if is_new {
            self.closures.push(self.nfa.closed_set(self.system, seeds, &mut self.sets, self.budget)?);
        }
        Ok(self.closures[number])
    }

    /// The tags of the roots that accept in `state`, sorted.
    pub fn tags(&self, state: u32) -> Vec<u32> {
        let mut tags = self.nfa.accepted_tags(self.sets.get(state as usize));
        tags.sort_unstable();
        tags
    }

    /// All that the starts lead to, the first of which is its start. Here a letter, `∥` or `†` node reads any one of `symbols_at` it, for the
    /// operands that it is run for.
    pub fn explore<'s>(
        &mut self,
        symbols_at: impl Fn(Node, Operands) -> &'s [u32],
        most_states: u64,
    ) -> Limited<Dfa> {
        let mut dfa = Dfa::with_starts(1);
        let (mut steps, mut moves) = (Steps::default(), Vec::new());
        while dfa.state_count() < self.sets.len() {
            if self.sets.len() as u64 > most_states {
                return Err(Limit::States(most_states));
            }
            // This fills the table that `symbols` reads, unless no operands are told apart.
            for place in 0..self.sets.get(dfa.state_count()).len() {
                self.operands_of(self.sets.get(dfa.state_count())[place]);
            }
            let symbols = |node, stack: Stack| {
                let operands = self.operands_of_stack.get(stack.index()).copied().flatten();
                symbols_at(node, operands.unwrap_or(Operands::BOTH)).iter().copied()
            };
            let accepting = steps.take(&self.nfa, self.sets.get(dfa.state_count()), symbols, self.budget)?;
            for (symbol, seeds) in steps.by_symbol() {
                if self.is_worth_following(seeds) {
                    moves.push(Edge { symbol, target: self.state_of(seeds)? });
                }
            }
            dfa.push_state(accepting, &mut moves);
        }
        Ok(dfa)
    }
}
