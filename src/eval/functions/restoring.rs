//! The functions that only a `saved { … }` block has, for what has no other spelling.
//!
//! They are part of session format 2, so they must keep their meaning.

use super::{Arguments, Function, InTheory};
use crate::eval::context::{Context, Operand};
use crate::eval::lemmas::{Lemma, theorems};
use crate::eval::operators::proving;
use crate::eval::pointed::{Origin, Pointed};
use crate::eval::report::failure::{Fallible, Fault};
use crate::eval::report::reason::{Reason, Ruling};
use crate::eval::value::{Exhibit, List, Value, Verdict};
use crate::objects::derivative::Label;
use crate::objects::term::Term;

const RESTORING: Function = Function { in_theory: InTheory::AsWritten, ..Function::FIXED };

pub const FUNCTIONS: &[Function] = &[
    Function {
        name: "symbol",
        run: |context, arguments| {
            text(context, &arguments[0]).map(|name| Value::Expression(context.terms.symbol(&name)))
        },
        ..RESTORING
    },
    Function {
        name: "state",
        run: |context, arguments| {
            context.automaton(&arguments[0]).map(|pointed| Value::Automaton(pointed.state(pointed.start)))
        },
        ..RESTORING
    },
    Function { name: "remarks", parameters: &["A", "L"], run: remarks, ..RESTORING },
    Function {
        name: "law",
        run: |context, arguments| text(context, &arguments[0]).map(|law| Value::Law(unescaped(&law).into())),
        ..RESTORING
    },
    Function {
        name: "lemma",
        parameters: &["name", "text", "cited"],
        optional: 1,
        run: lemma,
        ..Function::FIXED
    },
    Function { name: "moves", run: moves, ..RESTORING },
    Function {
        name: "verdict",
        parameters: &["word", "lines", "fields", "witness"],
        optional: 1,
        run: verdict,
        ..RESTORING
    },
];

/// The words of the rulings, as a saved session has them.
pub const RULINGS: [(&str, Ruling); 7] = [
    ("true", Ruling::True),
    ("false", Ruling::False),
    ("unknown", Ruling::Unknown),
    ("equal", Ruling::Equal),
    ("smaller", Ruling::Smaller),
    ("larger", Ruling::Larger),
    ("incomparable", Ruling::Incomparable),
];

/// Text in quotes, where `'` stands for `"`, and `%27`, `%25` and `%0A` for `'`, `%` and a line end.
pub fn escaped(text: &str) -> String {
    text.replace('%', "%25").replace('\'', "%27").replace('\n', "%0A").replace('"', "'")
}

fn unescaped(text: &str) -> String {
    text.replace('\'', "\"").replace("%0A", "\n").replace("%27", "'").replace("%25", "%")
}

fn text(context: &Context<'_>, operand: &Operand) -> Fallible<String> {
    let letter = context.as_letter(operand).ok_or_else(|| Fault::DamagedSave.at(operand.span))?;
    Ok(context.terms.alphabet.name(letter).into())
}

fn pair(context: &mut Context<'_>, operand: &Operand) -> Fallible<[Operand; 2]> {
    context.items(operand)?.try_into().map_err(|_| Fault::DamagedSave.at(operand.span))
}

/// An automaton, and a `[name, subterm]` for each state that stands for one.
fn remarks(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let pointed = context.automaton(&arguments[0])?;
    let mut subterms = vec![None; pointed.automaton().state_count()];
    for remark in context.items(&arguments[1])? {
        let [name, subterm] = pair(context, &remark)?;
        let q = pointed
            .automaton()
            .find(&text(context, &name)?)
            .ok_or_else(|| Fault::DamagedSave.at(name.span))?;
        subterms[q.index()] = Some(subterm.expression()?);
    }
    Ok(Value::Automaton(Pointed::new(pointed.automaton().clone(), Origin::Terms(subterms), pointed.start)))
}

/// A certificate with the lemmas that it cites, or without that list, the text of a lemma that nothing can cite.
fn lemma(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let name = text(context, &arguments[0])?;
    let words = unescaped(&text(context, &arguments[1])?);
    let Some(cited) = arguments.values.get(2) else {
        return Ok(Value::Lemma(Lemma::Decided { name: name.into(), claim: words.into() }));
    };
    let cited = theorems(context, &cited.value, cited.span)?.unwrap_or_default();
    proving::restore(context, &name, &words, &cited, arguments[0].span).map(Value::Lemma)
}

/// The list of moves that has these items.
fn moves(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let (mut automaton, mut moves) = (None, Vec::new());
    let mut term = |context: &mut Context<'_>, state: &Operand| -> Fallible<Term> {
        let Value::Automaton(pointed) = &state.value else { return state.expression() };
        automaton = Some(pointed.clone());
        Ok(context.terms.symbol(&pointed.automaton().name(pointed.start)))
    };
    for item in context.items(&arguments[0])? {
        let [label, target] = pair(context, &item)?;
        let label = match context.as_letter(&label) {
            Some(a) => Label::Letter(a),
            None => {
                let [g, h] = pair(context, &label)?;
                Label::Fork(term(context, &g)?, term(context, &h)?)
            }
        };
        moves.push((label, term(context, &target)?));
    }
    Ok(Value::list(List::Moves(automaton, moves)))
}

fn verdict(context: &mut Context<'_>, arguments: &Arguments<'_>) -> Fallible<Value> {
    let word = text(context, &arguments[0])?;
    let (_, ruling) = RULINGS
        .into_iter()
        .find(|entry| entry.0 == word)
        .ok_or_else(|| Fault::DamagedSave.at(arguments[0].span))?;
    let lines = context
        .items(&arguments[1])?
        .iter()
        .map(|line| text(context, line).map(|line| unescaped(&line)))
        .collect::<Fallible<_>>()?;
    let mut verdict = Verdict::new(ruling)
        .because([Reason::Restored { lines, fields: unescaped(&text(context, &arguments[2])?) }]);
    verdict
        .exhibits
        .extend(arguments.values.get(3).map(|witness| Exhibit::RestoredWitness(witness.value.clone())));
    Ok(verdict.into())
}
