//! The lazy subset construction on a word level.

use super::atoms::Atom;
use crate::algorithms::equations::system::Node;
use crate::algorithms::equations::views::Level;
use crate::algorithms::words::stack_automaton::{Action, Stack, StackAutomaton};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::slice_table::SliceTable;
use std::ops::Range;

/// A state is the number of a sorted set of acting stacks. Number 0 is the empty set.
pub struct Subsets<'a> {
    level: &'a Level,
    pub nfa: StackAutomaton,
    atoms_of_leaf: Vec<Vec<u32>>,
    pub sets: SliceTable<Stack>,
    /// The stacks that a step leaves, before their closure, and the state that they close to.
    seeds: SliceTable<Stack>,
    closures: Vec<u32>,
    moves: Vec<(u32, u32)>,
    moves_of: Vec<Option<Range<usize>>>,
}

impl<'a> Subsets<'a> {
    pub fn new(level: &'a Level, atoms: &[Atom]) -> Self {
        let mut atoms_of_leaf = vec![Vec::new(); level.leaves.len()];
        for (atom, Atom { leaves, .. }) in (0..).zip(atoms) {
            leaves.iter().for_each(|&leaf| atoms_of_leaf[leaf as usize].push(atom));
        }
        let (nfa, mut sets, seeds, closures, moves, moves_of): (_, SliceTable<_>, _, _, _, _) =
            Default::default();
        sets.intern(&[]);
        Self { level, nfa, atoms_of_leaf, sets, seeds, closures, moves, moves_of }
    }

    /// The atoms that the leaf at `node` matches.
    pub fn atoms_at(&self, node: Node) -> &[u32] {
        self.level.leaf_at(node).map_or(&[], |leaf| &self.atoms_of_leaf[leaf as usize])
    }

    pub fn state_of(&mut self, seeds: &[Stack], budget: &Budget) -> Limited<u32> {
        let (number, new) = self.seeds.intern(seeds);
        if new {
            let mut acting = Vec::new();
            self.nfa.close(&self.level.graph, seeds, &mut acting, budget)?;
            acting.sort_unstable();
            self.closures.push(self.sets.intern(&acting).0 as u32);
        }
        Ok(self.closures[number])
    }

    /// The atoms that do not lead to the empty set, in order, with the states that they lead to.
    pub fn moves(&mut self, state: u32, budget: &Budget) -> Limited<&[(u32, u32)]> {
        self.moves_of.resize(self.sets.len(), None);
        if let Some(known) = self.moves_of[state as usize].clone() {
            return Ok(&self.moves[known]);
        }
        let mut rests = Vec::new();
        for &stack in self.sets.get(state as usize) {
            if let Action::Read(node, rest) = self.nfa.action(stack) {
                budget.spend(1 + self.atoms_at(node).len())?;
                rests.extend(self.atoms_at(node).iter().map(|&atom| (atom, rest)));
            }
        }
        rests.sort_unstable();
        rests.dedup();
        let first = self.moves.len();
        for group in rests.chunk_by(|a, b| a.0 == b.0) {
            let target = self.state_of(&Vec::from_iter(group.iter().map(|step| step.1)), budget)?;
            self.moves.push((group[0].0, target));
        }
        self.moves_of[state as usize] = Some(first..self.moves.len());
        Ok(&self.moves[first..])
    }
}
