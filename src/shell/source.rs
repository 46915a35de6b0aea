//! Text to run, and where it is from.

use super::files::{self, ReadError};
use super::{Listener, journal};
use crate::base::budget::Budget;
use crate::syntax::decode::normalise;
use std::path::{Path, PathBuf};

pub struct Source {
    pub(super) text: String,
    /// The name of the file, as it was given.
    pub(super) file: Option<String>,
    /// Where relative paths start.
    pub(super) folder: PathBuf,
    pub(super) first_line: usize,
    /// Whether it is a saved session, which sees no bindings but its own.
    pub(super) is_saved_session: bool,
}

impl Source {
    pub fn new(text: &str, first_line: usize) -> Self {
        Self {
            text: normalise(text),
            file: None,
            folder: PathBuf::new(),
            first_line,
            is_saved_session: false,
        }
    }

    pub(super) fn read(path: &Path, budget: &Budget, listener: &mut dyn Listener) -> Result<Self, ReadError> {
        let (name, decoded) = (path.display().to_string(), files::read_file(path, budget)?);
        let source = Self::new(&decoded.text, 1);
        let is_saved_session = journal::is_saved_session(&source.text).map_err(ReadError::Unreadable)?;
        if decoded.guessed_code_page {
            listener.note(&files::code_page_note(&format!("`{name}`")));
        }
        let folder = path.parent().map(Path::to_owned).unwrap_or_default();
        Ok(Self { file: Some(name), folder, is_saved_session, ..source })
    }
}
