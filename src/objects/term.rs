//! Series-parallel rational expressions (Definition 2.7), interned exactly as they were written.
//!
//! The constructors simplify nothing, because the paper's congruence tells `1 · a` from `a`. Equal
//! terms have equal ids, and a term's id is larger than those of its subterms.

use super::alphabet::{Alphabet, Letter};
use super::pomset::Flattened;
use crate::base::arena_id;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use hashbrown::HashTable;
use num_bigint::BigUint;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::cmp::Ordering;
use std::hash::BuildHasher;

arena_id! {
    /// An expression in a [`Terms`] store.
    Term
}

impl Term {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);
}

/// The eight forms of expression, over any kind of operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form<T> {
    Zero,
    One,
    Letter(Letter),
    Sum(T, T),
    Seq(T, T),
    Par(T, T),
    Star(T),
    Dagger(T),
}

/// The two ways to compose pomsets. Much of the mathematics is the same for both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Composition {
    Sequential,
    Parallel,
}

impl Composition {
    pub fn dual(self) -> Self {
        match self {
            Self::Sequential => Self::Parallel,
            Self::Parallel => Self::Sequential,
        }
    }

    pub fn product<T>(self, e: T, f: T) -> Form<T> {
        match self {
            Self::Sequential => Form::Seq(e, f),
            Self::Parallel => Form::Par(e, f),
        }
    }

    pub fn closure<T>(self, e: T) -> Form<T> {
        match self {
            Self::Sequential => Form::Star(e),
            Self::Parallel => Form::Dagger(e),
        }
    }
}

impl<T: Copy> Form<T> {
    pub fn operands(self) -> impl DoubleEndedIterator<Item = T> {
        let pair = match self {
            Self::Zero | Self::One | Self::Letter(_) => [None, None],
            Self::Sum(e, f) | Self::Seq(e, f) | Self::Par(e, f) => [Some(e), Some(f)],
            Self::Star(e) | Self::Dagger(e) => [Some(e), None],
        };
        pair.into_iter().flatten()
    }

    /// The composition that this product or closure is made with.
    pub fn composition(self) -> Option<Composition> {
        match self {
            Self::Seq(..) | Self::Star(_) => Some(Composition::Sequential),
            Self::Par(..) | Self::Dagger(_) => Some(Composition::Parallel),
            _ => None,
        }
    }

    pub fn try_map<U>(self, mut map: impl FnMut(T) -> Limited<U>) -> Limited<Form<U>> {
        Ok(match self {
            Self::Zero => Form::Zero,
            Self::One => Form::One,
            Self::Letter(a) => Form::Letter(a),
            Self::Sum(e, f) => Form::Sum(map(e)?, map(f)?),
            Self::Seq(e, f) => Form::Seq(map(e)?, map(f)?),
            Self::Par(e, f) => Form::Par(map(e)?, map(f)?),
            Self::Star(e) => Form::Star(map(e)?),
            Self::Dagger(e) => Form::Dagger(map(e)?),
        })
    }

    /// The operand or constant that this is equal to by a law of `0`, `1` or `e + e`, if any.
    pub fn reduced(self, zero: T, one: T) -> Option<T>
    where
        T: PartialEq,
    {
        match self {
            Self::Zero => Some(zero),
            Self::One => Some(one),
            Self::Sum(e, f) if e == zero || e == f => Some(f),
            Self::Sum(e, f) if f == zero => Some(e),
            Self::Seq(e, f) | Self::Par(e, f) if e == zero || f == zero => Some(zero),
            Self::Seq(e, f) | Self::Par(e, f) if e == one => Some(f),
            Self::Seq(e, f) | Self::Par(e, f) if f == one => Some(e),
            Self::Star(e) | Self::Dagger(e) if e == zero || e == one => Some(one),
            _ => None,
        }
    }

    /// How tightly it binds where it is written.
    pub fn precedence(self) -> u8 {
        match self {
            Self::Sum(..) => 0,
            Self::Par(..) => 1,
            Self::Seq(..) => 2,
            _ => 3,
        }
    }

