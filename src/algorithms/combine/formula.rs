//! Questions about nested intersections and differences, answered without building them.
//!
//! Building determinises every operand, which can be exponential where the answer is near at hand. A formula
//! is a union of *terms*, each an intersection of some operands without some others. The intersection is a
//! product, which needs no subsets, and the rest is an inclusion, which makes only the subsets that it must.

use super::alphabets::Alphabets;
use super::equations::Equations;
use super::kinds::{Kinds, Operation, WordClassifier};
use crate::algorithms::decide::{Outcome, Side, compare};
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Built, Language, System};
use crate::algorithms::equations::views::Operands;
use crate::algorithms::membership::is_member;
use crate::algorithms::translate::to_grammar::grammar_from;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::methods::{Method, Share, in_rounds};
use crate::base::recorder::Recorder;
use crate::base::thresholds::FIRST_PRODUCT_EDGES;
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::term::Terms;

#[derive(Clone, Copy)]
pub enum Way {
    Build,
    Explore,
}

/// A small result is the better thing to ask: it is kept for the next question, and has a trace.
pub const BUILD: Method<Way> = Method {
    name: "build",
    purpose: "builds the result, and asks that",
    share: Share::Percent(25),
    run: Way::Build,
};

pub const EXPLORE: Method<Way> = Method {
    name: "explore",
    purpose: "`in`, `nullable`, `empty`, `<=` and `==`: asks the operands, and searches their product",
    share: Share::Percent(100),
    run: Way::Explore,
};

pub const METHODS: [Method<Way>; 2] = [BUILD, EXPLORE];

#[derive(Clone, Copy)]
pub enum Part<'a> {
    Language(Language<'a>),
    /// With the places of two earlier parts.
    Operation(Operation, [usize; 2]),
}

/// Parts that may share their operands. Each is known by its place.
pub struct Formula<'a>(pub Vec<Part<'a>>);

/// A member, in a store of its own.
pub type Member = (Pomsets, Pomset);

/// What a search comes to.
#[allow(clippy::large_enum_variant, reason = "a question has one")]
pub enum Search {
    Found(Member),
    Empty,
    /// An operand is not rational, and is in the way.
    Undecided,
}

impl Formula<'_> {
    /// By part, whether it has `u`.
    pub fn contain(
        &self,
        terms: &Terms,
        pomsets: &Pomsets,
        u: Pomset,
        budget: &Budget,
    ) -> Limited<Vec<bool>> {
        let mut has_it: Vec<bool> = Vec::new();
        for &part in &self.0 {
            has_it.push(match part {
                Part::Language(language) => is_member(terms, language, pomsets, u, budget)?,
                Part::Operation(operation, [left, right]) => {
                    has_it[left] && has_it[right] == (operation == Operation::Intersection)
                }
            });
        }
        Ok(has_it)
    }

    /// A smallest member of any of the parts `roots`.
    pub fn smallest_member(&self, roots: &[usize], terms: &mut Terms, budget: &Budget) -> Limited<Search> {
        let (mut best, mut bound) = (Search::Empty, u64::MAX);
        // By part, whether the members of a term are inside or outside it; those before `end` are still whole.
        let inside_root =
            |&root: &usize| Vec::from_iter((0..self.0.len()).map(|part| (part == root).then_some(true)));
        let mut open = Vec::from_iter(roots.iter().rev().map(|root| (inside_root(root), self.0.len())));
        while let Some((signs, end)) = open.pop().filter(|_| bound > 0) {
            let next = (0..end).rev().find_map(|place| match self.0[place] {
                Part::Operation(operation, operands) => Some((place, signs[place]?, operation, operands)),
                Part::Language(_) => None,
            });
            let Some((place, is_inside, operation, [left, right])) = next else {
                let [inside, outside] = [true, false].map(|sign| self.languages(&signs, sign));
                match smallest_of_term(&inside, &outside, bound, terms, budget)? {
                    Search::Found((pomsets, u)) => {
                        (bound, best) = (pomsets.events(u), Search::Found((pomsets, u)))
                    }
                    Search::Empty => {}
                    Search::Undecided => return Ok(Search::Undecided),
                }
                continue;
            };
            let keeps_right = operation == Operation::Intersection;
            let cases: &[&[_]] = match is_inside {
                true => &[&[(left, true), (right, keeps_right)]],
                false => &[&[(right, !keeps_right)], &[(left, false)]],
            };
            for case in cases {
                budget.spend(1 + signs.len() / 8)?;
                let mut signs = signs.clone();
                if case.iter().all(|&(part, sign)| *signs[part].get_or_insert(sign) == sign) {
                    open.push((signs, place));
                }
            }
        }
        if let Search::Found((pomsets, u)) = &best {
            let has_it = self.contain(terms, pomsets, *u, budget)?;
            if !roots.iter().any(|&root| has_it[root]) {
                return Ok(Search::Undecided);
            }
        }
        Ok(best)
    }

    fn languages(&self, signs: &[Option<bool>], sign: bool) -> Vec<Language<'_>> {
        let language = |(&part, &own)| match part {
            Part::Language(language) if own == Some(sign) => Some(language),
            _ => None,
        };
        self.0.iter().zip(signs).filter_map(language).collect()
    }
}

