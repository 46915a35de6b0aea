//! Whatever the checker accepts holds in finite models, however its certificate came about.
//!
//! These tests stand in this layer because they start from claims as they are typed.

mod algebra;
mod spoiling;

use super::{Listener, Shell};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::checker::{Certificate, Claim, Proof, Rule, Step, check};
use crate::eval::context::Context;
use crate::eval::value::Value;
use crate::objects::formula::Formula;
use crate::objects::term::{Form, Terms};
use crate::objects::theory::Statement;
use crate::render::output::Output;
use crate::render::present::Presenter;
use crate::syntax::source::Source;
use algebra::{Algebra, refutes};
use fastrand::Rng;
use spoiling::{Spoiler, each_term, proofs};
use std::collections::HashSet;
use std::mem::discriminant;

/// Between them, their certificates use every rule but `EqualArguments` and `Assumed`.
const CLAIMS: &[&str] = &[
    "(a + b)* == a* . (b . a*)*",
    "(a . b)* . a <= a . (b . a)* <= (a + b)*",
    "(a + b)* || c <= a* || c + (a + b)* . b . (a + b)* || c",
    "(a || b*) . c <= a . c + (a || b . b*) . c",
    "(a + b)! == a! || b!",
    "(a || b!)! <= 1 + a || a! || b!",
    "(a || b) . (c || a) refines a . c || b . a",
    "(a + b)* refines a* || b*",
    "forall x, y, z: x . z <= z . y implies x* . z <= z . y*",
    "forall x, y, z: z + y . x <= y implies z . x* <= y",
    "forall x, y, z: z + x || y <= y implies x! || z <= y",
    "forall x, y: (x <= y or y <= x) implies (x + y)* <= x* + y*",
    "forall x, y: x* <= y* iff x <= y*",
    "forall x, y, z: not nullable(x) and y <= x . y + z implies y <= x* . z",
    "forall w, x, y: w . x refines y implies (x || w) . x refines x || y",
    "(a + b)* <= a* . b* given theory { b . a <= a . b }",
    "(a + b)* <= (1 + b) . (a . b)* . (1 + a) given theory { a . a == 0; b . b == 0 }",
    "a <= b or a . a <= b . b given theory { a . a <= b . b }",
    "(p . a)* . ~p == (p . a . (p . a + ~p))* . ~p given theory { tests p }",
    "q . (p . a)* . ~p <= (p . a)* . ~p . q given theory { tests p, q; p . q . a . ~q == 0 }",
    "~p . a* == a* . ~p given theory { tests p; p . a == a . p }",
    "a . c . b == 0 given theory { exchange; a . b == 0 }",
    "t . t <= t and a* <= t given theory { forall x: x <= t }",
];

struct NoProblems;

impl Listener for NoProblems {
    fn output(&mut self, output: Output<'_>, _: &mut Presenter<'_>) -> Limited<()> {
        if let Output::Problem(problem) = output {
            panic!("{}", problem.message);
        }
        Ok(())
    }
}

#[derive(Clone)]
struct Evidence {
    claim: Claim,
    certificate: Certificate,
}

struct Trial {
    shell: Shell,
    algebras: Vec<Algebra>,
    rng: Rng,
}

impl Trial {
    fn new() -> Self {
        let algebras = vec![
            Algebra::relations(2),
            Algebra::relations(3),
            Algebra::shuffles("a", 3),
            Algebra::shuffles("ab", 3),
        ];
        Self { shell: Shell::default(), algebras, rng: Rng::with_seed(1812) }
    }

    fn evidence(&mut self, claim: &str) -> Evidence {
        self.shell.run(Source::new(&format!("let V = {claim}"), 1), false, &mut NoProblems);
        let Some(Value::Verdict(verdict)) = self.shell.bindings.get("V") else { panic!("{claim}") };
        let backing = verdict.backing.clone().unwrap_or_else(|| panic!("not true: {claim}"));
        let budget = Budget::default();
        let theorem =
            backing.theorem(&mut Context::new(&mut self.shell.terms, &budget, None)).unwrap().unwrap();
        assert!(theorem.is_certified(), "{claim}");
        Evidence { claim: theorem.claim().clone(), certificate: theorem.certificate().clone() }
    }

    fn accepts(&mut self, evidence: &Evidence) -> bool {
        let Evidence { claim, certificate } = evidence.clone();
        check(&mut self.shell.terms, claim, certificate, &Budget::default()).unwrap().is_some()
    }

    fn is_refuted(&mut self, claim: &Claim) -> bool {
        self.algebras.iter().any(|algebra| refutes(algebra, &self.shell.terms, claim, 60, &mut self.rng))
    }

    fn spoiler(&mut self, claim: &Claim) -> Spoiler<'_> {
        let terms = &mut self.shell.terms;
        let mut parts = Vec::new();
        for formula in claim.rows.iter().chain([&claim.conclusion]) {
            each_term(&mut formula.clone(), &mut |_, e| {
                parts.extend(terms.subterms(*e, &Budget::default()).unwrap())
            });
        }
        Spoiler { terms, rng: &mut self.rng, parts }
    }
}

/// How many spoilt certificates were accepted, and how many were of claims that a model refutes.
#[derive(Default)]
struct Tally {
    accepted: usize,
    refuted: usize,
}

impl Tally {
    fn judge(&mut self, trial: &mut Trial, original: &Claim, spoilt: &Evidence) {
        if trial.accepts(spoilt) {
            self.accepted += 1;
            assert!(spoilt.claim == *original || !trial.is_refuted(&spoilt.claim), "{:?}", spoilt.claim);
        } else if self.refuted < 100 && trial.is_refuted(&spoilt.claim) {
            self.refuted += 1;
        }
    }

