//! Counts the members of a branching language by size, and draws them at random, without listing them: the list of
//! methods.
//!
//! A grammar may derive a pomset in many ways, but a pomset has one kind at each level. So [`describing`] turns the
//! kinds into [`classes`] that make each pomset in exactly one way. Their counts follow from each other, and
//! [`drawing`] goes back through the same tables.

mod classes;
mod describing;
mod drawing;

use crate::algorithms::combine::kinds::{Kinds, LevelKinds};
use crate::algorithms::decide::solve_sequences;
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::smallest::prune;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::Language;
use crate::algorithms::equations::views::{Level, Operands};
use crate::algorithms::families::members::Members;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::methods::{Method, Share, take_turns};
use crate::base::random::one_of;
use crate::base::recorder::Recorder;
use crate::base::thresholds::CENSUS_FIRST_TURN;
use crate::objects::pomset::{PomsetWriter, Pomsets};
use crate::objects::term::{Term, Terms};
use classes::{Class, Tables};
use fastrand::Rng;
use num_bigint::BigUint;

type Run = fn(&mut Terms, Language<'_>, u64, &Budget) -> Limited<Option<Found>>;

pub const METHODS: [Method<Run>; 2] = [
    // Only the finding of the kinds takes turns. Once they stand, the counting goes on to its end.
    Method {
        name: "census",
        purpose: "a branching language: counts by the kinds of its pomsets, at any size",
        share: Share::Percent(100),
        run: |terms, language, _, budget| Ok(kinds(terms, language, budget)?.map(Box::new).map(Found::Kinds)),
    },
    // A few small members can be listed sooner than hard arithmetic is done.
    Method {
        name: "listing",
        purpose: "any language: lists its members up to the size",
        share: Share::Percent(25),
        run: |terms, language, events, budget| {
            let members = Members::of(terms, language, budget)?;
            let (mut listed, _) = members.up_to(events, terms, budget, &mut Recorder::off())?;
            listed.retain(|&u| terms.facts(u).letters == events);
            Ok(Some(Found::Members(listed)))
        },
    },
];

pub enum Found {
    Kinds(Box<Kinds>),
    Members(Vec<Term>),
}

/// `None` if the language is not known to be a branching one.
fn kinds(terms: &mut Terms, language: Language<'_>, budget: &Budget) -> Limited<Option<Kinds>> {
    let analysis = Analysis::of_languages(terms, &[language], budget)?;
    let root = analysis.roots[0];
    if analysis.is_rational() {
        let stratified = Stratified::of(analysis, budget)?;
        return Kinds::of(&terms.alphabet, &stratified, &[root], Operands::LEFT, budget).map(Some);
    }
    let Ok(mut system) = solve_sequences(terms, analysis.system, root, budget)? else { return Ok(None) };
    let stratified = Stratified { smallest: prune(&mut system, budget)?, system };
    let mut levels = Level::cyclic(&stratified, &[root], budget)?;
    if let Some(multisets) = levels.get_mut(1) {
        multisets.solve_recursion(&Vec::from_iter(0..multisets.roots.len() as u32), budget)?;
    }
    Kinds::of_levels(&terms.alphabet, &stratified, levels, Operands::LEFT, budget, |alphabets, depth| {
        alphabets.classify_words(depth, budget).map(LevelKinds::Words)
    })
    .map(Some)
}

/// The members of one language that have one number of events.
pub enum Census {
    Counted { tables: Tables, whole: Class, events: u64 },
    Listed(Vec<Term>),
}

impl Census {
    pub fn of(terms: &mut Terms, language: Language<'_>, events: u64, budget: &Budget) -> Limited<Self> {
        // Too many members to list, or states to build, are no reason for the other method to stop.
        let mut failure = Limit::NoMethod;
        let play = |run: &Run| match run(terms, language, events, budget) {
            Err(limit @ (Limit::Members(_) | Limit::States(_) | Limit::Overflow)) => {
                failure = limit;
                Ok(None)
            }
            found => found,
        };
        match take_turns(&METHODS, CENSUS_FIRST_TURN, budget, play)?.ok_or(failure)?.0 {
            Found::Members(members) => Ok(Self::Listed(members)),
            Found::Kinds(kinds) => {
                let (classes, whole) = describing::describe(&kinds, events, budget)?;
                budget.enter_phase("counting");
                Ok(Self::Counted { tables: Tables::up_to(classes, whole, events, budget)?, whole, events })
            }
        }
    }

    pub fn count(&self) -> BigUint {
        match self {
            Self::Counted { tables, whole, events } => {
                tables.count(*whole, *events).cloned().unwrap_or_default()
            }
            Self::Listed(members) => members.len().into(),
        }
    }

    /// One of them, each equally likely, if there is any.
    pub fn sample(&self, rng: &mut Rng, terms: &mut Terms, budget: &Budget) -> Limited<Option<Term>> {
        match *self {
            Self::Listed(ref members) => Ok(one_of(members, rng).copied()),
            Self::Counted { ref tables, whole, events } if tables.count(whole, events).is_none() => Ok(None),
            Self::Counted { ref tables, whole, events } => {
                let mut pomsets = Pomsets::default();
                let u = drawing::draw(tables, whole, events, rng, &mut pomsets, budget)?;
                PomsetWriter::new(&pomsets, budget).term(terms, u).map(Some)
            }
        }
    }
}
