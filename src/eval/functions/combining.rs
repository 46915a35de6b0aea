//! Intersection, difference, substitution and the canonical automaton.

use super::branching::{self, keeping_branching};
use super::textbook::trace_canonical;
use super::{Arguments, Function, InTheory};
use crate::algorithms::combine::canonical::{canonical, minimal_word_automaton, source_of_unbounded_width};
use crate::algorithms::combine::kinds::Operation;
use crate::algorithms::combine::operators::substitute;
use crate::algorithms::combine::steps::Purpose;
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Language, Node};
use crate::algorithms::translate::triples::with_words;
use crate::base::OrderedSet;
use crate::eval::context::{Context, Operand};
use crate::eval::deferred::{self, Deferred, simplified};
use crate::eval::pointed::{Origin, Pointed};
use crate::eval::rationality::expression_for;
use crate::eval::report::failure::{Failure, Fallible, Fault, Wanted};
use crate::eval::report::theory::TheoryFault;
use crate::eval::report::trace::Trace;
use crate::eval::theories::{applications, complement};
use crate::eval::value::{Sort, Value};
use crate::objects::alphabet::Letter;
use crate::objects::formula::Substitution;
use crate::objects::term::Form;

pub const FUNCTIONS: &[Function] = &[
    Function {
        name: "intersect",
        parameters: &["X", "Y"],
        definition: "The pomsets that are in both of two rational languages: an expression for expressions, and otherwise an automaton. Any other language and a branching language give a grammar.",
        example: "intersect(a*, a!)",
        in_theory: InTheory::OnBareLettersUnlessAlone,
        run: |context, arguments| boolean(context, arguments, Operation::Intersection),
        is_lazy: true,
        ..Function::PLAIN
    },
    Function {
        name: "difference",
        parameters: &["X", "Y"],
        definition: "The pomsets of X that are not in Y, for rational languages: an expression for expressions, and otherwise an automaton. Any other X and a branching language Y give a grammar.",
        example: "difference(a!, (a || a)!)",
        in_theory: InTheory::OnBareLettersUnlessAlone,
        run: |context, arguments| boolean(context, arguments, Operation::Difference),
        is_lazy: true,
        ..Function::PLAIN
    },
    Function {
        name: "substitute",
        parameters: &["X", "a", "Y"],
        definition: "X with the language Y for the letter a. Each event is replaced by a member of its own. For expressions, the text is replaced and nothing else. `~a` becomes the complement of Y.",
        example: "substitute(x . x*, x, a || b)",
        in_theory: InTheory::AsWritten,
        run: |context, arguments| keeping_branching(context, arguments.values, substitution),
        ..Function::PLAIN
    },
    Function {
        name: "canonical",
        parameters: &["X"],
        definition: "An automaton that depends only on the language, if that is rational and has bounded width. For words, the minimal deterministic one.",
        example: "canonical((a + b) || c*)",
        in_theory: InTheory::Faithful,
        run: canonical_automaton,
        ..Function::PLAIN
    },
];

/// The operand, or an expression for it if its rules do not show that it is rational.
fn plainly_rational<'a>(
    context: &mut Context<'_>,
    operand: &'a Operand,
    function: &'static str,
) -> Fallible<Language<'a>> {
    if context.analyse(operand.language()?)?.is_rational() {
        return operand.language();
    }
    expression_for(context, operand, function).map(Language::Expression)
}

fn boolean(context: &mut Context<'_>, arguments: &Arguments<'_>, operation: Operation) -> Fallible<Value> {
    for operand in arguments.values.iter().filter(|operand| !operand.value.is_deferred()) {
        operand.language()?;
    }
    let mut operands = Vec::new();
    for (place, operand) in arguments.values.iter().enumerate() {
        operands.push(match &operand.value {
            value @ (Value::Expression(_) | Value::Deferred(_)) => simplified(context, value.clone())?,
            value => match plainly_rational(context, operand, operation.name()) {
                // A regular language without the members of a grammar need not have one.
                Err(Failure::Mistake(_)) if place == 0 || operation == Operation::Intersection => {
                    return match with_regular(context, operand, arguments[1 - place].clone(), operation)? {
                        Some(grammar) => Ok(grammar),
                        None => branching::boolean(context, arguments, operation),
                    };
                }
                Err(Failure::Mistake(_)) => return branching::boolean(context, arguments, operation),
                Err(failure) => return Err(failure),
                Ok(Language::Expression(e)) => Value::Expression(e),
                Ok(_) => value.clone(),
            },
        });
    }
    let are_expressions = arguments.values.iter().all(|operand| operand.value.sort() == Sort::Expression);
    let sort = if are_expressions { Sort::Expression } else { Sort::Automaton };
    Ok(Deferred::value(context, operation, operands, sort)?)
}

