//! What stands behind a `true` about languages: a decider alone, or a theorem of the checker.
//!
//! A plain comparison only notes what it said, so that it costs nothing. It is [certified](Backing::certified)
//! afterwards, if that is asked for.

use super::context::Context;
use super::theories::proposition::Reading;
use super::value::{Value, Verdict};
use crate::algorithms::theory::{certified, inclusion_of_words, proof_of_law};
use crate::base::budget::Budget;
use crate::base::deep::Deep;
use crate::base::limits::Limited;
use crate::checker::{Certificate, Claim, Inequality, Theorem, check};
use crate::objects::formula::Formula;
use crate::objects::theory::Statement;
use std::sync::Arc;

#[derive(Clone)]
pub enum Backing {
    /// A relation of expressions, for which no certificate has been looked for.
    Decided {
        statement: Statement,
        is_refinement: bool,
    },
    /// The same for a relation with an automaton or a grammar: the lower side, and the upper.
    Languages {
        sides: Arc<[Value; 2]>,
        is_equation: bool,
    },
    /// Unless it `is_tried`, its laws are still assumed.
    Theorem {
        theorem: Arc<Theorem>,
        is_tried: bool,
    },
    /// The checker has accepted a claim that [stands for](inclusion_of_words) an inclusion of word automata.
    Words,
    Lacking {
        gap: Gap,
        is_tried: bool,
    },
    /// Of a conjunction.
    All(Arc<Deep<Vec<Backing>>>),
}

/// What has no certificate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gap {
    /// A decider confirmed it.
    Step(Inequality),
    /// The way from an automaton or a grammar to an expression. Only word automata need none.
    Translation,
    /// A poset with an N is no term.
    Poset,
    /// That something does not follow.
    Refutation,
    /// Each part has one, but they are not parts of one claim under the same rows.
    Whole,
    /// The checker has refused the certificate, which is a fault of pomsh.
    Refused,
}

/// What trying for a certificate has come to.
pub enum Certification {
    Certified(Vec<Arc<Theorem>>),
    /// Certified, and about the languages of word automata.
    OfWords,
    Decided(Gap),
}

/// Looks for a certificate, if `value` is a `true` about languages.
pub fn certify(context: &mut Context<'_>, value: &mut Value) -> Limited<()> {
    let Value::Verdict(verdict) = value else { return Ok(()) };
    let Some(backing) = &verdict.backing else { return Ok(()) };
    let backing = backing.certified(context)?;
    if backing.is_refused(context.budget)? {
        *value = Verdict::refused().into();
    } else {
        Arc::make_mut(verdict).backing = Some(backing);
    }
    Ok(())
}

