//! Why an evaluation gave no value.

use super::foreign::ForeignFault;
use super::lemma::LemmaFault;
use super::reason::{Obstacle, Ruling};
use super::theory::TheoryFault;
use crate::algorithms::decide::{SelfEmbedding, Side};
use crate::algorithms::exchange;
use crate::base::limits::Limit;
use crate::eval::value::Sort;
use crate::eval::value::{Definition, Value};
use crate::syntax::span::Span;
use num_bigint::BigUint;
use std::ops::RangeInclusive;
use std::sync::Arc;

#[derive(Clone)]
pub enum Failure {
    Mistake(Box<Mistake>),
    Limit(Limit),
}

pub type Fallible<T> = Result<T, Failure>;

/// Something wrong with the input.
#[derive(Clone)]
pub struct Mistake {
    pub span: Span,
    pub fault: Fault,
    /// The function that `span` is in, and the call in the statement that led there.
    pub inside: Option<(Arc<Definition>, Span)>,
    /// The variables of the quantifiers around it.
    pub assignment: Vec<(Arc<str>, Value)>,
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

/// A fault is about the text at the span of its mistake. `known` are the names that could have been meant.
#[derive(Clone, Debug)]
pub enum Fault {
    Mismatch {
        wanted: Wanted,
        found: Sort,
    },
    NumberTooLong,
    BelowZero([BigUint; 2]),
    NoSuchItem {
        length: usize,
    },
    PatternMisfit {
        wanted: usize,
        found: Sort,
        length: Option<usize>,
    },
    RepeatedVariable,
    /// The claim of an `if`.
    Undecided,
    NoLastResult,
    NoWitness(Ruling),
    /// A generic operand where a law allows none. The proof that meets this gives way to a search, if one can be made.
    NotALaw,
    DamagedSave,
    UnknownName {
        known: Vec<String>,
    },
    UnknownFunction {
        defined: Vec<String>,
        could_be_operand: bool,
    },
    Arity {
        signature: String,
        name: String,
        takes: RangeInclusive<usize>,
        given: usize,
    },
    UnknownOption {
        function: String,
    },
    UnknownModulus {
        function: &'static str,
    },
    UnknownState {
        owner: Span,
        sort: Sort,
        known: Vec<String>,
    },
    ForeignState,
    /// With a non-terminal that has a rule of another form.
    NotRightLinear {
        head: String,
    },
    NotOnWords {
        function: &'static str,
    },
    /// Only `side` has the word of these letters.
    NoBisimulation {
        side: Side,
        word: Vec<String>,
    },
    OrderOfLanguages,
    /// The result of `compare`, where a claim is wanted.
    NotTrueOrFalse,
    NoExpression {
        of: Sort,
        ruling: Ruling,
        obstacle: Obstacle,
    },
    Block(BlockFault),
    /// The poset cannot stand here, for it has `[w, x, y, z]` with `w < y`, `x < y` and `x < z`.
    N([Box<str>; 4]),
    Theory(TheoryFault),
    Lemma(LemmaFault),
    /// A word of the option `using`, or `None` if that is not text.
    UnknownOperator(Option<String>),
    /// A function in that option, whose laws cannot be proved.
    NoLaws(String),
    UnknownRelation,
    NoClosure {
        wanted: exchange::Refinements,
        obstacle: exchange::Obstacle,
    },
    Foreign(ForeignFault),
    NotRational {
        function: &'static str,
        ruling: Ruling,
        obstacle: Obstacle,
    },
    NotBranching {
        function: &'static str,
        /// `None` in a trial, whose terms do not outlast it.
        recursion: Option<SelfEmbedding>,
    },
    /// With the place of the size.
    NoMemberOfSize {
        size: Span,
    },
    /// With the state or non-terminal that recurs beside other threads, unless a `!` is the cause.
    UnboundedWidth {
        recurring: Option<String>,
    },
}

/// What a value had to be, and where.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wanted {
    Expression,
    Language,
    Word,
    LetterOfAlphabet,
    Pomset,
    List,
    Item,
    Index,
    Bound,
    EndOfRange,
    NumberToSubtract,
    Verdict,
    PomsetBeforeIn,
    PomsetForDepth,
    NumberToCompare,
    NumberOfEvents,
    Seed,
    Exponent,
    Measurable,
    /// Before the `@` and the state that has this span.
    Restartable(Span),
    Drawable,
    Claim,
    LetterToReplace,
}

#[derive(Clone, Debug)]
pub enum BlockFault {
    CapitalLetter,
    SecondStart,
    /// A quoted state would get this name, which the `other` has too.
    SameStateName {
        other: Span,
        name: Arc<str>,
    },
    BotAccepts,
    LeavesTopOrBot,
    TwoTargets([Span; 2]),
    NoStates,
    /// In a branching automaton.
    SilentStep,
    GammaWithJoins,
    OneThread,
    NoRules,
    NoRow {
        known: Vec<String>,
    },
    SumInRule,
    StarInRule,
    CallInRule,
    OtherInRule,
    SecondEvent,
    /// Each event is below the next, and the last below the first.
    Cycle(Vec<Span>),
}

impl Fault {
    pub fn at(self, span: Span) -> Failure {
        Failure::Mistake(Box::new(Mistake { span, fault: self, inside: None, assignment: Vec::new() }))
    }
}

impl BlockFault {
    pub fn at(self, span: Span) -> Failure {
        Fault::Block(self).at(span)
    }
}

/// Enough of `names` to look for a slip among.
pub fn known<S: Into<String>>(names: impl IntoIterator<Item = S>) -> Vec<String> {
    names.into_iter().take(10_000).map(Into::into).collect()
}
