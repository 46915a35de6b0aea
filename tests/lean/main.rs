//! Exports to Lean. The tests that run Lean 4.33 are ignored unless asked for; they take it from the path, or
//! from `POMSH_LEAN`.

#[path = "../common/mod.rs"]
mod common;
mod random;
mod replaying;
mod statements;

use pomsh::{Error, Session};
use std::fs;

/// The file that `:export` writes for `value`.
fn export_in(session: &mut Session, value: &str) -> Result<String, Error> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("claim.lean");
    let outcome = session.run(&format!(":export \"{}\" {value}", path.display()));
    assert_eq!(outcome.is_ok(), path.exists(), "{value}");
    outcome.map(|_| fs::read_to_string(path).unwrap())
}

/// The export of the last line of `script`, after the others have been run.
fn export(script: &str) -> String {
    let (before, value) = script.rsplit_once('\n').unwrap_or(("", script));
    let mut session = Session::new();
    let file = session.run(before).and_then(|_| export_in(&mut session, value));
    file.unwrap_or_else(|error| panic!("{script}: {error}"))
}
