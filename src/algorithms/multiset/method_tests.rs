//! The ways to find a block's kinds, each alone, and the cutting of sets, against a search through all small vectors.

use super::{Demand, METHODS};
use crate::algorithms::semilinear::cuts::Cutter;
use crate::algorithms::semilinear::monoid::{Monoid, Vector, minus, plus};
use crate::algorithms::semilinear::{Hybrid, Semilinear};
use crate::base::budget::Budget;
use fastrand::Rng;
use std::collections::BTreeSet;
use std::rc::Rc;

const WEIGHTS: [u64; 2] = [1, 3];
const HEAVIEST: u64 = 24;

/// Which vectors with counts below `bound` are in a set, by adding each period to each member in turn.
fn members(sets: &[(&[Vector], &[Vector])], bound: u64) -> BTreeSet<Vector> {
    let mut all = BTreeSet::new();
    for (bases, periods) in sets {
        let (mut own, mut pending) = (BTreeSet::new(), bases.to_vec());
        while let Some(vector) = pending.pop() {
            if vector.iter().all(|&count| count < bound) && own.insert(vector.clone()) {
                pending.extend(periods.iter().map(|period| plus(&vector, period).unwrap()));
            }
        }
        all.append(&mut own);
    }
    all
}

fn members_of(set: &Semilinear, bound: u64) -> BTreeSet<Vector> {
    members(&Vec::from_iter(set.0.iter().map(|part| (part.bases(), &part.periods[..]))), bound)
}

/// Up to `most` vectors, whose counts are below `bounds`.
fn random_vectors(rng: &mut Rng, most: usize, bounds: &[u64]) -> Vec<Vector> {
    (0..rng.usize(..=most)).map(|_| bounds.iter().map(|&bound| rng.u64(..bound)).collect()).collect()
}

fn random_set(rng: &mut Rng, periods: usize, bounds: &[u64], budget: &Budget) -> Semilinear {
    let count = rng.usize(1..=2);
    let part = |_| {
        let mut bases = random_vectors(rng, 2, bounds);
        bases.extend(bases.is_empty().then(|| Vector::from_elem(0, bounds.len())));
        Hybrid::new(bases, Monoid::new(random_vectors(rng, periods, bounds), budget).unwrap(), budget)
            .unwrap()
    };
    Semilinear((0..count).map(part).collect())
}

/// The bounds of the counts in bases and periods, and of those in the vectors that are checked.
const SHAPES: [(&[u64], u64); 5] =
    [(&[12], 150), (&[5, 4], 28), (&[3, 3], 16), (&[3, 2, 3], 10), (&[2, 2, 2, 2], 5)];

#[test]
fn a_monoid_has_the_sums_of_its_periods() {
    let (mut rng, budget) = (Rng::with_seed(1), Budget::default());
    for case in 0..200 {
        // The first two reach vectors that are halved.
        let (bounds, bound): (&[u64], _) = [(&[14][..], 400), (&[4, 3], 70), (&[4, 4, 4], 16)][case % 3];
        let periods = random_vectors(&mut rng, 5, bounds);
        let sums = members(&[(&[Vector::from_elem(0, bounds.len())], &periods)], bound);
        let monoid = Monoid::new(periods, &budget).unwrap();
        for vector in random_vectors(&mut rng, 300, &vec![bound; bounds.len()]) {
            assert_eq!(
                monoid.contains(&vector, &budget),
                Ok(sums.contains(&vector)),
                "case {case}: {vector:?}"
            );
        }
        for period in &*monoid {
            let is_part = |part: &Vector| {
                part != period && minus(period, part).is_some_and(|rest| sums.contains(&rest))
            };
            assert!(!monoid.iter().any(is_part), "case {case}: {period:?} is a sum of others");
        }
    }
}

#[test]
fn each_operation_has_the_right_members() {
    let (mut rng, budget, mut divided) = (Rng::with_seed(1), Budget::default(), 0);
    for case in 0..400 {
        let (bounds, bound) = SHAPES[case % SHAPES.len()];
        let [x, y] = [4, 5].map(|periods| random_set(&mut rng, periods, bounds, &budget));
        let (xs, ys) = (members_of(&x, bound), members_of(&y, bound));
        let check = |what: &str, set: &Semilinear, expected: BTreeSet<Vector>| {
            assert_eq!(members_of(set, bound), expected, "case {case}: {what}");
        };
        let sides = Cutter::new(&budget).cut(&x, &y).unwrap();
        divided += usize::from(!sides.inside.0.is_empty() && !sides.outside.0.is_empty());
        check("inside", &sides.inside, &xs & &ys);
        check("outside", &sides.outside, &xs - &ys);
        check("intersection", &Cutter::new(&budget).intersection(&x, &y).unwrap(), &xs & &ys);
        let pieces = sides.inside.linears().chain(sides.outside.linears()).chain(y.linears());
        check("union", &Semilinear::union(pieces, &budget).unwrap(), &xs | &ys);
        let (zero, xs) = (Vector::from_elem(0, bounds.len()), Vec::from_iter(xs));
        let sums = xs.iter().flat_map(|x| ys.iter().map(move |y| plus(x, y).unwrap()));
        if case % 3 == 0 {
            check(
                "product",
                &x.times(&y, &budget).unwrap(),
                members(&[(&sums.collect::<Vec<_>>(), &[])], bound),
            );
            check("star", &x.star(&zero, &budget).unwrap(), members(&[(&[zero], &xs)], bound));
        }
    }
    assert!(divided > 150, "{divided}");
}

#[test]
fn each_method_finds_a_real_kind_below_every_vector() {
    let (mut rng, mut finished) = (Rng::with_seed(1), [0; 3]);
    for case in 0..300 {
        let budget = Budget::default();
        let demand = |index| Demand {
            set: Rc::new(random_set(&mut rng, 3, &[4, 3], &budget)),
            is_wanted: index == 0,
            is_asked: index > 0,
        };
        let demands: Vec<Demand> = (0..3).map(demand).collect();
        let known = Vec::from_iter(demands.iter().map(|demand| members_of(&demand.set, 2 * HEAVIEST)));
        let sets_of = |vector: &[u64]| Vec::from_iter((0..3).filter(|&set| known[set].contains(vector)));
        for (index, method) in METHODS.iter().map(|method| method.run).enumerate() {
            let Some(kinds) = budget.attempt(100_000, || method(&demands, &WEIGHTS, &budget)).unwrap() else {
                continue;
            };
            finished[index] += 1;
            for kind in kinds.iter().filter(|kind| kind.weight < 2 * HEAVIEST) {
                assert_eq!(
                    (&kind.sets, kind.weight),
                    (&sets_of(&kind.counts), kind.counts[0] + 3 * kind.counts[1]),
                    "case {case}"
                );
            }
            for (x, y) in (0..=HEAVIEST).flat_map(|x| (0..=(HEAVIEST - x) / 3).map(move |y| (x, y))) {
                let sets = sets_of(&[x, y]);
                let below = kinds.iter().filter(|kind| kind.sets.iter().all(|set| sets.contains(set)));
                let lightest =
                    below.filter(|kind| kind.atoms == (x + y).min(2)).map(|kind| kind.weight).min();
                assert!(
                    !sets.contains(&0) || lightest.is_some_and(|weight| weight <= x + 3 * y),
                    "case {case}, method {index}: {x}, {y}"
                );
            }
        }
    }
    assert!(finished.iter().all(|&count| count > 200), "{finished:?}");
}
