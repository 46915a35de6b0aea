//! The kinds of a comparison, and then its proof or its way to the witness.

use super::section::{Row, Section, heading};
use crate::algorithms::decide::{ComparisonStep, Side};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::term::{Composition, Term, Terms};
use crate::render::markup::{EQUALS, Markup, Tone, count, markup, set};
use crate::render::printer::{brief, brief_pomset};

pub fn side_name(side: Side) -> &'static str {
    if side == Side::Left { "left" } else { "right" }
}

pub fn section(terms: &Terms, recorder: &Recorder<ComparisonStep>, budget: &Budget) -> Limited<Section> {
    Section::of(heading("Comparing the languages", Markup::default()), recorder, budget, |step| {
        Ok([row(terms, step)])
    })
}

fn row(terms: &Terms, step: &ComparisonStep) -> Row {
    let title = |text: String| Row::new(0, markup![text]);
    match *step {
        ComparisonStep::Simplified => title("both sides were simplified first".into()),
        ComparisonStep::SameEquations => {
            title("the two sides have the same equations, but for names and units".into())
        }
        ComparisonStep::Level { depth, how } => title(match how {
            Composition::Sequential => format!("level {depth}: tests on a sequence of two or more factors"),
            Composition::Parallel => format!("level {depth}: tests on two or more parallel components"),
        }),
        ComparisonStep::Test { name, union } => {
            Row::new(1, markup![brief(terms, name), EQUALS, brief(terms, union)])
        }
        ComparisonStep::Inclusion { side } => {
            title(format!("is the {} side within the {}?", side_name(side), side_name(side.other())))
        }
        ComparisonStep::Kind { depth, own, ref others, example } => {
            let others = set(others.iter().map(|&test| brief(terms, test)));
            let kind = markup![
                format!("level {depth} kind: "),
                "in ",
                brief(terms, own),
                ", and in ",
                others,
                " of the other side"
            ];
            Row::new(1, kind).noting(
                example.map_or(markup!["at least, by their shape"], |u| {
                    markup!["such as ", brief_pomset(terms, u)]
                }),
            )
        }
        ComparisonStep::Pairs { refuted: false } => {
            Row::new(1, markup!["yes: each pair is plain, or its steps lead to pairs that these imply"])
        }
        ComparisonStep::Pairs { refuted: true } => {
            Row::new(1, markup!["no: this path ends where only this side accepts"])
        }
        ComparisonStep::Pair { read, rest, other_rest, is_plain } => {
            let when = read.map(|u| {
                if u == Term::ONE {
                    markup!["at the start"]
                } else {
                    markup!["after ", brief_pomset(terms, u)]
                }
            });
            Row::new(2, markup![brief(terms, rest), (Tone::Relation, " ≤ "), brief(terms, other_rest)])
                .noting(markup![when, is_plain.then_some(if read.is_some() { "; plain" } else { "plain" })])
        }
        ComparisonStep::Found { side, witness } => Row::new(
            0,
            markup![format!("only the {} side has ", side_name(side)), brief_pomset(terms, witness)],
        ),
        ComparisonStep::Searched { size, new_members } => title(format!(
            "up to {}: no witness among {}",
            count(size, "event"),
            count(new_members, "new member")
        )),
    }
}
