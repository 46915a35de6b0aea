//! Statements and values. Values are parsed by operator precedence, on an explicit stack.

use super::Span;
use super::failure::{Failure, Fallible};
use super::lexer::{Kind, Token};
use super::statements::Lines;
use super::tree::{Call, Node, Operation, Relation, Statement, Tree};
use crate::base::budget::Budget;
use crate::base::limits::Limit;
use crate::objects::term::Composition::{Parallel, Sequential};

/// Parses lines that are not blank.
pub fn parse(text: &str, lines: &Lines, budget: &Budget) -> Fallible<Statement> {
    if lines.nesting as u64 > budget.limits.nesting {
        return Err(Limit::Nesting(budget.limits.nesting).into());
    }
    let mut parser = Parser { text, tokens: &lines.tokens, next: 0, in_grammar: false, budget };
    let statement = match &lines.command {
        Some((name, arguments)) => {
            let traced = parser.eat(Kind::Trace);
            let value = (!lines.tokens.is_empty()).then(|| parser.value()).transpose()?;
            Statement::Command { name: *name, arguments: arguments.clone(), traced, value }
        }
        None if parser.eat(Kind::Let) => {
            let name = parser.expect(&[Kind::Name], "a name", "write `let NAME = VALUE`")?;
            parser.expect(&[Kind::Equals], "`=`", "write `let NAME = VALUE`")?;
            Statement::Let { name, value: parser.value()? }
        }
        None if parser.eat(Kind::Assert) => {
            Statement::Assert { negated: parser.eat(Kind::Not), value: parser.value()? }
        }
        None => Statement::Show { traced: parser.eat(Kind::Trace), value: parser.value()? },
    };
    if parser.peek().kind == Kind::End { Ok(statement) } else { Err(parser.not_an_operator()) }
}

pub(super) struct Parser<'a> {
    pub text: &'a str,
    tokens: &'a [Token],
    next: usize,
    /// Blocks cannot nest, which bounds the recursion.
    pub in_grammar: bool,
    pub budget: &'a Budget,
}

/// What waits on the stack for its right-hand side.
enum Waiting {
    Operator(u8, Node),
    Bracket(Span),
    Call(Span, Call),
}

const RELATION: u8 = 0;

fn binary(kind: Kind) -> Option<(u8, Operation)> {
    let relation = |relation| (RELATION, Operation::Relation(relation));
    Some(match kind {
        Kind::Dot => (3, Operation::Product(Sequential)),
        Kind::Parallel => (2, Operation::Product(Parallel)),
        Kind::Plus => (1, Operation::Sum),
        Kind::In => relation(Relation::In),
        Kind::Equivalent => relation(Relation::Equivalent),
        Kind::AtMost => relation(Relation::AtMost),
        Kind::AtLeast => relation(Relation::AtLeast),
        Kind::Less => relation(Relation::Less),
        Kind::Greater => relation(Relation::Greater),
        Kind::Congruent => relation(Relation::Congruent),
        _ => return None,
    })
}

