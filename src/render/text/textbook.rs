//! Words over digits as a textbook writes them: `(0 + 1)*01`, with `ε` and `∅` for the constants.
//!
//! In the input syntax `0` and `1` are the constants, so as letters they need quotes. That syntax is kept for
//! programs. Here markup is respelled for a reader.

use super::markup::{EQUALS, Markup, Tone, call, markup};
use super::printer::{CLOSE, COMPLEMENT, EMPTY_WORD, OPEN, SEQUENCE};
use crate::objects::alphabet::Alphabet;

fn is_letter(tone: Tone) -> bool {
    matches!(tone, Tone::Letter | Tone::QuotedLetter)
}

/// Whether `texts` have a digit as a letter, and no letter that could be taken for two, or for a state.
pub fn suits<'m>(texts: impl IntoIterator<Item = &'m Markup>) -> bool {
    let mut has_digit = false;
    let mut letters = texts
        .into_iter()
        .flat_map(Markup::pieces)
        .filter(|&piece| is_letter(piece.0) || piece == COMPLEMENT || piece.0 == Tone::Applied);
    letters.all(|(tone, name)| {
        has_digit |= name.starts_with(|c: char| c.is_ascii_digit());
        tone != Tone::Applied && matches!(name.as_bytes(), [b'0'..=b'9' | b'a'..=b'z'])
    }) && has_digit
}

/// Whether a reader could take the constant `1` for a letter.
pub fn has_binary_letters(alphabet: &Alphabet) -> bool {
    ["0", "1"].iter().any(|name| alphabet.find(name).is_some())
}

/// Respells a text that stands among others. One without letters goes by the alphabet.
pub fn respell(text: &mut Markup, alphabet: &Alphabet) {
    let has_letters = text.pieces().any(|piece| is_letter(piece.0));
    if suits([&*text]) || (!has_letters && has_binary_letters(alphabet)) {
        *text = respelled(text);
    }
}

/// Respells all of `texts` if that suits them, so that `1` means one thing throughout.
pub fn respell_all<'m>(texts: impl IntoIterator<Item = &'m mut Markup>) {
    let mut texts = Vec::from_iter(texts);
    if suits(texts.iter().map(|text| &**text)) {
        texts.iter_mut().for_each(|text| **text = respelled(text));
    }
}

/// Letters lose their quotes, and a sequence its dots, except beside a name, a power or a constant.
pub fn respelled(text: &Markup) -> Markup {
    let (pieces, mut out) = (Vec::from_iter(text.pieces()), Markup::default());
    let needs_dot = |(tone, text): (Tone, &str)| tone == Tone::State || text.starts_with('^');
    for (at, &piece) in pieces.iter().enumerate() {
        let beside = || pieces[at.saturating_sub(1)..].iter().take(3).copied();
        out.add(match piece {
            SEQUENCE if beside().any(|(tone, _)| tone == Tone::Unit) => (Tone::Operator, "·"),
            SEQUENCE if !beside().any(needs_dot) => continue,
            (Tone::Unit, constant) => (Tone::Constant, if constant == "1" { "ε" } else { "∅" }),
            (tone, name) if is_letter(tone) => (Tone::BareLetter, name),
            _ => piece,
        });
    }
    out
}

/// A value in a form that reads back, with its expressions as `regex("01")` where that spares quotes.
pub fn as_input(value: &Markup, unicode: bool) -> Markup {
    let pieces = Vec::from_iter(value.pieces());
    // A block takes no function.
    if pieces.iter().any(|(tone, _)| matches!(tone, Tone::Keyword | Tone::State | Tone::Applied)) {
        return with_empty_word(value);
    }
    let is_in_expression = |piece: &(Tone, &str)| {
        is_letter(piece.0) || matches!(piece.0, Tone::Unit | Tone::Operator) || [OPEN, CLOSE].contains(piece)
    };
    let runs = pieces.chunk_by(|one, next| is_in_expression(one) && is_in_expression(next)).map(|run| {
        let run = Markup::join(run.iter().copied(), None::<&str>);
        as_regex(&run, unicode).unwrap_or_else(|| with_empty_word(&run))
    });
    Markup::join(runs, None::<&str>)
}

/// A line of the grounds of a verdict. The value in `x = …` reads back, and a quotation stays as it is.
pub fn in_grounds(line: &Markup, alphabet: &Alphabet, unicode: bool) -> Markup {
    let pieces = Vec::from_iter(line.pieces());
    let join = |pieces: &[(Tone, &str)]| Markup::join(pieces.iter().copied(), None::<&str>);
    match pieces.iter().position(|&piece| piece == EQUALS) {
        _ if pieces.iter().any(|piece| piece.1.contains('`')) => line.clone(),
        Some(2) if suits([line]) && !pieces.iter().any(|piece| piece.1.starts_with('^')) => {
            markup![join(&pieces[..3]), as_input(&join(&pieces[3..]), unicode)]
        }
        None => {
            let mut line = line.clone();
            respell(&mut line, alphabet);
            line
        }
        _ => line.clone(),
    }
}

/// `regex` has no ASCII for the constants.
fn as_regex(expression: &Markup, unicode: bool) -> Option<Markup> {
    let is_readable = |(tone, text): (Tone, &str)| unicode || (tone != Tone::Unit && text != "†");
    if expression.pieces().count() < 2 || !suits([expression]) || !expression.pieces().all(is_readable) {
        return None;
    }
    let spelled = respelled(expression);
    let text = Markup::join(spelled.pieces().filter(|&(_, text)| text != "·"), None::<&str>);
    Some(call("regex", [markup![(Tone::Punctuation, "\""), text, (Tone::Punctuation, "\"")]]))
}

/// The same input with `ε` for `1`.
pub fn with_empty_word(text: &Markup) -> Markup {
    let spell = |piece| if piece == (Tone::Unit, "1") { EMPTY_WORD } else { piece };
    Markup::join(text.pieces().map(spell), None::<&str>)
}
