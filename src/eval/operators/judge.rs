//! Decides a proposition: premises join the theory, and each conclusion goes to the prover.

use super::{connectives, relations};
use crate::algorithms::decide::Side;
use crate::algorithms::theory::{self, Entailment, Question, Refutation};
use crate::base::limits::Limited;
use crate::eval::context::Context;
use crate::eval::report::failure::{Failure, Fallible};
use crate::eval::report::reason::{Reason, Ruling, Specimen};
use crate::eval::report::trace::Trace;
use crate::eval::theories::is_free;
use crate::eval::theories::proposition::{
    Assignment, Comparison, Reading, Shape, conjuncts, not_nullable, stated,
};
use crate::eval::value::{Ending, Findings, Part, Verdict};
use crate::objects::pomset::Pomsets;
use crate::objects::term::{Form, Term};
use crate::objects::theory::{Statement, Theory};
use crate::syntax::relations::Relation;
use crate::syntax::tree::{Connective, Quantifier};
use std::sync::Arc;

/// A long conjunction passes on only its latest parts, or each would be slower than the one before.
const MOST_LEMMAS: usize = 24;

#[derive(Clone, Copy)]
struct Fact {
    statement: Statement,
    /// Whether it holds only with the exchange law.
    is_refinement: bool,
}

#[derive(Default)]
pub struct Judge {
    /// `None` in a law, whose variables are languages. An algebra that refutes it then settles nothing.
    theory: Option<Arc<Theory>>,
    premises: Vec<Fact>,
    not_nullable: Vec<Term>,
    lemmas: Vec<Fact>,
    pub has_used_premises: bool,
    pub is_of_languages_only: bool,
    pub has_used_exchange: bool,
    /// Whether some algebra refutes a part of a law, so that no lemma can help.
    pub has_met_refutation: bool,
}

impl Judge {
    pub fn in_theory(theory: &Arc<Theory>) -> Self {
        Self { theory: Some(theory.clone()), ..Self::default() }
    }

    pub fn of_laws() -> Self {
        Self::default()
    }

    pub fn verdict(&mut self, context: &mut Context<'_>, claim: &Part) -> Fallible<Verdict> {
        let Some(proposition) = stated(&claim.verdict) else { return Ok(Verdict::clone(&claim.verdict)) };
        let (budget, parts) = (context.budget, &proposition.parts[..]);
        let verdict = budget.descend(|| match &proposition.shape {
            Shape::Relation(comparison) => self.relation(context, comparison),
            Shape::Not if self.theory.is_none() => Ok(Verdict::new(Ruling::Unknown)),
            Shape::Not => self.verdict(context, &parts[0]).map(Verdict::negated),
            Shape::Fresh(_) => self.verdict(context, &parts[0]),
            Shape::Chain => connectives::until_false(parts.iter().map(|step| self.part(context, step)))
                .map(connectives::chain),
            Shape::Each(quantifier, assignments) => self.each(context, *quantifier, assignments, parts),
            Shape::Connective(Connective::Implies) => self.implication(context, &parts[0], &parts[1]),
            Shape::Connective(Connective::Iff) => self.equivalence(context, &parts[0], &parts[1]),
            &Shape::Connective(connective @ (Connective::And | Connective::Or)) => {
                let left = self.part(context, &parts[0])?;
                match connectives::settled_by(connective, &left) {
                    Some(verdict) => Ok(verdict),
                    None => Ok(connectives::join(connective, [left, self.part(context, &parts[1])?])),
                }
            }
        })?;
        // That a law fails of fresh letters says something only of relations and their conjunctions.
        let is_equational = matches!(
            proposition.shape,
            Shape::Relation(_)
                | Shape::Chain
                | Shape::Connective(Connective::And)
                | Shape::Each(Quantifier::Forall, _)
        );
        let is_void = self.theory.is_none() && verdict.ruling == Ruling::False && !is_equational;
        Ok(if is_void { Verdict::new(Ruling::Unknown) } else { verdict })
    }

    fn part(&mut self, context: &mut Context<'_>, claim: &Part) -> Fallible<Part> {
        Ok(Part { verdict: Arc::new(self.verdict(context, claim)?), ..claim.clone() })
    }

