//! The rows of `:list`.

use super::summary::{cut_notice, extent, ruling_word, sort_name};
use super::text::markup::{Markup, Tone, count, markup};
use super::text::printer::{brief, briefly};
use super::values::write_inline;
use super::wording::excerpt;
use crate::eval::value::Value;
use crate::objects::term::Terms;
use unicode_width::UnicodeWidthStr;

/// A row for each of the first `room` bindings.
pub fn bindings(terms: &mut Terms, bound: &[(&str, &Value)], room: usize) -> Markup {
    let width = bound.iter().map(|(name, _)| name.width()).filter(|&width| width <= 24).max().unwrap_or(0);
    let row = |&(name, value): &(&str, &Value)| {
        let summary = match value {
            Value::Expression(e) => brief(terms, *e),
            Value::Number(number) => markup![(Tone::Constant, excerpt(&number.to_string()))],
            Value::Verdict(verdict) => markup![ruling_word(verdict.ruling)],
            Value::Family(_)
            | Value::Members(_)
            | Value::Function(_)
            | Value::Deferred(_)
            | Value::Law(_) => briefly(|printer| write_inline(printer, terms, value)),
            _ => markup![extent(terms, value)],
        };
        let padding = " ".repeat(width.saturating_sub(name.width()) + 2);
        markup![
            (Tone::State, name),
            padding,
            (Tone::Comment, format!("{:<12}", sort_name(value.sort()))),
            summary
        ]
    };
    let mut rows: Vec<Markup> = bound.iter().take(room).map(row).collect();
    rows.extend((bound.len() > room).then(|| cut_notice(&count(bound.len(), "binding"))));
    rows.extend(
        rows.is_empty().then(|| markup![(Tone::Comment, "nothing is bound; `let e = a . b` binds a name")]),
    );
    Markup::join(rows, "\n")
}
