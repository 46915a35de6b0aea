//! The least kinds of vectors in one block, by covering linear sets with linear sets.
//!
//! The wanted set is cut into pieces, lightest base first. The kind of each base is recorded. A piece
//! is done once all of it is plainly inside every set of a recorded kind, since nothing in it can then
//! have a lesser kind; else it is cut, along a period or a linear set that stands in the way. This is exact
//! when it ends, and far quicker than [`super::digits`] in many dimensions, but it need not end.

use super::{Demand, VectorKind};
use crate::algorithms::semilinear::cuts::{Cutter, Sides};
use crate::algorithms::semilinear::monoid::{Vector, plus};
use crate::algorithms::semilinear::{Hybrid, Linear, Semilinear};
use crate::base::budget::Budget;
use crate::base::limits::{Limited, add_multiple};
use std::collections::BTreeSet;

/// A part of a wanted set: the weight of its base, the part, and the demands that all of it is known to meet.
type Piece = (u64, Linear, Vec<usize>);

/// Why a piece is not plainly inside the demand `set`: its best-fitting linear set lacks this period.
struct Obstacle<'a> {
    set: usize,
    best_fit: Option<&'a Hybrid>,
    period: &'a Vector,
}

/// For every vector of a wanted set, one of these kinds meets no more demands and is no heavier.
pub fn least_kinds(demands: &[Demand], weights: &[u64], budget: &Budget) -> Limited<Vec<VectorKind>> {
    cover(demands, weights, budget, |piece, obstacle, known| {
        Ok(cut(piece, obstacle.period, demands, budget)?.map(|part| (part, known.to_vec())).into())
    })
}

/// The same, but a piece is cut exactly along the linear set that fits it best.
pub fn least_kinds_by_cuts(demands: &[Demand], weights: &[u64], budget: &Budget) -> Limited<Vec<VectorKind>> {
    let mut cutter = Cutter::new(budget);
    cover(demands, weights, budget, |piece, &Obstacle { set, best_fit, .. }, known| {
        let sets = [vec![piece.clone().into()], Vec::from_iter(best_fit.cloned())].map(Semilinear);
        let Sides { inside, outside } = cutter.cut(&sets[0], &sets[1])?;
        let inside = inside.linears().map(|part| (part, [known, &[set]].concat()));
        Ok(inside.chain(outside.linears().map(|part| (part, known.to_vec()))).collect())
    })
}

/// `divide` is given a piece, what stands in its way, and the demands that it meets.
fn cover(
    demands: &[Demand],
    weights: &[u64],
    budget: &Budget,
    mut divide: impl FnMut(&Linear, &Obstacle, &[usize]) -> Limited<Vec<(Linear, Vec<usize>)>>,
) -> Limited<Vec<VectorKind>> {
    let weigh = |(piece, known): (Linear, Vec<usize>)| -> Limited<Piece> {
        let weight =
            piece.base.iter().zip(weights).try_fold(0, |total, (&n, &each)| add_multiple(total, n, each))?;
        Ok((weight, piece, known))
    };
    let mut all = Vec::new();
    for (wanted, demand) in demands.iter().enumerate().filter(|(_, demand)| demand.is_wanted) {
        let whole = demand.set.linears().map(|linear| (linear, vec![wanted]));
        #[expect(
            clippy::mutable_key_type,
            reason = "a monoid is ordered by its periods, and only its caches change"
        )]
        let mut pieces = whole.map(weigh).collect::<Limited<BTreeSet<_>>>()?;
        let mut kinds: Vec<VectorKind> = Vec::new();
        while let Some((weight, piece, known)) = pieces.pop_first() {
            budget.spend(4 + kinds.len())?;
            let mut sets = Vec::new();
            for (index, other) in demands.iter().enumerate() {
                let holds =
                    known.contains(&index) || (other.is_asked && other.set.contains(&piece.base, budget)?);
                sets.extend(holds.then_some(index));
            }
            let atoms = piece.base.iter().fold(0, |atoms, &count| (atoms + count).min(2));
            let is_below = |kind: &&VectorKind| {
                kind.atoms == atoms && kind.sets.iter().all(|set| sets.binary_search(set).is_ok())
            };
            if !kinds.iter().any(|kind| is_below(&kind)) {
                kinds.push(VectorKind { sets: sets.clone(), atoms, counts: piece.base.clone(), weight });
            }
            if let Some(period) = piece.periods.first().filter(|_| atoms < 2) {
                for part in cut(&piece, period, demands, budget)? {
                    pieces.insert(weigh((part, known.clone()))?);
                }
                continue;
            }
            // The kind that leaves the fewest periods in the way.
            let mut obstacles: Option<Vec<Obstacle>> = None;
            for kind in kinds.iter().filter(is_below) {
                let mut own = Vec::new();
                for &set in kind.sets.iter().filter(|set| !known.contains(set)) {
                    let (best_fit, periods) = best_fit(&demands[set].set, &piece, budget)?;
                    own.extend(periods.into_iter().map(|period| Obstacle { set, best_fit, period }));
                }
                obstacles = obstacles.filter(|best| best.len() <= own.len()).or(Some(own));
            }
            if let Some(obstacle) = obstacles.unwrap_or_default().first() {
                for part in divide(&piece, obstacle, &known)? {
                    pieces.insert(weigh(part)?);
                }
            }
        }
        all.extend(kinds);
    }
    Ok(all)
}

/// Of the linear sets of `union` that have the base of `piece`, one that lacks the fewest of its periods; and those.
fn best_fit<'a>(
    union: &'a Semilinear,
    piece: &'a Linear,
    budget: &Budget,
) -> Limited<(Option<&'a Hybrid>, Vec<&'a Vector>)> {
    let (mut best, mut fewest) = (None, Vec::from_iter(&*piece.periods));
    for linear in &union.0 {
        if !fewest.is_empty() && linear.contains(&piece.base, budget)? {
            let mut lacking = Vec::new();
            for period in &*piece.periods {
                lacking.extend((!linear.periods.contains(period, budget)?).then_some(period));
            }
            let has_more_periods = best.is_none_or(|best: &Hybrid| best.periods.len() < linear.periods.len());
            if lacking.len() < fewest.len() || (lacking.len() == fewest.len() && has_more_periods) {
                (best, fewest) = (Some(linear), lacking);
            }
        }
    }
    Ok((best, fewest))
}

/// Linear sets whose union is `piece`: without `period`, and with it at least once. But where another
/// set around the base has `period + q` for a period `q` of the piece, that sum is taken out as often
/// as it goes, which leaves none of `period` or none of `q`.
fn cut(piece: &Linear, period: &Vector, demands: &[Demand], budget: &Budget) -> Limited<[Linear; 2]> {
    let without = |gone: &Vector| Vec::from_iter(piece.periods.iter().filter(|&own| own != gone).cloned());
    let once_more = plus(&piece.base, period)?;
    for linear in demands.iter().filter(|demand| demand.is_asked).flat_map(|demand| &demand.set.0) {
        if linear.periods.contains(period, budget)? || !linear.contains(&piece.base, budget)? {
            continue;
        }
        for other in &*piece.periods {
            budget.tick()?;
            let sum = plus(period, other)?;
            if linear.periods.binary_search(&sum).is_ok() {
                let part = |base: &Vector, gone| {
                    Linear::new(base.clone(), [without(gone), vec![sum.clone()]].concat(), budget)
                };
                return Ok([part(&piece.base, period)?, part(&once_more, other)?]);
            }
        }
    }
    piece.split(period)
}
