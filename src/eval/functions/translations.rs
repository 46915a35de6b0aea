//! The four translations, the round trips, and `simplify`.

use super::{Arguments, Function, InTheory};
use crate::algorithms::decide::Side;
use crate::algorithms::equations::system::{Built, Language, System};
use crate::algorithms::simplify::{Simplifier, simplify_grammar, trim_branching};
use crate::algorithms::translate::from_system::automaton_from;
use crate::algorithms::translate::grammars::grammar_of;
use crate::eval::context::{Context, Operand};
use crate::eval::operators::relations::includes;
use crate::eval::rationality::{Rationality, expression, find_expression, merge_states};
use crate::eval::report::failure::Fallible;
use crate::eval::report::note::Note;
use crate::eval::report::reason::{Reason, Ruling};
use crate::eval::report::trace::Trace;
use crate::eval::value::Exhibit;
use crate::eval::value::{Sort, Value};
use std::sync::Arc;

pub const FUNCTIONS: &[Function] = &[
    Function {
        name: "automaton",
        parameters: &["X"],
        definition: "Of an expression, the part of the syntactic automaton that it depends on. Of a grammar, the automaton of its subterms. Of an NFA, one with a single target for each letter and fork.",
        example: "automaton((a || b)*)",
        in_theory: InTheory::Faithful,
        run: automaton,
        ..Function::FIXED
    },
    Function {
        name: "expression",
        parameters: &["X"],
        definition: "An expression for a well-nested automaton, by state elimination; also for any automaton or grammar of which `rational` is true.",
        example: "expression(automaton { accept p; delta(p, a) = q; delta(q, b) = p })",
        in_theory: InTheory::Faithful,
        run: |context, arguments| expression(context, &arguments[0]),
        ..Function::PLAIN
    },
    Function {
        name: "grammar",
        parameters: &["X"],
        definition: "The grammar with a non-terminal for each state and a rule for each transition.",
        example: "grammar(a . b*)",
        in_theory: InTheory::Faithful,
        run: |context, arguments| grammar(context, &arguments[0]),
        ..Function::FIXED
    },
    Function {
        name: "roundtrip",
        parameters: &["X"],
        definition: "Translates there and back, shows both legs, and proves that the language is the same. An automaton goes by an expression if it can, and else by a grammar.",
        example: "roundtrip(a!)",
        in_theory: InTheory::Question,
        run: roundtrip,
        ..Function::PLAIN
    },
    Function {
        name: "simplify",
        parameters: &["X"],
        definition: "A value of the same sort and language that is no larger, though not always the smallest.",
        example: "simplify(1 + a . a* + 0 . b)",
        in_theory: InTheory::Faithful,
        run: simplify,
        ..Function::PLAIN
    },
];

fn automaton(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    if arguments[0].value.sort() != Sort::Nfa {
        return context.automaton(&arguments[0]).map(Value::Automaton);
    }
    context.is_computed = true;
    let (system, root) = System::of(context.terms, arguments[0].language()?, context.budget)?;
    let (automaton, start) = automaton_from(&context.terms.alphabet, system, root, context.budget)?;
    Ok(Built::Automaton(automaton, start).into())
}

fn grammar(context: &mut Context<'_>, operand: &Operand) -> Fallible<Value> {
    if let Some((grammar, start)) = operand.value.grammar() {
        context.is_computed |= operand.value.sort() == Sort::Branching;
        return Ok(Value::Grammar(grammar.clone(), start));
    }
    let (pointed, budget) = (context.automaton(operand)?, context.budget);
    let (grammar, start) = grammar_of(pointed.automaton(), pointed.start, budget)?;
    let grammar = Arc::new(grammar);
    context.record(|| Trace::Rules { of: pointed, grammar: grammar.clone() });
    Ok(Value::Grammar(grammar, start))
}

fn roundtrip(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let home = &arguments[0];
    let leg = |value| home.with(value);
    let expression_or_grammar =
        |context: &mut Context<'_>, automaton: &Operand| match find_expression(context, automaton)? {
            Rationality::Rational { e, beyond } => {
                context.notes.extend(beyond.map(Note::BeyondThePaper));
                Ok(Value::Expression(e))
            }
            Rationality::NotShown(_) => grammar(context, automaton),
        };
    let there = leg(match home.value {
        Value::Automaton(_) => expression_or_grammar(context, home)?,
        _ => Value::Automaton(context.automaton(home)?),
    });
    let back = leg(match home.value {
        Value::Automaton(_) => Value::Automaton(context.automaton(&there)?),
        Value::Grammar(..) | Value::Branching(_) => grammar(context, &there)?,
        _ => expression_or_grammar(context, &there)?,
    });
    let verdict = includes(context, home, &back, &Side::BOTH)?;
    let proved = (verdict.ruling == Ruling::True).then_some(Reason::SameLanguageCameBack);
    Ok(verdict.showing(Exhibit::There(there.value)).showing(Exhibit::Back(back.value)).because(proved).into())
}

fn simplify(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let budget = context.budget;
    if let Value::Branching(branching) = &arguments[0].value {
        let trimmed = trim_branching(&branching.automaton, budget)?;
        return Ok(Value::branching(trimmed, &context.terms.alphabet, budget)?);
    }
    Ok(match arguments[0].language()? {
        Language::Expression(e) => {
            let steps = context.recorder();
            let mut simplifier = Simplifier::new(context.terms, budget);
            simplifier.recorder = steps;
            let (simpler, steps) = (simplifier.simplify(e)?, simplifier.recorder);
            context.record(|| Trace::Rewrites { of: e, steps });
            Value::Expression(simpler)
        }
        Language::Automaton(..) => {
            let pointed = context.automaton(&arguments[0])?;
            Value::Automaton(merge_states(context, &pointed)?)
        }
        Language::Grammar(grammar, start) => {
            let mut steps = context.recorder();
            let (grammar, start) = simplify_grammar(context.terms, grammar, start, budget, &mut steps)?;
            context.record(|| Trace::Trimming(steps));
            Value::Grammar(Arc::new(grammar), start)
        }
    })
}
