//! The minimal word automaton, by Hopcroft's partition refinement, in `O(m log n)` for `m` moves.
//!
//! Missing moves are never filled in. Instead the first partition tells states apart by the symbols that
//! they have moves for, which makes it sound to skip the larger half of every split, and which often
//! leaves nothing to refine. Refining by whole signatures, as bisimulation does, was turned down: it
//! allocates for every state in every round.

use super::labels::Labels;
use super::nfa::{Dfa, Edge, Nfa};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::slice_table::SliceTable;
use crate::objects::automaton::{Automaton, State};

/// Forks can be nested as deep as an automaton is large, so the rounds are not repeated to the end.
const MERGING_ROUNDS: usize = 8;

/// One state for each language that a state of the original has.
pub struct Minimal {
    pub dfa: Dfa,
    classes: Vec<u32>,
}

impl Minimal {
    /// The state with the language of `original`. Those with the empty language become one that has no
    /// moves, and that no move leads to.
    pub fn state(&self, original: u32) -> u32 {
        self.classes[original as usize]
    }
}

pub fn minimise(dfa: &Dfa, budget: &Budget) -> Limited<Minimal> {
    let incoming = dfa.reversed(budget)?;
    let live = incoming.reachable(budget)?;
    let useful = |state| dfa.edges(state).iter().filter(|step| live[step.target as usize]);
    let (mut signatures, mut signature, mut classes) = (SliceTable::default(), Vec::new(), Vec::new());
    for state in dfa.states() {
        budget.spend(1 + dfa.edges(state).len())?;
        signature.clear();
        signature.push(u32::from(dfa.accepts(state)));
        signature.extend(useful(state).map(|step| step.symbol));
        classes.push(signatures.intern(&signature).0 as u32);
    }
    let mut partition = Partition::new(classes, signatures.len());
    partition.refine(&incoming, &live, budget)?;
    let Partition { classes, members, ranges, .. } = partition;
    let (mut minimal, mut edges) = (Dfa::with_starts(1), Vec::new());
    minimal.starts[0] = classes[dfa.starts[0] as usize];
    for range in ranges {
        let state = members[range.start as usize];
        budget.spend(1 + dfa.edges(state).len())?;
        edges.extend(useful(state).map(|step| Edge { target: classes[step.target as usize], ..*step }));
        minimal.push_state(dfa.accepts(state), &mut edges);
    }
    Ok(Minimal { dfa: minimal, classes })
}

/// The pomset automaton of `dfa`, with equal states merged for as long as γ stays a function. Merging
/// threads makes forks equal, and so more states: each round gets one level of forks further.
pub fn merged_automaton(mut dfa: Dfa, mut labels: Labels, budget: &Budget) -> Limited<(Automaton, State)> {
    for _ in 0..MERGING_ROUNDS {
        let minimal = minimise(&dfa, budget)?;
        let (fewer, symbols) = labels.with_threads(|thread| minimal.state(thread));
        if fewer.len() == labels.len() {
            return fewer.automaton(&minimal.dfa, budget);
        }
        let relabelled = minimal.dfa.relabelled(|symbol| [symbols[symbol as usize]], budget)?;
        if !relabelled.is_deterministic() {
            break;
        }
        (dfa, labels) = (relabelled, fewer);
    }
    labels.automaton(&dfa, budget)
}

/// The members of a class, of which those before `unmarked` are marked.
#[derive(Clone, Copy, Default)]
struct Range {
    start: u32,
    unmarked: u32,
    end: u32,
}

/// The states lie class by class in `members`, so that a split only moves those that are marked.
struct Partition {
    classes: Vec<u32>,
    members: Vec<u32>,
    places: Vec<u32>,
    ranges: Vec<Range>,
    /// The classes that have a marked member.
    touched: Vec<u32>,
}

impl Partition {
    fn new(classes: Vec<u32>, count: usize) -> Self {
        let mut ranges = vec![Range::default(); count];
        classes.iter().for_each(|&class| ranges[class as usize].end += 1);
        let mut start = 0;
        for range in &mut ranges {
            let size = range.end;
            *range = Range { start, unmarked: start, end: start };
            start += size;
        }
        let (mut members, mut places) = (vec![0; classes.len()], Vec::with_capacity(classes.len()));
        for (state, &class) in (0..).zip(&classes) {
            let end = &mut ranges[class as usize].end;
            members[*end as usize] = state;
            places.push(*end);
            *end += 1;
        }
        Self { classes, members, places, ranges, touched: Vec::new() }
    }

    /// Splits by each class in turn. A new class is the smaller half, and gets a turn of its own.
    fn refine(&mut self, incoming: &Nfa, live: &[bool], budget: &Budget) -> Limited<()> {
        let mut sources: Vec<Vec<u32>> = Vec::new();
        let (mut symbols, mut splitter) = (Vec::new(), 0);
        while splitter < self.ranges.len() && self.ranges.len() < self.members.len() {
            let Range { start, end, .. } = self.ranges[splitter];
            for &state in self.members[start as usize..end as usize].iter().filter(|&&q| live[q as usize]) {
                budget.spend(1 + incoming.edges(state).len())?;
                for step in incoming.edges(state) {
                    let symbol = step.symbol as usize;
                    if symbol >= sources.len() {
                        sources.resize(symbol + 1, Vec::new());
                    }
                    symbols.extend(sources[symbol].is_empty().then_some(symbol));
                    sources[symbol].push(step.target);
                }
            }
            for symbol in symbols.drain(..) {
                sources[symbol].drain(..).for_each(|state| self.mark(state));
                self.split_marked();
            }
            splitter += 1;
        }
        Ok(())
    }

    /// For a state that is not marked yet.
    fn mark(&mut self, state: u32) {
        let class = self.classes[state as usize];
        let range = &mut self.ranges[class as usize];
        if range.end - range.start == 1 {
            return;
        }
        self.touched.extend((range.unmarked == range.start).then_some(class));
        let (place, displaced) = (self.places[state as usize], self.members[range.unmarked as usize]);
        self.members.swap(place as usize, range.unmarked as usize);
        self.places.swap(state as usize, displaced as usize);
        range.unmarked += 1;
    }

    fn split_marked(&mut self) {
        while let Some(class) = self.touched.pop() {
            let Range { start, unmarked, end } = self.ranges[class as usize];
            let mut halves = [(start, unmarked), (unmarked, end)];
            halves.sort_by_key(|(start, end)| end - start);
            let [smaller, larger] = halves.map(|(start, end)| Range { start, unmarked: start, end });
            self.ranges[class as usize] = larger;
            if smaller.start < smaller.end {
                for &state in &self.members[smaller.start as usize..smaller.end as usize] {
                    self.classes[state as usize] = self.ranges.len() as u32;
                }
                self.ranges.push(smaller);
            }
        }
    }
}
