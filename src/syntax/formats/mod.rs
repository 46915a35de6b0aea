//! Readers of other tools' formats: from bytes or text to the paper's objects.
//!
//! Whatever is read can be printed and read back, so [`names`] changes the names that could not be
//! typed, and a letter that could not be is refused. A format is told by the contents and not by the
//! ending of the file's name, which people lose and change.

pub mod dot;
mod jflap;
mod mata;
pub mod names;
pub mod others;
pub mod outcome;
pub mod regex;
mod word_automaton;
mod xml;

use super::decode::{as_plain, decode, normalise, with_newlines};
use crate::base::budget::Budget;
use crate::objects::term::Terms;
use outcome::{Contents, Doubts, Imported, Oddity, Problem, Reading};
use std::borrow::Cow;

/// What a JFLAP, `.mata` or Graphviz file holds.
pub fn read(bytes: &[u8], terms: &mut Terms, budget: &Budget) -> Reading<Imported> {
    budget.enter_phase("importing");
    let mut doubts = Doubts::default();
    let text = text_of(bytes, &mut doubts)?;
    let start = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    if let Some(format) = others::of_text(start) {
        return Err(Problem::OtherFormat(format).into());
    }
    let is_plain = matches!(text, Cow::Borrowed(_));
    let contents = match start.chars().next() {
        None => return Err(Problem::Empty.into()),
        Some('<') => Contents::Language(jflap::read(&text, terms, &mut doubts, budget)?),
        // A curly quote in a label must not end it, so only labels are normalised.
        _ if dot::is_graph(start, budget) => {
            let text =
                if is_plain { text } else { with_newlines(text.trim_start_matches('\u{feff}')).into() };
            dot::read(&text, terms, &mut doubts, budget)?
        }
        Some('@' | '#') => {
            let text = if is_plain { text } else { normalise(&text).into() };
            Contents::Language(mata::read(&text, &mut terms.alphabet, &mut doubts, budget)?)
        }
        _ => return Err(Problem::UnknownFormat.into()),
    };
    Ok(Imported { contents, doubts: doubts.into() })
}

/// Borrowed only if it is normalised as it stands.
fn text_of<'a>(bytes: &'a [u8], doubts: &mut Doubts) -> Reading<Cow<'a, str>> {
    // Java's mark of a serialised object.
    if bytes.starts_with(&[0xac, 0xed]) {
        return Err(Problem::Serialised.into());
    }
    if let Some(format) = others::of_bytes(bytes) {
        return Err(Problem::OtherFormat(format).into());
    }
    if let Some(text) = as_plain(bytes) {
        return Ok(text.into());
    }
    if let Some(text) = xml::in_declared_code_page(bytes) {
        return Ok(text.into());
    }
    let decoded = decode(bytes).map_err(Problem::Encoding)?;
    if decoded.guessed_code_page {
        doubts.note(Oddity::CodePage, 0, "");
    }
    Ok(decoded.text.into())
}