impl Parser<'_> {
    /// The token `offset` places from the next one.
    pub fn look(&self, offset: isize) -> Token {
        let end = self.tokens.last().map_or(0, |last| last.span.end());
        let token = self.next.checked_add_signed(offset).and_then(|index| self.tokens.get(index));
        token.copied().unwrap_or(Token { kind: Kind::End, span: Span::new(end, end) })
    }

    pub fn peek(&self) -> Token {
        self.look(0)
    }

    pub fn advance(&mut self) -> Span {
        self.next += 1;
        self.look(-1).span
    }

    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek().kind == kind;
        self.next += usize::from(found);
        found
    }

    pub fn expect(&mut self, kinds: &[Kind], wanted: &str, help: &str) -> Fallible<Span> {
        if kinds.contains(&self.peek().kind) {
            Ok(self.advance())
        } else {
            Err(self.unexpected(wanted, help))
        }
    }

    /// Reads as far as a value goes.
    pub fn value(&mut self) -> Fallible<Tree> {
        let (mut nodes, mut stack) = (Vec::new(), Vec::new());
        loop {
            self.operand(&mut nodes, &mut stack)?;
            if !self.operator(&mut nodes, &mut stack)? {
                return Ok(Tree { nodes });
            }
        }
    }

    /// Reads any opening brackets and then one primary value.
    fn operand(&mut self, nodes: &mut Vec<Node>, stack: &mut Vec<Waiting>) -> Fallible<()> {
        loop {
            self.budget.tick()?;
            let Token { kind, span } = self.peek();
            let operation = match (kind, self.look(1).kind) {
                (Kind::Open, next) if next != Kind::Close => {
                    stack.push(Waiting::Bracket(self.advance()));
                    continue;
                }
                (Kind::Name, Kind::Open) => {
                    let call = Call { name: self.advance(), arguments: 0, options: Vec::new() };
                    let open = self.advance();
                    if self.peek().kind != Kind::Close {
                        stack.push(Waiting::Call(open, call));
                        continue;
                    }
                    nodes.push(Node {
                        operation: Operation::Call(Box::new(call)),
                        span: span.to(self.advance()),
                    });
                    return Ok(());
                }
                (Kind::Name, Kind::OpenBrace) if !self.in_grammar => {
                    let operation = Operation::Block(Box::new(self.block()?));
                    nodes.push(Node { operation, span: span.to(self.look(-1).span) });
                    return Ok(());
                }
                (Kind::Name, _) => Operation::Name,
                (Kind::Quoted, _) => Operation::Quoted,
                (Kind::EmptySet, _) => Operation::Zero,
                (Kind::Epsilon, _) => Operation::One,
                (Kind::Number, _) if span.of(self.text) == "0" => Operation::Zero,
                (Kind::Number, _) if span.of(self.text) == "1" => Operation::One,
                (Kind::Number, _) => Operation::Number,
                _ => return Err(self.not_a_value()),
            };
            nodes.push(Node { operation, span: self.advance() });
            return Ok(());
        }
    }

    /// Reads what follows an operand, and says whether another operand is due.
    fn operator(&mut self, nodes: &mut Vec<Node>, stack: &mut Vec<Waiting>) -> Fallible<bool> {
        loop {
            self.budget.tick()?;
            let Token { kind, span } = self.peek();
            if let Some(operation) = self.postfix()? {
                nodes.push(Node { operation, span: span.to(self.look(-1).span) });
                continue;
            }
            let binary = binary(kind);
            // Only tighter operators are finished, so chains group to the right.
            let tighter = |waiting: &mut Waiting| match waiting {
                Waiting::Operator(other, _) => {
                    binary.as_ref().is_none_or(|(precedence, _)| *other > *precedence)
                }
                _ => false,
            };
            while let Some(Waiting::Operator(_, node)) = stack.pop_if(tighter) {
                nodes.push(node);
            }
            if let Some((precedence, operation)) = binary {
                if precedence == RELATION && matches!(stack.last(), Some(Waiting::Operator(..))) {
                    return Err(Failure::at(span, "relations cannot be chained")
                        .help("ask one question in each statement"));
                }
                stack.push(Waiting::Operator(precedence, Node { operation, span: self.advance() }));
                return Ok(true);
            }
            match (stack.pop(), kind) {
                (None, _) => return Ok(false),
                (Some(Waiting::Bracket(open)), Kind::Close) => {
                    nodes.push(Node { operation: Operation::Group, span: open.to(self.advance()) });
                }
                (Some(Waiting::Call(open, mut call)), Kind::Comma | Kind::Close) => {
                    call.arguments += 1;
                    self.options(&mut call)?;
                    if call.options.is_empty() && self.eat(Kind::Comma) {
                        stack.push(Waiting::Call(open, call));
                        return Ok(true);
                    }
                    let span =
                        span.to(call.name).to(self.expect(&[Kind::Close], "`)`", "options come last")?);
                    nodes.push(Node { operation: Operation::Call(Box::new(call)), span });
                }
                (Some(Waiting::Bracket(open) | Waiting::Call(open, _)), _)
                    if self.has_run_past_a_bracket() =>
                {
                    return Err(Failure::at(open, "this bracket is never closed").help("add `)`"));
                }
                _ => return Err(self.not_an_operator()),
            }
        }
    }

    /// Whether a missing `)` is the reason that the next token is out of place.
    fn has_run_past_a_bracket(&self) -> bool {
        let starts_line = self.look(-1).span.to(self.peek().span).of(self.text).contains('\n');
        let ahead = |kind| self.tokens[self.next..].iter().filter(|token| token.kind == kind).count();
        matches!(self.peek().kind, Kind::End | Kind::CloseBrace)
            || (starts_line && ahead(Kind::Close) <= ahead(Kind::Open))
    }

    fn options(&mut self, call: &mut Call) -> Fallible<()> {
        while [0, 1, 2].map(|offset| self.look(offset).kind) == [Kind::Comma, Kind::Name, Kind::Equals] {
            let (_, name, _) = (self.advance(), self.advance(), self.advance());
            call.options.push((name, self.expect(&[Kind::Name], "a word", "write `modulo = none`")?));
        }
        Ok(())
    }

    fn postfix(&mut self) -> Fallible<Option<Operation>> {
        const EXPONENT: [Kind; 2] = [Kind::Number, Kind::Name];
        const POWERS: &str =
            "write `e^3` for three in sequence, `e^(3)` for three in parallel, and `e . e*` for one or more";
        if self.eat(Kind::At) {
            let state = self.expect(
                &[Kind::Name, Kind::Top, Kind::Bot],
                "a state or non-terminal",
                "write `A@q1` or `G@X`",
            )?;
            return Ok(Some(Operation::Restart(state)));
        }
        let raised = self.eat(Kind::Caret);
        Ok(Some(if self.eat(Kind::Star) {
            Operation::Closure(Sequential)
        } else if self.eat(Kind::Dagger) {
            Operation::Closure(Parallel)
        } else if !raised {
            return Ok(None);
        } else if self.eat(Kind::Open) {
            let exponent = self.expect(&EXPONENT, "a number", POWERS)?;
            self.expect(&[Kind::Close], "`)`", POWERS)?;
            Operation::Power(Parallel, exponent)
        } else {
            Operation::Power(Sequential, self.expect(&EXPONENT, "a number", POWERS)?)
        }))
    }
}
