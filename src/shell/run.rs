//! Runs a source one statement at a time. A statement that fails changes nothing.

use super::context::{Argument, Context};
use super::evaluate::Evaluator;
use super::files::{self, ReadError};
use super::present::{Presenter, Screen};
use super::value::{Ruling, Value, Verdict};
use super::{Listener, Record, Shell, commands, journal, settings};
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::render::diagnostic::{Diagnostic, Place, Severity};
use crate::render::highlight::highlight;
use crate::render::markup::{Tone, markup};
use crate::render::printer::{brief, state};
use crate::render::style::Style;
use crate::render::traces::Section;
use crate::syntax::Span;
use crate::syntax::decode::{Decoded, normalise};
use crate::syntax::failure::{Failure, Fallible};
use crate::syntax::parser::parse;
use crate::syntax::statements::Lines;
use crate::syntax::tree::{Operation, Statement, Tree};
use std::path::{Path, PathBuf};

/// Longer letters are not taken for juxtaposed ones.
const LONGEST_JUXTAPOSITION: usize = 8;

/// Text to run, and where it is from.
pub struct Source {
    text: String,
    /// The name of the file, as it was given.
    file: Option<String>,
    /// Where relative paths start.
    folder: PathBuf,
    first_line: usize,
    /// Whether it is a saved session, which sees no bindings but its own.
    is_saved_session: bool,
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

    /// Fails on a session saved in a later format.
    pub fn decoded(
        decoded: &Decoded,
        name: &str,
        first_line: usize,
        listener: &mut dyn Listener,
    ) -> Result<Self, String> {
        let source = Self::new(&decoded.text, first_line);
        let format = journal::stated_format(&source.text);
        if let Some(later) = format.filter(|&format| format > journal::FORMAT) {
            return Err(format!(
                "it is in session format {later}, and this pomsh reads up to format {}",
                journal::FORMAT
            ));
        }
        if decoded.guessed_code_page {
            listener.note(&format!("{name} is not UTF-8, and was read as Windows-1252"));
        }
        Ok(Self { is_saved_session: format.is_some(), ..source })
    }

    pub(super) fn is_saved_session(&self) -> bool {
        self.is_saved_session
    }

    /// The line on which text that follows this one starts.
    pub fn next_line(&self) -> usize {
        self.first_line + self.text.matches('\n').count()
    }
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flow {
    Finished,
    /// At an error or a limit, which has been reported.
    Stopped,
    Interrupted,
    Quit,
}

/// Why a statement did not finish.
pub(super) enum Halt {
    Failure(Failure),
    /// A problem with a file, which one line explains.
    Line(Span, String),
    /// A run inside the statement ended like this.
    Inner(Flow),
}

impl From<Failure> for Halt {
    fn from(failure: Failure) -> Self {
        Self::Failure(failure)
    }
}

impl From<Limit> for Halt {
    fn from(limit: Limit) -> Self {
        Self::Failure(limit.into())
    }
}

/// One statement on its way through the shell.
pub(super) struct Turn<'a> {
    source: &'a Source,
    pub text: &'a str,
    pub lines: &'a Lines,
    line: usize,
    pub budget: &'a Budget,
    pub listener: &'a mut dyn Listener,
}

impl Turn<'_> {
    pub fn path(&self, written: Span) -> PathBuf {
        files::resolve(&self.source.folder, written.of(self.text))
    }

    pub fn is_in_saved_session(&self) -> bool {
        self.source.is_saved_session
    }

    /// The statement without its comments and indentation.
    pub fn span(&self) -> Span {
        let ends = [self.lines.tokens.first(), self.lines.tokens.last()]
            .into_iter()
            .flatten()
            .map(|token| token.span);
        let command = self.lines.command.iter().flat_map(|(name, words)| {
            [Span::new(name.start() - 1, name.end())].into_iter().chain(words.clone())
        });
        ends.chain(command).reduce(Span::to).unwrap_or(self.lines.span)
    }

    fn diagnostic(&self, severity: Severity, span: Span, message: String) -> Diagnostic {
        let place = Place::new(self.source.file.clone(), self.text, span, self.lines.span.start(), self.line);
        Diagnostic { severity, place: Some(place), is_terse: false, ..Diagnostic::line(message) }
    }

    fn record(&self) -> Record {
        let file = self.source.file.clone().map(|file| ("file".into(), file.into()));
        [("line".into(), self.line.into())].into_iter().chain(file).collect()
    }
}

/// A value, and what its evaluation had to say.
pub(super) struct Evaluated {
    pub result: Argument,
    pub sections: Vec<Section>,
    shadowed: Vec<Span>,
}

