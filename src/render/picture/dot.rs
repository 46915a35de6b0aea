//! Automata and Hasse diagrams in the language of Graphviz.

use super::automaton::Artist;
use super::diagram::{Edge, MOST_INTO_TOP, Role};
use super::figure::Border;
use super::hasse::{Hasse, needs_quotes};
use super::options::ExportOptions;
use super::state_graph::StateGraph;
use super::svg::{escaped, foreign_width};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::render::text::markup::{Markup, Tone};
use crate::syntax::formats::dot::{ACCEPTS_NOTHING, BRANCHING, is_plain_letter};

/// Characters on a line of a label. Graphviz refuses very long strings and very wide nodes.
const LONGEST_LINE: usize = 60;
/// A longer name would blow its circle up.
const LONGEST_NAME_IN_CIRCLE: usize = 4;
/// Characters in a column of the legend.
const LEGEND_COLUMN: usize = 14;
const LONGEST_LEGEND_LINE: usize = 180;

struct Digraph<'a> {
    out: String,
    budget: &'a Budget,
}

impl<'a> Digraph<'a> {
    fn new(name: &str, budget: &'a Budget) -> Self {
        let out = format!(
            "digraph {name} {{\n  graph [rankdir=LR, nodesep=0.4, bgcolor=white, pad=0.15, fontname=Helvetica, fontsize=12];\n  \
             node [fontname=Helvetica, fontsize=13];\n  edge [fontname=Helvetica, fontsize=12, arrowsize=0.8];\n"
        );
        Self { out, budget }
    }

    fn statement(&mut self, statement: &str) -> Limited<()> {
        self.out.extend(["  ", statement, ";\n"]);
        self.budget.allow_output(self.out.len() as u64)?;
        self.budget.spend(statement.len())
    }

    fn finish(self) -> String {
        self.out + "}\n"
    }
}

fn plain(markup: &Markup) -> String {
    let spell = |piece| match piece {
        (Tone::State, "top") => "⊤".into(),
        (Tone::Letter | Tone::QuotedLetter, name) if needs_quotes(name) => format!("\"{name}\""),
        (_, text) => String::from(text),
    };
    markup.pieces().map(spell).collect()
}

/// A string that Graphviz shows as it is.
fn quoted(text: &str) -> String {
    // These two would make an SVG file ill-formed.
    let shown = text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    string(&shown, "\\n", "&amp;")
}

/// A long string is written in pieces, each ended by `line_end`.
fn string(text: &str, line_end: &str, ampersand: &str) -> String {
    let mut out = String::from("\"");
    let mut column = 0;
    for c in text.chars() {
        if column >= LONGEST_LINE || (column >= LONGEST_LINE * 3 / 4 && c == ' ') {
            out.extend([line_end, "\" + \""]);
            column = 0;
        }
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '&' => out += ampersand,
            _ => out.push(c),
        }
        column += 1;
    }
    out + "\""
}

fn label(markup: &Markup) -> String {
    format!("label={}", quoted(&plain(markup)))
}

/// A label that has letters. Where `import` could misread it, the attribute `letter` has each one in quotes.
fn lettered(markup: &Markup) -> String {
    let is_doubtful = |(tone, text)| match tone {
        Tone::Letter | Tone::QuotedLetter | Tone::BareLetter => !is_plain_letter(text),
        Tone::State => text.contains([',', '∥']),
        // This opens the arguments of an operator.
        Tone::Punctuation => text == "(",
        _ => false,
    };
    if !markup.pieces().any(is_doubtful) && plain(markup).chars().count() <= LONGEST_LINE * 3 / 4 {
        return label(markup);
    }
    let spell = |piece| match piece {
        (Tone::State, "top") => "⊤".into(),
        (Tone::Letter | Tone::QuotedLetter | Tone::BareLetter | Tone::State, name) => format!("\"{name}\""),
        (_, text) => String::from(text),
    };
    let exact: String = markup.pieces().map(spell).collect();
    format!("{}, letter={}", label(markup), string(&exact, "", "&"))
}

/// A table that gets wider with the picture. A long entry takes several of its columns.
fn legend(entries: &[Markup]) -> String {
    let span =
        |entry: &Markup| (plain(entry).chars().count().min(LONGEST_LEGEND_LINE) + 2).div_ceil(LEGEND_COLUMN);
    let columns = entries.iter().map(span).fold(2 + entries.len() / 2, usize::max);
    let (mut cells, mut used) = (String::new(), 0);
    for entry in entries {
        if used + span(entry) > columns {
            (cells, used) = (cells + "</tr>\n    <tr>", 0);
        }
        used += span(entry);
        // Graphviz reads `\N` as the name of a node even here.
        let line = |line: &[char]| escaped(&String::from_iter(line)).replace('\\', "\\\\");
        let characters = Vec::from_iter(plain(entry).chars());
        let text = Vec::from_iter(characters.chunks(LONGEST_LEGEND_LINE).map(line)).join("<br/>\n");
        cells += &format!("<td align=\"left\" colspan=\"{}\">{text}    </td>", span(entry));
    }
    format!("fontsize=10; label=<<table border=\"0\" cellpadding=\"1\">\n    <tr>{cells}</tr>\n  </table>>")
}

