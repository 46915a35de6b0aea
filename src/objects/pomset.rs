//! Series-parallel pomsets in canonical form (Lemma 2.4), so that isomorphic ones have one id.

use super::alphabet::{Alphabet, Letter};
use super::term::{Composition, Form, Term, Terms};
use crate::base::arena_id;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited, add_multiple};
use crate::base::slice_table::SliceTable;
use rustc_hash::FxHashMap;
use std::cmp::Ordering;
use std::sync::Arc;

arena_id! {
    /// A pomset in a [`Pomsets`] store. The low two bits give its sort, so a letter needs no entry.
    Pomset
}

const LETTER: usize = 1;
const SEQUENCE: usize = 2;
const PARALLEL: usize = 3;

impl Pomset {
    pub const EMPTY: Self = Self(0);

    pub fn letter(letter: Letter) -> Self {
        Self::tagged(letter.index(), LETTER)
    }

    fn tagged(number: usize, sort: usize) -> Self {
        Self::at(number << 2 | sort)
    }

    fn sort(self) -> usize {
        self.index() & 3
    }

    fn number(self) -> usize {
        self.index() >> 2
    }
}

/// The unique way in which a pomset falls apart.
#[derive(Clone, Copy, Debug)]
pub enum Parts<'a> {
    Empty,
    Letter(Letter),
    /// Two or more factors, each a letter or parallel.
    Sequence(&'a [Pomset]),
    /// Two or more components, each a letter or a sequence, with their multiplicities.
    Parallel(&'a [(Pomset, u64)]),
}

#[derive(Clone, Copy)]
struct Measures {
    events: u64,
    depth: u64,
}

#[derive(Default)]
pub struct Pomsets {
    sequences: SliceTable<Pomset>,
    sequence_measures: Vec<Measures>,
    parallels: SliceTable<(Pomset, u64)>,
    parallel_measures: Vec<Measures>,
}

impl Pomsets {
    #[inline]
    pub fn parts(&self, u: Pomset) -> Parts<'_> {
        match u.sort() {
            LETTER => Parts::Letter(Letter::at(u.number())),
            SEQUENCE => Parts::Sequence(self.sequences.get(u.number())),
            PARALLEL => Parts::Parallel(self.parallels.get(u.number())),
            _ => Parts::Empty,
        }
    }

    /// `u` as a word of letters and parallel pomsets.
    pub fn factors<'a>(&'a self, u: &'a Pomset) -> &'a [Pomset] {
        match self.parts(*u) {
            Parts::Empty => &[],
            Parts::Sequence(factors) => factors,
            _ => std::slice::from_ref(u),
        }
    }

    /// The letters of `u`, if it is a word.
    pub fn word(&self, u: Pomset) -> Option<Vec<Letter>> {
        let letter = |&factor| if let Parts::Letter(a) = self.parts(factor) { Some(a) } else { None };
        self.factors(&u).iter().map(letter).collect()
    }

    #[inline]
    fn measures(&self, u: Pomset) -> Measures {
        match u.sort() {
            LETTER => Measures { events: 1, depth: 1 },
            SEQUENCE => self.sequence_measures[u.number()],
            PARALLEL => self.parallel_measures[u.number()],
            _ => Measures { events: 0, depth: 0 },
        }
    }

    pub fn events(&self, u: Pomset) -> u64 {
        self.measures(u).events
    }

    /// ∂(U) (Definition 2.5).
    pub fn depth(&self, u: Pomset) -> u64 {
        self.measures(u).depth
    }

    fn measure(&self, parts: impl Iterator<Item = (Pomset, u64)>) -> Limited<Measures> {
        let mut whole = Measures { events: 0, depth: 0 };
        for (part, count) in parts {
            let part = self.measures(part);
            whole.events = add_multiple(whole.events, count, part.events)?;
            whole.depth = whole.depth.max(part.depth + 1);
        }
        Ok(whole)
    }

    /// The sequential composition of any pomsets.
    pub fn sequence(&mut self, items: &[Pomset], budget: &Budget) -> Limited<Pomset> {
        let mut factors = Vec::with_capacity(items.len());
        for item in items {
            budget.spend(1 + self.factors(item).len() / 8)?;
            factors.extend_from_slice(self.factors(item));
        }
        self.of_factors(&factors)
    }

    fn of_factors(&mut self, factors: &[Pomset]) -> Limited<Pomset> {
        if factors.len() < 2 {
            return Ok(factors.first().copied().unwrap_or(Pomset::EMPTY));
        }
        let measures = self.measure(factors.iter().map(|&factor| (factor, 1)))?;
        let (number, new) = self.sequences.intern(factors);
        if new {
            self.sequence_measures.push(measures);
        }
        Ok(Pomset::tagged(number, SEQUENCE))
    }

    /// The parallel composition of any pomsets, each as many times as stated.
    pub fn parallel(
        &mut self,
        items: impl IntoIterator<Item = (Pomset, u64)>,
        budget: &Budget,
    ) -> Limited<Pomset> {
        let mut components = Vec::new();
        for (item, copies) in items.into_iter().filter(|&(_, copies)| copies > 0) {
            match self.parts(item) {
                Parts::Empty => {}
                Parts::Parallel(inner) => {
                    components.extend(inner.iter().map(|&(u, n)| (u, n.saturating_mul(copies))));
                }
                _ => components.push((item, copies)),
            }
        }
        budget.spend(components.len())?;
        let measures = self.measure(components.iter().copied())?;
        components.sort_unstable();
        components.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            kept.1 += if same { later.1 } else { 0 };
            same
        });
        match components[..] {
            [] => return Ok(Pomset::EMPTY),
            [(only, 1)] => return Ok(only),
            _ => {}
        }
        let (number, new) = self.parallels.intern(&components);
        if new {
            self.parallel_measures.push(measures);
        }
        Ok(Pomset::tagged(number, PARALLEL))
    }

    pub fn compose(&mut self, how: Composition, items: &[Pomset], budget: &Budget) -> Limited<Pomset> {
        match how {
            Composition::Sequential => self.sequence(items, budget),
            Composition::Parallel => self.parallel(items.iter().map(|&item| (item, 1)), budget),
        }
    }

    /// The pomset that a term of `1`, letters, `·` and `∥` denotes.
    pub fn of_term(&mut self, terms: &Terms, e: Term, budget: &Budget) -> Limited<Pomset> {
        if terms.facts(e).letters > budget.limits.events {
            return Err(Limit::Events(budget.limits.events));
        }
        let how = terms.form(e).composition().unwrap_or(Composition::Sequential);
        self.flatten(terms, e, how, budget)
    }

    fn flatten(&mut self, terms: &Terms, e: Term, how: Composition, budget: &Budget) -> Limited<Pomset> {
        let mut primes = Vec::new();
        let mut pending = vec![e];
        while let Some(mut rest) = pending.pop() {
            // Chains group to the right, so this inner loop is nearly all of the work.
            while terms.facts(rest).letters > 0 {
                budget.tick()?;
                let form = terms.form(rest);
                match form {
                    Form::Letter(a) => primes.push(Pomset::letter(a)),
                    Form::Seq(f, g) | Form::Par(f, g) if form.composition() == Some(how) => {
                        rest = if let Form::Letter(a) = terms.form(f) {
                            primes.push(Pomset::letter(a));
                            g
                        } else {
                            pending.push(g);
                            f
                        };
                        continue;
                    }
                    // A unit can hide a longer chain, as in `a · (1 ∥ b · c)`.
                    Form::Seq(f, g) | Form::Par(f, g)
                        if terms.facts(f).letters == 0 || terms.facts(g).letters == 0 =>
                    {
                        rest = if terms.facts(f).letters == 0 { g } else { f };
                        continue;
                    }
                    _ => primes.push(budget.descend(|| self.flatten(terms, rest, how.dual(), budget))?),
                }
                break;
            }
        }
        match how {
            Composition::Sequential => self.of_factors(&primes),
            Composition::Parallel => self.compose(how, &primes, budget),
        }
    }
}

