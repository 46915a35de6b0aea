//! The sums of some count vectors, the *periods*: an affine monoid.
//!
//! Whether a vector is such a sum is NP-complete, and is what every operation on semilinear sets asks most. So a
//! monoid is shared by all the sets that have its periods, and keeps what it has found: its cone and lattice,
//! which settle most vectors, and the answers for the rest. A vector of both that is not a sum is a *hole*.

use super::geometry::{Cone, Lattice, Signed, signed};
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited, add_multiple};
use crate::base::thresholds::{CONE_EFFORT, LONGEST_PLAIN_SUM, SMALL_VECTOR};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use std::cell::{Cell, OnceCell, RefCell};
use std::cmp::{Ordering, Reverse};
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::rc::Rc;

/// Most have few coordinates and live briefly, so that allocating them would be most of the work.
pub type Vector = SmallVec<[u64; 6]>;

#[inline]
pub fn minus(x: &[u64], y: &[u64]) -> Option<Vector> {
    x.iter().zip(y).all(|(a, b)| a >= b).then(|| x.iter().zip(y).map(|(a, b)| a - b).collect())
}

#[inline]
pub fn plus(x: &[u64], y: &[u64]) -> Limited<Vector> {
    let mut sum = Vector::from_slice(x);
    sum.iter_mut().zip(y).try_for_each(|(a, &b)| add_multiple(*a, 1, b).map(|both| *a = both))?;
    Ok(sum)
}

#[inline]
pub fn is_zero(x: &[u64]) -> bool {
    x.iter().all(|&count| count == 0)
}

/// The sum of the counts.
#[inline]
pub fn size(x: &[u64]) -> u64 {
    x.iter().fold(0, |total, &count| total.saturating_add(count))
}

pub fn first_coordinate(period: &[u64]) -> usize {
    period.iter().position(|&count| count > 0).unwrap_or(0)
}

/// A bit for each coordinate that is not zero. Past 64 they share bits, so only a missing bit is certain.
#[inline]
fn support_bits(x: &[u64]) -> u64 {
    x.iter().enumerate().fold(0, |bits, (place, &count)| bits | u64::from(count > 0) << (place % 64))
}

/// A face of the cone, by whether it lies in each facet.
pub type Face = Vec<bool>;

/// As a slice, the periods: sorted, and none zero or a sum of the others. So equal monoids are equal slices.
#[derive(Clone, Default)]
pub struct Monoid(Rc<Known>);

#[derive(Default)]
struct Known {
    periods: Vec<Vector>,
    supports: Vec<u64>,
    support: u64,
    lattice: OnceCell<Lattice>,
    cone: OnceCell<Cone>,
    /// Whether the cone took too long to find, or had too large numbers, for a question of membership.
    is_intricate: Cell<bool>,
    members: RefCell<FxHashMap<Vector, bool>>,
    localisations: RefCell<FxHashMap<Face, Rc<Localisation>>>,
}

fn once<T>(cell: &OnceCell<T>, find: impl FnOnce() -> Limited<T>) -> Limited<&T> {
    cell.get().map_or_else(|| find().map(|found| cell.get_or_init(|| found)), Ok)
}

impl Monoid {
    pub fn new(mut candidates: Vec<Vector>, budget: &Budget) -> Limited<Self> {
        candidates.retain(|candidate| !is_zero(candidate));
        candidates.sort_unstable();
        candidates.dedup();
        let (all, mut sums) = (Self::of_irreducible(candidates), FxHashSet::default());
        for (place, candidate) in all.iter().enumerate() {
            budget.spend(1 + place / 16)?;
            // The parts of a sum come before it in this order.
            for part in (0..place).rev().filter(|&part| all.0.supports[part] & !all.0.supports[place] == 0) {
                if let Some(rest) = minus(candidate, &all[part])
                    && all.contains(&rest, budget)?
                {
                    sums.insert(candidate);
                    break;
                }
            }
        }
        Ok(all.filtered(|period| !sums.contains(period)))
    }

    /// For periods of which none is zero or a sum of the others.
    pub fn of_irreducible(mut periods: Vec<Vector>) -> Self {
        periods.sort_unstable();
        let supports = Vec::from_iter(periods.iter().map(|period| support_bits(period)));
        let support = supports.iter().fold(0, |all, bits| all | bits);
        Self(Rc::new(Known { periods, supports, support, ..Known::default() }))
    }

    /// The monoid of some of the periods.
    pub fn filtered(&self, keeps: impl Fn(&Vector) -> bool) -> Self {
        let kept = Vec::from_iter(self.iter().filter(|period| keeps(period)));
        if kept.len() == self.len() {
            self.clone()
        } else {
            Self::of_irreducible(kept.into_iter().cloned().collect())
        }
    }

