//! The kinds that an intersection, a difference or a canonical automaton is made of; and a substitution.

use super::section::{Row, Section, heading};
use crate::algorithms::combine::kinds::Operation;
use crate::algorithms::combine::steps::{CombiningStep, Purpose};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::term::{Composition, Term, Terms};
use crate::render::markup::{ARROW, EQUALS, Markup, count, markup, set};
use crate::render::printer::{brief, letter};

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
    Section::of(heading(title, subject), recorder, budget, |step| Ok(rows(terms, step)))
}

fn rows(terms: &Terms, step: &CombiningStep) -> Vec<Row> {
    let title = |text: String| Row::new(0, markup![text]);
    let members = |e: Option<Term>| e.map_or(markup!["too long to write"], |e| brief(terms, e));
    vec![match *step {
        CombiningStep::Within { is_left: true } => title("the left language lies within the right".into()),
        CombiningStep::Within { is_left: false } => title("the right language lies within the left".into()),
        CombiningStep::Disjoint => title("no pomset is in both languages".into()),
        CombiningStep::Level { depth, how } => {
            let parts =
                if how == Composition::Sequential { "factors in sequence" } else { "parallel components" };
            title(format!(
                "level {depth}: pomsets of two or more {parts}, in kinds by the tests that they pass"
            ))
        }
        CombiningStep::Test { name, union } => {
            Row::new(1, markup!["test ", brief(terms, name), EQUALS, brief(terms, union)])
        }
        CombiningStep::Kind { name, ref passes, members: e } => {
            let tests = set(passes.iter().map(|&test| brief(terms, test)));
            Row::new(1, markup!["kind ", brief(terms, name), EQUALS, members(e)])
                .noting(markup!["passes just ", tests])
        }
        CombiningStep::Minimised { before, after } => title(format!(
            "the minimal word automaton has {}, of {before} before merging",
            count(after, "state")
        )),
        CombiningStep::Equation { name, sum } => {
            Row::new(1, markup![brief(terms, name), EQUALS, brief(terms, sum)])
        }
        CombiningStep::Solved { result } => Row::new(0, markup!["as an expression: ", brief(terms, result)]),
        CombiningStep::Shortened { result } => {
            Row::new(0, markup!["without the parts that add nothing: ", brief(terms, result)])
        }
        CombiningStep::Classes { kinds, ref classes } => {
            let claim = markup![
                "the components of ",
                brief(terms, kinds),
                ", in classes that can stand for each other"
            ];
            let classes = classes.iter().map(|&class| Row::new(1, members(class)));
            return [Row::new(0, claim)].into_iter().chain(classes).collect();
        }
        CombiningStep::Replaced { from, to } => {
            Row::new(0, markup![brief(terms, from), ARROW, brief(terms, to)])
        }
        CombiningStep::Places { count: 0 } => title("the letter does not occur".into()),
        CombiningStep::Places { .. } => {
            title("with Y for the language that is put in, these equations change".into())
        }
    }]
}
