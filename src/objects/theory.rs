//! Hypotheses about letters: a theory, in the sense of Kleene algebra with hypotheses.

use super::alphabet::Letter;
use super::formula::Formula;
use super::term::Term;
use std::sync::Arc;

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

/// A row with `forall`, `implies` or `iff` at its top. It holds of all elements of the algebra.
#[derive(Clone, Debug, PartialEq)]
pub struct Schema {
    pub formula: Arc<Formula>,
    /// How many of the plain rows were written before it.
    pub place: usize,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Theory {
    pub rows: Vec<Statement>,
    pub schemas: Vec<Schema>,
    /// The letters that form a Boolean algebra. None of them is itself a complement.
    pub tests: Vec<Letter>,
    pub has_exchange: bool,
}

impl Theory {
    /// The plain rows and the schemas, in the order in which they were written.
    pub fn formulas(&self) -> Vec<Formula> {
        let mut formulas = Vec::with_capacity(self.rows.len() + self.schemas.len());
        let mut schemas = self.schemas.iter().peekable();
        for (place, &row) in self.rows.iter().enumerate() {
            while let Some(schema) = schemas.next_if(|schema| schema.place <= place) {
                formulas.push(Formula::clone(&schema.formula));
            }
            formulas.push(row.into());
        }
        formulas.extend(schemas.map(|schema| Formula::clone(&schema.formula)));
        formulas
    }
}
