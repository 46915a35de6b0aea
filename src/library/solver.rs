//! Questions about values that a program has built.

use super::answer::{Answer, Verdict};
use super::entering;
use super::error::Error;
use super::limits::Limits;
use super::session::Session;
use super::values::{Automaton, Expression, Hypothesis, Pomset, Theory, Value};
use crate::eval::value::Value as Evaluated;

/// Answers questions about [`values`](crate::values), as the shell would, and keeps nothing between them.
///
/// A *language* is an `&Expression` or an `&Automaton`.
///
/// ```
/// use pomsh::values::{Automaton, Expression, Hypothesis, Pomset, Theory, Transition};
/// use pomsh::{Limits, Solver, Verdict};
///
/// let mut limits = Limits::default();
/// limits.timeout = Some(std::time::Duration::from_secs(60));
/// let solver = Solver::new(limits);
///
/// // An expression, and its derivative.
/// let [a, b] = ["a", "b"].map(Expression::letter);
/// let rounds = a.beside(&b).star();
/// assert_eq!(rounds.to_string(), "(a || b)*");
/// assert_eq!(solver.derivative(&a.then(&rounds), "a")?.to_string(), "1 . (a || b)*");
///
/// // A pomset.
/// let round = Pomset::try_from(&b.beside(&a))?;
/// assert!(solver.contains(&rounds, &round)?);
///
/// // An automaton.
/// let mut automaton = Automaton::default();
/// let q = automaton.add_state("q", true);
/// automaton.start = q;
/// automaton.transitions.push(Transition::Delta { from: q, letter: "a".into(), to: q });
/// assert_eq!(solver.equivalence(&automaton, &a.star())?.verdict(), Some(Verdict::True));
/// assert_eq!(solver.inclusion(&automaton, &rounds)?.witness(), Some("a"));
///
/// // A theory.
/// let swap = Theory::from_iter([Hypothesis::AtMost(b.then(&a), a.then(&b))]);
/// let sorted = Hypothesis::AtMost((&a + &b).star(), a.star().then(&b.star()));
/// assert_eq!(solver.prove(&sorted, &swap)?.is_certified(), Some(true));
/// # Ok::<(), pomsh::Error>(())
/// ```
///
/// # Errors
/// Each question fails at a limit, and on a value that could not have been typed, such as an automaton with two
/// targets for one label.
#[derive(Clone, Copy, Debug, Default)]
pub struct Solver {
    limits: Limits,
}

impl Solver {
    /// A solver with these limits for each question.
    pub fn new(limits: Limits) -> Self {
        Self { limits }
    }

    /// δ(e, a): what is left of `e` after the letter.
    pub fn derivative(&self, e: &Expression, letter: &str) -> Result<Expression, Error> {
        expression_of(&self.session([e.into(), (&Expression::letter(letter)).into()])?.eval("delta(X, Y)")?)
    }

    /// γ(e, g, h): what is left of `e` after a fork into the two threads.
    pub fn fork_derivative(&self, e: &Expression, [g, h]: [&Expression; 2]) -> Result<Expression, Error> {
        expression_of(&self.session([e.into(), g.into(), h.into()])?.eval("gamma(X, Y, Z)")?)
    }

    /// The syntactic automaton of `e`.
    pub fn automaton(&self, e: &Expression) -> Result<Automaton, Error> {
        match self.session([e.into()])?.eval("automaton(X)")?.value() {
            Some(Value::Automaton(automaton)) => Ok(automaton.clone()),
            _ => Err(Error::new("pomsh has given no automaton, which is a fault of its own")),
        }
    }

    /// An expression for the language of `automaton`. It fails if none is found.
    pub fn expression(&self, automaton: &Automaton) -> Result<Expression, Error> {
        expression_of(&self.session([automaton.into()])?.eval("expression(X)")?)
    }

    /// Whether `u` is a member of the language.
    pub fn contains(&self, language: impl Into<Value>, u: &Pomset) -> Result<bool, Error> {
        let mut session = self.session([language.into()])?;
        session.bind_entered("U", |terms, budget| {
            entering::pomset(terms, u, budget).map(Evaluated::Expression).map_err(Error::limit)
        })?;
        match session.eval("U in X")?.verdict() {
            Some(Verdict::True) => Ok(true),
            Some(Verdict::False) => Ok(false),
            _ => Err(Error::new("pomsh has not decided a membership, which is a fault of its own")),
        }
    }

    /// Whether the language `lower` is included in `upper`, with a witness if it is not.
    pub fn inclusion(&self, lower: impl Into<Value>, upper: impl Into<Value>) -> Result<Answer, Error> {
        self.session([lower.into(), upper.into()])?.eval("X <= Y")
    }

    /// Whether two languages are equal, with a witness if they are not.
    pub fn equivalence(&self, left: impl Into<Value>, right: impl Into<Value>) -> Result<Answer, Error> {
        self.session([left.into(), right.into()])?.eval("X == Y")
    }

    /// Whether `claim` follows from `theory`, which may be the empty [`Theory::default`]. If so,
    /// [`Answer::is_certified`] says whether the checker has accepted a certificate of every step.
    pub fn prove(&self, claim: &Hypothesis, theory: &Theory) -> Result<Answer, Error> {
        let (question, left, right) = match claim {
            Hypothesis::Equal(left, right) => ("X == Y given Z", left, right),
            Hypothesis::AtMost(left, right) => ("X <= Y given Z", left, right),
        };
        self.session([left.into(), right.into(), theory.into()])?.eval(question)
    }

    /// One in which the operands are `X`, `Y` and `Z`. So a program and a script take the same way to an answer.
    fn session<const N: usize>(&self, operands: [Value; N]) -> Result<Session, Error> {
        let mut session = Session::new().with_limits(self.limits);
        for (name, operand) in ["X", "Y", "Z"].into_iter().zip(operands) {
            session.bind(name, operand)?;
        }
        Ok(session)
    }
}

fn expression_of(answer: &Answer) -> Result<Expression, Error> {
    match answer.value() {
        Some(Value::Expression(e)) => Ok(e.clone()),
        _ => Err(Error::new("pomsh has given no expression, which is a fault of its own")),
    }
}
