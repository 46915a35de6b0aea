//! Whether a term is below a sum of states: a search of the pairs of derivatives, shortest strings first.
//!
//! A pair is reached by some guarded string `u`, and `u` followed by any of its upper states is below the
//! upper side. That stays so when a state is added because it is known to be below those that are there, or
//! to be `0` after `u`. A pair is passed over if one with fewer upper states was seen (De Wulf and others,
//! *Antichains*, 2006). If no pair accepts on its lower side only, each guarded string of the lower side is
//! below the upper, and by star-continuity so is their sum.

use super::derivatives::{Derivatives, Move, State};
use super::guards::Guard;
use super::strings::GuardedString;
use crate::base::OrderedSet;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::term::Term;
use rustc_hash::FxHashMap;

/// What a search may take for granted.
#[derive(Clone)]
pub struct Assumptions {
    possible: Guard,
    /// For an action, which atoms can follow which. Kept as states, 40 tests would make 2^40 sets.
    effects: FxHashMap<State, Guard>,
    /// `z · anything`, for each `z = 0` that has strings of several actions (Cohen, 1994).
    pub watched: Vec<State>,
    /// Any sequence of actions.
    anything: Option<State>,
    /// Each `[lower, upper]` is a fact: the sum of the first states is below the sum of the second.
    facts: Vec<[Vec<State>; 2]>,
    /// The facts that have this state on their upper side, or that have none there.
    facts_of: FxHashMap<Option<State>, Vec<usize>>,
}

impl Assumptions {
    pub fn add_fact(&mut self, lower: Vec<State>, upper: Vec<State>) {
        for state in upper.iter().copied().map(Some).chain(upper.is_empty().then_some(None)) {
            self.facts_of.entry(state).or_default().push(self.facts.len());
        }
        self.facts.push([lower, upper]);
    }
}

pub enum Inclusion {
    /// With the facts that were used, by their places.
    Holds(Vec<usize>),
    Fails(Run),
}

/// A shortest guarded string that only the lower side accepts.
pub struct Run {
    pub string: GuardedString,
    /// The state of the lower side at each atom.
    pub states: Vec<State>,
}

pub enum PairStep {
    /// Pairs are numbered from 0. `known` is what holds whenever this one is reached.
    Pair { lower: Term, upper: Term, known: Term, accepted: Term },
    /// `to` is `None` if the lower derivative is itself one of the upper ones.
    Move { guard: Term, action: Term, to: Option<usize> },
}

struct Pair {
    lower: State,
    upper: Vec<State>,
    atoms: Guard,
    depth: usize,
    /// The pairs that lead here, each with the atoms and the action that do so.
    sources: Vec<(usize, Guard, State)>,
}

#[derive(Default)]
struct Search {
    pairs: Vec<Pair>,
    pairs_of: FxHashMap<State, Vec<usize>>,
    used: OrderedSet<usize>,
}

