//! Random branching automata, and grammars that are branching languages by their shape.

use super::expressions::term_over;
use crate::model::{Branching, Expr, Grammar};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

fn letter() -> impl Strategy<Value = &'static str> + Clone {
    select(&["a", "b"][..])
}

/// With so few states, most forks meet several joins, and many recur.
pub fn branching() -> impl Strategy<Value = Branching> {
    let with_states = |count: usize| {
        let state = move || (0..count).prop_map(|number| format!("q{number}"));
        let threads = move || prop_oneof![4 => vec(state(), 2), 1 => vec(state(), 3)];
        let step = (state(), letter(), state()).prop_map(|(from, letter, to)| [from, letter.into(), to]);
        let forks = vec((state(), threads()), 1..3);
        let joins = vec((threads(), state()), 1..3);
        (vec(state(), 1..3), vec(state(), 1..3), vec(step, 2..6), forks, joins).prop_map(
            |(starts, accepting, steps, forks, joins)| Branching { starts, accepting, steps, forks, joins },
        )
    };
    prop_oneof![1 => with_states(2), 3 => with_states(3), 2 => with_states(4)]
}

/// A non-terminal recurs at one end of its rules, and anywhere beside a thread that has a letter.
pub fn guarded_grammar() -> impl Strategy<Value = Grammar> {
    const NAMES: [&str; 2] = ["S", "T"];
    let letter = || letter().prop_map(Expr::letter);
    let name = || select(&NAMES[..]).prop_map(|name| Expr::NonTerminal(name.into()));
    let thread = || (letter(), prop_oneof![name(), Just(Expr::One)]).prop_map(|(a, rest)| a.then(&rest));
    let factor = prop_oneof![2 => letter(), 1 => (thread(), thread()).prop_map(|(x, y)| x.beside(&y))];
    let rule = (term_over(factor, 1), prop_oneof![name(), Just(Expr::One)]);
    (vec((vec(rule, 1..3), any::<bool>()), 2), any::<bool>()).prop_map(|(rows, is_left_linear)| {
        let row = |(rules, is_nullable): (Vec<(Expr, Expr)>, bool)| {
            let body = |(x, next): &(Expr, Expr)| if is_left_linear { next.then(x) } else { x.then(next) };
            rules.iter().map(body).chain(is_nullable.then_some(Expr::One)).collect()
        };
        Grammar { rows: NAMES.into_iter().map(String::from).zip(rows.into_iter().map(row)).collect() }
    })
}
