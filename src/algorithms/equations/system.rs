//! Any language as a system of equations: a graph of expression nodes that may have cycles.
//!
//! A state `q` is the equation `q = 1 + a · δ(q, a) + (r ∥ s) · γ(q, r, s) + …` of Theorem 6.1, and a
//! non-terminal is the sum of its rules. The language of a node is the least solution.

use crate::base::arena_id;
use crate::base::budget::Budget;
use crate::base::components::Components;
use crate::base::limits::Limited;
use crate::objects::alphabet::Letter;
use crate::objects::automaton::{Automaton, State};
use crate::objects::derivative::Label;
use crate::objects::grammar::{BodyForm, Grammar, NonTerminal};
use crate::objects::term::{Composition, Form, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// A pomset language, in any of the paper's three presentations.
#[derive(Clone, Copy)]
pub enum Language<'a> {
    Expression(Term),
    Automaton(&'a Automaton, State),
    Grammar(&'a Grammar, NonTerminal),
}

impl Language<'_> {
    pub fn expression(self) -> Option<Term> {
        if let Self::Expression(e) = self { Some(e) } else { None }
    }

    pub fn expressions([x, y]: [Self; 2]) -> Option<[Term; 2]> {
        Some([x.expression()?, y.expression()?])
    }
}

/// A new language, which holds its automaton or grammar.
#[derive(Debug)]
pub enum Built {
    Expression(Term),
    Automaton(Automaton, State),
    Grammar(Grammar, NonTerminal),
}

impl Built {
    pub fn language(&self) -> Language<'_> {
        match self {
            Self::Expression(e) => Language::Expression(*e),
            Self::Automaton(automaton, start) => Language::Automaton(automaton, *start),
            Self::Grammar(grammar, start) => Language::Grammar(grammar, *start),
        }
    }
}

impl From<(Automaton, State)> for Built {
    fn from((automaton, start): (Automaton, State)) -> Self {
        Self::Automaton(automaton, start)
    }
}

impl From<(Grammar, NonTerminal)> for Built {
    fn from((grammar, start): (Grammar, NonTerminal)) -> Self {
        Self::Grammar(grammar, start)
    }
}

arena_id! {
    /// A node of a [`System`]. Nodes are numbered by a walk over the input, so their order, unlike
    /// that of terms, does not depend on what was typed earlier.
    Node
}

impl Node {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);
}

/// Every cycle passes through a named node, which is a state or a non-terminal.
#[derive(Clone)]
pub struct System {
    forms: Vec<Form<Node>>,
    names: FxHashMap<Node, Box<str>>,
    of_term: FxHashMap<Term, Node>,
}

impl Default for System {
    fn default() -> Self {
        let mut forms = Vec::with_capacity(32);
        forms.extend([Form::Zero, Form::One]);
        Self { forms, names: FxHashMap::default(), of_term: FxHashMap::default() }
    }
}

impl System {
    /// A system with just this language, and its node.
    pub fn of(terms: &Terms, language: Language<'_>, budget: &Budget) -> Limited<(Self, Node)> {
        let mut system = Self::default();
        let root = system.add(terms, language, budget)?;
        Ok((system, root))
    }

    pub fn add(&mut self, terms: &Terms, language: Language<'_>, budget: &Budget) -> Limited<Node> {
        match language {
            Language::Expression(e) => self.add_expression(terms, e, budget),
            Language::Automaton(automaton, start) => self.add_automaton(automaton, start, budget),
            Language::Grammar(grammar, start) => self.add_grammar(grammar, start, budget),
        }
    }

    fn add_expression(&mut self, terms: &Terms, e: Term, budget: &Budget) -> Limited<Node> {
        let subterms = terms.subterms(e, budget)?;
        self.of_term.reserve(subterms.len() + 2);
        self.of_term.extend([(Term::ZERO, Node::ZERO), (Term::ONE, Node::ONE)]);
        for f in subterms {
            budget.tick()?;
            if !self.of_term.contains_key(&f) {
                let node = self.push(terms.form(f).try_map(|g| Ok(self.of_term[&g]))?);
                self.of_term.insert(f, node);
            }
        }
        Ok(self.of_term[&e])
    }

