//! The wording of syntax errors: what was probably meant, and how that is spelled.

use crate::base::budget::Budget;
use crate::objects::term::Terms;
use crate::render::wording::{Wording, as_sequence, command_hint, excerpt, nearest, parses};
use crate::syntax::error::{Expected, Rows, SyntaxError};
use crate::syntax::formats::regex;
use crate::syntax::latex;
use crate::syntax::lexer::{Token, TokenKind};
use crate::syntax::lookalikes::raised_letter;
use crate::syntax::relations::Relation;
use crate::syntax::span::Span;

const BLOCKS: &str = "the blocks are `automaton { ... }`, `nfa { ... }`, `branching { ... }`, `grammar { ... }`, `poset { ... }` and `theory { ... }`";
const POWERS: &str =
    "write `e^3` for three in sequence, `e^(3)` for three in parallel, and `e . e*` for one or more";
const NONDETERMINISM: &str =
    "several starts or targets need an `nfa`, as in `nfa { start p, q; delta(p, a) = p, q }`";
const SILENT: &str = "an automaton has no empty transitions; to have them, write `nfa` for `automaton`";
const IF: &str = "write `if CLAIM then X else Y`";
const IFF: &str = "write `iff` between claims, or `==` between languages";
const BY: &str = "`by` comes last, as in `CLAIM given T by first, second(e, f)`";
const LET: &str = "write `let NAME = VALUE`";

fn rows(sort: Rows) -> &'static str {
    match sort {
        Rows::Automaton => {
            "a row is `start q`, `accept q, r`, `states q, r`, `delta(q, a) = r` or `gamma(q, r, s) = t`"
        }
        Rows::Branching => {
            "a row is `start p`, `accept q`, `states q`, `delta(p, a) = q`, `fork(p) = r, s` or `join(t, u) = q`"
        }
        Rows::Grammar => "a row is like `S -> a . S . b | 1`",
        Rows::Saved => "a row is `NAME = VALUE`, and the last is the value",
        Rows::Theory => "a row is like `a . b <= b . a`, `tests p, q` or `exchange`, or is another theory",
        Rows::Poset => "a row is `x: a` for an event and its letter, `x < y`, or an event alone",
    }
}

