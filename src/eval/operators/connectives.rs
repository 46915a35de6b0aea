//! `not`, `and`, `or`, `implies` `iff` and chains, in Kleene's three-valued logic.

use crate::eval::backing::Backing;
use crate::eval::context::{Context, Marks, Operand};
use crate::eval::report::failure::Fallible;
use crate::eval::report::reason::Reason;
use crate::eval::report::reason::Ruling::{self, False, True, Unknown};
use crate::eval::report::theory::TheoryFault;
use crate::eval::theories::proposition::{self, Shape, admit, guard, is_stated, stated};
use crate::eval::theories::{Stance, complement};
use crate::eval::value::{Part, Value, Verdict};
use crate::syntax::lexer::is_negation_sign;
use crate::syntax::span::Span;
use crate::syntax::tree::Connective::{self, And, Iff, Implies, Or};

/// Parts that one verdict quotes.
const MOST_PARTS: usize = 4;

/// A claim that is negated, or is a premise. It may be about the variables of a law only where the law
/// may have premises.
fn antecedent(context: &Context<'_>, claim: &Operand) -> Fallible<Part> {
    let is_allowed = context.stance.has_premises() && is_stated(&claim.value);
    admit(context, if is_allowed { claim } else { claim.specific()? })
}

pub fn not(context: &mut Context<'_>, operand: &Operand, sign: Span) -> Fallible<Value> {
    let is_sign = is_negation_sign(sign.of(context.site.text()));
    if is_sign && matches!(operand.value, Value::Expression(_)) {
        return complement::apply(context, operand);
    }
    if let Stance::Row = context.stance {
        return Err(TheoryFault::WordInRow("not").at(sign.to(operand.span)));
    }
    let claim = antecedent(context, operand)?;
    if is_sign {
        complement::warn_of_negated_claim(context, &claim, sign)?;
    }
    Ok(match stated(&claim.verdict) {
        Some(_) => proposition::state(Shape::Not, vec![claim]),
        None => Verdict::clone(&claim.verdict).negated(),
    }
    .into())
}

/// Whether the parts of a verdict are all that it has to show.
fn is_only_its_parts(verdict: &Verdict) -> bool {
    verdict.findings.is_none() && verdict.reasons.is_empty() && !verdict.parts.is_empty()
}

/// The smallest parts of a claim that account for its verdict.
pub fn smallest(claim: &Part) -> Vec<Part> {
    if is_only_its_parts(&claim.verdict) && claim.verdict.parts_left_out == 0 {
        claim.verdict.parts.to_vec()
    } else {
        vec![claim.clone()]
    }
}

/// `right` is only evaluated if `left` does not settle the answer.
pub fn connect(
    context: &mut Context<'_>,
    connective: Connective,
    left: &Operand,
    span: Span,
    right: impl FnOnce(&mut Context<'_>) -> Fallible<Operand>,
) -> Fallible<(Value, Marks)> {
    if matches!(context.stance, Stance::Row) && connective == Or {
        return Err(TheoryFault::WordInRow(connective.word()).at(left.span.to(span)));
    }
    let p = if connective == And { admit(context, left) } else { antecedent(context, left) }?;
    if let Some(verdict) = settled_by(connective, &p) {
        return Ok((guard(context, verdict).into(), left.marks));
    }
    let right = right(context)?;
    let q = if connective == Iff { antecedent(context, &right) } else { admit(context, &right) }?;
    let verdict = match (stated(&p.verdict), stated(&q.verdict)) {
        (None, None) => guard(context, join(connective, [p, q])),
        // The guard lets it through.
        (None, Some(_)) if p.verdict.ruling != Unknown && matches!(connective, Or | Implies) => {
            Verdict::clone(&q.verdict)
        }
        _ => proposition::connect(context, connective, [p, q])?,
    };
    Ok((verdict.into(), left.marks.and(right.marks)))
}

/// The verdict, if the left side alone gives it.
pub fn settled_by(connective: Connective, left: &Part) -> Option<Verdict> {
    match (connective, left.verdict.ruling) {
        (And, ruling @ False) | (Or, ruling @ True) => Some(told(ruling, [left])),
        (Implies, False) => Some(Verdict::new(True)),
        _ => None,
    }
}

/// The verdict of two sides, of which the left does not settle it.
pub fn join(connective: Connective, sides: [Part; 2]) -> Verdict {
    let ruling = match (connective, sides[0].verdict.ruling, sides[1].verdict.ruling) {
        (And, _, False) => False,
        (Or | Implies, _, True) => True,
        (_, Unknown, _) | (_, _, Unknown) => Unknown,
        (Iff, p, q) => (p == q).into(),
        (_, _, q) => q,
    };
    let is_accountable =
        |side: &&Part| side.verdict.ruling == ruling || (connective == Iff && ruling == False);
    let verdict = told(ruling, sides.iter().filter(is_accountable));
    if connective == And { backed_by_all(verdict, &sides) } else { verdict }
}

fn backed_by_all(verdict: Verdict, conjuncts: &[Part]) -> Verdict {
    Verdict { backing: Backing::all(conjuncts.iter().map(|part| &part.verdict.backing)), ..verdict }
}

/// The steps of a chain, up to the first that is false.
pub fn until_false(steps: impl Iterator<Item = Fallible<Part>>) -> Fallible<Vec<Part>> {
    let mut taken = Vec::<Part>::new();
    for step in steps {
        taken.push(step?);
        if taken.last().is_some_and(|last| last.verdict.ruling == False) {
            break;
        }
    }
    Ok(taken)
}

/// The conjunction of such steps.
pub fn chain(steps: Vec<Part>) -> Verdict {
    let has = |ruling: &Ruling| steps.iter().any(|step| step.verdict.ruling == *ruling);
    let ruling = [False, Unknown].into_iter().find(has).unwrap_or(True);
    let verdict = told(ruling, steps.iter().filter(|step| step.verdict.ruling == ruling));
    backed_by_all(verdict, &steps).because((ruling == False).then_some(Reason::Step(steps.len())))
}

fn told<'p>(ruling: Ruling, accountable: impl IntoIterator<Item = &'p Part>) -> Verdict {
    // That a part of a true claim is true goes without saying, unless it has something to show.
    let is_telling = |part: &Part| ruling != True || part.verdict.has_evidence();
    let mut parts = Vec::new();
    let mut parts_left_out = 0;
    for part in accountable {
        if is_only_its_parts(&part.verdict) {
            parts.extend(part.verdict.parts.iter().cloned());
            parts_left_out += part.verdict.parts_left_out;
        } else {
            parts.push(part.clone());
        }
    }
    parts.retain(is_telling);
    // The last is kept, since it is the theorem that the others lead to.
    if parts.len() > MOST_PARTS {
        parts_left_out += parts.drain(MOST_PARTS - 1..parts.len() - 1).count();
    }
    Verdict { parts: parts.into(), parts_left_out, ..Verdict::new(ruling) }
}
