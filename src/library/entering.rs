//! Enters a program's values in a session's stores: the way back from [`copy`](super::copy).

use super::error::Error;
use super::values::{Automaton, Expression, Form, Hypothesis, Parts, Pomset, Theory, Transition, Value};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::eval::pointed::{Origin, Pointed};
use crate::eval::value::Value as Evaluated;
use crate::objects::alphabet::{Alphabet, Letter};
use crate::objects::automaton::{AutomatonDraft, State};
use crate::objects::derivative::Label;
use crate::objects::term::{self, Composition, Term, Terms};
use crate::objects::theory::{self, Statement};
use crate::syntax::lexer::is_name;
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub fn value(terms: &mut Terms, value: &Value, budget: &Budget) -> Result<Evaluated, Error> {
    match value {
        Value::Expression(e) => expression(terms, e, budget).map(Evaluated::Expression),
        Value::Automaton(own) => automaton(&mut terms.alphabet, own, budget).map(Evaluated::Automaton),
        Value::Theory(own) => Ok(Evaluated::Theory(Arc::new(theory(terms, own, budget)?), Arc::default())),
        _ => Err(Error::new("only an expression, an automaton or a theory can be given to a session")),
    }
}

/// [`term()`], for an expression all of whose leaves are letters that could be typed.
fn expression(terms: &mut Terms, e: &Expression, budget: &Budget) -> Result<Term, Error> {
    let e = term(terms, e, budget).map_err(Error::limit)?;
    for a in terms.letters_of(e, budget).map_err(Error::limit)? {
        check_letter(&terms.alphabet, a)?;
    }
    Ok(e)
}

pub fn term(terms: &mut Terms, e: &Expression, budget: &Budget) -> Limited<Term> {
    term_sharing(terms, e, &mut FxHashMap::default(), budget)
}

/// `entered` has the terms of the parts that have been met, by their addresses.
fn term_sharing(
    terms: &mut Terms,
    e: &Expression,
    entered: &mut FxHashMap<usize, Term>,
    budget: &Budget,
) -> Limited<Term> {
    let address = Arc::as_ptr(&e.node).addr();
    if let Some(&known) = entered.get(&address) {
        return Ok(known);
    }
    let mut part = |part: &Expression| budget.descend(|| term_sharing(terms, part, entered, budget));
    let form = match e.form() {
        Form::Zero => term::Form::Zero,
        Form::One => term::Form::One,
        Form::Letter(name) => term::Form::Letter(letter(&mut terms.alphabet, &name)),
        Form::NonTerminal(name) => term::Form::Letter(terms.alphabet.symbol(&name)),
        Form::Sum(f, g) => term::Form::Sum(part(&f)?, part(&g)?),
        Form::Sequence(f, g) => term::Form::Seq(part(&f)?, part(&g)?),
        Form::Parallel(f, g) => term::Form::Par(part(&f)?, part(&g)?),
        Form::Star(f) => term::Form::Star(part(&f)?),
        Form::ParallelStar(f) => term::Form::Dagger(part(&f)?),
    };
    let made = terms.make(form);
    entered.insert(address, made);
    Ok(made)
}

pub fn pomset(terms: &mut Terms, u: &Pomset, budget: &Budget) -> Limited<Term> {
    pomset_sharing(terms, u, &mut FxHashMap::default(), budget)
}

fn pomset_sharing(
    terms: &mut Terms,
    u: &Pomset,
    entered: &mut FxHashMap<usize, Term>,
    budget: &Budget,
) -> Limited<Term> {
    if let Some(&known) = entered.get(&u.index) {
        return Ok(known);
    }
    let (how, parts) = match u.parts() {
        Parts::Empty => return Ok(Term::ONE),
        Parts::Letter(name) => {
            let a = letter(&mut terms.alphabet, &name);
            return Ok(terms.make(term::Form::Letter(a)));
        }
        Parts::Sequence(factors) => (Composition::Sequential, factors.into_iter().map(|v| (v, 1)).collect()),
        Parts::Parallel(components) => (Composition::Parallel, components),
    };
    let mut factors = Vec::new();
    for (v, copies) in parts {
        let e = budget.descend::<_, Limit>(|| pomset_sharing(terms, &v, entered, budget))?;
        factors.push(terms.power(how, e, copies, budget)?);
    }
    let made = terms.product(how, &factors, budget)?;
    entered.insert(u.index, made);
    Ok(made)
}

