//! Trims an automaton and merges its bisimilar states.

use crate::algorithms::equations::bisimulation::refine;
use crate::algorithms::equations::smallest::Smallest;
use crate::algorithms::equations::system::{Language, System};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::automaton::{Automaton, AutomatonDraft, State, Transition};
use crate::objects::derivative::Label;
use crate::objects::term::Terms;
use rustc_hash::FxHashMap;

/// The smaller automaton. A class has the name of its first member, or that of the start state.
pub struct Quotient {
    pub automaton: Automaton,
    pub start: State,
    /// In the original: each state that was merged, and the one that now stands for it.
    pub merged: Vec<(State, State)>,
}

/// A well-nested automaton stays well-nested.
pub fn simplify_automaton(
    terms: &Terms,
    automaton: &Automaton,
    start: State,
    budget: &Budget,
) -> Limited<Quotient> {
    budget.enter_phase("merging states");
    let (system, _) = System::of(terms, Language::Automaton(automaton, start), budget)?;
    let smallest = Smallest::of(&system, budget)?;
    let mut live = vec![false; automaton.state_count()];
    for node in system.nodes().filter(|&node| smallest.events(node).is_some()) {
        if let Some(q) = system.name(node).and_then(|name| automaton.find(name)) {
            live[q.index()] = true;
        }
    }
    let live = &live;
    let useful = |q: usize| {
        let ends_well = move |t: &&Transition| t.successors().all(|r| live[r.index()]);
        automaton.transitions(State::at(q)).iter().filter(ends_well).filter(move |_| live[q])
    };
    let moves = |q: usize, classes: &[usize]| {
        let class = |r: State| classes[r.index()];
        Vec::from_iter(useful(q).map(|t| match t.label {
            Label::Letter(a) => (a.index() + 1, [class(t.target), 0, 0]),
            Label::Fork(r, s) => (0, [class(r), class(s), class(t.target)]),
        }))
    };
    let successors = |q| useful(q).flat_map(|t| t.successors()).map(State::index);
    let accepts = |q: State| automaton.accepts(q) && (live[q.index()] || q == State::TOP);
    let mut initial: Vec<usize> = automaton.states().map(|q| accepts(q).into()).collect();
    let classes = loop {
        let classes = refine(initial.clone(), successors, moves, budget)?;
        // γ is a function, so threads stay apart where merging them would give one fork two targets.
        let mut clashes = Vec::new();
        for q in 0..automaton.state_count() {
            let mut targets = FxHashMap::default();
            for t in useful(q) {
                let first = *targets
                    .entry(t.label.try_map(|r| budget.tick().map(|()| classes[r.index()]))?)
                    .or_insert(t);
                if classes[first.target.index()] != classes[t.target.index()] {
                    clashes.extend(first.label.threads().chain(t.label.threads()));
                }
            }
        }
        if clashes.is_empty() {
            break classes;
        }
        clashes.into_iter().for_each(|r| initial[r.index()] = 2 + r.index());
    };

    let mut leaders = FxHashMap::default();
    for q in [State::BOT, State::TOP, start].into_iter().chain(automaton.states()) {
        leaders.entry(classes[q.index()]).or_insert(q);
    }
    let leader = |q: State| leaders[&classes[q.index()]];
    let mut draft = AutomatonDraft::default();
    let mut pending = vec![leader(start)];
    let new_start = draft.state(&automaton.name(leader(start)));
    while let Some(q) = pending.pop().filter(|q| q.is_proper()) {
        let from = draft.state(&automaton.name(q));
        if accepts(q) {
            draft.accept(from);
        }
        for transition in useful(q.index()) {
            let mut keep = |r| {
                let name = automaton.name(leader(r));
                pending.extend((!draft.has(&name)).then(|| leader(r)));
                budget.tick().map(|()| draft.state(&name))
            };
            let (label, target) = (transition.label.try_map(&mut keep)?, keep(transition.target)?);
            draft.connect(from, label, target);
        }
    }
    let merged = automaton
        .support(start, budget)?
        .into_iter()
        .map(|q| (q, leader(q)))
        .filter(|(q, r)| q != r)
        .collect();
    let (automaton, start) = draft.finish(new_start, &terms.alphabet, budget)?;
    Ok(Quotient { automaton, start, merged })
}
