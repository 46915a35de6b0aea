//! The table of commands. It feeds parsing, arity errors, `:help`, completion and the reference page.

mod graphviz;
pub mod libraries;
mod pictures;
mod session;
mod stepping;
mod storage;
mod tutorial;

pub use stepping::COMMANDS as STEPPING_COMMANDS;

use super::running::{Done, Running, Stop};
use super::state::Shell;
use crate::eval::report::failure::known;
use crate::render::messages::commands::Refusal;
use crate::syntax::lexer::{Token, TokenKind};
use crate::syntax::statements::Lines;
use crate::syntax::tree::{self, Word};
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

pub struct Command {
    pub name: &'static str,
    pub usage: &'static str,
    pub definition: &'static str,
    /// Statements that the tests run in an empty folder.
    pub example: &'static str,
    pub arguments: RangeInclusive<usize>,
    pub ending: Ending,
    pub run: fn(&mut Shell, &mut Running<'_>, &tree::Command) -> Done,
}

/// By topic.
pub const COMMANDS: &[(&str, &[Command])] = &[
    ("Session", session::COMMANDS),
    ("Files", storage::COMMANDS),
    ("Libraries", libraries::COMMANDS),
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

pub fn run(shell: &mut Shell, running: &mut Running<'_>, typed: &tree::Command) -> Done {
    let Some(command) = find(&typed.name.text) else {
        let known = known(all().map(|command| command.name));
        return Err(Stop::Refused(typed.name.span, Refusal::UnknownCommand { known }));
    };
    let ending_fits = match command.ending {
        Ending::Nothing | Ending::MaybeValue => !typed.traced,
        Ending::Value => !typed.traced && typed.value.is_some(),
        Ending::MaybeTracedValue => typed.value.is_some(),
    };
    if !ending_fits || !command.arguments.contains(&typed.arguments.len()) {
        return Err(running.refuse(Refusal::Arguments { name: command.name, usage: command.usage }));
    }
    (command.run)(shell, running, typed)
}

/// Whether a line has the form of a command without its colon.
pub fn is_bare_word(lines: &Lines) -> bool {
    use TokenKind::{Assert, In, Let, Name, Number, Quoted, Trace};
    let is_word = |token: &Token| matches!(token.kind, Name | Quoted | Number | Trace | In | Let | Assert);
    lines.command.is_none() && lines.tokens.len() <= 2 && lines.tokens.iter().all(is_word)
}

/// Runs a line that is a command without its colon, and says whether it was one: a move or a word of
/// the walk, or `help`, `quit` or `exit` at the prompt.
pub fn run_bare_word(shell: &mut Shell, running: &mut Running<'_>) -> Result<bool, Stop> {
    let (lines, text) = (running.lines, running.site.text());
    if let [Token { kind: TokenKind::Complement, .. }, test] = lines.tokens[..]
        && lines.command.is_none()
    {
        return stepping::choose(shell, running, &format!("~{}", lines.spelling(text, test.span)));
    }
    if !is_bare_word(lines) {
        return Ok(false);
    }
    let mut words = lines
        .tokens
        .iter()
        .map(|token| Word { text: lines.spelling(text, token.span).into(), span: token.span });
    let Some(name) = words.next() else { return Ok(false) };
    let typed = tree::Command { name, arguments: words.collect(), traced: false, value: None };
    let (word, is_move) = (&*typed.name.text, shell.is_stepping() && typed.arguments.is_empty());
    if is_move && stepping::choose(shell, running, word)? {
        return Ok(true);
    }
    let at_prompt = shell.is_interactive && shell.open_files.is_empty();
    let steers = word == "rule" || STEPPING_COMMANDS[1..].iter().any(|command| command.name == word);
    match word {
        "quit" | "exit" if shell.is_stepping() => shell.stop_stepping(),
        _ if shell.is_stepping() && steers => run(shell, running, &typed)?,
        _ if shell.is_bound(word) => return Ok(false),
        "help" if at_prompt || shell.is_stepping() => run(shell, running, &typed)?,
        "quit" | "exit" if at_prompt => run(shell, running, &typed)?,
        _ if is_move => return Err(Stop::Refused(typed.name.span, Refusal::NoSuchMove)),
        _ => return Ok(false),
    }
    Ok(true)
}
