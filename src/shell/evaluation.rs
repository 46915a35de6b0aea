//! Evaluates a value in the session, and passes on what there is to remark.

use super::files::read_foreign;
use super::running::Running;
use super::state::Shell;
use crate::base::OrderedSet;
use crate::eval::backing;
use crate::eval::bindings::Bindings;
use crate::eval::context::{Context, Operand};
use crate::eval::evaluate::evaluate;
use crate::eval::lemmas;
use crate::eval::lint::juxtaposition;
use crate::eval::names::Names;
use crate::eval::notation::Notation;
use crate::eval::report::failure::Fallible;
use crate::eval::report::note::Note;
use crate::eval::report::trace::Trace;
use crate::eval::scope::Scope;
use crate::eval::value::{Asked, Value};
use crate::render::diagnostic::{Diagnostic, Severity};
use crate::render::latex::typeset::LONGEST_CLAIM;
use crate::render::messages::{cautions, notes};
use crate::render::output::{Answer, Output};
use crate::syntax::tree::{Node, Operation, Tree};
use std::sync::Arc;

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
    let certifies = traced || shell.settings.certify;
    in_context(shell, running, traced, |context, bindings| {
        let names = Names::of(context, bindings, tree, None)?;
        let mut result = evaluate(context, &Scope::Session(bindings), tree)?;
        if traced {
            lemmas::record_proofs(context, &result.value)?;
        }
        if certifies {
            backing::certify(context, &mut result.value)?;
        }
        note_claim(context, &mut result, tree, &names, bindings)?;
        Ok((result, names))
    })
}

/// Has a verdict keep the claim that `tree` is. One that was only looked up has its own.
pub fn note_claim(
    context: &mut Context<'_>,
    result: &mut Operand,
    tree: &Tree,
    names: &Names,
    bindings: &Bindings,
) -> Fallible<()> {
    let mut notation = None;
    if context.shows_terms {
        notation = Some(Arc::new(Notation::of(context.terms, bindings, context.budget)?));
    }
    if !context.traces.is_empty() {
        context.traces.extend(notation.clone().map(Trace::Notation));
    }
    let Value::Verdict(verdict) = &mut result.value else { return Ok(()) };
    if let [Node { operation: Operation::Name(_) | Operation::LastResult | Operation::Block(_), .. }] =
        tree.nodes[..]
    {
        return Ok(());
    }
    let typed = result.span.of(context.site.text());
    let text = typed[..typed.floor_char_boundary(2 * LONGEST_CLAIM)].to_owned();
    let bound = names.bound.iter().filter_map(|name| Some((name.clone(), bindings.visible(name)?.clone())));
    let asked = Asked { text, bound: Vec::from_iter(bound).into(), notation: notation.unwrap_or_default() };
    Arc::make_mut(verdict).asked = Some(Arc::new(asked));
    Ok(())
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
    let is_literal = running.site.source.is_literal(running.lines.is_let());
    warnings.retain(|_| !is_literal);
    let warnings = Vec::from_iter(
        warnings
            .iter()
            .map(|warning| Diagnostic::at(&warning.site, Severity::Warning, cautions::word(warning))),
    );
    warnings.iter().for_each(|warning| shell.warn(warning, running.listener));
    if let Ok((_, names)) = &outcome {
        // A letter gets this note once in a session.
        let juxtaposed = juxtaposition::suspects(names, &shell.terms.alphabet, &shell.bindings)
            .find(|&name| !is_literal && !shell.noted_letters.contains(name));
        shell.noted_letters.extend(juxtaposed.cloned());
        remarks.extend(juxtaposed.cloned().map(Note::Juxtaposed));
        let is_unexplained = traced && traces.is_empty() && !remarks.contains(&Note::NotBuilt);
        remarks.extend(is_unexplained.then_some(Note::NothingToTrace));
        remarks.extend((traces_left_out > 0).then_some(Note::TracesLeftOut(traces_left_out)));
    } else {
        remarks.retain(|note| matches!(note, Note::SearchStopped { .. } | Note::LawsStopped { .. }));
        if let Some(Note::LawsStopped { laws, .. }) =
            remarks.iter().find(|note| matches!(note, Note::LawsStopped { .. }))
        {
            keep_found(shell, running, Value::laws(laws));
        }
    }
    // A function may have the same to say each time that it is called.
    for note in OrderedSet::from_iter(remarks.iter().map(notes::note)) {
        shell.note(&note, running.listener);
    }
    outcome.map(|(result, names)| Evaluated { result, traces, warnings, names, is_computed })
}

/// Shows what a statement had found when it was stopped, and makes that `%`. Its own budget is spent.
fn keep_found(shell: &mut Shell, running: &mut Running<'_>, found: Value) {
    let answer = Answer {
        site: running.site,
        value: &found,
        warnings: &[],
        traces: None,
        passed: None,
        owner: None,
        is_illustration: false,
    };
    shell.remark(Output::Answer(&answer), running.listener);
    shell.bindings.set_last_result(found, 0);
}
