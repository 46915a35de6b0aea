//! Describes a semilinear set with fewer and larger linear sets.
//!
//! Sums and stars of semilinear sets make many linear sets that only together have a simple shape, as the
//! even and the odd numbers do. Each linear set is given every period that keeps it within the whole, and
//! then those that the others cover are dropped. The set itself never changes.

use super::monoid::{Vector, is_zero, minus, plus};
use super::{Linear, Semilinear};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

/// How often a linear set may be cut in pieces to show that it is covered.
const CUTS: usize = 6;
/// How many copies of a new period are tried before it is proved.
const SAMPLED_STEPS: usize = 3;
/// The most pieces that one cut makes.
const PIECES: usize = 8;

/// Every change leaves the same set, so this may be stopped at any point.
pub fn compact(set: &mut Vec<Linear>, budget: &Budget) -> Limited<()> {
    let weight = |vector: &Vector| vector.iter().map(|&count| u128::from(count)).sum::<u128>();
    set.sort_by_key(|linear| (weight(&linear.base), usize::MAX - linear.periods.len()));
    let (whole, mut members) = (Semilinear::union(set.iter().cloned(), budget)?, FxHashMap::default());
    let mut is_member = |vector: Vector| match members.entry(vector) {
        Entry::Occupied(known) => budget.tick().map(|()| *known.get()),
        Entry::Vacant(new) => whole.contains(new.key(), budget).map(|found| *new.insert(found)),
    };
    let mut next = 0;
    while let Some(linear) = set.get(next) {
        let mut steps = BTreeSet::new();
        for other in &*set {
            budget.spend(1 + other.periods.len())?;
            let near =
                other.periods.iter().map(|period| plus(&other.base, period)).collect::<Limited<Vec<_>>>()?;
            let leaps = near.iter().chain([&other.base]).filter_map(|member| minus(member, &linear.base));
            steps.extend(leaps.chain(other.periods.iter().cloned()).map(|step| (weight(&step), step)));
        }
        'steps: for (_, step) in steps.into_iter().filter(|(_, step)| !is_zero(step)) {
            let Linear { base, periods } = &set[next];
            if periods.contains(&step, budget)? {
                continue;
            }
            // Most steps fail, and a few of the nearest vectors show so far sooner than a proof does.
            let mut near = base.clone();
            for _ in 0..SAMPLED_STEPS {
                near = plus(&near, &step)?;
                for beside in std::iter::once(Ok(near.clone())).chain(periods.iter().map(|p| plus(&near, p)))
                {
                    if !is_member(beside?)? {
                        continue 'steps;
                    }
                }
            }
            let wider = Linear::new(base.clone(), [&periods[..], &[step]].concat(), budget)?;
            if is_within(&wider, set, budget)? {
                set[next] = wider;
            }
        }
        for later in (next + 1..set.len()).rev() {
            if is_covered(&set[later], &set[next..=next], 0, budget)? {
                set.remove(later);
            }
        }
        next += 1;
    }
    for place in (0..set.len()).rev() {
        let others = [&set[..place], &set[place + 1..]].concat();
        budget.spend(others.len())?;
        if is_within(&set[place], &others, budget)? {
            *set = others;
        }
    }
    Ok(())
}

/// Whether a few cuts show that `piece` lies within the union. Sufficient, not necessary.
pub fn is_within(piece: &Linear, union: &[Linear], budget: &Budget) -> Limited<bool> {
    is_covered(piece, union, CUTS, budget)
}

fn is_covered(piece: &Linear, union: &[Linear], cuts: usize, budget: &Budget) -> Limited<bool> {
    // Of the linear sets around the base, one that lacks the fewest periods.
    let mut best: Option<(&Linear, Vec<usize>)> = None;
    for linear in union {
        if linear.periods.leads(&linear.base, &piece.base, budget)? {
            let mut lacking = Vec::new();
            for (place, period) in piece.periods.iter().enumerate() {
                lacking.extend((!linear.periods.contains(period, budget)?).then_some(place));
            }
            if lacking.is_empty() {
                return Ok(true);
            }
            best = best.filter(|(_, fewest)| fewest.len() <= lacking.len()).or(Some((linear, lacking)));
        }
    }
    let Some((linear, lacking)) = best.filter(|_| cuts > 0) else { return Ok(false) };
    let mut periods = piece.periods.to_vec();
    let period = periods.remove(lacking[0]);
    let (mut bases, mut multiple) = (vec![piece.base.clone()], period.clone());
    while bases.len() < PIECES && !linear.periods.contains(&multiple, budget)? {
        bases.push(plus(&piece.base, &multiple)?);
        multiple = plus(&multiple, &period)?;
    }
    let pieces = if linear.periods.contains(&multiple, budget)? {
        // By the remainder of the number of times that the period is taken.
        periods.push(multiple);
        bases.into_iter().map(|base| Linear::new(base, periods.clone(), budget)).collect::<Limited<_>>()?
    } else {
        let [without, with] = piece.split(&period)?;
        vec![with, without]
    };
    pieces.iter().try_fold(true, |all, piece| Ok(all && is_covered(piece, union, cuts - 1, budget)?))
}
