//! JFLAP's regular expressions: `+`, `*` and brackets, with `!` for the empty word.
//!
//! Version 8 can be set to `|` for union, to other brackets, and to `Λ` or `{}` for the empty set, and a file does
//! not say how it was set. But it lists its letters, so a sign that is not among them is an operator.

use super::symbols::{Reader, part};
use crate::algorithms::equations::system::Built;
use crate::objects::term::{Composition, Term};
use crate::syntax::formats::outcome::{Oddity, Reading, Site};
use crate::syntax::formats::regex::{Token, parse};
use crate::syntax::formats::xml::Element;

pub fn read(structure: &Element, reader: &mut Reader<'_>) -> Reading<Built> {
    let element = match reader.is_version_8 {
        true => part(structure, "exp").unwrap_or(structure).required("exp")?,
        false => structure.required("expression")?,
    };
    let (text, line) = (element.text.as_str(), element.line);
    let mut symbols = reader.symbols(text)?;
    if reader.is_version_8 && !reader.is_listed("{") && !reader.is_listed("}") {
        symbols.dedup_by(|second, first| {
            let is_empty_set = *first == "{" && *second == "}";
            if is_empty_set {
                *first = "{}";
            }
            is_empty_set
        });
    }
    if symbols.contains(&" ") {
        reader.doubts.note(Oddity::Space(Site::Expression), line, text);
    }
    let token = |symbol| match symbol {
        // One types `!`, and JFLAP itself writes the others when it converts an automaton.
        "!" | "λ" | "ε" => Token::Constant(Term::ONE),
        "∅" | "{}" => Token::Constant(Term::ZERO),
        "*" => Token::Closure(Composition::Sequential),
        _ if reader.is_listed(symbol) => Token::Letter(symbol),
        "ø" => Token::Constant(Term::ZERO),
        "Λ" if reader.is_version_8 => Token::Constant(Term::ZERO),
        "+" => Token::Choice,
        "(" => Token::Open,
        ")" => Token::Close,
        "|" if reader.is_version_8 => Token::Choice,
        "[" | "{" | "<" if reader.is_version_8 => Token::Open,
        "]" | "}" | ">" if reader.is_version_8 => Token::Close,
        _ => Token::Letter(symbol),
    };
    let placed = |symbol| (token(symbol), line, str::chars(symbol).next().unwrap_or_default());
    let tokens = Vec::from_iter(symbols.into_iter().map(placed));
    parse(tokens.into_iter(), reader.terms, reader.doubts, reader.budget).map(Built::Expression)
}
