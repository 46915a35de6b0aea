//! The productions from `value` down to `sequence`: operator precedence, on an explicit stack.

use crate::syntax::span::Span;
use crate::syntax::tree::{Node, Operation, Tree};

/// From the loosest binding to the tightest, named after the productions.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Precedence {
    Relation,
    Sum,
    Parallel,
    Sequence,
}

/// What waits for its right-hand side.
enum Waiting {
    Operator(Precedence, Node),
    Bracket(Span),
}

/// Turns operands and operators, in the order written, into a tree.
#[derive(Default)]
pub struct Operators {
    tree: Tree,
    stack: Vec<Waiting>,
}

impl Operators {
    /// Adds a primary value, or a suffix to the one before.
    pub fn push(&mut self, node: Node) {
        self.tree.nodes.push(node);
    }

    pub fn open(&mut self, bracket: Span) {
        self.stack.push(Waiting::Bracket(bracket));
    }

    /// Finishes the operators that wait, as far as `is_due` holds of them.
    fn reduce(&mut self, is_due: impl Fn(Precedence) -> bool) {
        let is_due = |waiting: &mut Waiting| matches!(waiting, Waiting::Operator(other, _) if is_due(*other));
        while let Some(Waiting::Operator(_, node)) = self.stack.pop_if(is_due) {
            self.tree.nodes.push(node);
        }
    }

    /// Says whether the operator may stand here, which a second relation may not.
    pub fn infix(&mut self, precedence: Precedence, node: Node) -> bool {
        // Only tighter operators are finished, so chains group to the right.
        self.reduce(|other| other > precedence);
        let is_chained = precedence == Precedence::Relation
            && matches!(self.stack.last(), Some(Waiting::Operator(Precedence::Relation, _)));
        self.stack.push(Waiting::Operator(precedence, node));
        !is_chained
    }

    /// Finishes all that is inside the innermost open bracket, and takes that bracket off the stack.
    pub fn unwind(&mut self) -> Option<Span> {
        self.reduce(|_| true);
        if let Some(Waiting::Bracket(open)) = self.stack.pop() { Some(open) } else { None }
    }

    pub fn group(&mut self, open: Span, close: Span) {
        self.push(Node { operation: Operation::Group, span: open.to(close) });
    }

    pub fn finish(self) -> Tree {
        self.tree
    }
}
