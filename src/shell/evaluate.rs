//! Evaluates a syntax tree, on a stack.

use super::bindings::Bindings;
use super::context::{Argument, Context};
use super::value::{Pointed, Value};
use super::{blocks, functions, relations};
use crate::base::limits::Limit;
use crate::objects::term::{Composition, Form, Term};
use crate::syntax::Span;
use crate::syntax::failure::{Failure, Fallible};
use crate::syntax::lexer::is_capitalised;
use crate::syntax::tree::{Node, Operation, Tree};
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

/// Reading a number takes time quadratic in its length, and cannot be stopped.
const MOST_DIGITS: usize = 100_000;

pub struct Evaluator<'a, 'c> {
    context: &'a mut Context<'c>,
    bindings: &'a Bindings,
    /// The bare names that were read as letters.
    pub letters: FxHashMap<&'c str, Term>,
    /// Those of them that a hidden binding has, which the journal must quote.
    pub shadowed: Vec<Span>,
    stack: Vec<Argument>,
}

impl<'a, 'c> Evaluator<'a, 'c> {
    pub fn new(context: &'a mut Context<'c>, bindings: &'a Bindings) -> Self {
        Self { context, bindings, letters: FxHashMap::default(), shadowed: Vec::new(), stack: Vec::new() }
    }

    pub fn evaluate(&mut self, tree: &Tree) -> Fallible<Argument> {
        // A misspelt call is reported before any work is done for its arguments.
        for node in &tree.nodes {
            if let Operation::Call(call) = &node.operation {
                functions::resolve(self.context.text, call, node.span)?;
            }
        }
        for node in &tree.nodes {
            self.context.budget.tick()?;
            let result = self.apply(node)?;
            self.stack.push(result);
        }
        Ok(self.pop())
    }

    /// The parser puts each node after all its operands.
    fn pop(&mut self) -> Argument {
        self.stack.pop().unwrap_or(Argument { value: Value::Expression(Term::ZERO), span: Span::default() })
    }

    fn apply(&mut self, &Node { ref operation, span }: &Node) -> Fallible<Argument> {
        let text = self.context.text;
        let value = match *operation {
            Operation::Zero => Value::Expression(Term::ZERO),
            Operation::One => Value::Expression(Term::ONE),
            Operation::Number => Value::number(number(text, span)?),
            Operation::Quoted => {
                Value::Expression(self.context.terms.letter(span.of(text).trim_matches('"')))
            }
            Operation::Name => self.name(span)?,
            Operation::Group => self.pop().value,
            Operation::Block(ref block) => blocks::evaluate(self.context, block, span)?,
            Operation::Call(ref call) => {
                let arguments = self.stack.split_off(self.stack.len().saturating_sub(call.arguments));
                functions::call(self.context, call, &arguments, span)?
            }
            Operation::Sum => return self.binary(Form::Sum),
            Operation::Product(how) => return self.binary(|e, f| how.product(e, f)),
            Operation::Relation(relation) => {
                let (right, left) = (self.pop(), self.pop());
                let value = relations::decide(self.context, relation, &left, &right, span)?.into();
                return Ok(Argument { value, span: left.span.to(right.span) });
            }
            Operation::Closure(how) => {
                return self.postfix(span, |this, operand| {
                    let e = this.context.expression(operand)?;
                    Ok(Value::Expression(this.context.terms.make(how.closure(e))))
                });
            }
            Operation::Power(how, exponent) => {
                return self.postfix(span, |this, operand| this.power(operand, how, exponent));
            }
            Operation::Restart(name) => {
                return self.postfix(span, |this, operand| restart(this.context, operand, name));
            }
        };
        Ok(Argument { value, span })
    }

    fn binary(&mut self, form: impl Fn(Term, Term) -> Form<Term>) -> Fallible<Argument> {
        let (right, left) = (self.pop(), self.pop());
        let form = form(self.context.expression(&left)?, self.context.expression(&right)?);
        Ok(Argument {
            value: Value::Expression(self.context.terms.make(form)),
            span: left.span.to(right.span),
        })
    }

