//! Outputs as text for a person.

use super::diagnostic::{Diagnostic, Place, Severity};
use super::draw::{self, Sheet};
use super::messages::evaluation;
use super::output::{Answer, Output};
use super::summary::{cut_notice, extent, ruling_word};
use super::text::markup::{Markup, Tone, count, markup};
use super::text::printer::{Layout, Printer, brief, briefly, state};
use super::text::style::Style;
use super::text::{textbook, wrap};
use super::traces::section::folded;
use super::traces::{Line, sections};
use super::values::{write_inline, write_item, write_whole};
use super::verdict::certificates;
use super::verdict::grounds::{Evidence, Grounds, Shown};
use super::wording::Wording;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::eval::report::failure::Mistake;
use crate::eval::report::reason::Specimen;
use crate::eval::report::trace::Trace;
use crate::eval::value::Subject;
use crate::eval::value::{List, Value, Verdict};
use crate::objects::term::{Term, Terms};
use crate::syntax::source::Site;
use crate::syntax::span::Span;
use std::sync::Arc;
use unicode_width::UnicodeWidthStr;

/// The room for one result on a terminal.
#[derive(Clone, Copy)]
pub struct Screen {
    pub rows: usize,
    pub columns: usize,
}

/// All that it takes to show an output of one session.
pub struct Presenter<'a> {
    pub terms: &'a mut Terms,
    pub budget: &'a Budget,
    pub style: Style<'a>,
    /// `None` if results are shown whole.
    pub screen: Option<Screen>,
    /// The width at which long lines are broken, if they are.
    pub width: Option<usize>,
    pub drawing_width: usize,
    /// Rows kept of each part of a trace.
    pub trace_capacity: usize,
    #[cfg(any(feature = "jupyter", feature = "web"))]
    pub export: super::picture::options::ExportOptions,
}

/// Variables that an error shows.
const MOST_VARIABLES: usize = 12;
const REMARK: (Tone, &str) = (Tone::Comment, "  # ");

impl<'a> Presenter<'a> {
    /// Plain ASCII, with no names bound and nothing cut.
    pub fn plain(terms: &'a mut Terms, budget: &'a Budget) -> Self {
        Self {
            terms,
            budget,
            style: Style::PLAIN,
            screen: None,
            width: None,
            drawing_width: 0,
            #[cfg(any(feature = "jupyter", feature = "web"))]
            export: Default::default(),
            trace_capacity: 0,
        }
    }