    /// A quantifier over lists.
    pub fn each(
        &mut self,
        context: &mut Context<'_>,
        quantifier: Quantifier,
        assignments: &[Assignment],
        instances: &[Part],
    ) -> Fallible<Verdict> {
        let decisive = Ruling::from(quantifier == Quantifier::Exists);
        let (mut findings, mut ruling) = (Findings::new(quantifier, Ending::Exhausted), decisive.opposite());
        let mut told = Vec::new();
        for (assignment, instance) in assignments.iter().zip(instances) {
            let instance = self.part(context, instance)?;
            let own = instance.verdict.ruling;
            findings.checked += 1;
            findings.undecided += u64::from(own == Ruling::Unknown);
            if own == decisive || (own == Ruling::Unknown && findings.undecided == 1) {
                (ruling, told, findings.assignment) =
                    (own, connectives::smallest(&instance), assignment.clone().into());
            }
            if own == decisive {
                findings.ending = Ending::Found { is_least: findings.undecided == 0, is_in_list: true };
                break;
            }
        }
        Ok(Verdict { parts: told.into(), ..Verdict::new(ruling).finding(findings) })
    }

    fn equivalence(&mut self, context: &mut Context<'_>, left: &Part, right: &Part) -> Fallible<Verdict> {
        let mut ruling = Ruling::True;
        let mut told = Vec::new();
        for (premise, conclusion, side) in [(left, right, Side::Left), (right, left, Side::Right)] {
            let verdict = self.implication(context, premise, conclusion)?;
            let is_decisive = verdict.ruling == Ruling::False;
            if is_decisive || (verdict.ruling == Ruling::Unknown && ruling == Ruling::True) {
                ruling = verdict.ruling;
                told = vec![(side, Part { verdict: Arc::new(verdict), ..conclusion.clone() })];
            }
            if is_decisive {
                break;
            }
        }
        let (sides, parts): (Vec<_>, Vec<_>) = told.into_iter().unzip();
        Ok(Verdict { parts: parts.into(), ..Verdict::new(ruling) }
            .because(sides.into_iter().map(Reason::Assuming)))
    }

    fn implication(
        &mut self,
        context: &mut Context<'_>,
        premise: &Part,
        conclusion: &Part,
    ) -> Fallible<Verdict> {
        let conjuncts = conjuncts(premise, context.budget)?;
        if conjuncts.iter().any(|part| part.verdict.ruling == Ruling::False) {
            return Ok(Verdict::new(true));
        }
        let outer = (self.premises.len(), self.not_nullable.len(), self.lemmas.len());
        // A law may have a premise that the prover cannot take. What is proved without it still holds.
        for proposition in conjuncts.iter().filter_map(|part| stated(&part.verdict)) {
            if let Shape::Relation(comparison) = &proposition.shape {
                let is_refinement = comparison.reading == Reading::Refinement;
                self.premises.extend(
                    statement(context, comparison)?.map(|statement| Fact { statement, is_refinement }),
                );
            } else {
                self.not_nullable.extend(not_nullable(context, proposition));
            }
        }
        let verdict = self.verdict(context, conclusion);
        self.premises.truncate(outer.0);
        self.not_nullable.truncate(outer.1);
        self.lemmas.truncate(outer.2);
        verdict
    }

    fn relation(&mut self, context: &mut Context<'_>, comparison: &Comparison) -> Fallible<Verdict> {
        let has_exchange = self.has_exchange(comparison.reading == Reading::Refinement);
        let is_free = self.theory.as_deref().is_none_or(is_free)
            && !self.has_operators(context, comparison)?
            && self.not_nullable.is_empty()
            && usable(&self.premises, has_exchange).next().is_none();
        let plain = match comparison.reading {
            // Membership has no witness to show.
            Reading::Inclusion if has_exchange => Some(Relation::Refines),
            Reading::Inclusion if self.theory.is_some() => Some(Relation::AtMost),
            Reading::Equation | Reading::ConverseInclusion if has_exchange => None,
            _ => Some(comparison.relation),
        };
        if let Some(relation) = plain.filter(|_| is_free) {
            let outer = std::mem::replace(&mut context.site, comparison.site.clone());
            let verdict = relations::decide(
                context,
                relation,
                &comparison.sides[0],
                &comparison.sides[1],
                Default::default(),
            );
            context.site = outer;
            return verdict;
        }
        let Some(goal) = statement(context, comparison)? else { return Ok(Verdict::new(Ruling::Unknown)) };
        let (ruling, reason) = self.entails(context, goal, has_exchange, None)?;
        let failing = refutation(&reason).map(|refutation| {
            let is_left =
                (refutation.failed[0] == goal.left) != (comparison.reading == Reading::ConverseInclusion);
            Reason::LargerSide(if is_left { Side::Left } else { Side::Right })
        });
        Ok(with_witness(context, Verdict::new(ruling).because([reason]).because(failing))?)
    }

