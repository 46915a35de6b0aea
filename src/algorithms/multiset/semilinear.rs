//! Semilinear sets of count vectors: finite unions of linear sets `base + ℕ·p₁ + … + ℕ·pₖ`.

use super::commutative::{Arena, Commutative, Shape};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::{Limited, add_multiple};
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;
use std::rc::Rc;

/// Vectors whose counts add up to no more than this are too small for arithmetic on digits to pay.
const SMALL_VECTOR: u64 = 12;

pub type Vector = Vec<u64>;

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Linear {
    pub base: Vector,
    /// Sorted, and none is zero or a sum of the others.
    pub periods: Vec<Vector>,
}

#[derive(Clone)]
pub struct Semilinear(pub Vec<Linear>);

pub fn minus(x: &[u64], y: &[u64]) -> Option<Vector> {
    x.iter().zip(y).all(|(a, b)| a >= b).then(|| x.iter().zip(y).map(|(a, b)| a - b).collect())
}

pub fn plus(x: &[u64], y: &[u64]) -> Limited<Vector> {
    x.iter().zip(y).map(|(&a, &b)| add_multiple(a, 1, b)).collect()
}

pub fn is_zero(x: &[u64]) -> bool {
    x.iter().all(|&count| count == 0)
}

pub fn first_coordinate(period: &[u64]) -> usize {
    period.iter().position(|&count| count > 0).unwrap_or(0)
}

/// Whether `target` is a sum of `periods`, which are sorted. Guesses the coefficients' binary digits,
/// lowest first: each period is taken once or not, and what is left must be even and is halved.
fn spans(periods: &[Vector], target: &[u64], budget: &Budget) -> Limited<bool> {
    if target.iter().fold(0u64, |total, &count| total.saturating_add(count)) <= SMALL_VECTOR {
        return spans_small(periods, &mut target.to_vec(), (usize::MAX, 0), budget);
    }
    budget.spend(1 + periods.len())?;
    let usable: Vec<&Vector> =
        periods.iter().rev().filter(|p| p.iter().zip(target).all(|(a, b)| a <= b)).collect();
    if usable.is_empty() || usable.iter().any(|&period| period == target) {
        return Ok(!usable.is_empty() || is_zero(target));
    }
    // The periods come by their first coordinate, so the coordinates before that are final.
    let settled = |next: usize| usable.get(next).map_or(target.len(), |period| first_coordinate(period));
    let mut seen = FxHashSet::default();
    let mut pending = vec![(0, target.to_vec())];
    while let Some((next, left)) = pending.pop() {
        budget.spend(2 + left.len() / 8)?;
        if is_zero(&left) {
            return Ok(true);
        }
        if left[..settled(next)].iter().any(|count| count % 2 == 1) || !seen.insert((next, left.clone())) {
            continue;
        }
        match usable.get(next) {
            Some(period) => pending.extend(
                [Some(left.clone()), minus(&left, period)].into_iter().flatten().map(|v| (next + 1, v)),
            ),
            None => pending.push((0, left.iter().map(|count| count / 2).collect())),
        }
    }
    Ok(false)
}

/// [`spans`] by plain backtracking: some period must cover the first coordinate that is left. Those for
/// one coordinate are taken in order, so `resume` is the coordinate and the period of the last choice.
fn spans_small(
    periods: &[Vector],
    left: &mut [u64],
    resume: (usize, usize),
    budget: &Budget,
) -> Limited<bool> {
    let Some(first) = left.iter().position(|&count| count > 0) else { return Ok(true) };
    budget.spend(1 + periods.len() / 8)?;
    for (index, period) in periods.iter().enumerate().skip(if resume.0 == first { resume.1 } else { 0 }) {
        if period[first] > 0 && period.iter().zip(&*left).all(|(a, b)| a <= b) {
            left.iter_mut().zip(period).for_each(|(count, taken)| *count -= taken);
            if spans_small(periods, left, (first, index), budget)? {
                return Ok(true);
            }
            left.iter_mut().zip(period).for_each(|(count, taken)| *count += taken);
        }
    }
    Ok(false)
}

impl Linear {
    pub fn point(base: Vector) -> Self {
        Self { base, periods: Vec::new() }
    }

    pub fn new(base: Vector, mut candidates: Vec<Vector>, budget: &Budget) -> Limited<Self> {
        candidates.sort_unstable();
        candidates.dedup();
        // A sum of others comes after each of them in this order.
        let mut periods = Vec::new();
        for candidate in candidates {
            if !spans(&periods, &candidate, budget)? {
                periods.push(candidate);
            }
        }
        Ok(Self { base, periods })
    }

    /// Whether `period` is a sum of the periods.
    pub fn has_period(&self, period: &Vector, budget: &Budget) -> Limited<bool> {
        Ok(self.periods.binary_search(period).is_ok() || spans(&self.periods, period, budget)?)
    }

    pub fn contains(&self, vector: &[u64], budget: &Budget) -> Limited<bool> {
        budget.tick()?;
        minus(vector, &self.base).map_or(Ok(false), |rest| spans(&self.periods, &rest, budget))
    }

    /// Sufficient, not necessary.
    pub fn covers(&self, other: &Self, budget: &Budget) -> Limited<bool> {
        let mut covered = self.contains(&other.base, budget)?;
        for period in &other.periods {
            covered = covered && self.has_period(period, budget)?;
        }
        Ok(covered)
    }

