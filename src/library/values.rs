//! Results as data to walk, and values for a program to build. A result is a copy, which outlives its session.
//!
//! Expressions and pomsets share their equal parts, and cloning one is cheap.

use crate::base::deep::Deep;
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
///
/// ```
/// # use pomsh::values::Expression;
/// let [a, b] = ["a", "b"].map(Expression::letter);
/// assert_eq!((&a + &b.parallel_star()).then(&a).to_string(), "(a + b!) . a");
/// ```
#[derive(Clone)]
pub struct Expression {
    /// `None` only while it is dropped.
    pub(super) node: Arc<Deep<Option<Form>>>,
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
        Option::clone(&self.node).unwrap_or(Form::Zero)
    }

    /// The pomset that a whole result or item denotes, if it is made of `1`, letters, `.` and `||`.
    pub fn pomset(&self) -> Option<&Pomset> {
        self.pomset.as_ref()
    }
}

impl From<Form> for Expression {
    fn from(form: Form) -> Self {
        Self { node: Arc::new(Some(form).into()), pomset: None }
    }
}

/// A series-parallel pomset.
///
/// ```
/// # use pomsh::values::{Expression, Parts, Pomset};
/// let a = Expression::letter("a");
/// let twice = Pomset::try_from(&a.beside(&a))?;
/// assert!(matches!(twice.parts(), Parts::Parallel(components) if components[0].1 == 2));
/// # Ok::<(), pomsh::Error>(())
/// ```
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
///
/// ```
/// # use pomsh::values::{Automaton, Transition};
/// let mut pair = Automaton::default();
/// let [fork, thread] = ["fork", "thread"].map(|name| pair.add_state(name, false));
/// pair.start = fork;
/// pair.transitions.push(Transition::Gamma { from: fork, threads: [thread; 2], to: Automaton::TOP });
/// pair.transitions.push(Transition::Delta { from: thread, letter: "a".into(), to: Automaton::TOP });
/// assert_eq!(pomsh::Solver::default().expression(&pair)?.to_string(), "a || a");
/// # Ok::<(), pomsh::Error>(())
/// ```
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
///
/// ```
/// # use pomsh::values::{Expression, Hypothesis, Theory};
/// let mut tests = Theory::default();
/// tests.tests.push("p".into());
/// let [p, not_p] = ["p", "~p"].map(Expression::letter);
/// let answer = pomsh::Solver::default().prove(&Hypothesis::Equal(&p + &not_p, Expression::one()), &tests)?;
/// assert_eq!(answer.is_certified(), Some(true));
/// # Ok::<(), pomsh::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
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

/// A row of a theory, or a claim to prove in one.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Hypothesis {
    /// `e == f`
    Equal(Expression, Expression),
    /// `e <= f`, or `f >= e`
    AtMost(Expression, Expression),
}
