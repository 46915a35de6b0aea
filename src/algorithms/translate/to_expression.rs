//! Automaton to expression (Section 4), for any stratified system.
//!
//! As in the paper, the threads of a fork are solved first, a recursive state is a parallel star
//! (Lemma 4.5, which [`Stratified`] has applied), and sequential states are eliminated. Unlike the
//! paper, one elimination covers all the components that a state can go on to, since a free choice of
//! order gives far shorter results.

use super::elimination::{Edge, Elimination, Graph, Vertex};
use super::ordering::{SEARCHED_VERTICES, improve, promising_orders};
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Node, System};
use crate::algorithms::simplify::{Rewrite, Simplifier};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::thresholds::POLISHING_EFFORT;
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::sync::Arc;

/// The names of a graph's vertices, by number. The source, the sink and subterms have none.
pub type VertexNames = Arc<[Option<Box<str>>]>;

#[derive(Clone, Debug)]
pub enum SolvingStep {
    /// The graph for the state `name`, with its threads already solved.
    Began {
        name: Box<str>,
        names: VertexNames,
        edges: Vec<Edge>,
    },
    Eliminated {
        names: VertexNames,
        elimination: Elimination,
    },
    Solved {
        name: Box<str>,
        raw: Term,
    },
    /// One law, used on a part of the last result.
    Rewritten(Rewrite),
    Simplified(Term),
}

/// An expression for the language of `root`.
pub fn expression_of(
    terms: &mut Terms,
    stratified: &Stratified,
    root: Node,
    budget: &Budget,
    recorder: &mut Recorder<SolvingStep>,
) -> Limited<Term> {
    budget.enter_phase("eliminating states");
    let simplifier = Simplifier::new(terms, budget);
    let mut solver =
        Solver { system: &stratified.system, simplifier, budget, recorder, solved: FxHashMap::default() };
    let e = solver.solve(root)?;
    solver.simplify(e, true)
}

struct Solver<'a> {
    system: &'a System,
    simplifier: Simplifier<'a>,
    budget: &'a Budget,
    recorder: &'a mut Recorder<SolvingStep>,
    solved: FxHashMap<Node, Term>,
}

