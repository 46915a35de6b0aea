//! One entry of the table of commands.

use crate::shell::running::{Done, Running};
use crate::shell::state::Shell;
use crate::syntax::tree;
use std::ops::{Deref, RangeInclusive};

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
    pub run: fn(&mut Shell, &mut Running<'_>, &Invocation<'_>) -> Done,
}

/// All the commands, by topic.
#[derive(Clone, Copy)]
pub struct Table(pub &'static [(&'static str, &'static [Command])]);

impl Table {
    pub fn all(self) -> impl Iterator<Item = &'static Command> {
        self.0.iter().flat_map(|(_, commands)| *commands)
    }

    pub fn find(self, name: &str) -> Option<&'static Command> {
        let name = match name {
            "q" | "exit" => "quit",
            "h" | "?" => "help",
            "save!" => "save",
            "rule" => "why",
            other => other,
        };
        self.all().find(|command| command.name == name)
    }
}

/// A command as it was typed, with as many arguments as its entry allows.
pub struct Invocation<'a> {
    pub typed: &'a tree::Command,
    /// For `:help`, which is in the table that it explains.
    pub table: Table,
}

impl Deref for Invocation<'_> {
    type Target = tree::Command;

    fn deref(&self) -> &tree::Command {
        self.typed
    }
}
