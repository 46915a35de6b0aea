//! Puts the states of a connected diagram on a grid, by simulated annealing on its [`Tangle`].
//!
//! That is how people draw automata: states in rows, and straight arrows. Layers after Sugiyama were turned
//! down, because they bend every long edge several times and grow wider than any page. The random numbers
//! are seeded and the effort is counted in moves, so the same automaton always gives the same picture.

use super::diagram::Diagram;
use super::figure::Node;
use super::geometry::{Point, Rect, point};
use super::tangle::Tangle;
use super::text::Text;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use fastrand::Rng;

const DIAGONAL: f64 = std::f64::consts::FRAC_1_SQRT_2;
/// Where a loop or the start arrow can stand.
const COMPASS: [Point; 8] = [
    point(0.0, 1.0),
    point(0.0, -1.0),
    point(-1.0, 0.0),
    point(1.0, 0.0),
    point(DIAGONAL, DIAGONAL),
    point(-DIAGONAL, DIAGONAL),
    point(DIAGONAL, -DIAGONAL),
    point(-DIAGONAL, -DIAGONAL),
];
/// A picture with more states than this may be shrunk a little to fit the text.
const MOST_AT_FULL_SIZE: usize = 9;
const MOST_SHRUNK: f64 = 0.85;
/// The least room between two nodes, whatever it costs in crossings.
const CLEARANCE: f64 = 0.2;
/// Moves in one attempt, times the size of the diagram.
const MOST_WORK: usize = 4_000_000;

/// Half a step across, and a whole step down.
type Cell = [i32; 2];

#[derive(Clone)]
struct Arrangement {
    cells: Vec<Cell>,
    /// For each satellite, an index into [`COMPASS`].
    bearings: Vec<usize>,
}

pub struct Placer {
    tangle: Tangle,
    now: Arrangement,
    best: (f64, Arrangement),
    /// The nodes in the order of a depth-first search.
    order: Vec<usize>,
    depth: Vec<i32>,
    sizes: Vec<Point>,
    pitch: Point,
    last_column: i32,
    rng: Rng,
}

/// The nodes in depth-first order, their depths, and whether each edge is not one that closes a cycle.
fn search(diagram: &Diagram) -> (Vec<usize>, Vec<i32>, Vec<bool>) {
    let mut leaving = vec![Vec::new(); diagram.nodes.len()];
    diagram.edges.iter().enumerate().rev().for_each(|(number, edge)| leaving[edge.from].push(number));
    let (mut order, mut is_forward) = (Vec::new(), vec![false; diagram.edges.len()]);
    let (mut depth, mut is_done) = (vec![-1; leaving.len()], vec![false; leaving.len()]);
    for root in 0..leaving.len() {
        let mut path = vec![root];
        while let Some(&node) = path.last() {
            if depth[node] < 0 {
                depth[node] = path.len() as i32 - 1;
                order.push(node);
            }
            if let Some(edge) = leaving[node].pop() {
                let next = diagram.edges[edge].to;
                is_forward[edge] = depth[next] < 0 || is_done[next];
                path.extend((depth[next] < 0).then_some(next));
            } else {
                is_done[node] = true;
                path.pop();
            }
        }
    }
    (order, depth, is_forward)
}

/// The size that all but the largest few fit in. Those few get longer edges.
fn usual(sizes: impl Iterator<Item = f64>) -> f64 {
    let mut sizes: Vec<f64> = sizes.collect();
    sizes.sort_by(|one, other| other.total_cmp(one));
    sizes.get(sizes.len().saturating_sub(6) / 3).copied().unwrap_or(0.0)
}

