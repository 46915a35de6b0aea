//! The interactive loop.

use super::console::{Console, terminal_width};
use super::editor::{Assistant, goes_on};
use super::plain_terminal::PlainTerminal;
use super::recovery::state_folder;
use crate::host::write_atomically;
use crate::render::diagnostic::Diagnostic;
use crate::render::text::markup::{Tone, markup};
use crate::shell::{Flow, Shell};
use crate::syntax::source::Source;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Editor};
use std::fs;
use std::io::{ErrorKind, IsTerminal, stdout};
use std::path::PathBuf;
use std::sync::atomic::Ordering;

const HISTORY_LENGTH: usize = 5000;

pub fn run(mut shell: Shell, console: &mut Console, greets: bool) {
    (shell.is_interactive, shell.settings.echo, console.pauses) = (true, false, false);
    if greets {
        let name = concat!("pomsh ", env!("CARGO_PKG_VERSION"));
        console.remark(&markup![
            (Tone::Keyword, name),
            "  :tutorial to learn, :help to look things up, Ctrl-D to leave"
        ]);
    }
    if !shell.recoverable.is_empty() {
        console.note("a session ended without `:save`; `:recover` brings its bindings back");
    }
    if let Err(error) = converse(shell, console) {
        console.problem(&Diagnostic::line(format!("cannot read from the terminal: {error}")));
    }
}

fn converse(shell: Shell, console: &mut Console) -> rustyline::Result<()> {
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .max_history_size(HISTORY_LENGTH)?
        // The highlighter goes by the setting, which `:set` can change.
        .color_mode(ColorMode::Forced)
        .behavior(if stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm })
        .build();
    let mut editor = Editor::<Assistant, FileHistory>::with_config(config)?;
    editor.set_helper(Some(Assistant::new(shell)));
    let (history, mut plain_terminal) = (mended_history(), PlainTerminal::detect());
    history.iter().for_each(|path| drop(editor.load_history(path)));
    while let Some(assistant) = editor.helper() {
        let prompt = if assistant.shell.is_stepping() { "step> " } else { "pomsh> " };
        let read = match &mut plain_terminal {
            Some(terminal) => terminal.read(prompt, &assistant.shell.watch.interrupt, goes_on),
            None => editor.readline(prompt),
        };
        let input = match read {
            Ok(lines) => lines,
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Io(error)) if error.kind() == ErrorKind::InvalidData => {
                console.note("that input was not UTF-8, and was dropped");
                continue;
            }
            Err(error) => return Err(error),
        };
        // Written before the statement runs, so that it survives whatever that does.
        if !input.trim().is_empty() && editor.add_history_entry(input.trim_end())? {
            history.iter().for_each(|path| drop(editor.append_history(path)));
        }
        let Some(Assistant { shell, .. }) = editor.helper_mut() else { break };
        shell.watch.interrupt.store(false, Ordering::Relaxed);
        shell.width = terminal_width();
        let flow = shell.run(Source::new(shell.meant_at_prompt(&input), 1), true, console);
        console.clear_progress();
        if flow == Flow::Quit {
            break;
        }
    }
    if console.recovery.is_some()
        && editor.helper().is_some_and(|assistant| assistant.shell.journal.has_unsaved_work())
    {
        console.note("the bindings were not saved; next time, `:recover` brings them back");
    }
    Ok(())
}

/// The file of what was typed, without the entries that are not UTF-8. At one of those, the line editor would
/// stop reading it, and would never add to it again. If it cannot be read or written, only the history is lost.
fn mended_history() -> Option<PathBuf> {
    let path = state_folder().filter(|folder| fs::create_dir_all(folder).is_ok())?.join("history");
    if let Ok(bytes) = fs::read(&path)
        && str::from_utf8(&bytes).is_err()
    {
        let entries =
            bytes.split_inclusive(|&byte| byte == b'\n').filter_map(|line| str::from_utf8(line).ok());
        write_atomically(&path, String::from_iter(entries).as_bytes()).ok()?;
    }
    Some(path)
}