    fn postfix(
        &mut self,
        span: Span,
        apply: impl FnOnce(&mut Self, &Argument) -> Fallible<Value>,
    ) -> Fallible<Argument> {
        let operand = self.pop();
        Ok(Argument { value: apply(self, &operand)?, span: operand.span.to(span) })
    }

    fn visible(&self, name: &str) -> Option<&'a Value> {
        self.bindings.get(name).filter(|_| !self.bindings.is_hidden(name))
    }

    fn name(&mut self, span: Span) -> Fallible<Value> {
        let name = span.of(self.context.text);
        match self.visible(name) {
            Some(Value::Automaton(pointed)) => return Ok(Value::Automaton(pointed.at(pointed.start))),
            Some(value) => return Ok(value.clone()),
            None if is_capitalised(name) => {
                let shown = self.context.quote(span);
                let help = format!("bind it with `let {shown} = ...`, or write `\"{shown}\"` for a letter");
                let bound =
                    self.bindings.iter().map(|(name, _)| name).filter(|name| !self.bindings.is_hidden(name));
                return Err(Failure::at(span, format!("unknown name `{shown}`")).suggest(name, bound, help));
            }
            None => {}
        }
        if self.bindings.is_hidden(name) {
            self.shadowed.push(span);
        }
        Ok(Value::Expression(*self.letters.entry(name).or_insert_with(|| self.context.terms.letter(name))))
    }

    fn power(&mut self, base: &Argument, how: Composition, exponent: Span) -> Fallible<Value> {
        let e = self.context.expression(base)?;
        let written = exponent.of(self.context.text);
        let copies = match self.visible(written).and_then(Value::as_number) {
            Some(number) => u64::try_from(number).ok(),
            None if written.starts_with(|c: char| c.is_ascii_digit()) => written.parse().ok(),
            None => {
                return Err(Failure::at(exponent, "an exponent must be a number")
                    .help("write digits, or a name that is bound to a number"));
            }
        };
        let copies = copies.ok_or(Limit::Power(self.context.budget.limits.power))?;
        Ok(Value::Expression(self.context.terms.power(how, e, copies, self.context.budget)?))
    }
}

fn number(text: &str, span: Span) -> Fallible<BigUint> {
    let digits = Some(span.of(text)).filter(|digits| digits.len() <= MOST_DIGITS);
    let too_long = || Failure::at(span, format!("a number has at most {MOST_DIGITS} digits"));
    digits.and_then(|digits| digits.parse().ok()).ok_or_else(too_long)
}

/// `A@q` or `G@X`.
fn restart(context: &Context<'_>, operand: &Argument, name: Span) -> Fallible<Value> {
    let written = blocks::state_name(context.text, name);
    let missing = |what| Failure::at(name, format!("there is no {what} `{}`", context.quote(name)));
    let see = format!("`{}` alone shows them all", context.quote(operand.span));
    match &operand.value {
        Value::Automaton(pointed) => {
            let automaton = pointed.automaton();
            let names = automaton.states().take(10_000).map(|q| automaton.name(q));
            let found = automaton.find(written).ok_or_else(|| missing("state").suggest(written, names, see));
            found.map(|q| Value::Automaton(Pointed::at(pointed, q)))
        }
        Value::Grammar(grammar, _) => {
            let names = grammar.non_terminals().take(10_000).map(|x| grammar.name(x));
            let found =
                grammar.find(written).ok_or_else(|| missing("non-terminal").suggest(written, names, see));
            found.map(|x| Value::Grammar(grammar.clone(), x))
        }
        _ => {
            let help = format!("write `automaton({})@{}`", context.quote(operand.span), context.quote(name));
            Err(context.mismatch(operand, "an automaton or a grammar before `@`").help(help))
        }
    }
}
