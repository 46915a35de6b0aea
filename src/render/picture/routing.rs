//! Bends the edges between placed nodes, and turns the loops, until no single change helps.
//!
//! Every edge is one curve that bends one way, like TikZ's `bend left`, so none can wobble.

use super::diagram::{Diagram, Edge, Role};
use super::figure::{Border, Node, Path};
use super::geometry::{Curve, Point, Rect, Segment, segments_cross, turn};
use super::text::Text;
use crate::base::budget::Budget;
use crate::base::limits::Limited;

/// In degrees, to the left.
const BENDS: [f64; 11] = [0.0, 12.0, -12.0, 22.0, -22.0, 32.0, -32.0, 44.0, -44.0, 58.0, -58.0];
/// Between the two legs of a loop, in degrees.
const LOOP_OPENING: f64 = 40.0;
const LOOP_REACH: f64 = 0.75;
const START_LENGTH: f64 = 0.5;
/// From a state to the arc of its fork.
const ARC_GAP: f64 = 0.22;
const WIDEST_ARC: f64 = 200.0;
/// Ends that are nearer than this, in degrees, have their arrowheads in each other's way.
const NARROWEST_ANGLE: f64 = 26.0;
/// What a crossing costs. Anything that costs as much is a flaw.
pub const FLAW: f64 = 4.0;
const LONGEST_BARE_EDGE: f64 = 4.0;
const ROUNDS: usize = 3;
/// A diagram with more edges gets one round.
const MOST_EDGES_POLISHED: usize = 300;

#[derive(Clone, Default)]
pub struct Route {
    pub curve: Curve,
    outline: Vec<Point>,
    pub bounds: Rect,
    /// The angles at which it meets its two nodes.
    angles: [f64; 2],
    /// Where the label of a loop goes.
    pub label: Option<Rect>,
    /// What its bend or its direction costs in itself.
    oddness: f64,
}

impl Route {
    fn new(curve: Curve, angles: [f64; 2], label: Option<Rect>, oddness: f64) -> Self {
        let outline = curve.outline();
        let bounds = Rect::spanning(outline.iter().copied());
        Self {
            curve,
            outline,
            bounds: label.map_or(bounds, |label| bounds.union(label)),
            angles,
            label,
            oddness,
        }
    }

    pub fn segments(&self) -> impl Iterator<Item = Segment> {
        self.outline.windows(2).map(|pair| [pair[0], pair[1]])
    }

    pub fn distance_to(&self, rect: Rect) -> f64 {
        self.segments().map(|segment| rect.distance_to_segment(segment)).fold(f64::MAX, f64::min)
    }
}

pub struct Router<'a> {
    diagram: &'a Diagram,
    nodes: &'a [Node],
    labels: &'a [Text],
    pub routes: Vec<Route>,
}

/// From 0 when `gap` is all that is `wanted`, to 1 when there is none.
pub fn lack(gap: f64, wanted: f64) -> f64 {
    (1.0 - gap / wanted).max(0.0)
}

impl<'a> Router<'a> {
    pub fn run(
        diagram: &'a Diagram,
        nodes: &'a [Node],
        labels: &'a [Text],
        budget: &Budget,
    ) -> Limited<Self> {
        let mut router = Self { diagram, nodes, labels, routes: vec![Route::default(); diagram.edges.len()] };
        let loops =
            (0..diagram.edges.len()).filter(|&edge| diagram.edges[edge].from == diagram.edges[edge].to);
        let groups: Vec<Vec<usize>> =
            diagram.bundles().into_values().chain(loops.map(|edge| vec![edge])).collect();
        let choices: Vec<_> = groups.iter().map(|group| router.choices(group)).collect();
        groups.iter().zip(&choices).for_each(|(group, choices)| router.take(group, &choices[0]));
        for _ in 0..if diagram.edges.len() > MOST_EDGES_POLISHED { 1 } else { ROUNDS } {
            for (group, choices) in groups.iter().zip(&choices) {
                let mut best = (f64::MAX, &choices[0]);
                for choice in choices {
                    let oddness: f64 = choice.iter().map(|route| route.oddness).sum();
                    if oddness < best.0 {
                        budget.spend(group.len() * diagram.edges.len())?;
                        router.take(group, choice);
                        let cost = oddness + group.iter().map(|&edge| router.trouble(edge)).sum::<f64>();
                        // The margin keeps rounding from deciding between mirror images.
                        if cost < best.0 - 1e-6 {
                            best = (cost, choice);
                        }
                    }
                }
                router.take(group, best.1);
            }
        }
        Ok(router)
    }

    fn take(&mut self, group: &[usize], choice: &[Route]) {
        group.iter().zip(choice).for_each(|(&edge, route)| self.routes[edge].clone_from(route));
    }

