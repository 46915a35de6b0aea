//! Evaluates a syntax tree, on a stack.

use super::bindings::LAST_RESULT;
use super::context::{Context, Marks, Operand};
use super::lint::{operands, premises};
use super::operators::citing;
use super::operators::{arithmetic, blocks, combination, connectives, given, lists, relations};
use super::report::failure::{Fallible, Fault, Wanted, known};
use super::scope::{Scope, condition};
use super::theories::{self, complement};
use super::value::Value;
use super::{calls, deferred, posets, quantifiers};
use crate::objects::grammar::name_for_number;
use crate::objects::term::Term;
use crate::syntax::long_pomset::LongPomset;
use crate::syntax::span::Span;
use crate::syntax::tree::{Connective, Node, Operation, Tree, Word};

/// The value of a tree whose [`Names`](super::names::Names) have been checked.
pub fn evaluate(context: &mut Context<'_>, scope: &Scope<'_>, tree: &Tree) -> Fallible<Operand> {
    let mut result = evaluate_lazily(context, scope, tree)?;
    deferred::build(context, &mut result)?;
    Ok(result)
}

/// [`evaluate`], but the value may be an intersection or a difference that is [`deferred`].
pub fn evaluate_lazily(context: &mut Context<'_>, scope: &Scope<'_>, tree: &Tree) -> Fallible<Operand> {
    evaluate_nodes(context, scope, &tree.nodes)
}

/// [`evaluate_lazily`] for the nodes of one operand in a tree.
pub fn evaluate_nodes(context: &mut Context<'_>, scope: &Scope<'_>, nodes: &[Node]) -> Fallible<Operand> {
    let budget = context.budget;
    budget.deeper(|| {
        let mut stack = Vec::new();
        for node in nodes {
            budget.tick()?;
            let result = match node.operation {
                // A recursive function keeps these on the stack, so they are spared the frame of the others.
                Operation::Call(ref call) => {
                    calls::call(context, scope, call, node.span).map(|result| Operand::at(node.span, result))
                }
                Operation::Conditional(ref trees) => conditional(context, scope, trees, node.span),
                _ => apply(context, scope, node, &mut stack),
            };
            let result = result?;
            if let Value::Poset(poset) = &result.value
                && context.stance.is_in_theory()
            {
                return Err(posets::misplaced(poset, result.span));
            }
            stack.push(result);
        }
        Ok(pop(&mut stack))
    })
}

fn long_pomset(
    context: &mut Context<'_>,
    scope: &Scope<'_>,
    pomset: &LongPomset,
) -> Fallible<(Value, Marks)> {
    let leaves =
        pomset.leaves.iter().map(|leaf| evaluate(context, scope, leaf)).collect::<Fallible<Vec<_>>>()?;
    let marks = leaves.iter().fold(Marks::default(), |marks, leaf| marks.and(leaf.marks));
    let value = match leaves.iter().map(Operand::expression).collect::<Fallible<Vec<_>>>() {
        Ok(terms) => Value::Expression(pomset.fold(&terms, |how, e, f| {
            context.budget.tick().map(|()| context.terms.make(how.product(e, f)))
        })?),
        // Some name is bound to another sort of value.
        Err(_) => {
            let compose = |how, left: Operand, right| {
                arithmetic::binary(context, Some(how), &left, &right).map(|value| left.with(value))
            };
            pomset.fold(&leaves, compose)?.value
        }
    };
    Ok((value, marks))
}

/// The parser puts each node after all its operands.
fn pop(stack: &mut Vec<Operand>) -> Operand {
    stack
        .pop()
        .unwrap_or_else(|| Operand::at(Span::default(), (Value::Expression(Term::ZERO), Marks::default())))
}

fn conditional(
    context: &mut Context<'_>,
    scope: &Scope<'_>,
    [claim, then, otherwise]: &[Tree; 3],
    span: Span,
) -> Fallible<Operand> {
    let branch = if condition(context, scope, claim)? { then } else { otherwise };
    evaluate_lazily(context, scope, branch).map(|result| Operand { span, ..result })
}

