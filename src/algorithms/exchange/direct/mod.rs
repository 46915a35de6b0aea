//! Whether one pomset refines a member of the specification, which is always decided: the list of methods.

pub mod derivation;
pub mod partition;
pub mod schedule;

use super::specification::Specification;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::methods::{Method, Share, decide_in_turns};
use crate::base::thresholds::DIRECT_TEST_FIRST_TURN;
use crate::objects::alphabet::Alphabet;
use crate::objects::pomset::{Pomset, Pomsets};
use partition::Partitioner;
use schedule::{Scheduler, events_of};

type Run = fn(&mut DirectTest<'_>, &mut Pomsets, Pomset, &Alphabet) -> Limited<Option<bool>>;

// First, as the check that has least in common with the search.
const PARTITION: Method<Run> = Method {
    name: "partition",
    purpose: "any Y: deals out the events in every way, as the definition does",
    share: Share::Percent(100),
    run: |test, pomsets, u, _| test.partitioner.refines(pomsets, u, test.given.root).map(Some),
};

// On a rational specification it is nearly always the quicker. On another, it can miss a run.
const SCHEDULING: Method<Run> = Method {
    name: "scheduling",
    purpose: "looks for one run of Y on the events, which decides if Y is rational",
    share: Share::Percent(3_200),
    run: |test, pomsets, u, alphabet| test.schedule(pomsets, u, alphabet),
};

pub const METHODS: [Method<Run>; 2] = [PARTITION, SCHEDULING];
const BEYOND_RATIONAL: [Method<Run>; 2] = [PARTITION, Method { share: Share::Percent(100), ..SCHEDULING }];

/// For pomsets of one store.
pub struct DirectTest<'a> {
    given: &'a Specification,
    tidied: &'a Specification,
    partitioner: Partitioner<'a>,
    /// The search for a run of the pomset in hand, and the letters of its events.
    scheduling: Option<(Scheduler<'a>, Vec<u32>)>,
    budget: &'a Budget,
}

impl<'a> DirectTest<'a> {
    /// The definition is applied to the specification as it was `given`, and runs are sought in `tidied`.
    pub fn new(given: &'a Specification, tidied: &'a Specification, budget: &'a Budget) -> Self {
        Self { given, tidied, partitioner: Partitioner::new(given, budget), scheduling: None, budget }
    }

    pub fn passes(&mut self, pomsets: &mut Pomsets, u: Pomset, alphabet: &Alphabet) -> Limited<bool> {
        self.scheduling = None;
        let methods = if self.tidied.is_rational() { &METHODS } else { &BEYOND_RATIONAL };
        decide_in_turns(methods, DIRECT_TEST_FIRST_TURN, self.budget, |run| run(self, pomsets, u, alphabet))
    }

    fn schedule(&mut self, pomsets: &Pomsets, u: Pomset, alphabet: &Alphabet) -> Limited<Option<bool>> {
        let Self { tidied, budget, .. } = *self;
        let (scheduler, letters) = match &mut self.scheduling {
            Some(begun) => begun,
            empty => {
                let events = events_of(pomsets, u, alphabet, budget)?;
                let places = events.iter().map(|event| Some(tidied.place(event.letter)? as u32));
                let Some(letters) = places.collect::<Option<Vec<u32>>>() else { return Ok(Some(false)) };
                empty.insert((Scheduler::new(tidied, &events, budget)?, letters))
            }
        };
        let has_run = scheduler.run(|event| &letters[event..=event])?.is_some();
        Ok((has_run || tidied.is_rational()).then_some(has_run))
    }
}
