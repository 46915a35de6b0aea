//! Any character, spelled in ASCII for the fonts that come with every TeX installation.

use crate::render::picture::text::known_width;
use unicode_normalization::char::decompose_canonical;

/// The character as a command of math mode.
pub fn symbol(c: char) -> Option<String> {
    const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi \
                         rho varsigma sigma tau upsilon varphi chi psi omega";
    const CAPITAL_GREEK: &str = "mathrm{A} mathrm{B} Gamma Delta mathrm{E} mathrm{Z} mathrm{H} Theta mathrm{I} \
                                 mathrm{K} Lambda mathrm{M} mathrm{N} Xi mathrm{O} Pi mathrm{P} Sigma Sigma \
                                 mathrm{T} Upsilon Phi mathrm{X} Psi Omega";
    let name = match c {
        'α'..='ω' => GREEK.split(' ').nth(c as usize - 'α' as usize)?,
        'Α'..='Ω' => CAPITAL_GREEK.split(' ').nth(c as usize - 'Α' as usize)?,
        '₀'..='₉' => return Some(format!("{{}}_{}", c as u32 - '₀' as u32)),
        '′' => return Some("{}'".into()),
        '·' | '⋅' => "cdot",
        '∥' | '‖' => "parallel",
        '†' => "dagger",
        '∗' => "ast",
        '⋆' => "star",
        '⨟' => "mathbin{;}",
        '×' => "times",
        '→' => "to",
        '←' => "leftarrow",
        '⇒' => "Rightarrow",
        '≃' => "simeq",
        '≡' => "equiv",
        '≠' => "neq",
        '≤' => "leq",
        '≥' => "geq",
        '⪯' => "preceq",
        '≺' => "prec",
        '∈' => "in",
        '⊆' => "subseteq",
        '⊑' => "sqsubseteq",
        '⊒' => "sqsupseteq",
        '∪' => "cup",
        '∧' => "wedge",
        '∨' => "vee",
        '¬' => "neg",
        '∅' => "emptyset",
        '∞' => "infty",
        '⊤' => "top",
        '⊥' => "bot",
        '□' => "square",
        '…' => "ldots",
        _ => return None,
    };
    Some(format!("\\{name}"))
}

fn accented(c: char) -> Option<String> {
    let mut parts = Vec::new();
    decompose_canonical(c, |part| parts.push(part));
    let [base, mark] = parts[..] else { return None };
    let (_, accent) =
        "\u{300}\u{301}\u{302}\u{303}\u{304}\u{306}\u{307}\u{308}\u{30a}\u{30b}\u{30c}\u{323}\u{327}"
            .chars()
            .zip("`'^~=u.\"rHvdc".chars())
            .find(|&(known, _)| known == mark)?;
    match base {
        'i' | 'j' if !"dc".contains(accent) => Some(format!("\\{accent}{{\\{base}}}")),
        _ => base.is_ascii_alphabetic().then(|| format!("\\{accent}{{{base}}}")),
    }
}

/// The character in text mode, if pdflatex has a glyph for it.
pub fn glyph(c: char) -> Option<String> {
    let command = match c {
        '%' | '&' | '#' | '_' => return Some(format!("\\{c}")),
        // Only the typewriter font has these at their ASCII places.
        '\\' | '{' | '}' | '$' | '^' | '~' | '<' | '>' | '|' | '"' | '`' => {
            return Some(format!("\\texttt{{\\symbol{{{}}}}}", c as u32));
        }
        // Braces stop ligatures, and keep `\\` from taking what follows as its argument.
        '-' | '\'' | '[' | ']' | '*' => return Some(format!("{{{c}}}")),
        ' '..='~' => return Some(c.into()),
        'ß' => "ss",
        'æ' => "ae",
        'Æ' => "AE",
        'œ' => "oe",
        'Œ' => "OE",
        'ø' => "o",
        'Ø' => "O",
        'ł' => "l",
        'Ł' => "L",
        'ı' => "i",
        '–' => "textendash",
        '—' => "textemdash",
        _ => return symbol(c).map(|symbol| format!("\\ensuremath{{{symbol}}}")).or_else(|| accented(c)),
    };
    Some(format!("\\{command}{{}}"))
}

/// The character in text mode, or else its code point.
pub fn text(c: char) -> String {
    glyph(c).unwrap_or_else(|| format!("\\texttt{{\\footnotesize[U+{:04X}]}}", c as u32))
}

/// A generous guess at the width of [`text`] in a 10-point font, in centimetres.
pub fn width(c: char) -> f64 {
    known_width(c).unwrap_or_else(|| match c {
        '·' => 0.11,
        _ if glyph(c).is_some() => 0.33,
        _ => 1.4,
    })
}

/// A letter or a state, for math mode. `font` is `sf` or `it`.
pub fn name(font: &str, name: &str) -> String {
    let mode = if name.chars().all(|c| c.is_ascii_alphanumeric()) { "math" } else { "text" };
    let escaped: String = name.chars().map(|c| if c == ' ' { "\\ ".into() } else { text(c) }).collect();
    format!("\\{mode}{font}{{{escaped}}}")
}