fn limit_diagnostic(limit: Limit, shell: &Shell) -> Diagnostic {
    let message = match (limit, shell.settings.limits.timeout) {
        (Limit::Timeout, Some(timeout)) => format!("the timeout of {} s was reached", timeout.as_secs_f64()),
        _ => limit.to_string(),
    };
    let raise = limit.setting().and_then(settings::find).and_then(|setting| {
        Some(format!("; raise it with `:set {} N` or `--{} N`", setting.name, setting.flag()?))
    });
    Diagnostic { severity: Severity::Limit, ..Diagnostic::line(message + &raise.unwrap_or_default()) }
}

impl Shell {
    pub fn budget(&self) -> Budget {
        Budget::new(self.settings.limits, self.watch.clone())
    }

    /// Runs a file named on the command line.
    pub fn run_file(&mut self, path: &Path, keep_going: bool, listener: &mut dyn Listener) -> Flow {
        let name = path.display().to_string();
        match self.open(path, &name, &self.budget(), listener) {
            Ok(source) => self.run_open_file(path, &source, keep_going, listener),
            Err(error) => self.report_unreadable(&format!("`{name}`"), error, listener),
        }
    }

    pub fn report_unreadable(&self, name: &str, error: ReadError, listener: &mut dyn Listener) -> Flow {
        listener.problem(&match error {
            ReadError::Unreadable(why) => Diagnostic::line(format!("cannot read {name}: {why}")),
            ReadError::Limit(limit) => limit_diagnostic(limit, self),
        });
        Flow::Stopped
    }

    pub(super) fn open(
        &self,
        path: &Path,
        name: &str,
        budget: &Budget,
        listener: &mut dyn Listener,
    ) -> Result<Source, ReadError> {
        let source = Source::decoded(&files::read_file(path, budget)?, &format!("`{name}`"), 1, listener)
            .map_err(ReadError::Unreadable)?;
        Ok(Source {
            file: Some(name.into()),
            folder: path.parent().map(Path::to_owned).unwrap_or_default(),
            ..source
        })
    }

    pub(super) fn run_open_file(
        &mut self,
        path: &Path,
        source: &Source,
        keep_going: bool,
        listener: &mut dyn Listener,
    ) -> Flow {
        self.open_files
            .push((path.canonicalize().unwrap_or_else(|_| path.to_owned()), path.display().to_string()));
        let flow = self.run(source, keep_going, listener);
        self.open_files.pop();
        flow
    }

    /// With `keep_going`, errors and limits are reported and the run goes on.
    pub fn run(&mut self, source: &Source, keep_going: bool, listener: &mut dyn Listener) -> Flow {
        let horizon = source.is_saved_session.then(|| self.bindings.hide_all());
        let (mut from, mut line, mut flow) = (0, source.first_line, Flow::Finished);
        while from < source.text.len() && flow == Flow::Finished {
            let lines = match Lines::read(&source.text, from, commands::value_after, &self.budget()) {
                Ok(lines) => lines,
                Err(limit) => {
                    // Where this statement ends is not known, so the run cannot go on.
                    flow = self.report_unreadable("", ReadError::Limit(limit), listener);
                    break;
                }
            };
            flow = match self.take_turn(source, &lines, line, listener) {
                _ if listener.is_gone() => Flow::Quit,
                Flow::Stopped if keep_going => Flow::Finished,
                flow => flow,
            };
            line += lines.span.of(&source.text).matches('\n').count() + 1;
            from = lines.next_start();
        }
        horizon.into_iter().for_each(|horizon| self.bindings.unhide(horizon));
        flow
    }

    fn take_turn(
        &mut self,
        source: &Source,
        lines: &Lines,
        line: usize,
        listener: &mut dyn Listener,
    ) -> Flow {
        let letters = self.terms.alphabet.len();
        let echoed = if self.settings.echo {
            self.echo(lines.span.of(&source.text), lines.is_blank(), listener)
        } else {
            Ok(())
        };
        let budget = self.budget();
        let mut turn = Turn { source, text: &source.text, lines, line, budget: &budget, listener };
        let done = echoed
            .and_then(|()| self.check_interrupt())
            .map_err(Halt::from)
            .and_then(|()| self.execute(&mut turn));
        self.release_terms();
        let Err(halt) = done else {
            if self.pinned_terms == 0 {
                turn.listener.settled(&self.journal);
            }
            return Flow::Finished;
        };
        let (diagnostic, flow) = match halt {
            Halt::Inner(flow) => return flow,
            Halt::Line(span, message) => (
                Diagnostic { is_terse: true, ..turn.diagnostic(Severity::BadInput, span, message) },
                Flow::Stopped,
            ),
            Halt::Failure(Failure::Mistake(mistake)) => (
                Diagnostic {
                    help: mistake.help,
                    ..turn.diagnostic(Severity::BadInput, mistake.span, mistake.message)
                },
                Flow::Stopped,
            ),
            Halt::Failure(Failure::Limit(limit)) => {
                let place = turn.diagnostic(Severity::Limit, turn.span(), String::new()).place;
                (
                    Diagnostic { place, ..limit_diagnostic(limit, self) },
                    if limit == Limit::Interrupted { Flow::Interrupted } else { Flow::Stopped },
                )
            }
        };
        self.terms.alphabet.truncate(letters);
        turn.listener.problem(&diagnostic);
        flow
    }

