//! How hard a placement of the states would be to read, if every edge were straight.
//!
//! A loop and the start arrow count as a small body, linked to its state, so that they get room too. Only
//! arithmetic and square roots are used, which give the same bits on every machine.

use super::diagram::{Diagram, Role};
use super::figure::Node;
use super::geometry::{Point, Rect, point, segments_cross};
use super::text::Text;

const CROSSING: f64 = 6.0;
const THROUGH_A_BODY: f64 = 7.0;
const COLLISION: f64 = 40.0;
const NARROW_ANGLE: f64 = 6.0;
const CROWDED_LABEL: f64 = 5.0;
/// A narrower label finds a place anywhere.
const WIDE_LABEL: f64 = 0.5;
const INSIDE_AN_ARC: f64 = 8.0;
/// The cosine of the least angle between two links, by the sum of their breadths.
const NARROWEST: [f64; 5] = [0.87, 0.76, 0.57, 0.42, 0.1];

struct Link {
    ends: [usize; 2],
    /// 0 for one edge, 1 for several, 2 for a loop.
    breadth: usize,
    /// How much it wants to point from left to right.
    flow: f64,
    /// The length that its labels need, when it is level and when it is upright.
    room: Point,
    /// The size of its largest label.
    label: Point,
    is_start: bool,
}

pub struct Tangle {
    /// Of each body: the nodes, and then the satellites.
    pub at: Vec<Point>,
    radius: Vec<f64>,
    /// The node of each satellite, and how far from it the satellite stands when level and when upright.
    pub satellites: Vec<(usize, Point)>,
    links: Vec<Link>,
    links_at: Vec<Vec<usize>>,
    /// A body with a fork, and the bodies of its first thread, continuation and second thread.
    fans: Vec<(usize, [usize; 3])>,
    /// The length of a plain edge.
    step: f64,
    is_moved: Vec<bool>,
}

impl Tangle {
    /// `flows` says how much each edge wants to point to the right.
    pub fn new(diagram: &Diagram, nodes: &[Node], labels: &[Text], flows: &[f64], step: f64) -> Self {
        let mut radius: Vec<f64> = nodes.iter().map(|node| (node.size.x + node.size.y) / 4.0).collect();
        let (mut links, mut satellites) = (Vec::new(), Vec::new());
        let mut far_end: Vec<usize> = diagram.edges.iter().map(|edge| edge.to).collect();
        for (ends, edges) in diagram.bundles() {
            let forward = edges.iter().copied().find(|&edge| flows[edge] > 0.0);
            let label = Rect::spanning(edges.iter().map(|&edge| labels[edge].size)).high;
            links.push(Link {
                ends: forward.map_or(ends, |edge| [diagram.edges[edge].from, diagram.edges[edge].to]),
                breadth: usize::from(edges.len() > 1),
                flow: forward.map_or(0.0, |edge| flows[edge]),
                room: label + (nodes[ends[0]].size + nodes[ends[1]].size) * 0.5 + point(0.5, 0.4),
                label,
                is_start: false,
            });
        }
        for (number, edge) in diagram.edges.iter().enumerate().filter(|(_, edge)| edge.from == edge.to) {
            let (is_start, label) = (edge.role == Role::Start, labels[number].size);
            far_end[number] = radius.len();
            let breadth = if is_start { 1 } else { 2 };
            links.push(Link {
                ends: [edge.from, radius.len()],
                breadth,
                flow: 0.0,
                room: Point::default(),
                label: Point::default(),
                is_start,
            });
            radius.push(if is_start { 0.1 } else { (0.3 * (label.x + label.y)).max(0.25) });
            satellites.push((edge.from, (nodes[edge.from].size + label) * 0.5 + point(0.45, 0.45)));
        }
        let mut links_at = vec![Vec::new(); radius.len()];
        for (number, link) in links.iter().enumerate() {
            link.ends.iter().for_each(|&end| links_at[end].push(number));
        }
        let fan = |first: usize| (diagram.edges[first].from, [0, 1, 2].map(|nth| far_end[first + nth]));
        let (at, is_moved) = (vec![Point::default(); radius.len()], vec![false; radius.len()]);
        Self {
            at,
            radius,
            satellites,
            links,
            links_at,
            fans: diagram.fans().map(fan).collect(),
            step,
            is_moved,
        }
    }

