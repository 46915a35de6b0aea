//! The formulas that give a set of states or of letters, if they are disjunctions of conjunctions.

use super::lines::is_operator;
use crate::base::budget::Budget;
use crate::syntax::formats::outcome::{Problem, Reading};

#[derive(Clone, Copy)]
pub struct Literal<'a> {
    /// With its quotes, if it has any.
    pub name: &'a str,
    pub is_positive: bool,
}

pub type Conjunction<'a> = Vec<Literal<'a>>;
pub type Disjunction<'a> = Vec<Conjunction<'a>>;

pub fn named(name: &str) -> Disjunction<'_> {
    match name {
        "\\true" => vec![Vec::new()],
        "\\false" => Vec::new(),
        _ => vec![vec![Literal { name, is_positive: true }]],
    }
}

/// Where a formula stands. The value of a key may be a list, whose spaces mean `|`.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Key,
    Transition,
}

/// What has been read inside one pair of brackets.
#[derive(Default)]
struct Group<'a> {
    finished: Disjunction<'a>,
    /// What the `&`s since the last `|` have joined.
    product: Option<Disjunction<'a>>,
    negates_next: bool,
}

impl<'a> Group<'a> {
    /// `None` if the formula would have to be multiplied out.
    fn conjoin(&mut self, mut factor: Disjunction<'a>) -> Option<()> {
        if std::mem::take(&mut self.negates_next) {
            let [conjunction] = &mut factor[..] else { return None };
            let [literal] = &mut conjunction[..] else { return None };
            literal.is_positive ^= true;
        }
        match (self.product.as_deref_mut(), &mut factor[..]) {
            (None, _) => self.product = Some(factor),
            (Some([left]), [right]) => left.append(right),
            _ => return None,
        }
        Some(())
    }

    fn end_product(&mut self) {
        self.finished.extend(self.product.take().into_iter().flatten());
    }
}

/// The open brackets are kept on a stack of their own, since a recursive parser would overflow.
pub fn parse<'a>(tokens: &[&'a str], place: Place, line: usize, budget: &Budget) -> Reading<Disjunction<'a>> {
    let written = || tokens.join(" ").replace("! ", "!").replace("( ", "(").replace(" )", ")");
    let refusal = || Problem::Formula(written()).at(line);
    let (mut group, mut outer, mut follows_operand) = (Group::default(), Vec::new(), false);
    for &token in tokens {
        let factor = match (token, follows_operand) {
            ("&", true) => None,
            ("|", true) => {
                group.end_product();
                None
            }
            ("!", false) => {
                group.negates_next ^= true;
                None
            }
            ("(", false) => {
                outer.push(std::mem::take(&mut group));
                None
            }
            (")", true) => {
                group.end_product();
                Some(std::mem::replace(&mut group, outer.pop().ok_or_else(refusal)?).finished)
            }
            _ if is_operator(token) => return Err(refusal()),
            (_, true) if place == Place::Transition => return Err(refusal()),
            (_, true) => {
                group.end_product();
                Some(named(token))
            }
            (_, false) => Some(named(token)),
        };
        budget.spend(
            1 + factor.as_ref().map_or(0, |factor| factor.len() + factor.first().map_or(0, Vec::len)),
        )?;
        follows_operand = factor.is_some();
        if let Some(factor) = factor {
            group.conjoin(factor).ok_or_else(refusal)?;
        }
    }
    group.end_product();
    if outer.is_empty() && (follows_operand || tokens.is_empty()) {
        Ok(group.finished)
    } else {
        Err(refusal())
    }
}
