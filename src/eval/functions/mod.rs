//! The table of functions. It feeds evaluation, arity errors, `:help`, completion and the reference page.

mod combining;
mod derivatives;
mod exchange;
pub mod function;
mod importing;
mod languages;
mod rationality;
mod structure;
mod translations;

pub use derivatives::derive;

use super::failure::{Fallible, Fault};
use crate::syntax::span::Span;
use crate::syntax::tree::Call;
use function::{Function, Modulus};

/// By topic.
pub const FUNCTIONS: &[(&str, &[Function])] = &[
    ("Derivatives", derivatives::FUNCTIONS),
    ("Structure", structure::FUNCTIONS),
    ("Translations", translations::FUNCTIONS),
    ("Languages", languages::FUNCTIONS),
    ("Combining", combining::FUNCTIONS),
    ("The exchange law", exchange::FUNCTIONS),
    ("Importing", importing::FUNCTIONS),
];

pub fn all() -> impl Iterator<Item = &'static Function> {
    FUNCTIONS.iter().flat_map(|(_, functions)| *functions)
}

pub fn find(name: &str) -> Option<&'static Function> {
    let name = match name {
        "δ" => "delta",
        "γ" => "gamma",
        other => other,
    };
    all().find(|function| function.name == name)
}

/// The function and the modulus of a well-formed call.
pub fn resolve(call: &Call, span: Span) -> Fallible<(&'static Function, Option<Modulus>)> {
    let name = &*call.name.text;
    let function = find(name).ok_or_else(|| Fault::UnknownFunction.at(call.name.span))?;
    let (takes, given) = (function.arity(), call.arguments.len());
    if !takes.contains(&given) {
        return Err(
            Fault::Arity { signature: function.signature(), name: name.into(), takes, given }.at(span)
        );
    }
    let mut modulus = None;
    for (option, value) in &call.options {
        if function.moduli.is_empty() || &*option.text != "modulo" {
            return Err(Fault::UnknownOption { function: name.into() }.at(option.span));
        }
        let found = function.moduli.iter().find(|modulus| value.as_name() == Some(modulus.word()));
        modulus =
            Some(*found.ok_or_else(|| Fault::UnknownModulus { function: function.name }.at(value.span()))?);
    }
    Ok((function, modulus))
}
