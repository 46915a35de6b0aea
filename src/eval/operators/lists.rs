//! Lists: ranges, items, comprehensions and equality.

use crate::algorithms::posets::are_isomorphic;
use crate::base::limits::{Limit, Limited};
use crate::eval::context::{Context, Marks, Operand};
use crate::eval::evaluate::evaluate;
use crate::eval::pointed::Pointed;
use crate::eval::report::failure::{Fallible, Fault, Wanted};
use crate::eval::report::reason::Ruling;
use crate::eval::scope::{Scope, bind, condition};
use crate::eval::value::{List, Value};
use crate::objects::congruence::congruent;
use crate::objects::term::{Form, Term};
use crate::syntax::tree::{Clause, Comprehension};
use std::sync::Arc;

/// `m..n`, which is empty if n is below m.
pub fn range(context: &mut Context<'_>, left: &Operand, right: &Operand) -> Fallible<Value> {
    let (first, last) =
        (context.number(left, Wanted::EndOfRange)?, context.number(right, Wanted::EndOfRange)?);
    let length = if last < first { 0 } else { u64::try_from(last - &first + 1u8).unwrap_or(u64::MAX) };
    context.budget.allow_members(length)?;
    Ok(Value::list(List::Range(first, length as usize)))
}

/// `L[i]`, counted from 1.
pub fn item(context: &mut Context<'_>, list: &Operand, index: &Operand) -> Fallible<Value> {
    let place = usize::try_from(context.number(index, Wanted::Index)?).unwrap_or(usize::MAX);
    let missing = |length| Fault::NoSuchItem { length }.at(index.span);
    if let Value::Family(family) = &list.value {
        let mut length = 0;
        for member in family.up_to(family.bound.unwrap_or(usize::MAX)).take(place) {
            length += 1;
            context.budget.allow_members(length as u64)?;
            if length == place {
                return Ok(Value::member(&member, &family.letters, context.terms, context.budget)?);
            }
        }
        return Err(missing(length));
    }
    let list = context.list(list)?;
    let index =
        place.checked_sub(1).filter(|&index| index < list.len()).ok_or_else(|| missing(list.len()))?;
    Ok(list.item(index, context.terms, context.budget)?)
}

pub fn comprehension(
    context: &mut Context<'_>,
    scope: &Scope<'_>,
    written: &Comprehension,
) -> Fallible<(Value, Marks)> {
    let mut collector = Collector { written, items: Vec::new(), marks: Marks::default() };
    collector.collect(context, scope, &written.clauses)?;
    Ok((Value::items(collector.items), collector.marks))
}

struct Collector<'a> {
    written: &'a Comprehension,
    items: Vec<Value>,
    marks: Marks,
}

impl Collector<'_> {
    fn collect(&mut self, context: &mut Context<'_>, scope: &Scope<'_>, clauses: &[Clause]) -> Fallible<()> {
        let budget = context.budget;
        match clauses.split_first() {
            None => {
                budget.allow_members(self.items.len() as u64 + 1)?;
                let item = evaluate(context, scope, &self.written.item)?.into_item()?;
                self.marks = self.marks.and(item.marks);
                self.items.push(item.value);
            }
            Some((Clause::If(claim), rest)) => {
                if condition(context, scope, claim)? {
                    budget.descend(|| self.collect(context, scope, rest))?;
                }
            }
            Some((Clause::For(pattern, domain), rest)) => {
                let domain = evaluate(context, scope, domain)?;
                let mut with = |context: &mut Context<'_>, item: Value| {
                    let mut variables = Vec::new();
                    bind(context, pattern, item, domain.marks, &mut variables)?;
                    budget.descend(|| self.collect(context, &Scope::Local(&variables, scope), rest))
                };
                if let Value::Family(family) = &domain.value
                    && let Some(bound) = family.bound
                {
                    for member in family.up_to(bound) {
                        let item = Value::member(&member, &family.letters, context.terms, budget)?;
                        with(context, item)?;
                    }
                    return Ok(());
                }
                let list = context.list(&domain)?;
                for index in 0..list.len() {
                    let item = list.item(index, context.terms, budget)?;
                    with(context, item)?;
                }
            }
        }
        Ok(())
    }
}

/// Whether two items are the same. Expressions are taken modulo the congruence, and automata and
/// grammars as they are written.
pub fn same(context: &mut Context<'_>, x: &Value, y: &Value) -> Limited<bool> {
    let budget = context.budget;
    budget.tick()?;
    Ok(match (x, y) {
        (Value::Number(_), _) | (_, Value::Number(_)) => context.as_number(x)? == context.as_number(y)?,
        (&Value::Expression(e), &Value::Expression(f)) => {
            let is_same = congruent(context.terms, e, f, budget)?;
            if let Some(m) = context.as_number(x)?
                && let Some(n) = context.as_number(y)?
            {
                context.has_ambiguous_items |= is_same != (m == n);
            }
            is_same
        }
        (&Value::Expression(e), Value::Automaton(state))
        | (Value::Automaton(state), &Value::Expression(e)) => is_state(context, e, state)?,
        (Value::Automaton(one), Value::Automaton(other)) => {
            one.starts() == other.starts() && one.has_automaton_of(other)
        }
        (Value::Branching(one), Value::Branching(other)) => one.automaton.has_rows_of(&other.automaton),
        (Value::Grammar(one, start), Value::Grammar(other, other_start)) => {
            let (bodies, other_bodies) =
                (one.body_terms(context.terms, budget)?, other.body_terms(context.terms, budget)?);
            let has_same_rules = |x| {
                other.find(one.name(x)).is_some_and(|y| {
                    one.rules(x)
                        .map(|body| bodies[body.index()])
                        .eq(other.rules(y).map(|body| other_bodies[body.index()]))
                })
            };
            one.name(*start) == other.name(*other_start)
                && one.non_terminals().len() == other.non_terminals().len()
                && one.non_terminals().all(has_same_rules)
        }
        (Value::List(one), Value::List(other)) => {
            Arc::ptr_eq(one, other)
                || (one.len() == other.len()
                    && budget.descend(|| first_difference(context, one, other))?.is_none())
        }
        (Value::Verdict(one), Value::Verdict(other)) => {
            one.ruling == other.ruling && one.ruling != Ruling::Unknown
        }
        (Value::Poset(p), Value::Poset(q)) => are_isomorphic([&p.poset, &q.poset], budget)?,
        (Value::Theory(one, _), Value::Theory(other, _)) => one == other,
        (Value::Lemma(one), Value::Lemma(other)) => one.is_same(other),
        (Value::Law(one), Value::Law(other)) => one == other,
        _ => false,
    })
}

/// Whether `e` is what `state` stands for, or a letter with its name.
fn is_state(context: &mut Context<'_>, e: Term, state: &Pointed) -> Limited<bool> {
    let name = state.automaton().name(state.start);
    if matches!(context.terms.form(e), Form::Letter(a) if context.terms.alphabet.spelling(a) == name) {
        return Ok(true);
    }
    let meaning = state.meaning(context.terms, state.start, context.budget)?;
    meaning.map_or(Ok(false), |f| congruent(context.terms, e, f, context.budget))
}

/// The first place, within the shorter list, at which the items differ.
pub fn first_difference(context: &mut Context<'_>, one: &List, other: &List) -> Result<Option<usize>, Limit> {
    for index in 0..one.len().min(other.len()) {
        let (x, y) = (
            one.item(index, context.terms, context.budget)?,
            other.item(index, context.terms, context.budget)?,
        );
        if !same(context, &x, &y)? {
            return Ok(Some(index));
        }
    }
    Ok(None)
}
