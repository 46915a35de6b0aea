//! Random inputs for the tests that force one method on small cases.

use super::recursion::Analysis;
use super::system::Language;
use crate::base::budget::Budget;
use crate::objects::term::{Form, Term, Terms};
use fastrand::Rng;

/// Two expressions of one shape, which differ here and there.
pub fn near_pair(terms: &mut Terms, leaves: usize, letters: &[&str], rng: &mut Rng) -> [Term; 2] {
    let choices = |count: usize, rng: &mut Rng| {
        let choice = rng.usize(..count);
        [if rng.u8(..6) == 0 { rng.usize(..count) } else { choice }, choice]
    };
    let bodies = if leaves == 1 {
        choices(letters.len(), rng).map(|choice| terms.letter(letters[choice]))
    } else {
        let split = rng.usize(1..leaves);
        let [left, right] = [split, leaves - split].map(|leaves| near_pair(terms, leaves, letters, rng));
        let forms: [fn(Term, Term) -> Form<Term>; 4] = [Form::Sum, Form::Seq, Form::Par, Form::Par];
        let operators = choices(forms.len(), rng);
        [0, 1].map(|side| terms.make(forms[operators[side]](left[side], right[side])))
    };
    let suffixes = choices(10, rng);
    [0, 1].map(|side| match suffixes[side] {
        0 | 1 => terms.make(Form::Star(bodies[side])),
        2 | 3 => terms.make(Form::Dagger(bodies[side])),
        4 => terms.make(Form::Sum(Term::ONE, bodies[side])),
        _ => bodies[side],
    })
}

/// One system, with `pair` as its roots.
pub fn analysis(terms: &Terms, pair: [Term; 2], budget: &Budget) -> Analysis {
    Analysis::of_languages(terms, &pair.map(Language::Expression), budget).unwrap()
}