/// A grammar for the result, if the `other` operand is a regular language of words.
fn with_regular(
    context: &mut Context<'_>,
    operand: &Operand,
    mut other: Operand,
    operation: Operation,
) -> Fallible<Option<Value>> {
    deferred::build(context, &mut other)?;
    let canonical = match canonical_automaton(context, &Arguments::of(&[other])) {
        Err(Failure::Mistake(_)) => return Ok(None),
        canonical => canonical?,
    };
    match canonical.language() {
        Some(Language::Automaton(words, start)) if words.reads_words(start, context.budget)? => {
            let keeps_accepted = operation == Operation::Intersection;
            let restricted =
                keeping_branching(context, std::slice::from_ref(operand), |context, operands| {
                    let language = operands[0].language()?;
                    let (grammar, start) =
                        with_words(context.terms, language, (words, start), keeps_accepted, context.budget)?;
                    Ok(Value::Grammar(grammar.into(), start))
                });
            restricted.map(Some)
        }
        _ => Ok(None),
    }
}

fn substitution(context: &mut Context<'_>, arguments: &[Operand]) -> Fallible<Value> {
    let (language, replacement) = (arguments[0].language()?, arguments[2].language()?);
    let letter =
        context.as_letter(&arguments[1]).ok_or_else(|| arguments[1].mismatch(Wanted::LetterToReplace))?;
    let mut replacements = vec![(letter, replacement)];
    if complement::complemented(context, &arguments[0].value)?.contains(&letter) {
        let opposite = complement::of(context, &arguments[2].value)?;
        let opposite = opposite.ok_or_else(|| TheoryFault::NoComplementToSubstitute.at(arguments[2].span))?;
        replacements.push((context.terms.alphabet.complement(letter), Language::Expression(opposite)));
    }
    replacements.extend(inside_applications(context, arguments, &replacements)?);
    let mut steps = context.recorder();
    let built = substitute(context.terms, language, &replacements, context.budget, &mut steps)?;
    context.record(|| Trace::Combining(Purpose::Substitution(letter), steps));
    Ok(built.into())
}

/// What becomes of the applications that have a replaced letter in an argument.
fn inside_applications(
    context: &mut Context<'_>,
    arguments: &[Operand],
    replacements: &[(Letter, Language<'_>)],
) -> Fallible<Vec<(Letter, Language<'static>)>> {
    let mut images = Substitution::default();
    let mut changed = Vec::new();
    for letter in OrderedSet::from_iter(applications::within(context, &arguments[0].value)?) {
        let inner = context.terms.alphabet.with_inner_letters([letter], context.budget)?;
        let is_replaced = replacements.iter().any(|(replaced, _)| *replaced == letter);
        if is_replaced || !replacements.iter().any(|(replaced, _)| inner.contains(replaced)) {
            continue;
        }
        if images.is_empty() {
            for &(replaced, image) in replacements {
                let image = match image.expression() {
                    Some(image) => image,
                    None => expression_for(context, &arguments[2], "substitute")?,
                };
                images.insert(replaced, image);
            }
        }
        let application = context.terms.make(Form::Letter(letter));
        let image = context.terms.substituted(application, &images, context.budget)?;
        changed.push((letter, Language::Expression(image)));
    }
    Ok(changed)
}

fn canonical_automaton(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let (operand, budget, mut steps) = (&arguments[0], context.budget, context.recorder());
    let of_words = match operand.language()? {
        // The longer way has a grammar's equations to show.
        Language::Grammar(..) if steps.is_on() => None,
        language => minimal_word_automaton(&context.terms.alphabet, language, budget, &mut steps)?,
    };
    let (automaton, start) = match of_words {
        Some(minimal) => minimal,
        None => {
            let analysis = of_bounded_width(context, operand)?;
            let root = analysis.roots[0];
            canonical(context.terms, &Stratified::of(analysis, budget)?, root, budget, &mut steps)?
        }
    };
    let canonical = Pointed::new(automaton, Origin::Rows, start);
    if !trace_canonical(context, operand, &canonical)? {
        context.record(|| Trace::Combining(Purpose::Canonical, steps));
    }
    Ok(Value::Automaton(canonical))
}

/// The analysis of an operand that is rational and has bounded width.
fn of_bounded_width(context: &mut Context<'_>, operand: &Operand) -> Fallible<Analysis> {
    let analysis = context.analyse(operand.language()?)?;
    if let Some(source) = source_of_unbounded_width(&analysis) {
        let cycle = analysis.components.iter().find(|members| members.contains(&source.index()));
        let name = |&member: &usize| analysis.system.name(Node::at(member));
        let recurring = cycle.into_iter().flatten().find_map(name).map(String::from);
        return Err(Fault::UnboundedWidth { recurring }.at(operand.span));
    }
    if analysis.is_rational() {
        return Ok(analysis);
    }
    let language = plainly_rational(context, operand, "canonical")?;
    Ok(context.analyse(language)?)
}
