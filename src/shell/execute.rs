//! What `let`, `assert`, `trace` and a bare value do.

use super::commands;
use super::evaluation::{Evaluated, evaluate_in, in_context, note_claim};
use super::running::{Done, Running, Stop};
use super::state::Shell;
use crate::base::limits::Limited;
use crate::eval::bindings::LAST_RESULT;
use crate::eval::calls;
use crate::eval::context::Context;
use crate::eval::deferred::built_if_small;
use crate::eval::evaluate::evaluate_lazily;
use crate::eval::names::Names;
use crate::eval::operators::proving;
use crate::eval::report::reason::Ruling;
use crate::eval::scope::Scope;
use crate::eval::value::{Value, Verdict};
use crate::render::diagnostic::Diagnostic;
use crate::render::output::{Answer, Output};
use crate::render::saved::saved;
use crate::render::text::markup::markup;
use crate::render::text::style::Style;
use crate::render::verdict::certificates;
use crate::syntax::grammar::parse;
use crate::syntax::span::Span;
use crate::syntax::tree::{Block, Node, Operation, Statement, Tree, Word};
use std::collections::BTreeMap;

pub fn execute(shell: &mut Shell, running: &mut Running<'_>) -> Done {
    let (lines, text) = (running.lines, running.site.text());
    if lines.is_blank() && lines.comments.is_empty() {
        shell.journal.add_break();
    } else if !lines.is_blank() && !commands::run_bare_word(shell, running)? {
        match parse(text, lines, running.budget)? {
            Statement::Let { name, value } => return bind(shell, running, &name, &value),
            Statement::Define { name, parameters, body } => {
                return define(shell, running, &name, &parameters, body);
            }
            Statement::Operator { name, parameters } => return declare(shell, running, &name, &parameters),
            Statement::Lemma { name, claim } => return lemma(shell, running, &name, &claim),
            Statement::Show { traced, value } => show(shell, running, &value, traced)?,
            Statement::Assert(claim) => assert(shell, running, claim)?,
            Statement::Command(command) => commands::run(shell, running, &command)?,
        }
    }
    lines.comments.iter().for_each(|comment| shell.journal.add_comment(comment.of(text)));
    Ok(())
}

fn bind(shell: &mut Shell, running: &mut Running<'_>, name: &Word, tree: &Tree) -> Done {
    let Evaluated { result, names, is_computed, .. } =
        in_context(shell, running, false, |context, bindings| {
            let names = Names::of(context, bindings, tree, None)?;
            let mut result = evaluate_lazily(context, &Scope::Session(bindings), tree)?;
            note_claim(context, &mut result, tree, &names, bindings)?;
            Ok((built_if_small(context, result.value)?, names))
        })?;
    let is_saved_already = match &tree.nodes[..] {
        [Node { operation: Operation::Block(block), .. }] => matches!(**block, Block::Saved(_)),
        _ => false,
    };
    let is_saved_as_value = (is_computed || !names.shadowed_functions.is_empty())
        && !is_saved_already
        && !matches!(result, Value::Function(_));
    keep(shell, running, &name.text, result, (!is_saved_as_value).then_some(&names))
}

fn define(
    shell: &mut Shell,
    running: &mut Running<'_>,
    name: &Word,
    parameters: &[Word],
    body: Tree,
) -> Done {
    let Evaluated { result, names, .. } = in_context(shell, running, false, |context, bindings| {
        let names = Names::of(context, bindings, &body, Some((name, parameters)))?;
        Ok((calls::define(name, parameters, body, &names, bindings, &context.site), names))
    })?;
    keep(shell, running, &name.text, result, Some(&names))
}

fn declare(shell: &mut Shell, running: &mut Running<'_>, name: &Word, parameters: &[Word]) -> Done {
    let Evaluated { result, names, .. } = in_context(shell, running, false, |context, bindings| {
        let names = Names::of(context, bindings, &Tree::default(), Some((name, parameters)))?;
        Ok((calls::declare(name, parameters, &context.site), names))
    })?;
    keep(shell, running, &name.text, result, Some(&names))
}

