//! A branching automaton as `:export` draws it: with a dot for each fork and each join.

use super::Reader;
use super::automaton::Names;
use super::graph::Edge;
use crate::base::OrderedMap;
use crate::objects::branching::{Branching, State, Step};
use crate::objects::derivative::Label;
use crate::syntax::formats::outcome::{GraphProblem, Reading};

/// The name of its graph.
pub const BRANCHING: &str = "branching";

/// The states on each side of a dot, with their repeats.
#[derive(Default)]
struct Dot {
    before: Vec<State>,
    after: Vec<State>,
}

impl Reader<'_> {
    fn is_dot(&self, node: usize) -> bool {
        self.vertices[node].is_blank && self.vertices[node].has_edge_in
    }

    /// One without forks and joins is read as any automaton is.
    pub(super) fn is_branching(&self) -> bool {
        self.graph.name == BRANCHING && (0..self.vertices.len()).any(|node| self.is_dot(node))
    }

    pub(super) fn branching(&mut self) -> Reading<Branching> {
        let graph = self.graph;
        let is_state = |&node: &usize| !self.vertices[node].is_blank && !self.says_it_accepts_nothing(node);
        let nodes = Vec::from_iter((0..self.vertices.len()).filter(is_state));
        let mut automaton = Branching::default();
        let mut state_of = vec![None; self.vertices.len()];
        for (&node, name) in nodes.iter().zip(self.fit_names(&nodes)?) {
            let q = automaton.state(&name);
            state_of[node] = Some(q);
            if self.accepts(node) {
                automaton.accepting.insert(q);
            }
        }
        let mut dots = OrderedMap::<usize, Dot>::default();
        for edge in &graph.edges {
            let label = graph.edge_label(edge, self.budget)?;
            match (state_of[edge.from], state_of[edge.to]) {
                (Some(from), Some(to)) => {
                    for read in self.transitions(edge, &label, &Names::default())? {
                        let Some(Label::Letter(letter)) = read else {
                            return Err(GraphProblem::BrokenJunction.at(edge.line));
                        };
                        automaton.steps.insert(Step { from, letter, to });
                    }
                }
                (None, Some(start)) if !self.is_dot(edge.from) => _ = automaton.starts.insert(start),
                (None, Some(q)) => {
                    dots.entry(edge.from).or_default().after.extend(self.copies(q, &label, edge)?)
                }
                (Some(q), None) => {
                    dots.entry(edge.to).or_default().before.extend(self.copies(q, &label, edge)?)
                }
                (None, None) => return Err(GraphProblem::BrokenJunction.at(edge.line)),
            }
        }
        for (node, Dot { before, after }) in dots {
            self.budget.spend(before.len() + after.len())?;
            match (&before[..], &after[..]) {
                (&[q], [_, _, ..]) => automaton.forks.insert(automaton.junction(q, after)),
                ([_, _, ..], &[q]) => automaton.joins.insert(automaton.junction(q, before)),
                _ => return Err(GraphProblem::BrokenJunction.at(graph.nodes[node].line)),
            };
        }
        Ok(automaton)
    }

    /// The label `×3` stands for three threads in one state.
    fn copies(&self, q: State, label: &str, edge: &Edge) -> Reading<Vec<State>> {
        let count = if label.is_empty() {
            Some(1)
        } else {
            label.strip_prefix('×').and_then(|digits| digits.parse().ok())
        };
        let count: usize = count.ok_or_else(|| GraphProblem::BrokenJunction.at(edge.line))?;
        self.budget.make_room(count.saturating_mul(2 * size_of::<State>()))?;
        self.budget.spend(count)?;
        Ok(vec![q; count])
    }
}