    fn rank(self) -> u8 {
        match self {
            Self::Zero => 0,
            Self::One => 1,
            Self::Letter(_) => 2,
            Self::Star(_) => 3,
            Self::Dagger(_) => 4,
            Self::Seq(..) => 5,
            Self::Par(..) => 6,
            Self::Sum(..) => 7,
        }
    }
}

/// What is known of a term from the moment it is built. It is packed so that a term takes 32 bytes.
#[derive(Clone, Copy, Debug, Default)]
#[repr(Rust, packed(4))]
pub struct Facts {
    /// Letter occurrences, stuck at `u64::MAX` once there are that many.
    pub letters: u64,
    /// d∥ (Definition 5.8).
    pub par_depth: u32,
    /// d† (Definition 5.8).
    pub dagger_depth: u32,
    /// Whether the term is in 𝓕 (Definition 5.2).
    pub nullable: bool,
    /// Whether the term is ≃ 0, which only sums of zeros are.
    pub congruent_to_zero: bool,
    pub has_sum: bool,
    /// Whether it is made of `1`, letters, `·` and `∥` alone.
    pub is_pomset: bool,
}

impl Facts {
    /// Whether `∥` or `†` occurs.
    pub fn has_forks(self) -> bool {
        self.par_depth + self.dagger_depth > 0
    }
}

/// The store of all expressions, and their alphabet.
#[derive(Clone)]
pub struct Terms {
    pub alphabet: Alphabet,
    nodes: Vec<(Form<Term>, Facts)>,
    /// Finds each term that does not stand right after its newest operand. Those that do, which is every
    /// link of a long chain, are found there, so a chain is built without a cache miss for each link.
    index: HashTable<Term>,
    /// The long pomsets that were last asked for.
    pub(super) long_pomsets: Vec<Flattened>,
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Self {
            alphabet: Alphabet::default(),
            nodes: Vec::new(),
            index: HashTable::new(),
            long_pomsets: Vec::new(),
        };
        terms.make(Form::Zero);
        terms.make(Form::One);
        terms
    }
}

impl Terms {
    pub fn make(&mut self, form: Form<Term>) -> Term {
        let new = Term::at(self.nodes.len());
        let neighbour = form.operands().max().map(|newest| Term::at(newest.index() + 1));
        if neighbour != Some(new) {
            let (hash, is_it) = (FxBuildHasher.hash_one(form), |e: &Term| self.form(*e) == form);
            if let Some(known) = neighbour.filter(is_it).or_else(|| self.index.find(hash, is_it).copied()) {
                return known;
            }
            self.index.insert_unique(hash, new, |e| FxBuildHasher.hash_one(self.nodes[e.index()].0));
        }
        self.nodes.push((form, self.facts_of(form)));
        new
    }

    fn facts_of(&self, form: Form<Term>) -> Facts {
        let none = Facts::default();
        let both = |e, f| {
            let (e, f): (Facts, Facts) = (self.facts(e), self.facts(f));
            Facts {
                letters: e.letters.saturating_add(f.letters),
                par_depth: e.par_depth.max(f.par_depth),
                dagger_depth: e.dagger_depth.max(f.dagger_depth),
                nullable: e.nullable && f.nullable,
                congruent_to_zero: false,
                has_sum: e.has_sum || f.has_sum,
                is_pomset: e.is_pomset && f.is_pomset,
            }
        };
        let closure =
            |e| Facts { nullable: true, congruent_to_zero: false, is_pomset: false, ..self.facts(e) };
        match form {
            Form::Zero => Facts { congruent_to_zero: true, ..none },
            Form::One => Facts { nullable: true, is_pomset: true, ..none },
            Form::Letter(_) => Facts { letters: 1, is_pomset: true, ..none },
            Form::Sum(e, f) => Facts {
                nullable: self.nullable(e) || self.nullable(f),
                congruent_to_zero: self.facts(e).congruent_to_zero && self.facts(f).congruent_to_zero,
                has_sum: true,
                is_pomset: false,
                ..both(e, f)
            },
            Form::Seq(e, f) => both(e, f),
            Form::Par(e, f) => {
                let facts = both(e, f);
                Facts { par_depth: facts.par_depth + 1, ..facts }
            }
            Form::Star(e) => closure(e),
            Form::Dagger(e) => Facts { dagger_depth: self.facts(e).dagger_depth + 1, ..closure(e) },
        }
    }

