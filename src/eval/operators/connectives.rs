//! `not`, `and`, `or`, `implies` and `iff`, in Kleene's three-valued logic.

use crate::eval::context::{Context, Marks, Operand};
use crate::eval::report::failure::Fallible;
use crate::eval::report::reason::Ruling::{self, False, True, Unknown};
use crate::eval::value::{Part, Value, Verdict};
use crate::syntax::tree::Connective::{self, And, Iff, Implies, Or};

/// Parts that one verdict quotes.
const MOST_PARTS: usize = 4;

/// The evidence stays, since it is evidence for the opposite too.
pub fn not(operand: &Operand) -> Fallible<Value> {
    let verdict = operand.specific()?.claim()?;
    Ok(Verdict { ruling: verdict.ruling.opposite(), ..verdict.clone() }.into())
}

/// The smallest parts of a claim that account for its verdict.
pub fn parts(context: &Context<'_>, claim: &Operand) -> Vec<Part> {
    match &claim.value {
        Value::Verdict(verdict) if verdict.findings.is_none() && !verdict.parts.is_empty() => {
            verdict.parts.to_vec()
        }
        Value::Verdict(verdict) => {
            vec![Part { source: context.site.source.clone(), span: claim.span, verdict: verdict.clone() }]
        }
        _ => Vec::new(),
    }
}

/// `right` is only evaluated if `left` does not settle the answer.
pub fn connect(
    context: &mut Context<'_>,
    connective: Connective,
    left: &Operand,
    right: impl FnOnce(&mut Context<'_>) -> Fallible<Operand>,
) -> Fallible<(Value, Marks)> {
    // A law may be part of a conjunction, or stand after a guard that is about other things.
    let p = if connective == And { left } else { left.specific()? }.claim()?.ruling;
    let (ruling, marks, accountable) = match (connective, p) {
        (And, False) | (Or, True) => (p, left.marks, vec![left.clone()]),
        (Implies, False) => (True, left.marks, Vec::new()),
        _ => {
            let right = right(context)?;
            let q = if connective == Iff { right.specific()? } else { &right }.claim()?.ruling;
            let ruling = match (connective, p, q) {
                (And, _, False) => False,
                (Or | Implies, _, True) => True,
                (_, Unknown, _) | (_, _, Unknown) => Unknown,
                (Iff, ..) => (p == q).into(),
                _ => q,
            };
            let counts = |own: Ruling| own == ruling || (connective == Iff && ruling == False);
            let sides = [(left, p), (&right, q)].into_iter().filter(|side| counts(side.1));
            (ruling, left.marks.and(right.marks), sides.map(|side| side.0.clone()).collect())
        }
    };
    // That a part of a true claim is true goes without saying, unless it has something to show.
    let is_telling = |part: &Part| ruling != True || part.verdict.has_evidence();
    let told = accountable.iter().flat_map(|side| parts(context, side)).filter(is_telling).take(MOST_PARTS);
    Ok((Verdict { parts: Vec::from_iter(told).into(), ..Verdict::new(ruling) }.into(), marks))
}