    /// Ctrl-C must also stop a long file of short statements.
    fn check_interrupt(&self) -> Limited<()> {
        if self.watch.interrupt.load(std::sync::atomic::Ordering::Relaxed) {
            Err(Limit::Interrupted)
        } else {
            Ok(())
        }
    }

    fn echo(&self, text: &str, is_blank: bool, listener: &mut dyn Listener) -> Limited<()> {
        if text.starts_with("#!") {
            return Ok(());
        }
        let style = self.style();
        let shown = style.verbatim(&highlight(text.trim(), &|name| self.is_bound(name), &[]));
        let prompt = style.render(&markup![(Tone::Comment, "> ")]);
        listener
            .text(&if is_blank { shown } else { prompt + &shown.replace('\n', "\n  ") }, &self.budget())?;
        if !is_blank {
            listener.pause();
        }
        Ok(())
    }

    fn execute(&mut self, turn: &mut Turn<'_>) -> Result<(), Halt> {
        let lines = turn.lines;
        if lines.is_blank() && lines.comments.is_empty() {
            self.journal.add_break();
        } else if !lines.is_blank() && !commands::run_bare_word(self, turn)? {
            match parse(turn.text, lines, turn.budget)? {
                Statement::Let { name, value } => return Ok(self.bind(turn, name, &value)?),
                Statement::Show { traced, value } => self.show(turn, &value, traced)?,
                Statement::Assert { negated, value } => self.assert(turn, &value, negated)?,
                Statement::Command { name, arguments, traced, value } => {
                    commands::run(self, turn, name, &arguments, traced, value.as_ref())?
                }
            }
        }
        lines.comments.iter().for_each(|comment| self.journal.add_comment(comment.of(turn.text)));
        Ok(())
    }

    pub(super) fn trace_capacity(&self) -> usize {
        self.settings.trace.try_into().unwrap_or(usize::MAX)
    }

    pub(super) fn evaluate(&mut self, turn: &mut Turn<'_>, tree: &Tree, traced: bool) -> Fallible<Evaluated> {
        let trace = traced.then(|| self.trace_capacity());
        let mut context = Context::new(&mut self.terms, turn.budget, turn.text, trace);
        let mut evaluator = Evaluator::new(&mut context, &self.bindings);
        let result = evaluator.evaluate(tree)?;
        let Evaluator { letters, shadowed, .. } = evaluator;
        let Context { terms, sections, notes, .. } = context;
        notes.iter().for_each(|note| turn.listener.note(note));
        let is_in_use =
            |c: char| c.is_alphabetic() && terms.alphabet.find(c.encode_utf8(&mut [0; 4])).is_some();
        let looks_juxtaposed = |name: &&str| {
            (2..=LONGEST_JUXTAPOSITION).contains(&name.chars().count()) && name.chars().all(is_in_use)
        };
        if let Some(name) = letters
            .into_keys()
            .filter(looks_juxtaposed)
            .filter(|&name| !self.noted_letters.contains(name))
            .min()
        {
            let spelled = name.chars().map(String::from).collect::<Vec<_>>().join(" . ");
            turn.listener.note(&format!("`{name}` is one letter; write `{spelled}` for a sequence"));
            self.noted_letters.insert(name.into());
        }
        Ok(Evaluated { result, sections, shadowed })
    }

    fn bind(&mut self, turn: &mut Turn<'_>, name: Span, tree: &Tree) -> Fallible<()> {
        let Evaluated { result, shadowed, .. } = self.evaluate(turn, tree, false)?;
        let (mut entry, mut from) = (String::new(), turn.lines.span.start());
        for letter in shadowed {
            entry.extend([&turn.text[from..letter.start()], "\"", letter.of(turn.text), "\""]);
            from = letter.end();
        }
        self.journal.add_statement(&(entry + &turn.text[from..turn.lines.span.end()]));
        self.bindings.bind(name.of(turn.text), result.value, self.terms.len());
        Ok(())
    }

