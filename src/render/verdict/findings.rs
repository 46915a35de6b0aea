//! The wording of why a state is not sequential or recursive, and of what keeps a system from being rational.

use crate::objects::alphabet::Alphabet;
use crate::objects::automaton::{Automaton, State};
use crate::objects::nesting::{Class, LoopingFork, NotRecursive};
use crate::objects::term::{Term, Terms};
use crate::render::text::markup::{Markup, markup};
use crate::render::text::printer::{brief, state, transition};

pub fn class_name(class: Class) -> &'static str {
    match class {
        Class::Sequential => "sequential",
        Class::Recursive(_) => "recursive",
        Class::Neither(..) => "neither",
    }
}

pub fn not_sequential(
    alphabet: &Alphabet,
    automaton: &Automaton,
    q: State,
    LoopingFork { fork, thread }: LoopingFork,
) -> Markup {
    let (name, fork) = (state(automaton, q), transition(alphabet, automaton, q, fork));
    markup![
        &name,
        " is not sequential: in ",
        fork,
        ", thread ",
        state(automaton, thread),
        " is not strictly below ",
        name
    ]
}

pub fn not_recursive(alphabet: &Alphabet, automaton: &Automaton, q: State, clause: NotRecursive) -> Markup {
    let (name, row) = (state(automaton, q), |t| transition(alphabet, automaton, q, t));
    let why = match clause {
        NotRecursive::NotAccepting => markup!["it is not accepting"],
        NotRecursive::Sequential => markup!["clause (i) fails, as it is sequential"],
        NotRecursive::ReadsLetter(t) => markup!["clause (ii) fails, as ", row(t), " reads a letter"],
        NotRecursive::Target(t) => markup!["clause (iii) fails, as ", row(t), " does not go to top"],
        NotRecursive::SecondThread(t) => {
            markup!["clause (iii) fails, as the second thread of ", row(t), " is not ", &name]
        }
        NotRecursive::FirstThread(t) => {
            markup!["clause (iii) fails, as the first thread of ", row(t), " is not strictly below ", &name]
        }
    };
    markup![name, " is not recursive: ", why]
}

/// What keeps `q` out of each class that it is not in, unless it is sequential.
pub fn objections(alphabet: &Alphabet, automaton: &Automaton, q: State, class: Class) -> Vec<Markup> {
    match class {
        Class::Sequential => Vec::new(),
        Class::Recursive(fork) => vec![not_sequential(alphabet, automaton, q, fork)],
        Class::Neither(fork, clause) => {
            vec![not_sequential(alphabet, automaton, q, fork), not_recursive(alphabet, automaton, q, clause)]
        }
    }
}

/// What the state `q` stands for.
pub fn gloss(terms: &Terms, automaton: &Automaton, q: State, meaning: Term) -> Markup {
    markup![state(automaton, q), " is ", brief(terms, meaning)]
}