    fn add_automaton(&mut self, automaton: &Automaton, start: State, budget: &Budget) -> Limited<Node> {
        let support = automaton.support(start, budget)?;
        let mut node_of = vec![Node::ZERO; automaton.state_count()];
        self.names.reserve(support.len());
        for &q in &support {
            budget.tick()?;
            node_of[q.index()] = self.declare(&automaton.name(q));
        }
        let mut of_label = FxHashMap::default();
        for &q in &support {
            let mut alternatives = Vec::from_iter(automaton.accepts(q).then_some(Node::ONE));
            for transition in automaton.transitions(q) {
                budget.tick()?;
                if automaton.is_silent(transition) {
                    alternatives.push(self.push(Form::Seq(Node::ONE, node_of[transition.target.index()])));
                    continue;
                }
                let read = *of_label.entry(transition.label).or_insert_with(|| {
                    self.push(match transition.label {
                        Label::Letter(a) => Form::Letter(a),
                        Label::Fork(r, s) => Form::Par(node_of[r.index()], node_of[s.index()]),
                    })
                });
                alternatives.push(self.push(Form::Seq(read, node_of[transition.target.index()])));
            }
            self.define(node_of[q.index()], alternatives);
        }
        Ok(node_of[start.index()])
    }

    fn add_grammar(&mut self, grammar: &Grammar, start: NonTerminal, budget: &Budget) -> Limited<Node> {
        let named: Vec<Node> = grammar.non_terminals().map(|x| self.declare(grammar.name(x))).collect();
        let mut bodies: Vec<Node> = Vec::new();
        for body in grammar.bodies() {
            budget.tick()?;
            bodies.push(match grammar.form(body) {
                BodyForm::Empty => Node::ONE,
                BodyForm::Letter(a) => self.push(Form::Letter(a)),
                BodyForm::NonTerminal(x) => named[x.index()],
                BodyForm::Product(how, s, t) => self.push(how.product(bodies[s.index()], bodies[t.index()])),
            });
        }
        for x in grammar.non_terminals() {
            self.define(named[x.index()], grammar.rules(x).map(|body| bodies[body.index()]).collect());
        }
        Ok(named[start.index()])
    }

    /// Adds a copy of `other`, and gives what its `root` has become.
    pub fn append(&mut self, other: &Self, root: Node, budget: &Budget) -> Limited<Node> {
        let shift = self.len() - 2;
        let moved = |node: Node| if node <= Node::ONE { node } else { Node::at(node.index() + shift) };
        for node in other.nodes().skip(2) {
            budget.tick()?;
            let copy = self.placeholder(other.name(node));
            self.set(copy, other.form(node).try_map(|operand| Ok(moved(operand)))?);
        }
        Ok(moved(root))
    }

    pub fn push(&mut self, form: Form<Node>) -> Node {
        self.forms.push(form);
        Node::at(self.forms.len() - 1)
    }

    /// `form`, with the laws of `0` and `1` applied at its root.
    pub fn push_reduced(&mut self, form: Form<Node>) -> Node {
        form.reduced(Node::ZERO, Node::ONE).unwrap_or_else(|| self.push(form))
    }

    pub fn sum(&mut self, summands: Vec<Node>) -> Node {
        summands.into_iter().rfold(Node::ZERO, |rest, one| self.push_reduced(Form::Sum(one, rest)))
    }

    /// `node` composed with itself, by squaring, so that a power takes few nodes.
    pub fn power(&mut self, how: Composition, node: Node, exponent: u64) -> Node {
        if exponent == 0 {
            return Node::ONE;
        }
        let half = self.power(how, node, exponent / 2);
        let square = self.push_reduced(how.product(half, half));
        if exponent % 2 == 1 { self.push_reduced(how.product(node, square)) } else { square }
    }

    /// A new named node, empty until it is defined.
    pub fn declare(&mut self, name: &str) -> Node {
        self.placeholder(Some(name))
    }

    /// A new node that is named if there is a `name`, and is empty until it is defined.
    pub fn placeholder(&mut self, name: Option<impl Into<Box<str>>>) -> Node {
        let node = self.push(Form::Zero);
        self.names.extend(name.map(|name| (node, name.into())));
        node
    }

    /// Makes `node` the sum of `alternatives`.
    pub fn define(&mut self, node: Node, alternatives: Vec<Node>) {
        let mut alternatives = alternatives.into_iter();
        let first = alternatives.next().unwrap_or(Node::ZERO);
        let others = alternatives.rfold(Node::ZERO, |rest, one| self.push_reduced(Form::Sum(one, rest)));
        self.set(node, Form::Sum(first, others));
    }

    pub fn set(&mut self, node: Node, form: Form<Node>) {
        self.forms[node.index()] = form;
    }

    #[inline]
    pub fn form(&self, node: Node) -> Form<Node> {
        self.forms[node.index()]
    }

