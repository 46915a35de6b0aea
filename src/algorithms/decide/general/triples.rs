//! A word level on which the included side is context-free, by the triple construction.
//!
//! The including side is a deterministic automaton, built as needed. A *triple* says that some word of a
//! node leads that automaton from one state to another. There are finitely many, and they are a least
//! fixed point, found here as in Earley's algorithm with states for positions: a *frame* is a node begun
//! in a state, and an *item* says that the frame can reach a state with some node left to read.
//!
//! Items are taken in order of the events read since the very start, so each is first found with a
//! smallest word. A state is a set, and a smaller set accepts less, so an item is dropped when an earlier
//! one differs only in having a subset. Listing all triples bottom-up, as the textbook does, was turned
//! down: it needs the whole automaton, and tries each node from states in which it is never read.

use crate::algorithms::decide::rational::levels::{Atom, Kind};
use crate::algorithms::decide::rational::subsets::Subsets;
use crate::algorithms::equations::system::Node;
use crate::algorithms::equations::views::Level;
use crate::base::budget::Budget;
use crate::base::limits::{COUNT_CEILING, Limit, Limited};
use crate::base::thresholds::RIVALS;
use crate::base::{OrderedMap, is_subset};
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::term::Form;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct State {
    set: u32,
    /// How many more atoms the word needs before it counts.
    atoms_missing: u8,
}

/// What an item has read since the one before it in its frame.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Read {
    Nothing,
    Atom(u32),
    /// The word of this item, which ends another frame.
    Word(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    frame: usize,
    /// `1` once the frame has ended.
    rest: Node,
    state: State,
    /// Since the frame began.
    events: u64,
    before: Option<usize>,
    read: Read,
}

struct Frame {
    /// The fewest events that lead up to it.
    offset: u64,
    /// The items that wait for it, each with the node that it goes on with.
    callers: Vec<(usize, Node)>,
    ends: Vec<usize>,
}

/// Some word of `node` leads from the set `from` to the set `to`.
pub struct Triple {
    pub node: Node,
    pub from: u32,
    pub to: u32,
    pub events: u64,
    end: usize,
}

pub struct Triples<'a> {
    level: &'a Level,
    atoms: &'a [Atom],
    pub subsets: Subsets<'a>,
    start: State,
    frames: OrderedMap<(Node, State), Frame>,
    items: Vec<Item>,
    seen: FxHashSet<(usize, Node, State)>,
    rivals: FxHashMap<(usize, Node, u8), Vec<u32>>,
    /// By events, then small sets first, since they drop the most.
    queue: BinaryHeap<Reverse<(u64, usize, Item)>>,
}

impl<'a> Triples<'a> {
    /// Prepares to run the tests `included` against all of `others`, on words of at least `shortest` atoms.
    pub fn new(
        level: &'a Level,
        atoms: &'a [Atom],
        [included, others]: [&[u32]; 2],
        shortest: u8,
        budget: &Budget,
    ) -> Limited<Self> {
        let mut subsets = Subsets::new(level, atoms);
        let starts = Vec::from_iter(others.iter().map(|&t| subsets.nfa.start(level.roots[t as usize], t)));
        let start = State { set: subsets.state_of(&starts, budget)?, atoms_missing: shortest };
        let (frames, items, seen, rivals, queue) = Default::default();
        let mut triples = Self { level, atoms, subsets, start, frames, items, seen, rivals, queue };
        for &test in included {
            triples.frame_for(level.roots[test as usize], start, 0);
        }
        Ok(triples)
    }

    /// A smallest word of the first of the included tests that none of the others accepts, if one has fewer
    /// than `bound` events.
    pub fn first_rejected(&mut self, bound: u64, budget: &Budget) -> Limited<Option<Triple>> {
        while let Some(end) = self.next_end(bound, budget)? {
            if self.items[end].frame == 0 && self.tests_passed(end).is_empty() {
                return Ok(Some(self.triple(end)));
            }
        }
        Ok(None)
    }

    /// The triples found so far, frame by frame.
    pub fn found(&self) -> impl Iterator<Item = Triple> {
        self.frames.values().flat_map(|frame| &frame.ends).map(|&end| self.triple(end))
    }

    /// The examples of the atoms of a smallest word for `triple`.
    pub fn word(&self, triple: &Triple, budget: &Budget) -> Limited<Vec<Pomset>> {
        if triple.events > budget.limits.events {
            return Err(Limit::Events(budget.limits.events));
        }
        let (mut word, mut pending) = (Vec::new(), vec![triple.end]);
        while let Some(item) = pending.pop().map(|item| self.items[item]) {
            budget.tick()?;
            if item.events > 0 {
                pending.extend(item.before);
                match item.read {
                    Read::Nothing => {}
                    Read::Atom(atom) => word.push(self.atoms[atom as usize].example),
                    Read::Word(end) => pending.push(end),
                }
            }
        }
        word.reverse();
        Ok(word)
    }

    fn triple(&self, end: usize) -> Triple {
        let Item { frame, state, events, .. } = self.items[end];
        let (node, from) = self.frames.keys()[frame];
        Triple { node, from: from.set, to: state.set, events, end }
    }

    fn tests_passed(&self, end: usize) -> Vec<u32> {
        self.subsets.nfa.accepted_tags(self.subsets.sets.get(self.items[end].state.set as usize))
    }

