//! Inequalities that need no row: deciding them, and finding their certificates.

use super::guarded::{Derivatives, Inclusion};
use super::proof::Inequality;
use super::refutation::is_sequential;
use super::tables::TableWriter;
use crate::algorithms::certify::{self, Writer};
use crate::algorithms::decide::{Outcome, Side, compare};
use crate::algorithms::equations::system::Language;
use crate::algorithms::exchange::{Refinement, refines};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::base::thresholds::{CERTIFICATE_EFFORT, CERTIFICATE_FIRST_TURN};
use crate::checker::{self, Certificate, NormalForms, Proof, Rule, Step, Theorem};
use crate::objects::formula::Formula;
use crate::objects::pomset::Pomsets;
use crate::objects::term::{Term, Terms};
use crate::objects::theory::{Statement, Theory};
use rustc_hash::FxHashSet;

/// Whether an inequality of normal terms is shown without any row but `tests` and `exchange`.
pub fn is_law(
    derivatives: &mut Derivatives<'_>,
    theory: &Theory,
    [lower, upper]: Inequality,
) -> Limited<bool> {
    if lower == upper || lower == Term::ZERO {
        return Ok(true);
    }
    let of_words = is_sequential(derivatives.terms, lower) && is_sequential(derivatives.terms, upper);
    if !theory.tests.is_empty() {
        derivatives.actions(lower)?;
        let states = derivatives.states(upper)?;
        let nothing = derivatives.assume(&[], Term::ONE)?;
        let holds = matches!(derivatives.included(lower, &states, &nothing)?, Inclusion::Holds(_));
        if holds || of_words {
            return Ok(holds);
        }
    }
    let terms = &mut *derivatives.terms;
    let budget = derivatives.budget;
    let sides = [lower, upper].map(Language::Expression);
    Ok(if theory.has_exchange && !of_words {
        refines(terms, sides, &mut Pomsets::default(), budget, &mut Recorder::off())? == Refinement::Proved
    } else {
        compare(terms, sides, [&[Side::Left]], budget, &mut Recorder::off())?.0 == [Outcome::Proved]
    })
}

/// Writes the steps of one proof.
pub struct Certifier<'c, 'a> {
    pub derivatives: &'c mut Derivatives<'a>,
    pub writer: Writer,
    has_exchange: bool,
    normal_forms: NormalForms,
}

impl<'c, 'a> Certifier<'c, 'a> {
    pub fn new(derivatives: &'c mut Derivatives<'a>, has_exchange: bool) -> Self {
        Self { derivatives, writer: Writer::default(), has_exchange, normal_forms: NormalForms::default() }
    }

    pub fn are_alike(&mut self, [lower, upper]: Inequality) -> Limited<bool> {
        self.normal_forms.are_alike(self.derivatives.terms, lower, upper, self.derivatives.budget)
    }

    /// A step for a law, unless finding one takes too long.
    pub fn law(&mut self, sides: Inequality) -> Limited<Option<usize>> {
        let budget = self.derivatives.budget;
        let effort = budget.limits.search.saturating_mul(CERTIFICATE_EFFORT);
        Ok(budget.attempt(effort, || self.find_law(sides))?.flatten())
    }

    fn find_law(&mut self, sides: Inequality) -> Limited<Option<usize>> {
        if self.are_alike(sides)? {
            return Ok(Some(self.writer.chain(sides, &[])));
        }
        let budget = self.derivatives.budget;
        let lower = self.derivatives.normal(sides[0])?;
        let upper = self.derivatives.normal(sides[1])?;
        let terms = &*self.derivatives.terms;
        let summands = FxHashSet::from_iter(terms.summands(&[upper], budget)?);
        if terms.summands(&[lower], budget)?.iter().all(|summand| summands.contains(summand)) {
            let cases = self.writer.step([lower, upper], Rule::Cases(Vec::new()));
            return Ok(Some(self.writer.chain(sides, &[cases])));
        }
        let of_words = is_sequential(terms, lower) && is_sequential(terms, upper);
        if of_words || self.derivatives.test_count() > 0 {
            let table = self.table_from_either_end(sides)?;
            if table.is_some() || of_words {
                return Ok(table);
            }
        }
        certify::find(self.derivatives.terms, &mut self.writer, sides, self.has_exchange, budget)
    }

