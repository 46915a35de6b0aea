//! The alphabet Σ: interned letter names.

use crate::base::{OrderedSet, arena_id};
use std::cmp::Ordering;

arena_id! {
    /// A letter. The order of ids depends on what was typed earlier, so anything that reaches the
    /// output is sorted by [`Alphabet::compare`].
    Letter
}

const SYMBOL_MARK: char = '\u{1}';

#[derive(Default)]
pub struct Alphabet {
    names: OrderedSet<Box<str>>,
}

impl Alphabet {
    pub fn intern(&mut self, name: &str) -> Letter {
        self.find(name).unwrap_or_else(|| Letter::at(self.names.insert_full(name.into()).0))
    }

    /// A stand-in that lets a term mention a state, a non-terminal or a hole. No typed letter is
    /// equal to one, since letters cannot hold control characters.
    pub fn symbol(&mut self, name: &str) -> Letter {
        self.intern(&format!("{SYMBOL_MARK}{name}"))
    }

    pub fn symbol_name(&self, letter: Letter) -> Option<&str> {
        self.name(letter).strip_prefix(SYMBOL_MARK)
    }

    pub fn find(&self, name: &str) -> Option<Letter> {
        self.names.get_index_of(name).map(Letter::at)
    }

    pub fn name(&self, letter: Letter) -> &str {
        &self.names[letter.index()]
    }

    pub fn compare(&self, a: Letter, b: Letter) -> Ordering {
        natural_order(self.name(a), self.name(b))
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Forgets all but the first `len` letters.
    pub fn truncate(&mut self, len: usize) {
        self.names.truncate(len);
    }
}

/// Alphabetical, but with `q2` before `q10`.
pub fn natural_order(a: &str, b: &str) -> Ordering {
    fn key(name: &str) -> (&str, usize, &str) {
        (name.trim_end_matches(|c: char| c.is_ascii_digit()), name.len(), name)
    }
    key(a).cmp(&key(b))
}
