//! Semilinear sets of count vectors: finite unions of linear sets `base + ℕ·p₁ + … + ℕ·pₖ`.
//!
//! Operations make many bases and few lists of periods. So the linear sets with the same periods are kept
//! together, as a *hybrid* linear set, and what depends only on the periods is done once for all of them.

pub mod chains;
pub mod compact;
pub mod cuts;
mod geometry;
pub mod monoid;

use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::thresholds::MOST_BASES_UNINDEXED;
use geometry::{Signed, signed};
use monoid::{Monoid, Vector, is_zero, minus, plus, size};
use rustc_hash::FxHashMap;

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Linear {
    pub base: Vector,
    pub periods: Monoid,
}

impl Linear {
    pub fn new(base: Vector, periods: Vec<Vector>, budget: &Budget) -> Limited<Self> {
        Ok(Self { base, periods: Monoid::new(periods, budget)? })
    }

    /// What is left of the members after one count of a coordinate: it is the base's if that has any, and else
    /// some period's.
    pub fn after_one(&self, coordinate: usize) -> Limited<Vec<Self>> {
        let taken_from = |mut base: Vector| {
            base[coordinate] -= 1;
            Self { base, periods: self.periods.clone() }
        };
        if self.base[coordinate] > 0 {
            return Ok(vec![taken_from(self.base.clone())]);
        }
        let periods = self.periods.iter().filter(|period| period[coordinate] > 0);
        periods.map(|period| plus(&self.base, period).map(taken_from)).collect()
    }

    /// The members that do without `period`, and those that take it at least once.
    pub fn split(&self, period: &Vector) -> Limited<[Self; 2]> {
        Ok([
            Self { base: self.base.clone(), periods: self.periods.filtered(|own| own != period) },
            Self { base: plus(&self.base, period)?, periods: self.periods.clone() },
        ])
    }
}

/// Each of some bases, with any sum of the periods.
#[derive(Clone)]
pub struct Hybrid {
    pub periods: Monoid,
    bases: Vec<Vector>,
    /// The places of the bases, by their residues in the periods' lattice; empty while they are few.
    by_residue: FxHashMap<Signed, Vec<usize>>,
}

impl From<Linear> for Hybrid {
    fn from(Linear { base, periods }: Linear) -> Self {
        Self { bases: vec![base], ..Self::empty(periods) }
    }
}

impl Hybrid {
    pub fn empty(periods: Monoid) -> Self {
        Self { periods, bases: Vec::new(), by_residue: FxHashMap::default() }
    }

    /// Without the bases that another leads to.
    pub fn new(mut bases: Vec<Vector>, periods: Monoid, budget: &Budget) -> Limited<Self> {
        bases.sort_by_cached_key(|base| size(base));
        let mut set = Self::empty(periods);
        bases.iter().try_for_each(|base| set.insert(base, budget).map(drop))?;
        Ok(set)
    }

    pub fn bases(&self) -> &[Vector] {
        &self.bases
    }

    pub fn linears(&self) -> impl Iterator<Item = Linear> {
        self.bases.iter().map(|base| Linear { base: base.clone(), periods: self.periods.clone() })
    }

    /// Vectors whose residues overflow share one list.
    fn residue(&self, vector: &[u64], budget: &Budget) -> Limited<Signed> {
        match self.periods.lattice(budget).and_then(|lattice| lattice.residue(signed(vector))) {
            Err(Limit::Overflow) => Ok(Signed::new()),
            residue => residue,
        }
    }

