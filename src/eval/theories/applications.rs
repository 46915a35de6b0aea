//! `operator f(x)` and `f(e)`.
//!
//! An operator is bound as a function is, so it is captured, hidden, completed and saved as one.

use super::Stance;
use crate::base::limits::Limited;
use crate::eval::context::{Context, Marks, Operand};
use crate::eval::deferred;
use crate::eval::evaluate::evaluate;
use crate::eval::report::failure::{BlockFault, Fallible, Fault};
use crate::eval::report::theory::TheoryFault;
use crate::eval::scope::Scope;
use crate::eval::value::Value;
use crate::objects::alphabet::Letter;
use crate::objects::term::Term;
use crate::syntax::lexer::is_capitalised;
use crate::syntax::span::Span;
use crate::syntax::tree::{Call, Operation, Tree};
use std::sync::Arc;

/// What follows an operator's name in a saved value. No function of any release has it.
pub const SAVED_MARK: char = '\'';

/// The operator that `call` applies, if it stands where no name is bound.
pub fn unbound_operator(scope: &Scope<'_>, call: &Call) -> Option<Arc<str>> {
    match scope {
        Scope::Block => Some(call.name.text.clone()),
        Scope::Saved(_) => call.name.text.strip_suffix(SAVED_MARK).map(Arc::from),
        Scope::Local(_, outer) => unbound_operator(outer, call),
        Scope::Session(_) | Scope::Function(_) => None,
    }
}

pub fn apply(context: &mut Context<'_>, name: &Arc<str>, operands: Vec<Operand>) -> Fallible<(Value, Marks)> {
    let mut marks = Marks { is_language: true, ..Marks::default() };
    let mut arguments = Vec::new();
    for mut operand in operands {
        let is_of_languages = !matches!(context.stance, Stance::Row | Stance::Given(_));
        if (operand.marks.is_generic || operand.marks.is_quantified) && is_of_languages {
            return Err(TheoryFault::VariableInApplication.at(operand.span));
        }
        deferred::build(context, &mut operand)?;
        marks = marks.and(operand.marks);
        arguments.push(super::term(context, &operand, "operator")?);
    }
    Ok((Value::Expression(context.terms.apply(name, &arguments, context.budget)?), marks))
}

/// The application `call` as a letter of a block, where each name is a letter or an operator.
pub fn in_block(context: &mut Context<'_>, scope: &Scope<'_>, call: &Call, span: Span) -> Fallible<Letter> {
    let scope = if let Scope::Saved(_) = scope { scope } else { &Scope::Block };
    let name = unbound_operator(scope, call).ok_or_else(|| Fault::DamagedSave.at(span))?;
    if !call.options.is_empty() {
        return Err(TheoryFault::NotAnArgument.at(span));
    }
    let mut operands = Vec::new();
    for argument in &call.arguments {
        if !is_written_out(argument) {
            return Err(TheoryFault::NotAnArgument.at(argument.span()));
        }
        operands.push(evaluate(context, scope, argument)?);
    }
    let applied = Operand::at(span, apply(context, &name, operands)?);
    context.as_letter(&applied).ok_or_else(|| BlockFault::OtherInRule.at(span))
}

/// Whether `tree` is an expression as it is printed.
fn is_written_out(tree: &Tree) -> bool {
    !tree.any(|operation| match operation {
        Operation::Name(name) => is_capitalised(name),
        Operation::Call(call) => !call.options.is_empty(),
        Operation::Zero | Operation::One | Operation::Number(_) | Operation::Quoted(_) => false,
        Operation::Sum | Operation::Product(_) | Operation::Closure(_) | Operation::Power(..) => false,
        Operation::Group | Operation::Complement | Operation::LongPomset(_) => false,
        _ => true,
    })
}

/// The applications among the letters of `value`.
pub fn within(context: &Context<'_>, value: &Value) -> Limited<Vec<Letter>> {
    let alphabet = &context.terms.alphabet;
    let Some(language) = value.language().filter(|_| alphabet.has_applications()) else {
        return Ok(Vec::new());
    };
    let mut letters = context.letters_of(language)?;
    letters.retain(|&letter| alphabet.application(letter).is_some());
    Ok(letters)
}

/// Whether one of `sides` has an application in it.
pub fn occur_in(context: &Context<'_>, sides: &[Term]) -> Limited<bool> {
    for &side in sides {
        if !within(context, &Value::Expression(side))?.is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}
