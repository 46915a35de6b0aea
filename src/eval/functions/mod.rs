//! The table of functions. It feeds evaluation, arity errors, `:help`, completion and the reference page.

mod claims;
mod combining;
mod derivatives;
mod exchange;
pub mod function;
mod importing;
mod languages;
pub mod laws;
mod lists;
pub mod restoring;
mod structure;
mod textbook;
mod translations;

pub use derivatives::derive;

use super::report::failure::{Fallible, Fault};
use crate::syntax::span::Span;
use crate::syntax::tree::{Call, Tree};
use function::{Function, Modulus};
use std::sync::Arc;

/// By topic.
pub const FUNCTIONS: &[(&str, &[Function])] = &[
    ("Derivatives", derivatives::FUNCTIONS),
    ("Structure", structure::FUNCTIONS),
    ("Translations", translations::FUNCTIONS),
    ("Automata", textbook::FUNCTIONS),
    ("Languages", languages::FUNCTIONS),
    ("Combining", combining::FUNCTIONS),
    ("Lists", lists::FUNCTIONS),
    ("Claims", claims::FUNCTIONS),
    ("Finding laws", laws::FUNCTIONS),
    ("Exchange", exchange::FUNCTIONS),
    ("Importing", importing::FUNCTIONS),
];

pub fn all() -> impl Iterator<Item = &'static Function> {
    FUNCTIONS.iter().flat_map(|(_, functions)| *functions)
}

pub fn find(name: &str) -> Option<&'static Function> {
    let name = match name {
        "δ" => "delta",
        "γ" => "gamma",
        "determinise" => "determinize",
        "minimise" => "minimize",
        other => other,
    };
    all().find(|function| function.name == name)
}

/// A well-formed call of a built-in function.
pub struct Resolved<'a> {
    pub function: &'static Function,
    pub modulus: Option<Modulus>,
    pub options: Vec<(&'static str, &'a Tree)>,
}

pub fn resolve(call: &Call, span: Span, is_in_saved_value: bool) -> Fallible<Resolved<'_>> {
    let name = &*call.name.text;
    let restoring = restoring::FUNCTIONS.iter().find(|function| is_in_saved_value && function.name == name);
    let unknown =
        || Fault::UnknownFunction { defined: Vec::new(), could_be_operand: true }.at(call.name.span);
    let function = restoring.or_else(|| find(name)).ok_or_else(unknown)?;
    let (takes, given) = (function.arity(), call.arguments.len());
    if !takes.contains(&given) {
        return Err(
            Fault::Arity { signature: function.signature(), name: name.into(), takes, given }.at(span)
        );
    }
    let mut resolved = Resolved { function, modulus: None, options: Vec::new() };
    for (option, value) in &call.options {
        let (is_modulo, word) = (&*option.text == "modulo", value.as_name());
        match function.options.iter().find(|own| **own == &*option.text) {
            // These words keep their meaning even when they are bound.
            Some(own) if !(is_modulo && matches!(word, Some("exchange" | "none"))) => {
                resolved.options.push((own, value))
            }
            _ if is_modulo && !function.moduli.is_empty() => {
                let found = function.moduli.iter().find(|modulus| word == Some(modulus.word()));
                resolved.modulus = Some(
                    *found
                        .ok_or_else(|| Fault::UnknownModulus { function: function.name }.at(value.span()))?,
                );
            }
            _ => return Err(Fault::UnknownOption { function: name.into() }.at(option.span)),
        }
    }
    Ok(resolved)
}

/// Checks a call of a function of the user's.
pub fn check_defined(name: &str, parameters: &[Arc<str>], call: &Call, span: Span) -> Fallible<()> {
    if let Some((option, _)) = call.options.first() {
        return Err(Fault::UnknownOption { function: name.into() }.at(option.span));
    }
    let (takes, given) = (parameters.len(), call.arguments.len());
    let arity = || Fault::Arity {
        signature: format!("{name}({})", parameters.join(", ")),
        name: name.into(),
        takes: takes..=takes,
        given,
    };
    if takes == given { Ok(()) } else { Err(arity().at(span)) }
}
