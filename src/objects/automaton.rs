//! Finite pomset automata (Definition 3.1). A transition that is not stored goes to ⊥.
//!
//! An NFA is the same thing with several targets for a label. It needs nothing else: a silent transition is the
//! fork of two empty threads, and several starts are the silent transitions of one more state, the *entry*. So
//! whatever goes through all transitions from the start has the right language, and only a reader is spared the entry.

use super::alphabet::{Alphabet, Letter, natural_order};
use super::derivative::Label;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedSet, arena_id};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::cmp::Ordering;

arena_id! {
    /// A state. ⊥ and ⊤ come first, then the others in the order of their names.
    State
}

impl State {
    pub const BOT: Self = Self(0);
    pub const TOP: Self = Self(1);

    /// Whether this is neither ⊥ nor ⊤.
    pub fn is_proper(self) -> bool {
        self > Self::TOP
    }
}

/// Reads the empty pomset.
pub const SILENT: Label<State> = Label::Fork(State::TOP, State::TOP);

const SPECIAL_NAMES: [&str; 2] = ["bot", "top"];

/// `δ(q, a) = target` or `γ(q, r, s) = target`, out of some state `q`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transition {
    pub label: Label<State>,
    pub target: State,
}

impl Transition {
    /// The threads, if it has any, and then the target.
    pub fn successors(self) -> impl Iterator<Item = State> {
        self.label.threads().chain([self.target])
    }