    /// The monoid of the periods of both.
    pub fn join(&self, other: &Self, budget: &Budget) -> Limited<Self> {
        for (large, small) in [(self, other), (other, self)] {
            if large.includes(small, budget)? {
                return Ok(large.clone());
            }
        }
        Self::new([&self[..], other].concat(), budget)
    }

    pub fn includes(&self, other: &Self, budget: &Budget) -> Limited<bool> {
        if other.0.support & !self.0.support != 0 || Rc::ptr_eq(&self.0, &other.0) {
            return Ok(Rc::ptr_eq(&self.0, &other.0));
        }
        other.iter().try_fold(true, |all, period| Ok(all && self.contains(period, budget)?))
    }

    pub fn lattice(&self, budget: &Budget) -> Limited<&Lattice> {
        once(&self.0.lattice, || Lattice::of(self.iter().map(|period| signed(period)), budget))
    }

    pub fn cone(&self, budget: &Budget) -> Limited<&Cone> {
        once(&self.0.cone, || Cone::of(self, budget))
    }

    /// Whether `vector` is `base` and a member.
    #[inline]
    pub fn leads(&self, base: &[u64], vector: &[u64], budget: &Budget) -> Limited<bool> {
        let is_plausible = |(place, (from, to)): (usize, (&u64, &u64))| {
            from == to || (from < to && self.0.support >> (place % 64) & 1 == 1)
        };
        if !base.iter().zip(vector).enumerate().all(is_plausible) {
            return Ok(false);
        }
        self.contains(&Vector::from_iter(vector.iter().zip(base).map(|(to, from)| to - from)), budget)
    }

    pub fn contains(&self, vector: &[u64], budget: &Budget) -> Limited<bool> {
        budget.tick()?;
        let support = support_bits(vector);
        if support == 0 || support & !self.0.support != 0 {
            return Ok(support == 0);
        }
        if self.binary_search_by(|period| period[..].cmp(vector)).is_ok() {
            return Ok(true);
        }
        if let Some(&known) = self.0.members.borrow().get(vector) {
            return Ok(known);
        }
        let found = if size(vector) <= SMALL_VECTOR {
            self.by_backtracking(&mut Vector::from_slice(vector), (usize::MAX, 0), budget)?
        } else {
            match self.by_geometry(vector, budget) {
                Ok(None) | Err(Limit::Overflow) => self.by_digits(vector, budget)?,
                found => found? == Some(true),
            }
        };
        self.0.members.borrow_mut().insert(Vector::from_slice(vector), found);
        Ok(found)
    }

    /// Some period must cover the first coordinate that is left. Those for one coordinate are taken in order,
    /// so `resume` is the coordinate and the period of the last choice.
    fn by_backtracking(&self, left: &mut [u64], resume: (usize, usize), budget: &Budget) -> Limited<bool> {
        let Some(first) = left.iter().position(|&count| count > 0) else { return Ok(true) };
        budget.spend(1 + self.len() / 32)?;
        // In their order, the periods that begin there stand together, and the ones that fit are not above `left`.
        let start = if resume.0 == first {
            resume.1
        } else {
            self.partition_point(|period| is_zero(&period[..=first]))
        };
        let missing = !support_bits(left);
        for index in start..self.partition_point(|period| period[..] <= *left) {
            let period = &self[index];
            if self.0.supports[index] & missing == 0 && period.iter().zip(&*left).all(|(a, b)| a <= b) {
                left.iter_mut().zip(period).for_each(|(count, taken)| *count -= taken);
                if self.by_backtracking(left, (first, index), budget)? {
                    return Ok(true);
                }
                left.iter_mut().zip(period).for_each(|(count, taken)| *count += taken);
            }
        }
        Ok(false)
    }

    /// `None` if the cone is intricate, or it would take a long sum to tell a member from a hole.
    fn by_geometry(&self, vector: &[u64], budget: &Budget) -> Limited<Option<bool>> {
        if self.0.is_intricate.get() {
            return Ok(None);
        }
        let lattice = self.lattice(budget)?;
        if lattice.residue(signed(vector))?.iter().any(|&entry| entry != 0) {
            return Ok(Some(false));
        }
        let Some(cone) = budget.attempt(CONE_EFFORT, || self.cone(budget))? else {
            self.0.is_intricate.set(true);
            return Ok(None);
        };
        budget.spend(2 + cone.facets.len() / 4)?;
        let heights = cone.heights(vector)?;
        let is_in_cone = heights.iter().all(|&height| height >= 0);
        // Independent periods leave no holes.
        if !is_in_cone || lattice.rank() == self.len() {
            return Ok(Some(is_in_cone));
        }
        if self.iter().all(|period| size(period) < size(vector) / LONGEST_PLAIN_SUM) {
            return Ok(None);
        }
        self.localisation(&vec![true; heights.len()], budget)?.contains(heights, budget).map(Some)
    }

