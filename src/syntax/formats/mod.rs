//! Readers of other tools' formats: from bytes or text to the paper's objects.
//!
//! Whatever is read can be printed and read back, so [`names`] changes the names that could not be
//! typed, and a letter that could not be is refused. A format is told by the contents and not by the
//! ending of the file's name, which people lose and change.

#![allow(dead_code)]

mod mata;
mod names;
pub mod outcome;
mod word_automaton;

use super::decode::{as_plain, decode, normalise};
use crate::base::budget::Budget;
use crate::objects::term::Terms;
use outcome::{Doubt, Imported, Problem, Reading};

/// The language in a `.mata` file.
pub fn read(bytes: &[u8], terms: &mut Terms, budget: &Budget) -> Reading<Imported> {
    budget.enter_phase("importing");
    let mut doubts = Vec::new();
    let normalised;
    let text = match as_plain(bytes) {
        Some(text) => text,
        None => {
            let decoded = decode(bytes).map_err(Problem::Encoding)?;
            doubts.extend(decoded.guessed_code_page.then_some(Doubt::CodePage));
            normalised = normalise(&decoded.text);
            &normalised
        }
    };
    let language = mata::read(text, &mut terms.alphabet, &mut doubts, budget)?;
    Ok(Imported { language, doubts })
}
