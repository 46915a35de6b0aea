//! Lemmas: claims that have been proved under a name, and their citations.
//!
//! A lemma is a theorem of the checker. [`proving`](super::operators::proving) makes one,
//! [`citing`](super::operators::citing) offers it to the search for
//! instances, and [`storing`] takes it to a saved session and back. The checker alone decides whether a
//! citation holds, so none can assume anything.

pub mod outline;
pub mod storing;

use super::backing::{Certification, Gap};
use super::context::Context;
use super::report::failure::Fallible;
use super::report::lemma::LemmaFault;
use super::report::trace::Trace;
use super::value::Value;
use crate::algorithms::schemas::Citation;
use crate::algorithms::theory::Entailment;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::checker::{Certificate, Rule, Source, Theorem};
use crate::objects::alphabet::Letter;
use crate::objects::formula::Formula;
use crate::objects::term::Terms;
use crate::objects::theory::{Schema, Theory};
use crate::syntax::span::Span;
use std::sync::Arc;

#[derive(Clone)]
pub enum Lemma {
    Theorem(Arc<Theorem>),
    /// About automata or grammars. The checker has no statement for it, so it cannot be cited.
    Decided {
        name: Arc<str>,
        claim: Arc<str>,
    },
}

impl Lemma {
    pub fn name(&self) -> &str {
        match self {
            Self::Theorem(theorem) => theorem.name(),
            Self::Decided { name, .. } => name,
        }
    }

    pub fn theorem(&self) -> Option<&Arc<Theorem>> {
        if let Self::Theorem(theorem) = self { Some(theorem) } else { None }
    }

    pub fn is_certified(&self) -> bool {
        self.theorem().is_some_and(|theorem| theorem.is_certified())
    }

    pub fn certification(&self) -> Certification {
        let Self::Theorem(theorem) = self else { return Certification::Decided(Gap::Translation) };
        match theorem.grounds().assumed.first() {
            Some(&sides) => Certification::Decided(Gap::Step(sides)),
            None => Certification::Certified(vec![theorem.clone()]),
        }
    }

    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Theorem(one), Self::Theorem(other)) => are_same(one, other),
            (Self::Decided { claim, .. }, Self::Decided { claim: other, .. }) => Arc::ptr_eq(claim, other),
            _ => false,
        }
    }

    /// The lemmas of a value that is one, or is a list of nothing else.
    pub fn all_in(value: &Value, terms: &mut Terms, budget: &Budget) -> Limited<Option<Vec<Self>>> {
        let list = match value {
            Value::Lemma(lemma) => return Ok(Some(vec![lemma.clone()])),
            Value::List(list) if list.len() > 0 => list,
            _ => return Ok(None),
        };
        let mut lemmas = Vec::new();
        for index in 0..list.len() {
            let Value::Lemma(lemma) = list.item(index, terms, budget)? else { return Ok(None) };
            lemmas.push(lemma);
        }
        Ok(Some(lemmas))
    }
}

/// Each saved lemma has its own copy of those that it cites, so an address does not tell.
pub fn are_same(one: &Theorem, other: &Theorem) -> bool {
    one.name() == other.name() && one.claim() == other.claim()
}

/// Those of its outermost quantifiers, in order.
pub fn variables(lemma: &Theorem) -> Vec<Letter> {
    let mut variables = Vec::new();
    let mut formula = &lemma.claim().conclusion;
    while let Formula::Forall(bound, body) = formula {
        variables.extend(bound);
        formula = body;
    }
    variables
}

/// The lemmas that its own proof has an instance of, in the order of their first use.
pub fn cited<'t>(lemma: &'t Theorem, budget: &Budget) -> Limited<Vec<&'t Arc<Theorem>>> {
    let mut cited = Vec::<&Arc<Theorem>>::new();
    let mut pending = vec![lemma.certificate()];
    while let Some(certificate) = pending.pop() {
        let proof = match certificate {
            Certificate::Relation(proof) => proof,
            Certificate::Parts(parts) => {
                pending.extend(parts.iter().rev());
                continue;
            }
            Certificate::Choice(_, inner) | Certificate::Fresh(_, inner) => {
                pending.push(inner);
                continue;
            }
        };
        for step in &proof.steps {
            budget.spend(1 + cited.len())?;
            let Rule::Instance(instance) = &step.rule else { continue };
            pending.extend(instance.schemas.iter().map(|(_, certificate)| certificate));
            if let Source::Lemma(source) = &instance.source
                && !cited.iter().any(|known| are_same(known, source))
            {
                cited.push(source);
            }
        }
    }
    Ok(cited)
}

/// The `lemmas` and all that they rest on, each once, and after those that it cites.
pub fn with_cited<'t>(
    lemmas: impl DoubleEndedIterator<Item = &'t Arc<Theorem>>,
    budget: &Budget,
) -> Limited<Vec<&'t Arc<Theorem>>> {
    let mut ordered = Vec::<&Arc<Theorem>>::new();
    let mut pending = Vec::from_iter(lemmas.rev().map(|lemma| (lemma, false)));
    while let Some((lemma, is_ready)) = pending.pop() {
        budget.spend(1 + ordered.len())?;
        if ordered.iter().any(|known| are_same(known, lemma)) {
            continue;
        }
        if is_ready {
            ordered.push(lemma);
        } else {
            pending.push((lemma, true));
            pending.extend(cited(lemma, budget)?.into_iter().rev().map(|source| (source, false)));
        }
    }
    Ok(ordered)
}

/// The theory that it was proved in. `None` if it is a lemma of languages.
pub fn theory_of(lemma: &Theorem) -> Option<Theory> {
    let claim = lemma.claim();
    let mut theory =
        Theory { tests: claim.tests.clone(), has_exchange: claim.has_exchange, ..Theory::default() };
    claim.rows.iter().for_each(|row| add_row(&mut theory, row));
    (!claim.is_of_languages).then_some(theory)
}

fn add_row(theory: &mut Theory, row: &Formula) {
    match row {
        &Formula::Relation { statement, .. } => theory.rows.push(statement),
        _ => theory.schemas.push(Schema { formula: Arc::new(row.clone()), place: theory.rows.len() }),
    }
}

/// Under `trace`, a lemma or a list of them shows the proofs that it holds.
pub fn record_proofs(context: &mut Context<'_>, value: &Value) -> Limited<()> {
    let lemmas = Lemma::all_in(value, context.terms, context.budget)?.unwrap_or_default();
    for theorem in lemmas.iter().filter_map(Lemma::theorem) {
        for passage in outline::passages(theorem, context.budget)? {
            context.record(|| Trace::Entailment(Arc::new(Entailment::Proved(passage.proved))));
        }
    }
    Ok(())
}

/// With the instances left to the search.
pub fn in_general(lemma: &Arc<Theorem>) -> Citation {
    Citation { source: Source::Lemma(lemma.clone()), arguments: None }
}

/// The theorems of a lemma, or of a list of them.
pub fn theorems(context: &mut Context<'_>, value: &Value, span: Span) -> Fallible<Option<Vec<Arc<Theorem>>>> {
    let Some(lemmas) = Lemma::all_in(value, context.terms, context.budget)? else { return Ok(None) };
    let theorem = |lemma: &Lemma| match lemma.theorem() {
        Some(theorem) => Ok(theorem.clone()),
        None => Err(LemmaFault::NotOfExpressions(lemma.name().into()).at(span)),
    };
    lemmas.iter().map(theorem).collect::<Fallible<_>>().map(Some)
}
