//! The grounds of a verdict as a saved session has them: the lines that are shown, and the JSON fields.
//!
//! Whether a letter needs quotes depends on the names that are bound when it is shown. So one more field,
//! which is never shown, has the bytes at which the letters without quotes begin.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::eval::value::Verdict;
use crate::objects::term::Terms;
use crate::render::json::grounds_as_object;
use crate::render::present::Presenter;
use crate::render::text::markup::{Markup, Tone};
use crate::render::text::style::Style;
use crate::syntax::lexer::{TokenKind, is_bare_letter, tokens};
use serde_json::{Map, Value as Json};

/// A list of places for each line, and a last one for the other fields.
const PLACES: &str = "bare_letters";

/// The lines, and the fields as one JSON object.
pub fn save(terms: &mut Terms, verdict: &Verdict, budget: &Budget) -> Limited<(Vec<String>, String)> {
    let mut written = |style| -> Limited<_> {
        let mut presenter = Presenter { style, ..Presenter::plain(terms, budget) };
        let lines = presenter.evidence(verdict)?.join("\n");
        let lines = lines.lines().map(|line| line.strip_prefix("  ").unwrap_or(line));
        let lines = Vec::from_iter(lines.filter(|line| !line.is_empty()).map(String::from));
        Ok((lines, grounds_as_object(&mut presenter, verdict)?))
    };
    let (lines, mut fields) = written(Style::PLAIN)?;
    let (quoted_lines, quoted_fields) = written(Style { is_bound: &|_| true, ..Style::PLAIN })?;
    let in_lines = lines.iter().zip(&quoted_lines).map(|(bare, quoted)| places(bare, quoted, "\""));
    let in_fields = places(&fields.to_string(), &quoted_fields.to_string(), "\\\"");
    let all = Vec::from_iter(in_lines.chain([in_fields]));
    if all.iter().any(|places| !places.is_empty()) {
        fields[PLACES] = all.into();
    }
    Ok((lines, fields.to_string()))
}

/// Where the names of `bare` begin that `quoted` has between two of `quote`. The texts differ in no other way.
fn places(bare: &str, quoted: &str, quote: &str) -> Vec<usize> {
    let (mut places, mut from) = (Vec::new(), 0);
    while let Some(rest) = quoted.get(from + 2 * quote.len() * places.len()..)
        && let Some(gap) = bare[from..].bytes().zip(rest.bytes()).position(|(a, b)| a != b)
        && let Some(letter) = letter_at(bare, from + gap)
    {
        places.push(from + gap);
        from += gap + letter.len();
    }
    places
}

fn letter_at(text: &str, place: usize) -> Option<&str> {
    let rest = text.get(place..)?;
    tokens(rest, 0).next().and_then(|token| rest.get(..token.span.end())).filter(|name| is_bare_letter(name))
}

/// The lines, and the text of the fields, with their letters marked.
pub fn restore(lines: &[String], fields: &str) -> (Vec<Markup>, Markup) {
    let record: Map<String, Json> = serde_json::from_str(fields).unwrap_or_default();
    let listed = record.get(PLACES).and_then(|places| serde_json::from_value(places.clone()).ok());
    let mut places = listed.unwrap_or_else(|| places_in_witness(lines, fields, &record)).into_iter();
    let mut marked = |text: &str| {
        let (mut markup, places) = (Markup::default(), places.next().unwrap_or_default());
        for place in places {
            if let Some((before, letter)) = text.get(markup.len()..place).zip(letter_at(text, place)) {
                markup.put(Tone::Plain, before);
                markup.put(Tone::Letter, letter);
            }
        }
        markup.put(Tone::Plain, &text[markup.len()..]);
        markup
    };
    (lines.iter().map(|line| marked(line)).collect(), marked(fields))
}

/// For a file that lists no places, those of the witness, if a line shows that as a pomset.
fn places_in_witness(lines: &[String], fields: &str, record: &Map<String, Json>) -> Vec<Vec<usize>> {
    let witness = record.get("witness").and_then(Json::as_str).unwrap_or_default();
    let letters_from = |text: &str, start: Option<usize>| {
        let names = tokens(text, 0).filter(|token| token.kind == TokenKind::Name);
        Vec::from_iter(names.filter_map(|token| Some(start? + token.span.start())))
    };
    let start =
        |line: &str| line.strip_suffix(witness).filter(|caption| caption.ends_with(": ")).map(str::len);
    let mut places = Vec::from_iter(lines.iter().map(|line| letters_from(witness, start(line))));
    let (key, is_shown) = ("\"witness\":\"", places.iter().any(|places| !places.is_empty()));
    let in_field = fields.find(key).filter(|_| is_shown && !witness.contains(['"', '\\']));
    places.push(letters_from(witness, in_field.map(|at| at + key.len())));
    places
}

/// The restored fields, as they are in a session with this style.
pub fn fields(marked: &Markup, style: &Style<'_>) -> Map<String, Json> {
    let piece = |(tone, text)| match tone {
        Tone::Letter if (style.is_bound)(text) => format!("\\\"{text}\\\""),
        _ => String::from(text),
    };
    let mut record: Map<String, Json> =
        serde_json::from_str(&marked.pieces().map(piece).collect::<String>()).unwrap_or_default();
    record.shift_remove(PLACES);
    record
}
