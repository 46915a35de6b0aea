//! The `pomsh` program: its flags, its streams and its prompt.

mod console;
mod editor;
mod kernel;
mod options;
mod piped;
mod plain_terminal;
mod prompt;
mod recovery;

use crate::render::diagnostic::Diagnostic;
use crate::shell::{Flow, Shell};
use crate::syntax::source::Source;
use console::Console;
use options::{Input, Options};
use std::io::{IsTerminal, stdin};
use std::process::ExitCode;
use std::sync::atomic::Ordering;

/// The exit status of a program that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

/// Runs the `pomsh` program on this process's arguments and streams, and gives its exit status.
///
/// `memory_gauge` reports the bytes that are allocated now, for the memory limit.
pub fn run_program(memory_gauge: fn() -> usize) -> ExitCode {
    let options = match Options::from_arguments() {
        Ok(options) => options,
        Err(error) => {
            let _ = error.print();
            return ExitCode::from(if error.use_stderr() { 2 } else { 0 });
        }
    };
    let mut shell = Shell::default();
    let mut console = Console::attach(&mut shell, &options);
    shell.watch.memory_gauge = Some(memory_gauge);
    shell.journal.note_limits(shell.settings);

    let goes_on = options.stay || options.inputs.is_empty();
    let opens_prompt = goes_on && options.kernel.is_none() && stdin().is_terminal();
    let (interrupt, is_waiting) = (shell.watch.interrupt.clone(), console.is_waiting.clone());
    let _ = ctrlc::set_handler(move || {
        if is_waiting.load(Ordering::Relaxed) && !opens_prompt {
            std::process::exit(INTERRUPTED);
        }
        interrupt.store(true, Ordering::Relaxed);
    });

    if let Some(task) = &options.kernel {
        match kernel::run(task, shell) {
            Ok(done) => console.note(&done),
            Err(why) => console.problem(&Diagnostic::line(why)),
        }
        return ExitCode::from(console.exit_status());
    }
    if opens_prompt {
        console.recovery = recovery::Recovery::open(&mut shell);
    }
    let rest = (goes_on && !opens_prompt).then_some(&Input::Standard);
    let mut flow = Flow::Finished;
    for input in options.inputs.iter().chain(rest) {
        flow = match input {
            Input::File(path) => {
                shell.stop_stepping();
                shell.run_file(path, options.keep_going, &mut console)
            }
            Input::Text(text) => shell.run(Source::new(text, 1), options.keep_going, &mut console),
            Input::Standard => piped::run(&mut shell, options.keep_going, &mut console),
        };
        if !(flow == Flow::Finished || (flow == Flow::Stopped && options.keep_going)) {
            break;
        }
    }
    // Mistakes at the prompt have been seen and mended, so they do not count.
    let status = console.exit_status();
    if opens_prompt && flow != Flow::Quit {
        prompt::run(shell, &mut console, options.inputs.is_empty());
    }
    ExitCode::from(status)
}
