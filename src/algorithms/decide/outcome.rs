//! What a comparison asks, and what can come of it.

use crate::objects::pomset::Pomset;

/// One of the two languages compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub fn other(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }
}

/// Why a comparison was left open.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Doubt {
    /// What was to be included is finite, so a longer search would settle the question.
    Finite,
    /// This side is infinite, the other is not known to be rational, and no proof was found.
    NoProof(Side),
}

/// The answer to "is each of these sides included in the other side?"
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Proved,
    /// `side` has `witness` and the other side has not. No witness has fewer events.
    Refuted {
        side: Side,
        witness: Pomset,
    },
    /// No witness has at most this many events; `None` if not even the empty pomset was reached.
    Unknown {
        agree_up_to: Option<u64>,
        doubt: Doubt,
    },
    /// Membership did not confirm the witness found. This is a fault in pomsh, and is not a verdict.
    Unconfirmed,
}
