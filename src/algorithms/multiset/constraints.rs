//! A linear set as constraints, which can be negated, and linear sets cut by such constraints.
//!
//! If its periods are independent, a vector has at most one way to be in a linear set, and the way is
//! found by linear algebra: so the set is a conjunction of inequalities and congruences. Any linear set is
//! a union of such sets. A cut keeps both sides as linear sets, by Elliott's reduction for an inequality
//! and by residues for a congruence. Solving for generators with a Hilbert basis was turned down: it finds
//! one side at a time, and starts afresh for every constraint.

use super::cone::{Cone, bounded, dot, gcd};
use super::semilinear::{Linear, Vector, plus};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::{Limited, add_multiple};

/// A condition on `weights · x + constant`: that it is a multiple of `modulus`, or else not negative.
pub struct Constraint {
    weights: Vec<i128>,
    constant: i128,
    modulus: Option<i128>,
}

/// The two sides of a cut.
#[derive(Default)]
pub struct Sides {
    pub inside: Vec<Linear>,
    pub outside: Vec<Linear>,
}

/// Inequalities that all of `set` meets, if its periods are dependent. Otherwise it is one conjunction anyway.
pub fn hull(set: &Linear, budget: &Budget) -> Limited<Option<Vec<Constraint>>> {
    let Cone { mut equations, facets } = Cone::of(&set.periods, set.base.len(), budget)?;
    if set.periods.len() + equations.len() == set.base.len() {
        return Ok(None);
    }
    equations.sort_by_key(|row| row.iter().any(|&weight| weight < 0));
    let both_ways = equations.into_iter().flat_map(|row| [row.iter().map(|weight| -weight).collect(), row]);
    let constraint =
        |weights: Vec<i128>| Ok(Constraint { constant: -dot(&weights, &set.base)?, weights, modulus: None });
    both_ways.chain(facets).map(constraint).collect::<Limited<_>>().map(Some)
}

/// `set` as a union of conjunctions.
pub fn conjunctions(set: &Linear, budget: &Budget) -> Limited<Vec<Vec<Constraint>>> {
    let (mut parts, mut next) = (OrderedSet::from_iter([set.clone()]), 0);
    let mut found = Vec::new();
    while let Some(part) = parts.get_index(next).cloned() {
        next += 1;
        match solve(&part, budget)? {
            Ok(constraints) => found.push(constraints),
            // One side of the dependency can be traded for the other until one of its periods runs short.
            Err(side) => {
                for (index, times) in side {
                    let mut shorter = part.clone();
                    let period = shorter.periods.remove(index);
                    for _ in 0..times {
                        budget.spend(4)?;
                        parts.insert(shorter.clone());
                        shorter.base = plus(&shorter.base, &period)?;
                    }
                }
            }
        }
    }
    Ok(found)
}

/// Periods, by their places, and how often each is taken, for a sum that other periods also make.
type Dependency = Vec<(usize, i128)>;

/// Gauss–Jordan elimination, without fractions, on the periods as columns beside an identity matrix.
fn solve(set: &Linear, budget: &Budget) -> Limited<Result<Vec<Constraint>, Dependency>> {
    let (dimension, periods) = (set.base.len(), set.periods.len());
    let row = |i: usize| {
        let identity = (0..dimension).map(|j| i128::from(i == j));
        Vec::from_iter(set.periods.iter().map(|period| i128::from(period[i])).chain(identity))
    };
    let mut rows: Vec<Vec<i128>> = (0..dimension).map(row).collect();
    for column in 0..periods {
        let candidates = (column..dimension).filter(|&i| rows[i][column] != 0);
        let Some(chosen) = candidates.min_by_key(|&i| rows[i][column].abs()) else {
            return dependency(&rows, column).map(Err);
        };
        rows.swap(column, chosen);
        let sign = rows[column][column].signum();
        rows[column].iter_mut().for_each(|entry| *entry *= sign);
        let pivot = rows[column].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|(i, row)| *i != column && row[column] != 0) {
            budget.spend(1 + row.len() / 4)?;
            let factor = row[column];
            row.iter_mut().zip(&pivot).for_each(|(x, y)| *x = *x * pivot[column] - y * factor);
            let common = row.iter().fold(0, |common, &x| gcd(common, x));
            row.iter_mut().try_for_each(|x| bounded(*x / common).map(|reduced| *x = reduced))?;
        }
    }
    let constraint = |row: &[i128], sign: i128, modulus| {
        let weights: Vec<i128> = row[periods..].iter().map(|weight| weight * sign).collect();
        Ok(Constraint { constant: -dot(&weights, &set.base)?, weights, modulus })
    };
    // Equations come first, and those without a negative weight before the others: they cut away most.
    rows[periods..].sort_by_key(|row| row.iter().any(|&weight| weight < 0));
    let equations =
        rows[periods..].iter().flat_map(|row| [constraint(row, -1, None), constraint(row, 1, None)]);
    let signs = rows[..periods].iter().map(|row| constraint(row, 1, None));
    let fractions = rows[..periods].iter().enumerate().filter(|(i, row)| row[*i] > 1);
    let whole_numbers = fractions.map(|(i, row)| constraint(row, 1, Some(row[i])));
    equations.chain(signs).chain(whole_numbers).collect::<Limited<_>>().map(Ok)
}

