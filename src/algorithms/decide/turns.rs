//! The two inclusions of an equality take turns, so that a hard one does not hide a witness for the other.

use super::outcome::{Outcome, Side};
use crate::base::limits::Limited;
use crate::base::race::race;
use crate::objects::pomset::{Pomset, Pomsets};
use std::collections::VecDeque;

/// One turn at one inclusion.
#[derive(Clone, Copy)]
pub struct Turn {
    /// The side to be included.
    pub side: Side,
    /// A witness must have fewer events than this.
    pub bound: u64,
    pub steps: u64,
    /// Whether no other inclusion is waiting.
    pub is_alone: bool,
}

/// What came of a turn.
pub enum Progress {
    Unfinished,
    NoWitness,
    Witness(Pomset),
}

/// Whether each of `sides` is included in the other side. Once there is a witness, only smaller ones are sought.
pub fn in_turns(
    sides: &[Side],
    first_turn: u64,
    pomsets: &mut Pomsets,
    mut play: impl FnMut(Turn, &mut Pomsets) -> Limited<Progress>,
) -> Limited<Outcome> {
    let mut open = VecDeque::from_iter(sides.iter().copied());
    let (mut outcome, mut bound) = (Outcome::Proved, u64::MAX);
    race(first_turn, |steps| {
        for _ in 0..open.len() {
            let Some(side) = open.pop_front() else { break };
            match play(Turn { side, bound, steps, is_alone: open.is_empty() }, pomsets)? {
                Progress::Unfinished => open.push_back(side),
                Progress::NoWitness => {}
                Progress::Witness(witness) => {
                    (outcome, bound) = (Outcome::Refuted { side, witness }, pomsets.events(witness));
                }
            }
        }
        Ok(open.is_empty().then_some(outcome))
    })
}