#[inline(never)]
fn apply(
    context: &mut Context<'_>,
    scope: &Scope<'_>,
    node: &Node,
    stack: &mut Vec<Operand>,
) -> Fallible<Operand> {
    let needed = match node.operation {
        Operation::Sum | Operation::Product(_) | Operation::Difference | Operation::Range => 2,
        Operation::Given(_)
        | Operation::Complement
        | Operation::Closure(_)
        | Operation::Power(..)
        | Operation::Index(_)
        | Operation::Restart(_) => 1,
        // The others take no language from the stack, or take it as it is.
        _ => 0,
    };
    let first = stack.len().saturating_sub(needed);
    stack[first..].iter_mut().try_for_each(|operand| deferred::build(context, operand))?;
    let (mut span, mut marks) = (node.span, Marks::default());
    let mut take = |operand: Operand| {
        (span, marks) = (span.to(operand.span), marks.and(operand.marks));
        operand
    };
    let value = match node.operation {
        Operation::Sum | Operation::Product(_) => {
            let how = if let Operation::Product(how) = node.operation { Some(how) } else { None };
            let (right, left) = (take(pop(stack)), take(pop(stack)));
            if let Scope::Session(_) = scope {
                operands::check_operation(context, &left, &right)?;
            }
            arithmetic::binary(context, how, &left, &right)?
        }
        Operation::Difference => {
            let (right, left) = (take(pop(stack)), take(pop(stack)));
            arithmetic::difference(context, &left, &right, span)?
        }
        Operation::Range => {
            let (right, left) = (take(pop(stack)), take(pop(stack)));
            lists::range(context, &left, &right)?
        }
        Operation::Relation(relation) => {
            let (right, left) = (take(pop(stack)), take(pop(stack)));
            relations::apply(context, relation, &left, &right, node.span)?.into()
        }
        Operation::Chain(ref steps) => {
            let sides = stack.split_off(stack.len().saturating_sub(steps.0.len() + 1));
            relations::chain(context, &steps.0, &Vec::from_iter(sides.into_iter().map(take)))?.into()
        }
        Operation::Given(ref claim) => {
            let theory = take(pop(stack));
            let result = given::given(context, &theory, span, |context| evaluate(context, scope, claim))?;
            return Ok(Operand::at(span, result));
        }
        Operation::By(ref cited) => return citing::by(context, scope, cited, span),
        Operation::Complement => complement::apply(context, &take(pop(stack)))?,
        Operation::Group => take(pop(stack)).value,
        Operation::Closure(how) => combination::closure(context, how, &take(pop(stack)))?,
        Operation::Power(how, ref exponent) => {
            let exponent = evaluate(context, scope, exponent)?;
            arithmetic::power(context, how, &take(pop(stack)), exponent.specific()?)?
        }
        Operation::Index(ref index) => {
            let index = evaluate(context, scope, index)?;
            lists::item(context, &take(pop(stack)), index.specific()?)?
        }
        Operation::Restart(ref state) => restart(context, take(pop(stack)).specific()?, state)?,
        Operation::Not => connectives::not(context, &take(pop(stack)), node.span)?,
        Operation::Connective(connective, ref right) => {
            let left = pop(stack);
            if let (Connective::Implies, Scope::Session(_)) = (connective, scope) {
                premises::check_implication(context, scope, &left, right)?;
            }
            let result = connectives::connect(context, connective, &left, node.span, |context| {
                let right = evaluate(context, scope, right)?;
                if let (Connective::Iff, Scope::Session(_)) = (connective, scope) {
                    premises::check_equivalence(context, &left, &right);
                }
                Ok(right)
            })?;
            return Ok(Operand::at(left.span.to(right.span()), result));
        }
        Operation::Zero
        | Operation::One
        | Operation::Number(_)
        | Operation::Name(_)
        | Operation::Quoted(_)
        | Operation::LongPomset(_)
        | Operation::LastResult
        | Operation::Conditional(_)
        | Operation::Quantified(_)
        | Operation::List(_)
        | Operation::Comprehension(_)
        | Operation::Call(_)
        | Operation::Block(_)
        | Operation::Theory(_) => {
            return primary(context, scope, node).map(|result| Operand::at(node.span, result));
        }
    };
    Ok(Operand { value, span, marks })
}

