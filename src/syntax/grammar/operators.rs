//! The productions from `value` down to `sequence`: operator precedence, on an explicit stack.

use crate::syntax::lexer::TokenKind;
use crate::syntax::relations::{Relation, Slope};
use crate::syntax::span::Span;
use crate::syntax::tree::{Citation, Cited, Node, Operation, Steps, Tree};

/// From the loosest binding to the tightest, named after the productions.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Precedence {
    Given,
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
    Complement,
}

/// What waits for its right-hand side.
enum Waiting {
    /// With the number of nodes that come before that side.
    Operator(Precedence, Node, u32),
    /// With the kind of its partner, and the number of nodes that come before it.
    Bracket(Span, TokenKind, u32),
}

/// Turns operands and operators, in the order written, into a tree.
#[derive(Default)]
pub struct Operators {
    tree: Tree,
    stack: Vec<Waiting>,
}

impl Operators {
    /// Adds a suffix to the value before. `~p*` is `(~p)*`, but `~L[1]` is the complement of an item.
    pub fn suffix(&mut self, node: Node) {
        if !matches!(node.operation, Operation::Index(_)) {
            self.reduce(|precedence, _| precedence == Precedence::Complement);
        }
        self.push(node);
    }

    pub fn complement(&mut self, span: Span) {
        self.wait(Precedence::Complement, Node { operation: Operation::Complement, span });
    }

    /// Adds a primary value.
    pub fn push(&mut self, node: Node) {
        self.tree.nodes.push(node);
    }

    pub fn open(&mut self, bracket: Span, partner: TokenKind) {
        self.stack.push(Waiting::Bracket(bracket, partner, self.tree.nodes.len() as u32));
    }

    pub fn is_in_brackets(&self) -> bool {
        self.stack.iter().rev().any(|waiting| matches!(waiting, Waiting::Bracket(..)))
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
                node.span = node.span.to(side.span());
            }
            self.tree.nodes.push(node);
        }
    }

    /// Whether `not` may stand here, which is nowhere inside a relation.
    pub fn may_negate(&self) -> bool {
        self.waiting().is_none_or(|precedence| precedence <= Precedence::Negation)
    }

    /// Says whether it may.
    pub fn negate(&mut self, span: Span) -> bool {
        let fits = self.may_negate();
        if fits {
            self.wait(Precedence::Negation, Node { operation: Operation::Not, span });
        }
        fits
    }

    /// Says whether the operator may stand here, which a second range may not, nor every second relation.
    pub fn infix(&mut self, precedence: Precedence, mut node: Node) -> bool {
        // Chains group to the right, as the paper's do. But `m - n + k` is `(m - n) + k`, and a chain of
        // `and` is flat.
        let groups_left = |other: &Operation| {
            matches!(
                precedence,
                Precedence::Conjunction
                    | Precedence::Disjunction
                    | Precedence::Equivalence
                    | Precedence::Given
            ) || [other, &node.operation].iter().any(|operation| matches!(operation, Operation::Difference))
        };
        self.reduce(|other, operation| other > precedence || (other == precedence && groups_left(operation)));
        match (&mut node.operation, self.stack.last_mut()) {
            (Operation::Range, Some(Waiting::Operator(Precedence::Range, ..))) => return false,
            (&mut Operation::Relation(next), Some(Waiting::Operator(Precedence::Relation, chain, _))) => {
                return lengthen(chain, next, node.span);
            }
            (Operation::Given(claim), bracket) => {
                let start = if let Some(&mut Waiting::Bracket(.., start)) = bracket { start } else { 0 };
                claim.nodes = self.tree.nodes.split_off(start as usize);
                node.span = node.span.to(claim.span());
            }
            _ => {}
        }
        self.wait(precedence, node);
        true
    }

    /// `by`, which takes all that is inside the innermost open bracket for its claim.
    pub fn cite(&mut self, citations: Vec<Citation>, span: Span) {
        self.reduce(|_, _| true);
        let start = if let Some(&Waiting::Bracket(.., start)) = self.stack.last() { start } else { 0 };
        let mut whole = Tree { nodes: self.tree.nodes.split_off(start as usize) };
        cite_inside(&mut whole, citations, span);
        self.tree.nodes.append(&mut whole.nodes);
    }

    /// Finishes all that is inside the innermost open bracket, and takes that bracket off the stack.
    pub fn unwind(&mut self) -> Option<(Span, TokenKind)> {
        self.reduce(|_, _| true);
        if let Some(Waiting::Bracket(open, partner, _)) = self.stack.pop() {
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

/// Adds a step to a relation or a chain, and says whether it may stand there.
fn lengthen(chain: &mut Node, next: Relation, sign: Span) -> bool {
    if let Operation::Relation(first) = chain.operation {
        chain.operation = Operation::Chain(Box::new(Steps(vec![(first, chain.span)])));
    }
    let Operation::Chain(steps) = &mut chain.operation else { return false };
    let mut earlier = steps.0.iter().rev().map(|step| step.0.slope());
    let fits = match next.slope() {
        None => false,
        Some(Slope::Level) => earlier.next() != Some(None),
        slope => earlier.find(|&other| other != Some(Slope::Level)).is_none_or(|other| other == slope),
    };
    steps.0.push((next, sign));
    fits
}

/// Puts a `by` inside the `given` and the outermost quantifiers of `claim`, so that it sees their variables.
fn cite_inside(mut claim: &mut Tree, citations: Vec<Citation>, span: Span) {
    let is_group = |node: &Node| matches!(node.operation, Operation::Group);
    let binds = |node: &Node| matches!(node.operation, Operation::Given(_) | Operation::Quantified(_));
    while let Some(top) = claim.nodes.iter().rposition(|node| !is_group(node))
        && binds(&claim.nodes[top])
    {
        let node = &mut claim.nodes[top];
        node.span = node.span.to(span);
        claim = match &mut node.operation {
            Operation::Given(inner) => inner,
            Operation::Quantified(quantified) => &mut quantified.claim,
            _ => return,
        };
    }
    let span = claim.span().to(span);
    let cited = Cited { claim: std::mem::take(claim), citations };
    *claim = Node { operation: Operation::By(Box::new(cited)), span }.into();
}
