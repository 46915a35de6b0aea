//! The paths of a branching automaton, as a system of equations.
//!
//! A path is a sequence of *moves*, each a step or a fork with its join. So the paths from p to q are right-linear
//! in the moves, and a move through a fork is the parallel composition of smaller paths, for each way to pair the
//! fork's threads with the join's. Only the pairs of states that a path may connect get an equation.

use super::system::{Node, System};
use crate::base::budget::Budget;
use crate::base::components::reachable;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::branching::{Branching, State};
use crate::objects::term::Form;
use rustc_hash::FxHashMap;

/// By the places of its rows in the automaton.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Move {
    Step(usize),
    Branch { fork: usize, join: usize },
}

impl Move {
    pub fn ends(self, automaton: &Branching) -> [State; 2] {
        match self {
            Self::Step(step) => [automaton.steps[step].from, automaton.steps[step].to],
            Self::Branch { fork, join } => [automaton.forks[fork].state, automaton.joins[join].state],
        }
    }
}

/// The paths from p to q are the named node `p_q`, and those from p to acceptance are `p`.
pub struct Paths {
    pub system: System,
    pub root: Node,
    /// The node of what each move reads.
    pub moves: OrderedMap<Move, Node>,
}

impl Paths {
    pub fn of(automaton: &Branching, budget: &Budget) -> Limited<Self> {
        let mut writer = Writer {
            automaton,
            graph: Graph::of(automaton, budget)?,
            budget,
            system: System::default(),
            paths: OrderedMap::default(),
            moves: OrderedMap::default(),
            branches: FxHashMap::default(),
            pairings: FxHashMap::default(),
        };
        let starts = automaton.starts.iter().map(|&start| writer.path(start, None)).collect();
        let root = writer.system.sum(starts);
        let mut next = 0;
        while let Some((&(from, to), &node)) = writer.paths.get_index(next) {
            let alternatives = writer.alternatives(from, to)?;
            writer.system.define(node, alternatives);
            next += 1;
        }
        Ok(Self { system: writer.system, root, moves: writer.moves })
    }
}

/// The moves that may be possible. Whether the threads of a fork and a join pair off is left to the equations.
struct Graph {
    /// By the state that they leave.
    moves: Vec<OrderedSet<Move>>,
    /// For each state that a thread begins in, where it may end.
    ends: FxHashMap<State, OrderedSet<State>>,
}

impl Graph {
    fn of(automaton: &Branching, budget: &Budget) -> Limited<Self> {
        let mut graph =
            Self { moves: vec![OrderedSet::default(); automaton.states().len()], ends: FxHashMap::default() };
        for (number, step) in automaton.steps.iter().enumerate() {
            graph.moves[step.from.index()].insert(Move::Step(number));
        }
        let mut joins_of = vec![Vec::new(); automaton.states().len()];
        for (number, join) in automaton.joins.iter().enumerate() {
            for copies in join.threads.chunk_by(State::eq) {
                joins_of[copies[0].index()].push(number);
            }
        }
        loop {
            let mut has_grown = false;
            // Inner forks mostly come later, and then one round finds all.
            for fork in (0..automaton.forks.len()).rev() {
                has_grown |= graph.add_branches(automaton, fork, &joins_of, budget)?;
            }
            if !has_grown {
                return Ok(graph);
            }
        }
    }

    /// Adds a move for each join that every thread of the fork can reach, and says whether one is new.
    fn add_branches(
        &mut self,
        automaton: &Branching,
        fork: usize,
        joins_of: &[Vec<usize>],
        budget: &Budget,
    ) -> Limited<bool> {
        let threads = &automaton.forks[fork].threads;
        let beginnings = Vec::from_iter(threads.chunk_by(State::eq).map(|copies| copies[0]));
        for &beginning in &beginnings {
            let targets = |q: State| self.moves[q.index()].iter().map(|step| step.ends(automaton)[1]);
            let ends = reachable(targets(beginning), targets, budget)?;
            self.ends.insert(beginning, ends);
        }
        let mut has_grown = false;
        let joins_met = |beginning: &State| self.ends[beginning].iter().map(|end| &joins_of[end.index()]);
        let fewest =
            beginnings.iter().min_by_key(|beginning| joins_met(beginning).map(Vec::len).sum::<usize>());
        for &join in fewest.into_iter().flat_map(joins_met).flatten() {
            let ends = &automaton.joins[join].threads;
            budget.spend(beginnings.len() * ends.len())?;
            let can_arrive = |beginning| ends.iter().any(|end| self.ends[beginning].contains(end));
            if ends.len() == threads.len() && beginnings.iter().all(can_arrive) {
                has_grown |=
                    self.moves[automaton.forks[fork].state.index()].insert(Move::Branch { fork, join });
            }
        }
        Ok(has_grown)
    }
}

