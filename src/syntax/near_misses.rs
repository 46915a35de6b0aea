//! The wording of syntax errors: what was probably meant, and how that is spelled.

use super::failure::{Failure, command_hint, excerpt, nearest};
use super::lexer::{Kind, Token, is_superscript};
use super::parser::Parser;

impl Parser<'_> {
    fn shown(&self, offset: isize) -> String {
        excerpt(self.look(offset).span.of(self.text))
    }

    /// The token before or after an operator, if it is a whole operand; else a stand-in.
    fn operand_or(&self, offset: isize, stand_in: &str) -> String {
        let simple = matches!(self.look(offset).kind, Kind::Name | Kind::Quoted | Kind::Number);
        if simple { self.shown(offset) } else { stand_in.to_owned() }
    }

    pub(super) fn unexpected(&self, wanted: &str, help: &str) -> Failure {
        let Token { kind, span } = self.peek();
        let message = match kind {
            Kind::Invalid => return self.invalid_token(),
            Kind::End => format!("expected {wanted}, but the statement ends"),
            Kind::Newline => format!("expected {wanted}, but the line ends"),
            Kind::Let | Kind::Assert | Kind::Not | Kind::Trace | Kind::In | Kind::Epsilon => {
                format!("expected {wanted}, found the reserved word `{}`", self.shown(0))
            }
            _ => format!("expected {wanted}, found `{}`", self.shown(0)),
        };
        Failure::at(span, message).help(help)
    }

    fn invalid_token(&self) -> Failure {
        let span = self.peek().span;
        let (text, shown) = (span.of(self.text), self.shown(0));
        let at = |message: &str| Failure::at(span, message);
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
    pub(super) fn not_a_value(&self) -> Failure {
        let (before, here) = (self.look(-1), self.peek());
        match (before.kind, here.kind) {
            (_, Kind::Invalid) => self.invalid_token(),
            (_, Kind::Open) => Failure::at(here.span.to(self.look(1).span), "`()` is not a value")
                .help("write `1` for the empty pomset, or `0` for no behaviour"),
            (Kind::Plus, _) => {
                let e = self.operand_or(-2, "e");
                Failure::at(before.span, "`+` is choice, not \"one or more\", and needs a right side")
                    .help(format!("write `{e} . {e}*` for one or more"))
            }
            (_, Kind::Not) => {
                self.unexpected("a value", "`not` only follows `assert`; the letter is `\"not\"`")
            }
            (_, Kind::Let | Kind::Assert | Kind::Trace) => self.unexpected(
                "a value",
                &format!("it starts a statement; the letter is `\"{}\"`", self.shown(0)),
            ),
            (_, Kind::In) => self.unexpected("a value", "the letter is `\"in\"`"),
            (_, Kind::Top | Kind::Bot) => {
                self.unexpected("a value", "a state of an automaton is written `A@top`")
            }
            (_, Kind::OpenBrace) => self.unexpected(
                "a value",
                "braces follow `automaton`, `grammar` or `poset`; group with `(` and `)`",
            ),
            (Kind::Arrow | Kind::Bar, _) if self.in_grammar => {
                self.unexpected("a right-hand side", "write `1` for the empty one")
            }
            (Kind::End, Kind::Greater) => self.unexpected("a value", "leave out the `>` of a transcript"),
            (Kind::End, kind) if kind.continues_line() => {
                self.unexpected("a value", "to go on over two lines, end the first with the operator")
            }
            _ => self.unexpected("a value", "a value starts with a letter, a name, `0`, `1` or `(`"),
        }
    }

    /// For a token that stands after a whole value.
    pub(super) fn not_an_operator(&self) -> Failure {
        let (before, here) = (self.look(-1), self.peek());
        let at = |message: &str| Failure::at(here.span, message);
        let (e, f) = (self.operand_or(-1, "e"), self.operand_or(1, "f"));
        match here.kind {
            Kind::Name | Kind::Quoted | Kind::Number | Kind::Open | Kind::Epsilon | Kind::EmptySet => {
                let f = self.operand_or(0, "(...)");
                let starts_statement = self.look(-2).kind == Kind::End && e.len() > 2;
                let help = match nearest(&e, ["let", "assert", "trace"]).filter(|_| starts_statement) {
                    Some(keyword) => format!("did you mean `{keyword}`?"),
                    None if starts_statement && let Some(hint) = command_hint(&e) => hint,
                    None => format!("write `{e} . {f}` for a sequence, or `{e} || {f}` for parallel"),
                };
                at("there is no juxtaposition: an operator is missing here").help(help)
            }
            Kind::Semicolon => at("`;` is not sequential composition")
                .help(format!("write `{e} . {f}`, or give each statement its own line")),
            Kind::Bar if self.in_grammar => at("`|` only separates whole alternatives")
                .help("write each one out, as in `a . b | a . c`, or give the choice a non-terminal"),
            Kind::Bar => at("a single `|` could be choice or parallel")
                .help(format!("write `{e} + {f}` for choice, or `{e} || {f}` for parallel")),
            Kind::Equals if before.kind == Kind::Dagger && before.span.end() == here.span.start() => at(
                "there is no `!=`",
            )
            .help("ask `e == f`, or write `assert not e == f`; a parallel star before `==` is `e! == f`"),
            Kind::Equals => at("a single `=` only follows `let`")
                .help(format!("write `{e} == {f}` to compare, or `let {e} = {f}` to bind")),
            Kind::Close | Kind::CloseBrace => at(&format!("`{}` closes nothing", self.shown(0)))
                .help("remove it, or open a bracket before it"),
            Kind::Arrow => self.unexpected(
                "an operator",
                "each rule has its own row of `grammar { ... }`, and rows end at a line end or `;`",
            ),
            Kind::Not => self.unexpected("an operator", "write `assert not U in X`"),
            _ => self.unexpected("an operator", "the binary operators are `+`, `||` and `.`"),
        }
    }
}
