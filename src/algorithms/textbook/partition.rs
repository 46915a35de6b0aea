//! Minimisation of a deterministic word automaton, and the rounds in which a reader would do it (Moore, 1956).

use super::subsets::state_for;
use crate::algorithms::simplify::simplify_automaton;
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::Letter;
use crate::objects::automaton::{Automaton, AutomatonDraft, State};
use crate::objects::derivative::Label;
use crate::objects::term::Terms;
use rustc_hash::FxHashMap;

/// A state for each class, named after its members. The states that accept nothing become ⊥.
pub fn minimise(
    terms: &Terms,
    dfa: &Automaton,
    start: State,
    budget: &Budget,
) -> Limited<(Automaton, State)> {
    // Where there is no choice, bisimilar states are those with one language.
    let leaders = FxHashMap::from_iter(simplify_automaton(terms, dfa, start, budget)?.merged);
    let leader = |q| leaders.get(&q).copied().unwrap_or(q);
    let mut classes = OrderedMap::<State, Vec<State>>::default();
    for q in dfa.support(start, budget)?.into_iter().filter(|&q| leader(q) != State::BOT) {
        classes.entry(leader(q)).or_default().push(q);
    }
    let mut draft = AutomatonDraft::default();
    let states = Vec::from_iter(classes.values().map(|members| state_for(&mut draft, dfa, members)));
    let state = |q| classes.get_index_of(&leader(q)).map_or(State::BOT, |class| states[class]);
    for (members, &from) in classes.values().zip(&states) {
        budget.spend(1 + dfa.transitions(members[0]).len())?;
        dfa.transitions(members[0]).iter().for_each(|t| draft.connect(from, t.label, state(t.target)));
    }
    draft.finish(state(start), &terms.alphabet, budget)
}

/// States that no word up to some length tells apart.
#[derive(Clone)]
pub struct Class {
    pub members: Vec<State>,
    /// The letters that split it off in this round, each with the class of the round before that it leads into.
    pub splitters: Vec<(Letter, usize)>,
}

/// The partition of each round, from that by acceptance to the last in which a class splits. ⊥ takes part if
/// one of `letters` leads there.
pub fn rounds(
    dfa: &Automaton,
    start: State,
    letters: &[Letter],
    budget: &Budget,
) -> Limited<Vec<Vec<Class>>> {
    let mut states = dfa.support(start, budget)?;
    if start != State::BOT
        && states.iter().all(|&q| q == State::BOT || dfa.transitions(q).len() == letters.len())
    {
        states.pop();
    }
    let whole = Class { members: states, splitters: Vec::new() };
    let by_acceptance = split(&whole, |q| usize::from(dfa.accepts(q)));
    let mut rounds = vec![Vec::from_iter(by_acceptance.into_values())];
    let mut class_of = vec![0; dfa.state_count()];
    while let Some(last) = rounds.last() {
        for (number, class) in last.iter().enumerate() {
            class.members.iter().for_each(|q| class_of[q.index()] = number);
        }
        let mut next =
            Vec::from_iter(last.iter().map(|class| Class { splitters: Vec::new(), ..class.clone() }));
        for &a in letters {
            budget.spend(class_of.len() * letters.len())?;
            for class in std::mem::take(&mut next) {
                let parts = split(&class, |q| class_of[dfa.target(q, Label::Letter(a)).index()]);
                let is_split = parts.len() > 1;
                for (target, mut part) in parts {
                    part.splitters.extend(is_split.then_some((a, target)));
                    next.push(part);
                }
            }
        }
        if next.len() == last.len() {
            break;
        }
        rounds.push(next);
    }
    Ok(rounds)
}

fn split(class: &Class, key: impl Fn(State) -> usize) -> OrderedMap<usize, Class> {
    let mut parts = OrderedMap::default();
    for &q in &class.members {
        let new = || Class { members: Vec::new(), splitters: class.splitters.clone() };
        parts.entry(key(q)).or_insert_with(new).members.push(q);
    }
    parts
}
