//! From bytes to statements. `grammar/pomsh.ebnf` describes the language; nothing here evaluates it.
//!
//! [`decode`] and [`lexer`] give tokens, [`statements`] cuts them into statements, and [`parser`] and
//! [`blocks`] give each one a [`tree`]. No step recurses, so input may nest as deeply as the limit allows.

mod blocks;
pub mod decode;
#[cfg(test)]
mod ebnf_tests;
pub mod failure;
pub mod formats;
pub mod lexer;
mod near_misses;
pub mod parser;
pub mod statements;
pub mod tree;

/// A range of bytes in the text of a source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// Sources are shorter than [`decode::LONGEST_SOURCE`].
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    /// The smallest span that holds both.
    pub fn to(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub fn of(self, text: &str) -> &str {
        text.get(self.start()..self.end()).unwrap_or_default()
    }
}
