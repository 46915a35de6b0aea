//! Input text as markup, character for character, in the tones that results have.

use super::markup::{Markup, Tone, markup};
use crate::syntax::lexer::{Token, TokenKind, is_capitalised, tokens};
use crate::syntax::openings::{Openings, starts_lemma};

/// `emphasised` holds the bytes at which brackets are to stand out.
pub fn highlight(text: &str, is_bound: &dyn Fn(&str) -> bool, emphasised: &[usize]) -> Markup {
    let mut out = Markup::default();
    let mut open = Openings::default();
    let classify = |token: Token| {
        if token.kind == TokenKind::Newline && !open.go_on_at(text, token.span.end()) {
            open = Openings::default();
        }
        open.take(text, token)
    };
    let mut stream = tokens(text, 0).map(classify).peekable();
    let (mut before, mut starts_line) = (TokenKind::Newline, false);
    while let Some(token) = stream.next() {
        let word = token.span.of(text);
        let opens =
            stream.peek().is_some_and(|next| matches!(next.kind, TokenKind::Open | TokenKind::OpenBrace));
        let tone = match token.kind {
            _ if emphasised.contains(&token.span.start()) => Tone::True,
            TokenKind::Colon if before == TokenKind::Newline => Tone::Keyword,
            TokenKind::Name if is_row_keyword(before, word, stream.peek().map(|next| next.kind)) => {
                Tone::Keyword
            }
            TokenKind::Name if before == TokenKind::Newline && starts_lemma(text, token) => Tone::Keyword,
            TokenKind::Name if opens || (before == TokenKind::Colon && starts_line) => Tone::Keyword,
            TokenKind::Name
                if is_bound(word)
                    || is_capitalised(word)
                    || matches!(before, TokenKind::At | TokenKind::Let) =>
            {
                Tone::State
            }
            TokenKind::Name | TokenKind::Quoted => Tone::Letter,
            TokenKind::Top | TokenKind::Bot => Tone::State,
            TokenKind::Number | TokenKind::EmptySet | TokenKind::Epsilon => Tone::Constant,
            TokenKind::Let | TokenKind::Assert | TokenKind::Not | TokenKind::Trace | TokenKind::In => {
                Tone::Keyword
            }
            TokenKind::If
            | TokenKind::Then
            | TokenKind::Else
            | TokenKind::For
            | TokenKind::Filter
            | TokenKind::Forall
            | TokenKind::Exists => Tone::Keyword,
            TokenKind::And
            | TokenKind::Or
            | TokenKind::Implies
            | TokenKind::Iff
            | TokenKind::Given
            | TokenKind::By => Tone::Keyword,
            TokenKind::Sign(_) if word.starts_with(char::is_alphabetic) => Tone::Keyword,
            TokenKind::Complement => Tone::Punctuation,
            TokenKind::Percent => Tone::State,
            TokenKind::Comment => Tone::Comment,
            TokenKind::Star | TokenKind::Dagger | TokenKind::Caret | TokenKind::At => Tone::Operator,
            kind if kind.continues_line() => Tone::Operator,
            _ => Tone::Plain,
        };
        out.put(Tone::Plain, &text[out.len()..token.span.start()]);
        out.put(tone, word);
        (before, starts_line) = (token.kind, before == TokenKind::Newline);
    }
    out.put(Tone::Plain, &text[out.len()..]);
    out
}

/// Whether `word` is `operator`, or the `tests` or the `exchange` of a row of a theory, by the tokens around it.
fn is_row_keyword(before: TokenKind, word: &str, after: Option<TokenKind>) -> bool {
    use TokenKind::*;
    matches!(before, OpenBrace | Semicolon | Newline)
        && match word {
            "tests" => matches!(after, Some(Name | Quoted | OpenSquare)),
            "operator" => before == Newline && after == Some(Name),
            "exchange" => matches!(after, Some(Semicolon | Newline | Comment | CloseBrace)),
            _ => false,
        }
}

/// Input on one line and without comments, as part of a result. Its letters have their quotes already.
pub fn quotation(text: &str, is_bound: &dyn Fn(&str) -> bool) -> Markup {
    let (written, mut out, mut gap) = (highlight(text, is_bound, &[]), Markup::default(), false);
    for (tone, text) in written.pieces().filter(|&(tone, text)| tone != Tone::Comment && !text.is_empty()) {
        let is_space = text.trim().is_empty();
        match tone {
            _ if is_space => out.add((!gap).then_some(" ")),
            Tone::Letter => out.put(Tone::State, text),
            _ => out.put(tone, text),
        }
        gap = is_space;
    }
    out
}

/// Input as a transcript shows it: a statement after a prompt, with its further lines indented.
pub fn echo(text: &str, is_statement: bool, is_bound: &dyn Fn(&str) -> bool) -> Markup {
    if is_statement {
        markup![(Tone::Comment, "> "), highlight(&text.replace('\n', "\n  "), is_bound, &[])]
    } else {
        highlight(text, is_bound, &[])
    }
}

/// The bytes of the bracket at or just before `cursor` and of its partner, if there is such a pair.
pub fn matching_brackets(text: &str, cursor: usize) -> Option<[usize; 2]> {
    let mut open = Vec::new();
    let pairs = tokens(text, 0).filter_map(|token| match token.kind {
        TokenKind::Open | TokenKind::OpenSquare | TokenKind::OpenBrace => {
            open.push(token.span.start());
            None
        }
        TokenKind::Close | TokenKind::CloseSquare | TokenKind::CloseBrace => {
            Some([open.pop()?, token.span.start()])
        }
        _ => None,
    });
    pairs
        .filter(|pair| pair.iter().any(|&at| at == cursor || at + 1 == cursor))
        .max_by_key(|pair| pair.contains(&cursor))
}
