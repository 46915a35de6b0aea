//! The comparison of two rational languages, one inclusion at a time.

use super::outcome::{Outcome, Side};
use super::rational::kinds::{HEAD_START, Pass};
use super::rational::levels::Levels;
use super::rational::narrate::{self, ComparisonStep};
use super::turns::{Progress, Turn, in_turns};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::pomset::Pomsets;
use crate::objects::term::Terms;

/// Steps that one inclusion of an equality gets before the other has its turn.
pub const FIRST_TURN: u64 = 4_000_000;

/// What another method made of a turn at an inclusion.
#[derive(PartialEq)]
pub enum Help {
    Proved,
    NotYet,
    Exhausted,
}

/// Before each turn at an inclusion, `helper` may try to prove it in some other way.
pub fn decide_exactly(
    levels: &Levels,
    sides: &[Side],
    mut helper: impl FnMut(Turn, &Terms) -> Limited<Help>,
    terms: &mut Terms,
    pomsets: &mut Pomsets,
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<Outcome> {
    // Only the forward search has pairs to show.
    let head_start = if recorder.is_on() { FIRST_TURN / 4 } else { HEAD_START };
    let mut told = Vec::new();
    let outcome = in_turns(sides, FIRST_TURN, pomsets, |turn @ Turn { side, bound, .. }, pomsets| {
        let pass = match helper(turn, terms)? {
            Help::Proved => None,
            help => {
                let steps = if turn.is_alone && help == Help::Exhausted { u64::MAX } else { turn.steps };
                match budget
                    .attempt(steps, || Pass::settle(levels, side, bound, head_start, pomsets, budget))?
                {
                    None => return Ok(Progress::Unfinished),
                    pass => pass,
                }
            }
        };
        let witness = pass.as_ref().and_then(|pass| pass.witness);
        // A refutation is told alone.
        if witness.is_some() {
            told.clear();
        }
        if recorder.is_on() && (witness.is_some() || bound == u64::MAX) {
            told.push((side, pass));
        }
        Ok(witness.map_or(Progress::NoWitness, Progress::Witness))
    })?;
    for (side, pass) in told {
        match pass {
            Some(pass) => narrate::pass(levels, (side, &pass), terms, pomsets, budget, recorder)?,
            None => {
                recorder.record(|| ComparisonStep::Inclusion { side });
                recorder.record(|| ComparisonStep::ByParts);
            }
        }
    }
    Ok(outcome)
}
