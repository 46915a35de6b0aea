//! Finds the factors that the summands of a sum have in common.

use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::Composition::{self, Parallel, Sequential};
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashMap;

/// Where a common factor is sought.
#[derive(Clone, Copy)]
pub enum End {
    First,
    Last,
    AnyThread,
}

impl End {
    pub fn composition(self) -> Composition {
        if matches!(self, Self::AnyThread) { Parallel } else { Sequential }
    }
}

/// Summands as lists of factors, by a factor that they share.
pub type Groups = OrderedMap<Term, Vec<Vec<Term>>>;

/// The operands of nested products, from left to right, without `1`.
pub fn factors(terms: &Terms, how: Composition, roots: &[Term], budget: &Budget) -> Limited<Vec<Term>> {
    let mut pending: Vec<Term> = roots.iter().rev().copied().collect();
    let mut factors = Vec::new();
    while let Some(e) = pending.pop() {
        budget.tick()?;
        match terms.form(e) {
            Form::One => {}
            form @ (Form::Seq(f, g) | Form::Par(f, g))
                if form.composition() == Some(how) && terms.facts(e).letters > 0 =>
            {
                pending.extend([g, f])
            }
            _ => factors.push(e),
        }
    }
    Ok(factors)
}

/// The groups at the end where taking common factors out saves most; `None` if none are shared.
pub fn best_groups(terms: &Terms, summands: &[Term], budget: &Budget) -> Limited<Option<(End, Groups)>> {
    let mut best = (0, End::First, OrderedMap::default());
    for end in [End::First, End::Last, End::AnyThread] {
        let groups = group(terms, summands, end, budget)?;
        let saving =
            |(&shared, group): (&Term, &Vec<_>)| terms.facts(shared).letters * (group.len() as u64 - 1);
        let saved: u64 = groups.iter().map(saving).sum();
        if saved > best.0 {
            best = (saved, end, groups);
        }
    }
    Ok((best.0 > 0).then_some((best.1, best.2)))
}

/// The summands as lists of factors, by the factor at `end`. Those that are all of a shared
/// factor `x + y` count as that one factor.
fn group(terms: &Terms, summands: &[Term], end: End, budget: &Budget) -> Limited<Groups> {
    let how = end.composition();
    let lists = summands.iter().map(|&e| factors(terms, how, &[e], budget)).collect::<Limited<Vec<_>>>()?;
    let mut popularity = FxHashMap::<Term, u64>::default();
    for thread in lists.iter().filter(|_| how == Parallel).flat_map(|list| list.chunk_by(Term::eq)) {
        *popularity.entry(thread[0]).or_default() += 1;
    }
    let mut groups = Groups::default();
    for list in lists {
        let shared = match end {
            End::First => list.first(),
            End::Last => list.last(),
            End::AnyThread => list.iter().max_by_key(|&&e| (popularity[&e] - 1) * terms.facts(e).letters),
        };
        groups.entry(shared.copied().unwrap_or(Term::ONE)).or_default().push(list);
    }
    for shared in Vec::from_iter(groups.keys().copied().filter(|&e| matches!(terms.form(e), Form::Sum(..)))) {
        let mut places = Vec::new();
        let parts = terms.summands(&[shared], budget)?;
        for &part in &parts {
            let list = factors(terms, how, &[part], budget)?;
            let keys = if list.is_empty() { &[Term::ONE][..] } else { &list };
            places.extend(
                keys.iter().find_map(|key| Some((*key, groups.get(key)?.iter().position(|l| *l == list)?))),
            );
            budget.spend(summands.len() / 16)?;
        }
        if places.len() == parts.len() {
            places.sort_unstable();
            places.into_iter().rev().for_each(|(key, place)| drop(groups[&key].remove(place)));
            groups[&shared].push(vec![shared]);
        }
    }
    groups.retain(|_, group| !group.is_empty());
    Ok(groups)
}
