//! All the levels of a comparison, and which part of each belongs to which side.

use crate::algorithms::decide::Side;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::Node;
use crate::algorithms::equations::views::Level;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;

/// The levels of both sides, from the top. The tests of the top level are the two sides.
pub struct Levels {
    pub stratified: Stratified,
    pub levels: Vec<Level>,
}

impl Levels {
    pub fn of(stratified: Stratified, roots: &[Node], budget: &Budget) -> Limited<Self> {
        let mut levels = vec![Level::top(&stratified, roots, budget)?];
        while let Some(last) = levels.last().filter(|last| !last.inner_tests.is_empty()) {
            levels.push(last.below(&stratified, budget)?);
        }
        Ok(Self { stratified, levels })
    }

    /// By level: the tests that `side` asks, and the leaves of their views.
    pub fn asked_by(&self, side: Side, budget: &Budget) -> Limited<Vec<Asked>> {
        let mut tests = vec![side as u32];
        let asked = self.levels.iter().map(|level| {
            let leaves = level.leaves_below(&tests, budget)?;
            let inner: OrderedSet<u32> =
                leaves.iter().filter_map(|&leaf| Some(level.leaves[leaf as usize].test? as u32)).collect();
            Ok(Asked { tests: std::mem::replace(&mut tests, inner.into_iter().collect()), leaves })
        });
        asked.collect()
    }
}

pub struct Asked {
    pub tests: Vec<u32>,
    /// Sorted.
    pub leaves: Vec<u32>,
}
