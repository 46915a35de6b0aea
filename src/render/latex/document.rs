//! A document, put together from paragraphs, equations, trees and pictures.

use super::body::Body;
use super::inline::Inline;
use super::{characters, equations, inference, tikz};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::render::picture::automaton::Artist;
use crate::render::picture::figure::Figure;
use crate::render::picture::hasse::Hasse;
use crate::render::picture::options::ExportOptions;
use crate::render::picture::pomset;
use crate::render::picture::state_graph::StateGraph;
use crate::render::seal::Seal;
use crate::render::text::markup::{Markup, Tone, count, markup};
use crate::render::traces::{Row, Section};

/// Vertices and arrows. No page has room for more.
const MOST_IN_AUTOMATON: usize = 700;
const MOST_IN_POMSET: usize = 3000;
/// A picture that has to be shrunk further to fit the page is illegible.
const MOST_SHRUNK: f64 = 0.25;
/// Only a taller picture is in danger of running off the foot of a page.
const TALL_PICTURE: f64 = 14.0;

pub struct Document<'a> {
    body: Body<'a>,
    options: ExportOptions,
    has_pictures: bool,
    has_lemmas: bool,
    /// The first character that had to be written as its code point.
    pub missing_glyph: Option<char>,
}

impl<'a> Document<'a> {
    pub fn new(options: ExportOptions, budget: &'a Budget) -> Self {
        let body = Body { source: String::new(), text_width: options.text_width, budget };
        Self { body, options, has_pictures: false, has_lemmas: false, missing_glyph: None }
    }

    /// The most bytes that the body may have.
    pub fn room(&self) -> usize {
        self.body.room()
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
        self.body.paragraph(depth, &Inline::of(text).source)
    }

    /// Rows aligned at their first relation.
    pub fn equations(&mut self, rows: &[Row]) -> Limited<()> {
        self.look_for_missing_glyphs(rows.iter().flat_map(Row::texts));
        equations::write(&mut self.body, rows)
    }

    pub fn section(&mut self, section: &Section) -> Limited<()> {
        self.paragraph(0, &markup![&section.heading, &section.premises])?;
        self.rows(section)?;
        self.gap()
    }

    /// A section without its heading.
    pub fn rows(&mut self, section: &Section) -> Limited<()> {
        // A tree that lacks some of its premises would claim too much.
        if section.is_tree && section.omitted == 0 && inference::can_show(&section.rows) {
            self.look_for_missing_glyphs(section.rows.iter().map(|row| &row.claim));
            inference::write(&mut self.body, &section.rows)?;
        } else {
            self.equations(&section.rows)?;
        }
        if section.omitted > 0 {
            self.paragraph(1, &markup![format!("… and {}", count(section.omitted, "more step"))])?;
        }
        Ok(())
    }

    /// A paragraph in the style of the environment around it.
    pub fn prose(&mut self, text: &Markup) -> Limited<()> {
        self.look_for_missing_glyphs([text]);
        self.body.write(&format!("{}\\par", Inline::of(text).source))
    }

    /// A list whose items are numbered from 1, after `prefix`. Each has one or more lines, with their notes.
    pub fn numbered(&mut self, prefix: &str, items: &[Vec<Row>]) -> Limited<()> {
        self.look_for_missing_glyphs(items.iter().flatten().flat_map(Row::texts));
        self.body.write(
            "\\begin{list}{}{\\leftmargin=3em\\labelwidth=2.5em\\topsep=3pt\\itemsep=2pt\\parsep=0pt}",
        )?;
        for (place, lines) in items.iter().enumerate() {
            self.body.write(&format!("\\item[\\textup{{({prefix}{})}}]", place + 1))?;
            for (index, Row { claim, note, .. }) in lines.iter().enumerate() {
                let indent = if index == 0 { "" } else { "\\qquad" };
                let mut line = format!("{indent}{}", Inline::of(claim).source);
                if !note.is_empty() {
                    // The note goes to the right, on a line of its own if need be.
                    line += &format!(
                        "\\quad\\penalty50\\hspace*{{\\fill}}{{\\small {}}}",
                        Inline::of(note).source
                    );
                }
                self.body.write(&format!("{line}\\par"))?;
            }
        }
        self.body.write("\\end{list}")
    }

