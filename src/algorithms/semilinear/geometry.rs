//! The cone and the lattice that some vectors span: their sums with fractions, and with negative numbers.
//!
//! The facets of the cone come from the double description method (Motzkin, Raiffa, Thompson and Thrall, 1953),
//! and the lattice is kept in echelon form.

use super::monoid::Vector;
use crate::base::budget::Budget;
use crate::base::limits::{COUNT_CEILING, Limit, Limited};
use smallvec::SmallVec;

/// A vector that may be negative, or a linear form.
pub type Signed = SmallVec<[i64; 8]>;

pub fn signed(vector: &[u64]) -> Signed {
    vector.iter().map(|&count| count as i64).collect()
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// Keeps numbers so small that two can be added without a check.
#[inline]
fn bounded(number: i128) -> Limited<i64> {
    if number.abs() < i128::from(COUNT_CEILING) { Ok(number as i64) } else { Err(Limit::Overflow) }
}

#[inline]
pub fn dot(form: &[i64], vector: &[u64]) -> Limited<i64> {
    let mut sum = 0;
    for (&weight, &count) in form.iter().zip(vector) {
        sum = bounded(i128::from(sum) + i128::from(weight) * i128::from(count))?;
    }
    Ok(sum)
}

/// Each row comes with the place of its first entry, which is positive, and they are in that order.
#[derive(Default)]
pub struct Lattice(Vec<(usize, Signed)>);

/// Takes `row` from `vector` until the entry at `pivot` is a remainder.
fn divide(vector: &mut [i64], (pivot, row): &(usize, Signed)) -> Limited<()> {
    if !(0..row[*pivot]).contains(&vector[*pivot]) {
        let times = i128::from(vector[*pivot].div_euclid(row[*pivot]));
        for (entry, &taken) in vector.iter_mut().zip(row).skip(*pivot) {
            *entry = bounded(i128::from(*entry) - times * i128::from(taken))?;
        }
    }
    Ok(())
}

impl Lattice {
    pub fn of(vectors: impl IntoIterator<Item = Signed>, budget: &Budget) -> Limited<Self> {
        let mut rows: Vec<(usize, Signed)> = Vec::new();
        for mut vector in vectors {
            let mut is_finer = false;
            while let Some(pivot) = vector.iter().position(|&entry| entry != 0) {
                budget.spend(1 + vector.len() / 16)?;
                match rows.binary_search_by_key(&pivot, |row| row.0) {
                    // A step of Euclid's algorithm.
                    Ok(place) => {
                        divide(&mut vector, &rows[place])?;
                        if vector[pivot] != 0 {
                            std::mem::swap(&mut vector, &mut rows[place].1);
                            is_finer = true;
                        }
                    }
                    Err(place) => {
                        let sign = vector[pivot].signum();
                        rows.insert(place, (pivot, vector.drain(..).map(|entry| entry * sign).collect()));
                    }
                }
            }
            // Without this the entries grow exponentially.
            for place in (0..rows.len()).rev().filter(|_| is_finer) {
                let (before, after) = rows.split_at_mut(place + 1);
                after.iter().try_for_each(|row| divide(&mut before[place].1, row))?;
            }
        }
        Ok(Self(rows))
    }

    pub fn rank(&self) -> usize {
        self.0.len()
    }

    /// The same for two vectors just if their difference is in the lattice, and zero for its members.
    pub fn residue(&self, mut vector: Signed) -> Limited<Signed> {
        self.0.iter().try_for_each(|row| divide(&mut vector, row))?;
        Ok(vector)
    }
}

/// The cone is where each of `equations` is zero, and none of `facets` is negative.
pub struct Cone {
    pub equations: Vec<Signed>,
    pub facets: Vec<Signed>,
}

/// `x` and a multiple of `rising`, in lowest terms, such that a vector on which they are `own` and `rise`
/// gives zero.
fn levelled((x, own): (&[i64], i64), (rising, rise): (&[i64], i64)) -> Limited<Signed> {
    let entry = |(&x, &y)| bounded(i128::from(x) * i128::from(rise) - i128::from(y) * i128::from(own));
    let sum: Signed = x.iter().zip(rising).map(entry).collect::<Limited<_>>()?;
    let common = sum.iter().fold(0, |common, &x| gcd(x, common)).max(1);
    Ok(sum.into_iter().map(|x| x / common).collect())
}

impl Cone {
    /// Within the coordinates that the vectors use: there are no equations for the others.
    pub fn of(vectors: &[Vector], budget: &Budget) -> Limited<Self> {
        let dimension = vectors.first().map_or(0, Vector::len);
        let used = (0..dimension).filter(|&i| vectors.iter().any(|vector| vector[i] > 0));
        let unit = |i| Signed::from_iter((0..dimension).map(|j| i64::from(i == j)));
        let mut cone = Self { equations: used.map(unit).collect(), facets: Vec::new() };
        for (count, vector) in vectors.iter().enumerate() {
            budget.spend((cone.equations.len() + cone.facets.len()) * (1 + dimension / 16))?;
            let slopes = cone.equations.iter().map(|x| dot(x, vector)).collect::<Limited<Vec<_>>>()?;
            let Some(broken) = slopes.iter().position(|&slope| slope != 0) else {
                cone.widen(&vectors[..count], vector, budget)?;
                continue;
            };
            let rising =
                Signed::from_iter(cone.equations.remove(broken).iter().map(|x| x * slopes[broken].signum()));
            for x in cone.equations.iter_mut().chain(&mut cone.facets) {
                let own = dot(x, vector)?;
                if own != 0 {
                    *x = levelled((x, own), (&rising, slopes[broken].abs()))?;
                }
            }
            cone.facets.push(rising);
        }
        Ok(cone)
    }

    /// Takes in a vector within the span of those `before`. Each facet that it violates gives way to new ones,
    /// where that facet meets its neighbours.
    fn widen(&mut self, before: &[Vector], vector: &[u64], budget: &Budget) -> Limited<()> {
        let slopes = self.facets.iter().map(|x| dot(x, vector)).collect::<Limited<Vec<_>>>()?;
        if slopes.iter().all(|&slope| slope >= 0) {
            return Ok(());
        }
        budget.spend(self.facets.len() * before.len() / 2)?;
        let touched = |x: &Signed| before.iter().map(|p| Ok(dot(x, p)? == 0)).collect::<Limited<Vec<_>>>();
        let touching = self.facets.iter().map(touched).collect::<Limited<Vec<_>>>()?;
        let (places, mut facets) = (0..self.facets.len(), Vec::new());
        let sloping = |place: usize| (&self.facets[place][..], slopes[place]);
        for kept in places.clone().filter(|&kept| slopes[kept] >= 0) {
            facets.push(self.facets[kept].clone());
            for violated in places.clone().filter(|&violated| slopes[kept] > 0 && slopes[violated] < 0) {
                budget.spend(self.facets.len())?;
                let shared =
                    Vec::from_iter((0..before.len()).filter(|&p| touching[kept][p] && touching[violated][p]));
                let holding = touching.iter().filter(|touches| shared.iter().all(|&p| touches[p]));
                if holding.take(3).count() == 2 {
                    facets.push(levelled(sloping(violated), sloping(kept))?);
                }
            }
        }
        self.facets = facets;
        Ok(())
    }

    /// The value of each facet's form.
    pub fn heights(&self, vector: &[u64]) -> Limited<Signed> {
        self.facets.iter().map(|facet| dot(facet, vector)).collect()
    }
}