    pub fn contains(&self, vector: &[u64], budget: &Budget) -> Limited<bool> {
        let among = |places: &mut dyn ExactSizeIterator<Item = usize>| {
            budget.spend(1 + places.len() / 4)?;
            for place in places {
                if self.periods.leads(&self.bases[place], vector, budget)? {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        if !self.by_residue.is_empty() && !self.by_residue.contains_key(&[][..]) {
            let residue = self.residue(vector, budget)?;
            if !residue.is_empty() {
                return self
                    .by_residue
                    .get(&residue)
                    .map_or(Ok(false), |near| among(&mut near.iter().copied()));
            }
        }
        among(&mut (0..self.bases.len()))
    }

    /// Adds a base, unless it is a member already. If the smaller ones come first, none is superfluous.
    pub fn insert(&mut self, base: &[u64], budget: &Budget) -> Limited<bool> {
        if self.contains(base, budget)? {
            return Ok(false);
        }
        self.bases.push(base.into());
        if self.bases.len() > MOST_BASES_UNINDEXED {
            let first = if self.by_residue.is_empty() { 0 } else { self.bases.len() - 1 };
            for place in first..self.bases.len() {
                let residue = self.residue(&self.bases[place], budget)?;
                self.by_residue.entry(residue).or_default().push(place);
            }
        }
        Ok(true)
    }

    /// The bases that are members of `other`, and the rest.
    pub fn bases_by(&self, other: &Self, budget: &Budget) -> Limited<(Vec<Vector>, Vec<Vector>)> {
        let (mut members, mut rest) = (Vec::new(), Vec::new());
        for base in &self.bases {
            (if other.contains(base, budget)? { &mut members } else { &mut rest }).push(base.clone());
        }
        Ok((members, rest))
    }

    /// `(b + P*) ∪ (b + p + (P ∪ {p})*) = b + (P ∪ {p})*`, where `start` has the first of these.
    fn extend_back(&mut self, start: &Self, budget: &Budget) -> Limited<()> {
        let shared = self.periods.iter().zip(&*start.periods).take_while(|(p, q)| p == q).count();
        if self.periods[shared + 1..] != start.periods[shared..] {
            return Ok(());
        }
        let mut earlier = Vec::new();
        for base in self.bases.iter().filter_map(|base| minus(base, &self.periods[shared])) {
            earlier.extend(start.contains(&base, budget)?.then_some(base));
        }
        if !earlier.is_empty() {
            earlier.append(&mut self.bases);
            *self = Self::new(earlier, self.periods.clone(), budget)?;
        }
        Ok(())
    }
}

/// None of the parts is empty.
#[derive(Clone, Default)]
pub struct Semilinear(pub Vec<Hybrid>);

impl Semilinear {
    pub fn point(vector: Vector) -> Self {
        Self(vec![Linear { base: vector, periods: Monoid::default() }.into()])
    }

    pub fn linears(&self) -> impl Iterator<Item = Linear> {
        self.0.iter().flat_map(Hybrid::linears)
    }

    pub fn contains(&self, vector: &[u64], budget: &Budget) -> Limited<bool> {
        self.0.iter().try_fold(false, |found, part| Ok(found || part.contains(vector, budget)?))
    }

    /// The union of `sets`, without what another plainly covers. Those with the most periods come first.
    pub fn union(sets: impl IntoIterator<Item = impl Into<Hybrid>>, budget: &Budget) -> Limited<Self> {
        let mut by_periods = OrderedMap::<Monoid, Vec<Hybrid>>::default();
        for set in sets.into_iter().map(Into::<Hybrid>::into).filter(|set| !set.bases.is_empty()) {
            budget.spend(1 + set.periods.len() / 4)?;
            by_periods.entry(set.periods.clone()).or_default().push(set);
        }
        by_periods.sort_by_key(|periods, _| periods.len());
        let mut parts: Vec<Hybrid> = Vec::new();
        for (periods, mut sets) in by_periods {
            let mut part = match sets.len() {
                1 => sets.remove(0),
                _ => Hybrid::new(sets.into_iter().flat_map(|set| set.bases).collect(), periods, budget)?,
            };
            budget.spend(parts.len() / 2)?;
            for start in &parts {
                if start.periods.len() + 1 == part.periods.len() {
                    part.extend_back(start, budget)?;
                }
            }
            parts.push(part);
        }
        parts.reverse();
        for place in (0..parts.len()).rev() {
            for other in (0..parts.len()).filter(|&other| other != place) {
                if parts[other].periods.includes(&parts[place].periods, budget)? {
                    let (covered, rest) = parts[place].bases_by(&parts[other], budget)?;
                    if !covered.is_empty() {
                        parts[place] = Hybrid::new(rest, parts[place].periods.clone(), budget)?;
                    }
                }
                if parts[place].bases.is_empty() {
                    parts.remove(place);
                    break;
                }
            }
        }
        Ok(Self(parts))
    }

    /// The image under a linear map.
    pub fn mapped(&self, map: impl Fn(&Vector) -> Vector, budget: &Budget) -> Limited<Self> {
        let part = |part: &Hybrid| {
            let periods = Monoid::new(part.periods.iter().map(&map).collect(), budget)?;
            Hybrid::new(part.bases.iter().map(&map).collect(), periods, budget)
        };
        Self::union(self.0.iter().map(part).collect::<Limited<Vec<_>>>()?, budget)
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Limited<Self> {
        let mut products = Vec::new();
        for (x, y) in self.0.iter().flat_map(|x| other.0.iter().map(move |y| (x, y))) {
            let pairs = x.bases.iter().flat_map(|x| y.bases.iter().map(move |y| (x, y)));
            let sums = pairs.map(|(x, y)| budget.spend(2 + x.len() / 8).and_then(|()| plus(x, y)));
            products.push(Hybrid::new(
                sums.collect::<Limited<_>>()?,
                x.periods.join(&y.periods, budget)?,
                budget,
            )?);
        }
        Self::union(products, budget)
    }

    pub fn power(&self, exponent: u64, budget: &Budget) -> Limited<Self> {
        if exponent <= 1 {
            return Ok(self.clone());
        }
        let half = self.power(exponent / 2, budget)?;
        let square = half.times(&half, budget)?;
        if exponent % 2 == 1 { square.times(self, budget) } else { Ok(square) }
    }

    /// The product, over the parts, of `{0} ∪ (B + (P ∪ B)*)`. Every member is a period of the whole, and the
    /// more of them a product has from the start, the fewer of its factors add anything.
    pub fn star(&self, zero: &Vector, budget: &Budget) -> Limited<Self> {
        let mut members = Vec::from_iter(self.0.iter().flat_map(|part| &part.bases).cloned());
        for period in self.0.iter().flat_map(|part| part.periods.iter()) {
            members.extend(self.contains(period, budget)?.then(|| period.clone()));
        }
        let mut plain = Vec::new();
        for part in self.0.iter().filter(|part| part.bases.iter().any(|base| is_zero(base))) {
            members.extend_from_slice(&part.periods);
        }
        let (shared, mut guarded) = (Monoid::new(members, budget)?, Vec::<Hybrid>::new());
        for part in &self.0 {
            if shared.includes(&part.periods, budget)? {
                plain.extend(part.bases.iter().chain(&*part.periods).cloned());
                continue;
            }
            let once = Hybrid::new(part.bases.clone(), shared.join(&part.periods, budget)?, budget)?;
            let (before, once) = (Self(guarded), Self(vec![once]));
            let both = before.times(&once, budget)?;
            guarded = Self::union([before, once, both].into_iter().flat_map(|set| set.0), budget)?.0;
        }
        guarded.push(Linear::new(zero.clone(), plain, budget)?.into());
        Self::union(guarded, budget)
    }
}
