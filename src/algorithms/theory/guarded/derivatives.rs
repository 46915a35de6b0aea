//! Antimirov's partial derivatives, with a guard on each move.

use super::guards::{Guard, Guards};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet, arena_id};
use crate::objects::alphabet::Letter;
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

arena_id! {
    /// A normal term that is no sum, or an action. They are numbered as they are met, so that no answer
    /// depends on the ids of terms.
    State
}

#[derive(Clone, Copy)]
pub struct Move {
    pub guard: Guard,
    pub action: State,
    pub target: State,
}

/// The automaton of all terms at once, built as far as it is asked for.
pub struct Derivatives<'a> {
    pub terms: &'a mut Terms,
    pub budget: &'a Budget,
    pub(super) guards: Guards<'a>,
    /// The declared tests and their complements.
    literals: FxHashSet<Letter>,
    /// In the order in which they are met, which keeps tests that belong together close in the diagrams.
    pub(super) tests: OrderedSet<Letter>,
    states: OrderedSet<Term>,
    accepted: FxHashMap<Term, Guard>,
    moves: FxHashMap<(Term, Term), Rc<[Move]>>,
    formulas: FxHashMap<Guard, Term>,
    pub(super) normal_forms: FxHashMap<Term, Term>,
    pub(super) sequences: FxHashMap<(Term, Term), Term>,
    pub(super) mirrors: FxHashMap<Term, Term>,
}

impl<'a> Derivatives<'a> {
    pub fn new(terms: &'a mut Terms, tests: &[Letter], budget: &'a Budget) -> Self {
        let literals = tests.iter().flat_map(|&test| [test, terms.alphabet.complement(test)]).collect();
        Self {
            terms,
            budget,
            guards: Guards::new(budget),
            literals,
            tests: OrderedSet::default(),
            states: OrderedSet::default(),
            accepted: FxHashMap::default(),
            moves: FxHashMap::default(),
            formulas: FxHashMap::default(),
            normal_forms: FxHashMap::default(),
            sequences: FxHashMap::default(),
            mirrors: FxHashMap::default(),
        }
    }

    pub fn test_count(&self) -> usize {
        self.literals.len() / 2
    }

    /// In the order of the diagrams.
    pub fn tests_met(&self) -> std::sync::Arc<[Letter]> {
        self.tests.iter().copied().collect()
    }

    /// The number of the test that `e` is or denies, and which of the two.
    pub fn literal(&mut self, e: Term) -> Option<(usize, bool)> {
        let Form::Letter(letter) = self.terms.form(e) else { return None };
        let holds = !self.terms.alphabet.is_complement(letter);
        let test = if holds { letter } else { self.terms.alphabet.complement(letter) };
        self.literals.contains(&test).then(|| (self.tests.insert_full(test).0, holds))
    }

    /// Whether `e` is a test or its complement. Unlike [`Derivatives::literal`], this gives it no number.
    pub fn is_literal(&self, e: Term) -> bool {
        let Form::Letter(letter) = self.terms.form(e) else { return false };
        self.literals.contains(&letter)
    }

    pub(super) fn term_of_literal(&mut self, (test, holds): (usize, bool)) -> Term {
        let letter = if holds { self.tests[test] } else { self.terms.alphabet.complement(self.tests[test]) };
        self.terms.make(Form::Letter(letter))
    }

    /// The actions of a normal term, in order. Its tests get their numbers on the way.
    pub fn actions(&mut self, e: Term) -> Limited<Vec<Term>> {
        let mut pending = vec![e];
        let mut seen = FxHashSet::default();
        let mut actions = Vec::new();
        while let Some(e) = pending.pop() {
            self.budget.tick()?;
            match self.terms.form(e) {
                _ if !seen.insert(e) || self.literal(e).is_some() => {}
                Form::Letter(_) | Form::Par(..) | Form::Dagger(_) => actions.push(e),
                form => pending.extend(form.operands().rev()),
            }
        }
        Ok(actions)
    }

    pub fn term(&self, state: State) -> Term {
        self.states[state.index()]
    }

