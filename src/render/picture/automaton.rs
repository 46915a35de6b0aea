//! The picture of an automaton: chooses the convention, draws each connected part, and packs the parts.

use super::diagram::{Diagram, Role};
use super::figure::{Border, Figure, Head, Node, Path, Stroke};
use super::geometry::{Point, Rect, point};
use super::labelling;
use super::options::{Convention, ExportOptions};
use super::placing::Placer;
use super::routing::{FLAW, Route, Router};
use super::state_graph::StateGraph;
use super::text::{ForeignWidth, Text};
use crate::base::budget::Budget;
use crate::base::limits::Limited;

/// The paper's convention is tried for at most this many states and forks.
const MOST_STATES_AS_IN_PAPER: usize = 9;
const MOST_FORKS_AS_IN_PAPER: usize = 2;
/// A label takes another line beyond the first width if it has a comma, and beyond the second in any case.
const TEXT_WIDTHS: [f64; 2] = [2.1, 4.0];
/// A placement that leaves its labels no room is tried again, this much larger.
const STRETCHES: [f64; 3] = [1.0, 1.2, 1.45];
/// What a centimetre of height costs.
const HEIGHT: f64 = 0.7;
const BETWEEN_PARTS: Point = point(0.9, 0.55);

pub(super) struct Drawing {
    figure: Figure,
    routes: Vec<Route>,
    /// The edges whose labels are the last nodes of the figure.
    labelled: Vec<usize>,
    cost: f64,
    /// Whether nothing crosses or covers anything.
    is_clean: bool,
    has_crossed_arc: bool,
}

impl Drawing {
    /// The figure, with no label on another node. That is only worth its time for the attempt that is kept.
    pub(super) fn into_figure(mut self, budget: &Budget) -> Limited<Figure> {
        labelling::separate(&mut self.figure, &self.labelled, &self.routes, budget)?;
        Ok(self.figure)
    }
}

/// One attempt at a part, with its nodes in place.
pub(super) fn finish(
    part: &Diagram,
    mut nodes: Vec<Node>,
    labels: &[Text],
    budget: &Budget,
) -> Limited<Drawing> {
    let router = Router::run(part, &nodes, labels, budget)?;
    let placed = labelling::place(labels, &router.routes, &nodes, budget)?;
    let edges = part.edges.iter().zip(&router.routes).map(|(edge, route)| Stroke {
        path: Path::Curve(route.curve),
        head: match edge.role {
            Role::Stem => Head::None,
            Role::FirstThread => Head::LeftHalf,
            Role::SecondThread => Head::RightHalf,
            Role::Start | Role::Letters | Role::Continuation | Role::Branch => Head::Full,
        },
        is_dashed: edge.role == Role::Continuation,
        ends: [(edge.role != Role::Start).then_some(edge.from), Some(edge.to)],
    });
    let (arcs, arc_costs): (Vec<Path>, Vec<f64>) = part.fans().filter_map(|first| router.arc(first)).unzip();
    let arcs =
        arcs.into_iter().map(|path| Stroke { path, head: Head::None, is_dashed: false, ends: [None; 2] });
    let strokes = edges.chain(arcs).collect();
    let cost = router.cost() / 2.0 + 1.5 * placed.iter().map(|label| label.2).sum::<f64>();
    let is_clean = router.is_clean() && placed.iter().all(|label| label.2 < FLAW);
    let routes = router.routes;
    nodes.extend(placed.iter().map(|&(edge, place, _)| Node {
        centre: place.centre(),
        ..Node::new(labels[edge].clone(), Border::None)
    }));
    let has_crossed_arc = arc_costs.iter().any(|&cost| cost >= FLAW);
    let labelled = placed.iter().map(|&(edge, ..)| edge).collect();
    Ok(Drawing { figure: Figure { nodes, strokes }, routes, labelled, cost, is_clean, has_crossed_arc })
}

