//! What a command can refuse or remark, and its wording.

use crate::render::text::markup::count;
use crate::render::wording::{Wording, excerpt};
use crate::syntax::span::Span;

/// A refusal is about the text at its span. `known` are the names that could have been meant.
#[derive(Debug)]
pub enum Refusal {
    UnknownCommand { known: Vec<String> },
    Arguments { name: &'static str, usage: &'static str },
    NotBound { known: Vec<String> },
    UnknownSetting { known: Vec<String> },
    BadSetting { name: &'static str, wanted: String },
    NoHelp { topic: String, known: Vec<String> },
    NoLesson { lessons: usize },
    NoLibrary { known: Vec<String> },
    NotOneFile,
    NoWalk,
    NoMoveYet,
    NoSuchMove,
    NothingToJoin,
    NotAName,
    LoadCycle(Vec<String>),
    LoadsTooDeep { name: String, most: usize },
    Unreadable { name: String, why: String },
    Unwritable(String),
    Exists { has_changed: bool },
}

impl Refusal {
    pub fn word(&self, span: Span, text: &str) -> Wording {
        let (written, at) = (span.of(text), |message: &str| Wording::at(span, message));
        let (shown, line) = (excerpt(written), |message: String| Wording { is_terse: true, ..at(&message) });
        match self {
            Self::UnknownCommand { known } => at(&format!("there is no command `:{shown}`")).suggest(
                &format!(":{written}"),
                known.iter().map(|name| format!(":{name}")),
                "`:help` lists the commands",
            ),
            Self::Arguments { name, usage } => {
                let quoting = if usage.contains("FILE") { QUOTING } else { "" };
                at(&format!("these are not the arguments of `:{name}`"))
                    .help(format!("write `{usage}`{quoting}"))
            }
            Self::NotBound { known } => {
                at(&format!("`{shown}` is not bound")).suggest(written, known, "`:list` shows what is")
            }
            Self::UnknownSetting { known } => at(&format!("there is no setting `{shown}`")).suggest(
                written,
                known,
                "`:set` lists the settings",
            ),
            Self::BadSetting { name, wanted } => {
                at(&format!("this is not a value of `{name}`")).help(format!("write {wanted}"))
            }
            Self::NoHelp { topic, known } => at(&format!("there is no help on `{shown}`")).suggest(
                topic,
                known,
                "`:help` lists what there is",
            ),
            Self::NoLesson { lessons } => {
                at("there is no such lesson").help(format!("the lessons are 1 to {lessons}"))
            }
            Self::NoLibrary { known } => at(&format!("there is no library `{shown}`")).suggest(
                written,
                known,
                "`:use` lists the libraries, and `:load FILE` runs a file of your own",
            ),
            Self::NotOneFile => at("`:save` takes one file").help(format!("write `:save FILE`{QUOTING}")),
            Self::NoWalk => at("there is no walk in progress").help("start one with `:step X`"),
            Self::NoMoveYet => at("no move has been made yet").help("choose a move by its letter or number"),
            Self::NoSuchMove if shown.bytes().all(|byte| byte.is_ascii_digit()) => {
                at(&format!("there is no move number {shown}")).help(format!(
                    "for a letter of this name, type `\"{shown}\"`; or undo, restart, why, bind NAME, done"
                ))
            }
            Self::NoSuchMove => at(&format!("`{shown}` is not one of the moves"))
                .help("type the number or the letter of a move; or undo, restart, why, bind NAME, done"),
            Self::NothingToJoin => at("there is no accepting thread to finish")
                .help("a thread of a fork can finish once its state accepts"),
            Self::NotAName => at("this is not a name").help("write `bind NAME`, as in `bind rest`"),
            Self::LoadCycle(cycle) => {
                line(format!("files load each other in a cycle: {}", cycle.join(" -> ")))
            }
            Self::LoadsTooDeep { name, most } => {
                line(format!("cannot load `{name}`: {most} files are loading each other already"))
            }
            Self::Unreadable { name, why } => line(format!("cannot read `{name}`: {why}")),
            Self::Unwritable(why) => line(format!("cannot write `{written}`: {why}")),
            Self::Exists { has_changed } => {
                let why =
                    if *has_changed { "has changed since this session wrote it" } else { "exists already" };
                let quotes = if written.contains(' ') { "\"" } else { "" };
                line(format!("`{written}` {why}; `:save --force {quotes}{written}{quotes}` replaces it"))
            }
        }
    }
}

const QUOTING: &str = ", with double quotes around a path that has spaces";

pub enum Notice<'a> {
    NotLoaded(&'a str),
    Saved {
        bindings: usize,
        name: &'a str,
    },
    NothingToRecover,
    Recovered {
        bindings: usize,
        has_older: bool,
    },
    Wrote(&'a str),
    BackedUp {
        name: &'a str,
        ending: &'a str,
    },
    /// What a library has bound.
    Used {
        names: &'a [String],
    },
    HowToStep,
    NextLesson,
    /// What was read is named as a sentence would name it.
    GuessedCodePage(&'a str),
    NoMemoryGauge,
    NumberedNonTerminals {
        line: usize,
    },
}

impl Notice<'_> {
    pub fn word(&self) -> String {
        match *self {
            Self::NotLoaded(name) => format!("`{name}` was not loaded, and the session is as it was"),
            Self::Saved { bindings, name } => format!("saved {} to `{name}`", count(bindings, "binding")),
            Self::NothingToRecover => "there is no unsaved session to recover".into(),
            Self::Recovered { bindings, has_older } => {
                let older = if has_older { "; `:recover` again loads the session before that" } else { "" };
                format!("recovered; `:list` shows {}{older}", count(bindings, "binding"))
            }
            Self::Wrote(name) => format!("wrote `{name}`"),
            Self::BackedUp { name, ending } => {
                format!("`{name}` was not as pomsh wrote it, so the old file is kept as `{name}{ending}`")
            }
            Self::Used { names } => format!("bound {}", names.join(", ")),
            Self::HowToStep => "type a letter or a number; or undo, restart, why, bind NAME, done".into(),
            Self::NextLesson => {
                "try things out, then press Enter on an empty line for the next lesson".into()
            }
            Self::GuessedCodePage(what) => format!("{what} is not UTF-8, and was read as Windows-1252"),
            Self::NumberedNonTerminals { line } => format!(
                "the grammar on line {line} was saved with numbers as non-terminals, which now have a `q` before them; a rule that is just `0` or `1` is read as that constant"
            ),
            Self::NoMemoryGauge => {
                "this session has no memory gauge, so only its stack counts towards the memory limit".into()
            }
        }
    }
}

/// For digits that chose a move by its number, and are also a letter. The move may `read` another.
pub fn number_of_move(span: Span, digits: &str, read: Option<&str>) -> Wording {
    let reads = read.map(|name| format!(", which reads `\"{}\"`", excerpt(name))).unwrap_or_default();
    Wording::at(span, format!("this takes move number {digits}{reads}"))
        .help(format!("for the letter, type `undo` and then `\"{digits}\"` with its quotes"))
}
