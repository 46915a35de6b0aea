//! The table of a trace as a `tabular`.

use super::body::Body;
use super::inline::Inline;
use crate::base::limits::Limited;
use crate::render::text::markup::Markup;
use crate::render::traces::table::{Table, bands};

/// A `tabular` cannot break across pages, so a long table is several, of about so many lines.
const LINES_PER_TABULAR: f64 = 26.0;
const SPARE_LINES: f64 = 6.0;
/// In centimetres: between columns, the least that one is squeezed to, and the margins together.
const GAP: f64 = 0.45;
const NARROWEST: f64 = 2.8;
const MARGINS: f64 = 0.9;

pub fn write(body: &mut Body<'_>, table: &Table) -> Limited<()> {
    let wanted = table.widths(|cell| Inline::of(cell).width);
    for band in bands(&wanted, body.text_width - MARGINS, GAP, NARROWEST) {
        // The source of a row, and the lines that it takes.
        let typeset = |row: &[Markup]| {
            let (mut cells, mut lines) = (Vec::new(), 1.0f64);
            for &(column, room) in &band {
                let cell = Inline::of(&row[column]);
                lines = lines.max((cell.width / room).ceil());
                cells.push(if cell.width <= room { cell.source } else { cell.in_lines_of(room) });
            }
            (format!("  {} \\\\\n", cells.join(" & ")), lines)
        };
        let (header, _) = typeset(&table.header);
        let has_groups = table.rows.iter().any(|row| row[0].is_empty());
        let mut rest = table.rows.iter().peekable();
        while rest.peek().is_some() {
            let (mut rows, mut used) = (String::new(), 0.0);
            // A row that goes on with the one above stays with it, as far as the page allows.
            while let Some(row) = rest
                .next_if(|row| used < LINES_PER_TABULAR + if row[0].is_empty() { SPARE_LINES } else { 0.0 })
            {
                rows += if (has_groups && !row[0].is_empty()) || used == 0.0 { "  \\hline\n" } else { "" };
                let (source, lines) = typeset(row);
                rows += &source;
                used += lines;
            }
            body.write(&format!(
                "\\smallskip{{\\renewcommand{{\\arraystretch}}{{1.15}}\\noindent\\hspace*{{1em}}%\n\
                 \\begin{{tabular}}{{l|{}}}\n{header}{rows}\\end{{tabular}}\\par}}\\smallskip",
                "l".repeat(band.len() - 1)
            ))?;
        }
    }
    Ok(())
}