/// So many pomsets of at least so many events are kept, since flattening one takes longer than matching it.
const KEPT_POMSETS: usize = 4;
const FEWEST_KEPT_EVENTS: u64 = 10_000;

/// The pomset of a term, in a store of its own.
#[derive(Clone)]
pub struct Flattened {
    pub term: Term,
    pub pomsets: Arc<Pomsets>,
    pub pomset: Pomset,
    /// These are paid each time, so that the steps of a statement do not depend on what came before it.
    steps: u64,
}

impl Flattened {
    /// As [`Pomsets::of_term`], but a long one is only flattened once.
    pub fn of(terms: &mut Terms, term: Term, budget: &Budget) -> Limited<Self> {
        let (events, before) = (terms.facts(term).letters, budget.steps());
        if let Some(known) = terms.long_pomsets.iter().find(|known| known.term == term)
            && events <= budget.limits.events
        {
            return budget.spend(known.steps as usize).map(|()| known.clone());
        }
        let mut pomsets = Pomsets::default();
        let pomset = pomsets.of_term(terms, term, budget)?;
        let flattened = Self { term, pomsets: Arc::new(pomsets), pomset, steps: budget.steps() - before };
        if events >= FEWEST_KEPT_EVENTS {
            terms.long_pomsets.truncate(KEPT_POMSETS - 1);
            terms.long_pomsets.insert(0, flattened.clone());
        }
        Ok(flattened)
    }
}

