//! What must be true of the picture of any automaton.

use super::automaton::Artist;
use super::diagram::{Diagram, Role};
use super::figure::{Border, Figure, Node, Path};
use super::geometry::{Point, Segment, segments_cross};
use super::options::{Convention, ExportOptions};
use super::state_graph::{Action, Arrow, StateGraph, Vertex};
use super::svg::foreign_width;
use crate::base::budget::Budget;
use crate::render::text::markup::{Markup, Tone, markup};
use fastrand::Rng;
use std::collections::BTreeSet;

/// A tree of letters from the start, some more of them, and a fork for every four states. ⊤ is the last.
fn random_graph(states: usize) -> StateGraph {
    let (mut rng, mut graph) = (Rng::with_seed(states as u64), StateGraph::default());
    let mut below = |bound: usize| rng.u32(..bound as u32) as usize;
    let name = |q: usize| if q + 1 == states { "top".into() } else { format!("q{q}") };
    graph.vertices = (0..states)
        .map(|q| Vertex { name: markup![(Tone::State, name(q))], accepting: q + 1 == states })
        .collect();
    (graph.starts, graph.top) = (vec![0], Some(states - 1));
    let mut pairs: BTreeSet<_> = (1..states).map(|to| (below(to), to)).collect();
    pairs.extend((0..states / 2).map(|_| (below(states - 1), below(states))));
    let read = |(from, to)| Arrow { from, to, action: Action::Read(markup![(Tone::Letter, "a")]) };
    graph.arrows = pairs.into_iter().map(read).collect();
    for _ in 0..states / 4 {
        let action = Action::Fork(below(states), below(states));
        graph.arrows.push(Arrow { from: below(states - 1), to: below(states), action });
    }
    graph
}

fn figure(graph: &StateGraph, convention: Convention) -> Figure {
    let options = &ExportOptions { convention, ..ExportOptions::default() };
    Artist { options, foreign_width, budget: &Budget::default() }.figure(graph).unwrap()
}

fn gap(node: &Node, p: Point) -> f64 {
    node.core().distance_to(p) - node.corner_radius()
}

#[test]
fn nothing_covers_a_state_and_the_picture_fits_the_text() {
    for (states, convention) in
        [(4, Convention::Paper), (6, Convention::Paper), (7, Convention::Auto), (12, Convention::Auto)]
    {
        let figure = figure(&random_graph(states), convention);
        assert!(figure.bounds().size().x <= ExportOptions::default().text_width / 0.8, "{states} states");
        for (number, state) in figure.nodes.iter().enumerate().filter(|(_, node)| node.border != Border::None)
        {
            let others = figure.nodes.iter().enumerate().filter(|&(other, _)| other != number);
            assert!(
                others
                    .into_iter()
                    .all(|(_, other)| other.bounds().distance_to(state.centre) >= state.corner_radius())
            );
            for stroke in &figure.strokes {
                let Path::Curve(curve) = stroke.path else { continue };
                assert!(
                    (0..=20).all(|step| gap(state, curve.at(f64::from(step) / 20.0)) > -0.01),
                    "{states} states"
                );
                let touches = [curve.0[0], curve.0[3]].map(|end| gap(state, end) < 0.01);
                assert_eq!(touches, stroke.ends.map(|end| end == Some(number)), "{states} states");
            }
        }
    }
}

#[test]
fn a_tree_is_drawn_without_crossings() {
    let mut graph = random_graph(9);
    let mut entered = BTreeSet::new();
    graph.arrows.retain(|arrow| {
        matches!(arrow.action, Action::Read(_)) && arrow.from < arrow.to && entered.insert(arrow.to)
    });
    let outlines =
        figure(&graph, Convention::Auto).strokes.into_iter().filter_map(|stroke| match stroke.path {
            Path::Curve(curve) => Some(curve.outline()),
            _ => None,
        });
    let segments: Vec<Vec<Segment>> =
        outlines.map(|points| points.windows(2).map(|pair| [pair[0], pair[1]]).collect()).collect();
    assert_eq!(segments.len(), 9);
    for (nth, one) in segments.iter().enumerate() {
        assert!(!segments[..nth].iter().flatten().any(|&a| one.iter().any(|&b| segments_cross(a, b))));
    }
}

#[test]
fn the_parts_of_a_compact_diagram_have_just_the_transitions() {
    let text = |markup: &Markup| markup.pieces().map(|(_, text)| text).collect::<String>();
    for states in 2..60 {
        let graph = random_graph(states);
        let name = |vertex: usize| text(&graph.vertices[vertex].name);
        let wanted = graph.arrows.iter().map(|arrow| match &arrow.action {
            Action::Read(letters) => [name(arrow.from), text(letters), name(arrow.to)],
            &Action::Fork(r, s) => [name(arrow.from), format!("{} ∥ {}", name(r), name(s)), name(arrow.to)],
        });
        let mut drawn = BTreeSet::new();
        for part in Diagram::compact(&graph).parts() {
            for edge in part.edges.iter().filter(|edge| edge.role != Role::Start) {
                let [from, to] = [edge.from, edge.to].map(|node| text(&part.nodes[node].0));
                drawn.extend(
                    text(&edge.label).split(", ").map(|label| [from.clone(), label.into(), to.clone()]),
                );
            }
        }
        assert_eq!(drawn, wanted.collect());
    }
}
