//! One level: the pairs of a derivative of the lower side and a set of states of the upper, and their table.

use super::finder::Finder;
use super::offers::{Heads, Offer};
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet, is_subset};
use crate::checker::{Arrival, Derivatives, Guard, Pair, Place, Rule, Table, Target};
use crate::objects::term::{Composition, Form, Term, Terms};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// How an upper state reads an action, and comes to `target`.
#[derive(Clone, Copy)]
pub struct Answer {
    target: Term,
    offer: Offer,
    /// From the action to the offer's head.
    step: usize,
}

pub(super) struct Node {
    pub lower: Term,
    /// The numbers of [`Search::states`], sorted.
    pub upper: Vec<usize>,
    pub edges: Vec<(Term, Target)>,
}

#[derive(Default)]
pub(super) struct Search {
    /// Each is a state of one of the upper sides, with the number of that side.
    pub states: OrderedSet<(usize, Term)>,
    pub nodes: Vec<Node>,
    pub start: Vec<Target>,
    nodes_of: FxHashMap<Term, Vec<usize>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    /// The search stops at the first word that the one upper side lacks.
    Inclusion,
    /// It goes on, to show which of the upper sides have which words.
    Kinds,
}

/// What a node needs of its upper states, and the facts that add to those.
#[derive(Clone, Default)]
struct Needs {
    states: OrderedSet<Term>,
    facts: OrderedSet<usize>,
}

impl<'a> Finder<'a> {
    fn derivatives(&mut self, how: Composition) -> (&mut Derivatives<'a>, &mut Terms) {
        match how {
            Composition::Sequential => (&mut self.words, self.terms),
            Composition::Parallel => (&mut self.threads, self.terms),
        }
    }

    fn answers(&mut self, how: Composition, state: Term, action: Term) -> Limited<Rc<[Answer]>> {
        if let Some(known) = self.answers.get(&(how, state, action)) {
            return Ok(Rc::clone(known));
        }
        let is_letter = |terms: &Terms, e| matches!(terms.form(e), Form::Letter(_));
        let is_compound = !is_letter(self.terms, action);
        let heads = if is_compound && self.has_exchange { Heads::Cuts } else { Heads::Atoms };
        let mut answers = OrderedMap::default();
        for &offer in self.offers(how, heads, state)?.iter() {
            self.budget.tick()?;
            if offer.head != action && (!is_compound || is_letter(self.terms, offer.head)) {
                continue;
            }
            let Some(step) = self.below(action, offer.head)? else { continue };
            for target in self.terms.summands(&[offer.rest], self.budget)? {
                answers.entry(target).or_insert(Answer { target, offer, step });
            }
        }
        let answers: Rc<[Answer]> = answers.into_values().collect();
        self.answers.insert((how, state, action), Rc::clone(&answers));
        Ok(answers)
    }

    /// `None` if the aim is an inclusion, and that fails.
    pub(super) fn search(
        &mut self,
        how: Composition,
        lower: Term,
        uppers: &[Term],
        aim: Aim,
    ) -> Limited<Option<Search>> {
        let mut search = Search::default();
        for (side, &upper) in uppers.iter().enumerate() {
            search.states.extend(self.terms.summands(&[upper], self.budget)?.into_iter().map(|e| (side, e)));
        }
        let all = Vec::from_iter(0..search.states.len());
        for summand in self.terms.summands(&[lower], self.budget)? {
            let target = self.reach(&mut search, summand, all.clone(), aim)?;
            search.start.push(target);
        }
        let mut next = 0;
        while let Some(node) = search.nodes.get(next) {
            let lower = node.lower;
            let upper = Vec::from_iter(node.upper.iter().map(|&state| search.states[state]));
            let can_stop = upper.iter().any(|&(_, state)| self.terms.nullable(state));
            if aim == Aim::Inclusion && (upper.is_empty() || (self.terms.nullable(lower) && !can_stop)) {
                return Ok(None);
            }
            let (derivatives, terms) = self.derivatives(how);
            for step in derivatives.moves(terms, lower)?.iter() {
                let most_owed = self.outline(step.target)?.most_without_turns.saturating_add(self.slack);
                let mut after = Vec::new();
                for &(side, state) in &upper {
                    for answer in self.answers(how, state, step.action)?.iter() {
                        if self.can_grow(how, answer.target)
                            && self.outline(answer.target)?.least_events > most_owed
                        {
                            self.is_cut_short = true;
                        } else {
                            after.push(search.states.insert_full((side, answer.target)).0);
                        }
                    }
                }
                self.budget.spend(upper.len() + after.len())?;
                after.sort_unstable();
                after.dedup();
                if how == Composition::Parallel {
                    self.drop_lesser_states(&search, &mut after, step.target)?;
                }
                let target = self.reach(&mut search, step.target, after, aim)?;
                search.nodes[next].edges.push((step.action, target));
            }
            next += 1;
        }
        Ok(Some(search))
    }

    /// Whether a state of this level may have endlessly many derivatives.
    pub(super) fn can_grow(&self, how: Composition, state: Term) -> bool {
        self.terms.facts(state).dagger_depth > 0 && (how == Composition::Parallel || self.has_exchange)
    }

