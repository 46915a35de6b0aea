//! `theory { … }`.

use super::proposition::{Shape, admit, conjuncts, place_of, stated};
use super::{Stance, complement, schemas, warn_of_collapse};
use crate::base::{OrderedMap, OrderedSet};
use crate::checker::Theorem;
use crate::eval::context::{Context, Marks, Operand};
use crate::eval::evaluate::evaluate;
use crate::eval::lemmas::{are_same, theorems};
use crate::eval::report::failure::Fallible;
use crate::eval::report::theory::TheoryFault;
use crate::eval::scope::Scope;
use crate::eval::value::Value;
use crate::objects::alphabet::Letter;
use crate::objects::formula::Formula;
use crate::objects::term::Form;
use crate::objects::theory::{Schema, Statement, Theory};
use crate::syntax::span::Span;
use crate::syntax::tree::Hypothesis;
use std::sync::Arc;

#[derive(Default)]
struct Draft {
    /// Each with the place that it came from.
    rows: OrderedMap<Statement, Span>,
    /// Each with its place among the plain rows, and the place that it came from.
    schemas: OrderedMap<Arc<Formula>, (usize, Span)>,
    tests: OrderedSet<Letter>,
    /// Where the exchange law came from.
    exchange: Option<Span>,
    lemmas: Vec<Arc<Theorem>>,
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
                let names = context.variable_names.len();
                let row = evaluate(context, scope, tree);
                context.variable_names.truncate(names);
                let row = row?;
                marks = marks.and(row.marks);
                draft.add_row(context, &row)
            })?,
        }
    }
    // A schema's own variables are bound.
    marks.is_generic &= context.fresh_letters > 0;
    let schemas =
        draft.schemas.iter().map(|(formula, &(place, _))| Schema { formula: formula.clone(), place });
    let mut tests = Vec::from_iter(draft.tests);
    tests.sort_by(|&p, &q| context.terms.alphabet.compare(p, q));
    let theory = Theory {
        rows: draft.rows.keys().copied().collect(),
        schemas: schemas.collect(),
        tests,
        has_exchange: draft.exchange.is_some(),
    };
    // The row `tests` may come after those that need it.
    for (row, span) in draft.rows {
        complement::check_tests(context, &theory, &[row.left, row.right], span)?;
    }
    for (formula, (_, span)) in draft.schemas {
        let letters = formula.free_letters(context.terms, context.budget)?;
        let letters =
            Vec::from_iter(letters.into_iter().map(|letter| context.terms.make(Form::Letter(letter))));
        complement::check_tests(context, &theory, &letters, span)?;
    }
    draft.exchange.into_iter().for_each(|span| warn_of_collapse(context, &theory, span));
    Ok((Value::Theory(Arc::new(theory), draft.lemmas.into()), marks))
}

impl Draft {
    /// A letter, or a list of them.
    fn add_tests(&mut self, context: &mut Context<'_>, tests: &Operand) -> Fallible<()> {
        let is_list = matches!(tests.value, Value::List(_));
        for test in if is_list { context.items(tests)? } else { vec![tests.clone()] } {
            let alphabet = &context.terms.alphabet;
            let is_plain = |&p: &Letter| !alphabet.is_complement(p) && alphabet.can_be_test(p);
            let letter = context.as_letter(&test).filter(is_plain);
            self.tests.insert(letter.ok_or_else(|| TheoryFault::NotATestLetter.at(test.span))?);
        }
        Ok(())
    }

    fn add_lemmas(&mut self, context: &Context<'_>, lemmas: &[Arc<Theorem>]) -> Fallible<()> {
        for lemma in lemmas {
            context.budget.spend(self.lemmas.len())?;
            if !self.lemmas.iter().any(|known| are_same(known, lemma)) {
                self.lemmas.push(lemma.clone());
            }
        }
        Ok(())
    }

    fn add_row(&mut self, context: &mut Context<'_>, row: &Operand) -> Fallible<()> {
        if let Some(lemmas) = theorems(context, &row.value, row.span)? {
            return self.add_lemmas(context, &lemmas);
        }
        let whole = match &row.value {
            Value::Theory(included, lemmas) => {
                self.add_lemmas(context, lemmas)?;
                context.budget.spend(included.rows.len() + included.tests.len())?;
                for schema in &included.schemas {
                    self.schemas
                        .entry(schema.formula.clone())
                        .or_insert((self.rows.len() + schema.place, row.span));
                }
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
                Some(_) if stated(&part.verdict).is_some_and(schemas::is_schema) => {
                    let formula = schemas::formula(context, part, &whole)?;
                    self.schemas.entry(formula.into()).or_insert((self.rows.len(), span));
                }
                // It was read for another theory, and passed to a function that has this block.
                Some(_) => return Err(TheoryFault::ComputedBefore.at(span)),
                None => return Err(TheoryFault::GuardInRow.at(span)),
            }
        }
        Ok(())
    }
}
