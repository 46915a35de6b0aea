//! The kinds of a comparison, and then its proof or its way to the witness.

use super::{Row, Section, heading};
use crate::algorithms::decide::{ComparisonStep, Side};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::term::{Composition, Term, Terms};
use crate::render::markup::{COMMA, EQUALS, Markup, Tone, count, markup};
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
        ComparisonStep::SameEquations => {
            title("the two sides have the same equations, but for names and units".into())
        }
        ComparisonStep::Level { depth, how } => title(match how {
            Composition::Sequential => {
                format!("level {depth}: kinds of sequences, by the tests that they pass")
            }
            Composition::Parallel => {
                format!("level {depth}: kinds of parallel pomsets, by the tests that they pass")
            }
        }),
        ComparisonStep::Test { name, union } => {
            Row::new(1, markup![brief(terms, name), EQUALS, brief(terms, union)])
        }
        ComparisonStep::Kind { ref tests, example } => {
            let tests = Markup::join(tests.iter().map(|&test| brief(terms, test)), COMMA);
            let kind = markup!["kind ", (Tone::Punctuation, "{"), tests, (Tone::Punctuation, "}")];
            Row::new(1, kind).noting(markup!["smallest example ", brief_pomset(terms, example)])
        }
        ComparisonStep::Pairs { refuted: false } => {
            title("the relation that proves it: each step from a pair is covered by a pair".into())
        }
        ComparisonStep::Pairs { refuted: true } => {
            title("the path to the witness: the last pair accepts on one side only".into())
        }
        ComparisonStep::Pair { side, read, rest, other_rest } => {
            let when = if read == Term::ONE {
                markup!["at the start"]
            } else {
                markup!["after ", brief_pomset(terms, read)]
            };
            let claim = markup![brief(terms, rest), (Tone::Relation, " ≤ "), brief(terms, other_rest)];
            Row::new(1, claim)
                .noting(markup![format!("{} in {}, ", side_name(side), side_name(side.other())), when])
        }
        ComparisonStep::Searched { size, new_members } => title(format!(
            "up to {}: no witness among {}",
            count(size, "event"),
            count(new_members, "new member")
        )),
    }
}
