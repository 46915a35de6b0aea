//! Remarks on an evaluation that change nothing.

use super::reason::Beyond;
use crate::algorithms::exchange::Refinements;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub enum Note {
    /// The paper's E(e) does not cover this expression.
    ZeroProduct,
    RunTooLarge,
    TooManyStatesToTrace,
    DeltaOfGrammar,
    /// What was shown is about the grammar of a branching automaton.
    PathsAsGrammar,
    /// The states of a branching automaton were not used, but those of its pomset automaton.
    StatesOfPaths,
    NothingToTrace,
    /// A traced question was answered from the operands of an intersection or a difference.
    NotBuilt,
    /// So many more computations were traced than are shown.
    TracesLeftOut(usize),
    /// How far a search had come when the statement was stopped.
    SearchStopped {
        checked: u64,
        complete_size: Option<usize>,
    },
    /// What `laws` had found when the statement was stopped.
    LawsStopped {
        laws: Vec<Arc<str>>,
        complete_size: usize,
    },
    LawsUndecided {
        count: usize,
        first: Arc<str>,
    },
    LongClosure {
        wanted: Refinements,
        letters: u64,
    },
    BeyondThePaper(Beyond),
    /// A letter that looks like a sequence of several.
    Juxtaposed(Arc<str>),
}
