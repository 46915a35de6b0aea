//! An automaton in TikZ, drawn as in the paper.

use super::Picture;
use super::inline::Inline;
use super::layered::{Edge, Extent, Spot, lay_out};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::render::markup::Markup;
use crate::render::state_graph::{Arrow, Role, StateGraph, Vertex};

const MOST_VERTICES: usize = 200;
const MOST_ARROWS: usize = 500;
const RADIUS: f64 = 0.45;
const WIDEST_NAME_IN_CIRCLE: f64 = 0.7;
/// A label takes more lines beyond this.
const WIDEST_LABEL: f64 = 4.0;
const LINE: f64 = 0.45;
/// How far an arrow may stray from the height of its slot.
const LEEWAY: f64 = 0.13;
const LOOP: f64 = 0.65;
const OPTIONS: &str = "
    state/.style={draw, circle, minimum size=9mm, inner sep=1pt},
    wide/.style={rectangle, rounded corners=4mm, inner sep=2mm},
    accepting/.style={double, double distance=1.2pt, outer sep=1pt},
    fork/.style={blue!60!black},
    letters/.style={-Latex},
    first/.style={fork, -{Latex[left, length=2.6mm, width=2.6mm]}},
    second/.style={fork, -{Latex[right, length=2.6mm, width=2.6mm]}},
    continuation/.style={fork, dashed, -Latex},
    inner sep=2pt";

/// The text of a node, and its size.
#[derive(Default)]
struct Label {
    source: String,
    width: f64,
    height: f64,
}

impl Label {
    fn of(markup: &Markup) -> Self {
        let Inline { source, width } = Inline::of(markup);
        if width <= WIDEST_LABEL {
            return Self { source, width, height: LINE };
        }
        let source = format!("\\parbox{{{WIDEST_LABEL}cm}}{{\\centering {source}}}");
        Self { source, width: WIDEST_LABEL, height: LINE * (1.7 * width / WIDEST_LABEL).ceil() }
    }

    fn on(role: &Role) -> Self {
        let number = |n: u8| Self { source: format!("\\scriptsize {n}"), width: 0.15, height: 0.25 };
        match role {
            Role::Letters(letters) => Self::of(letters),
            Role::FirstThread => number(1),
            Role::SecondThread => number(2),
            Role::Stem | Role::Continuation => Self::default(),
        }
    }
}

fn style(role: &Role) -> &'static str {
    match role {
        Role::Letters(_) => "letters",
        Role::Stem => "fork",
        Role::FirstThread => "first",
        Role::SecondThread => "second",
        Role::Continuation => "continuation",
    }
}

/// The names and letters in the picture.
pub fn labels(graph: &StateGraph) -> impl Iterator<Item = &Markup> {
    let names = graph
        .vertices
        .iter()
        .filter_map(|v| if let Vertex::State { name, .. } = v { Some(name) } else { None });
    names.chain(
        graph
            .arrows
            .iter()
            .filter_map(|a| if let Role::Letters(letters) = &a.role { Some(letters) } else { None }),
    )
}

/// The options and the text of a vertex's node, and the room that it takes.
fn node(vertex: &Vertex) -> (String, String, Extent) {
    let Vertex::State { name, accepting } = vertex else {
        let extent = Extent { width: 0.15, above: 0.1, below: 0.1 };
        return ("fork, fill, circle, inner sep=1.3pt".into(), String::new(), extent);
    };
    let Label { source, width, height } = Label::of(name);
    let is_wide = width > WIDEST_NAME_IN_CIRCLE;
    let options = ["state", if is_wide { ", wide" } else { "" }, if *accepting { ", accepting" } else { "" }];
    let half = RADIUS.max(height / 2.0 + 0.2);
    (
        options.concat(),
        source,
        Extent { width: if is_wide { width + 0.4 } else { 2.0 * RADIUS }, above: half, below: half },
    )
}