    /// `label` has only characters that a label may have.
    pub fn begin_lemma(&mut self, name: &str, label: &str) -> Limited<()> {
        self.has_lemmas = true;
        self.look_for_missing_glyphs([&markup![(Tone::State, name)]]);
        let name = String::from_iter(name.chars().map(|c| characters::text(if c == '_' { ' ' } else { c })));
        self.body.write(&format!("\n\\begin{{lemma}}[{name}]\\label{{{label}}}\\raggedright"))
    }

    /// Its proof begins.
    pub fn end_lemma(&mut self) -> Limited<()> {
        self.body.write("\\end{lemma}\n\\begin{proof}\\raggedright")
    }

    pub fn end_proof(&mut self) -> Limited<()> {
        self.body.write("\\end{proof}")
    }

    pub fn gap(&mut self) -> Limited<()> {
        self.body.write("\\medskip")
    }

    /// Says whether the automaton was small enough to draw.
    pub fn automaton(&mut self, graph: &StateGraph) -> Limited<bool> {
        self.look_for_missing_glyphs(graph.texts());
        if graph.vertices.is_empty() || graph.items() > MOST_IN_AUTOMATON {
            return Ok(false);
        }
        let artist =
            Artist { options: &self.options, foreign_width: characters::width, budget: self.body.budget };
        self.picture(&artist.figure(graph)?)
    }

    /// The expressions that the states stand for, if they are wanted.
    pub fn legend(&mut self, legend: Vec<Markup>) -> Limited<()> {
        let wanted = legend.into_iter().filter(|_| self.options.legend);
        self.equations(&Vec::from_iter(wanted.map(|line| Row::new(0, line))))
    }

    /// Says whether the pomset was small enough to draw.
    pub fn pomset(&mut self, hasse: &Hasse) -> Limited<bool> {
        Ok(hasse.events.len() + hasse.covers.len() <= MOST_IN_POMSET
            && self.picture(&pomset::figure(hasse, characters::width, self.body.budget)?)?)
    }

    fn picture(&mut self, figure: &Figure) -> Limited<bool> {
        let size = figure.bounds().size();
        if size.x > self.options.text_width / MOST_SHRUNK || size.y > TALL_PICTURE / MOST_SHRUNK {
            return Ok(false);
        }
        self.has_pictures = true;
        let mut source = format!(
            "\\resizebox{{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}}{{!}}{{%\n{}}}",
            tikz::picture(figure)
        );
        if size.y > TALL_PICTURE {
            let most = "0.9\\textheight";
            source = format!(
                "\\resizebox*{{!}}{{\\ifdim\\totalheight>{most}{most}\\else\\totalheight\\fi}}{{%\n{source}}}"
            );
        }
        self.body.write(&format!("\\begin{{center}}\n{source}\n\\end{{center}}"))?;
        Ok(true)
    }

    pub fn finish(self) -> String {
        let width = self.options.text_width;
        let mut needs = vec!["\\usepackage{amsmath,amssymb}"];
        if self.has_pictures {
            needs.extend(["\\usepackage{tikz}", "\\usetikzlibrary{arrows.meta}"]);
        }
        if self.has_lemmas {
            needs.extend(["\\usepackage{amsthm}", "\\newtheorem{lemma}{Lemma}"]);
        }
        Seal::LATEX.sealed(&format!(
            "\\documentclass{{article}}\n\\usepackage[textwidth={width}cm, paperwidth={}cm, paperheight=29.7cm, vmargin=2cm]{{geometry}}\n{}\n\
             \\pagestyle{{empty}}\n\\begin{{document}}\n% BEGIN BODY. To paste it elsewhere, load:\n%   {}\n{}\
             % END BODY\n",
            (width + 4.0).max(21.0),
            needs.join("\n"),
            needs.join(" "),
            self.body.source
        ))
    }
}
