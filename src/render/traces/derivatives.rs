//! The rules that fire in a derivative.

use super::section::{Row, Section, formula, heading, key};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::derivative::{DerivativeStep, Label};
use crate::objects::term::{Form, Term, Terms};
use crate::render::text::markup::{EQUALS, Markup, Tone, call, markup};
use crate::render::text::printer::{brief, letter};

/// `δ(e, a)` or `γ(e, g, h)`.
pub fn application(terms: &Terms, e: Term, label: Label<Term>) -> Markup {
    match label {
        Label::Letter(a) => call("δ", [brief(terms, e), markup![letter(&terms.alphabet, a)]]),
        Label::Fork(g, h) => call("γ", [e, g, h].map(|f| brief(terms, f))),
    }
}

/// The name of the clause of Definition 5.4, and the clause itself unless the name says it all.
fn rule(form: Form<Term>, label: Label<Term>) -> (&'static str, Option<String>) {
    let is_fork = matches!(label, Label::Fork(..));
    let (name, clause) = match (form, is_fork) {
        (Form::Zero | Form::One, _) => return ("nothing to read", None),
        (Form::Letter(b), false) if label == Label::Letter(b) => return ("the same letter", None),
        (Form::Letter(_), false) => return ("another letter", None),
        (Form::Letter(_), true) => return ("a letter has no fork", None),
        (Form::Par(..) | Form::Dagger(_), false) => return ("a fork reads no letter", None),
        (Form::Sum(..), _) => ("sum", "$(e + f, @) = $(e, @) + $(f, @)"),
        (Form::Seq(..), _) => ("sequence", "$(e · f, @) = $(e, @) ⨟ f + e ⋆ $(f, @)"),
        (Form::Star(_), _) => ("star", "$(e*, @) = $(e, @) ⨟ e*"),
        (Form::Par(..), true) => ("parallel", "$(e ∥ f, @) = [g ≃ e ∧ h ≃ f]"),
        (Form::Dagger(_), true) => ("parallel star", "$(e†, @) = [g ≃ e ∧ h ≃ e†]"),
    };
    let [derivative, label] = if is_fork { ["γ", "g, h"] } else { ["δ", "a"] };
    (name, Some(clause.replace('$', derivative).replace('@', label)))
}

/// The clauses that `steps` used, and the meaning of the signs in them.
pub fn rules_used<'a>(terms: &Terms, steps: impl Iterator<Item = &'a DerivativeStep>) -> Section {
    let used = steps.filter_map(|step| match *step {
        DerivativeStep::Rule { label, of, .. } => Some(rule(terms.form(of), label)),
        _ => None,
    });
    let mut section = key("Definition 5.4", used.filter_map(|(name, clause)| Some((name, clause?))));
    let meanings = [
        (
            " ⨟ ",
            markup![
                formula("e ⨟ f"),
                " is ",
                formula("0"),
                " if ",
                formula("e ≃ 0"),
                ", and else ",
                formula("e · f")
            ],
        ),
        (
            " ⋆ ",
            markup![
                formula("e ⋆ f"),
                " is ",
                formula("f"),
                " if ",
                formula("e"),
                " has the empty pomset, and else ",
                formula("0")
            ],
        ),
        (
            "[",
            markup![
                "a condition in square brackets is ",
                formula("1"),
                " if it holds, and else ",
                formula("0")
            ],
        ),
    ];
    for (sign, meaning) in meanings {
        if section.rows.iter().any(|row| row.claim.pieces().any(|(_, text)| text == sign)) {
            section.rows.push(Row::new(1, markup!["where ", meaning]));
        }
    }
    section
}

pub fn section(
    terms: &Terms,
    e: Term,
    label: Label<Term>,
    recorder: &Recorder<DerivativeStep>,
    budget: &Budget,
) -> Limited<Section> {
    let equation = |depth, of, result| {
        Row::new(depth, markup![application(terms, of, label), EQUALS, brief(terms, result)])
    };
    let row = |step| match step {
        DerivativeStep::Rule { depth, of, result, .. } => {
            equation(depth, of, result).noting(markup![rule(terms.form(of), label).0])
        }
        DerivativeStep::Known { depth, of, result } => {
            equation(depth, of, result).noting(markup!["as shown above"])
        }
        DerivativeStep::Normalised { from, to } => {
            Row::new(0, markup![brief(terms, from), (Tone::Relation, " ≃ "), brief(terms, to)])
                .noting(markup!["normal form"])
        }
    };
    Section::of(heading("Derivative", application(terms, e, label)), recorder, budget, |&step| {
        Ok([row(step)])
    })
}

pub fn normal_forms(terms: &Terms, sides: [[Term; 2]; 2]) -> Section {
    let row = |[written, normal]: [Term; 2]| {
        Row::new(0, markup![brief(terms, written), (Tone::Relation, " ≃ "), brief(terms, normal)])
    };
    Section::new(heading("Normal forms", Markup::default()), sides.map(row).into(), 0)
}