    /// Works until some frame ends in a new way, and gives that item.
    fn next_end(&mut self, bound: u64, budget: &Budget) -> Limited<Option<usize>> {
        while let Some(Reverse((total, _, item))) = self.queue.pop().filter(|next| next.0.0 < bound) {
            if !self.is_new(item, budget)? {
                continue;
            }
            let here = self.items.len();
            self.items.push(item);
            match self.level.graph.form(item.rest) {
                Form::One if item.rest == Node::ONE => {
                    self.frames[item.frame].ends.push(here);
                    for index in 0..self.frames[item.frame].callers.len() {
                        budget.tick()?;
                        self.resume(self.frames[item.frame].callers[index], here);
                    }
                    return Ok(Some(here));
                }
                Form::One => self.go_on(here, Node::ONE),
                Form::Sum(x, y) => [x, y].into_iter().for_each(|next| self.go_on(here, next)),
                Form::Seq(x, y) => self.call(here, x, y, total, budget)?,
                Form::Star(x) => {
                    self.go_on(here, Node::ONE);
                    self.call(here, x, item.rest, total, budget)?;
                }
                _ => self.read_atoms(here, budget)?,
            }
        }
        Ok(None)
    }

    fn is_new(&mut self, Item { frame, rest, state, .. }: Item, budget: &Budget) -> Limited<bool> {
        if !self.seen.insert((frame, rest, state)) {
            return Ok(false);
        }
        let (sets, rivals) =
            (&self.subsets.sets, self.rivals.entry((frame, rest, state.atoms_missing)).or_default());
        budget.spend(2 + rivals.len())?;
        let members = sets.get(state.set as usize);
        let is_new = !rivals.iter().any(|&set| is_subset(sets.get(set as usize), members));
        rivals.extend((is_new && rivals.len() < RIVALS).then_some(state.set));
        Ok(is_new)
    }

    fn add(&mut self, item: Item) {
        let item = Item { events: item.events.min(COUNT_CEILING), ..item };
        if item.rest != Node::ZERO && !self.seen.contains(&(item.frame, item.rest, item.state)) {
            let total = (self.frames[item.frame].offset + item.events).min(COUNT_CEILING);
            self.queue.push(Reverse((total, self.subsets.sets.get(item.state.set as usize).len(), item)));
        }
    }

    fn go_on(&mut self, here: usize, rest: Node) {
        self.add(Item { rest, before: Some(here), read: Read::Nothing, ..self.items[here] });
    }

    fn frame_for(&mut self, node: Node, state: State, offset: u64) -> usize {
        self.frames.get_index_of(&(node, state)).unwrap_or_else(|| {
            let new = Frame { offset, callers: Vec::new(), ends: Vec::new() };
            let (frame, _) = self.frames.insert_full((node, state), new);
            self.add(Item { frame, rest: node, state, events: 0, before: None, read: Read::Nothing });
            frame
        })
    }

    fn call(&mut self, here: usize, first: Node, then: Node, total: u64, budget: &Budget) -> Limited<()> {
        let frame = self.frame_for(first, self.items[here].state, total);
        self.frames[frame].callers.push((here, then));
        for index in 0..self.frames[frame].ends.len() {
            budget.tick()?;
            self.resume((here, then), self.frames[frame].ends[index]);
        }
        Ok(())
    }

    fn resume(&mut self, (caller, rest): (usize, Node), end: usize) {
        let (Item { frame, events, .. }, ended) = (self.items[caller], self.items[end]);
        let (state, events) = (ended.state, events + ended.events);
        self.add(Item { frame, rest, state, events, before: Some(caller), read: Read::Word(end) });
    }

    fn read_atoms(&mut self, here: usize, budget: &Budget) -> Limited<()> {
        let Item { frame, rest: leaf, state, events, .. } = self.items[here];
        for index in 0..self.subsets.atoms_at(leaf).len() {
            budget.tick()?;
            let atom = self.subsets.atoms_at(leaf)[index];
            let set = self.subsets.after(state.set, atom, budget)?;
            self.add(Item {
                frame,
                rest: Node::ONE,
                state: State { set, atoms_missing: state.atoms_missing.saturating_sub(1) },
                events: events + self.atoms[atom as usize].events,
                before: Some(here),
                read: Read::Atom(atom),
            });
        }
        Ok(())
    }
}

/// The kinds of a word level below the top: those of the words of two or more atoms.
pub fn word_kinds(
    level: &Level,
    atoms: &[Atom],
    tests @ [included, _]: [&[u32]; 2],
    bound: u64,
    pomsets: &mut Pomsets,
    budget: &Budget,
) -> Limited<Vec<Kind>> {
    let mut triples = Triples::new(level, atoms, tests, 2, budget)?;
    while triples.next_end(bound, budget)?.is_some() {}
    let mut kinds = Vec::new();
    for &test in included {
        let mut met = FxHashSet::default();
        for &end in &triples.frames[&(level.roots[test as usize], triples.start)].ends {
            let others = triples.tests_passed(end);
            if triples.items[end].state.atoms_missing == 0 && met.insert(others.clone()) {
                let word = triples.word(&triples.triple(end), budget)?;
                kinds.push(Kind::of_word(level.how, test, others, &word, pomsets, budget)?);
            }
        }
    }
    Ok(kinds)
}
