//! The text in a picture: broken into lines, measured, and in the paper's fonts.

use super::geometry::{Point, point};
use super::hasse::needs_quotes;
use crate::render::text::markup::{Markup, Tone};

pub const LINE_HEIGHT: f64 = 0.4;
/// What a line takes without the space above and below it.
const INK_HEIGHT: f64 = 0.3;
pub const SCRIPT_SCALE: f64 = 0.75;
/// Bytes of a state name that may get a subscript.
const SHORT_NAME: usize = 16;

/// How wide a format sets a character that is not ASCII.
pub type ForeignWidth = fn(char) -> f64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Font {
    /// Letters.
    Sans,
    /// States.
    Italic,
    /// Operators and punctuation.
    Upright,
    Subscript,
    Superscript,
}

pub type Line = Vec<(Font, String)>;

#[derive(Clone, Debug, Default)]
pub struct Text {
    pub lines: Vec<Line>,
    pub size: Point,
}

/// `q12'` as `q`, `12` and `'`, if the name is of the kind that the paper writes with a subscript.
pub fn subscripted(name: &str) -> Option<[&str; 3]> {
    let unprimed = name.trim_end_matches('\'');
    let stem = unprimed.trim_end_matches(|c: char| c.is_ascii_digit());
    (name.len() <= SHORT_NAME && stem.len() == 1 && stem.starts_with(|c: char| c.is_ascii_alphabetic()))
        .then(|| [stem, &unprimed[stem.len()..], &name[unprimed.len()..]])
}

/// A generous guess at the width of a character, if it is one that every format has.
pub fn known_width(c: char) -> Option<f64> {
    Some(match c {
        ' ' | ',' | '.' | ':' | ';' | '\'' | 'i' | 'j' | 'l' | '′' => 0.11,
        '(' | ')' | 'f' | 'r' | 't' => 0.14,
        'A'..='Z' | 'm' | 'w' | '+' | '=' | '%' | '&' | '#' | '@' | '⊤' | '⊥' => 0.3,
        ' '..='~' | '∥' | '†' | 'δ' | 'γ' | 'ε' => 0.185,
        _ => return None,
    })
}

fn runs((tone, text): (Tone, &str)) -> Line {
    match (tone, text) {
        (Tone::Letter | Tone::QuotedLetter, _) if needs_quotes(text) => {
            vec![(Font::Sans, format!("\"{text}\""))]
        }
        (Tone::Letter | Tone::QuotedLetter | Tone::BareLetter, _) => vec![(Font::Sans, text.into())],
        (Tone::State, "top") => vec![(Font::Upright, "⊤".into())],
        (Tone::State, "bot") => vec![(Font::Upright, "⊥".into())],
        (Tone::State, _) => match subscripted(text) {
            Some([stem, digits, primes]) => vec![
                (Font::Italic, stem.into()),
                (Font::Subscript, digits.into()),
                (Font::Upright, "′".repeat(primes.len())),
            ],
            None => vec![(Font::Italic, text.into())],
        },
        (Tone::Operator, _) if text.starts_with(['†', '^']) => {
            vec![(Font::Superscript, text.trim_start_matches('^').into())]
        }
        _ => vec![(Font::Upright, text.into())],
    }
}

impl Text {
    /// A line that is wider than `wanted` ends after a comma or an operator. Only one that is wider than
    /// `widest` ends inside a name, if it can after a `_`.
    pub fn of(markup: &Markup, [wanted, widest]: [f64; 2], foreign_width: ForeignWidth) -> Self {
        let width = |&(font, c): &(Font, char)| {
            let scale = if matches!(font, Font::Subscript | Font::Superscript) { SCRIPT_SCALE } else { 1.0 };
            scale * known_width(c).unwrap_or_else(|| foreign_width(c))
        };
        let glyphs: Vec<(Font, char)> = (markup.pieces().flat_map(runs))
            .flat_map(|(font, text)| Vec::from_iter(text.chars().map(|c| (font, c))))
            .collect();
        let (mut text, mut rest) = (Self::default(), &glyphs[..]);
        while !rest.is_empty() {
            let overflow = |room: f64| {
                let mut used = 0.0;
                rest.iter().position(|glyph| {
                    used += width(glyph);
                    used > room
                })
            };
            let after = |at: usize, marks: &[char]| {
                rest[at] == (Font::Upright, ' ') && marks.contains(&rest[at - 1].1)
            };
            let last_break =
                |fit: usize, marks: &[char]| (1..=fit).rev().find(|&at| after(at, marks)).map(|at| at + 1);
            let inside_name = |fit: usize| {
                let underscore = rest[..fit].iter().rposition(|glyph| glyph.1 == '_');
                underscore.map_or(fit.max(1), |at| at + 1)
            };
            let most = overflow(widest);
            let end = overflow(wanted).and_then(|fit| {
                last_break(fit, &[',', '+'])
                    .or_else(|| {
                        (fit + 1..most.unwrap_or(rest.len())).find(|&at| after(at, &[','])).map(|at| at + 1)
                    })
                    .or_else(|| {
                        most.map(|most| last_break(most, &['·', '∥']).unwrap_or_else(|| inside_name(most)))
                    })
            });
            let end = end.unwrap_or(rest.len());
            let line = rest[..end].strip_suffix(&[(Font::Upright, ' ')]).unwrap_or(&rest[..end]);
            text.size.x = text.size.x.max(line.iter().map(width).sum());
            let same_font = line.chunk_by(|one, other| one.0 == other.0);
            text.lines
                .push(same_font.map(|run| (run[0].0, run.iter().map(|glyph| glyph.1).collect())).collect());
            rest = &rest[end..];
        }
        text.size.y =
            text.lines.len().checked_sub(1).map_or(0.0, |more| INK_HEIGHT + more as f64 * LINE_HEIGHT);
        text
    }

    /// Each line, with its centre when the whole is centred at `centre`.
    pub fn lines_around(&self, centre: Point) -> impl Iterator<Item = (Point, &Line)> {
        let top = centre.y + (self.size.y - INK_HEIGHT) / 2.0;
        (0..)
            .zip(&self.lines)
            .map(move |(row, line)| (point(centre.x, top - f64::from(row) * LINE_HEIGHT), line))
    }
}
