//! Finite sets of multisets as shared decision diagrams, so that equal sets have equal ids.
//!
//! These are zero-suppressed diagrams, but that a variable can be taken again. A list of the multisets was
//! turned down: twenty optional threads already make a million.

use crate::base::budget::Budget;
use crate::base::components::reachable;
use crate::base::limits::Limited;
use crate::base::{OrderedSet, arena_id};
use rustc_hash::FxHashMap;

arena_id! {
    /// A set of multisets of variables.
    Diagram
}

impl Diagram {
    pub const NONE: Self = Self(0);
    /// Just the empty multiset.
    pub const UNIT: Self = Self(1);
}

/// The members that have the least variable, each without one copy of it; and the other members.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Branch {
    pub variable: usize,
    pub with: Diagram,
    pub without: Diagram,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    Union(Diagram, Diagram),
    Add(Diagram, usize),
    Remove(Diagram, usize),
}

pub struct Diagrams<'a> {
    branches: OrderedSet<Branch>,
    known: FxHashMap<Operation, Diagram>,
    budget: &'a Budget,
}

impl<'a> Diagrams<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { branches: OrderedSet::default(), known: FxHashMap::default(), budget }
    }

    /// `None` for the two constants.
    pub fn branch(&self, set: Diagram) -> Option<Branch> {
        Some(self.branches[set.index().checked_sub(2)?])
    }

    /// `set` split by `variable`, which is not after its least one.
    fn split(&self, set: Diagram, variable: usize) -> Branch {
        let unused = Branch { variable, with: Diagram::NONE, without: set };
        self.branch(set).filter(|branch| branch.variable == variable).unwrap_or(unused)
    }

    fn least(&self, set: Diagram) -> usize {
        self.branch(set).map_or(usize::MAX, |branch| branch.variable)
    }

    fn make(&mut self, variable: usize, with: Diagram, without: Diagram) -> Diagram {
        if with == Diagram::NONE {
            return without;
        }
        Diagram::at(self.branches.insert_full(Branch { variable, with, without }).0 + 2)
    }

    /// What `operation` gives: a branch on `variable`, whose two sets are found by `halves`.
    fn remembered(
        &mut self,
        operation: Operation,
        variable: usize,
        halves: impl FnOnce(&mut Self) -> Limited<(Diagram, Diagram)>,
    ) -> Limited<Diagram> {
        if let Some(&known) = self.known.get(&operation) {
            return Ok(known);
        }
        let (with, without) = self.budget.descend(|| halves(self))?;
        let result = self.make(variable, with, without);
        self.known.insert(operation, result);
        Ok(result)
    }

    pub fn union(&mut self, x: Diagram, y: Diagram) -> Limited<Diagram> {
        let (x, y) = (x.min(y), x.max(y));
        if x == Diagram::NONE || x == y {
            return Ok(y);
        }
        let variable = self.least(x).min(self.least(y));
        let (left, right) = (self.split(x, variable), self.split(y, variable));
        self.remembered(Operation::Union(x, y), variable, |all| {
            Ok((all.union(left.with, right.with)?, all.union(left.without, right.without)?))
        })
    }

    /// Each member with one more copy of `added`.
    pub fn add(&mut self, set: Diagram, added: usize) -> Limited<Diagram> {
        let Some(Branch { variable, with, without }) = self.branch(set).filter(|b| b.variable < added) else {
            return self.budget.tick().map(|()| self.make(added, set, Diagram::NONE));
        };
        self.remembered(Operation::Add(set, added), variable, |all| {
            Ok((all.add(with, added)?, all.add(without, added)?))
        })
    }

    /// Each member that has `removed`, with one copy fewer.
    pub fn remove(&mut self, set: Diagram, removed: usize) -> Limited<Diagram> {
        let Some(Branch { variable, with, without }) = self.branch(set).filter(|b| b.variable < removed)
        else {
            return Ok(self.split(set, removed).with);
        };
        self.remembered(Operation::Remove(set, removed), variable, |all| {
            Ok((all.remove(with, removed)?, all.remove(without, removed)?))
        })
    }

    /// The sets that `set` branches into, itself included, each after those that it branches into.
    pub fn parts(&self, set: Diagram) -> Limited<Vec<(Diagram, Branch)>> {
        let halves = |part| self.branch(part).into_iter().flat_map(|branch| [branch.with, branch.without]);
        let mut reached = reachable([set], halves, self.budget)?;
        reached.sort_unstable();
        Ok(reached.into_iter().filter_map(|part| Some((part, self.branch(part)?))).collect())
    }

    /// The members whose variables all have a new name, renamed.
    pub fn renamed(&mut self, set: Diagram, names: &FxHashMap<usize, usize>) -> Limited<Diagram> {
        let mut renamed = FxHashMap::from_iter([Diagram::NONE, Diagram::UNIT].map(|x| (x, x)));
        for (part, Branch { variable, with, without }) in self.parts(set)? {
            let with =
                names.get(&variable).map_or(Ok(Diagram::NONE), |&name| self.add(renamed[&with], name))?;
            renamed.insert(part, self.union(with, renamed[&without])?);
        }
        Ok(renamed[&set])
    }
}
