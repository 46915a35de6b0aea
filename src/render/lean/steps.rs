//! The proof of one relation. Each numbered line of its trace is a `have` of the same number.
//!
//! The small steps that lead to a line are one derivation, which Lean's kernel checks. The steps that apply
//! a hypothesis, a theorem or the exchange law are terms of Lean's own.

use super::evidence::{Evidence, is_computed};
use super::instance::Use;
use super::script::{Class, Script, below, whole};
use super::{Written, fault};
use crate::checker::{Inequality, Proof, Rule, Step};
use crate::objects::term::Term;

/// A line with more letters than this is stated by the names of its terms, in which subterms are shared.
const MOST_LETTERS_IN_LINE: u64 = 300;

/// A proof that is being written.
struct Replay<'p> {
    steps: &'p [Step],
    evidence: Evidence,
    /// The name of the reading of the letters.
    reading: String,
    /// How each step that has been stated is cited.
    proofs: Vec<String>,
}

/// For each step that is needed, the one in whose derivation it stands. That is the step itself if it has
/// to be stated: as a line or a conclusion, or for the sake of several others.
fn owners(proof: &Proof) -> Vec<Option<usize>> {
    let mut owners = vec![None; proof.steps.len()];
    for &place in &proof.conclusions {
        owners[place] = Some(place);
    }
    for (place, step) in proof.steps.iter().enumerate().rev() {
        if step.is_line {
            owners[place] = Some(place);
        }
        let Some(owner) = owners[place] else { continue };
        for cited in step.rule.cited() {
            let is_inner = is_computed(&step.rule)
                && is_computed(&proof.steps[cited].rule)
                && owners[cited].is_none_or(|other| other == owner);
            owners[cited] = Some(if is_inner { owner } else { cited });
        }
    }
    owners
}

impl Script<'_, '_> {
    pub fn relation_by(&mut self, proof: &Proof) -> Written<()> {
        let mut derivations = vec![Vec::new(); proof.steps.len()];
        let mut needed = Vec::new();
        for (place, owner) in owners(proof).into_iter().enumerate() {
            if let Some(owner) = owner {
                derivations[owner].push(place);
                needed.push(place);
            }
        }
        // Its place is taken now, since an instance may have proofs of its own.
        let number = self.evidence.len();
        self.evidence.push(String::new());
        let namespace = format!("Relation{}", number + 1);
        let mut replay = Replay {
            steps: &proof.steps,
            evidence: Evidence::new(self.terms, &proof.steps, &needed, &self.tests, self.budget)?,
            reading: self.names.fresh("ρ"),
            proofs: vec![String::new(); proof.steps.len()],
        };
        self.read(&replay)?;

        let path = format!("Evidence.{}.{namespace}", self.namespace());
        let mut lines = 0;
        for (place, derivation) in derivations.iter().enumerate().filter(|(_, steps)| !steps.is_empty()) {
            let step = &proof.steps[place];
            lines += usize::from(step.is_line);
            let label = if step.is_line { format!("step{lines}") } else { format!("fact{}", place + 1) };
            let justification = if is_computed(&step.rule) {
                let given =
                    replay.evidence.derive(self.terms, &label, replay.steps, derivation, self.budget)?;
                let given =
                    String::from_iter(given.iter().map(|&cited| format!("{}, ", replay.proofs[cited])));
                let given = if given.is_empty() { given } else { given + "⟨⟩" };
                format!("{path}.{label}.replay {} ⟨{given}⟩", replay.reading)
            } else {
                self.application(step, &replay, &path)?
            };
            if !step.is_line && matches!(step.rule, Rule::Given) {
                replay.proofs[place] = justification;
                continue;
            }
            let name = self.names.fresh(&label);
            if !step.is_line && is_computed(&step.rule) {
                self.line(&format!("have {name} := {justification}"))?;
            } else {
                let statement = self.statement(step, &replay, &path)?;
                self.line(&format!("have {name} : {statement} :="))?;
                self.line(&format!("  {justification}"))?;
            }
            replay.proofs[place] = name;
        }
        let conclusions = Vec::from_iter(proof.conclusions.iter().map(|&place| replay.proofs[place].clone()));
        self.evidence[number] =
            format!("namespace {namespace}\n\n{}end {namespace}\n\n", replay.evidence.text);
        self.line(&format!("exact {}", whole(&conclusions)))
    }

    /// Says what each numbered letter and test of the evidence stands for.
    fn read(&mut self, Replay { evidence, reading, .. }: &Replay<'_>) -> Written<()> {
        if evidence.has_threads {
            self.class = self.class.max(Class::BiKleene);
        }
        let letters = evidence.letters.iter().map(|&letter| self.argument(letter));
        let letters = letters.collect::<Written<Vec<String>>>()?.join(", ");
        let tests =
            Vec::from_iter(evidence.tests.iter().map(|test| format!(".of {}", self.tests[test]))).join(", ");
        self.line(&format!("let {reading} : Checker.Reading K := ⟨{}, [{letters}], [{tests}]⟩", self.threads))
    }

    fn statement(&mut self, step: &Step, replay: &Replay<'_>, path: &str) -> Written<String> {
        let is_short = step.sides.iter().all(|&e| self.terms.facts(e).letters <= MOST_LETTERS_IN_LINE);
        if is_short && (step.is_line || !matches!(step.rule, Rule::Exchange)) {
            return self.formula(&below(step.sides));
        }
        let [lower, upper] = step.sides.map(|e| replay.evidence.outside(e, path));
        Ok(format!("{}.Holds ⟨{lower}, {upper}⟩", replay.reading))
    }

    /// The proof of a step that the kernel does not compute.
    fn application(&mut self, step: &Step, replay: &Replay<'_>, path: &str) -> Written<String> {
        let cited = step.rule.cited().into_iter();
        let proved =
            Vec::from_iter(cited.map(|place| (replay.steps[place].sides, replay.proofs[place].clone())));
        match (&step.rule, &proved[..]) {
            (Rule::Given, _) => self.assumed.get(&below(step.sides)).cloned().ok_or_else(fault),
            (Rule::Instance(instance), _) => self.instance(step.sides, &Use { instance, proved: &proved }),
            (Rule::EqualArguments(_), _) => self.equal_arguments(step.sides, &proved),
            (Rule::Arden { .. }, [(recurrence, proof), ..]) => Ok(self.arden(*recurrence, proof, step.sides)),
            (Rule::Exchange, _) => {
                self.class = Class::Concurrent;
                let lower = replay.evidence.outside(step.sides[0], path);
                Ok(format!("{}.exchange {lower} ConcurrentKleeneAlgebra.exchange", replay.reading))
            }
            _ => Err(fault()),
        }
    }

    fn equal_arguments(&mut self, sides: Inequality, proved: &[(Inequality, String)]) -> Written<String> {
        let (operator, these) = self.terms.applied(sides[0], self.budget)?.ok_or_else(fault)?;
        let (_, those) = self.terms.applied(sides[1], self.budget)?.ok_or_else(fault)?;
        let proof = |e: Term, f: Term| match proved.iter().find(|(sides, _)| *sides == [e, f]) {
            Some((_, proof)) => proof.as_str(),
            None => "Checker.le_rfl",
        };
        let mut equation = format!("(.refl {})", self.operator(&operator));
        for (e, f) in these.into_iter().zip(those) {
            let arguments = format!("{} {}", self.argument(e)?, self.argument(f)?);
            equation =
                format!("(Checker.equal_arguments {arguments} {equation} {} {})", proof(e, f), proof(f, e));
        }
        Ok(format!("Checker.le_of_eq {equation}"))
    }
}
