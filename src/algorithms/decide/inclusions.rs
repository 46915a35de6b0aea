//! The inclusions of one question. They take turns, so that a hard one does not hide a witness for the other.

use super::{Outcome, Side};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::methods::in_rounds;
use crate::base::thresholds::INCLUSION_TURN;
use crate::objects::pomset::{Pomset, Pomsets};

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
    GivenUp,
    NoWitness,
    Witness(Pomset),
}

pub struct Inclusions {
    /// By the side to be included. One stays open for as long as it may have a smaller witness.
    asked: [bool; 2],
    open: [bool; 2],
    /// The smallest so far, and the side that has it.
    pub witness: Option<(Side, Pomset)>,
    /// The last enumeration found no witness of up to so many events.
    pub agree_up_to: Option<u64>,
}

fn among(flags: [bool; 2]) -> impl DoubleEndedIterator<Item = Side> {
    Side::BOTH.into_iter().filter(move |&side| flags[side as usize])
}

impl Inclusions {
    pub fn of(sides: &[Side]) -> Self {
        let asked = Side::BOTH.map(|side| sides.contains(&side));
        Self { asked, open: asked, witness: None, agree_up_to: None }
    }

    pub fn asked(&self) -> impl Iterator<Item = Side> + use<> {
        among(self.asked)
    }

    pub fn open(&self) -> impl DoubleEndedIterator<Item = Side> + use<> {
        among(self.open)
    }

    pub fn is_settled(&self) -> bool {
        self.open == [false; 2]
    }

    fn bound(&self, pomsets: &Pomsets) -> u64 {
        self.witness.map_or(u64::MAX, |(_, witness)| pomsets.events(witness))
    }

    /// Settles one inclusion, which has this smallest witness or none.
    pub fn close(&mut self, side: Side, witness: Option<Pomset>, pomsets: &Pomsets) {
        self.open[side as usize] = false;
        if let Some(smaller) = witness.filter(|&witness| pomsets.events(witness) < self.bound(pomsets)) {
            self.witness = Some((side, smaller));
        }
    }

    /// Takes in what a method says of all the open inclusions.
    pub fn conclude(&mut self, outcome: Outcome) {
        match outcome {
            Outcome::Proved => self.open = [false; 2],
            Outcome::Refuted { side, witness } => {
                (self.open, self.witness) = ([false; 2], Some((side, witness)))
            }
            Outcome::Unknown { agree_up_to, .. } => self.agree_up_to = agree_up_to,
            Outcome::Unconfirmed => {}
        }
    }

    /// A first turn that shares out the steps of a method, and is no longer than all the work so far warrants.
    pub fn even_share(&self, budget: &Budget) -> u64 {
        let share = budget.steps_left() / self.open().count().max(1) as u64;
        share.min(INCLUSION_TURN.max(budget.steps()))
    }

    /// Gives the open inclusions ever longer turns, until `play` has settled or given up each.
    pub fn in_turns(
        &mut self,
        first_turn: u64,
        pomsets: &mut Pomsets,
        mut play: impl FnMut(Turn, &mut Pomsets) -> Limited<Progress>,
    ) -> Limited<()> {
        let mut waiting = self.open;
        in_rounds(first_turn, |steps| {
            for side in among(waiting) {
                let (bound, is_alone) = (self.bound(pomsets), !waiting[side.other() as usize]);
                match play(Turn { side, bound, steps, is_alone }, pomsets)? {
                    Progress::Unfinished => continue,
                    Progress::GivenUp => {}
                    Progress::NoWitness => self.close(side, None, pomsets),
                    Progress::Witness(witness) => self.close(side, Some(witness), pomsets),
                }
                waiting[side as usize] = false;
            }
            Ok((waiting == [false; 2]).then_some(()))
        })
    }
}
