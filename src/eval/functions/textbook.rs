//! NFAs, and the constructions of a first course.

use super::branching::keeping_branching;
use super::{Arguments, Function, InTheory};
use crate::algorithms::decide::Side;
use crate::algorithms::textbook::mirror::mirror;
use crate::algorithms::textbook::pairs::{Derivative, Pairs, word_to_last};
use crate::algorithms::textbook::partial_derivatives::{Threads, partial_derivatives};
use crate::algorithms::textbook::partition::{minimise, rounds};
use crate::algorithms::textbook::right_linear::nfa_of_grammar;
use crate::algorithms::textbook::subsets::determinise;
use crate::base::limits::{Limit, Limited};
use crate::eval::context::{Context, Operand};
use crate::eval::pointed::{Origin, Pointed};
use crate::eval::report::failure::{Failure, Fallible, Fault};
use crate::eval::report::note::Note;
use crate::eval::report::trace::Trace;
use crate::eval::value::{Sort, Value};

/// What the constructions that only a trace needs may cost.
const STEPS_PER_TRACED_STATE: u64 = 20_000;

pub const FUNCTIONS: &[Function] = &[
    Function {
        name: "nfa",
        parameters: &["X"],
        definition: "Of an expression, the automaton of its partial derivatives. Of a right-linear grammar, a state for each non-terminal. Of an automaton, itself.",
        example: "nfa((a + b)* . a . b)",
        in_theory: InTheory::Faithful,
        run: |context, arguments| nfa(context, &arguments[0]).map(Value::Automaton),
        ..Function::FIXED
    },
    Function {
        name: "determinize",
        parameters: &["X"],
        definition: "The subset construction on `nfa(X)`, for words: a state for each set that is reached, named after its members, and `bot` for the empty set.",
        example: "determinize(nfa { start p; accept q; delta(p, a) = p, q })",
        in_theory: InTheory::Faithful,
        run: |context, arguments| {
            let nfa = nfa(context, &arguments[0])?;
            on_words(context, &nfa, &arguments[0], "determinize")?;
            Ok(Value::Automaton(subsets(context, &nfa)?))
        },
        ..Function::PLAIN
    },
    Function {
        name: "minimize",
        parameters: &["X"],
        definition: "The minimal deterministic automaton, for words, with each state named after those that it merges. An NFA is determinized first.",
        example: "minimize(automaton { accept p, q; delta(p, a) = q; delta(q, a) = p })",
        in_theory: InTheory::Faithful,
        run: minimize,
        ..Function::PLAIN
    },
    Function {
        name: "reverse",
        parameters: &["X"],
        definition: "The mirror image: each sequence backwards, inside threads too. An automaton on words gives an NFA.",
        example: "reverse(a . (b . c || d))",
        in_theory: InTheory::OnBareLettersUnlessAlone,
        run: |context, arguments| keeping_branching(context, arguments.values, reverse),
        ..Function::PLAIN
    },
    Function {
        name: "bisimulation",
        parameters: &["X", "Y"],
        definition: "For equal languages of words, the pairs of derivatives that one word leads to on both sides, from `[X, Y]` on and without `[0, 0]`.",
        example: "bisimulation(a*, a* . a*)",
        in_theory: InTheory::AsWritten,
        run: bisimulation,
        ..Function::PLAIN
    },
];

fn reverse(context: &mut Context<'_>, operands: &[Operand]) -> Fallible<Value> {
    if let Value::Branching(branching) = &operands[0].value {
        return Ok(Value::branching(
            branching.automaton.reversed(),
            &context.terms.alphabet,
            context.budget,
        )?);
    }
    Ok(mirror(context.terms, operands[0].language()?, context.budget)?.into())
}

fn nfa(context: &mut Context<'_>, operand: &Operand) -> Fallible<Pointed> {
    let budget = context.budget;
    operand.language()?;
    Ok(match &operand.value {
        Value::Automaton(pointed) if pointed.automaton().is_nfa() => pointed.at(pointed.start),
        Value::Automaton(pointed) => pointed.started_in(&[pointed.start], budget)?,
        value if let Some((grammar, start)) = value.grammar() => {
            context.is_computed |= value.sort() == Sort::Branching;
            let (nfa, start) = nfa_of_grammar(&context.terms.alphabet, grammar, start, budget)?
                .map_err(|x| Fault::NotRightLinear { head: grammar.name(x).into() }.at(operand.span))?;
            Pointed::new(nfa, Origin::Rows, start)
        }
        _ => {
            let (nfa, start, meanings) =
                partial_derivatives(context.terms, operand.expression()?, Threads::Forked, budget)?;
            let pointed = Pointed::new(nfa, Origin::Terms(meanings), start);
            context.record(|| Trace::PartialDerivatives(pointed.clone()));
            pointed
        }
    })
}

fn on_words(context: &Context<'_>, of: &Pointed, operand: &Operand, function: &'static str) -> Fallible<()> {
    let reads_words = of.automaton().reads_words(of.start, context.budget)?;
    if reads_words { Ok(()) } else { Err(Fault::NotOnWords { function }.at(operand.span)) }
}

