//! Whether a `true` is certified or only decided, in words.

use super::grounds::Grounds;
use crate::checker::{self, Theorem};
use crate::eval::backing::{Certification, Gap};
use crate::objects::term::Terms;
use crate::render::text::markup::{Markup, Tone, markup};
use crate::render::text::printer::brief;
use std::borrow::Borrow;
use std::sync::Arc;

pub const REFUSED: &str = "the checker refused the certificate that was found; this is a fault in pomsh";

pub fn explain(grounds: &mut Grounds, terms: &Terms, certification: &Certification) {
    grounds.field("certified", !matches!(certification, Certification::Decided(_)));
    grounds.say(in_words(terms, certification));
}

pub fn in_words(terms: &Terms, certification: &Certification) -> Markup {
    match certification {
        Certification::Certified(theorems) => markup!["certified, ", scope(theorems)],
        Certification::OfWords => markup!["certified, for languages"],
        &Certification::Decided(gap) => markup!["decided, and not certified: ", lacking(terms, gap)],
    }
}

/// Where all of these hold.
fn scope(theorems: &[Arc<Theorem>]) -> String {
    let any = |has: fn(&Theorem) -> bool| theorems.iter().any(|theorem| has(theorem));
    if any(|theorem| theorem.grounds().uses_arden) {
        return "for languages".into();
    }
    let algebra = algebra(theorems);
    let tests = if any(|theorem| !theorem.claim().tests.is_empty()) { " with tests" } else { "" };
    format!("in every {algebra}{tests}")
}

/// The weakest class in which all of these hold.
pub fn algebra(theorems: &[impl Borrow<Theorem>]) -> &'static str {
    let any =
        |has: fn(&checker::Grounds) -> bool| theorems.iter().any(|theorem| has(theorem.borrow().grounds()));
    if any(|grounds| grounds.uses_exchange) {
        "concurrent Kleene algebra"
    } else if any(|grounds| grounds.uses_threads) {
        "bi-Kleene algebra"
    } else {
        "Kleene algebra"
    }
}

pub fn lacking(terms: &Terms, gap: Gap) -> Markup {
    match gap {
        Gap::Step([lower, upper]) => markup![
            "no certificate was found for the step ",
            brief(terms, lower),
            (Tone::Relation, " ≤ "),
            brief(terms, upper)
        ],
        Gap::Translation => {
            markup!["no certificate was found for the step from an automaton or a grammar to an expression"]
        }
        Gap::Poset => markup!["a poset with an N has no expression, so a claim about it has no certificate"],
        Gap::Refutation => {
            markup!["that a claim does not follow has a witness or a model, and no certificate"]
        }
        Gap::Whole => markup!["its parts are not under the same rows, and so have no one certificate"],
        Gap::Refused => markup![REFUSED],
    }
}
