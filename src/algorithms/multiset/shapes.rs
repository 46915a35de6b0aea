//! Inclusions that show in the shapes of two commutative expressions. Sufficient, not necessary.

use super::Demand;
use super::commutative::Semilinears;
use super::commutative::{Arena, Commutative, Factor, Shape};
use super::covering::least_kinds;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use rustc_hash::FxHashMap;

/// Where the shapes of two parts differ, arithmetic is tried if they have no more atoms than this.
const FEW_ATOMS: usize = 32;
/// The steps that it then gets.
const PART_EFFORT: u64 = 5_000;

/// A factor that occurs no more often than this is matched one copy at a time.
const COPIES_APART: u64 = 4;

pub struct Shapes<'a> {
    arena: &'a mut Arena,
    budget: &'a Budget,
    known: FxHashMap<(Commutative, Commutative), bool>,
    counted: FxHashMap<(Commutative, Commutative), bool>,
    semilinears: Semilinears,
}

impl<'a> Shapes<'a> {
    pub fn new(arena: &'a mut Arena, budget: &'a Budget) -> Self {
        Self {
            arena,
            budget,
            known: FxHashMap::default(),
            counted: FxHashMap::default(),
            semilinears: Semilinears::default(),
        }
    }

    pub fn is_within(&mut self, x: Commutative, y: Commutative) -> Limited<bool> {
        if x == y || x == Commutative::ZERO || x == Commutative::ONE {
            return Ok(x != Commutative::ONE || self.arena.summary(y).nullable);
        }
        if let Some(&within) = self.known.get(&(x, y)) {
            return Ok(within);
        }
        let within = self.budget.descend(|| match (self.arena.shape(x), self.arena.shape(y)) {
            (Shape::Plus(first, rest), _) => Ok(self.is_within(first, y)? && self.is_within(rest, y)?),
            (Shape::Star(body), Shape::Plus(..)) if self.arena.summary(y).nullable => {
                let once_or_more = self.arena.product(&[(body, 1), (x, 1)], self.budget)?;
                self.is_within(once_or_more, y)
            }
            (_, Shape::Plus(first, rest)) => Ok(self.is_within(x, first)? || self.is_within(x, rest)?),
            (_, Shape::Times(..) | Shape::Star(_)) => self.is_within_product(x, y),
            _ => Ok(false),
        })?;
        self.known.insert((x, y), within);
        Ok(within)
    }

    /// [`Shapes::is_within`], or else a little arithmetic.
    fn fits(&mut self, x: Commutative, y: Commutative) -> Limited<bool> {
        let is_plain = self.is_within(x, y)?;
        if is_plain || self.arena.summary(x).end.max(self.arena.summary(y).end) > FEW_ATOMS {
            return Ok(is_plain);
        }
        if let Some(&fits) = self.counted.get(&(x, y)) {
            return Ok(fits);
        }
        let kinds = self.budget.attempt(PART_EFFORT, || {
            let mut demand = |z, is_wanted: bool| {
                let set = self.semilinears.of(self.arena, z, 0..FEW_ATOMS, self.budget)?;
                Limited::Ok(Demand { set, is_wanted, is_asked: !is_wanted })
            };
            least_kinds(&[demand(x, true)?, demand(y, false)?], &[1; FEW_ATOMS], self.budget)
        })?;
        let fits = kinds.is_some_and(|kinds| kinds.iter().all(|kind| kind.sets == [0, 1]));
        self.counted.insert((x, y), fits);
        Ok(fits)
    }

    fn copies(&self, x: Commutative) -> Vec<Factor> {
        let apart = |(factor, count)| {
            if count <= COPIES_APART { vec![(factor, 1); count as usize] } else { vec![(factor, count)] }
        };
        self.arena.factors(x).flat_map(apart).collect()
    }

    fn is_within_product(&mut self, x: Commutative, y: Commutative) -> Limited<bool> {
        let is_star = |&(factor, _): &Factor| matches!(self.arena.shape(factor), Shape::Star(_));
        let (stars, slots): (Vec<Factor>, Vec<Factor>) = self.copies(y).into_iter().partition(is_star);
        self.budget.spend(stars.len() + slots.len())?;
        if !slots.is_empty() {
            let stars = self.arena.product(&stars, self.budget)?;
            return self.fill(&slots, &mut self.copies(x), stars);
        }
        // A product of stars is closed under products.
        for body in Vec::from_iter(stars.iter().flat_map(|&(star, _)| self.arena.shape(star).parts())) {
            if self.fits(x, body)? {
                return Ok(true);
            }
        }
        match self.arena.shape(x) {
            Shape::Times(first, _, rest) => Ok(self.is_within(first, y)? && self.is_within(rest, y)?),
            Shape::Star(body) => self.is_within(body, y),
            _ => Ok(false),
        }
    }

    /// Whether each slot can take one of the factors, or stay empty, so that `stars` takes the others.
    fn fill(&mut self, slots: &[Factor], factors: &mut Vec<Factor>, stars: Commutative) -> Limited<bool> {
        let Some((&(slot, count), later)) = slots.split_first() else {
            return factors
                .iter()
                .try_fold(true, |all, &(factor, _)| Ok(all && self.is_within(factor, stars)?));
        };
        for index in 0..factors.len() {
            self.budget.tick()?;
            if factors[index].1 == count && self.fits(factors[index].0, slot)? {
                let taken = factors.remove(index);
                if self.budget.descend(|| self.fill(later, factors, stars))? {
                    return Ok(true);
                }
                factors.insert(index, taken);
            }
        }
        Ok(self.arena.summary(slot).nullable && self.budget.descend(|| self.fill(later, factors, stars))?)
    }
}
