//! A scratch folder to run the binary in.

use crate::common::{Run, finish, pomsh};
use std::fs;
use std::path::PathBuf;
use std::process::Command;
use tempfile::TempDir;

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Makes this the working folder and the home of `command`.
    pub fn house<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command.current_dir(&self.0).env("HOME", self.0.path()).env("XDG_STATE_HOME", self.path("state"))
    }

    pub fn run(&self, arguments: &[&str], input: impl Into<Vec<u8>>) -> Run {
        finish(self.house(&mut pomsh()).args(arguments), input)
    }

    pub fn script(&self, script: &str) -> Run {
        self.run(&[], script)
    }
}
