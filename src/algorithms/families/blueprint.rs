//! One member of a family, and how it becomes an expression, an automaton or a grammar.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::Letter;
use crate::objects::automaton::{Automaton, State, Transition};
use crate::objects::derivative::Label;
use crate::objects::grammar::{BodyForm, Grammar, NonTerminal};
use crate::objects::term::Composition::{Parallel, Sequential};
use crate::objects::term::{Form, Term, Terms};

/// A node of a tree that is written in prefix order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    Zero,
    /// In a transition, ⊤.
    One,
    /// By its place among the family's letters.
    Letter(u32),
    /// A state or a non-terminal, by its number.
    Name(u32),
    Star,
    Dagger,
    Sum,
    Seq,
    Par,
}

impl Mark {
    pub fn arity(self) -> usize {
        match self {
            Self::Sum | Self::Seq | Self::Par => 2,
            Self::Star | Self::Dagger => 1,
            _ => 0,
        }
    }

    /// As the root of an expression, whose operands are taken from the top of `built`.
    pub fn form(self, letter: impl FnOnce(usize) -> Letter, built: &mut Vec<Term>) -> Form<Term> {
        let mut operand = || built.pop().unwrap_or(Term::ZERO);
        match self {
            Self::Zero | Self::Name(_) => Form::Zero,
            Self::One => Form::One,
            Self::Letter(place) => Form::Letter(letter(place as usize)),
            Self::Star => Form::Star(operand()),
            Self::Dagger => Form::Dagger(operand()),
            Self::Sum => Form::Sum(operand(), operand()),
            Self::Seq => Form::Seq(operand(), operand()),
            Self::Par => Form::Par(operand(), operand()),
        }
    }
}

/// A rule, or a transition: `[letter, target]` or `[∥, thread, thread, target]`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Row {
    pub head: u32,
    pub marks: Vec<Mark>,
}

/// An automaton or a grammar, which starts in its name 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rows {
    pub rows: Vec<Row>,
    /// For each name. No non-terminal accepts.
    pub accepting: Vec<bool>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Blueprint {
    Tree(Vec<Mark>),
    Automaton(Rows),
    Grammar(Rows),
}

pub fn expression(marks: &[Mark], letters: &[Letter], terms: &mut Terms, budget: &Budget) -> Limited<Term> {
    budget.spend(marks.len())?;
    let mut built = Vec::new();
    for &mark in marks.iter().rev() {
        let form = mark.form(|place| letters[place], &mut built);
        built.push(terms.make(form));
    }
    Ok(built.pop().unwrap_or(Term::ZERO))
}

/// `letters` are in the order of their names.
pub fn automaton(Rows { rows, accepting }: &Rows, letters: &[Letter]) -> (Automaton, State) {
    let state =
        |mark| if let Mark::Name(number) = mark { State::at(number as usize + 2) } else { State::TOP };
    let mut automaton = Automaton::numbered();
    for (head, &accepts) in (0..).zip(accepting) {
        let own = rows.iter().filter(|row| row.head == head).filter_map(|row| match row.marks[..] {
            [Mark::Letter(place), target] => {
                Some(((0, place, None), Label::Letter(letters[place as usize]), target))
            }
            [_, r, s, target] => {
                Some(((1, 0, Some((state(r), state(s)))), Label::Fork(state(r), state(s)), target))
            }
            _ => None,
        });
        let mut own = Vec::from_iter(own);
        own.sort_by_key(|entry| entry.0);
        let transitions =
            Vec::from_iter(own.into_iter().map(|(_, label, to)| Transition { label, target: state(to) }));
        automaton.push_state(accepts, &transitions);
    }
    (automaton, state(Mark::Name(0)))
}

pub fn grammar(Rows { rows, accepting }: &Rows, letters: &[Letter]) -> (Grammar, NonTerminal) {
    let mut grammar = Grammar::default();
    for number in 0..accepting.len() {
        grammar.declare(
            &["S", "X", "Y", "Z"].get(number).map_or_else(|| format!("X{number}"), |&name| name.into()),
        );
    }
    for Row { head, marks } in rows {
        let mut built = Vec::new();
        for &mark in marks.iter().rev() {
            let form = match mark {
                Mark::Letter(place) => BodyForm::Letter(letters[place as usize]),
                Mark::Name(number) => BodyForm::NonTerminal(NonTerminal::at(number as usize)),
                Mark::Seq | Mark::Par if let Some((s, t)) = built.pop().zip(built.pop()) => {
                    BodyForm::Product(if mark == Mark::Seq { Sequential } else { Parallel }, s, t)
                }
                _ => BodyForm::Empty,
            };
            built.push(grammar.make(form));
        }
        built.into_iter().for_each(|body| grammar.add_rule(NonTerminal::at(*head as usize), body));
    }
    (grammar, NonTerminal::at(0))
}
