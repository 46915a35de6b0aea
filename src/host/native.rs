//! The host that has an operating system.

use super::Finished;
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::{Duration, SystemTime};

pub use super::writing::write_atomically;
pub use std::env::home_dir as home;
pub use std::fs::remove_file;
pub use std::time::Instant;

/// Whether a message may tell the user to give a flag.
pub const HAS_COMMAND_LINE: bool = true;

const STACK_RED_ZONE: usize = 128 << 10;
const STACK_SEGMENT: usize = 4 << 20;
/// Between two looks at another program.
const PAUSE: Duration = Duration::from_millis(10);

/// `None` where threads cannot be had.
static POOL: LazyLock<Option<ThreadPool>> = LazyLock::new(|| ThreadPoolBuilder::new().build().ok());

/// Makes a recursive call on a stack that has room for it. `call` is told how many bytes were added for that.
#[inline]
pub fn with_stack<T>(call: impl FnOnce(usize) -> T) -> T {
    if stacker::remaining_stack().is_some_and(|left| left > STACK_RED_ZONE) {
        return call(0);
    }
    stacker::grow(STACK_SEGMENT, || call(STACK_SEGMENT))
}

pub fn cores() -> usize {
    POOL.as_ref().map_or(1, ThreadPool::current_num_threads)
}

/// What `work` gives for each job, in order.
pub fn in_parallel<J: Send, T: Send>(jobs: Vec<J>, work: impl Fn(J) -> T + Send + Sync) -> Vec<T> {
    match POOL.as_ref() {
        Some(pool) => pool.install(|| jobs.into_par_iter().map(work).collect()),
        None => jobs.into_iter().map(work).collect(),
    }
}

/// The width that the environment asks for.
pub fn columns() -> Option<usize> {
    std::env::var("COLUMNS").ok()?.parse().ok().filter(|&columns| columns > 0)
}

/// A file to read, and its length if it states one.
pub fn open(path: &Path) -> io::Result<(impl Read + use<>, Option<u64>)> {
    let file = File::open(path)?;
    let length = file.metadata().ok().filter(fs::Metadata::is_file).map(|metadata| metadata.len());
    Ok((file, length))
}

/// The one name of what is at `path`, if anything is.
pub fn true_path(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok()
}

pub fn exists(path: &Path) -> bool {
    path.exists()
}

/// The names in `folder` that are `wanted`. Those of folders end in `/`.
pub fn names_in(folder: PathBuf, wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = String> {
    folder.read_dir().into_iter().flatten().flatten().filter_map(move |entry| {
        let name = entry.file_name().into_string().ok().filter(|name| wanted(name))?;
        Some(name + if entry.path().is_dir() { "/" } else { "" })
    })
}

/// Copies a file with its permissions. Fails with [`io::ErrorKind::AlreadyExists`] if `to` is taken.
pub fn copy_to_new(from: &Path, to: &Path) -> io::Result<()> {
    let (mut original, mut copy) = (File::open(from)?, File::create_new(to)?);
    let copied = original.metadata().and_then(|metadata| {
        copy.set_permissions(metadata.permissions())?;
        io::copy(&mut original, &mut copy)?;
        copy.sync_all()
    });
    copied.inspect_err(|_| drop(remove_file(to)))
}

/// Enough to tell that a file has been changed by someone else.
#[derive(Clone, Copy, PartialEq)]
pub struct Stamp(u64, Option<SystemTime>);

impl Stamp {
    /// The true path and the stamp of the regular file that writing to `path` would destroy.
    pub fn of(path: &Path) -> Option<(PathBuf, Self)> {
        let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        Some((true_path(path)?, Self(metadata.len(), metadata.modified().ok())))
    }
}

/// Gives `input` to another program. That is ended if `go_on` fails, which is asked until it has finished.
/// [`io::ErrorKind::NotFound`] is only ever said of the program.
pub fn run<E: From<io::Error>>(
    program: &str,
    arguments: &[&str],
    input: &[u8],
    mut go_on: impl FnMut() -> Result<(), E>,
) -> Result<Finished, E> {
    // Files, unlike pipes, never fill up and leave both programs waiting.
    let scratch = || tempfile::tempfile().map_err(io::Error::other);
    let (mut source, output, errors) = (scratch()?, scratch()?, scratch()?);
    source.write_all(input)?;
    source.rewind()?;
    let mut command = Command::new(program);
    command.args(arguments).stdin(source).stdout(output.try_clone()?).stderr(errors.try_clone()?);
    let mut child = command.spawn()?;
    let mut wait = || loop {
        let status = child.try_wait()?;
        // Ctrl-C reaches the child too, and must not be reported as its failure.
        go_on()?;
        match status {
            Some(status) => return Ok::<_, E>(status),
            None => std::thread::sleep(PAUSE),
        }
    };
    let status = wait().inspect_err(|_| {
        let _ = child.kill();
        let _ = child.wait();
    })?;
    let failure = (!status.success()).then(|| status.to_string());
    Ok(Finished { output: contents(output)?, errors: contents(errors)?, failure })
}

fn contents(mut file: File) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes).map(|_| bytes)
}
