//! Rows as aligned equations with their notes, and as paragraphs where they are prose.

use super::body::{Body, DEEPEST_INDENT};
use super::inline::Inline;
use super::tabular;
use crate::base::limits::Limited;
use crate::render::text::markup::{Tone, markup};
use crate::render::traces::Row;
use crate::render::traces::table::bands;

/// TeX reads a whole alignment into memory, twice.
const ROWS_PER_ALIGNMENT: usize = 100;
const EM: f64 = 0.36;
/// The gaps between the columns, and some slack.
const GAPS: f64 = 0.8;
/// Sets displays as the class option `fleqn` would, close to their text, and begins to set their indent.
const FLUSH_LEFT: &str = "\\abovedisplayskip=2pt\\belowdisplayskip=2pt\\csname @fleqntrue\\endcsname\\csname @mathmargin\\endcsname";
/// A cell cannot break across pages, so a longer side makes its row a paragraph.
const LONGEST_SIDE: f64 = 60.0;

struct Equation {
    indent: usize,
    /// The left side, the relation with the right side, and the note.
    cells: [Inline; 3],
}

fn equation(row: &Row) -> Option<Equation> {
    let relation = row.claim.pieces().position(|(tone, _)| tone == Tone::Relation)?;
    let left = || row.claim.pieces().take(relation);
    if left().any(|(tone, text)| tone == Tone::Plain && text.contains(' ')) {
        return None;
    }
    // The empty group gives the relation its usual space on the left.
    let mut right = Inline::of_pieces(row.claim.pieces().skip(relation));
    right.source = right.source.replacen('$', "${}", 1);
    let cells = [Inline::of_pieces(left()), right, Inline::of(&row.note)];
    let indent = row.depth.min(DEEPEST_INDENT);
    cells.iter().all(|cell| cell.width <= LONGEST_SIDE).then_some(Equation { indent, cells })
}

pub fn write(body: &mut Body<'_>, rows: &[Row]) -> Limited<()> {
    let mut pending = Vec::new();
    for row in rows {
        if let Some(table) = &row.table {
            align(body, std::mem::take(&mut pending))?;
            tabular::write(body, table)?;
        } else if let Some(equation) = equation(row) {
            pending.push(equation);
            if pending.len() == ROWS_PER_ALIGNMENT {
                align(body, std::mem::take(&mut pending))?;
            }
        } else {
            align(body, std::mem::take(&mut pending))?;
            let note = (!row.note.is_empty()).then(|| markup![" (", &row.note, ")"]);
            body.paragraph(row.depth + 1, &Inline::of(&markup![&row.claim, note]).source)?;
        }
    }
    align(body, pending)
}

fn align(body: &mut Body<'_>, equations: Vec<Equation>) -> Limited<()> {
    let Some(least_indent) = equations.iter().map(|equation| equation.indent).min() else { return Ok(()) };
    let offset = |equation: &Equation, column| {
        if column == 0 { (equation.indent - least_indent) as f64 * EM } else { 0.0 }
    };
    let wanted = [0, 1, 2].map(|column| {
        equations.iter().map(|row| offset(row, column) + row.cells[column].width).fold(0.0, f64::max)
    });
    let whole = (body.text_width - GAPS - (least_indent + 1) as f64 * EM).max(0.0);
    let room = Vec::from_iter(bands(&wanted, whole, 0.0, 0.0).concat().into_iter().map(|(_, width)| width));
    let lines = equations.iter().map(|row| {
        // The slack keeps rounding from breaking the widest cell.
        let [left, right, note] = [0, 1, 2]
            .map(|column| row.cells[column].as_math_within(room[column] - offset(row, column) + 0.01));
        let note = if note.is_empty() { note } else { format!(" &\\qquad& {note}") };
        format!("  &{} {left} &&{right}{note}", "\\quad".repeat(row.indent - least_indent))
    });
    body.write(&format!(
        "{{{FLUSH_LEFT}={}em\\allowdisplaybreaks\\noindent\n\\begin{{alignat*}}{{3}}\n{}\n\\end{{alignat*}}\\par}}",
        least_indent + 1,
        lines.collect::<Vec<_>>().join(" \\\\\n")
    ))
}
