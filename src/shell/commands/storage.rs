//! Loading, saving and recovering sessions.

use super::{Command, Ending};
use crate::host::{self, Stamp, write_atomically};
use crate::render::messages::commands::{Notice, Refusal};
use crate::shell::files::{ReadError, cause, read_source};
use crate::shell::running::{Done, Flow, Running, Stop};
use crate::shell::state::Shell;
use crate::syntax::span::Span;
use crate::syntax::tree::{self, Word};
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
        run: |shell, running, invocation| {
            load(
                shell,
                running,
                &running.path_to_read(&invocation.arguments[0]),
                invocation.arguments[0].span,
            )
        },
    },
    Command {
        name: "save",
        usage: ":save [--force] FILE",
        definition: "Writes the bindings, with the comments: each as its statement, or as its value if it came from a file, a search or a simplification. Only `--force` replaces a file that this session did not write.",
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

fn load(shell: &mut Shell, running: &mut Running<'_>, path: &Path, span: Span) -> Done {
    let (name, true_path) = (path.display().to_string(), host::true_path(path));
    if let Some(first) = shell.open_files.iter().position(|(open, _)| Some(open) == true_path.as_ref()) {
        let cycle = shell.open_files[first..].iter().map(|(_, name)| name.clone()).chain([name]);
        return Err(Stop::Refused(span, Refusal::LoadCycle(cycle.collect())));
    }
    if shell.open_files.len() >= DEEPEST_LOAD {
        return Err(Stop::Refused(span, Refusal::LoadsTooDeep { name, most: DEEPEST_LOAD }));
    }
    let (source, guessed_code_page) = read_source(path, running.budget).map_err(|error| match error {
        ReadError::Unreadable(why) => Stop::Refused(span, Refusal::Unreadable { name: name.clone(), why }),
        ReadError::Limit(limit) => limit.into(),
    })?;
    if guessed_code_page {
        shell.notice(Notice::GuessedCodePage(&format!("`{name}`")), running.listener);
    }
    shell.write_journal(running.budget)?;
    let does_all_again = source.session_format.is_some() && shell.journal.is_start_of(&source.text);
    let succeeded = |flow| matches!(flow, Flow::Finished | Flow::Quit);
    let run = |shell: &mut Shell| {
        // Otherwise each round of saving and loading would double the file.
        if does_all_again {
            shell.bindings.unbind_all();
            shell.journal.clear();
        }
        shell.run(source, false, running.listener)
    };
    let flow = shell.tentatively(|shell| shell.with_open_file(path, run), succeeded);
    if !succeeded(flow) && shell.is_interactive && shell.open_files.is_empty() {
        shell.notice(Notice::NotLoaded(&name), running.listener);
    }
    if flow == Flow::Finished { Ok(()) } else { Err(Stop::Ended(flow)) }
}

fn save(shell: &mut Shell, running: &mut Running<'_>, invocation: &tree::Command) -> Done {
    let (flags, files): (Vec<&Word>, Vec<&Word>) =
        invocation.arguments.iter().partition(|word| &*word.text == "--force");
    let [file] = files[..] else { return Err(running.refuse(Refusal::NotOneFile)) };
    let (path, is_forced) = (running.path(file), !flags.is_empty() || invocation.name.text.ends_with('!'));
    if let Some((true_path, stamp)) = Stamp::of(&path).filter(|_| !is_forced)
        && shell.saved_files.get(&true_path) != Some(&stamp)
    {
        return Err(Stop::Refused(
            file.span,
            Refusal::Exists { has_changed: shell.saved_files.contains_key(&true_path) },
        ));
    }
    shell.write_journal(running.budget)?;
    write_atomically(&path, shell.journal.contents().as_bytes())
        .map_err(|error| Stop::Refused(file.span, Refusal::Unwritable(cause(&error))))?;
    shell.saved_files.extend(Stamp::of(&path));
    shell.journal.mark_saved();
    if shell.is_interactive {
        let bindings = shell.bindings.iter().len();
        shell.notice(Notice::Saved { bindings, name: &file.text }, running.listener);
    }
    Ok(())
}

fn recover(shell: &mut Shell, running: &mut Running<'_>, invocation: &tree::Command) -> Done {
    // Another session may have recovered one since this one began.
    shell.recoverable.retain(|path| host::exists(path));
    let Some(path) = shell.recoverable.pop() else {
        shell.notice(Notice::NothingToRecover, running.listener);
        return Ok(());
    };
    // One that fails goes to the back, so that it does not bar the way to the others.
    load(shell, running, &path, invocation.name.span)
        .inspect_err(|_| shell.recoverable.insert(0, path.clone()))?;
    // The work must be in this session's journal before the old one goes.
    if shell.settle(running.listener) {
        let _ = host::remove_file(path);
    }
    let (bindings, has_older) = (shell.bindings.iter().len(), !shell.recoverable.is_empty());
    shell.notice(Notice::Recovered { bindings, has_older }, running.listener);
    Ok(())
}
