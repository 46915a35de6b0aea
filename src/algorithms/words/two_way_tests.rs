//! Each direction of the search alone, with and without a simulation, against the whole product of two
//! subset constructions.

use super::antichain::Antichain;
use super::nfa::{Direction, Edge, Nfa, Reversible};
use super::two_way::{Found, Goal, TwoWay};
use crate::base::budget::Budget;
use crate::base::slice_table::SliceTable;
use fastrand::Rng;
use std::collections::BTreeSet;

const WEIGHTS: [u64; 3] = [1, 1, 3];
const DIRECTIONS: [Direction; 2] = [Direction::Forwards, Direction::Backwards];

/// Two automata that differ here and there, so that either answer is common.
fn near_pair(rng: &mut Rng) -> [Nfa; 2] {
    let (states, starts) = (rng.u32(2..8), rng.usize(1..3));
    let mut pair = [Nfa::with_starts(starts), Nfa::with_starts(starts)];
    for _ in 0..states {
        let accepting = rng.u8(..3) == 0;
        let edge = |rng: &mut Rng| Edge { symbol: rng.u32(..3), target: rng.u32(..states) };
        let edges = Vec::from_iter((0..rng.usize(1..6)).map(|_| edge(rng)));
        for nfa in &mut pair {
            let mut edges =
                Vec::from_iter(edges.iter().map(|&same| if rng.u8(..20) == 0 { edge(rng) } else { same }));
            nfa.push_state(accepting, &mut edges);
        }
    }
    pair
}

/// The least weight of a word that the first accepts and the second accepts or not, as `in_other` says.
fn lightest(pair: &[Nfa; 2], in_other: bool) -> Option<u64> {
    let mut queue = BTreeSet::from([(0, pair.each_ref().map(|nfa| BTreeSet::from_iter(nfa.starts.clone())))]);
    let mut seen = BTreeSet::new();
    while let Some((weight, sets)) = queue.pop_first() {
        if [0, 1].map(|side| sets[side].iter().any(|&q| pair[side].accepts(q))) == [true, in_other] {
            return Some(weight);
        }
        for symbol in (0..3).filter({
            let is_new = seen.insert(sets.clone());
            move |_| is_new
        }) {
            let after = |side: usize| {
                let edges = sets[side].iter().flat_map(|&q| pair[side].edges(q));
                edges.filter(|edge| edge.symbol == symbol).map(|edge| edge.target).collect()
            };
            queue.insert((weight + WEIGHTS[symbol as usize], [0, 1].map(after)));
        }
    }
    None
}

fn search(pair: &[Nfa; 2], direction: Direction, goal: Goal, simulating: bool, bound: u64) -> Vec<Found> {
    let budget = Budget::default();
    let automata = pair.clone().map(|nfa| Reversible::new(nfa, &WEIGHTS, &budget).unwrap());
    let mut search = TwoWay::along(&[direction], automata.each_ref(), &WEIGHTS, goal);
    if simulating {
        search.seek_simulations(u64::MAX, &budget).unwrap();
    }
    search.take_turn(u64::MAX, bound, &budget).unwrap().unwrap()
}

fn weight(found: &Found) -> u64 {
    found.word.iter().map(|&symbol| WEIGHTS[symbol as usize]).sum()
}

fn verdicts(pair: &[Nfa; 2], found: &Found) -> [bool; 2] {
    pair.each_ref().map(|nfa| nfa.has_word(&found.word, &Budget::default()).unwrap())
}

#[test]
fn every_way_finds_a_lightest_witness() {
    let (mut rng, mut refuted) = (Rng::with_seed(1), 0);
    for case in 0..1500 {
        let pair = near_pair(&mut rng);
        let expected = lightest(&pair, false);
        refuted += usize::from(expected.is_some());
        for (direction, simulating) in DIRECTIONS.into_iter().flat_map(|way| [(way, false), (way, true)]) {
            let found = search(&pair, direction, Goal::Witness, simulating, u64::MAX);
            assert_eq!(found.first().map(weight), expected, "case {case}, {direction:?}, {simulating}");
            assert!(found.iter().all(|found| verdicts(&pair, found) == [true, false]), "case {case}");
            let bound = expected.unwrap_or(5);
            assert!(search(&pair, direction, Goal::Witness, simulating, bound).is_empty(), "case {case}");
        }
    }
    assert!((250..1250).contains(&refuted), "{refuted}");
}

#[test]
fn both_directions_find_the_least_kinds() {
    let mut rng = Rng::with_seed(2);
    for case in 0..800 {
        let pair = near_pair(&mut rng);
        let outside = lightest(&pair, false);
        let any = outside.into_iter().chain(lightest(&pair, true)).min();
        for direction in DIRECTIONS {
            let found = search(&pair, direction, Goal::Kinds, false, u64::MAX);
            assert!(found.iter().all(|kind| verdicts(&pair, kind) == [true, !kind.others.is_empty()]));
            assert_eq!(found.iter().map(weight).min(), any, "case {case}, {direction:?}");
            let rejected = found.iter().filter(|kind| kind.others.is_empty());
            assert_eq!(rejected.map(weight).min(), outside, "case {case}, {direction:?}");
        }
    }
}

/// There are enough sets here for them to be looked up by their members.
#[test]
fn an_antichain_admits_a_set_unless_it_has_a_subset() {
    let (mut rng, budget) = (Rng::with_seed(3), Budget::default());
    let (mut antichain, mut sets, mut kept) = (Antichain::default(), SliceTable::default(), [vec![], vec![]]);
    for round in 0..4000 {
        let size = if round == 3900 { 0 } else { rng.usize(3..7) };
        let (state, members) = (rng.usize(..2), BTreeSet::from_iter((0..size).map(|_| rng.u32(..40))));
        let set = sets.intern(&Vec::from_iter(members.clone())).0 as u32;
        let is_new = !kept[state].iter().any(|earlier: &BTreeSet<u32>| earlier.is_subset(&members));
        assert_eq!(antichain.admits(state, set, &sets, &budget).unwrap(), is_new, "round {round}");
        kept[state].extend(is_new.then_some(members));
    }
    assert!(kept.iter().all(|sets| sets.len() > 200));
}
