//! What a notebook asks about its input and its names. The session stays as it is.

use super::commands::{is_bare_word, value_after};
use super::help::Help;
use super::running::Listener;
use super::state::Shell;
use crate::syntax::decode::normalise;
use crate::syntax::error::{ParseError, SyntaxError};
use crate::syntax::grammar::parse;
use crate::syntax::lexer::continues_name;
use crate::syntax::source::Source;
use crate::syntax::statements::{Lines, is_unfinished};
use crate::syntax::tree::Statement;

/// Whether input can be run as it stands.
pub enum Readiness {
    Complete,
    Unfinished,
    Invalid,
}

fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(continues_name).len()..]
}

/// The name before the innermost bracket that is open at the end of `before`.
fn function_called(before: &str) -> Option<&str> {
    let mut closed = 0usize;
    before.rmatch_indices(['(', ')']).find_map(|(at, bracket)| {
        let is_open = bracket == "(" && closed == 0;
        closed = if bracket == ")" { closed + 1 } else { closed.saturating_sub(1) };
        Some(last_word(&before[..at])).filter(|name| is_open && !name.is_empty())
    })
}

impl Shell {
    /// The statements of a normalised text that are not blank, as far as the limits allow.
    fn statements(&self, text: &str) -> Vec<(Lines, Result<Statement, ParseError>)> {
        let (budget, mut statements, mut from) = (self.budget(), Vec::new(), 0);
        while from < text.len()
            && let Ok(mut lines) = Lines::read(text, from, value_after, &budget)
        {
            from = lines.span.end() + 1;
            if !lines.is_blank() {
                lines.respell(text, |name| self.is_bound(name));
                let parsed = parse(text, &lines, &budget);
                statements.push((lines, parsed));
            }
        }
        statements
    }

    /// The syntax errors of a normalised text, but for a last statement that is not finished.
    pub(super) fn malformed(&self, text: &str) -> Vec<SyntaxError> {
        let (mut statements, mut is_stepping) = (self.statements(text), self.is_stepping());
        statements.pop_if(|_| is_unfinished(text, value_after));
        let errors = statements.into_iter().filter_map(|(lines, parsed)| {
            is_stepping |= lines.command.as_ref().is_some_and(|(name, _)| name.of(text) == "step");
            match parsed {
                Err(ParseError::Syntax(error)) if !(is_stepping && is_bare_word(&lines)) => Some(error),
                _ => None,
            }
        });
        errors.collect()
    }

    pub fn readiness(&self, text: &str) -> Readiness {
        let text = normalise(text);
        if !self.malformed(&text).is_empty() {
            return Readiness::Invalid;
        }
        if is_unfinished(&text, value_after) { Readiness::Unfinished } else { Readiness::Complete }
    }

    /// Shows the value of `text`, or its mistake. Anything but one expression gives no output.
    pub fn peek(&mut self, text: &str, listener: &mut dyn Listener) {
        let source = Source::new(text, 1);
        if let [(_, Ok(Statement::Show { .. }) | Err(_))] = self.statements(&source.text)[..] {
            self.tentatively(|shell| shell.run(source, false, listener), |_| false);
        }
    }

    /// The value or the help page of the word at the byte `cursor`, or else of the call that it is in.
    pub fn explain(&mut self, text: &str, cursor: usize) -> Option<String> {
        let after = text[cursor..].trim_start_matches(continues_name);
        let word = last_word(&text[..text.len() - after.len()]);
        [word].into_iter().chain(function_called(&text[..cursor])).find_map(|name| self.page(name))
    }

    fn page(&mut self, name: &str) -> Option<String> {
        if let Some(value) = self.bindings.get(name).cloned() {
            return self.presenting(&self.budget(), |presenter| presenter.text(&value)).ok();
        }
        let help = Help { settings: self.settings, width: 80 };
        help.page(name).map(|page| self.style().verbatim(&page))
    }
}