fn letter(alphabet: &mut Alphabet, spelling: &str) -> Letter {
    match spelling.strip_prefix('~').filter(|name| !name.is_empty()) {
        Some(name) => {
            let test = alphabet.intern(name);
            alphabet.complement(test)
        }
        None => alphabet.intern(spelling),
    }
}

fn check_letter(alphabet: &Alphabet, a: Letter) -> Result<(), Error> {
    let name = alphabet.name(a);
    if alphabet.symbol_name(a).is_some() {
        return Err(Error::new(format!("the non-terminal `{name}` has no meaning outside its grammar")));
    }
    if name.is_empty() || name.contains(|c: char| c == '"' || c.is_control()) {
        return Err(Error::new(format!("{name:?} is empty, or has a character that no letter may have")));
    }
    Ok(())
}

fn automaton(alphabet: &mut Alphabet, own: &Automaton, budget: &Budget) -> Result<Pointed, Error> {
    let special = Automaton::default();
    if !own.states.starts_with(&special.states) || !own.accepting.starts_with(&special.accepting) {
        return Err(Error::new("the first two states must be `bot`, and `top`, which accepts"));
    }
    if own.states.len() != own.accepting.len() {
        return Err(Error::new("`accepting` must have an entry for each state"));
    }
    let mut draft = AutomatonDraft::default();
    let mut states = vec![State::BOT, State::TOP];
    for (name, &accepts) in own.states.iter().zip(&own.accepting).skip(states.len()) {
        if draft.has(name) || !(is_name(name) || name.parse::<u64>().is_ok_and(|n| n.to_string() == *name)) {
            return Err(Error::new(format!("{name:?} is not a name or a number, or another state has it")));
        }
        let q = draft.state(name);
        if accepts {
            draft.accept(q);
        }
        states.push(q);
    }
    let state = |q: usize| states.get(q).copied().ok_or_else(|| Error::new(format!("there is no state {q}")));
    let mut targets = FxHashMap::default();
    for transition in &own.transitions {
        budget.tick().map_err(Error::limit)?;
        let (from, label, to) = match transition {
            Transition::Delta { from, letter: name, to } => {
                let a = letter(alphabet, name);
                check_letter(alphabet, a)?;
                (state(*from)?, Label::Letter(a), state(*to)?)
            }
            &Transition::Gamma { from, threads: [r, s], to } => {
                (state(from)?, Label::Fork(state(r)?, state(s)?), state(to)?)
            }
        };
        if !from.is_proper() {
            return Err(Error::new("no transition may leave `top` or `bot`"));
        }
        match targets.insert((from, label), to) {
            None => draft.connect(from, label, to),
            Some(other) if other == to => {}
            Some(_) => {
                return Err(Error::new(format!("`{}` has two targets for one label", draft.name(from))));
            }
        }
    }
    let (automaton, start) = draft.finish(state(own.start)?, alphabet, budget).map_err(Error::limit)?;
    Ok(Pointed::new(automaton, Origin::Rows, start))
}

fn theory(terms: &mut Terms, own: &Theory, budget: &Budget) -> Result<theory::Theory, Error> {
    if !own.schemas.is_empty() {
        return Err(Error::new("a theory with schemas can only be given to a session as text"));
    }
    let mut tests = Vec::new();
    for name in &own.tests {
        let p = letter(&mut terms.alphabet, name);
        check_letter(&terms.alphabet, p)?;
        if terms.alphabet.is_complement(p) {
            return Err(Error::new(format!(
                "`{name}` is a complement, and only its letter can be made a test"
            )));
        }
        tests.push(p);
    }
    tests.sort_by(|&p, &q| terms.alphabet.compare(p, q));
    tests.dedup();
    let mut rows = OrderedSet::default();
    for row in &own.rows {
        let (Hypothesis::Equal(left, right) | Hypothesis::AtMost(left, right)) = row;
        let left = expression(terms, left, budget)?;
        let right = expression(terms, right, budget)?;
        for side in [left, right] {
            for a in terms.letters_of(side, budget).map_err(Error::limit)? {
                if terms.alphabet.is_complement(a) && !tests.contains(&terms.alphabet.complement(a)) {
                    return Err(Error::new(format!(
                        "`{}` is complemented, but is not a test",
                        terms.alphabet.name(a)
                    )));
                }
            }
        }
        rows.insert(Statement { left, right, is_equation: matches!(row, Hypothesis::Equal(..)) });
    }
    let rows = rows.into_iter().collect();
    Ok(theory::Theory { rows, tests, has_exchange: own.has_exchange, ..theory::Theory::default() })
}
