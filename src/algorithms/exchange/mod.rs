//! The exchange law: `(e ∥ f) · (g ∥ h)` refines `e · g ∥ f · h`.
//!
//! A pomset *refines* another if it is the other with more order. The right side of `X refines Y` is a
//! [`specification`], which is run as a Petri [`net`]. That idea is due to Brunet, Pous and Struth, *On
//! Decidability of Concurrent Kleene Algebra* (2017).
//!
//! [`methods`] lists the ways to a verdict, and [`refinement`] runs them: [`direct`] tests one pomset, [`search`]
//! runs a whole language, and [`proofs`] go by the shapes of the two sides. [`mod@closure`] builds languages.

mod closure;
mod direct;
#[cfg(test)]
mod method_tests;
mod methods;
mod net;
mod proofs;
mod refinement;
mod search;
mod specification;

pub use closure::closure;
pub use closure::segments::Refinements;
pub use direct::METHODS as DIRECT_METHODS;
pub use direct::schedule::events_of;
pub use methods::METHODS;
pub use refinement::{refines, refines_with_method};

use crate::objects::pomset::Pomset;
use crate::objects::term::Term;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Refinement {
    Proved,
    /// A member of the left side that refines no member of the right. None has fewer events.
    Refuted(Pomset),
    /// No witness has at most `holds_up_to` events.
    Unknown {
        obstacle: Obstacle,
        holds_up_to: u64,
    },
    /// Two methods disagreed about a witness. This is a fault in pomsh, and is not a verdict.
    Unconfirmed,
}

/// Why the positions of a language are not finitely many.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// It is rational, but has members of any width.
    UnboundedWidth,
    /// It has members of any depth, and so is not rational.
    UnboundedDepth,
    /// It recurs in the middle of sequences, and may or may not be rational.
    TwoSidedRecursion,
}

/// What is left of the two sides at some point.
#[derive(Clone, Debug)]
pub struct Stage {
    pub read: Term,
    /// `None` at the end of a member, or where the left side is one pomset that is being followed.
    pub left: Option<Term>,
    /// Some of the things that the right side may have left, and how many more there are.
    pub right: Vec<Term>,
    pub untold: usize,
}

/// One use of the exchange law, which turns `e · g ∥ f · h` into `(e ∥ f) · (g ∥ h)`.
#[derive(Clone, Copy, Debug)]
pub struct Exchange {
    /// `[e, f, g, h]`.
    pub operands: [Term; 4],
    /// The whole pomset afterwards.
    pub result: Term,
}

/// Why one expression refines another, given the refinements that stand under it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Law {
    Reflexivity,
    /// It holds without the exchange law.
    Inclusion,
    /// The search has shown it.
    Search,
    Summands,
    /// Both sides have the same operator.
    Monotony,
    /// The left side is a sequence, which refines some threads, and those refine the threads of the right.
    Exchange,
    /// Any composition of members of the right side refines a member of it.
    Induction,
    /// A part of the right side is included in it.
    Part,
}

#[derive(Clone, Debug)]
pub enum RefinementStep {
    /// The left side is included in the right as it stands.
    Included,
    /// The left side is one pomset, and the direct test settled it.
    Tested(bool),
    /// A derivation begins at this pomset.
    From(Term),
    Exchanged(Exchange),
    /// One thing refines another. The deeper steps that follow are the reasons, if it needs any.
    Matched {
        depth: usize,
        left: Term,
        right: Term,
        law: Law,
    },
    /// The rules of this non-terminal or state refine the right side, with the right side in its place.
    Induction(Box<str>),
    /// The right side is `of` parts without a common letter, and the steps that follow see only this one.
    Part {
        part: Term,
        of: usize,
    },
    /// The right side was held to this many copies of any thread.
    Bounded(u32),
    /// A case of the proof, with its number.
    Reached(usize, Stage),
    /// Where `read` leads from the last case: to the case of this number, or else to one that a case implies.
    Moved(Option<usize>, Stage),
    /// A smallest member that refines nothing on the right.
    Witness(Term),
    /// A stage of the witness; `read` is its next piece.
    Followed(Stage),
    /// This many members were each tested directly, which is all of them up to `events`.
    Tried {
        members: usize,
        events: u64,
    },
}

#[derive(Clone, Debug)]
pub enum ClosureStep {
    /// The equations that follow are for this part of an expression.
    Began(Term),
    /// A variable stands for what refines all its segments run together. A segment starts at a position,
    /// and ends at another or at the end.
    Equation {
        variable: Term,
        body: Term,
        segments: Vec<(Term, Option<Term>)>,
    },
    Solved(Term),
}
