//! Expression to automaton: the syntactic pomset automaton (Definition 5.4), built lazily.
//!
//! Every derivative is a sum of summands `((1 · g1) · …) · gn`, and two such sums are congruent
//! exactly when they have the same summands. So a state is a set of [`Stack`]s, and its expression
//! is only written out when someone asks for it.

use crate::algorithms::equations::system::{Language, Node, System};
use crate::algorithms::words::stack_automaton::{Stack, StackAutomaton};
use crate::algorithms::words::subsets::Steps;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::slice_table::SliceTable;
use crate::objects::automaton::{Automaton, State, Transition};
use crate::objects::congruence::normal_form;
use crate::objects::derivative::Label;
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashMap;

/// How a state was first reached.
#[derive(Clone, Copy, Debug)]
pub struct Discovery {
    pub state: State,
    /// The state and its transition that has `state` as a thread or target; `None` for the start.
    pub through: Option<(State, Transition)>,
}

/// The part of the syntactic automaton that has been met so far. `0` is ⊥ and `1` is ⊤.
pub struct Syntactic {
    pub start: State,
    system: System,
    sources: Vec<Term>,
    /// The letters in the order of their names, then the forks; and each node's place among them.
    labels: OrderedSet<Label<Node>>,
    ranks: Vec<u32>,
    nfa: StackAutomaton,
    bottom: Stack,
    /// A start or thread expression that is not a derivative is `[bottom, bottom, its stack]`.
    states: SliceTable<Stack>,
    of_node: FxHashMap<Node, State>,
    acting: Vec<Stack>,
    steps: Steps,
}

impl Syntactic {
    pub fn new(terms: &mut Terms, e: Term, budget: &Budget) -> Limited<Self> {
        let normal = normal_form(terms, e, budget)?;
        let (system, root) = System::of(terms, Language::Expression(normal), budget)?;
        let sources = system.source_terms();
        let label_at = |node| match system.form(node) {
            Form::Letter(a) => Some((Label::Letter(a), node)),
            Form::Par(x, y) => Some((Label::Fork(x, y), node)),
            Form::Dagger(x) => Some((Label::Fork(x, node), node)),
            _ => None,
        };
        let mut readers: Vec<(Label<Node>, Node)> = system.nodes().filter_map(label_at).collect();
        budget.sort(&mut readers, |x, y| x.0.compare(y.0, &terms.alphabet))?;
        let (mut labels, mut ranks) = (OrderedSet::default(), vec![0; system.len()]);
        for (label, node) in readers {
            ranks[node.index()] = labels.insert_full(label).0 as u32;
        }
        let passable = |node: &Node| {
            matches!(system.form(*node), Form::Par(..)) && terms.nullable(sources[node.index()])
        };
        let mut nfa = StackAutomaton::passing(system.nodes().filter(passable));
        let bottom = nfa.bottom(0);
        let mut states = SliceTable::default();
        states.intern(&[]);
        states.intern(&[bottom]);
        let mut syntactic = Self {
            start: State::BOT,
            labels,
            of_node: FxHashMap::from_iter([(Node::ZERO, State::BOT)]),
            system,
            sources,
            ranks,
            nfa,
            bottom,
            states,
            acting: Vec::new(),
            steps: Steps::default(),
        };
        syntactic.start = syntactic.state_of(root, budget)?;
        Ok(syntactic)
    }

    /// The state of a subterm.
    fn state_of(&mut self, node: Node, budget: &Budget) -> Limited<State> {
        if let Some(&state) = self.of_node.get(&node) {
            return Ok(state);
        }
        let mut summands = Vec::new();
        let mut pending = vec![(node, self.bottom)];
        while let Some((head, rest)) = pending.pop() {
            budget.tick()?;
            match self.system.form(head) {
                Form::One => summands.push(rest),
                Form::Sum(x, y) => pending.extend([(x, rest), (y, rest)]),
                Form::Seq(x, y) => pending.push((x, self.nfa.push(y, rest))),
                _ => {
                    summands = vec![self.bottom, self.bottom, self.nfa.push(node, self.bottom)];
                    break;
                }
            }
        }
        summands.sort_unstable();
        let state = State::at(self.states.intern(&summands).0);
        self.of_node.insert(node, state);
        Ok(state)
    }

