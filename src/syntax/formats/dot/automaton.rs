//! The automaton of a graph that has a start arrow. Forks are read as `:export` draws them, in either convention.

use super::graph::{Attribute, Edge};
use super::labels::{self, split, unquoted};
use super::{Reader, arrow};
use crate::algorithms::equations::system::Built;
use crate::base::OrderedMap;
use crate::objects::automaton::{AutomatonDraft, SILENT, State};
use crate::objects::derivative::Label;
use crate::syntax::formats::names::{Role, distinct};
use crate::syntax::formats::outcome::{GraphOddity, GraphProblem, Reading};
use rustc_hash::FxHashMap;

/// What a picture has in place of a start arrow, if the automaton starts in ⊥.
pub const ACCEPTS_NOTHING: &str = "accepts nothing";
const TOP: &str = "⊤";
const EMPTY_WORDS: [&str; 3] = ["ε", "ϵ", "𝜀"];
const LIKE_EMPTY_WORD: [&str; 9] = ["λ", "Λ", "ɛ", "∈", "eps", "epsilon", "varepsilon", "lambda", "<eps>"];

/// Whether this name, as a label, is surely the letter of that name.
pub fn is_plain_letter(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !is_like_empty_word(name)
}

fn is_like_empty_word(item: &str) -> bool {
    LIKE_EMPTY_WORD.iter().any(|word| word.eq_ignore_ascii_case(item.trim_matches('$')))
}

/// `a|b`, `a b`, `a-z`, `0..9`, `[ab]`, `a/x`, `!a` and `Σ`.
fn is_like_several(item: &str) -> bool {
    let characters = Vec::from_iter(item.chars());
    let is_parted = |three: &[char]| "|+/;:& ".contains(three[1]) && !three[0].is_whitespace();
    matches!(characters[..], [_, '-', _] | ['[', _, .., ']'] | ['{', _, .., '}'] | ['!' | '¬', _, ..] | ['Σ'])
        || characters.windows(3).any(is_parted)
        || item.contains("..")
}

/// The three edges of a fork in the paper's convention, as far as they have been met.
#[derive(Default)]
struct Fan {
    threads: [Option<usize>; 2],
    continuation: Option<usize>,
    line: usize,
}

/// Between nodes. A silent one has no label.
struct Step {
    from: usize,
    label: Option<Label<usize>>,
    to: usize,
}

/// The node that shows each name, unless several do.
pub type Names = FxHashMap<String, Option<usize>>;

