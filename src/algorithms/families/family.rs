//! `expressions(n)`, `automata(n)` and `grammars(n)`.

use super::blueprint::{Blueprint, Mark};
use super::rows::Style;
use super::trees::{self, Operators, Stream};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::alphabet::{Alphabet, Letter};
use fastrand::Rng;
use num_bigint::BigUint;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Species {
    Expressions,
    Automata,
    Grammars,
}

#[derive(Clone, Debug)]
pub struct Family {
    pub species: Species,
    /// The greatest size, if there is one.
    pub bound: Option<usize>,
    /// Distinct, and in the order of their names.
    pub letters: Vec<Letter>,
    /// What its expressions are made of.
    pub operators: Operators,
}

impl Family {
    /// Without `letters`, over a and b.
    pub fn new(
        species: Species,
        bound: Option<usize>,
        letters: Option<Vec<Letter>>,
        alphabet: &mut Alphabet,
    ) -> Self {
        let mut letters = letters.unwrap_or_else(|| vec![alphabet.intern("a"), alphabet.intern("b")]);
        letters.sort_by(|&a, &b| alphabet.compare(a, b));
        letters.dedup();
        Self { species, bound, letters, operators: Operators::ALL }
    }

    /// Without an operator or without a leaf it is finite, and gets a bound that says so.
    pub fn using(self, operators: Operators) -> Self {
        let grows = operators.has_size(3, self.style().letters);
        Self {
            operators,
            bound: if grows { self.bound } else { Some(self.bound.unwrap_or(1).min(1)) },
            ..self
        }
    }

    pub fn has_usual_letters(&self, alphabet: &Alphabet) -> bool {
        self.letters.iter().map(|&a| alphabet.spelling(a)).eq(["a", "b"])
    }

    fn style(&self) -> Style {
        Style { is_automaton: self.species == Species::Automata, letters: self.letters.len() as u32 }
    }

    pub fn least_size(&self) -> usize {
        usize::from(self.species == Species::Expressions)
    }

    pub fn of_size(&self, size: usize) -> Stream<Blueprint> {
        match self.species {
            Species::Expressions => Box::new(
                trees::expressions(Vec::new(), size, self.style().letters, self.operators)
                    .map(Blueprint::Tree),
            ),
            Species::Automata => Box::new(self.style().of_size(size).map(Blueprint::Automaton)),
            Species::Grammars => Box::new(self.style().of_size(size).map(Blueprint::Grammar)),
        }
    }

    /// The members up to the size `bound`, smallest first.
    pub fn up_to(&self, bound: usize) -> impl Iterator<Item = Blueprint> {
        (0..=bound).flat_map(|size| self.of_size(size))
    }

    /// How many of those there are. Automata and grammars are counted one by one, up to the limit on members.
    pub fn count(&self, bound: usize, budget: &Budget) -> Limited<BigUint> {
        if self.species == Species::Expressions {
            return trees::count(bound, self.style().letters, self.operators, budget);
        }
        let counted = self
            .up_to(bound)
            .try_fold(0, |count: u64, _| budget.allow_members(count + 1).map(|()| count + 1));
        counted.map(BigUint::from)
    }

    pub fn random(&self, size: usize, rng: &mut Rng) -> Blueprint {
        let size = size.min(self.bound.unwrap_or(size));
        match self.species {
            Species::Expressions => {
                Blueprint::Tree(trees::random(size, self.style().letters, self.operators, rng))
            }
            Species::Automata => Blueprint::Automaton(self.style().random(size, rng)),
            Species::Grammars => Blueprint::Grammar(self.style().random(size, rng)),
        }
    }

    /// Members that are a little smaller than `member`.
    pub fn smaller(&self, member: &Blueprint) -> Vec<Blueprint> {
        match member {
            Blueprint::Tree(marks) => {
                trees::smaller(marks, &Vec::from_iter(self.operators.leaves(self.style().letters)))
                    .into_iter()
                    .map(Blueprint::Tree)
                    .collect()
            }
            Blueprint::Automaton(rows) => {
                self.style().smaller(rows).into_iter().map(Blueprint::Automaton).collect()
            }
            Blueprint::Grammar(rows) => {
                self.style().smaller(rows).into_iter().map(Blueprint::Grammar).collect()
            }
        }
    }

    /// The pomset `a . (a^{n + 2} || b) . b`, in which `n` can be read off whatever stands around it. So
    /// these behave like as many fresh letters.
    pub fn stand_in(&self, n: usize) -> Option<Blueprint> {
        let last = self
            .style()
            .letters
            .checked_sub(1)
            .filter(|_| self.species == Species::Expressions && self.bound.is_none())
            .filter(|_| self.operators.has(Mark::Seq) && self.operators.has(Mark::Par))?;
        let (a, b) = (Mark::Letter(0), Mark::Letter(last));
        let run = [Mark::Seq, a].repeat(n + 1);
        Some(Blueprint::Tree([&[Mark::Seq, a, Mark::Seq, Mark::Par], &run[..], &[a, b, b]].concat()))
    }
}
