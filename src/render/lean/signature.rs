//! A claim as the arguments and the conclusion of a theorem in Lean.

use super::{Written, fault};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::checker::{Certificate, Theorem};
use crate::objects::alphabet::{Letter, natural_order};
use crate::objects::application::Operator;
use crate::objects::formula::{Formula, Substitution};
use crate::objects::term::{Form, Terms};
use std::slice;

/// The outer quantifiers and premises of a claim have become arguments. Its formulas have the
/// certificate's symbols for those variables.
pub struct Signature<'t> {
    pub operators: Vec<Operator>,
    /// The variables and the letters, in alphabetical order.
    pub elements: Vec<Element>,
    pub tests: &'t [Letter],
    pub rows: Vec<Formula>,
    pub premises: Vec<Formula>,
    pub conclusion: Formula,
    /// The evidence for the conclusion, in each case of the premises.
    pub cases: &'t [Certificate],
}

#[derive(Clone, Copy)]
pub struct Element {
    pub letter: Letter,
    /// The variable of the claim that it stands for.
    pub variable: Option<Letter>,
}

impl Element {
    /// What the user wrote.
    pub fn written(self) -> Letter {
        self.variable.unwrap_or(self.letter)
    }
}

impl<'t> Signature<'t> {
    pub fn of(terms: &mut Terms, theorem: &'t Theorem, budget: &Budget) -> Written<Self> {
        let claim = theorem.claim();
        let mut elements = Vec::<Element>::new();
        let mut conclusion = claim.conclusion.clone();
        let mut evidence = theorem.certificate();
        while let (Formula::Forall(variables, body), Certificate::Fresh(symbols, inner)) =
            (&conclusion, evidence)
        {
            let mut pairs = variables.iter().zip(symbols);
            if pairs.any(|(&x, &symbol)| elements.iter().any(|e| e.letter == symbol || e.written() == x)) {
                break;
            }
            for (&variable, &letter) in variables.iter().zip(symbols) {
                elements.push(Element { letter, variable: Some(variable) });
            }
            conclusion = with_symbols(terms, body, variables, symbols, budget)?;
            evidence = inner;
        }

        let mut premises = Vec::new();
        let mut cases = slice::from_ref(evidence);
        while let (Formula::Implies(premise, rest), [Certificate::Parts(parts)]) = (&conclusion, cases) {
            add_conjuncts(premise, &mut premises);
            conclusion = Formula::clone(rest);
            cases = parts;
        }
        let mut rows = Vec::new();
        for row in &claim.rows {
            add_conjuncts(row, &mut rows);
        }

        let mut letters = OrderedSet::from_iter(claim.tests.iter().copied());
        for formula in claim.rows.iter().chain([&claim.conclusion]) {
            letters.extend(formula.free_letters(terms, budget)?);
        }
        let complements = OrderedSet::from_iter(claim.tests.iter().map(|&p| terms.alphabet.complement(p)));
        for &letter in letters.difference(&complements) {
            if terms.alphabet.application(letter).is_none() {
                elements.push(Element { letter, variable: None });
            }
        }
        let name = |element: &Element| terms.alphabet.name(element.written());
        budget.sort(&mut elements, |e, f| {
            natural_order(name(e), name(f)).then(terms.alphabet.compare(e.written(), f.written()))
        })?;

        let mut operators = Vec::new();
        for formula in claim.rows.iter().chain([&claim.conclusion]) {
            add_operators(terms, formula, &mut operators, budget)?;
        }
        operators.sort_by(|o, p| natural_order(&o.name, &p.name).then(o.arity.cmp(&p.arity)));
        Ok(Self { operators, elements, tests: &claim.tests, rows, premises, conclusion, cases })
    }
}

/// The `body` of a quantifier, with the certificate's `symbols` for its `variables`.
pub fn with_symbols(
    terms: &mut Terms,
    body: &Formula,
    variables: &[Letter],
    symbols: &[Letter],
    budget: &Budget,
) -> Written<Formula> {
    let images = symbols.iter().map(|&symbol| terms.make(Form::Letter(symbol)));
    let images = Substitution::from_iter(variables.iter().copied().zip(images));
    body.substituted(&images, terms, budget)?.ok_or_else(fault)
}

fn add_conjuncts(formula: &Formula, conjuncts: &mut Vec<Formula>) {
    match formula {
        Formula::And(parts) => parts.iter().for_each(|part| add_conjuncts(part, conjuncts)),
        _ => conjuncts.push(formula.clone()),
    }
}

fn add_operators(
    terms: &Terms,
    formula: &Formula,
    operators: &mut Vec<Operator>,
    budget: &Budget,
) -> Written<()> {
    // An application is among the free letters even where its arguments are bound.
    for letter in formula.free_letters(terms, budget)? {
        if let Some(application) = terms.alphabet.application(letter)
            && !operators.contains(&application.operator)
        {
            operators.push(application.operator.clone());
        }
    }
    Ok(())
}
