//! The wording of what goes wrong when languages are combined.

use crate::algorithms::decide::SelfEmbedding;
use crate::eval::report::reason::Ruling;
use crate::objects::term::Terms;
use crate::render::text::markup::{Markup, markup};
use crate::render::text::printer::brief;
use crate::render::text::style::Style;
use crate::render::wording::Wording;
use crate::syntax::span::Span;

/// `shown` is the operand, and `why` is what stands in the way of an expression.
pub fn not_rational(span: Span, shown: &str, function: &str, ruling: Ruling, why: Markup) -> Wording {
    let claim = if ruling == Ruling::False { "is not rational" } else { "is not known to be rational" };
    let message = markup![format!("`{function}` needs a rational language, and this one {claim}: "), why];
    Wording::at(span, Style::PLAIN.render(&message)).help(format!("`rational({shown})` shows the evidence"))
}

pub fn not_branching(terms: &Terms, span: Span, function: &str, recursion: Option<SelfEmbedding>) -> Wording {
    let need = match function {
        "intersect" => "one operand to be a branching language, and neither is known to be one",
        "difference" => "a branching language on the right, and this is not known to be one",
        _ => "a branching language, and this is not known to be one",
    };
    let why = recursion.map(|SelfEmbedding { name, derives }| {
        markup![": ", brief(terms, name), " derives ", brief(terms, derives)]
    });
    Wording::at(span, Style::PLAIN.render(&markup![format!("`{function}` needs {need}"), why]))
        .help("a branching language recurs in the middle of a sequence only beside another thread, as in `S -> a . (S || S) . c | b`")
}

/// `recurring` is the state or non-terminal that adds threads; without one, it is a `!`.
pub fn unbounded_width(span: Span, shown: &str, recurring: Option<&str>) -> Wording {
    let cause = match recurring {
        Some(name) => format!("`{name}` recurs in a parallel composition"),
        None => "`!` runs any number of threads".into(),
    };
    Wording::at(
        span,
        format!("no method is known for a canonical automaton of unbounded width, and here {cause}"),
    )
    .help(format!("`simplify({shown})` makes it smaller, and `==` compares languages"))
}
