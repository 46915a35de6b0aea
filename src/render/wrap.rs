//! Breaks markup into lines: at spaces where it can, and inside a word where it must.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::render::markup::{Markup, Tone, markup};
use crate::render::style::Style;
use unicode_width::UnicodeWidthStr;

/// Spelled and coloured lines, the first of at most `first` columns and the others of `rest`.
pub fn lines(
    text: &Markup,
    style: &Style<'_>,
    first: usize,
    rest: usize,
    budget: &Budget,
) -> Limited<Vec<String>> {
    // Quotes and ASCII spellings take up room, so they go in before anything is measured.
    let (colourless, mut spelled, mut tones) = (Style { colour: false, ..*style }, String::new(), Vec::new());
    for piece in text.pieces() {
        budget.tick()?;
        spelled += &colourless.render(&markup![piece]);
        tones.resize(spelled.len(), piece.0);
    }
    let is_gap =
        |at: usize| spelled.as_bytes()[at] == b' ' && !matches!(tones[at], Tone::Letter | Tone::QuotedLetter);
    let (mut lines, mut start) = (Vec::new(), 0);
    while start < spelled.len() {
        let room = if lines.is_empty() { first } else { rest };
        let mut end = start + fitting(&spelled[start..], room, budget)?;
        if end < spelled.len() {
            end = (start + 1..=end).rfind(|&at| is_gap(at)).unwrap_or(end);
        }
        let mut line = Markup::default();
        for run in tones[start..end].chunk_by(Tone::eq) {
            line.put(run[0], &spelled[start..start + run.len()]);
            start += run.len();
        }
        lines.push(style.verbatim(&line));
        start = (end..spelled.len()).find(|&at| !is_gap(at)).unwrap_or(spelled.len());
    }
    Ok(lines)
}

/// The bytes of `text` that fit in `room` columns, and at least one character.
fn fitting(text: &str, room: usize, budget: &Budget) -> Limited<usize> {
    for (at, c) in text.char_indices().skip(1) {
        budget.spend(at / 16)?;
        // The width of a string is not the sum of those of its characters.
        if text[..at + c.len_utf8()].width() > room {
            return Ok(at);
        }
    }
    Ok(text.len())
}
