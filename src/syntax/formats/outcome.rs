//! What reading a file gives: a language with the doubts about it, or a refusal.

use super::others::OtherFormat;
use crate::algorithms::equations::system::Built;
use crate::base::limits::Limit;
use crate::objects::branching::Branching;
use crate::objects::poset::PosetWithN;
use crate::syntax::decode::DecodeError;
use std::mem::discriminant;

#[derive(Debug)]
pub struct Imported {
    pub contents: Contents,
    pub doubts: Vec<Doubt>,
}

#[derive(Debug)]
pub enum Contents {
    Language(Built),
    Branching(Branching),
    Poset(PosetWithN),
}

/// Something that was read as its format says, but may have been meant otherwise.
#[derive(Clone, Debug, PartialEq)]
pub struct Doubt {
    pub oddity: Oddity,
    /// Where it first occurs: a line of a file, counted from 1, or a byte of a textbook expression.
    pub place: usize,
    /// What stands there.
    pub text: String,
    /// How often it occurs again.
    pub repeats: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Oddity {
    /// The bytes were taken for Windows-1252. This has no place.
    CodePage,
    /// A `%Key` line of a `.mata` file was passed over.
    UnknownKey,
    /// After this key, `true` without its backslash was read as a state.
    StateNamedTrue,
    /// A label or a right-hand side looks like several, as in `0,1`, `a+b` or `0..9`.
    Choice(Site),
    /// A space was read as a letter.
    Space(Site),
    /// `λ` or `ε` was read as a letter.
    EmptyWord(Site),
    /// A character that is an operator elsewhere was read as a letter of an expression.
    Operator(char),
    /// What others write for the empty word, for no word or for choice was read as letters of an expression.
    LikeEmptyWord,
    LikeEmptySet,
    LikeChoice,
    /// A `+` was read as choice in an expression that also has `|`.
    PlusBesideBar,
    /// A label that is not `[a-z]` or the like was read as the range between these two, as JFLAP does.
    Range(char, char),
    /// Several states are marked as initial, and this, which has the highest id, is the start.
    SeveralStarts,
    /// This non-terminal is the start symbol because it has the first rule, though there is an `S`.
    StartIsNotS,
    /// This non-terminal has no rule.
    NoRule,
    /// The rule with this right-hand side has no left-hand side, and was passed over.
    NoHead,
    Graph(GraphOddity),
}

impl Oddity {
    fn is_of_kind(self, other: Self) -> bool {
        match (self, other) {
            (Self::Graph(one), Self::Graph(other)) => one == other,
            _ => discriminant(&self) == discriminant(&other),
        }
    }
}

/// In a Graphviz file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GraphOddity {
    /// It was passed over, since there is no start arrow.
    EdgeLabel,
    /// This event is drawn as an accepting state.
    AcceptsWithoutStart,
    /// This has no place.
    NothingAccepts,
    StartLabel,
    InvisibleEdge,
    InvisibleNode,
    /// This event is invisible or a point.
    BlankEvent,
    /// This edge is drawn backwards, both ways or without a head.
    Direction,
    /// This edge is drawn from or to a cluster.
    Cluster,
    /// The same edge was given another label.
    LostLabel,
    /// Each line of this label was read as a label.
    Lines,
    LikeEmptyWord,
    /// This letter looks like a choice, a range or a word.
    LikeSeveral,
    Entity,
}

/// Where a string of letters stands in a JFLAP file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Site {
    Label,
    Rule,
    Expression,
}

/// One doubt of each kind, since a habit shows on every transition of a file.
#[derive(Default)]
pub struct Doubts(Vec<Doubt>);

impl Doubts {
    pub fn note(&mut self, oddity: Oddity, place: usize, text: &str) {
        match self.0.iter_mut().find(|doubt| doubt.oddity.is_of_kind(oddity)) {
            Some(first) => first.repeats += 1,
            None => self.0.push(Doubt { oddity, place, text: text.into(), repeats: 0 }),
        }
    }
}