    /// The ways to draw one loop, or all the edges between two nodes, the plainest first.
    fn choices(&self, group: &[usize]) -> Vec<Vec<Route>> {
        let first = &self.diagram.edges[group[0]];
        if first.from == first.to {
            let ways = (0..24).flat_map(|nth| [1.0, -1.0].map(|sense| (f64::from(nth) * 15.0, sense)));
            return ways.map(|(angle, sense)| vec![self.satellite(group[0], angle, sense)]).collect();
        }
        let length = (self.nodes[first.to].centre - self.nodes[first.from].centre).length();
        let spacing = (70.0 / length).clamp(24.0, 36.0).min(140.0 / group.len() as f64);
        let orders = (0..group.len().min(3)).flat_map(|shift| [1.0, -1.0].map(|sense| (shift, sense)));
        let orders: Vec<_> = orders.take(if group.len() <= 2 { group.len() } else { 6 }).collect();
        let choice = |bend: f64, (shift, sense): (usize, f64)| {
            let routes = group.iter().enumerate().map(|(nth, &edge)| {
                let place = (group.len() - 1) as f64 / 2.0 - ((nth + shift) % group.len()) as f64;
                let (edge, left) = (&self.diagram.edges[edge], bend + sense * spacing * place);
                // The bare arrows of a fork are only seen to belong together if they are straight.
                let weight = if edge.label.is_empty() { 3.0 } else { 1.0 };
                let oddness = if bend == 0.0 { 0.0 } else { weight * (0.6 + bend.abs() / 50.0) };
                self.bent(edge, if edge.from == first.from { left } else { -left }, oddness)
            });
            routes.collect()
        };
        BENDS.iter().flat_map(|&bend| orders.iter().map(move |&order| choice(bend, order))).collect()
    }

    fn bent(&self, edge: &Edge, bend: f64, oddness: f64) -> Route {
        let (from, to) = (&self.nodes[edge.from], &self.nodes[edge.to]);
        let ahead = (to.centre - from.centre).angle();
        let angles = [ahead + bend, ahead + 180.0 - bend];
        let [out, back] = angles.map(Point::towards);
        let (start, end) = (from.rim(out), to.rim(back));
        let pull = 0.36 * (end - start).length();
        Route::new(Curve([start, start + out * pull, end + back * pull, end]), angles, None, oddness)
    }

    /// A loop or the start arrow, on the side of its node that `angle` gives. A loop runs clockwise if `sense` is 1.
    fn satellite(&self, number: usize, angle: f64, sense: f64) -> Route {
        let (edge, way) = (&self.diagram.edges[number], Point::towards(angle));
        let node = &self.nodes[edge.from];
        let askew = if angle % 90.0 == 0.0 {
            0.0
        } else if angle % 45.0 == 0.0 {
            0.4
        } else {
            0.7
        };
        if edge.role == Role::Start {
            let curve =
                Curve([3.0, 2.0, 1.0, 0.0].map(|third| node.rim(way) + way * (START_LENGTH * third / 3.0)));
            return Route::new(curve, [angle; 2], None, askew + 1.5 * (1.0 + way.x));
        }
        let legs = [sense, -sense].map(|side| angle + side * LOOP_OPENING / 2.0);
        let [out, back] = legs.map(Point::towards);
        let opening = (node.rim(way) - node.centre).length().recip() * node.corner_radius();
        let [start, end] = [out, back].map(|leg| node.rim((way + (leg - way) * opening).unit()));
        let curve = Curve([start, start + out * LOOP_REACH, end + back * LOOP_REACH, end]);
        let label = (!edge.label.is_empty()).then(|| beside(curve.at(0.5), way, self.labels[number].size));
        Route::new(curve, legs, label, askew + 0.3 * way.x.abs() + 0.1 * (1.0 - way.y) + 0.01 * (1.0 - sense))
    }

    /// What an edge costs by being in the way of other things.
    fn trouble(&self, number: usize) -> f64 {
        let (edge, route, mut cost) = (&self.diagram.edges[number], &self.routes[number], 0.0);
        for (index, node) in self.nodes.iter().enumerate() {
            if index != edge.from && index != edge.to && route.bounds.is_within(0.3, node.bounds()) {
                let gap = route.distance_to(node.core()) - node.corner_radius();
                cost += 2.0 * FLAW * lack(gap, 0.28) + if gap < 0.04 { 5.0 * FLAW } else { 0.0 };
                cost += route
                    .label
                    .map_or(0.0, |label| if label.is_within(0.05, node.bounds()) { 2.0 * FLAW } else { 0.0 });
            }
        }
        for (index, other) in self.routes.iter().enumerate() {
            if index != number && route.bounds.is_within(0.3, other.bounds) {
                cost += interference(route, other) + self.crowding(number, index);
            }
        }
        let is_near = |first: &usize| [edge.from, edge.to].contains(&self.diagram.edges[*first].from);
        cost + self
            .diagram
            .fans()
            .filter(is_near)
            .filter_map(|first| self.arc(first))
            .map(|arc| arc.1)
            .sum::<f64>()
    }

