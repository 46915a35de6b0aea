//! Small bi-Kleene algebras. Each is made of the sets of at most 64 *elements*, so `+` is union, both
//! products are tables, and being finite it is star-continuous.

use super::contexts::Contexts;
use super::problem::members;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::set_bits;
use crate::objects::alphabet::Letter;
use crate::objects::application::Operator;
use crate::objects::pomset::{Pomset, PomsetWriter};
use crate::objects::term::{Composition, Form, Term, Terms};

/// A reading of the letters in which the rows hold and the goal fails. A test stands for part of `1`, and
/// its complement, which is not listed, for the rest.
pub enum Model {
    Relations(Relations),
    Languages {
        quotient: Quotient,
        /// The members of each.
        letters: Vec<(Letter, Vec<Term>)>,
        operators: Vec<OperatorTable<Vec<Term>>>,
        /// In the lower side only.
        member: Term,
    },
}

/// Relations on the points from 0. `R ∥ S` has the pairs `(i, j)` that are in both, or that are in one while
/// `(i, i)` is in the other.
#[derive(Clone)]
pub struct Relations {
    pub points: usize,
    pub letters: Vec<(Letter, Vec<[usize; 2]>)>,
    pub operators: Vec<OperatorTable<Vec<[usize; 2]>>>,
    /// In the lower side only.
    pub pair: [usize; 2],
    /// Whether the question has `∥` or `†`.
    pub has_forks: bool,
}

/// The value of an operator for all arguments.
#[derive(Clone)]
pub struct OperatorTable<Value> {
    pub operator: Operator,
    pub entries: Vec<(Vec<Value>, Value)>,
    /// The places of the entries that the goal reads.
    pub used: Vec<usize>,
}

/// How languages are made finitely many.
#[derive(Clone, Copy)]
pub enum Quotient {
    /// Pomsets of more events are left out. Under the exchange law, a language has all that refines a member.
    CutOff { events: u64, has_exchange: bool },
    /// There is one letter, `∥` is `·`, and these two words are taken to be the same.
    Cyclic { longer: Term, shorter: Term },
}

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// These do not satisfy the exchange law.
    Relations {
        points: usize,
    },
    CutOff {
        letters: usize,
        events: u64,
    },
    /// Words of fewer than `count` letters; one of `count` letters is the same as one of `back_to`.
    Cyclic {
        count: usize,
        back_to: usize,
    },
}

/// A set of elements.
pub type Set = u64;

pub struct Algebra {
    pub size: usize,
    pub one: Set,
    /// By composition, and by its two operands.
    products: [Vec<Vec<Set>>; 2],
    /// By composition and first operand, the second operands whose product with it is not empty.
    partners: [Vec<Set>; 2],
    /// By element, what a set must hold with it.
    pub below: Vec<Set>,
    /// A goal that fails here fails at one of these, up to symmetry, or fails in a smaller algebra.
    pub targets: Set,
    meaning: Meaning,
}

enum Meaning {
    Pairs { points: usize },
    Pomsets { quotient: Quotient, members: Vec<Term> },
}

pub fn set_of(elements: impl IntoIterator<Item = usize>) -> Set {
    elements.into_iter().fold(0, |set, element| set | 1 << element)
}

impl Algebra {
    /// Its pomsets are over the first of these `letters`, of which there are two.
    pub fn new(
        terms: &mut Terms,
        kind: Kind,
        letters: &[Term],
        has_exchange: bool,
        budget: &Budget,
    ) -> Limited<Self> {
        match kind {
            Kind::Relations { points } => Self::relations(points),
            Kind::Cyclic { count, back_to } => Self::cyclic(terms, letters[0], count, back_to, budget),
            Kind::CutOff { letters: count, events } => {
                Self::cut_off(terms, &letters[..count], events, has_exchange, budget)
            }
        }
    }

    fn tabulate(
        size: usize,
        meaning: Meaning,
        mut product: impl FnMut(Composition, usize, usize) -> Limited<Set>,
    ) -> Limited<Self> {
        let mut table = |how| -> Limited<Vec<Vec<Set>>> {
            (0..size).map(|x| (0..size).map(|y| product(how, x, y)).collect()).collect()
        };
        let products = [table(Composition::Sequential)?, table(Composition::Parallel)?];
        let partners = |row: &Vec<Set>| set_of((0..size).filter(|&y| row[y] != 0));
        Ok(Self {
            size,
            one: 1,
            partners: products.each_ref().map(|table| table.iter().map(partners).collect()),
            products,
            below: (0..size).map(|x| 1 << x).collect(),
            targets: set_of(0..size),
            meaning,
        })
    }

    fn relations(points: usize) -> Limited<Self> {
        let product = |how, x, y| {
            let ([i, j], [k, l]) = (pair(points, x), pair(points, y));
            Ok(match how {
                Composition::Sequential if j == k => 1 << (i * points + l),
                Composition::Parallel if i == k && (j == l || k == l) => 1 << x,
                Composition::Parallel if i == k && i == j => 1 << y,
                _ => 0,
            })
        };
        Ok(Self {
            one: set_of((0..points).map(|i| i * points + i)),
            targets: set_of(0..points.min(2)),
            ..Self::tabulate(points * points, Meaning::Pairs { points }, product)?
        })
    }

