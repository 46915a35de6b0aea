//! Sets of multisets, written block by block so that independent blocks are never multiplied out.

use super::monoid::is_zero;
use super::{Linear, Semilinear};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet, arena_id};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

arena_id! {
    /// A set in [`Chains`] that is not empty. Its id is larger than those that it goes on to.
    Chain
}

impl Chain {
    /// Just the empty multiset.
    pub const END: Self = Self(0);
}

/// A union of products: a vector of one block from some linear sets, and a multiset of later blocks.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Link {
    /// The atom that each coordinate counts.
    pub atoms: Rc<[usize]>,
    pub products: Vec<(Vec<Linear>, Chain)>,
}

pub struct Chains(OrderedSet<Link>);

impl Default for Chains {
    fn default() -> Self {
        Self(OrderedSet::from_iter([Link::default()]))
    }
}

/// The place of the only count of `vector`, if that is 1.
fn unit(vector: &[u64]) -> Option<usize> {
    let place = vector.iter().position(|&count| count > 0)?;
    (vector[place] == 1 && is_zero(&vector[place + 1..])).then_some(place)
}

impl Chains {
    pub fn link(&self, chain: Chain) -> &Link {
        &self.0[chain.index()]
    }

    /// `None` for the empty set.
    pub fn make(
        &mut self,
        atoms: &Rc<[usize]>,
        by_rest: OrderedMap<Chain, Vec<Linear>>,
        budget: &Budget,
    ) -> Limited<Option<Chain>> {
        let mut products = Vec::new();
        for (rest, parts) in by_rest {
            let mut parts = Vec::from_iter(Semilinear::union(parts, budget)?.linears());
            budget.spend(parts.len())?;
            parts.sort_unstable();
            products.push((parts, rest));
        }
        products.sort_unstable();
        let is_nothing = |set: &Linear| set.periods.is_empty() && is_zero(&set.base);
        Ok(match &products[..] {
            [] => None,
            [(parts, rest)] if parts.iter().all(is_nothing) => Some(*rest),
            _ => Some(Chain::at(self.0.insert_full(Link { atoms: atoms.clone(), products }).0)),
        })
    }

    /// The members of `chain` with two or more atoms, and those of one atom that `may_stand_alone`.
    pub fn composite(
        &mut self,
        chain: Chain,
        may_stand_alone: &dyn Fn(usize) -> bool,
        budget: &Budget,
    ) -> Limited<Option<Chain>> {
        Filter { chains: self, may_stand_alone, budget, known: FxHashMap::default() }.at_least(2, chain)
    }

    /// The atoms that are members of `chain` on their own.
    pub fn single_atoms(&self, chain: Chain, budget: &Budget) -> Limited<FxHashSet<usize>> {
        let has_zero = |parts: &[Linear]| parts.iter().any(|part| is_zero(&part.base));
        let mut nullable = vec![true];
        for link in self.0.iter().take(chain.index() + 1).skip(1) {
            budget.spend(link.products.len())?;
            nullable
                .push(link.products.iter().any(|(parts, rest)| nullable[rest.index()] && has_zero(parts)));
        }
        let (mut reached, mut next, mut atoms) = (OrderedSet::from_iter([chain]), 0, FxHashSet::default());
        while let Some(link) = reached.get_index(next).map(|&chain| self.link(chain)) {
            for (parts, rest) in &link.products {
                reached.extend(has_zero(parts).then_some(*rest));
                for part in parts.iter().filter(|_| nullable[rest.index()]) {
                    let first = if is_zero(&part.base) {
                        &part.periods[..]
                    } else {
                        std::slice::from_ref(&part.base)
                    };
                    atoms.extend(first.iter().filter_map(|vector| Some(link.atoms[unit(vector)?])));
                }
            }
            next += 1;
        }
        Ok(atoms)
    }
}

struct Filter<'a> {
    chains: &'a mut Chains,
    may_stand_alone: &'a dyn Fn(usize) -> bool,
    budget: &'a Budget,
    known: FxHashMap<(u8, Chain), Option<Chain>>,
}

impl Filter<'_> {
    fn at_least(&mut self, count: u8, chain: Chain) -> Limited<Option<Chain>> {
        if count == 0 || chain == Chain::END {
            return Ok((count == 0).then_some(chain));
        }
        if let Some(&known) = self.known.get(&(count, chain)) {
            return Ok(known);
        }
        let Link { atoms, products } = self.chains.link(chain).clone();
        let mut by_rest = OrderedMap::<Chain, Vec<Linear>>::default();
        for (mut pending, rest) in products {
            while let Some(mut part) = pending.pop() {
                let missing = match unit(&part.base) {
                    Some(place) if !(self.may_stand_alone)(atoms[place]) => count - 1,
                    None if is_zero(&part.base) => count,
                    _ => 0,
                };
                let enough = self.budget.descend(|| self.at_least(missing, rest))?;
                // The larger members of the part may go on in more ways than its base, and are set apart.
                while enough != Some(rest)
                    && let Some(period) = part.periods.last()
                {
                    self.budget.spend(part.periods.len())?;
                    let [without, with] = part.split(period)?;
                    pending.push(with);
                    part = without;
                }
                if let Some(enough) = enough {
                    by_rest.entry(enough).or_default().push(part);
                }
            }
        }
        let filtered = self.chains.make(&atoms, by_rest, self.budget)?;
        self.known.insert((count, chain), filtered);
        Ok(filtered)
    }
}
