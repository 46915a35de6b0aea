//! The formulas that give a set of states or of letters, multiplied out to disjunctions of conjunctions.

use super::lines::is_operator;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::syntax::formats::outcome::{Problem, Reading};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal<'a> {
    /// With its quotes, if it has any.
    pub name: &'a str,
    pub is_positive: bool,
}

pub type Conjunction<'a> = Vec<Literal<'a>>;
pub type Disjunction<'a> = Vec<Conjunction<'a>>;

/// A name or a constant, or its negation.
pub fn named(name: &str, is_positive: bool) -> Disjunction<'_> {
    match (name, is_positive) {
        ("\\true", true) | ("\\false", false) => vec![Vec::new()],
        ("\\true", false) | ("\\false", true) => Vec::new(),
        _ => vec![vec![Literal { name, is_positive }]],
    }
}

fn either<'a>(
    mut left: Disjunction<'a>,
    right: Disjunction<'a>,
    budget: &Budget,
) -> Limited<Disjunction<'a>> {
    budget.spend(right.len())?;
    left.extend(right);
    Ok(left)
}

/// Conjunctions that are false, or that repeat, are dropped on the way, since they could be exponentially many.
fn both<'a>(
    mut left: Disjunction<'a>,
    mut right: Disjunction<'a>,
    budget: &Budget,
) -> Limited<Disjunction<'a>> {
    if let ([one], [other]) = (&mut left[..], &mut right[..]) {
        budget.spend(other.len())?;
        one.append(other);
        return Ok(left);
    }
    let mut products = OrderedSet::default();
    for (one, other) in left.iter().flat_map(|one| right.iter().map(move |other| (one, other))) {
        budget.spend(1 + one.len() + other.len())?;
        let mut product = [&one[..], other].concat();
        product.sort();
        product.dedup();
        if product.windows(2).all(|pair| pair[0].name != pair[1].name) {
            products.insert(product);
        }
    }
    Ok(products.into_iter().collect())
}

/// Where a formula stands. The value of a key may be a list, whose spaces mean `|`.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Key,
    Transition,
}

/// What has been read inside one pair of brackets. Negations are moved inwards by De Morgan's laws as they come.
#[derive(Default)]
struct Group<'a> {
    is_negated: bool,
    /// What the `|`s have joined.
    finished: Option<Disjunction<'a>>,
    /// What the `&`s since the last `|` have joined.
    product: Option<Disjunction<'a>>,
    negates_next: bool,
}

impl<'a> Group<'a> {
    /// Whether an odd number of `!`s bear on the operand that starts here.
    fn start_operand(&mut self) -> bool {
        self.is_negated != std::mem::take(&mut self.negates_next)
    }

    fn conjoin(&mut self, factor: Disjunction<'a>, budget: &Budget) -> Limited<()> {
        let join = if self.is_negated { either } else { both };
        self.product = Some(match self.product.take() {
            Some(product) => join(product, factor, budget)?,
            None => factor,
        });
        Ok(())
    }

    fn end_product(&mut self, budget: &Budget) -> Limited<()> {
        let join = if self.is_negated { both } else { either };
        self.finished = match (self.finished.take(), self.product.take()) {
            (Some(finished), Some(product)) => Some(join(finished, product, budget)?),
            (finished, product) => finished.or(product),
        };
        Ok(())
    }
}

/// The open brackets are kept on a stack of their own, since a recursive parser would overflow.
pub fn parse<'a>(tokens: &[&'a str], place: Place, line: usize, budget: &Budget) -> Reading<Disjunction<'a>> {
    let written = || tokens.join(" ").replace("! ", "!").replace("( ", "(").replace(" )", ")");
    let refusal = || Problem::Formula(written()).at(line);
    let mut group = Group::default();
    let mut outer = Vec::new();
    let mut follows_operand = false;
    for &token in tokens {
        budget.tick()?;
        let factor = match (token, follows_operand) {
            ("&", true) => None,
            ("|", true) => {
                group.end_product(budget)?;
                None
            }
            ("!", false) => {
                group.negates_next ^= true;
                None
            }
            ("(", false) => {
                let inner = Group { is_negated: group.start_operand(), ..Group::default() };
                outer.push(std::mem::replace(&mut group, inner));
                None
            }
            (")", true) => {
                group.end_product(budget)?;
                std::mem::replace(&mut group, outer.pop().ok_or_else(refusal)?).finished
            }
            _ if is_operator(token) => return Err(refusal()),
            (_, true) if place == Place::Transition => return Err(refusal()),
            (_, true) => {
                group.end_product(budget)?;
                Some(named(token, !group.start_operand()))
            }
            (_, false) => Some(named(token, !group.start_operand())),
        };
        follows_operand = factor.is_some();
        if let Some(factor) = factor {
            group.conjoin(factor, budget)?;
        }
    }
    group.end_product(budget)?;
    if outer.is_empty() && (follows_operand || tokens.is_empty()) {
        Ok(group.finished.unwrap_or_default())
    } else {
        Err(refusal())
    }
}
