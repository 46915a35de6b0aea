//! Markup as a formula for MathJax or KaTeX.
//!
//! The LaTeX of `:export` will not do. It spells each character for pdflatex's fonts with commands of
//! text mode, which these do not have, while a browser can show any character as it is.

use crate::render::picture::hasse::needs_quotes;
use crate::render::picture::text::subscripted;
use crate::render::text::markup::{Markup, Tone};
use crate::render::text::printer::COMPLEMENT;

/// In characters. A formula is never broken, so a longer line is better shown as text.
const LONGEST_ROW: usize = 130;

type Row<'a> = Vec<(Tone, &'a str)>;

/// The pieces of each line.
pub fn rows(markup: &Markup) -> Vec<Row<'_>> {
    let pieces = Vec::from_iter(markup.pieces());
    pieces.split(|(_, text)| text.starts_with('\n')).map(Vec::from).collect()
}

/// `None` if a row is too long, or is not all mathematics. Rows align at their first relation.
pub fn of(rows: &[Row<'_>]) -> Option<String> {
    let rows: Vec<String> = rows.iter().map(|row| of_row(row, rows.len() > 1)).collect::<Option<_>>()?;
    match &rows[..] {
        [] => None,
        [row] => Some(format!("$\\displaystyle {row}$")),
        _ => Some(format!("$\\displaystyle \\begin{{aligned}} {} \\end{{aligned}}$", rows.join(" \\\\ "))),
    }
}

fn of_row(row: &Row<'_>, is_aligned: bool) -> Option<String> {
    if row.iter().map(|(_, text)| text.chars().count()).sum::<usize>() > LONGEST_ROW {
        return None;
    }
    let aligned_at =
        is_aligned.then(|| row.iter().position(|&(tone, _)| tone == Tone::Relation).unwrap_or(0));
    let (mut out, mut after_script) = (String::new(), false);
    for (index, &(tone, text)) in row.iter().enumerate() {
        out += if aligned_at == Some(index) { "&" } else { "" };
        let is_script = tone == Tone::Operator && text.starts_with(['*', '†', '^']);
        let is_complemented = index > 0 && row[index - 1] == COMPLEMENT;
        out += if is_complemented { "\\overline{" } else { "" };
        out += &match tone {
            _ if (tone, text) == COMPLEMENT => String::new(),
            Tone::Keyword if matches!(text, "tests" | "exchange" | "forall") => {
                format!("\\textbf{{{text}}}\\ ")
            }
            Tone::Keyword if matches!(text, "and" | "implies" | "iff") => format!("\\ \\textbf{{{text}}}\\ "),
            _ if is_script => {
                format!(
                    "{}^{{{}}}",
                    if after_script { "{}" } else { "" },
                    signs(text.trim_start_matches('^'))?
                )
            }
            Tone::Letter | Tone::QuotedLetter if needs_quotes(text) => name("sf", &format!("\"{text}\"")),
            Tone::Letter | Tone::QuotedLetter | Tone::BareLetter => name("sf", text),
            Tone::Applied | Tone::Reference => name("rm", text),
            Tone::State => match subscripted(text) {
                _ if matches!(text, "top" | "bot") => format!("\\{text} "),
                Some([stem, "", primes]) => format!("{{{stem}{primes}}}"),
                Some([stem, digits, primes]) => format!("{{{stem}_{{{digits}}}{primes}}}"),
                None => name("it", text),
            },
            Tone::Unit | Tone::Constant | Tone::Operator | Tone::Relation | Tone::Punctuation => signs(text)?,
            _ => return None,
        };
        out += if is_complemented { "}" } else { "" };
        after_script = is_script;
    }
    Some(out)
}

fn signs(text: &str) -> Option<String> {
    let sign = |c: char| {
        Some(match c {
            '·' => "\\cdot ".into(),
            '∥' => "\\parallel ".into(),
            '†' => "\\dagger ".into(),
            '≡' => "\\equiv ".into(),
            '≤' => "\\leq ".into(),
            '→' => "\\to ".into(),
            'ε' => "\\varepsilon ".into(),
            '∅' => "\\emptyset ".into(),
            '|' => "\\mid ".into(),
            ' ' => String::new(),
            _ => (c.is_ascii_digit() || "+*()[],=".contains(c)).then(|| c.to_string())?,
        })
    };
    text.chars().map(sign).collect()
}

/// A letter or a state. Renderers differ on what is special inside `\text`, so each character that may
/// be is set outside it. `font` is `sf` or `it`.
fn name(font: &str, name: &str) -> String {
    let special = |c: char| match c {
        '{' | '}' | '$' | '%' | '&' | '#' | '_' => Some(format!("\\{c}")),
        '\\' => Some("{\\backslash}".into()),
        '<' => Some("{\\lt}".into()),
        '>' => Some("{\\gt}".into()),
        '~' => Some("{\\sim}".into()),
        '^' => Some("\\hat{~}".into()),
        '`' => Some("\\grave{~}".into()),
        _ => None,
    };
    let characters = Vec::from_iter(name.chars());
    let runs = characters.chunk_by(|&a, &b| special(a).is_none() && special(b).is_none());
    runs.map(|run| special(run[0]).unwrap_or_else(|| format!("\\text{font}{{{}}}", String::from_iter(run))))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::text::markup::markup;

    #[test]
    fn a_letter_stays_text() {
        let letter = markup![(Tone::Letter, r"}\href{x}$<"), (Tone::Operator, "*"), (Tone::Operator, "†")];
        assert_eq!(
            of(&rows(&letter)).unwrap(),
            r#"$\displaystyle \textsf{"}\}{\backslash}\textsf{href}\{\textsf{x}\}\${\lt}\textsf{"}^{*}{}^{\dagger }$"#
        );
    }
}