    pub fn sum(&mut self, states: &[State]) -> Limited<Term> {
        let summands = Vec::from_iter(states.iter().map(|&state| self.term(state)));
        self.terms.sum(&summands, self.budget)
    }

    /// The summands of a normal term.
    pub fn states(&mut self, e: Term) -> Limited<Vec<State>> {
        Ok(self.terms.summands(&[e], self.budget)?.into_iter().map(|e| self.state(e)).collect())
    }

    pub(super) fn state(&mut self, e: Term) -> State {
        State::at(self.states.insert_full(e).0)
    }

    /// The atoms that `e` accepts without an action.
    pub(super) fn accepts(&mut self, e: Term) -> Limited<Guard> {
        if let Some(&known) = self.accepted.get(&e) {
            return Ok(known);
        }
        let accepted = self.budget.descend(|| match self.terms.form(e) {
            Form::One | Form::Star(_) => Ok(Guard::TRUE),
            Form::Sum(..) => {
                let summands = self.terms.summands(&[e], self.budget)?;
                let guards = summands.into_iter().map(|f| self.accepts(f)).collect::<Limited<_>>()?;
                self.guards.any(guards)
            }
            Form::Seq(..) => {
                // A run of tests is taken at once.
                let mut guards = Vec::new();
                let mut rest = e;
                while let Form::Seq(first, others) = self.terms.form(rest)
                    && (guards.is_empty() || self.is_literal(first))
                {
                    match self.accepts(first)? {
                        Guard::FALSE => return Ok(Guard::FALSE),
                        guard => guards.push(guard),
                    }
                    rest = others;
                }
                guards.push(self.accepts(rest)?);
                self.guards.all(guards)
            }
            _ => Ok(self.literal(e).map_or(Guard::FALSE, |literal| self.guards.cube(&[literal]))),
        })?;
        self.accepted.insert(e, accepted);
        Ok(accepted)
    }

    pub(super) fn moves(&mut self, state: State) -> Limited<Rc<[Move]>> {
        self.moves_before(self.term(state), Term::ONE)
    }

    /// The moves of `e · rest` whose action is in `e`.
    fn moves_before(&mut self, e: Term, rest: Term) -> Limited<Rc<[Move]>> {
        if let Some(known) = self.moves.get(&(e, rest)) {
            return Ok(Rc::clone(known));
        }
        let budget = self.budget;
        let mut merged = OrderedMap::default();
        let parts = match self.terms.form(e) {
            Form::Sum(..) => {
                self.terms.summands(&[e], budget)?.into_iter().map(|f| (Guard::TRUE, f, rest)).collect()
            }
            Form::Seq(f, g) => vec![(Guard::TRUE, f, self.then(g, rest)?), (self.accepts(f)?, g, rest)],
            Form::Star(f) => vec![(Guard::TRUE, f, self.then(e, rest)?)],
            Form::Letter(_) | Form::Par(..) | Form::Dagger(_) if self.literal(e).is_none() => {
                let action = self.state(e);
                merged.extend(self.states(rest)?.into_iter().map(|target| ((action, target), Guard::TRUE)));
                Vec::new()
            }
            _ => Vec::new(),
        };
        for (passed, part, rest) in parts.into_iter().filter(|part| part.0 != Guard::FALSE) {
            for &Move { guard, action, target } in budget.descend(|| self.moves_before(part, rest))?.iter() {
                budget.tick()?;
                let guard = self.guards.and(passed, guard)?;
                if guard != Guard::FALSE {
                    let all = merged.entry((action, target)).or_insert(Guard::FALSE);
                    *all = self.guards.or(*all, guard)?;
                }
            }
        }
        let moves = merged.into_iter().map(|((action, target), guard)| Move { guard, action, target });
        Ok(Rc::clone(self.moves.entry((e, rest)).or_insert(moves.collect())))
    }

