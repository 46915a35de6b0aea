//! The table of functions. It feeds evaluation, arity errors, `:help`, completion and the reference page.

mod branching;
mod claims;
mod combining;
mod derivatives;
mod exchange;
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
use crate::eval::context::{Context, Operand};
use crate::eval::scope::Scope;
use crate::eval::value::Value;
use crate::syntax::relations::Relation;
use crate::syntax::span::Span;
use crate::syntax::tree::{Call, Tree};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// By topic.
pub const FUNCTIONS: &[(&str, &[Function])] = &[
    ("Derivatives", derivatives::FUNCTIONS),
    ("Structure", structure::FUNCTIONS),
    ("Translations", translations::FUNCTIONS),
    ("Automata", textbook::FUNCTIONS),
    ("Languages", languages::FUNCTIONS),
    ("Combining", combining::FUNCTIONS),
    ("Branching", branching::FUNCTIONS),
    ("Lists", lists::FUNCTIONS),
    ("Claims", claims::FUNCTIONS),
    ("Finding laws", laws::FUNCTIONS),
    ("Exchange", exchange::FUNCTIONS),
    ("Importing", importing::FUNCTIONS),
];

/// A value of the option `modulo`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Modulus {
    Nothing,
    Congruence,
    Exchange,
}

impl Modulus {
    pub fn word(self) -> &'static str {
        match self {
            Self::Nothing => "none",
            Self::Congruence => "congruence",
            Self::Exchange => "exchange",
        }
    }
}

/// The arguments of a call, as many as the function takes.
pub struct Arguments<'a> {
    pub values: &'a [Operand],
    pub modulus: Option<Modulus>,
    /// The other options that were given.
    pub options: &'a [(&'static str, Operand)],
    /// For a function that calls the user's own by name.
    pub caller: Option<&'a Scope<'a>>,
}

impl<'a> Arguments<'a> {
    pub fn of(values: &'a [Operand]) -> Self {
        Self { values, modulus: None, options: &[], caller: None }
    }

    pub fn option(&self, name: &str) -> Option<&'a Operand> {
        self.options.iter().rfind(|option| option.0 == name).map(|option| &option.1)
    }
}

impl std::ops::Index<usize> for Arguments<'_> {
    type Output = Operand;

    fn index(&self, index: usize) -> &Operand {
        &self.values[index]
    }
}

type Related = (Relation, [Value; 2]);

/// What a call means inside `given` and in a row, where a letter stands for anything.
#[derive(Clone, Copy)]
pub enum InTheory {
    /// Its value is what it should be under every reading of the letters: it only applies operators, or
    /// gives the same language in another form.
    Faithful,
    /// It is plainly about how its arguments are written: it counts, lists, spells or replaces text.
    AsWritten,
    /// An operation on languages that does not survive substitution. It takes each letter as one event, and so
    /// gets a warning.
    OnBareLetters,
    /// The same, but an error if each argument is typed as one unbound letter, which can only mean an operation
    /// of the algebra.
    OnBareLettersUnlessAlone,
    /// A question about one language that is this relation, with its two sides.
    Relation(fn(Value) -> Related),
    /// Any other question, which is an error.
    Question,
    /// No row of the table may be left at this.
    Undecided,
}

pub struct Function {
    pub name: &'static str,
    /// X and Y are languages, U is a pomset, and lower case is an expression, a letter or a number.
    pub parameters: &'static [&'static str],
    /// How many of the last parameters may be left out.
    pub optional: usize,
    /// The options whose values are evaluated. With `modulo` among them, that may be a theory.
    pub options: &'static [&'static str],
    /// Whether its definition fixes its result, so that a saved session can compute that again.
    pub is_fixed: bool,
    /// Whether its arguments may be [`deferred`](crate::eval::deferred).
    pub is_lazy: bool,
    /// Whether it only applies operators, so that a law may use it.
    pub is_operator: bool,
    pub in_theory: InTheory,
    /// The words that the option `modulo` may be.
    pub moduli: &'static [Modulus],
    pub definition: &'static str,
    pub example: &'static str,
    pub run: fn(&mut Context<'_>, &Arguments<'_>) -> Fallible<Value>,
}

impl Function {
    /// The identity, whose other fields are the usual ones.
    pub const PLAIN: Self = Self {
        name: "",
        parameters: &["v"],
        optional: 0,
        options: &[],
        in_theory: InTheory::Undecided,
        is_fixed: false,
        is_lazy: false,
        is_operator: false,
        moduli: &[],
        definition: "",
        example: "",
        run: |_, arguments| Ok(arguments[0].value.clone()),
    };

    pub const FIXED: Self = Self { is_fixed: true, ..Self::PLAIN };

    pub fn arity(&self) -> RangeInclusive<usize> {
        self.parameters.len() - self.optional..=self.parameters.len()
    }

    pub fn signature(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }
}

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

#[test]
fn every_function_says_what_it_means_in_a_theory() {
    let undecided = all().filter(|function| matches!(function.in_theory, InTheory::Undecided));
    assert_eq!(Vec::from_iter(undecided.map(|function| function.name)), [""; 0], "these need `in_theory`");
}
