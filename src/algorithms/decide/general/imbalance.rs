//! Shows that a language of bounded depth is not rational, as the paper says of aⁿbⁿ.
//!
//! Suppose that `X` derives `x · X · y`, and a member `v`. Then `xⁿ · v · yⁿ`, in some context, is a member
//! for every n. An expression has finitely many derivatives, so along a long `xⁿ` they repeat, and that
//! stretch can be repeated alone. A rational language therefore has `xⁱ · v · yʲ`, in that context, with
//! `i − j` as large as we like, and likewise `j − i`. [`excess`](super::excess) computes from the rules how
//! large each can be; if either is bounded, the language is not rational.
//!
//! The bound is about the whole language, so other rules that fill the gaps, as in
//! `S -> a · S · b | a · S | S · b | 1`, are seen. Weighing the letters so that all members weigh the same
//! was turned down: it misses palindromes, and `aⁱ · bʲ` for `i ≤ j`.

use super::excess::{Family, Measurer};
use super::rules::smallest_member;
use super::steps::{GeneralStep, Powers};
use crate::algorithms::decide::rational::narrate::ComparisonStep;
use crate::algorithms::equations::pumping::{Context, Route};
use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::system::Node;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::pomset::{PomsetWriter, Pomsets};
use crate::objects::term::{Form, Terms};
use rustc_hash::FxHashSet;

/// Looks for powers of the first root that have a bound, for as many steps as a search may take.
pub fn find_imbalance(
    terms: &mut Terms,
    analysis: &Analysis,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<Option<Powers>> {
    budget.enter_phase("looking for a pumping argument");
    let found = budget.attempt(budget.limits.search, || {
        let (system, root) = (&analysis.system, analysis.roots[0]);
        let measurer = Measurer::new(analysis, budget)?;
        let mut finder = Finder {
            analysis,
            terms,
            pomsets: Pomsets::default(),
            measurer,
            tried: FxHashSet::default(),
            budget,
        };
        let components = analysis.members_of(Recursion::TwoSided);
        let reached = analysis.components.iter().rev().flatten().map(|&node| Node::at(node));
        // Other rules may fill the gaps in one context and not in another.
        for via in [None].into_iter().chain(reached.filter(|&node| system.halves(node).is_some()).map(Some)) {
            for members in components.iter().rev() {
                for &pivot in members.iter().filter(|&&member| system.name(member).is_some()) {
                    let route = Route { via, ..Route::default() };
                    let Some(outer) = Context::find(analysis, finder.terms, [root, pivot], route, budget)?
                    else {
                        continue;
                    };
                    if let Some(imbalance) = finder.around(pivot, members, &outer, recorder)? {
                        return Ok(Some(imbalance));
                    }
                }
            }
        }
        Ok(None)
    })?;
    Ok(found.flatten())
}

struct Finder<'a> {
    analysis: &'a Analysis,
    terms: &'a mut Terms,
    pomsets: Pomsets,
    measurer: Measurer<'a>,
    tried: FxHashSet<Family>,
    budget: &'a Budget,
}

impl Finder<'_> {
    /// Tries a shortest cycle through each sequence of the component, around a smallest member of each rule.
    fn around(
        &mut self,
        pivot: Node,
        members: &[Node],
        outer: &Context,
        recorder: &mut Recorder<ComparisonStep>,
    ) -> Limited<Option<Powers>> {
        let Self { analysis, terms, pomsets, budget, .. } = self;
        let (system, layers) = (&analysis.system, outer.layers(terms, pomsets, budget)?);
        let mut seeds = OrderedSet::default();
        for non_empty in [false, true] {
            for rule in system.summands(pivot, budget)? {
                let non_empty = non_empty && analysis.smallest.has_non_empty_member(rule);
                seeds.insert(smallest_member(analysis, rule, non_empty, terms, pomsets, budget)?);
            }
        }
        seeds.sort_by_key(|&seed| pomsets.events(seed));
        let sequences =
            members.iter().copied().filter(|&member| matches!(system.form(member), Form::Seq(..)));
        for (via, non_empty) in
            [false, true].into_iter().flat_map(|e| sequences.clone().map(move |via| (via, e)))
        {
            let route = Route { via: Some(via), on_both_sides: true, non_empty, ..Route::default() };
            let Some(pump) = Context::find(analysis, terms, [pivot; 2], route, budget)? else { continue };
            let [(_, x, y)] = pump.layers(terms, pomsets, budget)?[..] else { continue };
            for &seed in &seeds {
                budget.tick()?;
                let family = Family { x, seed, y, layers: layers.clone() };
                if !self.tried.insert(family.clone()) {
                    continue;
                }
                let bounds = self.measurer.bounds(&family, pomsets)?;
                let (mut writer, hole) = (PomsetWriter::new(pomsets, budget), terms.symbol("□"));
                let [x, seed, y] = [x, seed, y].map(|u| writer.term(terms, u));
                let powers = Powers {
                    name: terms.symbol(system.name(pivot).unwrap_or_default()),
                    x: x?,
                    seed: seed?,
                    y: y?,
                    outer: Some(outer.fill(terms, hole, budget)?).filter(|&outer| outer != hole),
                    bounds,
                };
                recorder.record(|| ComparisonStep::General(GeneralStep::Measured(powers)));
                if bounds != [None; 2] {
                    return Ok(Some(powers));
                }
            }
        }
        Ok(None)
    }
}
