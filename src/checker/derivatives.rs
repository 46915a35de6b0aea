//! Antimirov's partial derivatives, with a guard on each move.
//!
//! In every Kleene algebra with tests, a term is the sum of what it [accepts](Derivatives::accepts) and of
//! `guard · action · target` for each of its [moves](Derivatives::moves). An *action* is a letter that is no
//! test, or a product or closure of the other composition, which is not looked into.

use super::certificate::Place;
use super::guards::{Guard, Guards};
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::Letter;
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Clone, Copy)]
pub struct Move {
    pub guard: Guard,
    pub action: Term,
    pub target: Term,
}

/// The automaton of all terms of one store at once, built as far as it is asked for.
pub struct Derivatives<'a> {
    pub guards: Guards<'a>,
    place: Place,
    budget: &'a Budget,
    /// The guard of each test and of its complement.
    literals: FxHashMap<Letter, Guard>,
    accepted: FxHashMap<Term, Guard>,
    moves: FxHashMap<(Term, Term), Rc<[Move]>>,
    products: FxHashMap<(Term, Term), Term>,
}

impl<'a> Derivatives<'a> {
    /// Without tests.
    pub fn new(place: Place, budget: &'a Budget) -> Self {
        Self {
            guards: Guards::new(budget),
            place,
            budget,
            literals: FxHashMap::default(),
            accepted: FxHashMap::default(),
            moves: FxHashMap::default(),
            products: FxHashMap::default(),
        }
    }

    pub fn with_tests(mut self, terms: &mut Terms, tests: &[Letter]) -> Self {
        for (number, &test) in tests.iter().enumerate() {
            self.literals.insert(test, self.guards.literal(number, true));
            self.literals.insert(terms.alphabet.complement(test), self.guards.literal(number, false));
        }
        self
    }

    /// The atoms that `e` accepts without an action.
    pub fn accepts(&mut self, terms: &Terms, e: Term) -> Limited<Guard> {
        if let Some(&known) = self.accepted.get(&e) {
            return Ok(known);
        }
        let form = terms.form(e);
        let accepted = self.budget.descend(|| match (form, self.place.operands(form)) {
            (Form::One, _) => Ok(Guard::TRUE),
            (Form::Letter(letter), _) => Ok(self.literals.get(&letter).copied().unwrap_or(Guard::FALSE)),
            (Form::Sum(f, g), _) => {
                let f = self.accepts(terms, f)?;
                let g = self.accepts(terms, g)?;
                self.guards.or(f, g)
            }
            (_, Some([f, g])) => {
                let f = self.accepts(terms, f)?;
                let g = if f == Guard::FALSE { f } else { self.accepts(terms, g)? };
                self.guards.and(f, g)
            }
            _ if self.place.repeated(form).is_some() => Ok(Guard::TRUE),
            _ => Ok(Guard::FALSE),
        })?;
        self.accepted.insert(e, accepted);
        Ok(accepted)
    }

    /// No two have the same action and target, and no target is a sum.
    pub fn moves(&mut self, terms: &mut Terms, e: Term) -> Limited<Rc<[Move]>> {
        self.moves_before(terms, e, Term::ONE)
    }

    /// The moves of `e ∘ rest` whose action is in `e`.
    fn moves_before(&mut self, terms: &mut Terms, e: Term, rest: Term) -> Limited<Rc<[Move]>> {
        if let Some(known) = self.moves.get(&(e, rest)) {
            return Ok(Rc::clone(known));
        }
        let form = terms.form(e);
        let mut merged = OrderedMap::default();
        if let Form::Sum(..) = form {
            for summand in terms.summands(&[e], self.budget)? {
                self.add_moves(terms, Guard::TRUE, [summand, rest], &mut merged)?;
            }
        } else if let Some([f, g]) = self.place.operands(form) {
            let after_f = self.then(terms, g, rest)?;
            self.add_moves(terms, Guard::TRUE, [f, after_f], &mut merged)?;
            let passed = self.accepts(terms, f)?;
            self.add_moves(terms, passed, [g, rest], &mut merged)?;
        } else if let Some(f) = self.place.repeated(form) {
            let again = self.then(terms, e, rest)?;
            self.add_moves(terms, Guard::TRUE, [f, again], &mut merged)?;
        } else if e != Term::ZERO && self.accepts(terms, e)? == Guard::FALSE {
            for target in terms.summands(&[rest], self.budget)? {
                merged.insert((e, target), Guard::TRUE);
            }
        }
        let moves = merged.into_iter().map(|((action, target), guard)| Move { guard, action, target });
        Ok(Rc::clone(self.moves.entry((e, rest)).or_insert(moves.collect())))
    }

    /// Adds those of `e` before `rest`, where the tests on the way to `e` have `passed`.
    fn add_moves(
        &mut self,
        terms: &mut Terms,
        passed: Guard,
        [e, rest]: [Term; 2],
        merged: &mut OrderedMap<(Term, Term), Guard>,
    ) -> Limited<()> {
        if passed == Guard::FALSE {
            return Ok(());
        }
        let moves = self.budget.descend(|| self.moves_before(terms, e, rest))?;
        for &Move { guard, action, target } in moves.iter() {
            self.budget.tick()?;
            let guard = self.guards.and(passed, guard)?;
            if guard != Guard::FALSE {
                let all = merged.entry((action, target)).or_insert(Guard::FALSE);
                *all = self.guards.or(*all, guard)?;
            }
        }
        Ok(())
    }

    /// `e ∘ f`, with `f` at the far end of the operands of `e`.
    pub fn then(&mut self, terms: &mut Terms, e: Term, f: Term) -> Limited<Term> {
        self.budget.tick()?;
        let Some([first, rest]) = self.place.operands(terms.form(e)).filter(|_| f != Term::ONE) else {
            return Ok(self.place.join(terms, e, f));
        };
        if let Some(&known) = self.products.get(&(e, f)) {
            return Ok(known);
        }
        let rest = self.budget.descend(|| self.then(terms, rest, f))?;
        let product = self.place.join(terms, first, rest);
        self.products.insert((e, f), product);
        Ok(product)
    }
}
