//! Counts the members of a branching language by size, and draws them at random, without listing them.
//!
//! A grammar may derive a pomset in many ways, but a pomset has one kind at each level. So [`describing`] turns the
//! kinds into [`classes`] that make each pomset in exactly one way. Their counts follow from each other, and
//! [`drawing`] goes back through the same tables.

mod classes;
mod describing;
mod drawing;

use crate::algorithms::combine::kinds::{Kinds, LevelKinds};
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::smallest::prune;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Node, System};
use crate::algorithms::equations::views::{Level, Operands};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::Alphabet;
use crate::objects::pomset::{Pomset, Pomsets};
use classes::{Class, Tables};
use fastrand::Rng;
use num_bigint::BigUint;

/// The members of one language that have one number of events.
pub struct Census {
    tables: Tables,
    whole: Class,
    events: u64,
}

impl Census {
    /// For an `analysis` that [`Analysis::is_rational`].
    pub fn of_rational(
        alphabet: &Alphabet,
        analysis: Analysis,
        events: u64,
        budget: &Budget,
    ) -> Limited<Self> {
        let root = analysis.roots[0];
        let kinds = Kinds::of(alphabet, &Stratified::of(analysis, budget)?, &[root], Operands::LEFT, budget)?;
        Self::of(&kinds, events, budget)
    }

    /// For a system that [`solve_sequences`](crate::algorithms::decide::solve_sequences) has left.
    pub fn of_branching(
        alphabet: &Alphabet,
        mut system: System,
        root: Node,
        events: u64,
        budget: &Budget,
    ) -> Limited<Self> {
        let stratified = Stratified { smallest: prune(&mut system, budget)?, system };
        let mut levels = Level::cyclic(&stratified, &[root], budget)?;
        if let Some(multisets) = levels.get_mut(1) {
            multisets.solve_recursion(&Vec::from_iter(0..multisets.roots.len() as u32), budget)?;
        }
        let kinds =
            Kinds::of_levels(alphabet, &stratified, levels, Operands::LEFT, budget, |alphabets, depth| {
                alphabets.classify_words(depth, budget).map(LevelKinds::Words)
            })?;
        Self::of(&kinds, events, budget)
    }

    fn of(kinds: &Kinds, events: u64, budget: &Budget) -> Limited<Self> {
        let (classes, whole) = describing::describe(kinds, events, budget)?;
        budget.enter_phase("counting");
        Ok(Self { tables: Tables::up_to(classes, whole, events, budget)?, whole, events })
    }

    pub fn count(&self) -> BigUint {
        self.tables.count(self.whole, self.events).cloned().unwrap_or_default()
    }

    /// One of them, each equally likely, if there is any.
    pub fn sample(&self, rng: &mut Rng, pomsets: &mut Pomsets, budget: &Budget) -> Limited<Option<Pomset>> {
        if self.tables.count(self.whole, self.events).is_none() {
            return Ok(None);
        }
        drawing::draw(&self.tables, self.whole, self.events, rng, pomsets, budget).map(Some)
    }
}
