//! An instance of a schema or a lemma, as the application of a hypothesis or of an earlier theorem.

use super::script::{Script, below, conjunct, conjunction, disjunction, halves, whole};
use super::{Written, fault};
use crate::checker::{Inequality, Instance, Source, Theorem};
use crate::eval::lemmas::are_same;
use crate::objects::alphabet::Letter;
use crate::objects::formula::{Formula, Substitution};
use crate::objects::term::{Form, Term};

/// One use of the rule.
pub struct Use<'u> {
    pub instance: &'u Instance,
    /// The instance's premises, with their proofs.
    pub proved: &'u [(Inequality, String)],
}

impl Script<'_, '_> {
    pub fn instance(&mut self, sides: Inequality, this: &Use<'_>) -> Written<String> {
        let (source, proof) = match &this.instance.source {
            Source::Schema(schema) => {
                (Formula::clone(schema), self.assumed.get(&**schema).ok_or_else(fault)?.clone())
            }
            Source::Lemma(lemma) => self.citation(lemma, this)?,
        };
        self.conclude(&source, proof, sides, this)?.ok_or_else(fault)
    }

    /// What `lemma` concludes here, and the application of its theorem to all its arguments.
    fn citation(&mut self, lemma: &Theorem, this: &Use<'_>) -> Written<(Formula, String)> {
        let earlier = self.earlier;
        let cited = earlier.iter().find(|known| are_same(known.theorem, lemma));
        let cited = cited.ok_or_else(fault)?;
        let signature = &cited.signature;
        self.class = self.class.max(cited.class);

        let mut application = vec![format!("Pomsh.{} (K := K)", cited.name)];
        application.extend(signature.operators.iter().map(|operator| self.operator(operator)));
        let mut images = Substitution::default();
        for element in &signature.elements {
            let image = match element.variable {
                Some(variable) => self.image(variable, this),
                None => self.terms.make(Form::Letter(element.letter)),
            };
            images.insert(element.letter, image);
            application.push(self.argument(image)?);
        }
        for test in signature.tests {
            application.push(format!("_ {}", self.tests.get(test).ok_or_else(fault)?));
        }
        for hypothesis in signature.rows.iter().chain(&signature.premises) {
            let hypothesis = self.substituted(hypothesis, &images)?;
            application.push(self.meet(&hypothesis, this)?.ok_or_else(fault)?);
        }
        for owed in &cited.owed {
            let owed = self.substituted(owed, &images)?;
            application.push(self.owe(owed));
        }
        Ok((self.substituted(&signature.conclusion, &images)?, format!("({})", application.join(" "))))
    }

    fn image(&mut self, variable: Letter, this: &Use<'_>) -> Term {
        let argument = this.instance.arguments.iter().rfind(|&&(known, _)| known == variable);
        argument.map_or_else(|| self.terms.make(Form::Letter(variable)), |&(_, image)| image)
    }

    fn substituted(&mut self, formula: &Formula, images: &Substitution) -> Written<Formula> {
        formula.substituted(images, self.terms, self.budget)?.ok_or_else(fault)
    }

    /// A proof of `sides` from the `proof` of `source`, if that is one of its conclusions.
    fn conclude(
        &mut self,
        source: &Formula,
        proof: String,
        sides: Inequality,
        this: &Use<'_>,
    ) -> Written<Option<String>> {
        self.budget.tick()?;
        match source {
            &Formula::Relation { statement, .. } => {
                let mut own = statement.inequalities().zip(halves(statement, &proof));
                Ok(own.find(|(own, _)| *own == sides).map(|(_, proof)| proof))
            }
            Formula::NotNullable(_) | Formula::Or(_) => Ok(None),
            Formula::And(parts) => {
                for (place, part) in parts.iter().enumerate() {
                    if let Some(found) =
                        self.conclude(part, conjunct(&proof, place, parts.len()), sides, this)?
                    {
                        return Ok(Some(found));
                    }
                }
                Ok(None)
            }
            Formula::Implies(premise, conclusion) => self.detach([premise, conclusion], proof, sides, this),
            Formula::Iff(left, right) => {
                match self.detach([left, right], format!("{proof}.mp"), sides, this)? {
                    Some(found) => Ok(Some(found)),
                    None => self.detach([right, left], format!("{proof}.mpr"), sides, this),
                }
            }
            Formula::Forall(variables, body) => {
                let mut images = Substitution::default();
                let mut application = vec![proof];
                for &variable in variables {
                    let image = self.image(variable, this);
                    images.insert(variable, image);
                    application.push(self.argument(image)?);
                }
                match body.substituted(&images, self.terms, self.budget)? {
                    Some(body) => self.conclude(&body, format!("({})", application.join(" ")), sides, this),
                    None => Ok(None),
                }
            }
        }
    }

    fn detach(
        &mut self,
        [premise, conclusion]: [&Formula; 2],
        proof: String,
        sides: Inequality,
        this: &Use<'_>,
    ) -> Written<Option<String>> {
        match self.meet(premise, this)? {
            Some(met) => self.conclude(conclusion, format!("({proof} {met})"), sides, this),
            None => Ok(None),
        }
    }

    /// A proof of `premise`, if the instance has one.
    fn meet(&mut self, premise: &Formula, this: &Use<'_>) -> Written<Option<String>> {
        self.budget.spend(this.proved.len() + 1)?;
        match premise {
            Formula::Relation { statement, .. } => {
                let proof =
                    |sides| this.proved.iter().find(|(own, _)| *own == sides).map(|(_, proof)| proof.clone());
                Ok(statement
                    .inequalities()
                    .map(proof)
                    .collect::<Option<Vec<String>>>()
                    .map(|halves| whole(&halves)))
            }
            &Formula::NotNullable(e) if self.terms.nullable(e) => Ok(None),
            Formula::NotNullable(_) => match self.assumed.get(premise) {
                Some(proof) => Ok(Some(proof.clone())),
                None => Ok(Some(self.owe(premise.clone()))),
            },
            Formula::And(parts) => {
                let parts = parts.iter().map(|part| self.meet(part, this));
                Ok(parts.collect::<Written<Option<Vec<String>>>>()?.map(|parts| conjunction(&parts)))
            }
            Formula::Or(parts) => {
                // What would be owed is the last resort.
                let mut ways = Vec::from_iter(parts.iter().enumerate());
                ways.sort_by_key(|(_, way)| {
                    matches!(way, Formula::NotNullable(_)) && !self.assumed.contains_key(*way)
                });
                for (place, way) in ways {
                    if let Some(proof) = self.meet(way, this)? {
                        return Ok(Some(disjunction(&proof, place, parts.len())));
                    }
                }
                Ok(None)
            }
            Formula::Implies(..) | Formula::Iff(..) | Formula::Forall(..) => {
                match this.instance.schemas.iter().find(|(schema, _)| schema == premise) {
                    Some((_, evidence)) => self.have("schema", premise, evidence).map(Some),
                    None => Ok(self.assumed.get(premise).cloned()),
                }
            }
        }
    }

    /// A use of Arden's rule, which leads from the `proof` of `recurrence` to `sides`.
    pub fn arden(&mut self, recurrence: Inequality, proof: &str, sides: Inequality) -> String {
        let rule = Formula::Implies(below(recurrence).into(), below(sides).into());
        format!("({} {proof})", self.owe(rule))
    }
}
