//! A trace as rows that any back end can lay out.

use super::table::Table;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::render::text::markup::{Markup, Tone, count, markup};
use crate::render::text::style::Style;
use std::borrow::Cow;

/// Deeper rows are not indented further, but say how deep they are.
const DEEPEST_INDENT: usize = 16;
/// The notes of a trace start in one column, no further right than this. A longer row has its note under it.
const LAST_NOTE_COLUMN: usize = 58;
/// The least room between a row and its note.
const NOTE_GAP: usize = 3;

/// What writing one row costs the budget.
const STEPS_PER_ROW: usize = 256;

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub depth: usize,
    pub claim: Markup,
    pub note: Markup,
    /// In the place of a claim.
    pub table: Option<Table>,
}

impl Row {
    pub fn new(depth: usize, claim: Markup) -> Self {
        Self { depth, claim, ..Self::default() }
    }

    pub fn table(depth: usize, table: Table) -> Self {
        Self { depth, table: Some(table), ..Self::default() }
    }

    pub fn texts(&self) -> impl Iterator<Item = &Markup> {
        [&self.claim, &self.note].into_iter().chain(self.table.iter().flat_map(Table::all_rows).flatten())
    }

    pub fn noting(self, note: Markup) -> Self {
        Self { note, ..self }
    }
}

/// A line of a trace. If it has to be broken, each part starts with the margin.
pub struct Line {
    pub margin: Markup,
    pub text: Markup,
}

/// A section as a back end with tables of its own takes it.
pub enum Block<'a> {
    Line(Line),
    /// With its margin.
    Table(Markup, &'a Table),
}

/// The trace of one algorithm.
#[derive(Clone, Debug)]
pub struct Section {
    pub heading: Markup,
    /// The rest of the heading in a document, which has no statement above it to show what is assumed.
    pub premises: Markup,
    pub rows: Vec<Row>,
    /// Steps that were not kept.
    pub omitted: usize,
    /// Whether each row follows from the rows after it that are one deeper, by the rule in its note.
    pub is_tree: bool,
    /// Whether it is a table that only a document, or `:set trace all`, has room for.
    pub is_folded: bool,
}

impl Section {
    pub fn new(heading: Markup, rows: Vec<Row>, omitted: usize) -> Self {
        Self { heading, premises: Markup::default(), rows, omitted, is_tree: false, is_folded: false }
    }

    /// The section with the rows that `rows_of` gives for each recorded step.
    pub fn of<Step, Rows: IntoIterator<Item = Row>>(
        heading: Markup,
        recorder: &Recorder<Step>,
        budget: &Budget,
        mut rows_of: impl FnMut(&Step) -> Limited<Rows>,
    ) -> Limited<Self> {
        let mut rows = Vec::new();
        for step in &recorder.steps {
            budget.spend(STEPS_PER_ROW)?;
            rows.extend(rows_of(step)?);
        }
        Ok(Self::new(heading, rows, recorder.omitted))
    }

    pub fn texts_mut(&mut self) -> impl Iterator<Item = &mut Markup> {
        let of_rows = self.rows.iter_mut().flat_map(|Row { claim, note, table, .. }| {
            let rows =
                table.iter_mut().flat_map(|table| [&mut table.header].into_iter().chain(&mut table.rows));
            [claim, note].into_iter().chain(rows.flatten())
        });
        [&mut self.heading].into_iter().chain(of_rows)
    }

    pub fn lines(&self, style: &Style<'_>, width: Option<usize>, budget: &Budget) -> Limited<Vec<Line>> {
        let mut lines = Vec::new();
        for block in self.blocks(style, width, budget)? {
            match block {
                Block::Line(line) => lines.push(line),
                Block::Table(margin, table) => {
                    let room = width.map(|width| width.saturating_sub(style.width(&margin)));
                    let laid_out = table.lines(style, room, budget)?.into_iter();
                    lines.extend(laid_out.map(|text| Line { margin: margin.clone(), text }));
                }
            }
        }
        Ok(lines)
    }

    /// What shows the depth of a row.
    pub fn indent(&self, row: &Row) -> Markup {
        let guide = if self.is_tree { "│ " } else { "  " };
        let hidden = (row.depth > DEEPEST_INDENT).then(|| format!("[{}] ", row.depth));
        markup![(Tone::Comment, guide.repeat(row.depth.min(DEEPEST_INDENT)) + &hidden.unwrap_or_default())]
    }

