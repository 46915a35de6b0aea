//! Outputs as the entries of the page's results.

use super::tables::tables;
use crate::base::limits::{Limit, Limited};
use crate::eval::value::{Subject, Value};
use crate::objects::pomset::Pomsets;
use crate::render::crash;
use crate::render::diagnostic::{Diagnostic, Place, Severity};
use crate::render::latex::Document;
use crate::render::latex::typeset::Typesetter;
use crate::render::lean::{self, Unexported};
use crate::render::notebook::html::spans;
use crate::render::notebook::{MOST_STATES_DRAWN, Rich, displays};
use crate::render::output::{Answer, Output};
use crate::render::picture::subject::Picture;
use crate::render::present::Presenter;
use crate::render::text::markup::{Markup, Tone};
use crate::render::text::style::Style;
use crate::render::traces::{Section, sections};
use serde_json::{Value as Json, json};
use wasm_bindgen::prelude::wasm_bindgen;

/// The script's name in messages.
pub const SCRIPT: &str = "script";
/// In bytes. A loaded file may have a statement of megabytes.
const LONGEST_QUOTATION: usize = 20_000;
/// The steps for a download that nobody has asked for yet. `:export` makes any other.
const STEPS_FOR_DOWNLOAD: u64 = 5_000_000;

/// Where a problem is, if that is in the script.
pub fn mark(problem: &Diagnostic) -> Option<Json> {
    let place =
        problem.place.iter().chain(&problem.call).find(|place| place.file.as_deref() == Some(SCRIPT))?;
    let message = Vec::from_iter([&problem.message].into_iter().chain(&problem.help).map(String::as_str));
    Some(json!({
        "line": place.line,
        "column": place.column,
        "length": place.marked().chars().count(),
        "message": message.join("\n"),
        "severity": if problem.severity == Severity::Warning { "warning" } else { "error" },
    }))
}

fn problem(problem: &Diagnostic, style: Style<'_>) -> Json {
    let kind = if problem.severity == Severity::Warning { "warning" } else { "problem" };
    let html = spans(&style.verbatim(&problem.markup_with(Place::highlighted)));
    json!({"kind": kind, "html": html, "mark": mark(problem)})
}

pub fn note(text: &str) -> Json {
    json!({"kind": "note", "html": spans(&format!("note: {text}"))})
}

/// The entry for a worker that the engine ended with the error `cause`, or else that was stopped.
#[wasm_bindgen]
pub fn refusal(cause: Option<String>) -> String {
    problem(&crash::diagnostic(cause.as_deref()), Style { colour: true, ..Style::PLAIN }).to_string()
}

pub fn quotation(text: &Markup, style: Style<'_>) -> Json {
    let mut shown = Markup::default();
    for (tone, piece) in text.pieces() {
        let room = piece.floor_char_boundary(LONGEST_QUOTATION - shown.len());
        shown.put(tone, &piece[..room]);
        if room < piece.len() {
            shown.put(Tone::Comment, " …");
            break;
        }
    }
    json!({"kind": "quotation", "html": spans(&style.verbatim(&shown))})
}

pub fn of(output: Output<'_>, presenter: &mut Presenter<'_>) -> Limited<Vec<Json>> {
    let style = presenter.style;
    Ok(vec![match output {
        Output::Answer(answer) => return of_answer(answer, presenter),
        Output::Quotation(text) => quotation(text, style),
        Output::Text(_) => json!({"kind": "text", "html": text(output, presenter)?}),
        Output::Traces(traces) => {
            let sections = sections(presenter.terms, traces, presenter.trace_capacity, presenter.budget)?;
            json!({"kind": "trace", "html": tables(&sections, &style, presenter.budget)?})
        }
        Output::Drawing(subject) => json!({
            "kind": "drawing",
            "html": text(output, presenter)?,
            "svg": svg(output, presenter)?,
            "isPictureEnough": true,
            "latex": latex_of_drawing(subject, presenter)?,
        }),
        Output::Note(text) => note(text),
        Output::Warning(diagnostic) | Output::Problem(diagnostic) => problem(diagnostic, style),
    }])
}

