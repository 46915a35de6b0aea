//! Reads a multiset level as a word level, where its tests allow that.
//!
//! Arithmetic has a dimension for each atom, and levels that feed each other soon have a hundred atoms over a dozen
//! leaves. But unless a period ties two leaves together, as in `(a ∥ b)†`, a finite automaton on the leaves accepts a
//! test's multisets in every order. A state is a linear set of what is still to come. The other side may then read its
//! own multisets in any one order, and needs no arithmetic either.

use super::Multisets;
use crate::algorithms::equations::system::{Node, System};
use crate::algorithms::equations::views::{Asked, Level};
use crate::algorithms::semilinear::Linear;
use crate::algorithms::semilinear::monoid::is_zero;
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::methods::{Method, Share};
use crate::base::thresholds::ORDERS_EFFORT;
use crate::objects::alphabet::Letter;
use crate::objects::term::Form;

pub const ORDERS: Method = Method {
    name: "orders",
    purpose: "threads at any depth: runs an automaton that reads them in every order, if no period ties two together",
    share: Share::Once(ORDERS_EFFORT),
    run: (),
};

/// Makes the multiset level of [`Level::cyclic`] ready to be run against the root of the number `including`: as
/// words if it can be, and else for the arithmetic.
pub fn prepare(levels: &mut [Level], including: u32, budget: &Budget) -> Limited<()> {
    let Some(asked) = Asked::by_root(levels, including, budget)?.into_iter().nth(1) else { return Ok(()) };
    let level = &mut levels[1];
    level.solve_recursion(&asked.tests, budget)?;
    let automata = if ORDERS.is_on(budget) {
        budget.attempt(ORDERS_EFFORT, || automata(level, &asked.tests, budget))?.flatten()
    } else {
        None
    };
    let Some(roots) = automata else {
        return level.solve_recursion(&Vec::from_iter(0..level.roots.len() as u32), budget);
    };
    for (&test, root) in asked.tests.iter().zip(roots) {
        level.roots[test as usize] = root;
    }
    level.is_read_as_words = true;
    Ok(())
}

/// Adds an automaton for each of `tests` to the graph of the level, unless one would not be finite.
fn automata(level: &mut Level, tests: &[u32], budget: &Budget) -> Limited<Option<Vec<Node>>> {
    let mut roots = Vec::new();
    for &test in tests {
        let leaves = level.leaves_below(&[test], budget)?;
        let atoms = Vec::from_iter(leaves.iter().map(std::slice::from_ref));
        let vectors = Multisets::new(level, &[test], &atoms, budget)?.counts(budget)?;
        let mut periods = vectors.0.iter().flat_map(|part| part.periods.iter());
        if periods.any(|period| period.iter().filter(|&&count| count > 0).count() > 1) {
            return Ok(None);
        }
        roots.push(automaton(&mut level.graph, &leaves, vectors.linears(), budget)?);
    }
    Ok(Some(roots))
}

/// The coordinates of `starts` count `leaves`.
fn automaton(
    graph: &mut System,
    leaves: &[u32],
    starts: impl Iterator<Item = Linear>,
    budget: &Budget,
) -> Limited<Node> {
    let reads =
        Vec::from_iter(leaves.iter().map(|&leaf| graph.push(Form::Letter(Letter::at(leaf as usize)))));
    let mut states = OrderedMap::<Linear, Node>::default();
    let state = |states: &mut OrderedMap<Linear, Node>, graph: &mut System, set| {
        *states.entry(set).or_insert_with(|| graph.declare("q"))
    };
    let starts = Vec::from_iter(starts.map(|set| state(&mut states, graph, set)));
    let mut next = 0;
    while let Some((set, node)) = states.get_index(next).map(|(set, &node)| (set.clone(), node)) {
        let mut alternatives = Vec::from_iter(is_zero(&set.base).then_some(Node::ONE));
        for (coordinate, &read) in reads.iter().enumerate() {
            budget.spend(1 + set.periods.len())?;
            for rest in set.after_one(coordinate)? {
                let target = state(&mut states, graph, rest);
                alternatives.push(graph.push(Form::Seq(read, target)));
            }
        }
        graph.define(node, alternatives);
        next += 1;
    }
    Ok(graph.sum(starts))
}
