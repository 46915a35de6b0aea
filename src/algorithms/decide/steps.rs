//! The steps that the methods for grammars record.

use crate::algorithms::decide::Side;
use crate::objects::term::{Composition, Term};

/// The pomsets `xⁱ · seed · yʲ`, inside `outer`. They are members whenever `i = j`.
#[derive(Clone, Copy, Debug)]
pub struct Powers {
    /// The symbol of the non-terminal or state that derives `x · name · y` and `seed`.
    pub name: Term,
    pub x: Term,
    pub seed: Term,
    pub y: Term,
    /// With the symbol `□` for its hole; `None` if it is just the hole.
    pub outer: Option<Term>,
    /// The greatest `i − j` and the greatest `j − i` of any member with `i, j ≥ 1`, where one was found.
    pub bounds: [Option<u64>; 2],
}

/// Non-terminals stand in these terms as symbols.
#[derive(Clone, Debug)]
pub enum GeneralStep {
    /// `name = equation`, in which `name` is only ever first or last, was solved.
    SolvedAtEnds {
        name: Term,
        equation: Term,
        solution: Term,
    },
    /// `name` makes only powers of one factor, so it was solved by counting.
    SolvedByCounting {
        name: Term,
        solution: Term,
    },
    /// Begins a rational part of `name`: the members that nest recursion in the middle of a rule less
    /// than `nesting` deep.
    RationalPart {
        name: Term,
        nesting: usize,
    },
    /// What a non-terminal comes to in that part.
    PartOf {
        name: Term,
        solution: Term,
    },
    /// The whole language of `name` was decided to lie within that part.
    PartIsAll {
        name: Term,
    },
    /// The whole of `side` was decided to lie within that part of the other side.
    WithinPart {
        side: Side,
    },
    /// A family that was tried for an argument against rationality.
    Measured(Powers),
    /// `side` has members of any depth, and the other side has none deeper than `depth`.
    TooDeep {
        side: Side,
        depth: u64,
    },
    /// The side that is too deep was replaced by a part of bounded depth.
    Unfolded,
    /// Begins the summaries of a proof, or those of a search that found a witness.
    Summaries {
        refuted: bool,
    },
    /// Where the including side had `before` to go, reading `example`, of `part`, leaves it with `after`.
    Summary {
        part: Term,
        before: Term,
        after: Term,
        example: Option<Term>,
    },
    /// Begins the kinds of `side` against a branching language.
    AtAnyDepth {
        side: Side,
    },
    KindsOf(Composition),
    /// Some pomset of `part`, of the included side, is in no parts of the other side but `others`.
    Kind {
        part: Term,
        others: Vec<Term>,
        example: Option<Term>,
    },
    NoMoreKinds {
        refuted: bool,
    },
    /// Begins a proof by induction that `side` is included in the other side.
    Induction {
        side: Side,
    },
    /// `name` stands for a part of an expression.
    Abbreviation {
        name: Term,
        part: Term,
    },
    /// Two members of `name`, of the including side, compose to a member.
    Closed {
        name: Term,
        how: Composition,
    },
    /// `part` of `side` lies within `whole`; `is_decided` if that needed no induction.
    Claim {
        side: Side,
        part: Term,
        whole: Term,
        is_decided: bool,
    },
    /// The `whole` of the last claim derives each of `cases`, which `rule` unfolds to.
    Rule {
        rule: Term,
        cases: Vec<Term>,
    },
}
