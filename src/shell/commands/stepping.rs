//! `:step`, and the commands that steer the walk.

use super::command::{Command, Ending, Invocation};
use crate::eval::context::Context;
use crate::eval::functions::derive;
use crate::eval::pointed::Origin;
use crate::eval::value::Value;
use crate::eval::walk::Walk;
use crate::objects::derivative::{Label, Modulo};
use crate::objects::term::Term;
use crate::render::markup::markup;
use crate::render::messages::commands::{Notice, Refusal};
use crate::render::output::Output;
use crate::render::walk::{JOIN_RULE, transition_rule, view};
use crate::shell::evaluation::evaluate_in;
use crate::shell::running::{Done, Running, Stop};
use crate::shell::state::Shell;
use crate::syntax::lexer::{TokenKind, tokens};
use crate::syntax::span::Span;

/// All but the first may be typed without the colon while stepping.
pub const COMMANDS: &[Command] = &[
    Command {
        name: "step",
        usage: ":step [X]",
        definition: "Walks through X, or shows the walk again. Then a line with just a letter or a number makes that move, and the other commands of this group need no colon.",
        example: ":step (a || b) . c\n1\na\nb",
        arguments: 0..=0,
        ending: Ending::MaybeValue,
        run: step,
    },
    Command {
        name: "join",
        usage: ":join",
        definition: "Finishes the current thread, if it accepts. A thread that accepts and has no move finishes by itself.",
        example: ":step a* || b\n1\njoin",
        arguments: 0..=0,
        ending: Ending::Nothing,
        run: |shell, running, _| steer(shell, running, join),
    },
    Command {
        name: "undo",
        usage: ":undo",
        definition: "Takes back the last move.",
        example: ":step a . b\na\nundo",
        arguments: 0..=0,
        ending: Ending::Nothing,
        run: |shell, running, _| {
            steer(shell, running, |walk, _, span| {
                if walk.undo() { Ok(()) } else { Err(Stop::Refused(span, Refusal::NoMoveYet)) }
            })
        },
    },
    Command {
        name: "restart",
        usage: ":restart",
        definition: "Goes back to the first state.",
        example: ":step a . b\na\nrestart",
        arguments: 0..=0,
        ending: Ending::Nothing,
        run: |shell, running, _| {
            steer(shell, running, |walk, _, _| {
                walk.restart();
                Ok(())
            })
        },
    },
    Command {
        name: "why",
        usage: ":why",
        definition: "Shows the rule behind the last move.",
        example: ":step a . b\na\nwhy",
        arguments: 0..=0,
        ending: Ending::Nothing,
        run: why,
    },
    Command {
        name: "bind",
        usage: ":bind NAME",
        definition: "Binds a name to the current state.",
        example: ":step a . b\na\nbind rest",
        arguments: 1..=1,
        ending: Ending::Nothing,
        run: bind,
    },
    Command {
        name: "done",
        usage: ":done",
        definition: "Ends the walk.",
        example: ":step a\ndone",
        arguments: 0..=0,
        ending: Ending::Nothing,
        run: |shell, _, _| {
            shell.stop_stepping();
            Ok(())
        },
    },
];

