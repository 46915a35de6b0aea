//! Small inputs never need overlapping kinds, or a product that is cut off, so here those are forced on them.

use super::alphabets::Alphabets;
use super::formula::intersection;
use super::kinds::Operation;
use super::restriction::restrict;
use crate::algorithms::equations::enumerate::{Extent, enumerate};
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::samples::{analysis, near_pair};
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Language, Node, System};
use crate::algorithms::equations::views::Level;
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
                    Level::all(&stratified, &roots, &budget)?,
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

#[test]
fn a_product_that_is_cut_off_has_all_the_small_members_and_no_others() {
    let (mut rng, mut cut_off) = (Rng::with_seed(2), 0);
    for case in 0..600 {
        let (mut terms, mut pomsets, budget) = (Terms::default(), Pomsets::default(), Budget::default());
        let pair = near_pair(&mut terms, 3 + case % 4, &["a", "b"], &mut rng).map(Language::Expression);
        let (product, complete_up_to) =
            intersection(pair, 1 + case as u64 % 7, &terms, &budget).unwrap().unwrap();
        let [left, right, found] = [pair[0], pair[1], product.language()].map(|language| {
            let (system, root) = System::of(&terms, language, &budget).unwrap();
            members(&system, root, &mut pomsets, &budget)
        });
        let common = &left & &right;
        assert!(found.is_subset(&common), "case {case}");
        assert!(common.difference(&found).all(|&u| pomsets.events(u) > complete_up_to), "case {case}");
        cut_off += usize::from(found != common);
    }
    assert!(cut_off > 20, "only {cut_off} products lacked a member");
}
