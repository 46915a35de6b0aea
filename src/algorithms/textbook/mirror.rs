//! The mirror image of a language: each sequence backwards, inside threads too.

use crate::algorithms::equations::system::{Built, Language, System};
use crate::algorithms::translate::from_system::automaton_from;
use crate::algorithms::translate::to_grammar::grammar_from;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::Alphabet;
use crate::objects::automaton::{Automaton, AutomatonDraft, State};
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashMap;

/// In the presentation that `language` has, but an automaton on words becomes an NFA.
pub fn mirror(terms: &mut Terms, language: Language<'_>, budget: &Budget) -> Limited<Built> {
    match language {
        Language::Expression(e) => {
            of_term(terms, e, &mut FxHashMap::default(), budget).map(Built::Expression)
        }
        Language::Automaton(automaton, start) if automaton.reads_words(start, budget)? => {
            turned_round(&terms.alphabet, automaton, start, budget).map(Built::from)
        }
        _ => {
            let (mut system, root) = System::of(terms, language, budget)?;
            for node in system.nodes() {
                if let Form::Seq(first, second) = system.form(node) {
                    system.set(node, Form::Seq(second, first));
                }
            }
            match language {
                Language::Grammar(..) => grammar_from(&terms.alphabet, system, root, budget).map(Built::from),
                _ => automaton_from(&terms.alphabet, system, root, budget).map(Built::from),
            }
        }
    }
}

/// A chain stays grouped to the right, and so gains no brackets.
fn of_term(terms: &mut Terms, e: Term, known: &mut FxHashMap<Term, Term>, budget: &Budget) -> Limited<Term> {
    if let Some(&image) = known.get(&e) {
        return Ok(image);
    }
    let mut image_of = |terms: &mut Terms, f| budget.descend(|| of_term(terms, f, known, budget));
    let image = if let Form::Seq(first, mut rest) = terms.form(e) {
        let mut done = image_of(terms, first)?;
        while let Form::Seq(next, after) = terms.form(rest) {
            let next = image_of(terms, next)?;
            (done, rest) = (terms.make(Form::Seq(next, done)), after);
        }
        Form::Seq(image_of(terms, rest)?, done)
    } else {
        terms.form(e).try_map(|f| image_of(terms, f))?
    };
    Ok(*known.entry(e).or_insert(terms.make(image)))
}

/// Every arrow is turned round, and the starts and the accepting states change places.
fn turned_round(
    alphabet: &Alphabet,
    automaton: &Automaton,
    start: State,
    budget: &Budget,
) -> Limited<(Automaton, State)> {
    let (mut draft, mut states) = (AutomatonDraft::default(), vec![State::BOT; automaton.state_count()]);
    let reached = automaton.reached(start, budget)?;
    for &q in &reached {
        // No transition can leave ⊤.
        states[q.index()] = draft.fresh(&if q == State::TOP { "end".into() } else { automaton.name(q) });
    }
    for &q in &reached {
        budget.spend(1 + automaton.transitions(q).len())?;
        for t in automaton.transitions(q) {
            draft.connect(states[t.target.index()], t.label, states[q.index()]);
        }
    }
    automaton.starts(start).into_iter().for_each(|q| draft.accept(states[q.index()]));
    let starts = Vec::from_iter(reached.iter().filter(|&&q| automaton.accepts(q)).map(|q| states[q.index()]));
    draft.finish_nfa(&starts, alphabet, budget)
}
