//! The picture of a Hasse diagram. Each part has a rectangle to itself, so no arrow runs through an event.

use super::figure::{Border, Figure, Head, Node, Path, Stroke};
use super::geometry::point;
use super::hasse::{Hasse, Shape};
use super::layers;
use super::text::{ForeignWidth, Text};
use crate::base::budget::Budget;
use crate::base::limits::Limited;

/// An event's name takes more lines beyond this.
const WIDEST_NAME: f64 = 6.0;
/// The room above and below a name.
const LEADING: f64 = 0.5;
const PADDING: f64 = 0.2;

#[derive(Clone, Copy, Default)]
struct Place {
    left: f64,
    middle: f64,
    width: f64,
    height: f64,
}

/// Taller neighbours need more room for the arrows between them.
fn gap(before: Place, after: Place) -> f64 {
    0.4 + 0.22 * (before.height + after.height)
}

pub fn figure(hasse: &Hasse, foreign_width: ForeignWidth, budget: &Budget) -> Limited<Figure> {
    match &hasse.n {
        Some(marked) => layers::figure(hasse, marked, foreign_width, budget),
        None => Ok(series_parallel(hasse, foreign_width)),
    }
}

fn series_parallel(hasse: &Hasse, foreign_width: ForeignWidth) -> Figure {
    let names =
        Vec::from_iter(hasse.events.iter().map(|name| Text::of(name, [WIDEST_NAME; 2], foreign_width)));
    // First the sizes, with each part placed relative to the shape that it is in.
    let mut places = vec![Place::default(); hasse.shapes.len()];
    for (index, shape) in hasse.shapes.iter().enumerate() {
        let (mut width, mut height) = (0.0f64, 0.0f64);
        match shape {
            Shape::Event(event) => {
                (width, height) = (names[*event].size.x + PADDING, names[*event].size.y + LEADING)
            }
            Shape::Sequence(parts) => {
                for (position, &part) in parts.iter().enumerate() {
                    width += position
                        .checked_sub(1)
                        .map_or(0.0, |before| gap(places[parts[before]], places[part]));
                    places[part].left = width;
                    (width, height) = (width + places[part].width, height.max(places[part].height));
                }
            }
            Shape::Parallel(parts) => {
                width = parts.iter().map(|&part| places[part].width).fold(0.0, f64::max);
                height = parts.iter().map(|&part| places[part].height).sum();
                let mut top = height / 2.0;
                for &part in parts {
                    let place = &mut places[part];
                    (place.left, place.middle) = ((width - place.width) / 2.0, top - place.height / 2.0);
                    top -= place.height;
                }
            }
        }
        places[index] = Place { width, height, ..Place::default() };
    }
    // Then the positions, and the stretch of its row that each event has to itself.
    let whole = places.last().copied().unwrap_or_default();
    let mut lanes = vec![(0.0, whole.width); places.len()];
    let mut events = vec![(whole, lanes[0]); names.len()];
    for (index, shape) in hasse.shapes.iter().enumerate().rev() {
        let (outer, lane) = (places[index], lanes[index]);
        match shape {
            Shape::Event(event) => events[*event] = (outer, lane),
            Shape::Sequence(parts) | Shape::Parallel(parts) => {
                let is_thread = matches!(shape, Shape::Parallel(_));
                for (position, &part) in parts.iter().enumerate() {
                    let place = &mut places[part];
                    (place.left, place.middle) = (place.left + outer.left, place.middle + outer.middle);
                    lanes[part] = (
                        if is_thread || position == 0 { lane.0 } else { place.left },
                        if is_thread || position + 1 == parts.len() {
                            lane.1
                        } else {
                            place.left + place.width
                        },
                    );
                }
            }
        }
    }
    let nodes = events.iter().zip(names).map(|((place, _), name)| Node {
        centre: point(place.left + place.width / 2.0, place.middle),
        ..Node::new(name, Border::None)
    });
    let arrows = hasse.covers.iter().map(|&(before, after)| {
        let ((from, (_, leaves)), (to, (arrives, _))) = (events[before], events[after]);
        let drop = from.middle - to.middle;
        let bend = |x: f64, y: f64, detour: f64| (detour > 0.3 && drop.abs() > 0.01).then_some(point(x, y));
        let first_bend = bend(leaves, from.middle, leaves - from.left - from.width);
        let last_bend = bend(arrives - 0.2, to.middle, to.left - arrives - 0.2);
        // Arrows from above and below get a spot each, so that their heads stay apart.
        let shift = if last_bend.is_some() { 0.0 } else { (0.13 * drop).clamp(-0.2, 0.2) };
        let (start, end) = (point(from.left + from.width, from.middle), point(to.left, to.middle + shift));
        let points = [Some(start), first_bend, last_bend, Some(end)].into_iter().flatten();
        Stroke { path: Path::Lines(points.collect()), head: Head::Full, is_dashed: false, ends: [None; 2] }
    });
    Figure { nodes: nodes.collect(), strokes: arrows.collect() }
}
