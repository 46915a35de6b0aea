//! One theorem as it is being written: what is in scope, and the lines of its proof.

use super::Written;
use super::names::Names;
use super::signature::Signature;
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::checker::{Inequality, Theorem};
use crate::objects::alphabet::Letter;
use crate::objects::application::Operator;
use crate::objects::formula::Formula;
use crate::objects::term::Terms;
use crate::objects::theory::Statement;

/// The classes, the weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Class {
    Kleene,
    BiKleene,
    Concurrent,
}

pub struct Exported<'t> {
    pub name: String,
    pub theorem: &'t Theorem,
    pub signature: Signature<'t>,
    pub class: Class,
    /// Its last hypotheses, which hold of languages and not in every algebra.
    pub owed: Vec<Formula>,
    pub evidence: String,
    pub text: String,
}

/// What the proof has introduced, after the theorem's arguments.
pub enum Local {
    Variable(Letter, String),
    Premise(Formula, String),
}

pub struct Script<'a, 't> {
    pub terms: &'a mut Terms,
    pub budget: &'a Budget,
    /// The theorems before this one.
    pub earlier: &'a [Exported<'t>],
    pub names: Names,
    /// A later one hides an earlier one of the same letter.
    pub letters: Vec<(Letter, String)>,
    pub operators: Vec<(Operator, String)>,
    /// Each test, with the hypothesis that says so.
    pub tests: OrderedMap<Letter, String>,
    /// The proof of each formula that may be used, with relations as [inequalities](below).
    pub assumed: OrderedMap<Formula, String>,
    pub locals: Vec<Local>,
    /// The hypotheses that the proof has asked for, with their names.
    pub owed: OrderedMap<Formula, String>,
    /// The weakest that will do for what has been written.
    pub class: Class,
    /// The name of the second product, which is chosen once the class is known.
    pub threads: String,
    /// The declarations of each relation's evidence.
    pub evidence: Vec<String>,
    lines: String,
    depth: usize,
}

pub fn below([left, right]: Inequality) -> Formula {
    Statement { left, right, is_equation: false }.into()
}

