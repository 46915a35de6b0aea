//! Small bi-Kleene algebras, and a literal reading of a claim in one. They share no code with the product.

use crate::checker::Claim;
use crate::objects::alphabet::Letter;
use crate::objects::formula::Formula;
use crate::objects::term::{Form, Term, Terms};
use fastrand::Rng;
use std::collections::HashMap;

/// A set of atoms, a bit for each.
type Element = u32;

/// The sets of some atoms, with both products given on atoms.
pub struct Algebra {
    atoms: usize,
    one: Element,
    sequential: Vec<Vec<Element>>,
    parallel: Vec<Vec<Element>>,
    has_exchange: bool,
}

impl Algebra {
    /// Relations. Two threads end in the same point, unless one stays where it began.
    pub fn relations(points: usize) -> Self {
        let pairs = Vec::from_iter((0..points).flat_map(|i| (0..points).map(move |j| (i, j))));
        let bit = |i: usize, j: usize| 1 << (i * points + j);
        let table = |product: &dyn Fn((usize, usize), (usize, usize)) -> Element| {
            Vec::from_iter(pairs.iter().map(|&x| pairs.iter().map(|&y| product(x, y)).collect()))
        };
        Self {
            atoms: pairs.len(),
            one: (0..points).map(|i| bit(i, i)).sum(),
            sequential: table(&|(i, j), (k, l)| if j == k { bit(i, l) } else { 0 }),
            parallel: table(&|(i, j), (k, l)| match () {
                _ if i != k => 0,
                _ if j == l || l == i => bit(i, j),
                _ if j == i => bit(i, l),
                _ => 0,
            }),
            has_exchange: false,
        }
    }

    /// Languages of the words up to a length, with shuffle for `∥`.
    pub fn shuffles(letters: &str, longest: usize) -> Self {
        let mut words = vec![String::new()];
        for place in 0.. {
            let Some(word) = words.get(place).filter(|word| word.len() < longest).cloned() else { break };
            words.extend(letters.chars().map(|a| format!("{word}{a}")));
        }
        let set = |some: Vec<String>| {
            let places = some.into_iter().filter_map(|word| words.iter().position(|own| *own == word));
            places.fold(0, |set, place| set | (1 << place))
        };
        let table = |product: &dyn Fn(&str, &str) -> Vec<String>| {
            Vec::from_iter(words.iter().map(|u| words.iter().map(|v| set(product(u, v))).collect()))
        };
        Self {
            atoms: words.len(),
            one: 1,
            sequential: table(&|u, v| vec![format!("{u}{v}")]),
            parallel: table(&shuffle),
            has_exchange: true,
        }
    }

    fn product(&self, table: &[Vec<Element>], x: Element, y: Element) -> Element {
        let members = |set: Element| (0..self.atoms).filter(move |atom| (set >> atom) & 1 == 1);
        members(x).flat_map(|i| members(y).map(move |j| table[i][j])).fold(0, |set, more| set | more)
    }

    fn closure(&self, table: &[Vec<Element>], x: Element) -> Element {
        let mut closure = self.one;
        loop {
            let more = closure | self.product(table, x, closure);
            if more == closure {
                return closure;
            }
            closure = more;
        }
    }

    fn some_element(&self, rng: &mut Rng) -> Element {
        match rng.u8(..8) {
            0 => (1 << self.atoms) - 1,
            members => (0..members % 4).fold(0, |set, _| set | (1 << rng.usize(..self.atoms))),
        }
    }
}

fn shuffle(u: &str, v: &str) -> Vec<String> {
    if u.is_empty() || v.is_empty() {
        return vec![format!("{u}{v}")];
    }
    let from = |first: &str, other: &str| {
        Vec::from_iter(shuffle(&first[1..], other).into_iter().map(|rest| format!("{}{rest}", &first[..1])))
    };
    [from(u, v), from(v, u)].concat()
}

/// A value for each letter, chosen when it is first asked for.
struct Reading<'r> {
    algebra: &'r Algebra,
    terms: &'r Terms,
    claim: &'r Claim,
    values: HashMap<Letter, Element>,
    rng: &'r mut Rng,
}

