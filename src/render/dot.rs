//! Automata and Hasse diagrams in the language of Graphviz.

use super::hasse::{Hasse, needs_quotes};
use super::markup::{Markup, Tone};
use super::state_graph::{Arrow, Role, StateGraph, Vertex};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;

/// Characters on a line of a label. Graphviz refuses very long strings and very wide nodes.
const LONGEST_LINE: usize = 60;
/// A longer name would blow its circle up.
const LONGEST_NAME_IN_CIRCLE: usize = 4;
const FORK_COLOUR: &str = "color=\"#1f5fa8\", fontcolor=\"#1f5fa8\"";

struct Writer<'a> {
    out: String,
    budget: &'a Budget,
}

impl<'a> Writer<'a> {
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

/// A string that Graphviz shows as it is. `line_end` is `\n` for centred lines, or `\l`.
fn quoted(text: &str, line_end: &str) -> String {
    let (mut out, mut column) = (String::from("\""), 0);
    for c in text.chars() {
        if column >= LONGEST_LINE || (column >= LONGEST_LINE * 3 / 4 && c == ' ') {
            out.extend([line_end, "\" + \""]);
            column = 0;
        }
        match c {
            '"' | '\\' => out.extend(['\\', c]),
            '&' => out += "&amp;",
            // These two would make an SVG file ill-formed.
            '\u{fffe}' | '\u{ffff}' => out.push(char::REPLACEMENT_CHARACTER),
            _ => out.push(c),
        }
        column += 1;
    }
    out + if line_end == "\\l" { "\\l\"" } else { "\"" }
}

fn label(markup: &Markup) -> String {
    format!("label={}", quoted(&plain(markup), "\\n"))
}

pub fn automaton(graph: &StateGraph, budget: &Budget) -> Limited<String> {
    let mut dot = Writer::new("automaton", budget);
    if !graph.legend.is_empty() {
        let lines: Vec<String> = graph.legend.iter().map(|line| quoted(&plain(line), "\\l")).collect();
        dot.statement(&format!("label=\"\\n\"\n    + {}", lines.join("\n    + ")))?;
    }
    if let Some(start) = graph.start {
        dot.statement("start [shape=none, label=\"\", width=0, height=0]")?;
        dot.statement(&format!("start -> n{start} [weight=10]"))?;
    } else {
        dot.statement("start [shape=none, label=\"accepts nothing\"]")?;
    }
    // Graphviz stacks vertices in the order given, so this puts a continuation between its threads.
    let mentioned = graph.arrows.iter().flat_map(|arrow| [arrow.from, arrow.to]);
    for number in mentioned.chain(0..graph.vertices.len()).collect::<OrderedSet<_>>() {
        let look = match &graph.vertices[number] {
            Vertex::Fork => format!("shape=point, width=0.08, {FORK_COLOUR}"),
            Vertex::State { name, accepting } => {
                let shape = match (plain(name).chars().count() <= LONGEST_NAME_IN_CIRCLE, accepting) {
                    (true, false) => "shape=circle, margin=0.03",
                    (true, true) => "shape=doublecircle, margin=0.03",
                    (false, false) => "shape=ellipse",
                    (false, true) => "shape=ellipse, peripheries=2",
                };
                format!("{}, {shape}", label(name))
            }
        };
        dot.statement(&format!("n{number} [{look}]"))?;
    }
    let mut last_loop = None;
    for Arrow { from, to, role } in &graph.arrows {
        let thread = |number, head| {
            format!("label=\"{number}\", fontsize=9, arrowhead={head}, arrowsize=1.2, {FORK_COLOUR}")
        };
        let look = match role {
            Role::Letters(letters) => label(letters),
            Role::Stem => format!("arrowhead=none, weight=3, {FORK_COLOUR}"),
            Role::FirstThread => thread(1, "lnormal"),
            Role::SecondThread => thread(2, "rnormal"),
            Role::Continuation => format!("style=dashed, weight=2, {FORK_COLOUR}"),
        };
        // A second loop would be drawn around the first, so it goes underneath.
        let is_second_loop = from == to && last_loop.replace(from) == Some(from);
        let ports = if is_second_loop { ", tailport=s, headport=s" } else { "" };
        dot.statement(&format!("n{from} -> n{to} [{look}{ports}]"))?;
    }
    Ok(dot.finish())
}

pub fn pomset(hasse: &Hasse, budget: &Budget) -> Limited<String> {
    let mut dot = Writer::new("pomset", budget);
    dot.statement("node [shape=plaintext, width=0, height=0, margin=0.06]")?;
    for (number, name) in hasse.events.iter().enumerate() {
        dot.statement(&format!("n{number} [{}]", label(name)))?;
    }
    for (before, after) in &hasse.covers {
        dot.statement(&format!("n{before} -> n{after}"))?;
    }
    Ok(dot.finish())
}
