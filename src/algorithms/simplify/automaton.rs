//! Trims an automaton and merges its bisimilar states.

use crate::algorithms::equations::bisimulation::refine;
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

/// By state, whether it is one of `support` and accepts some pomset.
fn live_states(automaton: &Automaton, support: &[State], budget: &Budget) -> Limited<Vec<bool>> {
    let mut uses = Vec::with_capacity(4 * support.len());
    for &q in support {
        uses.extend(automaton.transitions(q).iter().flat_map(|t| t.successors().map(move |r| (r, q, t))));
    }
    budget.sort(&mut uses, |one, other| one.0.cmp(&other.0))?;
    let mut live = vec![false; automaton.state_count()];
    let mut pending = Vec::from_iter(support.iter().copied().filter(|&q| automaton.accepts(q)));
    while let Some(r) = pending.pop() {
        if !std::mem::replace(&mut live[r.index()], true) {
            let first = uses.partition_point(|used| used.0 < r);
            for &(_, q, transition) in uses[first..].iter().take_while(|used| used.0 == r) {
                budget.tick()?;
                pending.extend(transition.successors().all(|s| live[s.index()]).then_some(q));
            }
        }
    }
    Ok(live)
}

/// A well-nested automaton stays well-nested.
pub fn simplify_automaton(
    terms: &Terms,
    automaton: &Automaton,
    start: State,
    budget: &Budget,
) -> Limited<Quotient> {
    budget.enter_phase("merging states");
    let support = automaton.support(start, budget)?;
    let live = &live_states(automaton, &support, budget)?;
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
            for t in useful(q).filter(|t| matches!(t.label, Label::Fork(..))) {
                let first = *targets
                    .entry(t.label.try_map(|r| budget.tick().map(|()| classes[r.index()]))?)
                    .or_insert(t);
                if classes[first.target.index()] != classes[t.target.index()] {
                    clashes.extend(first.label.threads().chain(t.label.threads()));
                }
            }
        }
        if clashes.is_empty() || automaton.is_nfa() {
            break classes;
        }
        clashes.into_iter().for_each(|r| initial[r.index()] = 2 + r.index());
    };

    let mut leaders = FxHashMap::default();
    leaders.reserve(automaton.state_count());
    let starts = automaton.starts(start);
    for q in [State::BOT, State::TOP].into_iter().chain(starts.iter().copied()).chain(automaton.states()) {
        leaders.entry(classes[q.index()]).or_insert(q);
    }
    let leader = |q: State| leaders[&classes[q.index()]];
    let mut draft = AutomatonDraft::default();
    let mut pending = Vec::from_iter(starts.into_iter().map(leader));
    let new_starts = Vec::from_iter(pending.iter().map(|&q| draft.state(&automaton.name(q))));
    let mut drafted = vec![None; automaton.state_count()];
    let special = [State::BOT, State::TOP].map(|q| (q, q));
    for (q, new) in pending.iter().copied().zip(new_starts.iter().copied()).chain(special) {
        drafted[q.index()] = Some(new);
    }
    while let Some(q) = pending.pop() {
        let Some(from) = drafted[q.index()].filter(|from| from.is_proper()) else { continue };
        if accepts(q) {
            draft.accept(from);
        }
        for transition in useful(q.index()) {
            let mut keep = |r| {
                budget.tick()?;
                Ok(*drafted[leader(r).index()].get_or_insert_with(|| {
                    pending.push(leader(r));
                    draft.state(&automaton.name(leader(r)))
                }))
            };
            let (label, target) = (transition.label.try_map(&mut keep)?, keep(transition.target)?);
            draft.connect(from, label, target);
        }
    }
    let own = support.into_iter().filter(|&q| Some(q) != automaton.entry());
    let merged = own.map(|q| (q, leader(q))).filter(|(q, r)| q != r).collect();
    let (automaton, start) = match automaton.is_nfa() {
        true => draft.finish_nfa(&new_starts, &terms.alphabet, budget)?,
        false => draft.finish(new_starts.first().copied().unwrap_or(State::BOT), &terms.alphabet, budget)?,
    };
    Ok(Quotient { automaton, start, merged })
}