    /// An automaton that is vast from one end is often small from the other, so the two take turns.
    fn table_from_either_end(&mut self, sides: Inequality) -> Limited<Option<usize>> {
        let budget = self.derivatives.budget;
        let mut turn = CERTIFICATE_FIRST_TURN;
        loop {
            for (is_mirrored, share) in [(false, turn), (true, turn / 4)] {
                let mut writer = TableWriter::new(self.derivatives, &mut self.writer, is_mirrored);
                if let Some(table) = budget.attempt(share, || writer.step(sides, &[], &[], Term::ONE))? {
                    return Ok(table);
                }
            }
            turn = turn.saturating_mul(4);
        }
    }
}

/// A proof of what a decider has found to be a law without tests. Its steps are assumed where no
/// certificate is found, and all of them unless it `is_tried`.
pub fn proof_of_law(
    terms: &mut Terms,
    statement: Statement,
    has_exchange: bool,
    is_tried: bool,
    budget: &Budget,
) -> Limited<Proof> {
    let steps = statement.inequalities().map(|sides| Step { sides, rule: Rule::Assumed, is_line: false });
    let steps = Vec::from_iter(steps);
    let proof = Proof { conclusions: (0..steps.len()).collect(), steps };
    if !is_tried {
        return Ok(proof);
    }
    filled_proof(&mut Derivatives::new(terms, &[], budget), &proof, has_exchange)
}

/// The same theorem, with a certificate for each assumed step that one is found for. `None` if the checker
/// refuses that.
pub fn certified(terms: &mut Terms, theorem: &Theorem, budget: &Budget) -> Limited<Option<Theorem>> {
    budget.enter_phase("looking for a certificate");
    let claim = theorem.claim();
    let mut derivatives = Derivatives::new(terms, &claim.tests, budget);
    let certificate = filled(&mut derivatives, &claim.conclusion, theorem.certificate(), claim.has_exchange)?;
    checker::check(terms, claim.clone(), certificate, budget)
}

fn filled(
    derivatives: &mut Derivatives<'_>,
    goal: &Formula,
    certificate: &Certificate,
    has_exchange: bool,
) -> Limited<Certificate> {
    let mut inner = |goal, certificate| filled(derivatives, goal, certificate, has_exchange);
    Ok(match (goal, certificate) {
        (&Formula::Relation { is_refinement, .. }, Certificate::Relation(proof)) => {
            Certificate::Relation(filled_proof(derivatives, proof, has_exchange || is_refinement)?)
        }
        (Formula::And(parts), Certificate::Parts(own)) => {
            let parts = parts.iter().zip(own).map(|(part, own)| inner(part, own));
            Certificate::Parts(parts.collect::<Limited<_>>()?)
        }
        (Formula::Implies(_, conclusion), Certificate::Parts(cases)) => {
            Certificate::Parts(cases.iter().map(|case| inner(conclusion, case)).collect::<Limited<_>>()?)
        }
        (Formula::Iff(left, right), Certificate::Parts(directions)) => {
            let there = Formula::Implies(left.clone(), right.clone());
            let back = Formula::Implies(right.clone(), left.clone());
            return filled(
                derivatives,
                &Formula::And(vec![there, back]),
                &Certificate::Parts(directions.clone()),
                has_exchange,
            );
        }
        (Formula::Or(parts), Certificate::Choice(part, own)) => {
            Certificate::Choice(*part, Box::new(inner(&parts[*part], own)?))
        }
        (Formula::Forall(_, body), Certificate::Fresh(symbols, own)) => {
            Certificate::Fresh(symbols.clone(), Box::new(inner(body, own)?))
        }
        _ => certificate.clone(),
    })
}

/// `proof`, with a certificate for each assumed step that one is found for by the laws of `theory`.
pub fn filled_proof_in(terms: &mut Terms, proof: &Proof, theory: &Theory, budget: &Budget) -> Limited<Proof> {
    filled_proof(&mut Derivatives::new(terms, &theory.tests, budget), proof, theory.has_exchange)
}

fn filled_proof(derivatives: &mut Derivatives<'_>, proof: &Proof, has_exchange: bool) -> Limited<Proof> {
    let budget = derivatives.budget;
    let mut certifier = Certifier::new(derivatives, has_exchange);
    for step in proof.steps.iter().filter(|step| matches!(step.rule, Rule::Assumed)) {
        certifier.law(step.sides)?;
    }
    let conclusions = certifier.writer.splice(proof, budget)?;
    Ok(certifier.writer.finish(&conclusions))
}