/// Whether some of so many random readings satisfies the rows, and not the conclusion.
pub fn refutes(algebra: &Algebra, terms: &Terms, claim: &Claim, readings: usize, rng: &mut Rng) -> bool {
    if (claim.has_exchange && !algebra.has_exchange) || (claim.is_of_languages && algebra.one != 1) {
        return false;
    }
    (0..readings).any(|_| {
        let mut reading = Reading { algebra, terms, claim, values: HashMap::new(), rng };
        claim.rows.iter().all(|row| reading.holds(row, false)) && !reading.holds(&claim.conclusion, true)
    })
}

impl Reading<'_> {
    /// A `forall` that is to be proved gets one random instance, and one that is assumed gets all.
    fn holds(&mut self, formula: &Formula, is_to_prove: bool) -> bool {
        match formula {
            // Where the exchange law fails, a refinement is neither assumed nor asked.
            Formula::Relation { is_refinement: true, .. } if !self.algebra.has_exchange => is_to_prove,
            Formula::Relation { statement, .. } => {
                statement.inequalities().all(|[lower, upper]| self.value(lower) & !self.value(upper) == 0)
            }
            &Formula::NotNullable(e) => self.value(e) & self.algebra.one == 0,
            Formula::And(parts) => parts.iter().all(|part| self.holds(part, is_to_prove)),
            Formula::Or(parts) => parts.iter().any(|part| self.holds(part, is_to_prove)),
            Formula::Implies(premise, conclusion) => self.implies(premise, conclusion, is_to_prove),
            Formula::Iff(left, right) => {
                self.implies(left, right, is_to_prove) && self.implies(right, left, is_to_prove)
            }
            Formula::Forall(variables, body) => self.holds_for_all(variables, body, is_to_prove),
        }
    }

    fn implies(&mut self, premise: &Formula, conclusion: &Formula, is_to_prove: bool) -> bool {
        !self.holds(premise, !is_to_prove) || self.holds(conclusion, is_to_prove)
    }

    fn holds_for_all(&mut self, variables: &[Letter], body: &Formula, is_to_prove: bool) -> bool {
        let Some((&variable, others)) = variables.split_first() else { return self.holds(body, is_to_prove) };
        let values = match is_to_prove {
            true => vec![self.algebra.some_element(self.rng)],
            false if self.algebra.atoms > 4 => return false,
            false => (0..1 << self.algebra.atoms).collect(),
        };
        let outer = self.letter(variable);
        let holds = values.into_iter().all(|value| {
            self.values.insert(variable, value);
            self.holds_for_all(others, body, is_to_prove)
        });
        self.values.insert(variable, outer);
        holds
    }

    fn value(&mut self, e: Term) -> Element {
        let algebra = self.algebra;
        match self.terms.form(e).try_map(|operand| Ok(self.value(operand))).unwrap() {
            Form::Zero => 0,
            Form::One => algebra.one,
            Form::Letter(letter) => self.letter(letter),
            Form::Sum(x, y) => x | y,
            Form::Seq(x, y) => algebra.product(&algebra.sequential, x, y),
            Form::Par(x, y) => algebra.product(&algebra.parallel, x, y),
            Form::Star(x) => algebra.closure(&algebra.sequential, x),
            Form::Dagger(x) => algebra.closure(&algebra.parallel, x),
        }
    }

    fn letter(&mut self, letter: Letter) -> Element {
        let alphabet = &self.terms.alphabet;
        let tests = &self.claim.tests;
        if alphabet.is_complement(letter)
            && let Some(test) = alphabet.find(alphabet.name(letter)).filter(|test| tests.contains(test))
        {
            return self.algebra.one & !self.letter(test);
        }
        let value = if tests.contains(&letter) {
            self.algebra.one & self.rng.u32(..)
        } else if self.claim.is_of_languages && alphabet.symbol_name(letter).is_none() {
            self.algebra.some_element(self.rng) & !self.algebra.one
        } else {
            self.algebra.some_element(self.rng)
        };
        *self.values.entry(letter).or_insert(value)
    }
}
