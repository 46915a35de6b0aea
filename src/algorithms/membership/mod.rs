//! Membership, which is decided for every language: the list of methods.

pub mod chart;
pub mod explain;
pub mod labelling;
pub mod path;
pub mod reached;

use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Language, Node, System};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::methods::{Method, Share, decide_in_turns};
use crate::base::thresholds::{MEMBERSHIP_FIRST_TURN, MEMBERSHIP_STEPS_PER_EVENT, MEMBERSHIP_STEPS_PER_NODE};
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::term::Terms;
use chart::Parser;
use labelling::Labeller;

type Run = fn(&mut Matcher, &Pomsets, Pomset, &Budget) -> Limited<Option<bool>>;

pub const METHODS: [Method<Run>; 2] = [
    // Linear in the pomset, but it can be slow on a tangle of parallel stars.
    Method {
        name: "labelling",
        purpose: "a rational language: labels the parts of the pomset from the events up",
        share: Share::Percent(100),
        run: Matcher::label,
    },
    // Polynomial in the language, but it can be slow on a wide pomset.
    Method {
        name: "chart",
        purpose: "any language: parses the pomset with a chart",
        share: Share::Percent(25),
        run: Matcher::parse,
    },
];

pub fn is_member(
    terms: &Terms,
    language: Language<'_>,
    pomsets: &Pomsets,
    u: Pomset,
    budget: &Budget,
) -> Limited<bool> {
    let (system, root) = System::of(terms, language, budget)?;
    Matcher::new(system, root, budget)?.contains(pomsets, u, budget)
}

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
        let stratified = if analysis.is_rational() {
            budget.attempt(first_turn(&system), || Stratified::of(analysis, budget))?
        } else {
            None
        };
        let labeller = stratified.map(|stratified| Labeller::new(stratified, root, budget)).transpose()?;
        Ok(Self { system, root, labeller, parser: None })
    }

    pub fn contains(&mut self, pomsets: &Pomsets, u: Pomset, budget: &Budget) -> Limited<bool> {
        budget.enter_phase("matching");
        let for_events = MEMBERSHIP_STEPS_PER_EVENT.saturating_mul(pomsets.events(u));
        let first = first_turn(&self.system).saturating_add(for_events);
        decide_in_turns(&METHODS, first, budget, |run| run(self, pomsets, u, budget))
    }

    fn label(&mut self, pomsets: &Pomsets, u: Pomset, budget: &Budget) -> Limited<Option<bool>> {
        self.labeller.as_mut().map(|labeller| labeller.contains(pomsets, u, budget)).transpose()
    }

    fn parse(&mut self, pomsets: &Pomsets, u: Pomset, budget: &Budget) -> Limited<Option<bool>> {
        let parser = match &mut self.parser {
            Some(parser) => parser,
            empty => empty.insert(Parser::without_trees(self.system.clone(), budget)?),
        };
        Ok(Some(parser.parse(pomsets, self.root, u, budget)?.is_some()))
    }
}

fn first_turn(system: &System) -> u64 {
    MEMBERSHIP_FIRST_TURN + MEMBERSHIP_STEPS_PER_NODE * system.len() as u64
}