    fn has_operators(&self, context: &Context<'_>, comparison: &Comparison) -> Limited<bool> {
        let sides = Vec::from_iter(comparison.sides.iter().filter_map(|side| side.expression().ok()));
        Ok(self.theory.is_some() && crate::eval::theories::applications::occur_in(context, &sides)?)
    }

    fn has_exchange(&self, is_refinement: bool) -> bool {
        is_refinement || self.theory.as_ref().is_some_and(|theory| theory.has_exchange)
    }

    /// `direction` is the lower side, where both are asked apart.
    pub fn entails(
        &mut self,
        context: &mut Context<'_>,
        goal: Statement,
        is_refinement: bool,
        direction: Option<Side>,
    ) -> Fallible<(Ruling, Reason)> {
        let has_exchange = self.has_exchange(is_refinement);
        let mut theory = Theory { has_exchange, ..self.theory.as_deref().cloned().unwrap_or_default() };
        theory.rows.extend(usable(&self.premises, has_exchange));
        context.budget.spend(theory.rows.len())?;
        let latest = &self.lemmas[self.lemmas.len().saturating_sub(MOST_LEMMAS)..];
        let lemmas = Vec::from_iter(usable(latest, has_exchange));
        let mut not_nullable = self.not_nullable.clone();
        // In a law, a letter that is no variable is its own language.
        for row in theory.rows.iter().filter(|_| self.theory.is_none()) {
            for side in [row.left, row.right] {
                let terms = &*context.terms;
                let is_letter = |&e: &Term| matches!(terms.form(e), Form::Letter(a) if terms.alphabet.symbol_name(a).is_none());
                let letters = terms.subterms(side, context.budget)?.into_iter().filter(is_letter);
                not_nullable.extend(Vec::from_iter(letters.filter(|e| !not_nullable.contains(e))));
            }
        }
        let question = Question { theory: &theory, lemmas: &lemmas, not_nullable: &not_nullable, goal };
        let entailment = Arc::new(match self.theory {
            Some(_) => match theory::entails(context.terms, question, context.budget)? {
                Entailment::Refuted(Refutation { failed, .. })
                    if !theory.schemas.is_empty() || context.terms.alphabet.has_applications() =>
                {
                    Entailment::Unknown { open: failed, tried: Vec::new() }
                }
                entailment => entailment,
            },
            None => theory::prove(context.terms, question, context.budget)?,
        });
        let ruling = match &*entailment {
            Entailment::Proved(proof) => {
                self.lemmas.push(Fact { statement: goal, is_refinement: has_exchange });
                self.has_used_premises = true;
                self.is_of_languages_only |= proof.is_of_languages_only();
                self.has_used_exchange |= has_exchange;
                Ruling::True
            }
            Entailment::Refuted(_) if self.theory.is_none() => {
                self.has_met_refutation = true;
                Ruling::Unknown
            }
            Entailment::Refuted(_) => Ruling::False,
            Entailment::Unknown { .. } => Ruling::Unknown,
        };
        context.record(|| Trace::Entailment(entailment.clone()));
        Ok((ruling, Reason::Entailment { entailment, direction }))
    }
}

fn refutation(reason: &Reason) -> Option<&Refutation> {
    let Reason::Entailment { entailment, .. } = reason else { return None };
    if let Entailment::Refuted(refutation) = &**entailment { Some(refutation) } else { None }
}

/// Adds the first witness of its refutations as a pomset, which is what any other comparison has.
pub(super) fn with_witness(context: &Context<'_>, verdict: Verdict) -> Limited<Verdict> {
    let Some(witness) = verdict.reasons.iter().filter_map(refutation).find_map(Refutation::witness) else {
        return Ok(verdict);
    };
    let mut pomsets = Pomsets::default();
    let pomset = pomsets.of_term(context.terms, witness, context.budget)?;
    Ok(verdict.because([Reason::Witness(Specimen { pomsets: Arc::new(pomsets), pomset })]))
}

fn usable(facts: &[Fact], has_exchange: bool) -> impl Iterator<Item = Statement> {
    facts.iter().filter(move |fact| has_exchange || !fact.is_refinement).map(|fact| fact.statement)
}

/// `None` for a relation of a law with a side that is not rational.
fn statement(context: &mut Context<'_>, comparison: &Comparison) -> Fallible<Option<Statement>> {
    match comparison.statement(context) {
        Err(Failure::Mistake(_)) => Ok(None),
        statement => statement.map(Some),
    }
}