/// `None` if there is too much to draw.
pub fn picture(graph: &StateGraph, budget: &Budget) -> Limited<Option<Picture>> {
    if graph.vertices.is_empty() || graph.vertices.len() > MOST_VERTICES || graph.arrows.len() > MOST_ARROWS {
        return Ok(None);
    }
    let nodes: Vec<_> = graph.vertices.iter().map(node).collect();
    let mut extents: Vec<Extent> = nodes.iter().map(|node| node.2).collect();
    let (loops, arrows): (Vec<&Arrow>, Vec<&Arrow>) =
        graph.arrows.iter().partition(|arrow| arrow.from == arrow.to);
    let mut loop_commands = Vec::new();
    // A state has at most one loop for letters, which goes above it, and one from a fork.
    for Arrow { from, role, .. } in loops {
        let (label, extent) = (Label::on(role), &mut extents[*from]);
        extent.width = extent.width.max(label.width);
        let (room, side, up) = match role {
            Role::Letters(_) => (&mut extent.above, "above", 0.8),
            _ => (&mut extent.below, "below", -0.8),
        };
        *room += LOOP + label.height;
        let [out, back] = if up > 0.0 { [115, 65] } else { [245, 295] };
        loop_commands.push(format!(
            "\\draw[{}] (s{from}.{out}) .. controls +(-0.35,{up}) and +(0.35,{up}) .. node[{side}] {{{}}} (s{from}.{back});",
            style(role),
            label.source
        ));
    }
    let labels: Vec<Label> = arrows.iter().map(|arrow| Label::on(&arrow.role)).collect();
    let edges = arrows.iter().zip(&labels).map(|(arrow, label)| Edge {
        from: arrow.from,
        to: arrow.to,
        label: Extent { width: label.width + 0.15, above: label.height, below: 0.0 },
    });
    let Some(layout) = lay_out(&extents, &edges.collect::<Vec<_>>(), graph.start.unwrap_or(0), budget)?
    else {
        return Ok(None);
    };
    let mut commands = Vec::new();
    for (number, ((options, text, _), at)) in nodes.iter().zip(&layout.vertices).enumerate() {
        commands.push(format!("\\node[{options}] (s{number}) at ({:.2},{:.2}) {{{text}}};", at.x, at.y));
    }
    commands.extend(graph.start.map(|start| format!("\\draw[Latex-] (s{start}.west) -- ++(-0.55,0);")));
    // The angles at which the arrows of a fork leave a round state.
    let mut fans = vec![Vec::new(); nodes.len()];
    for ((arrow, label), route) in arrows.iter().zip(&labels).zip(&layout.routes) {
        let slopes = slopes(arrow, route, &layout.vertices);
        let (path, angle) = path(arrow, route, &slopes, &layout.vertices);
        commands.push(format!("\\draw[{}] {path};", style(&arrow.role)));
        let is_of_fork = !matches!(arrow.role, Role::Letters(_) | Role::Stem);
        if !label.source.is_empty() {
            let (colour, Spot { x, y, .. }) = (if is_of_fork { ", fork" } else { "" }, route[0]);
            let y = y + slopes[0].abs() * label.width / 2.0;
            commands.push(format!("\\node[above{colour}] at ({x:.2},{y:.2}) {{{}}};", label.source));
        }
        if is_of_fork && nodes[arrow.from].2.width == 2.0 * RADIUS {
            fans[arrow.from].push(angle);
        }
    }
    commands.extend(fans.iter().enumerate().filter_map(|(state, angles)| arc(state, angles)));
    commands.extend(loop_commands);
    Ok(Some(Picture { options: OPTIONS, commands, width: layout.width + 0.6, height: layout.height }))
}

/// The arc that ties the arrows of a fork together, if they leave on the same side.
fn arc(state: usize, angles: &[f64]) -> Option<String> {
    let (low, high) = (angles.iter().copied().reduce(f64::min)?, angles.iter().copied().reduce(f64::max)?);
    (low < high && high - low < 130.0)
        .then(|| format!("\\draw[fork] (s{state}) +({low:.0}:0.62) arc ({low:.0}:{high:.0}:0.62);"))
}

/// How steeply an arrow crosses each spot: between the slopes before and after, and level at a turn.
fn slopes(arrow: &Arrow, route: &[Spot], vertices: &[Spot]) -> Vec<f64> {
    let spots = [&[vertices[arrow.from]], route, &[vertices[arrow.to]]].concat();
    let between = |one: Spot, other: Spot| (other.y - one.y) / (other.x - one.x);
    let at = |spots: &[Spot]| {
        let (before, after) = (between(spots[0], spots[1]), between(spots[1], spots[2]));
        let steepest = 2.0 * LEEWAY / spots[1].column_width.max(0.1);
        if before * after > 0.0 {
            (2.0 * before * after / (before + after)).clamp(-steepest, steepest)
        } else {
            0.0
        }
    };
    spots.windows(3).map(at).collect()
}

/// The path of an arrow, straight in each column and curved between them, and the angle that it leaves at.
fn path(arrow: &Arrow, route: &[Spot], slopes: &[f64], vertices: &[Spot]) -> (String, f64) {
    let (from, to) = (vertices[arrow.from], vertices[arrow.to]);
    let (direction, ahead) = if from.x < to.x { (1.0, 0.0) } else { (-1.0, 180.0) };
    // The straight stretches, as their two ends and their angle off the level.
    let mut stretches: Vec<([(f64, f64); 2], f64)> = Vec::new();
    for (spot, slope) in route.iter().zip(slopes) {
        let ends = [-0.5, 0.5]
            .map(|side| side * direction * spot.column_width)
            .map(|dx| (spot.x + dx, spot.y + slope * dx));
        match stretches.last_mut() {
            Some(([_, end], tilt)) if tilt.abs() < 0.5 && (end.1 - ends[1].1).abs() < 0.005 => *end = ends[1],
            _ => stretches.push((ends, slope.atan().to_degrees())),
        }
    }
    // The curve at a vertex overshoots the straight line a little, so that it bends only one way.
    let tilt_at = |vertex: Spot, (x, y): (f64, f64), tilt: f64| {
        let straight = ((y - vertex.y) / (x - vertex.x)).atan().to_degrees();
        (straight + 0.3 * (straight - tilt)).clamp(-52.0, 52.0)
    };
    let (([first, _], first_tilt), ([_, last], last_tilt)) = (stretches[0], stretches[stretches.len() - 1]);
    let leaving = ahead + tilt_at(from, first, first_tilt);
    let (mut path, mut out) = (format!("(s{})", arrow.from), leaving);
    for ([(x1, y1), (x2, y2)], tilt) in stretches {
        let behind = 180.0 - ahead + tilt;
        path += &format!(" to[out={out:.0}, in={behind:.0}] ({x1:.2},{y1:.2}) -- ({x2:.2},{y2:.2})");
        out = ahead + tilt;
    }
    let arriving = 180.0 - ahead + tilt_at(to, last, last_tilt);
    (path + &format!(" to[out={out:.0}, in={arriving:.0}] (s{})", arrow.to), leaving)
}
