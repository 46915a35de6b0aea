//! What must be true of the picture of any automaton.

use super::automaton::{Artist, finish};
use super::diagram::{Diagram, Role};
use super::figure::{Border, Figure, Node, Path};
use super::geometry::{Point, Segment, point, segments_cross};
use super::options::{Convention, ExportOptions};
use super::placing::Placer;
use super::state_graph::{Action, Arrow, StateGraph, Vertex};
use super::svg::foreign_width;
use super::text::Text;
use crate::base::budget::Budget;
use crate::render::text::markup::{COMMA, Markup, Tone, markup};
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

/// Names and labels of any length, several starts, loops, and up to four arrows to a state.
fn crowded_graph(seed: u64, most_states: usize) -> StateGraph {
    let mut rng = Rng::with_seed(seed);
    let mut below = |bound: usize| rng.u32(..bound as u32) as usize;
    let states = 1 + below(most_states);
    let longest_name = [1, 8, 20, 40][below(4)];
    let most_letters = [1, 2, 12][below(3)];
    let mut graph = StateGraph::default();
    for q in 0..states {
        let name = format!("{}{q}", "q".repeat(longest_name - below(longest_name) / 2));
        graph.vertices.push(Vertex { name: markup![(Tone::State, name)], accepting: below(2) == 0 });
    }
    graph.starts = (0..states).filter(|&q| q == 0 || below(8) == 0).collect();
    let pairs = BTreeSet::from_iter((0..below(4 * states + 1)).map(|_| (below(states), below(states))));
    for (from, to) in pairs {
        let letters = (0..=below(most_letters)).map(|_| markup![(Tone::Letter, "a".repeat(1 + below(4)))]);
        let mut action = Action::Read(Markup::join(letters, COMMA));
        if below(8) == 0 {
            action = Action::Fork(below(states), below(states));
        }
        graph.arrows.push(Arrow { from, to, action });
    }
    graph
}

/// Found by trying points all over each node, with no help from the layout's own measure of distance.
fn overlap(figure: &Figure) -> Option<[&Node; 2]> {
    let covers = |node: &Node, p: Point| match node.border {
        Border::None => node.bounds().distance_to(p) == 0.0,
        _ => gap(node, p) <= 0.0,
    };
    for (nth, one) in figure.nodes.iter().enumerate() {
        let grid = (0..=20).flat_map(|x| (0..=20).map(move |y| (f64::from(x) / 20.0, f64::from(y) / 20.0)));
        let points = grid.map(|(x, y)| one.bounds().low + point(x * one.size.x, y * one.size.y));
        for p in points.filter(|&p| covers(one, p)) {
            let mut others = figure.nodes.iter().enumerate().filter(|&(other, _)| other != nth);
            if let Some((_, other)) = others.find(|(_, other)| covers(other, p)) {
                return Some([one, other]);
            }
        }
    }
    None
}

/// The nodes where one attempt puts them, and the labels.
fn placed_once(diagram: &Diagram, attempt: usize) -> (Vec<Node>, Vec<Text>) {
    let text = |markup| Text::of(markup, [2.0, 4.0], foreign_width);
    let mut nodes = Vec::from_iter(diagram.nodes.iter().map(|(name, border)| Node::new(text(name), *border)));
    let labels = Vec::from_iter(diagram.edges.iter().map(|edge| text(&edge.label)));
    let (centres, _) =
        Placer::new(diagram, &nodes, &labels, 6.0).attempt(attempt, &Budget::default()).unwrap();
    for (node, centre) in nodes.iter_mut().zip(centres) {
        node.centre = centre;
    }
    (nodes, labels)
}

#[test]
fn no_two_states_or_labels_overlap() {
    let conventions = [Convention::Auto, Convention::Paper, Convention::Compact].into_iter().cycle();
    for (seed, convention) in (0..6).zip(conventions) {
        let figure = figure(&crowded_graph(seed, 5), convention);
        let found = overlap(&figure);
        assert!(found.is_none(), "seed {seed}: {found:?}");
    }
}

/// A whole picture takes many attempts. One each is enough for this, and is the more crowded.
#[test]
fn nothing_overlaps_in_any_attempt() {
    let budget = &Budget::default();
    for seed in 0..24 {
        let graph = crowded_graph(seed, 9);
        let diagram = if seed % 2 == 0 { Diagram::compact(&graph) } else { Diagram::paper(&graph, false) };
        for part in diagram.parts() {
            let (nodes, labels) = placed_once(&part, seed as usize % 3);
            let figure = finish(&part, nodes, &labels, budget).unwrap().into_figure(budget).unwrap();
            let found = overlap(&figure);
            assert!(found.is_none(), "seed {seed}: {found:?}");
        }
    }
}

/// Sets of states have names that are much wider than high, and two letters give twice as many edges as states.
#[test]
fn the_states_of_a_subset_automaton_stay_apart() {
    for seed in 0..6 {
        let mut rng = Rng::with_seed(seed);
        let mut graph = random_graph(14);
        for from in 0..13 {
            let name = format!("q{from}{}", "_q1".repeat(rng.u32(3..7) as usize));
            graph.vertices[from].name = markup![(Tone::State, name)];
            let to = rng.u32(..13) as usize;
            graph.arrows.push(Arrow { from, to, action: Action::Read(markup![(Tone::Letter, "b")]) });
        }
        let (nodes, _) = placed_once(&Diagram::compact(&graph).parts()[0], 2);
        assert!(overlap(&Figure { nodes, strokes: Vec::new() }).is_none(), "seed {seed}");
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
