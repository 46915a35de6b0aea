//! What reading a file gives: a language with the doubts about it, or a refusal.

use crate::base::limits::Limit;
use crate::objects::automaton::{Automaton, State};
use crate::objects::grammar::{Grammar, NonTerminal};
use crate::objects::term::Term;
use crate::syntax::decode::DecodeError;

#[derive(Debug)]
pub struct Imported {
    pub language: Presentation,
    pub doubts: Vec<Doubt>,
}

#[derive(Debug)]
pub enum Presentation {
    Expression(Term),
    Automaton(Automaton, State),
    Grammar(Grammar, NonTerminal),
}

/// Something that was read as its format says, but may have been meant otherwise.
#[derive(Clone, Debug, PartialEq)]
pub enum Doubt {
    /// The bytes were taken for Windows-1252.
    CodePage,
    /// A `%Key` line of a `.mata` file that was passed over.
    UnknownKey { line: usize, key: String },
}

pub type Reading<T> = Result<T, Refusal>;

#[derive(Debug, PartialEq)]
pub struct Refusal {
    /// Counted from 1.
    pub line: Option<usize>,
    pub problem: Problem,
}

#[derive(Debug, PartialEq)]
pub enum Problem {
    Limit(Limit),
    Encoding(DecodeError),
    Empty,
    UnknownFormat,
    NoStart,
    /// No letter can hold this character.
    Unwritable(char),
    /// A `.mata` section of another type than `@NFA-explicit`.
    Section(String),
    SecondSection,
    /// A line of so many words, where a source, a letter and a target should be.
    NotATransition(usize),
    /// The value of this key is a formula that is not just a set of states.
    Formula(String),
    /// A key that changes the meaning of a `.mata` file, and is not read.
    UnsupportedKey(String),
    OpenQuote,
}

impl Problem {
    pub fn on_line(self, line: usize) -> Refusal {
        Refusal { line: Some(line), problem: self }
    }
}

impl From<Problem> for Refusal {
    fn from(problem: Problem) -> Self {
        Self { line: None, problem }
    }
}

impl From<Limit> for Refusal {
    fn from(limit: Limit) -> Self {
        Problem::Limit(limit).into()
    }
}
