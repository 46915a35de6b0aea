//! Input from a terminal that cannot move its cursor, such as Emacs's shell.
//!
//! There Ctrl-C is a signal and not a key, and a read that is under way takes no notice of it. So a
//! thread does the reading, and the prompt waits for a line or for the signal.

use rustyline::error::ReadlineError;
use std::io::{self, Write, stdin, stdout};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

const LOOK_EVERY: Duration = Duration::from_millis(30);

pub struct PlainTerminal {
    lines: Receiver<io::Result<String>>,
    /// A line that was typed after Ctrl-C, and came before that was seen.
    early: Option<io::Result<String>>,
}

impl PlainTerminal {
    /// `None` for a terminal that the line editor can drive.
    pub fn detect() -> Option<Self> {
        let term = std::env::var("TERM").ok()?;
        ["dumb", "cons25", "emacs"].contains(&term.to_lowercase().as_str()).then(|| {
            let (sender, lines) = channel();
            std::thread::spawn(move || stdin().lines().try_for_each(|line| sender.send(line)));
            Self { lines, early: None }
        })
    }

    /// As many lines as make a whole statement.
    pub fn read(
        &mut self,
        prompt: &str,
        interrupt: &AtomicBool,
        is_unfinished: impl Fn(&str) -> bool,
    ) -> rustyline::Result<String> {
        let show = |text: &str| stdout().write_all(text.as_bytes()).and_then(|()| stdout().flush());
        interrupt.store(false, Ordering::Relaxed);
        show(prompt)?;
        let mut input = String::new();
        loop {
            let line = self.early.take().map_or_else(|| self.lines.recv_timeout(LOOK_EVERY), Ok);
            if interrupt.load(Ordering::Relaxed) {
                self.early = line.ok();
                show("\n")?;
                return Err(ReadlineError::Interrupted);
            }
            match line {
                Ok(line) => input += &line?,
                Err(RecvTimeoutError::Timeout) => continue,
                Err(RecvTimeoutError::Disconnected) => return Err(ReadlineError::Eof),
            }
            if !is_unfinished(&input) {
                return Ok(input);
            }
            input.push('\n');
        }
    }
}
