//! Loading, saving and recovering sessions.

use super::{Command, Ending, Invocation, Outcome};
use crate::render::markup::count;
use crate::shell::Shell;
use crate::shell::files::{ReadError, Stamp, cause, write_atomically};
use crate::shell::source::Source;
use crate::shell::turn::{Flow, Halt, Turn};
use crate::syntax::Span;
use crate::syntax::failure::Failure;
use std::path::Path;

/// Files open inside each other. Each takes a little of the stack.
const DEEPEST_LOAD: usize = 200;

pub const COMMANDS: &[Command] = &[
    Command {
        name: "load",
        usage: ":load FILE",
        definition: "Runs a file. If that fails, nothing is changed. A path in a file starts from that file's folder.",
        example: "let e = a*\n:save work.pomsh\n:reset\n:load work.pomsh",
        arguments: 1..=1,
        ending: Ending::Nothing,
        run: |shell, turn, invocation| {
            load(shell, turn, &turn.path(invocation.arguments[0]), invocation.arguments[0])
        },
    },
    Command {
        name: "save",
        usage: ":save [--force] FILE",
        definition: "Writes the statements that made the bindings, with the comments. Only `--force` replaces a file that this session did not write.",
        example: "let e = a*  # any number of a\n:save work.pomsh",
        arguments: 1..=2,
        ending: Ending::Nothing,
        run: save,
    },
    Command {
        name: "recover",
        usage: ":recover",
        definition: "At the prompt, loads the bindings of the last session that ended without `:save`.",
        example: ":recover",
        arguments: 0..=0,
        ending: Ending::Nothing,
        run: recover,
    },
];

impl Shell {
    /// Runs `work`, and puts the session back as it was unless `keep` approves of how that ended.
    pub(super) fn tentatively(
        &mut self,
        work: impl FnOnce(&mut Self) -> Flow,
        keep: fn(Flow) -> bool,
    ) -> Flow {
        let before = (self.bindings.clone(), self.journal.clone(), self.settings);
        // The stepper sits out, so that bare letters in the file are not taken for moves.
        let stepper = self.stepper.take();
        let pinned = std::mem::replace(&mut self.pinned_terms, self.terms.len());
        let flow = work(self);
        self.pinned_terms = pinned;
        if keep(flow) {
            self.stepper = self.stepper.take().or(stepper);
        } else {
            ((self.bindings, self.journal, self.settings), self.stepper) = (before, stepper);
        }
        flow
    }
}

fn load(shell: &mut Shell, turn: &mut Turn<'_>, path: &Path, span: Span) -> Outcome {
    let name = path.display().to_string();
    let true_path = path.canonicalize().ok();
    if let Some(first) = shell.open_files.iter().position(|(open, _)| Some(open) == true_path.as_ref()) {
        let cycle: Vec<&str> =
            shell.open_files[first..].iter().map(|(_, name)| name.as_str()).chain([name.as_str()]).collect();
        return Err(Halt::Line(span, format!("files load each other in a cycle: {}", cycle.join(" -> "))));
    }
    if shell.open_files.len() >= DEEPEST_LOAD {
        return Err(Halt::Line(
            span,
            format!("cannot load `{name}`: {DEEPEST_LOAD} files are loading each other already"),
        ));
    }
    let source = Source::read(path, turn.budget, turn.listener).map_err(|error| match error {
        ReadError::Unreadable(why) => Halt::Line(span, format!("cannot read `{name}`: {why}")),
        ReadError::Limit(limit) => limit.into(),
    })?;
    let journaled = shell.journal.body().len();
    let succeeded = |flow| matches!(flow, Flow::Finished | Flow::Quit);
    let flow = shell.tentatively(|shell| shell.run_open_file(path, &source, false, turn.listener), succeeded);
    if !succeeded(flow) && shell.is_interactive && shell.open_files.is_empty() {
        turn.listener.note(&format!("`{name}` was not loaded, and the session is as it was"));
    }
    if flow != Flow::Finished {
        return Err(Halt::Inner(flow));
    }
    if source.is_saved_session {
        shell.journal.drop_if_repeated(journaled);
    }
    Ok(())
}

fn save(shell: &mut Shell, turn: &mut Turn<'_>, invocation: &Invocation<'_>) -> Outcome {
    let (flags, files): (Vec<Span>, Vec<Span>) =
        invocation.arguments.iter().partition(|word| word.of(turn.text) == "--force");
    let [file] = files[..] else {
        let help = "write `:save FILE`, with double quotes around a path that has spaces";
        return Err(Failure::at(turn.span(), "`:save` takes one file").help(help).into());
    };
    let (path, name) = (turn.path(file), file.of(turn.text));
    let forced = !flags.is_empty() || invocation.name.of(turn.text).ends_with('!');
    if let Some((true_path, stamp)) = Stamp::of(&path).filter(|_| !forced)
        && shell.saved_files.get(&true_path) != Some(&stamp)
    {
        let why = if shell.saved_files.contains_key(&true_path) {
            "has changed since this session wrote it"
        } else {
            "exists already"
        };
        let quotes = if name.contains(' ') { "\"" } else { "" };
        return Err(Halt::Line(
            file,
            format!("`{name}` {why}; `:save --force {quotes}{name}{quotes}` replaces it"),
        ));
    }
    write_atomically(&path, shell.journal.contents().as_bytes())
        .map_err(|error| Halt::Line(file, format!("cannot write `{name}`: {}", cause(&error))))?;
    shell.saved_files.extend(Stamp::of(&path));
    shell.journal.mark_saved();
    if shell.is_interactive {
        turn.listener.note(&format!("saved {} to `{name}`", count(shell.bindings.iter().len(), "binding")));
    }
    Ok(())
}

fn recover(shell: &mut Shell, turn: &mut Turn<'_>, invocation: &Invocation<'_>) -> Outcome {
    // Another session may have recovered one since this one began.
    shell.recoverable.retain(|path| path.exists());
    let Some(path) = shell.recoverable.pop() else {
        turn.listener.note("there is no unsaved session to recover");
        return Ok(());
    };
    // One that fails goes to the back, so that it does not bar the way to the others.
    load(shell, turn, &path, invocation.name).inspect_err(|_| shell.recoverable.insert(0, path.clone()))?;
    // The work must be in this session's journal before the old one goes.
    if turn.listener.settled(&shell.journal) {
        let _ = std::fs::remove_file(path);
    }
    let older = (!shell.recoverable.is_empty()).then_some("; `:recover` again loads the session before that");
    turn.listener.note(&format!(
        "recovered; `:list` shows {}{}",
        count(shell.bindings.iter().len(), "binding"),
        older.unwrap_or_default()
    ));
    Ok(())
}