/// Binds `name`. With the `names` of its statement, that is what the journal gets; without, the value.
fn keep(shell: &mut Shell, running: &Running<'_>, name: &str, value: Value, names: Option<&Names>) -> Done {
    // A short statement never polls the budget, but what many of them keep adds up.
    running.budget.make_room(0)?;
    shell.let_go_of(name, running.budget)?;
    match names {
        Some(names) => {
            let statement = self_contained(shell, running, names)?;
            let statement = names.shadowed_functions.iter().fold(statement, |statement, function| {
                with_function_aside(shell, function, &statement, **function != *name)
            });
            shell.journal.add_statement(&statement);
        }
        None => shell.journal.add_value(name, value.clone(), running.lines.span.of(running.site.text())),
    }
    shell.bindings.bind(name, value, shell.terms.len());
    if !shell.is_showing_lesson {
        shell.lent_names.retain(|lent| **lent != *name);
    }
    Ok(())
}

/// The statement as it must be written to mean the same in a saved session.
fn self_contained(shell: &mut Shell, running: &Running<'_>, names: &Names) -> Limited<String> {
    let (text, lines) = (running.site.text(), running.lines);
    let mut changes = BTreeMap::from_iter(
        lines.respelled.iter().map(|word| (word.span.start(), (word.span, word.text.to_string()))),
    );
    for &span in &names.shadowed {
        let letter = format!("\"{}\"", lines.spelling(text, span));
        let is_exponent = text[..span.start()].trim_end().ends_with('^');
        changes.insert(span.start(), (span, if is_exponent { format!("{{{letter}}}") } else { letter }));
    }
    if let Some(last) = shell.bindings.visible(LAST_RESULT).filter(|_| !names.last_results.is_empty()) {
        let value = saved(&mut shell.terms, last, running.budget)?;
        changes.extend(names.last_results.iter().map(|&span| (span.start(), (span, value.clone()))));
    }
    for (span, value) in &names.imports {
        changes.retain(|start, _| !(span.start()..span.end()).contains(start));
        changes.insert(span.start(), (*span, saved(&mut shell.terms, value, running.budget)?));
    }
    let (mut statement, mut from) = (String::new(), lines.span.start());
    for (span, replacement) in changes.into_values() {
        statement.extend([&text[from..span.start()], &replacement]);
        from = span.end();
    }
    Ok(statement + &text[from..lines.span.end()])
}

/// `statement`, among others that keep the user's `function` from taking the calls of the built-in one.
fn with_function_aside(shell: &Shell, function: &str, statement: &str, comes_back: bool) -> String {
    let (mut aside, statement) =
        (format!("Own_{function}"), format!("let {function} = 0\n{}", statement.trim()));
    while shell.is_bound(&aside) || statement.contains(&aside) {
        aside.push('\'');
    }
    if comes_back {
        format!("let {aside} = {function}\n{statement}\nlet {function} = {aside}\n:unset {aside}")
    } else {
        statement
    }
}

fn answer<'a, 's: 'a>(
    shell: &Shell,
    running: &Running<'s>,
    value: &'a Value,
    warnings: &'a [Diagnostic],
) -> Answer<'a> {
    let is_illustration = shell.is_showing_lesson;
    Answer { site: running.site, value, warnings, traces: None, passed: None, owner: None, is_illustration }
}

/// Terms can only be given back from the newest down. So those of `%` step aside for the result that is to
/// replace it, or each result would pin all the ones before.
fn show(shell: &mut Shell, running: &mut Running<'_>, tree: &Tree, traced: bool) -> Done {
    let needed = shell.terms_needed_for_good();
    if shell.terms.len() <= needed.max(2) || tree.any(|operation| matches!(operation, Operation::LastResult))
    {
        return show_result(shell, running, tree, traced).map(drop);
    }
    let aside = shell.terms.forms_since(needed);
    shell.terms.truncate(needed);
    let shown = show_result(shell, running, tree, traced).map_err(|stop| match stop {
        Stop::Mistake(mistake) => Stop::Reported(Box::new(
            shell.presenting(running.budget, |presenter| presenter.mistake(running.site, &mistake)),
        )),
        other => other,
    });
    if !matches!(shown, Ok(true)) {
        shell.terms.truncate(needed);
        aside.into_iter().for_each(|form| _ = shell.terms.make(form));
    }
    shown.map(drop)
}

