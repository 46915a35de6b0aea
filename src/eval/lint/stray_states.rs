//! Finds the states of a typed automaton that are probably slips of the pen.

use crate::base::limits::Limited;
use crate::eval::context::Context;
use crate::eval::report::caution::Caution;
use crate::objects::automaton::{Automaton, State};
use crate::syntax::tree::{Transition, Word};
use unicode_normalization::UnicodeNormalization;

/// Suspects whose names are compared with all the others.
const MOST_SUSPECTS: usize = 8;

/// A name without the differences that are easy to overlook.
fn skeleton(name: &str) -> String {
    let plain = name.nfkc().flat_map(char::to_lowercase).filter(|&c| c != '_').map(|c| match c {
        'o' => '0',
        'l' => '1',
        _ => c,
    });
    plain.collect()
}

/// `q2` beside `q1` is another state, and so is `q'` beside `q`.
fn is_slip(name: &str, other: &str) -> bool {
    let stem = |name: &str| name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'').to_owned();
    let (own, others) = (stem(name), stem(other));
    let is_typo = own.len().min(others.len()) >= 3
        && own.chars().next() == others.chars().next()
        && name[own.len()..] == other[others.len()..]
        && name.len() < 40
        && strsim::osa_distance(&own, &others) == 1;
    is_typo || skeleton(name) == skeleton(other)
}

/// `0`, `q0`, `s_0`, `start` and their like.
fn is_named_like_a_start(name: &str) -> bool {
    name.trim_start_matches(|c: char| !c.is_numeric()).nfkc().eq(['0'])
        || ["start", "init", "initial"].contains(&&*name.to_lowercase())
}

/// A target that a textbook writes for no state at all, and of which the rows say nothing else.
fn like_empty_set<'r>(rows: &'r [Transition], automaton: &Automaton) -> Option<&'r Word> {
    let is_like =
        |name: &str| ["φ", "Φ", "ϕ", "ɸ", "Ø", "ø", "phi", "emptyset", "varnothing"].contains(&name);
    let is_bare = |q: State| automaton.transitions(q).is_empty() && !automaton.accepts(q);
    let mut states = rows.iter().flat_map(Transition::states);
    states.find(|state| is_like(&state.text)).filter(|state| automaton.find(&state.text).is_some_and(is_bare))
}

/// Warns of the likeliest slip, if there is one.
pub fn check(
    context: &mut Context<'_>,
    rows: &[Transition],
    automaton: &Automaton,
    start: State,
) -> Limited<()> {
    if let Some(state) = like_empty_set(rows, automaton) {
        context.warn(state.span, Caution::StateLikeEmptySet { is_nfa: automaton.is_nfa() });
        return Ok(());
    }
    let (mut is_entered, mut is_reached) =
        (vec![false; automaton.state_count()], vec![false; automaton.state_count()]);
    automaton.states().flat_map(|q| automaton.dependencies(q)).for_each(|q| is_entered[q.index()] = true);
    automaton.support(start, context.budget)?.into_iter().for_each(|q| is_reached[q.index()] = true);
    let has_start = rows.iter().any(|row| matches!(row, Transition::Start(_)));
    let (is_left, proper) = (|q| !automaton.transitions(q).is_empty(), || automaton.own_states());
    let is_apart = |q: &State| !is_entered[q.index()] && !is_left(*q);
    let is_loose_end = |&q: &State| {
        if is_left(q) {
            !is_entered[q.index()] && q != start
        } else {
            is_entered[q.index()] && !automaton.accepts(q)
        }
    };
    let slip = |q: State| {
        let meant = automaton
            .states()
            .find(|&other| other != q && is_slip(&automaton.name(q), &automaton.name(other)))?;
        Some((q, Caution::StrayState { meant: automaton.name(meant).into() }))
    };
    let wrong_start = || {
        let unreached = proper().find(|&q| !has_start && !is_reached[q.index()] && is_left(q))?;
        Some((start, Caution::UnreachedFromStart { unreached: automaton.name(unreached).into() }))
    };
    let unlikely_start = || {
        let is_accepted_first = !has_start && matches!(rows.first(), Some(Transition::Accept(_)));
        let likelier = proper().find(|&q| is_left(q) && is_named_like_a_start(&automaton.name(q)))?;
        (is_accepted_first && !is_named_like_a_start(&automaton.name(start)))
            .then(|| (start, Caution::UnlikelyStart { likelier: automaton.name(likelier).into() }))
    };
    let accepts_in_vain = || {
        let accepts_nothing = !automaton.states().any(|q| is_reached[q.index()] && automaton.accepts(q));
        let stray = proper().find(|q| accepts_nothing && automaton.accepts(*q) && is_apart(q));
        stray.map(|q| (q, Caution::StrayAcceptingState))
    };
    let suspects = proper().filter(is_apart).chain(proper().filter(is_loose_end));
    if let Some((q, caution)) = suspects
        .take(MOST_SUSPECTS)
        .find_map(slip)
        .or_else(wrong_start)
        .or_else(unlikely_start)
        .or_else(accepts_in_vain)
        && let Some(word) =
            rows.iter().flat_map(Transition::states).find(|word| *word.text == automaton.name(q))
    {
        context.warn(word.span, caution);
    }
    Ok(())
}
