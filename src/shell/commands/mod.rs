//! The table of commands. It feeds parsing, arity errors, `:help`, completion and the reference page.

mod graphviz;
mod pictures;
mod session;
mod stepping;
mod storage;
mod tutorial;
mod typeset;

pub use stepping::COMMANDS as STEPPING_COMMANDS;

use super::Shell;
use crate::shell::turn::{Halt, Turn};
use crate::syntax::Span;
use crate::syntax::failure::{Failure, excerpt};
use crate::syntax::lexer::Kind;
use crate::syntax::tree::Tree;
use std::ops::RangeInclusive;

/// What comes after a command's plain arguments.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Nothing,
    MaybeValue,
    Value,
    /// A value, which may follow `trace`.
    MaybeTracedValue,
}

/// A command as it was typed. It has as many arguments as its entry allows.
pub(super) struct Invocation<'a> {
    pub name: Span,
    pub arguments: &'a [Span],
    pub traced: bool,
    pub value: Option<&'a Tree>,
}

type Outcome = Result<(), Halt>;

pub struct Command {
    pub name: &'static str,
    pub usage: &'static str,
    pub definition: &'static str,
    /// Statements that the tests run in an empty folder.
    pub example: &'static str,
    arguments: RangeInclusive<usize>,
    ending: Ending,
    run: fn(&mut Shell, &mut Turn<'_>, &Invocation<'_>) -> Outcome,
}

/// By topic.
pub const COMMANDS: &[(&str, &[Command])] = &[
    ("Session", session::COMMANDS),
    ("Files", storage::COMMANDS),
    ("Stepping", stepping::COMMANDS),
    ("Pictures", pictures::COMMANDS),
    ("Learning", tutorial::COMMANDS),
];

pub fn all() -> impl Iterator<Item = &'static Command> {
    COMMANDS.iter().flat_map(|(_, commands)| *commands)
}

pub fn find(name: &str) -> Option<&'static Command> {
    let name = match name {
        "q" | "exit" => "quit",
        "h" | "?" => "help",
        "save!" => "save",
        "rule" => "why",
        other => other,
    };
    all().find(|command| command.name == name)
}

/// See [`crate::syntax::statements::ValueAfter`].
pub fn value_after(name: &str) -> Option<usize> {
    find(name).filter(|command| command.ending != Ending::Nothing).map(|command| *command.arguments.end())
}

pub(super) fn run(
    shell: &mut Shell,
    turn: &mut Turn<'_>,
    name: Span,
    arguments: &[Span],
    traced: bool,
    value: Option<&Tree>,
) -> Outcome {
    let typed = name.of(turn.text);
    let Some(command) = find(typed) else {
        let failure = Failure::at(name, format!("there is no command `:{}`", excerpt(typed)));
        return Err(failure
            .suggest(
                &format!(":{typed}"),
                all().map(|command| format!(":{}", command.name)),
                "`:help` lists the commands",
            )
            .into());
    };
    let ending_fits = match command.ending {
        Ending::Nothing | Ending::MaybeValue => !traced,
        Ending::Value => !traced && value.is_some(),
        Ending::MaybeTracedValue => value.is_some(),
    };
    if !ending_fits || !command.arguments.contains(&arguments.len()) {
        let quoting = if command.usage.contains("FILE") {
            ", with double quotes around a path that has spaces"
        } else {
            ""
        };
        let failure = Failure::at(turn.span(), format!("these are not the arguments of `:{}`", command.name));
        return Err(failure.help(format!("write `{}`{quoting}", command.usage)).into());
    }
    (command.run)(shell, turn, &Invocation { name, arguments, traced, value })
}

/// Runs a line that is a command without its colon, and says whether it was one: a move or a word of
/// the stepper, or `help`, `quit` or `exit` at the prompt.
pub(super) fn run_bare_word(shell: &mut Shell, turn: &mut Turn<'_>) -> Result<bool, Halt> {
    let lines = turn.lines;
    let is_word = |kind| {
        matches!(
            kind,
            Kind::Name | Kind::Quoted | Kind::Number | Kind::Trace | Kind::In | Kind::Let | Kind::Assert
        )
    };
    if lines.command.is_some()
        || lines.tokens.len() > 2
        || !lines.tokens.iter().all(|token| is_word(token.kind))
    {
        return Ok(false);
    }
    let words: Vec<Span> = lines.tokens.iter().map(|token| token.span).collect();
    let word = words[0].of(turn.text);
    if shell.is_stepping() && words.len() == 1 && stepping::choose(shell, turn, words[0])? {
        return Ok(true);
    }
    let at_prompt = shell.is_interactive && shell.open_files.is_empty();
    match word {
        "quit" | "exit" if shell.is_stepping() => shell.stop_stepping(),
        _ if shell.is_stepping()
            && (word == "rule" || STEPPING_COMMANDS[1..].iter().any(|command| command.name == word)) =>
        {
            run(shell, turn, words[0], &words[1..], false, None)?;
        }
        _ if shell.is_bound(word) => return Ok(false),
        "help" if at_prompt || shell.is_stepping() => run(shell, turn, words[0], &words[1..], false, None)?,
        "quit" | "exit" if at_prompt => run(shell, turn, words[0], &words[1..], false, None)?,
        _ if shell.is_stepping() && words.len() == 1 => return Err(stepping::no_such_move(turn, words[0])),
        _ => return Ok(false),
    }
    Ok(true)
}
