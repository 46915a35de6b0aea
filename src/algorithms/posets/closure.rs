//! The automaton of the series-parallel pomsets, or of the words, that refine a poset.
//!
//! Such a pomset starts with a minimal event, or with two threads that refine disjoint down-sets. What follows
//! refines the rest. So a state stands for the events that are left. Only repeated letters make that nondeterministic.

use super::events::{Events, twins};
use crate::algorithms::equations::system::{Language, System};
use crate::algorithms::exchange::Refinements;
use crate::algorithms::translate::from_system::automaton_from;
use crate::algorithms::words::labels::Labels;
use crate::algorithms::words::nfa::{Edge, Nfa};
use crate::algorithms::words::subsets::determinise;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::automaton::{Automaton, State};
use crate::objects::poset::Poset;
use crate::objects::term::Terms;

/// Steps for the subset construction on words, which can be exponential.
const DETERMINISING_EFFORT: u64 = 20_000_000;

/// With its start. For words, it is an NFA if a deterministic automaton would be far larger.
pub fn closure(
    poset: &Poset,
    wanted: Refinements,
    terms: &Terms,
    budget: &Budget,
) -> Limited<(Automaton, State)> {
    budget.enter_phase("closing a poset");
    let size = poset.size();
    let poset = &poset.reduced(budget)?;
    let mut builder = Builder {
        poset,
        twins: twins(poset, budget)?,
        labels: Labels::new(poset.labels.iter().copied(), &terms.alphabet, budget)?,
        states: OrderedSet::from_iter([Events::of(size, 0..size)]),
        budget,
    };
    let mut nfa = Nfa::with_starts(1);
    let mut edges = Vec::new();
    while let Some(rest) = builder.states.get_index(nfa.state_count()).cloned() {
        budget.allow_states(builder.states.len())?;
        builder.add_letters(&rest, &mut edges)?;
        if wanted == Refinements::All {
            builder.add_forks(&rest, &mut edges)?;
        }
        nfa.push_state(rest.is_empty(), &mut edges);
    }
    let labels = builder.labels;
    if nfa.is_deterministic() {
        return labels.automaton(&nfa, budget);
    }
    if wanted == Refinements::Words
        && let Some(dfa) = budget.attempt(DETERMINISING_EFFORT, || determinise(&nfa, labels.len(), budget))?
    {
        return labels.automaton(&dfa, budget);
    }
    let (automaton, start) = labels.automaton(&nfa, budget)?;
    let (automaton, start) = automaton.into_nfa(&[start]);
    if wanted == Refinements::Words {
        return Ok((automaton, start));
    }
    let (system, root) = System::of(terms, Language::Automaton(&automaton, start), budget)?;
    automaton_from(&terms.alphabet, system, root, budget)
}

struct Builder<'a> {
    poset: &'a Poset,
    twins: Vec<Option<usize>>,
    labels: Labels,
    states: OrderedSet<Events>,
    budget: &'a Budget,
}

impl Builder<'_> {
    fn state(&mut self, rest: Events) -> u32 {
        self.states.insert_full(rest).0 as u32
    }

    fn add_letters(&mut self, rest: &Events, edges: &mut Vec<Edge>) -> Limited<()> {
        for event in rest.iter() {
            self.budget.tick()?;
            if !self.poset.below[event].iter().chain(&self.twins[event]).any(|&x| rest.contains(x)) {
                self.budget.spend(rest.cost())?;
                let mut left = rest.clone();
                left.remove(event);
                edges.push(Edge {
                    symbol: self.labels.of_letter(self.poset.labels[event]),
                    target: self.state(left),
                });
            }
        }
        Ok(())
    }

    /// An event can join a thread that has all that is left below it. `rest` has whatever is between two of its
    /// events, so the pairs are enough to tell.
    fn add_forks(&mut self, rest: &Events, edges: &mut Vec<Edge>) -> Limited<()> {
        let size = self.poset.size();
        let mut forks = vec![[Events::none(size), Events::none(size)]];
        for event in rest.iter() {
            let needed =
                Events::of(size, self.poset.below[event].iter().copied().filter(|&x| rest.contains(x)));
            let twin = self.twins[event].filter(|&twin| rest.contains(twin));
            for fork in 0..forks.len() {
                self.budget.spend(rest.cost())?;
                for thread in 0..2 {
                    let [first, second] = &forks[fork];
                    // The first thread has the first event, and twins fill the threads in their order.
                    let is_in_turn = match thread {
                        0 => twin.is_none_or(|twin| first.contains(twin)),
                        _ => {
                            !first.is_empty()
                                && twin.is_none_or(|twin| first.contains(twin) || second.contains(twin))
                        }
                    };
                    if is_in_turn && needed.is_within(&forks[fork][thread]) {
                        let mut grown = forks[fork].clone();
                        grown[thread].insert(event);
                        forks.push(grown);
                    }
                }
            }
        }
        for [first, second] in forks.into_iter().filter(|[_, second]| !second.is_empty()) {
            self.budget.spend(4 * rest.cost())?;
            let left = rest.without(&first).without(&second);
            let r = self.state(first);
            let s = self.state(second);
            edges.push(Edge { symbol: self.labels.of_fork(r, s), target: self.state(left) });
        }
        Ok(())
    }
}
