//! Standard output for results, and standard error for everything else.

use super::options::Options;
use super::recovery::Recovery;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::render::diagnostic::{Diagnostic, Severity};
use crate::render::json;
use crate::render::output::Output;
use crate::render::present::Presenter;
use crate::render::progress::ProgressLine;
use crate::render::text::markup::{Markup, Tone, markup};
use crate::render::text::style::Style;
use crate::shell::files::cause;
use crate::shell::journal::Journal;
use crate::shell::{Listener, Shell, wrap};
use anstream::AutoStream;
use anstream::stream::RawStream;
use clap::ColorChoice;
use std::io::{ErrorKind, IsTerminal, Write, stderr, stdin, stdout};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

/// Bytes written between two looks at the budget.
const CHUNK: usize = 1 << 14;
const CLEAR_LINE: &str = "\r\x1b[K";

pub struct Console {
    json: bool,
    pub pauses: bool,
    /// For standard error.
    style: Style<'static>,
    worst: Option<Severity>,
    is_gone: bool,
    progress: Arc<Mutex<ProgressLine>>,
    pub recovery: Option<Recovery>,
    /// Set while input is awaited, when there is no computation for Ctrl-C to stop.
    pub is_waiting: Arc<AtomicBool>,
}

fn wants_colour(choice: ColorChoice, stream: &impl RawStream) -> bool {
    match choice {
        ColorChoice::Auto => AutoStream::choice(stream) != anstream::ColorChoice::Never,
        choice => choice == ColorChoice::Always,
    }
}

fn locale_is_utf8() -> bool {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
        .iter()
        .find_map(|name| std::env::var(name).ok().filter(|value| !value.is_empty()));
    locale.map_or(cfg!(windows), |locale| locale.to_lowercase().replace('-', "").contains("utf8"))
}

/// The width of the terminal that results go to, if they go to one.
pub fn terminal_width() -> Option<usize> {
    stdout().is_terminal().then(|| {
        terminal_size::terminal_size_of(stdout()).map_or(80, |(width, _)| usize::from(width.0).max(20))
    })
}

/// Prose that follows `lead` on standard error, broken between words if that is a terminal.
fn fitted(lead: &str, prose: &str) -> String {
    match terminal_size::terminal_size_of(stderr()) {
        Some((width, _)) => wrap(lead, prose.split(' '), width.0.into()),
        None => prose.into(),
    }
}

/// Nothing more can be done if standard error fails.
fn tell(text: &str) {
    let _ = AutoStream::always(stderr()).write_all(text.as_bytes());
}