impl Placer {
    pub fn new(diagram: &Diagram, nodes: &[Node], labels: &[Text], text_width: f64) -> Self {
        let between = || diagram.edges.iter().zip(labels).filter(|(edge, _)| edge.from != edge.to);
        let largest = |side: fn(&Node) -> f64| nodes.iter().map(side).fold(0.0, f64::max);
        let node = point(largest(|node| node.size.x), largest(|node| node.size.y));
        let label = point(
            usual(between().map(|(_, text)| text.size.x)),
            usual(between().map(|(_, text)| text.size.y)),
        );
        // Where edges are many, they need more room between the rows.
        let density = (between().count() as f64 / nodes.len() as f64 - 1.3).clamp(0.0, 1.0);
        let step = node.x + (label.x + 0.5).max(1.1 + 0.3 * density);
        let pitch = point(step / 2.0, node.y + (label.y + 0.4).max(0.75 + 0.7 * density));
        let width = if nodes.len() > MOST_AT_FULL_SIZE { text_width / MOST_SHRUNK } else { text_width };
        let square = 2.0 * (nodes.len() as f64).sqrt();
        let last_column = ((width - node.x - 0.6) / pitch.x).max(square) as i32;
        let (order, depth, is_forward) = search(diagram);
        // A path that is longer than a row has to turn back anyway.
        let flow = if depth.iter().any(|&depth| 2 * depth > last_column) { 0.15 } else { 1.2 };
        let flows = Vec::from_iter(is_forward.iter().map(|&is_forward| if is_forward { flow } else { 0.0 }));
        let tangle = Tangle::new(diagram, nodes, labels, &flows, step);
        let now =
            Arrangement { cells: vec![[0, 0]; nodes.len()], bearings: vec![0; tangle.satellites.len()] };
        Self {
            tangle,
            best: (f64::MAX, now.clone()),
            now,
            order,
            depth,
            sizes: nodes.iter().map(|node| node.size).collect(),
            pitch,
            last_column,
            rng: Rng::with_seed(0),
        }
    }

    /// The most that the centres may span.
    pub fn width(&self) -> f64 {
        f64::from(self.last_column) * self.pitch.x
    }

    fn moves(&self) -> usize {
        (20 * self.tangle.at.len() * (self.tangle.size() + 10)).min(MOST_WORK / self.tangle.size())
    }

    /// How many calls of [`Self::attempt`] are worth their time.
    pub fn attempts(&self) -> usize {
        match self.order.len() {
            0..=2 => 2,
            3..=30 => 10,
            _ => 3,
        }
    }

    /// A centre for each node. The first two attempts only touch up a snake and a tree, which are hard to
    /// find by chance and are all that there is time for in a large diagram. The last ones rework
    /// the best so far.
    pub fn attempt(&mut self, number: usize, budget: &Budget) -> Limited<(Vec<Point>, f64)> {
        let (per_row, mut row) = (self.last_column / 2 + 1, 0);
        for (nth, &node) in (0..).zip(&self.order) {
            let (line, along) = (nth / per_row, nth % per_row);
            row += i32::from(nth > 0 && self.depth[node] <= self.depth[self.order[nth as usize - 1]]);
            self.now.cells[node] = match number {
                1 if self.depth.iter().all(|&depth| depth < per_row) => [2 * self.depth[node], row],
                _ => [2 * if line % 2 == 0 { along } else { per_row - 1 - along }, line],
            };
        }
        let (moves, hottest) = match number {
            0..=1 => (self.moves() / 3, 0.0),
            2..=6 => (self.moves(), 14.0),
            _ => {
                self.now = self.best.1.clone();
                (self.moves() / 2, 7.0)
            }
        };
        let everything: Vec<usize> = (0..self.tangle.at.len()).collect();
        self.locate(&everything);
        for done in 0..moves {
            budget.spend(self.tangle.size() / 8 + 1)?;
            let left = 1.0 - done as f64 / moves as f64;
            self.try_a_move(hottest * left * left);
        }
        budget.spend(self.tangle.size() * self.tangle.size() / 8)?;
        let cost = self.tangle.cost(&everything, f64::MAX);
        if cost < self.best.0 {
            self.best = (cost, self.now.clone());
        }
        Ok((self.tangle.at[..self.order.len()].to_vec(), cost))
    }

