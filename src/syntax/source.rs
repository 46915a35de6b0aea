//! Text to run, and where it is from.

use super::decode::normalise;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Debug, Default)]
pub struct Source {
    pub text: String,
    /// The name of the file, as it was given.
    pub file: Option<String>,
    /// Where relative paths start.
    pub folder: PathBuf,
    pub first_line: usize,
    /// The format that a saved session states. Such a source sees no bindings but its own.
    pub session_format: Option<u64>,
}

impl Source {
    pub fn new(text: &str, first_line: usize) -> Self {
        Self { text: normalise(text), first_line, ..Self::default() }
    }
}

/// Where a statement starts. The spans of its tree are ranges of this source.
#[derive(Clone, Debug, Default)]
pub struct Site {
    pub source: Arc<Source>,
    pub byte: usize,
    pub line: usize,
}

impl Site {
    pub fn text(&self) -> &str {
        &self.source.text
    }
}