/// The trace, if there is one, and then the result. An `assert` is silent.
fn of_answer(answer: &Answer<'_>, presenter: &mut Presenter<'_>) -> Limited<Vec<Json>> {
    let result = Output::Answer(&Answer { traces: None, ..*answer });
    let Some(html) = text(result, presenter)? else { return Ok(Vec::new()) };
    let (traces, budget) = (answer.traces.unwrap_or_default(), presenter.budget);
    let sections = sections(presenter.terms, traces, presenter.trace_capacity, budget)?;
    let line = (answer.site.source.file.as_deref() == Some(SCRIPT)).then_some(answer.site.line);
    let mut entries = Vec::new();
    if !sections.is_empty() {
        let html = tables(&sections, &presenter.style, budget)?;
        let latex = latex(&sections, answer.value, presenter)?;
        entries.push(json!({"kind": "trace", "html": html, "latex": latex, "line": line}));
    }
    let pomset = pomset_to_draw(answer.value, presenter)?;
    entries.push(json!({
        "kind": "result",
        "html": html,
        "svg": svg(pomset.as_ref().map_or(result, Output::Drawing), presenter)?,
        "isPictureEnough": pomset.is_none(),
        "latex": latex(&[], answer.value, presenter)?,
        "lean": lean(answer.value, presenter)?,
        "line": line,
    }));
    Ok(entries)
}

fn text(output: Output<'_>, presenter: &mut Presenter<'_>) -> Limited<Option<String>> {
    Ok(presenter.output(output)?.as_deref().map(spans))
}

/// The picture that a notebook would show.
fn svg(output: Output<'_>, presenter: &mut Presenter<'_>) -> Limited<Option<String>> {
    let last = displays(output, presenter)?.pop();
    Ok(last.and_then(|display| if let Rich::Svg(source) = display.rich { Some(source) } else { None }))
}

/// The picture of a word would add nothing to its text.
fn pomset_to_draw(value: &Value, presenter: &mut Presenter<'_>) -> Limited<Option<Subject>> {
    let Value::Expression(e) = *value else { return Ok(None) };
    let facts = presenter.terms.facts(e);
    if !facts.is_pomset
        || facts.par_depth == 0
        || !(2..=MOST_STATES_DRAWN as u64).contains(&{ facts.letters })
    {
        return Ok(None);
    }
    let mut pomsets = Box::<Pomsets>::default();
    let u = pomsets.of_term(presenter.terms, e, presenter.budget)?;
    Ok(Some(Subject::Pomset(pomsets, u)))
}

/// An extra must not fail its statement, unless the whole statement has to end.
fn if_cheap<T>(made: Limited<Option<T>>) -> Limited<Option<T>> {
    made.or_else(|limit: Limit| if limit.is_final() { Err(limit) } else { Ok(None) })
}

fn latex(trace: &[Section], value: &Value, presenter: &mut Presenter<'_>) -> Limited<Option<String>> {
    let Presenter { terms, budget, export, .. } = presenter;
    let typeset = || Typesetter::document(terms, trace, value, *export, &mut Vec::new(), budget);
    if_cheap(budget.attempt(STEPS_FOR_DOWNLOAD, typeset))
}

fn lean(value: &Value, presenter: &mut Presenter<'_>) -> Limited<Option<String>> {
    let Presenter { terms, budget, .. } = presenter;
    let export = || match lean::document(terms, value, budget) {
        Ok(document) => Ok(Some(document)),
        Err(Unexported::Refused(_)) => Ok(None),
        Err(Unexported::Limit(limit)) => Err(limit),
    };
    if_cheap(budget.attempt(STEPS_FOR_DOWNLOAD, export).map(Option::flatten))
}

fn latex_of_drawing(subject: &Subject, presenter: &mut Presenter<'_>) -> Limited<Option<String>> {
    let Presenter { terms, budget, export, .. } = presenter;
    let typeset = || {
        let mut document = Document::new(*export, budget);
        let is_drawn = match Picture::of(terms, subject, budget)? {
            Picture::Pomset(hasse) => document.pomset(&hasse)?,
            Picture::Automaton(graph) => {
                document.automaton(&graph)? && document.legend(graph.legend).map(|()| true)?
            }
        };
        Ok(is_drawn.then(|| document.finish()))
    };
    if_cheap(budget.attempt(STEPS_FOR_DOWNLOAD, typeset).map(Option::flatten))
}
