//! What can be done with branching languages: their automata, Boolean operations at any depth, and counting.

use super::{Arguments, Function, InTheory};
use crate::algorithms::combine::branching::{self, all_pomsets};
use crate::algorithms::combine::kinds::Operation;
use crate::algorithms::combine::steps::Purpose;
use crate::algorithms::counting::Census;
use crate::algorithms::decide::{Outcome, SelfEmbedding, Side, compare, solve_sequences};
use crate::algorithms::equations::system::{Language, Node, System};
use crate::algorithms::translate::to_branching::{Loads, branching_from};
use crate::algorithms::translate::to_grammar::grammar_from;
use crate::base::limits::{Limit, Limited};
use crate::base::recorder::Recorder;
use crate::base::thresholds::PLAIN_BRANCHING_EFFORT;
use crate::eval::context::{Context, Operand};
use crate::eval::deferred;
use crate::eval::operators::relations::if_any_method;
use crate::eval::report::failure::{Failure, Fallible, Fault, Wanted};
use crate::eval::report::trace::Trace;
use crate::eval::value::Value;
use crate::objects::alphabet::Letter;
use fastrand::Rng;

pub const FUNCTIONS: &[Function] = &[
    Function {
        name: "branching",
        parameters: &["X"],
        definition: "A branching automaton, with forks and joins, for a language that is known to have one: any rational language, and any grammar that recurs in the middle of a sequence only beside another thread.",
        example: "branching((a || b) . c)",
        in_theory: InTheory::Faithful,
        run: automaton,
        ..Function::PLAIN
    },
    Function {
        name: "complement",
        parameters: &["X"],
        options: &["letters"],
        definition: "A grammar of all the series-parallel pomsets over the letters of X that are not in the branching language X. For words alone, write `difference((a + b)*, X)`.",
        example: "a || a in complement(a*)",
        in_theory: InTheory::OnBareLettersUnlessAlone,
        run: complement,
        ..Function::PLAIN
    },
    Function {
        name: "count",
        parameters: &["X", "n"],
        definition: "How many members have exactly n events. Those of a branching language are not listed.",
        example: "count((a + b)!, 200)",
        in_theory: InTheory::AsWritten,
        run: |context, arguments| Ok(Value::number(census(context, arguments)?.count())),
        ..Function::PLAIN
    },
    Function {
        name: "sample",
        parameters: &["X", "n"],
        options: &["seed"],
        definition: "A member of exactly n events, each equally likely. `seed = 7` chooses another; one seed always gives the same.",
        example: "sample((a + b || c)*, 6, seed = 7)",
        in_theory: InTheory::AsWritten,
        run: sample,
        ..Function::PLAIN
    },
];

/// A system for the language in which its sequences are right-linear, and its root.
fn solved(
    context: &mut Context<'_>,
    language: Language<'_>,
) -> Limited<Result<(System, Node), SelfEmbedding>> {
    let (system, root) = System::of(context.terms, language, context.budget)?;
    Ok(solve_sequences(context.terms, system, root, context.budget)?.map(|system| (system, root)))
}

/// The same, for an operand that `function` needs to be a branching language.
fn required(
    context: &mut Context<'_>,
    operand: &Operand,
    function: &'static str,
) -> Fallible<(System, Node)> {
    solved(context, operand.language()?)?
        .map_err(|recursion| not_branching(context, operand, function, recursion))
}

fn not_branching(
    context: &Context<'_>,
    operand: &Operand,
    function: &'static str,
    why: SelfEmbedding,
) -> Failure {
    Fault::NotBranching { function, recursion: (!context.is_trial).then_some(why) }.at(operand.span)
}

fn automaton(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    if let Value::Branching(_) = arguments[0].value {
        return Ok(arguments[0].value.clone());
    }
    let (system, root) = required(context, &arguments[0], "branching")?;
    let budget = context.budget;
    let language = arguments[0].language()?;
    let plain = budget.attempt(PLAIN_BRANCHING_EFFORT, || {
        let automaton = branching_from(system.clone(), root, Loads::Dropped, budget)?;
        let plain = Value::branching(automaton, &context.terms.alphabet, budget)?;
        let Some(accepted) = plain.language() else { return Ok(None) };
        let ([outcome], _) =
            compare(context.terms, [accepted, language], [&[Side::Left]], budget, &mut Recorder::off())?;
        Ok((outcome == Outcome::Proved).then_some(plain))
    });
    if let Some(plain) = if_any_method(plain)?.flatten().flatten() {
        return Ok(plain);
    }
    let automaton = branching_from(system, root, Loads::Carried, budget)?;
    Ok(Value::branching(automaton, &context.terms.alphabet, budget)?)
}