    /// The nodes that an edge meets, and at what angles.
    fn ends(&self, number: usize) -> impl Iterator<Item = (usize, f64)> {
        let edge = &self.diagram.edges[number];
        [edge.from, edge.to].into_iter().zip(self.routes[number].angles)
    }

    fn crowding(&self, one: usize, other: usize) -> f64 {
        let pairs = self.ends(one).flat_map(|end| self.ends(other).map(move |other| (end, other)));
        let angles =
            pairs.filter(|(end, other)| end.0 == other.0).map(|((_, a), (_, b))| turn(a, b).min(turn(b, a)));
        angles.map(|angle| 1.5 * FLAW * lack(angle, NARROWEST_ANGLE) + 0.3 * lack(angle, 50.0)).sum()
    }

    /// The arc from one thread of a fork to the other, and its cost. A fork with a dot needs none.
    pub fn arc(&self, first: usize) -> Option<(Path, f64)> {
        let state = self.diagram.edges[first].from;
        let node = Some(&self.nodes[state]).filter(|node| node.border != Border::Filled)?;
        let [one, onward, other] = [0, 1, 2].map(|nth| self.routes[first + nth].angles[0]);
        let way = |from: f64, to: f64| {
            let (sweep, is_inside) = (turn(from, to), |angle: f64| turn(from, angle) < turn(from, to));
            let others = (0..self.routes.len())
                .flat_map(|edge| self.ends(edge).skip(usize::from((first..first + 3).contains(&edge))));
            let strangers = others.filter(|&(at, angle)| at == state && is_inside(angle)).count();
            let cost = 2.0 * FLAW * (strangers + usize::from(sweep > WIDEST_ARC)) as f64
                + if is_inside(onward) { 0.0 } else { 1.5 }
                + sweep / 400.0;
            (
                Path::Arc {
                    centre: node.centre,
                    radius: node.size.x.max(node.size.y) / 2.0 + ARC_GAP,
                    from,
                    sweep,
                },
                cost,
            )
        };
        [way(other, one), way(one, other)].into_iter().min_by(|one, other| one.1.total_cmp(&other.1))
    }

    /// Whether no edge is in trouble, or had to swerve or go far to keep out of it.
    pub fn is_clean(&self) -> bool {
        self.diagram.edges.iter().zip(&self.routes).enumerate().all(|(number, (edge, route))| {
            self.trouble(number) < FLAW
                && (edge.from == edge.to || route.oddness == 0.0)
                && (!edge.label.is_empty() || route.bounds.size().length() <= LONGEST_BARE_EDGE)
        })
    }

    /// What all the edges cost, with the trouble between two of them counted for each.
    pub fn cost(&self) -> f64 {
        (0..self.routes.len()).map(|edge| self.routes[edge].oddness + self.trouble(edge)).sum()
    }
}

/// Crossings, stretches that run along each other, and a loop's label in the way.
fn interference(one: &Route, other: &Route) -> f64 {
    let crossings =
        one.segments().flat_map(|a| other.segments().filter(move |&b| segments_cross(a, b))).count();
    let side = |one: &Route, other: &Route| {
        let gaps = [0.3, 0.5, 0.7].map(|t| other.distance_to(Rect::spanning([one.curve.at(t)])));
        let blocked = one.label.map_or(0.0, |label| {
            let overlaps = other.label.is_some_and(|other| other.is_within(0.1, label));
            if overlaps { 1.0 } else { 1.5 * lack(other.distance_to(label), 0.15) }
        });
        FLAW * blocked + gaps.iter().map(|&gap| lack(gap, 0.25)).sum::<f64>()
    };
    FLAW * crossings as f64 + side(one, other) + side(other, one)
}

/// The place of a label of `size` that just clears a line through `at`, on the side that `normal` points to.
pub fn beside(at: Point, normal: Point, size: Point) -> Rect {
    const GAP: f64 = 0.09;
    let lean = |component: f64| (1.5 * component).clamp(-1.0, 1.0) / 2.0;
    let offset = Point { x: lean(normal.x) * size.x, y: lean(normal.y) * size.y };
    let reach = (normal.x.abs() * size.x + normal.y.abs() * size.y) / 2.0;
    Rect::around(at + offset + normal * (GAP + reach - offset.dot(normal)), size)
}
