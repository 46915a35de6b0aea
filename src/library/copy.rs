//! Copies values out of a session's stores.

use super::values::{
    Automaton, Expression, Form, Grammar, Hypothesis, Nfa, Parts, Pomset, Theory, Transition, Value,
};
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::eval::pointed::Pointed;
use crate::eval::value::Value as Evaluated;
use crate::objects::alphabet::Alphabet;
use crate::objects::derivative::Label;
use crate::objects::pomset::{self, Pomsets};
use crate::objects::term::{self, Term, Terms};
use crate::render::text::printer::Printer;
use crate::render::text::style::Style;
use rustc_hash::FxHashMap;

/// A copy is dropped by recursion.
const DEEPEST_LIST: usize = 100;

/// `None` for a value that has no parts to walk.
pub fn value(
    terms: &mut Terms,
    evaluated: &Evaluated,
    depth: usize,
    budget: &Budget,
) -> Limited<Option<Value>> {
    Ok(Some(match evaluated {
        &Evaluated::Expression(e) => {
            let (facts, mut pomsets) = (terms.facts(e), Pomsets::default());
            let is_pomset = facts.is_pomset && facts.letters <= budget.limits.events;
            let u = is_pomset.then(|| pomsets.of_term(terms, e, budget)).transpose()?;
            let pomset = u.map(|u| pomset(&terms.alphabet, &pomsets, u, budget)).transpose()?;
            Value::Expression(Expression { pomset, ..expression(terms, e, budget)? })
        }
        Evaluated::Number(number) => Value::Number(u128::try_from(&**number).ok()),
        Evaluated::Automaton(pointed) => automaton(&terms.alphabet, pointed),
        Evaluated::Grammar(grammar, start) => {
            let bodies = grammar.body_terms(terms, budget)?;
            let row = |x| {
                let sides = grammar.rules(x).map(|body| expression(terms, bodies[body.index()], budget));
                Ok((grammar.name(x).into(), sides.collect::<Limited<_>>()?))
            };
            let rules = grammar.non_terminals().map(row).collect::<Limited<_>>()?;
            Value::Grammar(Grammar { start: grammar.name(*start).into(), rules })
        }
        Evaluated::Theory(theory, _) => {
            let rows = theory.rows.iter().map(|row| {
                let relation = if row.is_equation { Hypothesis::Equal } else { Hypothesis::AtMost };
                Ok(relation(expression(terms, row.left, budget)?, expression(terms, row.right, budget)?))
            });
            let tests = theory.tests.iter().map(|&p| terms.alphabet.name(p).into()).collect();
            let mut schemas = Vec::new();
            for schema in &theory.schemas {
                let mut printer = Printer::new(budget.limits.output as usize, budget);
                printer.formula(terms, &schema.formula)?;
                schemas.push(Style::PLAIN.render(&printer.out));
            }
            Value::Theory(Theory {
                schemas,
                rows: rows.collect::<Limited<_>>()?,
                tests,
                has_exchange: theory.has_exchange,
            })
        }
        Evaluated::List(list) if depth < DEEPEST_LIST => {
            let items = (0..list.len()).map(|index| {
                list.item(index, terms, budget).and_then(|x| item(terms, &x, depth + 1, budget))
            });
            Value::List(items.collect::<Limited<_>>()?)
        }
        _ => return Ok(None),
    }))
}

fn item(terms: &mut Terms, item: &Evaluated, depth: usize, budget: &Budget) -> Limited<Value> {
    Ok(match item {
        Evaluated::Automaton(pointed) if pointed.is_state => {
            Value::State(pointed.automaton().name(pointed.start).into())
        }
        _ => value(terms, item, depth, budget)?.unwrap_or(Value::Other),
    })
}

fn expression(terms: &Terms, e: Term, budget: &Budget) -> Limited<Expression> {
    let mut copies = FxHashMap::<Term, Expression>::default();
    for f in terms.subterms(e, budget)? {
        let copy = |g| copies[&g].clone();
        let form = match terms.form(f) {
            term::Form::Zero => Form::Zero,
            term::Form::One => Form::One,
            term::Form::Letter(x) if let Some(name) = terms.alphabet.symbol_name(x) => {
                Form::NonTerminal(name.into())
            }
            term::Form::Letter(a) => Form::Letter(terms.alphabet.spelling(a).into()),
            term::Form::Sum(g, h) => Form::Sum(copy(g), copy(h)),
            term::Form::Seq(g, h) => Form::Sequence(copy(g), copy(h)),
            term::Form::Par(g, h) => Form::Parallel(copy(g), copy(h)),
            term::Form::Star(g) => Form::Star(copy(g)),
            term::Form::Dagger(g) => Form::ParallelStar(copy(g)),
        };
        copies.insert(f, form.into());
    }
    Ok(copies[&e].clone())
}

pub fn pomset(alphabet: &Alphabet, pomsets: &Pomsets, u: pomset::Pomset, budget: &Budget) -> Limited<Pomset> {
    // Each part is numbered when it is first met, and taken apart in its turn.
    let mut parts = OrderedMap::from_iter([(u, Parts::Empty)]);
    let mut next = 0;
    while let Some((&part, _)) = parts.get_index(next) {
        budget.tick()?;
        let mut number = |v: pomset::Pomset| {
            let entry = parts.entry(v);
            let index = entry.index();
            entry.or_insert(Parts::Empty);
            index
        };
        parts[next] = match pomsets.parts(part) {
            pomset::Parts::Empty => Parts::Empty,
            pomset::Parts::Letter(a) => Parts::Letter(alphabet.spelling(a).into()),
            pomset::Parts::Sequence(factors) => Parts::Sequence(factors.iter().map(|&v| number(v)).collect()),
            pomset::Parts::Parallel(components) => {
                let components = pomsets.in_order(components, alphabet, budget)?;
                Parts::Parallel(components.into_iter().map(|(v, copies)| (number(v), copies)).collect())
            }
        };
        next += 1;
    }
    Ok(Pomset { nodes: parts.into_values().collect(), index: 0 })
}

fn automaton(alphabet: &Alphabet, pointed: &Pointed) -> Value {
    let automaton = pointed.automaton();
    let rows =
        automaton.own_states().flat_map(|q| automaton.transitions(q).iter().map(move |t| (q.index(), t)));
    let transitions = rows.map(|(from, t)| match t.label {
        Label::Letter(a) => {
            Transition::Delta { from, letter: alphabet.spelling(a).into(), to: t.target.index() }
        }
        Label::Fork(r, s) => {
            Transition::Gamma { from, threads: [r.index(), s.index()], to: t.target.index() }
        }
    });
    let shown = automaton.states().filter(|&q| Some(q) != automaton.entry());
    let (states, accepting) = shown.map(|q| (automaton.name(q).into_owned(), automaton.accepts(q))).unzip();
    let transitions = transitions.collect();
    if automaton.is_nfa() {
        let starts = pointed.starts().into_iter().map(|q| q.index()).collect();
        return Value::Nfa(Nfa { states, starts, accepting, transitions });
    }
    Value::Automaton(Automaton { states, start: pointed.start.index(), accepting, transitions })
}
