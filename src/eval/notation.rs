//! The expressions and functions that the user has named, as terms. Answers in a theory are written with them.

use super::bindings::Bindings;
use super::calls;
use super::context::{Context, Marks, Operand};
use super::report::failure::Failure;
use super::value::{Definition, Value};
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::objects::term::{Form, Term, Terms};
use crate::syntax::span::Span;
use std::sync::Arc;

/// A function that takes more steps than this is no abbreviation.
const TEMPLATE_EFFORT: u64 = 5_000;

#[derive(Default)]
pub struct Notation {
    pub constants: Vec<(Arc<str>, Term)>,
    pub templates: Vec<Template>,
}

/// A function that only applies operators, as its value on symbols.
pub struct Template {
    pub name: Arc<str>,
    pub parameters: Vec<Term>,
    pub body: Term,
}

impl Notation {
    pub fn of(terms: &mut Terms, bindings: &Bindings, budget: &Budget) -> Limited<Self> {
        let mut notation = Self::default();
        for (name, value) in bindings.iter().filter(|(name, _)| !bindings.is_hidden(name)) {
            budget.tick()?;
            match value {
                &Value::Expression(e) if is_compound(terms, e) => notation.constants.push((name.into(), e)),
                Value::Function(definition) => {
                    let template =
                        budget.attempt(TEMPLATE_EFFORT, || template(terms, name, definition, budget))?;
                    notation.templates.extend(template.flatten());
                }
                _ => {}
            }
        }
        Ok(notation)
    }
}

fn is_compound(terms: &Terms, e: Term) -> bool {
    terms.facts(e).letters > 0 && !matches!(terms.form(e), Form::Letter(_))
}

fn template(
    terms: &mut Terms,
    name: &str,
    definition: &Arc<Definition>,
    budget: &Budget,
) -> Limited<Option<Template>> {
    if uses_operator(definition, budget)? {
        return Ok(None);
    }
    let parameters = Vec::from_iter((0..definition.parameters.len()).map(|n| terms.symbol(&format!("□{n}"))));
    let marks = Marks { is_generic: true, ..Marks::default() };
    let operand = |&e: &Term| Operand { value: Value::Expression(e), span: Span::default(), marks };
    let operands = parameters.iter().map(operand).collect();
    let body =
        match calls::apply(&mut Context::new(terms, budget, None), definition, operands, Span::default()) {
            Ok((Value::Expression(body), _)) => body,
            Err(Failure::Limit(limit @ (Limit::Effort | Limit::Interrupted | Limit::Timeout))) => {
                return Err(limit);
            }
            _ => return Ok(None),
        };
    // Another name for one operator would only stand in the way.
    let says_more = terms.form(body).operands().any(|part| !parameters.contains(&part));
    let parts = terms.subterms(body, budget)?;
    let has_all = parameters.iter().all(|parameter| parts.contains(parameter));
    Ok((says_more && has_all).then(|| Template { name: name.into(), parameters, body }))
}

/// Applying an operator would add letters to the session.
fn uses_operator(definition: &Definition, budget: &Budget) -> Limited<bool> {
    for value in definition.captured.values() {
        if let Value::Function(inner) = value
            && budget.descend(|| uses_operator(inner, budget))?
        {
            return Ok(true);
        }
    }
    Ok(definition.is_operator)
}
