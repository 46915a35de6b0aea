//! A word level on which the left operand is context-free, by the triple construction.
//!
//! The right operand's tests are one deterministic automaton. An *item* stands for the words that lead it from
//! where a node of the left operand was begun to some state, with some node left to read. As in Earley's algorithm,
//! the last part of a rule is not begun afresh, so a right-linear operand has items in proportion to the states,
//! and not to their pairs. A comparison keeps one word of the least items; here all are kept, with every way to them.

use super::alphabets::{Alphabets, Selection};
use crate::algorithms::equations::system::Node;
use crate::algorithms::equations::views::{Level, Operands};
use crate::algorithms::words::minimise::minimise;
use crate::algorithms::words::nfa::{Dfa, Edge, Nfa};
use crate::algorithms::words::stack_automaton::write_out;
use crate::algorithms::words::subsets::determinise;
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::Form;

/// Some words of an item, from those of other items.
#[derive(Clone)]
pub enum Way {
    Empty,
    Same(usize),
    Read(usize, Selection),
    Both(usize, usize),
}

/// The kinds of a word level. They overlap: each has one test of the left operand, and exactly the right operand's.
pub struct WordTriples {
    /// For each kind, the tests that its words pass, sorted, and the items that have them.
    pub kinds: OrderedMap<Vec<u32>, Vec<usize>>,
    /// By item.
    pub ways: Vec<Vec<Way>>,
}

impl WordTriples {
    /// Below the top, only words of two or more symbols have a kind.
    pub fn of(alphabets: &Alphabets, depth: usize, budget: &Budget) -> Limited<Self> {
        let asked = &alphabets.levels[depth];
        let symbols = alphabets.symbols_by_leaf(depth, budget)?;
        let right = RightTests::of(alphabets, depth, &symbols, budget)?;
        let start = Position { state: Some(right.dfa.starts[0]), missing: if depth == 0 { 0 } else { 2 } };
        let mut chart = Chart {
            alphabets,
            level: &asked.level,
            symbols: &symbols,
            dfa: &right.dfa,
            frames: OrderedMap::default(),
            items: OrderedMap::default(),
        };
        let tests = Vec::from_iter(asked.tests_of(Operands::LEFT));
        let frames =
            Vec::from_iter(tests.iter().map(|&test| chart.frame(asked.level.roots[test as usize], start)));
        let mut next = 0;
        while next < chart.items.len() {
            budget.spend(chart.expand(next))?;
            next += 1;
        }
        let mut kinds = OrderedMap::<Vec<u32>, Vec<usize>>::default();
        for (test, frame) in tests.into_iter().zip(frames) {
            for &end in &chart.frames[frame].ends {
                let Position { state, missing } = chart.items.keys()[end].position;
                let mut passed = state.map_or(Vec::new(), |state| right.passed[state as usize].clone());
                budget.spend(1 + passed.len())?;
                if let Err(place) = passed.binary_search(&test) {
                    passed.insert(place, test);
                }
                if missing == 0 {
                    kinds.entry(passed).or_default().push(end);
                }
            }
        }
        kinds.sort_unstable_keys();
        Ok(Self { kinds, ways: chart.items.into_values().collect() })
    }
}

/// The smallest deterministic automaton that tells which of the right operand's tests a word passes.
struct RightTests {
    dfa: Dfa,
    /// By state, sorted.
    passed: Vec<Vec<u32>>,
}

