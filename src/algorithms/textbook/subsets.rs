//! Sets of states: the step that an NFA takes on them, and the subset construction.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::slice_table::SliceTable;
use crate::objects::alphabet::Alphabet;
use crate::objects::automaton::{Automaton, AutomatonDraft, State, Transition};
use crate::objects::derivative::Label;
use rustc_hash::FxHashSet;

/// A state is named after at most so many of those that it stands for.
const MOST_IN_NAME: usize = 12;

/// The states, and all that silent transitions lead to from them, in the order in which they are shown.
pub fn closed(automaton: &Automaton, mut states: Vec<State>, budget: &Budget) -> Limited<Vec<State>> {
    let silent = |q| automaton.transitions(q).iter().filter(|t| automaton.is_silent(t)).map(|t| t.target);
    let mut pending = Vec::from_iter(states.iter().flat_map(|&q| silent(q)));
    let mut seen = FxHashSet::default();
    while let Some(q) = pending.pop() {
        budget.tick()?;
        if seen.insert(q) {
            states.push(q);
            pending.extend(silent(q));
        }
    }
    budget.spend(states.len())?;
    states.sort_unstable_by_key(|&q| (q == State::TOP, q));
    states.dedup();
    Ok(states)
}

/// The closed set that a run is in before it reads.
pub fn first_set(automaton: &Automaton, start: State, budget: &Budget) -> Limited<Vec<State>> {
    closed(automaton, automaton.starts(start), budget)
}

/// A letter or a fork, and the closed set that it leads to.
pub type SetMove = (Label<State>, Vec<State>);

/// The moves of a closed set that do not lead to the empty one, in order.
pub fn moves(
    alphabet: &Alphabet,
    automaton: &Automaton,
    set: &[State],
    budget: &Budget,
) -> Limited<Vec<SetMove>> {
    let all = set.iter().flat_map(|&q| automaton.transitions(q));
    let mut transitions = Vec::from_iter(all.filter(|t| !automaton.is_silent(t)));
    transitions.sort_unstable_by_key(|t| t.label);
    let mut groups = Vec::from_iter(transitions.chunk_by(|t, u| t.label == u.label));
    budget.sort(&mut groups, |one, other| one[0].label.compare(other[0].label, alphabet))?;
    let targets = |group: &[&Transition]| closed(automaton, group.iter().map(|t| t.target).collect(), budget);
    groups.into_iter().map(|group| Ok((group[0].label, targets(group)?))).collect()
}

/// The closed set that `label` leads to from a closed set.
pub fn after(
    automaton: &Automaton,
    set: &[State],
    label: Label<State>,
    budget: &Budget,
) -> Limited<Vec<State>> {
    budget.spend(set.len())?;
    let transitions = set.iter().flat_map(|&q| automaton.transitions(q));
    closed(automaton, transitions.filter(|t| t.label == label).map(|t| t.target).collect(), budget)
}

/// A new state for these states of `automaton`: `p_q` for p and q, and ⊥ for none.
pub(super) fn state_for(draft: &mut AutomatonDraft, automaton: &Automaton, members: &[State]) -> State {
    let mut names = Vec::from_iter(members.iter().take(MOST_IN_NAME).map(|&q| automaton.name(q)));
    names.extend((members.len() > MOST_IN_NAME).then(|| "etc".into()));
    // A name cannot start with a digit and go on with something else.
    let stem = if names.len() > 1 && names[0].starts_with(|c: char| c.is_ascii_digit()) { "q" } else { "" };
    let joint = if names.iter().any(|name| name.contains('_')) { "__" } else { "_" };
    let state = match *members {
        [] => State::BOT,
        [State::TOP] => State::TOP,
        _ => draft.fresh(&format!("{stem}{}", names.join(joint))),
    };
    if members.iter().any(|&q| automaton.accepts(q)) {
        draft.accept(state);
    }
    state
}

/// A set that the construction has reached, with its moves.
pub struct Subset {
    pub name: Box<str>,
    pub members: Vec<State>,
    pub moves: Vec<SetMove>,
}

/// The sets that are reached, breadth first, for an automaton that [`Automaton::reads_words`].
pub fn determinise(
    alphabet: &Alphabet,
    nfa: &Automaton,
    start: State,
    budget: &Budget,
    recorder: &mut Recorder<Subset>,
) -> Limited<(Automaton, State)> {
    budget.enter_phase("discovering sets of states");
    let (mut draft, mut sets, first) =
        (AutomatonDraft::default(), SliceTable::default(), first_set(nfa, start, budget)?);
    sets.intern(&first);
    let (mut states, mut next) = (vec![state_for(&mut draft, nfa, &first)], 0);
    while let Some(&from) = states.get(next) {
        budget.allow_states(next + 1)?;
        let moves = moves(alphabet, nfa, sets.get(next), budget)?;
        for (label, set) in &moves {
            let (number, is_new) = sets.intern(set);
            states.extend(is_new.then(|| state_for(&mut draft, nfa, set)));
            draft.connect(from, *label, states[number]);
        }
        recorder.record(|| Subset { name: draft.name(from).into(), members: sets.get(next).into(), moves });
        next += 1;
    }
    draft.finish(states[0], alphabet, budget)
}
