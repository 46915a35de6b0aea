//! The nodes and edges that each convention draws for an automaton.
//!
//! Tangles come from the convention more than from the layout: in the paper's, every fork sends out three
//! edges and ⊤ is a hub. The compact one has neither.

use super::figure::Border;
use super::state_graph::{Action, Arrow, StateGraph, Vertex};
use crate::base::OrderedSet;
use crate::render::text::markup::{COMMA, Markup, Tone, markup};
use indexmap::IndexMap;

/// More arrowheads than this pile up, so beyond it each arrow gets a ⊤ of its own.
pub const MOST_INTO_TOP: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// The arrow from nowhere, whose two ends are the start state.
    Start,
    Letters,
    /// From a state to the dot of a fork or a join.
    Stem,
    /// From such a dot to a state, in a branching automaton.
    Branch,
    FirstThread,
    SecondThread,
    /// In the compact convention, it is labelled with the threads.
    Continuation,
}

#[derive(Clone)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub role: Role,
    pub label: Markup,
}

#[derive(Clone, Default)]
pub struct Diagram {
    pub nodes: Vec<(Markup, Border)>,
    /// The edges of a fork follow each other: first thread, continuation, second thread.
    pub edges: Vec<Edge>,
}

fn node(vertex: &Vertex) -> (Markup, Border) {
    (vertex.name.clone(), if vertex.accepting { Border::Double } else { Border::Single })
}

impl Diagram {
    /// The states, the starts, and a dot for each junction of a branching automaton.
    fn states(graph: &StateGraph) -> Self {
        let mut diagram = Self { nodes: graph.vertices.iter().map(node).collect(), edges: Vec::new() };
        for &start in &graph.starts {
            diagram.connect(start, start, Role::Start, Markup::default());
        }
        let times = |copies: usize| markup![(copies > 1).then(|| (Tone::Operator, format!("×{copies}")))];
        for junction in &graph.junctions {
            let dot = diagram.nodes.len();
            diagram.nodes.push((Markup::default(), Border::Filled));
            for &(from, copies) in &junction.from {
                diagram.connect(from, dot, Role::Stem, times(copies));
            }
            for &(to, copies) in &junction.to {
                diagram.connect(dot, to, Role::Branch, times(copies));
            }
        }
        diagram
    }

    fn connect(&mut self, from: usize, to: usize, role: Role, label: Markup) {
        self.edges.push(Edge { from, to, role, label });
    }

    /// A fork starts from a dot of its own if `always_dots`, or if an arc could not show
    /// which arrows belong to it.
    pub fn paper(graph: &StateGraph, always_dots: bool) -> Self {
        let (mut diagram, mut forks) = (Self::states(graph), vec![0; graph.vertices.len()]);
        graph.forks().for_each(|arrow| forks[arrow.from] += 1);
        for &Arrow { mut from, to, ref action } in &graph.arrows {
            match *action {
                Action::Read(ref letters) => diagram.connect(from, to, Role::Letters, letters.clone()),
                Action::Fork(first, second) => {
                    let ends = [first, to, second];
                    if forks[from] > 1 || ends.iter().filter(|&&end| end == from).count() > 1 || always_dots {
                        diagram.connect(from, diagram.nodes.len(), Role::Stem, Markup::default());
                        from = diagram.nodes.len();
                        diagram.nodes.push((Markup::default(), Border::Filled));
                    }
                    for (end, role) in
                        ends.into_iter().zip([Role::FirstThread, Role::Continuation, Role::SecondThread])
                    {
                        diagram.connect(from, end, role, Markup::default());
                    }
                }
            }
        }
        diagram
    }

