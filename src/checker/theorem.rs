//! From a claim down to its relations: what each connective asks, and what may be assumed on the way.

use super::certificate::{Certificate, Inequality};
use super::normal::NormalForms;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::deep::Deep;
use crate::base::limits::Limited;
use crate::objects::alphabet::Letter;
use crate::objects::formula::{Formula, Substitution};
use crate::objects::term::{Form, Terms};
use crate::objects::theory::{Statement, Theory};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// That `conclusion` holds in every bi-Kleene algebra, for every reading of the letters that satisfies `rows`.
#[derive(Clone, Debug, PartialEq)]
pub struct Claim {
    /// The letters that form a Boolean algebra, with their complements.
    pub tests: Vec<Letter>,
    pub rows: Vec<Formula>,
    /// Whether every relation, and not only a refinement, may rest on the exchange law.
    pub has_exchange: bool,
    /// Whether it is enough that it holds of languages, with each letter as its own.
    pub is_of_languages: bool,
    pub conclusion: Formula,
}

impl Claim {
    pub fn in_theory(theory: &Theory, conclusion: Formula) -> Self {
        Self {
            tests: theory.tests.clone(),
            rows: theory.formulas(),
            has_exchange: theory.has_exchange,
            is_of_languages: false,
            conclusion,
        }
    }

    pub fn of_languages(conclusion: Formula) -> Self {
        Self { is_of_languages: true, ..Self::in_theory(&Theory::default(), conclusion) }
    }
}

/// What an accepted certificate rests on, beside the axioms of bi-Kleene algebra. Cited lemmas count.
#[derive(Clone, Debug, Default)]
pub struct Grounds {
    /// The steps that have no evidence.
    pub assumed: Vec<Inequality>,
    /// Whether `∥` or `†` occurs in a step.
    pub uses_threads: bool,
    pub uses_exchange: bool,
    pub uses_arden: bool,
    /// As languages, two applications are two letters whatever their arguments, so this says nothing of those.
    pub uses_equal_arguments: bool,
}

/// A claim with a certificate that has been accepted.
#[derive(Debug)]
pub struct Theorem {
    /// What it is cited as, if it is a lemma.
    name: Option<Arc<str>>,
    claim: Claim,
    /// Through its citations it holds every lemma before it.
    certificate: Deep<Certificate>,
    grounds: Grounds,
}

impl Theorem {
    pub fn named(&self, name: Arc<str>) -> Self {
        let Self { claim, certificate, grounds, .. } = self;
        Self {
            name: Some(name),
            claim: claim.clone(),
            certificate: Certificate::clone(certificate).into(),
            grounds: grounds.clone(),
        }
    }

    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or("claim")
    }

    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    pub fn grounds(&self) -> &Grounds {
        &self.grounds
    }

    pub fn is_certified(&self) -> bool {
        self.grounds.assumed.is_empty()
    }
}

/// The theorem, if `certificate` proves `claim`.
pub fn check(
    terms: &mut Terms,
    claim: Claim,
    certificate: Certificate,
    budget: &Budget,
) -> Limited<Option<Theorem>> {
    let mut checker = Checker {
        terms,
        budget,
        tests: claim.tests.iter().copied().collect(),
        is_of_languages: claim.is_of_languages,
        assumed: OrderedSet::default(),
        normal_forms: NormalForms::default(),
        grounds: Grounds::default(),
    };
    for row in &claim.rows {
        checker.assume(row)?;
    }
    if !checker.proves(&claim.conclusion, &certificate, claim.has_exchange)? {
        return Ok(None);
    }
    let grounds = checker.grounds;
    Ok(Some(Theorem { name: None, claim, certificate: certificate.into(), grounds }))
}

pub(super) struct Checker<'a> {
    pub terms: &'a mut Terms,
    pub budget: &'a Budget,
    pub tests: FxHashSet<Letter>,
    pub is_of_languages: bool,
    /// The rows, the premises and the earlier conjuncts, with each equation as two inequalities.
    pub assumed: OrderedSet<Formula>,
    pub normal_forms: NormalForms,
    pub grounds: Grounds,
}

/// An inequality as it stands among what is assumed.
pub(super) fn below([left, right]: Inequality, is_refinement: bool) -> Formula {
    Formula::Relation { statement: Statement { left, right, is_equation: false }, is_refinement }
}