    fn cyclic(
        terms: &mut Terms,
        letter: Term,
        count: usize,
        back_to: usize,
        budget: &Budget,
    ) -> Limited<Self> {
        let mut word = |length| terms.product(Composition::Sequential, &vec![letter; length], budget);
        let quotient = Quotient::Cyclic { longer: word(count)?, shorter: word(back_to)? };
        let members = (0..count).map(word).collect::<Limited<_>>()?;
        let wrapped = |n| if n < count { n } else { back_to + (n - back_to) % (count - back_to) };
        Self::tabulate(count, Meaning::Pomsets { quotient, members }, |_, x, y| Ok(1 << wrapped(x + y)))
    }

    fn cut_off(
        terms: &mut Terms,
        letters: &[Term],
        events: u64,
        has_exchange: bool,
        budget: &Budget,
    ) -> Limited<Self> {
        let (mut everything, mut contexts) = (terms.sum(letters, budget)?, Contexts::new(terms, budget));
        for _ in 0..events {
            let words = terms.make_reduced(Form::Star(everything));
            everything = terms.make_reduced(Form::Dagger(words));
        }
        let everything = terms.make_reduced(Form::Star(everything));
        let all = members(terms, everything, events, &mut contexts.pomsets, budget)?.pomsets;
        let place = |u: Pomset| all.iter().position(|&v| u == v);
        let mut below = Vec::from_iter((0..all.len()).map(|x| 1 << x));
        for (x, &u) in all.iter().enumerate().filter(|_| has_exchange) {
            below[x] |= set_of(contexts.exchanged(u, Composition::Parallel)?.into_iter().filter_map(place));
        }
        for through in 0..all.len() {
            let further: Set = below[through];
            below.iter_mut().filter(|set| **set >> through & 1 == 1).for_each(|set| *set |= further);
        }
        let sizes = Vec::from_iter(all.iter().map(|&u| contexts.pomsets.events(u)));
        let mut writer = PomsetWriter::new(&contexts.pomsets, budget);
        let members = all.iter().map(|&u| writer.term(terms, u)).collect::<Limited<_>>()?;
        let meaning = Meaning::Pomsets { quotient: Quotient::CutOff { events, has_exchange }, members };
        let product = |how, x: usize, y: usize| {
            let whole = (sizes[x] + sizes[y] <= events).then(|| contexts.compose(how, &[all[x], all[y]]));
            Ok(whole.transpose()?.and_then(place).map_or(0, |whole| below[whole]))
        };
        let algebra = Self::tabulate(all.len(), meaning, product)?;
        Ok(Self { below, targets: set_of((0..all.len()).filter(|&x| sizes[x] == events)), ..algebra })
    }

    pub fn product(&self, how: Composition, left: Set, right: Set) -> Set {
        let (table, partners) = (&self.products[how as usize], &self.partners[how as usize]);
        let of = |x: usize| set_bits(right & partners[x]).fold(0, |set, y| set | table[x][y]);
        set_bits(left).fold(0, |set, x| set | of(x))
    }

    pub fn iteration(&self, how: Composition, body: Set) -> Set {
        let (mut all, mut new) = (self.one, self.one);
        while new != 0 {
            new = self.product(how, new, body) & !all;
            all |= new;
        }
        all
    }

    /// The value of an operator, or of a letter by `read`.
    pub fn apply(&self, form: Form<Set>, read: impl FnOnce(Letter) -> Set) -> Set {
        match form {
            Form::Zero => 0,
            Form::One => self.one,
            Form::Letter(a) => read(a),
            Form::Sum(x, y) => x | y,
            Form::Seq(x, y) => self.product(Composition::Sequential, x, y),
            Form::Par(x, y) => self.product(Composition::Parallel, x, y),
            Form::Star(x) => self.iteration(Composition::Sequential, x),
            Form::Dagger(x) => self.iteration(Composition::Parallel, x),
        }
    }

    /// All its sets, of which there are up to two to the power of its size. `0` is the first.
    pub fn sets(&self) -> Vec<Set> {
        (0..1 << self.size).filter(|&set| self.has_set(set)).collect()
    }

    pub fn has_set(&self, set: Set) -> bool {
        set_bits(set).all(|x| self.below[x] & !set == 0)
    }

    /// With these values of the letters and the operators, and an element of the lower side only.
    pub fn model(
        &self,
        values: &[(Letter, Set)],
        tables: &[OperatorTable<Set>],
        element: usize,
        has_forks: bool,
    ) -> Model {
        match self.meaning {
            Meaning::Pairs { points } => {
                let pairs = |set| Vec::from_iter(set_bits(set).map(|x| pair(points, x)));
                Model::Relations(Relations {
                    points,
                    letters: values.iter().map(|&(a, set)| (a, pairs(set))).collect(),
                    operators: tables.iter().map(|table| table.written(pairs)).collect(),
                    pair: pair(points, element),
                    has_forks,
                })
            }
            Meaning::Pomsets { quotient, ref members } => {
                let language = |set| Vec::from_iter(set_bits(set).map(|x| members[x]));
                Model::Languages {
                    quotient,
                    letters: values.iter().map(|&(a, set)| (a, language(set))).collect(),
                    operators: tables.iter().map(|table| table.written(language)).collect(),
                    member: members[element],
                }
            }
        }
    }
}

impl OperatorTable<Set> {
    fn written<Value>(&self, write: impl Fn(Set) -> Value) -> OperatorTable<Value> {
        let entry = |(arguments, value): &(Vec<Set>, Set)| {
            (arguments.iter().map(|&set| write(set)).collect(), write(*value))
        };
        let entries = self.entries.iter().map(entry).collect();
        OperatorTable { operator: self.operator.clone(), entries, used: self.used.clone() }
    }
}

fn pair(points: usize, element: usize) -> [usize; 2] {
    [element / points, element % points]
}
