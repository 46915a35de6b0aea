//! The lines of a drawing, and the limits on them.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::render::text::markup::{Markup, Piece, markup};
use crate::render::text::style::Style;

/// A fold, a fork and the name of a part need this many columns.
const NARROWEST: usize = 16;
/// Wider than any screen, and small enough to add to.
const WIDEST: usize = 10_000;

/// The lines of a drawing, spelled and coloured.
pub struct Sheet<'a> {
    pub(super) style: Style<'a>,
    pub(super) budget: &'a Budget,
    pub(super) width: usize,
    pub(super) most_lines: usize,
    lines: Vec<String>,
    bytes: u64,
    pub(super) is_cut: bool,
}

impl<'a> Sheet<'a> {
    /// Lines past `most_lines` are dropped.
    pub fn new(style: Style<'a>, width: usize, most_lines: Option<usize>, budget: &'a Budget) -> Self {
        let (width, most_lines) = (width.clamp(NARROWEST, WIDEST), most_lines.unwrap_or(usize::MAX));
        Self { style, budget, width, most_lines, lines: Vec::new(), bytes: 0, is_cut: false }
    }

    pub(super) fn spell(&self, piece: impl Piece) -> String {
        self.style.render(&markup![piece])
    }

    pub(super) fn push(&mut self, mut line: String) -> Limited<()> {
        if self.lines.len() >= self.most_lines {
            self.is_cut = true;
            return Ok(());
        }
        line.truncate(line.trim_end_matches(' ').len());
        self.bytes += line.len() as u64 + 1;
        self.budget.allow_output(self.bytes)?;
        self.lines.push(line);
        self.budget.tick()
    }

    /// Adds `text` in as many lines as it takes, the first indented by `indent` and the rest by `hang`.
    pub(super) fn paragraph(&mut self, indent: usize, hang: usize, text: &Markup) -> Limited<()> {
        let lines = crate::render::text::wrap::lines(
            text,
            &self.style,
            self.width - indent,
            self.width - hang,
            self.budget,
        )?;
        let indents = [indent].into_iter().chain(std::iter::repeat(hang));
        lines.into_iter().zip(indents).try_for_each(|(line, indent)| self.push(" ".repeat(indent) + &line))
    }

    /// The drawing, followed by `notice` if it is not all there.
    pub fn finish(mut self, notice: &Markup) -> Limited<String> {
        if self.is_cut {
            self.most_lines = usize::MAX;
            self.paragraph(0, 2, notice)?;
        }
        Ok(self.lines.join("\n"))
    }
}
