//! Calls inside a theory that know nothing of it.
//!
//! A function is worked out before the prover sees the claim, so `intersect(x, y)` is `0` whatever the rows
//! say of `x` and `y`. What is then proved is true, but is not what was asked.

use crate::base::limits::Limited;
use crate::eval::context::{Context, Marks, Operand};
use crate::eval::deferred;
use crate::eval::functions::{Function, InTheory};
use crate::eval::report::caution::Caution;
use crate::eval::report::failure::Fallible;
use crate::eval::report::reason::Reason;
use crate::eval::report::theory::TheoryFault;
use crate::eval::scope::Scope;
use crate::eval::value::{Value, Verdict};
use crate::syntax::source::Source;
use crate::syntax::span::Span;
use crate::syntax::tree::{Call, Operation, Tree};
use std::sync::Arc;

/// Calls that one verdict tells of.
const MOST_TOLD: usize = 8;

/// A call, and what it came to.
pub struct WorkedOut {
    pub source: Arc<Source>,
    pub span: Span,
    pub value: Value,
}

/// Fails if the call has no meaning in a theory. Says whether it is worked out on the bare letters.
pub fn check(function: &Function, scope: &Scope<'_>, call: &Call, span: Span) -> Fallible<bool> {
    match function.in_theory {
        InTheory::Faithful | InTheory::AsWritten | InTheory::Relation(_) => Ok(false),
        InTheory::Question => Err(TheoryFault::OtherQuestion.at(span)),
        InTheory::OnBareLettersUnlessAlone
            if call.arguments.iter().all(|tree| is_one_letter(tree, scope)) =>
        {
            Err(TheoryFault::OperationOnLetters(function.name).at(span))
        }
        InTheory::OnBareLetters | InTheory::OnBareLettersUnlessAlone | InTheory::Undecided => Ok(true),
    }
}

fn is_one_letter(tree: &Tree, scope: &Scope<'_>) -> bool {
    tree.nodes.iter().all(|node| match &node.operation {
        Operation::Name(name) => scope.get(name).is_none(),
        Operation::Quoted(_) | Operation::Group => true,
        _ => false,
    })
}

/// Warns of the call at `span`, and keeps its `value` for the verdict. Gives that value, built.
pub fn report(context: &mut Context<'_>, value: Value, span: Span) -> Limited<Value> {
    let mut result = Operand { value, span, marks: Marks::default() };
    deferred::build(context, &mut result)?;
    context.warn(span, Caution::OnBareLetters);
    let source = context.site.source.clone();
    let is_same = |old: &Arc<WorkedOut>| {
        let is_same_value = match (&old.value, &result.value) {
            (Value::Expression(e), Value::Expression(f)) => e == f,
            _ => true,
        };
        old.span == span && Arc::ptr_eq(&old.source, &source) && is_same_value
    };
    if context.worked_out.len() < MOST_TOLD && !context.worked_out.iter().any(is_same) {
        context.worked_out.push(Arc::new(WorkedOut { source, span, value: result.value.clone() }));
    }
    Ok(result.value)
}

/// The verdict of a question in a theory, which first says what was worked out for it and for its rows.
pub fn told(context: &mut Context<'_>, mut verdict: Verdict) -> Verdict {
    verdict.reasons.splice(0..0, context.worked_out.drain(..).map(Reason::WorkedOut));
    verdict
}
