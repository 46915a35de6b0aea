//! A figure as a `tikzpicture`. Arrows name their states, so that they follow when an author moves one.

use super::characters::{self, symbol};
use crate::render::picture::figure::{Border, DOT_RADIUS, Figure, Head, Node, Path, STATE_RADIUS, Stroke};
use crate::render::picture::geometry::Point;
use crate::render::picture::text::{Font, Line};

fn at(p: Point) -> String {
    // Adding 0 turns -0 into 0.
    let [x, y] = [p.x, p.y].map(|length| (length * 100.0).round() / 100.0 + 0.0);
    format!("({x},{y})")
}

fn line(line: &Line) -> String {
    let run = |(font, text): &(Font, String)| match font {
        Font::Sans => characters::name("sf", text),
        Font::Italic if text.len() == 1 && text.starts_with(|c: char| c.is_ascii_alphabetic()) => {
            text.clone()
        }
        Font::Italic => characters::name("it", text),
        Font::Subscript => format!("_{{{text}}}"),
        Font::Upright | Font::Superscript => {
            let signs = text.chars().map(|c| symbol(c).map_or(c.into(), |command| command + " "));
            signs.collect()
        }
    };
    format!("${}$", line.iter().map(run).collect::<String>())
}

fn node(number: usize, node: &Node) -> String {
    let mut options = Vec::from_iter(match node.border {
        Border::None => None,
        Border::Single => Some("state".to_string()),
        Border::Double => Some("state, accepting".into()),
        Border::Filled => Some(format!("circle, fill, minimum size={}cm", 2.0 * DOT_RADIUS)),
    });
    if node.border != Border::None && !node.is_round() {
        options.push(format!(
            "rectangle, rounded corners={:.2}cm, minimum width={:.2}cm, minimum height={:.2}cm",
            node.corner_radius() - 0.01,
            node.size.x,
            node.size.y
        ));
    }
    let text = Vec::from_iter(node.text.lines.iter().map(line)).join("\\\\");
    match node.text.lines.len() {
        2.. => options.push("align=center".into()),
        // Letters that stand in a row share a baseline, whatever their ascenders.
        1 if node.border == Border::None => options.push("plain".into()),
        _ => {}
    }
    let name = if node.border == Border::None { String::new() } else { format!(" (s{number})") };
    format!("\\node[{}]{name} at {} {{{text}}};", options.join(", "), at(node.centre))
}

fn stroke(figure: &Figure, stroke: &Stroke) -> String {
    let end = |side: usize, p: Point| match stroke.ends[side].filter(|&node| figure.nodes[node].is_round()) {
        Some(node) => format!("(s{node})"),
        None => at(p),
    };
    let mut options = Vec::from_iter(match stroke.head {
        Head::None => None,
        Head::Full => Some("-Latex"),
        Head::LeftHalf => Some("first"),
        Head::RightHalf => Some("second"),
    });
    options.extend(stroke.is_dashed.then_some("dashed"));
    let path = match &stroke.path {
        Path::Curve(curve) => {
            let [a, b, c, d] = curve.0;
            let way = if curve.is_straight() {
                "--".into()
            } else {
                format!(".. controls {} and {} ..", at(b), at(c))
            };
            format!("{} {way} {}", end(0, a), end(1, d))
        }
        Path::Lines(points) => {
            options.extend((points.len() > 2).then_some("rounded corners"));
            Vec::from_iter(points.iter().map(|&p| at(p))).join(" -- ")
        }
        &Path::Arc { centre, radius, from, sweep } => {
            format!("{} +({from:.0}:{radius:.2}) arc ({from:.0}:{:.0}:{radius:.2})", at(centre), from + sweep)
        }
    };
    let options = if options.is_empty() { String::new() } else { format!("[{}]", options.join(", ")) };
    format!("\\draw{options} {path};")
}

pub fn picture(figure: &Figure) -> String {
    let nodes = figure.nodes.iter().enumerate().map(|(number, each)| node(number, each));
    let commands = Vec::from_iter(nodes.chain(figure.strokes.iter().map(|each| stroke(figure, each))));
    // The layout is for 10-point text, whatever the document's.
    format!(
        "\\begin{{tikzpicture}}[font=\\fontsize{{10}}{{11.4}}\\selectfont, inner sep=0pt,
    state/.style={{draw, circle, minimum size={}cm}},
    accepting/.style={{double, double distance=1pt, outer sep=0.9pt}},
    plain/.style={{text height=6.5pt, text depth=1.5pt}},
    first/.style={{-{{Latex[left, length=2mm, width=2.2mm]}}}},
    second/.style={{-{{Latex[right, length=2mm, width=2.2mm]}}}}]
  {}
\\end{{tikzpicture}}",
        2.0 * STATE_RADIUS,
        commands.join("\n  ")
    )
}
