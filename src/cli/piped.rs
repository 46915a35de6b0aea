//! Standard input as a script. Statements run as they arrive, so another program can converse.

use super::console::Console;
use crate::render::messages::commands::Notice;
use crate::shell::files::{ReadError, cause, check_format, check_length, read_text};
use crate::shell::{Flow, Shell, value_after};
use crate::syntax::decode::{DecodeError, decode, is_wide, normalise, with_newlines};
use crate::syntax::source::Source;
use crate::syntax::statements::Pending;
use std::io::{BufRead, BufReader, Read, stdin};

const NAME: &str = "standard input";
const BUFFER: usize = 1 << 16;

pub fn run(shell: &mut Shell, keep_going: bool, console: &mut Console) -> Flow {
    let mut horizon = None;
    let flow = run_batches(shell, keep_going, console, &mut horizon);
    horizon.into_iter().for_each(|horizon| shell.unhide_bindings(horizon));
    flow
}

/// A saved session hides the earlier bindings up to its end, and not just for its first batch.
fn run_batches(
    shell: &mut Shell,
    keep_going: bool,
    console: &mut Console,
    horizon: &mut Option<u64>,
) -> Flow {
    let mut input = Batches {
        reader: BufReader::with_capacity(BUFFER, stdin().lock()),
        lines_read: 0,
        has_ended: false,
        first_guess: None,
        has_utf8: false,
    };
    let (mut pending, mut line, mut session_format) = (Pending::default(), 1, None);
    // The lines of `pending` as they were typed, since a path in them must not be normalised.
    let mut waiting = String::new();
    loop {
        let had_guessed = input.first_guess.is_some();
        let finished = console.while_waiting(|| {
            let arrived = input.next(shell, waiting.len())?;
            let lines = pending.add(&normalise(&arrived), value_after).matches('\n').count();
            waiting.push_str(&arrived);
            let ends = [0].into_iter().chain(waiting.match_indices('\n').map(|(at, _)| at + 1));
            let end = ends.take(lines + 1).last().filter(|_| !input.has_ended).unwrap_or(waiting.len());
            Ok(waiting.drain(..end).collect::<String>())
        });
        let text = match finished {
            Ok(text) => text,
            Err(error) => return shell.report_unreadable(NAME, error, console),
        };
        if !had_guessed && input.first_guess.is_some() {
            shell.notice(Notice::GuessedCodePage(NAME), console);
        }
        let source = Source::new(&text, line);
        if let Err(error) = check_format(&source) {
            return shell.report_unreadable(NAME, error, console);
        }
        session_format = session_format.or(source.session_format);
        *horizon = horizon.or_else(|| session_format.map(|_| shell.hide_bindings()));
        let flow = shell.run_part(Source { session_format, ..source }, keep_going, console);
        if input.has_ended || flow != Flow::Finished {
            return flow;
        }
        line += text.matches('\n').count();
    }
}

/// Decodes a stream piece by piece, to the text that it would have given as a file.
struct Batches<R> {
    reader: BufReader<R>,
    lines_read: usize,
    has_ended: bool,
    /// The first line that was taken for Windows-1252.
    first_guess: Option<usize>,
    /// Whether some line was UTF-8, and more than ASCII.
    has_utf8: bool,
}

impl<R: Read> Batches<R> {
    /// The whole lines that have arrived, or all that is left. `held` bytes are waiting already.
    fn next(&mut self, shell: &Shell, held: usize) -> Result<String, ReadError> {
        // Time spent waiting is not time spent on a statement.
        let budget = shell.budget().without_timeout();
        let mut bytes = Vec::new();
        let decoded = loop {
            let arrived = self.reader.fill_buf().map_err(|error| ReadError::Unreadable(cause(&error)))?;
            let whole = arrived.iter().rposition(|&byte| byte == b'\n').map(|end| end + 1);
            let taken = whole.unwrap_or(arrived.len());
            bytes.extend_from_slice(&arrived[..taken]);
            self.reader.consume(taken);
            check_length(held + bytes.len(), &budget)?;
            let is_wide = self.lines_read == 0 && is_wide(&bytes);
            self.has_ended = taken == 0 || is_wide;
            if is_wide {
                break read_text(bytes.chain(&mut self.reader), &budget)?;
            }
            if self.has_ended || whole.is_some() {
                break decode(&bytes).map_err(|error| self.unreadable(error))?;
            }
        };
        let text = with_newlines(&decoded.text);
        if decoded.guessed_code_page {
            let plain_lines = text.lines().take_while(|line| line.is_ascii()).count();
            self.first_guess.get_or_insert(self.lines_read + plain_lines + 1);
        } else {
            self.has_utf8 |= !bytes.is_ascii();
        }
        if let Some(line) = self.first_guess.filter(|_| self.has_utf8) {
            return Err(ReadError::Unreadable(DecodeError::Mixed(line).to_string()));
        }
        self.lines_read += text.matches('\n').count();
        Ok(text)
    }

    fn unreadable(&self, error: DecodeError) -> ReadError {
        let error = match error {
            DecodeError::Mixed(line) => {
                DecodeError::Mixed(self.first_guess.unwrap_or(self.lines_read + line))
            }
            other => other,
        };
        ReadError::Unreadable(error.to_string())
    }
}
