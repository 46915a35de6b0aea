//! A table in a trace, and its layout as text.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::render::text::markup::{Markup, Tone, markup};
use crate::render::text::style::Style;
use crate::render::text::wrap;

const GAP: usize = 2;
/// A column is not squeezed further than this. The columns that then have no room go on below.
const NARROWEST: usize = 14;

/// The first column names the rows. A row in which it is empty goes on with the row above.
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub header: Vec<Markup>,
    /// Each as long as the header.
    pub rows: Vec<Vec<Markup>>,
}

impl Table {
    /// The header, and then the rows.
    pub fn all_rows(&self) -> impl Iterator<Item = &Vec<Markup>> {
        [&self.header].into_iter().chain(&self.rows)
    }

    /// The widest cell of each column.
    pub fn widths<Width: Default + PartialOrd>(&self, measure: impl Fn(&Markup) -> Width) -> Vec<Width> {
        let wider = |widest, width| if width > widest { width } else { widest };
        let widest = |column| self.all_rows().map(|row| measure(&row[column])).fold(Width::default(), wider);
        (0..self.header.len()).map(widest).collect()
    }

    /// Lines of at most `room` columns.
    pub fn lines(&self, style: &Style<'_>, room: Option<usize>, budget: &Budget) -> Limited<Vec<Markup>> {
        budget.spend(self.all_rows().flatten().map(Markup::len).sum())?;
        let widths = Vec::from_iter(self.widths(|cell| style.width(cell)).into_iter().map(|n| n as f64));
        let room = room.map_or(f64::INFINITY, |room| room as f64);
        let mut lines = Vec::new();
        for band in bands(&widths, room, GAP as f64, NARROWEST as f64) {
            lines.extend((!lines.is_empty()).then(Markup::default));
            let band = Vec::from_iter(band.into_iter().map(|(column, width)| (column, width as usize)));
            lines.extend(side_by_side(&self.header, &band, style, budget)?);
            let rules = band.iter().map(|&(_, width)| (Tone::Comment, "─".repeat(width)));
            lines.push(Markup::join(rules, &markup![" ".repeat(GAP)]));
            for row in &self.rows {
                lines.extend(side_by_side(row, &band, style, budget)?);
            }
        }
        Ok(lines)
    }
}

/// The cells of `row` in these columns, each broken to its width.
fn side_by_side(
    row: &[Markup],
    columns: &[(usize, usize)],
    style: &Style<'_>,
    budget: &Budget,
) -> Limited<Vec<Markup>> {
    let (mut lines, mut start) = (Vec::<Markup>::new(), 0usize);
    for &(column, width) in columns {
        let parts = wrap::parts(&row[column], style, width, width.saturating_sub(1), budget)?;
        lines.resize(lines.len().max(parts.len()), Markup::default());
        for (nth, (line, part)) in lines.iter_mut().zip(parts).enumerate() {
            let hang = usize::from(nth > 0);
            line.add(markup![" ".repeat((start + hang).saturating_sub(style.width(line))), part]);
        }
        start += width + GAP;
    }
    Ok(lines)
}

/// Divides columns of these widths into bands that fit in `room`, and that each start with the first column.
/// Narrow columns get the width that they want, and the others share the rest.
pub fn bands(wanted: &[f64], room: f64, gap: f64, narrowest: f64) -> Vec<Vec<(usize, f64)>> {
    let (mut bands, mut used) = (vec![vec![0]], 0.0);
    let least = |column: usize| wanted[column].min(narrowest);
    for column in 1..wanted.len() {
        if used > 0.0 && least(0) + used + gap + least(column) > room {
            bands.push(vec![0]);
            used = 0.0;
        }
        bands.last_mut().into_iter().for_each(|band| band.push(column));
        used += gap + least(column);
    }
    let share_out = |mut band: Vec<usize>| {
        band.sort_by(|&one, &other| wanted[one].total_cmp(&wanted[other]));
        let mut left = room - gap * (band.len() - 1) as f64;
        let mut granted =
            Vec::from_iter(band.iter().zip((1..=band.len()).rev()).map(|(&column, sharers)| {
                let width = wanted[column].min(left / sharers as f64).max(least(column));
                left -= width;
                (column, width)
            }));
        granted.sort_by_key(|&(column, _)| column);
        granted
    };
    bands.into_iter().map(share_out).collect()
}
