//! Markup as running LaTeX, which breaks across lines wherever it is put.

use super::characters::{self, symbol};
use crate::render::picture::hasse::needs_quotes;
use crate::render::picture::text::subscripted;
use crate::render::text::markup::{ARROW_HEAD, ARROW_TAIL, Markup, Tone};
use crate::render::text::printer::COMPLEMENT;

/// Centimetres without a place to break, after which one is made.
const LONGEST_UNBROKEN: f64 = 2.5;
const SOURCE_LINE: usize = 90;
/// TeX keeps a whole paragraph in its fixed memory.
const BYTES_PER_PARAGRAPH: usize = 30_000;
/// Centimetres over an arrow, after which its label takes more lines.
const WIDEST_ARROW: f64 = 4.5;
/// A longer label goes inside its arrow, where it can break across pages.
const LONGEST_OVER_ARROW: f64 = 60.0;
/// The signs of a quoted claim or definition.
const TYPED_SIGNS: [(&str, &str); 6] =
    [(".", "·"), ("||", "∥"), ("==", "="), ("<=", "≤"), (">=", "≥"), ("~", "≃")];
const SCRIPT_SCALE: f64 = 0.8;

/// LaTeX source, and a generous guess at its width in centimetres.
#[derive(Clone, Default)]
pub struct Inline {
    /// For text mode.
    pub source: String,
    pub width: f64,
}

impl Inline {
    pub fn of(markup: &Markup) -> Self {
        Self::of_pieces(markup.pieces())
    }

    pub fn of_pieces<'a>(pieces: impl IntoIterator<Item = (Tone, &'a str)>) -> Self {
        let (mut writer, mut pieces) = (InlineBuilder::default(), pieces.into_iter().peekable());
        while let Some(piece) = pieces.next() {
            if piece == (Tone::Relation, ARROW_TAIL) {
                let label: Vec<_> =
                    pieces.by_ref().take_while(|&piece| piece != (Tone::Relation, ARROW_HEAD)).collect();
                writer.arrow(&label);
            } else if piece == COMPLEMENT
                && let Some(test) =
                    pieces.next_if(|next| matches!(next.0, Tone::Letter | Tone::QuotedLetter | Tone::State))
            {
                let test = Inline::of_pieces([test]);
                writer.put(true, &format!("\\overline{{{}}}", test.as_math()), test.width);
            } else if piece == (Tone::Operator, "^") {
                writer.exponent(&mut pieces);
            } else {
                writer.piece(piece);
            }
        }
        writer.set_math(false);
        writer.inline
    }

    /// For math mode.
    pub fn as_math(&self) -> String {
        match self.source.strip_prefix('$').and_then(|rest| rest.strip_suffix('$')) {
            Some(formula) if !formula.contains('$') => formula.into(),
            _ if self.source.is_empty() => String::new(),
            _ => format!("\\text{{{}}}", self.source),
        }
    }

    /// For math mode, in several lines if it is wider than `room`.
    pub fn as_math_within(&self, room: f64) -> String {
        if self.width <= room { self.as_math() } else { self.in_lines_of(room) }
    }

    /// A box of this width, for either mode.
    pub fn in_lines_of(&self, room: f64) -> String {
        format!("\\parbox[t]{{{room:.1}cm}}{{\\raggedright\\hangindent=1em {}\\strut}}", self.source)
    }
}

#[derive(Default)]
struct InlineBuilder {
    inline: Inline,
    in_math: bool,
    after_script: bool,
    in_quotes: bool,
    /// Centimetres since the last place to break.
    unbroken: f64,
    line_start: usize,
    paragraph_start: usize,
}

fn width(text: &str) -> f64 {
    text.chars().map(characters::width).sum()
}

/// `q12` as q with a subscript, as the paper writes states.
fn conventional_state(name: &str) -> Option<String> {
    if matches!(name, "top" | "bot") {
        return Some(format!("\\{name}"));
    }
    let [stem, digits, primes] = subscripted(name)?;
    Some(if digits.is_empty() { name.into() } else { format!("{stem}_{{{digits}}}{primes}") })
}

impl InlineBuilder {
    fn set_math(&mut self, in_math: bool) {
        if std::mem::replace(&mut self.in_math, in_math) != in_math {
            self.inline.source.push('$');
        }
    }

    fn put(&mut self, in_math: bool, source: &str, width: f64) {
        let length = self.inline.source.len();
        if length - self.paragraph_start > BYTES_PER_PARAGRAPH {
            self.set_math(false);
            self.inline.source += "\\par\n";
            (self.paragraph_start, self.line_start) = (length, length);
        } else if length - self.line_start > SOURCE_LINE && source == " " {
            self.inline.source += "\n";
            self.line_start = length;
        } else if length - self.line_start > 4 * SOURCE_LINE {
            self.inline.source += "%\n{}";
            self.line_start = length;
        }
        self.set_math(in_math);
        let clings = !in_math || source.starts_with([')', ',', '^', '{']);
        if self.unbroken > 0.5 && self.unbroken + width > LONGEST_UNBROKEN * if clings { 1.4 } else { 1.0 } {
            self.inline.source += "\\allowbreak{}";
            self.unbroken = 0.0;
        }
        self.inline.source += source;
        self.inline.width += width;
        self.unbroken += width;
        self.after_script = false;
    }