fn subsets(context: &mut Context<'_>, nfa: &Pointed) -> Limited<Pointed> {
    let mut steps = context.recorder();
    let (dfa, start) =
        determinise(&context.terms.alphabet, nfa.automaton(), nfa.start, context.budget, &mut steps)?;
    context.record(|| Trace::Subsets { of: nfa.clone(), steps });
    Ok(Pointed::new(dfa, Origin::Rows, start))
}

/// The automaton that is minimised: the operand, or what the subset construction makes of it.
fn deterministic(context: &mut Context<'_>, operand: &Operand, function: &'static str) -> Fallible<Pointed> {
    let given = if operand.value.sort() == Sort::Automaton {
        context.automaton(operand)?
    } else {
        nfa(context, operand)?
    };
    on_words(context, &given, operand, function)?;
    Ok(if given.automaton().is_nfa() { subsets(context, &given)? } else { given })
}

/// Keeps the rounds that minimise `dfa`, if they are traced and it is small enough. Says whether it did.
fn trace_rounds(context: &mut Context<'_>, dfa: &Pointed, renamed: Option<&Pointed>) -> Limited<bool> {
    let Some(capacity) = context.trace else { return Ok(false) };
    let states = dfa.automaton().reached(dfa.start, context.budget)?;
    if states.len() > capacity {
        return Ok(false);
    }
    let letters = dfa.automaton().letters(&states, &context.terms.alphabet, context.budget)?;
    let rounds = rounds(dfa.automaton(), dfa.start, &letters, context.budget)?;
    context.record(|| Trace::Partition { of: dfa.clone(), rounds, renamed: renamed.cloned() });
    Ok(true)
}

fn minimize(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let dfa = deterministic(context, &arguments[0], "minimize")?;
    if !trace_rounds(context, &dfa, None)? && context.trace.is_some() {
        context.notes.push(Note::TooManyStatesToTrace);
    }
    let (minimal, start) = minimise(context.terms, dfa.automaton(), dfa.start, context.budget)?;
    Ok(Value::Automaton(Pointed::new(minimal, Origin::Rows, start)))
}

/// Traces the way from `operand` to its `canonical` automaton, if it is on words and small. Says whether it did.
pub(super) fn trace_canonical(
    context: &mut Context<'_>,
    operand: &Operand,
    canonical: &Pointed,
) -> Limited<bool> {
    let Some(capacity) = context.trace else { return Ok(false) };
    let (budget, before) = (context.budget, context.traces.len());
    let tell = || match deterministic(context, operand, "canonical") {
        Ok(dfa) => trace_rounds(context, &dfa, Some(canonical)),
        Err(Failure::Limit(limit)) => Err(limit),
        Err(Failure::Mistake(_)) => Ok(false),
    };
    let is_told =
        budget.attempt((capacity as u64).saturating_mul(STEPS_PER_TRACED_STATE), tell)? == Some(true);
    if !is_told {
        context.traces.truncate(before);
    }
    Ok(is_told)
}

fn bisimulation(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let (budget, mut sides) = (context.budget, [arguments[0].clone(), arguments[1].clone()]);
    for side in sides.iter_mut().filter(|side| side.value.grammar().is_some()) {
        side.value = Value::Automaton(nfa(context, side)?);
    }
    let (languages, span) = ([sides[0].language()?, sides[1].language()?], sides[0].span.to(sides[1].span));
    let mut pairs = Pairs::of(context.terms, languages, &Side::BOTH, budget)?
        .ok_or_else(|| Fault::NotOnWords { function: "bisimulation" }.at(span))?;
    let most = usize::try_from(budget.limits.members).unwrap_or(usize::MAX);
    let rows = pairs.breadth_first(most, |pairs, row| pairs.disagreement(row).is_some())?;
    let rows = rows.ok_or(Limit::Members(budget.limits.members))?;
    if let Some(side) = rows.last().and_then(|row| pairs.disagreement(row)) {
        let word = word_to_last(&rows).into_iter().map(|a| pairs.terms.alphabet.name(a).into()).collect();
        return Err(Fault::NoBisimulation { side, word }.at(span));
    }
    let mut items = vec![Value::items(sides.iter().map(|side| side.value.clone()).collect())];
    for row in &rows[1..] {
        let value = |(derivative, side): (Derivative, &Operand)| match (derivative, &side.value) {
            (Derivative::States(states), Value::Automaton(pointed)) => {
                pointed.after(&states, budget).map(Value::Automaton)
            }
            (Derivative::Expression(e), _) => Ok(Value::Expression(e)),
            (Derivative::States(_), other) => Ok(other.clone()),
        };
        items.push(Value::items(
            pairs.derivatives(row.pair)?.into_iter().zip(&sides).map(value).collect::<Limited<_>>()?,
        ));
    }
    Ok(Value::items(items))
}