    pub fn node_count(&self) -> usize {
        self.at.len() - self.satellites.len()
    }

    /// The bodies and links, to which the time of [`Self::cost`] is proportional.
    pub fn size(&self) -> usize {
        self.at.len() + self.links.len()
    }

    pub fn neighbours(&self, body: usize) -> impl Iterator<Item = usize> + Clone {
        self.links_at[body]
            .iter()
            .map(move |&link| self.links[link].ends[0] + self.links[link].ends[1] - body)
    }

    /// The part of the cost that depends on where `bodies` are. Counting stops once it is over `enough`.
    pub fn cost(&mut self, bodies: &[usize], enough: f64) -> f64 {
        bodies.iter().for_each(|&body| self.is_moved[body] = true);
        let cost = self.cost_of_moved(bodies, enough);
        bodies.iter().for_each(|&body| self.is_moved[body] = false);
        cost
    }

    fn cost_of_moved(&self, bodies: &[usize], enough: f64) -> f64 {
        let has_moved = |link: &Link| self.is_moved[link.ends[0]] || self.is_moved[link.ends[1]];
        let moved_links = || self.links.iter().enumerate().filter(|(_, link)| has_moved(link));
        let mut cost: f64 = moved_links().map(|(_, link)| self.shape(link)).sum();
        for &body in bodies {
            if cost > enough {
                return cost;
            }
            for other in 0..self.at.len() {
                if !self.is_moved[other] || other < body {
                    cost += self.collision(body, other);
                }
            }
            for link in &self.links {
                if !has_moved(link) {
                    cost += self.obstruction(link, body);
                }
            }
        }
        for (number, link) in moved_links() {
            if cost > enough {
                return cost;
            }
            for body in 0..self.at.len() {
                cost += self.obstruction(link, body);
            }
            for (other_number, other) in self.links.iter().enumerate() {
                if other_number < number || !has_moved(other) {
                    cost += self.interference(link, other)
                        + self.crowding(link, other)
                        + self.crowding(other, link);
                }
            }
        }
        let is_touched =
            |node: usize| self.is_moved[node] || self.neighbours(node).any(|body| self.is_moved[body]);
        cost + self.fans.iter().filter(|fan| is_touched(fan.0)).map(|fan| self.disorder(fan)).sum::<f64>()
    }

    /// Links should be short, but long enough for their labels, level, and point onwards.
    fn shape(&self, link: &Link) -> f64 {
        let span = self.at[link.ends[1]] - self.at[link.ends[0]];
        let (length, Point { x, y }) = (span.length(), span.unit());
        if link.is_start {
            return 2.5 * (1.0 + x).min(1.0);
        } else if link.ends[1] >= self.node_count() {
            return if x.abs() > 0.1 { 0.7 } else { 0.1 * (1.0 - y) };
        }
        let steps = (length / self.step).max(1.0);
        let tilt = match (x.abs() < 0.01, y.abs() < 0.01) {
            (_, true) => 0.0,
            (true, _) => 0.2,
            _ => 0.4,
        };
        let cramped = (x * x * link.room.x + y * y * link.room.y - length).max(0.0);
        let against = if x > 0.0 { 1.0 - x } else { 1.0 - 0.3 * x };
        0.9 * steps + 0.2 * steps * steps + tilt + 8.0 * cramped + link.flow * against
    }

    fn collision(&self, one: usize, other: usize) -> f64 {
        let gap = if one.max(other) < self.node_count() { 0.6 } else { 0.15 };
        let (least, span) = (self.radius[one] + self.radius[other] + gap, self.at[one] - self.at[other]);
        if span.dot(span) >= least * least {
            return 0.0;
        }
        let is_satellite = one.max(other) >= self.node_count();
        (if is_satellite { THROUGH_A_BODY } else { COLLISION }) * (2.0 - span.length() / least)
    }

