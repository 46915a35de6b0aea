//! Whether one pomset refines a member of the specification, which is always decided.

use super::partition::Partitioner;
use super::schedule::{Scheduler, events_of};
use super::specification::Specification;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::race::race;
use crate::objects::alphabet::Alphabet;
use crate::objects::pomset::{Pomset, Pomsets};

/// Enough for the definition alone to settle a pomset of up to seven events or so.
const FIRST_ALLOWANCE: u64 = 20_000;
/// On a rational specification the scheduler is nearly always the quicker, and gets this many times the steps.
const SCHEDULER_SHARE: u64 = 32;

/// For pomsets of one store.
pub struct DirectTest<'a> {
    given: &'a Specification,
    tidied: &'a Specification,
    partitioner: Partitioner<'a>,
    budget: &'a Budget,
}

impl<'a> DirectTest<'a> {
    /// The definition is applied to the specification as it was `given`, and runs are sought in `tidied`.
    pub fn new(given: &'a Specification, tidied: &'a Specification, budget: &'a Budget) -> Self {
        Self { given, tidied, partitioner: Partitioner::new(given, budget), budget }
    }

    /// The definition goes first, as the check that has least in common with the search.
    pub fn passes(&mut self, pomsets: &mut Pomsets, u: Pomset, alphabet: &Alphabet) -> Limited<bool> {
        let Self { given, tidied, ref mut partitioner, budget } = *self;
        let mut scheduling = None;
        race(FIRST_ALLOWANCE, |allowance| {
            if let Some(passes) = budget.attempt(allowance, || partitioner.refines(pomsets, u, given.root))? {
                return Ok(Some(passes));
            }
            let (scheduler, letters) = match &mut scheduling {
                Some(begun) => begun,
                None => {
                    let events = events_of(pomsets, u, alphabet, budget)?;
                    let places = events.iter().map(|event| Some(tidied.place(event.letter)? as u32));
                    let Some(letters) = places.collect::<Option<Vec<u32>>>() else { return Ok(Some(false)) };
                    scheduling.insert((Scheduler::new(tidied, &events, budget)?, letters))
                }
            };
            let schedule = || Ok(scheduler.run(|event| &letters[event..=event])?.is_some());
            let share =
                if tidied.is_rational() { allowance.saturating_mul(SCHEDULER_SHARE) } else { allowance };
            Ok(budget.attempt(share, schedule)?.filter(|&has_run| has_run || tidied.is_rational()))
        })
    }
}
