//! Completion, highlighting and multi-line input for the line editor.

use crate::render::text::highlight::{highlight, matching_brackets};
use crate::render::text::markup::{Tone, markup};
use crate::shell::{Shell, value_after};
use crate::syntax::decode::normalise;
use crate::syntax::statements::is_unfinished;
use rustyline::completion::{Completer, Pair};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Context, Helper};
use std::borrow::Cow;
use std::cell::Cell;

/// Longer input is not coloured, since each key would redraw all of it.
const LONGEST_HIGHLIGHTED: usize = 2000;

/// Whether what has been typed ends inside a statement.
pub fn goes_on(typed: &str) -> bool {
    is_unfinished(&normalise(typed), value_after)
}

/// The editor owns the shell, since it needs the bindings between statements.
pub struct Assistant {
    pub shell: Shell,
    /// Off for the last drawing of a line, which stays on the screen.
    marks_brackets: Cell<bool>,
}

impl Assistant {
    pub fn new(shell: Shell) -> Self {
        Self { shell, marks_brackets: Cell::new(true) }
    }
}

impl Helper for Assistant {}

/// Stands on an empty line of an unfinished statement, where a bare cursor would look like a hang.
pub struct GoesOn;

impl Hint for GoesOn {
    fn display(&self) -> &str {
        "  ... the statement goes on; Ctrl-C drops it"
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = GoesOn;

    fn hint(&self, line: &str, cursor: usize, _: &Context<'_>) -> Option<GoesOn> {
        let is_on_new_line = cursor == line.len() && line.ends_with('\n');
        (is_on_new_line && goes_on(line)).then_some(GoesOn)
    }
}

impl Completer for Assistant {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<Pair>)> {
        let (start, words) = self.shell.complete(&line[..cursor]);
        let pair = |word: String| {
            // A path is listed by its last part.
            let last_part = word.trim_matches('"').split_inclusive('/').next_back();
            Pair { display: last_part.unwrap_or_default().into(), replacement: word }
        };
        Ok((start, words.into_iter().map(pair).collect()))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if line.len() > LONGEST_HIGHLIGHTED {
            return line.into();
        }
        let brackets = matching_brackets(line, cursor).filter(|_| self.marks_brackets.get());
        self.shell
            .style()
            .verbatim(&highlight(
                line,
                &|name| self.shell.is_bound(name),
                brackets.as_ref().map_or(&[], |pair| pair),
            ))
            .into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        self.shell.style().verbatim(&markup![(Tone::Keyword, prompt)]).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        self.shell.style().verbatim(&markup![(Tone::Comment, hint)]).into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.marks_brackets.set(kind != CmdKind::ForcedRefresh);
        self.shell.settings.colour && line.len() <= LONGEST_HIGHLIGHTED
    }
}

impl Validator for Assistant {
    /// Never `Invalid`: the shell words its own errors.
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        Ok(if goes_on(context.input()) {
            ValidationResult::Incomplete
        } else {
            ValidationResult::Valid(None)
        })
    }
}
