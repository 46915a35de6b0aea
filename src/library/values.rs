//! Results as data to walk. Each is a copy, which outlives its session.
//!
//! Expressions and pomsets share their equal parts, and cloning one is cheap.

use std::sync::Arc;

/// What a statement evaluated to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Value {
    /// An expression, which may be a pomset.
    Expression(Expression),
    /// A pomset automaton.
    Automaton(Automaton),
    /// A context-free pomset grammar.
    Grammar(Grammar),
    /// Hypotheses about letters.
    Theory(Theory),
    /// A natural number; `None` from 2^128 on, when only its text has it.
    Number(Option<u128>),
    /// The items of a list. A state is [`Value::State`], a move is `[letter, target]` or
    /// `[[thread, thread], target]`, and a verdict is [`Value::Other`].
    List(Vec<Value>),
    /// A state of an automaton, by its name.
    State(String),
    /// An item that only its text describes, such as a list that is inside a hundred others.
    Other,
    /// A nondeterministic automaton.
    Nfa(Nfa),
}

/// A series-parallel rational expression, grouped as it was written.
#[derive(Clone, Debug)]
pub struct Expression {
    /// Each after its operands, so the last is the whole.
    pub(super) nodes: Arc<[Form<usize>]>,
    pub(super) index: usize,
    pub(super) pomset: Option<Pomset>,
}

/// The outermost operator of an expression, with its operands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form<Operand = Expression> {
    /// `0`
    Zero,
    /// `1`
    One,
    /// A letter, without quotes. The complement of the test `p` is the letter `~p`.
    Letter(Arc<str>),
    /// In the right-hand side of a rule, a non-terminal.
    NonTerminal(Arc<str>),
    /// `e + f`
    Sum(Operand, Operand),
    /// `e . f`
    Sequence(Operand, Operand),
    /// `e || f`
    Parallel(Operand, Operand),
    /// `e*`
    Star(Operand),
    /// `e!`
    ParallelStar(Operand),
}

impl Expression {
    /// Its outermost operator.
    pub fn form(&self) -> Form {
        let part = |&index: &usize| Self { nodes: self.nodes.clone(), index, pomset: None };
        match &self.nodes[self.index] {
            Form::Zero => Form::Zero,
            Form::One => Form::One,
            Form::Letter(name) => Form::Letter(name.clone()),
            Form::NonTerminal(name) => Form::NonTerminal(name.clone()),
            Form::Sum(e, f) => Form::Sum(part(e), part(f)),
            Form::Sequence(e, f) => Form::Sequence(part(e), part(f)),
            Form::Parallel(e, f) => Form::Parallel(part(e), part(f)),
            Form::Star(e) => Form::Star(part(e)),
            Form::ParallelStar(e) => Form::ParallelStar(part(e)),
        }
    }

    /// The pomset that a whole result or item denotes, if it is made of `1`, letters, `.` and `||`.
    pub fn pomset(&self) -> Option<&Pomset> {
        self.pomset.as_ref()
    }
}

/// A series-parallel pomset.
#[derive(Clone, Debug)]
pub struct Pomset {
    pub(super) nodes: Arc<[Parts<usize>]>,
    pub(super) index: usize,
}

/// The one way in which a pomset falls apart.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Parts<Part = Pomset> {
    /// No event.
    Empty,
    /// One event, with its letter.
    Letter(Arc<str>),
    /// Two or more factors, none of them a sequence.
    Sequence(Vec<Part>),
    /// Two or more components, none of them parallel: each distinct one, with how often it occurs.
    Parallel(Vec<(Part, u64)>),
}

impl Pomset {
    /// Its factors or components.
    pub fn parts(&self) -> Parts {
        let part = |&index: &usize| Self { nodes: self.nodes.clone(), index };
        match &self.nodes[self.index] {
            Parts::Empty => Parts::Empty,
            Parts::Letter(name) => Parts::Letter(name.clone()),
            Parts::Sequence(factors) => Parts::Sequence(factors.iter().map(part).collect()),
            Parts::Parallel(components) => {
                Parts::Parallel(components.iter().map(|(u, n)| (part(u), *n)).collect())
            }
        }
    }
}

/// A pomset automaton. States are numbers, of which 0 is `bot` and 1 is `top`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Automaton {
    /// The name of each state.
    pub states: Vec<String>,
    /// The start state.
    pub start: usize,
    /// Whether each state accepts.
    pub accepting: Vec<bool>,
    /// The transitions that do not go to `bot`.
    pub transitions: Vec<Transition>,
}

/// A nondeterministic automaton, with its states numbered as those of an [`Automaton`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Nfa {
    /// The name of each state.
    pub states: Vec<String>,
    /// The start states.
    pub starts: Vec<usize>,
    /// Whether each state accepts.
    pub accepting: Vec<bool>,
    /// One for each target. `delta(q, ε)` is the fork of `top` and `top`, which reads nothing.
    pub transitions: Vec<Transition>,
}

/// A row of an automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Transition {
    /// `delta(from, letter) = to`
    Delta { from: usize, letter: Arc<str>, to: usize },
    /// `gamma(from, threads[0], threads[1]) = to`
    Gamma { from: usize, threads: [usize; 2], to: usize },
}

/// A context-free pomset grammar.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Grammar {
    /// The start symbol.
    pub start: String,
    /// Each non-terminal, with its right-hand sides.
    pub rules: Vec<(String, Vec<Expression>)>,
}

/// Hypotheses about letters, with those of the theories that it includes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Theory {
    /// Its equations and inequalities, in order. A chain gives one for each step.
    pub rows: Vec<Hypothesis>,
    /// Its rows with `forall`, `implies` or `iff` at their top, in order, as they are typed.
    pub schemas: Vec<String>,
    /// The letters that are tests, in alphabetical order.
    pub tests: Vec<Arc<str>>,
    /// Whether it has the row `exchange`.
    pub has_exchange: bool,
}

/// A row of a theory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Hypothesis {
    /// `e == f`
    Equal(Expression, Expression),
    /// `e <= f`, or `f >= e`
    AtMost(Expression, Expression),
}
