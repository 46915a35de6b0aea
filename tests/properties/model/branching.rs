//! Branching automata (Lodaya and Weil), by listing their paths.

use super::universe::{Language, Universe};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Branching {
    pub starts: Vec<String>,
    pub accepting: Vec<String>,
    /// A state, a letter and a state.
    pub steps: Vec<[String; 3]>,
    pub forks: Vec<(String, Vec<String>)>,
    pub joins: Vec<(Vec<String>, String)>,
}

/// What the paths between each two states read.
type Paths<'a, U> = BTreeMap<(&'a str, &'a str), Language<U>>;

impl Branching {
    /// From one line of rows, as pomsh prints them.
    pub fn read(text: &str) -> Self {
        let rows =
            text.strip_prefix("branching { ").and_then(|rest| rest.strip_suffix(" }")).expect("a block");
        let mut automaton = Self::default();
        for row in rows.split("; ") {
            let words =
                row.split(|c: char| !c.is_alphanumeric() && c != '\'').filter(|word| !word.is_empty());
            let words = Vec::from_iter(words.map(String::from));
            match (words[0].as_str(), &words[1..]) {
                ("start", states) => automaton.starts = states.to_vec(),
                ("accept", states) => automaton.accepting = states.to_vec(),
                ("states", _) => {}
                ("delta", [from, letter, targets @ ..]) => {
                    automaton.steps.extend(targets.iter().map(|to| [from, letter, to].map(String::clone)));
                }
                ("fork", [from, threads @ ..]) => automaton.forks.push((from.clone(), threads.to_vec())),
                ("join", [threads @ .., to]) => automaton.joins.push((threads.to_vec(), to.clone())),
                _ => panic!("{row} is no row"),
            }
        }
        automaton
    }

    pub fn members<U: Universe>(&self, universe: &U) -> Language<U> {
        let mut members = BTreeSet::new();
        if self.starts.iter().any(|start| self.accepting.contains(start)) {
            members.insert(universe.empty());
        }
        for ((from, to), read) in self.paths(universe) {
            if self.starts.iter().any(|q| q == from) && self.accepting.iter().any(|q| q == to) {
                members.extend(read);
            }
        }
        members
    }

    fn paths<U: Universe>(&self, universe: &U) -> Paths<'_, U> {
        let mut paths = Paths::<U>::new();
        for [from, letter, to] in &self.steps {
            paths.entry((from, to)).or_default().extend(universe.letter(letter));
        }
        loop {
            let mut longer = paths.clone();
            for (&(p, q), first) in &paths {
                for (&(_, r), second) in paths.iter().filter(|((from, _), _)| *from == q) {
                    longer.entry((p, r)).or_default().extend(universe.sequential(first, second));
                }
            }
            for (from, beginnings) in &self.forks {
                for (ends, to) in self.joins.iter().filter(|(ends, _)| ends.len() == beginnings.len()) {
                    longer
                        .entry((from, to))
                        .or_default()
                        .extend(side_by_side(universe, &paths, beginnings, ends));
                }
            }
            if longer == paths {
                return paths;
            }
            paths = longer;
        }
    }
}

/// A path from each of `beginnings`, with `ends` in any order.
fn side_by_side<U: Universe>(
    universe: &U,
    paths: &Paths<'_, U>,
    beginnings: &[String],
    ends: &[String],
) -> Language<U> {
    let Some((first, others)) = beginnings.split_first() else { return BTreeSet::from([universe.empty()]) };
    let mut read = BTreeSet::new();
    for (place, end) in ends.iter().enumerate() {
        if let Some(thread) = paths.get(&(first.as_str(), end.as_str())) {
            let other_ends = [&ends[..place], &ends[place + 1..]].concat();
            read.extend(universe.parallel(thread, &side_by_side(universe, paths, others, &other_ends)));
        }
    }
    read
}

impl fmt::Display for Branching {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rows = vec![
            format!("start {{{}}}", self.starts.join(", ")),
            format!("accept {{{}}}", self.accepting.join(", ")),
        ];
        rows.extend(self.steps.iter().map(|[from, letter, to]| format!("delta({from}, {letter}) = {to}")));
        rows.extend(self.forks.iter().map(|(from, to)| format!("fork({from}) = {}", to.join(", "))));
        rows.extend(self.joins.iter().map(|(from, to)| format!("join({}) = {to}", from.join(", "))));
        write!(formatter, "branching {{ {} }}", rows.join("; "))
    }
}
