//! The wording of syntax errors: what was probably meant, and how that is spelled.

use super::wording::{Wording, command_hint, excerpt, nearest};
use crate::syntax::error::{Expected, Rows, SyntaxError};
use crate::syntax::lexer::{Token, TokenKind, is_superscript};

const BLOCKS: &str = "the blocks are `automaton { ... }`, `grammar { ... }` and `poset { ... }`";
const POWERS: &str =
    "write `e^3` for three in sequence, `e^(3)` for three in parallel, and `e . e*` for one or more";
const LET: &str = "write `let NAME = VALUE`";

fn rows(sort: Rows) -> &'static str {
    match sort {
        Rows::Automaton => {
            "a row is `start q`, `accept q, r`, `states q, r`, `delta(q, a) = r` or `gamma(q, r, s) = t`"
        }
        Rows::Grammar => "a row is like `S -> a . S . b | 1`",
        Rows::Poset => "a row is `x: a` for an event and its letter, or `x < y`",
    }
}

/// The spans of `error` are ranges of `text`.
pub fn word(error: &SyntaxError, text: &str) -> Wording {
    let near = Surroundings { error, text };
    let Token { kind, span } = error.look(0);
    let (written, shown) = (span.of(text), near.shown(0));
    match error.expected {
        Expected::Value => near.not_a_value(),
        Expected::Operator => near.not_an_operator(),
        Expected::OneRelation => {
            Wording::at(span, "relations cannot be chained").help("ask one question in each statement")
        }
        Expected::Closing(open) => match open.of(text) {
            "{" => Wording::at(open, "this brace is never closed").help("add `}`"),
            _ => Wording::at(open, "this bracket is never closed").help("add `)`"),
        },
        Expected::NameToBind => near.unexpected("a name", LET),
        Expected::EqualsOfLet => near.unexpected("`=`", LET),
        Expected::Exponent => near.unexpected("a number", POWERS),
        Expected::EndOfExponent => near.unexpected("`)`", POWERS),
        Expected::StateAfterAt => near.unexpected("a state or non-terminal", "write `A@q1` or `G@X`"),
        Expected::OptionValue => near.unexpected("a word", "write `modulo = none`"),
        Expected::EndOfOptions => near.unexpected("`)`", "options come last"),
        Expected::KnownBlock => Wording::at(span, format!("there is no block called `{shown}`")).suggest(
            written,
            ["automaton", "grammar", "poset"],
            BLOCKS,
        ),
        Expected::Row(Rows::Automaton) if kind == TokenKind::Name => Wording::at(
            span,
            format!("no row starts with `{shown}`"),
        )
        .suggest(written, ["start", "accept", "states", "delta", "gamma"], rows(Rows::Automaton)),
        Expected::Row(sort @ Rows::Automaton) => near.unexpected("a row", rows(sort)),
        Expected::Row(sort @ Rows::Grammar) => near.unexpected("a non-terminal", rows(sort)),
        Expected::Row(Rows::Poset) | Expected::Event => near.unexpected("an event", rows(Rows::Poset)),
        Expected::EndOfRow(sort) => near
            .unexpected("the end of the row", &format!("rows end at a line end or `;`, and {}", rows(sort))),
        Expected::Mark(mark, sort) => {
            let spelling = match mark {
                TokenKind::Open => "`(`",
                TokenKind::Close => "`)`",
                TokenKind::Comma => "`,`",
                TokenKind::Arrow => "`->`",
                _ => "`=`",
            };
            near.unexpected(spelling, rows(sort))
        }
        Expected::State => near.unexpected("a state", "a state is a name such as `q0`, or `top` or `bot`"),
        Expected::Letter => {
            near.unexpected("a letter", "double quotes make anything a letter, as in `\"0\"`")
        }
        Expected::LetterOrOrder => near.unexpected("`:` or `<`", rows(Rows::Poset)),
    }
}

