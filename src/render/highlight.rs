//! Input text as markup, character for character, in the tones that results have.

use super::markup::{Markup, Tone};
use crate::syntax::lexer::{Kind, is_capitalised, tokens};

/// `emphasised` holds the bytes at which brackets are to stand out.
pub fn highlight(text: &str, is_bound: &dyn Fn(&str) -> bool, emphasised: &[usize]) -> Markup {
    let mut out = Markup::default();
    let mut stream = tokens(text, 0).peekable();
    let (mut before, mut starts_line) = (Kind::Newline, false);
    while let Some(token) = stream.next() {
        let word = token.span.of(text);
        let opens = stream.peek().is_some_and(|next| matches!(next.kind, Kind::Open | Kind::OpenBrace));
        let tone = match token.kind {
            _ if emphasised.contains(&token.span.start()) => Tone::True,
            Kind::Colon if before == Kind::Newline => Tone::Keyword,
            Kind::Name if opens || (before == Kind::Colon && starts_line) => Tone::Keyword,
            Kind::Name
                if is_bound(word) || is_capitalised(word) || matches!(before, Kind::At | Kind::Let) =>
            {
                Tone::State
            }
            Kind::Name | Kind::Quoted => Tone::Letter,
            Kind::Top | Kind::Bot => Tone::State,
            Kind::Number | Kind::EmptySet | Kind::Epsilon => Tone::Constant,
            Kind::Let | Kind::Assert | Kind::Not | Kind::Trace | Kind::In => Tone::Keyword,
            Kind::Comment => Tone::Comment,
            Kind::Star | Kind::Dagger | Kind::Caret | Kind::At => Tone::Operator,
            kind if kind.continues_line() => Tone::Operator,
            _ => Tone::Plain,
        };
        out.put(Tone::Plain, &text[out.len()..token.span.start()]);
        out.put(tone, word);
        (before, starts_line) = (token.kind, before == Kind::Newline);
    }
    out.put(Tone::Plain, &text[out.len()..]);
    out
}

/// The bytes of the bracket at or just before `cursor` and of its partner, if there is such a pair.
pub fn matching_brackets(text: &str, cursor: usize) -> Option<[usize; 2]> {
    let mut open = Vec::new();
    let pairs = tokens(text, 0).filter_map(|token| match token.kind {
        Kind::Open | Kind::OpenBrace => {
            open.push(token.span.start());
            None
        }
        Kind::Close | Kind::CloseBrace => Some([open.pop()?, token.span.start()]),
        _ => None,
    });
    pairs
        .filter(|pair| pair.iter().any(|&at| at == cursor || at + 1 == cursor))
        .max_by_key(|pair| pair.contains(&cursor))
}
