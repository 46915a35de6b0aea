//! Random rewriting: by the congruence, by laws of languages, and by small mistakes.

use super::expressions::leaf;
use crate::model::Expr;
use Expr::{Dagger, Letter, One, Par, Seq, Star, Sum, Zero};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;
use std::ops::Range;

/// What a term may be rewritten to at its root. The second argument is for rules that invent a term.
pub type Rules = fn(&Expr, &Expr) -> Vec<Expr>;

#[derive(Clone, Debug)]
pub struct Step {
    position: Index,
    rule: Index,
    spare: Expr,
}

pub fn steps(count: Range<usize>) -> impl Strategy<Value = Vec<Step>> {
    let step = (any::<Index>(), any::<Index>(), leaf());
    vec(step.prop_map(|(position, rule, spare)| Step { position, rule, spare }), count)
}

pub fn rewritten(e: &Expr, rules: Rules, steps: &[Step]) -> Expr {
    steps.iter().fold(e.clone(), |e, step| {
        let results = e.subterms().into_iter().map(|term| rules(term, &step.spare));
        let places = Vec::from_iter(results.enumerate().filter(|(_, results)| !results.is_empty()));
        if places.is_empty() {
            return e;
        }
        let (position, results) = step.position.get(&places);
        e.replacing(*position, step.rule.get(results))
    })
}

/// The five laws of the congruence, in both directions.
pub fn congruence_laws(term: &Expr, _: &Expr) -> Vec<Expr> {
    let mut results = vec![term.or(&Zero), term.or(term)];
    if let Sum(e, f) = term {
        results.push(f.or(e));
        if **f == Zero || e == f {
            results.push(Expr::clone(e));
        }
        if let Sum(f, g) = &**f {
            results.push(e.or(f).or(g));
        }
        if let Sum(first, second) = &**e {
            results.push(first.or(&second.or(f)));
        }
        if let (Seq(e, g), Seq(f, h)) = (&**e, &**f)
            && g == h
        {
            results.push(e.or(f).then(g));
        }
    }
    if let Seq(left, g) = term {
        // Two steps in one, as chance would seldom find them: add `+ 0` on the left, and distribute.
        results.push(term.or(&Zero.then(g)));
        if let Sum(e, f) = &**left {
            results.push(e.then(g).or(&f.then(g)));
        }
    }
    results
}

/// Laws of `1`, `||` and `!`, which keep a language of multisets one.
pub fn parallel_laws(term: &Expr, _: &Expr) -> Vec<Expr> {
    let mut results = vec![term.beside(&One)];
    match term {
        Sum(e, f) => results.push(f.or(e)),
        Par(e, f) => {
            results.push(f.beside(e));
            match &**f {
                Par(f, g) => results.push(e.beside(f).beside(g)),
                Sum(f, g) => results.push(e.beside(f).or(&e.beside(g))),
                _ => {}
            }
        }
        Dagger(e) => {
            results.extend([One.or(&e.beside(term)), term.beside(term), term.dagger(), e.or(&One).dagger()]);
            results.push(e.beside(e).dagger().beside(&One.or(e)));
            match &**e {
                Sum(e, f) => results.push(e.dagger().beside(&f.dagger())),
                Par(e, f) if matches!(**f, Dagger(_)) => {
                    results.push(One.or(&e.beside(&e.dagger()).beside(f)));
                }
                _ => {}
            }
        }
        _ => {}
    }
    results
}

fn sequential_laws(term: &Expr, spare: &Expr) -> Vec<Expr> {
    let mut results = vec![One.then(term), term.then(&One), term.or(&spare.then(&Zero))];
    match term {
        Seq(e, f) => {
            match &**f {
                Seq(f, g) => results.push(e.then(f).then(g)),
                Sum(f, g) => results.push(e.then(f).or(&e.then(g))),
                _ => {}
            }
            if let Sum(first, second) = &**e {
                results.push(first.then(f).or(&second.then(f)));
            }
        }
        Star(e) => {
            results.extend([One.or(&e.then(term)), One.or(&term.then(e)), term.then(term), term.star()]);
            results.push(e.then(e).star().then(&One.or(e)));
            match &**e {
                Sum(e, f) => results.push(e.star().then(&f.then(&e.star()).star())),
                Seq(e, f) => results.push(One.or(&e.then(&f.then(e).star()).then(f))),
                _ => {}
            }
        }
        _ => {}
    }
    results
}

/// Laws that keep the language, though seldom the congruence class.
pub fn language_laws(term: &Expr, spare: &Expr) -> Vec<Expr> {
    [parallel_laws(term, spare), sequential_laws(term, spare)].concat()
}

/// Small changes that may or may not change the language.
pub fn mutations(term: &Expr, spare: &Expr) -> Vec<Expr> {
    let mut results = vec![spare.clone(), term.or(spare)];
    results.extend(term.children().into_iter().cloned());
    results.extend(match term {
        Sum(e, f) => vec![e.then(f), e.beside(f)],
        Seq(e, f) => vec![f.then(e), e.beside(f)],
        Par(e, f) => vec![e.then(f), e.or(f)],
        Star(e) => vec![e.dagger(), e.then(term), e.then(e).star(), One.or(&e.or(&e.then(e)))],
        Dagger(e) => vec![e.star(), e.beside(term), e.beside(e).dagger(), One.or(&e.or(&e.beside(e)))],
        _ => vec![term.star(), term.dagger()],
    });
    results
}

/// As [`mutations`], but with no new sequence, so that a language of multisets stays one.
pub fn multiset_mutations(term: &Expr, _: &Expr) -> Vec<Expr> {
    match term {
        Sum(e, f) => vec![Expr::clone(e), Expr::clone(f), e.beside(f)],
        Par(e, f) => vec![Expr::clone(f), e.beside(term), e.or(f), e.dagger().beside(f)],
        Dagger(e) => vec![e.beside(term), e.beside(e).dagger(), One.or(e).power(3, Expr::beside)],
        // A letter may be inside `a . b`, which has to stay a prime that is counted, or a part of one.
        Letter(_) => vec![term.or(&One), One],
        _ => vec![Expr::letter("a"), term.dagger()],
    }
}
