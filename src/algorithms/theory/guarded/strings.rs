//! One guarded string: how states run on it, and how it is shown as a witness.

use super::derivatives::{Derivatives, State};
use super::guards::Guard;
use super::inclusion::{Assumptions, Run};
use crate::base::OrderedSet;
use crate::base::limits::Limited;
use crate::objects::term::{Composition, Form, Term};
use rustc_hash::FxHashMap;
use std::ops::RangeInclusive;

/// There is one atom more than there are actions. A *position* is the place of an atom.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct GuardedString {
    pub atoms: Vec<Vec<bool>>,
    pub actions: Vec<State>,
}

/// Tests with their values, in the order of the tests.
type Literals = Vec<(usize, bool)>;

impl Derivatives<'_> {
    /// The tests, their complements and the actions that spell `string` over these positions.
    pub fn spelling(&mut self, string: &GuardedString, positions: RangeInclusive<usize>) -> Vec<Term> {
        let mut factors = Vec::new();
        for position in positions.clone() {
            let tests = 0..self.tests.len();
            factors.extend(tests.map(|test| self.term_of_literal((test, string.atoms[position][test]))));
            factors.extend((position < *positions.end()).then(|| self.term(string.actions[position])));
        }
        factors
    }

    fn step(&mut self, states: &[State], string: &GuardedString, position: usize) -> Limited<Vec<State>> {
        let mut targets = Vec::new();
        for &state in states {
            let moves = self.moves(state)?;
            self.budget.spend(moves.len() + 1)?;
            let action = string.actions[position];
            let atom = &string.atoms[position];
            let taken =
                moves.iter().filter(|step| step.action == action && self.guards.holds(step.guard, atom));
            targets.extend(taken.map(|step| step.target));
        }
        targets.sort_unstable();
        targets.dedup();
        Ok(targets)
    }

    /// The set that `states` have become at each position.
    pub fn follow(
        &mut self,
        states: &[State],
        string: &GuardedString,
        assumed: &Assumptions,
    ) -> Limited<Vec<Vec<State>>> {
        let used = &mut OrderedSet::default();
        let mut sets = vec![self.closed(states.to_vec(), assumed, used)?];
        for position in 0..string.actions.len() {
            let targets = self.step(&sets[position], string, position)?;
            sets.push(self.closed(targets, assumed, used)?);
        }
        Ok(sets)
    }

    /// The positions at which `states`, begun at `start`, accept.
    pub fn ends(&mut self, states: &[State], string: &GuardedString, start: usize) -> Limited<Vec<usize>> {
        let mut states = states.to_vec();
        let mut ends = Vec::new();
        for (position, atom) in string.atoms.iter().enumerate().skip(start) {
            for &state in &states {
                let accepted = self.accepts(self.term(state))?;
                if self.guards.holds(accepted, atom) && ends.last() != Some(&position) {
                    ends.push(position);
                }
            }
            if states.is_empty() || position == string.actions.len() {
                break;
            }
            states = self.step(&states, string, position)?;
        }
        Ok(ends)
    }

    /// The string of `run` with only the tests that matter: however the others are filled in, `lower` has it
    /// and `upper` has not, unless what is `assumed` makes it `0`. `None` unless the definitions confirm that of
    /// the string itself, and that no part of it is in `zeros`.
    pub fn witness(
        &mut self,
        run: &Run,
        [lower, upper]: [Term; 2],
        zeros: &[Term],
        assumed: &Assumptions,
    ) -> Limited<Option<Term>> {
        let string = &run.string;
        let last = string.actions.len();
        let known = &mut FxHashMap::default();
        let mut is_confirmed = self.spans(lower, string, 0, known)?.contains(&last)
            && !self.spans(upper, string, 0, known)?.contains(&last);
        for &zero in zeros {
            for start in 0..=last {
                is_confirmed &= self.spans(zero, string, start, known)?.is_empty();
            }
        }
        if !is_confirmed {
            return Ok(None);
        }
        let mut literals = self.literals_that_matter(run, upper)?;
        self.drop_implied(&mut literals, &string.actions, assumed)?;
        let mut factors = Vec::new();
        for (position, literals) in literals.into_iter().enumerate() {
            let mut tests = Vec::from_iter(literals.into_iter().map(|literal| self.term_of_literal(literal)));
            self.terms.sort(&mut tests, self.budget)?;
            factors.extend(tests);
            factors.extend(string.actions.get(position).map(|&action| self.term(action)));
        }
        self.product(Composition::Sequential, &factors).map(Some)
    }

    /// For each position, the literals that keep the string on the run of the lower side and out of `upper`.
    fn literals_that_matter(&mut self, Run { string, states }: &Run, upper: Term) -> Limited<Vec<Literals>> {
        let upper = self.states(upper)?;
        let nothing = self.assume(&[], Term::ONE)?;
        let mut literals = vec![Vec::new(); string.atoms.len()];
        let mut rest = Rest { string, cubes: vec![Guard::TRUE; literals.len()], known: FxHashMap::default() };
        for (position, set) in self.follow(&upper, string, &nothing)?.into_iter().enumerate().rev() {
            let mut needed = self.accepts(self.term(states[position]))?;
            if let Some(&action) = string.actions.get(position) {
                let moves = self.moves(states[position])?;
                let taken =
                    moves.iter().find(|step| step.action == action && step.target == states[position + 1]);
                needed = taken.map_or(Guard::FALSE, |step| step.guard);
            }
            for state in set {
                let going_on = self.going_on(state, position, &mut rest)?;
                needed = self.guards.without(needed, going_on)?;
            }
            literals[position] = self.guards.reason(needed, &string.atoms[position])?;
            rest.cubes[position] = self.guards.cube(&literals[position]);
        }
        Ok(literals)
    }

    /// Leaves out each literal that follows from the others and the actions, complements first.
    fn drop_implied(
        &mut self,
        literals: &mut [Literals],
        actions: &[State],
        assumed: &Assumptions,
    ) -> Limited<()> {
        // The atoms at each position from which the rest of the string can be run.
        let mut viable = vec![assumed.possible(); literals.len()];
        for (position, &action) in actions.iter().enumerate().rev() {
            let next = self.guards.cube(&literals[position + 1]);
            let next = self.guards.and(next, viable[position + 1])?;
            let before = self.guards.preimage(assumed.effect(action), next)?;
            viable[position] = self.guards.and(viable[position], before)?;
        }
        let mut reached = Guard::TRUE;
        for (position, kept) in literals.iter_mut().enumerate() {
            let possible = self.guards.and(reached, viable[position])?;
            let cube = self.guards.cube(kept);
            let atoms = self.guards.and(cube, possible)?;
            let mut candidates = if possible == Guard::TRUE { Vec::new() } else { kept.clone() };
            candidates.sort_by_key(|&(_, holds)| holds);
            for literal in candidates {
                self.budget.spend(kept.len())?;
                let others = Vec::from_iter(kept.iter().copied().filter(|&other| other != literal));
                let wider = self.guards.cube(&others);
                if self.guards.and(wider, possible)? == atoms {
                    *kept = others;
                }
            }
            if let Some(&action) = actions.get(position) {
                // Only what is kept may imply a later literal, or two could each be dropped for the other.
                let cube = self.guards.cube(kept);
                let here = self.guards.all(vec![reached, cube, assumed.possible()])?;
                reached = self.guards.image(here, assumed.effect(action))?;
            }
        }
        Ok(())
    }

    /// The atoms at `position` with which `state` can accept the rest, in some way of filling it in.
    fn going_on(&mut self, state: State, position: usize, rest: &mut Rest<'_>) -> Limited<Guard> {
        let Some(&action) = rest.string.actions.get(position) else { return self.accepts(self.term(state)) };
        if let Some(&known) = rest.known.get(&(state, position)) {
            return Ok(known);
        }
        let mut atoms = Guard::FALSE;
        for step in self.moves(state)?.iter().filter(|step| step.action == action) {
            let later = self.budget.descend(|| self.going_on(step.target, position + 1, rest))?;
            if self.guards.and(later, rest.cubes[position + 1])? != Guard::FALSE {
                atoms = self.guards.or(atoms, step.guard)?;
            }
        }
        rest.known.insert((state, position), atoms);
        Ok(atoms)
    }

    /// The positions at which a member of `e` that begins at `start` ends, by the definition of each operator.
    fn spans(
        &mut self,
        e: Term,
        string: &GuardedString,
        start: usize,
        known: &mut FxHashMap<(Term, usize), OrderedSet<usize>>,
    ) -> Limited<OrderedSet<usize>> {
        if let Some(ends) = known.get(&(e, start)) {
            return Ok(ends.clone());
        }
        let budget = self.budget;
        let form = self.terms.form(e);
        let literal = self.literal(e);
        let is_next_action = string.actions.get(start).is_some_and(|&action| self.term(action) == e);
        let mut from = |f, start| budget.descend(|| self.spans(f, string, start, known));
        let mut ends = OrderedSet::default();
        match (form, literal) {
            (_, Some((test, holds))) => ends.extend((string.atoms[start][test] == holds).then_some(start)),
            (Form::One, _) => ends.extend([start]),
            (Form::Sum(f, g), _) => ends.extend(from(f, start)?.into_iter().chain(from(g, start)?)),
            (Form::Seq(f, g), _) => {
                for middle in from(f, start)? {
                    ends.extend(from(g, middle)?);
                }
            }
            (Form::Star(f), _) => {
                let mut next = 0;
                ends.insert(start);
                while let Some(&middle) = ends.get_index(next) {
                    ends.extend(from(f, middle)?);
                    next += 1;
                }
            }
            _ => ends.extend(is_next_action.then_some(start + 1)),
        }
        known.insert((e, start), ends.clone());
        Ok(ends)
    }
}

/// The end of a witness, of which the tests that matter are already known.
struct Rest<'a> {
    string: &'a GuardedString,
    cubes: Vec<Guard>,
    known: FxHashMap<(State, usize), Guard>,
}
