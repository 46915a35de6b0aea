//! Keeps a LaTeX file that an export is about to replace, since it may well be the user's paper.

use crate::host::{self, Stamp};
use crate::render::latex::{LONGEST_BODY, is_sealed};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

/// Copies the file at `path` to the first free one of `NAME.bak`, `NAME.bak2` and so on, and gives that
/// ending and the whole path. There is no copy if nothing would be lost.
pub fn keep(path: &Path) -> io::Result<Option<(String, PathBuf)>> {
    if Stamp::of(path).is_none() {
        return Ok(None);
    }
    let mut start = Vec::new();
    host::open(path)?.0.take(2 * LONGEST_BODY as u64).read_to_end(&mut start)?;
    if start.is_empty() || is_sealed(&start) {
        return Ok(None);
    }
    let mut number = 1;
    loop {
        let ending = if number == 1 { ".bak".into() } else { format!(".bak{number}") };
        let mut backup = path.as_os_str().to_owned();
        backup.push(&ending);
        match host::copy_to_new(path, backup.as_ref()) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            copied => return copied.map(|()| Some((ending, backup.into()))),
        }
    }
}
