//! Small inputs never need overlapping kinds, so here those are forced on them.

use super::alphabets::Alphabets;
use super::kinds::Operation;
use super::restriction::restrict;
use crate::algorithms::equations::enumerate::{Extent, enumerate};
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::samples::{analysis, near_pair};
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Node, System};
use crate::base::budget::Budget;
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::term::{Composition, Terms};
use fastrand::Rng;
use rustc_hash::FxHashSet;

fn members(system: &System, root: Node, pomsets: &mut Pomsets, budget: &Budget) -> FxHashSet<Pomset> {
    let Analysis { system, smallest, .. } = Analysis::of(system.clone(), &[root], budget).unwrap();
    let extent = Extent { events: 5, members: u64::MAX };
    enumerate(&system, &smallest, root, extent, pomsets, budget).unwrap().pomsets.into_iter().collect()
}

#[test]
fn a_restriction_by_overlapping_kinds_has_the_right_members() {
    let (mut rng, mut proper) = (Rng::with_seed(1), 0);
    for case in 0..600 {
        let (mut terms, mut pomsets, budget) = (Terms::default(), Pomsets::default(), Budget::default());
        let pair = near_pair(&mut terms, 3 + case % 4, &["a", "b"], &mut rng);
        let analysis = analysis(&terms, pair, &budget);
        let (roots, stratified) = (analysis.roots.clone(), Stratified::of(analysis, &budget).unwrap());
        let [left, right] =
            [0, 1].map(|side| members(&stratified.system, roots[side], &mut pomsets, &budget));
        for (operation, expected) in
            [(Operation::Intersection, &left & &right), (Operation::Difference, &left - &right)]
        {
            // Every other case has the kinds without members that a hard one would have.
            let kinds_at = |alphabets: &Alphabets, depth: usize| match alphabets.levels[depth].level.how {
                Composition::Parallel if case % 8 < 4 => alphabets.overlapping_multisets(depth, 0, &budget),
                _ => alphabets.overlapping_kinds(depth, &budget),
            };
            let result = budget.attempt(300_000, || {
                let alphabets = Alphabets::of(
                    &terms.alphabet,
                    &stratified,
                    &roots,
                    operation.required(),
                    &budget,
                    kinds_at,
                )?;
                restrict(&stratified, &alphabets, operation, &budget)
            });
            let Some((system, root)) = result.unwrap() else { continue };
            assert!(members(&system, root, &mut pomsets, &budget) == expected, "case {case}, {operation:?}");
            proper += usize::from(!expected.is_empty() && expected != left);
        }
    }
    assert!(proper > 300, "only {proper} results were neither empty nor the left operand");
}
