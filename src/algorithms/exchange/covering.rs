//! One position covers another if it is the same but for lower colours. It can then do all that the other can.

use super::positions::{Copies, Head, Position, Positions};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use std::cmp::Reverse;

/// Threads are matched greedily, so a `false` is not final; it only keeps a position that was not needed.
pub fn covers(
    positions: &Positions,
    mut freer: Position,
    mut other: Position,
    budget: &Budget,
) -> Limited<bool> {
    while freer != other {
        budget.tick()?;
        let (mine, theirs) = (positions.facts(freer), positions.facts(other));
        let heads_cover = mine.shape == theirs.shape
            && mine.weight < theirs.weight
            && match (positions.head(freer), positions.head(other)) {
                (Head::Node(x, low), Head::Node(y, high)) => x == y && low <= high,
                (Head::Fork(these), Head::Fork(those)) => {
                    budget.descend(|| threads_cover(positions, these, those, budget))?
                }
                _ => false,
            };
        if !heads_cover {
            return Ok(false);
        }
        (freer, other) = (positions.rest(freer), positions.rest(other));
    }
    Ok(true)
}

fn threads_cover(
    positions: &Positions,
    these: &[Copies],
    those: &[Copies],
    budget: &Budget,
) -> Limited<bool> {
    let (mut these, mut unmatched) = (these.to_vec(), those.to_vec());
    these.sort_by_key(|&(thread, _)| Reverse(positions.facts(thread).weight));
    for (thread, mut copies) in these {
        for (other, left) in &mut unmatched {
            if copies > 0 && *left > 0 && covers(positions, thread, *other, budget)? {
                let matched = copies.min(*left);
                (copies, *left) = (copies - matched, *left - matched);
            }
        }
        if copies > 0 {
            return Ok(false);
        }
    }
    Ok(unmatched.iter().all(|&(_, left)| left == 0))
}
