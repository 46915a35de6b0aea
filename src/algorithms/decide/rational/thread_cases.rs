//! Why the threads of one parallel part fit others, in cases that a reader can check by arithmetic.
//!
//! In each case the numbers of threads are linear in some unknowns, and so are the exponents that make a pattern
//! of the other side have the same numbers. The cases are not searched for far: the verdict is known already.

use super::thread_counts::Pattern;
use crate::algorithms::semilinear::monoid::minus;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::{Form, Term, Terms};

/// How often a case may be split, and the largest modulus to split by.
const DEEPEST_SPLIT: usize = 3;
const LARGEST_MODULUS: u64 = 6;
const MOST_CASES: usize = 12;

/// A constant, and then a coefficient for each unknown.
pub type Affine = Vec<u64>;

#[derive(Clone, Debug)]
pub struct Case {
    /// By thread.
    pub counts: Vec<Affine>,
    /// Each is the name of a test, one of its patterns, and an exponent for each part that this repeats.
    pub fits: Vec<(Term, Pattern, Vec<Affine>)>,
}

#[derive(Clone, Debug)]
pub struct Cases {
    pub threads: Vec<Term>,
    pub cases: Vec<Case>,
}

/// By thread, a number: first those of the fixed part, and then those of each part that is repeated.
type Vectors = Vec<Vec<u64>>;

/// The name of a test, with its patterns.
pub type Named = (Term, Vec<Pattern>);

struct Finder<'a> {
    /// For each choice, all of its tests, each with the vectors of its patterns.
    choices: Vec<Vec<(&'a Named, Vec<Vectors>)>>,
    budget: &'a Budget,
}

/// The threads of a parallel composition, with their repeats.
fn threads_of(terms: &Terms, e: Term) -> Vec<Term> {
    let (mut threads, mut pending) = (Vec::new(), vec![e]);
    while let Some(part) = pending.pop() {
        match terms.form(part) {
            Form::Par(f, g) => pending.extend([g, f]),
            Form::One => {}
            _ => threads.push(part),
        }
    }
    threads
}

/// Cases that cover the members of `included` with two or more threads, each within all tests of one of `choices`.
pub fn cases(
    included: &[Pattern],
    choices: &[Vec<Named>],
    terms: &Terms,
    budget: &Budget,
) -> Limited<Option<Cases>> {
    let parts = |pattern: &Pattern| {
        Vec::from_iter([&pattern.fixed].into_iter().chain(&pattern.repeated).map(|&e| threads_of(terms, e)))
    };
    let mut threads = Vec::from_iter(OrderedSet::from_iter(included.iter().flat_map(parts).flatten()));
    terms.sort(&mut threads, budget)?;
    // The last number counts the threads that `included` never has.
    let vector = |part: Vec<Term>| {
        let mut counts = vec![0; threads.len() + 1];
        part.iter().for_each(|thread| {
            counts[threads.iter().position(|included| included == thread).unwrap_or(threads.len())] += 1
        });
        counts
    };
    let vectors = |pattern: &Pattern| Vectors::from_iter(parts(pattern).into_iter().map(vector));
    let choices = choices
        .iter()
        .map(|tests| tests.iter().map(|test| (test, test.1.iter().map(vectors).collect())).collect());
    let (finder, mut cases) = (Finder { choices: choices.collect(), budget }, Vec::new());
    for set in included.iter().map(vectors) {
        let found =
            (0..=DEEPEST_SPLIT).find_map(|depth| finder.cover(&set, depth).transpose()).transpose()?;
        let Some(found) = found else { return Ok(None) };
        cases.extend(found);
    }
    Ok((1..=MOST_CASES).contains(&cases.len()).then_some(Cases { threads, cases }))
}

impl Finder<'_> {
    fn cover(&self, set: &Vectors, depth: usize) -> Limited<Option<Vec<Case>>> {
        if set.len() == 1 && set[0].iter().sum::<u64>() < 2 {
            return Ok(Some(Vec::new()));
        }
        for tests in &self.choices {
            let fits = tests.iter().map(|(named, patterns)| self.fit(set, named, patterns));
            if let Some(fits) = fits.collect::<Limited<Option<_>>>()? {
                return Ok(Some(vec![Case { counts: transposed(set, set[0].len() - 1), fits }]));
            }
        }
        for (modulus, unknown) in
            (1..=LARGEST_MODULUS).flat_map(|m| (1..set.len()).map(move |i| (m, i))).filter(|_| depth > 0)
        {
            let parts = split(set, unknown, modulus).into_iter().map(|part| self.cover(&part, depth - 1));
            if let Some(cases) = parts.collect::<Limited<Option<Vec<_>>>>()? {
                return Ok(Some(cases.concat()));
            }
        }
        Ok(None)
    }

    /// The first pattern that has all of `set`, with its exponents.
    fn fit(
        &self,
        set: &Vectors,
        (name, patterns): &Named,
        vectors: &[Vectors],
    ) -> Limited<Option<(Term, Pattern, Vec<Affine>)>> {
        for (pattern, vectors) in patterns.iter().zip(vectors) {
            let Some(base) = minus(&set[0], &vectors[0]).map(|rest| rest.to_vec()) else { continue };
            let columns = [&base]
                .into_iter()
                .chain(&set[1..])
                .map(|wanted| self.combination(wanted.clone(), &vectors[1..]));
            if let Some(columns) = columns.collect::<Limited<Option<Vectors>>>()? {
                return Ok(Some((*name, pattern.clone(), transposed(&columns, pattern.repeated.len()))));
            }
        }
        Ok(None)
    }

    /// How often each of `parts` has to be taken to make `wanted`.
    fn combination(&self, wanted: Vec<u64>, parts: &[Vec<u64>]) -> Limited<Option<Vec<u64>>> {
        let [first, others @ ..] = parts else { return Ok(wanted.iter().all(|&n| n == 0).then(Vec::new)) };
        for (times, left) in (0..)
            .zip(std::iter::successors(Some(wanted), |left| minus(left, first).map(|rest| rest.to_vec())))
        {
            self.budget.tick()?;
            if let Some(rest) = self.combination(left, others)? {
                return Ok(Some([vec![times], rest].concat()));
            }
        }
        Ok(None)
    }
}

fn transposed(columns: &Vectors, rows: usize) -> Vec<Affine> {
    (0..rows).map(|row| columns.iter().map(|column| column[row]).collect()).collect()
}

/// By the remainder of one unknown; or, for the modulus 1, by whether it is 0.
fn split(set: &Vectors, unknown: usize, modulus: u64) -> Vec<Vectors> {
    let with_remainder = |remainder: u64| {
        let mut part = set.clone();
        part[0].iter_mut().zip(&set[unknown]).for_each(|(count, step)| *count += remainder * step);
        part[unknown].iter_mut().for_each(|step| *step *= modulus);
        part
    };
    match modulus {
        1 => vec![[&set[..unknown], &set[unknown + 1..]].concat(), with_remainder(1)],
        _ => (0..modulus).map(with_remainder).collect(),
    }
}