/// Changes the walk, and shows where it then stands.
fn steer(
    shell: &mut Shell,
    running: &mut Running<'_>,
    change: impl FnOnce(&mut Walk, &mut Context<'_>, Span) -> Done,
) -> Done {
    let walk = shell.walk.as_mut().ok_or_else(|| running.refuse(Refusal::NoWalk))?;
    let mut context = Context::new(&mut shell.terms, running.budget, None);
    change(walk, &mut context, running.lines.bare_span())?;
    let standing = walk.view(&mut context)?;
    let shown = view(&shell.terms, &standing, running.budget)?;
    running.say(shell, &shown)
}

fn step(shell: &mut Shell, running: &mut Running<'_>, invocation: &Invocation<'_>) -> Done {
    let Some(tree) = &invocation.value else { return steer(shell, running, |_, _, _| Ok(())) };
    let subject = evaluate_in(shell, running, tree, false)?.result;
    let mut context = Context::new(&mut shell.terms, running.budget, None);
    let walk = match subject.value {
        Value::Expression(e) => Walk::new(&mut context, None, e)?,
        _ => {
            let pointed = context.automaton(&subject)?;
            let start = context.terms.symbol(&pointed.automaton().name(pointed.start));
            Walk::new(&mut context, Some(pointed), start)?
        }
    };
    let standing = walk.view(&mut context)?;
    let shown = view(&shell.terms, &standing, running.budget)?;
    if shell.is_interactive {
        shell.notice(Notice::HowToStep, running.listener);
    }
    running.say(shell, &shown)?;
    shell.walk = Some(walk);
    Ok(())
}

fn join(walk: &mut Walk, context: &mut Context<'_>, span: Span) -> Done {
    if walk.here.can_join() {
        Ok(walk.join(context)?)
    } else {
        Err(Stop::Refused(span, Refusal::NothingToJoin))
    }
}

/// Makes the move that `word` names, and says whether there is one.
pub(super) fn choose(shell: &mut Shell, running: &mut Running<'_>, word: &str) -> Result<bool, Stop> {
    let Some(Walk { here, .. }) = &shell.walk else { return Ok(false) };
    let index = match word.parse::<usize>() {
        Ok(number) => number.checked_sub(1),
        Err(_) => {
            let letter = shell.terms.alphabet.find(word.trim_matches('"'));
            letter.and_then(|a| here.moves.iter().position(|m| m.0 == Label::Letter(a)))
        }
    };
    match index.map(|index| (index, here.moves.get(index).copied())) {
        Some((_, Some(chosen))) => steer(shell, running, |walk, context, _| Ok(walk.take(context, chosen)?))?,
        Some((index, None)) if index == here.moves.len() && here.can_join() => steer(shell, running, join)?,
        _ => return Ok(false),
    }
    Ok(true)
}

fn why(shell: &mut Shell, running: &mut Running<'_>, _: &Invocation<'_>) -> Done {
    let (budget, capacity) = (running.budget, shell.trace_capacity());
    let walk = shell.walk.as_ref().ok_or_else(|| running.refuse(Refusal::NoWalk))?;
    let Some((from, (label, target))) = walk.here.last_move else {
        return if walk.has_moved() {
            running.say(shell, &markup![JOIN_RULE])
        } else {
            Err(running.refuse(Refusal::NoMoveYet))
        };
    };
    let row = walk.automaton.is_some().then(|| transition_rule(&shell.terms, from, (label, target)));
    // The states of an automaton that came from an expression have derivatives too.
    let expression_of = |terms: &mut _, state: Term| match walk.value_of(terms, state) {
        Value::Automaton(pointed) => {
            pointed.meaning(terms, pointed.start, budget).map(|e| e.unwrap_or(state))
        }
        _ => Ok(state),
    };
    let mut context = Context::new(&mut shell.terms, budget, Some(capacity));
    if walk.automaton.as_ref().is_none_or(|pointed| matches!(pointed.origin(), Origin::Expression(..))) {
        let e = expression_of(context.terms, from)?;
        let label = label.try_map(|thread| expression_of(context.terms, thread))?;
        derive(&mut context, e, label, Modulo::Congruence)?;
    }
    let traces = context.traces;
    row.iter().try_for_each(|row| running.say(shell, row))?;
    if traces.is_empty() { Ok(()) } else { running.emit(shell, Output::Traces(&traces)) }
}

fn bind(shell: &mut Shell, running: &mut Running<'_>, invocation: &Invocation<'_>) -> Done {
    let walk = shell.walk.as_ref().ok_or_else(|| running.refuse(Refusal::NoWalk))?;
    let name = &*invocation.arguments[0].text;
    if !tokens(name, 0).map(|token| (token.kind, token.span.of(name))).eq([(TokenKind::Name, name)]) {
        return Err(Stop::Refused(invocation.arguments[0].span, Refusal::NotAName));
    }
    let value = walk.value_of(&shell.terms, walk.state());
    let spelling = shell.presenting(running.budget, |presenter| match &value {
        Value::Automaton(pointed) if let Origin::Expression(e, _) = pointed.origin() => Ok(format!(
            "automaton({})@{}",
            presenter.for_programs().one_line(&Value::Expression(*e))?,
            pointed.automaton().name(pointed.start)
        )),
        _ => presenter.for_programs().one_line(&value),
    })?;
    shell.journal.add_statement(&format!("let {name} = {spelling}"));
    shell.bindings.bind(name, value, shell.terms.len());
    Ok(())
}