struct Writer<'a> {
    automaton: &'a Branching,
    graph: Graph,
    budget: &'a Budget,
    system: System,
    /// By their ends, with `None` for acceptance. Each is defined after it is first wanted, which ties the cycles.
    paths: OrderedMap<(State, Option<State>), Node>,
    moves: OrderedMap<Move, Node>,
    /// All the moves through forks between two states.
    branches: FxHashMap<[State; 2], Node>,
    pairings: FxHashMap<(&'a [State], Vec<State>), Node>,
}

impl<'a> Writer<'a> {
    fn path(&mut self, from: State, to: Option<State>) -> Node {
        *self.paths.entry((from, to)).or_insert_with(|| {
            let name = self.automaton.name(from);
            let stem = if name.starts_with(|c: char| c.is_ascii_digit()) { "q" } else { "" };
            let end = to.map(|to| format!("_{}", self.automaton.name(to)));
            self.system.declare(&format!("{stem}{name}{}", end.unwrap_or_default()))
        })
    }

    fn alternatives(&mut self, from: State, to: Option<State>) -> Limited<Vec<Node>> {
        let mut alternatives = Vec::new();
        if to.is_none() && self.automaton.accepting.contains(&from) {
            alternatives.push(Node::ONE);
        }
        for (read, target) in self.first_moves(from)? {
            if Some(target) == to {
                alternatives.push(read);
            }
            let rest = self.path(target, to);
            alternatives.push(self.system.push(Form::Seq(read, rest)));
        }
        Ok(alternatives)
    }

    /// What the moves from a state read, and where they lead.
    fn first_moves(&mut self, from: State) -> Limited<Vec<(Node, State)>> {
        let mut firsts = Vec::new();
        let mut branches = OrderedMap::<State, Vec<Node>>::default();
        for first in self.graph.moves[from.index()].clone() {
            self.budget.spend(4)?;
            let read = self.read_by(first)?;
            let [_, target] = first.ends(self.automaton);
            match first {
                Move::Step(_) => firsts.push((read, target)),
                Move::Branch { .. } => branches.entry(target).or_default().push(read),
            }
        }
        for (target, reads) in branches {
            firsts.push((
                *self.branches.entry([from, target]).or_insert_with(|| self.system.sum(reads)),
                target,
            ));
        }
        Ok(firsts)
    }

    fn read_by(&mut self, taken: Move) -> Limited<Node> {
        if let Some(&known) = self.moves.get(&taken) {
            return Ok(known);
        }
        let automaton = self.automaton;
        let form = match taken {
            Move::Step(step) => Form::Letter(automaton.steps[step].letter),
            Move::Branch { fork, join } => {
                let ends = automaton.joins[join].threads.clone();
                Form::Sum(self.paired(&automaton.forks[fork].threads, ends)?, Node::ZERO)
            }
        };
        let node = self.system.push(form);
        self.moves.insert(taken, node);
        Ok(node)
    }

    /// A path from each of `beginnings` to one of `ends` that is its own, all in parallel.
    fn paired(&mut self, beginnings: &'a [State], ends: Vec<State>) -> Limited<Node> {
        let Some((&first, later)) = beginnings.split_first() else { return Ok(Node::ONE) };
        self.budget.spend(ends.len())?;
        let key = (beginnings, ends);
        if let Some(&known) = self.pairings.get(&key) {
            return Ok(known);
        }
        let mut ways = Vec::new();
        for (place, &end) in key.1.iter().enumerate() {
            let is_repeat = place > 0 && key.1[place - 1] == end;
            if is_repeat || !self.graph.ends[&first].contains(&end) {
                continue;
            }
            let mut other_ends = key.1.clone();
            other_ends.remove(place);
            let thread = self.path(first, Some(end));
            let others = self.budget.descend(|| self.paired(later, other_ends))?;
            ways.push(self.system.push_reduced(Form::Par(thread, others)));
        }
        let node = self.system.sum(ways);
        self.pairings.insert(key, node);
        Ok(node)
    }
}
