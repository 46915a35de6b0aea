//! State elimination on a graph whose edges are expressions (Definition 4.6).

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::{Form, Term, Terms};
use std::collections::{BTreeMap, BTreeSet};

/// A vertex of the graph. The language sought is that of the paths from `Source` to `Sink`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Vertex(pub usize);

impl Vertex {
    pub const SOURCE: Self = Self(0);
    pub const SINK: Self = Self(1);
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: Vertex,
    pub label: Term,
    pub to: Vertex,
}

/// What one elimination did.
#[derive(Clone, Debug)]
pub struct Elimination {
    pub vertex: Vertex,
    /// The edges that took its place, as they now stand.
    pub bypasses: Vec<Edge>,
}

#[derive(Clone, Default)]
struct Neighbours {
    cycle: Option<Term>,
    outgoing: BTreeMap<Vertex, Term>,
    incoming: BTreeSet<Vertex>,
    /// The letters on those edges, kept up to date so that a hub costs nothing to weigh.
    letters_out: f64,
    letters_in: f64,
}

#[derive(Clone)]
pub(super) struct Graph {
    vertices: BTreeMap<Vertex, Neighbours>,
}

pub(super) fn letters(terms: &Terms, label: Term) -> f64 {
    terms.facts(label).letters as f64
}

/// The letters that eliminating a vertex adds (Delgado and Morais, 2004), from the number of its
/// edges in and out, their letters, and the letters of its loop.
pub(super) fn growth((ins, letters_in): (f64, f64), cycle: f64, (outs, letters_out): (f64, f64)) -> f64 {
    letters_in * (outs - 1.0) + letters_out * (ins - 1.0) + cycle * (ins * outs - 1.0)
}

impl Graph {
    pub fn new() -> Self {
        Self { vertices: [Vertex::SOURCE, Vertex::SINK].map(|v| (v, Neighbours::default())).into() }
    }

    /// Adds `label` to the edge, and gives the edge as it then stands.
    pub fn connect(&mut self, terms: &mut Terms, Edge { from, label, to }: Edge) -> Edge {
        let source = self.vertices.entry(from).or_default();
        let before = if from == to { source.cycle } else { source.outgoing.get(&to).copied() };
        let before = before.unwrap_or(Term::ZERO);
        let label = terms.make_reduced(Form::Sum(before, label));
        if from == to {
            source.cycle = Some(label);
        } else {
            let added = letters(terms, label) - letters(terms, before);
            source.outgoing.insert(to, label);
            source.letters_out += added;
            let target = self.vertices.entry(to).or_default();
            target.incoming.insert(from);
            target.letters_in += added;
        }
        Edge { from, label, to }
    }

    pub fn eliminate(&mut self, terms: &mut Terms, vertex: Vertex, budget: &Budget) -> Limited<Elimination> {
        let removed = self.vertices.remove(&vertex).unwrap_or_default();
        let cycles = terms.make_reduced(Form::Star(removed.cycle.unwrap_or(Term::ZERO)));
        let mut exits = Vec::new();
        for (&to, &label) in &removed.outgoing {
            let target = self.vertices.entry(to).or_default();
            target.incoming.remove(&vertex);
            target.letters_in -= letters(terms, label);
            exits.push((to, terms.make_reduced(Form::Seq(cycles, label))));
        }
        let mut bypasses = Vec::new();
        for &from in &removed.incoming {
            let source = self.vertices.entry(from).or_default();
            let entry = source.outgoing.remove(&vertex).unwrap_or(Term::ZERO);
            source.letters_out -= letters(terms, entry);
            for &(to, exit) in &exits {
                budget.spend(4)?;
                let label = terms.make_reduced(Form::Seq(entry, exit));
                bypasses.push(self.connect(terms, Edge { from, label, to }));
            }
        }
        Ok(Elimination { vertex, bypasses })
    }

    /// `None` for a vertex that is gone, and for the source and the sink.
    pub fn growth(&self, terms: &Terms, vertex: Vertex) -> Option<f64> {
        let at = self.vertices.get(&vertex).filter(|_| vertex > Vertex::SINK)?;
        let cycle = at.cycle.map_or(0.0, |label| letters(terms, label));
        Some(growth(
            (at.incoming.len() as f64, at.letters_in),
            cycle,
            (at.outgoing.len() as f64, at.letters_out),
        ))
    }

    /// The source and the sink first.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = Vertex> {
        self.vertices.keys().copied()
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.vertices.iter().flat_map(|(&from, at)| {
            let outgoing = at.outgoing.iter().map(move |(&to, &label)| Edge { from, label, to });
            at.cycle.map(|label| Edge { from, label, to: from }).into_iter().chain(outgoing)
        })
    }

    /// The edge from the source to the sink.
    pub fn result(&self) -> Term {
        self.vertices[&Vertex::SOURCE].outgoing.get(&Vertex::SINK).copied().unwrap_or(Term::ZERO)
    }
}
