//! Evidence, as plain data. Anyone may build it; it counts once [`check`](super::check) has accepted it.

use super::theorem::Theorem;
use crate::objects::alphabet::Letter;
use crate::objects::formula::Formula;
use crate::objects::term::{Composition, Form, Term, Terms};
use std::sync::Arc;

/// `[lower, upper]`.
pub type Inequality = [Term; 2];

/// It has the shape of the formula that it proves.
#[derive(Clone, Debug)]
pub enum Certificate {
    Relation(Proof),
    /// For `and`, one for each part. For `implies`, one for each of the premise's [cases](Formula::cases).
    /// For `iff`, those of its two implications.
    Parts(Vec<Certificate>),
    /// For `or`: which part holds.
    Choice(usize, Box<Certificate>),
    /// For `forall`: a fresh symbol for each variable, which may be the variable itself.
    Fresh(Vec<Letter>, Box<Certificate>),
}

impl Default for Certificate {
    /// That of [`Formula::TRUE`].
    fn default() -> Self {
        Self::Parts(Vec::new())
    }
}

#[derive(Clone, Debug, Default)]
pub struct Proof {
    /// A step cites earlier ones by their places.
    pub steps: Vec<Step>,
    /// The step for each inequality of the relation.
    pub conclusions: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub sides: Inequality,
    pub rule: Rule,
    /// Whether a trace gives it a numbered line. The checker does not care.
    pub is_line: bool,
}

/// The [module's documentation](super) states them. Only `Chain` reads terms up to their normal form.
#[derive(Clone, Debug)]
pub enum Rule {
    Given,
    Instance(Box<Instance>),
    Chain(Vec<usize>),
    Monotony(Vec<usize>),
    /// It cites both inequalities for each pair of arguments that are not identical.
    EqualArguments(Vec<usize>),
    Cases(Vec<usize>),
    Powers,
    Induction {
        place: Place,
        from: usize,
    },
    Exchange,
    /// Each step `e ≤ f` of `bounds` shows in turn that `e` is not nullable, since `f` is not.
    Arden {
        place: Place,
        from: usize,
        bounds: Vec<usize>,
    },
    View(Composition),
    Table(Box<Table>),
    Assumed,
}

#[derive(Clone, Debug)]
pub struct Instance {
    pub source: Source,
    /// For the variables of the source's outermost quantifiers.
    pub arguments: Vec<(Letter, Term)>,
    /// The steps for the inequalities that are asked on the way to the conclusion, a lemma's rows among them.
    /// They also serve as `bounds` do in Arden's rule, where a term must not be nullable.
    pub premises: Vec<usize>,
    /// Certificates for the premises and rows that have `forall`, `implies` or `iff` at their top, and are
    /// not themselves assumed here; each with its formula, as it is after substitution.
    pub schemas: Vec<(Formula, Certificate)>,
}

#[derive(Clone, Debug)]
pub enum Source {
    /// A row or a premise.
    Schema(Arc<Formula>),
    Lemma(Arc<Theorem>),
}

/// Pairs of derivatives. Each says that `known · lower` is below the sum of `upper`.
#[derive(Clone, Debug)]
pub struct Table {
    /// Where the action is that a derivative takes off.
    pub place: Place,
    /// The letters that it reads as tests, in the order of its decision diagrams. `Beside` has none.
    pub tests: Arc<[Letter]>,
    /// Steps `z ≤ 0`, of which the parts with at most one action are used.
    pub zeros: Vec<usize>,
    /// How the summands of the lower side, with those of the upper, come to pairs.
    pub start: Vec<Arrival>,
    pub pairs: Vec<Pair>,
}

#[derive(Clone, Debug)]
pub struct Pair {
    pub lower: Term,
    pub upper: Vec<Term>,
    /// A term of tests.
    pub known: Term,
    /// How the derivatives of both sides by an action come to pairs.
    pub moves: Vec<(Term, Arrival)>,
}

#[derive(Clone, Debug)]
pub struct Arrival {
    /// Steps `e ≤ f`. In turn, each adds the summands of `e` to the upper terms, where those of `f` are there.
    pub facts: Vec<usize>,
    pub target: Target,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    /// The upper terms of this pair are among those at hand.
    Pair(usize),
    /// This lower term is itself among the upper terms at hand.
    Among(Term),
}

/// Where one term is put next to another. Each place makes a Kleene algebra of a bi-Kleene algebra.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Before,
    After,
    Beside,
}

impl Place {
    pub const ALL: [Self; 3] = [Self::Before, Self::After, Self::Beside];

    pub fn composition(self) -> Composition {
        if self == Self::Beside { Composition::Parallel } else { Composition::Sequential }
    }

    /// `x ∘ y`, with `x` in this place.
    pub fn product(self, x: Term, y: Term) -> Form<Term> {
        if self == Self::After { Form::Seq(y, x) } else { self.composition().product(x, y) }
    }

    /// The same, without a needless `0` or `1`.
    pub fn join(self, terms: &mut Terms, x: Term, y: Term) -> Term {
        terms.make_reduced(self.product(x, y))
    }

    /// The `[x, y]` of which `form` is the [product](Self::product).
    pub fn operands(self, form: Form<Term>) -> Option<[Term; 2]> {
        match (self, form) {
            (Self::Before, Form::Seq(x, y)) | (Self::Beside, Form::Par(x, y)) => Some([x, y]),
            (Self::After, Form::Seq(y, x)) => Some([x, y]),
            _ => None,
        }
    }

    /// The `x` of which `form` is the closure, `x*` or `x†`.
    pub fn repeated(self, form: Form<Term>) -> Option<Term> {
        match (self, form) {
            (Self::Before | Self::After, Form::Star(x)) | (Self::Beside, Form::Dagger(x)) => Some(x),
            _ => None,
        }
    }
}

impl Rule {
    /// The places of the steps that it cites.
    pub fn cited(&self) -> Vec<usize> {
        match self {
            Self::Given | Self::Powers | Self::Exchange | Self::View(_) | Self::Assumed => Vec::new(),
            Self::Instance(instance) => instance.premises.clone(),
            Self::Chain(cited) | Self::Monotony(cited) | Self::Cases(cited) => cited.clone(),
            Self::EqualArguments(cited) => cited.clone(),
            Self::Induction { from, .. } => vec![*from],
            Self::Arden { from, bounds, .. } => [&[*from], &bounds[..]].concat(),
            Self::Table(table) => {
                let moves = table.pairs.iter().flat_map(|pair| &pair.moves);
                let arrivals = table.start.iter().chain(moves.map(|(_, arrival)| arrival));
                arrivals.flat_map(|arrival| &arrival.facts).chain(&table.zeros).copied().collect()
            }
        }
    }
}