    /// Leaves out each state that is another one less some nullable threads, unless it is `lower` itself.
    fn drop_lesser_states(&self, search: &Search, states: &mut Vec<usize>, lower: Term) -> Limited<()> {
        let mut threads = Vec::new();
        for &state in states.iter() {
            threads.push(self.terms.factors(
                Composition::Parallel,
                &[search.states[state].1],
                self.budget,
            )?);
        }
        self.budget.spend(states.len() * states.len() / 4)?;
        let is_lesser = |one: usize, other: usize| {
            let mut wanted = threads[one].iter().peekable();
            search.states[states[one]].0 == search.states[states[other]].0
                && threads[one].len() < threads[other].len()
                && threads[other]
                    .iter()
                    .all(|thread| wanted.next_if_eq(&thread).is_some() || self.terms.nullable(*thread))
                && wanted.next().is_none()
        };
        let is_kept = |&one: &usize| {
            search.states[states[one]].1 == lower || !(0..states.len()).any(|other| is_lesser(one, other))
        };
        *states = (0..states.len()).filter(is_kept).map(|place| states[place]).collect();
        Ok(())
    }

    /// A node with fewer upper states stands for this one (De Wulf and others, *Antichains*, 2006).
    fn reach(&self, search: &mut Search, lower: Term, upper: Vec<usize>, aim: Aim) -> Limited<Target> {
        if aim == Aim::Inclusion && upper.iter().any(|&state| search.states[state].1 == lower) {
            return Ok(Target::Among(lower));
        }
        let rivals = search.nodes_of.entry(lower).or_default();
        self.budget.spend(rivals.len() + 1)?;
        if let Some(&rival) = rivals.iter().find(|&&rival| is_subset(&search.nodes[rival].upper, &upper)) {
            return Ok(Target::Pair(rival));
        }
        rivals.push(search.nodes.len());
        search.nodes.push(Node { lower, upper, edges: Vec::new() });
        Ok(Target::Pair(search.nodes.len() - 1))
    }

    /// The step by derivatives.
    pub(super) fn table(&mut self, how: Composition, lower: Term, upper: Term) -> Limited<Option<usize>> {
        let Some(search) = self.search(how, lower, &[upper], Aim::Inclusion)? else { return Ok(None) };
        let needs = self.needs(how, &search)?;
        let arrival = |target| match target {
            Target::Pair(node) => Arrival { facts: needs[node].facts.iter().copied().collect(), target },
            Target::Among(_) => Arrival { facts: Vec::new(), target },
        };
        let mut pairs = Vec::new();
        for (node, needs) in search.nodes.iter().zip(&needs) {
            self.budget.spend(node.edges.len() + needs.states.len())?;
            let added = needs.facts.iter().map(|&fact| self.writer.sides(fact)[0]);
            pairs.push(Pair {
                lower: node.lower,
                upper: needs.states.iter().copied().chain(added).collect(),
                known: Term::ONE,
                moves: node.edges.iter().map(|&(action, target)| (action, arrival(target))).collect(),
            });
        }
        let table = Table {
            place: if how == Composition::Sequential { Place::Before } else { Place::Beside },
            tests: [].into(),
            zeros: Vec::new(),
            start: search.start.iter().map(|&target| arrival(target)).collect(),
            pairs,
        };
        Ok(Some(self.writer.step([lower, upper], Rule::Table(Box::new(table)))))
    }

    /// Works backwards from where the lower side stops, so that the table has no state that it can do without.
    fn needs(&mut self, how: Composition, search: &Search) -> Limited<Vec<Needs>> {
        let mut needs = vec![Needs::default(); search.nodes.len()];
        let mut sources = vec![Vec::new(); search.nodes.len()];
        // A node, an action, and a state that must be there after it.
        let mut wanted = Vec::new();
        for (place, node) in search.nodes.iter().enumerate() {
            for &(action, target) in &node.edges {
                match target {
                    Target::Pair(to) => sources[to].push((place, action)),
                    Target::Among(state) => wanted.push((place, action, state)),
                }
            }
        }
        let states_of = |node: usize| search.nodes[node].upper.iter().map(|&state| search.states[state].1);
        for (place, node) in search.nodes.iter().enumerate() {
            let stopping = states_of(place).find(|&state| self.terms.nullable(state));
            let Some(state) = stopping.filter(|_| self.terms.nullable(node.lower)) else { continue };
            needs[place].states.insert(state);
            wanted.extend(sources[place].iter().map(|&(source, action)| (source, action, state)));
            let (derivatives, terms) = self.derivatives(how);
            if derivatives.accepts(terms, state)? != Guard::TRUE {
                needs[place].facts.insert(self.one_below(state)?);
            }
        }
        while let Some((node, action, target)) = wanted.pop() {
            let candidates = Vec::from_iter(needs[node].states.iter().copied().chain(states_of(node)));
            self.budget.spend(candidates.len())?;
            for state in candidates {
                let answers = self.answers(how, state, action)?;
                let Some(&answer) = answers.iter().find(|answer| answer.target == target) else { continue };
                needs[node].facts.extend(self.fact(how, state, action, answer)?);
                if needs[node].states.insert(state) {
                    wanted.extend(sources[node].iter().map(|&(source, action)| (source, action, state)));
                }
                break;
            }
        }
        Ok(needs)
    }

    /// `action ∘ rest ≤ state`, unless the checker's own derivatives have that move.
    fn fact(
        &mut self,
        how: Composition,
        state: Term,
        action: Term,
        answer: Answer,
    ) -> Limited<Option<usize>> {
        let (derivatives, terms) = self.derivatives(how);
        let moves = derivatives.moves(terms, state)?;
        if moves.iter().any(|own| own.action == action && own.target == answer.target) {
            return Ok(None);
        }
        let rest = self.writer.same(answer.offer.rest);
        let to_head = self.writer.around(self.terms, how.product(answer.step, rest))?;
        let sides = [self.writer.sides(to_head)[0], state];
        Ok(Some(self.writer.chain(sides, &[to_head, answer.offer.step])))
    }
}
