//! Finite windows on the set of all pomsets, and the operations on languages seen through one.
//!
//! A window either keeps a set of pomsets that is closed under taking parts, or keeps one feature that
//! composition respects. Either way, a language computed inside it is exactly the view of the real one.

use super::Pomset;
use std::collections::BTreeSet;

pub type Language<U> = BTreeSet<<U as Universe>::Element>;

/// An operation gives `None` where its result is outside the window.
pub trait Universe: Sized {
    type Element: Clone + Ord;

    fn empty(&self) -> Self::Element;
    fn letter(&self, letter: &str) -> Option<Self::Element>;
    fn then(&self, u: &Self::Element, v: &Self::Element) -> Option<Self::Element>;
    fn beside(&self, u: &Self::Element, v: &Self::Element) -> Option<Self::Element>;

    /// False only if `u` is too large to compose with `v`, and with everything that sorts after `v`.
    fn has_room(&self, _u: &Self::Element, _v: &Self::Element) -> bool {
        true
    }

    fn sequential(&self, left: &Language<Self>, right: &Language<Self>) -> Language<Self> {
        lift(self, Self::then, left, right)
    }

    fn parallel(&self, left: &Language<Self>, right: &Language<Self>) -> Language<Self> {
        lift(self, Self::beside, left, right)
    }

    fn star(&self, body: &Language<Self>) -> Language<Self> {
        union_of_powers(self, Self::then, body)
    }

    fn dagger(&self, body: &Language<Self>) -> Language<Self> {
        union_of_powers(self, Self::beside, body)
    }
}

type Composition<U> =
    fn(&U, &<U as Universe>::Element, &<U as Universe>::Element) -> Option<<U as Universe>::Element>;

fn lift<U: Universe>(
    universe: &U,
    compose: Composition<U>,
    left: &Language<U>,
    right: &Language<U>,
) -> Language<U> {
    let mut composed = BTreeSet::new();
    for u in left {
        let partners = right.iter().take_while(|v| universe.has_room(u, v));
        composed.extend(partners.filter_map(|v| compose(universe, u, v)));
    }
    composed
}

fn union_of_powers<U: Universe>(universe: &U, compose: Composition<U>, body: &Language<U>) -> Language<U> {
    let mut union = BTreeSet::new();
    let mut newest = BTreeSet::from([universe.empty()]);
    while !newest.is_empty() {
        union.extend(newest.iter().cloned());
        newest = &lift(universe, compose, body, &newest) - &union;
    }
    union
}

/// The pomsets of at most this many events.
pub struct UpTo(pub usize);

impl Universe for UpTo {
    type Element = Pomset;

    fn empty(&self) -> Pomset {
        Pomset::EMPTY
    }

    fn letter(&self, letter: &str) -> Option<Pomset> {
        (self.0 > 0).then(|| Pomset::letter(letter))
    }

    fn then(&self, u: &Pomset, v: &Pomset) -> Option<Pomset> {
        self.has_room(u, v).then(|| u.then(v))
    }

    fn beside(&self, u: &Pomset, v: &Pomset) -> Option<Pomset> {
        self.has_room(u, v).then(|| u.beside(v))
    }

    fn has_room(&self, u: &Pomset, v: &Pomset) -> bool {
        u.size + v.size <= self.0
    }
}

/// The parts of one pomset: enough to decide its membership, at sizes that [`UpTo`] cannot reach.
pub struct PartsOf {
    size: usize,
    parts: BTreeSet<Pomset>,
}

impl PartsOf {
    pub fn new(whole: &Pomset) -> Self {
        Self { size: whole.size, parts: whole.parts() }
    }
}

impl Universe for PartsOf {
    type Element = Pomset;

    fn empty(&self) -> Pomset {
        Pomset::EMPTY
    }

    fn letter(&self, letter: &str) -> Option<Pomset> {
        self.parts.get(&Pomset::letter(letter)).cloned()
    }

    fn then(&self, u: &Pomset, v: &Pomset) -> Option<Pomset> {
        self.parts.get(&u.then(v)).cloned()
    }

    fn beside(&self, u: &Pomset, v: &Pomset) -> Option<Pomset> {
        self.parts.get(&u.beside(v)).cloned()
    }