/// The spans of `error` are ranges of `text`.
pub fn word(error: &SyntaxError, text: &str) -> Wording {
    let near = Surroundings { error, text };
    let Token { kind, span } = error.look(0);
    let (written, shown) = (span.of(text), near.shown(0));
    match error.expected {
        _ if let Some(arrow) = near.double_arrow() => {
            Wording::at(arrow, format!("there is no `{}`", arrow.of(text))).help(IFF)
        }
        Expected::Value | Expected::Letter if written == "∈" => {
            Wording::at(span, "`∈` is membership, and not the empty word")
                .help("write `ε` for the empty word")
        }
        Expected::Value => near.not_a_value(),
        Expected::Operator => near.not_an_operator(),
        Expected::OneRelation if kind == TokenKind::Range => {
            Wording::at(span, "ranges cannot be chained").help("join two questions with `and`")
        }
        Expected::OneRelation => Wording::at(span, "these relations cannot be chained")
            .help("a chain has `==`, `<=` and `refines`, or `==` and `>=`; join other questions with `and`"),
        Expected::Closing(open) => match open.of(text) {
            "{" => Wording::at(open, "this brace is never closed").help("add `}`"),
            "[" => Wording::at(open, "this bracket is never closed").help("add `]`"),
            "$" => Wording::at(open, "this `$` is never closed").help("add `$`"),
            _ => Wording::at(open, "this bracket is never closed").help("add `)`"),
        },
        Expected::NameToBind => near.unexpected("a name", LET),
        Expected::EqualsOfLet => near.unexpected("`=`", LET),
        Expected::Exponent => near.unexpected("a number", POWERS),
        Expected::EndOfExponent => near.unexpected("`}`", POWERS),
        Expected::StateAfterAt => near.unexpected("a state or non-terminal", "write `A@q1` or `G@X`"),
        Expected::Parameter => {
            near.unexpected("a name or `)`", "write `let f(x, y) = VALUE`; `if` tells cases apart")
        }
        Expected::ParametersOfOperator => {
            near.unexpected("`(`", "write `operator meet(x, y)`, with a name for each argument")
        }
        Expected::ColonOfLemma => {
            near.unexpected("`:`", "write `lemma NAME: CLAIM`, with `forall` for its variables")
        }
        Expected::Citation => near.unexpected("the name of a lemma", BY),
        Expected::EndOfCitations => near.unexpected("`,` or the end of the claim", BY),
        Expected::Then => near.unexpected("`then`", IF),
        Expected::Else => near.unexpected("`else`", IF),
        Expected::Variable => near.unexpected("a variable", "write a name, or `[g, h]` to take a pair apart"),
        Expected::InOfFor => near.unexpected("`in`", "write `[f(x) for x in L]`"),
        Expected::ColonOfQuantifier => near.unexpected("`:`", "write `forall x, y in D: CLAIM`"),
        Expected::EndOfOptions => near.unexpected("`)`", "options come last"),
        Expected::KnownBlock if let Some(wording) = near.braces_after_a_name() => wording,
        Expected::State if matches!(kind, TokenKind::OpenBrace | TokenKind::OpenSquare) => {
            near.unexpected("a state", NONDETERMINISM)
        }
        Expected::EndOfRow(Rows::Automaton)
            if matches!(kind, TokenKind::Comma | TokenKind::Bar | TokenKind::Plus)
                && (near.look(-2).kind == TokenKind::Equals || near.look(-2).span.of(text) == "start") =>
        {
            near.unexpected("the end of the row", NONDETERMINISM)
        }
        Expected::Letter if kind == TokenKind::Epsilon && near.look(-1).kind == TokenKind::Comma => {
            near.unexpected("a letter", SILENT)
        }
        Expected::Row(Rows::Saved | Rows::Theory) => near.not_a_value(),
        Expected::EndOfRow(Rows::Theory) if kind == TokenKind::Equals => {
            Wording::at(span, "a single `=` only follows `let`").help("write `==` for an equation")
        }
        Expected::EndOfRow(Rows::Theory) if kind != TokenKind::Comma && near.shown(-1) != "test" => {
            near.not_an_operator()
        }
        Expected::KnownBlock => Wording::at(span, format!("there is no block called `{shown}`")).suggest(
            written,
            ["automaton", "nfa", "branching", "grammar", "poset", "theory"],
            BLOCKS,
        ),
        Expected::Row(Rows::Automaton) if kind == TokenKind::Name => Wording::at(
            span,
            format!("no row starts with `{shown}`"),
        )
        .suggest(written, ["start", "accept", "states", "delta", "gamma"], rows(Rows::Automaton)),
        Expected::Row(Rows::Branching) if kind == TokenKind::Name => {
            Wording::at(span, format!("no row starts with `{shown}`")).suggest(
                written,
                ["start", "accept", "states", "delta", "fork", "join"],
                rows(Rows::Branching),
            )
        }
        Expected::Row(sort @ (Rows::Automaton | Rows::Branching)) => near.unexpected("a row", rows(sort)),
        Expected::Row(sort @ Rows::Grammar) => near.unexpected("a non-terminal", rows(sort)),
        Expected::Row(Rows::Poset) | Expected::Event => near.unexpected("an event", rows(Rows::Poset)),
        Expected::EndOfRow(sort) => near
            .unexpected("the end of the row", &format!("rows end at a line end or `;`, and {}", rows(sort))),
        Expected::Mark(mark, sort) => {
            let spelling = match mark {
                TokenKind::Open => "`(`",
                TokenKind::Close => "`)`",
                TokenKind::Comma => "`,`",
                TokenKind::CloseBrace => "`}`",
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

/// Whether a token of this kind follows a value, and never starts one.
fn is_between_values(kind: TokenKind) -> bool {
    use TokenKind::*;
    matches!(kind, End | Newline | Close | CloseSquare | CloseBrace | Comma | Semicolon | Star)
        || (kind.continues_line() && kind != Minus)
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
        use TokenKind::{EmptySet, Epsilon, Name, Number, Quoted};
        let simple = matches!(self.look(offset).kind, Name | Quoted | Number | Epsilon | EmptySet);
        if simple { self.shown(offset) } else { stand_in.to_owned() }
    }

    /// The same, with quotes on digits.
    fn as_letter(&self, offset: isize) -> String {
        let operand = self.operand_or(offset, "e");
        if self.look(offset).kind == TokenKind::Number { as_sequence(&operand) } else { operand }
    }

    /// The `<->` or `<=>` that this token is part of.
    fn double_arrow(&self) -> Option<Span> {
        let pairs = [-1, 0].map(|first| self.look(first).span.to(self.look(first + 1).span));
        pairs.into_iter().find(|pair| matches!(pair.of(self.text), "<->" | "<=>"))
    }

    /// Whether what stands before this token could be the head of a rule.
    fn follows_a_head(&self) -> bool {
        use TokenKind::{End, Equals, Name, Newline};
        self.error.in_rule
            || matches!((self.look(-2).kind, self.look(-1).kind), (End | Equals | Newline, Name))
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

    /// `a{2,3}` of a regex tool, or the subscript `e_{2}` of LaTeX.
    fn braces_after_a_name(&self) -> Option<Wording> {
        let length = (2..7).find(|&offset| self.look(offset).kind == TokenKind::CloseBrace)?;
        let (name, span) = (self.shown(0), self.look(0).span.to(self.look(length).span));
        if name.ends_with('_') && length == 3 {
            let (stem, index) = (name.trim_end_matches('_'), self.shown(2));
            let help =
                format!("write `{name}{index}` or `{stem}{index}`; `letter({stem}, n)` numbers a letter");
            return Some(Wording::at(span, "a subscript in braces is not read").help(help));
        }
        self.counted_repetition(&name, 1)
            .map(|help| Wording::at(span, "braces do not count repetitions").help(help))
    }

    /// What to write for `e{m}`, `e{m,}` or `e{m,n}`, whose brace is `offset` tokens on.
    fn counted_repetition(&self, e: &str, offset: isize) -> Option<String> {
        use TokenKind::{CloseBrace, Comma, Number, OpenBrace};
        let (m, n) = (self.shown(offset + 1), self.shown(offset + 3));
        match [0, 1, 2, 3, 4].map(|step| self.look(offset + step).kind) {
            [OpenBrace, Number, CloseBrace, ..] => Some(format!("write `{e}^{m}` for that many in sequence")),
            [OpenBrace, Number, Comma, CloseBrace, _] => {
                Some(format!("write `{e}^{m} . {e}*` for {m} or more"))
            }
            [OpenBrace, Number, Comma, Number, CloseBrace] => {
                Some(format!("write `sum([{e}^n for n in {m}..{n}])`, or `{e}^{m} + ... + {e}^{n}`"))
            }
            _ => None,
        }
    }

    /// The text around this token that has no space in it, if it could be a textbook's expression.
    fn textbook_expression(&self) -> Option<&str> {
        use TokenKind::*;
        let fits = |offset| {
            let kind = self.look(offset).kind;
            matches!(kind, Name | Number | Open | Close | Star | Plus | Bar | Epsilon | EmptySet | Parallel)
                || matches!(kind, Caret | OpenBrace | CloseBrace | Dagger)
        };
        let touches = |offset: isize| {
            fits(offset - 1)
                && fits(offset)
                && self.look(offset - 1).span.end() == self.look(offset).span.start()
        };
        let (first, last) =
            ((-40..=0).rfind(|&offset| !touches(offset))?, (1..40).find(|&offset| !touches(offset))? - 1);
        let text = self.look(first).span.to(self.look(last).span).of(self.text);
        let read = regex::read(text, &mut Terms::default(), &Budget::default());
        (first < 0 && read.is_ok_and(|(_, doubts)| doubts.is_empty())).then_some(text)
    }

    fn starts_operand(&self, offset: isize) -> bool {
        use TokenKind::*;
        matches!(self.look(offset).kind, Name | Quoted | Number | Open | Epsilon | EmptySet | Complement)
    }

    /// For an operand right after `*`, if that may have been meant as a product.
    fn product_with_star(&self) -> Option<Wording> {
        let (star, operand) = (self.look(-1), self.look(-2));
        let is_apart = operand.span.end() < star.span.start();
        if star.kind != TokenKind::Star || !operand.kind.ends_operand() || !is_apart {
            return None;
        }
        let (e, f) = (self.operand_or(-2, "(...)"), self.operand_or(0, "(...)"));
        let wording =
            Wording::at(star.span, format!("`{}` is the Kleene star, and not a product", self.shown(-1)));
        Some(wording.help(format!("write `{e} . {f}` for the product")))
    }

    /// For the backslash of a symbol such as `\<le>`.
    fn symbol_of_isabelle(&self) -> Option<Wording> {
        let span = self.look(0).span.to(self.look(3).span);
        let name = span.of(self.text).strip_prefix("\\<")?.strip_suffix('>')?;
        let plain = match name {
            "and" | "or" | "not" => Some(name),
            "longrightarrow" | "Longrightarrow" => Some("implies"),
            "longleftrightarrow" => Some("iff"),
            "zero" => Some("0"),
            "one" => Some("1"),
            _ => latex::meaning(name),
        };
        let wording = Wording::at(span, "the symbols of Isabelle are not read by name");
        Some(wording.help(
            plain.map_or("`:help syntax` lists the operators".into(), |sign| format!("write `{sign}`")),
        ))
    }

    /// From the token `offset` places on to the end of the statement.
    fn rest(&self, offset: isize) -> String {
        excerpt(self.look(offset).span.to(self.look(self.error.tokens.len() as isize).span).of(self.text))
    }

    fn invalid_token(&self) -> Wording {
        let span = self.look(0).span;
        let (text, shown) = (span.of(self.text), self.shown(0));
        let at = |message: &str| Wording::at(span, message);
        let stray = || at(&format!("`{shown}` is not part of the language"));
        let is_between_operands = self.look(-1).kind.ends_operand() && self.starts_operand(1);
        match text.chars().next().unwrap_or_default() {
            '"' if text == "\"\"" && self.shown(-2) == "regex" => {
                at("the expression is empty").help("write `regex(\"ε\")` for the empty word")
            }
            '"' if text == "\"\"" => at("a letter cannot be empty").help("the empty pomset is `ε` or `eps`"),
            '"' if text.len() == 1 || !text.ends_with('"') => {
                at("this quote is never closed").help("add `\"`")
            }
            '"' => at("a letter cannot hold a control character").help("remove it"),
            '0'..='9' if self.error.in_rule => {
                at("there is no juxtaposition, and a digit needs quotes to be a letter")
                    .help(format!("write `{}` for a sequence", as_sequence(text)))
            }
            '0'..='9' => at("a name cannot start with a digit")
                .help(format!("write `\"{shown}\"` for a letter of that name")),
            '\\' if text.len() > 1 => stray().help("`:help latex` lists the commands that are read"),
            '\\' if let Some(wording) = self.symbol_of_isabelle() => wording,
            '\\' | '∖' if is_between_operands => {
                stray().help("write `difference(X, Y)` for the members of X that Y lacks")
            }
            '\\' => stray().help("`:help latex` lists the commands that are read"),
            '&' if self.shown(1) == "&" => stray().help("write `and` between claims"),
            '&' if !is_between_operands => {
                stray().help("the `&` of an `align` is passed over only before a relation; leave it out")
            }
            '?' => stray().help("write `(1 + e)` for an optional `e`"),
            '&' | '∩' => stray().help(format!(
                "write `intersect({}, {})` for languages, or `and` between claims",
                self.operand_or(-1, "X"),
                self.operand_or(1, "Y")
            )),
            '\'' | '`' => stray().help("letters are quoted with double quotes, as in `\"Send\"`"),
            '/' => stray().help("a comment starts with `#`"),
            '⁺' => stray().help(format!("write `{0} . {0}*` for one or more", self.operand_or(-1, "e"))),
            '⧢' => stray().help(format!(
                "write `interleavings({0} || {1})` for the shuffle, or `{0} || {1}` for parallel",
                self.operand_or(-1, "X"),
                self.operand_or(1, "Y")
            )),
            '⊂' | '⊊' => {
                stray().help("write `X <= Y` for inclusion, and add `and not X == Y` if it is strict")
            }
            '⊃' | '⊋' => {
                stray().help("write `X >= Y` for inclusion, and add `and not X == Y` if it is strict")
            }
            '↔' | '⟷' => stray().help(IFF),
            '≠' | '∉' => stray().help("ask `e == f` or `U in e`; `assert not` states the opposite"),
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
            (_, TokenKind::Dagger) if self.starts_operand(1) && self.shown(0) == "!" => {
                Wording::at(here.span, "`!` is the parallel star, and stands after its operand")
                    .help(format!("write `~{}` for the complement of a test, or `not` before a claim", self.operand_or(1, "(...)")))
            }
            (TokenKind::Plus, kind) if is_between_values(kind) => {
                let e = self.operand_or(-2, "e");
                Wording::at(before.span, "`+` is choice, not \"one or more\", and needs a right side")
                    .help(format!("write `{e} . {e}*` for one or more"))
            }
            (_, TokenKind::Not) => {
                self.unexpected("a value", "`not` stands before a whole claim; the letter is `\"not\"`")
            }
            (_, TokenKind::Let | TokenKind::Assert | TokenKind::Trace) => self.unexpected(
                "a value",
                &format!("it starts a statement; the letter is `\"{}\"`", self.shown(0)),
            ),
            (_, TokenKind::In) => self.unexpected("a value", "the letter is `\"in\"`"),
            (_, TokenKind::Top | TokenKind::Bot) if self.error.tokens.iter().any(|token| token.kind == TokenKind::At) => {
                self.unexpected("a value", "a state of an automaton is written `A@top` or `A@bot`")
            }
            (_, TokenKind::Top) => self.unexpected(
                "a value",
                "no expression has all pomsets; write `(a + b)*` for all words over `a` and `b`, or take a letter with rows that put others below it",
            ),
            (_, TokenKind::Bot) => self.unexpected("a value", "write `0` for the empty language"),
            (TokenKind::Given, TokenKind::OpenBrace) => self.unexpected("a theory", "write `given theory { ... }`"),
            (_, TokenKind::OpenBrace) => self.unexpected(
                "a value",
                "braces follow `automaton`, `grammar`, `poset` or `theory`; group with `(` and `)`",
            ),
            (TokenKind::Arrow | TokenKind::Bar, _) if self.error.in_rule => {
                self.unexpected("a right-hand side", "write `1` for the empty one")
            }
            (TokenKind::End, TokenKind::Sign(Relation::Greater)) => {
                self.unexpected("a value", "leave out the `>` of a transcript")
            }
            (_, TokenKind::Minus) => self.unexpected(
                "a value",
                "there is no complement; `difference(X, Y)` has the members of X that Y lacks",
            ),
            (TokenKind::Newline, TokenKind::Sign(_)) => self.unexpected(
                "a value",
                "a line end ends the row; put a chain of several lines in round brackets",
            ),
            (TokenKind::End, TokenKind::Sign(_)) => self.unexpected(
                "a value",
                "to go on over two lines, end the first with the relation, or put the whole in round brackets",
            ),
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
        let quantifier = match (&*e, here.span.of(self.text)) {
            ("for", "all" | "each" | "every" | "any") | ("all" | "foreach", _) => Some("forall"),
            ("there", "exists" | "exist" | "is") | ("for", "some") | ("exist" | "some", _) => Some("exists"),
            _ => None,
        };
        match here.kind {
            TokenKind::Name if let Some(word) = quantifier => {
                Wording::at(before.span.to(here.span), format!("the quantifier is the one word `{word}`"))
                    .help(format!("write `{word} x: CLAIM`, or `{word} x in D: CLAIM`"))
            }
            _ if self.starts_operand(0)
                && let Some(wording) = self.product_with_star() =>
            {
                wording
            }
            TokenKind::Name | TokenKind::Number
                if self.error.in_rule
                    && [before, here].iter().any(|token| token.kind == TokenKind::Number) =>
            {
                at("there is no juxtaposition, and a digit needs quotes to be a letter").help(format!(
                    "write `{} . {}` for a sequence",
                    self.as_letter(-1),
                    self.as_letter(0)
                ))
            }
            TokenKind::Name
            | TokenKind::Quoted
            | TokenKind::LongPomset
            | TokenKind::Number
            | TokenKind::Open
            | TokenKind::Epsilon
            | TokenKind::EmptySet => {
                let f = self.operand_or(0, "(...)");
                let starts_statement = self.look(-2).kind == TokenKind::End && e.len() > 2;
                let is_after_star = before.kind == TokenKind::Star && self.look(-2).kind.ends_operand();
                let no_product = if is_after_star {
                    "; `*` is always the Kleene star, so for a product put `.` in its place"
                } else {
                    ""
                };
                let help = match nearest(&e, ["let", "assert", "trace"]).filter(|_| starts_statement) {
                    Some(keyword) => format!("did you mean `{keyword}`?"),
                    None if starts_statement && let Some(hint) = command_hint(&e) => hint,
                    None if before.span.to(here.span).of(self.text).contains("\\ ") => {
                        "write `difference(X, Y)` for the members of X that Y lacks".into()
                    }
                    None if let Some(n) = f.chars().next().and_then(raised_letter) => {
                        format!("write `^{n}` for a power")
                    }
                    None if let Some(text) = self.textbook_expression() => {
                        format!(
                            "write `regex(\"{text}\")` for a textbook expression, or put `.` between all the parts of a sequence{no_product}"
                        )
                    }
                    None if e == "e" && before.span.of(self.text) != "e" => {
                        format!("write `. {f}` for a sequence, or `|| {f}` for parallel{no_product}")
                    }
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
            TokenKind::Equals if self.look(1).kind == TokenKind::Sign(Relation::Greater) => {
                at("there is no `=>`").help("write `implies` between claims, or `>=` between languages")
            }
            TokenKind::Equals => {
                let (left, right) =
                    (excerpt(self.error.tokens[0].span.to(before.span).of(self.text)), self.rest(1));
                let (comparison, binding) = (format!("{left} == {right}"), format!("let {left} = {right}"));
                let starts_with_name = self.error.at == 1 && before.kind == TokenKind::Name;
                at("a single `=` only follows `let`").help(if parses(&comparison) && parses(&binding) {
                    format!("write `{comparison}` to compare, or `{binding}` to bind")
                } else if starts_with_name {
                    format!("write `==` to compare, or `let {left} = VALUE` to bind")
                } else {
                    "write `==` to compare".into()
                })
            }
            TokenKind::OpenBrace if let Some(help) = self.counted_repetition("e", 0) => {
                at("braces do not count repetitions").help(help)
            }
            TokenKind::Then | TokenKind::Else | TokenKind::Filter => self.unexpected("an operator", IF),
            TokenKind::For => self.unexpected("an operator", "write `[f(x) for x in L]`, in square brackets"),
            TokenKind::Close | TokenKind::CloseSquare | TokenKind::CloseBrace => {
                at(&format!("`{}` closes nothing", self.shown(0)))
                    .help("remove it, or open a bracket before it")
            }
            TokenKind::Arrow if !self.follows_a_head() => {
                self.unexpected("an operator", "write `implies` between claims")
            }
            TokenKind::Arrow => self.unexpected(
                "an operator",
                "each rule has its own row of `grammar { ... }`, and rows end at a line end or `;`",
            ),
            TokenKind::Not if self.look(1).kind == TokenKind::In => {
                self.unexpected("an operator", "write `not U in X`")
            }
            TokenKind::Not => self.unexpected(
                "an operator",
                "`not` stands before a whole claim, and the operands of a sequence need `.` between them",
            ),
            _ => self.unexpected("an operator", "the binary operators are `+`, `||` and `.`"),
        }
    }
}
