//! A Hasse diagram in TikZ. Each part has a rectangle to itself, so no arrow runs through an event.

use super::Picture;
use super::inline::Inline;
use crate::render::hasse::{Hasse, Shape};

const MOST_ITEMS: usize = 3000;
const ROW: f64 = 0.8;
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
    0.5 + 0.15 * (before.height + after.height)
}

pub fn picture(hasse: &Hasse) -> Option<Picture> {
    if hasse.events.len() + hasse.covers.len() > MOST_ITEMS {
        return None;
    }
    let names: Vec<Inline> = hasse.events.iter().map(Inline::of).collect();
    // First the sizes, with each part placed relative to the shape that it is in.
    let mut places = vec![Place::default(); hasse.shapes.len()];
    for (index, shape) in hasse.shapes.iter().enumerate() {
        let (mut width, mut height) = (0.0f64, 0.0f64);
        match shape {
            Shape::Event(event) => (width, height) = (names[*event].width + PADDING, ROW),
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
    let whole = *places.last()?;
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
    let nodes = events.iter().zip(&names).enumerate().map(|(number, ((place, _), name))| {
        format!(
            "\\node (e{number}) at ({:.2},{:.2}) {{{}}};",
            place.left + place.width / 2.0,
            place.middle,
            name.source
        )
    });
    let arrows = hasse.covers.iter().map(|&(before, after)| {
        let ((from, (_, leaves)), (to, (arrives, _))) = (events[before], events[after]);
        let bend = |x: f64, place: Place, detour: f64| {
            let is_needed = detour > 0.3 && (from.middle - to.middle).abs() > 0.01;
            if is_needed { format!(" -- ({x:.2},{:.2})", place.middle) } else { String::new() }
        };
        let (first_bend, last_bend) = (
            bend(leaves, from, leaves - from.left - from.width),
            bend(arrives - 0.2, to, to.left - arrives - 0.2),
        );
        // Arrows from above and below get a spot each, so that their heads stay apart.
        let drop = if last_bend.is_empty() { from.middle - to.middle } else { 0.0 };
        let shift =
            if drop.abs() < 0.01 { String::new() } else { format!("[yshift={}pt]", 2.0f64.copysign(drop)) };
        format!("\\draw[-Latex] (e{before}.east){first_bend}{last_bend} -- ({shift}e{after}.west);")
    });
    Some(Picture {
        options: "rounded corners=4pt, text height=1.6ex, text depth=0.4ex, inner sep=2.5pt",
        commands: nodes.chain(arrows).collect(),
        width: whole.width,
        height: whole.height,
    })
}
