//! A branching automaton as a value.

use crate::algorithms::equations::paths::Paths;
use crate::algorithms::translate::to_grammar::grammar_from;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::eval::context::Context;
use crate::eval::operators::blocks;
use crate::eval::report::failure::{BlockFault, Fallible};
use crate::eval::value::Value;
use crate::objects::alphabet::Alphabet;
use crate::objects::branching::{Branching, State, Step};
use crate::objects::grammar::{Grammar, NonTerminal};
use crate::syntax::span::Span;
use crate::syntax::tree::{BranchingRow, Transition, Word};
use std::sync::Arc;

/// An automaton with the grammar of its paths, which is what the algorithms on languages see of it.
pub struct BranchingValue {
    pub automaton: Branching,
    pub grammar: Arc<Grammar>,
    pub start: NonTerminal,
}

impl Value {
    pub fn branching(automaton: Branching, alphabet: &Alphabet, budget: &Budget) -> Limited<Self> {
        let Paths { system, root, .. } = Paths::of(&automaton, budget)?;
        let (grammar, start) = grammar_from(alphabet, system, root, budget)?;
        Ok(Self::Branching(Arc::new(BranchingValue { automaton, grammar: Arc::new(grammar), start })))
    }

    /// A grammar, or that of the paths of a branching automaton.
    pub fn grammar(&self) -> Option<(&Arc<Grammar>, NonTerminal)> {
        match self {
            Self::Grammar(grammar, start) => Some((grammar, *start)),
            Self::Branching(branching) => Some((&branching.grammar, branching.start)),
            _ => None,
        }
    }
}

/// As in an `nfa`, the first state named is the start unless a row says otherwise, `top` accepts, a step to `bot` is
/// no step, and neither has a way out. A thread may end in `top`.
pub fn of_rows(context: &mut Context<'_>, rows: &[BranchingRow], block: Span) -> Fallible<Value> {
    let mut automaton = Branching::default();
    let mut has_start_row = false;
    for row in rows {
        context.budget.spend(4)?;
        match row {
            BranchingRow::Fork { from, to } => {
                let from = source(&mut automaton, from)?;
                let threads = threads(&mut automaton, to)?;
                automaton.forks.insert(automaton.junction(from, threads));
            }
            BranchingRow::Join { from, to } => {
                let threads = threads(&mut automaton, from)?;
                for to in targets(&mut automaton, to) {
                    context.budget.spend(threads.len())?;
                    automaton.joins.insert(automaton.junction(to, threads.clone()));
                }
            }
            BranchingRow::AsInNfa(row) => {
                has_start_row |= matches!(row, Transition::Start(_));
                add_nfa_row(context, &mut automaton, row)?;
            }
        }
    }
    if !has_start_row {
        let first = automaton.states().next().ok_or_else(|| BlockFault::NoStates.at(block))?;
        automaton.starts.insert(first);
    }
    if let Some(top) = automaton.find("top") {
        automaton.accepting.insert(top);
    }
    Ok(Value::branching(automaton, &context.terms.alphabet, context.budget)?)
}

fn add_nfa_row(context: &mut Context<'_>, automaton: &mut Branching, row: &Transition) -> Fallible<()> {
    match row {
        Transition::Start(names) => {
            let starts = states(automaton, names);
            automaton.starts.extend(starts);
        }
        Transition::Accept(names) => {
            if let Some(bot) = names.iter().find(|name| &*name.text == "bot") {
                return Err(BlockFault::BotAccepts.at(bot.span));
            }
            let accepting = states(automaton, names);
            automaton.accepting.extend(accepting);
        }
        Transition::States(names) => _ = states(automaton, names),
        Transition::Delta { from, letter: Some(letter), to } => {
            let from = source(automaton, from)?;
            let letter = blocks::letter(context, letter)?;
            for to in targets(automaton, to) {
                automaton.steps.insert(Step { from, letter, to });
            }
        }
        Transition::Delta { from, letter: None, .. } => return Err(BlockFault::SilentStep.at(from.span)),
        Transition::Gamma { from, .. } => return Err(BlockFault::GammaWithJoins.at(from.span)),
    }
    Ok(())
}

fn states(automaton: &mut Branching, names: &[Word]) -> Vec<State> {
    names.iter().map(|name| automaton.state(&name.text)).collect()
}

fn source(automaton: &mut Branching, name: &Word) -> Fallible<State> {
    if matches!(&*name.text, "top" | "bot") {
        return Err(BlockFault::LeavesTopOrBot.at(name.span));
    }
    Ok(automaton.state(&name.text))
}

fn targets(automaton: &mut Branching, names: &[Word]) -> Vec<State> {
    names.iter().filter(|name| &*name.text != "bot").map(|name| automaton.state(&name.text)).collect()
}

fn threads(automaton: &mut Branching, names: &[Word]) -> Fallible<Vec<State>> {
    match names {
        [only] => Err(BlockFault::OneThread.at(only.span)),
        _ => Ok(states(automaton, names)),
    }
}
