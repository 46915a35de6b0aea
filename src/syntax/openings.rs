//! What is open at a place in a statement. This settles where the statement ends, and which names are
//! keywords.
//!
//! No word of a claim is reserved. `and` and its like are keywords only where an operator is due, and
//! `if`, `forall` and `exists` only where a value is due and another follows. A letter could not stand in
//! either place. Likewise `~` is a relation where an operator is due, and a complement where a value is.

use super::lexer::{Token, TokenKind, tokens};
use super::relations::Relation;

/// Tokens within which the `then` of an `if ~` is looked for, so that reading stays linear.
const LONGEST_CONDITION: usize = 10_000;

#[derive(Clone, Copy, PartialEq)]
enum Opening {
    Round,
    Square,
    /// The braces of an automaton, a grammar or a poset, inside which no name is a keyword.
    Rows,
    /// The braces of a saved value or a theory, whose rows are values.
    Parts,
    /// The braces of an exponent or a complement.
    Group,
    /// An `if` that waits for its `then`.
    Condition,
    /// An `if` that waits for its `else`.
    Conditional,
}

impl Opening {
    fn is_conditional(self) -> bool {
        matches!(self, Self::Condition | Self::Conditional)
    }
}

#[derive(Default)]
pub struct Openings {
    open: Vec<Opening>,
    /// The last token that was not a comment or a skipped line end.
    last: Option<Token>,
    is_after_operand: bool,
    continues_line: bool,
    /// Whether the statement has come to its list of citations, which goes on after a comma.
    is_citing: bool,
    tokens_taken: usize,
}

/// The words that stand between values, besides those of relations.
const INFIX_WORDS: [(&str, TokenKind); 10] = [
    ("and", TokenKind::And),
    ("or", TokenKind::Or),
    ("implies", TokenKind::Implies),
    ("iff", TokenKind::Iff),
    ("given", TokenKind::Given),
    ("by", TokenKind::By),
    ("then", TokenKind::Then),
    ("else", TokenKind::Else),
    ("for", TokenKind::For),
    ("if", TokenKind::Filter),
];

pub fn infix_word(name: &str) -> Option<TokenKind> {
    let listed = INFIX_WORDS.iter().find(|(word, _)| *word == name).map(|entry| entry.1);
    listed.or_else(|| Relation::spelled(name).map(TokenKind::Sign))
}

/// Whether the last line of `text` ends in the `\\` of LaTeX.
pub fn ends_in_line_break(text: &str) -> bool {
    text.strip_suffix('\n').unwrap_or(text).trim_end_matches(' ').ends_with("\\\\")
}

fn starts_value(kind: TokenKind) -> bool {
    use TokenKind::*;
    matches!(
        kind,
        Name | Quoted
            | Number
            | Open
            | OpenSquare
            | Percent
            | Not
            | EmptySet
            | Epsilon
            | Forall
            | Exists
            | Complement
    )
}

fn is_before(text: &str, token: Token, kind: TokenKind) -> bool {
    tokens(text, token.span.end()).next().is_some_and(|next| next.kind == kind)
}

/// Whether the text from `token` on is `lemma NAME:`.
pub fn starts_lemma(text: &str, token: Token) -> bool {
    let is_named = |name: Token| name.kind == TokenKind::Name && is_before(text, name, TokenKind::Colon);
    token.span.of(text) == "lemma" && tokens(text, token.span.end()).next().is_some_and(is_named)
}

/// The keyword that `token` is, where a value is due.
fn prefix_word(text: &str, token: Token) -> Option<TokenKind> {
    let kind = match token.span.of(text) {
        "if" => TokenKind::If,
        "forall" => TokenKind::Forall,
        "exists" => TokenKind::Exists,
        _ => return None,
    };
    let mut ahead = tokens(text, token.span.end()).filter(|token| token.kind != TokenKind::Dollar);
    let next = ahead.next()?;
    let is_operator = next.kind == TokenKind::Name
        && infix_word(next.span.of(text))
            .is_some_and(|word| !matches!(word, TokenKind::Filter | TokenKind::Given | TokenKind::By))
        && ahead.next().is_some_and(|after| starts_value(after.kind) || after.kind == TokenKind::Newline);
    let fits = if kind == TokenKind::If {
        starts_value(next.kind)
    } else {
        matches!(next.kind, TokenKind::Name | TokenKind::OpenSquare)
    };
    (fits && !is_operator).then_some(kind)
}

impl Openings {
    fn keyword(&self, text: &str, token: Token) -> Option<TokenKind> {
        let last = self.last.map(|last| (last.kind, last.span.of(text)));
        match last {
            _ if self.open.last() == Some(&Opening::Rows) => None,
            Some((TokenKind::At | TokenKind::Caret | TokenKind::Let, _)) => None,
            // These commands can do without their colon.
            Some((_, "bind" | "help")) if self.tokens_taken == 1 => None,
            Some((_, "lemma")) if self.tokens_taken == 1 && is_before(text, token, TokenKind::Colon) => None,
            Some((_, "operator"))
                if self.tokens_taken == 1
                    && token.span.of(text) == "by"
                    && text[token.span.end()..].trim_start().starts_with('(') =>
            {
                None
            }
            // A test may be called `by`.
            Some((_, "tests"))
                if token.span.of(text) == "by" && self.open.last() == Some(&Opening::Parts) =>
            {
                None
            }
            _ if self.is_after_operand => infix_word(token.span.of(text)),
            _ => prefix_word(text, token).or_else(|| self.has_then(text, token).then_some(TokenKind::If)),
        }
    }

