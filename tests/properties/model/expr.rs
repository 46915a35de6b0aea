//! Expressions and their semantics. With non-terminals, they are also the right-hand sides of rules.

use super::Pomset;
use super::universe::{Language, Universe};
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::rc::Rc;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Expr {
    Zero,
    One,
    Letter(String),
    NonTerminal(String),
    Sum(Rc<Expr>, Rc<Expr>),
    Seq(Rc<Expr>, Rc<Expr>),
    Par(Rc<Expr>, Rc<Expr>),
    Star(Rc<Expr>),
    Dagger(Rc<Expr>),
}

use Expr::{Dagger, Letter, NonTerminal, One, Par, Seq, Star, Sum, Zero};

impl Expr {
    pub fn letter(letter: &str) -> Self {
        Letter(letter.into())
    }

    pub fn or(&self, other: &Self) -> Self {
        Sum(self.clone().into(), other.clone().into())
    }

    pub fn then(&self, other: &Self) -> Self {
        Seq(self.clone().into(), other.clone().into())
    }

    pub fn beside(&self, other: &Self) -> Self {
        Par(self.clone().into(), other.clone().into())
    }

    pub fn star(&self) -> Self {
        Star(self.clone().into())
    }

    pub fn dagger(&self) -> Self {
        Dagger(self.clone().into())
    }

    /// `copies` copies, grouped to the right.
    pub fn power(&self, copies: usize, compose: fn(&Self, &Self) -> Self) -> Self {
        match copies {
            0 => One,
            1 => self.clone(),
            _ => compose(self, &self.power(copies - 1, compose)),
        }
    }

    pub fn children(&self) -> Vec<&Self> {
        match self {
            Zero | One | Letter(_) | NonTerminal(_) => vec![],
            Sum(e, f) | Seq(e, f) | Par(e, f) => vec![e, f],
            Star(e) | Dagger(e) => vec![e],
        }
    }

    pub fn map_children(&self, mut change: impl FnMut(&Self) -> Self) -> Self {
        match self {
            Zero | One | Letter(_) | NonTerminal(_) => self.clone(),
            Sum(e, f) => change(e).or(&change(f)),
            Seq(e, f) => change(e).then(&change(f)),
            Par(e, f) => change(e).beside(&change(f)),
            Star(e) => change(e).star(),
            Dagger(e) => change(e).dagger(),
        }
    }

    /// Every occurrence, parents first.
    pub fn subterms(&self) -> Vec<&Self> {
        std::iter::once(self).chain(self.children().into_iter().flat_map(Self::subterms)).collect()
    }

    /// With the occurrence at `position` of [`Expr::subterms`] replaced.
    pub fn replacing(&self, position: usize, replacement: &Self) -> Self {
        if position == 0 {
            return replacement.clone();
        }
        let mut next = 1;
        self.map_children(|child| {
            let positions = next..next + child.subterms().len();
            next = positions.end;
            if positions.contains(&position) {
                child.replacing(position - positions.start, replacement)
            } else {
                child.clone()
            }
        })
    }

    /// The occurrences of letters and non-terminals.
    pub fn size(&self) -> usize {
        self.subterms().into_iter().filter(|term| matches!(term, Letter(_) | NonTerminal(_))).count()
    }

    /// The most operators on one branch that `counts` picks out.
    pub fn nesting(&self, counts: fn(&Self) -> bool) -> usize {
        let below = self.children().into_iter().map(|child| child.nesting(counts)).max();
        below.unwrap_or(0) + usize::from(counts(self))
    }

    pub fn is_nullable(&self) -> bool {
        match self {
            Zero | Letter(_) | NonTerminal(_) => false,
            One | Star(_) | Dagger(_) => true,
            Sum(e, f) => e.is_nullable() || f.is_nullable(),
            Seq(e, f) | Par(e, f) => e.is_nullable() && f.is_nullable(),
        }
    }

    pub fn to_pomset(&self) -> Pomset {
        match self {
            One => Pomset::EMPTY,
            Letter(letter) => Pomset::letter(letter),
            Seq(e, f) => e.to_pomset().then(&f.to_pomset()),
            Par(e, f) => e.to_pomset().beside(&f.to_pomset()),
            _ => panic!("{self} is not a pomset"),
        }
    }

    pub fn members<U: Universe>(&self, universe: &U, known: &BTreeMap<&str, Language<U>>) -> Language<U> {
        let of = |e: &Self| e.members(universe, known);
        match self {
            Zero => BTreeSet::new(),
            One => BTreeSet::from([universe.empty()]),
            Letter(letter) => universe.letter(letter).into_iter().collect(),
            NonTerminal(name) => known[name.as_str()].clone(),
            Sum(e, f) => &of(e) | &of(f),
            Seq(e, f) => universe.sequential(&of(e), &of(f)),
            Par(e, f) => universe.parallel(&of(e), &of(f)),
            Star(e) => universe.star(&of(e)),
            Dagger(e) => universe.dagger(&of(e)),
        }
    }
}

/// Only the three usual letters go unquoted: the tests use none of them as a state or a non-terminal.
pub fn spelling(letter: &str) -> String {
    if matches!(letter, "a" | "b" | "c") { letter.into() } else { format!("\"{letter}\"") }
}

/// Fully bracketed, so that no input leans on pomsh's precedence.
impl fmt::Display for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Zero => formatter.write_str("0"),
            One => formatter.write_str("1"),
            Letter(letter) => formatter.write_str(&spelling(letter)),
            NonTerminal(name) => formatter.write_str(name),
            Sum(e, f) => write!(formatter, "({e} + {f})"),
            Seq(e, f) => write!(formatter, "({e} . {f})"),
            Par(e, f) => write!(formatter, "({e} || {f})"),
            Star(e) => write!(formatter, "{e}*"),
            Dagger(e) => write!(formatter, "{e}!"),
        }
    }
}
