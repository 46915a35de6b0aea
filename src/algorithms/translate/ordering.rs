//! The order of elimination, on which the length of the result depends exponentially.
//!
//! Vertices that cost nothing, and all but the last few of a large graph, go greedily. For the rest,
//! a beam search and then a local search run on the sizes of the edges alone.

use super::elimination::{Graph, Vertex, growth, letters};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::set_bits;
use crate::objects::term::Terms;
use rustc_hash::FxHashSet;

/// A search is too large on more vertices. With the source and the sink, a set of these fits in a `u64`.
pub(super) const SEARCHED_VERTICES: usize = 62;
const BEAM_WIDTH_PER_VERTEX: usize = 8;
const CANDIDATES: usize = 8;
const IMPROVING_ROUNDS: usize = 8;

/// A few good orders for the vertices that [`Graph::eliminate_cheapest`] left.
pub(super) fn promising_orders(graph: &Graph, terms: &Terms, budget: &Budget) -> Limited<Vec<Vec<Vertex>>> {
    let vertices: Vec<Vertex> = graph.vertices().collect();
    let count = vertices.len();
    let mut start = Sizes { count, letters: vec![0.0; count * count], outgoing: vec![0; count], total: 0.0 };
    for edge in graph.edges() {
        let [from, to] = [edge.from, edge.to].map(|v| vertices.partition_point(|&w| w < v));
        start.letters[from * count + to] = letters(terms, edge.label);
        start.outgoing[from] |= 1 << to;
        start.total += letters(terms, edge.label);
    }
    let mut orders = beam_search(&start, budget)?;
    if let Some(best) = orders.first() {
        let mut cost = |order: &[usize]| {
            let mut sizes = start.clone();
            order.iter().for_each(|&v| sizes.eliminate(v));
            budget.spend(order.len() * 4).map(|()| sizes.total)
        };
        let mut candidate = (cost(best)?, best.clone());
        improve(&mut candidate, &mut cost)?;
        let (_, improved) = candidate;
        if !orders.contains(&improved) {
            orders.insert(0, improved);
        }
    }
    Ok(orders.into_iter().map(|order| order.into_iter().map(|v| vertices[v]).collect()).collect())
}

/// A graph with only the sizes of its edges.
#[derive(Clone)]
struct Sizes {
    count: usize,
    letters: Vec<f64>,
    outgoing: Vec<u64>,
    total: f64,
}

impl Sizes {
    fn sources(&self, v: usize) -> u64 {
        (0..self.count).fold(0, |set, from| set | (self.outgoing[from] >> v & 1) << from) & !(1 << v)
    }

    fn growth(&self, v: usize) -> f64 {
        let tally = |(edges, total): (f64, f64), letters: f64| (edges + 1.0, total + letters);
        let incoming = set_bits(self.sources(v)).map(|from| self.letters[from * self.count + v]);
        let outgoing = set_bits(self.outgoing[v] & !(1 << v)).map(|to| self.letters[v * self.count + to]);
        growth(
            incoming.fold((0.0, 0.0), tally),
            self.letters[v * self.count + v],
            outgoing.fold((0.0, 0.0), tally),
        )
    }

    fn eliminate(&mut self, v: usize) {
        self.total += self.growth(v);
        let targets = self.outgoing[v] & !(1 << v);
        for from in set_bits(self.sources(v)) {
            let entry = self.letters[from * self.count + v] + self.letters[v * self.count + v];
            for to in set_bits(targets) {
                self.letters[from * self.count + to] += entry + self.letters[v * self.count + to];
            }
            self.outgoing[from] = self.outgoing[from] & !(1 << v) | targets;
        }
        self.outgoing[v] = 0;
    }
}

fn beam_search(start: &Sizes, budget: &Budget) -> Limited<Vec<Vec<usize>>> {
    let mut beam = vec![(start.clone(), Vec::new(), 0u64)];
    for left in (1..start.count - 1).rev() {
        let mut choices = Vec::new();
        for (index, (sizes, _, gone)) in beam.iter().enumerate() {
            budget.spend(start.count)?;
            choices.extend(
                (2..start.count)
                    .filter(|v| gone >> v & 1 == 0)
                    .map(|v| (sizes.total + sizes.growth(v), index, v)),
            );
        }
        choices.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Orders that have eliminated the same set are near twins; only the last steps keep them.
        let mut seen = FxHashSet::default();
        choices.retain(|&(_, index, v)| seen.insert(beam[index].2 | 1 << v) || left <= 3);
        choices.truncate(BEAM_WIDTH_PER_VERTEX * start.count);
        beam = Vec::from_iter(choices.into_iter().map(|(_, index, v)| {
            let (mut sizes, mut order, gone) = beam[index].clone();
            sizes.eliminate(v);
            order.push(v);
            (sizes, order, gone | 1 << v)
        }));
    }
    Ok(beam.into_iter().take(CANDIDATES).map(|(_, order, _)| order).collect())
}

/// Moves one vertex at a time to another place in the order, for as long as that helps.
pub(super) fn improve<V: Copy>(
    (best, order): &mut (f64, Vec<V>),
    cost: &mut impl FnMut(&[V]) -> Limited<f64>,
) -> Limited<()> {
    let count = order.len();
    for _ in 0..IMPROVING_ROUNDS {
        let before = *best;
        // The last vertices matter most, so they go first. A swap of neighbours is only tried one way.
        let moves = (0..count).rev().flat_map(|from| (0..count).rev().map(move |to| (from, to)));
        for (from, to) in moves.filter(|&(from, to)| to != from && to != from + 1) {
            let mut moved = order.clone();
            let vertex = moved.remove(from);
            moved.insert(to, vertex);
            let total = cost(&moved)?;
            if total < *best {
                (*best, *order) = (total, moved);
            }
        }
        if *best == before {
            break;
        }
    }
    Ok(())
}