impl Solver<'_> {
    fn solve(&mut self, node: Node) -> Limited<Term> {
        if let Some(&term) = self.solved.get(&node) {
            return Ok(term);
        }
        let term = self.budget.descend(|| match self.system.form(node) {
            Form::Sum(..) | Form::Seq(..) => self.solve_paths(node),
            form => form.try_map(|x| self.solve(x)).map(|form| self.simplifier.terms.make_reduced(form)),
        })?;
        self.solved.insert(node, term);
        Ok(term)
    }

    fn solve_paths(&mut self, root: Node) -> Limited<Term> {
        let (mut graph, nodes) = self.graph_from(root)?;
        // Simplifying at each link of a chain of forks would flatten the whole chain each time.
        let is_link = graph.edges().count() <= 2;
        let name = self.system.name(root).filter(|_| self.recorder.is_on());
        let names: VertexNames = match name {
            Some(_) => [None, None]
                .into_iter()
                .chain(nodes.iter().map(|&x| self.system.name(x).map(Box::from)))
                .collect(),
            None => Arc::from([]),
        };
        let mut unrecorded = Recorder::off();
        let recorder = if name.is_some() { &mut *self.recorder } else { &mut unrecorded };
        let name = name.unwrap_or_default();
        recorder.record(|| SolvingStep::Began {
            name: name.into(),
            names: names.clone(),
            edges: graph.edges().collect(),
        });
        let mut report = |elimination| {
            recorder.record(|| SolvingStep::Eliminated { names: names.clone(), elimination });
        };
        graph.eliminate_cheapest(SEARCHED_VERTICES, self.simplifier.terms, self.budget, |done, _| {
            report(done)
        })?;
        for vertex in best_order(&graph, &mut self.simplifier, self.budget)? {
            report(graph.eliminate(self.simplifier.terms, vertex, self.budget)?);
        }
        let raw = graph.result();
        let is_told = recorder.record(|| SolvingStep::Solved { name: name.into(), raw }).is_some();
        if is_link { Ok(raw) } else { self.simplify(raw, is_told) }
    }

    fn simplify(&mut self, e: Term, is_told: bool) -> Limited<Term> {
        let simplified = self.simplifier.simplify_if_feasible(e)?;
        if is_told && simplified != e && !self.recorder.steps.is_empty() {
            // The search for an order has simplified most parts already, so their steps have to be taken again.
            let mut afresh = Simplifier::new(self.simplifier.terms, self.budget);
            afresh.recorder = Recorder::new(self.recorder.capacity());
            afresh.simplify(e)?;
            let mut told = FxHashSet::default();
            for step in afresh.recorder.steps.into_iter().filter(|step| told.insert((step.from, step.to))) {
                self.recorder.record(|| SolvingStep::Rewritten(step));
            }
            self.recorder.omitted += afresh.recorder.omitted;
            self.recorder.record(|| SolvingStep::Simplified(simplified));
        }
        Ok(simplified)
    }

    /// The word automaton of what `root` can go on to. Its vertices, after the source and the sink,
    /// are the nodes that are also returned.
    fn graph_from(&mut self, root: Node) -> Limited<(Graph, OrderedSet<Node>)> {
        let mut nodes = OrderedSet::from_iter([root]);
        let mut edges = vec![Edge { from: Vertex::SOURCE, label: Term::ONE, to: Vertex(2) }];
        let (mut seen, mut pending) = (FxHashSet::with_capacity_and_hasher(14, FxBuildHasher), Vec::new());
        let mut next = 0;
        while let Some(&node) = nodes.get_index(next) {
            let from = Vertex(next + 2);
            // Clearing takes as long as the table is large.
            seen.clear();
            seen.shrink_to(14);
            pending.push(node);
            while let Some(alternative) = pending.pop() {
                self.budget.tick()?;
                let (label, to) = match self.system.form(alternative) {
                    _ if !seen.insert(alternative) => continue,
                    Form::Zero => continue,
                    _ if alternative != node && self.system.name(alternative).is_some() => {
                        (Term::ONE, Some(alternative))
                    }
                    Form::Sum(x, y) => {
                        pending.extend([y, x]);
                        continue;
                    }
                    Form::Seq(x, y) => (self.solve(x)?, Some(y)),
                    _ => (self.solve(alternative)?, None),
                };
                let to = to.map_or(Vertex::SINK, |target| Vertex(nodes.insert_full(target).0 + 2));
                edges.push(Edge { from, label, to });
            }
            next += 1;
        }
        let mut graph = Graph::new();
        for edge in edges {
            self.budget.tick()?;
            graph.connect(self.simplifier.terms, edge);
        }
        Ok((graph, nodes))
    }
}

/// Of the orders that look best by size alone, the one that is best after simplifying, improved for as
/// long as a fixed effort lasts.
fn best_order(graph: &Graph, simplifier: &mut Simplifier<'_>, budget: &Budget) -> Limited<Vec<Vertex>> {
    if graph.vertices().len() <= 3 {
        return Ok(graph.vertices().skip(2).collect());
    }
    let orders = promising_orders(graph, simplifier.terms, budget)?;
    let mut cost = |order: &[Vertex]| {
        let mut trial = graph.clone();
        for &vertex in order {
            trial.eliminate(simplifier.terms, vertex, budget)?;
        }
        let result = simplifier.simplify_if_feasible(trial.result())?;
        Ok(simplifier.terms.facts(result).letters as f64)
    };
    let mut ranked =
        orders.into_iter().map(|order| Ok((cost(&order)?, order))).collect::<Limited<Vec<_>>>()?;
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    budget.attempt(POLISHING_EFFORT, || {
        ranked.iter_mut().try_for_each(|candidate| improve(candidate, &mut cost))
    })?;
    Ok(ranked.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, order)| order).unwrap_or_default())
}
