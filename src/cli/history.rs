//! The file of what was typed at the prompt. If it cannot be read or written, only the history is lost.

use super::recovery::state_folder;
use crate::host::write_atomically;
use std::fs;
use std::path::PathBuf;

/// The file, without the entries that are not UTF-8. At one of those, the line editor would stop
/// reading it, and would never add to it again.
pub fn mended_file() -> Option<PathBuf> {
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