impl Backing {
    /// That of a conjunction, if each part has one.
    pub fn all<'b>(parts: impl IntoIterator<Item = &'b Option<Self>>) -> Option<Self> {
        let parts = parts.into_iter().cloned().collect::<Option<Vec<Self>>>()?;
        Some(Self::All(Arc::new(parts.into())))
    }

    /// Those of the conjuncts, in order.
    fn conjuncts(&self, budget: &Budget) -> Limited<Vec<&Self>> {
        let mut pending = vec![self];
        let mut conjuncts = Vec::new();
        while let Some(backing) = pending.pop() {
            budget.tick()?;
            match backing {
                Self::All(parts) => pending.extend(parts.iter().rev()),
                _ => conjuncts.push(backing),
            }
        }
        Ok(conjuncts)
    }

    /// `None` unless a certificate has been looked for, for every part.
    pub fn certification(&self, budget: &Budget) -> Limited<Option<Certification>> {
        let mut theorems = Vec::new();
        let mut gaps = Vec::new();
        let mut has_automata = false;
        for conjunct in self.conjuncts(budget)? {
            match conjunct {
                Self::Theorem { theorem, is_tried: true } => {
                    gaps.extend(theorem.grounds().assumed.first().map(|&sides| Gap::Step(sides)));
                    theorems.push(theorem.clone());
                }
                Self::Words => has_automata = true,
                &Self::Lacking { gap, is_tried: true } => gaps.push(gap),
                _ => return Ok(None),
            }
        }
        let gap = gaps.iter().find(|&&gap| gap == Gap::Refused).or(gaps.first());
        Ok(Some(match gap {
            Some(&gap) => Certification::Decided(gap),
            None if has_automata => Certification::OfWords,
            None => Certification::Certified(theorems),
        }))
    }

    /// The same, once a certificate has been looked for wherever that had not been done.
    pub fn certified(&self, context: &mut Context<'_>) -> Limited<Self> {
        let budget = context.budget;
        let mut parts = Vec::new();
        for conjunct in self.conjuncts(budget)? {
            let part = match conjunct {
                &Self::Decided { statement, is_refinement } => {
                    budget.enter_phase("looking for a certificate");
                    let proof = proof_of_law(context.terms, statement, is_refinement, true, budget)?;
                    let claim = Claim::of_languages(Formula::Relation { statement, is_refinement });
                    Self::checked(check(context.terms, claim, Certificate::Relation(proof), budget)?, true)
                }
                Self::Languages { sides, is_equation } => {
                    if *is_equation {
                        parts.push(Self::of_words(context, [&sides[1], &sides[0]])?);
                    }
                    Self::of_words(context, [&sides[0], &sides[1]])?
                }
                Self::Theorem { theorem, is_tried: false } => {
                    Self::checked(certified(context.terms, theorem, budget)?, true)
                }
                &Self::Lacking { gap, .. } => Self::Lacking { gap, is_tried: true },
                tried => tried.clone(),
            };
            parts.push(part);
        }
        Ok(Self::All(Arc::new(parts.into())))
    }

    fn of_words(context: &mut Context<'_>, [lower, upper]: [&Value; 2]) -> Limited<Self> {
        let found = match lower.language().zip(upper.language()) {
            Some(sides) => inclusion_of_words(context.terms, sides.into(), context.budget)?,
            None => None,
        };
        let Some((claim, certificate)) = found else {
            return Ok(Self::Lacking { gap: Gap::Translation, is_tried: true });
        };
        Ok(match check(context.terms, claim, certificate, context.budget)? {
            Some(_) => Self::Words,
            None => Self::checked(None, true),
        })
    }

    /// That of a relation of languages that a decider has found true.
    pub fn decided(reading: Reading, left: &Value, right: &Value) -> Self {
        if let (&Value::Expression(e), &Value::Expression(f)) = (left, right) {
            return Self::Decided {
                statement: reading.statement(e, f),
                is_refinement: reading == Reading::Refinement,
            };
        }
        let sides = if reading == Reading::ConverseInclusion { [right, left] } else { [left, right] };
        Self::Languages {
            sides: Arc::new(sides.map(Value::clone)),
            is_equation: reading == Reading::Equation,
        }
    }

    /// What the checker has made of a certificate.
    pub fn checked(theorem: Option<Theorem>, is_tried: bool) -> Self {
        match theorem {
            Some(theorem) => Self::Theorem { theorem: Arc::new(theorem), is_tried },
            None => Self::Lacking { gap: Gap::Refused, is_tried: true },
        }
    }

    pub fn is_refused(&self, budget: &Budget) -> Limited<bool> {
        let is_refused = |conjunct: &&Self| matches!(conjunct, Self::Lacking { gap: Gap::Refused, .. });
        Ok(self.conjuncts(budget)?.iter().any(is_refused))
    }

    /// One theorem for the whole claim, as certified as it can be made. It may still assume steps.
    pub fn theorem(&self, context: &mut Context<'_>) -> Limited<Result<Arc<Theorem>, Gap>> {
        let whole = self.certified(context)?;
        let mut theorems = Vec::new();
        for conjunct in whole.conjuncts(context.budget)? {
            match conjunct {
                Self::Theorem { theorem, .. } => theorems.push(theorem),
                &Self::Lacking { gap, .. } => return Ok(Err(gap)),
                Self::Words => return Ok(Err(Gap::Translation)),
                Self::Decided { .. } | Self::Languages { .. } | Self::All(_) => {}
            }
        }
        let first = match theorems[..] {
            [] => return Ok(Err(Gap::Whole)),
            [only] => return Ok(Ok(only.clone())),
            [first, ..] => first.claim(),
        };
        let mut claim = Claim { conclusion: Formula::TRUE, ..first.clone() };
        let mut conclusions = Vec::new();
        let mut certificates = Vec::new();
        for theorem in &theorems {
            let own = theorem.claim();
            context.budget.spend(own.rows.len())?;
            if own.rows != claim.rows || own.tests != claim.tests || own.has_exchange != claim.has_exchange {
                return Ok(Err(Gap::Whole));
            }
            claim.is_of_languages |= own.is_of_languages;
            conclusions.push(own.conclusion.clone());
            certificates.push(theorem.certificate().clone());
        }
        claim.conclusion = Formula::And(conclusions);
        let theorem = check(context.terms, claim, Certificate::Parts(certificates), context.budget)?;
        Ok(theorem.map(Arc::new).ok_or(Gap::Refused))
    }
}