    fn has_room(&self, u: &Pomset, v: &Pomset) -> bool {
        u.size + v.size <= self.size
    }
}

/// The multisets of `a`, `b` and `a . b` that have at most this many events.
pub struct CountVectors(pub usize);

/// Ordered by size first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Counts {
    pub size: usize,
    copies: [usize; 3],
}

impl Counts {
    const NONE: Self = Self { size: 0, copies: [0, 0, 0] };
    const A: Self = Self { size: 1, copies: [1, 0, 0] };
    const B: Self = Self { size: 1, copies: [0, 1, 0] };
    const A_THEN_B: Self = Self { size: 2, copies: [0, 0, 1] };
}

impl Universe for CountVectors {
    type Element = Counts;

    fn empty(&self) -> Counts {
        Counts::NONE
    }

    fn letter(&self, letter: &str) -> Option<Counts> {
        match letter {
            "a" => Some(Counts::A),
            "b" => Some(Counts::B),
            _ => None,
        }
    }

    fn then(&self, u: &Counts, v: &Counts) -> Option<Counts> {
        match (*u, *v) {
            (Counts::NONE, other) | (other, Counts::NONE) => Some(other),
            (Counts::A, Counts::B) => Some(Counts::A_THEN_B),
            _ => None,
        }
    }

    fn beside(&self, u: &Counts, v: &Counts) -> Option<Counts> {
        let copies = std::array::from_fn(|prime| u.copies[prime] + v.copies[prime]);
        self.has_room(u, v).then_some(Counts { size: u.size + v.size, copies })
    }

    fn has_room(&self, u: &Counts, v: &Counts) -> bool {
        u.size + v.size <= self.0
    }
}

/// Every pomset, known only by its size. Sizes stop growing at the ceiling.
pub struct Sizes {
    pub ceiling: usize,
}

impl Universe for Sizes {
    type Element = usize;

    fn empty(&self) -> usize {
        0
    }

    fn letter(&self, _: &str) -> Option<usize> {
        Some(self.ceiling.min(1))
    }

    fn then(&self, u: &usize, v: &usize) -> Option<usize> {
        Some(self.ceiling.min(u + v))
    }

    fn beside(&self, u: &usize, v: &usize) -> Option<usize> {
        self.then(u, v)
    }
}

/// Every pomset, known only by its width. Widths stop growing at the ceiling.
pub struct Widths {
    pub ceiling: usize,
}

impl Universe for Widths {
    type Element = usize;

    fn empty(&self) -> usize {
        0
    }

    fn letter(&self, _: &str) -> Option<usize> {
        Some(1)
    }

    fn then(&self, u: &usize, v: &usize) -> Option<usize> {
        Some(*u.max(v))
    }

    fn beside(&self, u: &usize, v: &usize) -> Option<usize> {
        Some(self.ceiling.min(u + v))
    }
}

/// Every pomset, known only by its depth and outermost composition. Depths stop growing at the ceiling.
pub struct Depths {
    pub ceiling: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outermost {
    Neither,
    Sequence,
    Parallel,
}

type Outline = (usize, Outermost);

impl Depths {
    fn compose(&self, composition: Outermost, u: Outline, v: Outline) -> Outline {
        let deepest_prime = |(depth, outermost): Outline| depth - usize::from(outermost == composition);
        match (u, v) {
            ((0, _), other) | (other, (0, _)) => other,
            _ => (self.ceiling.min(1 + deepest_prime(u).max(deepest_prime(v))), composition),
        }
    }
}

impl Universe for Depths {
    type Element = Outline;

    fn empty(&self) -> Outline {
        (0, Outermost::Neither)
    }

    fn letter(&self, _: &str) -> Option<Outline> {
        Some((1, Outermost::Neither))
    }

    fn then(&self, u: &Outline, v: &Outline) -> Option<Outline> {
        Some(self.compose(Outermost::Sequence, *u, *v))
    }

    fn beside(&self, u: &Outline, v: &Outline) -> Option<Outline> {
        Some(self.compose(Outermost::Parallel, *u, *v))
    }
}
