//! Sets the parallel factors of a system apart from its sequences.
//!
//! `x ∥ y` is a parallel factor only where both threads have events. Where one is empty, the other goes on in
//! the sequence around it, and any recursion in it is recursion in that sequence.

use super::smallest::Smallest;
use super::system::{Node, System};
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::{Composition, Form};
use rustc_hash::FxHashMap;

/// The two threads of each factor's node.
pub type Factors = OrderedMap<Node, [Node; 2]>;

/// Makes each `∥` and `†` a sum of what it yields with an empty thread, and of a new `∥` node for the rest.
/// The caller has to read those nodes as having no empty thread, or [`close`] them.
pub fn separate(system: &mut System, smallest: &Smallest, budget: &Budget) -> Limited<Factors> {
    let mut factor_of = OrderedMap::default();
    for node in system.nodes() {
        budget.tick()?;
        let is_parallel = system.form(node).composition() == Some(Composition::Parallel);
        let Some((x, y)) = system.halves(node).filter(|_| is_parallel) else { continue };
        let mut alternatives = vec![*factor_of.entry([x, y]).or_insert_with(|| system.push(Form::Par(x, y)))];
        for (thread, other) in [(x, y), (y, x)] {
            if thread != node && smallest.nullable(other) {
                alternatives.push(thread);
            }
        }
        if smallest.nullable(node) {
            alternatives.push(Node::ONE);
        }
        system.define(node, alternatives);
    }
    Ok(factor_of.into_iter().map(|(threads, factor)| (factor, threads)).collect())
}

/// Makes each of `factors` the parallel composition of the non-empty members of its threads. Their nodes must not
/// be nullable at the time.
pub fn close(system: &mut System, factors: &Factors, budget: &Budget) -> Limited<()> {
    let smallest = Smallest::of(system, budget)?;
    let mut copier = NonEmpty { system, smallest, copies: FxHashMap::default(), pending: Vec::new() };
    let threads = Vec::from_iter(factors.values().map(|threads| threads.map(|thread| copier.of(thread))));
    while let Some(node) = copier.pending.pop() {
        budget.tick()?;
        copier.define(node);
    }
    for (&factor, [x, y]) in factors.keys().zip(threads) {
        system.set(factor, Form::Par(x, y));
    }
    Ok(())
}

/// Copies the nullable nodes of a system without `∥` and `†`, leaving out the empty pomset.
struct NonEmpty<'a> {
    system: &'a mut System,
    smallest: Smallest,
    copies: FxHashMap<Node, Node>,
    pending: Vec<Node>,
}

impl NonEmpty<'_> {
    fn of(&mut self, node: Node) -> Node {
        if !self.smallest.has_non_empty_member(node) {
            return Node::ZERO;
        }
        if !self.smallest.nullable(node) {
            return node;
        }
        *self.copies.entry(node).or_insert_with(|| {
            self.pending.push(node);
            self.system.placeholder(self.system.name(node).map(|name| format!("{name}'")))
        })
    }

    /// Both halves of a nullable sequence are nullable, so its first event is in either.
    fn define(&mut self, node: Node) {
        let mut alternatives = Vec::new();
        if let Some((x, y)) = self.system.halves(node) {
            let first = self.of(x);
            alternatives.push(self.system.push_reduced(Form::Seq(first, y)));
            if y != node {
                alternatives.push(self.of(y));
            }
        } else {
            alternatives.extend(self.system.form(node).operands().map(|operand| self.of(operand)));
        }
        self.system.define(self.copies[&node], alternatives);
    }
}
