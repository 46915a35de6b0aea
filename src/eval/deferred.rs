//! An intersection or a difference that is only built when something needs more than its language.
//!
//! Only `let`, calls and relations see such a value. For all else, [`evaluate`](super::evaluate::evaluate)
//! builds it, with the same result as if it had been built at once.

use super::context::{Context, Operand};
use super::report::failure::Fallible;
use super::report::note::Note;
use super::report::reason::{Reason, Specimen};
use super::report::trace::Trace;
use super::value::{Sort, Value, Verdict};
use crate::algorithms::combine::boolean::RationalPair;
use crate::algorithms::combine::formula::{BUILD, EXPLORE, Formula, METHODS, Part, Search, Way};
use crate::algorithms::combine::kinds::Operation;
use crate::algorithms::combine::steps::Purpose;
use crate::algorithms::decide::{Outcome, Side};
use crate::algorithms::equations::system::{Language, Node, System};
use crate::algorithms::simplify::Simplifier;
use crate::base::budget::Budget;
use crate::base::deep::Deep;
use crate::base::limits::{Limit, Limited};
use crate::base::methods::take_turns;
use crate::base::thresholds::{BOUND_RESULT_EFFORT, FORMULA_FIRST_TURN, TRACED_RESULT_EFFORT};
use crate::objects::pomset::Flattened;
use crate::objects::term::{Term, Terms};
use rustc_hash::FxHashMap;
use std::sync::{Arc, OnceLock};

pub struct Deferred {
    pub operation: Operation,
    /// Two languages that are plainly rational, or are deferred too.
    pub operands: Deep<Vec<Value>>,
    pub sort: Sort,
    result: OnceLock<Kept>,
    /// Whether it is part of one instance of a search. If not, no instance pays for building it, and only one
    /// finds out that this cannot be done.
    is_in_trial: bool,
    failure_in_trial: OnceLock<Limit>,
}

/// A result that outlasts its statement, as the terms of an expression may not.
enum Kept {
    Expression(System, Node),
    Automaton(Value),
}

impl Deferred {
    pub fn value(
        context: &mut Context<'_>,
        operation: Operation,
        operands: Vec<Value>,
        sort: Sort,
    ) -> Limited<Value> {
        let (operands, is_in_trial, (result, failure_in_trial)) =
            (operands.into(), context.is_trial, Default::default());
        let value = Value::Deferred(Arc::new(Self {
            operation,
            operands,
            sort,
            result,
            is_in_trial,
            failure_in_trial,
        }));
        // Traces are told in the order of evaluation.
        if context.trace.is_some() { built_if_small(context, value) } else { Ok(value) }
    }

    /// The result, if it has been built.
    pub fn result(&self, terms: &mut Terms, budget: &Budget) -> Limited<Option<Value>> {
        let (system, root) = match self.result.get() {
            None => return Ok(None),
            Some(Kept::Automaton(automaton)) => return Ok(Some(automaton.clone())),
            Some(Kept::Expression(system, root)) => (system, root),
        };
        let mut made: Vec<Term> = Vec::with_capacity(system.len());
        for node in system.nodes() {
            budget.tick()?;
            made.push(terms.make(system.form(node).try_map(|operand| Ok(made[operand.index()]))?));
        }
        Ok(Some(Value::Expression(made[root.index()])))
    }

    fn build(&self, context: &mut Context<'_>) -> Limited<Value> {
        let budget = context.budget;
        if let Some(result) = self.result(context.terms, budget)? {
            return Ok(result);
        }
        let mut operands = Vec::new();
        for operand in self.operands.iter() {
            operands.push(match operand {
                Value::Deferred(inner) => {
                    let inner = budget.descend(|| inner.build(context))?;
                    simplified(context, inner)?
                }
                _ => operand.clone(),
            });
        }
        let languages =
            [0, 1].map(|place| operands[place].language().unwrap_or(Language::Expression(Term::ZERO)));
        let (pair, mut steps) = (
            RationalPair::new(context.terms, languages, self.sort == Sort::Expression, budget)?,
            context.recorder(),
        );
        let result = Value::from(pair.apply(self.operation, context.terms, budget, &mut steps)?);
        context.record(|| Trace::Combining(Purpose::Boolean(self.operation), steps));
        let kept = match result {
            Value::Expression(e) => {
                let (system, root) = System::of(context.terms, Language::Expression(e), budget)?;
                Kept::Expression(system, root)
            }
            _ => Kept::Automaton(result.clone()),
        };
        self.result.get_or_init(|| kept);
        Ok(result)
    }
}

/// An operand as it is used: every level multiplies what is superfluous in it.
pub fn simplified(context: &mut Context<'_>, operand: Value) -> Limited<Value> {
    let Value::Expression(e) = operand else { return Ok(operand) };
    Simplifier::new(context.terms, context.budget).simplify_if_feasible(e).map(Value::Expression)
}

#[inline]
pub fn build(context: &mut Context<'_>, operand: &mut Operand) -> Limited<()> {
    let Value::Deferred(deferred) = &operand.value else { return Ok(()) };
    operand.value = if context.is_trial && !deferred.is_in_trial && deferred.result.get().is_none() {
        deferred.failure_in_trial.get().map_or(Ok(()), |&limit| Err(limit))?;
        let (budget, setting) = (context.budget.branch(context.budget.limits), context.setting());
        deferred.build(&mut Context::for_trials(context.terms, &budget, setting)).inspect_err(|&limit| {
            if !matches!(limit, Limit::Interrupted | Limit::Timeout) {
                deferred.failure_in_trial.get_or_init(|| limit);
            }
        })?
    } else {
        deferred.build(context)?
    };
    Ok(())
}