    /// Guesses the lowest binary digit of each coefficient: each period is taken once or not, and what is left
    /// must be twice a member.
    fn by_digits(&self, vector: &[u64], budget: &Budget) -> Limited<bool> {
        budget.spend(self.len())?;
        let usable =
            Vec::from_iter(self.iter().rev().filter(|period| period.iter().zip(vector).all(|(a, b)| a <= b)));
        // The periods come by their first coordinate, so the coordinates before that are final.
        let settled = |next: usize| usable.get(next).map_or(vector.len(), |period| first_coordinate(period));
        let (mut seen, mut pending) = (FxHashSet::default(), vec![(0, Vector::from_slice(vector))]);
        while let Some((next, left)) = pending.pop() {
            budget.spend(2 + left.len() / 8)?;
            if left[..settled(next)].iter().any(|count| count % 2 == 1) || !seen.insert((next, left.clone()))
            {
                continue;
            }
            if let Some(period) = usable.get(next) {
                let taken = minus(&left, period);
                pending.extend([Some(left), taken].into_iter().flatten().map(|left| (next + 1, left)));
            } else if budget.descend(|| self.contains(&Vec::from_iter(left.iter().map(|n| n / 2)), budget))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The monoid in which the periods in `face` may also be subtracted.
    pub fn localisation(&self, face: &Face, budget: &Budget) -> Limited<Rc<Localisation>> {
        if let Some(known) = self.0.localisations.borrow().get(face) {
            return Ok(known.clone());
        }
        budget.spend(self.len() * (1 + face.len() / 4))?;
        let (cone, facets) = (self.cone(budget)?, Vec::from_iter((0..face.len()).filter(|&i| face[i])));
        let heights = self.iter().map(|period| cone.heights(period)).collect::<Limited<Vec<_>>>()?;
        let (units, mut steps): (Vec<_>, Vec<_>) =
            heights.into_iter().partition(|heights| facets.iter().all(|&facet| heights[facet] == 0));
        steps.sort_by_key(|heights| Reverse(heights.iter().copied().max()));
        let units = Lattice::of(units, budget)?;
        let localisation = Rc::new(Localisation { facets, units, steps, members: RefCell::default() });
        self.0.localisations.borrow_mut().insert(face.clone(), localisation.clone());
        Ok(localisation)
    }
}

/// Its vectors are given by their heights over the facets of the monoid, so that a search stays within the cone.
pub struct Localisation {
    /// Those that the face lies in.
    facets: Vec<usize>,
    /// The periods in the face, and the others.
    units: Lattice,
    steps: Vec<Signed>,
    members: RefCell<FxHashMap<Signed, bool>>,
}

impl Localisation {
    /// For the heights of a vector of the monoid's lattice.
    pub fn contains(&self, heights: Signed, budget: &Budget) -> Limited<bool> {
        budget.spend(1 + heights.len() / 2)?;
        let left = self.units.residue(heights)?;
        let unmet = self.facets.iter().copied().filter(|&facet| left[facet] != 0);
        // Some period must cover the height over the nearest facet, and few fit there.
        let Some(nearest) = unmet.min_by_key(|&facet| left[facet]) else {
            return Ok(left.iter().all(|&height| height == 0));
        };
        if let Some(&known) = self.members.borrow().get(&left) {
            return Ok(known);
        }
        budget.spend(4 + self.steps.len() / 4)?;
        let mut found = false;
        for step in self.steps.iter().filter(|step| (1..=left[nearest]).contains(&step[nearest])) {
            if self.facets.iter().all(|&facet| step[facet] <= left[facet]) {
                let rest = left.iter().zip(step).map(|(height, taken)| height - taken).collect();
                found = budget.descend(|| self.contains(rest, budget))?;
                if found {
                    break;
                }
            }
        }
        self.members.borrow_mut().insert(left, found);
        Ok(found)
    }
}

impl Deref for Monoid {
    type Target = [Vector];

    #[inline]
    fn deref(&self) -> &[Vector] {
        &self.0.periods
    }
}

impl PartialEq for Monoid {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Monoid {}

impl Ord for Monoid {
    fn cmp(&self, other: &Self) -> Ordering {
        if Rc::ptr_eq(&self.0, &other.0) { Ordering::Equal } else { self[..].cmp(other) }
    }
}

impl PartialOrd for Monoid {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Monoid {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self[..].hash(state);
    }
}