pub fn automaton(graph: &StateGraph, options: &ExportOptions, budget: &Budget) -> Limited<String> {
    let diagram = Artist { options, foreign_width, budget }.diagram(graph)?;
    let mut dot = Digraph::new(if graph.is_branching { BRANCHING } else { "automaton" }, budget);
    if options.legend && !graph.legend.is_empty() {
        dot.statement(&legend(&graph.legend))?;
    }
    let nowhere = |to| if graph.starts.len() == 1 { "start".into() } else { format!("start{to}") };
    for &start in &graph.starts {
        dot.statement(&format!("{} [shape=none, label=\"\", width=0, height=0]", nowhere(start)))?;
    }
    if graph.starts.is_empty() {
        dot.statement(&format!("start [shape=none, label=\"{ACCEPTS_NOTHING}\"]"))?;
    }
    let mut arrivals = vec![0; diagram.nodes.len()];
    diagram.edges.iter().for_each(|edge| arrivals[edge.to] += 1);
    // Graphviz stacks vertices in the order given, so this puts a continuation between its threads.
    let mentioned = diagram.edges.iter().flat_map(|edge| [edge.from, edge.to]);
    for number in mentioned.chain(0..diagram.nodes.len()).collect::<OrderedSet<_>>() {
        let (name, border) = &diagram.nodes[number];
        let shape = match (plain(name).chars().count() <= LONGEST_NAME_IN_CIRCLE, border) {
            (_, Border::Filled) => "shape=point, width=0.08",
            (true, Border::Double) => "shape=doublecircle, margin=0.03",
            (true, _) => "shape=circle, margin=0.03",
            (false, Border::Double) => "shape=ellipse, peripheries=2",
            (false, _) => "shape=ellipse",
        };
        // A longer rim keeps many arrowheads apart.
        let height = (arrivals[number] > MOST_INTO_TOP)
            .then(|| format!(", height={:.2}", (0.13 * arrivals[number] as f64).min(1.5)));
        dot.statement(&format!("n{number} [{}, {shape}{}]", label(name), height.unwrap_or_default()))?;
    }
    let mut last_loop = None;
    for Edge { from, to, role, label: text } in &diagram.edges {
        let thread =
            |number, head| format!("label=\"{number}\", fontsize=9, arrowhead={head}, arrowsize=1.2");
        let look = match role {
            Role::Start => {
                dot.statement(&format!("{} -> n{to} [weight=10]", nowhere(*to)))?;
                continue;
            }
            Role::Letters => lettered(text),
            Role::Branch => label(text),
            Role::Stem if graph.is_branching => format!("{}, arrowhead=none", label(text)),
            Role::Stem => "arrowhead=none, weight=3".into(),
            Role::FirstThread => thread(1, "lnormal"),
            Role::SecondThread => thread(2, "rnormal"),
            Role::Continuation => format!("{}, style=dashed, weight=2", lettered(text)),
        };
        // A second loop would be drawn around the first, so it goes underneath.
        let is_second_loop = from == to && last_loop.replace(from) == Some(from);
        let ports = if is_second_loop { ", tailport=s, headport=s" } else { "" };
        dot.statement(&format!("n{from} -> n{to} [{look}{ports}]"))?;
    }
    Ok(dot.finish())
}

pub fn pomset(hasse: &Hasse, budget: &Budget) -> Limited<String> {
    let mut dot = Digraph::new("pomset", budget);
    dot.statement("node [shape=plaintext, width=0, height=0, margin=0.06]")?;
    if let Some(n) = &hasse.n {
        dot.statement(&format!("label={}", string(&plain(&n.caption), "", "&amp;")))?;
    }
    for (number, name) in hasse.events.iter().enumerate() {
        let mut attributes = lettered(name);
        if name.pieces().any(|(tone, _)| tone == Tone::Constant) {
            // The empty pomset is drawn as `1`, and has no letter.
            attributes += ", letter=\"\"";
        }
        if hasse.n.as_ref().is_some_and(|n| n.events.contains(&number)) {
            attributes += ", shape=ellipse";
        }
        dot.statement(&format!("n{number} [{attributes}]"))?;
    }
    for (before, after) in &hasse.covers {
        dot.statement(&format!("n{before} -> n{after}"))?;
    }
    Ok(dot.finish())
}