    fn obstruction(&self, link: &Link, body: usize) -> f64 {
        let (a, b, p) = (self.at[link.ends[0]], self.at[link.ends[1]], self.at[body]);
        let least = self.radius[body] + if link.breadth == 1 && !link.is_start { 0.55 } else { 0.3 };
        let (along, side) = (b - a, (b - a).cross(p - a));
        if side * side >= least * least * along.dot(along) || link.ends[0] == body || link.ends[1] == body {
            return 0.0;
        }
        let ahead = along.dot(p - a);
        if ahead <= 0.0 || ahead >= along.dot(along) {
            return 0.0;
        }
        THROUGH_A_BODY * (3.0 * (1.0 - side.abs() / along.length() / least)).min(1.3)
    }

    /// A label needs a clear stretch beside the middle of its link.
    fn crowding(&self, labelled: &Link, other: &Link) -> f64 {
        if labelled.label.x < WIDE_LABEL {
            return 0.0;
        }
        let middle = (self.at[labelled.ends[0]] + self.at[labelled.ends[1]]) * 0.5;
        let reach = labelled.label * 0.75 + point(0.2, 0.3);
        let ends = other.ends.map(|end| self.at[end] - middle).map(|p| point(p.x / reach.x, p.y / reach.y));
        CROWDED_LABEL * (1.0 - Point::default().distance_to(ends)).max(0.0)
    }

    fn interference(&self, one: &Link, other: &Link) -> f64 {
        let ([a, b], [c, d]) = (one.ends, other.ends);
        let (shared, first, second) = match () {
            _ if a == c => (a, b, d),
            _ if a == d => (a, b, c),
            _ if b == c => (b, a, d),
            _ if b == d => (b, a, c),
            _ if segments_cross([self.at[a], self.at[b]], [self.at[c], self.at[d]]) => {
                // A shallow crossing is harder to follow.
                let cosine = self.direction(a, b).dot(self.direction(c, d));
                return CROSSING * (0.8 + 0.6 * cosine * cosine + 0.4 * (one.breadth + other.breadth) as f64);
            }
            _ => return 0.0,
        };
        let limit = NARROWEST[one.breadth + other.breadth];
        let cosine = self.direction(shared, first).dot(self.direction(shared, second));
        NARROW_ANGLE * ((cosine - limit) / (1.0 - limit)).max(0.0)
    }

    fn direction(&self, from: usize, to: usize) -> Point {
        (self.at[to] - self.at[from]).unit()
    }

    /// As in the paper, a fork's continuation points right and lies midway between its threads, the first of which is on
    /// its left, and no other edge lies between them.
    fn disorder(&self, &(node, ends): &(usize, [usize; 3])) -> f64 {
        let [first, onward, second] = ends.map(|end| self.direction(node, end));
        // Threads that point opposite ways have their arc on the side of the continuation.
        let is_mirrored = (second + onward * 0.01).cross(first + onward * 0.01) < 0.0;
        let (left, right) = if is_mirrored { (second, first) } else { (first, second) };
        let is_inside = |direction: Point| right.cross(direction) > 0.01 && direction.cross(left) > 0.01;
        let strangers = self.neighbours(node).filter(|body| !ends.contains(body));
        let strangers = strangers.filter(|&body| is_inside(self.direction(node, body))).count();
        let reach = |end: usize| (self.at[end] - self.at[node]).length();
        let lopsided = if ends.iter().any(|&end| end >= self.node_count()) {
            0.0
        } else {
            2.0 * (first - second).dot(onward).abs() + 0.5 * (reach(ends[0]) - reach(ends[2])).abs()
        };
        let astray = if is_inside(onward) { 0.0 } else { 4.0 };
        let aslant = if onward.x > 0.99 || ends[1] >= self.node_count() { 0.0 } else { 2.5 };
        INSIDE_AN_ARC * strangers as f64
            + astray
            + aslant
            + lopsided
            + if is_mirrored { 0.3 } else { 0.0 }
            + 2.0 * (-first.dot(second) - 0.55).max(0.0)
    }
}
