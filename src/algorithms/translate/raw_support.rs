//! The support of an expression without the congruence, which is why the paper needs one.
//!
//! The transitions taken are those on each letter and fork that occurs in the expression, and one on
//! a label that does not occur, which stands for all the others.

use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::derivative::{Label, Modulo, derivative};
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashMap;

pub enum RawSupport {
    Finite(Vec<Term>),
    /// The search limit was reached after `found` states. Each state of `chain` is a derivative of
    /// the one before it, and longer.
    Growing {
        found: usize,
        chain: Vec<Term>,
    },
}

pub fn raw_support(terms: &mut Terms, e: Term, budget: &Budget) -> Limited<RawSupport> {
    budget.enter_phase("discovering states");
    let mut labels = Vec::new();
    for f in terms.subterms(e, budget)? {
        match terms.form(f) {
            Form::Letter(a) => labels.push(Label::Letter(a)),
            Form::Par(g, h) => labels.push(Label::Fork(g, h)),
            Form::Dagger(g) => labels.push(Label::Fork(g, f)),
            _ => {}
        }
    }
    let absent = Label::Letter(terms.alphabet.symbol("other"));
    // Each state, with the state that it is a derivative of.
    let mut states = OrderedMap::from_iter([(e, None)]);
    let closed = budget.attempt(budget.limits.search, || {
        let mut next = 0;
        while let Some((&state, _)) = states.get_index(next) {
            let mut derive =
                |label| derivative(terms, state, label, Modulo::Nothing, budget, &mut Recorder::off());
            let otherwise = derive(absent)?;
            for &label in &labels {
                let target = derive(label)?;
                for thread in label.threads().filter(|_| target != otherwise) {
                    states.entry(thread).or_insert(None);
                }
                states.entry(target).or_insert(Some(state));
            }
            states.entry(otherwise).or_insert(Some(state));
            next += 1;
        }
        Ok(())
    })?;
    if closed.is_some() {
        states.entry(Term::ZERO).or_insert(None);
        return Ok(RawSupport::Finite(states.into_keys().collect()));
    }
    let mut lengths = FxHashMap::default();
    let mut longest = (0, e);
    for &state in states.keys() {
        let length = length(terms, state, &mut lengths, budget)?;
        longest = if length > longest.0 { (length, state) } else { longest };
    }
    let shorter_parent = |state: &Term| states[state].filter(|parent| lengths[parent] < lengths[state]);
    let mut chain: Vec<Term> = std::iter::successors(Some(longest.1), shorter_parent).collect();
    chain.reverse();
    Ok(RawSupport::Growing { found: states.len(), chain })
}

/// The operators and leaves of `e`.
fn length(terms: &Terms, e: Term, known: &mut FxHashMap<Term, u64>, budget: &Budget) -> Limited<u64> {
    if let Some(&length) = known.get(&e) {
        return Ok(length);
    }
    let add =
        |total: u64, f| budget.descend(|| length(terms, f, known, budget)).map(|n| total.saturating_add(n));
    let total = terms.form(e).operands().try_fold(1, add)?;
    known.insert(e, total);
    Ok(total)
}
