//! A walk through an expression or an automaton, one move at a time.

use crate::algorithms::textbook::subsets;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::eval::context::Context;
use crate::eval::pointed::Pointed;
use crate::eval::value::{Move, Value};
use crate::objects::automaton::State;
use crate::objects::derivative::Label;
use crate::objects::term::{Form, Term, Terms};
use std::sync::Arc;

/// A fork that is waiting for its threads.
struct Fork {
    /// The thread that forked, as it goes on after the join, with what it had read before.
    parent: Thread,
    second: Term,
    /// What the first thread read, once it has finished.
    first_read: Option<Term>,
}

/// States are terms: expressions, or symbols for the states of an automaton, or for an NFA sums of those.
#[derive(Clone)]
struct Thread {
    state: Term,
    read: Term,
    /// Shared, so that undoing costs nothing to prepare for.
    inside: Option<Arc<Fork>>,
}

impl Fork {
    /// The thread that goes on, if the threads end with `read` as what the current one has read.
    fn joined(&self, terms: &mut Terms, read: Term) -> Thread {
        let both = terms.make_reduced(Form::Par(self.first_read.unwrap_or(Term::ONE), read));
        Thread { read: terms.make_reduced(Form::Seq(self.parent.read, both)), ..self.parent.clone() }
    }
}

impl Drop for Fork {
    /// Forks can nest too deeply to be dropped by recursion.
    fn drop(&mut self) {
        let mut outer = self.parent.inside.take();
        while let Some(mut fork) = outer.and_then(Arc::into_inner) {
            outer = fork.parent.inside.take();
        }
    }
}

/// A point in the walk, with all that is needed to show it.
pub struct Position {
    thread: Thread,
    pub accepts: bool,
    pub moves: Vec<Move>,
    /// The state and the move that led here; `None` at the start and after a `join`.
    pub last_move: Option<(Term, Move)>,
}

impl Position {
    /// Whether the current thread may finish here.
    pub fn can_join(&self) -> bool {
        self.accepts && self.thread.inside.is_some()
    }
}

pub struct Walk {
    /// `None` for an expression.
    pub automaton: Option<Pointed>,
    pub here: Position,
    history: Vec<Position>,
    pub terms_needed: usize,
}

/// Where a thread stands that starts in `q`.
pub fn first_state(context: &mut Context<'_>, pointed: &Pointed, q: State) -> Limited<Term> {
    let automaton = pointed.automaton();
    let set = if automaton.is_nfa() { subsets::first_set(automaton, q, context.budget)? } else { vec![q] };
    pointed.symbols(context.terms, &set, context.budget)
}

/// The position at `thread`, after finishing each thread that accepts and can do nothing else.
fn arrive(
    context: &mut Context<'_>,
    automaton: Option<&Pointed>,
    mut thread: Thread,
    last_move: Option<(Term, Move)>,
) -> Limited<Position> {
    loop {
        let (accepts, moves) = match automaton {
            Some(pointed) if pointed.automaton().is_nfa() => {
                let (nfa, budget) = (pointed.automaton(), context.budget);
                let set = pointed.states_of_symbols(context.terms, thread.state, budget)?;
                let mut moves = Vec::new();
                for (label, targets) in subsets::moves(&context.terms.alphabet, nfa, &set, budget)? {
                    let label = label.try_map(|q| first_state(context, pointed, q))?;
                    moves.push((label, pointed.symbols(context.terms, &targets, budget)?));
                }
                (set.iter().any(|&q| nfa.accepts(q)), moves)
            }
            Some(pointed) => {
                let q = pointed.state_of_symbol(context.terms, thread.state);
                (pointed.automaton().accepts(q), context.moves_of_state(pointed, q)?)
            }
            None => (context.terms.nullable(thread.state), context.moves_of_expression(thread.state)?),
        };
        let position = Position { thread, accepts, moves, last_move };
        if !(position.can_join() && position.moves.is_empty()) {
            return Ok(position);
        }
        thread = finish(context.terms, &position.thread);
    }
}

/// The second thread after the first, and the joined thread after the second.
fn finish(terms: &mut Terms, thread: &Thread) -> Thread {
    let Some(fork) = &thread.inside else { return thread.clone() };
    if fork.first_read.is_none() {
        let fork = Fork { parent: fork.parent.clone(), second: fork.second, first_read: Some(thread.read) };
        return Thread { state: fork.second, read: Term::ONE, inside: Some(Arc::new(fork)) };
    }
    fork.joined(terms, thread.read)
}

