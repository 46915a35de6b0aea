//! Describes a semilinear set with fewer and larger linear sets.
//!
//! Sums and stars of semilinear sets make many linear sets that only together have a simple shape, as the
//! even and the odd numbers do. Each linear set is given every period that keeps it within the whole, and
//! then those that the others cover are dropped. The set itself never changes.

use crate::algorithms::multiset::semilinear::{Linear, Semilinear, Vector, is_zero, minus, plus};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use std::collections::BTreeSet;

/// How often a linear set may be cut in pieces to show that it is covered.
const CUTS: usize = 6;
/// The most pieces that one cut makes.
const PIECES: usize = 8;

/// Every change leaves the same set, so this may be stopped at any point.
pub fn compact(set: &mut Semilinear, budget: &Budget) -> Limited<()> {
    let weight = |vector: &Vector| vector.iter().map(|&count| u128::from(count)).sum::<u128>();
    set.0.sort_by_key(|linear| (weight(&linear.base), usize::MAX - linear.periods.len()));
    let mut next = 0;
    while let Some(linear) = set.0.get(next) {
        let mut steps = BTreeSet::new();
        for other in &set.0 {
            budget.spend(1 + other.periods.len())?;
            let near =
                other.periods.iter().map(|period| plus(&other.base, period)).collect::<Limited<Vec<_>>>()?;
            let leaps = near.iter().chain([&other.base]).filter_map(|member| minus(member, &linear.base));
            steps.extend(leaps.chain(other.periods.iter().cloned()).map(|step| (weight(&step), step)));
        }
        for (_, step) in steps.into_iter().filter(|(_, step)| !is_zero(step)) {
            let Linear { base, periods } = &set.0[next];
            if set.0[next].has_period(&step, budget)? || !set.contains(&plus(base, &step)?, budget)? {
                continue;
            }
            let wider = Linear::new(base.clone(), [&periods[..], &[step]].concat(), budget)?;
            if is_within(&wider, &set.0, budget)? {
                set.0[next] = wider;
            }
        }
        for later in (next + 1..set.0.len()).rev() {
            if set.0[next].covers(&set.0[later], budget)? {
                set.0.remove(later);
            }
        }
        next += 1;
    }
    for place in (0..set.0.len()).rev() {
        let others = [&set.0[..place], &set.0[place + 1..]].concat();
        budget.spend(others.len())?;
        if is_within(&set.0[place], &others, budget)? {
            set.0 = others;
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
        if linear.contains(&piece.base, budget)? {
            let mut lacking = Vec::new();
            for (place, period) in piece.periods.iter().enumerate() {
                lacking.extend((!linear.has_period(period, budget)?).then_some(place));
            }
            if lacking.is_empty() {
                return Ok(true);
            }
            best = best.filter(|(_, fewest)| fewest.len() <= lacking.len()).or(Some((linear, lacking)));
        }
    }
    let Some((linear, lacking)) = best.filter(|_| cuts > 0) else { return Ok(false) };
    let mut periods = piece.periods.clone();
    let period = periods.remove(lacking[0]);
    let (mut bases, mut multiple) = (vec![piece.base.clone()], period.clone());
    while bases.len() < PIECES && !linear.has_period(&multiple, budget)? {
        bases.push(plus(&piece.base, &multiple)?);
        multiple = plus(&multiple, &period)?;
    }
    let pieces = if linear.has_period(&multiple, budget)? {
        // By the remainder of the number of times that the period is taken.
        periods.push(multiple);
        bases.into_iter().map(|base| Linear::new(base, periods.clone(), budget)).collect::<Limited<_>>()?
    } else {
        let once_more = Linear { base: plus(&piece.base, &period)?, periods: piece.periods.clone() };
        vec![once_more, Linear { base: piece.base.clone(), periods }]
    };
    pieces.iter().try_fold(true, |all, piece| Ok(all && is_covered(piece, union, cuts - 1, budget)?))
}