    /// The subterm that `state` is, if it is not a sum of stacks.
    fn whole_subterm(&self, state: State) -> Option<Stack> {
        match *self.states.get(state.index()) {
            [first, second, stack] if first == second => Some(stack),
            _ => None,
        }
    }

    /// Fills in the transitions of `state` that do not go to `0`, and says whether it accepts.
    pub fn expand(
        &mut self,
        state: State,
        transitions: &mut Vec<Transition>,
        budget: &Budget,
    ) -> Limited<bool> {
        let whole = self.whole_subterm(state);
        let seeds = whole.as_ref().map_or(self.states.get(state.index()), std::slice::from_ref);
        self.nfa.close(&self.system, seeds, &mut self.acting, budget)?;
        let mut steps = std::mem::take(&mut self.steps);
        let accepting = steps.take(&self.nfa, &self.acting, |node, _| [self.ranks[node.index()]], budget)?;
        transitions.clear();
        for (rank, rests) in steps.by_symbol() {
            let label = self.labels[rank as usize].try_map(|thread| self.state_of(thread, budget))?;
            transitions.push(Transition { label, target: State::at(self.states.intern(rests).0) });
        }
        let letters = transitions.partition_point(|t| matches!(t.label, Label::Letter(_)));
        transitions[letters..].sort_unstable_by_key(|t| t.label);
        self.steps = steps;
        Ok(accepting)
    }

    /// The restriction to the support of the start state (Lemma 3.6), numbered breadth first.
    pub fn explore(&mut self, budget: &Budget, recorder: &mut Recorder<Discovery>) -> Limited<Automaton> {
        budget.enter_phase("discovering states");
        let mut automaton = Automaton::numbered();
        let mut transitions = Vec::new();
        recorder.record(|| Discovery { state: self.start, through: None });
        let mut announced = self.start.max(State::TOP);
        let mut top_announced = self.start == State::TOP;
        while automaton.state_count() < self.states.len() {
            let from = State::at(automaton.state_count());
            let accepting = self.expand(from, &mut transitions, budget)?;
            budget.allow_states(self.states.len() - 2)?;
            automaton.push_state(accepting, &transitions);
            if recorder.is_on() {
                let mentions = transitions.iter().flat_map(|&t| t.successors().map(move |q| (q, t)));
                let mut mentions: Vec<_> = mentions.collect();
                mentions.sort_by_key(|mention| mention.0);
                for (state, transition) in mentions {
                    if state > announced
                        || (state == State::TOP && !std::mem::replace(&mut top_announced, true))
                    {
                        announced = announced.max(state);
                        recorder.record(|| Discovery { state, through: Some((from, transition)) });
                    }
                }
            }
        }
        Ok(automaton)
    }

    /// The normal form that `state` stands for.
    pub fn expression(&self, terms: &mut Terms, state: State, budget: &Budget) -> Limited<Term> {
        let sum = self.summands(terms, state, budget).and_then(|summands| terms.sum(&summands, budget))?;
        if self.whole_subterm(state).is_some() { Ok(sum) } else { normal_form(terms, sum, budget) }
    }

    /// The products that `state` is the sum of, or else the one subterm that it is.
    pub fn summands(&self, terms: &mut Terms, state: State, budget: &Budget) -> Limited<Vec<Term>> {
        if let Some(node) = self.whole_subterm(state).and_then(|stack| self.nfa.contents(stack).next()) {
            return Ok(vec![self.sources[node.index()]]);
        }
        let mut summands = Vec::new();
        for &stack in self.states.get(state.index()) {
            summands.push(self.nfa.contents(stack).try_fold(Term::ONE, |done, node| {
                budget.tick().map(|()| terms.make(Form::Seq(done, self.sources[node.index()])))
            })?);
        }
        Ok(summands)
    }
}
