//! `:step`, and the commands that steer the walk.

use super::{Command, Ending};
use crate::base::limits::Limited;
use crate::eval::context::Context;
use crate::eval::functions::derive;
use crate::eval::pointed::Origin;
use crate::eval::stepping::Stepper;
use crate::eval::stepping::derivation::Derivation;
use crate::eval::stepping::walk::{Walk, first_state};
use crate::eval::value::Value;
use crate::objects::alphabet::Letter;
use crate::objects::derivative::{Label, Modulo};
use crate::objects::term::Term;
use crate::render::diagnostic::{Diagnostic, Severity};
use crate::render::messages::commands::{Notice, Refusal, number_of_move};
use crate::render::output::Output;
use crate::render::text::markup::{Markup, markup};
use crate::render::walk::{JOIN_RULE, grammar_rule, stage, transition_rule, view};
use crate::shell::evaluation::evaluate_in;
use crate::shell::running::{Done, Running, Stop};
use crate::shell::state::Shell;
use crate::syntax::lexer::{TokenKind, tokens};
use crate::syntax::span::Span;
use crate::syntax::tree;

/// All but the first may be typed without the colon while stepping.
pub const COMMANDS: &[Command] = &[
    Command {
        name: "step",
        usage: ":step [X]",
        definition: "Walks through X, or shows the walk again. An NFA is in a set of states, and the moves of a grammar are its rules. Then a line with just a letter or a number makes that move (a letter that is a digit takes quotes), and the other commands of this group need no colon.",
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
        definition: "Binds a name to the current state, or to the term so far.",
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

/// Where the walk stands.
fn standing(stepper: &Stepper, context: &mut Context<'_>) -> Limited<Markup> {
    match stepper {
        Stepper::Moves(walk) => {
            walk.view(context).and_then(|found| view(context.terms, &found, context.budget))
        }
        Stepper::Rules(derivation) => Ok(stage(context.terms, derivation.here())),
    }
}

/// Changes the walk, and shows where it then stands.
fn steer(
    shell: &mut Shell,
    running: &mut Running<'_>,
    change: impl FnOnce(&mut Stepper, &mut Context<'_>, Span) -> Done,
) -> Done {
    let stepper = shell.walk.as_mut().ok_or_else(|| running.refuse(Refusal::NoWalk))?;
    let mut context = Context::new(&mut shell.terms, running.budget, None);
    change(stepper, &mut context, running.lines.bare_span())?;
    let shown = standing(stepper, &mut context)?;
    running.say(shell, &shown)
}

fn step(shell: &mut Shell, running: &mut Running<'_>, invocation: &tree::Command) -> Done {
    let Some(tree) = &invocation.value else { return steer(shell, running, |_, _, _| Ok(())) };
    let subject = evaluate_in(shell, running, tree, false)?.result;
    let mut context = Context::new(&mut shell.terms, running.budget, None);
    let stepper = match subject.value {
        Value::Expression(e) => Stepper::Moves(Walk::new(&mut context, None, e)?),
        ref value if let Some((grammar, start)) = value.grammar() => {
            Stepper::Rules(Derivation::new(context.terms, grammar.clone(), start, running.budget)?)
        }
        _ => {
            let pointed = context.automaton(&subject)?;
            let start = first_state(&mut context, &pointed, pointed.start)?;
            Stepper::Moves(Walk::new(&mut context, Some(pointed), start)?)
        }
    };
    let shown = standing(&stepper, &mut context)?;
    if shell.is_interactive {
        shell.notice(Notice::HowToStep, running.listener);
    }
    running.say(shell, &shown)?;
    shell.walk = Some(stepper);
    Ok(())
}

fn join(stepper: &mut Stepper, context: &mut Context<'_>, span: Span) -> Done {
    match stepper {
        Stepper::Moves(walk) if walk.here.can_join() => Ok(walk.join(context)?),
        _ => Err(Stop::Refused(span, Refusal::NothingToJoin)),
    }
}

/// Makes the move that `word` names, and says whether there is one.
pub(super) fn choose(shell: &mut Shell, running: &mut Running<'_>, word: &str) -> Result<bool, Stop> {
    let number = word.parse::<usize>().ok();
    let (alphabet, test) = (&mut shell.terms.alphabet, word.strip_prefix('~'));
    let letter = alphabet.find(test.unwrap_or(word).trim_matches('"')).filter(|_| number.is_none());
    let letter = letter.map(|a| if test.is_some() { alphabet.complement(a) } else { a });
    let index = number.and_then(|number| number.checked_sub(1));
    let (is_a_letter_too, mut read) = (number.is_some() && shell.terms.alphabet.find(word).is_some(), None);
    let mut context = Context::new(&mut shell.terms, running.budget, None);
    match &mut shell.walk {
        Some(Stepper::Moves(walk)) => {
            let moves = &walk.here.moves;
            let index = index.or_else(|| moves.iter().position(|m| Some(m.0) == letter.map(Label::Letter)));
            match index.and_then(|index| moves.get(index)) {
                Some(&chosen) => {
                    read = if let Label::Letter(a) = chosen.0 { Some(a) } else { None };
                    walk.take(&mut context, chosen)?
                }
                None if index == Some(moves.len()) && walk.here.can_join() => walk.join(&mut context)?,
                None => return Ok(false),
            }
        }
        Some(Stepper::Rules(derivation)) => {
            let numbered = index.and_then(|index| derivation.here().rules.get(index).copied());
            let Some(body) = numbered.or_else(|| derivation.rule_beginning_with(context.terms, letter?))
            else {
                return Ok(false);
            };
            let by_letter = |&a: &Letter| derivation.rule_beginning_with(context.terms, a) == Some(body);
            read = context.terms.alphabet.find(word).filter(by_letter);
            derivation.apply(context.terms, body, running.budget)?;
        }
        None => return Ok(false),
    }
    let read = read.map(|a| shell.terms.alphabet.name(a));
    if is_a_letter_too && read != Some(word) {
        let wording = number_of_move(running.lines.bare_span(), word, read);
        shell.warn(&Diagnostic::at(running.site, Severity::Warning, wording), running.listener);
    }
    steer(shell, running, |_, _, _| Ok(())).map(|()| true)
}

fn why(shell: &mut Shell, running: &mut Running<'_>, _: &tree::Command) -> Done {
    let (budget, capacity) = (running.budget, shell.trace_capacity());
    let walk = match shell.walk.as_ref().ok_or_else(|| running.refuse(Refusal::NoWalk))? {
        Stepper::Moves(walk) => walk,
        Stepper::Rules(derivation) => {
            let rule = derivation.here().last_rule.ok_or_else(|| running.refuse(Refusal::NoMoveYet))?;
            return running.say(shell, &grammar_rule(&shell.terms, rule));
        }
    };
    let Some((from, (label, target))) = walk.here.last_move else {
        return if walk.has_moved() {
            running.say(shell, &markup![JOIN_RULE])
        } else {
            Err(running.refuse(Refusal::NoMoveYet))
        };
    };
    let row = walk
        .automaton
        .is_some()
        .then(|| transition_rule(&shell.terms, from, (label, target), walk.is_of_nfa()));
    // The states of an automaton that came from an expression have derivatives too.
    let expression_of = |terms: &mut _, state: Term| match walk.value_of(terms, state, budget)? {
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

fn bind(shell: &mut Shell, running: &mut Running<'_>, invocation: &tree::Command) -> Done {
    let walk = shell.walk.as_ref().ok_or_else(|| running.refuse(Refusal::NoWalk))?;
    let name = &*invocation.arguments[0].text;
    if !tokens(name, 0).map(|token| (token.kind, token.span.of(name))).eq([(TokenKind::Name, name)]) {
        return Err(Stop::Refused(invocation.arguments[0].span, Refusal::NotAName));
    }
    let value = match walk {
        Stepper::Moves(walk) => walk.value_of(&shell.terms, walk.state(), running.budget)?,
        Stepper::Rules(derivation) => derivation.value(&shell.terms, running.budget)?,
    };
    shell.let_go_of(name, running.budget)?;
    if let Value::Expression(_) = value {
        let spelling =
            shell.presenting(running.budget, |presenter| presenter.for_programs().one_line(&value))?;
        shell.journal.add_statement(&format!("let {name} = {spelling}"));
    } else {
        shell.journal.add_value(name, value.clone(), &format!("bind {name}"));
    }
    shell.bindings.bind(name, value, shell.terms.len());
    Ok(())
}
