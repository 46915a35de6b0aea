//! State elimination on a graph whose edges are expressions (Definition 4.6).

use crate::algorithms::equations::system::{Node, System};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::{Composition, Form, Term, Terms};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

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

/// The equation of a vertex: where it goes on to, and by what, after any turns of its loop.
type Exits = Vec<(Vertex, Term)>;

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
pub struct Graph {
    /// What puts the labels of a path together.
    how: Composition,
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
        Self::of(Composition::Sequential)
    }

    pub fn of(how: Composition) -> Self {
        Self { how, vertices: [Vertex::SOURCE, Vertex::SINK].map(|v| (v, Neighbours::default())).into() }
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
        Ok(self.bypass(terms, vertex, budget)?.0)
    }

    fn bypass(
        &mut self,
        terms: &mut Terms,
        vertex: Vertex,
        budget: &Budget,
    ) -> Limited<(Elimination, Exits)> {
        let removed = self.vertices.remove(&vertex).unwrap_or_default();
        let cycles = terms.make_reduced(self.how.closure(removed.cycle.unwrap_or(Term::ZERO)));
        let mut exits = Vec::new();
        for (&to, &label) in &removed.outgoing {
            let target = self.vertices.entry(to).or_default();
            target.incoming.remove(&vertex);
            target.letters_in -= letters(terms, label);
            exits.push((to, terms.make_reduced(self.how.product(cycles, label))));
        }
        let mut bypasses = Vec::new();
        for &from in &removed.incoming {
            let source = self.vertices.entry(from).or_default();
            let entry = source.outgoing.remove(&vertex).unwrap_or(Term::ZERO);
            source.letters_out -= letters(terms, entry);
            for &(to, exit) in &exits {
                budget.spend(4)?;
                let label = terms.make_reduced(self.how.product(entry, exit));
                bypasses.push(self.connect(terms, Edge { from, label, to }));
            }
        }
        Ok((Elimination { vertex, bypasses }, exits))
    }

    /// Eliminates cheapest first, until at most `left` vertices are left and each would add letters.
    pub fn eliminate_cheapest(
        &mut self,
        left: usize,
        terms: &mut Terms,
        budget: &Budget,
        mut report: impl FnMut(Elimination, Exits),
    ) -> Limited<()> {
        let key = |graph: &Self, terms: &Terms, v| {
            graph.growth(terms, v).map(|g| (Reverse(g.max(0.0).to_bits()), v))
        };
        let mut queue: BinaryHeap<_> = self.vertices().filter_map(|v| key(self, terms, v)).collect();
        while let Some(entry @ (Reverse(cost), vertex)) = queue.pop() {
            budget.tick()?;
            if key(self, terms, vertex) != Some(entry) {
                continue;
            }
            if cost > 0 && self.vertices.len() <= left + 2 {
                break;
            }
            let mut touched = self.vertices[&vertex].incoming.clone();
            let (elimination, exits) = self.bypass(terms, vertex, budget)?;
            touched.extend(exits.iter().map(|exit| exit.0));
            queue.extend(touched.into_iter().filter_map(|v| key(self, terms, v)));
            report(elimination, exits);
        }
        Ok(())
    }

    /// `None` for a vertex that is gone, and for the source and the sink.
    fn growth(&self, terms: &Terms, vertex: Vertex) -> Option<f64> {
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

/// An expression for a stratified system, for when looking for a short one costs too much.
///
/// The closure of a few nested threads has hundreds of variables, and no expression that anyone could read.
/// This solves all the variables of a component by one elimination and simplifies nothing, so the result is
/// vast when written out, but is built, and can be computed with, as a small graph of terms.
pub fn solve_hastily(terms: &mut Terms, system: &System, root: Node, budget: &Budget) -> Limited<Term> {
    let mut solver = HastySolver { terms, system, budget, solved: FxHashMap::default() };
    for members in system.components(&[root], budget)?.iter().filter(|members| members.len() > 1) {
        solver.solve(&members.iter().map(|&member| Node::at(member)).collect())?;
    }
    solver.term(root)
}

struct HastySolver<'a> {
    terms: &'a mut Terms,
    system: &'a System,
    budget: &'a Budget,
    solved: FxHashMap<Node, Term>,
}

impl HastySolver<'_> {
    /// For a node whose cycles have been solved.
    fn term(&mut self, node: Node) -> Limited<Term> {
        if let Some(&known) = self.solved.get(&node) {
            return Ok(known);
        }
        let form = self.budget.descend(|| self.system.form(node).try_map(|x| self.term(x)))?;
        Ok(*self.solved.entry(node).or_insert(self.terms.make_reduced(form)))
    }

    /// The named members are the vertices. Each is solved from those that were eliminated after it.
    fn solve(&mut self, members: &OrderedSet<Node>) -> Limited<()> {
        let variables: OrderedSet<Node> =
            members.iter().copied().filter(|&x| self.system.name(x).is_some()).collect();
        let (mut graph, mut eliminated) = (Graph::new(), Vec::new());
        for (from, &variable) in (2..).map(Vertex).zip(&variables) {
            let mut pending = vec![(Term::ONE, self.system.form(variable))];
            while let Some((mut read, form)) = pending.pop() {
                self.budget.tick()?;
                let mut operands = form.operands();
                if let Form::Seq(first, _) = form {
                    let first = self.term(first)?;
                    read = self.terms.make_reduced(Form::Seq(read, first));
                    operands.next();
                }
                for operand in operands {
                    let (rest, to) = match variables.get_index_of(&operand) {
                        Some(place) => (Term::ONE, Vertex(place + 2)),
                        None if members.contains(&operand) => {
                            pending.push((read, self.system.form(operand)));
                            continue;
                        }
                        None => (self.term(operand)?, Vertex::SINK),
                    };
                    let label = self.terms.make_reduced(Form::Seq(read, rest));
                    graph.connect(self.terms, Edge { from, label, to });
                }
            }
        }
        graph.eliminate_cheapest(0, self.terms, self.budget, |done, exits| {
            eliminated.push((done.vertex, exits))
        })?;
        for (vertex, exits) in eliminated.into_iter().rev() {
            self.budget.spend(exits.len())?;
            let solution = exits.into_iter().fold(Term::ZERO, |sum, (to, label)| {
                let rest = if to == Vertex::SINK { Term::ONE } else { self.solved[&variables[to.0 - 2]] };
                let path = self.terms.make_reduced(Form::Seq(label, rest));
                self.terms.make_reduced(Form::Sum(sum, path))
            });
            self.solved.insert(variables[vertex.0 - 2], solution);
        }
        Ok(())
    }
}