impl Walk {
    /// `start` is an expression, or the [`first_state`] of `automaton`.
    pub fn new(context: &mut Context<'_>, automaton: Option<Pointed>, start: Term) -> Limited<Self> {
        let here = arrive(
            context,
            automaton.as_ref(),
            Thread { state: start, read: Term::ONE, inside: None },
            None,
        )?;
        Ok(Self { automaton, here, history: Vec::new(), terms_needed: context.terms.len() })
    }

    fn go(
        &mut self,
        context: &mut Context<'_>,
        thread: Thread,
        last_move: Option<(Term, Move)>,
    ) -> Limited<()> {
        let next = arrive(context, self.automaton.as_ref(), thread, last_move)?;
        self.history.push(std::mem::replace(&mut self.here, next));
        self.terms_needed = context.terms.len();
        Ok(())
    }

    pub fn take(&mut self, context: &mut Context<'_>, chosen @ (label, target): Move) -> Limited<()> {
        let from = self.here.thread.clone();
        let last_move = Some((from.state, chosen));
        let thread = match label {
            Label::Letter(a) => {
                let letter = context.terms.make(Form::Letter(a));
                Thread {
                    state: target,
                    read: context.terms.make_reduced(Form::Seq(from.read, letter)),
                    ..from
                }
            }
            Label::Fork(first, second) => {
                let fork = Fork { parent: Thread { state: target, ..from }, second, first_read: None };
                Thread { state: first, read: Term::ONE, inside: Some(Arc::new(fork)) }
            }
        };
        self.go(context, thread, last_move)
    }

    /// For a position that [`Position::can_join`].
    pub fn join(&mut self, context: &mut Context<'_>) -> Limited<()> {
        let thread = finish(context.terms, &self.here.thread);
        self.go(context, thread, None)
    }

    /// Says whether there was a move to take back.
    pub fn undo(&mut self) -> bool {
        self.history.pop().map(|before| self.here = before).is_some()
    }

    pub fn restart(&mut self) {
        self.history.truncate(1);
        self.undo();
    }

    pub fn has_moved(&self) -> bool {
        !self.history.is_empty()
    }

    /// The state `state` as a value.
    pub fn value_of(&self, terms: &Terms, state: Term, budget: &Budget) -> Limited<Value> {
        let Some(pointed) = &self.automaton else { return Ok(Value::Expression(state)) };
        let there = pointed.after(&pointed.states_of_symbols(terms, state, budget)?, budget)?;
        Ok(Value::Automaton(there.at(there.start)))
    }

    /// Whether the states are sets.
    pub fn is_of_nfa(&self) -> bool {
        self.automaton.as_ref().is_some_and(|pointed| pointed.automaton().is_nfa())
    }

    pub fn state(&self) -> Term {
        self.here.thread.state
    }

    #[cfg(feature = "web")]
    pub fn first_state(&self) -> Term {
        self.history.first().unwrap_or(&self.here).thread.state
    }

    /// The second threads that have yet to start, of all the forks that the walk is in.
    #[cfg(feature = "web")]
    pub fn waiting_threads(&self) -> impl Iterator<Item = Term> {
        let forks =
            std::iter::successors(self.here.thread.inside.as_ref(), |fork| fork.parent.inside.as_ref());
        forks.filter(|fork| fork.first_read.is_none()).map(|fork| fork.second)
    }

    pub fn view(&self, context: &mut Context<'_>) -> Limited<View<'_>> {
        let (terms, budget, thread) = (&mut *context.terms, context.budget, &self.here.thread);
        let (mut whole, mut depth) = (thread.clone(), 0);
        while let Some(fork) = whole.inside.clone() {
            budget.tick()?;
            depth += 1;
            whole = fork.joined(terms, whole.read);
        }
        let inside = thread.inside.as_ref().map(|fork| Inside {
            depth,
            second_thread: fork.first_read.is_none().then_some(fork.second),
            continuation: fork.parent.state,
        });
        let meaning = match &self.automaton {
            Some(pointed) if !self.is_of_nfa() => {
                pointed.meaning(terms, pointed.state_of_symbol(terms, thread.state), budget)?
            }
            _ => None,
        };
        Ok(View {
            position: &self.here,
            state: thread.state,
            meaning,
            read: whole.read,
            inside,
            is_of_nfa: self.is_of_nfa(),
        })
    }
}

/// Where a walk stands, for a reader.
pub struct View<'a> {
    pub position: &'a Position,
    pub state: Term,
    pub meaning: Option<Term>,
    /// What all threads together have read.
    pub read: Term,
    pub inside: Option<Inside>,
    pub is_of_nfa: bool,
}

/// The innermost of the `depth` forks that wait for the current thread.
pub struct Inside {
    pub depth: usize,
    /// `None` if that is the current thread.
    pub second_thread: Option<Term>,
    pub continuation: Term,
}
