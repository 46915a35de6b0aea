//! The productions from `value` down to `sequence`: operator precedence, on an explicit stack.

use crate::syntax::lexer::TokenKind;
use crate::syntax::span::Span;
use crate::syntax::tree::{Node, Operation, Tree};

/// From the loosest binding to the tightest, named after the productions.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Precedence {
    Equivalence,
    Implication,
    Disjunction,
    Conjunction,
    Negation,
    Relation,
    Range,
    Sum,
    Parallel,
    Sequence,
}

/// What waits for its right-hand side.
enum Waiting {
    /// With the number of nodes that come before that side.
    Operator(Precedence, Node, u32),
    /// With the kind of its partner.
    Bracket(Span, TokenKind),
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

    pub fn open(&mut self, bracket: Span, partner: TokenKind) {
        self.stack.push(Waiting::Bracket(bracket, partner));
    }

    fn wait(&mut self, precedence: Precedence, node: Node) {
        self.stack.push(Waiting::Operator(precedence, node, self.tree.nodes.len() as u32));
    }

    fn waiting(&self) -> Option<Precedence> {
        if let Some(&Waiting::Operator(precedence, ..)) = self.stack.last() { Some(precedence) } else { None }
    }

    /// Finishes the operators that wait, as far as `is_due` holds of them.
    fn reduce(&mut self, is_due: impl Fn(Precedence, &Operation) -> bool) {
        let is_due = |waiting: &mut Waiting| matches!(waiting, Waiting::Operator(other, node, _) if is_due(*other, &node.operation));
        while let Some(Waiting::Operator(_, mut node, right)) = self.stack.pop_if(is_due) {
            if let Operation::Connective(_, side) = &mut node.operation {
                side.nodes = self.tree.nodes.split_off(right as usize);
            }
            self.tree.nodes.push(node);
        }
    }

    /// Says whether `not` may stand here, which is nowhere inside a relation.
    pub fn negate(&mut self, span: Span) -> bool {
        let fits = self.waiting().is_none_or(|precedence| precedence <= Precedence::Negation);
        if fits {
            self.wait(Precedence::Negation, Node { operation: Operation::Not, span });
        }
        fits
    }

    /// Says whether the operator may stand here, which a second relation or range may not.
    pub fn infix(&mut self, precedence: Precedence, node: Node) -> bool {
        // Chains group to the right, as the paper's do. But `m - n + k` is `(m - n) + k`, and a chain of
        // `and` is flat.
        let groups_left = |other: &Operation| {
            matches!(precedence, Precedence::Conjunction | Precedence::Disjunction | Precedence::Equivalence)
                || [other, &node.operation].iter().any(|operation| matches!(operation, Operation::Difference))
        };
        self.reduce(|other, operation| other > precedence || (other == precedence && groups_left(operation)));
        let is_chained = matches!(precedence, Precedence::Relation | Precedence::Range)
            && self.waiting() == Some(precedence);
        self.wait(precedence, node);
        !is_chained
    }

    /// Finishes all that is inside the innermost open bracket, and takes that bracket off the stack.
    pub fn unwind(&mut self) -> Option<(Span, TokenKind)> {
        self.reduce(|_, _| true);
        if let Some(Waiting::Bracket(open, partner)) = self.stack.pop() {
            Some((open, partner))
        } else {
            None
        }
    }

    pub fn group(&mut self, open: Span, close: Span) {
        self.push(Node { operation: Operation::Group, span: open.to(close) });
    }

    pub fn finish(self) -> Tree {
        self.tree
    }
}