/// Sets the parts in centred rows, with the first nodes of a row level. The start's part has its row to itself.
fn pack(parts: Vec<Figure>, text_width: f64) -> Figure {
    let parts: Vec<(Rect, Figure)> = parts.into_iter().map(|part| (part.bounds(), part)).collect();
    let widths = || parts.iter().map(|(bounds, _)| bounds.size().x);
    let area: f64 =
        parts.iter().map(|(bounds, _)| bounds.size() + BETWEEN_PARTS).map(|size| size.x * size.y).sum();
    let widest = widths().fold(text_width.max((area / 1.5).sqrt()), f64::max);
    // Rows of about the same length look better than full ones and a stub.
    let total: f64 = widths().skip(1).map(|width| width + BETWEEN_PARTS.x).sum();
    let even = total / (total / (widest + BETWEEN_PARTS.x)).ceil().max(1.0);
    let mut rows: Vec<(f64, Vec<(Rect, Figure)>)> = Vec::new();
    for (number, part) in parts.into_iter().enumerate() {
        let width = part.0.size().x;
        match rows.last_mut() {
            Some((used, row))
                if number > 1
                    && *used + BETWEEN_PARTS.x < even - 0.01
                    && *used + BETWEEN_PARTS.x + width <= widest =>
            {
                *used += BETWEEN_PARTS.x + width;
                row.push(part);
            }
            _ => rows.push((width, vec![part])),
        }
    }
    let (mut figure, mut top) = (Figure::default(), 0.0);
    for (used, row) in rows {
        let around_first =
            row.iter().flat_map(|(bounds, part)| [bounds.low, bounds.high].map(|p| p - part.nodes[0].centre));
        let (reach, mut left) = (Rect::spanning(around_first), -used / 2.0);
        for (bounds, part) in row {
            let offset = point(left - bounds.low.x, top - reach.high.y - part.nodes[0].centre.y);
            figure.add(part, offset);
            left += bounds.size().x + BETWEEN_PARTS.x;
        }
        top -= reach.size().y + BETWEEN_PARTS.y;
    }
    figure
}

pub struct Artist<'a> {
    pub options: &'a ExportOptions,
    pub foreign_width: ForeignWidth,
    pub budget: &'a Budget,
}

impl Artist<'_> {
    /// The diagram in the convention that the options ask for, or that suits the automaton.
    pub fn diagram(&self, graph: &StateGraph) -> Limited<Diagram> {
        let is_small = graph.vertices.len() <= MOST_STATES_AS_IN_PAPER
            && graph.forks().count() <= MOST_FORKS_AS_IN_PAPER;
        let paper = Diagram::paper(graph, false);
        let is_small = is_small && paper.bundles().values().all(|edges| edges.len() <= 2);
        Ok(match self.options.convention {
            Convention::Paper => paper,
            Convention::Auto if is_small && self.parts(&paper)?.iter().all(|part| part.is_clean) => paper,
            Convention::Auto | Convention::Compact => Diagram::compact(graph),
        })
    }

    pub fn figure(&self, graph: &StateGraph) -> Limited<Figure> {
        let mut parts = self.parts(&self.diagram(graph)?)?;
        // An arc across another edge would make that edge look like a part of the fork.
        if parts.iter().any(|part| part.has_crossed_arc) {
            parts = self.parts(&Diagram::paper(graph, true))?;
        }
        let parts = parts.into_iter().map(|part| part.into_figure(self.budget)).collect::<Limited<_>>()?;
        let mut figure = pack(parts, self.options.text_width);
        // By name, since ⊤ may have been drawn several times.
        for (name, class) in &graph.marked {
            let lines = Text::of(name, TEXT_WIDTHS, self.foreign_width).lines;
            let states = figure.nodes.iter_mut().filter(|node| node.border != Border::None);
            states.filter(|node| node.text.lines == lines).for_each(|node| node.class = Some(class));
        }
        Ok(figure)
    }

    fn parts(&self, diagram: &Diagram) -> Limited<Vec<Drawing>> {
        self.budget.enter_phase("laying out the picture");
        diagram.parts().iter().filter_map(|part| self.best_attempt(part).transpose()).collect()
    }

    fn best_attempt(&self, part: &Diagram) -> Limited<Option<Drawing>> {
        let text = |markup| Text::of(markup, TEXT_WIDTHS, self.foreign_width);
        let nodes: Vec<Node> =
            part.nodes.iter().map(|(name, border)| Node::new(text(name), *border)).collect();
        let labels: Vec<Text> = part.edges.iter().map(|edge| text(&edge.label)).collect();
        let (mut placer, mut best) =
            (Placer::new(part, &nodes, &labels, self.options.text_width), None::<Drawing>);
        for attempt in 0..placer.attempts() {
            let (centres, tangle) = placer.attempt(attempt, self.budget)?;
            let size = Rect::spanning(centres.iter().copied()).size();
            for stretch in STRETCHES {
                let so_far = tangle + HEIGHT * size.y * stretch + (stretch - 1.0) * (4 + nodes.len()) as f64;
                if best.as_ref().is_some_and(|best| best.cost <= so_far) {
                    break;
                }
                let across = stretch.min(placer.width() / size.x).max(1.0);
                let placed = nodes
                    .iter()
                    .zip(&centres)
                    .map(|(node, at)| Node { centre: point(at.x * across, at.y * stretch), ..node.clone() });
                let mut drawing = finish(part, placed.collect(), &labels, self.budget)?;
                drawing.cost += so_far;
                if best.as_ref().is_none_or(|best| drawing.cost < best.cost - 1e-6) {
                    best = Some(drawing);
                }
            }
        }
        Ok(best)
    }
}