    /// `(b + P*) ∪ (b + p + (P ∪ {p})*) = b + (P ∪ {p})*`.
    fn extended_back_to(&self, start: &Self) -> Option<Self> {
        let step = minus(&self.base, &start.base).filter(|step| self.periods.contains(step))?;
        let same_otherwise = self.periods.iter().filter(|&period| *period != step).eq(&start.periods);
        same_otherwise.then(|| Self { base: start.base.clone(), periods: self.periods.clone() })
    }
}

impl Semilinear {
    pub fn contains(&self, vector: &[u64], budget: &Budget) -> Limited<bool> {
        self.0.iter().try_fold(false, |found, linear| Ok(found || linear.contains(vector, budget)?))
    }

    /// The union of `sets`, without those that another plainly covers.
    pub fn union(sets: impl IntoIterator<Item = Linear>, budget: &Budget) -> Limited<Self> {
        let distinct: OrderedSet<Linear> = sets.into_iter().collect();
        let (mut points, mut pending): (Vec<_>, Vec<_>) =
            distinct.into_iter().partition(|set| set.periods.is_empty());
        pending.sort_by_key(|set| set.periods.len());
        let mut kept: Vec<Linear> = Vec::new();
        'pending: while let Some(set) = pending.pop() {
            let mut index = 0;
            while let Some(other) = kept.get(index) {
                if other.covers(&set, budget)? {
                    continue 'pending;
                }
                if let Some(joined) = other.extended_back_to(&set).or_else(|| set.extended_back_to(other)) {
                    kept.remove(index);
                    pending.push(joined);
                    continue 'pending;
                }
                if set.covers(other, budget)? {
                    kept.remove(index);
                } else {
                    index += 1;
                }
            }
            budget.spend(points.len())?;
            match points
                .iter()
                .enumerate()
                .find_map(|(index, point)| Some((index, set.extended_back_to(point)?)))
            {
                Some((index, joined)) => {
                    points.swap_remove(index);
                    pending.push(joined);
                }
                None => kept.push(set),
            }
        }
        let mut union = Self(kept);
        let mut uncovered = Vec::new();
        for point in points {
            uncovered.extend((!union.contains(&point.base, budget)?).then_some(point));
        }
        union.0.extend(uncovered);
        Ok(union)
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Limited<Self> {
        let mut sums = OrderedSet::default();
        for (x, y) in self.0.iter().flat_map(|x| other.0.iter().map(move |y| (x, y))) {
            budget.spend(4 + x.base.len() / 8)?;
            let base = plus(&x.base, &y.base)?;
            sums.insert(match (x.periods.is_empty(), y.periods.is_empty()) {
                (true, _) => Linear { base, periods: y.periods.clone() },
                (_, true) => Linear { base, periods: x.periods.clone() },
                _ => Linear::new(base, [&x.periods[..], &y.periods].concat(), budget)?,
            });
        }
        Self::union(sums, budget)
    }

    fn power(&self, exponent: u64, budget: &Budget) -> Limited<Self> {
        if exponent <= 1 {
            return Ok(self.clone());
        }
        let half = self.power(exponent / 2, budget)?;
        let square = half.times(&half, budget)?;
        if exponent % 2 == 1 { square.times(self, budget) } else { Ok(square) }
    }

    /// The product, over the linear sets, of `{0} ∪ (b + (P ∪ {b})*)`.
    pub fn star(&self, zero: &Vector, budget: &Budget) -> Limited<Self> {
        let (free, guarded): (Vec<_>, Vec<_>) =
            self.0.iter().partition(|set| set.periods.is_empty() || is_zero(&set.base));
        let generators = |set: &Linear| [&set.periods[..], std::slice::from_ref(&set.base)].concat();
        let free = free.into_iter().flat_map(generators).collect();
        let mut star = Self(vec![Linear::new(zero.clone(), free, budget)?]);
        for set in guarded {
            let repeated = Linear::new(set.base.clone(), generators(set), budget)?;
            star = star.times(&Self(vec![Linear::point(zero.clone()), repeated]), budget)?;
        }
        Ok(star)
    }
}

/// The semilinear sets of expressions that lie within one block.
#[derive(Default)]
pub struct Semilinears {
    known: FxHashMap<(Commutative, usize), Rc<Semilinear>>,
}

impl Semilinears {
    pub fn of(
        &mut self,
        arena: &Arena,
        x: Commutative,
        block: Range<usize>,
        budget: &Budget,
    ) -> Limited<Rc<Semilinear>> {
        if let Some(known) = self.known.get(&(x, block.start)) {
            return Ok(known.clone());
        }
        let mut zero = vec![0; block.len()];
        let mut of = |part| budget.descend(|| self.of(arena, part, block.clone(), budget));
        let set = Rc::new(match arena.shape(x) {
            Shape::Zero => Semilinear(Vec::new()),
            Shape::One => Semilinear(vec![Linear::point(zero)]),
            Shape::Atom(atom) => {
                zero[atom - block.start] = 1;
                Semilinear(vec![Linear::point(zero)])
            }
            Shape::Plus(..) => {
                let summands = arena.summands(x).map(of).collect::<Limited<Vec<_>>>()?;
                Semilinear::union(summands.iter().flat_map(|set| set.0.iter().cloned()), budget)?
            }
            Shape::Times(first, count, rest) => {
                of(first)?.power(count, budget)?.times(&*of(rest)?, budget)?
            }
            Shape::Star(body) => of(body)?.star(&zero, budget)?,
        });
        self.known.insert((x, block.start), set.clone());
        Ok(set)
    }
}