/// A smallest pomset of fewer than `bound` events that is in all of `inside` and none of `outside`. The products
/// grow in rounds, so that a small member is found however large they are.
fn smallest_of_term(
    inside: &[Language<'_>],
    outside: &[Language<'_>],
    bound: u64,
    terms: &mut Terms,
    budget: &Budget,
) -> Limited<Search> {
    let union = if let [_] = outside { None } else { Some(union(outside, terms, budget)?) };
    let outside = union.as_ref().map_or_else(|| outside[0], Built::language);
    in_rounds(FIRST_PRODUCT_EDGES, |most_edges| {
        let (mut product, mut complete_up_to) = (None, u64::MAX);
        for &next in &inside[1..] {
            let pair = [product.as_ref().map_or(inside[0], Built::language), next];
            let Some((common, events)) = intersection(pair, most_edges, terms, budget)? else {
                return Ok(Some(Search::Undecided));
            };
            (product, complete_up_to) = (Some(common), complete_up_to.min(events));
        }
        let sides = [product.as_ref().map_or(inside[0], Built::language), outside];
        let ([outcome], pomsets) = compare(terms, sides, [&[Side::Left]], budget, &mut Recorder::off())?;
        let has_all_below = |events: u64| events <= complete_up_to.saturating_add(1);
        Ok(match outcome {
            Outcome::Refuted { witness, .. } if pomsets.events(witness) < bound => {
                has_all_below(pomsets.events(witness)).then_some(Search::Found((pomsets, witness)))
            }
            Outcome::Refuted { .. } | Outcome::Proved => has_all_below(bound).then_some(Search::Empty),
            Outcome::Unknown { .. } | Outcome::Unconfirmed => Some(Search::Undecided),
        })
    })
}

fn union(languages: &[Language<'_>], terms: &mut Terms, budget: &Budget) -> Limited<Built> {
    if let Some(summands) = languages.iter().map(|language| language.expression()).collect::<Option<Vec<_>>>()
    {
        return terms.sum(&summands, budget).map(Built::Expression);
    }
    let mut system = System::default();
    let roots =
        languages.iter().map(|&language| system.add(terms, language, budget)).collect::<Limited<_>>()?;
    let root = system.sum(roots);
    grammar_from(&terms.alphabet, system, root, budget).map(Built::from)
}

/// Some common members of two languages, if both are plainly rational, and up to how many events it has all.
/// The kinds of a word level are the pairs of a left and a right test.
pub(super) fn intersection(
    languages: [Language<'_>; 2],
    most_edges: u64,
    terms: &Terms,
    budget: &Budget,
) -> Limited<Option<(Built, u64)>> {
    let analysis = Analysis::of_languages(terms, &languages, budget)?;
    let roots = analysis.roots.clone();
    if !analysis.is_rational() {
        return Ok(None);
    }
    let (stratified, mut complete_up_to) = (Stratified::of(analysis, budget)?, u64::MAX);
    let by_pairs = |alphabets: &Alphabets, depth| {
        let (product, tests) = alphabets.run_pairs(depth, most_edges, budget)?;
        complete_up_to = complete_up_to.min(product.complete_up_to);
        let tests_at = |state| {
            let mut tests = tests[state as usize].to_vec();
            tests.sort_unstable();
            tests.dedup();
            product.nfa.accepts(state).then_some(tests)
        };
        WordClassifier::new(&product.nfa, tests_at, budget)
    };
    let kinds = Kinds::with(&terms.alphabet, &stratified, &roots, Operands::BOTH, budget, by_pairs)?;
    let (top, _) = kinds.run_pairs(0, most_edges, budget)?;
    let mut equations = Equations::for_automaton(&kinds, budget);
    let root = equations.words(0, &top.nfa)?;
    let common = grammar_from(&terms.alphabet, equations.system, root, budget)?;
    Ok(Some((common.into(), complete_up_to.min(top.complete_up_to))))
}
