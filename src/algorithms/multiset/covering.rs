//! The least kinds of vectors in one block, by covering linear sets with linear sets.
//!
//! The wanted set is cut into pieces, lightest base first. The kind of each base is recorded. A piece
//! is done once all of it is plainly inside every set of a recorded kind, since nothing in it can then
//! have a lesser kind; else it is cut along a period that stands in the way. This is exact when it ends,
//! and far quicker than [`super::digits`] in many dimensions, but it need not end.

use super::demand::{Demand, VectorKind};
use super::semilinear::{Linear, Semilinear, Vector, plus};
use crate::base::budget::Budget;
use crate::base::limits::{Limited, add_multiple};
use std::collections::BTreeSet;

/// For every vector of a wanted set, one of these kinds meets no more demands and is no heavier.
pub fn least_kinds(demands: &[Demand], weights: &[u64], budget: &Budget) -> Limited<Vec<VectorKind>> {
    let weigh = |piece: Linear| {
        let weight =
            piece.base.iter().zip(weights).try_fold(0, |total, (&n, &each)| add_multiple(total, n, each))?;
        Ok((weight, piece))
    };
    let mut all = Vec::new();
    for (wanted, demand) in demands.iter().enumerate().filter(|(_, demand)| demand.is_wanted) {
        let mut pieces = demand.set.0.iter().cloned().map(weigh).collect::<Limited<BTreeSet<_>>>()?;
        let mut kinds: Vec<VectorKind> = Vec::new();
        while let Some((weight, piece)) = pieces.pop_first() {
            budget.spend(4 + kinds.len())?;
            let mut sets = Vec::new();
            for (index, other) in demands.iter().enumerate() {
                let holds = index == wanted || (other.is_asked && other.set.contains(&piece.base, budget)?);
                sets.extend(holds.then_some(index));
            }
            let atoms = piece.base.iter().fold(0, |atoms, &count| (atoms + count).min(2));
            let is_below = |kind: &&VectorKind| {
                kind.atoms == atoms && kind.sets.iter().all(|set| sets.binary_search(set).is_ok())
            };
            if !kinds.iter().any(|kind| is_below(&kind)) {
                kinds.push(VectorKind { sets: sets.clone(), atoms, counts: piece.base.clone(), weight });
            }
            // The kind that leaves the fewest periods in the way.
            let mut obstacles: Option<Vec<&Vector>> = None;
            for kind in kinds.iter().filter(is_below) {
                let mut own = Vec::from_iter(piece.periods.iter().filter(|_| atoms < 2));
                for &set in kind.sets.iter().filter(|&&set| set != wanted) {
                    own.extend(periods_in_the_way(&demands[set].set, &piece, budget)?);
                }
                obstacles = obstacles.filter(|best| best.len() <= own.len()).or(Some(own));
            }
            if let Some(&period) = obstacles.unwrap_or_default().first() {
                for part in cut(&piece, period, demands, budget)? {
                    pieces.insert(weigh(part)?);
                }
            }
        }
        all.extend(kinds);
    }
    Ok(all)
}

/// The periods of `piece` that the best-fitting linear set of `union` lacks. `union` has the base.
fn periods_in_the_way<'a>(
    union: &Semilinear,
    piece: &'a Linear,
    budget: &Budget,
) -> Limited<Vec<&'a Vector>> {
    let mut fewest = Vec::from_iter(&piece.periods);
    for linear in &union.0 {
        if !fewest.is_empty() && linear.contains(&piece.base, budget)? {
            let mut lacking = Vec::new();
            for period in &piece.periods {
                lacking.extend((!linear.has_period(period, budget)?).then_some(period));
            }
            fewest = if lacking.len() < fewest.len() { lacking } else { fewest };
        }
    }
    Ok(fewest)
}

/// Linear sets whose union is `piece`: without `period`, and with it at least once. But where another
/// set around the base has `period + q` for a period `q` of the piece, that sum is taken out as often
/// as it goes, which leaves none of `period` or none of `q`.
fn cut(piece: &Linear, period: &Vector, demands: &[Demand], budget: &Budget) -> Limited<[Linear; 2]> {
    let without = |gone: &Vector| Vec::from_iter(piece.periods.iter().filter(|&own| own != gone).cloned());
    let once_more = plus(&piece.base, period)?;
    for linear in demands.iter().filter(|demand| demand.is_asked).flat_map(|demand| &demand.set.0) {
        for other in &piece.periods {
            budget.tick()?;
            let sum = plus(period, other)?;
            if linear.periods.binary_search(&sum).is_ok()
                && linear.contains(&piece.base, budget)?
                && !linear.has_period(period, budget)?
            {
                let part = |base: &Vector, gone| {
                    Linear::new(base.clone(), [without(gone), vec![sum.clone()]].concat(), budget)
                };
                return Ok([part(&piece.base, period)?, part(&once_more, other)?]);
            }
        }
    }
    Ok([
        Linear { base: piece.base.clone(), periods: without(period) },
        Linear { base: once_more, periods: piece.periods.clone() },
    ])
}
