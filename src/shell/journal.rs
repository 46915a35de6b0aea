//! What `:save` writes: the statements that made the bindings, in order, with the comments.
//!
//! Statements, and not values, are kept because a value can be exponentially longer than the lines
//! that built it, and because a verdict or a list has no other spelling.

use super::settings::{SETTINGS, Settings};
use std::collections::BTreeMap;

const FORMAT: u64 = 1;
const HEADER: &str = "# pomsh session, format ";

/// The format that `text` states in its first lines. Fails on a later format than this one.
pub fn stated_format(text: &str) -> Result<Option<u64>, String> {
    match text.lines().take(3).find_map(format_in_line) {
        Some(later) if later > FORMAT => {
            Err(format!("it is in session format {later}, and this pomsh reads up to format {FORMAT}"))
        }
        format => Ok(format),
    }
}

fn format_in_line(line: &str) -> Option<u64> {
    line.trim().strip_prefix(HEADER)?.parse().ok()
}

#[derive(Clone, Default)]
pub struct Journal {
    /// Whole lines.
    body: String,
    /// The limits that were ever raised, which the statements may need.
    raised: BTreeMap<&'static str, u64>,
    /// Goes up with every change other than an append.
    revision: u64,
    has_bindings: bool,
    is_saved: bool,
}

impl Journal {
    /// Adds a statement that binds or unbinds.
    pub fn add_statement(&mut self, text: &str) {
        self.body.extend([text.trim(), "\n"]);
        (self.has_bindings, self.is_saved) = (true, false);
    }

    pub fn add_comment(&mut self, comment: &str) {
        if !comment.starts_with("#!") && format_in_line(comment).is_none() {
            self.body.extend([comment.trim_end(), "\n"]);
        }
    }

    /// Keeps the paragraphs of a file apart.
    pub fn add_break(&mut self) {
        if !self.body.is_empty() && !self.body.ends_with("\n\n") {
            self.body.push('\n');
        }
    }

    pub fn note_limits(&mut self, settings: Settings) {
        for setting in SETTINGS {
            let needed = self.raised.get(setting.name).copied().or(setting.limit(Settings::default()));
            if let Some(value) = setting.limit(settings).filter(|&value| Some(value) > needed) {
                self.raised.insert(setting.name, value);
                self.revision += 1;
            }
        }
    }

    pub fn clear(&mut self) {
        *self =
            Self { raised: std::mem::take(&mut self.raised), revision: self.revision + 1, ..Self::default() };
    }

    /// Drops the first `length` bytes if what follows them starts with the same statements, as it does
    /// after a session has loaded its own file.
    pub fn drop_if_repeated(&mut self, length: usize) {
        /// Loading puts quotes on the letters whose names were bound by then.
        fn unquoted(text: &str) -> impl Iterator<Item = String> {
            text.lines().filter(|line| !line.is_empty()).map(|line| line.replace('"', ""))
        }
        let Some((old, new)) = self.body.split_at_checked(length).filter(|_| length > 0) else { return };
        if unquoted(new).take(unquoted(old).count()).eq(unquoted(old)) {
            self.body = self.body[length..].trim_start().to_owned();
            self.revision += 1;
        }
    }

    pub fn mark_saved(&mut self) {
        self.is_saved = true;
    }

    /// Whether ending the session now would lose anything.
    pub fn has_unsaved_work(&self) -> bool {
        self.has_bindings && !self.is_saved
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn body(&self) -> &str {
        &self.body
    }

    /// The whole file.
    pub fn contents(&self) -> String {
        let limits: String =
            self.raised.iter().map(|(name, value)| format!(":set {name} {value}\n")).collect();
        format!("{HEADER}{FORMAT}\n{limits}{}", self.body)
    }
}
