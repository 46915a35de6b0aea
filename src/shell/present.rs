//! Values as text for a person, or as records for a program.

use super::Record;
use super::value::{Evidence, Exhibit, List, Move, Value, Verdict};
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::objects::derivative::Label;
use crate::objects::term::{Term, Terms};
use crate::render::markup::{ARROW, COMMA, Markup, Tone, markup};
use crate::render::printer::{Layout, Printer, brief, letter, state};
use crate::render::style::Style;
use crate::render::traces::{Line, Section};
use crate::render::wrap;
use serde_json::Value as Json;
use unicode_width::UnicodeWidthStr;

/// Programs get pomsets written out, unless a run of equal parts is this long.
const LONGEST_RUN_FOR_PROGRAMS: u64 = 100_000;
/// States whose expressions a record lists.
const MOST_MEANINGS: usize = 10_000;

/// The room for one result on a terminal.
#[derive(Clone, Copy)]
pub struct Screen {
    pub rows: usize,
    pub columns: usize,
}

pub struct Presenter<'a> {
    pub terms: &'a mut Terms,
    pub budget: &'a Budget,
    pub style: Style<'a>,
    /// `None` if results are shown whole.
    pub screen: Option<Screen>,
}

/// `a → e` or `fork(g, h) → e`, with `term` to write each term.
pub fn write_move(
    printer: &mut Printer<'_>,
    terms: &Terms,
    (label, target): Move,
    term: impl Fn(&mut Printer<'_>, Term) -> Limited<()>,
) -> Limited<()> {
    match label {
        Label::Letter(a) => printer.add(letter(&terms.alphabet, a))?,
        Label::Fork(g, h) => {
            printer.add(markup![(Tone::Keyword, "fork"), (Tone::Punctuation, "(")])?;
            term(printer, g)?;
            printer.add(COMMA)?;
            term(printer, h)?;
            printer.add((Tone::Punctuation, ")"))?;
        }
    }
    printer.add(ARROW)?;
    term(printer, target)
}

pub fn cut_notice(extent: &str) -> Markup {
    markup![(Tone::Comment, format!("… cut here: it has {extent}; `:set display all` shows everything"))]
}

const REMARK: (Tone, &str) = (Tone::Comment, "  # ");

/// A state that stands for a term is followed by `gloss` and that term, if there is a `gloss`.
pub fn write_item(
    printer: &mut Printer<'_>,
    terms: &mut Terms,
    list: &List,
    index: usize,
    gloss: Option<(Tone, &str)>,
) -> Limited<()> {
    match list {
        List::Terms(items) => printer.term(terms, items[index]),
        List::Moves(moves) => write_move(printer, terms, moves[index], |printer, e| printer.term(terms, e)),
        List::Derivatives(pointed, states) => {
            let e = pointed.meaning(terms, states[index], printer.budget)?;
            printer.term(terms, e.unwrap_or(Term::ZERO))
        }
        List::States(pointed, states) => {
            printer.add(state(pointed.automaton(), states[index]))?;
            let Some(gloss) = gloss else { return Ok(()) };
            let meaning = pointed.meaning(terms, states[index], printer.budget)?;
            printer.add(meaning.map(|e| markup![gloss, brief(terms, e)]))
        }
    }
}

impl<'a> Presenter<'a> {
    fn printer(&self) -> Printer<'a> {
        let limit = self.budget.limits.output as usize;
        Printer::new(
            self.screen.map_or(limit, |screen| limit.min(screen.rows.saturating_mul(screen.columns))),
            self.budget,
        )
    }

    /// Bindings do not reach into a block, so its letters need no quotes on their account.
    fn style_for(&self, value: &Value) -> Style<'a> {
        if matches!(value, Value::Automaton(_) | Value::Grammar(..)) {
            self.style.local()
        } else {
            self.style
        }
    }

    /// A verdict is only its word.
    fn write(&mut self, printer: &mut Printer<'_>, value: &Value, layout: Layout) -> Limited<()> {
        let budget = self.budget;
        match value {
            Value::Expression(e)
                if self.screen.is_none() && self.terms.facts(*e).letters > budget.limits.output =>
            {
                Err(Limit::Output(budget.limits.output))
            }
            Value::Expression(e) => printer.term(self.terms, *e),
            Value::Number(number) => printer.add((Tone::Constant, number.to_string())),
            Value::Automaton(pointed) => printer.automaton(
                self.terms,
                pointed.automaton(),
                pointed.start,
                &|terms, q| pointed.meaning(terms, q, budget),
                layout,
            ),
            Value::Grammar(grammar, start) => printer.grammar(self.terms, grammar, *start, layout),
            Value::List(list) if list.len() == 0 => printer.add((Tone::Comment, "# none")),
            Value::List(list) => (0..list.len()).try_for_each(|index| {
                printer.add((index > 0).then_some("\n"))?;
                write_item(printer, self.terms, list, index, (layout == Layout::Rows).then_some(REMARK))
            }),
            Value::Verdict(verdict) => printer.add(verdict.ruling.word()),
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
        extent: impl FnOnce() -> String,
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
        let notice = cut_notice(&extent());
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
        let text = self.fit(&printer, written, self.style_for(value), || value.extent(self.terms))?;
        let Value::Verdict(verdict) = value else { return Ok(text) };
        Ok([text].into_iter().chain(self.evidence(verdict)?).collect::<Vec<_>>().join("\n"))
    }

    /// The lines under a verdict, indented.
    pub fn evidence(&mut self, verdict: &Verdict) -> Limited<Vec<String>> {
        let mut lines = Vec::new();
        for Exhibit { caption, evidence, .. } in &verdict.exhibits {
            let Some(caption) = caption else { continue };
            let shown = match evidence {
                Evidence::Value(value) => match self.text(value) {
                    Err(Limit::Output(_)) => format!("too long to print, with {}", value.extent(self.terms)),
                    text => text?.replace('\n', "\n  "),
                },
                Evidence::Pomset(pomsets, u) => {
                    let mut printer = self.printer();
                    let written = printer.pomset(&self.terms.alphabet, pomsets, *u, Printer::READABLE_RUN);
                    self.fit(&printer, written, self.style, || format!("{} events", pomsets.events(*u)))?
                }
            };
            lines.push(format!("  {caption}: {shown}"));
        }
        for reason in &verdict.reasons {
            lines.extend(self.broken(&markup!["  "], reason, self.screen.map(|screen| screen.columns))?);
        }
        Ok(lines)
    }

    /// `text` after `margin`, with a hanging indent where it is wider than the terminal.
    fn broken(&self, margin: &Markup, text: &Markup, width: Option<usize>) -> Limited<Vec<String>> {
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

    pub fn trace(&self, sections: &[Section], width: Option<usize>) -> Limited<Vec<String>> {
        let (mut lines, mut bytes) = (Vec::new(), 0);
        for section in sections {
            for Line { margin, text } in section.lines(&self.style, width, self.budget)? {
                bytes += (margin.len() + text.len()) as u64;
                self.budget.allow_output(bytes)?;
                lines.extend(self.broken(&margin, &text, width)?);
            }
        }
        Ok(lines)
    }

    fn json(&mut self, value: &Value) -> Limited<Json> {
        let Value::List(list) = value else { return self.one_line(value).map(Json::from) };
        let mut room = self.budget.limits.output as usize;
        let items = (0..list.len()).map(|index| {
            let mut printer = Printer::new(room, self.budget);
            let too_long = Limit::Output(self.budget.limits.output);
            write_item(&mut printer, self.terms, list, index, None)
                .map_err(|limit| if let Limit::Output(_) = limit { too_long } else { limit })?;
            room = room.checked_sub(printer.out.len() + 1).ok_or(too_long)?;
            self.style.render_within(&printer.out, self.budget).map(Json::from)
        });
        items.collect()
    }

    /// Adds `kind`, `text` or `items`, and what else the value has to say.
    pub fn fill_record(&mut self, record: &mut Record, value: &Value) -> Limited<()> {
        record.insert("kind".into(), value.kind().into());
        record.insert(if let Value::List(_) = value { "items" } else { "text" }.into(), self.json(value)?);
        match value {
            Value::Automaton(pointed) => {
                let mut meanings = Record::new();
                for q in pointed.automaton().states().filter(|q| q.is_proper()).take(MOST_MEANINGS) {
                    let meaning = pointed.meaning(self.terms, q, self.budget)?;
                    meanings.extend(meaning.map(|e| {
                        (pointed.automaton().name(q).into(), self.style.render(&brief(self.terms, e)).into())
                    }));
                }
                record.insert("start".into(), pointed.automaton().name(pointed.start).into());
                record.extend((!meanings.is_empty()).then(|| ("states".into(), meanings.into())));
            }
            Value::Verdict(verdict) => self.fill_verdict(record, verdict)?,
            _ => {}
        }
        Ok(())
    }

    fn fill_verdict(&mut self, record: &mut Record, verdict: &Verdict) -> Limited<()> {
        for Exhibit { field, evidence, .. } in &verdict.exhibits {
            let json = match evidence {
                Evidence::Value(value) => match self.json(value) {
                    Err(Limit::Output(_)) => Json::Null,
                    json => json?,
                },
                Evidence::Pomset(pomsets, u) => {
                    let mut printer = self.printer();
                    printer.pomset(&self.terms.alphabet, pomsets, *u, LONGEST_RUN_FOR_PROGRAMS)?;
                    let text = Json::from(self.style.render_within(&printer.out, self.budget)?);
                    record.entry("witness").or_insert_with(|| text.clone());
                    text
                }
            };
            record.insert((*field).into(), json);
        }
        record.extend(verdict.fields.iter().map(|(field, json)| ((*field).into(), json.clone())));
        let reason = self.style.render(&Markup::join(&verdict.reasons, "\n"));
        record.extend((!reason.is_empty()).then(|| ("reason".into(), reason.into())));
        Ok(())
    }
}
