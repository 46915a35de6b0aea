//! Equality and inclusion of languages.
//!
//! Two rational systems are compared exactly: [`kinds`] turns their pomsets into words over a finite
//! alphabet, and [`inclusion`] compares the word automata. For other systems the questions are
//! undecidable (Corollary 6.2); [`isomorphic`] proves the plain cases, and [`search`] looks for a witness.

mod inclusion;
mod isomorphic;
mod kinds;
mod narrate;
mod search;
mod words;

pub use narrate::ComparisonStep;

use super::membership::Matcher;
use super::recursion::{Analysis, Recursion};
use super::stratify::Stratified;
use super::system::{Language, Node, System};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::term::Terms;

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
    },
    /// Membership did not confirm the witness found. This is a fault in pomsh, and is not a verdict.
    Unconfirmed,
}

enum Method {
    Same,
    Exact(Box<kinds::Levels>),
    Search,
}

/// Two languages, ready to be asked about in either direction.
pub struct Comparison<'a> {
    terms: &'a mut Terms,
    languages: [Language<'a>; 2],
    method: Method,
    pub pomsets: Pomsets,
}

impl<'a> Comparison<'a> {
    pub fn new(
        terms: &'a mut Terms,
        languages: [Language<'a>; 2],
        budget: &Budget,
        recorder: &mut Recorder<ComparisonStep>,
    ) -> Limited<Self> {
        let mut system = System::default();
        let roots: [Node; 2] =
            [system.add(terms, languages[0], budget)?, system.add(terms, languages[1], budget)?];
        let mut pomsets = Pomsets::default();
        let analysis = Analysis::of(system, &roots, budget)?;
        let recursive = analysis.recursions.iter().any(|&r| r != Recursion::RightLinear);
        let method = if (roots[0] == roots[1] && !recorder.is_on())
            || (recursive && isomorphic::same_equations(&analysis, budget)?)
        {
            recorder.record(|| ComparisonStep::SameEquations);
            Method::Same
        } else if analysis.is_rational() {
            let levels =
                kinds::Levels::find(Stratified::of(analysis, budget)?, &roots, &mut pomsets, budget)?;
            narrate::kinds(&levels, terms, &pomsets, budget, recorder)?;
            Method::Exact(Box::new(levels))
        } else {
            Method::Search
        };
        Ok(Self { terms, languages, method, pomsets })
    }

    /// Whether each of `sides` is included in the other side.
    pub fn included(
        &mut self,
        sides: &[Side],
        budget: &Budget,
        recorder: &mut Recorder<ComparisonStep>,
    ) -> Limited<Outcome> {
        let outcome = match &self.method {
            Method::Same => Outcome::Proved,
            Method::Exact(levels) => {
                let exploration = inclusion::explore(levels, sides, budget)?;
                narrate::exploration(levels, &exploration, self.terms, &self.pomsets, budget, recorder)?;
                match exploration.counterexample() {
                    Some((side, factors)) => {
                        Outcome::Refuted { side, witness: self.pomsets.sequence(&factors, budget)? }
                    }
                    None => Outcome::Proved,
                }
            }
            Method::Search => {
                search::search(self.terms, self.languages, sides, &mut self.pomsets, budget, recorder)?
            }
        };
        if let Outcome::Refuted { side, witness } = outcome {
            for checked in Side::BOTH {
                let (system, root) = System::of(self.terms, self.languages[checked as usize], budget)?;
                if Matcher::new(system, root, budget)?.contains(&self.pomsets, witness, budget)?
                    != (checked == side)
                {
                    return Ok(Outcome::Unconfirmed);
                }
            }
        }
        Ok(outcome)
    }
}
