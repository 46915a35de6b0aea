//! The kinds that an intersection, a difference or a canonical automaton is made of; and a substitution.

use super::section::{Row, Section, heading};
use crate::algorithms::combine::kinds::Operation;
use crate::algorithms::combine::steps::{CombiningStep, Purpose};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::term::{Composition, Term, Terms};
use crate::render::text::markup::{ARROW, EQUALS, Markup, count, markup};
use crate::render::text::printer::{brief, letter};

pub fn section(
    terms: &Terms,
    purpose: Purpose,
    recorder: &Recorder<CombiningStep>,
    budget: &Budget,
) -> Limited<Section> {
    let (title, subject) = match purpose {
        Purpose::Boolean(Operation::Intersection) => ("Intersecting the languages", Markup::default()),
        Purpose::Boolean(Operation::Difference) => ("Subtracting the right language", Markup::default()),
        Purpose::Canonical => ("Finding the canonical automaton", Markup::default()),
        Purpose::Substitution(a) => ("Substituting for", markup![letter(&terms.alphabet, a)]),
    };
    let mut section = Section::of(heading(title, subject), recorder, budget, |step| Ok(rows(terms, step)))?;
    if matches!(recorder.steps.first(), Some(CombiningStep::Level { .. })) {
        let method = [
            "A pomset is one sequence of factors, each a letter or parallel (Lemma 2.4).",
            "Group the parallel ones by the parts of the input that hold them.",
            "With a letter for each group, this is a question on words.",
            "The threads of a parallel factor are grouped in the same way.",
        ];
        section.rows.splice(..0, method.map(|line| Row::new(0, markup![line])));
    }
    Ok(section)
}

fn rows(terms: &Terms, step: &CombiningStep) -> Vec<Row> {
    let title = |text: String| Row::new(0, markup![text]);
    let members = |e: Option<Term>| e.map_or(markup!["too long to write"], |e| brief(terms, e));
    vec![match *step {
        CombiningStep::Within { is_left: true } => title("The left language lies within the right.".into()),
        CombiningStep::Within { is_left: false } => title("The right language lies within the left.".into()),
        CombiningStep::Disjoint => title("No pomset is in both languages.".into()),
        CombiningStep::Level { how: Composition::Sequential } => title("Sequences that are threads:".into()),
        CombiningStep::Level { .. } => title("Parallel factors:".into()),
        CombiningStep::Test { name, union } => {
            Row::new(1, markup!["part ", brief(terms, name), EQUALS, brief(terms, union)])
        }
        CombiningStep::NoKinds => Row::new(1, markup!["none of these can be in the result"]),
        CombiningStep::Kind { name, ref passes, members: e } => {
            let tests = Markup::join(passes.iter().map(|&test| brief(terms, test)), " and ");
            Row::new(1, markup!["group ", brief(terms, name), EQUALS, members(e)])
                .noting(markup!["in ", tests, " only"])
        }
        CombiningStep::RecurringKind { name, ref passes } => {
            let tests = Markup::join(passes.iter().map(|&test| brief(terms, test)), " and ");
            Row::new(1, markup!["group ", brief(terms, name), " is in ", tests])
                .noting(markup!["and in no other part of the right side"])
        }
        CombiningStep::Cycle => title(
            "These groups make no new ones at any depth. The grammar runs the right side's automaton over them.".into(),
        ),
        CombiningStep::Minimised { states } => {
            title(format!("The minimal word automaton has {}.", count(states, "state")))
        }
        CombiningStep::Equation { name, sum } => {
            Row::new(1, markup![brief(terms, name), EQUALS, brief(terms, sum)])
        }
        CombiningStep::Solved { result } => Row::new(0, markup!["As an expression: ", brief(terms, result)]),
        CombiningStep::Shortened { result } => {
            Row::new(0, markup!["Without the parts that add nothing: ", brief(terms, result)])
        }
        CombiningStep::Classes { kinds, ref classes } => {
            let claim = markup![
                "The threads of ",
                brief(terms, kinds),
                ", in classes that can stand for each other:"
            ];
            let classes = classes.iter().map(|&class| Row::new(1, members(class)));
            return [Row::new(0, claim)].into_iter().chain(classes).collect();
        }
        CombiningStep::Replaced { from, to } => {
            Row::new(0, markup![brief(terms, from), ARROW, brief(terms, to)])
        }
        CombiningStep::Places { count: 0 } => title("The letter does not occur.".into()),
        CombiningStep::Places { .. } => {
            title("With Y for the language that is put in, these equations change:".into())
        }
    }]
}