/// The lighter side of the equation that gives period `column` by those before it.
fn dependency(rows: &[Vec<i128>], column: usize) -> Limited<Dependency> {
    let used = || (0..column).filter(|&i| rows[i][column] != 0);
    let scale = used().try_fold(1, |scale, i| bounded(scale / gcd(scale, rows[i][i]) * rows[i][i]))?;
    let terms = used().map(|i| (i, rows[i][column] * (scale / rows[i][i]))).chain([(column, -scale)]);
    let common = terms.clone().fold(0, |common, (_, times)| gcd(common, times));
    let side = |sign: i128| {
        let on_side = terms.clone().filter(|(_, times)| times.signum() == sign);
        on_side.map(|(i, times)| Ok((i, bounded(times.abs() / common)?))).collect::<Limited<Dependency>>()
    };
    let weight = |side: &Dependency| side.iter().map(|&(_, times)| times).sum::<i128>();
    Ok(std::cmp::min_by_key(side(1)?, side(-1)?, weight))
}

impl Constraint {
    pub fn is_inequality(&self) -> bool {
        self.modulus.is_none()
    }

    /// Adds the parts of `set` to `sides`. Their periods are in no order.
    pub fn cut(&self, set: Linear, sides: &mut Sides, budget: &Budget) -> Limited<()> {
        let mut pending = vec![set];
        while let Some(set) = pending.pop() {
            budget.spend(2 + set.periods.len() * (1 + set.base.len() / 8))?;
            let value = dot(&self.weights, &set.base)? + self.constant;
            let slopes: Vec<i128> =
                set.periods.iter().map(|period| dot(&self.weights, period)).collect::<Limited<_>>()?;
            let settled = match self.modulus {
                Some(modulus) => divide_by_residue(&set, value, &slopes, modulus, &mut pending, budget)?,
                None => divide_by_sign(&set, value, &slopes, &mut pending)?,
            };
            match settled {
                Some(true) => sides.inside.push(set),
                Some(false) => sides.outside.push(set),
                None => {}
            }
        }
        Ok(())
    }
}

/// Whether the value is never negative, or always is; or else `None`, with simpler `parts` of the set.
fn divide_by_sign(
    set: &Linear,
    value: i128,
    slopes: &[i128],
    parts: &mut Vec<Linear>,
) -> Limited<Option<bool>> {
    let steepest = |sign: i128| {
        (0..slopes.len()).filter(|&i| slopes[i].signum() == sign).max_by_key(|&i| slopes[i].abs())
    };
    let (mut first, mut second) = (set.clone(), set.clone());
    match (steepest(1), steepest(-1)) {
        (_, None) if value >= 0 => return Ok(Some(true)),
        (None, _) if value < 0 => return Ok(Some(false)),
        // Either the rising period is taken at least as often as the falling one, or less often.
        (Some(up), Some(down)) => {
            let both = plus(&set.periods[up], &set.periods[down])?;
            // The tie goes to the side that it is on, so that it need not be cut off again.
            let (more, fewer) = if value >= 0 { (up, down) } else { (down, up) };
            second.base = plus(&set.base, &set.periods[fewer])?;
            (first.periods[fewer], second.periods[more]) = (both.clone(), both);
        }
        // The period that leads away from the base's side is taken never, or once more.
        (up, down) => {
            let period = first.periods.remove(up.or(down).unwrap_or_default());
            second.base = plus(&set.base, &period)?;
        }
    }
    parts.extend([second, first]);
    Ok(None)
}

/// As [`divide_by_sign`], for being a multiple of `modulus`.
fn divide_by_residue(
    set: &Linear,
    value: i128,
    slopes: &[i128],
    modulus: i128,
    parts: &mut Vec<Linear>,
    budget: &Budget,
) -> Limited<Option<bool>> {
    if value % slopes.iter().fold(modulus, |step, &slope| gcd(step, slope)) != 0 {
        return Ok(Some(false));
    }
    let order = |i: usize| (modulus / gcd(modulus, slopes[i])) as u64;
    let Some(index) = (0..slopes.len()).filter(|&i| order(i) > 1).min_by_key(|&i| order(i)) else {
        return Ok(Some(true));
    };
    let (period, mut part) = (&set.periods[index], set.clone());
    part.periods[index] =
        period.iter().map(|&count| add_multiple(0, count, order(index))).collect::<Limited<Vector>>()?;
    for _ in 0..order(index) {
        budget.spend(4)?;
        parts.push(part.clone());
        part.base = plus(&part.base, period)?;
    }
    Ok(None)
}
