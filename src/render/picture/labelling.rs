//! Finds each label a place beside its edge, where it covers nothing and could belong to no other edge.

use super::figure::{Figure, Head, Node, Path, Stroke};
use super::geometry::Rect;
use super::routing::{FLAW, Route, beside, lack};
use super::text::Text;
use crate::base::budget::Budget;
use crate::base::limits::Limited;

/// How far along its edge a label can be, the best first.
const PLACES: [f64; 9] = [0.5, 0.42, 0.58, 0.33, 0.67, 0.25, 0.75, 0.15, 0.85];
const ROUNDS: usize = 3;
/// The least room between a label and any other node.
const CLEARANCE: f64 = 0.02;
/// A label that has to give way tries so many places along its edge, at each distance from it.
const REFUGES: u32 = 24;
/// A label that is further from its edge is tied to it by a line.
const FARTHEST_UNTIED: f64 = 0.2;

/// What it costs to put the label of `edge` at `place`, whatever the other labels do.
fn trouble(place: Rect, edge: usize, routes: &[Route], nodes: &[Node]) -> f64 {
    let mut cost = 0.0;
    for node in nodes.iter().filter(|node| place.is_within(0.1, node.bounds())) {
        let core = node.core();
        let gap = place.distance_to_segment([core.low, core.high]) - node.corner_radius();
        cost += 2.0 * FLAW * lack(gap, 0.08).min(2.0);
    }
    for (index, other) in routes.iter().enumerate().filter(|(_, other)| place.is_within(0.35, other.bounds)) {
        let gap = other.distance_to(place);
        // A reader gives a label to the edge that is nearest to its middle.
        let middle = Rect::spanning([place.centre()]);
        cost += 3.0 * FLAW * lack(other.distance_to(middle), routes[edge].distance_to(middle).max(0.01));
        cost +=
            1.5 * FLAW * lack(gap, 0.04) + if index == edge { 0.0 } else { FLAW * lack(gap, 0.33).powi(2) };
    }
    cost
}

/// The places that the label of an edge can take, and what each costs whatever the other labels do.
fn places(edge: usize, label: &Text, routes: &[Route], nodes: &[Node]) -> Vec<(Rect, f64)> {
    let route = &routes[edge];
    let [start, .., end] = route.curve.0;
    let bulge = route.curve.at(0.5) - (start + end) * 0.5;
    let along = PLACES.iter().flat_map(|&t| {
        [1.0, -1.0].map(|side| {
            let normal = route.curve.direction_at(t).left() * side;
            let inside_the_bend = if normal.dot(bulge) < -0.01 { 0.5 } else { 0.0 };
            let oddness =
                2.5 * (t - 0.5).abs() + 0.1 * (1.0 - normal.y) + 0.02 * (1.0 - normal.x) + inside_the_bend;
            (beside(route.curve.at(t), normal, label.size), oddness)
        })
    });
    let mut places: Vec<_> = if let Some(place) = route.label { vec![(place, 0.0)] } else { along.collect() };
    for (place, cost) in &mut places {
        *cost += trouble(*place, edge, routes, nodes);
    }
    places
}

/// For each edge with a label: its number, the place of the label, and what that costs.
pub fn place(
    labels: &[Text],
    routes: &[Route],
    nodes: &[Node],
    budget: &Budget,
) -> Limited<Vec<(usize, Rect, f64)>> {
    let (mut choices, mut chosen) = (Vec::new(), Vec::new());
    for (edge, label) in labels.iter().enumerate().filter(|(_, label)| !label.lines.is_empty()) {
        budget.spend(routes.len() * PLACES.len())?;
        let mut places = places(edge, label, routes, nodes);
        // Rounding must not decide between mirror images.
        places.sort_by_key(|place| (place.1 * 1e4).round() as i64);
        chosen.push((edge, places[0].0, places[0].1));
        choices.push(places);
    }
    for (nth, places) in (0..ROUNDS).flat_map(|_| choices.iter().enumerate()) {
        budget.spend(chosen.len())?;
        chosen[nth].2 = f64::MAX;
        for &(place, alone) in places {
            if alone >= chosen[nth].2 {
                break;
            }
            let others = chosen.iter().enumerate().filter(|&(other, _)| other != nth);
            let near =
                |gap: f64| others.clone().filter(|(_, other)| place.is_within(gap, other.1)).count() as f64;
            let cost = alone + 1.5 * FLAW * near(0.04) + near(0.2);
            if cost < chosen[nth].2 - 1e-6 {
                (chosen[nth].1, chosen[nth].2) = (place, cost);
            }
        }
    }
    Ok(chosen)
}

/// Moves each label that [`place`] had to leave on another node to the nearest place that is free.
/// The labels are the last nodes of `figure`, and belong to the edges `labelled`.
pub fn separate(figure: &mut Figure, labelled: &[usize], routes: &[Route], budget: &Budget) -> Limited<()> {
    let first_label = figure.nodes.len() - labelled.len();
    for (label, &edge) in (first_label..).zip(labelled) {
        let is_free = |place: Rect| {
            let mut others = figure.nodes.iter().enumerate().filter(|&(other, _)| other != label);
            others.all(|(_, other)| other.distance_to(place) >= CLEARANCE)
        };
        budget.spend(figure.nodes.len())?;
        if is_free(figure.nodes[label].bounds()) {
            continue;
        }
        let curve = routes[edge].curve;
        let mut distance = 0.0;
        // This ends, since far enough from the edge there is nothing.
        let (foot, place) = loop {
            budget.spend(REFUGES as usize * figure.nodes.len())?;
            let refuges = (2..=REFUGES - 2).flat_map(|step| {
                let t = f64::from(step) / f64::from(REFUGES);
                [1.0, -1.0].map(|side| {
                    let normal = curve.direction_at(t).left() * side;
                    (curve.at(t), beside(curve.at(t) + normal * distance, normal, figure.nodes[label].size))
                })
            });
            // Rounding must not decide between mirror images.
            let cost =
                |place| (trouble(place, edge, routes, &figure.nodes[..first_label]) * 1e4).round() as i64;
            match refuges.filter(|&(_, place)| is_free(place)).min_by_key(|&(_, place)| cost(place)) {
                Some(best) => break best,
                None => distance = 1.3 * distance + 0.15,
            }
        };
        figure.nodes[label].centre = place.centre();
        if distance > FARTHEST_UNTIED {
            let path = Path::Lines(vec![foot, place.nearest_to(foot)]);
            figure.strokes.push(Stroke { path, head: Head::None, is_dashed: true, ends: [None; 2] });
        }
    }
    Ok(())
}
