//! The members of any grammar that a word automaton accepts, or those that it rejects.
//!
//! This is the construction of Bar-Hillel, Perles and Shamir. A *triple* has the members of a node that lead
//! the automaton from one state to another, and a pomset that is no word leads every state to ⊥. Triples are
//! found from the start down, so a node is only tried in the states in which it is read.

use super::to_grammar::grammar_from;
use crate::algorithms::equations::smallest::{Smallest, prune};
use crate::algorithms::equations::system::{Language, Node, System};
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::automaton::{Automaton, State};
use crate::objects::derivative::Label;
use crate::objects::grammar::{Grammar, NonTerminal};
use crate::objects::term::{Form, Terms};
use rustc_hash::FxHashMap;

/// A grammar for the members of `language` that `words` accepts from `start`, or else for the others. The
/// language is a grammar or an automaton, and `words` is deterministic and has no fork.
pub fn with_words(
    terms: &Terms,
    language: Language<'_>,
    (words, start): (&Automaton, State),
    keeps_accepted: bool,
    budget: &Budget,
) -> Limited<(Grammar, NonTerminal)> {
    let (mut system, root) = System::of(terms, language, budget)?;
    let smallest = prune(&mut system, budget)?;
    let (frames, non_empty, pending) = Default::default();
    let mut triples = Triples { system, smallest, words, keeps_accepted, budget, frames, non_empty, pending };
    triples.frames.insert((root, start), Frame::default());
    let mut opened = 0;
    while opened < triples.frames.len() {
        triples.open(opened)?;
        opened += 1;
        while let Some((caller, state, triple)) = triples.pending.pop() {
            triples.resume(caller, state, triple)?;
        }
    }
    let Triples { mut system, frames, .. } = triples;
    let is_wanted = |q| words.accepts(q) == keeps_accepted;
    let wanted = frames[0].ends.iter().filter(|end| is_wanted(*end.0)).map(|(_, end)| end.0).collect();
    for (triple, alternatives) in frames.into_values().flat_map(|frame| frame.ends.into_values()) {
        system.define(triple, alternatives);
    }
    let root = system.sum(wanted);
    grammar_from(&terms.alphabet, system, root, budget)
}

/// A node that is begun in some state.
#[derive(Default)]
struct Frame {
    /// By the state that it ends in: the triple, and its alternatives.
    ends: OrderedMap<State, (Node, Vec<Node>)>,
    callers: Vec<Caller>,
}

/// A frame that waits for a part of its node, which stands between `before` and `after`.
#[derive(Clone, Copy)]
struct Caller {
    frame: usize,
    before: Node,
    after: Node,
}

struct Triples<'a> {
    system: System,
    smallest: Smallest,
    words: &'a Automaton,
    keeps_accepted: bool,
    budget: &'a Budget,
    frames: OrderedMap<(Node, State), Frame>,
    non_empty: FxHashMap<Node, Node>,
    /// Callers, each with a state in which its part ends, and that triple.
    pending: Vec<(Caller, State, Node)>,
}

impl Triples<'_> {
    fn open(&mut self, frame: usize) -> Limited<()> {
        self.budget.tick()?;
        let (node, from) = self.frames.keys()[frame];
        let alone = Caller { frame, before: Node::ONE, after: Node::ONE };
        match self.system.form(node) {
            Form::One => self.end(frame, from, Node::ONE),
            Form::Letter(a) => self.end(frame, self.words.target(from, Label::Letter(a)), node),
            Form::Sum(x, y) => [x, y].into_iter().for_each(|part| self.call(alone, part, from)),
            Form::Seq(x, after) => self.call(Caller { after, ..alone }, x, from),
            Form::Par(x, y) => {
                for (part, other) in [(x, y), (y, x)] {
                    if self.smallest.nullable(other) {
                        self.call(alone, part, from);
                    }
                }
                let both = Form::Par(self.non_empty(x)?, self.non_empty(y)?);
                let both = self.system.push(both);
                self.end(frame, State::BOT, both);
            }
            // Only expressions have closures.
            Form::Zero | Form::Star(_) | Form::Dagger(_) => {}
        }
        Ok(())
    }

    fn call(&mut self, caller: Caller, part: Node, from: State) {
        if from == State::BOT {
            return self.pending.push((caller, from, part));
        }
        let callee = self.frames.entry((part, from)).or_default();
        callee.callers.push(caller);
        self.pending.extend(callee.ends.iter().map(|(&to, end)| (caller, to, end.0)));
    }

    fn resume(&mut self, Caller { frame, before, after }: Caller, state: State, triple: Node) -> Limited<()> {
        let read = self.system.push_reduced(Form::Seq(before, triple));
        match after {
            Node::ONE => self.end(frame, state, read),
            _ => self.call(Caller { frame, before: read, after: Node::ONE }, after, state),
        }
        self.budget.tick()
    }

    fn end(&mut self, frame: usize, to: State, alternative: Node) {
        if to == State::BOT && self.keeps_accepted {
            return;
        }
        if !self.frames[frame].ends.contains_key(&to) {
            let (node, from) = self.frames.keys()[frame];
            let triple = self.copy_of(node, &format!("_{}_{}", self.words.name(from), self.words.name(to)));
            self.frames[frame].ends.insert(to, (triple, Vec::new()));
            self.pending.extend(self.frames[frame].callers.iter().map(|&caller| (caller, to, triple)));
        }
        self.frames[frame].ends[&to].1.push(alternative);
    }

    /// A new node, which is named after `node` if that has a name.
    fn copy_of(&mut self, node: Node, suffix: &str) -> Node {
        self.system.placeholder(self.system.name(node).map(|name| format!("{name}{suffix}")))
    }

    /// The members of `node` but for the empty one.
    fn non_empty(&mut self, node: Node) -> Limited<Node> {
        if !self.smallest.nullable(node) {
            return Ok(node);
        }
        if let Some(&known) = self.non_empty.get(&node) {
            return Ok(known);
        }
        let (copy, form, budget) = (self.copy_of(node, "'"), self.system.form(node), self.budget);
        self.non_empty.insert(node, copy);
        let operands = form.operands().map(|x| budget.descend(|| self.non_empty(x)));
        let mut alternatives = operands.collect::<Limited<Vec<_>>>()?;
        // In a product, either the first half is not empty, or the second is all there is.
        if let Some((how, (_, second))) = form.composition().zip(self.system.halves(node)) {
            alternatives[0] = self.system.push(how.product(alternatives[0], second));
        }
        self.system.define(copy, alternatives);
        Ok(copy)
    }
}
