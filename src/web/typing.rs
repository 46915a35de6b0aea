//! What an editor asks about text that has not been run. None of it needs the session.

use super::entries;
use crate::render::messages::commands::Notice;
use crate::render::notebook::html::css_of;
use crate::render::text::highlight;
use crate::shell::{Shell, value_after};
use crate::syntax::decode::{decode, normalise, with_newlines};
use crate::syntax::lexer::{TokenKind, tokens};
use crate::syntax::source::Source;
use crate::syntax::statements;
use rustc_hash::FxHashSet;
use serde_json::{Value, json};
use wasm_bindgen::prelude::wasm_bindgen;

/// Text is checked on the page's own stack, which must not overflow. Anything deeper waits for a run.
const DEEPEST_CHECKED: u64 = 100;

/// The names that follow a `let`.
#[wasm_bindgen(js_name = namesDefined)]
pub fn names_defined(text: &str) -> Vec<String> {
    let pairs = tokens(text, 0).zip(tokens(text, 0).skip(1));
    let defining =
        pairs.filter(|(first, second)| (first.kind, second.kind) == (TokenKind::Let, TokenKind::Name));
    defining.map(|(_, name)| name.span.of(text).into()).collect()
}

/// The pieces of `text`, each as its length in UTF-16 and its CSS.
#[wasm_bindgen]
pub fn highlight(text: &str, bound: Vec<String>) -> String {
    let names = FxHashSet::from_iter(bound.into_iter().chain(names_defined(text)));
    let markup = highlight::highlight(text, &|name| names.contains(name), &[]);
    let pieces = markup.pieces().map(|(tone, piece)| json!([piece.encode_utf16().count(), css_of(tone)]));
    Value::from_iter(pieces).to_string()
}

#[wasm_bindgen(js_name = syntaxErrors)]
pub fn syntax_errors(text: &str) -> String {
    let mut shell = Shell::default();
    shell.settings.limits.nesting = DEEPEST_CHECKED;
    let source = Source { file: Some(entries::SCRIPT.into()), ..Source::new(text, 1) };
    Value::from_iter(shell.syntax_errors(source).iter().filter_map(entries::mark)).to_string()
}

/// A file's text as the program reads it, with what the program would note; or else why it cannot be read.
#[wasm_bindgen(js_name = decodeFile)]
pub fn decode_file(name: &str, bytes: &[u8]) -> String {
    let decoded = match decode(bytes) {
        Ok(decoded) => decoded,
        Err(error) => return json!({"refusal": format!("cannot read `{name}`: {error}")}).to_string(),
    };
    let text = with_newlines(decoded.text.trim_start_matches('\u{feff}'));
    let note = decoded.guessed_code_page.then(|| Notice::GuessedCodePage(&format!("`{name}`")).word());
    let is_session = Source::new(&text, 1).session_format.is_some();
    json!({"text": text, "note": note, "isSession": is_session}).to_string()
}

#[wasm_bindgen(js_name = isUnfinished)]
pub fn is_unfinished(text: &str) -> bool {
    statements::is_unfinished(&normalise(text), value_after)
}

#[wasm_bindgen(js_name = endsInComment)]
pub fn ends_in_comment(text: &str) -> bool {
    tokens(text, 0).last().is_some_and(|token| token.kind == TokenKind::Comment)
}
