//! Finds the input that textbooks and other tools would read in another way.

use crate::eval::context::Context;
use crate::eval::report::caution::Caution;
use crate::objects::term::Composition;
use crate::syntax::lexer::{TokenKind, is_superscript, tokens};
use crate::syntax::lookalikes::raised_letter;
use crate::syntax::span::Span;
use crate::syntax::tree::{Block, BranchingRow, Letter, Node, Operation, Order, Rule, Transition, Tree};
use rustc_hash::FxHashSet;

pub fn of_letter(name: &str) -> Option<Caution> {
    match name {
        "λ" | "lambda" | "varepsilon" | "ɛ" | "є" => {
            Some(Caution::LetterLikeConstant { is_empty_word: true })
        }
        "ø" | "emptyset" | "varnothing" => Some(Caution::LetterLikeConstant { is_empty_word: false }),
        _ if name.is_ascii() => None,
        _ => name.chars().skip(1).any(|c| raised_letter(c).is_some()).then_some(Caution::RaisedLetter),
    }
}

/// What a part of a tree that is made of digits and operators alone has in it.
#[derive(Clone, Copy)]
struct Digits {
    span: Span,
    zeros: usize,
    ones: usize,
    has_sequence: bool,
    has_repetition: bool,
}

impl Digits {
    /// As constants these would be a roundabout way to write 0 or 1.
    fn looks_binary(self) -> bool {
        self.zeros > 0
            && self.ones > 0
            && (self.has_repetition || (self.has_sequence && self.zeros + self.ones > 2))
    }
}

fn is_digit(context: &Context<'_>, node: &Node, digit: &str) -> bool {
    matches!(node.operation, Operation::Zero | Operation::One) && node.span.of(context.site.text()) == digit
}

/// Looks at the nodes of one tree, and not at the trees that they hold.
pub fn in_tree(context: &mut Context<'_>, tree: &Tree) {
    signs(context, tree);
    if !tree.nodes.iter().any(|node| is_digit(context, node, "0")) {
        return;
    }
    let (mut stack, mut found) = (Vec::<Option<Digits>>::new(), None::<Span>);
    for node in &tree.nodes {
        let (span, mut operand) = (node.span, || stack.pop().flatten());
        let (zeros, ones) = (is_digit(context, node, "0").into(), is_digit(context, node, "1").into());
        let digits = match node.operation {
            Operation::Zero | Operation::One => {
                Some(Digits { span, zeros, ones, has_sequence: false, has_repetition: false })
            }
            Operation::Group => operand().map(|inner| Digits { span, ..inner }),
            Operation::Closure(_) | Operation::Power(..) => {
                operand().map(|inner| Digits { span: span.to(inner.span), has_repetition: true, ..inner })
            }
            Operation::Sum | Operation::Product(_) => operand().zip(operand()).map(|(right, left)| Digits {
                span: left.span.to(right.span),
                zeros: left.zeros + right.zeros,
                ones: left.ones + right.ones,
                has_sequence: left.has_sequence
                    || right.has_sequence
                    || matches!(node.operation, Operation::Product(Composition::Sequential)),
                has_repetition: left.has_repetition || right.has_repetition,
            }),
            Operation::Difference | Operation::Range | Operation::Relation(_) => {
                operand().zip(operand()).and(None)
            }
            Operation::Chain(ref steps) => (0..=steps.0.len()).fold(None, |_, _| operand().and(None)),
            Operation::Complement
            | Operation::Given(_)
            | Operation::Restart(_)
            | Operation::Index(_)
            | Operation::Not
            | Operation::Connective(..) => operand().and(None),
            _ => None,
        };
        let widens = |digits: &Digits| found.is_none_or(|found| digits.span.to(found) == digits.span);
        found = digits
            .filter(|digits| digits.looks_binary() && widens(digits))
            .map(|digits| digits.span)
            .or(found);
        stack.push(digits);
    }
    found.into_iter().for_each(|span| context.warn(span, Caution::BinaryExpression));
}

/// Warns of the signs that are read otherwise than they look.
fn signs(context: &mut Context<'_>, tree: &Tree) {
    for node in &tree.nodes {
        let text = context.site.text();
        let (before, written, after) =
            (&text[..node.span.start()], node.span.of(text), &text[node.span.end()..]);
        let caution = match node.operation {
            Operation::Power(..) if written.starts_with(is_superscript) => Caution::RaisedDigits,
            Operation::Zero | Operation::One if after.starts_with('#') => Caution::CommentAfterConstant,
            Operation::Closure(_)
                if written == "!"
                    && !after.starts_with(' ')
                    && let Some(next) = tokens(text, node.span.end()).next()
                    && matches!(next.kind, TokenKind::Sign(_) | TokenKind::In)
                    && (after.starts_with("==") || before.ends_with(' ')) =>
            {
                Caution::BangBeforeRelation { relation: next.span }
            }
            _ => continue,
        };
        context.warn(node.span, caution);
    }
}

