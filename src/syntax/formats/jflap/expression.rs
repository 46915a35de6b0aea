//! JFLAP's regular expressions: `+`, `*` and brackets, with `!` for the empty word.

use super::symbols::{Reader, part};
use crate::objects::term::{Composition, Term};
use crate::syntax::formats::outcome::{Oddity, Presentation, Reading, Site};
use crate::syntax::formats::regex::{Token, is_operator_elsewhere, parse};
use crate::syntax::formats::xml::Element;

pub fn read(structure: &Element, reader: &mut Reader<'_>) -> Reading<Presentation> {
    let element = match reader.is_version_8 {
        true => part(structure, "exp").unwrap_or(structure).required("exp")?,
        false => structure.required("expression")?,
    };
    let (text, line) = (element.text.as_str(), element.line);
    let tokens = reader.symbols(text)?.into_iter().map(|symbol| {
        let first = symbol.chars().next().unwrap_or_default();
        let token = match symbol {
            "+" => Token::Choice,
            "*" => Token::Closure(Composition::Sequential),
            "(" => Token::Open,
            ")" => Token::Close,
            // One types `!`, and JFLAP itself writes the others when it converts an automaton.
            "!" | "λ" | "ε" => Token::Constant(Term::ONE),
            "ø" | "∅" => Token::Constant(Term::ZERO),
            _ => {
                if symbol == " " {
                    reader.doubts.note(Oddity::Space(Site::Expression), line, text);
                } else if symbol.len() == first.len_utf8() && is_operator_elsewhere(first) {
                    reader.doubts.note(Oddity::Operator(first), line, text);
                }
                Token::Letter(symbol)
            }
        };
        (token, line, first)
    });
    parse(tokens, reader.terms, reader.budget).map(Presentation::Expression)
}
