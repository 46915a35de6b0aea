//! Graphviz files. A `digraph` with a start arrow is an automaton, and one without is a graph of dependencies.
//!
//! Such a file is a drawing, so its meaning lies in conventions. Where these leave a doubt, it is noted or refused.

mod automaton;
mod branching;
mod graph;
mod labels;
mod machines;
#[cfg(test)]
mod tests;
mod tokens;

pub use automaton::{ACCEPTS_NOTHING, is_plain_letter};
pub use branching::BRANCHING;

use super::outcome::{Contents, Doubts, GraphOddity, GraphProblem, Oddity, Problem, Reading};
use crate::algorithms::equations::system::Built;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::poset::{Presentation, Presented};
use crate::objects::term::Terms;
use crate::syntax::formats::names;
use graph::{Attribute, Attributes, Edge, Graph};
use graphviz_pure_parser::TokenKind;
use rustc_hash::FxHashSet;
use tokens::Tokens;

/// Whether `text` starts as a Graphviz file does, after any comments.
pub fn is_graph(text: &str, budget: &Budget) -> bool {
    let is_keyword = |tokens: Tokens<'_>| {
        matches!(tokens.peek(), TokenKind::Strict | TokenKind::Graph | TokenKind::Digraph)
    };
    Tokens::new(text, budget).is_ok_and(is_keyword)
}

pub fn read(text: &str, terms: &mut Terms, doubts: &mut Doubts, budget: &Budget) -> Reading<Contents> {
    let mut graph = graph::parse(Tokens::new(text, budget)?, doubts, budget)?;
    keep_drawn_edges(&mut graph, doubts, budget)?;
    let mut reader = Reader::new(&graph, terms, doubts, budget)?;
    if reader.has_start() {
        reader.check_machine()?;
        if reader.is_branching() {
            return reader.branching().map(Contents::Branching);
        }
        return reader.automaton().map(Contents::Language);
    }
    reader.order()
}

fn is_invisible(graph: &Graph, attributes: Attributes) -> bool {
    graph.text(attributes, Attribute::Style).contains("invis")
}

/// An invisible edge is only there to move the nodes.
fn keep_drawn_edges(graph: &mut Graph, doubts: &mut Doubts, budget: &Budget) -> Limited<()> {
    for edge in std::mem::take(&mut graph.edges) {
        budget.tick()?;
        let mut note = |oddity| doubts.note(Oddity::Graph(oddity), edge.line, &arrow(graph, &edge));
        if is_invisible(graph, edge.attributes) {
            note(GraphOddity::InvisibleEdge);
            continue;
        }
        if !["", "forward"].contains(&graph.text(edge.attributes, Attribute::Direction)) {
            note(GraphOddity::Direction);
        }
        if !graph.text(edge.attributes, Attribute::Cluster).is_empty() {
            note(GraphOddity::Cluster);
        }
        graph.edges.push(edge);
    }
    Ok(())
}

/// `a -> b`, for a message.
fn arrow(graph: &Graph, edge: &Edge) -> String {
    let short = |node| String::from_iter(graph.name_of(node).chars().take(60));
    format!("{} -> {}", short(edge.from), short(edge.to))
}

/// A node, as it is drawn.
struct Vertex {
    label: String,
    /// It is invisible, a point, or a label with no text and no outline.
    is_blank: bool,
    has_edge_in: bool,
    has_edge_out: bool,
}

impl Vertex {
    /// Whether an edge from here is a start arrow.
    fn is_nowhere(&self) -> bool {
        self.is_blank && !self.has_edge_in
    }
}

struct Reader<'a> {
    graph: &'a Graph,
    vertices: Vec<Vertex>,
    terms: &'a mut Terms,
    doubts: &'a mut Doubts,
    budget: &'a Budget,
}

impl<'a> Reader<'a> {
    fn new(
        graph: &'a Graph,
        terms: &'a mut Terms,
        doubts: &'a mut Doubts,
        budget: &'a Budget,
    ) -> Limited<Self> {
        let mut reader = Self { graph, vertices: Vec::new(), terms, doubts, budget };
        for (number, node) in graph.nodes.values().enumerate() {
            let label = graph.node_label(number, budget)?;
            let is_blank = is_invisible(graph, node.attributes)
                || reader.has_shape(number, &["point"])
                || (label.is_empty() && reader.has_shape(number, &["none", "plaintext", "plain"]));
            reader.vertices.push(Vertex { label, is_blank, has_edge_in: false, has_edge_out: false });
        }
        for edge in &graph.edges {
            reader.vertices[edge.from].has_edge_out = true;
            reader.vertices[edge.to].has_edge_in = true;
        }
        Ok(reader)
    }

