//! Calls of built-in functions and of the user's own, and the making of the latter.

use super::bare_letters;
use super::bindings::Bindings;
use super::context::{Context, Marks, Operand};
use super::deferred;
use super::evaluate::evaluate_lazily;
use super::functions::{self, Arguments, InTheory};
use super::names::Names;
use super::report::failure::{Failure, Fallible, Fault};
use super::report::theory::TheoryFault;
use super::scope::Scope;
use super::theories::applications;
use super::theories::complement;
use super::theories::proposition::{self, Reading};
use super::value::{Definition, Value};
use crate::base::limits::Limit;
use crate::syntax::source::Site;
use crate::syntax::span::Span;
use crate::syntax::tree::{Call, Tree, Word};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A function that keeps what the `names` of its body mean now.
pub fn define(
    name: &Word,
    parameters: &[Word],
    body: Tree,
    names: &Names,
    bindings: &Bindings,
    site: &Site,
) -> Value {
    let captured =
        names.bound.iter().filter_map(|name| Some((name.clone(), bindings.visible(name)?.clone())));
    // An import is kept under its own text, which no name can be.
    let captured = captured
        .chain(names.imports.iter().map(|(span, value)| (span.of(site.text()).into(), value.clone())));
    Value::Function(Arc::new(Definition {
        name: name.text.clone(),
        parameters: parameters.iter().map(|parameter| parameter.text.clone()).collect(),
        captured: captured.collect::<FxHashMap<_, _>>().into(),
        body,
        site: site.clone(),
        is_operator: false,
    }))
}

/// `operator name(parameters)`.
pub fn declare(name: &Word, parameters: &[Word], site: &Site) -> Value {
    Value::Function(Arc::new(Definition {
        name: name.text.clone(),
        parameters: parameters.iter().map(|parameter| parameter.text.clone()).collect(),
        captured: FxHashMap::default().into(),
        body: Tree::default(),
        site: site.clone(),
        is_operator: true,
    }))
}

pub fn call(
    context: &mut Context<'_>,
    scope: &Scope<'_>,
    call: &Call,
    span: Span,
) -> Fallible<(Value, Marks)> {
    let mut values = Vec::with_capacity(call.arguments.len());
    for argument in &call.arguments {
        values.push(evaluate_lazily(context, scope, argument)?);
    }
    if let Some(operator) = applications::unbound_operator(scope, call) {
        return applications::apply(context, &operator, values);
    }
    match scope.get(&call.name.text) {
        Some((Value::Function(definition), _)) => {
            functions::check_defined(&definition.name, &definition.parameters, call, span)?;
            apply(context, &definition, values, span)
        }
        _ if &*call.name.text == "import"
            && let Some(imported) = scope.get(span.of(context.site.text())) =>
        {
            Ok(imported)
        }
        _ => built_in(context, scope, call, &mut values, span),
    }
}

pub fn apply(
    context: &mut Context<'_>,
    definition: &Arc<Definition>,
    values: Vec<Operand>,
    span: Span,
) -> Fallible<(Value, Marks)> {
    if definition.is_operator {
        return applications::apply(context, &definition.name, values);
    }
    let most = context.budget.limits.calls;
    if context.calls >= most {
        return Err(Limit::Calls(most).into());
    }
    let variables = Vec::from_iter(definition.parameters.iter().cloned().zip(values));
    let caller = std::mem::replace(&mut context.site, definition.site.clone());
    context.calls += 1;
    let result =
        evaluate_lazily(context, &Scope::Local(&variables, &Scope::Function(definition)), &definition.body);
    context.calls -= 1;
    context.site = caller;
    match result {
        Ok(result) => Ok((result.value, result.marks)),
        Err(Failure::Mistake(mut mistake)) => {
            // The innermost definition has the mistake, and the outermost call is in the statement.
            let inner = mistake.inside.take().map(|(definition, _)| definition);
            mistake.inside = Some((inner.unwrap_or_else(|| definition.clone()), span));
            Err(Failure::Mistake(mistake))
        }
        Err(limit) => Err(limit),
    }
}

#[inline(never)]
fn built_in(
    context: &mut Context<'_>,
    scope: &Scope<'_>,
    call: &Call,
    values: &mut [Operand],
    span: Span,
) -> Fallible<(Value, Marks)> {
    let resolved = functions::resolve(call, span, matches!(scope, Scope::Saved(_)))?;
    let function = resolved.function;
    let options =
        resolved.options.into_iter().map(|(name, tree)| Ok((name, evaluate_lazily(context, scope, tree)?)));
    let mut options = options.collect::<Fallible<Vec<_>>>()?;
    if !function.is_lazy || context.stance.is_in_theory() || values.iter().any(|value| value.marks.is_generic)
    {
        let mut operands = values.iter_mut().chain(options.iter_mut().map(|option| &mut option.1));
        operands.try_for_each(|operand| deferred::build(context, operand))?;
    }
    let values = &*values;
    let operands = || values.iter().chain(options.iter().map(|option| &option.1));
    let marks = operands().fold(Marks::default(), |marks, value| marks.and(value.marks));
    let is_in_theory = context.stance.is_in_theory();
    if let InTheory::Relation(as_relation) = function.in_theory {
        if is_in_theory || (marks.is_generic && context.stance.has_premises()) {
            values[0].language()?;
            let (relation, sides) = as_relation(values[0].value.clone());
            let marks = Marks { is_language: true, ..marks };
            let sides = sides.map(|value| Operand { value, span: values[0].span, marks });
            return Ok((
                proposition::relation(context, (relation, Reading::Inclusion), sides, span)?.into(),
                marks,
            ));
        }
        complement::warn_outside_theory(context, &[&values[0]])?;
    }
    if marks.is_generic && !function.is_operator {
        return Err(Fault::NotALaw.at(span));
    }
    if let Some(claim) = operands().find(|operand| proposition::is_stated(&operand.value)) {
        return Err(TheoryFault::NotDecidedYet.at(claim.span));
    }
    let is_on_bare_letters = is_in_theory && bare_letters::check(function, scope, call, span)?;
    context.is_computed |= !function.is_fixed;
    let arguments = Arguments { values, modulus: resolved.modulus, options: &options, caller: Some(scope) };
    let mut value = (function.run)(context, &arguments)?;
    if is_on_bare_letters {
        value = bare_letters::report(context, value, span)?;
    }
    Ok((value, Marks { is_language: marks.is_language || !function.is_operator, ..marks }))
}
