//! Evaluates a value in the session, and passes on what there is to remark.

use super::running::Running;
use super::state::Shell;
use crate::eval::context::{Context, Operand};
use crate::eval::evaluate::evaluate;
use crate::eval::failure::Fallible;
use crate::eval::foreign::Files;
use crate::eval::names::Names;
use crate::eval::note::Note;
use crate::eval::trace::Trace;
use crate::render::messages::notes;
use crate::syntax::tree::Tree;

/// Longer letters are not taken for juxtaposed ones.
const LONGEST_JUXTAPOSITION: usize = 8;

pub struct Evaluated {
    pub result: Operand,
    pub traces: Vec<Trace>,
    pub names: Names,
}

pub fn evaluate_in(
    shell: &mut Shell,
    running: &mut Running<'_>,
    tree: &Tree,
    traced: bool,
) -> Fallible<Evaluated> {
    let names = Names::of(tree, &shell.bindings, running.budget)?;
    let trace = traced.then(|| shell.trace_capacity());
    let mut context = Context::new(&mut shell.terms, running.budget, trace);
    context.files = Some(Files { source: &running.site.source, read: super::files::read_foreign });
    let result = evaluate(&mut context, &shell.bindings, tree)?;
    let Context { traces, notes: mut remarks, .. } = context;
    remarks.extend(juxtaposition(shell, &names));
    remarks.extend((traced && traces.is_empty()).then_some(Note::NothingToTrace));
    remarks.iter().for_each(|note| shell.note(&notes::note(note), running.listener));
    Ok(Evaluated { result, traces, names })
}

/// A note on a letter that looks like several, once in a session.
fn juxtaposition(shell: &mut Shell, names: &Names) -> Option<Note> {
    let is_in_use =
        |c: char| c.is_alphabetic() && shell.terms.alphabet.find(c.encode_utf8(&mut [0; 4])).is_some();
    let looks_juxtaposed = |name: &str| {
        (2..=LONGEST_JUXTAPOSITION).contains(&name.chars().count()) && name.chars().all(is_in_use)
    };
    let name = names
        .letters
        .iter()
        .filter(|&name| looks_juxtaposed(name) && !shell.noted_letters.contains(name))
        .min()?;
    shell.noted_letters.insert(name.clone());
    Some(Note::Juxtaposed(name.clone()))
}
