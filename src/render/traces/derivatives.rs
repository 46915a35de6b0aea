//! The rules that fire in a derivative.

use super::section::{Row, Section, heading};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::derivative::{DerivativeStep, Label};
use crate::objects::term::{Form, Term, Terms};
use crate::render::markup::{EQUALS, Markup, Tone, call, markup};
use crate::render::printer::{brief, letter};

/// `δ(e, a)` or `γ(e, g, h)`.
pub fn application(terms: &Terms, e: Term, label: Label<Term>) -> Markup {
    match label {
        Label::Letter(a) => call("δ", [brief(terms, e), markup![letter(&terms.alphabet, a)]]),
        Label::Fork(g, h) => call("γ", [e, g, h].map(|f| brief(terms, f))),
    }
}

/// The right-hand side of Definition 5.4, with `d` for the derivative that is being taken.
fn rule(form: Form<Term>, label: Label<Term>) -> String {
    let is_fork = matches!(label, Label::Fork(..));
    let rule = match (form, is_fork) {
        (Form::Zero, _) => "zero: 0",
        (Form::One, _) => "one: 0",
        (Form::Letter(b), false) if label == Label::Letter(b) => "the same letter: 1",
        (Form::Letter(_), false) => "another letter: 0",
        (Form::Letter(_), true) => "a letter has no fork: 0",
        (Form::Sum(..), _) => "sum: $(e) + $(f)",
        (Form::Seq(..), _) => "sequence: $(e) ⨟ f + e ⋆ $(f)",
        (Form::Star(_), _) => "star: $(e) ⨟ e*",
        (Form::Par(..), false) => "parallel reads no letter: 0",
        (Form::Par(..), true) => "parallel: [g ≃ e ∧ h ≃ f]",
        (Form::Dagger(_), false) => "parallel star reads no letter: 0",
        (Form::Dagger(_), true) => "parallel star: [g ≃ e ∧ h ≃ e†]",
    };
    rule.replace('$', if is_fork { "γ" } else { "δ" })
}

pub fn section(
    terms: &Terms,
    e: Term,
    label: Label<Term>,
    recorder: &Recorder<DerivativeStep>,
    budget: &Budget,
) -> Limited<Section> {
    let row = |step| match step {
        DerivativeStep::Rule { depth, label, of, result } => {
            Row::new(depth, markup![application(terms, of, label), EQUALS, brief(terms, result)])
                .noting(markup![rule(terms.form(of), label)])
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
