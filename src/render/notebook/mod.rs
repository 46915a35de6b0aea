//! Outputs for a notebook: plain text, and beside it one richer form.
//!
//! There is only one, because a notebook that is given several picks for itself: JupyterLab prefers
//! HTML to LaTeX, and LaTeX to SVG.

mod formula;
pub mod html;

use super::output::{Answer, Output};
use super::picture::subject::Picture;
use super::present::Presenter;
use super::text::printer::{Layout, Printer};
use super::text::textbook;
use super::traces::sections;
use crate::base::limits::{Limit, Limited};
use crate::eval::value::Subject;
use crate::eval::value::Value;

/// A larger automaton is drawn only when `:draw` asks for it.
pub const MOST_STATES_DRAWN: usize = 60;
/// In bytes of markup. MathJax is slow on more.
const LONGEST_FORMULA: usize = 4000;

pub enum Rich {
    Svg(String),
    Latex(String),
    Html(String),
}

pub struct Display {
    /// In ASCII, so that a value can be copied into a cell.
    pub plain: String,
    pub rich: Rich,
}

/// Text that is coloured for a terminal, as it looks there.
pub fn coloured(text: &str) -> Display {
    Display { plain: html::without_colours(text), rich: Rich::Html(html::preformatted(text)) }
}

/// What shows `output`. A trace stands apart from its result, which comes last.
pub fn displays(output: Output<'_>, presenter: &mut Presenter<'_>) -> Limited<Vec<Display>> {
    let mut displays = Vec::new();
    match output {
        Output::Answer(answer) => {
            if let Some(traces) = answer.traces.filter(|traces| !traces.is_empty()) {
                displays.extend(display(Output::Traces(traces), presenter)?);
            }
            displays.extend(display(Output::Answer(&Answer { traces: None, ..*answer }), presenter)?);
        }
        _ => displays.extend(display(output, presenter)?),
    }
    Ok(displays)
}

fn display(output: Output<'_>, presenter: &mut Presenter<'_>) -> Limited<Option<Display>> {
    let unicode = std::mem::take(&mut presenter.style.unicode);
    let ascii = presenter.output(output);
    presenter.style.unicode = unicode;
    let Some(ascii) = ascii? else { return Ok(None) };
    let rich = match output {
        Output::Drawing(subject) => picture(subject, presenter)?,
        Output::Traces(traces) => {
            let sections = sections(presenter.terms, traces, presenter.trace_capacity, presenter.budget)?;
            Some(Rich::Html(html::trace(&sections, presenter)?))
        }
        // One state of an automaton that has a name is shown by that name.
        Output::Answer(answer) if answer.owner.is_none() => match answer.value {
            Value::Automaton(pointed) if pointed.automaton().state_count() <= MOST_STATES_DRAWN => {
                picture(&Subject::Automaton(pointed.clone()), presenter)?
            }
            Value::Poset(poset) if poset.poset.size() <= MOST_STATES_DRAWN => {
                picture(&Subject::Poset(poset.clone()), presenter)?
            }
            Value::Branching(branching) if branching.automaton.states().len() <= MOST_STATES_DRAWN => {
                picture(&Subject::Branching(branching.clone()), presenter)?
            }
            Value::Expression(_) | Value::Grammar(..) | Value::List(_) | Value::Theory(..) => {
                latex(answer.value, presenter)?
            }
            _ => None,
        },
        _ => None,
    };
    let rich = match rich {
        Some(rich) => rich,
        None => Rich::Html(html::preformatted(&presenter.output(output)?.unwrap_or_default())),
    };
    Ok(Some(Display { plain: html::without_colours(&ascii), rich }))
}

fn picture(subject: &Subject, presenter: &mut Presenter<'_>) -> Limited<Option<Rich>> {
    let picture = Picture::of(presenter.terms, subject, presenter.budget)?;
    Ok(picture.svg(&presenter.export, presenter.budget)?.map(Rich::Svg))
}

fn latex(value: &Value, presenter: &mut Presenter<'_>) -> Limited<Option<Rich>> {
    let mut printer = Printer::new(LONGEST_FORMULA, presenter.budget);
    match presenter.write(&mut printer, value, Layout::Rows) {
        Err(Limit::Output(_)) => return Ok(None),
        written => written?,
    }
    textbook::respell(&mut printer.out, &presenter.terms.alphabet);
    let rows = formula::rows(&printer.out);
    Ok(match (value, &rows[..]) {
        (Value::Grammar(..) | Value::Theory(..), [_opening, rules @ .., _closing]) => formula::of(rules),
        _ => formula::of(&rows),
    }
    .map(Rich::Latex))
}
