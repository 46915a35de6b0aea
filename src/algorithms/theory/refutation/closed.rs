//! Closures that can be written down at once, for rows of one shape.

use super::problem::{Problem, letters};
use crate::algorithms::equations::system::{Language, System};
use crate::algorithms::translate::to_grammar::grammar_from;
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::grammar::{Grammar, NonTerminal};
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashMap;

/// Whether every row is `t ≤ y`, for a letter `y`.
pub fn has_only_rules(terms: &Terms, problem: &Problem) -> bool {
    problem.rows.iter().all(|row| matches!(terms.form(row.upper), Form::Letter(_)))
}

/// The closure under rows `t ≤ y`, which are the rules `Y → y | t`. What refines a member of it is the
/// closure under the exchange law too, since substitution keeps refinement.
pub fn grammar(terms: &Terms, problem: &Problem, budget: &Budget) -> Limited<(Grammar, NonTerminal)> {
    let mut system = System::default();
    let mut add = |e| system.add(terms, Language::Expression(e), budget);
    let (root, mut rules) = (add(problem.upper)?, OrderedMap::<_, Vec<_>>::default());
    for row in &problem.rows {
        rules.entry(add(row.upper)?).or_default().push(add(row.lower)?);
    }
    for (index, (letter, mut bodies)) in rules.into_iter().enumerate() {
        let non_terminal = system.declare(&format!("Y{index}"));
        bodies.insert(0, system.push(system.form(letter)));
        system.define(non_terminal, bodies);
        system.define(letter, vec![non_terminal]);
    }
    grammar_from(&terms.alphabet, system, root, budget)
}

/// The language, and the [`ideal`] of the rows `e ≤ 0` as far as it meets `within`.
pub fn with_zeros(terms: &mut Terms, problem: &Problem, within: Term, budget: &Budget) -> Limited<Term> {
    let zeros = problem.rows.iter().filter(|row| row.upper == Term::ZERO).map(|row| row.lower);
    let zero = terms.sum(&Vec::from_iter(zeros), budget)?;
    let ideal = ideal(terms, zero, within, budget)?;
    Ok(terms.make_reduced(Form::Sum(problem.upper, ideal)))
}

/// Pomsets that have a part in `zero`. All of them would have no bound on their depth, so this has only
/// the contexts that the letters and the depth of `within` allow. It is made from `zero` by products alone.
pub fn ideal(terms: &mut Terms, mut zero: Term, within: Term, budget: &Budget) -> Limited<Term> {
    let letters = letters(terms, [within], budget)?;
    let letters = Vec::from_iter(letters.into_iter().map(|a| terms.make(Form::Letter(a))));
    // Any factor of a sequence, at the depth so far.
    let mut factor = terms.sum(&letters, budget)?;
    for _ in 0..nested_forks(terms, within, budget)? {
        let anything = terms.make_reduced(Form::Star(factor));
        let thread = between(terms, anything, zero);
        factor = terms.make_reduced(Form::Dagger(anything));
        zero = terms.make_reduced(Form::Par(thread, factor));
    }
    let anything = terms.make_reduced(Form::Star(factor));
    Ok(between(terms, anything, zero))
}

fn between(terms: &mut Terms, outer: Term, inner: Term) -> Term {
    let rest = terms.make_reduced(Form::Seq(inner, outer));
    terms.make_reduced(Form::Seq(outer, rest))
}

/// A bound on the parallel compositions that lie one inside another, with sequences between, in a member.
fn nested_forks(terms: &Terms, e: Term, budget: &Budget) -> Limited<usize> {
    let is_fork = |f| matches!(terms.form(f), Form::Par(..) | Form::Dagger(_));
    let mut depths = FxHashMap::<Term, usize>::default();
    for part in terms.subterms(e, budget)? {
        let through = |operand| depths[&operand] + usize::from(is_fork(part) && !is_fork(operand));
        depths.insert(part, terms.form(part).operands().map(through).max().unwrap_or(0));
    }
    Ok(depths[&e])
}
