//! The evidence of a search that succeeds: its pairs, with only the upper states and the facts that it needs.

use super::derivatives::{Derivatives, State};
use super::guards::Guard;
use super::inclusion::{Assumptions, Inclusion, Search};
use crate::base::OrderedSet;
use crate::base::limits::Limited;
use crate::objects::term::Term;
use rustc_hash::FxHashMap;

pub struct Simulation {
    pub pairs: Vec<SimulatedPair>,
    pub edges: Vec<Edge>,
}

pub struct SimulatedPair {
    pub lower: State,
    pub upper: OrderedSet<State>,
    /// What holds whenever it is reached, as a term of tests.
    pub known: Term,
}

pub struct Edge {
    /// The pair and the action; `None` at the start.
    pub from: Option<(usize, State)>,
    pub lower: State,
    /// `None` if the lower state is itself among the upper ones.
    pub to: Option<usize>,
    /// The [watched](Assumptions::watched) states that it needs.
    pub watched: Vec<State>,
    /// The places of the facts that it needs, in an order in which they apply.
    pub facts: Vec<usize>,
}

/// One way on that a search took.
pub(super) struct Passage {
    pub from: Option<(usize, State)>,
    pub lower: State,
    /// The pairs that between them stand for where it leads; `None` if that is trivial.
    pub to: Option<Vec<usize>>,
    /// The moves of the upper side that hold here, each as its source and its target.
    pub answers: Vec<[State; 2]>,
    /// The facts that added states to those, in order.
    pub facts: Vec<usize>,
}

/// Why an upper state is there after a passage.
#[derive(Clone, Copy)]
enum Origin {
    Answer,
    Watched,
    /// By the fact at this place of the passage's.
    Fact(usize),
}

impl Derivatives<'_> {
    /// The evidence that the normal term `lower` is below the sum of `upper`, if it is.
    pub fn simulation(
        &mut self,
        lower: Term,
        upper: &[State],
        assumed: &Assumptions,
    ) -> Limited<Option<Simulation>> {
        let mut search = Search { passages: Some(Vec::new()), ..Search::default() };
        if let Inclusion::Fails(_) = self.search(lower, upper, assumed, &mut search)? {
            return Ok(None);
        }
        let passages = search.passages.take().unwrap_or_default();
        let mut pairs = Vec::new();
        for pair in &search.pairs {
            let known = self.guards.simplify(pair.atoms, assumed.possible)?;
            let (upper, _) = self.needed_to_stop(pair.lower, &pair.upper, pair.atoms)?;
            let upper = OrderedSet::from_iter(upper);
            pairs.push(SimulatedPair { lower: pair.lower, upper, known: self.formula(known)? });
        }
        let mut edges = Vec::new();
        let mut passage_of = Vec::new();
        let mut edges_into = vec![Vec::new(); pairs.len()];
        // An edge, and a state that must be there after it.
        let mut wanted = Vec::new();
        for (place, passage) in passages.iter().enumerate() {
            let targets = passage.to.as_ref().map_or(vec![None], |to| to.iter().copied().map(Some).collect());
            for to in targets {
                self.budget.tick()?;
                match to {
                    Some(pair) => {
                        edges_into[pair].push(edges.len());
                        wanted.extend(pairs[pair].upper.iter().map(|&state| (edges.len(), state)));
                    }
                    None => wanted.push((edges.len(), passage.lower)),
                }
                passage_of.push(place);
                let Passage { from, lower, .. } = *passage;
                edges.push(Edge { from, lower, to, watched: Vec::new(), facts: Vec::new() });
            }
        }
        let mut origins = FxHashMap::default();
        while let Some((edge, state)) = wanted.pop() {
            let passage = &passages[passage_of[edge]];
            self.budget.spend(passage.answers.len() / 4 + 1)?;
            let origin = if passage.facts.is_empty() && assumed.watched.is_empty() {
                Origin::Answer
            } else {
                let known = origins.entry(passage_of[edge]).or_insert_with(|| origins_of(passage, assumed));
                known.get(&state).copied().unwrap_or(Origin::Answer)
            };
            match (origin, passage.from) {
                (Origin::Answer, None) => {}
                (Origin::Answer, Some((pair, _))) => {
                    let answers = passage.answers.iter().filter(|answer| answer[1] == state);
                    let mut sources = answers.map(|answer| answer[0]);
                    if !sources.clone().any(|source| pairs[pair].upper.contains(&source))
                        && let Some(source) = sources.next()
                    {
                        pairs[pair].upper.insert(source);
                        wanted.extend(edges_into[pair].iter().map(|&edge| (edge, source)));
                    }
                }
                (Origin::Watched, _) if edges[edge].watched.contains(&state) => {}
                (Origin::Watched, _) => edges[edge].watched.push(state),
                (Origin::Fact(place), _) => {
                    if !edges[edge].facts.contains(&place) {
                        edges[edge].facts.push(place);
                        wanted
                            .extend(assumed.fact(passage.facts[place])[1].iter().map(|&state| (edge, state)));
                    }
                }
            }
        }
        for (edge, &passage) in edges.iter_mut().zip(&passage_of) {
            edge.facts.sort_unstable();
            for fact in &mut edge.facts {
                *fact = passages[passage].facts[*fact];
            }
        }
        Ok(Some(Simulation { pairs, edges }))
    }

    /// Whether the normal term `zero` has a string of at most one action, which a table's zeros rule out.
    pub fn is_short(&mut self, zero: Term) -> Limited<bool> {
        let mut ends = vec![zero];
        for state in self.states(zero)? {
            ends.extend(self.moves(state)?.iter().map(|step| self.term(step.target)));
        }
        for end in ends {
            if self.accepts(end)? != Guard::FALSE {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn origins_of(passage: &Passage, assumed: &Assumptions) -> FxHashMap<State, Origin> {
    let mut origins = FxHashMap::from_iter(assumed.watched.iter().map(|&state| (state, Origin::Watched)));
    origins.extend(passage.answers.iter().map(|answer| (answer[1], Origin::Answer)));
    for (place, &fact) in passage.facts.iter().enumerate() {
        for &state in &assumed.fact(fact)[0] {
            origins.entry(state).or_insert(Origin::Fact(place));
        }
    }
    origins
}

/// What the telling of a table asks, as short terms of tests. `known` is such a term too.
impl Derivatives<'_> {
    pub fn where_accepted(&mut self, e: Term, known: Term) -> Limited<Term> {
        let known = self.accepts(known)?;
        let accepted = self.accepts(e)?;
        let both = self.guards.and(known, accepted)?;
        self.formula(both)
    }

    /// Where, for each of the `ways`, one of its terms goes to its target by `action`. A target that none
    /// goes to comes from a fact, and asks nothing.
    pub fn guard_of_all(&mut self, ways: &[(Vec<Term>, Term)], action: Term, known: Term) -> Limited<Term> {
        let mut all = Guard::TRUE;
        for (sources, target) in ways {
            let mut any = Guard::FALSE;
            for &source in sources {
                let source = self.state(source);
                for step in self.moves(source)?.iter() {
                    self.budget.tick()?;
                    if self.term(step.action) == action && self.term(step.target) == *target {
                        any = self.guards.or(any, step.guard)?;
                    }
                }
            }
            if any != Guard::FALSE {
                all = self.guards.and(all, any)?;
            }
        }
        let known = self.accepts(known)?;
        let guard = self.guards.simplify(all, known)?;
        self.formula(guard)
    }
}
