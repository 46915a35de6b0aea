//! The steps that each algorithm recorded, with what is needed to read them.

use crate::algorithms::combine::steps::{CombiningStep, Purpose};
use crate::algorithms::decide::{ComparisonStep, Side};
use crate::algorithms::equations::parts::{Judgement, Listing, Property};
use crate::algorithms::equations::system::Language;
use crate::algorithms::exchange::{ClosureStep, RefinementStep, Refinements};
use crate::algorithms::membership::explain::MembershipStep;
use crate::algorithms::simplify::{GrammarStep, Rewrite};
use crate::algorithms::textbook::pairs::Ground;
use crate::algorithms::textbook::partition;
use crate::algorithms::textbook::subsets::Subset;
use crate::algorithms::theory::Entailment;
use crate::algorithms::translate::syntactic::Discovery;
use crate::algorithms::translate::to_expression::SolvingStep;
use crate::base::recorder::Recorder;
use crate::eval::notation::Notation;
use crate::eval::pointed::Pointed;
use crate::objects::alphabet::Letter;
use crate::objects::automaton::State;
use crate::objects::derivative::{DerivativeStep, Label};
use crate::objects::grammar::Grammar;
use crate::objects::nesting::Class;
use crate::objects::poset::PosetWithN;
use crate::objects::term::Term;
use std::sync::Arc;

/// A side of a comparison, as far as its question names it.
#[derive(Clone, Copy)]
pub enum Presented {
    Expression(Term),
    Automaton,
    Grammar,
}

impl Presented {
    pub fn of(language: Language<'_>) -> Self {
        match language {
            Language::Expression(e) => Self::Expression(e),
            Language::Automaton(..) => Self::Automaton,
            Language::Grammar(..) => Self::Grammar,
        }
    }
}

#[derive(Clone, Copy)]
pub enum Asked {
    Equality,
    /// Whether this side is within the other.
    Inclusion(Side),
    /// Each inclusion by itself.
    Both,
    /// Whether the first side refines the second. It is this one of those that were written.
    Refinement(Side),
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
    PartialDerivatives(Pointed),
    Subsets {
        of: Pointed,
        steps: Recorder<Subset>,
    },
    /// The states of `of` at the start of a word, and after each letter.
    Reading {
        of: Pointed,
        steps: Recorder<(Option<Letter>, Vec<State>)>,
    },
    /// The rounds of a minimisation, and its result if that has other names.
    Partition {
        of: Pointed,
        rounds: Vec<Vec<partition::Class>>,
        renamed: Option<Pointed>,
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
    Pairs {
        sides: [Presented; 2],
        asked: Asked,
        table: PairTable,
    },
    /// `direction` is the refining side, where both were asked.
    Refinement {
        direction: Option<Side>,
        steps: Recorder<RefinementStep>,
    },
    /// The right side of `refines` is this poset, whose letters are distinct.
    Dependencies {
        of: Arc<PosetWithN>,
        broken: Option<[Letter; 2]>,
    },
    Closure {
        wanted: Refinements,
        steps: Recorder<ClosureStep>,
    },
    Entailment(Arc<Entailment>),
    /// The names that the proofs beside it are written with.
    Notation(Arc<Notation>),
    Combining(Purpose, Recorder<CombiningStep>),
}

/// A comparison of words by their derivatives, in which states are symbols.
pub struct PairTable {
    pub rows: Vec<PairRow>,
    /// By side, whether a sum stands for a set of states.
    pub is_set: [bool; 2],
    /// Whether the right side reads a letter in any of its threads.
    pub is_interleaved: bool,
    /// The witness, if there is one.
    pub word: Option<Vec<Letter>>,
}

pub struct PairRow {
    pub pair: [Term; 2],
    pub nullable: [bool; 2],
    pub moves: Vec<(Letter, [Term; 2], Ground)>,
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
