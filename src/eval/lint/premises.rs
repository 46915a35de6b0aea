//! Finds the claims that hold only because a premise is false of its letters. Whoever types one means the
//! letters to stand for anything.

use crate::base::OrderedSet;
use crate::base::limits::Limited;
use crate::eval::context::{Context, Operand};
use crate::eval::evaluate::{evaluate, evaluate_nodes};
use crate::eval::report::caution::Caution;
use crate::eval::report::failure::Failure;
use crate::eval::report::reason::{Reason, Ruling};
use crate::eval::scope::Scope;
use crate::eval::value::{Value, Verdict};
use crate::syntax::tree::{Connective, Node, Operation, Tree};

/// Steps for deciding a part of a claim once more, by itself.
const STEPS_FOR_A_PART: u64 = 100_000;

/// If the claim is false because two languages differ: whether it is a refinement.
fn refuted_of_letters(context: &Context<'_>, claim: &Operand) -> Option<bool> {
    let refutation = |verdict: &Verdict| {
        verdict.reasons.iter().find_map(|reason| match reason {
            Reason::Comparison { .. } => Some(false),
            Reason::Refinement { .. } => Some(true),
            _ => None,
        })
    };
    let Value::Verdict(verdict) = &claim.value else { return None };
    let is_suspect = verdict.ruling == Ruling::False
        && verdict.findings.is_none()
        && !context.stance.is_in_theory()
        && claim.span.of(context.site.text()).contains(char::is_alphabetic);
    if !is_suspect {
        return None;
    }
    refutation(verdict).or_else(|| verdict.parts.iter().find_map(|part| refutation(&part.verdict)))
}

/// For `premise implies conclusion`, outside any function or quantifier.
pub fn check_implication(
    context: &mut Context<'_>,
    scope: &Scope<'_>,
    premise: &Operand,
    conclusion: &Tree,
) -> Limited<()> {
    let Some(is_refinement) = refuted_of_letters(context, premise) else { return Ok(()) };
    let needs_premise = context.aside(STEPS_FOR_A_PART, |aside| {
        let fails_alone = match evaluate(aside, scope, conclusion).and_then(|claim| Ok(claim.claim()?.ruling))
        {
            Ok(ruling) => ruling != Ruling::True,
            // The premise may be there to guard against just this.
            Err(Failure::Mistake(_)) => false,
            Err(limit) => return Err(limit),
        };
        Ok(fails_alone
            || aside.warnings.iter().any(|own| matches!(own.caution, Caution::FalsePremise { .. })))
    })?;
    if needs_premise != Some(false) {
        context.warn(premise.span, Caution::FalsePremise { conclusion: conclusion.span(), is_refinement });
    }
    Ok(())
}

/// For `left iff right`, outside any function or quantifier.
pub fn check_equivalence(context: &mut Context<'_>, left: &Operand, right: &Operand) {
    let is_false = |side: &Operand| side.claim().is_ok_and(|verdict| verdict.ruling == Ruling::False);
    let is_of_letters = [left, right].into_iter().any(|side| refuted_of_letters(context, side).is_some());
    if is_of_letters && is_false(left) && is_false(right) {
        context.warn(left.span.to(right.span), Caution::FalseOnBothSides);
    }
}

/// For the `body` of a `forall` that holds, outside any function or other quantifier.
pub fn check_quantified(
    context: &mut Context<'_>,
    scope: &Scope<'_>,
    variables: &OrderedSet<&str>,
    body: &Tree,
) -> Limited<()> {
    for premise in premises(body) {
        let mut letters = OrderedSet::default();
        let mut has_variable = false;
        for name in Node::all(premise).filter_map(|node| node.operation.name()) {
            context.budget.tick()?;
            has_variable |= variables.contains(name);
        }
        if has_variable {
            continue;
        }
        let verdict = context.aside(STEPS_FOR_A_PART, |aside| evaluate_nodes(aside, scope, premise))?;
        let Some(refuted) = verdict.filter(|verdict| refuted_of_letters(context, verdict).is_some()) else {
            continue;
        };
        for node in Node::all(premise) {
            if let Operation::Name(name) = &node.operation
                && scope.get(name).is_none()
            {
                letters.insert(name.to_string());
            }
        }
        let variables = variables.iter().map(|name| name.to_string()).collect();
        context.warn(
            refuted.span,
            Caution::PremiseWithoutVariables { letters: Vec::from_iter(letters), variables },
        );
        break;
    }
    Ok(())
}

/// The conjuncts of the premises of a claim, and of those of its conjuncts and conclusions.
fn premises(claim: &Tree) -> Vec<&[Node]> {
    let mut found = Vec::new();
    let mut pending = vec![(&claim.nodes[..], false)];
    while let Some((nodes, is_premise)) = pending.pop() {
        let Some((last, operand)) = nodes.split_last() else { continue };
        match &last.operation {
            Operation::Group => pending.push((operand, is_premise)),
            Operation::Connective(Connective::And, right) => {
                pending.extend([(&right.nodes[..], is_premise), (operand, is_premise)])
            }
            _ if is_premise => found.push(nodes),
            Operation::Connective(Connective::Implies, right) => {
                pending.extend([(&right.nodes[..], false), (operand, true)])
            }
            _ => {}
        }
    }
    found
}
