//! The wording of what `import` refuses in a Graphviz file, and of what it doubts.

use super::foreign::{a_machine, quote};
use crate::render::wording::excerpt;
use crate::syntax::formats::outcome::{GraphOddity, GraphProblem};

const START_ARROW: &str = "start [shape=point]; start -> q0";
/// Nodes shown of a cycle.
const LONGEST_CYCLE: usize = 12;

pub fn cause(problem: &GraphProblem) -> String {
    match problem {
        GraphProblem::Unexpected { expected, found } => {
            format!("expected {expected}, but found {}", quote(found))
        }
        GraphProblem::NeedsQuotes(name) => format!("the name {} needs double quotes", quote(name)),
        GraphProblem::TooDeep(most) => format!("subgraphs nest more than {most} deep"),
        GraphProblem::SecondGraph => "a second graph starts here; give each its own file".into(),
        GraphProblem::Undirected => "it is an undirected graph; only a `digraph`, with `->`, is read".into(),
        GraphProblem::Machine(machine, label) => {
            format!("by the label {}, it is {}, not a finite automaton", quote(label), a_machine(machine))
        }
        GraphProblem::Cycle(cycle) => {
            let mut names = Vec::from_iter(cycle.iter().take(LONGEST_CYCLE).map(|name| excerpt(name)));
            if cycle.len() > LONGEST_CYCLE {
                names.push("...".into());
            }
            names.push(names[0].clone());
            format!(
                "it has the cycle {} and no start arrow, so it is neither an order nor an automaton; for an automaton, add `{START_ARROW}`",
                names.join(" -> ")
            )
        }
        GraphProblem::NoLabel(edge) => {
            format!(
                "a start arrow makes this an automaton, but the edge {} has no label; write `ε` for one that reads nothing",
                quote(edge)
            )
        }
        GraphProblem::EmptyItem(label) => {
            format!(
                "the label {} has a comma with no letter on one side; write a letter with a comma in it in quotes, as `\\\",\\\"`",
                quote(label)
            )
        }
        GraphProblem::BrokenFork => {
            "a fork has two arrows with half a head each, and one dashed arrow".into()
        }
        GraphProblem::BrokenJunction => "in a branching automaton, a dot has one state on one side and several on the other, and any other edge reads letters".into(),
        GraphProblem::Application => "this label has an application of an operator, which is drawn and not read back; `:save` keeps one".into(),
        GraphProblem::UnknownThread(name) => {
            format!("the thread {} is not the name of one state", quote(name))
        }
    }
}

/// What was read, and what to write for the other meaning. `text` is quoted.
pub fn reading(oddity: GraphOddity, text: &str) -> (String, &'static str) {
    match oddity {
        GraphOddity::EdgeLabel => (
            format!("with no start arrow this is an order, so the edge label {text} is passed over"),
            "for an automaton, add a start arrow: `start [shape=point]; start -> q0`",
        ),
        GraphOddity::AcceptsWithoutStart => (
            format!("with no start arrow this is an order, so {text} is an event and not an accepting state"),
            "for an automaton, add a start arrow: `start [shape=point]; start -> q0`",
        ),
        GraphOddity::NothingAccepts => (
            "has a start arrow and no accepting state, so its language is empty".into(),
            "give each accepting state `shape=doublecircle`",
        ),
        GraphOddity::StartLabel => (
            format!("the label {text} of a start arrow is passed over"),
            "if it is a transition, give its first node an outline, and a start arrow",
        ),
        GraphOddity::InvisibleEdge => {
            (format!("the invisible edge {text} is passed over"), "remove its `style`, if it is meant")
        }
        GraphOddity::InvisibleNode => (
            format!("{text} shows nothing and has no edge, so it is passed over"),
            "give it an outline, if it is an event",
        ),
        GraphOddity::BlankEvent => (
            format!("{text} is not drawn as an event, and is read as one"),
            "if it only gathers edges, join its neighbours directly",
        ),
        GraphOddity::Direction => (
            format!("the edge {text} is read from left to right, though its `dir` draws it otherwise"),
            "write each edge the way that it runs",
        ),
        GraphOddity::Cluster => (
            format!("the edge {text} joins just these two nodes, though it is drawn on a cluster"),
            "write `a -> {b c}` for an edge to each node",
        ),
        GraphOddity::LostLabel => (
            format!("this is an earlier edge again, so its label {text} is replaced, as in Graphviz"),
            "write both on one edge, as in `a,b`",
        ),
        GraphOddity::Lines => (
            format!("the label {text} has several lines, and each is a label of its own"),
            "write `a,b` for two labels, and a long one on one line",
        ),
        GraphOddity::LikeEmptyWord => {
            (format!("the label {text} is a letter"), "write `ε` if it is to read nothing")
        }
        GraphOddity::LikeSeveral => (
            format!("the label {text} is one letter"),
            "write `a,b` for either of two letters, and give a word a transition for each letter",
        ),
        GraphOddity::Entity => {
            (format!("the entity {text} is kept as it is written"), "write the character itself")
        }
    }
}