    /// Whether `token` is an `if` before `~`, with a `then` ahead that no other `if` takes. Without one, it
    /// is a letter, and the `~` is a relation.
    fn has_then(&self, text: &str, token: Token) -> bool {
        use TokenKind::*;
        let is_before_tilde = |token: Token| {
            token.span.of(text) == "if"
                && tokens(text, token.span.end()).next().is_some_and(|next| next.span.of(text) == "~")
        };
        if !is_before_tilde(token) {
            return false;
        }
        let innermost = || self.open.iter().rev().take(LONGEST_CONDITION);
        let mut waiting = 1 + innermost().take_while(|&&open| open == Opening::Condition).count();
        // Were it a letter, the statement would end at a line end that comes after each `else`.
        let mut unfinished = innermost().take_while(|open| open.is_conditional()).count();
        let is_in_brackets =
            matches!(innermost().nth(unfinished), Some(Opening::Round | Opening::Square | Opening::Group));
        let (mut depth, mut last) = (0, If);
        for next in tokens(text, token.span.end()).take(LONGEST_CONDITION) {
            let kind = match next.kind {
                Comment | Dollar => continue,
                Newline if is_in_brackets || unfinished > 0 || depth > 0 || last.continues_line() => continue,
                Name if matches!(last, At | Caret) => Name,
                Name if last.ends_operand() => infix_word(next.span.of(text)).unwrap_or(Name),
                Name if is_before_tilde(next) => If,
                Name => prefix_word(text, next).unwrap_or(Name),
                kind => kind,
            };
            match kind {
                Open | OpenSquare | OpenBrace => depth += 1,
                Close | CloseSquare | CloseBrace if depth > 0 => depth -= 1,
                _ if depth > 0 => {}
                Close | CloseSquare | CloseBrace | Newline | Semicolon => return false,
                If => (waiting, unfinished) = (waiting + 1, unfinished + 1),
                Else => unfinished = unfinished.saturating_sub(1),
                Then if waiting == 1 => return true,
                Then => waiting -= 1,
                _ => {}
            }
            last = kind;
        }
        false
    }

    /// Takes in the next token, and gives it back with the kind that it has here.
    pub fn take(&mut self, text: &str, mut token: Token) -> Token {
        use TokenKind::*;
        if token.kind == Name {
            token.kind = self.keyword(text, token).unwrap_or(Name);
        } else if !self.is_after_operand && token.span.of(text) == "~" {
            token.kind = Complement;
        }
        let is_conditional = |last: &mut Opening| last.is_conditional();
        match token.kind {
            Comment => return token,
            Newline if !self.ends_row() => return token,
            Open => self.open.push(Opening::Round),
            OpenSquare => self.open.push(Opening::Square),
            OpenBrace => self.open.push(match self.last {
                Some(last) if matches!(last.kind, Caret | Complement) => Opening::Group,
                Some(last) if matches!(last.span.of(text), "saved" | "theory") => Opening::Parts,
                _ => Opening::Rows,
            }),
            If => self.open.push(Opening::Condition),
            Then if let Some(last @ Opening::Condition) = self.open.last_mut() => {
                *last = Opening::Conditional
            }
            Else => drop(self.open.pop_if(is_conditional)),
            Close | CloseSquare => {
                while self.open.pop_if(is_conditional).is_some() {}
                self.open.pop_if(|last| matches!(last, Opening::Round | Opening::Square));
            }
            CloseBrace => {
                while let Some(Opening::Round | Opening::Square | Opening::Condition | Opening::Conditional) =
                    self.open.pop()
                {}
            }
            _ => {}
        }
        self.is_after_operand =
            if token.kind == Dollar { self.is_after_operand } else { token.kind.ends_operand() };
        self.is_citing |= token.kind == By && self.open.is_empty();
        self.continues_line = (token.kind == Comma && self.is_citing)
            || token.kind.continues_line()
            || (token.kind == Colon && self.open.last() != Some(&Opening::Rows));
        (self.last, self.tokens_taken) = (Some(token), self.tokens_taken + 1);
        token
    }

    /// Whether a line end after an operand would be passed over.
    pub fn is_in_brackets(&self) -> bool {
        !matches!(self.open.last(), None | Some(Opening::Rows | Opening::Parts))
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Whether the statement goes on past a line end here.
    pub fn any(&self) -> bool {
        self.continues_line || !self.open.is_empty()
    }

    /// Whether a line end here ends a row of a block.
    pub fn ends_row(&self) -> bool {
        !self.continues_line && matches!(self.open.last(), Some(Opening::Rows | Opening::Parts))
    }

    /// Whether the line at the byte `line` is part of the statement. One that can only start a statement
    /// is not, so a forgotten bracket spoils no statement but its own.
    pub fn go_on_at(&self, text: &str, line: usize) -> bool {
        let starts_statement = |token: Token| {
            matches!(token.kind, TokenKind::Let | TokenKind::Assert | TokenKind::Trace | TokenKind::Colon)
                || starts_lemma(text, token)
        };
        let first = || tokens(text, line).next();
        if self.any() {
            return !first().is_some_and(starts_statement);
        }
        // A chain that is pasted from an `align`.
        ends_in_line_break(&text[..line])
            && self.is_after_operand
            && first().is_some_and(|token| matches!(token.kind, TokenKind::Sign(_) | TokenKind::Equals))
    }

    /// For a text whose start has been cut off, so that the last token is no longer where it was.
    pub fn forget_last(&mut self) {
        self.last = self.last.map(|last| Token { span: Default::default(), ..last });
    }
}
