//! Tokens. Every text has some: what is not part of the language is [`TokenKind::Invalid`].

use super::latex::{greek_letter, meaning};
use super::lookalikes::plain;
use super::relations::Relation;
use super::span::Span;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while, take_while1};
use nom::character::complete::{alpha1, anychar, char, digit1, one_of, satisfy};
use nom::combinator::{map, not, opt, recognize, value, verify};
use nom::sequence::preceded;
use nom::{IResult, Parser};
use unicode_normalization::char::is_combining_mark;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    Quoted,
    Number,
    /// All of a [long pomset](super::long_pomset).
    LongPomset,
    Let,
    Assert,
    Not,
    Trace,
    In,
    // These are names, until `openings` finds them in a place where only a keyword can stand.
    If,
    Then,
    Else,
    For,
    /// The `if` of a comprehension.
    Filter,
    Forall,
    Exists,
    And,
    Or,
    Implies,
    Iff,
    Given,
    By,
    /// Any relation but `in`. One that is a word is a name too, at first.
    Sign(Relation),
    /// `\bar`, or `~` where a value is due.
    Complement,
    EmptySet,
    Epsilon,
    Top,
    Bot,
    Plus,
    Minus,
    Range,
    Parallel,
    Dot,
    Star,
    Dagger,
    Caret,
    /// Raised digits.
    Superscript,
    Percent,
    Dollar,
    At,
    Equals,
    Bar,
    Arrow,
    Comma,
    Colon,
    Semicolon,
    Open,
    Close,
    OpenSquare,
    CloseSquare,
    OpenBrace,
    CloseBrace,
    Comment,
    Newline,
    Invalid,
    /// Stands after the last token of a statement.
    End,
}

impl TokenKind {
    /// Whether an operator is due after this.
    pub fn ends_operand(self) -> bool {
        use TokenKind::*;
        matches!(
            self,
            Name | Quoted
                | Number
                | LongPomset
                | EmptySet
                | Epsilon
                | Top
                | Bot
                | Percent
                | Star
                | Dagger
                | Superscript
                | Close
                | CloseSquare
                | CloseBrace
        )
    }

    /// Whether a line that ends in this goes on.
    pub fn continues_line(self) -> bool {
        use TokenKind::*;
        matches!(
            self,
            Plus | Minus
                | Range
                | Given
                | By
                | Sign(_)
                | Complement
                | And
                | Or
                | Implies
                | Iff
                | Then
                | Else
                | Parallel
                | Dot
                | In
                | Equals
                | Bar
                | Arrow
        )
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

impl Token {
    /// Whether it is `¬` or its like, and not the word `not`.
    pub fn is_negation_sign(self, text: &str) -> bool {
        self.kind == TokenKind::Not && is_negation_sign(self.span.of(text))
    }
}

pub fn is_negation_sign(written: &str) -> bool {
    written.starts_with(['¬', '\\'])
}

const RESERVED: [(&str, TokenKind); 8] = [
    ("let", TokenKind::Let),
    ("assert", TokenKind::Assert),
    ("not", TokenKind::Not),
    ("trace", TokenKind::Trace),
    ("in", TokenKind::In),
    ("eps", TokenKind::Epsilon),
    ("epsilon", TokenKind::Epsilon),
    ("ε", TokenKind::Epsilon),
];

/// The kind of a word, wherever it stands.
pub fn kind_of_word(word: &str) -> TokenKind {
    RESERVED.iter().find(|(reserved, _)| *reserved == word).map_or(TokenKind::Name, |entry| entry.1)
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

/// Superscripts are left out, so that `a²` is not silently a new letter.
pub fn continues_name(c: char) -> bool {
    c.is_ascii_alphanumeric()
        || matches!(c, '_' | '\'')
        || (!c.is_ascii() && !is_superscript(c) && (c.is_alphanumeric() || is_combining_mark(c)))
}

pub fn is_superscript(c: char) -> bool {
    matches!(c, '¹' | '²' | '³' | '⁰' | '⁴'..='⁹')
}

pub fn is_capitalised(name: &str) -> bool {
    name.chars().next().is_some_and(char::is_uppercase)
}

pub fn is_name(text: &str) -> bool {
    matches!(word(text), Ok(("", TokenKind::Name)))
}

/// Whether `name`, unbound and without quotes, reads as the letter of that name.
pub fn is_bare_letter(name: &str) -> bool {
    is_name(name) && !is_capitalised(name) && plain(name).is_none()
}

type Lexed<'a> = IResult<&'a str, TokenKind, ()>;

fn word(input: &str) -> Lexed<'_> {
    map(recognize((satisfy(starts_name), take_while(continues_name))), kind_of_word).parse(input)
}

fn number(input: &str) -> Lexed<'_> {
    let malformed = (digit1, take_while1(continues_name));
    alt((
        value(TokenKind::Number, (digit1, not(satisfy(continues_name)))),
        value(TokenKind::Invalid, malformed),
    ))
    .parse(input)
}

/// There are no escapes: a letter holds anything but quotes and control characters.
fn quoted(input: &str) -> Lexed<'_> {
    let letter = (char('"'), take_while1(|c: char| c != '"' && !c.is_control()), char('"'));
    let malformed = (char('"'), take_till(|c| c == '"' || c == '\n'), opt(char('"')));
    alt((value(TokenKind::Quoted, letter), value(TokenKind::Invalid, malformed))).parse(input)
}

