//! What `:step` is going through.

use self::derivation::Derivation;
use self::walk::Walk;
use crate::objects::alphabet::Letter;
use crate::objects::derivative::Label;

pub enum Stepper {
    /// The moves of an expression or an automaton.
    Moves(Walk),
    /// The rules of a grammar.
    Rules(Derivation),
}

impl Stepper {
    /// It refers to none but the first so many terms.
    pub fn terms_needed(&self) -> usize {
        match self {
            Self::Moves(walk) => walk.terms_needed,
            Self::Rules(derivation) => derivation.terms_needed,
        }
    }

    /// The letters that can be read next.
    pub fn letters(&self) -> impl Iterator<Item = Letter> {
        let moves = if let Self::Moves(walk) = self { &walk.here.moves[..] } else { &[] };
        moves.iter().filter_map(|&(label, _)| if let Label::Letter(a) = label { Some(a) } else { None })
    }

    /// Says whether there was a move to take back.
    pub fn undo(&mut self) -> bool {
        match self {
            Self::Moves(walk) => walk.undo(),
            Self::Rules(derivation) => derivation.undo(),
        }
    }

    pub fn restart(&mut self) {
        match self {
            Self::Moves(walk) => walk.restart(),
            Self::Rules(derivation) => derivation.restart(),
        }
    }
}
pub mod derivation;
pub mod walk;
