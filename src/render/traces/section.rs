//! A trace as rows that any back end can lay out.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::render::markup::{Markup, Tone, count, markup};
use crate::render::style::Style;

/// Deeper rows are not indented further, but say how deep they are.
const DEEPEST_INDENT: usize = 16;
/// Notes line up, unless that would push them past this column.
const LAST_NOTE_COLUMN: usize = 52;

/// What writing one row costs the budget.
const STEPS_PER_ROW: usize = 256;

#[derive(Clone, Debug, Default)]
pub struct Row {
    pub depth: usize,
    pub claim: Markup,
    pub note: Markup,
}

impl Row {
    pub fn new(depth: usize, claim: Markup) -> Self {
        Self { depth, claim, note: Markup::default() }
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

/// The trace of one algorithm.
#[derive(Clone, Debug)]
pub struct Section {
    pub heading: Markup,
    pub rows: Vec<Row>,
    /// Steps that were not kept.
    pub omitted: usize,
    /// Whether each row follows from the rows after it that are one deeper, by the rule in its note.
    pub is_tree: bool,
}

impl Section {
    pub fn new(heading: Markup, rows: Vec<Row>, omitted: usize) -> Self {
        Self { heading, rows, omitted, is_tree: false }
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

    /// A note that does not fit in `width` goes under its row.
    pub fn lines(&self, style: &Style<'_>, width: Option<usize>, budget: &Budget) -> Limited<Vec<Line>> {
        let indent = |row: &Row| {
            let guide = if self.is_tree { "│ " } else { "  " };
            let hidden = (row.depth > DEEPEST_INDENT).then(|| format!("[{}] ", row.depth));
            markup![
                "  ",
                (Tone::Comment, guide.repeat(row.depth.min(DEEPEST_INDENT)) + &hidden.unwrap_or_default())
            ]
        };
        let mut claims = Vec::new();
        for row in &self.rows {
            budget.spend(row.claim.len())?;
            claims.push((style.width(&indent(row)) + style.width(&row.claim), row.claim.clone()));
        }
        let noted = claims.iter().zip(&self.rows).filter(|(_, row)| !row.note.is_empty());
        let column =
            noted.map(|((end, _), _)| *end).filter(|&end| end <= LAST_NOTE_COLUMN).max().unwrap_or(0);
        let mut lines = vec![Line { margin: Markup::default(), text: self.heading.clone() }];
        for ((end, claim), row) in claims.into_iter().zip(&self.rows) {
            budget.spend(row.note.len())?;
            let (note, line) = (row.note.as_comment(), |text| Line { margin: indent(row), text });
            let fits = |start: usize| width.is_none_or(|width| start + 3 + style.width(&note) <= width);
            match [column.max(end), end].into_iter().find(|&start| fits(start)) {
                _ if note.is_empty() => lines.push(line(claim)),
                Some(start) => lines.push(line(markup![claim, " ".repeat(start + 3 - end), note])),
                None => lines.extend([line(claim), line(markup!["    ", note])]),
            }
        }
        if self.omitted > 0 {
            let omitted = count(self.omitted, "more step");
            let text = markup![(Tone::Comment, format!("… {omitted}; `:set trace all` shows every step"))];
            lines.push(Line { margin: markup!["  "], text });
        }
        Ok(lines)
    }
}

/// A title, and what it is about.
pub fn heading(title: &str, subject: Markup) -> Markup {
    markup![(Tone::Keyword, title), (!subject.is_empty()).then_some(" "), subject]
}
