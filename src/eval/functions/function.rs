//! One entry of the table of functions, and the arguments that it is called with.

use crate::eval::context::{Context, Operand};
use crate::eval::failure::Fallible;
use crate::eval::value::Value;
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

/// The arguments of a call, as many as the function has parameters.
pub struct Arguments<'a> {
    pub values: &'a [Operand],
    pub modulus: Option<Modulus>,
}

impl std::ops::Index<usize> for Arguments<'_> {
    type Output = Operand;

    fn index(&self, index: usize) -> &Operand {
        &self.values[index]
    }
}

pub struct Function {
    pub name: &'static str,
    /// X and Y are languages, U is a pomset, and lower case is an expression, a letter or a number.
    pub parameters: &'static [&'static str],
    /// What the option `modulo` may be.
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
        moduli: &[],
        definition: "",
        example: "",
        run: |_, arguments| Ok(arguments[0].value.clone()),
    };

    pub fn arity(&self) -> RangeInclusive<usize> {
        self.parameters.len()..=self.parameters.len()
    }

    pub fn signature(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }
}