    fn piece(&mut self, (tone, text): (Tone, &str)) {
        match tone {
            Tone::Letter | Tone::QuotedLetter if needs_quotes(text) => {
                self.name("sf", &format!("\"{text}\""))
            }
            Tone::Letter | Tone::QuotedLetter | Tone::BareLetter => self.name("sf", text),
            Tone::Reference => self.put(false, &format!("Lemma~\\ref{{{text}}}"), width("Lemma 10")),
            Tone::Applied => self.name("rm", text),
            Tone::State => match conventional_state(text) {
                Some(source) => {
                    self.put(true, &source, width(text).min(0.2 + 0.15 * text.len() as f64));
                    self.after_script = text.ends_with('\'');
                }
                None => self.name("it", text),
            },
            Tone::Operator if text == "!" => self.piece((tone, "†")),
            Tone::Operator if let Some((_, sign)) = TYPED_SIGNS.iter().find(|(typed, _)| *typed == text) => {
                self.signs(tone, sign)
            }
            Tone::Operator if text.starts_with(['*', '†', '^']) => {
                let script = text.trim_start_matches('^').replace('†', "\\dagger");
                let base = if self.after_script { "{}" } else { "" };
                self.put(true, &format!("{base}^{{{script}}}"), width(text) * SCRIPT_SCALE);
                self.after_script = true;
            }
            Tone::Keyword if matches!(text, "δ" | "γ") => self.signs(tone, text),
            Tone::Unit | Tone::Constant | Tone::Operator | Tone::Relation | Tone::Punctuation => {
                self.signs(tone, text)
            }
            Tone::Keyword | Tone::True | Tone::False | Tone::Unknown => {
                let words: String = text.chars().map(characters::text).collect();
                let gap = if self.in_math && self.inline.source.ends_with(' ') { " " } else { "" };
                self.put(false, &format!("{gap}\\textbf{{{words}}}"), 1.15 * width(text));
                self.unbroken = 0.0;
            }
            Tone::Plain | Tone::Comment => {
                for c in text.chars() {
                    if c.is_whitespace() {
                        self.unbroken = 0.0;
                    }
                    self.in_quotes ^= c == '`';
                    let source = match c {
                        '`' if self.in_quotes => "{`}".into(),
                        '`' => "{'}".into(),
                        _ => characters::text(if c.is_whitespace() { ' ' } else { c }),
                    };
                    self.put(false, &source, characters::width(c));
                }
            }
        }
    }

    /// What follows a caret in typed text: one piece, or all up to the bracket that closes the first.
    fn exponent<'a>(&mut self, pieces: impl Iterator<Item = (Tone, &'a str)>) {
        let (mut raised, mut open) = (Vec::new(), 0);
        for piece in pieces.filter(|piece| !piece.1.trim().is_empty()) {
            open += i32::from(matches!(piece.1, "(" | "{")) - i32::from(matches!(piece.1, ")" | "}"));
            match piece {
                (_, "{" | "}") => {}
                (Tone::Operator, "*" | "!" | "†") if raised.is_empty() => self.piece(piece),
                (Tone::Plain, sign) => raised.push((Tone::Punctuation, sign)),
                _ => raised.push(piece),
            }
            if open <= 0 {
                break;
            }
        }
        let (script, base) = (Inline::of_pieces(raised), if self.after_script { "{}" } else { "" });
        self.put(true, &format!("{base}^{{{}}}", script.as_math()), script.width * SCRIPT_SCALE);
        self.after_script = true;
    }

    /// `font` is `sf`, `it` or `rm`.
    fn name(&mut self, font: &str, name: &str) {
        let mut chunks = vec![String::new()];
        for c in name.chars() {
            match chunks.last_mut() {
                Some(chunk) if width(chunk) + characters::width(c) <= LONGEST_UNBROKEN => chunk.push(c),
                _ => chunks.push(c.into()),
            }
        }
        for chunk in chunks {
            self.put(true, &characters::name(font, &chunk), width(&chunk));
        }
    }

    fn signs(&mut self, tone: Tone, text: &str) {
        // TeX breaks a formula after an operator or a relation by itself.
        let breaks = matches!(tone, Tone::Operator | Tone::Relation);
        if breaks {
            self.unbroken = 0.0;
        }
        for c in text.chars() {
            let source = match c {
                '{' | '}' => format!("\\{c}"),
                '|' => "\\mid".into(),
                '~' => "\\sim".into(),
                _ if c.is_ascii_alphanumeric() || " +-=<>()[],.;:/".contains(c) => c.into(),
                _ => match symbol(c) {
                    Some(command) if text.ends_with(' ') => command,
                    Some(command) => command + " ",
                    None => format!("\\text{{{}}}", characters::text(c)),
                },
            };
            self.put(true, &source, characters::width(c));
        }
    }

    fn arrow(&mut self, pieces: &[(Tone, &str)]) {
        let label = Inline::of_pieces(pieces.iter().copied());
        if label.width > LONGEST_OVER_ARROW {
            self.put(true, " \\relbar ", 0.5);
            pieces.iter().for_each(|&piece| self.piece(piece));
            return self.put(true, " \\to ", 0.5);
        }
        let width = label.width * SCRIPT_SCALE;
        let over = if width <= WIDEST_ARROW {
            label.as_math()
        } else {
            format!("\\parbox[b]{{{WIDEST_ARROW}cm}}{{\\centering\\scriptsize {}}}", label.source)
        };
        self.put(true, &format!(" \\xrightarrow{{{over}}}{{}} "), width.min(WIDEST_ARROW) + 0.6);
        self.unbroken = 0.0;
    }
}
