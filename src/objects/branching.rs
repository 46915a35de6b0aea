//! Branching automata (Lodaya and Weil, 2000), which the paper discusses under related work.
//!
//! A *path* from p to q reads a letter; or is two paths, one after the other; or is a fork of p into n states, a
//! path from each, and a join of their n ends into q. So no path is empty, and a fork may be joined by any join
//! that fits. The language is what the paths from a start to an accepting state read, and `1` if a start accepts.

use super::alphabet::{Letter, natural_order};
use crate::base::budget::Budget;
use crate::base::components::reachable;
use crate::base::limits::Limited;
use crate::base::{OrderedSet, arena_id};

arena_id! {
    /// A state of one branching automaton.
    State
}

/// `δ(from, letter) ∋ to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub from: State,
    pub letter: Letter,
    pub to: State,
}

/// A fork of `state` into `threads`, or a join of them into it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Junction {
    pub state: State,
    /// A multiset of two or more, in the order of their names.
    pub threads: Vec<State>,
}

/// Each set is in the order in which it was filled.
#[derive(Clone, Debug, Default)]
pub struct Branching {
    names: OrderedSet<Box<str>>,
    pub starts: OrderedSet<State>,
    pub accepting: OrderedSet<State>,
    pub steps: OrderedSet<Step>,
    pub forks: OrderedSet<Junction>,
    pub joins: OrderedSet<Junction>,
}

impl Branching {
    /// The state of this name, new if need be.
    pub fn state(&mut self, name: &str) -> State {
        self.find(name).unwrap_or_else(|| State::at(self.names.insert_full(name.into()).0))
    }

    pub fn find(&self, name: &str) -> Option<State> {
        self.names.get_index_of(name).map(State::at)
    }

    pub fn name(&self, q: State) -> &str {
        &self.names[q.index()]
    }

    pub fn states(&self) -> impl ExactSizeIterator<Item = State> + use<> {
        (0..self.names.len()).map(State::at)
    }

    pub fn junction(&self, state: State, mut threads: Vec<State>) -> Junction {
        threads.sort_by(|&p, &q| natural_order(self.name(p), self.name(q)).then(p.cmp(&q)));
        Junction { state, threads }
    }

    /// The automaton of the mirror image: each step is turned round, and forks and joins change places.
    pub fn reversed(&self) -> Self {
        // Nothing may leave `top` or `bot`, so here they get other names.
        let rename = |name: &str| {
            let mut name =
                if matches!(name, "top" | "bot") { format!("{name}'") } else { return name.into() };
            while self.find(&name).is_some() {
                name.push('\'');
            }
            name.into_boxed_str()
        };
        let mut reversed =
            Self { names: self.names.iter().map(|name| rename(name)).collect(), ..Self::default() };
        let renamed = |junction: &Junction| reversed.junction(junction.state, junction.threads.clone());
        let forks = self.joins.iter().map(renamed).collect();
        reversed.joins = self.forks.iter().map(renamed).collect();
        reversed.forks = forks;
        reversed.steps =
            self.steps.iter().map(|&step| Step { from: step.to, to: step.from, ..step }).collect();
        reversed.starts = self.accepting.clone();
        reversed.accepting = self.starts.clone();
        reversed
    }

    /// The letters of the steps that a start leads to, whether or not they lead on to acceptance.
    pub fn letters(&self, budget: &Budget) -> Limited<Vec<Letter>> {
        let mut next_states = vec![Vec::new(); self.names.len()];
        self.steps.iter().for_each(|step| next_states[step.from.index()].push(step.to));
        self.forks.iter().for_each(|fork| next_states[fork.state.index()].extend(&fork.threads));
        for join in &self.joins {
            join.threads.iter().for_each(|end| next_states[end.index()].push(join.state));
        }
        let reached =
            reachable(self.starts.iter().copied(), |q| next_states[q.index()].iter().copied(), budget)?;
        Ok(self.steps.iter().filter(|step| reached.contains(&step.from)).map(|step| step.letter).collect())
    }

    /// The states that no start, step, fork or join mentions, and that do not accept.
    pub fn idle_states(&self) -> Vec<State> {
        let mut is_mentioned = vec![false; self.names.len()];
        let ends = self.starts.iter().chain(&self.accepting).copied();
        let of_steps = self.steps.iter().flat_map(|step| [step.from, step.to]);
        let junctions = self.forks.iter().chain(&self.joins);
        let of_junctions = junctions.flat_map(|junction| junction.threads.iter().chain([&junction.state]));
        for q in ends.chain(of_steps).chain(of_junctions.copied()) {
            is_mentioned[q.index()] = true;
        }
        self.states().filter(|q| !is_mentioned[q.index()]).collect()
    }

    /// Whether the two have the same rows, in any order.
    pub fn has_rows_of(&self, other: &Self) -> bool {
        let theirs: Option<Vec<State>> = self.states().map(|q| other.find(self.name(q))).collect();
        let Some(theirs) = theirs.filter(|theirs| theirs.len() == other.names.len()) else { return false };
        let state = |q: &State| theirs[q.index()];
        let step = |step: &Step| Step { from: state(&step.from), letter: step.letter, to: state(&step.to) };
        let junction =
            |own: &Junction| other.junction(state(&own.state), own.threads.iter().map(state).collect());
        other.starts == OrderedSet::from_iter(self.starts.iter().map(state))
            && other.accepting == OrderedSet::from_iter(self.accepting.iter().map(state))
            && other.steps == OrderedSet::from_iter(self.steps.iter().map(step))
            && other.forks == OrderedSet::from_iter(self.forks.iter().map(junction))
            && other.joins == OrderedSet::from_iter(self.joins.iter().map(junction))
    }
}
