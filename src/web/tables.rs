//! Traces as HTML tables, which the browser fits to any width: a row for each step, with its note beside it.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::render::notebook::html::{spans, table};
use crate::render::text::markup::Markup;
use crate::render::text::style::Style;
use crate::render::traces::Section;

pub fn tables(sections: &[Section], style: &Style<'_>, budget: &Budget) -> Limited<String> {
    let text = |markup: &Markup| style.render_within(markup, budget).map(|text| spans(&text));
    let whole_row = |cell: &str| format!("<tr><td colspan=\"2\">{cell}</td></tr>");
    let mut html = String::new();
    for section in sections {
        html += &format!("<table class=\"steps\"><caption>{}</caption>", text(&section.heading)?);
        for row in &section.rows {
            let (indent, claim) = (text(&section.indent(row))?, text(&row.claim)?);
            let step = format!("<div class=\"step\"><span>{indent}</span><span>{claim}</span></div>");
            html += &match &row.table {
                Some(inner) => whole_row(&table(inner, style.width(&section.indent(row)), style)),
                None if row.note.is_empty() => whole_row(&step),
                None => format!("<tr><td>{step}</td><td>{}</td></tr>", text(&row.note.as_comment())?),
            };
            budget.allow_output(html.len() as u64)?;
        }
        if let Some(omission) = section.omission() {
            html += &whole_row(&text(&omission)?);
        }
        html += "</table>";
    }
    Ok(html)
}
