//! Theorems of the checker as one Lean file that needs no imports.
//!
//! A file has four parts: the classes; what it needs of the [`library`], a second checker that is proved
//! sound; the [`evidence`], which is the certificate as data for that checker; and the theorems. The
//! [`signature`] and the [`notation`] make a theorem's statement. Its [`script`] follows the
//! [`connectives`] down to [`steps`], of which some are [`instance`]s.
//!
//! Nothing here is trusted: a mistake makes a file that Lean refuses, or a statement that a reader sees.

mod connectives;
mod evidence;
mod instance;
mod library;
mod names;
mod notation;
mod script;
mod signature;
mod steps;

use super::seal::Seal;
use super::verdict::certificates::lacking;
use crate::base::budget::Budget;
use crate::base::limits::Limit;
use crate::checker::Theorem;
use crate::eval::backing::Gap;
use crate::eval::context::Context;
use crate::eval::lemmas::{Lemma, with_cited};
use crate::eval::report::reason::Ruling;
use crate::eval::value::{Value, Verdict};
use crate::objects::term::Terms;
use names::Names;
use script::{Exported, Script};
use std::sync::Arc;

const HEADING: &str = "-- To check this file, run `lean` on it. It is written for Lean 4.33.\n";

pub enum Unexported {
    Limit(Limit),
    /// Why the value has no proof to export.
    Refused(String),
}

/// For a certificate that does not fit its claim as the checker said that it does.
fn fault() -> Unexported {
    refused("its certificate could not be put into Lean; this is a fault in pomsh")
}

impl From<Limit> for Unexported {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

type Written<T> = Result<T, Unexported>;

/// The file for a true claim, a lemma or a list of lemmas.
pub fn document(terms: &mut Terms, value: &Value, budget: &Budget) -> Written<String> {
    if let Value::Verdict(verdict) = value {
        let claim = theorem_of(terms, verdict, budget)?;
        let mut theorems = named(with_cited([&claim].into_iter(), budget)?);
        theorems.pop();
        theorems.push(("claim", &claim));
        return file(terms, &theorems, budget);
    }
    let Some(lemmas) = Lemma::all_in(value, terms, budget)? else {
        return Err(refused("only a claim, a lemma or a list of lemmas has a proof to export"));
    };
    let mut theorems = Vec::new();
    for lemma in &lemmas {
        let what = format!("the lemma `{}`", lemma.name());
        let theorem = lemma.theorem().ok_or_else(|| uncertified(terms, &what, Gap::Translation))?;
        require_certificate(terms, &what, theorem)?;
        theorems.push(theorem);
    }
    file(terms, &named(with_cited(theorems.into_iter(), budget)?), budget)
}

fn named(lemmas: Vec<&Arc<Theorem>>) -> Vec<(&str, &Theorem)> {
    lemmas.into_iter().map(|lemma| (lemma.name(), &**lemma)).collect()
}

/// A certificate is looked for, if that has not been done.
fn theorem_of(terms: &mut Terms, verdict: &Verdict, budget: &Budget) -> Written<Arc<Theorem>> {
    let backing = match (verdict.ruling, &verdict.backing) {
        (Ruling::True, Some(backing)) => backing,
        (Ruling::True, None) => {
            return Err(refused(
                "it has no certificate; only `==`, `<=` and `refines` between languages do, and no search through a list",
            ));
        }
        (Ruling::False, _) => return Err(refused("the claim is false")),
        (Ruling::Unknown, _) => return Err(refused("the claim has not been proved")),
        _ => return Err(refused("this is a comparison and no claim; state it with `==` or `<=`")),
    };
    let theorem = backing.theorem(&mut Context::new(terms, budget, None))?;
    let theorem = theorem.map_err(|gap| uncertified(terms, "the claim", gap))?;
    require_certificate(terms, "the claim", &theorem)?;
    Ok(theorem)
}

fn require_certificate(terms: &Terms, what: &str, theorem: &Theorem) -> Written<()> {
    match theorem.grounds().assumed.first() {
        Some(&step) => Err(uncertified(terms, what, Gap::Step(step))),
        None => Ok(()),
    }
}

fn refused(why: &str) -> Unexported {
    Unexported::Refused(why.into())
}

fn uncertified(terms: &Terms, what: &str, gap: Gap) -> Unexported {
    if gap == Gap::Translation {
        return refused(
            "an automaton or a grammar has no statement in Lean; state the claim of `expression(X)`",
        );
    }
    let why = String::from_iter(lacking(terms, gap).pieces().map(|(_, text)| text));
    Unexported::Refused(format!("{what} is not certified: {why}"))
}

/// The file with these named theorems. Each must be certified, and stand after the lemmas that it cites.
fn file(terms: &mut Terms, theorems: &[(&str, &Theorem)], budget: &Budget) -> Written<String> {
    // Where two lemmas have one name, the later has replaced the earlier, and keeps it.
    let mut names = Names::of_theorems();
    let mut spellings = Vec::from_iter(theorems.iter().rev().map(|(name, _)| names.fresh(name)));
    spellings.reverse();

    let mut exported = Vec::<Exported<'_>>::new();
    for (&(_, theorem), name) in theorems.iter().zip(spellings) {
        let next = Script::new(terms, &exported, budget).export(name, theorem)?;
        exported.push(next);
    }

    let mut own = String::from("/-! # The evidence\n\nThe certificates, as data for the checker. -/\n\n");
    own.push_str("namespace Evidence\nopen Checker Checker.Term\n\n");
    own.extend(exported.iter().map(|theorem| theorem.evidence.as_str()));
    own.push_str("end Evidence\n\n/-! # The theorems -/\n\n");
    own.extend(exported.iter().map(|theorem| theorem.text.as_str()));
    let file = format!("{HEADING}\n{}end Checker\nend\n\n{own}", library::needed_by(&own));
    budget.allow_output(file.len() as u64)?;
    Ok(Seal::LEAN.sealed(&file))
}