/// A node that takes no operand from the stack.
fn primary(
    context: &mut Context<'_>,
    scope: &Scope<'_>,
    &Node { ref operation, span }: &Node,
) -> Fallible<(Value, Marks)> {
    let unmarked = |value| Ok((value, Marks::default()));
    let constant = |context: &Context<'_>, term| {
        let is_language = !span.of(context.site.text()).starts_with(['0', '1']);
        Ok((Value::Expression(term), Marks { is_language, ..Marks::default() }))
    };
    match operation {
        Operation::Name(name) => match scope.get(name) {
            Some((Value::Automaton(pointed), marks)) if !matches!(scope, Scope::Local(..)) => {
                Ok((Value::Automaton(pointed.at(pointed.start)), marks))
            }
            Some(bound) => Ok(bound),
            None => unmarked(Value::Expression(context.terms.letter(name))),
        },
        Operation::Quoted(name) => unmarked(Value::Expression(context.terms.letter(name))),
        Operation::LongPomset(pomset) => long_pomset(context, scope, pomset),
        Operation::Zero => constant(context, Term::ZERO),
        Operation::One => constant(context, Term::ONE),
        Operation::Number(digits) => unmarked(arithmetic::literal(digits, span)?),
        Operation::LastResult => {
            context.is_computed = true;
            scope.get(LAST_RESULT).ok_or_else(|| Fault::NoLastResult.at(span))
        }
        Operation::Block(block) => unmarked(blocks::evaluate(context, scope, block, span)?),
        Operation::List(trees) => {
            let items = trees
                .iter()
                .map(|tree| evaluate(context, scope, tree)?.into_item())
                .collect::<Fallible<Vec<_>>>()?;
            let marks = items.iter().fold(Marks::default(), |marks, item| marks.and(item.marks));
            Ok((Value::items(items.into_iter().map(|item| item.value).collect()), marks))
        }
        Operation::Comprehension(written) => lists::comprehension(context, scope, written),
        Operation::Quantified(written) => quantifiers::quantify(context, scope, written, span),
        Operation::Theory(rows) => theories::rows::theory(context, scope, rows),
        _ => unreachable!("`evaluate` and `apply` take the other operations"),
    }
}

/// `A@q` or `G@X`.
fn restart(context: &Context<'_>, operand: &Operand, name: &Word) -> Fallible<Value> {
    let missing =
        |known| Fault::UnknownState { owner: operand.span, sort: operand.value.sort(), known }.at(name.span);
    // A state from a saved session may be spelled with look-alikes.
    let spellings = [&*name.text, name.span.of(context.site.text())];
    match &operand.value {
        Value::Automaton(pointed) => {
            let automaton = pointed.automaton();
            let names =
                || automaton.states().filter(|&q| Some(q) != automaton.entry()).map(|q| automaton.name(q));
            let found = spellings
                .iter()
                .find_map(|name| automaton.find(name))
                .or_else(|| automaton.find(&name_for_number(&name.text, names())?))
                .map(|q| Value::Automaton(pointed.at(q)));
            found.ok_or_else(|| missing(known(names())))
        }
        Value::Grammar(grammar, _) => {
            let names = || grammar.non_terminals().map(|x| grammar.name(x));
            let found = spellings
                .iter()
                .find_map(|name| grammar.find(name))
                .or_else(|| grammar.find(name_for_number(&name.text, names())?))
                .map(|x| Value::Grammar(grammar.clone(), x));
            found.ok_or_else(|| missing(known(names())))
        }
        Value::Branching(branching) => {
            let mut automaton = branching.automaton.clone();
            let Some(start) = spellings.iter().find_map(|name| automaton.find(name)) else {
                return Err(missing(known(automaton.states().map(|q| automaton.name(q)))));
            };
            automaton.starts = [start].into_iter().collect();
            Ok(Value::branching(automaton, &context.terms.alphabet, context.budget)?)
        }
        _ => Err(operand.mismatch(Wanted::Restartable(name.span))),
    }
}