    /// A test that never meets one or the other shows nothing.
    fn assert_both_met(&self) {
        assert!(
            self.accepted >= 20 && self.refuted >= 100,
            "{} accepted, {} refuted",
            self.accepted,
            self.refuted
        );
    }
}

#[test]
fn the_claims_use_the_rules_and_hold_in_the_models() {
    let mut trial = Trial::new();
    let mut rules = HashSet::new();
    for claim in CLAIMS {
        let mut evidence = trial.evidence(claim);
        assert!(trial.accepts(&evidence) && !trial.is_refuted(&evidence.claim), "{claim}");
        for proof in proofs(&mut evidence.certificate) {
            rules.extend(proof.steps.iter().map(|step| discriminant(&step.rule)));
        }
    }
    assert_eq!(rules.len(), 11);
}

#[test]
fn a_spoilt_certificate_proves_nothing_false() {
    let mut trial = Trial::new();
    let mut tally = Tally::default();
    for claim in CLAIMS {
        let evidence = trial.evidence(claim);
        for _ in 0..200 {
            let mut spoilt = evidence.clone();
            let mut spoiler = trial.spoiler(&evidence.claim);
            if spoiler.rng.bool() {
                spoiler.replace_throughout(&mut spoilt.claim, &mut spoilt.certificate);
            } else {
                spoiler.claim(&mut spoilt.claim);
            }
            for _ in 0..spoiler.rng.u8(..3) {
                spoiler.certificate(&mut spoilt.certificate);
            }
            tally.judge(&mut trial, &evidence.claim, &spoilt);
        }
    }
    tally.assert_both_met();
}

/// The step alone is the claim, and what it cites are the rows. So one rule stands between it and a model.
#[test]
fn no_rule_lets_a_false_step_pass() {
    let mut trial = Trial::new();
    let mut tally = Tally::default();
    for claim in CLAIMS {
        let mut evidence = trial.evidence(claim);
        let steps = proofs(&mut evidence.certificate).into_iter().flat_map(|proof| {
            let steps = proof.steps.clone();
            (0..steps.len()).map(move |place| steps[..=place].to_vec())
        });
        for steps in Vec::from_iter(steps) {
            let is_table = matches!(steps[steps.len() - 1].rule, Rule::Table(_));
            for _ in 0..if is_table { 120 } else { 8 } {
                let mut spoilt = last_step_alone(&evidence.claim, steps.clone());
                let mut spoiler = trial.spoiler(&spoilt.claim);
                spoiler.replace_throughout(&mut spoilt.claim, &mut spoilt.certificate);
                let mut steps = std::mem::take(&mut proofs(&mut spoilt.certificate)[0].steps);
                let count = steps.len();
                for _ in 0..spoiler.rng.u8(..3) {
                    spoiler.rule(&mut steps[count - 1].rule, count);
                }
                tally.judge(&mut trial, &evidence.claim, &last_step_alone(&evidence.claim, steps));
            }
        }
    }
    tally.assert_both_met();
}

fn last_step_alone(setting: &Claim, mut steps: Vec<Step>) -> Evidence {
    let below = |[left, right]: [_; 2]| Formula::from(Statement { left, right, is_equation: false });
    let last = steps.len() - 1;
    let cited = steps[last].rule.cited();
    let mut rows = Vec::new();
    for (place, step) in steps[..last].iter_mut().enumerate() {
        if !cited.contains(&place) {
            step.sides[0] = step.sides[1];
        }
        step.rule = Rule::Given;
        rows.push(below(step.sides));
    }
    let has_exchange = matches!(steps[last].rule, Rule::Exchange);
    let claim = Claim { rows, has_exchange, conclusion: below(steps[last].sides), ..setting.clone() };
    Evidence { claim, certificate: Certificate::Relation(Proof { steps, conclusions: vec![last] }) }
}

#[test]
fn no_certificate_proves_another_of_the_claims() {
    let mut trial = Trial::new();
    let all = Vec::from_iter(CLAIMS.iter().map(|claim| trial.evidence(claim)));
    for (place, one) in all.iter().enumerate() {
        for (other_place, other) in all.iter().enumerate() {
            let paired = Evidence { claim: one.claim.clone(), certificate: other.certificate.clone() };
            assert_eq!(trial.accepts(&paired), place == other_place, "{}", CLAIMS[place]);
        }
    }
}

#[test]
fn each_rule_with_a_condition_is_refused_without_it() {
    type Change = fn(&mut Claim, &mut Terms);
    let changes: [(&str, Change); 5] = [
        ("a . b <= a || b given theory { exchange }", |claim, _| claim.has_exchange = false),
        ("p . q <= q . p given theory { tests p, q }", |claim, _| claim.tests.truncate(1)),
        (CLAIMS[13], |claim, _| claim.is_of_languages = false),
        ("a . b refines a || b", |claim, _| {
            let Formula::Relation { is_refinement, .. } = &mut claim.conclusion else { panic!() };
            *is_refinement = false;
        }),
        // A variable that a row speaks of is not fresh.
        ("forall x: x <= x", |claim, terms| {
            let Formula::Forall(variables, _) = &claim.conclusion else { panic!() };
            let x = terms.make(Form::Letter(variables[0]));
            claim.rows.push(Statement { left: x, right: x, is_equation: false }.into());
        }),
    ];
    let mut trial = Trial::new();
    for (claim, change) in changes {
        let mut evidence = trial.evidence(claim);
        change(&mut evidence.claim, &mut trial.shell.terms);
        assert!(!trial.accepts(&evidence), "{claim}");
    }
}
