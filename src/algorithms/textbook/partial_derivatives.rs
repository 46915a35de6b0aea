//! The automaton of an expression's partial derivatives (Antimirov, 1996), with forks.
//!
//! A state is what is left to read after one letter or fork of the expression, as one product that is grouped to
//! the right. So on words there is at most one state for each letter, besides the start.

use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::automaton::{Automaton, State, Transition};
use crate::objects::derivative::Label;
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// What a parallel composition reads.
#[derive(Clone, Copy, PartialEq)]
pub enum Threads {
    Forked,
    /// A letter of any thread, so that the language is that of the interleavings.
    Interleaved,
}

struct Deriver<'a> {
    threads: Threads,
    terms: &'a mut Terms,
    budget: &'a Budget,
    states: OrderedSet<Term>,
    products: FxHashMap<(Term, Term), Term>,
}

impl Deriver<'_> {
    /// `e · rest`, grouped to the right and without units.
    fn then(&mut self, e: Term, rest: Term) -> Limited<Term> {
        let Form::Seq(first, second) = self.terms.form(e) else {
            return Ok(self.terms.make_reduced(Form::Seq(e, rest)));
        };
        if let Some(&known) = self.products.get(&(e, rest)) {
            return Ok(known);
        }
        let product =
            self.budget.descend(|| self.then(second, rest).and_then(|rest| self.then(first, rest)))?;
        self.products.insert((e, rest), product);
        Ok(product)
    }

    fn state(&mut self, e: Term) -> Limited<State> {
        let product = self.then(e, Term::ONE)?;
        Ok(State::at(self.states.insert_full(product).0))
    }

    /// All that `e` can read first, each with what is then left.
    fn linear_form(&mut self, e: Term) -> Limited<Vec<(Label<Term>, Term)>> {
        let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![(e, Term::ONE)]);
        while let Some((part, rest)) = pending.pop() {
            self.budget.tick()?;
            match self.terms.form(part) {
                _ if rest == Term::ZERO || !seen.insert((part, rest)) => {}
                Form::Zero | Form::One => {}
                Form::Letter(a) => found.push((Label::Letter(a), rest)),
                Form::Par(g, h) if self.threads == Threads::Forked => found.push((Label::Fork(g, h), rest)),
                Form::Dagger(g) if self.threads == Threads::Forked => {
                    found.push((Label::Fork(g, part), rest))
                }
                Form::Par(g, h) => {
                    found.extend(self.of_thread(g, |left| Form::Par(left, h), rest)?);
                    found.extend(self.of_thread(h, |left| Form::Par(g, left), rest)?);
                }
                Form::Dagger(g) => found.extend(self.of_thread(g, |left| Form::Par(left, part), rest)?),
                Form::Sum(f, g) => pending.extend([(g, rest), (f, rest)]),
                Form::Star(f) => pending.push((f, self.then(part, rest)?)),
                Form::Seq(f, g) => {
                    pending.extend(self.terms.nullable(f).then_some((g, rest)));
                    pending.push((f, self.then(g, rest)?));
                }
            }
        }
        Ok(found)
    }

    /// The linear form of a thread, with what is left of it put `beside` the others and before `rest`.
    fn of_thread(
        &mut self,
        thread: Term,
        beside: impl Fn(Term) -> Form<Term>,
        rest: Term,
    ) -> Limited<Vec<(Label<Term>, Term)>> {
        let mut form = self.budget.descend(|| self.linear_form(thread))?;
        for (_, left) in &mut form {
            let threads = self.terms.make_reduced(beside(*left));
            *left = self.then(threads, rest)?;
        }
        Ok(form)
    }

    fn transitions(&mut self, e: Term) -> Limited<Vec<Transition>> {
        let mut transitions = Vec::new();
        for (label, rest) in self.linear_form(e)? {
            let label = label.try_map(|thread| self.state(thread))?;
            transitions.push(Transition { label, target: self.state(rest)? });
        }
        let alphabet = &self.terms.alphabet;
        self.budget.sort(&mut transitions, |t, u| t.compare(*u, alphabet))?;
        transitions.dedup();
        Ok(transitions)
    }
}

/// The NFA, its start, and by state the expression that it stands for.
pub fn partial_derivatives(
    terms: &mut Terms,
    e: Term,
    threads: Threads,
    budget: &Budget,
) -> Limited<(Automaton, State, Vec<Option<Term>>)> {
    budget.enter_phase("discovering states");
    // With forks `1` is ⊤, in which a recursive state has to end. On words it is a state like any other.
    let has_forks = terms.facts(e).has_forks() && threads == Threads::Forked;
    let top = if has_forks { Term::ONE } else { terms.symbol("top") };
    let states = OrderedSet::from_iter([Term::ZERO, top]);
    let mut deriver = Deriver { threads, terms, budget, states, products: FxHashMap::default() };
    let (start, mut nfa) = (deriver.state(e)?, Automaton::numbered());
    while let Some(&f) = deriver.states.get_index(nfa.state_count()) {
        budget.allow_states(nfa.state_count() - 1)?;
        let transitions = deriver.transitions(f)?;
        nfa.push_state(deriver.terms.nullable(f), &transitions);
    }
    let mut meanings = Vec::from_iter(deriver.states.into_iter().map(Some));
    meanings[State::TOP.index()] = Some(Term::ONE);
    let (nfa, start) = nfa.into_nfa(&[start]);
    Ok((nfa, start, meanings))
}
