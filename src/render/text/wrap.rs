//! Breaks markup into lines: at spaces where it can, outside brackets if possible, and inside a word where
//! it must.

use super::markup::{Markup, Tone, markup};
use super::style::Style;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use unicode_width::UnicodeWidthStr;

/// Spelled and coloured lines, the first of at most `first` columns and the others of `rest`.
pub fn lines(
    text: &Markup,
    style: &Style<'_>,
    first: usize,
    rest: usize,
    budget: &Budget,
) -> Limited<Vec<String>> {
    Ok(parts(text, style, first, rest, budget)?.iter().map(|line| style.verbatim(line)).collect())
}

/// The same lines without their colours, as markup that needs no more spelling.
pub fn parts(
    text: &Markup,
    style: &Style<'_>,
    first: usize,
    rest: usize,
    budget: &Budget,
) -> Limited<Vec<Markup>> {
    // Quotes and ASCII spellings take up room, so they go in before anything is measured.
    let (colourless, mut spelled, mut tones) = (Style { colour: false, ..*style }, String::new(), Vec::new());
    for piece in text.pieces() {
        budget.tick()?;
        spelled += &colourless.render(&markup![piece]);
        let is_letter = matches!(piece.0, Tone::Letter | Tone::QuotedLetter);
        tones.resize(spelled.len(), if is_letter { Tone::BareLetter } else { piece.0 });
    }
    let is_gap = |at: usize| spelled.as_bytes()[at] == b' ' && tones[at] != Tone::BareLetter;
    let awkwardness = awkwardness(&spelled, &tones);
    let (mut lines, mut start) = (Vec::new(), 0);
    while start < spelled.len() {
        let room = if lines.is_empty() { first } else { rest };
        let mut end = start + fitting(&spelled[start..], room, budget)?;
        if end < spelled.len() {
            // A better place is not worth a line that is mostly empty.
            let gaps = (start + 1..=end).rev().filter(|&at| is_gap(at));
            end = gaps
                .min_by_key(|&at| if at - start > room / 3 { awkwardness[at] } else { u32::MAX })
                .unwrap_or(end);
        }
        let mut line = Markup::default();
        for run in tones[start..end].chunk_by(Tone::eq) {
            line.put(run[0], &spelled[start..start + run.len()]);
            start += run.len();
        }
        lines.push(line);
        start = (end..spelled.len()).find(|&at| !is_gap(at)).unwrap_or(spelled.len());
    }
    Ok(lines)
}

/// How bad a break at each byte would be. A formula breaks best before its loosest sign, outside its brackets.
fn awkwardness(spelled: &str, tones: &[Tone]) -> Vec<u32> {
    let (bytes, mut depth) = (spelled.as_bytes(), 0u32);
    let at_byte = |(at, &tone): (usize, &Tone)| {
        match (tone, bytes[at]) {
            (Tone::Punctuation, b'(') => depth += 1,
            (Tone::Punctuation, b')') => depth = depth.saturating_sub(1),
            _ => {}
        }
        let is_before_sign = tones.get(at + 1) == Some(&tone) && (at == 0 || tones[at - 1] != tone);
        let tightness = match tone {
            Tone::Relation if is_before_sign => 1,
            Tone::Operator if is_before_sign => 2 + u32::from(bytes[at + 1] != b'+'),
            Tone::Relation | Tone::Operator => 4,
            Tone::Punctuation => 1,
            _ => 0,
        };
        5 * depth + tightness
    };
    tones.iter().enumerate().map(at_byte).collect()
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
