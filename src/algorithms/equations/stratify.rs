//! Rewrites a rational system so that its only cycles are right-linear, as in a word automaton.

use super::parikh;
use super::recursion::{Analysis, Recursion};
use super::smallest::Smallest;
use super::system::{Node, Parents, System};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::{Composition, Form};
use rustc_hash::FxHashMap;

/// A system whose cycles pass only through sums and the right operands of `·`. Its roots, and the
/// nodes below them, keep their languages. A component that recurs on both sides of sequences is left as
/// it is, for the one method that can work with that.
pub struct Stratified {
    pub system: System,
    pub smallest: Smallest,
}

impl Stratified {
    /// For a system of bounded depth.
    pub fn of(analysis: Analysis, budget: &Budget) -> Limited<Self> {
        debug_assert!(!analysis.recursions.contains(&Recursion::Alternating));
        let parallel = analysis.members_of(Recursion::Parallel);
        let Analysis { mut system, smallest, roots, components, recursions } = analysis;
        if recursions.iter().all(|&recursion| recursion == Recursion::RightLinear) {
            return Ok(Self { system, smallest });
        }
        let parents = system.parents(budget)?;
        let numbered = components.iter().enumerate();
        for (number, members) in numbered.filter(|&(number, _)| recursions[number] == Recursion::LeftLinear) {
            let members: Vec<Node> = members.iter().map(|&member| Node::at(member)).collect();
            let outside = |parent: &Node| components.of(parent.index()).is_some_and(|other| other != number);
            let is_entry = |x: &Node| roots.contains(x) || parents.of(*x).iter().any(outside);
            let entries: Vec<Node> = members.iter().copied().filter(is_entry).collect();
            let reversed = entries.iter().map(|&x| reverse(&mut system, &members, &parents, x, budget));
            for (sums, entry) in reversed.collect::<Limited<Vec<_>>>()?.into_iter().zip(entries) {
                system.define(entry, sums);
            }
        }
        parikh::solve(&mut system, &parallel, Composition::Parallel, budget)?;
        let smallest = Smallest::of(&system, budget)?;
        Ok(Self { system, smallest })
    }
}

/// The alternatives of a right-linear node for `entry`, a member of a left-linear component. The
/// copy of a member `x` stands for what is appended on the way from `x` up to `entry`.
fn reverse(
    system: &mut System,
    members: &[Node],
    parents: &Parents,
    entry: Node,
    budget: &Budget,
) -> Limited<Vec<Node>> {
    let mut copies = FxHashMap::default();
    for &member in members {
        copies.insert(member, system.placeholder(system.name(member).map(|name| format!("{name}'"))));
    }
    let mut beginnings = Vec::new();
    for &member in members {
        budget.tick()?;
        let mut ways_up = Vec::from_iter((member == entry).then_some(Node::ONE));
        for parent in parents.of(member) {
            match (copies.get(parent), system.form(*parent)) {
                (Some(&above), Form::Seq(_, appended)) => {
                    ways_up.push(system.push(Form::Seq(appended, above)))
                }
                (Some(&above), _) => ways_up.push(above),
                (None, _) => {}
            }
        }
        system.define(copies[&member], ways_up);
        if let Form::Sum(x, y) = system.form(member) {
            for first in [x, y].into_iter().filter(|first| !copies.contains_key(first)) {
                beginnings.push(system.push_reduced(Form::Seq(first, copies[&member])));
            }
        }
    }
    Ok(beginnings)
}