/// Gives the bare letters of the block.
pub fn in_block<'b>(
    context: &mut Context<'_>,
    block: &'b Block,
    is_bound: &dyn Fn(&str) -> bool,
) -> Vec<&'b str> {
    fn bare(letter: &Letter) -> Option<(&str, Span)> {
        (!letter.is_quoted).then_some((&letter.name.text, letter.name.span))
    }
    let mut of_transitions = |rows: Vec<&'b Transition>| {
        let read = Vec::from_iter(rows.into_iter().filter_map(|row| {
            if let Transition::Delta { letter, .. } = row { letter.as_ref() } else { None }
        }));
        odd_label(context, &read);
        read.into_iter().filter_map(bare).collect()
    };
    let mut letters: Vec<(&str, Span)> = match block {
        Block::Poset(rows) => in_order(rows, context.site.text()),
        Block::Automaton(rows) | Block::Nfa(rows) => of_transitions(rows.iter().collect()),
        Block::Branching(rows) => of_transitions(
            rows.iter()
                .filter_map(|row| if let BranchingRow::AsInNfa(row) = row { Some(row) } else { None })
                .collect(),
        ),
        Block::Grammar(rules) => in_rules(context, rules),
        Block::Saved(_) => Vec::new(),
    };
    let mut seen = FxHashSet::default();
    letters.retain(|letter| seen.insert(letter.0));
    for &(name, span) in &letters {
        let caution = if is_bound(name) { Some(Caution::BoundOutsideBlock) } else { of_letter(name) };
        caution.into_iter().for_each(|caution| context.warn(span, caution));
    }
    letters.into_iter().map(|letter| letter.0).collect()
}

/// The bare letters of a poset. An event that has no row for its letter is its own.
fn in_order<'b>(rows: &'b [Order], text: &str) -> Vec<(&'b str, Span)> {
    let mut with_rows = FxHashSet::default();
    let mut letters = Vec::new();
    let mut chained = Vec::new();
    for row in rows {
        match row {
            Order::Event { name, letter } => {
                with_rows.insert(&name.text);
                if !letter.is_quoted {
                    letters.push(&letter.name);
                }
            }
            Order::Chain(chain) => {
                chained.extend(chain.iter().filter(|name| !name.span.of(text).starts_with('"')))
            }
        }
    }
    letters.extend(chained.into_iter().filter(|name| !with_rows.contains(&name.text)));
    letters.into_iter().map(|name| (&*name.text, name.span)).collect()
}

/// Warns of the first label that a textbook would read as other than one letter.
fn odd_label(context: &mut Context<'_>, letters: &[&Letter]) {
    let is_binary = |name: &str| name.bytes().all(|digit| b"01".contains(&digit));
    let are_binary = letters.iter().all(|letter| is_binary(&letter.name.text));
    for Letter { name, .. } in letters {
        let label = &*name.text;
        let has_quotes = name.span.of(context.site.text()).starts_with('"');
        let is_word = label.len() > 1 && is_binary(label) && (are_binary || label.starts_with('0'));
        let caution = match label {
            "ε" | "ϵ" | "eps" | "epsilon" if has_quotes => Caution::QuotedEmptyWord,
            _ if label.contains(',') && label.split(',').all(|part| is_one_word(part.trim())) => {
                Caution::ListAsLetter
            }
            _ if is_word && !has_quotes => Caution::WordAsLetter { name: label.into() },
            _ => continue,
        };
        return context.warn(name.span, caution);
    }
}

fn is_one_word(text: &str) -> bool {
    !text.is_empty() && text.chars().all(char::is_alphanumeric)
}

/// Warns of digits that look like letters, and gives the bare letters.
fn in_rules<'r>(context: &mut Context<'_>, rules: &'r [Rule]) -> Vec<(&'r str, Span)> {
    let heads: FxHashSet<&str> = rules.iter().map(|rule| &*rule.head.text).collect();
    let nodes = || rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|tree| &tree.nodes);
    let is_head = |node: &Node| matches!(&node.operation, Operation::Name(name) if heads.contains(&**name));
    let is_letter =
        |node: &Node| matches!(node.operation, Operation::Name(_) | Operation::Quoted(_)) && !is_head(node);
    let has_letters = nodes().any(is_letter);
    let suspect = |rule: &Rule, tree: &Tree| {
        let digit = |digit| tree.nodes.iter().find(|node| is_digit(context, node, digit));
        let is_product = tree.nodes.iter().any(|node| matches!(node.operation, Operation::Product(_)));
        // `a . 0` and `X -> 0` are ways to write nothing, and `1 . X` has its uses beside letters.
        match has_letters {
            true => digit("0").filter(|_| {
                is_product && (tree.nodes.iter().any(is_head) || !tree.nodes.iter().any(is_letter))
            }),
            false if is_product => digit("0").or(digit("1")),
            false => digit("0").filter(|_| rule.alternatives.len() > 1),
        }
        .map(|node| node.span)
    };
    let found = rules.iter().find_map(|rule| rule.alternatives.iter().find_map(|tree| suspect(rule, tree)));
    found.into_iter().for_each(|span| context.warn(span, Caution::BinaryRule));
    rules.iter().flat_map(|rule| &rule.alternatives).for_each(|tree| signs(context, tree));
    let bare = nodes().filter(|node| is_letter(node));
    bare.filter_map(|node| {
        if let Operation::Name(name) = &node.operation { Some((&**name, node.span)) } else { None }
    })
    .collect()
}
