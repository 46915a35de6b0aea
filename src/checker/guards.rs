//! Boolean functions of the tests, as reduced ordered binary decision diagrams (Bryant, 1986).
//!
//! The crates for these cannot be stopped by a budget. An *atom* says of each test whether it holds. Test
//! number `n` is the variable `2n` in the atom before an action, and `2n + 1` in the atom after it.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedSet, arena_id};
use rustc_hash::FxHashMap;

arena_id! {
    /// A set of atoms, or of pairs of them. Equal sets have equal ids.
    Guard
}

impl Guard {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);
}

/// The variable of the two constants, which come after all others.
const LEAF: usize = usize::MAX;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    And,
    Or,
    Without,
    Afterwards,
}

pub struct Guards<'a> {
    /// A variable, and what is left if it is false and if it is true.
    nodes: OrderedSet<(usize, [Guard; 2])>,
    known: FxHashMap<(Operation, Guard, Guard), Guard>,
    budget: &'a Budget,
}

impl<'a> Guards<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        let nodes = [Guard::FALSE, Guard::TRUE].into_iter().map(|leaf| (LEAF, [leaf; 2])).collect();
        Self { nodes, known: FxHashMap::default(), budget }
    }

    /// The atoms in which test number `test` has this value.
    pub fn literal(&mut self, test: usize, holds: bool) -> Guard {
        self.node(2 * test, if holds { [Guard::FALSE, Guard::TRUE] } else { [Guard::TRUE, Guard::FALSE] })
    }

    pub fn and(&mut self, f: Guard, g: Guard) -> Limited<Guard> {
        match (f.min(g), f.max(g)) {
            (Guard::FALSE, _) => Ok(Guard::FALSE),
            (Guard::TRUE, g) => Ok(g),
            (f, g) if f == g => Ok(f),
            (f, g) => self.by_branches(Operation::And, f, g),
        }
    }

    pub fn or(&mut self, f: Guard, g: Guard) -> Limited<Guard> {
        match (f.min(g), f.max(g)) {
            (Guard::FALSE, g) => Ok(g),
            (Guard::TRUE, _) => Ok(Guard::TRUE),
            (f, g) if f == g => Ok(f),
            (f, g) => self.by_branches(Operation::Or, f, g),
        }
    }

    pub fn without(&mut self, f: Guard, g: Guard) -> Limited<Guard> {
        if f == Guard::FALSE || g == Guard::TRUE || f == g {
            return Ok(Guard::FALSE);
        }
        if g == Guard::FALSE { Ok(f) } else { self.by_branches(Operation::Without, f, g) }
    }

    /// `f`, which is about the atom before an action, said of the atom after it.
    pub fn afterwards(&mut self, f: Guard) -> Limited<Guard> {
        if f <= Guard::TRUE { Ok(f) } else { self.by_branches(Operation::Afterwards, f, f) }
    }

    /// The first variable of `f` or `g`, and what is left of each if that is false and if it is true.
    pub fn branches(&self, f: Guard, g: Guard) -> (usize, [[Guard; 2]; 2]) {
        let variable = self.nodes[f.index()].0.min(self.nodes[g.index()].0);
        let branches = |h: Guard| match self.nodes[h.index()] {
            (first, branches) if first == variable => branches,
            _ => [h, h],
        };
        (variable, [branches(f), branches(g)])
    }

    /// `variable` must come before all those of the `branches`.
    pub fn node(&mut self, variable: usize, branches: [Guard; 2]) -> Guard {
        if branches[0] == branches[1] {
            return branches[0];
        }
        Guard::at(self.nodes.insert_full((variable, branches)).0)
    }

    fn by_branches(&mut self, operation: Operation, f: Guard, g: Guard) -> Limited<Guard> {
        if let Some(&known) = self.known.get(&(operation, f, g)) {
            return Ok(known);
        }
        let (variable, [[f0, f1], [g0, g1]]) = self.branches(f, g);
        let branches = self.budget.descend(|| {
            Limited::Ok(match operation {
                Operation::And => [self.and(f0, g0)?, self.and(f1, g1)?],
                Operation::Or => [self.or(f0, g0)?, self.or(f1, g1)?],
                Operation::Without => [self.without(f0, g0)?, self.without(f1, g1)?],
                Operation::Afterwards => [self.afterwards(f0)?, self.afterwards(f1)?],
            })
        })?;
        let result = self.node(variable + usize::from(operation == Operation::Afterwards), branches);
        self.known.insert((operation, f, g), result);
        Ok(result)
    }
}