/// Writes pomsets as terms, with parallel components in an order that does not depend on ids.
pub struct PomsetWriter<'a> {
    pomsets: &'a Pomsets,
    budget: &'a Budget,
    written: FxHashMap<Pomset, Term>,
}

impl<'a> PomsetWriter<'a> {
    pub fn new(pomsets: &'a Pomsets, budget: &'a Budget) -> Self {
        Self { pomsets, budget, written: FxHashMap::default() }
    }

    pub fn term(&mut self, terms: &mut Terms, u: Pomset) -> Limited<Term> {
        if let Some(&term) = self.written.get(&u) {
            return Ok(term);
        }
        let (pomsets, budget) = (self.pomsets, self.budget);
        if pomsets.events(u) > budget.limits.events {
            return Err(Limit::Events(budget.limits.events));
        }
        let (how, parts) = match pomsets.parts(u) {
            Parts::Empty => return Ok(Term::ONE),
            Parts::Letter(a) => return Ok(terms.make(Form::Letter(a))),
            Parts::Sequence(factors) => (Composition::Sequential, factors.iter().map(|&v| (v, 1)).collect()),
            Parts::Parallel(components) => {
                (Composition::Parallel, pomsets.in_order(components, &terms.alphabet, budget)?)
            }
        };
        let mut items = Vec::new();
        for (part, copies) in parts {
            let item = budget.descend(|| self.term(terms, part))?;
            items.extend(std::iter::repeat_n(item, copies as usize));
        }
        let term = terms.product(how, &items, budget)?;
        self.written.insert(u, term);
        Ok(term)
    }
}

impl Pomsets {
    /// Parallel components as they are shown: smallest first, then by their letters.
    pub fn in_order(
        &self,
        components: &[(Pomset, u64)],
        alphabet: &Alphabet,
        budget: &Budget,
    ) -> Limited<Vec<(Pomset, u64)>> {
        let mut sorted = components.to_vec();
        budget.sort(&mut sorted, |u, v| self.compare(u.0, v.0, alphabet, budget))?;
        Ok(sorted)
    }

    /// `u` as a list of letters and sequences in parallel, in that order and with their repeats.
    pub fn components(&self, u: Pomset, alphabet: &Alphabet, budget: &Budget) -> Limited<Vec<Pomset>> {
        let Parts::Parallel(components) = self.parts(u) else {
            return Ok(Vec::from_iter((u != Pomset::EMPTY).then_some(u)));
        };
        let components = self.in_order(components, alphabet, budget)?.into_iter();
        Ok(components.flat_map(|(v, copies)| std::iter::repeat_n(v, copies as usize)).collect())
    }

    /// A total order that does not depend on ids.
    fn compare(&self, mut u: Pomset, mut v: Pomset, alphabet: &Alphabet, budget: &Budget) -> Ordering {
        while u != v {
            let key = |w: Pomset| (self.events(w), w.sort());
            if key(u) != key(v) {
                return key(u).cmp(&key(v));
            }
            (u, v) = match (self.parts(u), self.parts(v)) {
                (Parts::Letter(a), Parts::Letter(b)) => return alphabet.compare(a, b),
                (Parts::Sequence(us), Parts::Sequence(vs)) => {
                    us.iter().copied().zip(vs.iter().copied()).find(|(x, y)| x != y).unwrap_or((u, u))
                }
                (Parts::Parallel(us), Parts::Parallel(vs)) => {
                    let least = |these: &[(Pomset, u64)], those: &[(Pomset, u64)]| {
                        let count = |w| those.binary_search_by_key(&w, |c| c.0).map_or(0, |i| those[i].1);
                        let surplus = these.iter().filter(|&&(w, n)| n > count(w)).map(|c| c.0);
                        surplus.min_by(|&x, &y| self.compare(x, y, alphabet, budget))
                    };
                    budget.deeper(|| least(us, vs).zip(least(vs, us))).unwrap_or((u, u))
                }
                _ => (u, u),
            };
        }
        Ordering::Equal
    }
}
