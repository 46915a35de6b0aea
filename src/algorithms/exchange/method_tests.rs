//! Small inputs are settled by the first method that is tried. Here the others are forced on them.

use super::Refinement;
use super::closure::segments::{Refinements, equations};
use super::direct::partition::Partitioner;
use super::direct::schedule::{Scheduler, events_of};
use super::proofs::{Leaves, match_shapes};
use super::search::Question;
use super::specification::Specification;
use crate::algorithms::equations::enumerate::{Extent, enumerate};
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::samples::near_pair;
use crate::algorithms::equations::smallest::prune;
use crate::algorithms::equations::system::{Language, System};
use crate::algorithms::membership::Matcher;
use crate::algorithms::translate::solve_hastily;
use crate::base::budget::Budget;
use crate::base::recorder::Recorder;
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::term::{Term, Terms};
use fastrand::Rng;

const EFFORT: u64 = 50_000;

struct Case {
    terms: Terms,
    pomsets: Pomsets,
    budget: Budget,
    pair: [Term; 2],
    left: Analysis,
    right: Specification,
}

impl Case {
    fn new(seed: u64) -> Self {
        let (mut terms, budget, mut rng) = (Terms::default(), Budget::default(), Rng::with_seed(seed));
        let pair = near_pair(&mut terms, rng.usize(2..6), &["a", "b"], &mut rng);
        let (system, root) = System::of(&terms, Language::Expression(pair[0]), &budget).unwrap();
        let left = Analysis::of(system, &[root], &budget).unwrap();
        let right = Specification::of(&terms, Language::Expression(pair[1]), &budget).unwrap();
        Self { terms, pomsets: Pomsets::default(), budget, pair, left, right }
    }

    /// The smallest members of the left side, and whether each refines the right by the definition.
    fn members(&mut self) -> Vec<(Pomset, bool)> {
        let Self { pomsets, budget, left, right, .. } = self;
        let extent = Extent { events: 5, members: u64::MAX };
        let members =
            enumerate(&left.system, &left.smallest, left.roots[0], extent, pomsets, budget).unwrap();
        let mut definition = Partitioner::new(right, budget);
        members
            .pomsets
            .into_iter()
            .take(60)
            .map(|u| (u, definition.refines(pomsets, u, right.root).unwrap()))
            .collect()
    }

    /// If the search settles it, the events of the witness, if there is one.
    fn search(&mut self, beam: Option<usize>) -> Option<Option<u64>> {
        let Self { terms, pomsets, budget, left, right, .. } = self;
        let recorder = &mut Recorder::off();
        let mut question = Question { left, right, given: right, terms, pomsets, budget, recorder };
        match budget.attempt(EFFORT, || question.settle(EFFORT, beam)).unwrap()? {
            Refinement::Proved => Some(None),
            Refinement::Refuted(u) => Some(Some(pomsets.events(u))),
            Refinement::Unknown { .. } | Refinement::Unconfirmed => None,
        }
    }
}

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..std::env::var("PROPTEST_CASES").map_or(count, |cases| cases.parse().unwrap())
}

#[test]
fn a_shortcut_proves_only_what_holds() {
    let mut proofs = 0;
    for seed in seeds(300) {
        let mut case = Case::new(seed);
        let Case { terms, budget, pair: [e, f], .. } = &mut case;
        // With no steps for searching, all of a proof comes from the shapes.
        for effort in [0, 40] {
            let mut proves =
                |leaves| match_shapes(terms, (*e, *f), leaves, budget, &mut Recorder::off()).unwrap();
            if proves(Leaves::Searched(effort)) || proves(Leaves::Included(effort)) {
                proofs += 1;
                let mut case = Case::new(seed);
                assert!(case.members().iter().all(|&(_, refines)| refines), "case {seed}");
                assert_eq!(case.search(None).flatten(), None, "case {seed}");
            }
        }
    }
    assert!(proofs > 100, "{proofs}");
}

#[test]
fn a_narrow_search_agrees_with_the_full_one() {
    let mut settled = 0;
    for seed in seeds(300) {
        let mut case = Case::new(seed);
        let Some(full) = case.search(None) else { continue };
        for narrow in [1, 2, 4].into_iter().filter_map(|beam| case.search(Some(beam))) {
            assert_eq!(narrow, full, "case {seed}");
            settled += 1;
        }
    }
    assert!(settled > 500, "{settled}");
}

#[test]
fn a_run_is_found_exactly_for_what_refines() {
    let mut met = [0; 2];
    for seed in seeds(200) {
        let mut case = Case::new(seed);
        for (u, refines) in case.members() {
            let Case { terms, pomsets, budget, right, .. } = &case;
            let events = events_of(pomsets, u, &terms.alphabet, budget).unwrap();
            let letters =
                Vec::from_iter(events.iter().map(|event| right.place(event.letter).map(|a| a as u32)));
            let mut scheduler = Scheduler::new(right, &events, budget).unwrap();
            assert_eq!(
                scheduler.run(|event| letters[event].as_slice()).unwrap().is_some(),
                refines,
                "case {seed}"
            );
            met[usize::from(refines)] += 1;
        }
    }
    assert!(met.iter().all(|&count| count > 300), "{met:?}");
}

#[test]
fn a_hasty_solution_is_the_closure() {
    let mut solved = 0;
    for seed in seeds(200) {
        let mut case = Case::new(seed);
        let members = case.members();
        let Case { terms, pomsets, budget, right, .. } = &mut case;
        let solve = || {
            let (mut system, root) = equations(terms, right, Refinements::All, budget, &mut Recorder::off())?;
            prune(&mut system, budget)?;
            solve_hastily(terms, &system, root, budget)
        };
        if right.obstacle.is_none()
            && let Some(closure) = budget.attempt(EFFORT, solve).unwrap()
        {
            let (system, root) = System::of(terms, Language::Expression(closure), budget).unwrap();
            let mut matcher = Matcher::new(system, root, budget).unwrap();
            for (u, refines) in members {
                assert_eq!(matcher.contains(pomsets, u, budget).unwrap(), refines, "case {seed}");
            }
            solved += 1;
        }
    }
    assert!(solved > 50, "{solved}");
}
