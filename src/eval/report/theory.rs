//! What has no clear meaning in a theory.

use crate::eval::value::Sort;

#[derive(Clone, Debug)]
pub enum TheoryFault {
    NotATheory(Sort),
    NotARow(Sort),
    /// A row has this word in it.
    WordInRow(&'static str),
    /// A side of a conditional row is more than a conjunction of relations.
    CompoundSchema,
    ClosureWithSchemas,
    RefinesInRow,
    /// A row is about numbers, lists or the congruence.
    GuardInRow,
    /// What follows `tests` is not a plain letter.
    NotATestLetter,
    /// A verdict that was not read in the theory.
    ComputedBefore,
    /// A claim that was read in the theory, where a plain verdict is wanted.
    NotDecidedYet,
    OtherQuestion,
    /// This function, with one unbound letter for each argument.
    OperationOnLetters(&'static str),
    NestedGiven,
    EndlessExists,
    /// An endless domain that a fresh letter does not stand for.
    NarrowDomain,
    NegationUnderPremise,
    /// A premise that is more than a conjunction of relations.
    CompoundPremise,
    RefinesPremise,
    /// The letters, as they are typed, that are complemented and are not tests.
    NotTests(Vec<String>),
    NoComplement,
    /// The language that is put for a test has no complement.
    NoComplementToSubstitute,
    NoClosure,
    /// An operator is applied to a quantified variable, outside a theory.
    VariableInApplication,
    /// An application in a block has more in it than an expression that is written out.
    NotAnArgument,
}