    /// The two operands of a product; those of a closure `c` are its body and `c` itself.
    pub fn halves(&self, node: Node) -> Option<(Node, Node)> {
        match self.form(node) {
            Form::Seq(x, y) | Form::Par(x, y) => Some((x, y)),
            Form::Star(x) | Form::Dagger(x) => Some((x, node)),
            _ => None,
        }
    }

    /// The node that `node` only stands for, as a sum with `0`. For a pruned system, where such sums form
    /// no cycle.
    pub fn unwrapped(&self, mut node: Node) -> Node {
        while let Form::Sum(only, Node::ZERO) = self.form(node) {
            node = only;
        }
        node
    }

    /// The letter of each letter node.
    pub fn letters(&self) -> impl Iterator<Item = Letter> {
        self.forms.iter().filter_map(|&form| if let Form::Letter(a) = form { Some(a) } else { None })
    }

    /// The nodes that `node` is a sum of, without `0` and itself: for a non-terminal, its rules. A named node
    /// below it is one of them, and is not taken apart.
    pub fn summands(&self, node: Node, budget: &Budget) -> Limited<Vec<Node>> {
        let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![node]);
        while let Some(part) = pending.pop() {
            budget.tick()?;
            match self.form(part) {
                _ if !seen.insert(part) => {}
                Form::Zero => {}
                Form::Sum(x, y) if part == node || self.name(part).is_none() => pending.extend([y, x]),
                _ => found.push(part),
            }
        }
        Ok(found)
    }

    pub fn name(&self, node: Node) -> Option<&str> {
        self.names.get(&node).map(AsRef::as_ref)
    }

    pub fn give_name(&mut self, node: Node, name: &str) {
        self.names.insert(node, name.into());
    }

    pub fn len(&self) -> usize {
        self.forms.len()
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.len()).map(Node::at)
    }

    /// The term of each node, for a system that was made from expressions alone.
    pub fn source_terms(&self) -> Vec<Term> {
        let mut terms = vec![Term::ZERO; self.len()];
        for (&term, node) in &self.of_term {
            terms[node.index()] = term;
        }
        terms
    }

    pub fn components(&self, roots: &[Node], budget: &Budget) -> Limited<Components> {
        let operands = |node| self.form(Node::at(node)).operands().map(Node::index);
        Components::find(self.len(), roots.iter().map(|root| root.index()), operands, budget)
    }

    pub fn parents(&self, budget: &Budget) -> Limited<Parents> {
        let mut bounds = vec![0u32; self.len() + 2];
        for operand in self.forms.iter().flat_map(|form| form.operands()) {
            bounds[operand.index() + 2] += 1;
        }
        for index in 1..bounds.len() {
            bounds[index] += bounds[index - 1];
        }
        let mut parents = vec![Node::ZERO; bounds[self.len() + 1] as usize];
        for node in self.nodes() {
            budget.tick()?;
            for operand in self.form(node).operands() {
                parents[bounds[operand.index() + 1] as usize] = node;
                bounds[operand.index() + 1] += 1;
            }
        }
        Ok(Parents { parents, bounds })
    }
}

/// For each node, the nodes that have it as an operand.
pub struct Parents {
    parents: Vec<Node>,
    bounds: Vec<u32>,
}

impl Parents {
    pub fn of(&self, node: Node) -> &[Node] {
        &self.parents[self.bounds[node.index()] as usize..self.bounds[node.index() + 1] as usize]
    }
}

/// Writes nodes as terms for a reader, with a symbol for each named node.
pub struct Describer<'a> {
    system: &'a System,
    budget: &'a Budget,
    described: FxHashMap<Node, Term>,
}

impl<'a> Describer<'a> {
    pub fn new(system: &'a System, budget: &'a Budget) -> Self {
        Self { system, budget, described: FxHashMap::default() }
    }

    /// Describes `node` as `term` from now on.
    pub fn assume(&mut self, node: Node, term: Term) {
        self.described.insert(node, term);
    }

    pub fn each(&mut self, terms: &mut Terms, nodes: &[Node]) -> Limited<Vec<Term>> {
        nodes.iter().map(|&node| self.term(terms, node)).collect()
    }

    pub fn term(&mut self, terms: &mut Terms, node: Node) -> Limited<Term> {
        if let Some(&term) = self.described.get(&node) {
            return Ok(term);
        }
        if let Some(name) = self.system.name(node) {
            return Ok(terms.symbol(name));
        }
        // A view can have a cycle that passes no name.
        self.assume(node, terms.symbol("…"));
        let term = match self.budget.descend(|| self.system.form(node).try_map(|x| self.term(terms, x)))? {
            Form::Sum(only, Term::ZERO) => only,
            form => terms.make(form),
        };
        self.assume(node, term);
        Ok(term)
    }
}
