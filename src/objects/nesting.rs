//! Sequential and recursive states, and well-nested automata (Definition 4.4).

use super::automaton::{Automaton, State, Transition};
use super::derivative::Label;
use crate::base::budget::Budget;
use crate::base::components::Components;
use crate::base::limits::Limited;

/// A fork that stops its state from being sequential: `thread` is not strictly below the state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LoopingFork {
    pub fork: Transition,
    pub thread: State,
}

/// The clause that stops a state from being recursive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NotRecursive {
    NotAccepting,
    /// Clause (i).
    Sequential,
    /// Clause (ii).
    ReadsLetter(Transition),
    /// Clause (iii): `s = q`.
    SecondThread(Transition),
    /// Clause (iii): `r ≺ q`.
    FirstThread(Transition),
    /// Clause (iii): `γ(q, r, s) = ⊤`.
    Target(Transition),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Class {
    Sequential,
    Recursive(LoopingFork),
    Neither(LoopingFork, NotRecursive),
}

/// The dependency order ⪯ below some states, as its classes of mutually dependent states.
pub struct Nesting<'a> {
    automaton: &'a Automaton,
    components: Components,
}

impl<'a> Nesting<'a> {
    pub fn below(
        automaton: &'a Automaton,
        roots: impl IntoIterator<Item = State>,
        budget: &Budget,
    ) -> Limited<Self> {
        let dependencies = |q| automaton.dependencies(State::at(q)).map(State::index);
        let roots = roots.into_iter().map(State::index);
        let components = Components::find(automaton.state_count(), roots, dependencies, budget)?;
        Ok(Self { automaton, components })
    }

    /// The classes, each after those that it depends on.
    pub fn components(&self) -> impl DoubleEndedIterator<Item = Vec<State>> {
        self.components.iter().map(|members| {
            let mut states: Vec<State> = members.iter().map(|&q| State::at(q)).collect();
            states.sort_unstable();
            states
        })
    }

    /// Whether `r ≺ q`, for a thread `r` of `q`.
    fn strictly_below(&self, r: State, q: State) -> bool {
        !self.components.together(r.index(), q.index())
    }

    /// `None` if `q` is sequential.
    pub fn looping_fork(&self, q: State) -> Option<LoopingFork> {
        self.automaton.transitions(q).iter().find_map(|&fork| {
            let thread = fork.label.threads().find(|&r| !self.strictly_below(r, q))?;
            Some(LoopingFork { fork, thread })
        })
    }

    /// `None` if `q` is recursive.
    pub fn not_recursive(&self, q: State) -> Option<NotRecursive> {
        if self.looping_fork(q).is_none() {
            return Some(NotRecursive::Sequential);
        }
        let failed_clause = self.automaton.transitions(q).iter().find_map(|&t| match t.label {
            Label::Letter(_) => Some(NotRecursive::ReadsLetter(t)),
            Label::Fork(..) if t.target != State::TOP => Some(NotRecursive::Target(t)),
            Label::Fork(_, s) if s != q => Some(NotRecursive::SecondThread(t)),
            Label::Fork(r, _) if !self.strictly_below(r, q) => Some(NotRecursive::FirstThread(t)),
            Label::Fork(..) => None,
        });
        failed_clause.or((!self.automaton.accepts(q)).then_some(NotRecursive::NotAccepting))
    }

    pub fn class(&self, q: State) -> Class {
        match (self.looping_fork(q), self.not_recursive(q)) {
            (None, _) => Class::Sequential,
            (Some(fork), None) => Class::Recursive(fork),
            (Some(fork), Some(clause)) => Class::Neither(fork, clause),
        }
    }

    /// Every state below the roots, with its class.
    pub fn classes(&self) -> impl Iterator<Item = (State, Class)> {
        let reached = self.automaton.listing().filter(|q| self.components.of(q.index()).is_some());
        reached.map(|q| (q, self.class(q)))
    }

    /// The first state that is neither sequential nor recursive; `None` if well-nested.
    pub fn offender(&self) -> Option<(State, Class)> {
        self.classes().find(|(_, class)| matches!(class, Class::Neither(..)))
    }
}