    /// By label, and then by target.
    pub fn compare(self, other: Self, alphabet: &Alphabet) -> Ordering {
        self.label.compare(other.label, alphabet).then(self.target.cmp(&other.target))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Automaton {
    /// `None` numbers the states `q0`, `q1`, and so on.
    names: Option<OrderedSet<Box<str>>>,
    accepting: Vec<bool>,
    /// State by state: the letters in the order of their names, then the forks by their threads.
    transitions: Vec<Transition>,
    bounds: Vec<usize>,
    is_nfa: bool,
    /// The last state, if it only leads to the starts.
    entry: Option<State>,
}

impl Automaton {
    /// Just ⊥ and ⊤, to be followed by numbered states.
    pub fn numbered() -> Self {
        let (accepting, bounds) = (vec![false, true], vec![0; 3]);
        Self { names: None, accepting, transitions: Vec::new(), bounds, is_nfa: false, entry: None }
    }

    /// The same rows as an NFA, and the state that stands for these starts.
    pub fn into_nfa(mut self, starts: &[State]) -> (Self, State) {
        if let Some(entry) = self.entry.take() {
            self.transitions.truncate(self.bounds[entry.index()]);
            self.bounds.pop();
            self.accepting.pop();
        }
        let mut starts = Vec::from_iter(starts.iter().copied().filter(|&q| q != State::BOT));
        starts.sort_unstable_by_key(|&q| (q == State::TOP, q));
        starts.dedup();
        if starts.len() > 1 {
            self.entry = Some(State::at(self.state_count()));
            self.push_state(
                false,
                &Vec::from_iter(starts.iter().map(|&target| Transition { label: SILENT, target })),
            );
        }
        let start = self.entry.or(starts.first().copied()).unwrap_or(State::BOT);
        (Self { is_nfa: true, ..self }, start)
    }

    /// Whether a label may have several targets.
    pub fn is_nfa(&self) -> bool {
        self.is_nfa
    }

    pub fn entry(&self) -> Option<State> {
        self.entry
    }

    /// The states that `start` stands for: itself, those of the entry, or none for ⊥.
    pub fn starts(&self, start: State) -> Vec<State> {
        match start {
            State::BOT => Vec::new(),
            _ if Some(start) == self.entry => self.transitions(start).iter().map(|t| t.target).collect(),
            _ => vec![start],
        }
    }

    pub fn is_silent(&self, transition: &Transition) -> bool {
        self.is_nfa && transition.label == SILENT
    }

    /// Whether all but the starts are the same.
    pub fn has_rows_of(&self, other: &Self) -> bool {
        let row = |q| (self.accepts(q), self.transitions(q)) == (other.accepts(q), other.transitions(q));
        (self.is_nfa, &self.names) == (other.is_nfa, &other.names)
            && self.own_states().eq(other.own_states())
            && self.own_states().all(row)
    }

    /// Adds the next state. Its transitions must be in order already.
    pub fn push_state(&mut self, accepting: bool, transitions: &[Transition]) {
        self.accepting.push(accepting);
        self.transitions.extend_from_slice(transitions);
        self.bounds.push(self.transitions.len());
    }

    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    pub fn states(&self) -> impl Iterator<Item = State> + use<> {
        (0..self.state_count()).map(State::at)
    }

    /// All but ⊥, ⊤ and the entry.
    pub fn own_states(&self) -> impl Iterator<Item = State> + use<> {
        (2..self.entry.map_or(self.state_count(), State::index)).map(State::at)
    }

    pub fn name(&self, q: State) -> Cow<'_, str> {
        match &self.names {
            _ if Some(q) == self.entry => {
                let mut names =
                    std::iter::successors(Some("entry".to_owned()), |name| Some(format!("{name}'")));
                Cow::Owned(names.find(|name| self.find(name).is_none()).unwrap_or_default())
            }
            Some(names) => Cow::Borrowed(&names[q.index()]),
            None if q.is_proper() => Cow::Owned(format!("q{}", q.index() - 2)),
            None => Cow::Borrowed(SPECIAL_NAMES[q.index()]),
        }
    }

    pub fn find(&self, name: &str) -> Option<State> {
        let index = match &self.names {
            Some(names) => names.get_index_of(name)?,
            None => match SPECIAL_NAMES.iter().position(|&special| special == name) {
                Some(index) => index,
                None => name.strip_prefix('q')?.parse::<usize>().ok()?.checked_add(2)?,
            },
        };
        (index < self.state_count()).then(|| State::at(index)).filter(|&q| self.name(q) == name)
    }

    pub fn accepts(&self, q: State) -> bool {
        self.accepting[q.index()]
    }

    /// The transitions out of `q` that do not go to ⊥.
    pub fn transitions(&self, q: State) -> &[Transition] {
        &self.transitions[self.bounds[q.index()]..self.bounds[q.index() + 1]]
    }

    /// δ or γ, unless this is an NFA.
    pub fn target(&self, q: State, label: Label<State>) -> State {
        self.transitions(q).iter().find(|t| t.label == label).map_or(State::BOT, |t| t.target)
    }

    /// The pairs that generate ⪯ (Definition 3.4): threads, targets and ⊥.
    pub fn dependencies(&self, q: State) -> impl Iterator<Item = State> {
        self.transitions(q).iter().flat_map(|t| t.successors()).chain([State::BOT])
    }

    /// The support π(q) (Definition 3.5): the proper states in order, then ⊤ if reached, then ⊥.
    pub fn support(&self, q: State, budget: &Budget) -> Limited<Vec<State>> {
        let mut seen = vec![false; self.state_count()];
        let mut pending = vec![q];
        while let Some(r) = pending.pop() {
            budget.tick()?;
            if !std::mem::replace(&mut seen[r.index()], true) {
                pending.extend(self.dependencies(r).filter(|s| !seen[s.index()]));
            }
        }
        Ok(self.entry.into_iter().chain(self.listing()).filter(|r| seen[r.index()]).collect())
    }

    /// The support without ⊥ and the entry.
    pub fn reached(&self, q: State, budget: &Budget) -> Limited<Vec<State>> {
        let mut support = self.support(q, budget)?;
        support.retain(|&r| r != State::BOT && Some(r) != self.entry);
        Ok(support)
    }

    /// The letters that `states` read, in the order of their names.
    pub fn letters(&self, states: &[State], alphabet: &Alphabet, budget: &Budget) -> Limited<Vec<Letter>> {
        let letter = |t: &Transition| if let Label::Letter(a) = t.label { Some(a) } else { None };
        let letters =
            OrderedSet::from_iter(states.iter().flat_map(|&q| self.transitions(q)).filter_map(letter));
        let mut letters = Vec::from_iter(letters);
        budget.sort(&mut letters, |&a, &b| alphabet.compare(a, b))?;
        Ok(letters)
    }

    /// Whether no run from `q` forks.
    pub fn reads_words(&self, q: State, budget: &Budget) -> Limited<bool> {
        let is_plain = |t| matches!(t, &Transition { label: Label::Letter(_), .. }) || self.is_silent(t);
        Ok(self.support(q, budget)?.into_iter().flat_map(|r| self.transitions(r)).all(is_plain))
    }

    /// All states in the order in which they are shown.
    pub fn listing(&self) -> impl Iterator<Item = State> + use<> {
        self.own_states().chain([State::TOP, State::BOT])
    }
}

/// An automaton with named states, while it is being put together in any order.
pub struct AutomatonDraft {
    names: OrderedSet<Box<str>>,
    rows: Vec<(bool, Vec<Transition>)>,
    /// The last number that was put after each name to make it fresh.
    numbers: FxHashMap<Box<str>, usize>,
}

impl Default for AutomatonDraft {
    fn default() -> Self {
        let names = SPECIAL_NAMES.into_iter().map(Box::from).collect();
        Self { names, rows: vec![(false, Vec::new()), (true, Vec::new())], numbers: FxHashMap::default() }
    }
}

impl AutomatonDraft {
    /// The state of this name, new if need be. It is only good for this draft.
    pub fn state(&mut self, name: &str) -> State {
        let (index, new) = self.names.insert_full(name.into());
        if new {
            self.rows.push((false, Vec::new()));
        }
        State::at(index)
    }