    /// The states of normal terms, and all that they lead to.
    pub fn reachable(&mut self, roots: &[Term]) -> Limited<OrderedSet<State>> {
        let mut reached = OrderedSet::default();
        let mut next = 0;
        for &root in roots {
            reached.extend(self.states(root)?);
        }
        while let Some(&state) = reached.get_index(next) {
            let moves = self.moves(state)?;
            self.budget.spend(moves.len() + 1)?;
            reached.extend(moves.iter().map(|step| step.target));
            next += 1;
        }
        Ok(reached)
    }

    /// Pairs of formulas `[b, c]` with `b · e · c = 0`: where `e` cannot end, by where it starts.
    pub fn gaps(&mut self, e: Term) -> Limited<Vec<[Term; 2]>> {
        let at_once = self.accepts(e)?;
        let mut starts_by_end = OrderedMap::from_iter([(at_once, at_once)]);
        for &Move { guard, target, .. } in self.moves_before(e, Term::ONE)?.iter() {
            let mut end = Guard::FALSE;
            for state in self.reachable(&[self.term(target)])? {
                end = self.accepts(self.term(state)).and_then(|accepted| self.guards.or(end, accepted))?;
            }
            let start = starts_by_end.entry(end).or_insert(Guard::FALSE);
            *start = self.guards.or(*start, guard)?;
        }
        let ends = Vec::from_iter(starts_by_end.keys().copied());
        let mut gaps = OrderedMap::default();
        for (cell, holding) in self.guards.cells(Guard::TRUE, starts_by_end.values().copied(), true)? {
            let gap =
                holding.iter().try_fold(Guard::TRUE, |gap, &end| self.guards.without(gap, ends[end]))?;
            let start = gaps.entry(gap).or_insert(Guard::FALSE);
            *start = self.guards.or(*start, cell)?;
        }
        gaps.shift_remove(&Guard::FALSE);
        gaps.into_iter().map(|(gap, start)| Ok([self.formula(start)?, self.formula(gap)?])).collect()
    }

    /// The complement of a term without actions.
    pub fn complement(&mut self, e: Term) -> Limited<Term> {
        let accepted = self.accepts(e)?;
        self.guards.without(Guard::TRUE, accepted).and_then(|others| self.formula(others))
    }

    /// A short normal term for `guard`.
    pub(super) fn formula(&mut self, guard: Guard) -> Limited<Term> {
        let Some((test, branches)) = self.guards.split(guard) else {
            return Ok(if guard == Guard::TRUE { Term::ONE } else { Term::ZERO });
        };
        if let Some(&known) = self.formulas.get(&guard) {
            return Ok(known);
        }
        let budget = self.budget;
        let holds = self.guards.without(branches[0], branches[1])? == Guard::FALSE;
        let wide = branches[usize::from(holds)];
        let narrow = branches[usize::from(!holds)];
        let [literal, opposite] = [holds, !holds].map(|holds| self.term_of_literal((test, holds)));
        // If the literal only ever helps, then the narrow branch need not ask for its opposite.
        let helps = self.guards.without(narrow, wide)? == Guard::FALSE;
        let care = self.guards.without(Guard::TRUE, narrow)?;
        let summands = match helps {
            true => [(literal, self.guards.simplify(wide, care)?), (Term::ONE, narrow)],
            false => [(literal, wide), (opposite, narrow)],
        };
        let mut formula = Term::ZERO;
        for (literal, branch) in summands.into_iter().rev() {
            let branch = budget.descend(|| self.formula(branch))?;
            let summand = self.then(literal, branch)?;
            formula = self.terms.make_reduced(Form::Sum(summand, formula));
        }
        if helps && narrow != Guard::FALSE && wide != Guard::TRUE {
            let instead = self.guards.simplify(narrow, wide)?;
            let (instead, always) =
                (budget.descend(|| self.formula(instead))?, budget.descend(|| self.formula(wide))?);
            let either = self.terms.make_reduced(Form::Sum(literal, instead));
            let product = self.then(either, always)?;
            formula = std::cmp::min_by_key(formula, product, |&e| self.terms.facts(e).letters);
        }
        let formula = self.normal(formula)?;
        self.formulas.insert(guard, formula);
        Ok(formula)
    }
}
