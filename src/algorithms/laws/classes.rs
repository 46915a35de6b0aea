//! Terms by their languages.
//!
//! A *fingerprint* is the value of a term under many readings of the letters in small algebras. It tells
//! most terms apart, and only those that it does not are compared.

use super::signature::{Node, Signature, Spelling};
use crate::algorithms::decide::{Outcome, Side, compare};
use crate::algorithms::equations::system::Language;
use crate::algorithms::theory::refutation::{Algebra, Kind, Set};
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::{Limit, Limited};
use crate::base::recorder::Recorder;
use crate::objects::term::{Term, Terms};
use egg::Id;
use fastrand::Rng;
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;

/// Each algebra, how many of its elements a letter gets, and among how many of the first. Relations come
/// last, since they do not satisfy the exchange law.
const ALGEBRAS: [(Kind, u32, u32); 4] = [
    (Kind::CutOff { letters: 2, events: 3 }, 2, 3),
    (Kind::Cyclic { count: 24, back_to: 23 }, 1, 6),
    (Kind::CutOff { letters: 1, events: 4 }, 2, 4),
    (Kind::Relations { points: 5 }, 6, 25),
];
const READINGS: usize = 40;

pub struct Class {
    /// Of its representative, which is its first term.
    pub spelling: Spelling,
    pub term: Term,
    fingerprint: [Set; READINGS],
}

impl Class {
    /// Whether it is below `other` under every reading.
    pub fn may_be_below(&self, other: &Self) -> bool {
        self.fingerprint.iter().zip(&other.fingerprint).all(|(own, others)| own & !others == 0)
    }
}

pub struct Classes<'a> {
    pub signature: &'a Signature,
    /// Smallest first.
    pub all: Vec<Class>,
    /// The class of each node whose equation is known to follow from the laws.
    pub table: OrderedMap<Node, Id>,
    by_fingerprint: FxHashMap<u64, Vec<Id>>,
    algebras: Vec<Algebra>,
}

impl std::ops::Index<Id> for Classes<'_> {
    type Output = Class;

    fn index(&self, class: Id) -> &Class {
        &self.all[usize::from(class)]
    }
}

impl<'a> Classes<'a> {
    pub fn new(
        terms: &mut Terms,
        signature: &'a Signature,
        has_exchange: bool,
        budget: &Budget,
    ) -> Limited<Self> {
        let letters = ["u", "v"].map(|name| terms.symbol(name));
        let kinds = &ALGEBRAS[..ALGEBRAS.len() - usize::from(has_exchange)];
        let algebras =
            kinds.iter().map(|&(kind, ..)| Algebra::new(terms, kind, &letters, has_exchange, budget));
        Ok(Self {
            signature,
            all: Vec::new(),
            table: OrderedMap::default(),
            by_fingerprint: FxHashMap::default(),
            algebras: algebras.collect::<Limited<_>>()?,
        })
    }

    /// How many classes have a term of at most so many `nodes`.
    pub fn up_to(&self, nodes: usize) -> usize {
        self.all.partition_point(|class| class.spelling.len() <= nodes)
    }

    /// Whether no operator makes a term of more than `size` nodes from the representatives.
    pub fn are_all_built(&self, size: usize) -> bool {
        let arities =
            (0..self.signature.operators.len()).map(|operator| self.signature.arity(operator as u32));
        arities.max().unwrap_or(0) * self.all.last().map_or(0, |class| class.spelling.len()) < size
    }

    /// Each way to choose a class for each of `weights`, where a class costs its weight for each node but
    /// the first. `visit` also gets what is left of the `allowance`.
    pub fn choose(
        &self,
        weights: &[usize],
        allowance: usize,
        chosen: &mut Vec<Id>,
        visit: &mut impl FnMut(&[Id], usize) -> Limited<()>,
    ) -> Limited<()> {
        let Some(&weight) = weights.get(chosen.len()) else { return visit(chosen, allowance) };
        for (place, class) in self.all[..self.up_to(allowance / weight + 1)].iter().enumerate() {
            chosen.push(place.into());
            self.choose(weights, allowance - weight * (class.spelling.len() - 1), chosen, visit)?;
            chosen.pop();
        }
        Ok(())
    }

    /// With the representatives of its operands.
    pub fn spelling(&self, node: &Node) -> Spelling {
        let rest = node.operands.iter().flat_map(|&operand| &self[operand].spelling);
        [&node.operator].into_iter().chain(rest).copied().collect()
    }

    /// The terms of this `size` whose operands are representatives, in order.
    pub fn candidates(&self, size: usize, budget: &Budget) -> Limited<Vec<(Spelling, Node)>> {
        let (mut found, mut ranks) = (Vec::new(), Vec::new());
        for operator in 0..self.signature.operators.len() as u32 {
            let arity = self.signature.arity(operator);
            let Some(allowance) = size.checked_sub(1 + arity) else { continue };
            self.choose(&vec![1; arity], allowance, &mut Vec::new(), &mut |operands, left| {
                if left == 0 {
                    let node = Node { operator, operands: operands.into() };
                    let spelling = self.spelling(&node);
                    ranks.push(self.signature.rank(&spelling));
                    found.push(Some((spelling, node)));
                }
                budget.tick()
            })?;
        }
        let mut order = Vec::from_iter(0..found.len());
        budget.sort(&mut order, |&i, &j| ranks[i].cmp(&ranks[j]))?;
        Ok(order.into_iter().filter_map(|place| found[place].take()).collect())
    }

    /// The class of a candidate, and whether it is new.
    pub fn classify(
        &mut self,
        terms: &mut Terms,
        node: &Node,
        spelling: &Spelling,
        budget: &Budget,
    ) -> Limited<(Id, bool)> {
        let (operator, before) = (&self.signature.operators[node.operator as usize], terms.len());
        let term =
            operator.apply(|place| self[node.operands[place]].term, |form| terms.make(form), budget)?;
        let mut fingerprint = [0; READINGS];
        for (reading, value) in fingerprint.iter_mut().enumerate() {
            let algebra = &self.algebras[reading % self.algebras.len()];
            *value = operator.apply(
                |place| self[node.operands[place]].fingerprint[reading],
                |form| algebra.apply(form, |a| self.read(terms.alphabet.name(a), reading)),
                budget,
            )?;
        }
        let (hash, needed) = (FxBuildHasher.hash_one(fingerprint), terms.len());
        for &class in self.by_fingerprint.get(&hash).into_iter().flatten() {
            let sides = [term, self[class].term].map(Language::Expression);
            match compare(terms, sides, [&Side::BOTH], budget, &mut Recorder::off())?.0 {
                [Outcome::Proved] => {
                    terms.truncate(before);
                    return Ok((class, false));
                }
                [Outcome::Refuted { .. }] => terms.truncate(needed),
                [Outcome::Unknown { .. } | Outcome::Unconfirmed] => return Err(Limit::NoMethod),
            }
        }
        let class = Id::from(self.all.len());
        self.by_fingerprint.entry(hash).or_default().push(class);
        self.all.push(Class { spelling: spelling.clone(), term, fingerprint });
        Ok((class, true))
    }

    /// The value of the letter with this `name`.
    fn read(&self, name: &str, reading: usize) -> Set {
        let seed =
            name.bytes().fold(reading as u64, |seed, byte| Rng::with_seed(seed).u64(..) ^ u64::from(byte));
        let (mut rng, place) = (Rng::with_seed(seed), reading % self.algebras.len());
        let (_, elements, among) = ALGEBRAS[place];
        (0..elements).fold(0, |set, _| set | self.algebras[place].below[rng.u32(..among) as usize])
    }
}
