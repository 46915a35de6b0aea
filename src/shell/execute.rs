//! What `let`, `assert`, `trace` and a bare value do.

use super::commands;
use super::evaluation::{Evaluated, evaluate_in};
use super::running::{Done, Running};
use super::state::Shell;
use crate::eval::reason::Ruling;
use crate::eval::value::{Value, Verdict};
use crate::render::output::{Answer, Output};
use crate::syntax::grammar::parse;
use crate::syntax::tree::{Statement, Tree, Word};

pub fn execute(shell: &mut Shell, running: &mut Running<'_>) -> Done {
    let (lines, text) = (running.lines, running.site.text());
    if lines.is_blank() && lines.comments.is_empty() {
        shell.journal.add_break();
    } else if !lines.is_blank() && !commands::run_bare_word(shell, running)? {
        match parse(text, lines, running.budget)? {
            Statement::Let { name, value } => return bind(shell, running, &name, &value),
            Statement::Show { traced, value } => show(shell, running, &value, traced)?,
            Statement::Assert { negated, value } => assert(shell, running, &value, negated)?,
            Statement::Command(command) => commands::run(shell, running, &command)?,
        }
    }
    lines.comments.iter().for_each(|comment| shell.journal.add_comment(comment.of(text)));
    Ok(())
}

fn bind(shell: &mut Shell, running: &mut Running<'_>, name: &Word, tree: &Tree) -> Done {
    let Evaluated { result, names, .. } = evaluate_in(shell, running, tree, false)?;
    // A short statement never polls the budget, but what many of them keep adds up.
    running.budget.make_room(0)?;
    let (text, whole) = (running.site.text(), running.lines.span);
    let (mut entry, mut from) = (String::new(), whole.start());
    for letter in names.shadowed {
        entry.extend([&text[from..letter.start()], "\"", letter.of(text), "\""]);
        from = letter.end();
    }
    shell.journal.add_statement(&(entry + &text[from..whole.end()]));
    shell.bindings.bind(&name.text, result.value, shell.terms.len());
    Ok(())
}

fn answer<'a, 's: 'a>(shell: &Shell, running: &Running<'s>, value: &'a Value) -> Answer<'a> {
    let is_illustration = shell.is_showing_lesson;
    Answer { site: running.site, value, traces: None, passed: None, owner: None, is_illustration }
}

fn show(shell: &mut Shell, running: &mut Running<'_>, tree: &Tree, traced: bool) -> Done {
    let Evaluated { result, traces, names } = evaluate_in(shell, running, tree, traced)?;
    let owns_it = |name: &&str| match (shell.bindings.get(name), &result.value) {
        (Some(Value::Automaton(bound)), Value::Automaton(state)) => {
            state.is_state && bound.has_automaton_of(state)
        }
        _ => false,
    };
    let owner = names.bound.iter().map(|name| &**name).find(owns_it);
    let answer = Answer { traces: traced.then_some(&traces), owner, ..answer(shell, running, &result.value) };
    running.emit(shell, Output::Answer(&answer))
}

fn assert(shell: &mut Shell, running: &mut Running<'_>, tree: &Tree, negated: bool) -> Done {
    let result = evaluate_in(shell, running, tree, false)?.result;
    let verdict = result.claim()?;
    let ruling = match verdict.ruling {
        Ruling::Unknown => Ruling::Unknown,
        found => Ruling::from((found == Ruling::True) != negated),
    };
    let asserted = Verdict { ruling, ..verdict.clone() }.into();
    let answer = Answer { passed: Some(ruling == Ruling::True), ..answer(shell, running, &asserted) };
    running.emit(shell, Output::Answer(&answer))?;
    if ruling != Ruling::True {
        let failure = shell.presenting(running.budget, |presenter| {
            presenter.failed_assert(running.site, result.span, verdict)
        })?;
        shell.problem(&failure, running.listener);
    }
    Ok(())
}
