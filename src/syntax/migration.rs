//! Reads the saved grammars whose non-terminals are numbers, as in `0 -> a . 1`.
//!
//! Files of formats 1 and 2 can have them: they are the states of an automaton, under the same names.

use super::lexer::{Token, TokenKind::*};
use super::statements::Lines;
use super::tree::Word;
use crate::objects::grammar::prefix_for_numbers;
use rustc_hash::FxHashSet;

/// Gives those non-terminals the names that `grammar(A)` gives them. Says whether a rule was just `0` or `1`,
/// which was taken for the constant though a non-terminal has that name.
pub fn name_numbered_non_terminals(lines: &mut Lines, text: &str) -> bool {
    let tokens = &lines.tokens;
    let kind =
        |index: usize, offset| index.checked_add_signed(offset).and_then(|at| tokens.get(at)).map(|t| t.kind);
    let is_head = |index: usize| {
        tokens[index].kind == Number
            && matches!(kind(index, -1), Some(OpenBrace | Newline | Semicolon))
            && matches!(kind(index, 1), Some(Arrow | Equals))
    };
    if !(0..tokens.len()).any(is_head) {
        return false;
    }
    let (mut renamed, mut is_ambiguous) = (Vec::new(), false);
    // For each open block: its numbered heads, the places of its numbers, and that of its brace.
    let mut blocks = Vec::<(FxHashSet<&str>, Vec<usize>, usize)>::new();
    for (index, token) in tokens.iter().enumerate() {
        let name = |token: Token| token.span.of(text).trim_matches('"');
        match (token.kind, blocks.last_mut()) {
            (OpenBrace, _) => blocks.push((FxHashSet::default(), Vec::new(), index)),
            (Number, Some((heads, numbers, _))) => {
                heads.extend(is_head(index).then_some(name(*token)));
                numbers.push(index);
            }
            // `0 = symbol("0")`
            (Quoted, Some((_, numbers, _)))
                if index >= 4 && is_head(index - 4) && kind(index, -3) == Some(Equals) =>
            {
                numbers.push(index)
            }
            (CloseBrace, _) => {
                let Some((heads, numbers, open)) = blocks.pop().filter(|block| !block.0.is_empty()) else {
                    continue;
                };
                let rows = (open..index).filter(|&at| matches!(kind(at, 1), Some(Arrow | Equals)));
                let prefix = prefix_for_numbers(rows.map(|at| name(tokens[at])));
                for at in numbers.into_iter().filter(|&at| heads.contains(name(tokens[at]))) {
                    let beside = |kinds: &[_]| {
                        [-1, 1].iter().filter_map(|&side| kind(at, side)).any(|k| kinds.contains(&k))
                    };
                    // No product was written with a constant in it, and no `0` beside another rule.
                    let is_constant = tokens[at].kind == Number
                        && !is_head(at)
                        && !beside(&[Dot, Parallel])
                        && (name(tokens[at]) == "1" || (name(tokens[at]) == "0" && !beside(&[Bar])));
                    is_ambiguous |= is_constant;
                    renamed.extend((!is_constant).then(|| (at, format!("{prefix}{}", name(tokens[at])))));
                }
            }
            _ => {}
        }
    }
    for (at, name) in renamed {
        lines.tokens[at].kind = Name;
        lines.respelled.push(Word { text: name.into(), span: lines.tokens[at].span });
    }
    lines.respelled.sort_by_key(|word| word.span.start());
    is_ambiguous
}
