//! What the searches write: numbered inequalities, each a short calculation from earlier ones.

use super::guarded::Derivatives;
use crate::base::limits::Limited;
use crate::objects::term::{Form, Term, Terms};

pub use crate::checker::{Inequality, Place};

/// Steps that lead up from one term to another. What lies between two of them holds without any premise.
pub type Chain = Vec<Link>;

#[derive(Clone)]
pub struct Line {
    /// In normal form.
    pub sides: Inequality,
    pub chain: Chain,
}

#[derive(Clone)]
pub struct Link {
    pub sides: Inequality,
    pub rule: Rule,
    /// The places of earlier lines.
    pub cited: Vec<usize>,
    /// Those of earlier lines `z ≤ 0`, which [`Rule::Derivatives`] uses in any context.
    pub zeros: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Rule {
    /// It is a row of the theory.
    Premise,
    /// It was proved from the theory before.
    Lemma,
    /// Some parts are replaced by larger ones, by the cited lines.
    Monotony,
    /// The lower side is within the upper and the lower sides of the cited lines, which have that upper side.
    Cases,
    /// The search of pairs of derivatives succeeds, with the cited lines at the end of a string; or at its
    /// start, if all is read in a mirror.
    Derivatives { is_mirrored: bool },
    /// From `z + x ∘ y ≤ y` follows `x* ∘ z ≤ y`.
    Induction(Recurrence),
    /// From `y ≤ z + x ∘ y` follows `y ≤ x* ∘ z`, in languages, if `x` is not nullable (Arden, 1961).
    Arden(Recurrence),
}

impl Place {
    /// `x* ∘ y`, or `x† ∥ y`.
    pub fn repeat(self, terms: &mut Terms, x: Term, y: Term) -> Term {
        let many = terms.make_reduced(self.composition().closure(x));
        self.join(terms, many, y)
    }

    /// Each `[x, y]` with `x ∘ y = e` and `x` not `1`. Of threads, `x` is one or all but one.
    pub fn cuts(self, derivatives: &mut Derivatives<'_>, e: Term) -> Limited<Vec<[Term; 2]>> {
        let how = self.composition();
        let (factors, mut cuts) = (derivatives.factors(how, e)?, Vec::new());
        for place in 0..factors.len() {
            let (before, after) = (&factors[..place], &factors[place + 1..]);
            let others = if self == Self::Beside { [before, after].concat() } else { Vec::new() };
            let [x, y] = match self {
                Self::Before => [&factors[..=place], after],
                Self::After => [&factors[place..], before],
                Self::Beside => [&factors[place..=place], &others],
            }
            .map(|part| derivatives.product(how, part));
            let cut = [x?, y?];
            cuts.push(cut);
            cuts.extend((self == Self::Beside && factors.len() > 2).then_some([cut[1], cut[0]]));
        }
        Ok(cuts)
    }
}

/// `y ↦ z + x ∘ y`.
#[derive(Clone, Copy, PartialEq)]
pub struct Recurrence {
    pub x: Term,
    pub place: Place,
    pub z: Term,
}

impl Recurrence {
    pub fn body(self, terms: &mut Terms, y: Term) -> Term {
        let again = self.place.join(terms, self.x, y);
        terms.make_reduced(Form::Sum(self.z, again))
    }

    pub fn least_solution(self, terms: &mut Terms) -> Term {
        self.place.repeat(terms, self.x, self.z)
    }
}

impl Link {
    pub fn new(sides: Inequality, rule: Rule, cited: impl Into<Vec<usize>>) -> Self {
        Self { sides, rule, cited: cited.into(), zeros: Vec::new() }
    }
}
