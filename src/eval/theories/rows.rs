//! `theory { … }`.

use super::proposition::{Shape, admit, conjuncts, place_of, stated};
use super::{Stance, complement, warn_of_collapse};
use crate::base::{OrderedMap, OrderedSet};
use crate::eval::context::{Context, Marks, Operand};
use crate::eval::evaluate::evaluate;
use crate::eval::report::failure::Fallible;
use crate::eval::report::theory::TheoryFault;
use crate::eval::scope::Scope;
use crate::eval::value::Value;
use crate::objects::alphabet::Letter;
use crate::objects::theory::{Statement, Theory};
use crate::syntax::span::Span;
use crate::syntax::tree::Hypothesis;
use std::sync::Arc;

#[derive(Default)]
struct Draft {
    /// Each with the place that it came from.
    rows: OrderedMap<Statement, Span>,
    tests: OrderedSet<Letter>,
    /// Where the exchange law came from.
    exchange: Option<Span>,
}

pub fn theory(context: &mut Context<'_>, scope: &Scope<'_>, rows: &[Hypothesis]) -> Fallible<(Value, Marks)> {
    let (mut draft, mut marks) = (Draft::default(), Marks::default());
    for row in rows {
        match row {
            Hypothesis::Nothing => {}
            &Hypothesis::Exchange(span) => draft.exchange = Some(span),
            Hypothesis::Tests(trees) => {
                for tree in trees {
                    let tests = evaluate(context, scope, tree)?;
                    draft.add_tests(context, tests.specific()?)?;
                }
            }
            Hypothesis::Value(tree) => context.in_stance(Stance::Row, |context| {
                let row = evaluate(context, scope, tree)?;
                marks = marks.and(row.marks);
                draft.add_row(context, &row)
            })?,
        }
    }
    let mut tests = Vec::from_iter(draft.tests);
    tests.sort_by(|&p, &q| context.terms.alphabet.compare(p, q));
    let theory = Theory {
        rows: draft.rows.keys().copied().collect(),
        schemas: Vec::new(),
        tests,
        has_exchange: draft.exchange.is_some(),
    };
    // The row `tests` may come after those that need it.
    for (row, span) in draft.rows {
        complement::check_tests(context, &theory, &[row.left, row.right], span)?;
    }
    draft.exchange.into_iter().for_each(|span| warn_of_collapse(context, &theory, span));
    Ok((Value::Theory(Arc::new(theory)), marks))
}

impl Draft {
    /// A letter, or a list of them.
    fn add_tests(&mut self, context: &mut Context<'_>, tests: &Operand) -> Fallible<()> {
        let is_list = matches!(tests.value, Value::List(_));
        for test in if is_list { context.items(tests)? } else { vec![tests.clone()] } {
            let alphabet = &context.terms.alphabet;
            let is_plain = |&p: &Letter| !alphabet.is_complement(p) && alphabet.symbol_name(p).is_none();
            let letter = context.as_letter(&test).filter(is_plain);
            self.tests.insert(letter.ok_or_else(|| TheoryFault::NotATestLetter.at(test.span))?);
        }
        Ok(())
    }

    fn add_row(&mut self, context: &mut Context<'_>, row: &Operand) -> Fallible<()> {
        let whole = match &row.value {
            Value::Theory(included) => {
                context.budget.spend(included.rows.len() + included.tests.len())?;
                self.rows.extend(included.rows.iter().map(|&statement| (statement, row.span)));
                self.tests.extend(&included.tests);
                self.exchange = self.exchange.or(included.has_exchange.then_some(row.span));
                return Ok(());
            }
            Value::Verdict(_) => admit(context, row)?,
            other => return Err(TheoryFault::NotARow(other.sort()).at(row.span)),
        };
        for part in conjuncts(&whole, context.budget)? {
            let span = place_of(part, &whole);
            match stated(&part.verdict).map(|proposition| &proposition.shape) {
                Some(Shape::Relation(comparison)) => {
                    _ = self.rows.entry(comparison.statement(context)?).or_insert(span)
                }
                // It was read for another theory, and passed to a function that has this block.
                Some(_) => return Err(TheoryFault::ComputedBefore.at(span)),
                None => return Err(TheoryFault::GuardInRow.at(span)),
            }
        }
        Ok(())
    }
}