    /// The line for the steps that were not kept, if there are any.
    pub fn omission(&self) -> Option<Markup> {
        let line = format!("… {}; `:set trace all` shows every step", count(self.omitted, "more step"));
        (self.omitted > 0).then(|| markup![(Tone::Comment, line)])
    }

    pub fn blocks(
        &self,
        style: &Style<'_>,
        width: Option<usize>,
        budget: &Budget,
    ) -> Limited<Vec<Block<'_>>> {
        let indent = |row: &Row| markup!["  ", self.indent(row)];
        let mut claims = Vec::new();
        for row in &self.rows {
            budget.spend(row.claim.len())?;
            claims.push((style.width(&indent(row)) + style.width(&row.claim), row.claim.clone()));
        }
        let widest_note = self.rows.iter().map(|row| style.width(&row.note)).max().unwrap_or(0);
        let last = width
            .map_or(usize::MAX, |width| width.saturating_sub(widest_note).max(width / 2))
            .min(LAST_NOTE_COLUMN);
        let noted = claims.iter().zip(&self.rows).filter(|(_, row)| !row.note.is_empty());
        let column =
            noted.map(|((end, _), _)| end + NOTE_GAP).filter(|&start| start <= last).max().unwrap_or(last);
        let mut lines = vec![Block::Line(Line { margin: Markup::default(), text: self.heading.clone() })];
        for ((end, claim), row) in claims.into_iter().zip(&self.rows) {
            budget.spend(row.note.len())?;
            let (note, line) =
                (row.note.as_comment(), |text| Block::Line(Line { margin: indent(row), text }));
            if let Some(table) = &row.table {
                lines.push(Block::Table(indent(row), table));
            } else if note.is_empty() {
                lines.push(line(claim));
            } else if end + NOTE_GAP <= column
                && width.is_none_or(|width| column + style.width(&note) <= width)
            {
                lines.push(line(markup![claim, " ".repeat(column - end), note]));
            } else {
                let padding = " ".repeat(column.saturating_sub(style.width(&indent(row))));
                lines.extend([
                    line(claim),
                    Block::Line(Line { margin: markup![indent(row), padding], text: note }),
                ]);
            }
        }
        lines.extend(self.omission().map(|text| Block::Line(Line { margin: markup!["  "], text })));
        Ok(lines)
    }
}

/// The `sections` for a screen: each run of folded ones is one line.
pub fn folded(sections: &[Section]) -> Vec<Cow<'_, Section>> {
    let mut shown = Vec::new();
    for run in sections.chunk_by(|one, other| one.is_folded && other.is_folded) {
        if run[0].is_folded {
            let line =
                format!("… {} of derivatives, which `:set trace all` shows", count(run.len(), "table"));
            shown.push(Cow::Owned(Section::new(markup![(Tone::Comment, line)], Vec::new(), 0)));
        } else {
            shown.push(Cow::Borrowed(&run[0]));
        }
    }
    shown
}

/// A rule as the paper states it, in which each Latin letter is a variable.
pub fn formula(text: &str) -> Markup {
    let (mut formula, mut rest) = (Markup::default(), text);
    while let Some(first) = rest.chars().next() {
        // An infix sign goes with the spaces around it.
        let infix = rest.strip_prefix(' ').and_then(|after| after.split_once(' ')).map(|(sign, _)| sign);
        let infix =
            infix.filter(|sign| sign.chars().count() == 1 && !sign.starts_with(char::is_alphanumeric));
        let tone = match (infix, first) {
            (Some("=" | "≃" | "∈" | ":"), _) => Tone::Relation,
            (Some(_), _) | (_, '*' | '†') => Tone::Operator,
            (_, 'δ' | 'γ') => Tone::Keyword,
            (_, '0' | '1') => Tone::Unit,
            (_, 'a'..='z' | 'A'..='Z') => Tone::State,
            _ => Tone::Punctuation,
        };
        let (piece, after) = rest.split_at(infix.map_or(first.len_utf8(), |sign| sign.len() + 2));
        formula.put(tone, piece);
        rest = after;
    }
    formula
}

/// The rules that a trace used, each once, with their names.
pub fn key(source: &str, rules: impl Iterator<Item = (&'static str, String)>) -> Section {
    let rows = rules
        .collect::<OrderedSet<_>>()
        .into_iter()
        .map(|(name, rule)| Row::new(0, formula(&rule)).noting(markup![name]));
    Section::new(heading("The rules", markup![format!("({source})")]), rows.collect(), 0)
}

/// A title, and what it is about.
pub fn heading(title: &str, subject: Markup) -> Markup {
    markup![(Tone::Keyword, title), (!subject.is_empty()).then_some(" "), subject]
}