    /// The same session in plain ASCII, with nothing cut or broken.
    pub fn for_programs(&mut self) -> Presenter<'_> {
        let style = Style { unicode: false, colour: false, ..self.style };
        Presenter { terms: self.terms, style, screen: None, width: None, ..*self }
    }

    /// The text of an output, without its last line end. Notes and problems go their own way, and an
    /// `assert` is silent.
    pub fn output(&mut self, output: Output<'_>) -> Limited<Option<String>> {
        Ok(Some(match output {
            Output::Answer(answer) if answer.passed.is_none() => self.answer(answer)?,
            Output::Text(markup) => self.style.render_within(markup, self.budget)?,
            Output::Quotation(markup) => self.style.verbatim(markup),
            Output::Traces(traces) => self.trace(traces)?.join("\n"),
            Output::Drawing(subject) => self.drawing(subject)?,
            Output::Answer(_) | Output::Note(_) | Output::Warning(_) | Output::Problem(_) => return Ok(None),
        }))
    }

    fn answer(&mut self, answer: &Answer<'_>) -> Limited<String> {
        let mut lines = self.trace(answer.traces.unwrap_or_default())?;
        lines.push(match (answer.owner, answer.value) {
            (Some(name), Value::Automaton(pointed)) => {
                let meaning = pointed.meaning(self.terms, pointed.start, self.budget)?;
                let mut remark = meaning.map(|e| markup![REMARK, brief(self.terms, e)]);
                textbook::respell_all(&mut remark);
                let q = state(pointed.automaton(), pointed.start);
                self.style.local().render(&markup![(Tone::State, name), (Tone::Operator, "@"), q, remark])
            }
            (_, value) => self.text(value)?,
        });
        Ok(lines.join("\n"))
    }

    fn drawing(&mut self, subject: &Subject) -> Limited<String> {
        let (budget, rows) = (self.budget, self.screen.map(|screen| screen.rows));
        let mut sheet = Sheet::new(self.style.local(), self.drawing_width, rows, budget);
        let size = match subject {
            Subject::Pomset(pomsets, u) => {
                draw::pomset::draw(&mut sheet, &self.terms.alphabet, pomsets, *u)?;
                count(pomsets.events(*u), "event")
            }
            Subject::Poset(poset) => {
                draw::poset::draw(&mut sheet, &self.terms.alphabet, poset)?;
                count(poset.poset.size(), "event")
            }
            Subject::Branching(branching) => {
                draw::branching::draw(&mut sheet, &self.terms.alphabet, &branching.automaton)?;
                extent(self.terms, &Value::Branching(branching.clone()))
            }
            Subject::Automaton(pointed) if pointed.automaton().is_nfa() => {
                draw::table::draw_nfa(&mut sheet, self.terms, pointed)?;
                extent(self.terms, &Value::Automaton(pointed.clone()))
            }
            Subject::Automaton(pointed) => {
                let meanings = |terms: &mut _, q| pointed.meaning(terms, q, budget);
                draw::table::draw(&mut sheet, self.terms, pointed.automaton(), pointed.start, &meanings)?;
                extent(self.terms, &Value::Automaton(pointed.clone()))
            }
        };
        sheet.finish(&cut_notice(&size))
    }

    fn printer(&self) -> Printer<'a> {
        let limit = self.budget.limits.output as usize;
        Printer::new(
            self.screen.map_or(limit, |screen| limit.min(screen.rows.saturating_mul(screen.columns))),
            self.budget,
        )
    }

    /// Bindings do not reach into a block, so its letters need no quotes on their account.
    fn style_for(&self, value: &Value) -> Style<'a> {
        if matches!(value, Value::Automaton(_) | Value::Grammar(..) | Value::Poset(_) | Value::Branching(_)) {
            self.style.local()
        } else {
            self.style
        }
    }

    /// A verdict is only its word.
    pub(super) fn write(&mut self, printer: &mut Printer<'_>, value: &Value, layout: Layout) -> Limited<()> {
        let budget = self.budget;
        match value {
            Value::Expression(e)
                if self.screen.is_none() && self.terms.facts(*e).letters > budget.limits.output =>
            {
                Err(Limit::Output(budget.limits.output))
            }
            Value::List(list) if list.len() == 0 => printer.add((Tone::Comment, "# none")),
            Value::List(list) => (0..list.len()).try_for_each(|index| {
                printer.add((index > 0).then_some("\n"))?;
                write_item(printer, self.terms, list, index, (layout == Layout::Rows).then_some(REMARK))
            }),
            _ => write_whole(printer, self.terms, value, layout),
        }
    }

    /// The value whole and on one line, whatever the screen.
    pub fn one_line(&mut self, value: &Value) -> Limited<String> {
        let mut printer = Printer::new(self.budget.limits.output as usize, self.budget);
        self.write(&mut printer, value, Layout::OneLine)?;
        self.style_for(value).render_within(&printer.out, self.budget)
    }

    /// Renders what `printer` has, cut to the screen if there is one.
    fn fit(
        &self,
        printer: &Printer<'_>,
        written: Limited<()>,
        style: Style<'_>,
        size: impl FnOnce() -> String,
    ) -> Limited<String> {
        let Some(Screen { rows, columns }) = self.screen else {
            return written.and_then(|()| style.render_within(&printer.out, self.budget));
        };
        let is_whole = match written {
            Err(Limit::Output(_)) => false,
            other => other.map(|()| true)?,
        };
        let (plain, mut used) =
            (Style { colour: false, ..style }.render_within(&printer.out, self.budget)?, 0);
        let fitting = plain.lines().take_while(|line| {
            used += line.width().div_ceil(columns).max(1);
            used <= rows
        });
        let (fitting, text) = (fitting.count().max(1), style.render_within(&printer.out, self.budget)?);
        if is_whole && fitting >= plain.lines().count() {
            return Ok(text);
        }
        let notice = cut_notice(&size());
        Ok(text
            .split('\n')
            .take(fitting)
            .chain([style.render(&notice).as_str()])
            .collect::<Vec<_>>()
            .join("\n"))
    }

    pub fn text(&mut self, value: &Value) -> Limited<String> {
        let mut printer = self.printer();
        let written = self.write(&mut printer, value, Layout::Rows);
        if textbook::suits([&printer.out]) {
            printer.out = match value {
                // The rows of an automaton take digits as letters.
                Value::Automaton(_) | Value::Branching(_) => textbook::respelled(&printer.out),
                Value::List(list) if matches!(**list, List::Moves(..) | List::States(..)) => {
                    textbook::respelled(&printer.out)
                }
                _ if (self.style.is_bound)("regex") => textbook::with_empty_word(&printer.out),
                _ => textbook::as_input(&printer.out, self.style.unicode),
            };
        } else if matches!(value, Value::Expression(Term::ONE))
            && textbook::has_binary_letters(&self.terms.alphabet)
        {
            printer.out.add(markup![REMARK, (Tone::Comment, "the empty word")]);
        }
        let text = self.fit(&printer, written, self.style_for(value), || extent(self.terms, value))?;
        if let Value::Lemma(lemma) = value {
            let standing = certificates::in_words(self.terms, &lemma.certification());
            return Ok(text + &self.style.render(&markup![(Tone::Comment, "\n  # "), standing.as_comment()]));
        }
        let Value::Verdict(verdict) = value else { return Ok(text) };
        Ok([text].into_iter().chain(self.evidence(verdict)?).collect::<Vec<_>>().join("\n"))
    }

    /// A witness for a reader.
    fn witness(&self, Specimen { pomsets, pomset }: &Specimen) -> Limited<String> {
        let mut printer = self.printer();
        let written = printer.pomset(&self.terms.alphabet, pomsets, *pomset, Printer::READABLE_RUN);
        textbook::respell(&mut printer.out, &self.terms.alphabet);
        self.fit(&printer, written, self.style, || format!("{} events", pomsets.events(*pomset)))
    }

    /// A run of `fold_from` or more equal parts is written as a power.
    pub fn pomset(&self, Specimen { pomsets, pomset }: &Specimen, fold_from: u64) -> Limited<String> {
        let mut printer = self.printer();
        let written = printer.pomset(&self.terms.alphabet, pomsets, *pomset, fold_from);
        self.fit(&printer, written, self.style, || format!("{} events", pomsets.events(*pomset)))
    }

    /// A mistake in the statement at `site`, or in a function that it calls.
    pub fn mistake(&mut self, site: &Site, mistake: &Mistake) -> Diagnostic {
        let home = mistake.inside.as_ref().map_or(site, |(definition, _)| &definition.site);
        let style = Style { colour: false, ..self.style };
        let variable = |(name, value): &(Arc<str>, Value)| {
            format!(
                "with {name} = {}",
                style.render(&briefly(|printer| write_inline(printer, self.terms, value)))
            )
        };
        Diagnostic {
            call: mistake.inside.as_ref().map(|(_, call)| Place::new(site, *call)),
            details: mistake.assignment.iter().take(MOST_VARIABLES).map(variable).collect(),
            ..Diagnostic::at(home, Severity::BadInput, evaluation::word(self.terms, mistake, home.text()))
        }
    }

    /// `lemma` is the name that the claim was to get.
    pub fn failed_assert(
        &mut self,
        site: &Site,
        span: Span,
        verdict: &Verdict,
        lemma: Option<&str>,
    ) -> Limited<Diagnostic> {
        self.style.colour = false;
        let unbound = lemma.map(|name| format!(", so there is no lemma `{name}`")).unwrap_or_default();
        let wording = Wording::at(span, format!("this is {}{unbound}", ruling_word(verdict.ruling).1));
        Ok(Diagnostic {
            details: self.evidence(verdict)?,
            ..Diagnostic::at(site, Severity::FailedAssert, wording)
        })
    }

    /// The lines under a verdict, indented.
    pub fn evidence(&mut self, verdict: &Verdict) -> Limited<Vec<String>> {
        let mut lines = Vec::new();
        let grounds = Grounds::of(self.terms, verdict, self.budget)?;
        for Shown { caption, evidence, .. } in &grounds.shown {
            let Some(caption) = caption else { continue };
            let shown = match evidence {
                Evidence::Value(value) => match self.text(value) {
                    Err(Limit::Output(_)) => format!("too long to print, with {}", extent(self.terms, value)),
                    text => text?.replace('\n', "\n  "),
                },
                Evidence::Pomset(specimen) => self.witness(specimen)?,
            };
            lines.push(format!("  {caption}: {shown}"));
        }
        for reason in &grounds.lines {
            let reason = &textbook::in_grounds(reason, &self.terms.alphabet, self.style.unicode);
            lines.extend(self.broken(&markup!["  "], reason, self.screen.map(|screen| screen.columns))?);
        }
        Ok(lines)
    }

    /// `text` after `margin`, with a hanging indent where it is wider than the terminal.
    pub(super) fn broken(
        &self,
        margin: &Markup,
        text: &Markup,
        width: Option<usize>,
    ) -> Limited<Vec<String>> {
        const HANG: &str = "  ";
        const NARROWEST: usize = 16;
        let lead = self.style.render(margin);
        let Some(room) = width.map(|width| width.saturating_sub(self.style.width(margin)).max(NARROWEST))
        else {
            return Ok(vec![lead + &self.style.render_within(text, self.budget)?]);
        };
        let parts =
            wrap::lines(text, &self.style, room, room - HANG.len(), self.budget)?.into_iter().enumerate();
        Ok(parts
            .map(|(index, part)| [lead.as_str(), if index == 0 { "" } else { HANG }, &part].concat())
            .collect())
    }

    pub fn trace(&mut self, traces: &[Trace]) -> Limited<Vec<String>> {
        let (mut lines, mut bytes, width) = (Vec::new(), 0, self.width);
        for section in folded(&sections(self.terms, traces, self.trace_capacity, self.budget)?) {
            for Line { margin, text } in section.lines(&self.style, width, self.budget)? {
                bytes += (margin.len() + text.len()) as u64;
                self.budget.allow_output(bytes)?;
                lines.extend(self.broken(&margin, &text, width)?);
            }
        }
        Ok(lines)
    }
}
