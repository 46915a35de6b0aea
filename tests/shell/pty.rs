//! The binary in a pseudo-terminal of 80 columns.

use crate::folder::Folder;
use rexpect::process::{Signal, WaitStatus};
use rexpect::session::{PtySession, spawn_command};
use std::process::Command;
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(60);
/// The editor turns bracketed paste on while it reads a line. Unlike the prompt, this is never redrawn.
const READING: &str = "\x1b[?2004h";
const RUNNING: &str = "\x1b[?2004l";

pub struct Terminal {
    session: PtySession,
    unread: Vec<u8>,
}

/// Without escape sequences and carriage returns.
fn plain(raw: &str) -> String {
    let mut pieces = raw.split('\x1b');
    let first = pieces.next().unwrap_or_default();
    let rest = pieces.map(|piece| piece.split_once(|c: char| c.is_ascii_alphabetic()).unwrap_or_default().1);
    [first].into_iter().chain(rest).collect::<String>().replace('\r', "")
}

impl Terminal {
    pub fn start(home: &Folder, arguments: &[&str], variables: &[(&str, &str)]) -> Self {
        let mut command = Command::new("sh");
        command.args(["-c", "stty cols 80 rows 24 echo; exec \"$0\" \"$@\"", env!("CARGO_BIN_EXE_pomsh")]);
        home.house(command.args(arguments).env_clear().env("PATH", std::env::var_os("PATH").unwrap()));
        command.envs([("TERM", "xterm-256color"), ("LANG", "C.UTF-8")]).envs(variables.iter().copied());
        Self { session: spawn_command(command, Some(5_000)).unwrap(), unread: Vec::new() }
    }

    /// A shell that waits for its first line, and what it said first.
    pub fn greeted(home: &Folder) -> (Self, String) {
        let mut terminal = Self::start(home, &[], &[]);
        let greeting = terminal.until_prompt();
        (terminal, greeting)
    }

    pub fn open(home: &Folder) -> Self {
        Self::greeted(home).0
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.session.send(keys).unwrap();
        self.session.flush().unwrap();
        self
    }

    fn read_until(&mut self, wanted: &str, has_come: impl Fn(&[u8]) -> bool) -> String {
        let started = Instant::now();
        while !has_come(&self.unread) {
            match self.session.try_read() {
                // rexpect gives each byte as a character.
                Some(byte) => self.unread.push(byte as u8),
                None if started.elapsed() < PATIENCE => std::thread::sleep(Duration::from_millis(2)),
                None => panic!("no {wanted:?} in {:?}", String::from_utf8_lossy(&self.unread)),
            }
        }
        String::from_utf8_lossy(&std::mem::take(&mut self.unread)).into_owned()
    }

    /// All that is written up to the end of `wanted`, escape sequences included.
    pub fn until_raw(&mut self, wanted: &str) -> String {
        self.read_until(wanted, |raw| raw.ends_with(wanted.as_bytes()))
    }

    pub fn until(&mut self, wanted: &str) -> String {
        let has_come = |raw: &[u8]| {
            raw.last() == wanted.as_bytes().last() && plain(&String::from_utf8_lossy(raw)).ends_with(wanted)
        };
        plain(&self.read_until(wanted, has_come))
    }

    pub fn until_prompt(&mut self) -> String {
        plain(&self.until_raw(READING))
    }

    /// What the next line that the editor accepts gives rise to.
    pub fn raw_reply(&mut self) -> String {
        self.until_raw(RUNNING);
        self.until_raw(READING)
    }

    pub fn reply(&mut self) -> String {
        plain(&self.raw_reply()).trim().to_owned()
    }

    pub fn enter(&mut self, keys: &str) -> String {
        self.press(keys).press("\r").reply()
    }

    pub fn kill(mut self) {
        self.session.process_mut().kill(Signal::SIGKILL).unwrap();
    }

    /// Waits for the end, and gives the last words and the exit status.
    pub fn end(mut self) -> (String, i32) {
        let last_words = plain(&self.session.exp_eof().unwrap());
        match self.session.process().wait().unwrap() {
            WaitStatus::Exited(_, status) => (last_words.trim().to_owned(), status),
            other => panic!("{other:?} after {last_words:?}"),
        }
    }
}
