//! All the levels of a comparison, and which part of each belongs to which side.

use crate::algorithms::decide::Side;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::Node;
use crate::algorithms::equations::views::{Asked, Level};
use crate::base::budget::Budget;
use crate::base::limits::Limited;

/// The levels of both sides, from the top. The tests of the top level are the two sides.
pub struct Levels {
    pub stratified: Stratified,
    pub levels: Vec<Level>,
}

impl Levels {
    pub fn of(stratified: Stratified, roots: &[Node], budget: &Budget) -> Limited<Self> {
        Ok(Self { levels: Level::all(&stratified, roots, budget)?, stratified })
    }

    /// By level: the tests that `side` asks, and the leaves of their views.
    pub fn asked_by(&self, side: Side, budget: &Budget) -> Limited<Vec<Asked>> {
        Asked::by_root(&self.levels, side as u32, budget)
    }
}
