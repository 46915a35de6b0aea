//! Input that has a meaning, but perhaps not the one that was meant. A warning changes no result.

use super::foreign::ForeignDoubt;
use crate::syntax::source::Site;
use crate::syntax::span::Span;

#[derive(Clone)]
pub struct Warning {
    pub site: Site,
    pub span: Span,
    pub caution: Caution,
}

/// A caution is about the text at the span of its warning.
#[derive(Clone, Debug, PartialEq)]
pub enum Caution {
    /// A letter that other texts use for `1`, or for `0`.
    LetterLikeConstant {
        is_empty_word: bool,
    },
    /// A letter that is written like another, in a different script.
    Twin {
        latin: String,
    },
    /// A letter with a raised letter in it.
    RaisedLetter,
    /// Raised digits, which are read as a power.
    RaisedDigits,
    /// `0` and `1` as a textbook uses its two letters, or beside a language that has such letters.
    BinaryExpression,
    BinaryRule,
    /// A letter whose characters are letters of the language beside it.
    WordAsLetter {
        name: String,
    },
    /// An implication holds only because this premise, which is about languages, is false.
    FalsePremise {
        conclusion: Span,
        is_refinement: bool,
    },
    /// An `iff` holds only because both sides are false of their letters.
    FalseOnBothSides,
    /// A quantified claim holds only because this premise is false of its `letters`, whatever the `variables` are.
    PremiseWithoutVariables {
        letters: Vec<String>,
        variables: Vec<String>,
    },
    /// The comparison holds of languages or of numbers, and not of both.
    TwoReadings {
        holds_of_languages: bool,
    },
    /// Items of lists are the same as expressions and not as numbers, or the reverse.
    TwoReadingsOfItems,
    /// A letter of a block that is bound outside it.
    BoundOutsideBlock,
    /// The block has no `start`, and the state that it names first does not reach this one.
    UnreachedFromStart {
        unreached: String,
    },
    /// The block has no `start`, and the state that it names first is not this one, which is named like a start.
    UnlikelyStart {
        likelier: String,
    },
    /// A state that leads nowhere, or that nothing leads to, with a name that is nearly another's.
    StrayState {
        meant: String,
    },
    /// No accepting state is reached, and no transition names this one.
    StrayAcceptingState,
    /// An event of a poset has no row for its letter, though some have. Nor have so many `others`.
    EventWithoutLetter {
        others: usize,
    },
    /// A target such as `φ`, which other texts write for no state.
    StateLikeEmptySet {
        is_nfa: bool,
    },
    /// The label `"ε"`.
    QuotedEmptyWord,
    /// A label such as `"0,1"`.
    ListAsLetter,
    /// A parallel star that touches this relation, as in `!==`.
    BangBeforeRelation {
        relation: Span,
    },
    /// A constant that touches the `#` of a comment.
    CommentAfterConstant,
    /// `¬` covers this whole claim, which starts with a test.
    NegatedClaim {
        claim: Span,
    },
    /// An action that is named like a test with a prime or a bar.
    MarkedTest {
        letter: String,
        test: String,
    },
    /// A list has the same pomset, written in a way that is not congruent.
    SamePomsetInList,
    /// A question about `~p` that is not asked in a theory.
    ComplementOutsideTheory,
    ApplicationOutsideTheory,
    TestsWithExchange,
    /// A call in a theory that is worked out without it.
    OnBareLetters,
    /// A claim holds in a theory, which makes this `0`.
    HoldsEmptily(Emptied),
    /// `not` inside an endless `forall` in a theory.
    NegationOfFreshLetters,
    Foreign(ForeignDoubt),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Emptied {
    One,
    Test(String),
    /// The text at the span of the warning.
    Side,
}
