//! What a variable ranges over, size by size.

use crate::algorithms::families::blueprint::Blueprint;
use crate::algorithms::families::family::Family;
use crate::algorithms::families::members::Members;
use crate::algorithms::families::trees::Operators;
use crate::base::limits::Limited;
use crate::base::random::{below, one_of};
use crate::eval::context::{Context, Marks, Operand};
use crate::eval::report::failure::Fallible;
use crate::eval::value::{List, Value};
use crate::objects::alphabet::Alphabet;
use fastrand::Rng;
use std::sync::Arc;

pub enum Domain {
    /// The size of an item is its place if the list `is_graded`, and else 0.
    List {
        items: Arc<List>,
        marks: Marks,
        is_graded: bool,
    },
    Family(Arc<Family>),
    Members(Box<Members>),
}

/// One element of a domain. It holds no term, so any thread can build it.
#[derive(Clone)]
pub enum Pick {
    Item(usize),
    Member(Blueprint),
}

pub type Picks<'a, T> = Box<dyn Iterator<Item = T> + 'a>;

impl Domain {
    pub fn of(context: &mut Context<'_>, operand: &Operand) -> Fallible<Self> {
        Ok(match &operand.value {
            Value::Family(family) => Self::Family(family.clone()),
            Value::Members(language) => Self::Members(Box::new(Members::of(
                context.terms,
                operand.with(Value::clone(language)).language()?,
                context.budget,
            )?)),
            _ => Self::List { items: context.list(operand)?, marks: operand.marks, is_graded: false },
        })
    }

    /// Whether it may have no end.
    pub fn is_open(&self) -> bool {
        matches!(self, Self::Members(_)) || self.greatest_size().is_none()
    }

    /// Whether it is a family with all its operators, over its usual letters.
    pub fn is_unrestricted(&self, alphabet: &Alphabet) -> bool {
        matches!(self, Self::Family(family) if family.operators == Operators::ALL && family.has_usual_letters(alphabet))
    }

    /// `None` if there is none, or none is known yet.
    pub fn greatest_size(&self) -> Option<usize> {
        match self {
            Self::List { items, is_graded, .. } => {
                Some(if *is_graded { items.len().saturating_sub(1) } else { 0 })
            }
            Self::Family(family) => family.bound,
            Self::Members(members) => members.greatest_size(),
        }
    }

    pub fn least_size(&self) -> usize {
        if let Self::Family(family) = self { family.least_size() } else { 0 }
    }

    pub fn is_empty(&self) -> bool {
        self.greatest_size()
            .is_some_and(|greatest| (0..=greatest).all(|size| self.of_size(size).next().is_none()))
    }

    pub fn of_size(&self, size: usize) -> Picks<'_, Pick> {
        match self {
            _ if self.greatest_size().is_some_and(|greatest| size > greatest) => Box::new(std::iter::empty()),
            Self::List { items, is_graded: true, .. } => {
                Box::new((size..items.len()).take(1).map(Pick::Item))
            }
            Self::List { items, .. } => Box::new((0..items.len()).map(Pick::Item)),
            Self::Family(family) => Box::new(family.of_size(size).map(Pick::Member)),
            Self::Members(members) => Box::new(members.of_size(size).map(Pick::Member)),
        }
    }

    /// `None` for the members of a language, which can only be had in order.
    pub fn random(&self, greatest_size: usize, rng: &mut Rng) -> Option<Pick> {
        match self {
            Self::List { items, .. } => one_of(0..items.len(), rng).map(Pick::Item),
            Self::Family(family) => {
                Some(Pick::Member(family.random(1 + below(greatest_size.max(1), rng), rng)))
            }
            Self::Members(_) => None,
        }
    }

    pub fn smaller(&self, pick: &Pick) -> Vec<Pick> {
        match (self, pick) {
            (Self::Family(family), Pick::Member(member)) => {
                family.smaller(member).into_iter().map(Pick::Member).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn value(&self, pick: &Pick, context: &mut Context<'_>) -> Limited<(Value, Marks)> {
        let (terms, budget, language) = (
            &mut *context.terms,
            context.budget,
            Marks { is_language: true, is_quantified: true, ..Marks::default() },
        );
        Ok(match (self, pick) {
            (Self::List { items, marks, .. }, &Pick::Item(index)) => {
                (items.item(index, terms, budget)?, *marks)
            }
            (Self::Family(family), Pick::Member(member)) => {
                (Value::member(member, &family.letters, terms, budget)?, language)
            }
            (Self::Members(members), Pick::Member(member)) => {
                (Value::member(member, &members.letters, terms, budget)?, language)
            }
            _ => unreachable!("a pick is from its own domain"),
        })
    }
}
