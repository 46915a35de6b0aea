//! The product of two word automata, which accepts the words of both, without any subsets.

use super::nfa::{Edge, Nfa};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;

pub struct Product {
    pub nfa: Nfa,
    /// By state, the states of the two automata.
    pub pairs: OrderedSet<[u32; 2]>,
    /// It has all the common words of at most so many symbols, and may lack longer ones.
    pub complete_up_to: u64,
}

impl Product {
    /// Cut off after about `most_edges`. As with subsets, the pairs can be far fewer from one end than from
    /// the other, so this is made from the end from which it gets further.
    pub fn of([left, right]: [&Nfa; 2], most_edges: u64, budget: &Budget) -> Limited<Self> {
        let mut product = Self::breadth_first([left, right], most_edges, budget)?;
        if product.complete_up_to < u64::MAX {
            let backwards =
                Self::breadth_first([&left.reversed(budget)?, &right.reversed(budget)?], most_edges, budget)?;
            if backwards.complete_up_to > product.complete_up_to {
                product = Self { nfa: backwards.nfa.reversed(budget)?, ..backwards };
            }
        }
        budget.allow_states(product.pairs.len()).map(|()| product)
    }

    fn breadth_first([left, right]: [&Nfa; 2], mut most_edges: u64, budget: &Budget) -> Limited<Self> {
        let mut pairs = OrderedSet::default();
        for &p in &left.starts {
            budget.spend(right.starts.len())?;
            pairs.extend(right.starts.iter().map(|&q| [p, q]));
        }
        let (mut nfa, mut edges) = (Nfa::with_starts(pairs.len()), Vec::new());
        let (mut depth, mut end_of_depth, mut complete_up_to) = (0, pairs.len(), u64::MAX);
        while let Some(&[p, q]) = pairs.get_index(nfa.state_count()) {
            if nfa.state_count() == end_of_depth {
                (depth, end_of_depth) = (depth + 1, pairs.len());
            }
            if most_edges == 0 {
                complete_up_to = complete_up_to.min(depth);
            }
            for &Edge { symbol, target } in left.edges(p).iter().take_while(|_| most_edges > 0) {
                let before = edges.len();
                let targets =
                    right.targets(q, symbol).map(|other| pairs.insert_full([target, other]).0 as u32);
                edges.extend(targets.map(|target| Edge { symbol, target }));
                budget.spend(1 + edges.len() - before)?;
            }
            most_edges = most_edges.saturating_sub(edges.len() as u64);
            nfa.push_state(left.accepts(p) && right.accepts(q), &mut edges);
        }
        Ok(Self { nfa, pairs, complete_up_to })
    }
}
