//! Interned commutative regular expressions.
//!
//! Sums and products are lists sorted by their lowest atom, so equal ones meet, and the part of one
//! that is about the lowest atoms is a short prefix. Stars are pushed inwards as far as the laws of
//! commutative Kleene algebra allow, since it is stars that tie atoms together.

use crate::algorithms::semilinear::Semilinear;
use crate::algorithms::semilinear::monoid::Vector;
use crate::base::budget::Budget;
use crate::base::limits::{Limited, add_multiple};
use crate::base::{OrderedMap, arena_id};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

arena_id! {
    /// An expression in an [`Arena`]. Its id is larger than those of its parts.
    Commutative
}

/// An expression and how many times it is taken.
pub type Factor = (Commutative, u64);

impl Commutative {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Zero,
    One,
    Atom(usize),
    /// A summand that is not a sum, and the other summands.
    Plus(Commutative, Commutative),
    /// A factor that is not a product, its multiplicity, and the other factors.
    Times(Commutative, u64, Commutative),
    Star(Commutative),
}

impl Shape {
    pub fn parts(self) -> impl Iterator<Item = Commutative> {
        let parts = match self {
            Self::Plus(x, y) | Self::Times(x, _, y) => [Some(x), Some(y)],
            Self::Star(x) => [Some(x), None],
            _ => [None, None],
        };
        parts.into_iter().flatten()
    }
}

#[derive(Clone, Copy)]
pub struct Summary {
    /// The atoms lie in `lowest..end`. A constant has `usize::MAX..0`.
    pub lowest: usize,
    pub end: usize,
    pub length: u64,
    pub nullable: bool,
}

pub struct Arena {
    nodes: OrderedMap<Shape, Summary>,
    stars: FxHashMap<Commutative, Commutative>,
}

