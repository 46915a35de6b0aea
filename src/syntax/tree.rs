//! The syntax tree of a statement. Names and numbers stay in the text, as spans.

use super::Span;
use crate::objects::term::Composition;

#[derive(Debug)]
pub enum Statement {
    Let { name: Span, value: Tree },
    Show { traced: bool, value: Tree },
    Assert { negated: bool, value: Tree },
    Command { name: Span, arguments: Vec<Span>, traced: bool, value: Option<Tree> },
}

/// A value in postfix order: each node comes after its operands. So it is built, evaluated and
/// dropped without recursion.
#[derive(Debug, Default)]
pub struct Tree {
    pub nodes: Vec<Node>,
}

#[derive(Debug)]
pub struct Node {
    pub operation: Operation,
    /// The node's own tokens, without its operands.
    pub span: Span,
}

#[derive(Debug)]
pub enum Operation {
    Zero,
    One,
    Number,
    Name,
    /// The span includes the quotes.
    Quoted,
    Sum,
    Product(Composition),
    Closure(Composition),
    /// The exponent is a number or a name.
    Power(Composition, Span),
    /// The state or non-terminal after `@`.
    Restart(Span),
    Relation(Relation),
    /// Brackets around the operand. The span is from one to the other.
    Group,
    Call(Box<Call>),
    Block(Box<Block>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    In,
    Equivalent,
    AtMost,
    AtLeast,
    Less,
    Greater,
    Congruent,
}

#[derive(Debug)]
pub struct Call {
    pub name: Span,
    pub arguments: usize,
    /// Pairs `name = value`.
    pub options: Vec<(Span, Span)>,
}

#[derive(Debug)]
pub enum Block {
    Automaton(Vec<AutomatonRow>),
    /// Each non-terminal with its alternatives.
    Grammar(Vec<(Span, Vec<Tree>)>),
    Poset(Vec<PosetRow>),
}

/// The span of a letter includes its quotes, if it has any.
#[derive(Debug)]
pub enum AutomatonRow {
    Start(Span),
    Accept(Vec<Span>),
    /// States that need no other row.
    States(Vec<Span>),
    Delta {
        from: Span,
        letter: Span,
        to: Span,
    },
    Gamma {
        from: Span,
        threads: [Span; 2],
        to: Span,
    },
}

#[derive(Debug)]
pub enum PosetRow {
    Event {
        name: Span,
        letter: Span,
    },
    /// Each event is below the next.
    Chain(Vec<Span>),
}
