//! The ways to a witness, and when each applies.

use super::closed::{grammar, has_only_rules, with_zeros};
use super::definitions::Definitions;
use super::problem::{Problem, Row, Sizes, is_sequential, letters};
use super::rewriting::Rewriting;
use super::saturation::{saturate, strengthened};
use super::{Evidence, FIRST_TURN, Refutation};
use crate::algorithms::decide::{Outcome, Side, compare};
use crate::algorithms::equations::system::Language;
use crate::algorithms::exchange::{Refinement, refines};
use crate::algorithms::words::nfa::Direction;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::methods::{Method, Share, take_turns};
use crate::base::recorder::Recorder;
use crate::objects::pomset::{PomsetWriter, Pomsets};
use crate::objects::term::{Term, Terms};
use crate::objects::theory::Theory;

/// Steps for rewriting to confirm a witness that avoids all rows `e ≤ 0`.
const SECOND_OPINION: u64 = 100_000;

#[derive(Clone, Copy)]
pub enum Way {
    Grammar,
    Zeros,
    Saturation(Direction),
    Rewriting,
}

/// The ways to a witness, and to a closure. The first two are exact wherever they apply.
pub const METHODS: [Method<Way>; 5] = [
    Method {
        name: "rows-as-rules",
        purpose: "there are no rows but definitions and `t <= y`, for a letter y: compares with a grammar",
        share: Share::Percent(400),
        run: Way::Grammar,
    },
    Method {
        name: "zeros",
        purpose: "all rows are `e == 0`: adds whatever has a part in e",
        share: Share::Percent(400),
        run: Way::Zeros,
    },
    Method {
        name: "saturation",
        purpose: "on words: adds paths to an automaton until it is closed under the rows",
        share: Share::Percent(100),
        run: Way::Saturation(Direction::Forwards),
    },
    Method {
        name: "rewriting",
        purpose: "always: applies the rows to one pomset at a time",
        share: Share::Percent(100),
        run: Way::Rewriting,
    },
    Method {
        name: "mirrored-saturation",
        purpose: "on words: the same, from the end of the word",
        share: Share::Percent(100),
        run: Way::Saturation(Direction::Backwards),
    },
];

enum Finding {
    Witness(Term),
    /// The lower side is within the closure itself.
    NoWitness,
}

/// A goal, without its definitions.
struct Search {
    lower: Term,
    problem: Problem,
    definitions: Definitions,
}

/// A member of the lower side that is not below the upper. Where [`is_decided`], this ends, and finds one
/// if there is one. Each way gives the smallest that it can show.
pub fn find_witness(
    terms: &mut Terms,
    theory: &Theory,
    goal: [Term; 2],
    budget: &Budget,
) -> Limited<Option<Refutation>> {
    let Some(search) = Search::new(terms, theory, goal, budget)? else { return Ok(None) };
    let finding = take_turns(&METHODS, FIRST_TURN, budget, |&way| search.run(terms, way, budget))?;
    let Some((Finding::Witness(found), _)) = finding else { return Ok(None) };
    let witness = search.definitions.origin(terms, goal[0], found, budget)?;
    Ok(witness.map(|witness| Refutation { failed: goal, evidence: Evidence::Witness(witness) }))
}

/// A member of `e` that is `member` once the definitions of the theory are put in.
pub fn member_behind(
    terms: &mut Terms,
    theory: &Theory,
    e: Term,
    member: Term,
    budget: &Budget,
) -> Limited<Option<Term>> {
    let (definitions, _) = Definitions::extract(terms, &theory.rows, budget)?;
    definitions.origin(terms, e, member, budget)
}

/// A smallest member of the lower side that the upper lacks, without any row.
pub fn smallest_outside(terms: &mut Terms, sides: [Term; 2], budget: &Budget) -> Limited<Option<Term>> {
    let languages = sides.map(Language::Expression);
    let ([outcome], pomsets) = compare(terms, languages, [&[Side::Left]], budget, &mut Recorder::off())?;
    let Outcome::Refuted { witness, .. } = outcome else { return Ok(None) };
    PomsetWriter::new(&pomsets, budget).term(terms, witness).map(Some)
}

/// Whether, once the definitions are put in, there are no rows; or the exchange law is not assumed, and all
/// rows are `e ≤ 0`, or they are `a ≤ w` and `1 ≤ w` on words, or none lengthens and the lower side is finite.
pub fn is_decided(terms: &mut Terms, theory: &Theory, goal: [Term; 2], budget: &Budget) -> Limited<bool> {
    let Some(Search { lower, problem, .. }) = Search::new(terms, theory, goal, budget)? else {
        return Ok(false);
    };
    if problem.has_exchange {
        return Ok(problem.rows.is_empty());
    }
    let mut is_monadic = problem.terms().chain([lower]).all(|e| is_sequential(terms, e));
    for row in problem.rows.iter().filter(|row| row.upper != Term::ZERO) {
        is_monadic &= terms.facts(row.upper).is_pomset && Sizes::of(terms, row.lower, budget)?.most <= 1;
    }
    Ok(is_monadic
        || problem.rows.iter().all(|row| row.upper == Term::ZERO)
        || (Sizes::of(terms, lower, budget)?.are_bounded() && !problem.lengthens(terms, budget)?))
}

