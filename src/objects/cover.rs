//! The cover-closed set E(e), from the proof that the syntactic automaton is finitely supported
//! (Lemma 5.7).

use super::congruence::normal_form;
use super::term::{Form, Term, Terms};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use rustc_hash::FxHashSet;

/// E(e), one normal form for each congruence class, shortest first.
///
/// Every clause of the definition keeps the operands' sets whole, and `·` and `*` also append a
/// factor to a copy of one. So the walk carries the factors still to be appended, in a list whose
/// tails are shared, and builds no intermediate set.
pub fn cover(terms: &mut Terms, e: Term, budget: &Budget) -> Limited<Vec<Term>> {
    let mut factors: Vec<(Term, Option<usize>)> = Vec::new();
    let mut seen_bare = FxHashSet::default();
    let mut pending = vec![(normal_form(terms, e, budget)?, None)];
    let mut members = FxHashSet::default();
    // Each optional factor multiplies the members: E(f) ∪ {f′ · g : f′ ∈ E(f)}.
    while let Some((f, appended)) = pending.pop() {
        budget.tick()?;
        if appended.is_none() && !seen_bare.insert(f) {
            continue;
        }
        let mut also_before = |g: Term, factor: Term| {
            factors.push((factor, appended));
            pending.push((g, Some(factors.len() - 1)));
        };
        let form = terms.form(f);
        let own: &[Term] = match form {
            Form::Zero | Form::Sum(..) => &[],
            Form::One | Form::Letter(_) | Form::Par(..) | Form::Dagger(_) => &[Term::ONE, f],
            Form::Seq(g, h) => {
                also_before(g, h);
                &[]
            }
            Form::Star(g) => {
                also_before(g, f);
                &[f]
            }
        };
        pending.extend(form.operands().map(|g| (g, appended)));
        for &head in own {
            let (mut member, mut rest) = (head, appended);
            while let Some((factor, next)) = rest.map(|index| factors[index]) {
                budget.tick()?;
                (member, rest) = (terms.make(Form::Seq(member, factor)), next);
            }
            members.insert(member);
        }
    }
    let mut members: Vec<Term> = members.into_iter().collect();
    terms.sort(&mut members, budget)?;
    Ok(members)
}

/// Whether `e` has a product `f · g` with `f ≃ 0`. The paper's E(e) leaves such a term uncovered,
/// since `0 · g` is not congruent to the empty sum.
pub fn has_zero_product(terms: &mut Terms, e: Term, budget: &Budget) -> Limited<bool> {
    let normal = normal_form(terms, e, budget)?;
    let subterms = terms.subterms(normal, budget)?;
    Ok(subterms.into_iter().any(|f| matches!(terms.form(f), Form::Seq(Term::ZERO, _))))
}
