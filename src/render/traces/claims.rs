//! How a quantified claim was proved, or searched.

use super::section::{Row, Section, heading};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::eval::report::trace::{SearchStep, Tried};
use crate::render::text::markup::{COMMA, Markup, Tone, count, markup};
use std::sync::Arc;

pub fn fresh_letters(variables: &[Arc<str>]) -> Section {
    let names = Markup::join(variables.iter().map(|name| (Tone::State, name)), COMMA);
    let rows = [
        markup!["take each variable as a new letter: ", names],
        markup!["putting any language for a letter keeps an equation, an inclusion or a refinement true"],
        markup!["so what holds of these letters holds of all languages"],
    ];
    Section::new(heading("Proving a law", Markup::default()), rows.map(|row| Row::new(0, row)).into(), 0)
}

pub fn search(has_sizes: bool, steps: &Recorder<SearchStep>, budget: &Budget) -> Limited<Section> {
    let title =
        if has_sizes { "Trying the instances, smallest first" } else { "Trying the instances in order" };
    Section::of(heading(title, Markup::default()), steps, budget, |&step| {
        let row = |text: String| Row::new(0, markup![text]);
        Ok([match step {
            SearchStep::Size { total, instances, outcome } => {
                let size = if has_sizes { format!("total size {total}: ") } else { String::new() };
                let note = match outcome {
                    Tried::All => "none settles the claim",
                    Tried::UntilSettled => "the last settles it",
                    Tried::UntilOutOfSteps => "none settles it, but there are more",
                };
                row(size + &count(instances, "instance")).noting(markup![note])
            }
            SearchStep::Random { instances } => row(count(instances, "larger random instance")),
            SearchStep::Shrunk => row("a smaller instance settles it too".into()),
        }])
    })
}