    pub fn letter(&mut self, name: &str) -> Term {
        let letter = self.alphabet.intern(name);
        self.make(Form::Letter(letter))
    }

    /// See [`Alphabet::symbol`].
    pub fn symbol(&mut self, name: &str) -> Term {
        let symbol = self.alphabet.symbol(name);
        self.make(Form::Letter(symbol))
    }

    /// `form`, with the laws of `0` and `1` applied at its root.
    pub fn make_reduced(&mut self, form: Form<Term>) -> Term {
        form.reduced(Term::ZERO, Term::ONE).unwrap_or_else(|| self.make(form))
    }

    #[inline]
    pub fn form(&self, e: Term) -> Form<Term> {
        self.nodes[e.index()].0
    }

    #[inline]
    pub fn facts(&self, e: Term) -> Facts {
        self.nodes[e.index()].1
    }

    pub fn nullable(&self, e: Term) -> bool {
        self.facts(e).nullable
    }

    /// Joins `items`, grouped to the right; `None` if there are none.
    pub fn chain(
        &mut self,
        items: impl IntoIterator<Item = Term, IntoIter: DoubleEndedIterator>,
        join: impl Fn(Term, Term) -> Form<Term>,
        budget: &Budget,
    ) -> Limited<Option<Term>> {
        let mut chain = None;
        for item in items.into_iter().rev() {
            budget.tick()?;
            chain = Some(chain.map_or(item, |rest| self.make(join(item, rest))));
        }
        Ok(chain)
    }

    pub fn sum(&mut self, summands: &[Term], budget: &Budget) -> Limited<Term> {
        Ok(self.chain(summands.iter().copied(), Form::Sum, budget)?.unwrap_or(Term::ZERO))
    }

    pub fn product(&mut self, how: Composition, factors: &[Term], budget: &Budget) -> Limited<Term> {
        let product = self.chain(factors.iter().copied(), |e, f| how.product(e, f), budget)?;
        Ok(product.unwrap_or(Term::ONE))
    }

    /// `e^n` or `e^(n)`, written out.
    pub fn power(&mut self, how: Composition, e: Term, n: u64, budget: &Budget) -> Limited<Term> {
        if n > budget.limits.power {
            return Err(Limit::Power(budget.limits.power));
        }
        let copies = std::iter::repeat_n(e, n as usize);
        Ok(self.chain(copies, |e, f| how.product(e, f), budget)?.unwrap_or(Term::ONE))
    }

    /// The distinct terms that `roots` are sums of, from left to right, without `0`.
    pub fn summands(&self, roots: &[Term], budget: &Budget) -> Limited<Vec<Term>> {
        if let [only] = *roots
            && !matches!(self.form(only), Form::Zero | Form::Sum(..))
        {
            return budget.tick().map(|()| vec![only]);
        }
        let mut seen = FxHashSet::with_capacity_and_hasher(14, FxBuildHasher);
        let mut pending: Vec<Term> = roots.iter().rev().copied().collect();
        let mut summands = Vec::new();
        while let Some(e) = pending.pop() {
            budget.tick()?;
            match self.form(e) {
                _ if !seen.insert(e) => {}
                Form::Zero => {}
                Form::Sum(f, g) => pending.extend([g, f]),
                _ => summands.push(e),
            }
        }
        Ok(summands)
    }

