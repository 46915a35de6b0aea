//! All that is below an expression in a theory, as an expression.
//!
//! Each way here adds only what the rows force, and gives its result only if that is closed. Some plain
//! theories have no rational closure at all: a row `a ≤ 1`, a row `e ≤ 0` or a test can be used beside any
//! part of any member, and so gives members of every depth.

use super::FIRST_TURN;
use super::closed::{grammar, has_only_rules};
use super::contexts::Contexts;
use super::problem::{Problem, Sizes, is_sequential, letters, members};
use super::saturation::{saturate, strengthened};
use super::witness::{METHODS, Way};
use crate::algorithms::decide::{Outcome, Side, compare, rationalise};
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Built, Language, System};
use crate::algorithms::exchange::{self, Refinements};
use crate::algorithms::simplify::Simplifier;
use crate::algorithms::theory::is_provable;
use crate::algorithms::translate::to_expression::expression_of;
use crate::algorithms::words::nfa::Direction;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::methods::take_turns;
use crate::base::recorder::Recorder;
use crate::objects::grammar::{Grammar, NonTerminal};
use crate::objects::pomset::{PomsetWriter, Pomsets};
use crate::objects::term::{Composition, Form, Term, Terms};
use crate::objects::theory::{Statement, Theory};

/// A search that may not end gets this many times the steps of the limit `search`.
const EFFORT: u64 = 4;
/// A finite closure of more members is written with its common parts taken out.
const MOST_LISTED: usize = 24;

enum Closed {
    Expression(Term),
    Grammar((Grammar, NonTerminal)),
}

/// All that is below `e` in the theory, if that is found to be rational.
pub fn closure(terms: &mut Terms, theory: &Theory, e: Term, budget: &Budget) -> Limited<Option<Term>> {
    let problem = Problem::new(terms, e, &theory.rows, theory.has_exchange, budget)?;
    if !theory.tests.is_empty() || problem.rows.iter().any(|row| row.upper == Term::ZERO) {
        return Ok(None);
    }
    if problem.rows.is_empty() {
        return refinements(terms, &problem, e, budget);
    }
    let of_words = problem.terms().all(|e| is_sequential(terms, e))
        && problem.rows.iter().all(|row| row.upper != Term::ONE);
    let is_finite = Sizes::of(terms, problem.upper, budget)?.are_bounded();
    let run = |way: &Way| match *way {
        Way::Rewriting if is_finite => Ok(listed(terms, &problem, budget)?.map(Closed::Expression)),
        Way::Grammar if has_only_rules(terms, &problem) => {
            let rules = grammar(terms, &problem, budget)?;
            let Some(solved) = solve(terms, &rules, budget)? else { return Ok(None) };
            Ok(refinements(terms, &problem, solved, budget)?.map(Closed::Expression))
        }
        Way::Saturation(direction) if of_words => {
            Ok(saturated(terms, &problem, direction, budget)?.map(Closed::Grammar))
        }
        Way::Rewriting | Way::Grammar | Way::Saturation(_) | Way::Zeros => Ok(None),
    };
    let effort = budget.limits.search.saturating_mul(EFFORT);
    match budget
        .attempt(effort, || take_turns(&METHODS, FIRST_TURN, budget, run))?
        .flatten()
        .map(|(closed, _)| closed)
    {
        Some(Closed::Expression(closed)) => Ok(Some(closed)),
        Some(Closed::Grammar(rules)) => solve(terms, &rules, budget),
        None if of_words => all_words(terms, theory, &problem, budget),
        None => Ok(None),
    }
}

/// All words over the letters at hand, or all but the empty one, if that is closed and is proved to be below.
fn all_words(
    terms: &mut Terms,
    theory: &Theory,
    problem: &Problem,
    budget: &Budget,
) -> Limited<Option<Term>> {
    let mut all = Vec::from_iter(
        letters(terms, problem.terms(), budget)?.into_iter().map(|a| terms.make(Form::Letter(a))),
    );
    terms.sort(&mut all, budget)?;
    let letter = terms.sum(&all, budget)?;
    let has_empty_word = terms.nullable(problem.upper)
        || problem.rows.iter().any(|row| terms.nullable(row.lower) && !terms.nullable(row.upper));
    let words = terms.make(Form::Star(letter));
    let words = if has_empty_word { words } else { terms.make(Form::Seq(letter, words)) };
    let goal = Statement { left: words, right: problem.upper, is_equation: false };
    Ok(is_provable(terms, theory, goal, budget)?.then_some(words))
}

