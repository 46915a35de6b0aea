//! Markup as text for a terminal or a pipe: spelling, quotes and colour.

use super::markup::{Markup, Tone};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::syntax::lexer::is_bare_letter;
use owo_colors::XtermColors;
use std::fmt::Write;
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub unicode: bool,
    pub colour: bool,
    /// Whether a name is bound, so that the letter of that name needs quotes to read back.
    pub is_bound: &'a dyn Fn(&str) -> bool,
}

/// The one palette. Each colour is a mid-tone, with a contrast of at least 3.5 to 1 on both black and
/// white, and nothing is told by colour alone.
fn paint(tone: Tone) -> owo_colors::Style {
    let plain = owo_colors::Style::new();
    let colour = |index: u8| plain.color(XtermColors::from(index));
    match tone {
        Tone::Plain | Tone::Punctuation | Tone::Reference => plain,
        Tone::Letter | Tone::QuotedLetter | Tone::BareLetter | Tone::Applied => colour(30),
        Tone::State => colour(133),
        Tone::Unit | Tone::Constant => colour(32),
        Tone::Operator | Tone::Relation => colour(166),
        Tone::Keyword => plain.bold(),
        Tone::Comment => colour(243),
        Tone::True => colour(28).bold(),
        Tone::False => colour(160).bold(),
        Tone::Unknown => colour(130).bold(),
    }
}

fn ascii(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        '·' => ".",
        '∥' => "||",
        '†' => "!",
        'δ' => "delta",
        'γ' => "gamma",
        '→' => "->",
        '⇒' => "=>",
        '≡' => "==",
        '≃' => "~",
        '≤' | '⪯' => "<=",
        '≺' => "<",
        '⊒' => "refined by",
        '⊑' => "refines",
        '≠' => "/=",
        '⋆' => "?",
        '∪' => "u",
        'ε' => "eps",
        '∅' => "{}",
        '∈' => "in",
        '∧' => "and",
        '…' => "...",
        '□' => "_",
        '─' => "-",
        '│' => "|",
        '\u{2500}'..='\u{257f}' => "+",
        _ => return None,
    })
}

impl Style<'_> {
    /// Plain ASCII, with no names bound.
    pub const PLAIN: Style<'static> = Style { unicode: false, colour: false, is_bound: &|_| false };

    /// For the inside of a block, which outer bindings do not reach.
    pub fn local(self) -> Style<'static> {
        Style { unicode: self.unicode, colour: self.colour, ..Style::PLAIN }
    }

    fn painted(&self, tone: Tone, out: &mut String, write: impl FnOnce(&mut String)) {
        if !self.colour || paint(tone).is_plain() {
            return write(out);
        }
        let _ = write!(out, "{}", paint(tone).prefix_formatter());
        write(out);
        let _ = write!(out, "{}", paint(tone).suffix_formatter());
    }

    fn write(&self, tone: Tone, text: &str, out: &mut String) {
        self.painted(tone, out, |out| match tone {
            Tone::Letter if is_bare_letter(text) && !(self.is_bound)(text) => out.push_str(text),
            Tone::Letter | Tone::QuotedLetter => out.extend(["\"", text, "\""]),
            Tone::BareLetter | Tone::Applied => out.push_str(text),
            Tone::State if !matches!(text, "□" | "…") => out.push_str(text),
            // Few fonts have this sign.
            Tone::Operator if text == " ⨟ " => out.push_str(" ; "),
            _ if self.unicode || text.is_ascii() => out.push_str(text),
            _ => text.chars().for_each(|c| match ascii(c) {
                Some(spelling) => out.push_str(spelling),
                None => out.push(c),
            }),
        });
    }

    /// For markup that quotes input: colours it, and changes no character.
    pub fn verbatim(&self, markup: &Markup) -> String {
        let mut out = String::new();
        markup.pieces().for_each(|(tone, text)| self.painted(tone, &mut out, |out| out.push_str(text)));
        out
    }

    pub fn render(&self, markup: &Markup) -> String {
        let mut out = String::with_capacity(markup.len());
        markup.pieces().for_each(|(tone, text)| self.write(tone, text, &mut out));
        out
    }

    /// [`Style::render`] for markup of any length.
    pub fn render_within(&self, markup: &Markup, budget: &Budget) -> Limited<String> {
        let mut out = String::with_capacity(markup.len());
        markup
            .pieces()
            .try_for_each(|(tone, text)| budget.tick().map(|()| self.write(tone, text, &mut out)))?;
        Ok(out)
    }

    /// The columns that one line of markup takes up.
    pub fn width(&self, markup: &Markup) -> usize {
        Style { colour: false, ..*self }.render(markup).width()
    }
}
