//! Evaluates a value in the session, and passes on what there is to remark.

use super::files::read_foreign;
use super::running::Running;
use super::state::Shell;
use crate::base::OrderedSet;
use crate::eval::bindings::Bindings;
use crate::eval::context::{Context, Operand};
use crate::eval::evaluate::evaluate;
use crate::eval::names::Names;
use crate::eval::report::failure::Fallible;
use crate::eval::report::note::Note;
use crate::eval::report::trace::Trace;
use crate::eval::scope::Scope;
use crate::render::diagnostic::{Diagnostic, Severity};
use crate::render::messages::{cautions, notes};
use crate::syntax::tree::Tree;

/// Longer letters are not taken for juxtaposed ones.
const LONGEST_JUXTAPOSITION: usize = 8;
const WIDEST_SPREAD: u32 = 3;

pub struct Evaluated<T = Operand> {
    pub result: T,
    pub traces: Vec<Trace>,
    pub warnings: Vec<Diagnostic>,
    pub names: Names,
    /// Whether a saved session must have the value, and not the statement.
    pub is_computed: bool,
}

pub fn evaluate_in(
    shell: &mut Shell,
    running: &mut Running<'_>,
    tree: &Tree,
    traced: bool,
) -> Fallible<Evaluated> {
    in_context(shell, running, traced, |context, bindings| {
        let names = Names::of(context, bindings, tree, None)?;
        Ok((evaluate(context, &Scope::Session(bindings), tree)?, names))
    })
}

/// Runs `work`, and passes on its notes and warnings even if it fails.
pub fn in_context<T>(
    shell: &mut Shell,
    running: &mut Running<'_>,
    traced: bool,
    work: impl FnOnce(&mut Context<'_>, &Bindings) -> Fallible<(T, Names)>,
) -> Fallible<Evaluated<T>> {
    let trace = traced.then(|| shell.trace_capacity());
    let mut context = Context::new(&mut shell.terms, running.budget, trace);
    context.site = running.site.clone();
    context.read_file = Some(read_foreign);
    let outcome = work(&mut context, &shell.bindings);
    let Context { traces, traces_left_out, notes: mut remarks, mut warnings, is_computed, .. } = context;
    warnings.retain(|_| !running.site.source.is_literal(running.lines.is_let()));
    let warnings = Vec::from_iter(
        warnings
            .iter()
            .map(|warning| Diagnostic::at(&warning.site, Severity::Warning, cautions::word(warning))),
    );
    warnings.iter().for_each(|warning| shell.warn(warning, running.listener));
    if let Ok((_, names)) = &outcome {
        remarks.extend(juxtaposition(shell, names));
        remarks.extend((traced && traces.is_empty()).then_some(Note::NothingToTrace));
        remarks.extend((traces_left_out > 0).then_some(Note::TracesLeftOut(traces_left_out)));
    } else {
        remarks.retain(|note| matches!(note, Note::SearchStopped { .. }));
    }
    // A function may have the same to say each time that it is called.
    for note in OrderedSet::from_iter(remarks.iter().map(notes::note)) {
        shell.note(&note, running.listener);
    }
    outcome.map(|(result, names)| Evaluated { result, traces, warnings, names, is_computed })
}

/// A note on a letter that looks like several, once in a session.
fn juxtaposition(shell: &mut Shell, names: &Names) -> Option<Note> {
    let is_in_use =
        |c: char| c.is_alphabetic() && shell.terms.alphabet.find(c.encode_utf8(&mut [0; 4])).is_some();
    // A word such as `bake` ranges over the alphabet, and a string of letters keeps to a few neighbours.
    let spread = |name: &str| {
        name.chars().max().zip(name.chars().min()).map_or(0, |(last, first)| last as u32 - first as u32)
    };
    let looks_juxtaposed = |name: &str| {
        (2..=LONGEST_JUXTAPOSITION).contains(&name.chars().count())
            && spread(name) <= WIDEST_SPREAD
            && name.chars().all(is_in_use)
    };
    let name = names
        .letters
        .keys()
        .filter(|&name| looks_juxtaposed(name) && !shell.noted_letters.contains(name))
        .min()?;
    shell.noted_letters.insert(name.clone());
    Some(Note::Juxtaposed(name.clone()))
}
