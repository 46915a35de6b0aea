//! The wording of what goes wrong when languages are combined.

use crate::eval::report::reason::Ruling;
use crate::render::text::markup::{Markup, markup};
use crate::render::text::style::Style;
use crate::render::wording::Wording;
use crate::syntax::span::Span;

/// `shown` is the operand, and `why` is what stands in the way of an expression.
pub fn not_rational(span: Span, shown: &str, function: &str, ruling: Ruling, why: Markup) -> Wording {
    let claim = if ruling == Ruling::False { "is not rational" } else { "is not known to be rational" };
    let message = markup![format!("`{function}` needs a rational language, and this one {claim}: "), why];
    let exception = match function {
        "intersect" => "; any grammar will do if the other operand is a regular language of words",
        "difference" => "; any grammar will do on the left of a regular language of words",
        _ => "",
    };
    Wording::at(span, Style::PLAIN.render(&message))
        .help(format!("`rational({shown})` shows the evidence{exception}"))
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
