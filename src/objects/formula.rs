//! What is claimed or assumed: relations of terms under connectives and quantifiers.

use super::alphabet::Letter;
use super::term::{Form, Term, Terms};
use super::theory::Statement;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use rustc_hash::FxHashMap;

/// Whoever builds a formula nests it no deeper than this, so that it can be walked on any stack.
pub const MOST_NESTED_CONNECTIVES: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Formula {
    /// A refinement is an inequality that may rest on the exchange law.
    Relation {
        statement: Statement,
        is_refinement: bool,
    },
    /// The language lacks the empty pomset. In an algebra this says nothing.
    NotNullable(Term),
    And(Vec<Formula>),
    Or(Vec<Formula>),
    Implies(Box<Formula>, Box<Formula>),
    Iff(Box<Formula>, Box<Formula>),
    /// The variables are symbols of the alphabet.
    Forall(Vec<Letter>, Box<Formula>),
}

/// A term for each of some letters.
pub type Substitution = FxHashMap<Letter, Term>;

impl From<Statement> for Formula {
    fn from(statement: Statement) -> Self {
        Self::Relation { statement, is_refinement: false }
    }
}

impl Formula {
    pub const TRUE: Self = Self::And(Vec::new());

    /// The ways in which this can hold, each a list of formulas that are neither `and` nor `or`.
    pub fn cases(&self, budget: &Budget) -> Limited<Vec<Vec<&Self>>> {
        let mut cases = Vec::new();
        match self {
            Self::Or(parts) => {
                for part in parts {
                    cases.extend(part.cases(budget)?);
                }
            }
            Self::And(parts) => {
                cases.push(Vec::new());
                for part in parts {
                    let ways = part.cases(budget)?;
                    cases = each_with_each(cases, &ways, budget)?;
                }
            }
            _ => cases.push(vec![self]),
        }
        Ok(cases)
    }

    /// The letters and symbols that no quantifier of this formula binds, from left to right.
    pub fn free_letters(&self, terms: &Terms, budget: &Budget) -> Limited<OrderedSet<Letter>> {
        let mut free = OrderedSet::default();
        match self {
            Self::Relation { statement, .. } => {
                free.extend(terms.letters_of(statement.left, budget)?);
                free.extend(terms.letters_of(statement.right, budget)?);
            }
            &Self::NotNullable(e) => free.extend(terms.letters_of(e, budget)?),
            Self::And(parts) | Self::Or(parts) => {
                for part in parts {
                    free.extend(part.free_letters(terms, budget)?);
                }
            }
            Self::Implies(left, right) | Self::Iff(left, right) => {
                free.extend(left.free_letters(terms, budget)?);
                free.extend(right.free_letters(terms, budget)?);
            }
            Self::Forall(variables, body) => {
                let bound = OrderedSet::from_iter(variables.iter().copied());
                free.extend(body.free_letters(terms, budget)?.difference(&bound));
            }
        }
        Ok(free)
    }

    /// This with the `images` for its free letters; `None` if a quantifier would capture a letter of one.
    pub fn substituted(
        &self,
        images: &Substitution,
        terms: &mut Terms,
        budget: &Budget,
    ) -> Limited<Option<Self>> {
        Ok(match self {
            &Self::Relation { statement, is_refinement } => {
                let left = terms.substituted(statement.left, images, budget)?;
                let right = terms.substituted(statement.right, images, budget)?;
                Some(Self::Relation { statement: Statement { left, right, ..statement }, is_refinement })
            }
            &Self::NotNullable(e) => Some(Self::NotNullable(terms.substituted(e, images, budget)?)),
            Self::And(parts) | Self::Or(parts) => {
                let parts = parts.iter().map(|part| part.substituted(images, terms, budget));
                let parts = parts.collect::<Limited<Option<Vec<Self>>>>()?;
                parts.map(if matches!(self, Self::And(_)) { Self::And } else { Self::Or })
            }
            Self::Implies(left, right) | Self::Iff(left, right) => {
                let join = if matches!(self, Self::Iff(..)) { Self::Iff } else { Self::Implies };
                let left = left.substituted(images, terms, budget)?;
                let right = right.substituted(images, terms, budget)?;
                left.zip(right).map(|(left, right)| join(Box::new(left), Box::new(right)))
            }
            Self::Forall(variables, body) => {
                let mut inner = Substitution::default();
                for letter in self.free_letters(terms, budget)? {
                    let Some(&image) = images.get(&letter) else { continue };
                    let letters = terms.letters_of(image, budget)?;
                    if variables.iter().any(|variable| letters.contains(variable)) {
                        return Ok(None);
                    }
                    inner.insert(letter, image);
                }
                let body = body.substituted(&inner, terms, budget)?;
                body.map(|body| Self::Forall(variables.clone(), Box::new(body)))
            }
        })
    }
}

fn each_with_each<'f>(
    mut cases: Vec<Vec<&'f Formula>>,
    ways: &[Vec<&'f Formula>],
    budget: &Budget,
) -> Limited<Vec<Vec<&'f Formula>>> {
    // A long conjunction without `or` is not copied for each of its parts.
    if let [only] = ways {
        for case in &mut cases {
            budget.spend(only.len())?;
            case.extend(only);
        }
        return Ok(cases);
    }
    let mut product = Vec::new();
    for case in &cases {
        for way in ways {
            budget.spend(case.len() + way.len())?;
            product.push([&case[..], way].concat());
        }
    }
    Ok(product)
}

impl Terms {
    /// The letters and symbols of `e`, from left to right. An application is followed by those of its arguments.
    pub fn letters_of(&self, e: Term, budget: &Budget) -> Limited<OrderedSet<Letter>> {
        let letter = |part| if let Form::Letter(letter) = self.form(part) { Some(letter) } else { None };
        self.alphabet.with_inner_letters(self.subterms(e, budget)?.into_iter().filter_map(letter), budget)
    }

    /// `e` with the `images` for their letters, all at once and inside applications too, and in no other way
    /// changed.
    pub fn substituted(&mut self, e: Term, images: &Substitution, budget: &Budget) -> Limited<Term> {
        self.substitute(e, images, &mut FxHashMap::default(), budget)
    }

    fn substitute(
        &mut self,
        e: Term,
        images: &Substitution,
        results: &mut FxHashMap<Term, Term>,
        budget: &Budget,
    ) -> Limited<Term> {
        for part in self.subterms(e, budget)? {
            let result = match self.form(part) {
                _ if results.contains_key(&part) => continue,
                Form::Letter(letter) if let Some(&image) = images.get(&letter) => image,
                Form::Letter(_) if let Some((operator, mut arguments)) = self.applied(part, budget)? => {
                    for argument in &mut arguments {
                        *argument = budget.descend(|| self.substitute(*argument, images, results, budget))?;
                    }
                    self.apply(&operator.name, &arguments, budget)?
                }
                form => self.make(form.try_map(|operand| Ok(results[&operand]))?),
            };
            results.insert(part, result);
        }
        Ok(results[&e])
    }
}
