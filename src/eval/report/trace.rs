//! The steps that each algorithm recorded, with what is needed to read them.

use crate::algorithms::combine::steps::{CombiningStep, Purpose};
use crate::algorithms::decide::{ComparisonStep, Side};
use crate::algorithms::equations::parts::{Judgement, Listing, Property};
use crate::algorithms::exchange::{ClosureStep, RefinementStep, Refinements};
use crate::algorithms::membership::explain::MembershipStep;
use crate::algorithms::simplify::{GrammarStep, Rewrite};
use crate::algorithms::theory::Entailment;
use crate::algorithms::translate::syntactic::Discovery;
use crate::algorithms::translate::to_expression::SolvingStep;
use crate::base::recorder::Recorder;
use crate::eval::pointed::Pointed;
use crate::objects::automaton::State;
use crate::objects::derivative::{DerivativeStep, Label};
use crate::objects::grammar::Grammar;
use crate::objects::nesting::Class;
use crate::objects::term::Term;
use std::sync::Arc;

/// A side of a comparison, as far as its question names it.
#[derive(Clone, Copy)]
pub enum Presented {
    Expression(Term),
    Automaton,
    Grammar,
}

#[derive(Clone, Copy)]
pub enum Asked {
    Equality,
    /// Whether this side is within the other.
    Inclusion(Side),
    /// Each inclusion by itself.
    Both,
}

pub enum Trace {
    Derivative {
        of: Term,
        label: Label<Term>,
        steps: Recorder<DerivativeStep>,
    },
    /// Each side as written, and its normal form.
    NormalForms([[Term; 2]; 2]),
    /// The states of the automaton of an expression.
    Discoveries {
        of: Pointed,
        steps: Recorder<Discovery>,
    },
    /// The states of the automaton of a grammar.
    SubtermStates(Pointed),
    /// The components of the dependency order, lowest first.
    Classification {
        of: Pointed,
        components: Vec<Vec<(State, Class)>>,
    },
    /// Each state that was merged, and the one that stands for it.
    Merges {
        of: Pointed,
        merged: Vec<(State, State)>,
    },
    /// What was tried on recursion in the middle of sequences.
    Recursion(Recorder<ComparisonStep>),
    /// The families that were tried for an argument against rationality.
    Pumps(Recorder<ComparisonStep>),
    /// The variables of a law, each of which is a letter in the traces that follow.
    FreshLetters(Vec<Arc<str>>),
    Search {
        has_sizes: bool,
        steps: Recorder<SearchStep>,
    },
    Solving(Recorder<SolvingStep>),
    Rewrites {
        of: Term,
        steps: Recorder<Rewrite>,
    },
    Trimming(Recorder<GrammarStep>),
    Rules {
        of: Pointed,
        grammar: Arc<Grammar>,
    },
    Membership {
        pomset: Term,
        accepted: bool,
        steps: Recorder<MembershipStep>,
    },
    Judgements(Property, Recorder<Judgement>),
    /// The members of each part that fit in so many events of the whole.
    Listings {
        events: u64,
        steps: Recorder<Listing>,
    },
    /// Each subterm, with its cover-closed set.
    Cover(Recorder<(Term, Vec<Term>)>),
    Comparison {
        sides: [Presented; 2],
        asked: Asked,
        steps: Recorder<ComparisonStep>,
    },
    /// `direction` is the refining side, where both were asked.
    Refinement {
        direction: Option<Side>,
        steps: Recorder<RefinementStep>,
    },
    Closure {
        wanted: Refinements,
        steps: Recorder<ClosureStep>,
    },
    Entailment(Arc<Entailment>),
    Combining(Purpose, Recorder<CombiningStep>),
}

#[derive(Clone, Copy)]
pub enum SearchStep {
    /// The instances of one total size that were tried.
    Size {
        total: usize,
        instances: u64,
        outcome: Tried,
    },
    Random {
        instances: u64,
    },
    Shrunk,
}

/// How many of the instances of one size were tried.
#[derive(Clone, Copy, PartialEq)]
pub enum Tried {
    All,
    UntilSettled,
    UntilOutOfSteps,
}
