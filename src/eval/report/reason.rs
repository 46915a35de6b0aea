//! The word of a verdict, and its grounds.

use crate::algorithms::decide::{Methods, Outcome, Powers, Side};
use crate::algorithms::exchange::Refinement;
use crate::algorithms::posets::Flaw;
use crate::algorithms::schemas;
use crate::algorithms::theory::Entailment;
use crate::base::budget::Budget;
use crate::checker::Theorem;
use crate::eval::bare_letters::WorkedOut;
use crate::eval::pointed::Pointed;
use crate::eval::value::Sort;
use crate::objects::automaton::State;
use crate::objects::nesting::{LoopingFork, NotRecursive};
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::poset::PosetWithN;
use crate::objects::term::Term;
use num_bigint::BigUint;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ruling {
    True,
    False,
    Unknown,
    Equal,
    Smaller,
    Larger,
    Incomparable,
}

impl Ruling {
    pub fn opposite(self) -> Self {
        match self {
            Self::True => Self::False,
            Self::False => Self::True,
            other => other,
        }
    }
}

impl From<bool> for Ruling {
    fn from(holds: bool) -> Self {
        if holds { Self::True } else { Self::False }
    }
}

/// A pomset with its store. It can be far too large to write out as a term.
#[derive(Clone)]
pub struct Specimen {
    pub pomsets: Arc<Pomsets>,
    pub pomset: Pomset,
}

impl Specimen {
    /// A member that is only evidence is not written out if it has more events than this.
    pub fn most_events(budget: &Budget) -> u64 {
        budget.limits.events.min(1_000_000)
    }
}

#[derive(Clone)]
pub enum Reason {
    /// The two sides of a comparison of numbers that does not hold.
    Numbers([BigUint; 2]),
    /// What came of one inclusion or equality. `direction` is the included side, where both were asked apart.
    Comparison {
        outcome: Outcome,
        pomsets: Arc<Pomsets>,
        direction: Option<Side>,
    },
    /// Of two expressions that are not congruent.
    NormalForms([Term; 2]),
    /// The lengths of two lists that are not equal, and the first place at which their items differ, from 1.
    ListsDiffer {
        lengths: [usize; 2],
        place: Option<usize>,
    },
    /// The grounds as a saved session has them: the lines that were shown, and the JSON fields.
    Restored {
        lines: Vec<String>,
        fields: String,
    },
    SmallestMember(Specimen),
    /// Even a smallest member is too large to show.
    LargeMembers {
        events: u64,
    },
    FiniteSupport {
        states: usize,
    },
    /// The search for the support stopped, and each state of `chain` is a longer derivative of the one before.
    GrowingSupport {
        found: usize,
        chain: Vec<Term>,
    },
    /// Why `state` is not in a class of Definition 4.4.
    Unnested {
        of: Pointed,
        state: State,
        fork: Option<LoopingFork>,
        clause: Option<NotRecursive>,
    },
    EmptyLanguage,
    GreatestDepth(u64),
    Obstacle(Obstacle),
    Pumping(Box<GrowingDepth>),
    BeyondThePaper(Beyond),
    /// Neither an expression nor an argument against one was found.
    RationalityOpen,
    Imbalance(Powers),
    SameLanguageCameBack,
    Poset(PosetReason),
    /// What came of a question in a theory. `direction` is the lower side, where both were asked apart.
    Entailment {
        entailment: Arc<Entailment>,
        direction: Option<Side>,
    },
    /// A call that was worked out before the theory was looked at.
    WorkedOut(Arc<WorkedOut>),
    /// The checker refused the certificate of what was found true.
    Refused,
    /// The side of a relation that is not below the other in a theory.
    LargerSide(Side),
    /// The witness that an `Entailment` beside it shows.
    Witness(Specimen),
    /// A lemma fails that would be true if its premises were worked out on their letters.
    PremisesAssumed,
    /// Why a lemma that was cited could not be used.
    Unused {
        lemma: Arc<Theorem>,
        obstacle: schemas::Obstacle,
    },
    /// The side of an `iff` that was the premise.
    Assuming(Side),
    /// The first false step of a chain, counted from 1.
    Step(usize),
    /// A law with premises was not proved.
    NoProofFromPremises {
        fails_in_an_algebra: bool,
    },
    /// What came of `refines`. `direction` is the refining side, where both were asked.
    Refinement {
        outcome: Refinement,
        pomsets: Arc<Pomsets>,
        direction: Option<Side>,
    },
}

impl Reason {
    pub fn specimen(&self) -> Option<Specimen> {
        match self {
            Self::Comparison { outcome: Outcome::Refuted { witness, .. }, pomsets, .. }
            | Self::Refinement { outcome: Refinement::Refuted(witness), pomsets, .. } => {
                Some(Specimen { pomsets: pomsets.clone(), pomset: *witness })
            }
            Self::SmallestMember(member)
            | Self::Witness(member)
            | Self::Poset(PosetReason::FlawedMember { member, .. }) => Some(member.clone()),
            _ => None,
        }
    }
}

/// The grounds of a question about a poset that has an N.
#[derive(Clone)]
pub enum PosetReason {
    HasN(Arc<PosetWithN>),
    NotIsomorphic,
    /// It is the left side of `refines`. There is a `flaw` if the right side is one poset or pomset.
    Unrefining {
        poset: Arc<PosetWithN>,
        flaw: Option<Flaw>,
    },
    /// This member of the left side does not refine the poset.
    FlawedMember {
        member: Specimen,
        flaw: Flaw,
    },
    Unconfirmed,
}

/// A state or non-terminal whose recursion stands in the way of an expression.
#[derive(Clone, Debug)]
pub enum Obstacle {
    Alternating(String),
    /// It pumps powers that the rules keep in step.
    Imbalanced(String),
    TwoSided(String),
}

impl Obstacle {
    /// Whether the language is rational, as far as this shows.
    pub fn ruling(&self) -> Ruling {
        if let Self::TwoSided(_) = self { Ruling::Unknown } else { Ruling::False }
    }
}

/// The members `outer[pump[…pump[U]…]]` of Lemma 4.3. Each context is a term with the symbol `□` for its hole.
#[derive(Clone)]
pub struct GrowingDepth {
    pub pump: Term,
    /// `None` if it is just the hole.
    pub outer: Option<Term>,
    pub members: Vec<PumpedMember>,
}

#[derive(Clone, Copy)]
pub struct PumpedMember {
    pub times: usize,
    pub member: Term,
    pub depth: u64,
}

/// How an expression was found where the paper's construction does not apply.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Beyond {
    pub subject: Sort,
    pub uses_arden: bool,
    pub uses_parikh: bool,
    pub methods: Methods,
}
