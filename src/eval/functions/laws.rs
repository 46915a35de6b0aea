//! `laws(n)`: from its options to a signature, and from the laws that are found to their text.

use super::claims::operators;
use super::{Arguments, Function, InTheory};
use crate::algorithms::families::blueprint::Mark;
use crate::algorithms::families::trees::Operators;
use crate::algorithms::laws::{self, Found, Operator, Signature, Sought};
use crate::eval::calls;
use crate::eval::context::{Context, Marks, Operand};
use crate::eval::report::failure::{Failure, Fallible, Fault, Wanted};
use crate::eval::report::note::Note;
use crate::eval::theories::Stance;
use crate::eval::value::Value;
use crate::objects::term::{Form, Term};
use crate::syntax::lexer::{TokenKind, tokens};
use crate::syntax::span::Span;
use std::sync::Arc;

const USUAL_VARIABLES: u32 = 3;
/// No search that ends gets to a law with more.
const MOST_VARIABLES: u32 = 1000;

pub const FUNCTIONS: &[Function] = &[Function {
    name: "laws",
    parameters: &["n"],
    options: &["using", "variables", "relation"],
    definition: "The laws whose sides have at most n nodes each, smallest first, but for those that follow from earlier ones. `using` may name functions of your own, `variables` is 3 unless given, and `relation` is \"==\", \"<=\" or \"refines\".",
    example: "laws(4, using = \"1 + *\")",
    in_theory: InTheory::AsWritten,
    run: find,
    ..Function::PLAIN
}];

