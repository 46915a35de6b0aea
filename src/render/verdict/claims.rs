//! What a quantifier found, in words.

use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::eval::value::{Ending, Findings, Value};
use crate::objects::term::Terms;
use crate::render::limits;
use crate::render::text::markup::{EQUALS, Markup, Tone, count, markup};
use crate::render::text::printer::{Printer, briefly};
use crate::render::values::write_inline;
use crate::syntax::tree::Quantifier;
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// A value on one line: whole, unless that is past the output limit.
pub fn inline(terms: &mut Terms, value: &Value, budget: &Budget) -> Limited<Markup> {
    let mut printer = Printer::new(budget.limits.output as usize, budget);
    match write_inline(&mut printer, terms, value) {
        Err(Limit::Output(_)) => Ok(briefly(|printer| write_inline(printer, terms, value))),
        written => written.map(|()| printer.out),
    }
}

/// ", which are all of total size up to 5"
pub fn coverage(complete_size: Option<usize>) -> String {
    complete_size.map(|size| format!(", among them all of total size up to {size}")).unwrap_or_default()
}

/// The variables of the instance. One that a later one of its name hides gets primes, so that all names differ.
pub fn assignment(findings: &Findings) -> Vec<(Arc<str>, &Value)> {
    let mut named = Vec::from_iter(findings.assignment.iter().map(|(name, value)| (name.clone(), value)));
    let (mut taken, mut seen) =
        (FxHashSet::from_iter(named.iter().map(|entry| entry.0.clone())), FxHashSet::default());
    for (name, _) in named.iter_mut().rev() {
        if !seen.insert(name.clone()) {
            while !taken.insert(name.clone()) {
                *name = format!("{name}'").into();
            }
        }
    }
    named
}

/// The lines that come before the parts of the claim.
pub fn findings(
    terms: &mut Terms,
    findings: &Findings,
    is_certified: bool,
    budget: &Budget,
) -> Limited<Vec<Markup>> {
    let &Findings { quantifier, ending, checked, undecided, complete_size, limit, .. } = findings;
    let (instances, sought) = (
        count(checked, "instance"),
        if quantifier == Quantifier::Forall { "counterexample" } else { "example" },
    );
    let mut lines = match ending {
        Ending::Proved => vec![
            "proved for all languages: this is a law, and it holds with a fresh letter for each variable"
                .into(),
        ],
        // The certificate's own line says in which algebras.
        Ending::Derived { is_of_languages_only: false, .. } if is_certified => {
            vec!["proved from the premises, for all languages".into()]
        }
        Ending::Derived { is_of_languages_only: false, has_exchange } => {
            let law = if has_exchange { " with the exchange law" } else { "" };
            vec![format!(
                "proved from the premises, for all languages and in every star-continuous bi-Kleene algebra{law}"
            )]
        }
        Ending::Derived { is_of_languages_only: true, .. } => {
            vec![
                "proved from the premises, for languages only, since it uses that a language is not nullable"
                    .into(),
            ]
        }
        Ending::Exhausted if checked == 0 => vec!["there is no instance".into()],
        Ending::Exhausted if undecided == 0 && quantifier == Quantifier::Forall => {
            vec![format!("it holds in every case: {instances}")]
        }
        Ending::Exhausted if undecided == 0 => vec![format!("it fails in every case: {instances}")],
        Ending::Exhausted => vec![format!("no {sought} was found in the {instances} that there are")],
        Ending::Found { is_least: true, is_in_list: true } => vec![format!("the first {sought}:")],
        Ending::Found { is_least: true, .. } => vec![format!("a smallest {sought}:")],
        Ending::Found { .. } => {
            let why = if undecided > 0 {
                format!("{} went undecided", count(undecided, "instance"))
            } else {
                "it was guessed and then shrunk".into()
            };
            vec![format!(
                "{} {sought}, not known to be smallest, since {why}:",
                if sought == "example" { "an" } else { "a" }
            )]
        }
        Ending::Open { random, fails_as_law } => {
            let guessed = if random > 0 { format!(", nor in {random} random ones") } else { String::new() };
            let in_order = count(checked - random, "instance");
            let law = fails_as_law
                .then(|| "it is not a law: it fails with a fresh letter for each variable".into());
            let reach = format!("no {sought} in {in_order}{}{guessed}", coverage(complete_size));
            [reach, "there are more, so this is no proof; `:set search` sets how far to look".into()]
                .into_iter()
                .chain(law)
                .collect()
        }
    };
    if undecided > 0 && !matches!(ending, Ending::Found { .. }) {
        lines.push(format!("{} went undecided, the first being:", count(undecided, "instance")));
    }
    let mut lines = Vec::from_iter(lines.into_iter().map(|line: String| markup![line]));
    for (name, value) in assignment(findings) {
        lines.push(markup!["  ", (Tone::State, name), EQUALS, inline(terms, value, budget)?]);
    }
    lines.extend(limit.map(|limit| markup![format!("there, {}", limits::word(limit, budget.limits, None))]));
    Ok(lines)
}