impl RightTests {
    fn of(alphabets: &Alphabets, depth: usize, symbols: &[Vec<u32>], budget: &Budget) -> Limited<Self> {
        let asked = &alphabets.levels[depth];
        let roots = asked.tests_of(Operands::RIGHT).map(|test| (test, asked.level.roots[test as usize]));
        let symbols_at = |node| asked.level.leaf_at(node).map_or(&[][..], |leaf| &symbols[leaf as usize]);
        let (nfa, tests) = write_out(&asked.level.graph, roots, 0, symbols_at, budget)?;
        // A last symbol for each test keeps those states apart that pass different ones.
        let first_mark = symbols.iter().flatten().max().map_or(0, |last| last + 1);
        let end = nfa.state_count() as u32;
        let mut marked = Nfa::with_starts(nfa.starts.len());
        for state in nfa.states() {
            budget.spend(1 + nfa.edges(state).len())?;
            let mut edges = nfa.edges(state).to_vec();
            if nfa.accepts(state) {
                edges.push(Edge { symbol: first_mark + tests[state as usize], target: end });
            }
            marked.push_state(false, &mut edges);
        }
        marked.push_state(true, &mut Vec::new());
        let symbol_count = first_mark as usize + asked.level.roots.len();
        let dfa = minimise(&determinise(&marked, symbol_count, budget)?, budget)?.dfa;
        let marks =
            |state| dfa.edges(state).iter().filter_map(|edge| edge.symbol.checked_sub(first_mark)).collect();
        Ok(Self { passed: dfa.states().map(marks).collect(), dfa })
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position {
    /// `None` once no test of the right operand can be passed.
    state: Option<u32>,
    /// How many more symbols the word needs before it counts.
    missing: u8,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Item {
    frame: usize,
    /// `1` once the frame has ended.
    rest: Node,
    position: Position,
}

/// A node that is begun at a position.
#[derive(Default)]
struct Frame {
    /// The items that wait for it, each with the node that it goes on with.
    callers: Vec<(usize, Node)>,
    ends: Vec<usize>,
}

struct Chart<'a> {
    alphabets: &'a Alphabets,
    level: &'a Level,
    /// By leaf.
    symbols: &'a [Vec<u32>],
    dfa: &'a Dfa,
    frames: OrderedMap<(Node, Position), Frame>,
    items: OrderedMap<Item, Vec<Way>>,
}

impl Chart<'_> {
    fn frame(&mut self, node: Node, position: Position) -> usize {
        self.frames.get_index_of(&(node, position)).unwrap_or_else(|| {
            let (frame, _) = self.frames.insert_full((node, position), Frame::default());
            self.add(Item { frame, rest: node, position }, Way::Empty);
            frame
        })
    }

    fn add(&mut self, item: Item, way: Way) {
        if item.rest != Node::ZERO {
            self.items.entry(item).or_default().push(way);
        }
    }

    /// Adds all that follows from one item, and gives the steps that this took.
    fn expand(&mut self, here: usize) -> usize {
        let item = self.items.keys()[here];
        let form = self.level.graph.form(item.rest);
        let mut go_on = |rest| self.add(Item { rest, ..item }, Way::Same(here));
        4 + match form {
            Form::One if item.rest == Node::ONE => {
                self.frames[item.frame].ends.push(here);
                let callers = self.frames[item.frame].callers.clone();
                callers.iter().for_each(|&(caller, then)| self.resume(caller, here, then));
                callers.len()
            }
            Form::Zero => 0,
            Form::One => {
                go_on(Node::ONE);
                1
            }
            Form::Sum(x, y) => {
                go_on(x);
                go_on(y);
                2
            }
            Form::Seq(x, y) => self.read(here, x, y),
            Form::Star(x) => {
                go_on(Node::ONE);
                self.read(here, x, item.rest)
            }
            _ => self.read(here, item.rest, Node::ONE),
        }
    }

    fn read(&mut self, here: usize, first: Node, then: Node) -> usize {
        let Item { frame, position, .. } = self.items.keys()[here];
        let Some(leaf) = self.level.leaf_at(first) else {
            let called = self.frame(first, position);
            self.frames[called].callers.push((here, then));
            let ends = self.frames[called].ends.clone();
            ends.iter().for_each(|&end| self.resume(here, end, then));
            return ends.len();
        };
        let symbols = &self.symbols[leaf as usize];
        let dead = self.dfa.state_count() as u32;
        let edge = |&symbol: &u32| {
            let target = position.state.and_then(|state| self.dfa.targets(state, symbol).next());
            Edge { symbol, target: target.unwrap_or(dead) }
        };
        let mut edges = Vec::from_iter(symbols.iter().map(edge));
        edges.sort_unstable();
        for (target, selection) in self.alphabets.selections(&edges) {
            let state = Some(target).filter(|&target| target != dead);
            if state.is_some() || !self.alphabets.required.includes(Operands::RIGHT) {
                let position = Position { state, missing: position.missing.saturating_sub(1) };
                self.add(Item { frame, rest: then, position }, Way::Read(here, selection));
            }
        }
        4 * symbols.len()
    }

    fn resume(&mut self, caller: usize, end: usize, then: Node) {
        let frame = self.items.keys()[caller].frame;
        let position = self.items.keys()[end].position;
        self.add(Item { frame, rest: then, position }, Way::Both(caller, end));
    }
}
