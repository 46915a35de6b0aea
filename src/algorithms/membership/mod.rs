//! Membership, which is decided for every language.
//!
//! Two algorithms share the work. [`labelling`] is linear in the pomset, but needs a rational system and
//! can be slow on a tangle of parallel stars. [`chart`] takes any system and also finds the run, but
//! can be slow on a wide pomset. Where both apply, they take turns with a growing allowance.

pub mod chart;
pub mod explain;
pub mod labelling;
pub mod reached;

use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::smallest::Smallest;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Node, System};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::race::race;
use crate::objects::pomset::{Pomset, Pomsets};
use chart::Parser;
use labelling::Labeller;

const FIRST_ALLOWANCE: u64 = 1 << 20;
const ALLOWANCE_PER_EVENT: u64 = 64;
const ALLOWANCE_PER_NODE: u64 = 32;

/// Answers membership in one language, for pomsets of one store.
pub struct Matcher {
    system: System,
    root: Node,
    labeller: Option<Labeller>,
    /// Only built if labelling needs help.
    parser: Option<Parser>,
}

impl Matcher {
    pub fn new(system: System, root: Node, budget: &Budget) -> Limited<Self> {
        let analysis = Analysis::of(system, &[root], budget)?;
        let system = analysis.system.clone();
        let allowance = FIRST_ALLOWANCE + ALLOWANCE_PER_NODE * system.len() as u64;
        let stratified = if analysis.is_rational() {
            budget.attempt(allowance, || Stratified::of(analysis, budget))?
        } else {
            None
        };
        let labeller = stratified.map(|stratified| Labeller::new(stratified, root, budget)).transpose()?;
        Ok(Self { system, root, labeller, parser: None })
    }

    pub fn contains(&mut self, pomsets: &Pomsets, u: Pomset, budget: &Budget) -> Limited<bool> {
        budget.enter_phase("matching");
        let first = (FIRST_ALLOWANCE + ALLOWANCE_PER_NODE * self.system.len() as u64)
            .saturating_add(ALLOWANCE_PER_EVENT.saturating_mul(pomsets.events(u)));
        race(first, |allowance| {
            if let Some(labeller) = &mut self.labeller
                && let Some(verdict) = budget.attempt(allowance, || labeller.contains(pomsets, u, budget))?
            {
                return Ok(Some(verdict));
            }
            let parser = match &mut self.parser {
                Some(parser) => parser,
                empty => empty.insert(Parser::new(
                    self.system.clone(),
                    Smallest::of(&self.system, budget)?,
                    false,
                    budget,
                )?),
            };
            let share = if self.labeller.is_some() { allowance / 4 } else { u64::MAX };
            budget.attempt(share, || Ok(parser.parse(pomsets, self.root, u, budget)?.is_some()))
        })
    }
}