impl Reader<'_> {
    pub(super) fn has_start(&self) -> bool {
        (0..self.vertices.len()).any(|node| {
            let vertex = &self.vertices[node];
            (vertex.is_nowhere() && vertex.has_edge_out) || self.says_it_accepts_nothing(node)
        })
    }

    pub(super) fn says_it_accepts_nothing(&self, node: usize) -> bool {
        let vertex = &self.vertices[node];
        vertex.label == ACCEPTS_NOTHING
            && !vertex.has_edge_in
            && !vertex.has_edge_out
            && self.has_shape(node, &["none"])
    }

    fn is_top(&self, node: usize) -> bool {
        self.vertices[node].label == TOP && self.accepts(node) && !self.vertices[node].has_edge_out
    }

    /// A long name is broken over lines.
    fn state_name(&self, node: usize) -> String {
        let label = &self.vertices[node].label;
        if label.is_empty() { self.graph.name_of(node).into() } else { label.replace('\n', "") }
    }

    /// ⊤ may be drawn several times, or not at all. As a thread, it has the number after the last node.
    fn thread_names(&self, states: &[usize]) -> Names {
        let mut names = Names::default();
        for &node in states.iter().filter(|&&node| !self.is_top(node)) {
            names.entry(self.state_name(node)).and_modify(|only| *only = None).or_insert(Some(node));
        }
        names.entry(TOP.into()).or_insert(Some(self.vertices.len()));
        names
    }

    /// A name for each of these states that can be typed.
    pub(super) fn fit_names(&self, nodes: &[usize]) -> Reading<Vec<String>> {
        let shown = Vec::from_iter(nodes.iter().map(|&node| self.state_name(node)));
        let names = distinct(&Vec::from_iter(shown.iter().map(String::as_str)), Role::State, self.budget)?;
        Ok(names.into_iter().map(String::from).collect())
    }

    /// Which thread of a fork the edge leads to, if it has half an arrowhead and that number.
    fn thread(&self, edge: &Edge) -> Option<usize> {
        let look = [Attribute::Arrowhead, Attribute::Label]
            .map(|attribute| self.graph.text(edge.attributes, attribute));
        [["lnormal", "1"], ["rnormal", "2"]].iter().position(|&thread| thread == look)
    }

    pub(super) fn automaton(&mut self) -> Reading<Built> {
        let graph = self.graph;
        let mut fans = OrderedMap::<usize, Fan>::default();
        for edge in &graph.edges {
            self.budget.tick()?;
            if let Some(thread) = self.thread(edge) {
                let fan = fans.entry(edge.from).or_default();
                fan.line = edge.line;
                if fan.threads[thread].replace(edge.to).is_some() {
                    return Err(GraphProblem::BrokenFork.at(edge.line));
                }
            }
        }
        let is_dot = Vec::from_iter(
            (0..graph.nodes.len()).map(|node| self.vertices[node].is_blank && fans.contains_key(&node)),
        );
        let is_state = |node: usize| {
            !is_dot[node] && !self.vertices[node].is_nowhere() && !self.says_it_accepts_nothing(node)
        };
        let states = Vec::from_iter((0..graph.nodes.len()).filter(|&node| is_state(node)));
        let names = self.thread_names(&states);
        let mut starts = Vec::new();
        let mut steps = Vec::new();
        // Each state that forks, and the node that its three edges leave.
        let mut stems = Vec::from_iter(fans.keys().filter(|&&node| !is_dot[node]).map(|&node| (node, node)));
        for edge in &graph.edges {
            let label = graph.edge_label(edge, self.budget)?;
            let is_dashed = graph.text(edge.attributes, Attribute::Style) == "dashed";
            if is_dot[edge.to] {
                if !label.is_empty() || is_dot[edge.from] || self.vertices[edge.from].is_nowhere() {
                    return Err(GraphProblem::BrokenFork.at(edge.line));
                }
                stems.push((edge.from, edge.to));
            } else if self.vertices[edge.from].is_nowhere() {
                if !label.is_empty() && !label.eq_ignore_ascii_case("start") {
                    self.note(GraphOddity::StartLabel, edge.line, &label);
                }
                starts.push(edge.to);
            } else if self.thread(edge).is_some() {
                continue;
            } else if let Some(fan) = fans.get_mut(&edge.from).filter(|_| is_dashed && label.is_empty()) {
                if fan.continuation.replace(edge.to).is_some() {
                    return Err(GraphProblem::BrokenFork.at(edge.line));
                }
            } else if is_dot[edge.from] {
                return Err(GraphProblem::BrokenFork.at(edge.line));
            } else {
                let labels = self.transitions(edge, &label, &names)?;
                steps.extend(labels.into_iter().map(|label| Step { from: edge.from, label, to: edge.to }));
            }
        }
        for (from, hub) in stems {
            let Fan { threads: [Some(r), Some(s)], continuation: Some(to), .. } = fans[&hub] else {
                return Err(GraphProblem::BrokenFork.at(fans[&hub].line));
            };
            steps.push(Step { from, label: Some(Label::Fork(r, s)), to });
        }
        if !starts.is_empty() && !states.iter().any(|&node| self.accepts(node)) {
            self.note(GraphOddity::NothingAccepts, 0, "");
        }
        self.build(&states, starts, &steps)
    }

    /// What the transitions of an edge read.
    pub(super) fn transitions(
        &mut self,
        edge: &Edge,
        shown: &str,
        names: &Names,
    ) -> Reading<Vec<Option<Label<usize>>>> {
        let exact = self.graph.exact(edge.attributes, edge.line)?;
        let label = exact.as_deref().unwrap_or(shown);
        if label.is_empty() {
            return Err(GraphProblem::NoLabel(arrow(self.graph, edge)).at(edge.line));
        }
        let mut items = Vec::new();
        // A comma by itself is a letter.
        for piece in if label == "," { vec![label] } else { split(label, &[',']).collect() } {
            if piece.is_empty() {
                return Err(GraphProblem::EmptyItem(label.into()).at(edge.line));
            }
            let lines = Vec::from_iter(split(piece, &['\n']).filter(|line| !line.is_empty()));
            if lines.len() > 1 {
                self.note(GraphOddity::Lines, edge.line, &labels::one_line(label));
            }
            items.extend(lines);
        }
        items.into_iter().map(|item| self.transition(item, edge.line, names)).collect()
    }

    fn transition(&mut self, item: &str, line: usize, names: &Names) -> Reading<Option<Label<usize>>> {
        self.budget.spend(1 + item.len() / 8)?;
        if EMPTY_WORDS.contains(&item) {
            return Ok(None);
        }
        if let [r, s] = Vec::from_iter(split(item, &['∥']))[..]
            && !r.is_empty()
            && !s.is_empty()
        {
            let thread = |name: &str| {
                let node = names.get(unquoted(name).unwrap_or(name)).copied().flatten();
                node.ok_or_else(|| GraphProblem::UnknownThread(name.into()).at(line))
            };
            return Ok(Some(Label::Fork(thread(r)?, thread(s)?)));
        }
        if !item.ends_with('"') {
            if is_like_empty_word(item) {
                self.note(GraphOddity::LikeEmptyWord, line, item);
            } else if let Some(entity) = labels::unknown_entity(item) {
                self.note(GraphOddity::Entity, line, entity);
            } else if is_like_several(item) {
                self.note(GraphOddity::LikeSeveral, line, item);
            }
        }
        let letter = labels::letter(&labels::one_line(item), &mut self.terms.alphabet);
        Ok(Some(Label::Letter(letter.map_err(|problem| problem.at(line))?)))
    }

    /// An automaton if the steps are deterministic, and else an NFA.
    fn build(&self, nodes: &[usize], starts: Vec<usize>, steps: &[Step]) -> Reading<Built> {
        let proper = Vec::from_iter(nodes.iter().copied().filter(|&node| !self.is_top(node)));
        let names = self.fit_names(&proper)?;
        let mut draft = AutomatonDraft::default();
        let mut state_of = vec![State::TOP; self.vertices.len() + 1];
        for (&node, name) in proper.iter().zip(&names) {
            state_of[node] = draft.state(name);
            if self.accepts(node) {
                draft.accept(state_of[node]);
            }
        }
        let mut starts = Vec::from_iter(starts.into_iter().map(|node| state_of[node]));
        starts.sort_unstable();
        starts.dedup();
        let mut is_deterministic = starts.len() <= 1;
        let mut targets = FxHashMap::default();
        for step in steps {
            self.budget.tick()?;
            let label = step.label.map_or(Ok(SILENT), |label| label.try_map(|node| Ok(state_of[node])))?;
            let target = state_of[step.to];
            is_deterministic &=
                step.label.is_some() && *targets.entry((step.from, label)).or_insert(target) == target;
            draft.connect(state_of[step.from], label, target);
        }
        let alphabet = &self.terms.alphabet;
        Ok(Built::from(if is_deterministic {
            draft.finish(starts.first().copied().unwrap_or(State::BOT), alphabet, self.budget)?
        } else {
            draft.finish_nfa(&starts, alphabet, self.budget)?
        }))
    }
}