impl Search {
    /// `None` if a test is used. One that is not may as well be `1`.
    fn new(terms: &mut Terms, theory: &Theory, goal: [Term; 2], budget: &Budget) -> Limited<Option<Self>> {
        let sides = theory.rows.iter().flat_map(|row| [row.left, row.right]).chain(goal);
        let is_test = |a| theory.tests.contains(&a) || terms.alphabet.is_complement(a);
        if letters(terms, sides, budget)?.into_iter().any(is_test) {
            return Ok(None);
        }
        let (definitions, rows) = Definitions::extract(terms, &theory.rows, budget)?;
        let lower = definitions.apply(terms, goal[0], budget)?;
        let upper = definitions.apply(terms, goal[1], budget)?;
        let problem = Problem::new(terms, upper, &rows, theory.has_exchange, budget)?;
        Ok(Some(Self { lower, problem, definitions }))
    }

    /// Whether it is enough to close a language of words in sequential contexts.
    ///
    /// If no upper side is `0` or has `1`, no other context applies to it. Otherwise the closure has threads,
    /// but rewriting a word upwards gains nothing by them, as long as each upper side is at most one word: of
    /// two threads one must vanish by itself, and could as well do so in sequence. With the exchange law,
    /// that is not so.
    fn stays_in_words(&self, terms: &Terms) -> bool {
        let Self { lower, problem, .. } = self;
        let erases = problem.rows.iter().any(|row| row.upper == Term::ZERO || terms.nullable(row.upper));
        problem.terms().all(|e| is_sequential(terms, e))
            && (!erases || (is_sequential(terms, *lower) && !problem.has_exchange))
    }

    fn run(&self, terms: &mut Terms, way: Way, budget: &Budget) -> Limited<Option<Finding>> {
        let &Self { lower, ref problem, .. } = self;
        match way {
            Way::Grammar if problem.rows.is_empty() => {
                self.outside(terms, Language::Expression(problem.upper), budget)
            }
            Way::Grammar if has_only_rules(terms, problem) => {
                let (grammar, start) = grammar(terms, problem, budget)?;
                self.outside(terms, Language::Grammar(&grammar, start), budget)
            }
            Way::Zeros if !problem.has_exchange && problem.rows.iter().all(|row| row.upper == Term::ZERO) => {
                let closed = with_zeros(terms, problem, lower, budget)?;
                let finding = self.outside(terms, Language::Expression(closed), budget)?;
                let Some(Finding::Witness(witness)) = finding else { return Ok(finding) };
                let confirm = || Rewriting::new(terms, problem, budget)?.confirms(terms, witness);
                let is_confirmed = budget.attempt(SECOND_OPINION, confirm)?.unwrap_or(true);
                Ok(finding.filter(|_| is_confirmed))
            }
            Way::Saturation(direction) if self.stays_in_words(terms) => {
                let all = terms.sum(&Vec::from_iter(problem.terms().chain([lower])), budget)?;
                let upper = with_zeros(terms, problem, all, budget)?;
                let rows: Vec<Row> =
                    problem.rows.iter().copied().filter(|row| row.upper != Term::ZERO).collect();
                let stronger = strengthened(terms, &rows, budget)?;
                let (grammar, start) = saturate(terms, upper, &stronger, direction, budget)?;
                let finding = self.outside(terms, Language::Grammar(&grammar, start), budget)?;
                Ok(finding.filter(|found| matches!(found, Finding::Witness(_)) || stronger == rows))
            }
            Way::Rewriting => {
                let mut rewriting = Rewriting::new(terms, problem, budget)?;
                Ok(match rewriting.first_witness(terms, lower)? {
                    Some(witness) => Some(Finding::Witness(witness)),
                    None => (!rewriting.lengthens).then_some(Finding::NoWitness),
                })
            }
            Way::Grammar | Way::Zeros | Way::Saturation(_) => Ok(None),
        }
    }

    /// A smallest member of the lower side that is not in `closed` or, under the exchange law, refines
    /// nothing in it.
    fn outside(&self, terms: &mut Terms, closed: Language<'_>, budget: &Budget) -> Limited<Option<Finding>> {
        let languages = [Language::Expression(self.lower), closed];
        let (witness, pomsets) = if self.problem.has_exchange {
            let mut pomsets = Pomsets::default();
            match refines(terms, languages, &mut pomsets, budget, &mut Recorder::off())? {
                Refinement::Proved => return Ok(Some(Finding::NoWitness)),
                Refinement::Refuted(witness) => (witness, pomsets),
                Refinement::Unknown { .. } | Refinement::Unconfirmed => return Ok(None),
            }
        } else {
            match compare(terms, languages, [&[Side::Left]], budget, &mut Recorder::off())? {
                ([Outcome::Proved], _) => return Ok(Some(Finding::NoWitness)),
                ([Outcome::Refuted { witness, .. }], pomsets) => (witness, pomsets),
                ([Outcome::Unknown { .. } | Outcome::Unconfirmed], _) => return Ok(None),
            }
        };
        Ok(Some(Finding::Witness(PomsetWriter::new(&pomsets, budget).term(terms, witness)?)))
    }
}
