//! Reading and writing files, with one clear line for whatever goes wrong.

use crate::base::budget::Budget;
use crate::base::limits::Limit;
use crate::host;
use crate::syntax::decode::{DecodeError, Decoded, LONGEST_SOURCE, decode, normalise};
use crate::syntax::formats::outcome::{Problem, Reading};
use crate::syntax::source::{FORMAT, Source};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

const CHUNK: u64 = 1 << 20;
/// In bytes. What is built from an imported file takes several times its size.
const LARGEST_IMPORT: usize = 256 << 20;

pub enum ReadError {
    /// Why, in a few words.
    Unreadable(String),
    Limit(Limit),
}

/// The error in the system's words, without its number.
pub fn cause(error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => "no such file or folder".into(),
        ErrorKind::IsADirectory => "it is a folder".into(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    }
}

/// Whether there is still time and room for a text of so many bytes.
pub fn check_length(length: usize, budget: &Budget) -> Result<(), ReadError> {
    if length >= LONGEST_SOURCE {
        return Err(ReadError::Unreadable("it is larger than 1 GiB".into()));
    }
    // A shell that is out of memory must still be able to read `:reset`.
    if length < CHUNK as usize {
        return Ok(());
    }
    // Decoding and normalising make two more copies.
    budget.check().and_then(|()| budget.make_room(2 * length)).map_err(ReadError::Limit)
}

/// Adds `input` to `bytes`, up to its end or until there are more than `most`. What starts like a
/// binary file, or never ends, is refused early.
fn read_bytes(
    mut input: impl Read,
    bytes: &mut Vec<u8>,
    most: usize,
    budget: &Budget,
) -> Result<(), ReadError> {
    let unreadable = |error| ReadError::Unreadable(cause(&error));
    while bytes.len() <= most && input.by_ref().take(CHUNK).read_to_end(bytes).map_err(unreadable)? > 0 {
        check_length(bytes.len(), budget)?;
        if bytes.len() as u64 == CHUNK && bytes.contains(&0) && bytes.windows(8).any(|run| run == [0; 8]) {
            return Err(ReadError::Unreadable(DecodeError::Binary.to_string()));
        }
    }
    Ok(())
}

pub fn read_text(input: impl Read, budget: &Budget) -> Result<Decoded, ReadError> {
    let mut bytes = Vec::new();
    read_bytes(input, &mut bytes, LONGEST_SOURCE, budget)?;
    decode(&bytes).map_err(|error| ReadError::Unreadable(error.to_string()))
}

/// The contents of a file for `import`.
pub fn read_foreign(folder: &Path, typed: &str, budget: &Budget) -> Reading<Vec<u8>> {
    let (file, length) =
        host::open(&find(folder, typed)).map_err(|error| Problem::Unreadable(cause(&error)))?;
    let stated = usize::try_from(length.unwrap_or(0)).unwrap_or(usize::MAX);
    let mut bytes = Vec::new();
    if stated <= LARGEST_IMPORT {
        bytes.reserve(stated);
        read_bytes(file, &mut bytes, LARGEST_IMPORT, budget).map_err(|error| match error {
            ReadError::Unreadable(why) => Problem::Unreadable(why),
            ReadError::Limit(limit) => Problem::Limit(limit),
        })?;
    }
    if stated.max(bytes.len()) > LARGEST_IMPORT {
        return Err(Problem::Unreadable(format!("it is larger than {} MiB", LARGEST_IMPORT >> 20)).into());
    }
    Ok(bytes)
}

pub fn check_format(source: &Source) -> Result<(), ReadError> {
    let why = |later| format!("it is in session format {later}, and this pomsh reads up to format {FORMAT}");
    source.later_format().map_or(Ok(()), |later| Err(ReadError::Unreadable(why(later))))
}

/// The statements in a file, and whether its encoding had to be guessed.
pub fn read_source(path: &Path, budget: &Budget) -> Result<(Source, bool), ReadError> {
    let (file, _) = host::open(path).map_err(|error| ReadError::Unreadable(cause(&error)))?;
    let decoded = read_text(file, budget)?;
    let source = Source::new(&decoded.text, 1);
    check_format(&source)?;
    let folder = path.parent().map(Path::to_owned).unwrap_or_default();
    let source = Source { file: Some(path.display().to_string()), folder, ..source };
    Ok((source, decoded.guessed_code_page))
}

/// `written` as a path: from the home folder after `~/`, and else from `folder`.
pub fn resolve(folder: &Path, written: &str) -> PathBuf {
    match written.strip_prefix("~/").zip(host::home()) {
        Some((rest, home)) => home.join(rest),
        None => folder.join(written),
    }
}

/// The file to read for a path as it was typed. If there is none of just that name, a word processor may
/// have curled its quotes or split its accents, so the plain spelling is tried.
pub fn find(folder: &Path, typed: &str) -> PathBuf {
    let (exact, plain) = (resolve(folder, typed), resolve(folder, &normalise(typed)));
    if exact != plain && !host::exists(&exact) && host::exists(&plain) { plain } else { exact }
}