impl<'a, 't> Script<'a, 't> {
    pub fn new(terms: &'a mut Terms, earlier: &'a [Exported<'t>], budget: &'a Budget) -> Self {
        Self {
            terms,
            budget,
            earlier,
            names: Names::of_arguments(),
            letters: Vec::new(),
            operators: Vec::new(),
            tests: OrderedMap::default(),
            assumed: OrderedMap::default(),
            locals: Vec::new(),
            owed: OrderedMap::default(),
            class: Class::Kleene,
            threads: String::new(),
            evidence: Vec::new(),
            lines: String::new(),
            depth: 1,
        }
    }

    pub fn export(mut self, name: String, theorem: &'t Theorem) -> Written<Exported<'t>> {
        let signature = Signature::of(self.terms, theorem, self.budget)?;
        let mut arguments = self.elements(&signature);
        let mut premises = Vec::new();
        for (place, formula) in signature.rows.iter().chain(&signature.premises).enumerate() {
            let hypothesis = self.names.fresh(&format!("h{}", place + 1));
            arguments.push(format!("({hypothesis} : {})", self.formula(formula)?));
            self.assume(formula, &hypothesis)?;
            if place >= signature.rows.len() {
                premises.push((formula, hypothesis));
            }
        }
        let conclusion = self.formula(&signature.conclusion)?;
        self.threads = self.names.fresh("threads");
        self.by_cases(premises, &signature.conclusion, &mut signature.cases.iter())?;

        let owed = std::mem::take(&mut self.owed);
        for (formula, hypothesis) in &owed {
            arguments.push(format!("({hypothesis} : {})", self.formula(formula)?));
        }
        let (class, product) = match self.class {
            Class::Kleene => ("KleeneAlgebra", "sequential"),
            Class::BiKleene => ("BiKleeneAlgebra", "parallel"),
            Class::Concurrent => ("ConcurrentKleeneAlgebra", "parallel"),
        };
        let mut text = String::from(if owed.is_empty() { "" } else { OF_LANGUAGES });
        text += &wrapped(format!("theorem {name} {{K : Type u}} [{class} K]"), &arguments, &conclusion);
        let mut evidence = String::new();
        if !self.evidence.is_empty() {
            text += &format!("  let {} : Checker.Product K := .{product}\n", self.threads);
            let namespace = self.namespace();
            evidence = format!("namespace {namespace}\n\n");
            evidence += &format!("noncomputable def commutes := {}\n\n", self.class > Class::Kleene);
            evidence += &format!("{}end {namespace}\n\n", self.evidence.concat());
        }
        text += &format!("{}\n", self.lines);
        let owed = owed.into_keys().collect();
        Ok(Exported { name, theorem, signature, class: self.class, owed, evidence, text })
    }

    /// That of this theorem's evidence.
    pub fn namespace(&self) -> String {
        format!("Theorem{}", self.earlier.len() + 1)
    }

    /// Names the operators, the elements and the tests, and gives them as arguments.
    fn elements(&mut self, signature: &Signature<'_>) -> Vec<String> {
        let mut arguments = Vec::new();
        for operator in &signature.operators {
            let name = self.names.fresh(&operator.name);
            arguments.push(format!("({name} : {}K)", "K → ".repeat(operator.arity)));
            self.operators.push((operator.clone(), name));
        }
        let elements = signature.elements.iter().map(|element| self.bind(element.letter, element.written()));
        let elements = Vec::from_iter(elements);
        if !elements.is_empty() {
            arguments.push(format!("({} : K)", elements.join(" ")));
        }
        for &test in signature.tests {
            let complement = self.terms.alphabet.complement(test);
            let negated = self.bind(complement, complement);
            let hypothesis = self.names.fresh(&format!("test_{}", self.terms.alphabet.name(test)));
            arguments
                .push(format!("({negated} : K) ({hypothesis} : IsTest {} {negated})", self.letter(test)));
            self.tests.insert(test, hypothesis);
        }
        arguments
    }

    /// Gives `letter` a name like that of `written`, until the scope ends.
    pub fn bind(&mut self, letter: Letter, written: Letter) -> String {
        let alphabet = &self.terms.alphabet;
        let prefix = if alphabet.is_complement(written) { "not_" } else { "" };
        let name = self.names.fresh(&format!("{prefix}{}", alphabet.name(written)));
        self.letters.push((letter, name.clone()));
        name
    }

    pub fn assume(&mut self, formula: &Formula, proof: &str) -> Written<()> {
        self.budget.spend(1 + proof.len() / 64)?;
        match formula {
            Formula::Relation { statement, .. } => {
                for (sides, proof) in statement.inequalities().zip(halves(*statement, proof)) {
                    self.assumed.entry(below(sides)).or_insert(proof);
                }
            }
            Formula::And(parts) => {
                for (place, part) in parts.iter().enumerate() {
                    self.assume(part, &conjunct(proof, place, parts.len()))?;
                }
            }
            _ => {
                self.assumed.entry(formula.clone()).or_insert_with(|| proof.into());
            }
        }
        Ok(())
    }

    /// A proof of `formula` from a new hypothesis of the theorem, which has all that is local before it.
    pub fn owe(&mut self, mut formula: Formula) -> String {
        let mut arguments = Vec::new();
        for local in self.locals.iter().rev() {
            let (Local::Variable(_, name) | Local::Premise(_, name)) = local;
            arguments.push(name.clone());
            formula = match local {
                Local::Variable(symbol, _) => Formula::Forall(vec![*symbol], formula.into()),
                Local::Premise(premise, _) => Formula::Implies(premise.clone().into(), formula.into()),
            };
        }
        if !self.owed.contains_key(&formula) {
            let name = self.names.lasting(&format!("arden{}", self.owed.len() + 1));
            self.owed.insert(formula.clone(), name);
        }
        arguments.push(self.owed[&formula].clone());
        arguments.reverse();
        if let [only] = &arguments[..] { only.clone() } else { format!("({})", arguments.join(" ")) }
    }

    pub fn line(&mut self, text: &str) -> Written<()> {
        self.lines.push_str(&"  ".repeat(self.depth));
        self.lines.push_str(text);
        self.lines.push('\n');
        Ok(self.budget.allow_output(self.lines.len() as u64)?)
    }

    /// What `write` names and assumes is forgotten afterwards.
    pub fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> Written<T>) -> Written<T> {
        let names = self.names.len();
        let letters = self.letters.len();
        let assumed = self.assumed.len();
        let locals = self.locals.len();
        let budget = self.budget;
        let written = budget.descend(|| write(self))?;
        self.names.truncate(names);
        self.letters.truncate(letters);
        self.assumed.truncate(assumed);
        self.locals.truncate(locals);
        Ok(written)
    }

    /// A proof of its own, indented under `opening`.
    pub fn block(&mut self, opening: &str, write: impl FnOnce(&mut Self) -> Written<()>) -> Written<()> {
        self.line(opening)?;
        self.depth += 1;
        self.scoped(write)?;
        self.depth -= 1;
        Ok(())
    }
}

const OF_LANGUAGES: &str = "\
/-- The proof uses Arden's rule, which holds of languages and not in every algebra. So each use of it is a
hypothesis here, named `arden`. In each, the repeated term does not have the empty pomset. -/
";

/// The proofs of the [inequalities](Statement::inequalities) of `statement`, from its own.
pub fn halves(statement: Statement, proof: &str) -> Vec<String> {
    if !statement.is_equation {
        return vec![proof.into()];
    }
    vec![format!("(Checker.le_of_eq {proof})"), format!("(Checker.ge_of_eq {proof})")]
}

/// The proof of a relation, from those of its inequalities.
pub fn whole(halves: &[String]) -> String {
    match halves {
        [only] => only.clone(),
        _ => format!("(Checker.le_antisymm {})", halves.join(" ")),
    }
}

/// The proof of one of `count` conjuncts, from that of all.
pub fn conjunct(proof: &str, place: usize, count: usize) -> String {
    format!("{proof}{}{}", ".2".repeat(place), if place + 1 < count { ".1" } else { "" })
}

/// The proof of a conjunction, from those of its parts.
pub fn conjunction(parts: &[String]) -> String {
    match parts {
        [only] => only.clone(),
        _ => format!("⟨{}⟩", parts.join(", ")),
    }
}

/// The proof of a disjunction of `count`, from that of one.
pub fn disjunction(proof: &str, place: usize, count: usize) -> String {
    let chosen = if place + 1 < count { format!("(.inl {proof})") } else { proof.into() };
    format!("{}{chosen}{}", "(.inr ".repeat(place), ")".repeat(place))
}

/// The head of a theorem, with a new line wherever an argument would go past the margin.
fn wrapped(mut text: String, arguments: &[String], conclusion: &str) -> String {
    const MARGIN: usize = 110;
    let mut column = text.chars().count();
    let ending = format!(": {conclusion} := by");
    for piece in arguments.iter().chain([&ending]) {
        let width = piece.chars().count() + 1;
        if column + width > MARGIN {
            text.push_str("\n   ");
            column = 3;
        }
        text.push(' ');
        text.push_str(piece);
        column += width;
    }
    text + "\n"
}
