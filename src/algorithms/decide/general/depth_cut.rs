//! A part of bounded depth of any system, which has a smallest witness against a shallow language.
//!
//! A node is copied once for each number of changes between `·` and `∥` above it, so no cycle of the
//! copies holds both. After so many changes that the result is too deep in any case, a product is replaced
//! by its smallest member with two non-empty operands. So a member of the system is either a member of
//! the part, or it is too deep and the part has another that is too deep and no larger.

use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::system::{Language, Node, System};
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::{Composition, Form, Terms};

/// The system of `analysis` with a new node: the part of `root` that matters against a language whose
/// members have at most this `depth`.
pub fn cut(
    analysis: &Analysis,
    terms: &mut Terms,
    root: Node,
    depth: u64,
    budget: &Budget,
) -> Limited<(System, Node)> {
    let (system, worst) = (analysis.system.clone(), analysis.worst_below(budget)?);
    let mut cutter = Cutter { analysis, worst, system, copies: OrderedMap::default(), depth, budget };
    let non_empty = cutter.copy(root, 0);
    let mut next = 0;
    while let Some((&(node, changes), &copy)) = cutter.copies.get_index(next) {
        budget.spend(4)?;
        let alternatives = cutter.alternatives(terms, node, changes)?;
        cutter.system.define(copy, alternatives);
        next += 1;
    }
    let empty = if analysis.smallest.nullable(root) { Node::ONE } else { Node::ZERO };
    let part = cutter.system.push_reduced(Form::Sum(empty, non_empty));
    Ok((cutter.system, part))
}

struct Cutter<'a> {
    analysis: &'a Analysis,
    worst: Vec<Recursion>,
    system: System,
    /// By node and number of changes. Each is defined after it is first wanted, which ties the cycles.
    copies: OrderedMap<(Node, u64), Node>,
    depth: u64,
    budget: &'a Budget,
}

impl Cutter<'_> {
    /// A node that has only members of `node`, and all the non-empty ones that matter.
    fn copy(&mut self, node: Node, changes: u64) -> Node {
        if !self.analysis.smallest.has_non_empty_member(node) {
            return Node::ZERO;
        }
        if self.worst[node.index()] != Recursion::Alternating {
            return node;
        }
        *self.copies.entry((node, changes)).or_insert_with(|| match self.analysis.system.name(node) {
            Some(name) if changes == 0 => self.system.declare(name),
            Some(name) => self.system.declare(&format!("{name}_{changes}")),
            None => self.system.push(Form::Zero),
        })
    }

    fn alternatives(&mut self, terms: &mut Terms, node: Node, changes: u64) -> Limited<Vec<Node>> {
        let Analysis { system: original, smallest, .. } = self.analysis;
        let form = original.form(node);
        let (Some(how), Some((x, y))) = (form.composition(), original.halves(node)) else {
            return Ok(form.operands().map(|operand| self.copy(operand, changes)).collect());
        };
        let around = [Composition::Sequential, Composition::Parallel][changes as usize % 2];
        let inside = changes + u64::from(how != around);
        let both = if inside > changes && inside >= self.depth {
            let mut member = |operand| smallest.member(original, terms, operand, true, self.budget);
            let product = how.product(member(x)?, member(y)?);
            let product = terms.make(product);
            self.system.add(terms, Language::Expression(product), self.budget)?
        } else {
            let first = self.copy(x, inside);
            let second = if y == node { self.system.push(how.closure(first)) } else { self.copy(y, inside) };
            self.system.push(how.product(first, second))
        };
        let alone =
            [(x, y), (y, x)].into_iter().filter(|&(own, other)| own != node && smallest.nullable(other));
        Ok(alone.map(|(own, _)| self.copy(own, changes)).chain([both]).collect())
    }
}