    /// A new state of this name, with a number after it if that is taken.
    pub fn fresh(&mut self, stem: &str) -> State {
        let mut name = stem.to_owned();
        while self.has(&name) {
            let number = self.numbers.entry(stem.into()).or_default();
            *number += 1;
            let lead = if stem.starts_with(|c: char| c.is_ascii_digit()) { "q" } else { "" };
            let gap = if stem.ends_with(|c: char| c.is_ascii_digit()) { "'" } else { "" };
            name = format!("{lead}{stem}{gap}{number}");
        }
        self.state(&name)
    }

    pub fn name(&self, q: State) -> &str {
        &self.names[q.index()]
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    pub fn accept(&mut self, q: State) {
        self.rows[q.index()].0 = true;
    }

    /// The caller sees to it that `q` is proper, and that no label gets two targets but in an NFA.
    pub fn connect(&mut self, q: State, label: Label<State>, target: State) {
        if target != State::BOT {
            self.rows[q.index()].1.push(Transition { label, target });
        }
    }

    /// For each letter in use, by its id, its place in the order of names. Comparing the names for each
    /// state would be a large part of the cost of a large automaton.
    fn places_of_letters(&self, alphabet: &Alphabet, budget: &Budget) -> Limited<Vec<u32>> {
        let (mut places, mut letters) = (Vec::new(), Vec::new());
        for transition in self.rows.iter().flat_map(|(_, transitions)| transitions) {
            if let Label::Letter(a) = transition.label {
                places.resize(places.len().max(a.index() + 1), 0);
                letters.extend((std::mem::replace(&mut places[a.index()], 1) == 0).then_some(a));
            }
        }
        budget.sort(&mut letters, |&a, &b| alphabet.compare(a, b))?;
        for (place, a) in letters.into_iter().enumerate() {
            places[a.index()] = place as u32;
        }
        Ok(places)
    }

    pub fn finish(self, start: State, alphabet: &Alphabet, budget: &Budget) -> Limited<(Automaton, State)> {
        self.in_order(alphabet, budget).map(|(automaton, renumbered)| (automaton, renumbered[start.index()]))
    }

    pub fn finish_nfa(
        self,
        starts: &[State],
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Limited<(Automaton, State)> {
        let (automaton, renumbered) = self.in_order(alphabet, budget)?;
        Ok(automaton.into_nfa(&Vec::from_iter(starts.iter().map(|q| renumbered[q.index()]))))
    }

    /// Puts states and transitions in order, so that the order of typing leaves no mark. Gives the new state for
    /// each of the draft.
    fn in_order(mut self, alphabet: &Alphabet, budget: &Budget) -> Limited<(Automaton, Vec<State>)> {
        let mut order: Vec<usize> = (0..self.names.len()).collect();
        budget.sort(&mut order[2..], |&q, &r| natural_order(&self.names[q], &self.names[r]))?;
        let mut renumbered = vec![State::BOT; order.len()];
        for (new, &old) in order.iter().enumerate() {
            renumbered[old] = State::at(new);
        }
        let mut automaton = Automaton::numbered();
        let places = self.places_of_letters(alphabet, budget)?;
        let key = |transition: &Transition| match transition.label {
            Label::Letter(a) => (State::BOT, State::BOT, places[a.index()]),
            Label::Fork(r, s) => (r, s, u32::MAX),
        };
        for &old in &order[2..] {
            let (accepting, transitions) = &mut self.rows[old];
            for transition in transitions.iter_mut() {
                transition.label = transition.label.try_map(|r| Ok(renumbered[r.index()]))?;
                transition.target = renumbered[transition.target.index()];
            }
            budget.sort(transitions, |t, u| key(t).cmp(&key(u)).then(t.target.cmp(&u.target)))?;
            transitions.dedup();
            automaton.push_state(*accepting, transitions);
        }
        automaton.names = Some(order.iter().map(|&old| self.names[old].clone()).collect());
        Ok((automaton, renumbered))
    }
}
