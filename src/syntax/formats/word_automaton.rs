//! A finite automaton on words as other tools have it: with several starts, several targets, and any
//! word as a label. A pomset automaton allows none of these, but a right-linear grammar allows them all.
//!
//! The subset construction was turned down: it can be exponential, and it loses the file's states.

use super::names::{Role, distinct};
use super::outcome::Reading;
use crate::algorithms::equations::system::Built;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::{Alphabet, Letter};
use crate::objects::automaton::AutomatonDraft;
use crate::objects::derivative::Label;
use crate::objects::grammar::{Body, BodyForm, Grammar};
use crate::objects::term::Composition::Sequential;
use rustc_hash::FxHashMap;

/// Two states and a label, by their numbers.
#[derive(Clone, Copy)]
pub struct Edge {
    pub from: u32,
    pub label: u32,
    pub to: u32,
}

#[derive(Default)]
pub struct WordAutomaton<'a> {
    /// The name of each state in the file, which need not be fit or distinct.
    pub states: Vec<&'a str>,
    pub labels: Vec<Vec<Letter>>,
    pub edges: Vec<Edge>,
    pub initial: Vec<u32>,
    pub accepting: Vec<u32>,
}

impl WordAutomaton<'_> {
    /// An automaton if this is deterministic and reads one letter at a time, and else a grammar.
    pub fn finish(mut self, alphabet: &Alphabet, budget: &Budget) -> Reading<Built> {
        self.initial.sort_unstable();
        self.initial.dedup();
        Ok(match self.initial[..] {
            [start] if self.is_deterministic(budget)? => self.automaton(start, alphabet, budget)?,
            _ => self.grammar(budget)?,
        })
    }

    fn is_deterministic(&self, budget: &Budget) -> Limited<bool> {
        let mut targets = FxHashMap::default();
        for edge in &self.edges {
            budget.tick()?;
            match self.labels[edge.label as usize][..] {
                [a] if *targets.entry((edge.from, a)).or_insert(edge.to) == edge.to => {}
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    fn automaton(&self, start: u32, alphabet: &Alphabet, budget: &Budget) -> Limited<Built> {
        let mut draft = AutomatonDraft::default();
        let names = distinct(&self.states, Role::State, budget)?;
        let states: Vec<_> = names.iter().map(|name| draft.state(name)).collect();
        for &q in &self.accepting {
            draft.accept(states[q as usize]);
        }
        for edge in &self.edges {
            budget.tick()?;
            let label = Label::Letter(self.labels[edge.label as usize][0]);
            draft.connect(states[edge.from as usize], label, states[edge.to as usize]);
        }
        let (automaton, start) = draft.finish(states[start as usize], alphabet, budget)?;
        Ok(Built::Automaton(automaton, start))
    }

    /// A non-terminal for each state, and one more, `S`, unless there is just one start.
    fn grammar(mut self, budget: &Budget) -> Limited<Built> {
        let start = match self.initial[..] {
            [start] => start as usize,
            _ => {
                let (from, label) = (self.states.len() as u32, self.labels.len() as u32);
                self.states.push("S");
                self.labels.push(Vec::new());
                self.edges.extend(self.initial.iter().map(|&to| Edge { from, label, to }));
                from as usize
            }
        };
        let mut grammar = Grammar::with_room(self.states.len(), self.states.len() + self.edges.len() / 2);
        let names = distinct(&self.states, Role::NonTerminal, budget)?;
        let heads: Vec<_> = names.iter().map(|name| grammar.declare(name)).collect();
        // Only what a rule uses is made, since every body becomes a state of the grammar's automaton.
        let mut targets: Vec<Option<Body>> = vec![None; heads.len()];
        let mut letters: Vec<Option<Body>> = vec![None; alphabet_size(&self.labels)];
        for edge in &self.edges {
            let (to, word) = (edge.to as usize, &self.labels[edge.label as usize]);
            budget.spend(1 + word.len())?;
            let mut body = *targets[to].get_or_insert_with(|| grammar.make(BodyForm::NonTerminal(heads[to])));
            for &a in word.iter().rev() {
                let letter = *letters[a.index()].get_or_insert_with(|| grammar.make(BodyForm::Letter(a)));
                body = grammar.make(BodyForm::Product(Sequential, letter, body));
            }
            grammar.add_rule(heads[edge.from as usize], body);
        }
        for &q in &self.accepting {
            let empty = grammar.make(BodyForm::Empty);
            grammar.add_rule(heads[q as usize], empty);
        }
        Ok(Built::Grammar(grammar, heads[start]))
    }
}

fn alphabet_size(labels: &[Vec<Letter>]) -> usize {
    labels.iter().flatten().map(|a| a.index() + 1).max().unwrap_or(0)
}
