//! Writing a file so that a failure leaves the old one, and a success changes only its contents.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;
const DRAFT_PREFIX: &str = ".pomsh-draft-";
const DRAFT_RANDOM_BYTES: usize = 6;

/// Replaces the file in one step, or leaves it as it was. A link is followed, and a device or a pipe is written to.
/// So is a file that no new one can stand in for: one with other names, another owner, or a read-only folder.
pub fn write_atomically(path: &Path, contents: &[u8]) -> io::Result<()> {
    let Ok(old) = fs::metadata(path) else {
        let target = followed(path)?;
        return publish(filled(draft_beside(&target)?, contents)?, &target);
    };
    if !old.is_file() {
        return fs::write(path, contents);
    }
    if old.permissions().readonly() {
        return Err(ErrorKind::PermissionDenied.into());
    }
    // Renaming asks only the folder's leave, and opening asks the file's.
    let file = File::options().write(true).open(path)?;
    let target = followed(path)?;
    if let Some(draft) = stand_in(&target, &old)
        && publish(filled(draft, contents)?, &target).is_ok()
    {
        return Ok(());
    }
    overwrite(file, old.len(), contents)
}

/// Where a chain of symbolic links ends, whether or not there is a file there yet.
fn followed(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else { return Ok(path) };
        path = path.parent().unwrap_or(Path::new("")).join(target);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// An empty file in the same folder, which is locked for as long as it is open.
fn draft_beside(target: &Path) -> io::Result<NamedTempFile> {
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    remove_abandoned_drafts(folder);
    // Made like any other file, so that it gets the usual permissions.
    let draft = tempfile::Builder::new()
        .prefix(DRAFT_PREFIX)
        .rand_bytes(DRAFT_RANDOM_BYTES)
        .make_in(folder, |path| File::create_new(path))?;
    // Where there are no locks, no draft is taken for abandoned either.
    let _ = draft.as_file().try_lock();
    Ok(draft)
}

/// A process that is killed leaves its draft, and loses the lock on it.
fn remove_abandoned_drafts(folder: &Path) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let name = entry.file_name();
        let ending = name.to_str().and_then(|name| name.strip_prefix(DRAFT_PREFIX));
        if ending.is_some_and(|ending| ending.len() == DRAFT_RANDOM_BYTES)
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && File::open(entry.path()).is_ok_and(|draft| draft.try_lock().is_ok())
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// A draft that differs from the old file only in its contents, if there can be one.
fn stand_in(target: &Path, old: &Metadata) -> Option<NamedTempFile> {
    let draft = draft_beside(target).ok()?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if old.nlink() > 1 {
            return None;
        }
        let new = draft.as_file().metadata().ok()?;
        if new.uid() != old.uid() || new.gid() != old.gid() {
            fchown(draft.as_file(), Some(old.uid()), Some(old.gid())).ok()?;
        }
    }
    draft.as_file().set_permissions(old.permissions()).ok()?;
    Some(draft)
}

fn filled(mut draft: NamedTempFile, contents: &[u8]) -> io::Result<NamedTempFile> {
    draft.as_file_mut().write_all(contents)?;
    draft.as_file().sync_all()?;
    Ok(draft)
}

fn publish(draft: NamedTempFile, target: &Path) -> io::Result<()> {
    draft.persist(target).map(drop).map_err(|error| error.error)
}

/// What lies past the old end is written first, so that a full disk shows before anything is lost.
fn overwrite(mut file: File, old_length: u64, contents: &[u8]) -> io::Result<()> {
    let (start, growth) = contents.split_at(old_length.min(contents.len() as u64) as usize);
    file.seek(io::SeekFrom::Start(old_length))?;
    if let Err(error) = file.write_all(growth).and_then(|()| file.sync_all()) {
        file.set_len(old_length)?;
        return Err(error);
    }
    file.rewind()?;
    file.write_all(start)?;
    file.set_len(contents.len() as u64)?;
    file.sync_all()
}
