//! Finite bi-Kleene algebras: the sets of at most 64 elements, with both products as tables.

use super::refinement::poset;
use super::universe::UpTo;
use super::{Expr, Pomset, read};
use std::collections::BTreeMap;

pub type Set = u64;

pub fn elements(set: Set) -> impl Iterator<Item = usize> {
    (0..(64 - set.leading_zeros()) as usize).filter(move |x| set >> x & 1 == 1)
}

pub struct Algebra {
    pub one: Set,
    /// For each element, the least set of the algebra that has it.
    pub below: Vec<Set>,
    sequential: Vec<Vec<Set>>,
    parallel: Vec<Vec<Set>>,
}

fn table(size: usize, product: impl Fn(usize, usize) -> Set) -> Vec<Vec<Set>> {
    (0..size).map(|x| (0..size).map(|y| product(x, y)).collect()).collect()
}

impl Algebra {
    /// The pair `(i, j)` is the element `i * points + j`. Two threads start in one point, and those that
    /// leave it end in one point.
    pub fn relations(points: usize) -> Self {
        let (size, pair) = (points * points, |x: usize| (x / points, x % points));
        let sequential = |x, y| Set::from(pair(x).1 == pair(y).0) << (pair(x).0 * points + pair(y).1);
        let parallel = |x, y| match (pair(x), pair(y)) {
            ((i, _), (k, _)) if i != k => 0,
            ((i, j), _) if i == j => 1 << y,
            ((_, j), (k, l)) if k == l || j == l => 1 << x,
            _ => 0,
        };
        Self {
            one: (0..points).map(|i| 1 << (i * points + i)).sum(),
            below: (0..size).map(|x| 1 << x).collect(),
            sequential: table(size, sequential),
            parallel: table(size, parallel),
        }
    }

    /// Languages over these `letters` without the pomsets of more `events`. With the exchange law, only those
    /// that have all that refines a member.
    pub fn cut_off(letters: &str, events: usize, has_exchange: bool) -> Self {
        let everything = read::expression(&format!("({letters})*!*!*"));
        let all = Vec::from_iter(everything.members(&UpTo(events), &BTreeMap::new()));
        let is_below = |u: &Pomset, v: &Pomset| {
            u == v || (has_exchange && u.size == v.size && poset(u).refines(&poset(v)))
        };
        let below = Vec::from_iter(
            all.iter().map(|v| (0..all.len()).map(|x| Set::from(is_below(&all[x], v)) << x).sum()),
        );
        let of = |u: Pomset| all.binary_search(&u).map_or(0, |x| below[x]);
        Self {
            one: of(Pomset::EMPTY),
            sequential: table(all.len(), |x, y| of(all[x].then(&all[y]))),
            parallel: table(all.len(), |x, y| of(all[x].beside(&all[y]))),
            below,
        }
    }

    pub fn value(&self, e: &Expr, letter: &impl Fn(&str) -> Set) -> Set {
        let product = |table: &[Vec<Set>], left, right| {
            elements(left)
                .flat_map(|x| elements(right).map(move |y| (x, y)))
                .fold(0, |set, (x, y)| set | table[x][y])
        };
        let iteration = |table, body| {
            let mut all = self.one;
            while product(table, all, body) & !all != 0 {
                all |= product(table, all, body);
            }
            all
        };
        let of = |e| self.value(e, letter);
        match e {
            Expr::Zero => 0,
            Expr::One => self.one,
            Expr::Letter(name) | Expr::NonTerminal(name) => letter(name),
            Expr::Sum(e, f) => of(e) | of(f),
            Expr::Seq(e, f) => product(&self.sequential, of(e), of(f)),
            Expr::Par(e, f) => product(&self.parallel, of(e), of(f)),
            Expr::Star(e) => iteration(&self.sequential, of(e)),
            Expr::Dagger(e) => iteration(&self.parallel, of(e)),
        }
    }
}
