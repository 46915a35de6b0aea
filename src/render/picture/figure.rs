//! A picture that has been laid out, in terms that any vector format has.

use super::geometry::{Curve, Point, Rect, point};
use super::text::Text;

pub const STATE_RADIUS: f64 = 0.38;
pub const DOT_RADIUS: f64 = 0.06;
/// A wider name gets a box with round ends.
const WIDEST_NAME_IN_CIRCLE: f64 = 0.54;
/// How much wider than its guess a name is in the font that a viewer falls back on, such as DejaVu Serif.
const WIDEST_FONT: f64 = 1.17;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Border {
    None,
    Single,
    Double,
    Filled,
}

/// A state, the dot of a fork, an event or a label.
#[derive(Clone, Debug)]
pub struct Node {
    pub centre: Point,
    pub size: Point,
    pub border: Border,
    pub text: Text,
    /// For the style sheet of a web page.
    pub class: Option<&'static str>,
}

impl Node {
    pub fn new(text: Text, border: Border) -> Self {
        let circle = |radius: f64| point(2.0 * radius, 2.0 * radius);
        let size = match border {
            Border::None => text.size,
            Border::Filled => circle(DOT_RADIUS),
            _ if text.size.x <= WIDEST_NAME_IN_CIRCLE && text.lines.len() <= 1 => circle(STATE_RADIUS),
            _ => point(WIDEST_FONT * text.size.x + 0.4, text.size.y + 2.0 * STATE_RADIUS - 0.3),
        };
        Self { centre: Point::default(), size, border, text, class: None }
    }

    pub fn is_round(&self) -> bool {
        self.size.x == self.size.y && self.size.x <= 2.0 * STATE_RADIUS
    }

    pub fn corner_radius(&self) -> f64 {
        STATE_RADIUS.min(self.size.x / 2.0)
    }

    pub fn bounds(&self) -> Rect {
        Rect::around(self.centre, self.size)
    }

    /// The node is everything within [`Self::corner_radius`] of this.
    pub fn core(&self) -> Rect {
        let corners = point(2.0, 2.0) * self.corner_radius();
        Rect::around(self.centre, self.size - corners)
    }

    /// At most 0 if they overlap.
    pub fn distance_to(&self, rect: Rect) -> f64 {
        let (core, radius) = if self.border == Border::None {
            (self.bounds(), 0.0)
        } else {
            (self.core(), self.corner_radius())
        };
        Rect::around(rect.centre(), rect.size() + core.size()).distance_to(self.centre) - radius
    }

    /// Where a ray from the centre leaves the node.
    pub fn rim(&self, direction: Point) -> Point {
        let (mut inside, mut outside) = (self.corner_radius(), self.size.length());
        while !self.is_round() && outside - inside > 0.002 {
            let middle = (inside + outside) / 2.0;
            let is_inside = self.core().distance_to(self.centre + direction * middle) <= self.corner_radius();
            *(if is_inside { &mut inside } else { &mut outside }) = middle;
        }
        self.centre + direction * inside
    }
}

/// What a line ends in. The paper marks the two threads of a fork with half an arrowhead each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Head {
    None,
    Full,
    LeftHalf,
    RightHalf,
}

#[derive(Clone, Debug)]
pub enum Path {
    Curve(Curve),
    /// Straight lines, with the corners rounded.
    Lines(Vec<Point>),
    /// Counter-clockwise from an angle, in degrees.
    Arc {
        centre: Point,
        radius: f64,
        from: f64,
        sweep: f64,
    },
}

#[derive(Clone, Debug)]
pub struct Stroke {
    pub path: Path,
    pub head: Head,
    pub is_dashed: bool,
    /// The nodes that it starts and ends on, so that it follows them when the source is edited.
    pub ends: [Option<usize>; 2],
}

#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub nodes: Vec<Node>,
    pub strokes: Vec<Stroke>,
}

impl Figure {
    pub fn bounds(&self) -> Rect {
        let strokes = self.strokes.iter().map(|stroke| match &stroke.path {
            Path::Curve(curve) => Rect::spanning(curve.outline()),
            Path::Lines(points) => Rect::spanning(points.iter().copied()),
            Path::Arc { centre, radius, from, sweep } => Rect::spanning(
                (0..=8).map(|step| *centre + Point::towards(from + sweep * f64::from(step) / 8.0) * *radius),
            ),
        });
        self.nodes.iter().map(Node::bounds).chain(strokes).reduce(Rect::union).unwrap_or_default()
    }

    /// Adds `other`, moved by `offset`.
    pub fn add(&mut self, other: Self, offset: Point) {
        for mut stroke in other.strokes {
            let points = match &mut stroke.path {
                Path::Curve(Curve(points)) => &mut points[..],
                Path::Lines(points) => points,
                Path::Arc { centre, .. } => std::slice::from_mut(centre),
            };
            points.iter_mut().for_each(|p| *p = *p + offset);
            stroke.ends = stroke.ends.map(|end| end.map(|node| node + self.nodes.len()));
            self.strokes.push(stroke);
        }
        self.nodes.extend(other.nodes.into_iter().map(|node| Node { centre: node.centre + offset, ..node }));
    }
}
