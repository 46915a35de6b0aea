//! The trace relation (Definition 3.2): the states `q′` with `q —U→ q′`.

use crate::algorithms::equations::system::{Language, Node, System};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::automaton::{Automaton, State, Transition};
use crate::objects::term::Terms;

/// The system of the pomsets that lead from `from` to `to`, which is not ⊥.
///
/// The main thread runs in a second copy of the automaton, in which only `to` accepts. The threads that it
/// forks run in the first.
pub fn leading_to(
    terms: &Terms,
    automaton: &Automaton,
    from: State,
    to: State,
    budget: &Budget,
) -> Limited<(System, Node)> {
    let copy =
        |q: State| if q == State::BOT { q } else { State::at(automaton.state_count() + q.index() - 1) };
    let mut doubled = Automaton::numbered();
    for q in automaton.states().filter(|q| q.is_proper()) {
        doubled.push_state(automaton.accepts(q), automaton.transitions(q));
    }
    for q in automaton.states().skip(1) {
        budget.spend(1 + automaton.transitions(q).len())?;
        let transitions =
            automaton.transitions(q).iter().map(|&t| Transition { target: copy(t.target), ..t });
        doubled.push_state(q == to, &Vec::from_iter(transitions));
    }
    System::of(terms, Language::Automaton(&doubled, copy(from)), budget)
}
