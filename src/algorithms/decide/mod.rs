//! Equality and inclusion of languages. [`mod@methods`] lists the ways to an answer, and is the place to start.
//!
//! Two [`rational`] systems are compared exactly. For the others, [`general`] settles what it can.

mod abstraction;
mod comparison;
mod enumeration;
mod general;
mod identities;
mod inclusions;
mod methods;
mod rational;
mod steps;
mod word_automata;

pub use general::branching::{SelfEmbedding, solve_sequences};
pub use general::imbalance::find_imbalance;
pub use general::rationalise::{Methods, rationalise};
pub use methods::IDENTITIES;
pub use rational::claims::Ground;
pub use rational::narrate::ComparisonStep;
pub use rational::thread_cases::{Affine, Cases};
pub use rational::thread_counts::{MOST_REPEATED, Pattern};
pub use steps::{GeneralStep, Powers};

use crate::algorithms::equations::system::Language;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::methods::{described, last_listed};
use crate::base::recorder::Recorder;
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::term::Terms;
use comparison::Comparison;
use methods::METHODS;

/// The name and the purpose of each method of a comparison, and then of each for one of its levels.
pub fn methods() -> [Vec<(&'static str, &'static str)>; 2] {
    let of_levels = [described(&rational::word_level::METHODS), described(&[rational::kinds::ESTIMATES])];
    [described(&METHODS), of_levels.concat()]
}

/// The outcome of each question, and the store of their witnesses.
pub fn compare<const N: usize>(
    terms: &mut Terms,
    languages: [Language<'_>; 2],
    questions: [&[Side]; N],
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<([Outcome; N], Pomsets)> {
    compare_with_method(terms, languages, questions, budget, recorder)
        .map(|(outcomes, pomsets, _)| (outcomes, pomsets))
}

/// [`compare`], and the method that answered: of several, the last in the list.
pub fn compare_with_method<const N: usize>(
    terms: &mut Terms,
    languages: [Language<'_>; 2],
    questions: [&[Side]; N],
    budget: &Budget,
    recorder: &mut Recorder<ComparisonStep>,
) -> Limited<([Outcome; N], Pomsets, Option<&'static str>)> {
    let (mut answers, mut pomsets) = ([(Outcome::Unconfirmed, None); N], Pomsets::default());
    let mut comparison = Comparison::new(terms, languages, &mut pomsets, budget, recorder);
    for (answer, sides) in answers.iter_mut().zip(questions) {
        *answer = comparison.included(sides)?;
    }
    let method = last_listed(&METHODS, answers.map(|(_, method)| method));
    Ok((answers.map(|(outcome, _)| outcome), pomsets, method))
}

/// One of the two languages compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    pub fn other(self) -> Self {
        if self == Self::Left { Self::Right } else { Self::Left }
    }
}

/// Why a comparison was left open.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Doubt {
    /// What was to be included is finite, so a longer search would settle the question.
    Finite,
    /// This side is infinite, the other is not known to be a branching language, and no proof was found.
    NoProof(Side, SelfEmbedding),
    /// The methods that could have answered are turned off.
    NoMethod,
}

/// The answer to "is each of these sides included in the other side?"
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Proved,
    /// `side` has `witness` and the other side has not. No witness has fewer events.
    Refuted {
        side: Side,
        witness: Pomset,
    },
    /// No witness has at most this many events; `None` if not even the empty pomset was reached.
    Unknown {
        agree_up_to: Option<u64>,
        doubt: Doubt,
    },
    /// Membership did not confirm the witness found. This is a fault in pomsh, and is not a verdict.
    Unconfirmed,
}
