//! Takes an automaton without forks, or a right-linear grammar, for the word automaton that it is.
//!
//! The way through a system of equations gives the same, but for the large automata of other tools
//! it costs more than most questions about them.

use super::nfa::{Edge, Nfa, Numbering};
use crate::algorithms::equations::system::Language;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::Letter;
use crate::objects::automaton::{Automaton, State};
use crate::objects::derivative::Label;
use crate::objects::grammar::{Body, BodyForm, Grammar, NonTerminal};
use crate::objects::term::Composition;

/// Unit rules are replaced by the rules that they lead to, which can square the size. A grammar is
/// given up after this many steps for each of its rules.
const STEPS_PER_RULE: u64 = 64;

/// `None` if `language` is not plainly a word automaton. The symbols are the numbers of `letters`.
pub fn word_automaton(
    language: Language<'_>,
    letters: &mut Numbering,
    budget: &Budget,
) -> Limited<Option<Nfa>> {
    match language {
        Language::Expression(_) => Ok(None),
        Language::Automaton(automaton, start) => of_automaton(automaton, start, letters, budget),
        Language::Grammar(grammar, start) => {
            let rules: usize = grammar.non_terminals().map(|x| 1 + grammar.rules(x).len()).sum();
            let effort = STEPS_PER_RULE * (rules + grammar.bodies().len()) as u64;
            Ok(budget.attempt(effort, || of_grammar(grammar, start, letters, budget))?.flatten())
        }
    }
}

fn of_automaton(
    automaton: &Automaton,
    start: State,
    letters: &mut Numbering,
    budget: &Budget,
) -> Limited<Option<Nfa>> {
    let (mut nfa, mut states, mut edges) = (Nfa::with_starts(1), Numbering::default(), Vec::new());
    states.number(start.index());
    while let Some(q) = states.indices.get(nfa.state_count()).copied().map(State::at) {
        budget.spend(1 + automaton.transitions(q).len())?;
        for transition in automaton.transitions(q) {
            let Label::Letter(a) = transition.label else { return Ok(None) };
            edges.push(Edge {
                symbol: letters.number(a.index()),
                target: states.number(transition.target.index()),
            });
        }
        nfa.push_state(automaton.accepts(q), &mut edges);
    }
    Ok(Some(nfa))
}

/// What is left to derive, which is a state of the word automaton.
#[derive(Clone, Copy)]
enum Rest {
    Nothing,
    NonTerminal(NonTerminal),
    Body(Body),
}

impl Rest {
    fn of(grammar: &Grammar, body: Body) -> Self {
        if let BodyForm::NonTerminal(x) = grammar.form(body) {
            Self::NonTerminal(x)
        } else {
            Self::Body(body)
        }
    }

    fn index(self, grammar: &Grammar) -> usize {
        match self {
            Self::Nothing => 0,
            Self::NonTerminal(x) => 1 + x.index(),
            Self::Body(body) => 1 + grammar.non_terminals().len() + body.index(),
        }
    }
}

fn of_grammar(
    grammar: &Grammar,
    start: NonTerminal,
    letters: &mut Numbering,
    budget: &Budget,
) -> Limited<Option<Nfa>> {
    let (mut nfa, mut states, mut rests) =
        (Nfa::with_starts(1), Numbering::default(), vec![Rest::NonTerminal(start)]);
    states.number(rests[0].index(grammar));
    // By non-terminal, the last state that took in its rules.
    let mut taken_by = vec![usize::MAX; grammar.non_terminals().len()];
    let (mut edges, mut pending) = (Vec::new(), Vec::new());
    while let Some(&rest) = rests.get(nfa.state_count()) {
        let (state, mut accepting) = (nfa.state_count(), matches!(rest, Rest::Nothing));
        let mut read = |a: Letter, rest: Rest| {
            let target = states.number(rest.index(grammar));
            rests.extend((target as usize == rests.len()).then_some(rest));
            edges.push(Edge { symbol: letters.number(a.index()), target });
        };
        match rest {
            Rest::Nothing => {}
            Rest::NonTerminal(x) => pending.push(BodyForm::NonTerminal(x)),
            Rest::Body(body) => pending.push(grammar.form(body)),
        }
        while let Some(form) = pending.pop() {
            budget.tick()?;
            match form {
                BodyForm::Empty => accepting = true,
                BodyForm::Letter(a) => read(a, Rest::Nothing),
                BodyForm::NonTerminal(x) => {
                    if std::mem::replace(&mut taken_by[x.index()], state) != state {
                        pending.extend(grammar.rules(x).rev().map(|body| grammar.form(body)));
                    }
                }
                BodyForm::Product(how, first, tail) => match (how, grammar.form(first)) {
                    (Composition::Sequential, BodyForm::Letter(a)) => read(a, Rest::of(grammar, tail)),
                    _ => return Ok(None),
                },
            }
        }
        nfa.push_state(accepting, &mut edges);
    }
    Ok(Some(nfa))
}
