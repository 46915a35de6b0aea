//! What `let`, `assert`, `trace` and a bare value do.

use super::context::{Argument, Context};
use super::evaluate::Evaluator;
use super::present::{Presenter, Screen};
use super::turn::{Halt, Turn};
use super::value::{Ruling, Value, Verdict};
use super::{Shell, commands};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::render::diagnostic::{Diagnostic, Severity};
use crate::render::markup::{Tone, markup};
use crate::render::printer::{brief, state};
use crate::render::style::Style;
use crate::render::traces::Section;
use crate::syntax::Span;
use crate::syntax::failure::{Failure, Fallible};
use crate::syntax::parser::parse;
use crate::syntax::tree::{Operation, Statement, Tree};

/// Longer letters are not taken for juxtaposed ones.
const LONGEST_JUXTAPOSITION: usize = 8;

pub(super) const NO_TRACE: &str = "nothing here has a trace; `:help trace` lists what does";

/// A value, and what its evaluation had to say.
pub(super) struct Evaluated {
    pub result: Argument,
    pub sections: Vec<Section>,
    shadowed: Vec<Span>,
}

impl Shell {
    pub(super) fn execute(&mut self, turn: &mut Turn<'_>) -> Result<(), Halt> {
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
        // A short statement never polls the budget, but what many of them keep adds up.
        turn.budget.make_room(0)?;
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
        let rows = self.display_rows().filter(|_| !for_programs);
        let screen = self.width.zip(rows).map(|(columns, rows)| Screen { rows, columns });
        let look = if for_programs { Style::PLAIN } else { self.style() };
        let style = Style { is_bound: &|name| self.bindings.get(name).is_some(), ..look };
        present(&mut Presenter { terms: &mut self.terms, budget, style, screen })
    }

    fn show(&mut self, turn: &mut Turn<'_>, tree: &Tree, traced: bool) -> Fallible<()> {
        let Evaluated { result: Argument { value, .. }, sections, .. } = self.evaluate(turn, tree, traced)?;
        if traced && sections.is_empty() {
            turn.listener.note(NO_TRACE);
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
