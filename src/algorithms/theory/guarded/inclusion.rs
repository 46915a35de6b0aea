//! Whether a term is below a sum of states: a search of the pairs of derivatives, shortest strings first.
//!
//! A pair is reached by some guarded string `u`, and `u` followed by any of its upper states is below the
//! upper side. That stays so when a state is added because it is known to be below those that are there, or
//! to be `0` after `u`. A pair is passed over if one with fewer upper states was seen (De Wulf and others,
//! *Antichains*, 2006). If no pair accepts on its lower side only, each guarded string of the lower side is
//! below the upper, and the pairs are a [`simulation`](super::simulation) that proves it.

use super::derivatives::{Derivatives, Move, State};
use super::guards::Guard;
use super::simulation::Passage;
use super::strings::GuardedString;
use crate::base::OrderedSet;
use crate::base::limits::Limited;
use crate::objects::term::Term;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// What a search may take for granted.
#[derive(Clone)]
pub struct Assumptions {
    pub(super) possible: Guard,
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
    pub(super) fn possible(&self) -> Guard {
        self.possible
    }

    pub(super) fn effect(&self, action: State) -> Guard {
        self.effects.get(&action).copied().unwrap_or(Guard::TRUE)
    }

    pub(super) fn fact(&self, place: usize) -> &[Vec<State>; 2] {
        &self.facts[place]
    }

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

pub(super) struct Pair {
    pub lower: State,
    pub upper: Vec<State>,
    pub atoms: Guard,
    depth: usize,
    /// The pairs that lead here, each with the atoms and the action that do so.
    sources: Vec<(usize, Guard, State)>,
}

#[derive(Default)]
pub(super) struct Search {
    pub pairs: Vec<Pair>,
    pub pairs_of: FxHashMap<State, Vec<usize>>,
    pub used: OrderedSet<usize>,
    /// Kept only where the evidence is wanted.
    pub passages: Option<Vec<Passage>>,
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
        self.search(lower, upper, assumed, &mut Search::default())
    }

    pub(super) fn search(
        &mut self,
        lower: Term,
        upper: &[State],
        assumed: &Assumptions,
        search: &mut Search,
    ) -> Limited<Inclusion> {
        for lower in self.states(lower)? {
            let pair =
                Pair { lower, upper: upper.to_vec(), atoms: assumed.possible, depth: 0, sources: Vec::new() };
            let answers = upper.iter().map(|&state| [state, state]);
            self.pass(pair, answers, assumed, search)?;
        }
        let mut next = 0;
        while let Some(&Pair { lower, ref upper, atoms, depth, .. }) = search.pairs.get(next) {
            let (_, missed) = self.needed_to_stop(lower, upper, atoms)?;
            if missed != Guard::FALSE {
                return self.run_to(next, missed, &search.pairs, assumed).map(Inclusion::Fails);
            }
            // The moves of the upper side, each with its source.
            let mut answers = Vec::new();
            for &state in upper {
                answers.extend(self.moves(state)?.iter().map(|&answer| (answer, state)));
            }
            self.budget.sort(&mut answers, |x, y| x.0.action.cmp(&y.0.action))?;
            for &Move { guard, action, target } in self.moves(lower)?.iter() {
                let answers = &answers[answers.partition_point(|answer| answer.0.action < action)..];
                let answers = &answers[..answers.partition_point(|answer| answer.0.action == action)];
                let guard = self.guards.and(guard, atoms)?;
                let effect = assumed.effects.get(&action);
                let guards = answers.iter().map(|answer| answer.0.guard);
                for (cell, holding) in self.guards.cells(guard, guards, effect.is_some())? {
                    let after = effect.map_or(Ok(Guard::TRUE), |&effect| self.guards.image(cell, effect))?;
                    let after = self.guards.and(after, assumed.possible)?;
                    let holding = holding.iter().map(|&place| [answers[place].1, answers[place].0.target]);
                    let upper = holding.clone().map(|[_, target]| target).collect();
                    let sources = vec![(next, cell, action)];
                    let pair = Pair { lower: target, upper, atoms: after, depth: depth + 1, sources };
                    self.pass(pair, holding, assumed, search)?;
                }
            }
            next += 1;
        }
        Ok(Inclusion::Holds(search.used.iter().copied().collect()))
    }

