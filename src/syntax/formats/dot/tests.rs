//! The statements of a graph are read as the port of Graphviz's own parser reads them.

use super::graph::{self, Attribute};
use super::tokens::Tokens;
use crate::base::budget::Budget;
use crate::syntax::formats::outcome::Doubts;
use fastrand::Rng;

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn attributes(random: &mut Rng) -> String {
    let pair = |random: &mut Rng| {
        let name = pick(random, &["label", "style", "\"label\"", "color"]);
        format!(
            "{name}={}{}",
            pick(random, &["x", "\"y\" + \"z\"", "-1.5", "\"\\\"\""]),
            pick(random, &[",", ";", " "])
        )
    };
    format!("[{}]", String::from_iter((0..random.usize(..3)).map(|_| pair(random))))
}

fn end(random: &mut Rng, depth: usize) -> String {
    if depth > 0 && random.usize(..3) == 0 {
        let opening = pick(random, &["", "subgraph", "subgraph s", "SubGraph t"]);
        return format!("{opening} {{ {} }}", statements(random, depth - 1));
    }
    pick(random, &["a", "b", "\"a\"", "c:n", "d:port:s", "7", "é", "a, e", "<h>"]).into()
}

fn statements(random: &mut Rng, depth: usize) -> String {
    let statement = |random: &mut Rng| {
        let text = match random.usize(..6) {
            0 => format!("{} {}", pick(random, &["node", "edge", "graph", "NODE"]), attributes(random)),
            1 => "label = whole".into(),
            _ => {
                let ends = Vec::from_iter((0..random.usize(1..4)).map(|_| end(random, depth)));
                ends.join(" -> ") + &String::from_iter((0..random.usize(..3)).map(|_| attributes(random)))
            }
        };
        text + pick(random, &[";", "\n", " /* a -> b */ ", " // }\n", "\n# 1\n"])
    };
    String::from_iter((0..random.usize(..4)).map(|_| statement(random)))
}

#[test]
fn nodes_edges_and_defaults_are_those_of_graphviz() {
    let mut random = Rng::with_seed(35);
    let budget = Budget::default();
    for _ in 0..1000 {
        let text =
            format!("{} digraph {{ {} }}", pick(&mut random, &["", "strict"]), statements(&mut random, 2));
        let ours =
            graph::parse(Tokens::new(&text, &budget).unwrap(), &mut Doubts::default(), &budget).unwrap();
        let theirs = graphviz_pure_parser::parse_dot(&text).unwrap();
        for name in ["label", "style"] {
            let own = |attributes| ours.text(attributes, Attribute::named(name).unwrap()).to_owned();
            let other = |attributes: &graphviz_pure_core::AttrMap| {
                attributes.get(name).filter(|value| *value != "\\N").cloned().unwrap_or_default()
            };
            let our_nodes = ours.nodes.iter().map(|(name, node)| (name.to_string(), own(node.attributes)));
            let their_nodes = theirs.nodes.iter().map(|node| (node.name.clone(), other(&node.attrs)));
            assert_eq!(Vec::from_iter(our_nodes), Vec::from_iter(their_nodes), "{text}");
            let mut our_edges =
                Vec::from_iter(ours.edges.iter().map(|edge| (edge.from, edge.to, own(edge.attributes))));
            let mut their_edges = Vec::from_iter(
                theirs
                    .edges
                    .iter()
                    .map(|edge| (edge.tail.0 as usize, edge.head.0 as usize, other(&edge.attrs))),
            );
            our_edges.sort();
            their_edges.sort();
            assert_eq!(our_edges, their_edges, "{text}");
        }
    }
}