    pub fn compact(graph: &StateGraph) -> Self {
        let (mut diagram, mut labels) = (Self::states(graph), IndexMap::new());
        for &Arrow { from, to, ref action } in &graph.arrows {
            let name = |thread: usize| &graph.vertices[thread].name;
            let (role, label) = match *action {
                Action::Read(ref letters) => (Role::Letters, letters.clone()),
                Action::Fork(r, s) => {
                    (Role::Continuation, markup![name(r), (Tone::Operator, " ∥ "), name(s)])
                }
            };
            // Letters come before forks, so an edge is dashed only if it has none.
            labels.entry((from, to)).or_insert((role, Vec::new())).1.push(label);
        }
        for ((from, to), (role, labels)) in labels {
            diagram.connect(from, to, role, Markup::join(labels, COMMA));
        }
        if let Some(top) = graph.top.filter(|top| !graph.starts.contains(top)) {
            diagram.copy_top(top);
        }
        diagram
    }

    /// Gives each part a ⊤ of its own. ⊤ is the last node and has no transitions, so the copies take its place.
    fn copy_top(&mut self, top: usize) {
        let part_of = self.part_of(|edge| edge.to != top);
        let mut arrivals = vec![0; self.nodes.len()];
        self.edges.iter().filter(|edge| edge.to == top).for_each(|edge| arrivals[part_of[edge.from]] += 1);
        let mut copies = OrderedSet::default();
        for edge in self.edges.iter_mut().filter(|edge| edge.to == top) {
            let part = part_of[edge.from];
            edge.to =
                top + copies.insert_full((part, (arrivals[part] > MOST_INTO_TOP).then_some(edge.from))).0;
        }
        self.nodes.resize(top + copies.len(), self.nodes[top].clone());
    }

    /// For each node, the first node that the chosen edges join it to.
    fn part_of(&self, is_chosen: impl Fn(&Edge) -> bool) -> Vec<usize> {
        let mut neighbours = vec![Vec::new(); self.nodes.len()];
        for edge in self.edges.iter().filter(|edge| is_chosen(edge)) {
            neighbours[edge.from].push(edge.to);
            neighbours[edge.to].push(edge.from);
        }
        let mut part_of: Vec<usize> = (0..self.nodes.len()).collect();
        for first in 0..self.nodes.len() {
            let mut pending = std::mem::take(&mut neighbours[first]);
            while let Some(node) = pending.pop() {
                part_of[node] = first;
                pending.append(&mut neighbours[node]);
            }
        }
        part_of
    }

    /// The connected parts, the start's first. In each, node 0 is the one to read from.
    pub fn parts(&self) -> Vec<Self> {
        let (part_of, mut is_entered) = (self.part_of(|_| true), vec![false; self.nodes.len()]);
        self.edges.iter().for_each(|edge| is_entered[edge.to] |= edge.from != edge.to);
        let start = self.edges.iter().find(|edge| edge.role == Role::Start).map(|edge| edge.to);
        let mut order: Vec<usize> = (0..self.nodes.len()).collect();
        order.sort_by_key(|&node| {
            (
                start.map(|start| (part_of[start] != part_of[node], start != node)),
                part_of[node],
                is_entered[node],
            )
        });
        let (mut parts, mut number) = (IndexMap::<usize, Self>::new(), vec![0; self.nodes.len()]);
        for node in order {
            let part = parts.entry(part_of[node]).or_default();
            number[node] = part.nodes.len();
            part.nodes.push(self.nodes[node].clone());
        }
        for edge in &self.edges {
            parts[&part_of[edge.from]].connect(
                number[edge.from],
                number[edge.to],
                edge.role,
                edge.label.clone(),
            );
        }
        parts.into_values().collect()
    }

    /// The first edge of each fork that is drawn as three.
    pub fn fans(&self) -> impl Iterator<Item = usize> {
        (0..self.edges.len()).filter(|&edge| self.edges[edge].role == Role::FirstThread)
    }

    /// The edges between each two different nodes, the lower node first.
    pub fn bundles(&self) -> IndexMap<[usize; 2], Vec<usize>> {
        let mut bundles = IndexMap::<_, Vec<_>>::new();
        for (number, edge) in self.edges.iter().enumerate().filter(|(_, edge)| edge.from != edge.to) {
            bundles.entry([edge.from.min(edge.to), edge.from.max(edge.to)]).or_default().push(number);
        }
        bundles
    }
}
