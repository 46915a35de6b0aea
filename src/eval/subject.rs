//! What a picture can be of.

use super::context::{Context, Operand};
use super::failure::{Fallible, Wanted};
use super::pointed::Pointed;
use super::value::Value;
use crate::objects::pomset::{Pomset, Pomsets};

pub enum Subject {
    Pomset(Box<Pomsets>, Pomset),
    Automaton(Pointed),
}

impl Subject {
    pub fn of(context: &mut Context<'_>, operand: &Operand) -> Fallible<Self> {
        match operand.value {
            Value::Expression(e) if context.terms.facts(e).is_pomset => {
                let mut pomsets = Box::<Pomsets>::default();
                let u = pomsets.of_term(context.terms, e, context.budget)?;
                Ok(Self::Pomset(pomsets, u))
            }
            _ if operand.value.language().is_some() => context.automaton(operand).map(Self::Automaton),
            _ => Err(operand.mismatch(Wanted::Drawable)),
        }
    }
}