    /// Some of the `upper` states that between them accept what `lower` does of these atoms, and the atoms that
    /// they miss.
    pub(super) fn needed_to_stop(
        &mut self,
        lower: State,
        upper: &[State],
        atoms: Guard,
    ) -> Limited<(Vec<State>, Guard)> {
        let accepted = self.accepts(self.term(lower))?;
        let mut missed = self.guards.and(accepted, atoms)?;
        let mut needed = Vec::new();
        if missed == Guard::FALSE {
            return Ok((needed, missed));
        }
        let mut stopping = Vec::new();
        for &state in upper {
            stopping.push((state, self.accepts(self.term(state))?));
        }
        self.guards.sort_latest_first(&mut stopping, |&(_, accepted)| accepted)?;
        for (state, accepted) in stopping {
            let still = self.guards.without(missed, accepted)?;
            if still != missed {
                needed.push(state);
            }
            missed = still;
        }
        Ok((needed, missed))
    }

    /// Goes on to `pair`, whose upper states are the targets of the `answers`, and are still to be closed.
    fn pass(
        &mut self,
        mut pair: Pair,
        answers: impl Iterator<Item = [State; 2]>,
        assumed: &Assumptions,
        search: &mut Search,
    ) -> Limited<()> {
        let mut facts = OrderedSet::default();
        pair.upper = self.closed(pair.upper, assumed, &mut facts)?;
        search.used.extend(&facts);
        let from = pair.sources.first().map(|&(source, _, action)| (source, action));
        let lower = pair.lower;
        let to = self.reach(pair, search)?;
        if let Some(passages) = &mut search.passages {
            let to = to.map(SmallVec::into_vec);
            passages.push(Passage {
                from,
                lower,
                to,
                answers: answers.collect(),
                facts: facts.into_iter().collect(),
            });
        }
        Ok(())
    }

    /// `states` and all that is assumed to be below them, sorted.
    pub(super) fn closed(
        &self,
        mut states: Vec<State>,
        assumed: &Assumptions,
        used: &mut OrderedSet<usize>,
    ) -> Limited<Vec<State>> {
        if assumed.facts.is_empty() && assumed.watched.is_empty() {
            self.budget.sort(&mut states, State::cmp)?;
            states.dedup();
            return Ok(assumed.anything.filter(|all| states.contains(all)).map_or(states, |all| vec![all]));
        }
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

    /// Adds what is new of `pair`, and gives the places of the pairs that stand for it, unless it is trivial.
    fn reach(&mut self, mut pair: Pair, search: &mut Search) -> Limited<Option<SmallVec<[usize; 2]>>> {
        let mut places = SmallVec::new();
        if pair.atoms == Guard::FALSE {
            return Ok(Some(places));
        }
        if pair.upper.binary_search(&pair.lower).is_ok() {
            return Ok(None);
        }
        let rivals = search.pairs_of.entry(pair.lower).or_default();
        let mut twin = None;
        self.budget.spend(STEPS_PER_PAIR + rivals.len())?;
        for &place in rivals.iter() {
            let rival = &search.pairs[place];
            if !rival.upper.iter().all(|state| pair.upper.binary_search(state).is_ok()) {
                continue;
            }
            let left = self.guards.without(pair.atoms, rival.atoms)?;
            if left != pair.atoms {
                places.push(place);
            }
            if left == Guard::FALSE {
                return Ok(Some(places));
            }
            pair.atoms = left;
            if twin.is_none() && rival.depth == pair.depth && rival.upper == pair.upper {
                twin = Some(place);
            }
        }
        if let Some(place) = twin {
            let twin = &mut search.pairs[place];
            twin.atoms = self.guards.or(twin.atoms, pair.atoms)?;
            twin.sources.extend(pair.sources);
            if !places.contains(&place) {
                places.push(place);
            }
        } else {
            places.push(search.pairs.len());
            rivals.push(search.pairs.len());
            search.pairs.push(pair);
        }
        Ok(Some(places))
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
