//! Random automata.

use super::letter;
use crate::model::Automaton;
use crate::model::automaton::{BOT, TOP};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

/// One state, whose references to others are resolved once it is known which it may refer to.
#[derive(Clone, Debug)]
struct Sketch {
    accepts: bool,
    letters: Vec<(&'static str, Index)>,
    forks: Vec<[Index; 3]>,
    /// Forks as a recursive state does.
    recurs: bool,
    /// In a well-nested automaton, this state and the later ones are strictly below the earlier ones.
    opens_level: bool,
}

fn sketch() -> impl Strategy<Value = Sketch> {
    let (letters, forks) = (vec((letter(), any::<Index>()), 0..4), vec(any::<[Index; 3]>(), 0..3));
    (prop::bool::weighted(0.4), letters, forks, prop::bool::weighted(0.2), any::<bool>()).prop_map(
        |(accepts, letters, forks, recurs, opens_level)| Sketch {
            accepts,
            letters,
            forks,
            recurs,
            opens_level,
        },
    )
}

/// The states `q{first}` to just before `q{end}`, and `top`. Each is three times as likely as `bot`.
fn states(first: usize, end: usize) -> Vec<String> {
    let named = (first..end).map(|number| format!("q{number}")).chain([TOP.into()]);
    named.flat_map(|name| std::iter::repeat_n(name, 3)).chain([BOT.into()]).collect()
}

fn add_state(automaton: &mut Automaton, q: &str, sketch: &Sketch, targets: &[String], threads: &[String]) {
    if sketch.accepts || sketch.recurs {
        automaton.accepting.insert(q.into());
    }
    if sketch.recurs {
        for [r, ..] in &sketch.forks {
            automaton.set_gamma([q, r.get(threads).as_str(), q], TOP);
        }
        return;
    }
    for (letter, target) in &sketch.letters {
        automaton.set_delta(q, letter, target.get(targets).as_str());
    }
    for [r, s, target] in &sketch.forks {
        let fork = [q, r.get(threads).as_str(), s.get(threads).as_str()];
        automaton.set_gamma(fork, target.get(targets).as_str());
    }
}

/// Any state may be a thread or a target, so there are empty threads and silent cycles.
fn unrestricted() -> impl Strategy<Value = Automaton> {
    vec(sketch(), 1..5).prop_map(|sketches| {
        let mut automaton = Automaton::starting_at("q0");
        let all = states(0, sketches.len());
        for (number, sketch) in sketches.iter().enumerate() {
            add_state(&mut automaton, &format!("q{number}"), sketch, &all, &all);
        }
        automaton
    })
}

pub fn well_nested() -> impl Strategy<Value = Automaton> {
    vec(sketch(), 1..6).prop_map(|sketches| {
        let mut automaton = Automaton::starting_at("q0");
        let end = sketches.len();
        for (number, sketch) in sketches.iter().enumerate() {
            let level = (0..=number).rfind(|&other| sketches[other].opens_level).unwrap_or(0);
            let below = (number + 1..end).find(|&other| sketches[other].opens_level).unwrap_or(end);
            let (targets, threads) = (states(level, end), states(below, end));
            add_state(&mut automaton, &format!("q{number}"), sketch, &targets, &threads);
        }
        automaton
    })
}

/// One small change to an automaton.
#[derive(Clone, Debug)]
pub enum Edit {
    ToggleAccepting(Index),
    SetDelta(Index, &'static str, Index),
    SetGamma([Index; 4]),
    SwapThreads(Index),
}

pub fn edit() -> impl Strategy<Value = Edit> {
    prop_oneof![
        any::<Index>().prop_map(Edit::ToggleAccepting),
        (any::<Index>(), letter(), any::<Index>()).prop_map(|(q, a, target)| Edit::SetDelta(q, a, target)),
        any::<[Index; 4]>().prop_map(Edit::SetGamma),
        any::<Index>().prop_map(Edit::SwapThreads),
    ]
}

pub fn edited(automaton: &Automaton, edit: &Edit) -> Automaton {
    let all: Vec<_> = automaton.states().into_iter().collect();
    let sources: Vec<_> = all.iter().copied().filter(|q| ![TOP, BOT].contains(q)).collect();
    let mut edited = automaton.clone();
    match edit {
        Edit::ToggleAccepting(q) => {
            let q = *q.get(&sources);
            if !edited.accepting.remove(q) {
                edited.accepting.insert(q.into());
            }
        }
        Edit::SetDelta(q, letter, target) => {
            edited.set_delta(q.get::<&str>(&sources), letter, target.get::<&str>(&all));
        }
        Edit::SetGamma([q, r, s, target]) => {
            edited.set_gamma([*q.get(&sources), *r.get(&all), *s.get(&all)], target.get::<&str>(&all));
        }
        Edit::SwapThreads(_) if automaton.gamma.is_empty() => {}
        Edit::SwapThreads(fork) => {
            let forks: Vec<_> = automaton.gamma.iter().collect();
            let (fork @ [q, r, s], target) = *fork.get(&forks);
            edited.gamma.remove(fork);
            edited.set_gamma([q, s, r], target);
        }
    }
    edited
}

/// Unrestricted, well-nested, or one edit away from well-nested.
pub fn automaton() -> impl Strategy<Value = Automaton> {
    prop_oneof![
        3 => unrestricted(),
        1 => well_nested(),
        2 => (well_nested(), edit()).prop_map(|(automaton, edit)| edited(&automaton, &edit)),
    ]
}
