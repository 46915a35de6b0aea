//! Pictures as SVG. There are no ids, styles or scripts, so that several can stand in one web page.

use super::automaton::Artist;
use super::figure::{Border, Figure, Head, Node, Path, Stroke};
use super::geometry::{Curve, Point, Rect, point};
use super::hasse::Hasse;
use super::options::ExportOptions;
use super::state_graph::StateGraph;
use super::text::{Font, LINE_HEIGHT, Line, SCRIPT_SCALE, Text};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::render::text::markup::{Markup, markup};
use crate::render::text::printer::SEQUENCE;
use unicode_width::UnicodeWidthChar;

/// Vertices and arrows. Nobody can read a picture with more.
pub const MOST_ITEMS: usize = 5000;
/// To the centimetre. It makes 10-point text about as large as that of a web page.
const PIXELS: f64 = 45.0;
const FONT_SIZE: f64 = 0.351 * PIXELS;
const MARGIN: f64 = 0.2;
const HEAD_LENGTH: f64 = 0.19;
const CORNER: f64 = 0.14;
const LEGEND_GAP: Point = point(0.7, 0.5);
const LEGEND_SCALE: f64 = 0.8;
const SERIF: &str = "'Latin Modern Roman', 'CMU Serif', 'Times New Roman', 'Liberation Serif', serif";
const SANS: &str = "'Latin Modern Sans', 'CMU Sans Serif', Helvetica, Arial, 'Liberation Sans', sans-serif";

pub fn foreign_width(c: char) -> f64 {
    if c.width() == Some(2) || c.is_uppercase() { 0.38 } else { 0.27 }
}

/// `None` if it has more than [`MOST_ITEMS`].
pub fn automaton(graph: &StateGraph, options: &ExportOptions, budget: &Budget) -> Limited<Option<String>> {
    if graph.items() > MOST_ITEMS {
        return Ok(None);
    }
    let mut figure = Artist { options, foreign_width, budget }.figure(graph)?;
    if graph.starts.is_empty() {
        let remark = Text::of(&markup!["accepts nothing"], [f64::MAX; 2], foreign_width);
        let centre = point(0.0, figure.bounds().high.y + LINE_HEIGHT);
        figure.nodes.push(Node { centre, ..Node::new(remark, Border::None) });
    }
    document(&figure, if options.legend { &graph.legend } else { &[] }, options.text_width, budget).map(Some)
}

/// `None` if it has more than [`MOST_ITEMS`].
pub fn pomset(hasse: &Hasse, budget: &Budget) -> Limited<Option<String>> {
    if hasse.events.len() + hasse.covers.len() > MOST_ITEMS {
        return Ok(None);
    }
    document(&super::pomset::figure(hasse, foreign_width, budget)?, &[], 0.0, budget).map(Some)
}

/// Text as it stands in XML, which has no way to write most control characters.
pub fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        match c {
            '&' => out += "&amp;",
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => out.push(char::REPLACEMENT_CHARACTER),
            _ => out.push(c),
        }
    }
    out
}

/// Where each line of the legend starts, in as many columns as fit under `picture`, and the room that it all takes.
fn legend_under(picture: Rect, legend: &[Markup], text_width: f64) -> (Vec<(Point, Line)>, Rect) {
    let room = picture.size().x.max(text_width);
    let text = |entry: &Markup| Text::of(entry, [room / LEGEND_SCALE; 2], foreign_width);
    // The dot of these fonts brings its own space. More is only needed to break a line at.
    let closer = |piece| if piece == SEQUENCE { (SEQUENCE.0, "·") } else { piece };
    let entries = Vec::from_iter(legend.iter().map(|entry| {
        let close = text(&Markup::join(entry.pieces().map(closer), None::<&str>));
        if close.lines.len() > 1 { text(entry) } else { close }
    }));
    let width = |column: &[Text]| LEGEND_SCALE * column.iter().map(|text| text.size.x).fold(0.0, f64::max);
    let total = |rows: usize| {
        entries.chunks(rows).map(|column| width(column) + LEGEND_GAP.x).sum::<f64>() - LEGEND_GAP.x
    };
    let rows = (3..entries.len()).find(|&rows| total(rows) <= room).unwrap_or(entries.len().max(1));
    let (mut lines, mut bounds, mut left) = (Vec::new(), picture, picture.centre().x - total(rows) / 2.0);
    for column in entries.chunks(rows) {
        let all = column.iter().flat_map(|text| text.lines.iter().enumerate());
        for (row, (nth, line)) in (0..).zip(all) {
            let y = picture.low.y - LEGEND_GAP.y - f64::from(row) * LINE_HEIGHT;
            let at = point(if nth == 0 { left } else { left + LEGEND_GAP.x }, y);
            bounds = bounds.union(Rect::spanning([at, at + point(width(column), -LINE_HEIGHT / 2.0)]));
            lines.push((at, line.clone()));
        }
        left += width(column) + LEGEND_GAP.x;
    }
    (lines, bounds)
}

fn document(figure: &Figure, legend: &[Markup], text_width: f64, budget: &Budget) -> Limited<String> {
    let (legend, bounds) = legend_under(figure.bounds(), legend, text_width);
    let Point { x: width, y: height } = (bounds.size() + point(2.0 * MARGIN, 2.0 * MARGIN)) * PIXELS;
    let canvas = Canvas { corner: point(bounds.low.x - MARGIN, bounds.high.y + MARGIN) };
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
         viewBox=\"0 0 {width:.0} {height:.0}\" font-family=\"{SERIF}\" font-size=\"{FONT_SIZE:.1}\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
    );
    let strokes = figure.strokes.iter().map(|stroke| canvas.stroke(stroke));
    let legend = legend.iter().map(|(at, line)| canvas.line(*at, line, "start", LEGEND_SCALE));
    for element in strokes.chain(figure.nodes.iter().map(|node| canvas.node(node))).chain(legend) {
        out += &element;
        budget.allow_output(out.len() as u64)?;
        budget.spend(element.len())?;
    }
    Ok(format!("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{out}</svg>\n"))
}

