//! The statement of a claim, and its certificate, as they are put together from those of its parts.

use super::proposition::{Reading, Shape, conjuncts, not_nullable, stated};
use crate::checker::{Certificate, Proof};
use crate::eval::context::Context;
use crate::eval::report::failure::{Failure, Fallible};
use crate::eval::report::reason::Ruling;
use crate::eval::value::Part;
use crate::objects::alphabet::Letter;
use crate::objects::formula::{Formula, MOST_NESTED_CONNECTIVES};
use crate::objects::theory::Statement;
use crate::syntax::tree::{Connective, Quantifier};

/// The checker has not seen it yet.
pub struct Draft {
    pub formula: Formula,
    pub certificate: Certificate,
    /// How deeply its connectives nest.
    pub depth: usize,
}

impl Draft {
    /// For a part that says nothing of languages, or that is checked apart.
    pub fn nothing() -> Self {
        Self { formula: Formula::TRUE, certificate: Certificate::default(), depth: 0 }
    }

    pub fn relation(statement: Statement, is_refinement: bool, proof: Proof) -> Self {
        let formula = Formula::Relation { statement, is_refinement };
        Self { formula, certificate: Certificate::Relation(proof), depth: 0 }
    }

    /// A conjunction of conjunctions is one, and a conjunction of one is that.
    pub fn all(drafts: impl IntoIterator<Item = Self>) -> Self {
        let mut formulas = Vec::new();
        let mut certificates = Vec::new();
        let mut depth = 0;
        for draft in drafts {
            match (draft.formula, draft.certificate) {
                // A long conjunction is not copied for each of its parts.
                (Formula::And(parts), Certificate::Parts(own)) if formulas.is_empty() => {
                    formulas = parts;
                    certificates = own;
                    depth = draft.depth;
                }
                (Formula::And(parts), Certificate::Parts(own)) => {
                    formulas.extend(parts);
                    certificates.extend(own);
                    depth = depth.max(draft.depth);
                }
                (formula, certificate) => {
                    formulas.push(formula);
                    certificates.push(certificate);
                    depth = depth.max(draft.depth + 1);
                }
            }
        }
        if formulas.len() == 1 {
            return Self { formula: formulas.remove(0), certificate: certificates.remove(0), depth };
        }
        Self { formula: Formula::And(formulas), certificate: Certificate::Parts(certificates), depth }
    }

    pub fn for_all(self, variables: &[Letter]) -> Self {
        if variables.is_empty() || self.formula == Formula::TRUE {
            return self;
        }
        Self {
            formula: Formula::Forall(variables.to_vec(), Box::new(self.formula)),
            certificate: Certificate::Fresh(variables.to_vec(), Box::new(self.certificate)),
            depth: self.depth + 1,
        }
    }

    /// The disjunction of this with the formulas before and after it.
    pub fn among(self, before: Vec<Formula>, after: Vec<Formula>) -> Self {
        if (before.is_empty() && after.is_empty()) || self.formula == Formula::TRUE {
            return self;
        }
        let certificate = Certificate::Choice(before.len(), Box::new(self.certificate));
        let parts = before.into_iter().chain([self.formula]).chain(after);
        Self { formula: Formula::Or(parts.collect()), certificate, depth: self.depth + 1 }
    }

    /// That `premise` implies a conclusion, from its draft in each of the premise's `cases`.
    pub fn implication(premise: &Formula, cases: &[Vec<&Formula>], mut drafts: Vec<Self>) -> Self {
        if *premise == Formula::TRUE || drafts.is_empty() {
            return drafts.pop().unwrap_or_else(Self::nothing);
        }
        if drafts.iter().any(|draft| draft.formula != drafts[0].formula) {
            return Self::all(cases.iter().zip(drafts).map(|(case, draft)| {
                let premise = Formula::And(case.iter().copied().cloned().collect());
                Self::implication(&premise, &[], vec![draft])
            }));
        }
        Self {
            formula: Formula::Implies(Box::new(premise.clone()), Box::new(drafts[0].formula.clone())),
            depth: drafts[0].depth + 1,
            certificate: Certificate::Parts(drafts.into_iter().map(|draft| draft.certificate).collect()),
        }
    }

    /// An `iff`, if these are an implication and its converse.
    pub fn equivalence(there: Self, back: Self) -> Self {
        let (Formula::Implies(left, right), Formula::Implies(premise, conclusion)) =
            (&there.formula, &back.formula)
        else {
            return Self::all([there, back]);
        };
        if left != conclusion || right != premise {
            return Self::all([there, back]);
        }
        Self {
            formula: Formula::Iff(left.clone(), right.clone()),
            depth: there.depth.max(back.depth),
            certificate: Certificate::Parts(vec![there.certificate, back.certificate]),
        }
    }
}

/// What `claim` says, without the conjuncts that the checker has no formula for. That is all that a premise
/// needs, since what is proved without one of its conjuncts still holds.
/// It `has_schemas` only in a theory: in a law, a fresh letter may stand for a narrower family than a schema's.
pub fn formula_of(context: &mut Context<'_>, claim: &Part, has_schemas: bool) -> Fallible<Formula> {
    conjunction(context, claim, 0, has_schemas)
}

fn conjunction(
    context: &mut Context<'_>,
    claim: &Part,
    depth: usize,
    has_schemas: bool,
) -> Fallible<Formula> {
    let mut parts = Vec::new();
    for conjunct in conjuncts(claim, context.budget)? {
        parts.extend(conjunct_formula(context, conjunct, depth, has_schemas)?);
    }
    Ok(if parts.len() == 1 { parts.remove(0) } else { Formula::And(parts) })
}

fn conjunct_formula(
    context: &mut Context<'_>,
    claim: &Part,
    depth: usize,
    has_schemas: bool,
) -> Fallible<Option<Formula>> {
    let Some(proposition) = stated(&claim.verdict) else {
        return Ok((claim.verdict.ruling == Ruling::False).then(|| Formula::Or(Vec::new())));
    };
    Ok(match &proposition.shape {
        Shape::Relation(comparison) => match comparison.statement(context) {
            // A side is not rational.
            Err(Failure::Mistake(_)) => None,
            statement => {
                let is_refinement = comparison.reading == Reading::Refinement;
                Some(Formula::Relation { statement: statement?, is_refinement })
            }
        },
        _ if has_schemas && super::schemas::is_schema(proposition) => {
            Some(super::schemas::formula(context, claim, claim)?)
        }
        Shape::Not => not_nullable(context, proposition).map(Formula::NotNullable),
        Shape::Connective(Connective::Or) | Shape::Each(Quantifier::Exists, _)
            if depth < MOST_NESTED_CONNECTIVES =>
        {
            let mut alternatives = Vec::new();
            for part in proposition.parts.iter() {
                match conjunction(context, part, depth + 1, has_schemas)? {
                    Formula::Or(own) => alternatives.extend(own),
                    formula if formula == Formula::TRUE => return Ok(None),
                    formula => alternatives.push(formula),
                }
            }
            Some(Formula::Or(alternatives))
        }
        _ => None,
    })
}