impl Checker<'_> {
    fn assume(&mut self, formula: &Formula) -> Limited<()> {
        self.budget.tick()?;
        match formula {
            &Formula::Relation { statement, is_refinement } => {
                self.assumed.extend(statement.inequalities().map(|sides| below(sides, is_refinement)));
            }
            Formula::And(parts) => {
                for part in parts {
                    self.assume(part)?;
                }
            }
            _ => {
                self.assumed.insert(formula.clone());
            }
        }
        Ok(())
    }

    /// Leaves what is assumed as it was.
    pub fn proves(&mut self, goal: &Formula, evidence: &Certificate, has_exchange: bool) -> Limited<bool> {
        let outer = self.assumed.len();
        let is_proved = self.budget.descend(|| self.proves_and_keeps(goal, evidence, has_exchange))?;
        self.assumed.truncate(outer);
        Ok(is_proved)
    }

    /// Goes on to assume the relations that `goal` is a conjunction of, so that each serves the later ones.
    fn proves_and_keeps(
        &mut self,
        goal: &Formula,
        evidence: &Certificate,
        has_exchange: bool,
    ) -> Limited<bool> {
        match (goal, evidence) {
            (&Formula::Relation { statement, is_refinement }, Certificate::Relation(proof)) => {
                let is_proved = self.accepts(proof, statement, has_exchange || is_refinement)?;
                self.assume(goal)?;
                Ok(is_proved)
            }
            (Formula::And(parts), Certificate::Parts(evidence)) if parts.len() == evidence.len() => {
                for (part, evidence) in parts.iter().zip(evidence) {
                    if !self.proves_and_keeps(part, evidence, has_exchange)? {
                        return Ok(false);
                    }
                }
                Ok(true)
            }
            (Formula::Or(parts), Certificate::Choice(part, evidence)) if *part < parts.len() => {
                self.proves(&parts[*part], evidence, has_exchange)
            }
            (Formula::Implies(premise, conclusion), _) => {
                self.proves_implication(premise, conclusion, evidence, has_exchange)
            }
            (Formula::Iff(left, right), Certificate::Parts(evidence)) if evidence.len() == 2 => Ok(self
                .proves_implication(left, right, &evidence[0], has_exchange)?
                && self.proves_implication(right, left, &evidence[1], has_exchange)?),
            (Formula::Forall(variables, body), Certificate::Fresh(symbols, evidence)) => {
                if variables.len() != symbols.len() || !self.are_fresh(symbols, goal)? {
                    return Ok(false);
                }
                let images = symbols.iter().map(|&symbol| self.terms.make(Form::Letter(symbol)));
                let images = Substitution::from_iter(variables.iter().copied().zip(images));
                match body.substituted(&images, self.terms, self.budget)? {
                    Some(body) => self.proves(&body, evidence, has_exchange),
                    None => Ok(false),
                }
            }
            _ => Ok(false),
        }
    }

    fn proves_implication(
        &mut self,
        premise: &Formula,
        conclusion: &Formula,
        evidence: &Certificate,
        has_exchange: bool,
    ) -> Limited<bool> {
        let cases = premise.cases(self.budget)?;
        let Certificate::Parts(evidence) = evidence else { return Ok(false) };
        if cases.len() != evidence.len() {
            return Ok(false);
        }
        for (case, evidence) in cases.into_iter().zip(evidence) {
            let outer = self.assumed.len();
            for formula in case {
                self.assume(formula)?;
            }
            let is_proved = self.proves(conclusion, evidence, has_exchange)?;
            self.assumed.truncate(outer);
            if !is_proved {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether these are distinct symbols, of which neither `goal` nor what is assumed says anything.
    fn are_fresh(&self, symbols: &[Letter], goal: &Formula) -> Limited<bool> {
        let mut taken = self.tests.clone();
        for formula in self.assumed.iter().chain([goal]) {
            taken.extend(formula.free_letters(self.terms, self.budget)?);
        }
        let is_symbol = |letter| self.terms.alphabet.symbol_name(letter).is_some();
        Ok(symbols.iter().all(|&symbol| is_symbol(symbol) && taken.insert(symbol)))
    }
}
