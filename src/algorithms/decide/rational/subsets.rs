//! The lazy subset construction on a word level.

use super::levels::Atom;
use crate::algorithms::equations::system::Node;
use crate::algorithms::equations::views::Level;
use crate::algorithms::words::stack_automaton::{Stack, StackAutomaton};
use crate::algorithms::words::subsets::Steps;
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
    steps: Steps,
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
        Self { level, nfa, atoms_of_leaf, sets, seeds, closures, moves, moves_of, steps: Steps::default() }
    }

    /// The atoms that the leaf at `node` matches.
    pub fn atoms_at(&self, node: Node) -> &[u32] {
        self.level.leaf_at(node).map_or(&[], |leaf| &self.atoms_of_leaf[leaf as usize])
    }

    pub fn state_of(&mut self, seeds: &[Stack], budget: &Budget) -> Limited<u32> {
        let (number, new) = self.seeds.intern(seeds);
        if new {
            self.closures.push(self.nfa.closed_set(&self.level.graph, seeds, &mut self.sets, budget)?);
        }
        Ok(self.closures[number])
    }

    /// The state that `atom` leads to from `state`.
    #[inline]
    pub fn after(&mut self, state: u32, atom: u32, budget: &Budget) -> Limited<u32> {
        let moves = self.moves(state, budget)?;
        Ok(moves.binary_search_by_key(&atom, |step| step.0).map_or(0, |found| moves[found].1))
    }

    /// The atoms that do not lead to the empty set, in order, with the states that they lead to.
    fn moves(&mut self, state: u32, budget: &Budget) -> Limited<&[(u32, u32)]> {
        self.moves_of.resize(self.sets.len(), None);
        if let Some(known) = self.moves_of[state as usize].clone() {
            return Ok(&self.moves[known]);
        }
        let (mut steps, first) = (std::mem::take(&mut self.steps), self.moves.len());
        let atoms_at = |node, _| self.atoms_at(node).iter().copied();
        steps.take(&self.nfa, self.sets.get(state as usize), atoms_at, budget)?;
        for (atom, rests) in steps.by_symbol() {
            let target = self.state_of(rests, budget)?;
            self.moves.push((atom, target));
        }
        self.steps = steps;
        self.moves_of[state as usize] = Some(first..self.moves.len());
        Ok(&self.moves[first..])
    }
}
