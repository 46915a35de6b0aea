//! Series-parallel pomsets, by their unique factorisation.

use std::collections::BTreeSet;
use std::fmt;
use std::rc::Rc;

/// Ordered by size first.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pomset {
    pub size: usize,
    pub shape: Shape,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shape {
    Empty,
    Letter(Rc<str>),
    /// Two or more factors, none empty or a sequence.
    Sequence(Rc<[Pomset]>),
    /// Two or more components in sorted order, none empty or parallel.
    Parallel(Rc<[Pomset]>),
}

impl Pomset {
    pub const EMPTY: Self = Self { size: 0, shape: Shape::Empty };

    pub fn letter(letter: &str) -> Self {
        Self { size: 1, shape: Shape::Letter(letter.into()) }
    }

    fn factors(&self) -> &[Self] {
        match &self.shape {
            Shape::Empty => &[],
            Shape::Sequence(factors) => factors,
            _ => std::slice::from_ref(self),
        }
    }

    fn components(&self) -> &[Self] {
        match &self.shape {
            Shape::Empty => &[],
            Shape::Parallel(components) => components,
            _ => std::slice::from_ref(self),
        }
    }

    fn of_primes(primes: Vec<Self>, shape: fn(Rc<[Self]>) -> Shape) -> Self {
        match primes.as_slice() {
            [] => Self::EMPTY,
            [only] => only.clone(),
            _ => Self { size: primes.iter().map(|prime| prime.size).sum(), shape: shape(primes.into()) },
        }
    }

    pub fn then(&self, other: &Self) -> Self {
        Self::of_primes([self.factors(), other.factors()].concat(), Shape::Sequence)
    }

    pub fn beside(&self, other: &Self) -> Self {
        let mut components = [self.components(), other.components()].concat();
        components.sort();
        Self::of_primes(components, Shape::Parallel)
    }

    pub fn depth(&self) -> usize {
        match &self.shape {
            Shape::Empty => 0,
            Shape::Letter(_) => 1,
            Shape::Sequence(primes) | Shape::Parallel(primes) => {
                1 + primes.iter().map(Self::depth).max().unwrap_or(0)
            }
        }
    }

    /// The most events that are concurrent.
    pub fn width(&self) -> usize {
        match &self.shape {
            Shape::Empty | Shape::Letter(_) => self.size,
            Shape::Sequence(factors) => factors.iter().map(Self::width).max().unwrap_or(0),
            Shape::Parallel(components) => components.iter().map(Self::width).sum(),
        }
    }

    /// Every pomset that occurs in some way of composing this one.
    pub fn parts(&self) -> BTreeSet<Self> {
        let mut parts = BTreeSet::from([Self::EMPTY, self.clone()]);
        match &self.shape {
            Shape::Empty | Shape::Letter(_) => {}
            Shape::Sequence(factors) => {
                for end in 1..=factors.len() {
                    let interval = |start| Self::of_primes(factors[start..end].to_vec(), Shape::Sequence);
                    parts.extend((0..end).map(interval));
                }
                parts.extend(factors.iter().flat_map(Self::parts));
            }
            Shape::Parallel(components) => {
                let mut selections = BTreeSet::from([Self::EMPTY]);
                for component in components.iter() {
                    let with: Vec<_> = selections.iter().map(|chosen| chosen.beside(component)).collect();
                    selections.extend(with);
                }
                parts.extend(selections);
                parts.extend(components.iter().flat_map(Self::parts));
            }
        }
        parts
    }
}

impl fmt::Display for Pomset {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (primes, operator) = match &self.shape {
            Shape::Empty => return formatter.write_str("1"),
            Shape::Letter(letter) => return formatter.write_str(&super::expr::spelling(letter)),
            Shape::Sequence(factors) => (factors, " . "),
            Shape::Parallel(components) => (components, " || "),
        };
        write!(formatter, "({})", primes.iter().map(Self::to_string).collect::<Vec<_>>().join(operator))
    }
}
