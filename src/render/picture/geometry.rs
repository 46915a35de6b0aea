//! Points, rectangles and curves in the plane.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

impl Point {
    /// The unit vector at an angle in degrees.
    pub fn towards(angle: f64) -> Self {
        point(angle.to_radians().cos(), angle.to_radians().sin())
    }

    /// In degrees.
    pub fn angle(self) -> f64 {
        self.y.atan2(self.x).to_degrees()
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    /// Positive if `other` points to the left of this.
    pub fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Self {
        self * (1.0 / self.length().max(1e-9))
    }

    /// Turned by a right angle.
    pub fn left(self) -> Self {
        point(-self.y, self.x)
    }

    pub fn distance_to(self, [a, b]: Segment) -> f64 {
        let along = ((self - a).dot(b - a) / (b - a).dot(b - a).max(1e-9)).clamp(0.0, 1.0);
        (self - (a + (b - a) * along)).length()
    }
}

pub type Segment = [Point; 2];

pub fn segments_cross([a, b]: Segment, [c, d]: Segment) -> bool {
    let separates =
        |p: Point, q: Point, r: Point, s: Point| ((q - p).cross(r - p) > 0.0) != ((q - p).cross(s - p) > 0.0);
    separates(a, b, c, d) && separates(c, d, a, b)
}

/// The angle through which one turns left from `from` to `to`, in degrees.
pub fn turn(from: f64, to: f64) -> f64 {
    (to - from).rem_euclid(360.0)
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Rect {
    pub low: Point,
    pub high: Point,
}

impl Rect {
    pub fn around(centre: Point, size: Point) -> Self {
        Self { low: centre - size * 0.5, high: centre + size * 0.5 }
    }

    pub fn spanning(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().map(|p| Self { low: p, high: p }).reduce(Self::union).unwrap_or_default()
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            low: point(self.low.x.min(other.low.x), self.low.y.min(other.low.y)),
            high: point(self.high.x.max(other.high.x), self.high.y.max(other.high.y)),
        }
    }

    pub fn size(self) -> Point {
        self.high - self.low
    }

    pub fn centre(self) -> Point {
        (self.low + self.high) * 0.5
    }

    /// Whether less than `gap` lies between the two, both across and down.
    pub fn is_within(self, gap: f64, other: Self) -> bool {
        self.low.x < other.high.x + gap
            && other.low.x < self.high.x + gap
            && self.low.y < other.high.y + gap
            && other.low.y < self.high.y + gap
    }

    pub fn nearest_to(self, p: Point) -> Point {
        point(p.x.clamp(self.low.x, self.high.x), p.y.clamp(self.low.y, self.high.y))
    }

    pub fn distance_to(self, p: Point) -> f64 {
        (p - self.nearest_to(p)).length()
    }

    pub fn distance_to_segment(self, segment: Segment) -> f64 {
        let corners = [self.low, point(self.low.x, self.high.y), self.high, point(self.high.x, self.low.y)];
        if (0..2).any(|corner| segments_cross([corners[corner], corners[corner + 2]], segment)) {
            return 0.0;
        }
        let from_corners = corners.iter().map(|corner| corner.distance_to(segment));
        from_corners.chain(segment.map(|end| self.distance_to(end))).fold(f64::MAX, f64::min)
    }
}

/// A cubic Bézier curve.
#[derive(Clone, Copy, Debug, Default)]
pub struct Curve(pub [Point; 4]);

impl Curve {
    /// The stretch from the start to `t`, by de Casteljau's construction.
    pub fn up_to(self, t: f64) -> Self {
        let ([a, b, c, d], mix) = (self.0, |p: Point, q: Point| p + (q - p) * t);
        let (ab, bc, cd) = (mix(a, b), mix(b, c), mix(c, d));
        Self([a, ab, mix(ab, bc), mix(mix(ab, bc), mix(bc, cd))])
    }

    pub fn at(self, t: f64) -> Point {
        self.up_to(t).0[3]
    }

    pub fn direction_at(self, t: f64) -> Point {
        let [.., before, end] = self.up_to(t).0;
        (end - before).unit()
    }

    pub fn is_straight(self) -> bool {
        let [a, b, c, d] = self.0;
        b.distance_to([a, d]).max(c.distance_to([a, d])) < 1e-3
    }

    /// Points near enough to each other to stand for the curve.
    pub fn outline(self) -> Vec<Point> {
        let pieces = if self.is_straight() { 1 } else { 7 };
        (0..=pieces).map(|piece| self.at(f64::from(piece) / f64::from(pieces))).collect()
    }
}