struct Canvas {
    /// The top left.
    corner: Point,
}

impl Canvas {
    fn pixel(&self, p: Point) -> Point {
        point(p.x - self.corner.x, self.corner.y - p.y) * PIXELS
    }

    fn points(&self, points: &[Point]) -> String {
        Vec::from_iter(points.iter().map(|&p| self.pixel(p)).map(|p| format!("{:.1},{:.1}", p.x, p.y)))
            .join(" ")
    }

    fn node(&self, node: &Node) -> String {
        let border = |inset: f64, fill: &str| {
            let Point { x, y } =
                self.pixel(node.centre + point(inset - node.size.x / 2.0, node.size.y / 2.0 - inset));
            let [width, height, radius] =
                [node.size.x - 2.0 * inset, node.size.y - 2.0 * inset, node.corner_radius() - inset]
                    .map(|length| length * PIXELS);
            format!(
                "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{radius:.1}\" \
                 fill=\"{fill}\" stroke=\"black\"/>\n"
            )
        };
        let mut out = match node.border {
            Border::None => String::new(),
            Border::Single => border(0.0, "white"),
            Border::Double => border(0.0, "white") + &border(0.055, "none"),
            Border::Filled => border(0.0, "black"),
        };
        out.extend(node.text.lines_around(node.centre).map(|(at, line)| self.line(at, line, "middle", 1.0)));
        match node.class {
            Some(class) => format!("<g class=\"{class}\">{out}</g>\n"),
            None => out,
        }
    }

    fn line(&self, at: Point, line: &Line, anchor: &str, scale: f64) -> String {
        let (Point { x, y }, size) = (self.pixel(at), FONT_SIZE * scale);
        let mut out = format!(
            "<text x=\"{x:.1}\" y=\"{:.1}\" font-size=\"{size:.1}\" text-anchor=\"{anchor}\" xml:space=\"preserve\">",
            y + 0.28 * size
        );
        let mut lowered = 0.0;
        for (font, text) in line {
            let script = format!(" font-size=\"{:.1}\"", size * SCRIPT_SCALE);
            let (mut attributes, lower) = match font {
                Font::Sans => (format!(" font-family=\"{SANS}\""), 0.0),
                Font::Italic => (" font-style=\"italic\"".into(), 0.0),
                Font::Upright => (String::new(), 0.0),
                Font::Subscript => (script, 0.2),
                Font::Superscript => (script, -0.35),
            };
            if lower != lowered {
                attributes += &format!(" dy=\"{:.1}\"", (lower - lowered) * size);
            }
            lowered = lower;
            out += &format!("<tspan{attributes}>{}</tspan>", escaped(text));
        }
        out + "</text>\n"
    }

    fn stroke(&self, stroke: &Stroke) -> String {
        let head = if stroke.head == Head::None { 0.0 } else { HEAD_LENGTH };
        // The path, and the base and the tip of its head.
        let (path, base, tip) = match &stroke.path {
            Path::Curve(curve) => {
                let tip = curve.0[3];
                let mut ts = (0..=400).rev().map(|t| f64::from(t) / 400.0);
                let t = ts.find(|&t| (curve.at(t) - tip).length() >= head).unwrap_or(0.0);
                let Curve([start, rest @ ..]) = curve.up_to(t);
                let rest = if curve.is_straight() {
                    format!("L{}", self.points(&rest[2..]))
                } else {
                    format!("C{}", self.points(&rest))
                };
                (format!("M{} {rest}", self.points(&[start])), curve.at(t), tip)
            }
            Path::Lines(points) => {
                let toward = |from: Point, to: Point, length: f64| from + (to - from).unit() * length;
                let mut path = format!("M{}", self.points(&points[..1]));
                for corner in points.windows(3) {
                    let [before, after] = [corner[0], corner[2]].map(|end| toward(corner[1], end, CORNER));
                    path += &format!(" L{} Q{}", self.points(&[before]), self.points(&[corner[1], after]));
                }
                let (before, tip) = (points[points.len() - 2], points[points.len() - 1]);
                let base = toward(tip, before, head);
                (format!("{path} L{}", self.points(&[base])), base, tip)
            }
            &Path::Arc { centre, radius, from, sweep } => {
                let [start, end] = [from, from + sweep].map(|angle| centre + Point::towards(angle) * radius);
                let (radius, is_large) = (radius * PIXELS, u8::from(sweep > 180.0));
                (
                    format!(
                        "M{} A{radius:.1},{radius:.1} 0 {is_large} 0 {}",
                        self.points(&[start]),
                        self.points(&[end])
                    ),
                    end,
                    end,
                )
            }
        };
        let dashes = if stroke.is_dashed { " stroke-dasharray=\"4.5 3.5\"" } else { "" };
        let line = format!("<path d=\"{path}\" fill=\"none\" stroke=\"black\"{dashes}/>\n");
        let barbs = match stroke.head {
            Head::None => return line,
            Head::Full => [0.32, -0.32],
            Head::LeftHalf => [0.55, 0.0],
            Head::RightHalf => [0.0, -0.55],
        };
        let [left, right] = barbs.map(|barb| base + (tip - base).left() * barb);
        let points = self.points(&[left, tip, right]);
        line + &format!(
            "<polygon points=\"{points}\" stroke=\"black\" stroke-width=\"0.7\" stroke-linejoin=\"round\"/>\n"
        )
    }
}
