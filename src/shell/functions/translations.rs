//! The four translations, the round trips, and `simplify`.

use super::languages::{analyse, obstacle};
use super::{Arguments, Function};
use crate::algorithms::decide::Side;
use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::Language;
use crate::algorithms::simplify::{Simplifier, simplify_automaton, simplify_grammar};
use crate::algorithms::translate::grammars::grammar_of;
use crate::algorithms::translate::to_expression::expression_of;
use crate::objects::nesting::Nesting;
use crate::objects::term::Term;
use crate::render::markup::{Markup, markup};
use crate::render::style::Style;
use crate::render::traces::translations::{classification, merges, rules, solving};
use crate::shell::context::{Argument, Context};
use crate::shell::relations::includes;
use crate::shell::value::{Evidence, Origin, Pointed, Ruling, Value};
use crate::syntax::failure::{Failure, Fallible};
use std::rc::Rc;

pub const FUNCTIONS: &[Function] = &[
    Function {
        name: "automaton",
        parameters: &["X"],
        takes_modulo: false,
        definition: "Of an expression, the part of the syntactic automaton that it depends on. Of a grammar, the automaton of its subterms.",
        example: "automaton((a || b)*)",
        run: |context, arguments| context.automaton(&arguments[0]).map(Value::Automaton),
    },
    Function {
        name: "expression",
        parameters: &["X"],
        takes_modulo: false,
        definition: "An expression for a well-nested automaton, by state elimination; also for any automaton or grammar of which `rational` is true.",
        example: "expression(automaton { accept p; delta(p, a) = q; delta(q, b) = p })",
        run: expression,
    },
    Function {
        name: "grammar",
        parameters: &["X"],
        takes_modulo: false,
        definition: "The grammar with a non-terminal for each state and a rule for each transition.",
        example: "grammar(a . b*)",
        run: |context, arguments| grammar(context, &arguments[0]),
    },
    Function {
        name: "roundtrip",
        parameters: &["X"],
        takes_modulo: false,
        definition: "Translates there and back, shows both legs, and proves that the language is the same. An automaton goes by an expression if it can, and else by a grammar.",
        example: "roundtrip(a!)",
        run: roundtrip,
    },
    Function {
        name: "simplify",
        parameters: &["X"],
        takes_modulo: false,
        definition: "A value of the same sort and language that is no larger, though not always the smallest.",
        example: "simplify(1 + a . a* + 0 . b)",
        run: simplify,
    },
];

/// What came of looking for an expression.
pub(super) enum Rationality {
    /// `beyond` names the theorems used, if the paper's construction did not apply.
    Rational {
        e: Term,
        beyond: Option<String>,
    },
    NotShown(Box<Analysis>),
}

pub(super) fn find_expression(context: &mut Context<'_>, argument: &Argument) -> Fallible<Rationality> {
    let budget = context.budget;
    let (quotient, by_the_paper);
    let language = match context.language(argument)? {
        Language::Expression(e) => return Ok(Rationality::Rational { e, beyond: None }),
        Language::Automaton(automaton, start) => {
            let nesting = Nesting::below(automaton, [start], budget)?;
            context
                .narrate(|terms, capacity| classification(terms, automaton, &nesting, capacity, budget))?;
            by_the_paper = nesting.offender().is_none();
            quotient = simplify_automaton(context.terms, automaton, start, budget)?;
            context.narrate(|_, capacity| merges(automaton, &quotient.merged, capacity))?;
            Language::Automaton(&quotient.automaton, quotient.start)
        }
        grammar => {
            by_the_paper = false;
            grammar
        }
    };
    let analysis = analyse(context, language)?;
    if !analysis.is_rational() {
        return Ok(Rationality::NotShown(Box::new(analysis)));
    }
    let beyond = (!by_the_paper).then(|| {
        let subject = if matches!(language, Language::Grammar(..)) {
            "a grammar"
        } else {
            "an automaton that is not well-nested"
        };
        let parikh =
            if analysis.recursions.contains(&Recursion::Parallel) { " and Parikh's theorem" } else { "" };
        format!("the paper's construction does not cover {subject}; this used Arden's rule{parikh}")
    });
    let (root, mut recorder) = (analysis.roots[0], context.recorder());
    let stratified = Stratified::of(analysis, budget)?;
    let e = expression_of(context.terms, &stratified, root, budget, &mut recorder)?;
    context.narrate(|terms, _| solving(terms, &recorder, budget))?;
    Ok(Rationality::Rational { e, beyond })
}

fn expression(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    match find_expression(context, &arguments[0])? {
        Rationality::Rational { e, beyond } => {
            context.notes.extend(beyond);
            Ok(Value::Expression(e))
        }
        Rationality::NotShown(analysis) => {
            let (ruling, why) = obstacle(&analysis);
            let claim = if ruling == Ruling::False {
                "no expression has this language"
            } else {
                "no expression was found for this language"
            };
            let lead = if matches!(arguments[0].value, Value::Automaton(_)) {
                "the automaton is not well-nested, and "
            } else {
                ""
            };
            let message = Style::PLAIN.render(&markup![claim, ": ", lead, why]);
            Err(Failure::at(arguments[0].span, message)
                .help(format!("`rational({})` shows the evidence", context.quote(arguments[0].span))))
        }
    }
}

fn grammar(context: &mut Context<'_>, argument: &Argument) -> Fallible<Value> {
    if let Value::Grammar(..) = argument.value {
        return Ok(argument.value.clone());
    }
    let (pointed, budget) = (context.automaton(argument)?, context.budget);
    let (grammar, start) = grammar_of(pointed.automaton(), pointed.start, budget)?;
    context.narrate(|terms, capacity| rules(terms, pointed.automaton(), &grammar, capacity, budget))?;
    Ok(Value::Grammar(Rc::new(grammar), start))
}

fn roundtrip(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let home = &arguments[0];
    let leg = |value| Argument { value, span: home.span };
    let expression_or_grammar =
        |context: &mut Context<'_>, automaton: &Argument| match find_expression(context, automaton)? {
            Rationality::Rational { e, beyond } => {
                context.notes.extend(beyond);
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
        Value::Grammar(..) => grammar(context, &there)?,
        _ => expression_or_grammar(context, &there)?,
    });
    let verdict = includes(context, home, &back, &Side::BOTH)?;
    let proved: Option<Markup> =
        (verdict.ruling == Ruling::True).then(|| markup!["proved: what came back has the same language"]);
    Ok(verdict
        .showing("there", "there", Evidence::Value(there.value))
        .showing("back", "back", Evidence::Value(back.value))
        .because(proved)
        .into())
}

fn simplify(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let budget = context.budget;
    Ok(match context.language(&arguments[0])? {
        Language::Expression(e) => Value::Expression(Simplifier::new(context.terms, budget).simplify(e)?),
        Language::Automaton(automaton, start) => {
            let quotient = simplify_automaton(context.terms, automaton, start, budget)?;
            context.narrate(|_, capacity| merges(automaton, &quotient.merged, capacity))?;
            Value::Automaton(Pointed::new(quotient.automaton, Origin::Rows, quotient.start))
        }
        Language::Grammar(grammar, start) => {
            let (grammar, start) = simplify_grammar(context.terms, grammar, start, budget)?;
            Value::Grammar(Rc::new(grammar), start)
        }
    })
}
