//! Pomset automata: the trace relation, the dependency order and well-nestedness.

use super::expr::spelling;
use super::universe::{Language, Universe};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

pub const TOP: &str = "top";
pub const BOT: &str = "bot";

/// A transition that is not stored goes to [`BOT`].
#[derive(Clone, PartialEq, Eq)]
pub struct Automaton {
    pub start: String,
    pub accepting: BTreeSet<String>,
    pub delta: BTreeMap<[String; 2], String>,
    pub gamma: BTreeMap<[String; 3], String>,
}

impl Automaton {
    pub fn starting_at(start: &str) -> Self {
        let accepting = BTreeSet::from([TOP.into()]);
        Self { start: start.into(), accepting, delta: BTreeMap::new(), gamma: BTreeMap::new() }
    }

    pub fn restarted_at(&self, start: &str) -> Self {
        Self { start: start.into(), ..self.clone() }
    }

    pub fn set_delta(&mut self, q: &str, letter: &str, target: &str) {
        if target != BOT {
            self.delta.insert([q.into(), letter.into()], target.into());
        }
    }

    pub fn set_gamma(&mut self, fork: [&str; 3], target: &str) {
        if target != BOT {
            self.gamma.insert(fork.map(String::from), target.into());
        }
    }

    pub fn after_letter(&self, q: &str, letter: &str) -> &str {
        self.delta.get(&[q.into(), letter.into()]).map_or(BOT, String::as_str)
    }

    pub fn after_fork(&self, fork: [&str; 3]) -> &str {
        self.gamma.get(&fork.map(String::from)).map_or(BOT, String::as_str)
    }

    pub fn states(&self) -> BTreeSet<&str> {
        let in_deltas = self.delta.iter().flat_map(|([q, _], target)| [q, target]);
        let in_gammas = self.gamma.iter().flat_map(|([q, r, s], target)| [q, r, s, target]);
        let named = in_deltas.chain(in_gammas).chain(&self.accepting).chain([&self.start]);
        named.map(String::as_str).chain([BOT]).collect()
    }

    /// Each letter that `q` reads, with its target.
    pub fn letters_of(&self, q: &str) -> Vec<[&str; 2]> {
        let rows = self.delta.iter().filter(|([from, _], _)| from == q);
        rows.map(|([_, letter], target)| [letter, target].map(String::as_str)).collect()
    }

    /// The two threads and the target of each fork of `q`.
    pub fn forks_of(&self, q: &str) -> Vec<[&str; 3]> {
        let rows = self.gamma.iter().filter(|([from, ..], _)| from == q);
        rows.map(|([_, r, s], target)| [r, s, target].map(String::as_str)).collect()
    }

    /// The least relation closed under the four rules, without the traces to [`BOT`], which lead nowhere.
    pub fn members<U: Universe>(&self, universe: &U) -> Language<U> {
        let mut traces: Traces<'_, U> = BTreeMap::new();
        for q in self.support(&self.start) {
            traces.entry(q).or_default().entry(q).or_default().insert(universe.empty());
            for [letter, target] in self.letters_of(q) {
                traces.entry(q).or_default().entry(target).or_default().extend(universe.letter(letter));
            }
        }
        loop {
            let mut grew = false;
            for q in traces.keys().copied().collect::<Vec<_>>() {
                for (target, derived) in self.consequences(universe, &traces, q) {
                    let known = traces.entry(q).or_default().entry(target).or_default();
                    for pomset in derived {
                        grew |= known.insert(pomset);
                    }
                }
            }
            if !grew {
                return self.accepted::<U>(&traces, &self.start);
            }
        }
    }

    /// What one use of the sequential or the parallel rule derives from `q`.
    fn consequences<'a, U: Universe>(
        &'a self,
        universe: &U,
        traces: &Traces<'a, U>,
        q: &str,
    ) -> Vec<(&'a str, Language<U>)> {
        let mut derived = Vec::new();
        for (middle, first) in &traces[q] {
            for (&target, second) in &traces[middle] {
                derived.push((target, universe.sequential(first, second)));
            }
        }
        for [r, s, target] in self.forks_of(q) {
            let (left, right) = (self.accepted::<U>(traces, r), self.accepted::<U>(traces, s));
            derived.push((target, universe.parallel(&left, &right)));
        }
        derived.retain(|(_, pomsets)| !pomsets.is_empty());
        derived
    }

    fn accepted<U: Universe>(&self, traces: &Traces<'_, U>, q: &str) -> Language<U> {
        let accepting = traces[q].iter().filter(|(target, _)| self.accepting.contains(**target));
        accepting.flat_map(|(_, pomsets)| pomsets.iter().cloned()).collect()
    }

    /// The states at or below `q`. Some fork always leads to [`BOT`].
    pub fn support<'a>(&'a self, q: &'a str) -> BTreeSet<&'a str> {
        let mut support = BTreeSet::from([BOT]);
        let mut pending = vec![q];
        while let Some(state) = pending.pop() {
            if support.insert(state) {
                pending.extend(self.letters_of(state).into_iter().map(|[_, target]| target));
                pending.extend(self.forks_of(state).into_iter().flatten());
            }
        }
        support
    }

    fn is_strictly_below(&self, r: &str, q: &str) -> bool {
        self.support(q).contains(r) && !self.support(r).contains(q)
    }

    pub fn is_sequential(&self, q: &str) -> bool {
        self.forks_of(q).iter().all(|[r, s, _]| self.is_strictly_below(r, q) && self.is_strictly_below(s, q))
    }

    pub fn is_recursive(&self, q: &str) -> bool {
        let recurs = |&[r, s, target]: &[&str; 3]| s == q && self.is_strictly_below(r, q) && target == TOP;
        self.accepting.contains(q)
            && !self.is_sequential(q)
            && self.letters_of(q).is_empty()
            && self.forks_of(q).iter().all(recurs)
    }

    pub fn is_well_nested(&self) -> bool {
        self.support(&self.start).into_iter().all(|q| self.is_sequential(q) || self.is_recursive(q))
    }

    pub fn is_fork_acyclic(&self) -> bool {
        self.support(&self.start).into_iter().all(|q| self.is_sequential(q))
    }
}

/// The pomsets that lead from one state to another.
type Traces<'a, U> = BTreeMap<&'a str, BTreeMap<&'a str, Language<U>>>;

impl fmt::Display for Automaton {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "automaton {{ start {}", self.start)?;
        for q in self.accepting.iter().filter(|q| *q != TOP) {
            write!(formatter, "; accept {q}")?;
        }
        for ([q, letter], target) in &self.delta {
            write!(formatter, "; delta({q}, {}) = {target}", spelling(letter))?;
        }
        for ([q, r, s], target) in &self.gamma {
            write!(formatter, "; gamma({q}, {r}, {s}) = {target}")?;
        }
        formatter.write_str(" }")
    }
}
