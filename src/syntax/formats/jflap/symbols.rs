//! Cutting JFLAP's strings into symbols.
//!
//! In a `.jff` file each character is one. A `.jflap` file lists its symbols, which may be longer, and
//! joins them with nothing in between.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::Letter;
use crate::objects::term::Terms;
use crate::syntax::formats::names::letter;
use crate::syntax::formats::outcome::{Doubts, Oddity, Reading, Site};
use crate::syntax::formats::xml::Element;
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

/// What reading any of the three kinds of file needs.
pub struct Reader<'a> {
    pub is_version_8: bool,
    listed: FxHashSet<&'a str>,
    lengths: BTreeSet<usize>,
    pub terms: &'a mut Terms,
    pub doubts: &'a mut Doubts,
    pub budget: &'a Budget,
}

/// A part of a version 8 structure, such as its `state_set`.
pub fn part<'a>(structure: &'a Element, kind: &str) -> Option<&'a Element> {
    structure.all("structure").find(|part| part.attribute("type") == Some(kind))
}

/// The children of one name in a part, if there is such a part.
pub fn items<'a>(structure: &'a Element, kind: &str, name: &'static str) -> Vec<&'a Element> {
    part(structure, kind).into_iter().flat_map(|part| part.all(name)).collect()
}

impl<'a> Reader<'a> {
    pub fn new(
        structure: &'a Element,
        terms: &'a mut Terms,
        doubts: &'a mut Doubts,
        budget: &'a Budget,
    ) -> Self {
        let alphabets = ["input_alph", "terminal_alph", "variable_alph"];
        let symbols = alphabets.into_iter().flat_map(|kind| items(structure, kind, "symbol"));
        let listed: FxHashSet<&str> = symbols.map(|symbol| symbol.text.as_str()).collect();
        let lengths = listed.iter().map(|symbol| symbol.len()).filter(|&length| length > 0).collect();
        Self { is_version_8: structure.attribute("type").is_some(), listed, lengths, terms, doubts, budget }
    }

    pub fn is_listed(&self, symbol: &str) -> bool {
        self.listed.contains(symbol)
    }

    /// With the fewest characters outside the listed symbols, and then in the fewest pieces.
    pub fn symbols<'t>(&self, text: &'t str) -> Limited<Vec<&'t str>> {
        self.budget.make_room(text.len() * 48)?;
        // For each place: those two counts for the rest of the text, and where its first piece ends.
        let mut best = vec![(0, 0, 0); text.len() + 1];
        for (at, c) in text.char_indices().rev() {
            let cut = |end: usize, strays: usize| (best[end].0 + strays, best[end].1 + 1, end);
            let mut choice = cut(at + c.len_utf8(), 1);
            for &length in &self.lengths {
                self.budget.spend(1 + length / 16)?;
                if text.get(at..at + length).is_some_and(|piece| self.listed.contains(piece)) {
                    choice = choice.min(cut(at + length, 0));
                }
            }
            self.budget.tick()?;
            best[at] = choice;
        }
        let (mut symbols, mut at) = (Vec::new(), 0);
        while at < text.len() {
            let symbol = &text[at..best[at].2];
            at += symbol.len();
            // In version 8 a space only parts two symbols.
            symbols.extend((symbol != " " || !self.is_version_8).then_some(symbol));
        }
        Ok(symbols)
    }

    pub fn letter(&mut self, symbol: &str, line: usize) -> Reading<Letter> {
        letter(symbol, &mut self.terms.alphabet).map_err(|problem| problem.at(line))
    }

    /// Notes what was probably not meant as letters in a label or a right-hand side.
    pub fn question(&mut self, text: &str, symbols: &[&str], site: Site, line: usize) {
        let has = |wanted: &[&str]| symbols.iter().any(|symbol| wanted.contains(symbol));
        let is_word = |symbol: &&str| symbol.chars().all(char::is_alphanumeric);
        let between_words = |sign: &[&str]| {
            let parted = |run: &[&str]| {
                is_word(&run[0]) && run[1..].starts_with(sign) && is_word(&run[sign.len() + 1])
            };
            symbols.windows(sign.len() + 2).any(parted)
        };
        let is_choice = match site {
            // A grammar of arithmetic has every other sign as a terminal.
            Site::Rule => symbols.len() > 1 && has(&["|"]),
            _ => {
                (symbols.len() > 1 && has(&[","]))
                    || [&["+"][..], &["|"], &["/"], &["-"], &[".", "."]].into_iter().any(between_words)
            }
        };
        let oddity = match () {
            () if is_choice => Oddity::Choice(site),
            () if has(&[" "]) => Oddity::Space(site),
            () if has(&["λ", "ε", "ϵ"]) => Oddity::EmptyWord(site),
            () => return,
        };
        self.doubts.note(oddity, line, text);
    }
}
