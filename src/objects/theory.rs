//! Hypotheses about letters: a theory, in the sense of Kleene algebra with hypotheses.

use super::alphabet::Letter;
use super::term::Term;

/// `left <= right`, or `left == right`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Statement {
    pub left: Term,
    pub right: Term,
    pub is_equation: bool,
}

impl Statement {
    /// Its one or two inequalities, each as `[lower, upper]`.
    pub fn inequalities(self) -> impl Iterator<Item = [Term; 2]> {
        [[self.left, self.right], [self.right, self.left]].into_iter().take(1 + usize::from(self.is_equation))
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Theory {
    pub rows: Vec<Statement>,
    /// The letters that form a Boolean algebra. None of them is itself a complement.
    pub tests: Vec<Letter>,
    pub has_exchange: bool,
}
