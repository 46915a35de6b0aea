//! The nodes and edges of a `digraph`, with the attributes that bear on its meaning.
//!
//! The scanner's crate has a parser too, and the tests hold this one to it. That one cannot be stopped, though
//! a short file can have millions of edges, as in `{a b …} -> {c d …}`; and it does not keep their lines.

use super::tokens::{Atom, Tokens};
use crate::base::budget::Budget;
use crate::base::limits::Limit;
use crate::base::{OrderedMap, OrderedSet};
use crate::syntax::formats::outcome::{Doubts, GraphOddity, GraphProblem, Oddity, Reading};
use graphviz_pure_parser::TokenKind;
use rustc_hash::FxHashMap;
use std::ops::Range;

/// Graphviz itself reads no deeper.
const DEEPEST_SUBGRAPH: u64 = 3000;

#[derive(Clone, Copy)]
pub enum Attribute {
    Label,
    /// What `:export` adds to a label that could be misread.
    Letter,
    Shape,
    Style,
    Peripheries,
    Arrowhead,
    Direction,
    /// Either end of an edge is drawn on a cluster.
    Cluster,
    Key,
}

impl Attribute {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "label" => Self::Label,
            "letter" => Self::Letter,
            "shape" => Self::Shape,
            "style" => Self::Style,
            "peripheries" => Self::Peripheries,
            "arrowhead" => Self::Arrowhead,
            "dir" => Self::Direction,
            "lhead" | "ltail" => Self::Cluster,
            "key" => Self::Key,
            _ => return None,
        })
    }
}

/// For each attribute, the place of its value in [`Graph::values`], or 0.
#[derive(Clone, Copy, Default)]
pub struct Attributes([u32; Attribute::Key as usize + 1]);

impl Attributes {
    fn overlay(&mut self, later: Self) {
        for (own, later) in self.0.iter_mut().zip(later.0).filter(|&(_, later)| later != 0) {
            *own = later;
        }
    }
}

pub struct Node {
    pub attributes: Attributes,
    /// Where it last got attributes of its own, or else where it first stands.
    pub line: usize,
}

pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub attributes: Attributes,
    pub line: usize,
}

#[derive(Default)]
pub struct Graph {
    pub name: String,
    /// By their names.
    pub nodes: OrderedMap<Box<str>, Node>,
    pub edges: Vec<Edge>,
    values: Vec<Atom>,
}

impl Graph {
    pub fn value(&self, attributes: Attributes, attribute: Attribute) -> Option<&Atom> {
        let place = attributes.0[attribute as usize].checked_sub(1)?;
        Some(&self.values[place as usize])
    }

    /// Empty if it is not set.
    pub fn text(&self, attributes: Attributes, attribute: Attribute) -> &str {
        self.value(attributes, attribute).map_or("", |atom| atom.text.trim())
    }

    pub fn name_of(&self, node: usize) -> &str {
        self.nodes.get_index(node).map_or("", |(name, _)| name)
    }
}

/// What new nodes and edges start from.
#[derive(Clone, Copy, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

/// One with a name can be opened again, and goes on where it stopped.
#[derive(Default)]
struct Subgraph {
    own: Defaults,
    /// Ranges of [`Parser::mentions`].
    bodies: Vec<Range<usize>>,
}

/// The subgraph that a statement is in.
#[derive(Clone, Copy)]
struct Scope {
    subgraph: usize,
    inherited: Defaults,
    depth: u64,
}

/// What stands at one end of an arrow.
enum End {
    /// A range of [`Parser::mentions`].
    Nodes(Range<usize>),
    Subgraph(usize),
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    graph: Graph,
    is_strict: bool,
    /// The whole graph is the first.
    subgraphs: Vec<Subgraph>,
    /// By their parent and their name.
    named_subgraphs: FxHashMap<(usize, String), usize>,
    /// The nodes as they stand in the file, so that those of a subgraph are a range.
    mentions: Vec<usize>,
    /// The edges that a later statement can mean again, by their ends and their key.
    known_edges: FxHashMap<(usize, usize, String), usize>,
    doubts: &'a mut Doubts,
    budget: &'a Budget,
}

