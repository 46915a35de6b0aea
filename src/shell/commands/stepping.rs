//! `:step`, and the commands that steer the walk.

use super::{Command, Ending, Invocation, Outcome};
use crate::objects::derivative::{Label, Modulo};
use crate::objects::term::Term;
use crate::render::markup::{EQUALS, Tone, markup};
use crate::render::printer::brief;
use crate::render::traces::derivatives::application;
use crate::shell::Shell;
use crate::shell::context::Context;
use crate::shell::functions::derive;
use crate::shell::stepper::Stepper;
use crate::shell::turn::{Halt, Turn};
use crate::shell::value::{Origin, Value};
use crate::syntax::Span;
use crate::syntax::failure::{Failure, Fallible, excerpt};
use crate::syntax::lexer::{Kind, tokens};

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
        run: |shell, turn, _| steer(shell, turn, join),
    },
    Command {
        name: "undo",
        usage: ":undo",
        definition: "Takes back the last move.",
        example: ":step a . b\na\nundo",
        arguments: 0..=0,
        ending: Ending::Nothing,
        run: |shell, turn, _| {
            steer(
                shell,
                turn,
                |stepper, _, span| if stepper.undo() { Ok(()) } else { Err(at_the_start(span)) },
            )
        },
    },
    Command {
        name: "restart",
        usage: ":restart",
        definition: "Goes back to the first state.",
        example: ":step a . b\na\nrestart",
        arguments: 0..=0,
        ending: Ending::Nothing,
        run: |shell, turn, _| {
            steer(shell, turn, |stepper, _, _| {
                stepper.restart();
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

fn not_stepping(turn: &Turn<'_>) -> Failure {
    Failure::at(turn.span(), "there is no walk in progress").help("start one with `:step X`")
}

fn at_the_start(span: Span) -> Failure {
    Failure::at(span, "no move has been made yet").help("choose a move by its letter or number")
}

pub(super) fn no_such_move(turn: &Turn<'_>, word: Span) -> Halt {
    let failure = Failure::at(word, format!("`{}` is not one of the moves", excerpt(word.of(turn.text))));
    failure.help("type a listed letter or number; or undo, restart, why, bind NAME, done").into()
}

/// Changes the walk, and shows where it then stands.
fn steer(
    shell: &mut Shell,
    turn: &mut Turn<'_>,
    change: impl FnOnce(&mut Stepper, &mut Context<'_>, Span) -> Fallible<()>,
) -> Outcome {
    let stepper = shell.stepper.as_mut().ok_or_else(|| not_stepping(turn))?;
    let mut context = Context::new(&mut shell.terms, turn.budget, turn.text, None);
    change(stepper, &mut context, turn.span())?;
    let view = stepper.view(&mut context)?;
    Ok(shell.say(&view, turn.budget, turn.listener)?)
}

fn step(shell: &mut Shell, turn: &mut Turn<'_>, invocation: &Invocation<'_>) -> Outcome {
    let Some(tree) = invocation.value else { return steer(shell, turn, |_, _, _| Ok(())) };
    let subject = shell.evaluate(turn, tree, false)?.result;
    let mut context = Context::new(&mut shell.terms, turn.budget, turn.text, None);
    let stepper = match subject.value {
        Value::Expression(e) => Stepper::new(&mut context, None, e)?,
        _ => {
            let pointed = context.automaton(&subject)?;
            let start = context.terms.symbol(&pointed.automaton().name(pointed.start));
            Stepper::new(&mut context, Some(pointed), start)?
        }
    };
    let view = stepper.view(&mut context)?;
    if shell.is_interactive {
        turn.listener.note("type a letter or a number; or undo, restart, why, bind NAME, done");
    }
    shell.say(&view, turn.budget, turn.listener)?;
    shell.stepper = Some(stepper);
    Ok(())
}

fn join(stepper: &mut Stepper, context: &mut Context<'_>, span: Span) -> Fallible<()> {
    if !stepper.here.can_join() {
        return Err(Failure::at(span, "there is no accepting thread to finish")
            .help("a thread of a fork can finish once its state accepts"));
    }
    Ok(stepper.join(context)?)
}

/// Makes the move that `word` names, and says whether there is one.
pub(super) fn choose(shell: &mut Shell, turn: &mut Turn<'_>, word: Span) -> Result<bool, Halt> {
    let Some(Stepper { here, .. }) = &shell.stepper else { return Ok(false) };
    let word = word.of(turn.text);
    let index = match word.parse::<usize>() {
        Ok(number) => number.checked_sub(1),
        Err(_) => shell
            .terms
            .alphabet
            .find(word.trim_matches('"'))
            .and_then(|a| here.moves.iter().position(|m| m.0 == Label::Letter(a))),
    };
    match index.map(|index| (index, here.moves.get(index).copied())) {
        Some((_, Some(chosen))) => {
            steer(shell, turn, |stepper, context, _| Ok(stepper.take(context, chosen)?))?
        }
        Some((index, None)) if index == here.moves.len() && here.can_join() => steer(shell, turn, join)?,
        _ => return Ok(false),
    }
    Ok(true)
}

fn why(shell: &mut Shell, turn: &mut Turn<'_>, _: &Invocation<'_>) -> Outcome {
    let stepper = shell.stepper.as_ref().ok_or_else(|| not_stepping(turn))?;
    let Some((from, (label, target))) = stepper.here.last_move else {
        if !stepper.has_moved() {
            return Err(at_the_start(turn.span()).into());
        }
        let rule = markup![
            "a thread that accepts may finish; when both have, their pomsets are read in parallel (the γ-trace rule)"
        ];
        return Ok(shell.say(&rule, turn.budget, turn.listener)?);
    };
    let row = markup![application(&shell.terms, from, label), EQUALS, brief(&shell.terms, target)];
    if stepper.automaton.is_some() {
        shell.say(
            &markup![row, (Tone::Comment, "   a transition of the automaton")],
            turn.budget,
            turn.listener,
        )?;
    }
    // The states of an automaton that came from an expression have derivatives too.
    let expression_of = |terms: &mut _, state: Term| match stepper.value_of(terms, state) {
        Value::Automaton(pointed) => {
            pointed.meaning(terms, pointed.start, turn.budget).map(|e| e.unwrap_or(state))
        }
        _ => Ok(state),
    };
    if stepper.automaton.as_ref().is_none_or(|pointed| matches!(pointed.origin(), Origin::Expression(..))) {
        let capacity = shell.trace_capacity();
        let (e, label) = (
            expression_of(&mut shell.terms, from)?,
            label.try_map(|thread| expression_of(&mut shell.terms, thread))?,
        );
        let mut context = Context::new(&mut shell.terms, turn.budget, turn.text, Some(capacity));
        derive(&mut context, e, label, Modulo::Congruence)?;
        let (sections, width) = (context.sections, shell.width);
        let lines = shell.presenting(false, turn.budget, |presenter| presenter.trace(&sections, width))?;
        turn.listener.text(&lines.join("\n"), turn.budget)?;
    }
    Ok(())
}

fn bind(shell: &mut Shell, turn: &mut Turn<'_>, invocation: &Invocation<'_>) -> Outcome {
    let stepper = shell.stepper.as_ref().ok_or_else(|| not_stepping(turn))?;
    let name = invocation.arguments[0].of(turn.text);
    if !tokens(name, 0).map(|token| (token.kind, token.span.of(name))).eq([(Kind::Name, name)]) {
        return Err(Failure::at(invocation.arguments[0], "this is not a name")
            .help("write `bind NAME`, as in `bind rest`")
            .into());
    }
    let value = stepper.value_of(&shell.terms, stepper.state());
    let spelling = shell.presenting(true, turn.budget, |presenter| match &value {
        Value::Automaton(pointed) if let Origin::Expression(e, _) = pointed.origin() => Ok(format!(
            "automaton({})@{}",
            presenter.one_line(&Value::Expression(*e))?,
            pointed.automaton().name(pointed.start)
        )),
        _ => presenter.one_line(&value),
    })?;
    shell.journal.add_statement(&format!("let {name} = {spelling}"));
    shell.bindings.bind(name, value, shell.terms.len());
    Ok(())
}