    /// Calls `present` with a presenter for people, or for programs.
    pub(super) fn presenting<T>(
        &mut self,
        for_programs: bool,
        budget: &Budget,
        present: impl FnOnce(&mut Presenter<'_>) -> T,
    ) -> T {
        let rows = Some(self.settings.display).filter(|&rows| rows < u64::MAX && !for_programs);
        let screen = self.width.zip(rows).map(|(columns, rows)| Screen { rows: rows as usize, columns });
        let look = if for_programs { Style::PLAIN } else { self.style() };
        let style = Style { is_bound: &|name| self.bindings.get(name).is_some(), ..look };
        present(&mut Presenter { terms: &mut self.terms, budget, style, screen })
    }

    fn show(&mut self, turn: &mut Turn<'_>, tree: &Tree, traced: bool) -> Fallible<()> {
        let Evaluated { result: Argument { value, .. }, sections, .. } = self.evaluate(turn, tree, traced)?;
        if traced && sections.is_empty() {
            turn.listener.note("this takes no steps to trace; `:help trace` lists what does");
        }
        let width = self.width.filter(|_| !self.for_programs);
        let mut steps =
            self.presenting(self.for_programs, turn.budget, |presenter| presenter.trace(&sections, width))?;
        if self.for_programs {
            let mut record = turn.record();
            self.presenting(true, turn.budget, |presenter| presenter.fill_record(&mut record, &value))?;
            record.extend(traced.then(|| ("steps".into(), steps.into())));
            turn.listener.record(record);
            return Ok(());
        }
        steps.push(match self.as_named_state(turn, tree, &value)? {
            Some(text) => text,
            None => self.presenting(false, turn.budget, |presenter| presenter.text(&value))?,
        });
        Ok(turn.listener.text(&steps.join("\n"), turn.budget)?)
    }

    /// `A@q`, for a state of an automaton that the statement names.
    fn as_named_state(&mut self, turn: &Turn<'_>, tree: &Tree, value: &Value) -> Limited<Option<String>> {
        let pointed = match value {
            Value::Automaton(pointed) if pointed.is_state => pointed,
            _ => return Ok(None),
        };
        let mut names = tree
            .nodes
            .iter()
            .filter(|node| matches!(node.operation, Operation::Name))
            .map(|node| node.span.of(turn.text));
        let holds_it = |name: &&str| matches!(self.bindings.get(name), Some(Value::Automaton(other)) if other.has_automaton_of(pointed));
        let Some(name) = names.find(holds_it) else { return Ok(None) };
        let meaning = pointed.meaning(&mut self.terms, pointed.start, turn.budget)?;
        let remark = meaning.map(|e| markup![(Tone::Comment, "  # "), brief(&self.terms, e)]);
        Ok(Some(self.style().render(&markup![
            (Tone::State, name),
            (Tone::Operator, "@"),
            state(pointed.automaton(), pointed.start),
            remark
        ])))
    }

    fn assert(&mut self, turn: &mut Turn<'_>, tree: &Tree, negated: bool) -> Fallible<()> {
        let Argument { value, span } = self.evaluate(turn, tree, false)?.result;
        let verdict = match &value {
            Value::Verdict(verdict)
                if matches!(verdict.ruling, Ruling::True | Ruling::False | Ruling::Unknown) =>
            {
                verdict
            }
            Value::Verdict(_) => {
                return Err(Failure::at(span, "`compare` is not true or false")
                    .help("assert `X == Y`, `X <= Y` or `X >= Y`"));
            }
            _ => {
                let failure =
                    Failure::at(span, format!("expected a verdict, but this is {}", value.a_kind()));
                return Err(failure.help("assert a question, such as `U in X` or `X == Y`"));
            }
        };
        let ruling = match verdict.ruling {
            Ruling::Unknown => Ruling::Unknown,
            found => Ruling::from((found == Ruling::True) != negated),
        };
        if self.for_programs {
            let (mut record, asserted) = (
                turn.record(),
                Verdict { ruling, ..Verdict::clone(verdict) }.with("passed", ruling == Ruling::True),
            );
            self.presenting(true, turn.budget, |presenter| {
                presenter.fill_record(&mut record, &asserted.into())
            })?;
            turn.listener.record(record);
        }
        if ruling != Ruling::True {
            let details = self.presenting(false, turn.budget, |presenter| {
                presenter.style.colour = false;
                presenter.evidence(verdict)
            })?;
            let message = format!("this is {}", verdict.ruling.word().1);
            turn.listener
                .problem(&Diagnostic { details, ..turn.diagnostic(Severity::FailedAssert, span, message) });
        }
        Ok(())
    }
}