/// How an operator is written.
enum Notation {
    Word(String),
    /// With how tightly it binds.
    Infix(&'static str, u8),
    Postfix(&'static str),
    Call(String),
}

const TIGHTEST: u8 = 3;

fn find(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let mut number =
        |operand| Fallible::Ok(u32::try_from(context.number(operand, Wanted::Bound)?).unwrap_or(u32::MAX));
    let nodes = number(&arguments[0])?;
    let variables = arguments.option("variables").map_or(Ok(USUAL_VARIABLES), number)?;
    let variables = variables.min(nodes.saturating_mul(2)).min(MOST_VARIABLES);
    let (sought, sign) = arguments
        .option("relation")
        .map_or(Ok((Sought::Equations, "==")), |given| relation(context, given))?;
    let (notations, operators): (Vec<_>, _) = vocabulary(context, arguments, variables)?.into_iter().unzip();
    let (signature, budget, mut found) =
        (Signature { variables, operators }, context.budget, Found::default());
    let (terms, letters) = (context.terms.len(), context.terms.alphabet.len());
    let ending = laws::find_laws(context.terms, &signature, sought, nodes as usize, &mut found, budget);
    context.terms.truncate(terms);
    context.terms.alphabet.truncate(letters);
    budget.set_tally(None);
    let text = |law| Arc::from(text(&signature, &notations, law, sign));
    let texts = Vec::from_iter(found.laws.iter().map(text));
    context.notes.extend(
        found
            .undecided
            .first()
            .map(|first| Note::LawsUndecided { count: found.undecided.len(), first: text(first) }),
    );
    if let Err(limit) = ending {
        context.notes.push(Note::LawsStopped { laws: texts, complete_size: found.complete_size });
        return Err(limit.into());
    }
    Ok(Value::laws(&texts))
}

fn relation(context: &Context<'_>, given: &Operand) -> Fallible<(Sought, &'static str)> {
    match context.as_letter(given).map(|text| context.terms.alphabet.name(text).trim()) {
        Some("==") => Ok((Sought::Equations, "==")),
        Some("<=" | "≤") => Ok((Sought::Inclusions, "≤")),
        Some("refines" | "⊑") => Ok((Sought::Refinements, "refines")),
        _ => Err(Fault::UnknownRelation.at(given.span)),
    }
}

/// The variables, then the constants and operators that are asked for, then the user's functions.
fn vocabulary(
    context: &mut Context<'_>,
    arguments: &Arguments<'_>,
    variables: u32,
) -> Fallible<Vec<(Notation, Operator)>> {
    let using = arguments.option("using");
    let (marks, mut names) =
        using.map_or(Ok((Operators::ALL, Vec::new())), |using| operators(context, using))?;
    names.sort();
    names.dedup();
    let (terms, budget, mut all) = (&mut *context.terms, context.budget, Vec::new());
    let usual = ["x", "y", "z"].map(String::from).into_iter().chain((4..).map(|n| format!("x{n}")));
    for name in usual.filter(|name| !names.contains(name)).take(variables as usize) {
        let letter = terms.symbol(&name);
        all.push((Notation::Word(name), Operator::new(terms, &[], letter, budget)?));
    }
    let [e, f] = ["#1", "#2"].map(|name| terms.symbol(name));
    for (mark, form, notation) in [
        (Mark::Zero, Form::Zero, Notation::Word("0".into())),
        (Mark::One, Form::One, Notation::Word("1".into())),
        (Mark::Star, Form::Star(e), Notation::Postfix("*")),
        (Mark::Dagger, Form::Dagger(e), Notation::Postfix("†")),
        (Mark::Sum, Form::Sum(e, f), Notation::Infix("+", 0)),
        (Mark::Seq, Form::Seq(e, f), Notation::Infix("·", 2)),
        (Mark::Par, Form::Par(e, f), Notation::Infix("∥", 1)),
    ] {
        if marks.has(mark) {
            let body = terms.make(form);
            all.push((notation, Operator::new(terms, &Vec::from_iter(form.operands()), body, budget)?));
        }
    }
    for name in names {
        let operator =
            function(context, arguments, &name, using.map_or(Span::default(), |using| using.span))?;
        all.push((Notation::Call(name), operator));
    }
    Ok(all)
}

/// A function of the user's is an operator if it takes any languages to an expression, as in the proof of a law.
fn function(
    context: &mut Context<'_>,
    arguments: &Arguments<'_>,
    name: &str,
    span: Span,
) -> Fallible<Operator> {
    let Some((Value::Function(definition), _)) = arguments.caller.and_then(|scope| scope.get(name)) else {
        let is_built_in = super::find(name).is_some();
        return Err(if is_built_in {
            Fault::NoLaws(name.into())
        } else {
            Fault::UnknownOperator(Some(name.into()))
        }
        .at(span));
    };
    let places = 1..=definition.parameters.len();
    let parameters: Vec<Term> = places.map(|place| context.terms.symbol(&format!("#{place}"))).collect();
    let marks = Marks { is_generic: true, is_language: true, ..Marks::default() };
    let values = parameters.iter().map(|&e| Operand { value: Value::Expression(e), span, marks }).collect();
    let stance = Stance::Law { may_have_premises: false };
    match context.in_stance(stance, |context| calls::apply(context, &definition, values, span)) {
        Ok((Value::Expression(body), _)) => {
            Ok(Operator::new(context.terms, &parameters, body, context.budget)?)
        }
        Err(limit @ Failure::Limit(_)) => Err(limit),
        Ok(_) | Err(Failure::Mistake(_)) => Err(Fault::NoLaws(name.into()).at(span)),
    }
}

/// The names in the text of the option `using`.
pub fn names_in(using: &str) -> impl Iterator<Item = &str> {
    tokens(using, 0).filter(|token| token.kind == TokenKind::Name).map(|token| token.span.of(using))
}

/// In the paper's symbols, which read back too.
fn text(signature: &Signature, notations: &[Notation], law: &laws::Law, sign: &str) -> String {
    let write = |operator: u32, operands: &[(String, u8)]| {
        let operand = |place: usize, least: u8| match &operands[place] {
            (text, binding) if *binding < least => format!("({text})"),
            (text, _) => text.clone(),
        };
        match &notations[operator as usize] {
            Notation::Word(word) => (word.clone(), TIGHTEST),
            // Both sides of associativity show their brackets.
            &Notation::Infix(sign, own) => {
                (format!("{} {sign} {}", operand(0, own + 1), operand(1, own + 1)), own)
            }
            Notation::Postfix(sign) => (operand(0, TIGHTEST) + sign, TIGHTEST),
            Notation::Call(name) => (
                format!(
                    "{name}({})",
                    Vec::from_iter((0..operands.len()).map(|place| operand(place, 0))).join(", ")
                ),
                TIGHTEST,
            ),
        }
    };
    let [left, right] =
        law.each_ref().map(|side| signature.fold(side, |operator, operands| write(operator, &operands)).0);
    let variables =
        Vec::from_iter(signature.variables_of(law.iter().flatten()).into_iter().map(|x| write(x, &[]).0));
    let binder =
        if variables.is_empty() { String::new() } else { format!("forall {}: ", variables.join(", ")) };
    format!("{binder}{left} {sign} {right}")
}
