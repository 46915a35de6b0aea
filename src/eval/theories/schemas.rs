//! A row or a premise with `forall`, `implies` or `iff` at its top, as a formula.

use super::proposition::{Proposition, Reading, Shape, conjuncts, place_of, stated};
use crate::eval::context::Context;
use crate::eval::report::failure::Fallible;
use crate::eval::report::theory::TheoryFault;
use crate::eval::value::Part;
use crate::objects::formula::Formula;
use crate::syntax::tree::Connective::{Iff, Implies};

pub fn is_schema(proposition: &Proposition) -> bool {
    matches!(proposition.shape, Shape::Fresh(_) | Shape::Connective(Implies | Iff))
}

/// The formula of `schema`, which stands in `whole`. All its quantifiers become one, so that no instance can
/// capture a variable.
pub fn formula(context: &mut Context<'_>, schema: &Part, whole: &Part) -> Fallible<Formula> {
    let mut variables = Vec::new();
    let mut rows = Vec::new();
    let mut pending = vec![schema];
    while let Some(part) = pending.pop() {
        let Some(Proposition { shape, parts, .. }) = stated(&part.verdict) else {
            return Err(TheoryFault::GuardInRow.at(place_of(part, whole)));
        };
        match shape {
            Shape::Fresh(bound) => {
                variables.extend(bound);
                pending.extend(conjuncts(&parts[0], context.budget)?.into_iter().rev());
            }
            &Shape::Connective(connective @ (Implies | Iff)) => {
                let left = Box::new(relations(context, &parts[0], whole)?);
                let right = Box::new(relations(context, &parts[1], whole)?);
                rows.push(if connective == Iff {
                    Formula::Iff(left, right)
                } else {
                    Formula::Implies(left, right)
                });
            }
            _ => rows.push(relations(context, part, whole)?),
        }
    }
    let body = conjunction(rows);
    Ok(if variables.is_empty() { body } else { Formula::Forall(variables, Box::new(body)) })
}

/// A conjunction of relations.
fn relations(context: &mut Context<'_>, side: &Part, whole: &Part) -> Fallible<Formula> {
    let mut found = Vec::new();
    for part in conjuncts(side, context.budget)? {
        let fault = match stated(&part.verdict).map(|proposition| &proposition.shape) {
            Some(Shape::Relation(comparison)) if comparison.reading == Reading::Refinement => {
                TheoryFault::RefinesInRow
            }
            Some(Shape::Relation(comparison)) => {
                found.push(comparison.statement(context)?.into());
                continue;
            }
            Some(_) => TheoryFault::CompoundSchema,
            None => TheoryFault::GuardInRow,
        };
        return Err(fault.at(place_of(part, whole)));
    }
    Ok(conjunction(found))
}

fn conjunction(mut parts: Vec<Formula>) -> Formula {
    if parts.len() == 1 { parts.remove(0) } else { Formula::And(parts) }
}
