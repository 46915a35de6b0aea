//! The rule of derivatives: a finite simulation proves an inequality, in every Kleene algebra with tests.
//!
//! Each pair must accept on its upper side what it accepts on its lower, and each move of its lower side,
//! between any two atoms that the zeros allow, must arrive at a pair. This is Kozen's completeness argument
//! (1994, and with Smith for tests, 1996) for one automaton, so it needs no star-continuity.

use super::certificate::{Arrival, Inequality, Pair, Place, Step, Table, Target};
use super::derivatives::{Derivatives, Move};
use super::guards::Guard;
use super::theorem::Checker;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::{Term, Terms};
use rustc_hash::FxHashMap;

/// For each term, the atoms under which it is at hand.
type Guarded = FxHashMap<Term, Guard>;

struct Reader<'a> {
    terms: &'a mut Terms,
    budget: &'a Budget,
    derivatives: Derivatives<'a>,
    table: &'a Table,
    earlier: &'a [Step],
    /// The atoms that are not `0`.
    possible: Guard,
    /// For an action, the pairs of atoms between which it is `0`.
    impossible: Guarded,
}

impl Checker<'_> {
    /// All that `table` cites is among the `earlier` steps.
    pub(super) fn is_table(&mut self, sides: Inequality, table: &Table, earlier: &[Step]) -> Limited<bool> {
        self.budget.spend(table.tests.len())?;
        let is_test = |test| self.tests.contains(test) && table.place != Place::Beside;
        if !table.tests.iter().all(is_test) {
            return Ok(false);
        }
        let mut reader = Reader {
            derivatives: Derivatives::new(table.place, self.budget).with_tests(self.terms, &table.tests),
            terms: self.terms,
            budget: self.budget,
            table,
            earlier,
            possible: Guard::TRUE,
            impossible: Guarded::default(),
        };
        for &zero in &table.zeros {
            let [zero, Term::ZERO] = earlier[zero].sides else { return Ok(false) };
            reader.rule_out(zero)?;
        }
        for pair in &table.pairs {
            if !reader.accepts_enough(pair)? || !reader.answers_each_move(pair)? {
                return Ok(false);
            }
        }
        reader.starts(sides)
    }
}

