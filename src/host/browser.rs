//! The host that is a web page: one thread, no other programs, and files that are kept in memory.

use super::Finished;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::io::{self, Cursor, ErrorKind, Read};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

pub use web_time::Instant;

/// Whether a message may tell the user to give a flag.
pub const HAS_COMMAND_LINE: bool = false;

/// Recursive calls on one of the engine's stacks, which have about 1 MB and cannot be measured from inside.
const CALLS_PER_STACK: usize = 256;
const STACK_SEGMENT: usize = 1 << 20;

/// What the page does for the library.
#[derive(Clone, Copy)]
pub struct Page {
    /// Makes the call, on a new stack if the engine has a way to.
    pub on_new_stack: fn(&mut dyn FnMut()),
    /// Hands the user a file that has been written, and gives its path as they got it, which may have an ending added.
    pub download: fn(&Path, &[u8]) -> PathBuf,
}

thread_local! {
    pub static PAGE: Cell<Page> = const { Cell::new(Page { on_new_stack: |call| call(), download: |path, _| path.into() }) };
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static FILES: RefCell<BTreeMap<PathBuf, Rc<[u8]>>> = const { RefCell::new(BTreeMap::new()) };
}

#[inline]
pub fn with_stack<T>(call: impl FnOnce(usize) -> T) -> T {
    let depth = DEPTH.get() + 1;
    DEPTH.set(depth);
    let result = if depth.is_multiple_of(CALLS_PER_STACK) { on_new_stack(call) } else { call(0) };
    DEPTH.set(depth - 1);
    result
}

#[cold]
fn on_new_stack<T>(call: impl FnOnce(usize) -> T) -> T {
    let (mut call, mut result) = (Some(call), None);
    (PAGE.get().on_new_stack)(&mut || result = call.take().map(|call| call(STACK_SEGMENT)));
    result.expect("the new stack overflowed")
}

pub fn cores() -> usize {
    1
}

pub fn in_parallel<J, T>(jobs: Vec<J>, work: impl Fn(J) -> T) -> Vec<T> {
    jobs.into_iter().map(work).collect()
}

pub fn columns() -> Option<usize> {
    None
}

pub fn home() -> Option<PathBuf> {
    None
}

/// `path` without `.` and `..`.
fn plain(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for part in path.components() {
        match part {
            Component::Normal(name) => plain.push(name),
            Component::ParentDir => _ = plain.pop(),
            _ => {}
        }
    }
    plain
}

/// Takes a file that the user has given to the page.
pub fn add_file(path: &Path, contents: &[u8]) {
    FILES.with_borrow_mut(|files| files.insert(plain(path), contents.into()));
}

pub fn open(path: &Path) -> io::Result<(impl Read + use<>, Option<u64>)> {
    let contents = FILES.with_borrow(|files| files.get(&plain(path)).cloned()).ok_or(ErrorKind::NotFound)?;
    let length = contents.len() as u64;
    Ok((Cursor::new(contents), Some(length)))
}

pub fn true_path(path: &Path) -> Option<PathBuf> {
    exists(path).then(|| plain(path))
}

pub fn exists(path: &Path) -> bool {
    FILES.with_borrow(|files| files.contains_key(&plain(path)))
}

pub fn names_in(folder: PathBuf, wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = String> {
    let folder = plain(&folder);
    let name = |path: &PathBuf| {
        let mut parts = path.strip_prefix(&folder).ok()?.iter();
        let name = parts.next()?.to_str().filter(|name| wanted(name))?;
        Some([name, if parts.next().is_some() { "/" } else { "" }].concat())
    };
    let mut names: Vec<String> = FILES.with_borrow(|files| files.keys().filter_map(name).collect());
    names.dedup();
    names.into_iter()
}

pub fn write_atomically(path: &Path, contents: &[u8]) -> io::Result<()> {
    add_file(path, contents);
    add_file(&(PAGE.get().download)(&plain(path), contents), contents);
    Ok(())
}

pub fn copy_to_new(_: &Path, _: &Path) -> io::Result<()> {
    Err(ErrorKind::Unsupported.into())
}

pub fn remove_file(path: impl AsRef<Path>) -> io::Result<()> {
    let removed = FILES.with_borrow_mut(|files| files.remove(&plain(path.as_ref())));
    removed.map(drop).ok_or(ErrorKind::NotFound.into())
}

#[derive(Clone, Copy, PartialEq)]
pub struct Stamp;

impl Stamp {
    /// A download destroys nothing.
    pub fn of(_: &Path) -> Option<(PathBuf, Self)> {
        None
    }
}

pub fn run<E: From<io::Error>>(
    _program: &str,
    _arguments: &[&str],
    _input: &[u8],
    _go_on: impl FnMut() -> Result<(), E>,
) -> Result<Finished, E> {
    Err(io::Error::from(ErrorKind::Unsupported).into())
}