    /// What `roots` are products of, from left to right, without `1`.
    pub fn factors(&self, how: Composition, roots: &[Term], budget: &Budget) -> Limited<Vec<Term>> {
        let mut pending: Vec<Term> = roots.iter().rev().copied().collect();
        let mut factors = Vec::new();
        while let Some(e) = pending.pop() {
            budget.tick()?;
            match self.form(e) {
                Form::One => {}
                form @ (Form::Seq(f, g) | Form::Par(f, g)) if form.composition() == Some(how) => {
                    pending.extend([g, f]);
                }
                _ => factors.push(e),
            }
        }
        Ok(factors)
    }

    /// The distinct subterms of `root`, each after its own.
    pub fn subterms(&self, root: Term, budget: &Budget) -> Limited<Vec<Term>> {
        let mut seen = FxHashSet::with_capacity_and_hasher(14, FxBuildHasher);
        let (mut pending, mut order) = (Vec::with_capacity(16), Vec::with_capacity(16));
        pending.push((root, false));
        while let Some((e, expanded)) = pending.pop() {
            budget.tick()?;
            if expanded {
                order.push(e);
            } else if seen.insert(e) {
                pending.push((e, true));
                pending.extend(self.form(e).operands().rev().map(|f| (f, false)));
            }
        }
        Ok(order)
    }

    /// Letter occurrences, exactly.
    pub fn size(&self, e: Term, budget: &Budget) -> Limited<BigUint> {
        if self.facts(e).letters < u64::MAX {
            return Ok(self.facts(e).letters.into());
        }
        let mut sizes = FxHashMap::<Term, BigUint>::default();
        for f in self.subterms(e, budget)? {
            let size: BigUint = match self.form(f) {
                Form::Letter(_) => 1u8.into(),
                form => form.operands().map(|g| &sizes[&g]).sum(),
            };
            budget.spend(size.bits() as usize / 64)?;
            sizes.insert(f, size);
        }
        Ok(sizes.remove(&e).unwrap_or_default())
    }

    /// A total order, shortest first, that does not depend on ids.
    pub fn compare(&self, mut e: Term, mut f: Term) -> Ordering {
        while e != f {
            let key = |g: Term| (self.facts(g).letters, self.form(g).rank());
            if key(e) != key(f) {
                return key(e).cmp(&key(f));
            }
            if let (Form::Letter(a), Form::Letter(b)) = (self.form(e), self.form(f)) {
                return self.alphabet.compare(a, b);
            }
            let mut pairs = self.form(e).operands().zip(self.form(f).operands());
            (e, f) = pairs.find(|(g, h)| g != h).unwrap_or((e, e));
        }
        Ordering::Equal
    }

    /// Sorts by [`Terms::compare`] and drops repeats.
    pub fn sort(&self, items: &mut Vec<Term>, budget: &Budget) -> Limited<()> {
        budget.sort(items, |&e, &f| self.compare(e, f))?;
        items.dedup();
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The forms of the terms after the first `len`. Making them in order brings those terms back.
    pub fn forms_since(&self, len: usize) -> Vec<Form<Term>> {
        self.nodes.iter().skip(len.max(2)).map(|node| node.0).collect()
    }

    /// Forgets all but the first `len` terms, and gives their memory back.
    pub fn truncate(&mut self, len: usize) {
        let len = len.max(2).min(self.nodes.len());
        self.long_pomsets.retain(|flattened| flattened.term.index() < len);
        // Going through the whole index is quicker than looking up a large part of it.
        if (self.nodes.len() - len) * 16 > self.index.capacity() {
            self.index.retain(|e| e.index() < len);
        } else {
            for (gone, (form, _)) in self.nodes.iter().enumerate().skip(len) {
                if let Ok(entry) = self.index.find_entry(FxBuildHasher.hash_one(form), |e| e.index() == gone)
                {
                    entry.remove();
                }
            }
        }
        self.nodes.truncate(len);
        if self.nodes.capacity() > 4 * len + 4096 {
            self.nodes.shrink_to(2 * len);
            self.index.shrink_to(2 * self.index.len(), |e| FxBuildHasher.hash_one(self.nodes[e.index()].0));
        }
    }
}