fn complement(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let mut letters: Vec<Letter> = match arguments.option("letters") {
        None => context.letters_in(&arguments[0])?,
        Some(list) => {
            let items = context.items(list)?;
            let letter = |item: &Operand| {
                context.as_letter(item).ok_or_else(|| item.mismatch(Wanted::LetterOfAlphabet))
            };
            items.iter().map(letter).collect::<Fallible<_>>()?
        }
    };
    context.budget.sort(&mut letters, |&a, &b| context.terms.alphabet.compare(a, b))?;
    letters.dedup();
    let (mut system, root) = required(context, &arguments[0], "complement")?;
    let all = all_pomsets(&mut system, &letters);
    Ok(combined(context, Operation::Difference, system, [all, root])?)
}

/// An intersection or a difference that needs more than rational languages.
pub(super) fn boolean(
    context: &mut Context<'_>,
    arguments: &Arguments<'_>,
    operation: Operation,
) -> Fallible<Value> {
    let mut operands = [arguments[0].clone(), arguments[1].clone()];
    operands.iter_mut().try_for_each(|operand| deferred::build(context, operand))?;
    let [left, right] = &operands;
    let (other, mut system, branching) = match solved(context, right.language()?)? {
        Ok((system, root)) => (left, system, root),
        Err(_)
            if operation == Operation::Intersection
                && let Ok((system, root)) = solved(context, left.language()?)? =>
        {
            (right, system, root)
        }
        Err(recursion) => return Err(not_branching(context, right, operation.name(), recursion)),
    };
    // With the other operand solved too, the result is plainly a branching language.
    let other = match solved(context, other.language()?)? {
        Ok((own, root)) => system.append(&own, root, context.budget)?,
        Err(_) => system.add(context.terms, other.language()?, context.budget)?,
    };
    Ok(combined(context, operation, system, [other, branching])?)
}

fn combined(
    context: &mut Context<'_>,
    operation: Operation,
    system: System,
    roots: [Node; 2],
) -> Limited<Value> {
    let mut steps = context.recorder();
    let (grammar, start) =
        branching::apply(operation, context.terms, system, roots, context.budget, &mut steps)?;
    context.record(|| Trace::Combining(Purpose::Boolean(operation), steps));
    Ok(Value::Grammar(grammar.into(), start))
}

/// What `make` gives of `operands`. Some languages are only known to be branching by a search, which need not succeed
/// on what is made of them. In that case `make` is given their solved rules instead.
pub(super) fn keeping_branching(
    context: &mut Context<'_>,
    operands: &[Operand],
    make: impl Fn(&mut Context<'_>, &[Operand]) -> Fallible<Value>,
) -> Fallible<Value> {
    let result = make(context, operands)?;
    match remade(context, &operands[0].with(result.clone()), operands, make) {
        Ok(Some(remade)) => Ok(remade),
        // The result is right as it is, so members that are too large to look at are no reason to fail.
        Ok(None) | Err(Failure::Limit(Limit::Overflow | Limit::Events(_) | Limit::NoMethod)) => Ok(result),
        Err(failure) => Err(failure),
    }
}

/// A value of the sort of `result` that is known to be a branching language, if that is not and this can be.
fn remade(
    context: &mut Context<'_>,
    result: &Operand,
    operands: &[Operand],
    make: impl Fn(&mut Context<'_>, &[Operand]) -> Fallible<Value>,
) -> Fallible<Option<Value>> {
    let language = result.language()?;
    if language.expression().is_some()
        || context.analyse(language)?.is_rational()
        || solved(context, language)?.is_ok()
    {
        return Ok(None);
    }
    let mut operands = operands.to_vec();
    for operand in operands.iter_mut().filter(|operand| !matches!(operand.value, Value::Expression(_))) {
        let Ok((system, root)) = solved(context, operand.language()?)? else { return Ok(None) };
        let (grammar, start) = grammar_from(&context.terms.alphabet, system, root, context.budget)?;
        operand.value = Value::Grammar(grammar.into(), start);
    }
    let remade = result.with(make(context, &operands)?);
    // Putting `1` for a letter can empty the thread that a recursion stood beside.
    if solved(context, remade.language()?)?.is_err() {
        return Ok(None);
    }
    Ok(Some(if let Value::Automaton(_) = result.value {
        Value::Automaton(context.automaton(&remade)?)
    } else {
        remade.value
    }))
}

fn census(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Census> {
    let language = arguments[0].language()?;
    let most = context.budget.limits.events;
    let events = u64::try_from(context.number(&arguments[1], Wanted::NumberOfEvents)?).ok();
    let events = events.filter(|&events| events <= most).ok_or(Limit::Events(most))?;
    Ok(Census::of(context.terms, language, events, context.budget)?)
}

fn sample(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let seed = arguments.option("seed").map(|seed| context.number(seed, Wanted::Seed)).transpose()?;
    let mut rng = Rng::with_seed(0);
    for digit in seed.unwrap_or_default().iter_u64_digits() {
        rng = Rng::with_seed(rng.u64(..) ^ digit);
    }
    let member = census(context, arguments)?.sample(&mut rng, context.terms, context.budget)?;
    member
        .map(Value::Expression)
        .ok_or_else(|| Fault::NoMemberOfSize { size: arguments[1].span }.at(arguments[0].span))
}
