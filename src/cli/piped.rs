//! Standard input as a script. Statements run as they arrive, so another program can converse.

use super::console::Console;
use crate::shell::files::{ReadError, cause, check_length, read_text};
use crate::shell::{Flow, Shell, Source, value_after};
use crate::syntax::decode::{Decoded, is_wide, normalise};
use crate::syntax::statements::finished_length;
use std::io::{BufRead, BufReader, Read, stdin};
use std::sync::atomic::{AtomicBool, Ordering};

const NAME: &str = "standard input";
const BUFFER: usize = 1 << 16;
/// An unfinished statement longer than this is looked at again only when it has grown by a quarter.
const RESCANNED: usize = 1 << 20;

/// `is_waiting` is set for as long as the input is awaited.
pub fn run(shell: &mut Shell, keep_going: bool, is_waiting: &AtomicBool, console: &mut Console) -> Flow {
    let mut input = Batches {
        reader: BufReader::with_capacity(BUFFER, stdin().lock()),
        partial_line: Vec::new(),
        at_start: true,
    };
    let (mut pending, mut scanned, mut line) =
        (Decoded { text: String::new(), guessed_code_page: false }, 0, 1);
    let mut has_guessed = false;
    loop {
        is_waiting.store(true, Ordering::Relaxed);
        let batch = input.next(shell, pending.text.len());
        is_waiting.store(false, Ordering::Relaxed);
        let (decoded, is_last) = match batch {
            Ok(batch) => batch,
            Err(error) => return shell.report_unreadable(NAME, error, console),
        };
        pending.text += &normalise(&decoded.text);
        pending.guessed_code_page |= decoded.guessed_code_page && !std::mem::replace(&mut has_guessed, true);
        if !is_last && scanned > RESCANNED && pending.text.len() < scanned + scanned / 4 {
            continue;
        }
        let unfinished = pending.text.split_off(if is_last {
            pending.text.len()
        } else {
            finished_length(&pending.text, value_after)
        });
        let source = match Source::decoded(&pending, NAME, line, console) {
            Ok(source) => source,
            Err(why) => return shell.report_unreadable(NAME, ReadError::Unreadable(why), console),
        };
        let flow = shell.run(&source, keep_going, console);
        if is_last || flow != Flow::Finished {
            return flow;
        }
        (scanned, line) = (unfinished.len(), source.next_line());
        pending = Decoded { text: unfinished, guessed_code_page: false };
    }
}

struct Batches<R> {
    reader: BufReader<R>,
    partial_line: Vec<u8>,
    at_start: bool,
}

impl<R: Read> Batches<R> {
    /// The whole lines that have arrived, and whether they are the last. `held` bytes are waiting already.
    fn next(&mut self, shell: &Shell, held: usize) -> Result<(Decoded, bool), ReadError> {
        loop {
            let arrived = self.reader.fill_buf().map_err(|error| ReadError::Unreadable(cause(&error)))?;
            // Time spent waiting is not time spent on a statement.
            let budget = shell.budget().without_timeout();
            if arrived.is_empty() || (std::mem::take(&mut self.at_start) && is_wide(arrived)) {
                let all = std::mem::take(&mut self.partial_line);
                return read_text(all.chain(&mut self.reader), &budget).map(|decoded| (decoded, true));
            }
            let whole = arrived.iter().rposition(|&byte| byte == b'\n').map(|end| end + 1);
            let taken = whole.unwrap_or(arrived.len());
            self.partial_line.extend_from_slice(&arrived[..taken]);
            self.reader.consume(taken);
            check_length(held + self.partial_line.len(), &budget)?;
            if whole.is_some() {
                return read_text(&std::mem::take(&mut self.partial_line)[..], &budget)
                    .map(|decoded| (decoded, false));
            }
        }
    }
}
