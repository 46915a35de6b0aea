//! One entry of the table of functions, and the arguments that it is called with.

use crate::eval::context::{Context, Operand};
use crate::eval::report::failure::Fallible;
use crate::eval::scope::Scope;
use crate::eval::value::Value;
use crate::syntax::relations::Relation;
use std::ops::RangeInclusive;

/// A value of the option `modulo`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Modulus {
    Nothing,
    Congruence,
    Exchange,
}

impl Modulus {
    pub fn word(self) -> &'static str {
        match self {
            Self::Nothing => "none",
            Self::Congruence => "congruence",
            Self::Exchange => "exchange",
        }
    }
}

/// The arguments of a call, as many as the function takes.
pub struct Arguments<'a> {
    pub values: &'a [Operand],
    pub modulus: Option<Modulus>,
    /// The other options that were given.
    pub options: &'a [(&'static str, Operand)],
    /// For a function that calls the user's own by name.
    pub caller: Option<&'a Scope<'a>>,
}

impl<'a> Arguments<'a> {
    pub fn of(values: &'a [Operand]) -> Self {
        Self { values, modulus: None, options: &[], caller: None }
    }

    pub fn option(&self, name: &str) -> Option<&'a Operand> {
        self.options.iter().rfind(|option| option.0 == name).map(|option| &option.1)
    }
}

impl std::ops::Index<usize> for Arguments<'_> {
    type Output = Operand;

    fn index(&self, index: usize) -> &Operand {
        &self.values[index]
    }
}

type Related = (Relation, [Value; 2]);

pub struct Function {
    pub name: &'static str,
    /// X and Y are languages, U is a pomset, and lower case is an expression, a letter or a number.
    pub parameters: &'static [&'static str],
    /// How many of the last parameters may be left out.
    pub optional: usize,
    /// The options whose values are evaluated. With `modulo` among them, that may be a theory.
    pub options: &'static [&'static str],
    /// Whether its definition fixes its result, so that a saved session can compute that again.
    pub is_fixed: bool,
    /// Whether its arguments may be [`deferred`](crate::eval::deferred).
    pub is_lazy: bool,
    /// Whether it only applies operators, so that a law may use it.
    pub is_operator: bool,
    /// The relation that this question about one language is, with its two sides. A theory can read it so.
    pub as_relation: Option<fn(Value) -> Related>,
    /// The words that the option `modulo` may be.
    pub moduli: &'static [Modulus],
    pub definition: &'static str,
    pub example: &'static str,
    pub run: fn(&mut Context<'_>, &Arguments<'_>) -> Fallible<Value>,
}

impl Function {
    /// The identity, whose other fields are the usual ones.
    pub const PLAIN: Self = Self {
        name: "",
        parameters: &["v"],
        optional: 0,
        options: &[],
        as_relation: None,
        is_fixed: false,
        is_lazy: false,
        is_operator: false,
        moduli: &[],
        definition: "",
        example: "",
        run: |_, arguments| Ok(arguments[0].value.clone()),
    };

    pub const FIXED: Self = Self { is_fixed: true, ..Self::PLAIN };

    pub fn arity(&self) -> RangeInclusive<usize> {
        self.parameters.len() - self.optional..=self.parameters.len()
    }

    pub fn signature(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }
}
