//! Keeps a LaTeX file that an export is about to replace, since it may well be the user's paper.

use crate::render::latex::{LONGEST_BODY, is_sealed};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

/// Copies the file at `path` to the first free one of `NAME.bak`, `NAME.bak2` and so on, and gives that
/// ending and the whole path. There is no copy if nothing would be lost.
pub fn keep(path: &Path) -> io::Result<Option<(String, PathBuf)>> {
    let Some(metadata) = fs::metadata(path).ok().filter(|found| found.is_file() && found.len() > 0) else {
        return Ok(None);
    };
    let mut start = Vec::new();
    File::open(path)?.take(2 * LONGEST_BODY as u64).read_to_end(&mut start)?;
    if is_sealed(&start) {
        return Ok(None);
    }
    let mut number = 1;
    loop {
        let ending = if number == 1 { ".bak".into() } else { format!(".bak{number}") };
        let mut backup = path.as_os_str().to_owned();
        backup.push(&ending);
        match File::create_new(&backup) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            created => {
                let mut copy = created?;
                let copied = copy.set_permissions(metadata.permissions()).and_then(|()| {
                    io::copy(&mut File::open(path)?, &mut copy)?;
                    copy.sync_all()
                });
                copied.inspect_err(|_| drop(fs::remove_file(&backup)))?;
                return Ok(Some((ending, backup.into())));
            }
        }
    }
}