impl Console {
    /// Sets the shell up for this process's streams.
    pub fn attach(shell: &mut Shell, options: &Options) -> Self {
        shell.settings = options.settings;
        shell.settings.unicode =
            !options.ascii && !options.json && stdout().is_terminal() && locale_is_utf8();
        shell.settings.colour = !options.json && wants_colour(options.colour, &stdout());
        shell.width = terminal_width();
        let progress = Arc::<Mutex<ProgressLine>>::default();
        if stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb") {
            let line = progress.clone();
            shell.watch.on_progress = Some(Arc::new(move |progress| {
                if let Ok(mut line) = line.lock()
                    && let Some(text) = line.next(progress)
                {
                    tell(&format!("{CLEAR_LINE}{text} (Ctrl-C stops)"));
                }
            }));
        }
        let style = Style { colour: wants_colour(options.colour, &stderr()), ..Style::PLAIN };
        let pauses = options.pause && stdin().is_terminal();
        Self {
            json: options.json,
            pauses,
            style,
            worst: None,
            is_gone: false,
            progress,
            recovery: None,
            is_waiting: Arc::default(),
        }
    }

    pub fn exit_status(&self) -> u8 {
        match self.worst {
            Some(Severity::BadInput) => 2,
            Some(Severity::Limit) => 3,
            Some(Severity::FailedAssert) => 1,
            Some(Severity::Warning) | None => 0,
        }
    }

    pub fn while_waiting<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.is_waiting.store(true, Ordering::Relaxed);
        let result = wait();
        self.is_waiting.store(false, Ordering::Relaxed);
        result
    }

    pub fn clear_progress(&self) {
        if self.progress.lock().is_ok_and(|mut line| line.clear()) {
            tell(CLEAR_LINE);
        }
    }

    pub fn remark(&self, markup: &Markup) {
        self.clear_progress();
        tell(&(self.style.verbatim(markup) + "\n"));
    }

    /// A closed pipe ends the run quietly. Any other failure is an error.
    fn write(&mut self, parts: &[&str]) {
        self.clear_progress();
        let mut out = AutoStream::always(stdout().lock());
        if !self.is_gone
            && let Err(error) =
                parts.iter().try_for_each(|part| out.write_all(part.as_bytes())).and_then(|()| out.flush())
        {
            self.is_gone = true;
            if error.kind() != ErrorKind::BrokenPipe {
                self.problem(&Diagnostic::line(format!("cannot write the results: {}", cause(&error))));
            }
        }
    }

    fn text(&mut self, mut text: &str, budget: &Budget) -> Limited<()> {
        if self.json {
            self.remark(&markup![text]);
            return Ok(());
        }
        while text.len() > CHUNK && !self.is_gone {
            let (chunk, rest) = text.split_at(text.floor_char_boundary(CHUNK));
            self.write(&[chunk]);
            budget
                .check()
                .inspect_err(|_| self.write(&[if stdout().is_terminal() { "\x1b[0m" } else { "" }, "\n"]))?;
            text = rest;
        }
        self.write(&[text, "\n"]);
        Ok(())
    }

    pub fn note(&mut self, note: &str) {
        self.remark(&markup![(Tone::Comment, format!("note: {}", fitted("note: ", note)))]);
    }

    pub fn problem(&mut self, diagnostic: &Diagnostic) {
        self.worst = self.worst.max(Some(diagnostic.severity));
        let help = diagnostic.help.as_deref().map(|help| fitted("help: ", help));
        self.remark(&Diagnostic { help, ..diagnostic.clone() }.markup());
        if let Some(line) = json::problem(diagnostic).filter(|_| self.json) {
            self.write(&[&line, "\n"]);
        }
    }
}

impl Listener for Console {
    fn output(&mut self, output: Output<'_>, presenter: &mut Presenter<'_>) -> Limited<()> {
        match output {
            Output::Note(note) => self.note(note),
            Output::Warning(diagnostic) | Output::Problem(diagnostic) => self.problem(diagnostic),
            Output::Answer(answer) if self.json && !answer.is_illustration => {
                self.write(&[&json::report(presenter, answer)?.into_json(), "\n"]);
            }
            _ => return presenter.output(output)?.map_or(Ok(()), |text| self.text(&text, presenter.budget)),
        }
        Ok(())
    }

    fn pause(&mut self) {
        if self.pauses {
            self.pauses =
                self.while_waiting(|| stdin().read_line(&mut String::new())).is_ok_and(|read| read > 0);
            // Takes back the line that Enter made.
            if self.pauses && stdout().is_terminal() {
                self.write(&["\x1b[A", CLEAR_LINE]);
            }
        }
    }

    fn keeps_journal(&self) -> bool {
        self.recovery.is_some()
    }

    fn settled(&mut self, journal: &Journal) -> bool {
        self.clear_progress();
        let Some(Err(error)) = self.recovery.as_mut().map(|recovery| recovery.keep(journal)) else {
            return self.recovery.is_some();
        };
        self.recovery = None;
        self.note(&format!(
            "work will not be recoverable after a crash ({}); `:save FILE` keeps it",
            cause(&error)
        ));
        false
    }

    fn is_gone(&self) -> bool {
        self.is_gone
    }
}
