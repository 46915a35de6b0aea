//! Terminal text as HTML.
//!
//! Traces, walks and tables are laid out in columns, so they are taken as the terminal gets them, and
//! there is no second layout or palette to keep in step.

use crate::render::picture::svg::escaped;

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

/// In a `pre` element, where MathJax does not look for formulas.
pub fn preformatted(text: &str) -> String {
    let mut html = String::from("<pre style=\"margin:0;padding:0.4em;line-height:1.3\">");
    for (parameters, run) in runs(text) {
        let run = Vec::from_iter(run.split('\n').map(escaped)).join("\n");
        html += &match css(parameters) {
            css if css.is_empty() => run,
            css => format!("<span style=\"{css}\">{run}</span>"),
        };
    }
    html + "</pre>"
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::text::markup::{Tone, markup};
    use crate::render::text::style::Style;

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
