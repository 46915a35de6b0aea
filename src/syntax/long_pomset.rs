//! A long value of names, `.`, `||` and round brackets, which is read as one token.
//!
//! A token and a node for each event would take about thirty times the memory. What is not plainly such a
//! value is left to the parser, and so is every mistake.

use super::lexer::{Token, TokenKind, TokenKind::*, tokens};
use super::lookalikes::plain;
use super::span::Span;
use super::tree::{Node, Operation, Tree};
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::Composition;

/// A value with fewer names and products than this is not worth packing.
const FEWEST_STEPS: usize = 100;
/// So many tokens are looked at before anything is allocated, which rules out nearly every value.
const FIRST_TOKENS: usize = 8;

/// The two low bits of a step give its sort, and the others the number of a leaf, or of operands.
const LEAF: u32 = 0;
const SEQUENCE: u32 = 1;
const PARALLEL: u32 = 2;
/// A shorter text has too few events to overflow a step.
const LONGEST_TEXT: usize = 1 << 31;

#[derive(Debug)]
pub struct LongPomset {
    pub span: Span,
    /// Each distinct name, where it first stands.
    pub leaves: Vec<Tree>,
    /// The most brackets open at once.
    pub nesting: usize,
    /// In postfix order.
    steps: Vec<u32>,
}

/// Whether this binds less tightly than `||`, so that it can stand on either side of a whole pomset.
fn is_loose(kind: TokenKind) -> bool {
    matches!(kind, Comma | Colon | Semicolon | Newline)
        || (kind.continues_line() && !matches!(kind, Dot | Parallel))
}

/// Whether a whole pomset can come after a token of this kind.
pub fn can_follow(kind: TokenKind) -> bool {
    (is_loose(kind) && kind != Complement) || matches!(kind, Open | OpenSquare | Assert | Trace | Not)
}

/// The factors of the thread at hand, and the threads before it, inside one bracket.
#[derive(Default)]
struct Counts {
    factors: u32,
    threads: u32,
}

impl Counts {
    fn end_thread(&mut self, steps: &mut Vec<u32>) {
        steps.extend((self.factors > 1).then_some(self.factors << 2 | SEQUENCE));
        (self.factors, self.threads) = (0, self.threads + 1);
    }

    fn end(mut self, steps: &mut Vec<u32>) {
        self.end_thread(steps);
        steps.extend((self.threads > 1).then_some(self.threads << 2 | PARALLEL));
    }
}

impl LongPomset {
    /// The one that starts at the byte `from`, or else the byte before which no other need be looked for.
    /// With `is_in_brackets`, a line end does not end it.
    pub fn read(
        text: &str,
        from: usize,
        is_in_brackets: bool,
        budget: &Budget,
    ) -> Limited<Result<Self, usize>> {
        let fits =
            |token: Token| matches!(token.kind, Name | Quoted | Dot | Parallel | Open | Close | Newline);
        if text.len() >= LONGEST_TEXT || !tokens(text, from).take(FIRST_TOKENS).all(fits) {
            return Ok(Err(from));
        }
        let (mut leaves, mut steps) = (OrderedMap::<&str, Token>::default(), Vec::new());
        let (mut counts, mut outer) = (Counts::default(), Vec::new());
        let (mut is_operand_due, mut end, mut nesting) = (true, from, 0);
        for token in tokens(text, from) {
            budget.tick()?;
            match (token.kind, is_operand_due) {
                (Name | Quoted, true) => {
                    let entry = leaves.entry(token.span.of(text));
                    steps.push((entry.index() as u32) << 2 | LEAF);
                    entry.or_insert(token);
                    (counts.factors, is_operand_due) = (counts.factors + 1, false);
                }
                (Open, true) => {
                    outer.push(std::mem::take(&mut counts));
                    nesting = nesting.max(outer.len());
                }
                (Close, false) if let Some(around) = outer.pop() => {
                    std::mem::replace(&mut counts, around).end(&mut steps);
                    counts.factors += 1;
                }
                (Dot, false) => is_operand_due = true,
                (Parallel, false) => {
                    counts.end_thread(&mut steps);
                    is_operand_due = true;
                }
                (Newline, _) if is_operand_due || is_in_brackets || !outer.is_empty() => continue,
                (Comment, false) if !is_in_brackets => break,
                // A name here is a keyword such as `and`.
                (kind, false)
                    if is_loose(kind) || matches!(kind, Name | Close | CloseSquare | CloseBrace) =>
                {
                    break;
                }
                _ => return Ok(Err(end)),
            }
            end = token.span.end();
        }
        // These may be keywords, or stand for other names.
        let is_doubtful = |name: &&str| matches!(*name, "if" | "forall" | "exists") || plain(name).is_some();
        if is_operand_due || !outer.is_empty() || steps.len() < FEWEST_STEPS || leaves.keys().any(is_doubtful)
        {
            return Ok(Err(end));
        }
        counts.end(&mut steps);
        let leaf = |(name, Token { kind, span }): (&str, Token)| {
            let operation = if kind == Name { Operation::Name } else { Operation::Quoted };
            Tree::from(Node { operation: operation(name.trim_matches('"').into()), span })
        };
        Ok(Ok(Self {
            span: Span::new(from, end),
            leaves: leaves.into_iter().map(leaf).collect(),
            nesting,
            steps,
        }))
    }

    /// The value, from those of the leaves. Chains group to the right, as the parser's do.
    pub fn fold<T: Clone, E>(
        &self,
        leaves: &[T],
        mut compose: impl FnMut(Composition, T, T) -> Result<T, E>,
    ) -> Result<T, E> {
        let mut stack = Vec::new();
        for &step in &self.steps {
            let number = step as usize >> 2;
            let how = match step & 3 {
                SEQUENCE => Composition::Sequential,
                PARALLEL => Composition::Parallel,
                _ => {
                    stack.push(leaves[number].clone());
                    continue;
                }
            };
            let last = stack.swap_remove(stack.len() - 1);
            let mut others = stack.drain(stack.len() + 1 - number..);
            let product = others.try_rfold(last, |rest, operand| compose(how, operand, rest))?;
            drop(others);
            stack.push(product);
        }
        Ok(stack.swap_remove(0))
    }
}
