//! The facets of the cone that some periods span, by the double description method (Motzkin, Raiffa,
//! Thompson and Thrall, 1953).
//!
//! A linear set with many dependent periods is a union of exponentially many conjunctions, but its cone often
//! has few facets, and the set is often all the whole vectors of the cone.

use super::semilinear::Vector;
use crate::base::budget::Budget;
use crate::base::limits::{COUNT_CEILING, Limit, Limited};

pub type Weights = Vec<i128>;

pub fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 { a.abs() } else { gcd(b, a % b) }
}

/// Keeps numbers so small that a sum of two products of them cannot overflow.
pub fn bounded(number: i128) -> Limited<i128> {
    if number.abs() < i128::from(COUNT_CEILING) { Ok(number) } else { Err(Limit::Overflow) }
}

pub fn dot(weights: &[i128], vector: &[u64]) -> Limited<i128> {
    weights.iter().zip(vector).try_fold(0, |sum, (weight, &count)| bounded(sum + weight * i128::from(count)))
}

/// The cone is where each of `equations` weighs nothing, and none of `facets` is negative.
pub struct Cone {
    pub equations: Vec<Weights>,
    pub facets: Vec<Weights>,
}

/// `x` and a multiple of `rising`, in lowest terms, such that `period` weighs nothing.
fn levelled(x: &[i128], rising: &[i128], period: &[u64]) -> Limited<Weights> {
    let (own, rise) = (dot(x, period)?, dot(rising, period)?);
    let sum = Vec::from_iter(x.iter().zip(rising).map(|(x, y)| x * rise - y * own));
    let common = sum.iter().fold(0, |common, &x| gcd(common, x)).max(1);
    sum.into_iter().map(|x| bounded(x / common)).collect()
}

impl Cone {
    pub fn of(periods: &[Vector], dimension: usize, budget: &Budget) -> Limited<Self> {
        let unit = |i| Vec::from_iter((0..dimension).map(|j| i128::from(i == j)));
        let mut cone = Self { equations: (0..dimension).map(unit).collect(), facets: Vec::new() };
        for (count, period) in periods.iter().enumerate() {
            budget.spend(dimension + cone.facets.len())?;
            let slopes = cone.equations.iter().map(|x| dot(x, period)).collect::<Limited<Vec<_>>>()?;
            let Some(broken) = slopes.iter().position(|&slope| slope != 0) else {
                cone.widen(&periods[..count], period, budget)?;
                continue;
            };
            let rising =
                Vec::from_iter(cone.equations.remove(broken).iter().map(|x| x * slopes[broken].signum()));
            for x in cone.equations.iter_mut().chain(&mut cone.facets) {
                *x = levelled(x, &rising, period)?;
            }
            cone.facets.push(rising);
        }
        Ok(cone)
    }

    /// Takes in a period within the span of those `before`. Each facet that it violates gives way to new ones,
    /// where that facet meets its neighbours.
    fn widen(&mut self, before: &[Vector], period: &[u64], budget: &Budget) -> Limited<()> {
        let slopes = self.facets.iter().map(|x| dot(x, period)).collect::<Limited<Vec<_>>>()?;
        if slopes.iter().all(|&slope| slope >= 0) {
            return Ok(());
        }
        budget.spend(self.facets.len() * before.len())?;
        let touched = |x: &Weights| before.iter().map(|p| Ok(dot(x, p)? == 0)).collect::<Limited<Vec<_>>>();
        let touching = self.facets.iter().map(touched).collect::<Limited<Vec<_>>>()?;
        let (places, mut facets) = (0..self.facets.len(), Vec::new());
        for kept in places.clone().filter(|&kept| slopes[kept] >= 0) {
            facets.push(self.facets[kept].clone());
            for violated in places.clone().filter(|&violated| slopes[kept] > 0 && slopes[violated] < 0) {
                budget.spend(self.facets.len())?;
                let shared =
                    Vec::from_iter((0..before.len()).filter(|&p| touching[kept][p] && touching[violated][p]));
                let holding = touching.iter().filter(|touches| shared.iter().all(|&p| touches[p]));
                if holding.take(3).count() == 2 {
                    facets.push(levelled(&self.facets[violated], &self.facets[kept], period)?);
                }
            }
        }
        self.facets = facets;
        Ok(())
    }
}