/// Says whether the result has become `%`, which a function does not.
fn show_result(
    shell: &mut Shell,
    running: &mut Running<'_>,
    tree: &Tree,
    traced: bool,
) -> Result<bool, Stop> {
    let Evaluated { result, traces, warnings, names, .. } = evaluate_in(shell, running, tree, traced)?;
    let value = Context::new(&mut shell.terms, running.budget, None).listed_if_bounded(result)?;
    let owns_it = |name: &&str| match (shell.bindings.get(name), &value) {
        (Some(Value::Automaton(bound)), Value::Automaton(state)) => {
            state.is_state && bound.has_automaton_of(state)
        }
        _ => false,
    };
    let owner = names.bound.iter().map(|name| &**name).find(owns_it);
    let answer =
        Answer { traces: traced.then_some(&traces), owner, ..answer(shell, running, &value, &warnings) };
    running.emit(shell, Output::Answer(&answer))?;
    let is_kept = !matches!(value, Value::Function(_));
    if is_kept {
        shell.bindings.set_last_result(value, shell.terms.len());
    }
    Ok(is_kept)
}

/// A failure of `assert not X` is told of X, since that is what the evidence is about.
fn assert(shell: &mut Shell, running: &mut Running<'_>, mut claim: Tree) -> Done {
    let is_negated = claim.nodes.pop_if(|node| matches!(node.operation, Operation::Not)).is_some();
    let Evaluated { result, warnings, .. } = evaluate_in(shell, running, &claim, false)?;
    let verdict = result.claim()?;
    let ruling = if is_negated { verdict.ruling.opposite() } else { verdict.ruling };
    let asserted = Verdict { ruling, ..verdict.clone() }.into();
    let answer =
        Answer { passed: Some(ruling == Ruling::True), ..answer(shell, running, &asserted, &warnings) };
    running.emit(shell, Output::Answer(&answer))?;
    if ruling == Ruling::True { Ok(()) } else { report_failure(shell, running, result.span, verdict, None) }
}

fn report_failure(
    shell: &mut Shell,
    running: &mut Running<'_>,
    claim: Span,
    verdict: &Verdict,
    lemma: Option<&str>,
) -> Done {
    let failure = shell.presenting(running.budget, |presenter| {
        presenter.failed_assert(running.site, claim, verdict, lemma)
    })?;
    shell.problem(&failure, running.listener);
    Ok(())
}

/// A certified lemma is saved as its certificate. Any other is saved as it was typed, to be proved again.
fn lemma(shell: &mut Shell, running: &mut Running<'_>, name: &Word, claim: &Tree) -> Done {
    let Evaluated { result, names, warnings, .. } =
        in_context(shell, running, false, |context, bindings| {
            let names = Names::of(context, bindings, claim, None)?;
            Ok((proving::prove(context, &Scope::Session(bindings), &name.text, claim)?, names))
        })?;
    let Some(lemma) = result.lemma else {
        let verdict = result.verdict.clone().into();
        let answer = Answer { passed: Some(false), ..answer(shell, running, &verdict, &warnings) };
        running.emit(shell, Output::Answer(&answer))?;
        report_failure(shell, running, claim.span(), &result.verdict, Some(&name.text))?;
        // An older lemma of this name must not be taken for this one.
        return Ok(shell.unset(&name.text, running.budget)?);
    };
    let value = Value::Lemma(lemma.clone());
    // Loading a saved session shows nothing.
    let is_quiet = running.site.source.session_format.is_some();
    if !is_quiet {
        let answer = Answer { passed: Some(true), ..answer(shell, running, &value, &warnings) };
        running.emit(shell, Output::Answer(&answer))?;
    }
    let is_certified = lemma.is_certified();
    let is_at_prompt = shell.is_interactive && shell.open_files.is_empty();
    if !is_quiet && (is_at_prompt || !is_certified) {
        let standing = certificates::in_words(&shell.terms, &lemma.certification());
        shell.note(
            &Style { colour: false, ..shell.style() }.render(&markup!["`", &*name.text, "` is ", standing]),
            running.listener,
        );
    }
    keep(shell, running, &name.text, value, (!is_certified).then_some(&names))
}