/// `e`, and what refines it if the exchange law is assumed.
fn refinements(terms: &mut Terms, problem: &Problem, e: Term, budget: &Budget) -> Limited<Option<Term>> {
    if !problem.has_exchange {
        return Ok(Some(e));
    }
    let closed =
        exchange::closure(terms, Language::Expression(e), Refinements::All, budget, &mut Recorder::off())?;
    Ok(if let Ok(Built::Expression(closed)) = closed { Some(closed) } else { None })
}

fn solve(
    terms: &mut Terms,
    (grammar, start): &(Grammar, NonTerminal),
    budget: &Budget,
) -> Limited<Option<Term>> {
    let (system, root) = System::of(terms, Language::Grammar(grammar, *start), budget)?;
    let analysis = Analysis::of(system, &[root], budget)?;
    let (analysis, _) = rationalise(terms, analysis, budget, &mut Recorder::off())?;
    if !analysis.is_rational() {
        return Ok(None);
    }
    expression_of(terms, &Stratified::of(analysis, budget)?, root, budget, &mut Recorder::off()).map(Some)
}

/// Saturation gives part of the closure, and with stronger rows a closed language. If the two agree, that
/// is the closure. No upper side is `1`, so no row applies to words in a parallel context.
fn saturated(
    terms: &mut Terms,
    problem: &Problem,
    direction: Direction,
    budget: &Budget,
) -> Limited<Option<(Grammar, NonTerminal)>> {
    let part = saturate(terms, problem.upper, &problem.rows, direction, budget)?;
    let stronger = strengthened(terms, &problem.rows, budget)?;
    if stronger == problem.rows {
        return Ok(Some(part));
    }
    let closed = saturate(terms, problem.upper, &stronger, direction, budget)?;
    let languages = [&closed, &part].map(|(grammar, start)| Language::Grammar(grammar, *start));
    let ([outcome], _) = compare(terms, languages, [&[Side::Left]], budget, &mut Recorder::off())?;
    Ok((outcome == Outcome::Proved).then_some(part))
}

/// The closure of a finite language, member by member. This ends if the closure is finite too.
fn listed(terms: &mut Terms, problem: &Problem, budget: &Budget) -> Limited<Option<Term>> {
    let mut contexts = Contexts::new(terms, budget);
    let mut all_of = |e| {
        let sizes = Sizes::of(terms, e, budget)?;
        let list = || Ok(members(terms, e, sizes.most, &mut contexts.pomsets, budget)?.pomsets);
        Ok((sizes, sizes.are_bounded().then(list).transpose()?.map(OrderedSet::from_iter)))
    };
    let (mut closed, mut rules) = (all_of(problem.upper)?.1.unwrap_or_default(), Vec::new());
    for row in &problem.rows {
        // A finite language never holds all of an infinite one.
        if let (sizes, Some(upper)) = all_of(row.upper)? {
            rules.push((all_of(row.lower)?.1, upper, sizes));
        }
    }
    let mut next = 0;
    while let Some(&u) = closed.get_index(next) {
        budget.allow_members(closed.len() as u64)?;
        if problem.has_exchange {
            closed.extend(contexts.exchanged(u, Composition::Parallel)?);
        }
        for (lower, upper, sizes) in &rules {
            let mut is_upper = |_: &Pomsets, part| Ok(upper.contains(&part));
            for [context, _] in contexts.occurrences(u, *sizes, &mut is_upper)? {
                let mut filled = |parts: &OrderedSet<_>| -> Limited<Vec<_>> {
                    parts.iter().map(|&part| contexts.fill(context, part)).collect()
                };
                if filled(upper)?.iter().all(|premise| closed.contains(premise)) {
                    let Some(lower) = lower else { return Ok(None) };
                    closed.extend(filled(lower)?);
                }
            }
        }
        next += 1;
    }
    let mut writer = PomsetWriter::new(&contexts.pomsets, budget);
    let mut summands = closed.iter().map(|&u| writer.term(terms, u)).collect::<Limited<Vec<_>>>()?;
    terms.sort(&mut summands, budget)?;
    let sum = terms.sum(&summands, budget)?;
    if summands.len() <= MOST_LISTED {
        return Ok(Some(sum));
    }
    Simplifier::new(terms, budget).simplify_if_feasible(sum).map(Some)
}
