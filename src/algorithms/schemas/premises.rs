//! The premises and rows of a lemma that are no relations.

use super::ledger::Ledger;
use super::{Citation, Problem, entails};
use crate::algorithms::theory::{Entailment, Question};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::checker::Certificate;
use crate::objects::formula::{Formula, Substitution};
use crate::objects::term::{Form, Term, Terms};
use crate::objects::theory::{Schema, Theory};
use rustc_hash::FxHashSet;

/// The `facts` by which the checker sees that `e` is not nullable, if it is not.
pub fn not_nullable(
    ledger: &Ledger<'_>,
    problem: &Problem<'_>,
    e: Term,
    facts: &[usize],
) -> Limited<Option<Vec<usize>>> {
    if !problem.is_of_languages {
        return Ok(None);
    }
    let mut lacking = FxHashSet::from_iter(problem.question.not_nullable.iter().copied());
    let mut bounds = Vec::new();
    loop {
        if lacks_one(ledger, e, &mut lacking)? {
            return Ok(Some(bounds));
        }
        let before = bounds.len();
        for &fact in facts {
            let [lower, upper] = ledger.sides(fact);
            if lacks_one(ledger, upper, &mut lacking)? && lacking.insert(lower) {
                bounds.push(fact);
            }
        }
        if bounds.len() == before {
            return Ok(None);
        }
    }
}

fn lacks_one(ledger: &Ledger<'_>, e: Term, lacking: &mut FxHashSet<Term>) -> Limited<bool> {
    for part in ledger.terms.subterms(e, ledger.budget)? {
        let lacks = match ledger.terms.form(part).try_map(|operand| Ok(lacking.contains(&operand)))? {
            Form::Zero => true,
            Form::Letter(letter) => ledger.terms.alphabet.symbol_name(letter).is_none(),
            Form::Sum(f, g) => f && g,
            Form::Seq(f, g) | Form::Par(f, g) => f || g,
            Form::One | Form::Star(_) | Form::Dagger(_) => false,
        };
        if lacks {
            lacking.insert(part);
        }
    }
    Ok(lacking.contains(&e))
}

/// A certificate of a schema that the citation at `origin` asks for, found without that citation.
pub fn certificate(
    terms: &mut Terms,
    problem: &Problem<'_>,
    origin: usize,
    schema: &Formula,
    budget: &Budget,
) -> Limited<Option<Certificate>> {
    let others = problem.citations.iter().enumerate().filter(|&(place, _)| place != origin);
    let citations = Vec::from_iter(others.map(|(_, citation)| citation.clone()));
    // A schema of the theory that asked for another would be asked again, and again.
    if origin >= problem.citations.len() {
        return Ok(None);
    }
    Certifier { terms, problem, citations: &citations, budget }.prove(problem.question.theory, schema)
}

struct Certifier<'a> {
    terms: &'a mut Terms,
    problem: &'a Problem<'a>,
    citations: &'a [Citation],
    budget: &'a Budget,
}

impl Certifier<'_> {
    fn prove(&mut self, theory: &Theory, formula: &Formula) -> Limited<Option<Certificate>> {
        let budget = self.budget;
        let parts = match formula {
            &Formula::Relation { statement, .. } => {
                let question = Question { theory, goal: statement, ..self.problem.question };
                let answer = budget.descend(|| {
                    entails(self.terms, question, self.citations, self.problem.is_of_languages, budget)
                })?;
                let Entailment::Proved(proved) = answer.entailment else { return Ok(None) };
                return Ok(Some(Certificate::Relation(proved.proof)));
            }
            Formula::NotNullable(_) | Formula::Or(_) => return Ok(None),
            Formula::Forall(variables, body) => {
                let mut fresh = Vec::new();
                let mut images = Substitution::default();
                for &variable in variables {
                    // No symbol is as new as the alphabet is long.
                    let name =
                        format!("{}''{}", self.terms.alphabet.name(variable), self.terms.alphabet.len());
                    let symbol = self.terms.alphabet.symbol(&name);
                    fresh.push(symbol);
                    images.insert(variable, self.terms.make(Form::Letter(symbol)));
                }
                let Some(body) = body.substituted(&images, self.terms, budget)? else { return Ok(None) };
                return Ok(self.prove(theory, &body)?.map(|body| Certificate::Fresh(fresh, Box::new(body))));
            }
            Formula::Implies(premise, conclusion) => {
                return self.prove_implication(theory, premise, conclusion);
            }
            Formula::Iff(left, right) => {
                vec![self.prove_implication(theory, left, right), self.prove_implication(theory, right, left)]
            }
            Formula::And(parts) => parts.iter().map(|part| self.prove(theory, part)).collect(),
        };
        Ok(parts.into_iter().collect::<Limited<Option<_>>>()?.map(Certificate::Parts))
    }

    fn prove_implication(
        &mut self,
        theory: &Theory,
        premise: &Formula,
        conclusion: &Formula,
    ) -> Limited<Option<Certificate>> {
        let mut parts = Vec::new();
        for case in premise.cases(self.budget)? {
            let mut theory = theory.clone();
            for assumption in case {
                match *assumption {
                    Formula::Relation { statement, is_refinement }
                        if theory.has_exchange || !is_refinement =>
                    {
                        theory.rows.push(statement)
                    }
                    Formula::Relation { .. } | Formula::NotNullable(_) => {}
                    _ => theory
                        .schemas
                        .push(Schema { formula: assumption.clone().into(), place: theory.rows.len() }),
                }
            }
            let Some(part) = self.prove(&theory, conclusion)? else { return Ok(None) };
            parts.push(part);
        }
        Ok(Some(Certificate::Parts(parts)))
    }
}