impl From<Doubts> for Vec<Doubt> {
    fn from(doubts: Doubts) -> Self {
        doubts.0
    }
}

pub type Reading<T> = Result<T, Refusal>;

#[derive(Clone, Debug, PartialEq)]
pub struct Refusal {
    /// As in a [`Doubt`].
    pub place: Option<usize>,
    pub problem: Problem,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Problem {
    Limit(Limit),
    /// In the system's words.
    Unreadable(String),
    Encoding(DecodeError),
    Empty,
    UnknownFormat,
    OtherFormat(OtherFormat),
    NoStart,
    /// No letter can hold this character.
    Unwritable(char),
    /// A `.mata` section of another type than `@NFA`, `@NFA-explicit` and `@NFA-bits`.
    Section(String),
    SecondSection,
    /// A line of so many words, where a source, a letter and a target should be.
    NotATransition(usize),
    /// An operator, where the source or the target of a transition should be.
    NotAState,
    /// This formula is not well formed.
    Formula(String),
    /// A formula over states that is neither a choice of some nor the exclusion of some.
    NotASetOfStates,
    /// A label negates or conjoins letters, or is `\true`.
    NotALetter,
    /// This name is in a formula over bits, and is not `a0`, `a1` or the like.
    NotABit(String),
    /// A conjunction does not fix the bit of this number.
    OpenBit(u16),
    /// This key stands among the values of another.
    SecondKey(String),
    /// A key that changes the meaning of a `.mata` file, and is not read.
    UnsupportedKey(String),
    OpenQuote,
    /// The binary form that JFLAP wrote before version 4.
    Serialised,
    /// The file ends inside an element or a graph.
    Truncated,
    /// The XML is not well formed, or nests as no JFLAP file does.
    BrokenXml,
    /// An entity other than XML's own five.
    Entity(String),
    /// XML with this root, which is not JFLAP's.
    OtherXml(String),
    OtherMachine(Machine),
    /// A rule with this left-hand side.
    NotContextFree(String),
    /// An element lacks this child or attribute.
    Missing(&'static str),
    RepeatedId(String),
    UnknownId(String),
    NoStartSymbol,
    Expression(Malformed),
    Graph(GraphProblem),
}

/// In a Graphviz file.
#[derive(Clone, Debug, PartialEq)]
pub enum GraphProblem {
    Unexpected {
        expected: &'static str,
        found: String,
    },
    /// Graphviz would cut this name in two.
    NeedsQuotes(String),
    TooDeep(u64),
    SecondGraph,
    Undirected,
    /// With a label that shows it.
    Machine(Machine, String),
    /// There is no start arrow, and each of these has an edge to the next.
    Cycle(Vec<Box<str>>),
    /// This edge of an automaton has none.
    NoLabel(String),
    /// This label has nothing on one side of a comma.
    EmptyItem(String),
    BrokenFork,
    /// In a branching automaton.
    BrokenJunction,
    UnknownThread(String),
    /// A letter is an operator with its arguments.
    Application,
}

impl GraphProblem {
    pub fn at(self, line: usize) -> Refusal {
        Problem::Graph(self).at(line)
    }
}

/// What else JFLAP saves, or Graphviz draws.
#[derive(Clone, Debug, PartialEq)]
pub enum Machine {
    Pushdown,
    Turing,
    Mealy,
    Moore,
    Probabilistic,
    LSystem,
    PumpingLemma,
    Unknown(String),
}

/// What is wrong with a textbook expression.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Malformed {
    Empty,
    NothingBefore(char),
    NothingAfter(char),
    Unclosed,
    Unopened,
}

impl Problem {
    pub fn at(self, place: usize) -> Refusal {
        Refusal { place: Some(place), problem: self }
    }
}

impl From<Problem> for Refusal {
    fn from(problem: Problem) -> Self {
        Self { place: None, problem }
    }
}

impl From<Limit> for Refusal {
    fn from(limit: Limit) -> Self {
        Problem::Limit(limit).into()
    }
}
