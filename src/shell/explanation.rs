//! Help on the name at a place in unfinished input. Nothing is run, so the session stays as it is.

use super::commands::COMMANDS;
use super::help::Help;
use super::listener::Listener;
use super::state::Shell;
use crate::syntax::lexer::continues_name;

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
        let run = |shell: &mut Self, source, listener: &mut dyn Listener| shell.run(source, false, listener);
        let help = Help { commands: COMMANDS, run, settings: self.settings, width: 80 };
        help.page(name).map(|page| self.style().verbatim(&page))
    }
}
