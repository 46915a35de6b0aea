//! The smallest member of every node of a system, which settles emptiness and nullability.

use super::system::{Node, Parents, System};
use crate::base::budget::Budget;
use crate::base::limits::{COUNT_CEILING, Limited};
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The size of a smallest member, and the operand that it comes through.
#[derive(Clone, Copy)]
struct Best {
    events: u64,
    via: Node,
}

/// Knuth's generalisation of Dijkstra's algorithm: settles nodes smallest first. `through` gives the
/// size that a parent gets from a newly settled operand, or `None` while it still waits for its other one.
fn settle(
    system: &System,
    parents: &Parents,
    seed: impl Fn(Form<Node>) -> Option<u64>,
    through: impl Fn(&[Option<Best>], Node, Node, u64) -> Option<u64>,
    budget: &Budget,
) -> Limited<Vec<Option<Best>>> {
    let mut best = vec![None; system.len()];
    let seeds = system.nodes().filter_map(|node| Some(Reverse((seed(system.form(node))?, node, node))));
    let mut queue = BinaryHeap::with_capacity(system.len().min(32));
    queue.extend(seeds);
    while let Some(Reverse((events, node, via))) = queue.pop() {
        budget.tick()?;
        if best[node.index()].is_some() {
            continue;
        }
        best[node.index()] = Some(Best { events, via });
        for &parent in parents.of(node).iter().filter(|parent| best[parent.index()].is_none()) {
            if let Some(total) = through(&best, parent, node, events) {
                queue.push(Reverse((total.min(COUNT_CEILING), parent, node)));
            }
        }
    }
    Ok(best)
}

pub struct Smallest {
    any: Vec<Option<Best>>,
    non_empty: Vec<Option<Best>>,
}

impl Smallest {
    pub fn of(system: &System, budget: &Budget) -> Limited<Self> {
        let parents = system.parents(budget)?;
        let through =
            |any: &[Option<Best>], parent: Node, operand: Node, events: u64| match system.form(parent) {
                Form::Seq(x, y) | Form::Par(x, y) => {
                    Some(events + any[if x == operand { y } else { x }.index()]?.events)
                }
                _ => Some(events),
            };
        let seed = |form| match form {
            Form::One | Form::Star(_) | Form::Dagger(_) => Some(0),
            Form::Letter(_) => Some(1),
            _ => None,
        };
        let any = settle(system, &parents, seed, through, budget)?;
        let letter = |form| matches!(form, Form::Letter(_)).then_some(1);
        let non_empty = settle(system, &parents, letter, |_, p, x, n| through(&any, p, x, n), budget)?;
        Ok(Self { any, non_empty })
    }

    /// `None` for an empty language. Sizes stop growing at [`COUNT_CEILING`].
    pub fn events(&self, node: Node) -> Option<u64> {
        self.any[node.index()].map(|best| best.events)
    }

    pub fn nullable(&self, node: Node) -> bool {
        self.events(node) == Some(0)
    }

    pub fn has_non_empty_member(&self, node: Node) -> bool {
        self.non_empty[node.index()].is_some()
    }

    /// `0` or `1` if that is the language of `node`, and else `node`.
    fn constant(&self, node: Node) -> Node {
        match self.events(node) {
            None => Node::ZERO,
            Some(_) if !self.has_non_empty_member(node) => Node::ONE,
            Some(_) => node,
        }
    }

    /// The operand of a sum that its smallest member comes from.
    pub fn choice(&self, sum: Node) -> Node {
        self.any[sum.index()].map_or(Node::ZERO, |best| best.via)
    }

    /// A smallest member as a term, or a smallest non-empty one; `0` if there is none.
    pub fn member(
        &self,
        system: &System,
        terms: &mut Terms,
        node: Node,
        non_empty: bool,
        budget: &Budget,
    ) -> Limited<Term> {
        Members { smallest: self, system, terms, budget, built: FxHashMap::default() }.build(node, non_empty)
    }
}

struct Members<'a> {
    smallest: &'a Smallest,
    system: &'a System,
    terms: &'a mut Terms,
    budget: &'a Budget,
    built: FxHashMap<(Node, bool), Term>,
}

impl Members<'_> {
    fn build(&mut self, node: Node, non_empty: bool) -> Limited<Term> {
        let table = if non_empty { &self.smallest.non_empty } else { &self.smallest.any };
        let Some(Best { events, via }) = table[node.index()] else { return Ok(Term::ZERO) };
        if events == 0 {
            return Ok(Term::ONE);
        }
        if let Some(&term) = self.built.get(&(node, non_empty)) {
            return Ok(term);
        }
        let term = self.budget.descend(|| match self.system.form(node) {
            Form::Sum(..) | Form::Star(_) | Form::Dagger(_) => self.build(via, non_empty),
            form => {
                let mut needs_event = non_empty;
                let form = form.try_map(|x| self.build(x, x == via && std::mem::take(&mut needs_event)))?;
                Ok(self.terms.make_reduced(form))
            }
        })?;
        self.built.insert((node, non_empty), term);
        Ok(term)
    }
}

/// Turns every node whose language is ∅ or {1} into `0` or `1`, and drops such operands. Both
/// operands of a product then have a non-empty member. Every node keeps its language.
pub fn prune(system: &mut System, budget: &Budget) -> Limited<Smallest> {
    let mut smallest = Smallest::of(system, budget)?;
    for node in system.nodes().skip(2) {
        budget.tick()?;
        let form = match smallest.constant(node) {
            Node::ZERO => Form::Zero,
            Node::ONE => Form::One,
            _ => system.form(node).try_map(|operand| Ok(smallest.constant(operand)))?,
        };
        let only = form.reduced(Node::ZERO, Node::ONE).filter(|_| smallest.constant(node) == node);
        system.set(node, only.map_or(form, |only| Form::Sum(only, Node::ZERO)));
        // No size changes, but the operand that it comes through may have been replaced.
        let via = smallest.any[node.index()].map(|best| only.unwrap_or(smallest.constant(best.via)));
        for (table, via) in [(&mut smallest.any, via), (&mut smallest.non_empty, only)] {
            if let (Some(best), Some(via)) = (&mut table[node.index()], via) {
                best.via = via;
            }
        }
    }
    Ok(smallest)
}
