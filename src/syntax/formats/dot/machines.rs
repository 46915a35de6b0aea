//! Tells the machines that are drawn like automata, and are something else, by their labels.

use super::Reader;
use super::graph::Attribute;
use super::labels::split;
use crate::syntax::formats::outcome::{GraphProblem, Machine, Reading};

/// Whether `sign` stands between two things, as in `coin/tea`.
fn is_pair(label: &str, sign: char) -> bool {
    let signs = [sign];
    let pieces = Vec::from_iter(split(label, &signs));
    pieces.len() > 1 && pieces.iter().all(|piece| !piece.is_empty())
}

/// `0.5`, `go:0.5`, `go (0.5)` or `50%`.
fn has_probability(label: &str) -> bool {
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let is_probability = |word: &str| match word.split_once('.') {
        Some(("" | "0", decimals)) => is_digits(decimals),
        Some(("1", decimals)) => is_digits(decimals) && decimals.bytes().all(|byte| byte == b'0'),
        _ => word.strip_suffix('%').is_some_and(is_digits),
    };
    let outside_quotes = label.split('"').step_by(2);
    outside_quotes
        .flat_map(|text| text.split([':', '/', ',', ';', '=', '(', ')', '[', ']', ' ', '\n']))
        .any(is_probability)
}

/// `a, Z → AZ`, `a, Z / AZ` or `a, Z ; AZ` for a stack, and `0 → 1, R` or `0 / 1, R` for a tape.
fn with_store(label: &str) -> Option<Machine> {
    let line = label.lines().next()?.replace("->", "→");
    let [before, after] = Vec::from_iter(split(&line, &['→', '/', ';']))[..] else { return None };
    match (before.split_once(','), after.split_once(',')) {
        (Some(_), None) if !after.is_empty() => Some(Machine::Pushdown),
        (None, Some((_, shift))) if ["L", "R", "S"].contains(&shift.trim()) => Some(Machine::Turing),
        _ => None,
    }
}

impl Reader<'_> {
    /// Refuses the graph if it is one of those.
    pub(super) fn check_machine(&self) -> Reading<()> {
        let graph = self.graph;
        let mut labels = Vec::new();
        for edge in graph.edges.iter().filter(|edge| !self.vertices[edge.from].is_nowhere()) {
            let label = graph.edge_label(edge, self.budget)?;
            if !label.is_empty() && graph.value(edge.attributes, Attribute::Letter).is_none() {
                labels.push((label, edge.line));
            }
        }
        let refuse = |machine, label: &str, line| Err(GraphProblem::Machine(machine, label.into()).at(line));
        if let Some((label, line)) = labels.iter().find(|(label, _)| has_probability(label)) {
            return refuse(Machine::Probabilistic, label, *line);
        }
        let states = Vec::from_iter((0..self.vertices.len()).filter(|&node| !self.vertices[node].is_blank));
        let is_acceptor = states.iter().any(|&node| self.accepts(node));
        let has_output = |label: &str| split(label, &[',', '\n']).any(|item| is_pair(item, '/'));
        if let Some((first, line)) = labels.first()
            && let Some(machine) = with_store(first)
            && labels.iter().all(|(label, _)| with_store(label).as_ref() == Some(&machine))
        {
            return refuse(machine, first, *line);
        }
        if let Some((label, line)) = labels.iter().find(|(label, _)| has_output(label))
            && (!is_acceptor || labels.iter().all(|(label, _)| has_output(label)))
        {
            return refuse(Machine::Mealy, label, *line);
        }
        let shows_output = |&node: &usize| {
            let label = self.vertices[node].label.trim_matches(['{', '}']);
            is_pair(label, '|') || is_pair(label, '/')
        };
        match states.first() {
            Some(&first) if !is_acceptor && !labels.is_empty() && states.iter().all(shows_output) => {
                refuse(Machine::Moore, &self.vertices[first].label, graph.nodes[first].line)
            }
            _ => Ok(()),
        }
    }
}
