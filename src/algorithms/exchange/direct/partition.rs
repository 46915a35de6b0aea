//! A direct test of one pomset against any specification, by the definition and nothing else.
//!
//! `U` refines `V · W` when it is cut in two, before and after, into refinements of `V` and of `W`. It
//! refines `V ∥ W` when its events are dealt into two such refinements in any way at all. This is
//! exponential in the events, but it shares no code with the other methods, and takes any grammar.

use crate::algorithms::equations::system::Node;
use crate::algorithms::exchange::specification::Specification;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::pomset::{Parts, Pomset, Pomsets};
use crate::objects::term::{Composition, Form};
use rustc_hash::FxHashMap;
use std::rc::Rc;

type Pairs = Rc<[[Pomset; 2]]>;

/// For pomsets of one store.
pub struct Partitioner<'a> {
    specification: &'a Specification,
    budget: &'a Budget,
    known: FxHashMap<(Pomset, Node), bool>,
    splits: FxHashMap<(Pomset, Composition), Pairs>,
}

impl<'a> Partitioner<'a> {
    pub fn new(specification: &'a Specification, budget: &'a Budget) -> Self {
        Self { specification, budget, known: FxHashMap::default(), splits: FxHashMap::default() }
    }

    /// Whether `u` refines a member of `node`.
    pub fn refines(&mut self, pomsets: &mut Pomsets, u: Pomset, node: Node) -> Limited<bool> {
        let smallest = &self.specification.smallest;
        if u == Pomset::EMPTY || smallest.events(node).is_none_or(|events| events > pomsets.events(u)) {
            return Ok(smallest.nullable(node));
        }
        if let Some(&known) = self.known.get(&(u, node)) {
            return Ok(known);
        }
        let refines = self.budget.descend(|| self.try_alternatives(pomsets, u, node))?;
        self.known.insert((u, node), refines);
        Ok(refines)
    }

    /// Goes through the nodes that could take all of `u`, so that only smaller pomsets are recursed on.
    fn try_alternatives(&mut self, pomsets: &mut Pomsets, u: Pomset, node: Node) -> Limited<bool> {
        let Specification { system, smallest, .. } = self.specification;
        let (mut takers, mut next) = (OrderedSet::from_iter([node]), 0);
        while let Some(&node) = takers.get_index(next) {
            self.budget.tick()?;
            next += 1;
            let form = system.form(node);
            let (Some(how), Some((x, y))) = (form.composition(), system.halves(node)) else {
                if matches!(form, Form::Letter(a) if Pomset::letter(a) == u) {
                    return Ok(true);
                }
                takers.extend(form.operands());
                continue;
            };
            takers.extend(
                [(x, y), (y, x)].into_iter().filter(|pair| smallest.nullable(pair.1)).map(|pair| pair.0),
            );
            for &[v, w] in self.split(pomsets, u, how)?.iter() {
                self.budget.tick()?;
                if v != u && w != u && self.refines(pomsets, v, x)? && self.refines(pomsets, w, y)? {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The pairs whose composition `u` refines.
    fn split(&mut self, pomsets: &mut Pomsets, u: Pomset, how: Composition) -> Limited<Pairs> {
        if let Some(known) = self.splits.get(&(u, how)) {
            return Ok(known.clone());
        }
        let budget = self.budget;
        let pairs: Pairs = match (how, pomsets.parts(u)) {
            (_, Parts::Empty | Parts::Letter(_)) => Rc::new([[u, Pomset::EMPTY], [Pomset::EMPTY, u]]),
            (Composition::Sequential, _) => {
                let factors = pomsets.factors(&u).to_vec();
                let cut = |(v, w)| Ok([pomsets.sequence(v, budget)?, pomsets.sequence(w, budget)?]);
                (1..factors.len()).map(|place| factors.split_at(place)).map(cut).collect::<Limited<_>>()?
            }
            (Composition::Parallel, Parts::Sequence(factors)) => {
                let parts = factors.iter().map(|&factor| (factor, 1)).collect();
                self.deal(pomsets, parts, Composition::Sequential)?
            }
            (Composition::Parallel, Parts::Parallel(components)) => {
                let parts = components.to_vec();
                self.deal(pomsets, parts, Composition::Parallel)?
            }
        };
        self.splits.insert((u, how), pairs.clone());
        Ok(pairs)
    }

    /// Every way to deal out the events of the composition of `parts`.
    fn deal(&mut self, pomsets: &mut Pomsets, parts: Vec<(Pomset, u64)>, how: Composition) -> Limited<Pairs> {
        let budget = self.budget;
        let mut dealt = OrderedSet::from_iter([[Pomset::EMPTY; 2]]);
        for part in parts.into_iter().flat_map(|(part, copies)| (0..copies).map(move |_| part)) {
            let ways = budget.descend(|| self.split(pomsets, part, Composition::Parallel))?;
            for [v, w] in std::mem::take(&mut dealt) {
                for &[more_v, more_w] in ways.iter() {
                    budget.spend(4)?;
                    dealt.insert([
                        pomsets.compose(how, &[v, more_v], budget)?,
                        pomsets.compose(how, &[w, more_w], budget)?,
                    ]);
                }
            }
        }
        Ok(dealt.into_iter().collect())
    }
}
