//! Terminal text as HTML.
//!
//! Traces, walks and drawings are laid out in columns, so they are taken as the terminal gets them, and
//! there is no second layout or palette to keep in step. Only a table is left to the browser.

use crate::base::limits::Limited;
use crate::render::picture::svg::escaped;
use crate::render::present::Presenter;
use crate::render::text::markup::Markup;
use crate::render::text::style::Style;
use crate::render::traces::section::{Block, Line, Section, folded};
use crate::render::traces::table::Table;

/// The runs of `text`, each with the parameters of the escape sequence before it.
fn runs(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let mut parts = text.split("\x1b[");
    let first = parts.next().map(|run| ("", run));
    first.into_iter().chain(parts.map(|part| part.split_once('m').unwrap_or(("", part))))
}

pub fn without_colours(text: &str) -> String {
    runs(text).map(|(_, run)| run).collect()
}

/// One of xterm's colours from 16 up: a cube of six levels, and then greys.
fn rgb(index: u8) -> [u8; 3] {
    match index.saturating_sub(16) {
        grey @ 216.. => [8 + 10 * (grey - 216); 3],
        cube => [cube / 36, cube / 6 % 6, cube % 6].map(|level| if level == 0 { 0 } else { 55 + 40 * level }),
    }
}

fn css(parameters: &str) -> String {
    let numbers = Vec::from_iter(parameters.split(';').filter_map(|number| number.parse::<u8>().ok()));
    let (colour, others) = match numbers[..] {
        [38, 5, index, ref others @ ..] => (Some(rgb(index)), others),
        _ => (None, &numbers[..]),
    };
    let colour = colour.map(|[r, g, b]| format!("color:#{r:02x}{g:02x}{b:02x};")).unwrap_or_default();
    colour + if others.contains(&1) { "font-weight:bold;" } else { "" }
}

/// The CSS that gives text the look of `tone`.
#[cfg(feature = "web")]
pub fn css_of(tone: crate::render::text::markup::Tone) -> String {
    let mut sample = Markup::default();
    sample.put(tone, " ");
    let painted = Style { colour: true, ..Style::PLAIN }.verbatim(&sample);
    runs(&painted).nth(1).map(|(parameters, _)| css(parameters)).unwrap_or_default()
}

pub fn spans(text: &str) -> String {
    let mut html = String::new();
    for (parameters, run) in runs(text) {
        let run = Vec::from_iter(run.split('\n').map(escaped)).join("\n");
        html += &match css(parameters) {
            css if css.is_empty() => run,
            css => format!("<span style=\"{css}\">{run}</span>"),
        };
    }
    html
}

/// In a `pre` element, where MathJax does not look for formulas.
pub fn preformatted(text: &str) -> String {
    format!("<pre style=\"margin:0;padding:0.4em;line-height:1.3\">{}</pre>", spans(text))
}

/// The lines of a trace, with a `table` element for each of its tables.
pub fn trace(sections: &[Section], presenter: &Presenter<'_>) -> Limited<String> {
    let (style, budget) = (&presenter.style, presenter.budget);
    let (mut html, mut lines) = (String::new(), Vec::new());
    let flush = |lines: &mut Vec<String>| {
        if lines.is_empty() { String::new() } else { preformatted(&std::mem::take(lines).join("\n")) }
    };
    for section in folded(sections) {
        for block in section.blocks(style, presenter.width, budget)? {
            match block {
                Block::Line(Line { margin, text }) => {
                    lines.extend(presenter.broken(&margin, &text, presenter.width)?)
                }
                Block::Table(margin, rows) => {
                    html.extend([flush(&mut lines), table(rows, style.width(&margin), style)])
                }
            }
        }
    }
    Ok(html + &flush(&mut lines))
}

/// MathJax passes over `code` too.
pub fn table(table: &Table, indent: usize, style: &Style<'_>) -> String {
    let row = |tag: &str, cells: &[Markup]| {
        let rule = if tag == "td" && !cells[0].is_empty() { ";border-top:1px solid #8886" } else { "" };
        let cell = |cell| {
            let (look, text) = ("text-align:left;padding:0.1em 0.7em", spans(&style.render(cell)));
            format!("<{tag} style=\"{look}{rule}\"><code style=\"background:none\">{text}</code></{tag}>")
        };
        format!("<tr>{}</tr>", String::from_iter(cells.iter().map(cell)))
    };
    format!(
        "<table style=\"border-collapse:collapse;margin:0.2em 0 0.2em {indent}ch\"><thead>{}</thead><tbody>{}</tbody></table>",
        row("th", &table.header),
        String::from_iter(table.rows.iter().map(|cells| row("td", cells)))
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::text::markup::{Tone, markup};

    #[test]
    fn colours_are_kept_and_a_letter_stays_text() {
        let markup = markup![(Tone::False, "false"), "\n", (Tone::Letter, "<b>&")];
        let text = Style { colour: true, ..Style::PLAIN }.render(&markup);
        assert_eq!(without_colours(&text), Style::PLAIN.render(&markup));
        assert!(preformatted(&text).ends_with(
            "><span style=\"color:#d70000;font-weight:bold;\">false</span>\n\
             <span style=\"color:#008787;\">\"&lt;b&gt;&amp;\"</span></pre>"
        ));
    }
}
