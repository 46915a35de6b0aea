//! The table of functions. It feeds evaluation, arity errors, `:help`, completion and the reference page.

mod derivatives;
mod languages;
mod structure;
mod translations;

pub use derivatives::derive;

use super::context::{Argument, Context};
use super::value::Value;
use crate::objects::derivative::Modulo;
use crate::render::markup::count;
use crate::syntax::Span;
use crate::syntax::failure::{Failure, Fallible, command_hint, excerpt, nearest};
use crate::syntax::tree::Call;

/// The arguments of a call, as many as the function has parameters.
pub struct Arguments<'a> {
    values: &'a [Argument],
    pub modulo: Modulo,
}

impl std::ops::Index<usize> for Arguments<'_> {
    type Output = Argument;

    fn index(&self, index: usize) -> &Argument {
        &self.values[index]
    }
}

pub struct Function {
    pub name: &'static str,
    /// X and Y are languages, U is a pomset, and lower case is an expression, a letter or a number.
    pub parameters: &'static [&'static str],
    pub takes_modulo: bool,
    pub definition: &'static str,
    pub example: &'static str,
    run: fn(&mut Context<'_>, &Arguments<'_>) -> Fallible<Value>,
}

impl Function {
    pub fn signature(&self) -> String {
        format!("{}({})", self.name, self.parameters.join(", "))
    }
}

/// By topic.
pub const FUNCTIONS: [(&str, &[Function]); 4] = [
    ("Derivatives", derivatives::FUNCTIONS),
    ("Structure", structure::FUNCTIONS),
    ("Translations", translations::FUNCTIONS),
    ("Languages", languages::FUNCTIONS),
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

/// The function and the option of a well-formed call.
pub fn resolve(text: &str, call: &Call, span: Span) -> Fallible<(&'static Function, Modulo)> {
    let name = call.name.of(text);
    let Some(function) = find(name) else {
        let shown = excerpt(name);
        let near = || nearest(name, all().map(|function| function.name));
        return Err(
            match command_hint(name).or_else(|| near().map(|near| format!("did you mean `{near}`?"))) {
                Some(help) => Failure::at(call.name, format!("there is no function `{shown}`")).help(help),
                None => Failure::at(
                    call.name,
                    format!("`{shown}` is not a function, and there is no juxtaposition"),
                )
                .help(format!("write `{shown} . (...)` for a sequence; `:help` lists the functions")),
            },
        );
    };
    if call.arguments != function.parameters.len() {
        let message = format!(
            "`{name}` takes {}, not {}",
            count(function.parameters.len(), "argument"),
            call.arguments
        );
        return Err(Failure::at(span, message).help(format!("write `{}`", function.signature())));
    }
    let mut modulo = Modulo::Congruence;
    for &(option, value) in &call.options {
        if !function.takes_modulo || option.of(text) != "modulo" {
            let failure =
                Failure::at(option, format!("`{name}` has no option `{}`", excerpt(option.of(text))));
            return Err(failure.help(
                "the one option is `modulo = none`, on `delta`, `gamma`, `support` and `finite_support`",
            ));
        }
        modulo = match value.of(text) {
            "none" => Modulo::Nothing,
            "congruence" => Modulo::Congruence,
            _ => {
                return Err(Failure::at(value, "there is no such modulus")
                    .help("write `modulo = none` or `modulo = congruence`"));
            }
        };
    }
    Ok((function, modulo))
}

pub fn call(context: &mut Context<'_>, call: &Call, values: &[Argument], span: Span) -> Fallible<Value> {
    let (function, modulo) = resolve(context.text, call, span)?;
    (function.run)(context, &Arguments { values, modulo })
}
