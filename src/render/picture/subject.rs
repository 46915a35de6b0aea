//! A pomset or an automaton, ready to be drawn by any back end.

use super::dot;
use super::hasse::Hasse;
use super::options::ExportOptions;
use super::state_graph::StateGraph;
use super::svg;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::eval::value::Subject;
use crate::objects::term::Terms;

pub enum Picture {
    Pomset(Hasse),
    Automaton(StateGraph),
}

impl Picture {
    pub fn of(terms: &mut Terms, subject: &Subject, budget: &Budget) -> Limited<Self> {
        Ok(match subject {
            Subject::Pomset(pomsets, u) => Self::Pomset(Hasse::of(&terms.alphabet, pomsets, *u, budget)?),
            Subject::Poset(poset) => Self::Pomset(Hasse::with_n(&terms.alphabet, poset, budget)?),
            Subject::Branching(branching) => {
                Self::Automaton(StateGraph::of_branching(&terms.alphabet, &branching.automaton, budget)?)
            }
            Subject::Automaton(pointed) => {
                let meanings = |terms: &mut _, q| pointed.meaning(terms, q, budget);
                Self::Automaton(StateGraph::of(terms, pointed.automaton(), pointed.start, &meanings, budget)?)
            }
        })
    }

    /// A note on what is left out, if anything is.
    pub fn omissions(&self) -> Option<String> {
        if let Self::Automaton(graph) = self { graph.omissions() } else { None }
    }

    /// Its vertices and arrows.
    pub fn items(&self) -> usize {
        match self {
            Self::Pomset(hasse) => hasse.events.len() + hasse.covers.len(),
            Self::Automaton(graph) => graph.items(),
        }
    }

    pub fn dot(&self, options: &ExportOptions, budget: &Budget) -> Limited<String> {
        match self {
            Self::Pomset(hasse) => dot::pomset(hasse, budget),
            Self::Automaton(graph) => dot::automaton(graph, options, budget),
        }
    }

    pub fn svg(&self, options: &ExportOptions, budget: &Budget) -> Limited<Option<String>> {
        match self {
            Self::Pomset(hasse) => svg::pomset(hasse, budget),
            Self::Automaton(graph) => svg::automaton(graph, options, budget),
        }
    }
}
