//! The ways to find a block's kinds, each alone, and the cutting of sets, against a search through all small vectors.

use super::cells::Cutter;
use super::demand::Demand;
use super::semilinear::{Linear, Semilinear, Vector};
use super::{covering, digits};
use crate::base::budget::Budget;
use fastrand::Rng;
use std::rc::Rc;

const WEIGHTS: [u64; 2] = [1, 3];
const HEAVIEST: u64 = 24;

fn contains(linear: &Linear, vector: &[u64]) -> bool {
    let rest =
        |taken: &Vector| vector.iter().zip(taken).map(|(a, b)| a.checked_sub(*b)).collect::<Option<Vector>>();
    let Some((period, others)) = linear.periods.split_first() else { return vector == linear.base };
    contains(&Linear { base: linear.base.clone(), periods: others.to_vec() }, vector)
        || rest(period).is_some_and(|rest| contains(linear, &rest))
}

fn random_set(rng: &mut Rng, budget: &Budget) -> Semilinear {
    let linear = |_| {
        let (periods, mut vector) = (rng.clone().usize(..4), || vec![rng.u64(..4), rng.u64(..3)]);
        Linear::new(vector(), (0..periods).map(|_| vector()).collect(), budget).unwrap()
    };
    Semilinear((0..2).map(linear).collect())
}

#[test]
fn each_method_finds_a_real_kind_below_every_vector() {
    let (mut rng, mut finished) = (Rng::with_seed(1), [0; 3]);
    for case in 0..300 {
        let budget = Budget::default();
        let demand = |index| Demand {
            set: Rc::new(random_set(&mut rng, &budget)),
            is_wanted: index == 0,
            is_asked: index > 0,
        };
        let demands: Vec<Demand> = (0..3).map(demand).collect();
        let sets_of = |vector: &[u64]| {
            Vec::from_iter(
                (0..3).filter(|&set| demands[set].set.0.iter().any(|linear| contains(linear, vector))),
            )
        };
        for (index, method) in
            [covering::least_kinds, covering::least_kinds_by_cuts, digits::kinds].into_iter().enumerate()
        {
            let Some(kinds) = budget.attempt(100_000, || method(&demands, &WEIGHTS, &budget)).unwrap() else {
                continue;
            };
            finished[index] += 1;
            for kind in &kinds {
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

#[test]
fn a_cut_by_many_dependent_periods_sorts_every_vector() {
    let (mut rng, budget, mut divided) = (Rng::with_seed(1), Budget::default(), 0);
    for case in 0..300 {
        let [part, set] = [3, 6].map(|periods| {
            let mut vector = || Vec::from_iter((0..3).map(|_| rng.u64(..2 + case % 2)));
            Linear::new(vector(), (0..periods).map(|_| vector()).collect(), &budget).unwrap()
        });
        let cut = || Cutter::new(&budget).cut(vec![part.clone()], &Semilinear(vec![set.clone()]));
        let Some(sides) = budget.attempt(100_000, cut).unwrap() else { continue };
        divided += usize::from(!sides.inside.is_empty() && !sides.outside.is_empty());
        for vector in (0..216).map(|n| [n % 6, n / 6 % 6, n / 36]) {
            let found =
                [&sides.inside, &sides.outside].map(|side| side.iter().any(|piece| contains(piece, &vector)));
            let (is_in_part, is_in_set) = (contains(&part, &vector), contains(&set, &vector));
            assert_eq!(found, [is_in_part && is_in_set, is_in_part && !is_in_set], "case {case}: {vector:?}");
        }
    }
    assert!(divided > 100, "{divided}");
}