pub fn parse<'a>(mut tokens: Tokens<'a>, doubts: &'a mut Doubts, budget: &'a Budget) -> Reading<Graph> {
    let is_strict = tokens.take(&TokenKind::Strict)?;
    if *tokens.peek() == TokenKind::Graph {
        return Err(GraphProblem::Undirected.at(tokens.line()));
    }
    tokens.expect(&TokenKind::Digraph, "`digraph`")?;
    let mut graph = Graph::default();
    if tokens.is_at_atom() {
        graph.name = tokens.atom("a name")?.text;
    }
    let mut parser = Parser {
        tokens,
        graph,
        is_strict,
        subgraphs: vec![Subgraph::default()],
        named_subgraphs: FxHashMap::default(),
        mentions: Vec::new(),
        known_edges: FxHashMap::default(),
        doubts,
        budget,
    };
    parser.body(Scope { subgraph: 0, inherited: Defaults::default(), depth: 0 })?;
    parser.tokens.take(&TokenKind::Semi)?;
    match parser.tokens.peek() {
        TokenKind::Strict | TokenKind::Graph | TokenKind::Digraph => {
            Err(GraphProblem::SecondGraph.at(parser.tokens.line()))
        }
        _ if parser.tokens.is_at_end() => Ok(parser.graph),
        _ => Err(parser.tokens.unexpected("the end of the file")),
    }
}

