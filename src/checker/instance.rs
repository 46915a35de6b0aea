//! Using a schema or a lemma: put terms for its variables, and prove all that it asks.

use super::certificate::{Inequality, Instance, Source};
use super::theorem::{Checker, Theorem};
use crate::base::limits::Limited;
use crate::objects::formula::{Formula, Substitution};

/// One use of the rule.
struct Use<'u> {
    instance: &'u Instance,
    /// The sides of the instance's premises.
    proved: &'u [Inequality],
    has_exchange: bool,
}

impl Checker<'_> {
    pub(super) fn is_instance(
        &mut self,
        sides: Inequality,
        instance: &Instance,
        proved: &[Inequality],
        has_exchange: bool,
    ) -> Limited<bool> {
        let this = Use { instance, proved, has_exchange };
        match &instance.source {
            // A refinement of languages does not meet a premise that asks for their inclusion.
            Source::Schema(_) if self.is_of_languages && has_exchange => Ok(false),
            Source::Schema(schema) => {
                Ok(self.assumed.contains(&**schema) && self.yields(schema, sides, &this)?)
            }
            Source::Lemma(lemma) => {
                Ok(self.may_cite(lemma, &this)? && self.yields(&lemma.claim().conclusion, sides, &this)?)
            }
        }
    }

    fn may_cite(&mut self, lemma: &Theorem, this: &Use<'_>) -> Limited<bool> {
        let claim = lemma.claim();
        let grounds = lemma.grounds();
        if !claim.tests.iter().all(|test| self.tests.contains(test))
            || (claim.has_exchange && grounds.uses_exchange && !this.has_exchange)
            || (grounds.uses_arden && !self.is_of_languages)
            || (grounds.uses_equal_arguments && self.is_of_languages)
        {
            return Ok(false);
        }
        for row in &claim.rows {
            if !self.is_met(row, this)? {
                return Ok(false);
            }
        }
        for &sides in &grounds.assumed {
            self.budget.spend(self.grounds.assumed.len())?;
            if !self.grounds.assumed.contains(&sides) {
                self.grounds.assumed.push(sides);
            }
        }
        self.grounds.uses_exchange |= grounds.uses_exchange && this.has_exchange;
        self.grounds.uses_threads |= grounds.uses_threads;
        self.grounds.uses_arden |= grounds.uses_arden;
        self.grounds.uses_equal_arguments |= grounds.uses_equal_arguments;
        Ok(true)
    }

    /// Whether `sides` is a conclusion of `source`, all of whose premises are met.
    fn yields(&mut self, source: &Formula, sides: Inequality, this: &Use<'_>) -> Limited<bool> {
        self.budget.tick()?;
        match source {
            &Formula::Relation { statement, is_refinement } => {
                Ok((this.has_exchange || !is_refinement) && statement.inequalities().any(|own| own == sides))
            }
            Formula::NotNullable(_) | Formula::Or(_) => Ok(false),
            Formula::And(parts) => {
                for part in parts {
                    if self.yields(part, sides, this)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            Formula::Implies(premise, conclusion) => {
                Ok(self.yields(conclusion, sides, this)? && self.is_met(premise, this)?)
            }
            Formula::Iff(left, right) => Ok((self.yields(right, sides, this)? && self.is_met(left, this)?)
                || (self.yields(left, sides, this)? && self.is_met(right, this)?)),
            Formula::Forall(variables, body) => {
                let arguments = this.instance.arguments.iter().copied();
                let images = Substitution::from_iter(arguments.filter(|(x, _)| variables.contains(x)));
                match body.substituted(&images, self.terms, self.budget)? {
                    Some(body) => self.yields(&body, sides, this),
                    None => Ok(false),
                }
            }
        }
    }

    fn is_met(&mut self, premise: &Formula, this: &Use<'_>) -> Limited<bool> {
        self.budget.spend(this.proved.len() + 1)?;
        match premise {
            Formula::Relation { statement, .. } => {
                Ok(statement.inequalities().all(|sides| this.proved.contains(&sides)))
            }
            &Formula::NotNullable(e) => self.is_not_nullable(e, this.proved),
            Formula::And(parts) => {
                for part in parts {
                    if !self.is_met(part, this)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            Formula::Or(parts) => {
                for part in parts {
                    if self.is_met(part, this)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            Formula::Implies(..) | Formula::Iff(..) | Formula::Forall(..) => {
                match this.instance.schemas.iter().find(|(schema, _)| schema == premise) {
                    Some((_, evidence)) => self.proves(premise, evidence, this.has_exchange),
                    None => Ok(self.assumed.contains(premise)),
                }
            }
        }
    }
}
