//! LaTeX documents that pdflatex compiles with only the usual packages. The body defines no macros and
//! uses none of its own, so that it can be pasted.

mod automaton;
mod characters;
mod equations;
mod inference;
mod inline;
mod layered;
mod pomset;

use super::hasse::Hasse;
use super::markup::{Markup, Tone, count, markup};
use super::state_graph::StateGraph;
use super::traces::{Row, Section};
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use inline::Inline;

/// Bytes of a body. This is some hundreds of pages.
pub const LONGEST_BODY: usize = 2_000_000;
/// The width of the text, in centimetres like all lengths here.
const PAGE_WIDTH: f64 = 17.0;
/// A larger picture is illegible once it is shrunk to the page.
const LARGEST_PICTURE: (f64, f64) = (70.0, 100.0);
/// Only a taller picture is in danger of running off the foot of a page.
const TALL_PICTURE: f64 = 14.0;

pub struct Document<'a> {
    body: String,
    has_pictures: bool,
    /// The first character that had to be written as its code point.
    pub missing_glyph: Option<char>,
    budget: &'a Budget,
}

/// The commands inside a `tikzpicture`, and how much room they take.
struct Picture {
    options: &'static str,
    commands: Vec<String>,
    width: f64,
    height: f64,
}

impl<'a> Document<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { body: String::new(), has_pictures: false, missing_glyph: None, budget }
    }

    /// The most bytes that the body may have, which is what [`Limit::Output`] reports.
    pub fn room(&self) -> usize {
        (LONGEST_BODY as u64).min(self.budget.limits.output) as usize
    }

    fn write(&mut self, source: &str) -> Limited<()> {
        self.body.extend([source, "\n"]);
        if self.body.len() > self.room() {
            return Err(Limit::Output(self.room() as u64));
        }
        self.budget.spend(source.len())
    }

    fn look_for_missing_glyphs<'m>(&mut self, texts: impl IntoIterator<Item = &'m Markup>) {
        let names = texts.into_iter().flat_map(Markup::pieces).filter(|&(tone, text)| {
            matches!(tone, Tone::Letter | Tone::QuotedLetter | Tone::State) && !text.is_ascii()
        });
        let mut characters = names.flat_map(|(_, name)| name.chars());
        self.missing_glyph =
            self.missing_glyph.or_else(|| characters.find(|&c| characters::glyph(c).is_none()));
    }

    /// Prose or a formula, in as many lines as it takes.
    pub fn paragraph(&mut self, depth: usize, text: &Markup) -> Limited<()> {
        self.look_for_missing_glyphs([text]);
        self.write(&equations::paragraph(depth, &Inline::of(text).source))
    }

    /// Rows aligned at their first relation.
    pub fn equations(&mut self, rows: &[Row]) -> Limited<()> {
        self.look_for_missing_glyphs(rows.iter().flat_map(|row| [&row.claim, &row.note]));
        equations::write(self, rows)
    }

    pub fn section(&mut self, section: &Section) -> Limited<()> {
        self.paragraph(0, &section.heading)?;
        // A tree that lacks some of its premises would claim too much.
        if section.is_tree && section.omitted == 0 && inference::can_show(&section.rows) {
            self.look_for_missing_glyphs(section.rows.iter().map(|row| &row.claim));
            inference::write(self, &section.rows)?;
        } else {
            self.equations(&section.rows)?;
        }
        if section.omitted > 0 {
            self.paragraph(1, &markup![format!("… and {}", count(section.omitted, "more step"))])?;
        }
        self.write("\\medskip")
    }

    /// Says whether the automaton was small enough to draw.
    pub fn automaton(&mut self, graph: &StateGraph) -> Limited<bool> {
        let picture = automaton::picture(graph, self.budget)?;
        self.look_for_missing_glyphs(automaton::labels(graph));
        self.picture(picture)
    }

    /// Says whether the pomset was small enough to draw.
    pub fn pomset(&mut self, hasse: &Hasse) -> Limited<bool> {
        self.picture(pomset::picture(hasse))
    }

    fn picture(&mut self, picture: Option<Picture>) -> Limited<bool> {
        let is_legible = |p: &Picture| p.width <= LARGEST_PICTURE.0 && p.height <= LARGEST_PICTURE.1;
        let Some(Picture { options, commands, height, .. }) = picture.filter(is_legible) else {
            return Ok(false);
        };
        self.has_pictures = true;
        let mut source = format!(
            "\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n\
             \\begin{{tikzpicture}}[{options}]\n  {}\n\\end{{tikzpicture}}}}",
            commands.join("\n  ")
        );
        if height > TALL_PICTURE {
            let most = "0.9\\textheight";
            source = format!(
                "\\resizebox*{{!}}{{\\ifdim\\totalheight>{most}{most}\\else\\totalheight\\fi}}{{%\n{source}}}"
            );
        }
        self.write(&format!("\\begin{{center}}\n{source}\n\\end{{center}}"))?;
        Ok(true)
    }

    pub fn finish(self) -> String {
        let mut needs = vec!["\\usepackage{amsmath,amssymb}"];
        if self.has_pictures {
            needs.extend(["\\usepackage{tikz}", "\\usetikzlibrary{arrows.meta}"]);
        }
        format!(
            "\\documentclass[a4paper,fleqn]{{article}}\n\\usepackage[margin=2cm]{{geometry}}\n{}\n\
             \\pagestyle{{empty}}\n\\begin{{document}}\n% BEGIN BODY. To paste it elsewhere, load:\n%   {}\n{}\
             % END BODY\n\\end{{document}}\n",
            needs.join("\n"),
            needs.join(" "),
            self.body
        )
    }
}