impl Reader<'_> {
    fn rule_out(&mut self, zero: Term) -> Limited<()> {
        let never = self.derivatives.accepts(self.terms, zero)?;
        self.possible = self.derivatives.guards.without(self.possible, never)?;
        for &Move { guard, action, target } in self.derivatives.moves(self.terms, zero)?.iter() {
            let end = self.derivatives.accepts(self.terms, target)?;
            let guards = &mut self.derivatives.guards;
            let end = guards.afterwards(end)?;
            let between = guards.and(guard, end)?;
            let impossible = self.impossible.entry(action).or_insert(Guard::FALSE);
            *impossible = guards.or(*impossible, between)?;
        }
        Ok(())
    }

    fn starts(&mut self, [lower, upper]: Inequality) -> Limited<bool> {
        let at_hand =
            self.terms.summands(&[upper], self.budget)?.into_iter().map(|e| (e, Guard::TRUE)).collect();
        let mut covered = Guarded::default();
        for arrival in &self.table.start {
            let Some((lower, atoms)) = self.arrive(arrival, &at_hand)? else { return Ok(false) };
            self.widen(&mut covered, lower, atoms)?;
        }
        let possible = self.derivatives.guards.afterwards(self.possible)?;
        for summand in self.terms.summands(&[lower], self.budget)? {
            if self.derivatives.guards.without(possible, guard_of(&covered, summand))? != Guard::FALSE {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The atoms that `pair` speaks of.
    fn known(&mut self, pair: &Pair) -> Limited<Guard> {
        let known = self.derivatives.accepts(self.terms, pair.known)?;
        self.derivatives.guards.and(known, self.possible)
    }

    fn accepts_enough(&mut self, pair: &Pair) -> Limited<bool> {
        let known = self.known(pair)?;
        let accepted = self.derivatives.accepts(self.terms, pair.lower)?;
        let mut missed = self.derivatives.guards.and(known, accepted)?;
        for &upper in &pair.upper {
            let accepted = self.derivatives.accepts(self.terms, upper)?;
            missed = self.derivatives.guards.without(missed, accepted)?;
        }
        Ok(missed == Guard::FALSE)
    }

    fn answers_each_move(&mut self, pair: &Pair) -> Limited<bool> {
        // For each action: the derivatives of the upper side, and those of the lower that come to a pair.
        let mut answers = FxHashMap::<Term, Guarded>::default();
        let mut covered = FxHashMap::<Term, Guarded>::default();
        for &upper in &pair.upper {
            for &Move { guard, action, target } in self.derivatives.moves(self.terms, upper)?.iter() {
                self.widen(answers.entry(action).or_default(), target, guard)?;
            }
        }
        for (action, arrival) in &pair.moves {
            let at_hand = answers.entry(*action).or_default();
            let Some((lower, atoms)) = self.arrive(arrival, at_hand)? else { return Ok(false) };
            self.widen(covered.entry(*action).or_default(), lower, atoms)?;
        }
        let known = self.known(pair)?;
        for &Move { guard, action, target } in self.derivatives.moves(self.terms, pair.lower)?.iter() {
            self.budget.tick()?;
            let guards = &mut self.derivatives.guards;
            let before = guards.and(known, guard)?;
            let open = guards.without(before, guard_of(covered.entry(action).or_default(), target))?;
            let open = guards.without(open, guard_of(&self.impossible, action))?;
            let after = guards.afterwards(self.possible)?;
            if guards.and(open, after)? != Guard::FALSE {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The lower term that `arrival` deals with, and between which atoms: before the action, its upper terms
    /// are at hand; after it, what its pair knows holds. `None` if there is no such pair.
    fn arrive(&mut self, arrival: &Arrival, at_hand: &Guarded) -> Limited<Option<(Term, Guard)>> {
        let mut added = Guarded::default();
        for &fact in &arrival.facts {
            let [lower, upper] = self.earlier[fact].sides;
            let upper = self.terms.summands(&[upper], self.budget)?;
            let atoms = self.have_all(&upper, [at_hand, &added])?;
            for summand in self.terms.summands(&[lower], self.budget)? {
                self.widen(&mut added, summand, atoms)?;
            }
        }
        match arrival.target {
            Target::Among(lower) => Ok(Some((lower, self.have_all(&[lower], [at_hand, &added])?))),
            Target::Pair(place) => {
                let Some(pair) = self.table.pairs.get(place) else { return Ok(None) };
                let before = self.have_all(&pair.upper, [at_hand, &added])?;
                let known = self.derivatives.accepts(self.terms, pair.known)?;
                let after = self.derivatives.guards.afterwards(known)?;
                Ok(Some((pair.lower, self.derivatives.guards.and(before, after)?)))
            }
        }
    }

    /// The atoms under which each of the `wanted` terms is in one of the two sets.
    fn have_all(&mut self, wanted: &[Term], [one, other]: [&Guarded; 2]) -> Limited<Guard> {
        self.budget.spend(wanted.len() + 1)?;
        let mut atoms = Guard::TRUE;
        for &e in wanted {
            let own = self.derivatives.guards.or(guard_of(one, e), guard_of(other, e))?;
            atoms = self.derivatives.guards.and(atoms, own)?;
        }
        Ok(atoms)
    }

    fn widen(&mut self, set: &mut Guarded, e: Term, atoms: Guard) -> Limited<()> {
        let all = set.entry(e).or_insert(Guard::FALSE);
        *all = self.derivatives.guards.or(*all, atoms)?;
        self.budget.tick()
    }
}

fn guard_of(set: &Guarded, e: Term) -> Guard {
    set.get(&e).copied().unwrap_or(Guard::FALSE)
}
