//! A walk through an expression or an automaton, one move at a time.

use super::context::Context;
use super::present::write_move;
use super::value::{Move, Pointed, Value};
use crate::base::limits::Limited;
use crate::objects::automaton::State;
use crate::objects::derivative::Label;
use crate::objects::term::{Form, Term, Terms};
use crate::render::markup::{Markup, Tone, markup};
use crate::render::printer::{Printer, brief, brief_pomset};
use std::rc::Rc;

/// Moves listed at once. The others can still be chosen.
const MOST_LISTED: usize = 30;

/// A fork that is waiting for its threads.
struct Fork {
    /// The thread that forked, as it goes on after the join, with what it had read before.
    parent: Thread,
    second: Term,
    /// What the first thread read, once it has finished.
    first_read: Option<Term>,
}

/// States are terms: expressions, or symbols for the states of an automaton.
#[derive(Clone)]
struct Thread {
    state: Term,
    read: Term,
    /// Shared, so that undoing costs nothing to prepare for.
    inside: Option<Rc<Fork>>,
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
        while let Some(mut fork) = outer.and_then(Rc::into_inner) {
            outer = fork.parent.inside.take();
        }
    }
}

/// A point in the walk, with all that is needed to show it.
pub struct Position {
    thread: Thread,
    accepts: bool,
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

pub struct Stepper {
    /// `None` for an expression.
    pub automaton: Option<Pointed>,
    pub here: Position,
    history: Vec<Position>,
    pub terms_needed: usize,
}

fn state_of(automaton: &Pointed, terms: &Terms, symbol: Term) -> State {
    let Form::Letter(symbol) = terms.form(symbol) else { return State::BOT };
    terms.alphabet.symbol_name(symbol).and_then(|name| automaton.automaton().find(name)).unwrap_or(State::BOT)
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
            Some(pointed) => {
                let q = state_of(pointed, context.terms, thread.state);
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
        return Thread { state: fork.second, read: Term::ONE, inside: Some(Rc::new(fork)) };
    }
    fork.joined(terms, thread.read)
}

impl Stepper {
    /// `start` is an expression, or the symbol of a state of `automaton`.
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
                Thread { state: first, read: Term::ONE, inside: Some(Rc::new(fork)) }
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
    pub fn value_of(&self, terms: &Terms, state: Term) -> Value {
        self.automaton.as_ref().map_or(Value::Expression(state), |pointed| {
            Value::Automaton(pointed.at(state_of(pointed, terms, state)))
        })
    }

    pub fn state(&self) -> Term {
        self.here.thread.state
    }

    pub fn view(&self, context: &mut Context<'_>) -> Limited<Markup> {
        let (terms, budget) = (&mut *context.terms, context.budget);
        let Position { thread, accepts, moves, .. } = &self.here;
        let label = |text: &str| (Tone::Keyword, format!("{text:<7}"));
        let (mut whole, mut depth) = (thread.clone(), 0);
        while let Some(fork) = whole.inside.clone() {
            budget.tick()?;
            depth += 1;
            whole = fork.joined(terms, whole.read);
        }
        let mut out = Markup::default();
        if let Some(fork) = &thread.inside {
            let nested = (depth > 1).then(|| format!(", {depth} forks deep"));
            let next =
                fork.first_read.is_none().then(|| markup!["thread ", brief(terms, fork.second), ", then "]);
            let number = if fork.first_read.is_none() { "1" } else { "2" };
            out.add(markup![
                label("thread"),
                number,
                " of 2",
                nested,
                "; next: ",
                next,
                "join into ",
                brief(terms, fork.parent.state),
                "\n"
            ]);
        }
        let meaning = match &self.automaton {
            Some(pointed) => pointed.meaning(terms, state_of(pointed, terms, thread.state), budget)?,
            None => None,
        };
        let acceptance = if *accepts { (Tone::True, "accepting") } else { (Tone::Comment, "not accepting") };
        out.add(markup![
            label("state"),
            brief(terms, thread.state),
            meaning.map(|e| markup![" = ", brief(terms, e)]),
            "   ",
            acceptance
        ]);
        out.add(markup!["\n", label("read"), brief_pomset(terms, whole.read)]);
        let number = |index: usize| (Tone::Constant, format!("\n{:>4}   ", index + 1));
        for (index, &listed) in moves.iter().enumerate().take(MOST_LISTED) {
            let mut printer = Printer::new(usize::MAX, budget);
            write_move(&mut printer, terms, listed, |printer, e| printer.add(brief(terms, e)))?;
            out.add(markup![number(index), printer.out]);
        }
        let unlisted = moves.len().saturating_sub(MOST_LISTED);
        out.add((unlisted > 0).then(|| (Tone::Comment, format!("\n       … and {unlisted} more"))));
        out.add(
            self.here
                .can_join()
                .then(|| markup![number(moves.len()), (Tone::Keyword, "join"), ": finish this thread"]),
        );
        out.add(
            (moves.is_empty() && !self.here.can_join())
                .then_some((Tone::Comment, "\n       no moves; undo, restart or done")),
        );
        Ok(out)
    }
}
