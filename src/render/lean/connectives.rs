//! The tactics that lead from a formula down to its relations, as the checker goes.

use super::script::{Local, Script, conjunct, conjunction, disjunction};
use super::signature::with_symbols;
use super::{Written, fault};
use crate::checker::Certificate;
use crate::objects::formula::Formula;
use std::slice::Iter;

impl Script<'_, '_> {
    pub fn prove(&mut self, goal: &Formula, evidence: &Certificate) -> Written<()> {
        match (goal, evidence) {
            (Formula::Relation { .. }, Certificate::Relation(proof)) => self.relation_by(proof),
            (Formula::And(parts), Certificate::Parts(evidence)) => {
                let mut proofs = Vec::new();
                for (place, (part, evidence)) in parts.iter().zip(evidence).enumerate() {
                    let proof = self.have(&format!("part{}", place + 1), part, evidence)?;
                    self.assume(part, &proof)?;
                    proofs.push(proof);
                }
                self.line(&format!("exact {}", conjunction(&proofs)))
            }
            (Formula::Or(parts), Certificate::Choice(place, evidence)) => {
                self.line(&format!("refine {}", disjunction("?_", *place, parts.len())))?;
                self.prove(parts.get(*place).ok_or_else(fault)?, evidence)
            }
            (Formula::Implies(premise, conclusion), _) => self.implication(premise, conclusion, evidence),
            (Formula::Iff(left, right), Certificate::Parts(evidence))
                if let [forth, back] = &evidence[..] =>
            {
                self.line("constructor")?;
                self.block("case mp =>", |script| script.implication(left, right, forth))?;
                self.block("case mpr =>", |script| script.implication(right, left, back))
            }
            (Formula::Forall(variables, body), Certificate::Fresh(symbols, evidence)) => {
                for (&variable, &symbol) in variables.iter().zip(symbols) {
                    let name = self.bind(symbol, variable);
                    self.line(&format!("intro {name}"))?;
                    self.locals.push(Local::Variable(symbol, name));
                }
                let body = with_symbols(self.terms, body, variables, symbols, self.budget)?;
                self.prove(&body, evidence)
            }
            _ => Err(fault()),
        }
    }

    /// Proves `formula` on the side, and gives the name of that proof.
    pub fn have(&mut self, name: &str, formula: &Formula, evidence: &Certificate) -> Written<String> {
        let name = self.names.fresh(name);
        let opening = format!("have {name} : {} := by", self.formula(formula)?);
        self.block(&opening, |script| script.prove(formula, evidence))?;
        Ok(name)
    }

    fn implication(
        &mut self,
        premise: &Formula,
        conclusion: &Formula,
        evidence: &Certificate,
    ) -> Written<()> {
        let Certificate::Parts(cases) = evidence else { return Err(fault()) };
        let name = self.names.fresh("premise");
        self.line(&format!("intro {name}"))?;
        self.suppose(premise, &name)?;
        self.by_cases(vec![(premise, name)], conclusion, &mut cases.iter())
    }

    fn suppose(&mut self, premise: &Formula, name: &str) -> Written<()> {
        self.locals.push(Local::Premise(premise.clone(), name.into()));
        self.assume(premise, name)
    }

    /// Splits each `or` of the `premises`, in the order of their [cases](Formula::cases).
    pub fn by_cases(
        &mut self,
        mut premises: Vec<(&Formula, String)>,
        goal: &Formula,
        cases: &mut Iter<'_, Certificate>,
    ) -> Written<()> {
        premises.reverse();
        while let Some((premise, proof)) = premises.pop() {
            self.budget.tick()?;
            match premise {
                Formula::And(parts) => {
                    for (place, part) in parts.iter().enumerate().rev() {
                        premises.push((part, conjunct(&proof, place, parts.len())));
                    }
                }
                Formula::Or(ways) if ways.is_empty() => return self.line(&format!("exact {proof}.elim")),
                Formula::Or(ways) => {
                    let name = self.names.fresh("way");
                    self.line(&format!("match {proof} with"))?;
                    for (place, way) in ways.iter().enumerate() {
                        self.block(&format!("| {} =>", disjunction(&name, place, ways.len())), |script| {
                            script.suppose(way, &name)?;
                            let later = premises.iter().rev().cloned();
                            script.by_cases(
                                [(way, name.clone())].into_iter().chain(later).collect(),
                                goal,
                                cases,
                            )
                        })?;
                    }
                    return Ok(());
                }
                _ => {}
            }
        }
        self.prove(goal, cases.next().ok_or_else(fault)?)
    }
}