impl Parser<'_> {
    fn defaults(&self, scope: Scope) -> Defaults {
        let own = self.subgraphs[scope.subgraph].own;
        let mut defaults = scope.inherited;
        defaults.node.overlay(own.node);
        defaults.edge.overlay(own.edge);
        defaults
    }

    fn body(&mut self, scope: Scope) -> Reading<()> {
        self.tokens.expect(&TokenKind::LBrace, "`{`")?;
        let first = self.mentions.len();
        while !self.tokens.take(&TokenKind::RBrace)? {
            self.statement(scope)?;
            self.tokens.take(&TokenKind::Semi)?;
        }
        self.subgraphs[scope.subgraph].bodies.push(first..self.mentions.len());
        Ok(())
    }

    fn statement(&mut self, scope: Scope) -> Reading<()> {
        let kind = self.tokens.peek();
        if matches!(kind, TokenKind::Graph | TokenKind::Node | TokenKind::Edge) {
            return self.set_defaults(&kind.clone(), scope);
        }
        let line = self.tokens.line();
        let first = if self.tokens.is_at_atom() {
            let name = self.tokens.atom("a statement")?;
            if self.tokens.take(&TokenKind::Equals)? {
                return self.tokens.atom("a value").map(drop);
            }
            self.nodes(name, line, scope)?
        } else {
            self.subgraph(scope, "a statement")?
        };
        let mut ends = vec![first];
        while self.tokens.take(&TokenKind::Arrow)? {
            let line = self.tokens.line();
            ends.push(if self.tokens.is_at_atom() {
                let name = self.tokens.atom("a node")?;
                self.nodes(name, line, scope)?
            } else {
                self.subgraph(scope, "a node")?
            });
        }
        if *self.tokens.peek() == TokenKind::DashDash {
            return Err(GraphProblem::Undirected.at(self.tokens.line()));
        }
        let has_attributes = *self.tokens.peek() == TokenKind::LBracket;
        let attributes = self.attributes()?;
        if let [End::Nodes(mentions)] = &ends[..]
            && has_attributes
        {
            for &node in &self.mentions[mentions.clone()] {
                self.graph.nodes[node].attributes.overlay(attributes);
                self.graph.nodes[node].line = line;
            }
        }
        for pair in ends.windows(2) {
            let heads = self.members(&pair[1])?;
            for from in self.members(&pair[0])? {
                heads.iter().try_for_each(|&to| self.connect(Edge { from, to, attributes, line }, scope))?;
            }
        }
        Ok(())
    }

    /// `graph [...]`, `node [...]` or `edge [...]`.
    fn set_defaults(&mut self, keyword: &TokenKind, scope: Scope) -> Reading<()> {
        self.tokens.take(keyword)?;
        if *self.tokens.peek() != TokenKind::LBracket {
            return Err(self.tokens.unexpected("`[`"));
        }
        let mut attributes = self.attributes()?;
        attributes.0[Attribute::Key as usize] = 0;
        let own = &mut self.subgraphs[scope.subgraph].own;
        match keyword {
            TokenKind::Node => own.node.overlay(attributes),
            TokenKind::Edge => own.edge.overlay(attributes),
            _ => {}
        }
        Ok(())
    }

    fn attributes(&mut self) -> Reading<Attributes> {
        let mut attributes = Attributes::default();
        while self.tokens.take(&TokenKind::LBracket)? {
            while !self.tokens.take(&TokenKind::RBracket)? {
                let name = self.tokens.atom("an attribute or `]`")?;
                self.tokens.expect(&TokenKind::Equals, "`=`")?;
                let value = self.tokens.atom("a value")?;
                if let Some(attribute) = Attribute::named(&name.text) {
                    self.graph.values.push(value);
                    attributes.0[attribute as usize] = self.graph.values.len() as u32;
                }
                if !self.tokens.take(&TokenKind::Comma)? {
                    self.tokens.take(&TokenKind::Semi)?;
                }
            }
        }
        Ok(attributes)
    }

    /// Nodes with commas between them, after the name of the first. Their ports only say where an edge is drawn.
    fn nodes(&mut self, mut name: Atom, line: usize, scope: Scope) -> Reading<End> {
        let first = self.mentions.len();
        let attributes = self.defaults(scope).node;
        loop {
            let entry = self.graph.nodes.entry(name.text.into());
            self.mentions.push(entry.index());
            entry.or_insert(Node { attributes, line });
            for _ in 0..2 {
                if self.tokens.take(&TokenKind::Colon)? {
                    self.tokens.atom("a port")?;
                }
            }
            if !self.tokens.take(&TokenKind::Comma)? {
                return Ok(End::Nodes(first..self.mentions.len()));
            }
            name = self.tokens.atom("a node")?;
        }
    }

    fn subgraph(&mut self, scope: Scope, expected: &'static str) -> Reading<End> {
        let mut subgraph = self.subgraphs.len();
        if self.tokens.take(&TokenKind::Subgraph)? {
            if self.tokens.is_at_atom() {
                let name = self.tokens.atom("a name")?.text;
                subgraph = *self.named_subgraphs.entry((scope.subgraph, name)).or_insert(subgraph);
            }
        } else if *self.tokens.peek() != TokenKind::LBrace {
            return Err(self.tokens.unexpected(expected));
        }
        if subgraph == self.subgraphs.len() {
            self.subgraphs.push(Subgraph::default());
        }
        let budget = self.budget;
        if scope.depth >= budget.limits.nesting {
            return Err(Limit::Nesting(budget.limits.nesting).into());
        }
        if scope.depth >= DEEPEST_SUBGRAPH {
            return Err(GraphProblem::TooDeep(DEEPEST_SUBGRAPH).at(self.tokens.line()));
        }
        let inner = Scope { subgraph, inherited: self.defaults(scope), depth: scope.depth + 1 };
        budget.descend(|| self.body(inner))?;
        Ok(End::Subgraph(subgraph))
    }

    fn members(&self, end: &End) -> Reading<Vec<usize>> {
        let subgraph = match end {
            End::Nodes(mentions) => return Ok(self.mentions[mentions.clone()].to_vec()),
            End::Subgraph(subgraph) => &self.subgraphs[*subgraph],
        };
        let mut members = OrderedSet::default();
        for body in &subgraph.bodies {
            self.budget.spend(1 + body.len())?;
            members.extend(self.mentions[body.clone()].iter().copied());
        }
        Ok(members.into_iter().collect())
    }

    /// A `strict` graph has one edge from a node to another, and any graph has one with the same `key`.
    fn connect(&mut self, mut edge: Edge, scope: Scope) -> Reading<()> {
        let key = if self.is_strict { "" } else { self.graph.text(edge.attributes, Attribute::Key) };
        self.budget.spend(1 + key.len() / 8)?;
        let new = self.graph.edges.len();
        if self.is_strict || !key.is_empty() {
            let known = *self.known_edges.entry((edge.from, edge.to, key.into())).or_insert(new);
            if known != new {
                let label = |attributes| self.graph.text(attributes, Attribute::Label);
                let lost = label(self.graph.edges[known].attributes);
                if !lost.is_empty() && ![lost, ""].contains(&label(edge.attributes)) {
                    self.doubts.note(Oddity::Graph(GraphOddity::LostLabel), edge.line, lost);
                }
                self.graph.edges[known].attributes.overlay(edge.attributes);
                return Ok(());
            }
        }
        let own = std::mem::replace(&mut edge.attributes, self.defaults(scope).edge);
        edge.attributes.overlay(own);
        if new == self.graph.edges.capacity() {
            self.budget.make_room(2 * new * size_of::<Edge>())?;
        }
        self.graph.edges.push(edge);
        Ok(())
    }
}
