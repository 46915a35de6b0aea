//! Keeps the journal of an interactive session on disk, so that a kill loses nothing.
//!
//! Each session has a file of its own, and holds a lock on it. A file that nobody has locked belongs
//! to a session that ended without saving.

use crate::shell::Shell;
use crate::shell::journal::Journal;
use etcetera::BaseStrategy;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

/// Unsaved sessions that are kept; older ones are deleted.
const KEPT: usize = 20;

/// Where the history and the unsaved sessions go.
pub fn state_folder() -> Option<PathBuf> {
    let base = etcetera::choose_base_strategy().ok()?;
    Some(base.state_dir().unwrap_or_else(|| base.data_dir()).join("pomsh"))
}

pub struct Recovery {
    folder: PathBuf,
    path: PathBuf,
    /// The open file, the revision of the journal in it, and how much of the journal's body it has.
    written: Option<(File, u64, usize)>,
}

fn is_abandoned(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "pomsh")
        && File::open(path).is_ok_and(|file| file.try_lock().is_ok())
}

impl Recovery {
    /// Also tells the shell which sessions it can recover. Writes nothing until there is work to keep.
    pub fn open(shell: &mut Shell) -> Option<Self> {
        let folder = state_folder()?.join("unsaved");
        let entries =
            fs::read_dir(&folder).into_iter().flatten().flatten().filter(|entry| is_abandoned(&entry.path()));
        let mut abandoned: Vec<_> =
            entries.map(|entry| (entry.metadata().and_then(|m| m.modified()).ok(), entry.path())).collect();
        abandoned.sort();
        shell.recoverable = abandoned.into_iter().map(|(_, path)| path).collect();
        for old in shell.recoverable.drain(..shell.recoverable.len().saturating_sub(KEPT)) {
            let _ = fs::remove_file(old);
        }
        let started = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis();
        Some(Self {
            path: folder.join(format!("{started}-{}.pomsh", std::process::id())),
            folder,
            written: None,
        })
    }

    pub fn keep(&mut self, journal: &Journal) -> io::Result<()> {
        match &mut self.written {
            written if !journal.has_unsaved_work() => {
                if written.take().is_some() {
                    let _ = fs::remove_file(&self.path);
                }
            }
            Some((file, revision, length))
                if *revision == journal.revision() && *length <= journal.body().len() =>
            {
                // Half a statement would spoil the statements before it.
                let before = file.metadata()?.len();
                file.write_all(&journal.body().as_bytes()[*length..])
                    .inspect_err(|_| drop(file.set_len(before)))?;
                *length = journal.body().len();
            }
            _ => {
                fs::create_dir_all(&self.folder)?;
                let mut draft = tempfile::NamedTempFile::new_in(&self.folder)?;
                draft.as_file().lock()?;
                draft.as_file_mut().write_all(journal.contents().as_bytes())?;
                self.written = Some((draft.persist(&self.path)?, journal.revision(), journal.body().len()));
            }
        }
        Ok(())
    }
}