impl Derivatives<'_> {
    /// That each of the normal terms `zeros` is `0`. `anything` is the star of the sum of all actions.
    pub fn assume(&mut self, zeros: &[Term], anything: Term) -> Limited<Assumptions> {
        let (mut possible, mut effects, mut watched) = (Guard::TRUE, FxHashMap::default(), Vec::new());
        for zero in self.terms.summands(zeros, self.budget)? {
            possible = self.accepts(zero).and_then(|never| self.guards.without(possible, never))?;
            let (state, mut is_long) = (self.state(zero), false);
            for &Move { guard, action, target } in self.moves(state)?.iter() {
                let end = self.accepts(self.term(target)).and_then(|end| self.guards.afterwards(end))?;
                let (never, effect) =
                    (self.guards.and(guard, end)?, effects.entry(action).or_insert(Guard::TRUE));
                *effect = self.guards.without(*effect, never)?;
                is_long |= !self.moves(target)?.is_empty();
            }
            if is_long {
                watched.push(self.then(zero, anything).map(|e| self.state(e))?);
            }
        }
        effects.retain(|_, effect| *effect != Guard::TRUE);
        let anything = (!zeros.is_empty() && anything != Term::ONE).then(|| self.state(anything));
        Ok(Assumptions {
            possible,
            effects,
            watched,
            anything,
            facts: Vec::new(),
            facts_of: FxHashMap::default(),
        })
    }

    /// Whether the normal term `lower` is below the sum of `upper`.
    pub fn included(&mut self, lower: Term, upper: &[State], assumed: &Assumptions) -> Limited<Inclusion> {
        self.search(lower, upper, assumed, &mut Recorder::off())
    }

    pub fn search(
        &mut self,
        lower: Term,
        upper: &[State],
        assumed: &Assumptions,
        recorder: &mut Recorder<PairStep>,
    ) -> Limited<Inclusion> {
        let (mut search, mut next) = (Search::default(), 0);
        let upper = self.closed(upper.to_vec(), assumed, &mut search.used)?;
        for lower in self.states(lower)? {
            let pair =
                Pair { lower, upper: upper.clone(), atoms: assumed.possible, depth: 0, sources: Vec::new() };
            self.reach(pair, &mut search)?;
        }
        while let Some(&Pair { lower, ref upper, atoms, depth, .. }) = search.pairs.get(next) {
            let accepted = self.accepts(self.term(lower)).and_then(|lower| self.guards.and(lower, atoms))?;
            let (mut missed, mut answers) = (accepted, Vec::new());
            for &state in upper {
                missed =
                    self.accepts(self.term(state)).and_then(|upper| self.guards.without(missed, upper))?;
                answers.extend_from_slice(&self.moves(state)?);
            }
            recorder.try_record(|| {
                let upper =
                    Vec::from_iter(upper.iter().copied().filter(|state| !assumed.watched.contains(state)));
                let (known, accepted) = (self.formula(atoms)?, self.formula(accepted)?);
                Ok(PairStep::Pair { lower: self.term(lower), upper: self.sum(&upper)?, known, accepted })
            })?;
            if missed != Guard::FALSE {
                return self.run_to(next, missed, &search.pairs, assumed).map(Inclusion::Fails);
            }
            self.budget.sort(&mut answers, |x, y| x.action.cmp(&y.action))?;
            for &Move { guard, action, target } in self.moves(lower)?.iter() {
                let answers = &answers[answers.partition_point(|answer| answer.action < action)..];
                let answers = &answers[..answers.partition_point(|answer| answer.action == action)];
                let (guard, effect) = (self.guards.and(guard, atoms)?, assumed.effects.get(&action));
                let guards = answers.iter().map(|answer| answer.guard);
                for (cell, holding) in self.guards.cells(guard, guards, effect.is_some())? {
                    let after = effect.map_or(Ok(Guard::TRUE), |&effect| self.guards.image(cell, effect))?;
                    let after = self.guards.and(after, assumed.possible)?;
                    let upper = holding.into_iter().map(|place| answers[place].target).collect();
                    let upper = self.closed(upper, assumed, &mut search.used)?;
                    let sources = vec![(next, cell, action)];
                    let pair = Pair { lower: target, upper, atoms: after, depth: depth + 1, sources };
                    let to = self.reach(pair, &mut search)?;
                    recorder.try_record(|| {
                        let guard =
                            self.guards.simplify(cell, atoms).and_then(|guard| self.formula(guard))?;
                        Ok(PairStep::Move { guard, action: self.term(action), to })
                    })?;
                }
            }
            next += 1;
        }
        Ok(Inclusion::Holds(search.used.into_iter().collect()))
    }

    /// `states` and all that is assumed to be below them, sorted.
    pub(super) fn closed(
        &self,
        states: Vec<State>,
        assumed: &Assumptions,
        used: &mut OrderedSet<usize>,
    ) -> Limited<Vec<State>> {
        let mut pending = Vec::from_iter(states.iter().chain(&assumed.watched).copied().map(Some));
        let mut closed = Vec::with_capacity(pending.len());
        pending.push(None);
        while let Some(added) = pending.pop() {
            self.budget.tick()?;
            if let Some(state) = added {
                let Err(place) = closed.binary_search(&state) else { continue };
                if added == assumed.anything {
                    return Ok(vec![state]);
                }
                closed.insert(place, state);
            }
            for &fact in assumed.facts_of.get(&added).into_iter().flatten() {
                self.budget.tick()?;
                let ([lower, upper], is_there) =
                    (&assumed.facts[fact], |state| closed.binary_search(state).is_ok());
                if upper.iter().all(is_there) && !lower.iter().all(is_there) {
                    pending.extend(lower.iter().copied().map(Some));
                    used.insert(fact);
                }
            }
        }
        Ok(closed)
    }

    /// Adds what is new of `pair`, and gives the place of a pair that stands for it, unless it is trivial.
    fn reach(&mut self, mut pair: Pair, search: &mut Search) -> Limited<Option<usize>> {
        if pair.atoms == Guard::FALSE || pair.upper.binary_search(&pair.lower).is_ok() {
            return Ok(None);
        }
        let (rivals, mut twin) = (search.pairs_of.entry(pair.lower).or_default(), None);
        self.budget.spend(STEPS_PER_PAIR + rivals.len())?;
        for &place in rivals.iter() {
            let rival = &search.pairs[place];
            if rival.upper.iter().all(|state| pair.upper.binary_search(state).is_ok()) {
                pair.atoms = self.guards.without(pair.atoms, rival.atoms)?;
                if pair.atoms == Guard::FALSE {
                    return Ok(Some(place));
                }
                twin = twin.or((rival.depth == pair.depth && rival.upper == pair.upper).then_some(place));
            }
        }
        if let Some(twin) = twin.map(|place| &mut search.pairs[place]) {
            twin.atoms = self.guards.or(twin.atoms, pair.atoms)?;
            twin.sources.extend(pair.sources);
        } else {
            rivals.push(search.pairs.len());
            search.pairs.push(pair);
        }
        Ok(twin.or(Some(search.pairs.len() - 1)))
    }

    /// A run that ends at this pair, in one of `atoms`.
    fn run_to(
        &mut self,
        mut place: usize,
        atoms: Guard,
        pairs: &[Pair],
        assumed: &Assumptions,
    ) -> Limited<Run> {
        let (mut atoms, mut actions) = (vec![self.guards.first_atom(atoms, self.test_count())], Vec::new());
        let mut states = vec![pairs[place].lower];
        'back: loop {
            let literals = Vec::from_iter(atoms[atoms.len() - 1].iter().copied().enumerate());
            self.budget.spend(STEPS_PER_PAIR + literals.len())?;
            for &(source, mut cell, action) in &pairs[place].sources {
                if let Some(&effect) = assumed.effects.get(&action) {
                    let after = self.guards.cube(&literals);
                    let pairs =
                        self.guards.afterwards(after).and_then(|after| self.guards.and(after, effect))?;
                    cell = self.guards.and(cell, pairs)?;
                }
                if cell != Guard::FALSE {
                    atoms.push(self.guards.first_atom(cell, self.test_count()));
                    actions.push(action);
                    states.push(pairs[source].lower);
                    place = source;
                    continue 'back;
                }
            }
            atoms.reverse();
            actions.reverse();
            states.reverse();
            return Ok(Run { string: GuardedString { atoms, actions }, states });
        }
    }
}

/// A pair takes about as long as so many of the smallest steps.
const STEPS_PER_PAIR: usize = 8;
