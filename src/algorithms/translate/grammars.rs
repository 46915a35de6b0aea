//! Automaton to grammar and back (Theorem 6.1).

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::automaton::{Automaton, AutomatonDraft, State};
use crate::objects::derivative::Label;
use crate::objects::grammar::{Body, BodyForm, Grammar, NonTerminal, prefix_for_numbers};
use crate::objects::term::Composition::{Parallel, Sequential};
use crate::objects::term::{Term, Terms};

/// The grammar with `q → a · δ(q, a)`, `q → (r ∥ s) · γ(q, r, s)`, and `q → 1` for accepting `q`.
/// The rules for transitions to ⊥ derive nothing and are left out.
pub fn grammar_of(automaton: &Automaton, start: State, budget: &Budget) -> Limited<(Grammar, NonTerminal)> {
    let (mut grammar, is_entered) = (Grammar::default(), Some(start) == automaton.entry());
    let prefix = prefix_for_numbers(automaton.states().map(|q| automaton.name(q)));
    let name = |q| match automaton.name(q) {
        number if number.starts_with(|c: char| c.is_ascii_digit()) => format!("{prefix}{number}").into(),
        name => name,
    };
    let start = grammar.declare(&name(start));
    let proper = || automaton.entry().filter(|_| is_entered).into_iter().chain(automaton.own_states());
    for q in proper() {
        grammar.declare(&name(q));
    }
    let mention = |grammar: &mut Grammar, q| {
        let x = grammar.declare(&name(q));
        grammar.make(BodyForm::NonTerminal(x))
    };
    for q in proper().chain([State::TOP]) {
        let Some(x) = grammar.find(&name(q)) else { continue };
        for transition in automaton.transitions(q) {
            budget.tick()?;
            if automaton.is_silent(transition) {
                let rule = mention(&mut grammar, transition.target);
                grammar.add_rule(x, rule);
                continue;
            }
            let read = match transition.label {
                Label::Letter(a) => BodyForm::Letter(a),
                Label::Fork(r, s) => {
                    BodyForm::Product(Parallel, mention(&mut grammar, r), mention(&mut grammar, s))
                }
            };
            let rule =
                BodyForm::Product(Sequential, grammar.make(read), mention(&mut grammar, transition.target));
            let rule = grammar.make(rule);
            grammar.add_rule(x, rule);
        }
        if automaton.accepts(q) {
            let empty = grammar.make(BodyForm::Empty);
            grammar.add_rule(x, empty);
        }
    }
    Ok((grammar, start))
}

/// The automaton A_G.
pub struct GrammarAutomaton {
    pub automaton: Automaton,
    pub start: State,
    /// By state: the subterm of a right-hand side that it is, unless it is a non-terminal, ⊤ or ⊥.
    pub subterms: Vec<Option<Term>>,
}

/// The automaton whose states are the non-terminals and the subterms of the right-hand sides, which
/// are named `t1`, `t2`, and so on.
pub fn automaton_of(
    terms: &mut Terms,
    grammar: &Grammar,
    start: NonTerminal,
    budget: &Budget,
) -> Limited<GrammarAutomaton> {
    let mut draft = AutomatonDraft::default();
    let mut fresh = |wanted: &str, own: bool| {
        let mut name = wanted.to_owned();
        while draft.has(&name) || (grammar.find(&name).is_some() && !(own && name == wanted)) {
            name.push('\'');
        }
        (draft.state(&name), name)
    };
    let of_non_terminal: Vec<State> =
        grammar.non_terminals().map(|x| fresh(grammar.name(x), true).0).collect();
    let mut named_subterms = Vec::new();
    let mut of_body = Vec::new();
    for (body, term) in grammar.bodies().zip(grammar.body_terms(terms, budget)?) {
        budget.tick()?;
        of_body.push(match grammar.form(body) {
            BodyForm::NonTerminal(x) => of_non_terminal[x.index()],
            _ => {
                let (state, name) = fresh(&format!("t{}", named_subterms.len() + 1), false);
                named_subterms.push((name, term));
                state
            }
        });
    }
    let state = |body: Body| of_body[body.index()];
    for body in grammar.bodies() {
        match grammar.form(body) {
            BodyForm::Empty => draft.accept(state(body)),
            BodyForm::Letter(a) => draft.connect(state(body), Label::Letter(a), State::TOP),
            BodyForm::Product(Parallel, s, t) => {
                draft.connect(state(body), Label::Fork(state(s), state(t)), State::TOP)
            }
            BodyForm::Product(Sequential, s, t) => {
                draft.connect(state(body), Label::Fork(state(s), State::TOP), state(t))
            }
            BodyForm::NonTerminal(_) => {}
        }
    }
    for x in grammar.non_terminals() {
        for s in grammar.rules(x) {
            draft.connect(of_non_terminal[x.index()], Label::Fork(state(s), State::TOP), State::TOP);
        }
    }
    let (automaton, start) = draft.finish(of_non_terminal[start.index()], &terms.alphabet, budget)?;
    let mut subterms = vec![None; automaton.state_count()];
    for (state, term) in named_subterms.iter().filter_map(|(name, term)| Some((automaton.find(name)?, *term)))
    {
        subterms[state.index()] = Some(term);
    }
    Ok(GrammarAutomaton { automaton, start, subterms })
}
