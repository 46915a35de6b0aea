//! All the kinds of a word level, each with all its words.

use crate::algorithms::equations::operands::Operands;
use crate::algorithms::equations::views::Level;
use crate::algorithms::words::determinise::Determiniser;
use crate::algorithms::words::dfa::{Dfa, Incoming, Move};
use crate::algorithms::words::minimise::minimise;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet};

/// A minimal word automaton. Its symbols are the letters, and then the kinds of the level below.
pub struct Words {
    pub dfa: Dfa,
    pub start: u32,
}

impl Words {
    pub fn minimal(dfa: &Dfa, start: u32, budget: &Budget) -> Limited<Self> {
        let minimal = minimise(dfa, budget)?;
        Ok(Self { start: minimal.state(start), dfa: minimal.dfa })
    }
}

/// Runs all the tests of a word level side by side, from state 0. `symbols` is by leaf.
pub fn run_tests<'a>(
    level: &'a Level,
    symbols: &[Vec<u32>],
    askers: &'a [Operands],
    required: Operands,
    budget: &'a Budget,
) -> Limited<(Dfa, Determiniser<'a>)> {
    let mut subsets = Determiniser::new(&level.graph, budget).requiring(askers, required);
    subsets.start((0..).zip(level.roots.iter().copied()))?;
    let symbols_at = |node, _| level.leaf_at(node).map_or(&[][..], |leaf| &symbols[leaf as usize]);
    Ok((subsets.explore(symbols_at, budget.limits.states)?, subsets))
}

pub struct WordKinds {
    /// For each kind, the tests that its words pass, and the states that they end in.
    pub kinds: OrderedMap<Vec<u32>, Vec<u32>>,
    incoming: Incoming,
}

impl WordKinds {
    /// The kinds that are wanted, of an automaton that `subsets` made.
    pub fn new(
        dfa: &Dfa,
        subsets: &Determiniser<'_>,
        is_wanted: impl Fn(&[u32]) -> bool,
        budget: &Budget,
    ) -> Limited<Self> {
        let incoming = dfa.incoming(budget)?;
        let mut kinds = OrderedMap::<Vec<u32>, Vec<u32>>::default();
        // Every state can be reached, so a word of two or more symbols ends wherever two moves in a row do.
        let has_past = |state| !incoming.of(state).is_empty();
        for state in dfa.states().filter(|&state| incoming.of(state).iter().any(|step| has_past(step.target)))
        {
            budget.tick()?;
            let tests = subsets.tags(state);
            if is_wanted(&tests) {
                kinds.entry(tests).or_default().push(state);
            }
        }
        Ok(Self { kinds, incoming })
    }

    /// The words of `kinds`, which have two or more symbols, and the words of one of `letters`.
    pub fn members(&self, letters: &[u32], kinds: &[u32], budget: &Budget) -> Limited<Words> {
        // Going back from the ends keeps the work to the part of the automaton that matters.
        let mut states: OrderedSet<u32> =
            kinds.iter().flat_map(|&kind| &self.kinds[kind as usize]).copied().collect();
        let (ends, mut next) = (states.len(), 0);
        let mut rows: Vec<Vec<Move>> = Vec::new();
        while let Some(&state) = states.get_index(next) {
            budget.spend(1 + self.incoming.of(state).len())?;
            for step in self.incoming.of(state) {
                let source = states.insert_full(step.target).0;
                rows.resize(states.len(), Vec::new());
                rows[source].push(Move { symbol: step.symbol, target: next as u32 });
            }
            next += 1;
        }
        let mut dfa = Dfa::default();
        for (state, row) in rows.iter().enumerate() {
            dfa.push_state(state < ends, row.iter().copied());
        }
        // The states after one symbol are copied, since they accept by the letter and not by the kind.
        let start_row = states.get_index_of(&0).map_or(&[][..], |start| &rows[start]);
        let mut firsts: OrderedMap<u32, Option<u32>> = letters.iter().map(|&letter| (letter, None)).collect();
        firsts.extend(start_row.iter().map(|step| (step.symbol, Some(step.target))));
        let (mut copies, mut moves) = (OrderedMap::default(), Vec::new());
        for (place, (symbol, target)) in firsts.into_iter().enumerate() {
            let (accepting, row) =
                (place < letters.len(), target.map_or(&[][..], |state| &rows[state as usize]));
            let copy = || dfa.push_state(accepting, row.iter().copied());
            moves.push(Move { symbol, target: *copies.entry((accepting, target)).or_insert_with(copy) });
        }
        let start = dfa.push_state(false, moves);
        Words::minimal(&dfa, start, budget)
    }
}
