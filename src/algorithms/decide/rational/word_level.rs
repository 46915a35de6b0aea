//! A word level of a comparison: the list of methods.

use super::inclusion::{Exploration, explore};
use super::levels::Atom;
use super::subsets::Subsets;
use crate::algorithms::equations::views::Level;
use crate::algorithms::words::nfa::{Nfa, Reversible};
use crate::algorithms::words::stack_automaton::write_out;
use crate::algorithms::words::two_way::{FIRST_TURN, Goal, TwoWay};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::methods::{Method, Share, decide_in_turns, in_rounds};
use crate::base::thresholds::FORWARD_STEPS_PER_NODE;
use crate::objects::pomset::Pomset;

type Run = fn(&WordQuestion<'_>, &Budget) -> Limited<Found>;

pub const METHODS: [Method<Run>; 2] = [
    // It builds no more of the two automata than it reaches, and gives the pairs that a trace shows.
    Method {
        name: "forwards",
        purpose: "a word level: searches by antichains from the start, on automata built as needed",
        share: Share::Percent(100),
        run: |&WordQuestion { level, atoms, included, others, goal, bound }, budget| {
            explore(level, atoms, included, others, goal, bound, budget).map(Found::Pairs)
        },
    },
    // One direction is often exponentially cheaper. Only the writing out takes turns, since shared subterms
    // can make the automata too large; once they stand, the search goes on to its end.
    Method {
        name: "bidirectional",
        purpose: "a word level: writes out both automata, and searches from both ends at once",
        share: Share::Percent(100),
        run: |question, budget| {
            let fewest_atoms = if question.goal == Goal::Kinds { 2 } else { 0 };
            let included = question.write_out(question.included, fewest_atoms, budget)?;
            Ok(Found::Automata([included, question.write_out(question.others, 0, budget)?]))
        },
    },
];

pub enum Found {
    Pairs(Exploration),
    Automata([(Nfa, Vec<u32>); 2]),
}

/// Each of the tests `included` against all of `others`, on words of fewer than `bound` events. With the goal
/// of kinds, only words of two or more atoms count.
pub struct WordQuestion<'a> {
    pub level: &'a Level,
    pub atoms: &'a [Atom],
    pub included: &'a [u32],
    pub others: &'a [u32],
    pub goal: Goal,
    pub bound: u64,
}

/// A word that meets the goal.
pub struct Accepted {
    /// The examples of its atoms.
    pub factors: Vec<Pomset>,
    /// A test of the included side that it passes, and those of the other side that it does.
    pub included: u32,
    pub others: Vec<u32>,
}

impl WordQuestion<'_> {
    /// The words, and the pairs of the forward search if it was that which found them.
    pub fn answer(&self, head_start: u64, budget: &Budget) -> Limited<(Vec<Accepted>, Option<Exploration>)> {
        let first = head_start + FORWARD_STEPS_PER_NODE * self.level.graph.len() as u64;
        match decide_in_turns(&METHODS, first, budget, |run| run(self, budget).map(Some))? {
            Found::Automata(sides) => Ok((self.search_both_ways(sides, budget)?, None)),
            Found::Pairs(pairs) => {
                let accepted = pairs.accepted.iter().map(|&(included, pair)| Accepted {
                    factors: pairs.word(pair),
                    included,
                    others: pairs.nfa.accepted_tags(pairs.sets.get(pair.set as usize)),
                });
                Ok((accepted.collect(), Some(pairs)))
            }
        }
    }

    /// One automaton over the atoms for the words of `tests` that have at least `fewest_atoms`, and the
    /// test that each of its states belongs to.
    fn write_out(&self, tests: &[u32], fewest_atoms: u8, budget: &Budget) -> Limited<(Nfa, Vec<u32>)> {
        let (subsets, level) = (Subsets::new(self.level, self.atoms), self.level);
        let roots = tests.iter().map(|&test| (test, level.roots[test as usize]));
        write_out(&level.graph, roots, fewest_atoms, |node| subsets.atoms_at(node), budget)
    }

    fn search_both_ways(&self, sides: [(Nfa, Vec<u32>); 2], budget: &Budget) -> Limited<Vec<Accepted>> {
        let [(included, included_tests), (other, other_tests)] = sides;
        let weights = Vec::from_iter(self.atoms.iter().map(|atom| atom.events));
        let automata =
            [Reversible::new(included, &weights, budget)?, Reversible::new(other, &weights, budget)?];
        let mut search = TwoWay::new(automata.each_ref(), &weights, self.goal);
        let found = in_rounds(FIRST_TURN, |turn| search.take_turn(turn, self.bound, budget))?;
        let accepted = found.into_iter().map(|found| {
            let others: OrderedSet<u32> = found.others.iter().map(|&q| other_tests[q as usize]).collect();
            Accepted {
                factors: found.word.iter().map(|&atom| self.atoms[atom as usize].example).collect(),
                included: included_tests[found.included as usize],
                others: others.into_iter().collect(),
            }
        });
        Ok(accepted.collect())
    }
}
