//! What `:save` writes: how each binding was made, in order, with the comments.
//!
//! A binding that was typed is kept as its statement, which is what its author would want to read and
//! edit. One that came from a file, a search, a heuristic or `%` is kept as its value, so that it comes
//! back the same in any place and any release. Such a value is only written out when the text is wanted,
//! or when its name is about to let go of it.

use super::settings::{SETTINGS, Settings};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::eval::value::Value;
use crate::objects::term::Terms;
use crate::render::saved::saved;
use crate::syntax::source::{FORMAT, HEADER, format_in_line};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

#[derive(Clone, Default)]
pub struct Journal {
    /// Whole lines, once the values are in.
    body: String,
    /// The values that are still to be written, each with its place in the body; and their names.
    unwritten: Vec<(usize, Value)>,
    unwritten_names: FxHashSet<Box<str>>,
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

    /// Adds a binding by its value, with `statement` as a comment.
    pub fn add_value(&mut self, name: &str, value: Value, statement: &str) {
        self.body.extend(statement.trim().lines().flat_map(|line| ["# ", line, "\n"]));
        self.add_statement(&format!("let {name} ="));
        self.unwritten.push((self.body.len() - 1, value));
        self.unwritten_names.insert(name.into());
    }

    /// Whether the value of `name` must be written before its terms can go.
    pub fn is_waiting_for(&self, name: &str) -> bool {
        self.unwritten_names.contains(name)
    }

    /// Writes the values into the body.
    pub fn write_values(&mut self, terms: &mut Terms, budget: &Budget) -> Limited<()> {
        let Some(&(first, _)) = self.unwritten.first() else { return Ok(()) };
        let (mut rest, mut from) = (String::new(), first);
        for (place, value) in &self.unwritten {
            rest.extend([&self.body[from..*place], " ", &saved(terms, value, budget)?]);
            from = *place;
        }
        self.body.replace_range(first..from, &rest);
        self.unwritten.clear();
        self.unwritten_names.clear();
        Ok(())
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

    /// Whether the saved session `text` begins by doing all that has been done here, as the session's own file does.
    pub fn is_start_of(&self, text: &str) -> bool {
        let counts =
            |line: &&str| !line.is_empty() && !line.starts_with(":set ") && format_in_line(line).is_none();
        let mut theirs = text.lines().filter(counts);
        self.body.lines().filter(counts).all(|line| theirs.next() == Some(line))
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

    /// This and the next are for a journal whose values have been written.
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