/// For a value that is to be bound or traced.
pub fn built_if_small(context: &mut Context<'_>, value: Value) -> Limited<Value> {
    let (Value::Deferred(deferred), budget) = (&value, context.budget) else { return Ok(value) };
    let effort = if context.trace.is_some() { TRACED_RESULT_EFFORT } else { BOUND_RESULT_EFFORT };
    let built =
        BUILD.is_on(budget).then(|| budget.attempt(effort, || unless_too_large(deferred.build(context))));
    Ok(built.transpose()?.flatten().flatten().unwrap_or(value))
}

fn unless_too_large<T>(result: Limited<T>) -> Limited<Option<T>> {
    if let Err(Limit::States(_) | Limit::Overflow) = result { Ok(None) } else { result.map(Some) }
}

/// What can be asked without building.
#[derive(Clone, Copy)]
pub enum Question<'a> {
    /// Whether the operand has this pomset.
    Has(Term),
    Empty,
    /// Whether each of these sides of two operands is within the other.
    Within(&'a [Side]),
}

/// The answer if exploring finds it first. Otherwise the `operands` have been built, and are to be asked.
pub fn answer(
    context: &mut Context<'_>,
    question: Question<'_>,
    operands: &mut [Operand],
) -> Fallible<Option<Verdict>> {
    if !operands.iter().any(|operand| operand.value.is_deferred()) {
        return Ok(None);
    }
    let budget = context.budget;
    let found = take_turns(&METHODS, FORMULA_FIRST_TURN, budget, |way| match way {
        Way::Build => {
            let build_each = operands.iter().try_for_each(|operand| match &operand.value {
                Value::Deferred(deferred) => deferred.build(context).map(drop),
                _ => Ok(()),
            });
            Ok(unless_too_large(build_each)?.map(|()| None))
        }
        Way::Explore => {
            Ok(unless_too_large(explore(context.terms, question, operands, budget))?.flatten().map(Some))
        }
    })?;
    if let Some((Some(verdict), _)) = found {
        context.is_computed = true;
        context.notes.extend(context.trace.map(|_| Note::NotBuilt));
        return Ok(Some(verdict));
    }
    operands.iter_mut().try_for_each(|operand| build(context, operand))?;
    Ok(None)
}

fn explore(
    terms: &mut Terms,
    question: Question<'_>,
    operands: &[Operand],
    budget: &Budget,
) -> Limited<Option<Verdict>> {
    let (mut formula, mut places, mut roots) = (Formula(Vec::new()), FxHashMap::default(), Vec::new());
    for operand in operands {
        roots.push(place_of(&operand.value, &mut formula, &mut places, budget)?);
    }
    let sides = match question {
        Question::Has(e) => {
            let Flattened { pomsets, pomset, .. } = Flattened::of(terms, e, budget)?;
            return Ok(Some(Verdict::new(formula.contain(terms, &pomsets, pomset, budget)?[roots[0]])));
        }
        Question::Empty => None,
        Question::Within(sides) => Some(sides),
    };
    let sought = sides.map_or(roots.clone(), |sides| {
        let first = formula.0.len();
        let excess = |side: &Side| {
            Part::Operation(Operation::Difference, [*side, side.other()].map(|side| roots[side as usize]))
        };
        formula.0.extend(sides.iter().map(excess));
        (first..formula.0.len()).collect()
    });
    let reason = match formula.smallest_member(&sought, terms, budget)? {
        Search::Undecided => return Ok(None),
        Search::Empty => None,
        Search::Found((pomsets, pomset)) if sides.is_none() => {
            Some(Reason::SmallestMember(Specimen { pomsets: Arc::new(pomsets), pomset }))
        }
        Search::Found((pomsets, witness)) => {
            let side = if formula.contain(terms, &pomsets, witness, budget)?[roots[0]] {
                Side::Left
            } else {
                Side::Right
            };
            let outcome = Outcome::Refuted { side, witness };
            Some(Reason::Comparison { outcome, pomsets: Arc::new(pomsets), direction: None })
        }
    };
    Ok(Some(Verdict::new(reason.is_none()).because(reason).by(sides.map(|_| EXPLORE.name))))
}

/// Adds `value` to `formula`, unless it is there. A part is known by its address, if it has one, and its start.
fn place_of<'a>(
    value: &'a Value,
    formula: &mut Formula<'a>,
    places: &mut FxHashMap<(usize, usize), usize>,
    budget: &Budget,
) -> Limited<usize> {
    let language = value.language().unwrap_or(Language::Expression(Term::ZERO));
    let key = match (value, language) {
        (Value::Deferred(deferred), _) => (Arc::as_ptr(deferred).addr(), 0),
        (_, Language::Expression(e)) => (0, e.index()),
        (_, Language::Automaton(automaton, start)) => (std::ptr::from_ref(automaton).addr(), start.index()),
        (_, Language::Grammar(grammar, start)) => (std::ptr::from_ref(grammar).addr(), start.index()),
    };
    if let Some(&place) = places.get(&key) {
        return Ok(place);
    }
    let part = if let Value::Deferred(deferred) = value {
        let mut place =
            |side: usize| budget.descend(|| place_of(&deferred.operands[side], formula, places, budget));
        Part::Operation(deferred.operation, [place(0)?, place(1)?])
    } else {
        Part::Language(language)
    };
    places.insert(key, formula.0.len());
    formula.0.push(part);
    Ok(formula.0.len() - 1)
}
