//! Runs the real binary.

// Each test crate uses its own part of this module.
#![allow(dead_code)]

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// What a run printed, and how it ended.
#[derive(Debug)]
pub struct Run {
    pub stdout: String,
    pub stderr: String,
    /// `None` if a signal ended it.
    pub status: Option<i32>,
}

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The binary, with no colour settings from outside.
pub fn pomsh() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pomsh"));
    command.env_remove("NO_COLOR").env_remove("CLICOLOR").env_remove("CLICOLOR_FORCE");
    command
}

/// Runs `command` to its end with `input` on standard input.
pub fn finish(command: &mut Command, input: impl Into<Vec<u8>>) -> Run {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.into());
    // The program may stop reading early, and may print more than a pipe holds.
    let feeder = std::thread::spawn(move || drop(stdin.write_all(&input)));
    let output = child.wait_with_output().unwrap();
    feeder.join().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { stdout: text(output.stdout), stderr: text(output.stderr), status: output.status.code() }
}

/// Runs `script` from standard input.
pub fn script(flags: &[&str], script: &str) -> Run {
    finish(pomsh().args(flags), script)
}

/// The statements of a transcript: its `> ` lines, and the lines that go on while a brace is open.
pub fn statements(transcript: &str) -> String {
    let (mut script, mut open) = (String::new(), 0);
    for line in transcript.lines() {
        if let Some(typed) = line.strip_prefix(if open > 0 { "  " } else { "> " }) {
            open = open + typed.matches('{').count() - typed.matches('}').count();
            script.extend([typed, "\n"]);
        }
    }
    script
}
