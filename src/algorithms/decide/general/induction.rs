//! What a proof by [`simulation`](super::simulation) consists of, and how it is told to a reader.

use super::rules::{Rules, widen};
use super::steps::GeneralStep;
use crate::algorithms::decide::Side;
use crate::algorithms::decide::rational::narrate::ComparisonStep;
use crate::algorithms::equations::smallest::Smallest;
use crate::algorithms::equations::system::{Describer, Node, System};
use crate::algorithms::membership::chart::Parser;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::alphabet::Letter;
use crate::objects::pomset::{Pomset, PomsetWriter, Pomsets};
use crate::objects::term::{Composition, Form, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// A variable of the included side, and a node of the other side that it is said to lie within.
pub type Claim = (Letter, Node);
pub type Claims = OrderedMap<Claim, Support>;

#[derive(Clone)]
pub enum Support {
    /// The node is rational, and the inclusion was decided.
    Decided,
    /// For each rule, the cases that it unfolds to.
    Cases(Vec<Vec<Pomset>>),
}

/// The two sides of an inclusion.
pub struct Induction {
    /// The included side.
    pub rules: Rules,
    pub pomsets: Pomsets,
    /// The system, with a rule for each of `closed`.
    pub base: System,
    pub closed: Vec<(Node, Composition)>,
    /// The including side.
    pub goal: Node,
}

impl Induction {
    /// The included side as a right-hand side.
    pub fn start(&self) -> Pomset {
        Pomset::letter(self.rules.variables.keys()[0])
    }

    /// The system in which the node of each claim also derives its variable, and the claim of each such leaf.
    pub fn assume(&self, claims: impl Iterator<Item = Claim>) -> (System, FxHashMap<Node, Claim>) {
        let mut system = self.base.clone();
        let leaves =
            claims.map(|claim| (widen(&mut system, claim.1, Form::Letter(claim.0)), claim)).collect();
        (system, leaves)
    }

    /// Records the claims that the proof rests on.
    pub fn narrate(
        &self,
        given: &System,
        side: Side,
        claims: &Claims,
        terms: &mut Terms,
        budget: &Budget,
        recorder: &mut Recorder<ComparisonStep>,
    ) -> Limited<()> {
        let (mut describer, mut writer) =
            (Describer::new(given, budget), PomsetWriter::new(&self.pomsets, budget));
        let mut record = |step: &mut dyn FnMut() -> Limited<GeneralStep>| {
            recorder.try_record(|| step().map(ComparisonStep::General))
        };
        for (&symbol, variable) in self.rules.variables.iter().filter(|(_, v)| given.name(v.node).is_none()) {
            let name = terms.make(Form::Letter(symbol));
            record(&mut || {
                Ok(GeneralStep::Abbreviation { name, part: describer.term(terms, variable.node)? })
            })?;
        }
        for &(node, how) in &self.closed {
            record(&mut || Ok(GeneralStep::Closed { name: describer.term(terms, node)?, how }))?;
        }
        for claim @ (symbol, whole) in self.claims_used(claims, budget)? {
            let (part, is_decided) =
                (terms.make(Form::Letter(symbol)), matches!(claims[&claim], Support::Decided));
            record(&mut || {
                Ok(GeneralStep::Claim { side, part, whole: describer.term(terms, whole)?, is_decided })
            })?;
            let Support::Cases(all) = &claims[&claim] else { continue };
            for (&rule, cases) in self.rules.variables[&symbol].rules.iter().zip(all) {
                record(&mut || {
                    let cases = cases.iter().map(|&case| writer.term(terms, case)).collect::<Limited<_>>()?;
                    Ok(GeneralStep::Rule { rule: writer.term(terms, rule)?, cases })
                })?;
            }
        }
        Ok(())
    }

    /// The claims that the derivation of the whole side uses, those that theirs use, and so on.
    fn claims_used(&self, claims: &Claims, budget: &Budget) -> Limited<OrderedSet<Claim>> {
        let (system, leaves) = self.assume(claims.keys().copied());
        let smallest = Smallest::of(&system, budget)?;
        let mut parser = Parser::new(system, smallest, true, budget)?;
        let asked = (self.rules.variables.keys()[0], self.goal);
        let (mut used, mut forms) = (OrderedSet::default(), Vec::new());
        if claims.contains_key(&asked) {
            used.insert(asked);
        } else {
            forms.push((self.start(), self.goal))
        }
        for next in 0.. {
            for (form, whole) in forms.drain(..) {
                // A derivation may use more claims than it needs.
                let mut frugal = Parser::without_trees(self.assume(used.iter().copied()).0, budget)?;
                if frugal.parse(&self.pomsets, whole, form, budget)?.is_some() {
                    continue;
                }
                let mut pending = Vec::from_iter(parser.parse(&self.pomsets, whole, form, budget)?);
                let mut seen = FxHashSet::default();
                while let Some(tree) = pending.pop() {
                    budget.tick()?;
                    let branch = parser.trees[tree.index()];
                    used.extend(leaves.get(&branch.node));
                    pending.extend(
                        branch.children.into_iter().rev().flatten().filter(|&child| seen.insert(child)),
                    );
                }
            }
            let Some(claim) = used.get_index(next) else { break };
            if let Support::Cases(all) = &claims[claim] {
                forms.extend(all.iter().flatten().map(|&case| (case, claim.1)));
            }
        }
        Ok(used)
    }
}
