//! What the names mean at a place in a tree.

use super::bindings::Bindings;
use super::context::{Context, Marks, Operand};
use super::evaluate::evaluate;
use super::report::failure::{Fallible, Fault};
use super::theories::Stance;
use super::value::{Definition, Value};
use crate::syntax::tree::{Pattern, Tree};
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub type Variables = Vec<(Arc<str>, Operand)>;

#[derive(Clone, Copy)]
pub enum Scope<'a> {
    Session(&'a Bindings),
    /// The body of a function sees that function, and what it captured.
    Function(&'a Arc<Definition>),
    /// A saved value sees its own parts, and nothing else.
    Saved(&'a FxHashMap<Arc<str>, Value>),
    /// The arguments of an application in a block see nothing.
    Block,
    Local(&'a [(Arc<str>, Operand)], &'a Scope<'a>),
}

impl Scope<'_> {
    pub fn get(&self, name: &str) -> Option<(Value, Marks)> {
        let mut scope = self;
        let value = loop {
            match *scope {
                Self::Local(variables, outer) => match variables.iter().rfind(|(own, _)| **own == *name) {
                    Some((_, operand)) => return Some((operand.value.clone(), operand.marks)),
                    None => scope = outer,
                },
                Self::Function(definition) if *definition.name == *name => {
                    break Value::Function(definition.clone());
                }
                Self::Function(definition) => break definition.captured.get(name)?.clone(),
                Self::Session(bindings) => break bindings.visible(name)?.clone(),
                Self::Block => return None,
                Self::Saved(parts) => break parts.get(name)?.clone(),
            }
        };
        Some((value, Marks::default()))
    }
}

/// Whether the claim of an `if` holds. It is never read in a theory.
pub fn condition(context: &mut Context<'_>, scope: &Scope<'_>, claim: &Tree) -> Fallible<bool> {
    context.in_stance(Stance::Plain, |context| evaluate(context, scope, claim))?.decided()
}

/// Adds the variables of `pattern`, which takes `value` apart.
pub fn bind(
    context: &mut Context<'_>,
    pattern: &Pattern,
    value: Value,
    marks: Marks,
    variables: &mut Variables,
) -> Fallible<()> {
    match (pattern, &value) {
        (Pattern::Variable(name), _) => {
            variables.push((name.text.clone(), Operand { value, span: name.span, marks }))
        }
        (Pattern::List(patterns, _), Value::List(list)) if list.len() == patterns.len() => {
            for (index, pattern) in patterns.iter().enumerate() {
                let item = list.item(index, context.terms, context.budget)?;
                bind(context, pattern, item, marks, variables)?;
            }
        }
        (Pattern::List(patterns, span), _) => {
            let length = if let Value::List(list) = &value { Some(list.len()) } else { None };
            return Err(
                Fault::PatternMisfit { wanted: patterns.len(), found: value.sort(), length }.at(*span)
            );
        }
    }
    Ok(())
}