impl Arena {
    pub fn new() -> Self {
        let mut arena = Self { nodes: OrderedMap::default(), stars: FxHashMap::default() };
        arena.make(Shape::Zero);
        arena.make(Shape::One);
        arena
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn shape(&self, x: Commutative) -> Shape {
        self.nodes.get_index(x.index()).map_or(Shape::Zero, |(&shape, _)| shape)
    }

    pub fn summary(&self, x: Commutative) -> Summary {
        self.nodes[x.index()]
    }

    pub fn atom(&mut self, atom: usize) -> Commutative {
        self.make(Shape::Atom(atom))
    }

    fn make(&mut self, shape: Shape) -> Commutative {
        let mut summary = Summary { lowest: usize::MAX, end: 0, length: 1, nullable: false };
        for part in shape.parts().map(|part| self.summary(part)) {
            summary.lowest = summary.lowest.min(part.lowest);
            summary.end = summary.end.max(part.end);
            summary.length = summary.length.saturating_add(part.length);
        }
        match shape {
            Shape::Zero => {}
            Shape::One | Shape::Star(_) => summary.nullable = true,
            Shape::Atom(atom) => (summary.lowest, summary.end) = (atom, atom + 1),
            Shape::Plus(x, y) => summary.nullable = self.summary(x).nullable || self.summary(y).nullable,
            Shape::Times(x, _, y) => summary.nullable = self.summary(x).nullable && self.summary(y).nullable,
        }
        Commutative::at(self.nodes.insert_full(shape, summary).0)
    }

    /// The first summand and the rest; `None` for `0`.
    pub fn first_summand(&self, x: Commutative) -> Option<(Commutative, u64, Commutative)> {
        match self.shape(x) {
            Shape::Zero => None,
            Shape::Plus(first, rest) => Some((first, 1, rest)),
            _ => Some((x, 1, Commutative::ZERO)),
        }
    }

    /// The first factor, its multiplicity and the rest; `None` for `1`.
    fn first_factor(&self, x: Commutative) -> Option<(Commutative, u64, Commutative)> {
        match self.shape(x) {
            Shape::One => None,
            Shape::Times(first, count, rest) => Some((first, count, rest)),
            _ => Some((x, 1, Commutative::ONE)),
        }
    }

    pub fn summands(&self, x: Commutative) -> impl Iterator<Item = Commutative> {
        std::iter::successors(self.first_summand(x), |&(_, _, rest)| self.first_summand(rest))
            .map(|cell| cell.0)
    }

    pub fn factors(&self, x: Commutative) -> impl Iterator<Item = (Commutative, u64)> {
        std::iter::successors(self.first_factor(x), |&(_, _, rest)| self.first_factor(rest))
            .map(|cell| (cell.0, cell.1))
    }

    /// Merges sorted lists, each taken some number of times. Stops as soon as one list is left, and
    /// gives the items so far and that list's untouched tail.
    fn merge(
        &self,
        lists: impl Iterator<Item = (Commutative, u64)>,
        first: impl Fn(&Self, Commutative) -> Option<(Commutative, u64, Commutative)>,
        budget: &Budget,
    ) -> Limited<(Vec<Factor>, Option<Commutative>)> {
        let mut heads = BTreeMap::new();
        let enter = |heads: &mut BTreeMap<_, u64>, list, times| -> Limited<()> {
            if let Some((item, _, _)) = first(self, list) {
                let entry = heads.entry((self.summary(item).lowest, item, list)).or_default();
                *entry = add_multiple(*entry, 1, times)?;
            }
            Ok(())
        };
        for (list, times) in lists {
            enter(&mut heads, list, times)?;
        }
        let mut items: Vec<(Commutative, u64)> = Vec::new();
        while let Some(((_, item, list), times)) = heads.pop_first() {
            budget.tick()?;
            if items.last().is_none_or(|last| last.0 != item) {
                if heads.is_empty() && times == 1 {
                    return Ok((items, Some(list)));
                }
                items.push((item, 0));
            }
            if let (Some((_, count, rest)), Some(last)) = (first(self, list), items.last_mut()) {
                last.1 = add_multiple(last.1, count, times)?;
                enter(&mut heads, rest, times)?;
            }
        }
        Ok((items, None))
    }

    pub fn sum(&mut self, operands: &[Commutative], budget: &Budget) -> Limited<Commutative> {
        if let [only] = *operands {
            return Ok(only);
        }
        let (summands, tail) = self.merge(operands.iter().map(|&x| (x, 1)), Self::first_summand, budget)?;
        let prepend = |rest, (first, _)| {
            if rest == Commutative::ZERO { first } else { self.make(Shape::Plus(first, rest)) }
        };
        Ok(summands.into_iter().rfold(tail.unwrap_or(Commutative::ZERO), prepend))
    }

    /// Each operand comes with a multiplicity.
    pub fn product(&mut self, operands: &[(Commutative, u64)], budget: &Budget) -> Limited<Commutative> {
        let operands = operands.iter().copied().filter(|&(_, times)| times > 0);
        if operands.clone().any(|(x, _)| x == Commutative::ZERO) {
            return Ok(Commutative::ZERO);
        }
        let (factors, tail) = self.merge(operands, Self::first_factor, budget)?;
        Ok(factors.into_iter().rfold(tail.unwrap_or(Commutative::ONE), |rest, (first, count)| {
            let count = if matches!(self.shape(first), Shape::Star(_)) { 1 } else { count };
            if (count, rest) == (1, Commutative::ONE) {
                first
            } else {
                self.make(Shape::Times(first, count, rest))
            }
        }))
    }

    /// By `(x + y)* = x* y*`, `(x y)* = x* y*` for nullable `x` and `y`, and `(x y*)* = 1 + x x* y*`.
    pub fn star(&mut self, x: Commutative, budget: &Budget) -> Limited<Commutative> {
        if let Some(&known) = self.stars.get(&x) {
            return Ok(known);
        }
        let star_each = |arena: &mut Self, parts: Vec<Commutative>| {
            let stars = parts
                .into_iter()
                .map(|part| budget.descend(|| arena.star(part, budget)).map(|star| (star, 1)));
            let stars = stars.collect::<Limited<Vec<_>>>()?;
            arena.product(&stars, budget)
        };
        let star = match self.shape(x) {
            Shape::Zero | Shape::One => Commutative::ONE,
            Shape::Star(_) => x,
            Shape::Plus(..) => star_each(self, self.summands(x).collect())?,
            Shape::Times(..) if self.summary(x).nullable => {
                star_each(self, self.factors(x).map(|f| f.0).collect())?
            }
            Shape::Atom(_) | Shape::Times(..) => {
                let is_star =
                    |&(factor, _): &(Commutative, u64)| matches!(self.shape(factor), Shape::Star(_));
                let (stars, others): (Vec<_>, Vec<_>) = self.factors(x).partition(is_star);
                if stars.is_empty() {
                    self.make(Shape::Star(x))
                } else {
                    let plain = self.product(&others, budget)?;
                    let more = star_each(self, vec![plain])?;
                    let once_or_more = self.product(&[(x, 1), (more, 1)], budget)?;
                    self.sum(&[Commutative::ONE, once_or_more], budget)?
                }
            }
        };
        self.stars.insert(x, star);
        Ok(star)
    }
}

/// The semilinear sets of expressions that lie within one block.
#[derive(Default)]
pub struct Semilinears {
    known: FxHashMap<(Commutative, usize), Rc<Semilinear>>,
}

impl Semilinears {
    pub fn of(
        &mut self,
        arena: &Arena,
        x: Commutative,
        block: Range<usize>,
        budget: &Budget,
    ) -> Limited<Rc<Semilinear>> {
        if let Some(known) = self.known.get(&(x, block.start)) {
            return Ok(known.clone());
        }
        let mut zero = Vector::from_elem(0, block.len());
        let mut of = |part| budget.descend(|| self.of(arena, part, block.clone(), budget));
        let set = Rc::new(match arena.shape(x) {
            Shape::Zero => Semilinear::default(),
            Shape::One => Semilinear::point(zero),
            Shape::Atom(atom) => {
                zero[atom - block.start] = 1;
                Semilinear::point(zero)
            }
            Shape::Plus(..) => {
                let summands = arena.summands(x).map(of).collect::<Limited<Vec<_>>>()?;
                Semilinear::union(summands.iter().flat_map(|set| set.0.iter().cloned()), budget)?
            }
            Shape::Times(first, count, rest) => {
                of(first)?.power(count, budget)?.times(&*of(rest)?, budget)?
            }
            Shape::Star(body) => of(body)?.star(&zero, budget)?,
        });
        self.known.insert((x, block.start), set.clone());
        Ok(set)
    }
}
