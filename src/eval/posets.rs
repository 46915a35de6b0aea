//! Posets that have an N: their blocks, and the few questions that can be asked of them.

use super::backing::{Backing, Gap};
use super::context::{Context, Operand};
use super::operators::blocks::letter;
use super::report::caution::Caution;
use super::report::failure::{BlockFault, Failure, Fallible, Fault, Wanted};
use super::report::reason::{PosetReason, Reason, Ruling, Specimen};
use super::report::trace::Trace;
use super::value::{Sort, Value, Verdict};
use crate::algorithms::posets::{self, Flaw, Plans};
use crate::base::OrderedMap;
use crate::objects::pomset::Pomsets;
use crate::objects::poset::{PosetWithN, Presentation, Presented};
use crate::syntax::relations::Relation;
use crate::syntax::span::Span;
use crate::syntax::tree::Order;
use std::sync::Arc;

/// The value of a `poset` block.
pub fn block(context: &mut Context<'_>, rows: &[Order]) -> Fallible<Value> {
    let mut events = OrderedMap::<&str, Span>::default();
    let mut presentation = Presentation::default();
    for row in rows {
        context.budget.tick()?;
        if let Order::Event { name, letter: a } = row {
            if events.insert(&name.text, name.span).is_some() {
                return Err(BlockFault::SecondEvent.at(name.span));
            }
            presentation.labels.push(letter(context, a)?);
        }
    }
    let with_rows = events.len();
    for row in rows {
        let Order::Chain(chain) = row else { continue };
        let mut below = None;
        for name in chain {
            context.budget.tick()?;
            let entry = events.entry(&name.text);
            let event = entry.index();
            entry.or_insert(name.span);
            if event == presentation.labels.len() {
                presentation.labels.push(context.terms.alphabet.intern(&name.text));
            }
            if let Some(lower) = below.replace(event) {
                presentation.pairs.push((lower, event));
            }
        }
    }
    if with_rows > 0 && with_rows < events.len() {
        context.warn(events[with_rows], Caution::EventWithoutLetter { others: events.len() - with_rows - 1 });
    }
    match presentation.resolve(|event| events.keys()[event].into(), context.terms, context.budget)? {
        Presented::Pomset(e) => Ok(Value::Expression(e)),
        Presented::WithN(poset) => Ok(Value::Poset(Arc::new(poset))),
        Presented::Cycle(cycle) => {
            Err(BlockFault::Cycle(cycle.iter().map(|&x| events[x]).collect()).at(events[cycle[0]]))
        }
    }
}

/// For a poset that stands where only something series-parallel will do.
pub fn misplaced(poset: &PosetWithN, span: Span) -> Failure {
    Fault::N(poset.n.map(|event| poset.names[event].clone())).at(span)
}

/// The verdict of a relation that has a poset on either side, unless it is asked of the items of a list.
pub fn relation(
    context: &mut Context<'_>,
    relation: Relation,
    left: &Operand,
    right: &Operand,
) -> Fallible<Option<Verdict>> {
    let budget = context.budget;
    let is_pomset =
        |value: &Value| matches!(*value, Value::Expression(e) if context.terms.facts(e).is_pomset);
    let mut verdict = match (relation, &left.value, &right.value) {
        (Relation::Refines, Value::Poset(p), Value::Poset(q)) => {
            let flaw = posets::flaw(&p.poset, &q.poset, budget)?;
            trace_dependencies(context, q, flaw);
            match flaw {
                None => Verdict::new(true),
                flaw => refuted(PosetReason::Unrefining { poset: p.clone(), flaw }),
            }
        }
        (Relation::Refines, Value::Poset(p), _) => {
            match posets::refines_member(context.terms, &p.poset, right.language()?, budget)? {
                Ok(()) => Verdict::new(true),
                Err(flaw) => refuted(PosetReason::Unrefining { poset: p.clone(), flaw }),
            }
        }
        (Relation::Refines, _, Value::Poset(p)) => all_refine(context, left, p)?,
        (Relation::Equivalent, Value::Poset(p), Value::Poset(q)) => {
            if posets::are_isomorphic([&p.poset, &q.poset], budget)? {
                Verdict::new(true)
            } else {
                refuted(PosetReason::NotIsomorphic)
            }
        }
        (Relation::Equivalent, Value::Poset(p), other) | (Relation::Equivalent, other, Value::Poset(p))
            if is_pomset(other) =>
        {
            has_n(p)
        }
        (Relation::In, Value::Poset(p), Value::Members(_)) => has_n(p),
        (Relation::In, _, other) if matches!(other.sort(), Sort::List | Sort::Family) => return Ok(None),
        (Relation::In, Value::Poset(p), _) => right.language().map(|_| has_n(p))?,
        (_, Value::Poset(p), _) => return Err(misplaced(p, left.span)),
        (_, _, Value::Poset(p)) => return Err(misplaced(p, right.span)),
        _ => return Ok(None),
    };
    if verdict.ruling == Ruling::True {
        verdict.backing = Some(Backing::Lacking { gap: Gap::Poset, is_tried: false });
    }
    context.is_computed = true;
    Ok(Some(verdict))
}

fn all_refine(context: &mut Context<'_>, plans: &Operand, poset: &Arc<PosetWithN>) -> Fallible<Verdict> {
    let mut pomsets = Pomsets::default();
    let outcome =
        posets::all_refine(context.terms, plans.language()?, &poset.poset, &mut pomsets, context.budget)?;
    Ok(match outcome {
        Plans::AllRefine => {
            trace_dependencies(context, poset, None);
            Verdict::new(true)
        }
        Plans::Flawed(pomset, flaw) => {
            trace_dependencies(context, poset, Some(flaw));
            let member = Specimen { pomsets: Arc::new(pomsets), pomset };
            refuted(PosetReason::FlawedMember { member, flaw })
        }
        Plans::Unconfirmed => {
            Verdict::new(Ruling::Unknown).because([Reason::Poset(PosetReason::Unconfirmed)])
        }
    })
}

/// The dependencies are only gone through if both sides have the same distinct letters.
fn trace_dependencies(context: &mut Context<'_>, poset: &Arc<PosetWithN>, flaw: Option<Flaw>) {
    let broken = match flaw {
        Some(Flaw::Breaks(pair)) => Some(pair),
        None if context.trace.is_some() && poset.poset.has_distinct_letters() => None,
        _ => return,
    };
    context.record(|| Trace::Dependencies { of: poset.clone(), broken });
}

pub fn series_parallel(context: &Context<'_>, operand: &Operand) -> Fallible<Verdict> {
    match &operand.value {
        Value::Poset(poset) => Ok(has_n(poset)),
        _ => context.pomset(operand, Wanted::Pomset).map(|_| Verdict::new(true)),
    }
}

fn has_n(poset: &Arc<PosetWithN>) -> Verdict {
    refuted(PosetReason::HasN(poset.clone()))
}

fn refuted(reason: PosetReason) -> Verdict {
    Verdict::new(false).because([Reason::Poset(reason)])
}
