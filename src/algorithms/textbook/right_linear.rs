//! A right-linear grammar as the NFA that it is, with a state for each non-terminal.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::Alphabet;
use crate::objects::automaton::{Automaton, AutomatonDraft, SILENT, State};
use crate::objects::derivative::Label;
use crate::objects::grammar::{Body, BodyForm, Grammar, NonTerminal};
use crate::objects::term::Composition::{Parallel, Sequential};

/// The factors of a rule, from left to right and without `1`.
fn factors(grammar: &Grammar, rule: Body, budget: &Budget) -> Limited<Vec<BodyForm>> {
    let (mut factors, mut pending) = (Vec::new(), vec![rule]);
    while let Some(body) = pending.pop() {
        budget.tick()?;
        match grammar.form(body) {
            BodyForm::Empty => {}
            BodyForm::Product(Sequential, first, second) => pending.extend([second, first]),
            form => factors.push(form),
        }
    }
    Ok(factors)
}

/// Or else a non-terminal with a rule that is not right-linear. Two non-terminals in parallel are a fork, as in
/// the grammar of an automaton. A rule that reads several letters gets states between them, and one that ends
/// in a letter leads to ⊤.
pub fn nfa_of_grammar(
    alphabet: &Alphabet,
    grammar: &Grammar,
    start: NonTerminal,
    budget: &Budget,
) -> Limited<Result<(Automaton, State), NonTerminal>> {
    let mut draft = AutomatonDraft::default();
    let named = Vec::from_iter(grammar.non_terminals().map(|x| draft.state(grammar.name(x))));
    let state_of = |(x, q): (NonTerminal, State)| {
        let is_as_named =
            grammar.rules(x).map(|rule| grammar.form(rule)).eq((q == State::TOP).then_some(BodyForm::Empty));
        if q.is_proper() || is_as_named { q } else { draft.fresh(grammar.name(x)) }
    };
    let states = Vec::from_iter(grammar.non_terminals().zip(named).map(state_of));
    let state = |form| if let BodyForm::NonTerminal(x) = form { Some(states[x.index()]) } else { None };
    for (x, rule) in grammar.non_terminals().flat_map(|x| grammar.rules(x).map(move |rule| (x, rule))) {
        let (mut from, mut factors) = (states[x.index()], factors(grammar, rule, budget)?);
        let end = factors.pop_if(|&mut last| state(last).is_some()).and_then(state);
        match (factors.is_empty(), end) {
            (true, None) => draft.accept(from),
            (true, Some(next)) => draft.connect(from, SILENT, next),
            (false, _) => {}
        }
        for (read, &factor) in (1..).zip(&factors) {
            let label = match factor {
                BodyForm::Letter(a) => Label::Letter(a),
                BodyForm::Product(Parallel, r, s)
                    if let Some((r, s)) = state(grammar.form(r)).zip(state(grammar.form(s))) =>
                {
                    Label::Fork(r, s)
                }
                _ => return Ok(Err(x)),
            };
            let to =
                if read == factors.len() { end.unwrap_or(State::TOP) } else { draft.fresh(grammar.name(x)) };
            draft.connect(std::mem::replace(&mut from, to), label, to);
        }
    }
    draft.finish_nfa(&[states[start.index()]], alphabet, budget).map(Ok)
}