/// A command of LaTeX. One that is not known is a single invalid token.
fn latex(input: &str) -> Lexed<'_> {
    let font = alt((tag("mathsf"), tag("mathit"), tag("mathrm"), tag("mathtt"), tag("text")));
    let greek = verify(alpha1, |command| greek_letter(command).is_some());
    let subscript = (char('_'), take_while1(|c: char| c.is_ascii_alphanumeric()));
    let known = |command| match command {
        "bar" | "overline" => TokenKind::Complement,
        _ if let Some(relation) = Relation::spelled(&format!("\\{command}")) => TokenKind::Sign(relation),
        _ => {
            let plain = meaning(command).and_then(|sign| alt((word, symbol)).parse(sign).ok());
            plain.map_or(TokenKind::Invalid, |(_, kind)| kind)
        }
    };
    let command = alt((
        value(TokenKind::Name, (font, char('{'), word, char('}'))),
        value(TokenKind::Name, (greek, opt(subscript), take_while(|c| c == '\''))),
        map(alt((tag("left("), tag("right)"), alpha1, recognize(one_of("|()[]")))), known),
    ));
    preceded(char('\\'), command).parse(input)
}

/// What follows any spaces. LaTeX has more of them, and in an `align` the `\\` that ends a line and the `&`
/// before a relation.
fn after_spaces(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(' ');
        match text.as_bytes() {
            [b'\\', b',' | b';' | b' ' | b'!' | b'\\', ..] => text = &text[2..],
            [b'&', ..] if starts_with_relation(&text[1..]) => text = &text[1..],
            _ => return text,
        }
    }
}

fn starts_with_relation(text: &str) -> bool {
    let next = symbol(text.trim_start_matches(' '));
    matches!(next, Ok((_, TokenKind::Sign(_) | TokenKind::In | TokenKind::Equals | TokenKind::Arrow)))
}

/// A relation that is written in symbols.
fn sign(input: &str) -> Lexed<'_> {
    let read = |(spelling, relation)| Some((input.strip_prefix(spelling)?, TokenKind::Sign(relation)));
    Relation::spellings().find_map(read).ok_or(nom::Err::Error(()))
}