/// The tokens around the one that did not fit.
struct Surroundings<'a> {
    error: &'a SyntaxError,
    text: &'a str,
}

impl Surroundings<'_> {
    fn look(&self, offset: isize) -> Token {
        self.error.look(offset)
    }

    fn shown(&self, offset: isize) -> String {
        excerpt(self.look(offset).span.of(self.text))
    }

    /// The token before or after an operator, if it is a whole operand; else a stand-in.
    fn operand_or(&self, offset: isize, stand_in: &str) -> String {
        let simple =
            matches!(self.look(offset).kind, TokenKind::Name | TokenKind::Quoted | TokenKind::Number);
        if simple { self.shown(offset) } else { stand_in.to_owned() }
    }

    fn unexpected(&self, wanted: &str, help: &str) -> Wording {
        let Token { kind, span } = self.look(0);
        let message = match kind {
            TokenKind::Invalid => return self.invalid_token(),
            TokenKind::End => format!("expected {wanted}, but the statement ends"),
            TokenKind::Newline => format!("expected {wanted}, but the line ends"),
            TokenKind::Let
            | TokenKind::Assert
            | TokenKind::Not
            | TokenKind::Trace
            | TokenKind::In
            | TokenKind::Epsilon => {
                format!("expected {wanted}, found the reserved word `{}`", self.shown(0))
            }
            _ => format!("expected {wanted}, found `{}`", self.shown(0)),
        };
        Wording::at(span, message).help(help)
    }

    fn invalid_token(&self) -> Wording {
        let span = self.look(0).span;
        let (text, shown) = (span.of(self.text), self.shown(0));
        let at = |message: &str| Wording::at(span, message);
        let stray = || at(&format!("`{shown}` is not part of the language"));
        match text.chars().next().unwrap_or_default() {
            '"' if text == "\"\"" => at("a letter cannot be empty").help("the empty pomset is `1`"),
            '"' if text.len() == 1 || !text.ends_with('"') => {
                at("this quote is never closed").help("add `\"`")
            }
            '"' => at("a letter cannot hold a control character").help("remove it"),
            '0'..='9' => at("a name cannot start with a digit")
                .help(format!("write `\"{shown}\"` for a letter of that name")),
            '[' | ']' => stray().help("group with `(` and `)`"),
            '?' => stray().help("write `(1 + e)` for an optional `e`"),
            '&' => stray().help("parallel composition is `||`"),
            '\'' | '`' => stray().help("letters are quoted with double quotes, as in `\"Send\"`"),
            '/' | '%' => stray().help("a comment starts with `#`"),
            '-' => stray().help("a name may hold `_`, and a letter in double quotes may hold anything"),
            '∪' => stray().help("choice is `+`"),
            '⊆' | '⊇' => stray().help("inclusion is `<=` or `>=`"),
            '≠' | '∉' => stray().help("ask `e == f` or `U in e`; `assert not` states the opposite"),
            c if is_superscript(c) => stray().help("write `e^2` for a power"),
            '\x1b' => at("a terminal's colour code is not part of the language")
                .help("remove it; `--color never` prints results without them"),
            c if c.is_control() => {
                at(&format!("the control character U+{:04X} is not part of the language", c as u32))
                    .help("remove it")
            }
            _ => stray().help("`:help syntax` lists the operators; double quotes make anything a letter"),
        }
    }

    /// For a token that stands where a value should begin.
    fn not_a_value(&self) -> Wording {
        let (before, here) = (self.look(-1), self.look(0));
        match (before.kind, here.kind) {
            (_, TokenKind::Invalid) => self.invalid_token(),
            (_, TokenKind::Open) => Wording::at(here.span.to(self.look(1).span), "`()` is not a value")
                .help("write `1` for the empty pomset, or `0` for no behaviour"),
            (TokenKind::Plus, _) => {
                let e = self.operand_or(-2, "e");
                Wording::at(before.span, "`+` is choice, not \"one or more\", and needs a right side")
                    .help(format!("write `{e} . {e}*` for one or more"))
            }
            (_, TokenKind::Not) => {
                self.unexpected("a value", "`not` only follows `assert`; the letter is `\"not\"`")
            }
            (_, TokenKind::Let | TokenKind::Assert | TokenKind::Trace) => self.unexpected(
                "a value",
                &format!("it starts a statement; the letter is `\"{}\"`", self.shown(0)),
            ),
            (_, TokenKind::In) => self.unexpected("a value", "the letter is `\"in\"`"),
            (_, TokenKind::Top | TokenKind::Bot) => {
                self.unexpected("a value", "a state of an automaton is written `A@top`")
            }
            (_, TokenKind::OpenBrace) => self.unexpected(
                "a value",
                "braces follow `automaton`, `grammar` or `poset`; group with `(` and `)`",
            ),
            (TokenKind::Arrow | TokenKind::Bar, _) if self.error.in_rule => {
                self.unexpected("a right-hand side", "write `1` for the empty one")
            }
            (TokenKind::End, TokenKind::Greater) => {
                self.unexpected("a value", "leave out the `>` of a transcript")
            }
            (TokenKind::End, kind) if kind.continues_line() => {
                self.unexpected("a value", "to go on over two lines, end the first with the operator")
            }
            _ => self.unexpected("a value", "a value starts with a letter, a name, `0`, `1` or `(`"),
        }
    }

    /// For a token that stands after a whole value.
    fn not_an_operator(&self) -> Wording {
        let (before, here) = (self.look(-1), self.look(0));
        let at = |message: &str| Wording::at(here.span, message);
        let (e, f) = (self.operand_or(-1, "e"), self.operand_or(1, "f"));
        match here.kind {
            TokenKind::Name
            | TokenKind::Quoted
            | TokenKind::Number
            | TokenKind::Open
            | TokenKind::Epsilon
            | TokenKind::EmptySet => {
                let f = self.operand_or(0, "(...)");
                let starts_statement = self.look(-2).kind == TokenKind::End && e.len() > 2;
                let help = match nearest(&e, ["let", "assert", "trace"]).filter(|_| starts_statement) {
                    Some(keyword) => format!("did you mean `{keyword}`?"),
                    None if starts_statement && let Some(hint) = command_hint(&e) => hint,
                    None => format!("write `{e} . {f}` for a sequence, or `{e} || {f}` for parallel"),
                };
                at("there is no juxtaposition: an operator is missing here").help(help)
            }
            TokenKind::Semicolon => at("`;` is not sequential composition")
                .help(format!("write `{e} . {f}`, or give each statement its own line")),
            TokenKind::Bar if self.error.in_rule => at("`|` only separates whole alternatives")
                .help("write each one out, as in `a . b | a . c`, or give the choice a non-terminal"),
            TokenKind::Bar => at("a single `|` could be choice or parallel")
                .help(format!("write `{e} + {f}` for choice, or `{e} || {f}` for parallel")),
            TokenKind::Equals
                if before.kind == TokenKind::Dagger && before.span.end() == here.span.start() =>
            {
                at("there is no `!=`").help(
                    "ask `e == f`, or write `assert not e == f`; a parallel star before `==` is `e! == f`",
                )
            }
            TokenKind::Equals => at("a single `=` only follows `let`")
                .help(format!("write `{e} == {f}` to compare, or `let {e} = {f}` to bind")),
            TokenKind::Close | TokenKind::CloseBrace => at(&format!("`{}` closes nothing", self.shown(0)))
                .help("remove it, or open a bracket before it"),
            TokenKind::Arrow => self.unexpected(
                "an operator",
                "each rule has its own row of `grammar { ... }`, and rows end at a line end or `;`",
            ),
            TokenKind::Not => self.unexpected("an operator", "write `assert not U in X`"),
            _ => self.unexpected("an operator", "the binary operators are `+`, `||` and `.`"),
        }
    }
}
