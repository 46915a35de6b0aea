//! The variables and operators that laws are made of, and terms over them.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::term::{Form, Term, Terms};
use egg::{Id, Language};
use smallvec::SmallVec;

/// A term in prefix notation, by the places of its operators in the signature.
pub type Spelling = Vec<u32>;

/// Two sides, with their variables numbered in order of appearance. Of an inequality the lower comes first.
pub type Law = [Spelling; 2];

/// An operator applied to classes of terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Node {
    pub operator: u32,
    pub operands: SmallVec<[Id; 2]>,
}

impl Language for Node {
    type Discriminant = u32;

    fn discriminant(&self) -> u32 {
        self.operator
    }

    fn matches(&self, other: &Self) -> bool {
        self.operator == other.operator
    }

    fn children(&self) -> &[Id] {
        &self.operands
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.operands
    }
}

/// An expression with parameters. Variables and constants are those that have none.
pub struct Operator {
    arity: usize,
    /// Its subterms, each after its operands.
    parts: Vec<Part>,
}

enum Part {
    Parameter(usize),
    Form(Form<usize>),
}

impl Operator {
    pub fn new(terms: &Terms, parameters: &[Term], body: Term, budget: &Budget) -> Limited<Self> {
        let mut parts = OrderedMap::default();
        for e in terms.subterms(body, budget)? {
            let form = terms.form(e).try_map(|operand| Ok(parts.get_index_of(&operand).unwrap_or(0)))?;
            parts
                .insert(e, parameters.iter().position(|&x| x == e).map_or(Part::Form(form), Part::Parameter));
        }
        Ok(Self { arity: parameters.len(), parts: parts.into_values().collect() })
    }

    /// Its value in any algebra.
    pub fn apply<T: Copy>(
        &self,
        operand: impl Fn(usize) -> T,
        mut value: impl FnMut(Form<T>) -> T,
        budget: &Budget,
    ) -> Limited<T> {
        budget.spend(self.parts.len())?;
        let mut values = SmallVec::<[T; 8]>::new();
        for part in &self.parts {
            values.push(match *part {
                Part::Parameter(place) => operand(place),
                Part::Form(form) => value(form.try_map(|earlier| Ok(values[earlier]))?),
            });
        }
        Ok(values[values.len() - 1])
    }
}

pub struct Signature {
    /// So many of the first operators are variables, each a fresh letter.
    pub variables: u32,
    /// Of two terms that are otherwise alike, the one with the earlier operator is preferred.
    pub operators: Vec<Operator>,
}

impl Signature {
    pub fn arity(&self, operator: u32) -> usize {
        self.operators[operator as usize].arity
    }

    /// The value of a term, from the value of each operator on its operands.
    pub fn fold<T>(&self, spelling: &[u32], mut value: impl FnMut(u32, SmallVec<[T; 2]>) -> T) -> T {
        let mut stack = Vec::with_capacity(spelling.len());
        for &operator in spelling.iter().rev() {
            let operands = stack.drain(stack.len() - self.arity(operator)..).rev().collect();
            stack.push(value(operator, operands));
        }
        stack.swap_remove(0)
    }

    /// In order of appearance.
    pub fn variables_of<'a>(&self, operators: impl IntoIterator<Item = &'a u32>) -> OrderedSet<u32> {
        operators.into_iter().copied().filter(|&operator| operator < self.variables).collect()
    }

    pub fn law(&self, sides: [&Spelling; 2]) -> Law {
        let variables = self.variables_of(sides.into_iter().flatten());
        let renamed =
            |operator: &u32| variables.get_index_of(operator).map_or(*operator, |place| place as u32);
        sides.map(|side| side.iter().map(renamed).collect())
    }

    /// The order among terms of one size. More variables come first, so that a law comes before its
    /// instances; then variables in order; then small left operands, as in `x + (y + z)` and `1 + x · x*`.
    pub fn rank(&self, spelling: &[u32]) -> Vec<u32> {
        let variables = self.variables_of(spelling);
        let (unused, is_shuffled) = (self.variables - variables.len() as u32, !variables.iter().is_sorted());
        let shape = spelling.iter().map(|&operator| self.arity(operator) as u32);
        let kinds = spelling.iter().map(|&operator| (operator + 1).saturating_sub(self.variables));
        [unused, is_shuffled.into()]
            .into_iter()
            .chain(shape)
            .chain(kinds)
            .chain(spelling.iter().copied())
            .collect()
    }
}