    fn has_shape(&self, node: usize, shapes: &[&str]) -> bool {
        let shape = self.graph.text(self.graph.nodes[node].attributes, Attribute::Shape);
        shapes.iter().any(|wanted| wanted.eq_ignore_ascii_case(shape))
    }

    fn accepts(&self, node: usize) -> bool {
        self.has_shape(node, &["doublecircle", "doubleoctagon"])
            || self.graph.text(self.graph.nodes[node].attributes, Attribute::Peripheries) == "2"
    }

    fn note(&mut self, oddity: GraphOddity, line: usize, text: &str) {
        self.doubts.note(Oddity::Graph(oddity), line, text);
    }

    /// The pomset or the poset of a graph that has no start arrow.
    fn order(&mut self) -> Reading<Contents> {
        let graph = self.graph;
        let mut presentation = Presentation::default();
        let mut nodes = Vec::new();
        // A node that is no event has no edge, so its entry is not used.
        let mut event_of = Vec::new();
        for (node, drawn) in graph.nodes.values().enumerate() {
            event_of.push(nodes.len());
            if let Some(spelling) = self.event(node)? {
                let letter = labels::letter(&spelling, &mut self.terms.alphabet);
                presentation.labels.push(letter.map_err(|problem| problem.at(drawn.line))?);
                nodes.push(node);
            }
        }
        for edge in &graph.edges {
            let label = graph.edge_label(edge, self.budget)?;
            if !label.is_empty() {
                self.note(GraphOddity::EdgeLabel, edge.line, &label);
            }
            presentation.pairs.push((event_of[edge.from], event_of[edge.to]));
        }
        let names = self.event_names(&presentation, &nodes);
        match presentation.resolve(|event| names[event].clone(), self.terms, self.budget)? {
            Presented::Pomset(e) => Ok(Contents::Language(Built::Expression(e))),
            Presented::WithN(poset) => Ok(Contents::Poset(poset)),
            Presented::Cycle(cycle) => {
                self.check_machine()?;
                Err(Problem::Graph(GraphProblem::Cycle(
                    cycle.iter().map(|&event| names[event].clone()).collect(),
                ))
                .into())
            }
        }
    }

    /// The letter of a node as it is spelled, unless the node is no event.
    fn event(&mut self, node: usize) -> Reading<Option<String>> {
        let graph = self.graph;
        let name = graph.name_of(node);
        let line = graph.nodes[node].line;
        let Vertex { ref label, is_blank, has_edge_in, has_edge_out } = self.vertices[node];
        let is_alone = !has_edge_in && !has_edge_out;
        if let Some(exact) = graph.exact(graph.nodes[node].attributes, line)? {
            // This is how the empty pomset is drawn.
            return Ok(Some(exact).filter(|exact| !(is_alone && exact.is_empty())));
        }
        let spelling = labels::one_line(if label.is_empty() { name } else { label });
        self.budget.spend(1 + spelling.len() / 8)?;
        if is_blank && is_alone && !self.has_shape(node, &["point"]) {
            self.note(GraphOddity::InvisibleNode, line, name);
            return Ok(None);
        }
        if is_blank {
            self.note(GraphOddity::BlankEvent, line, name);
        }
        if self.has_shape(node, &["doublecircle"]) {
            self.note(GraphOddity::AcceptsWithoutStart, line, name);
        }
        if let Some(entity) = labels::unknown_entity(&spelling) {
            self.note(GraphOddity::Entity, line, entity);
        }
        Ok(Some(spelling))
    }

    /// Their letters if these tell them apart, or else the names of their nodes if those can be typed, or else numbers.
    fn event_names(&self, presentation: &Presentation, nodes: &[usize]) -> Vec<Box<str>> {
        let alphabet = &self.terms.alphabet;
        let mut seen = FxHashSet::default();
        if presentation.labels.iter().all(|&a| !alphabet.is_complement(a) && seen.insert(a)) {
            return presentation.labels.iter().map(|&a| alphabet.name(a).into()).collect();
        }
        if nodes.iter().all(|&node| names::check_writable(self.graph.name_of(node)).is_ok()) {
            return nodes.iter().map(|&node| self.graph.name_of(node).into()).collect();
        }
        (1..=nodes.len()).map(|number| number.to_string().into()).collect()
    }
}