fn symbol(input: &str) -> Lexed<'_> {
    let single = |c| match c {
        '+' | '∪' => TokenKind::Plus,
        '-' | '−' | '–' => TokenKind::Minus,
        '%' => TokenKind::Percent,
        '$' => TokenKind::Dollar,
        '[' => TokenKind::OpenSquare,
        ']' => TokenKind::CloseSquare,
        '¬' => TokenKind::Not,
        '∧' => TokenKind::And,
        '∨' => TokenKind::Or,
        '⇒' | '⟹' => TokenKind::Implies,
        '⇔' | '⟺' => TokenKind::Iff,
        '∀' => TokenKind::Forall,
        '∃' => TokenKind::Exists,
        '.' | '·' | '⋅' | '∙' | '∘' | '⨾' => TokenKind::Dot,
        '∥' | '‖' => TokenKind::Parallel,
        '*' | '∗' | '⋆' => TokenKind::Star,
        '!' | '†' => TokenKind::Dagger,
        '^' => TokenKind::Caret,
        '@' => TokenKind::At,
        '∅' => TokenKind::EmptySet,
        '⊤' => TokenKind::Top,
        '⊥' => TokenKind::Bot,
        '∈' => TokenKind::In,
        '|' => TokenKind::Bar,
        '→' => TokenKind::Arrow,
        ',' => TokenKind::Comma,
        ':' => TokenKind::Colon,
        ';' => TokenKind::Semicolon,
        '(' => TokenKind::Open,
        ')' => TokenKind::Close,
        '{' => TokenKind::OpenBrace,
        '}' => TokenKind::CloseBrace,
        '\n' => TokenKind::Newline,
        _ => TokenKind::Invalid,
    };
    alt((
        value(TokenKind::Parallel, tag("||")),
        value(TokenKind::Range, tag("..")),
        value(TokenKind::Superscript, take_while1(is_superscript)),
        latex,
        // Word processors turn the hyphen into a dash.
        value(TokenKind::Arrow, (satisfy(|c| matches!(c, '-' | '–' | '—' | '−')), char('>'))),
        value(TokenKind::Comment, (char('#'), take_till(|c| c == '\n'))),
        verify(map(anychar, single), |&kind| kind != TokenKind::Invalid),
        sign,
        value(TokenKind::Equals, char('=')),
        value(TokenKind::Invalid, anychar),
    ))
    .parse(input)
}

/// The tokens that are nearly all of a long pomset, each with its length. This is only a shorter way.
#[inline]
fn commonest(bytes: &[u8]) -> Option<(usize, TokenKind)> {
    match bytes {
        [b'a'..=b'z', b' ' | b')', ..] => Some((1, TokenKind::Name)),
        [b'.', next, ..] if *next != b'.' => Some((1, TokenKind::Dot)),
        [b'|', b'|', ..] => Some((2, TokenKind::Parallel)),
        [b'(', ..] => Some((1, TokenKind::Open)),
        [b')', ..] => Some((1, TokenKind::Close)),
        _ => None,
    }
}

/// The tokens of `text` from the byte `from` on.
pub fn tokens(text: &str, from: usize) -> impl Iterator<Item = Token> {
    let mut rest = &text[from..];
    std::iter::from_fn(move || {
        let here = after_spaces(rest);
        let (after, kind) = match commonest(here.as_bytes()) {
            Some((length, kind)) => (&here[length..], kind),
            None => alt((word, number, quoted, symbol)).parse(here).ok()?,
        };
        rest = after;
        Some(Token { kind, span: Span::new(text.len() - here.len(), text.len() - after.len()) })
    })
}

/// An argument of a command, such as a path: any run of characters, or a quoted one.
pub(super) fn argument(text: &str, from: usize) -> Option<(Span, usize)> {
    let here = text[from..].trim_start_matches(' ');
    let in_quotes = (char('"'), take_till(|c| c == '"' || c == '\n'), char('"'));
    let bare = (not(char('#')), take_while1(|c| c != ' ' && c != '\n'));
    let parsed: IResult<_, _, ()> = alt((value(1, in_quotes), value(0, bare))).parse(here);
    let (after, quotes) = parsed.ok()?;
    let end = text.len() - after.len();
    Some((Span::new(text.len() - here.len() + quotes, end - quotes), end))
}