    /// A satellite must come after its node.
    fn locate(&mut self, bodies: &[usize]) {
        for &body in bodies {
            self.tangle.at[body] = match body.checked_sub(self.order.len()) {
                None => {
                    let [column, row] = self.now.cells[body].map(f64::from);
                    point(column * self.pitch.x, -row * self.pitch.y)
                }
                Some(satellite) => {
                    let ((node, reach), way) =
                        (self.tangle.satellites[satellite], COMPASS[self.now.bearings[satellite]]);
                    self.tangle.at[node] + point(way.x * reach.x, way.y * reach.y)
                }
            };
        }
    }

    /// Drawn as 32 bits, to be the same on every machine.
    fn below(&mut self, bound: usize) -> usize {
        self.rng.u32(..bound as u32) as usize
    }

    fn linked_node(&mut self, node: usize) -> usize {
        let nodes = self.order.len();
        let linked = self.tangle.neighbours(node).filter(|&body| body < nodes);
        let nth = self.rng.u32(..linked.clone().count().max(1) as u32);
        linked.clone().nth(nth as usize).unwrap_or(node)
    }

    fn near(&mut self, [column, row]: Cell, reach: i32) -> Cell {
        [column + self.rng.i32(-reach..=reach), row + self.rng.i32(-1..=1)]
    }

    /// Some nodes, and the cells to try them in.
    fn propose(&mut self) -> Vec<(usize, Cell)> {
        let node = self.below(self.order.len());
        let here = self.now.cells[node];
        let there = match self.below(20) {
            0..=5 => self.near(here, 2),
            6..=14 => {
                let neighbour = self.linked_node(node);
                self.near(self.now.cells[neighbour], 3)
            }
            15..=17 => {
                let (mut group, [across, down]) = (vec![node], self.near([0, 0], 2));
                for _ in 0..=self.below(self.order.len().min(12)) {
                    let member = group[self.below(group.len())];
                    let next = self.linked_node(member);
                    group.extend((!group.contains(&next)).then_some(next));
                }
                let shifted =
                    |node: usize| [self.now.cells[node][0] + across, self.now.cells[node][1] + down];
                return group.into_iter().map(|node| (node, shifted(node))).collect();
            }
            _ => here,
        };
        let evicted = (0..self.order.len()).find(|&other| other != node && self.now.cells[other] == there);
        [(node, there)].into_iter().chain(evicted.map(|other| (other, here))).collect()
    }

    fn touches_another(&self, node: usize) -> bool {
        let bounds = |node: usize| Rect::around(self.tangle.at[node], self.sizes[node]);
        (0..self.sizes.len()).any(|other| other != node && bounds(node).is_within(CLEARANCE, bounds(other)))
    }

    /// Keeps a random change unless it makes things worse by more than `temperature` allows, or makes two
    /// nodes touch. None do in the arrangements that an attempt starts from.
    fn try_a_move(&mut self, temperature: f64) {
        let (proposal, nodes) = (self.propose(), self.order.len());
        let is_allowed = |&(node, [column, _]): &(usize, Cell)| {
            (0..=if node == 0 { 0 } else { self.last_column }).contains(&column)
        };
        if !proposal.iter().all(is_allowed) {
            return;
        }
        let mut bodies: Vec<usize> = proposal.iter().map(|&(node, _)| node).collect();
        for &(node, _) in &proposal {
            bodies.extend(self.tangle.neighbours(node).filter(|&body| body >= nodes));
        }
        let is_still = proposal.iter().all(|&(node, cell)| self.now.cells[node] == cell);
        if is_still && bodies.len() == proposal.len() {
            return;
        }
        let chance = self.rng.f64();
        let enough = self.tangle.cost(&bodies, f64::MAX) + temperature * chance * chance * chance;
        let before = self.now.clone();
        proposal.iter().for_each(|&(node, cell)| self.now.cells[node] = cell);
        for &satellite in &bodies[proposal.len()..] {
            if self.below(if is_still { 2 } else { 5 }) == 0 {
                self.now.bearings[satellite - nodes] = self.below(COMPASS.len());
            }
        }
        self.locate(&bodies);
        if self.tangle.cost(&bodies, enough) > enough
            || proposal.iter().any(|&(node, _)| self.touches_another(node))
        {
            self.now = before;
            self.locate(&bodies);
        }
    }
}
