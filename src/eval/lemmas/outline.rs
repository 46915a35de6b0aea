//! The proof of a lemma, relation by relation, for a trace or a paper.

use crate::algorithms::theory::Proved;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::checker::{Certificate, Theorem};
use crate::objects::formula::Formula;
use crate::objects::theory::{Statement, Theory};

pub struct Passage {
    /// The premises that are assumed here, in this case of any `or`.
    pub premises: Vec<Formula>,
    /// Its theory has the lemma's rows and those premises.
    pub proved: Proved,
}

pub fn passages(lemma: &Theorem, budget: &Budget) -> Limited<Vec<Passage>> {
    let theory = super::theory_of(lemma).unwrap_or_default();
    let mut walk = Walk { theory, premises: Vec::new(), earlier: Vec::new(), passages: Vec::new(), budget };
    walk.formula(&lemma.claim().conclusion, lemma.certificate())?;
    Ok(walk.passages)
}

struct Walk<'a> {
    theory: Theory,
    premises: Vec<Formula>,
    earlier: Vec<Statement>,
    passages: Vec<Passage>,
    budget: &'a Budget,
}

impl Walk<'_> {
    /// The checker has accepted `certificate`, so it has the shape of `formula`.
    fn formula(&mut self, formula: &Formula, certificate: &Certificate) -> Limited<()> {
        match (formula, certificate) {
            (&Formula::Relation { statement, is_refinement }, Certificate::Relation(proof)) => {
                let mut theory = self.theory.clone();
                theory.has_exchange |= is_refinement;
                self.premises.iter().for_each(|premise| super::add_row(&mut theory, premise));
                self.budget.spend(theory.rows.len() + self.earlier.len() + proof.steps.len())?;
                let mut proof = proof.clone();
                // The proof of a law has no numbered line of its own.
                if !proof.steps.iter().any(|step| step.is_line) {
                    proof.conclusions.iter().for_each(|&place| proof.steps[place].is_line = true);
                }
                let proved = Proved { goal: statement, theory, lemmas: self.earlier.clone(), proof };
                self.passages.push(Passage { premises: self.premises.clone(), proved });
                self.earlier.push(statement);
                Ok(())
            }
            (Formula::And(parts), Certificate::Parts(own)) => {
                parts.iter().zip(own).try_for_each(|(part, certificate)| self.formula(part, certificate))
            }
            (Formula::Or(parts), Certificate::Choice(place, own)) => self.formula(&parts[*place], own),
            (Formula::Forall(_, body), Certificate::Fresh(_, own)) => self.formula(body, own),
            (Formula::Implies(premise, conclusion), _) => self.implication(premise, conclusion, certificate),
            (Formula::Iff(left, right), Certificate::Parts(both)) => {
                self.implication(left, right, &both[0])?;
                self.implication(right, left, &both[1])
            }
            _ => Ok(()),
        }
    }

    fn implication(
        &mut self,
        premise: &Formula,
        conclusion: &Formula,
        certificate: &Certificate,
    ) -> Limited<()> {
        let Certificate::Parts(certificates) = certificate else { return Ok(()) };
        for (case, certificate) in premise.cases(self.budget)?.into_iter().zip(certificates) {
            let premises = self.premises.len();
            let earlier = self.earlier.len();
            self.premises.extend(case.into_iter().cloned());
            self.formula(conclusion, certificate)?;
            self.premises.truncate(premises);
            self.earlier.truncate(earlier);
        }
        Ok(())
    }
}
