//! Sets of atoms, as reduced ordered binary decision diagrams (Bryant, 1986).
//!
//! The crates for these cannot be stopped by a budget. Test number `n` is the variable `2n`. A relation
//! between the atoms before and after an action has `2n + 1` for the same test afterwards.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedSet, arena_id};
use rustc_hash::FxHashMap;

arena_id! {
    /// A set of atoms. Equal sets have equal ids.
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
    Simplify,
    Afterwards,
    Image,
    Preimage,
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

    /// The atoms that have all of `literals`, each a test and its value, in the order of the tests.
    pub fn cube(&mut self, literals: &[(usize, bool)]) -> Guard {
        literals.iter().rev().fold(Guard::TRUE, |rest, &(test, holds)| {
            self.node(2 * test, if holds { [Guard::FALSE, rest] } else { [rest, Guard::FALSE] })
        })
    }

    /// The first test that `f` depends on, and what is left of `f` if it fails and if it holds.
    pub fn split(&self, f: Guard) -> Option<(usize, [Guard; 2])> {
        let (variable, branches) = self.nodes[f.index()];
        (variable != LEAF).then_some((variable / 2, branches))
    }

    pub fn and(&mut self, f: Guard, g: Guard) -> Limited<Guard> {
        self.apply(Operation::And, f.min(g), f.max(g))
    }

    pub fn or(&mut self, f: Guard, g: Guard) -> Limited<Guard> {
        self.apply(Operation::Or, f.min(g), f.max(g))
    }

    pub fn any(&mut self, mut guards: Vec<Guard>) -> Limited<Guard> {
        self.sort_latest_first(&mut guards, |&f| f)?;
        guards.into_iter().try_fold(Guard::FALSE, |f, g| self.or(f, g))
    }

    pub fn all(&mut self, mut guards: Vec<Guard>) -> Limited<Guard> {
        self.sort_latest_first(&mut guards, |&f| f)?;
        guards.into_iter().try_fold(Guard::TRUE, |f, g| self.and(f, g))
    }

    /// In this order each guard goes on top of the diagram so far. In another it may have that rebuilt.
    pub fn sort_latest_first<T: Copy>(&self, items: &mut [T], guard: fn(&T) -> Guard) -> Limited<()> {
        let first_variable = |item: &T| self.nodes[guard(item).index()].0;
        self.budget.sort(items, |f, g| first_variable(g).cmp(&first_variable(f)))
    }

    pub fn without(&mut self, f: Guard, g: Guard) -> Limited<Guard> {
        self.apply(Operation::Without, f, g)
    }

    /// A guard that agrees with `f` on `care`, and is usually smaller (Coudert and Madre, 1990).
    pub fn simplify(&mut self, f: Guard, care: Guard) -> Limited<Guard> {
        self.apply(Operation::Simplify, f, care)
    }

    /// `f`, said of the atom after an action.
    pub fn afterwards(&mut self, f: Guard) -> Limited<Guard> {
        self.apply(Operation::Afterwards, f, f)
    }

    /// The atoms that `relation` leads to from those `before`.
    pub fn image(&mut self, before: Guard, relation: Guard) -> Limited<Guard> {
        let pairs = self.and(before, relation)?;
        self.apply(Operation::Image, pairs, pairs)
    }

    /// The atoms from which `relation` leads to some of those `after`.
    pub fn preimage(&mut self, relation: Guard, after: Guard) -> Limited<Guard> {
        let after = self.afterwards(after)?;
        let pairs = self.and(relation, after)?;
        self.apply(Operation::Preimage, pairs, pairs)
    }

    /// The value of each of so many tests in the first atom of `f`, which is not empty.
    pub fn first_atom(&self, mut f: Guard, tests: usize) -> Vec<bool> {
        let mut atom = vec![false; tests];
        while let (variable @ ..LEAF, branches) = self.nodes[f.index()] {
            let holds = branches[0] == Guard::FALSE;
            atom[variable / 2] |= holds && variable % 2 == 0;
            f = branches[usize::from(holds)];
        }
        atom
    }

    pub fn holds(&self, mut f: Guard, atom: &[bool]) -> bool {
        while let Some((test, branches)) = self.split(f) {
            f = branches[usize::from(atom[test])];
        }
        f == Guard::TRUE
    }

    /// Literals of `atom` that imply `f`, which holds of it. None can be left out.
    pub fn reason(&mut self, f: Guard, atom: &[bool]) -> Limited<Vec<(usize, bool)>> {
        let mut literals = Vec::new();
        let mut rest = f;
        while let Some((test, branches)) = self.split(rest) {
            literals.push((test, atom[test]));
            rest = branches[usize::from(atom[test])];
        }
        for place in (0..literals.len()).rev() {
            let literal = literals.remove(place);
            let wider = self.cube(&literals);
            if self.without(wider, f)? != Guard::FALSE {
                literals.insert(place, literal);
            }
        }
        Ok(literals)
    }

    /// Parts of `whole` in each of which the same `guards` hold, with the places of those. They cover it if
    /// `is_exact`; otherwise a part is left out if more guards hold there than in an earlier one.
    pub fn cells(
        &mut self,
        mut whole: Guard,
        guards: impl Iterator<Item = Guard> + Clone,
        is_exact: bool,
    ) -> Limited<Vec<(Guard, Vec<usize>)>> {
        let mut cells = Vec::new();
        while whole != Guard::FALSE {
            let mut cell = whole;
            let mut covered = whole;
            let mut holding = Vec::new();
            for (place, guard) in guards.clone().enumerate() {
                self.budget.tick()?;
                match self.without(cell, guard)? {
                    Guard::FALSE => {
                        holding.push(place);
                        covered = self.and(covered, guard)?;
                    }
                    outside => cell = outside,
                }
            }
            whole = self.without(whole, if is_exact { cell } else { covered })?;
            cells.push((cell, holding));
        }
        Ok(cells)
    }

    fn node(&mut self, variable: usize, branches: [Guard; 2]) -> Guard {
        if branches[0] == branches[1] {
            return branches[0];
        }
        Guard::at(self.nodes.insert_full((variable, branches)).0)
    }

    #[inline]
    fn apply(&mut self, operation: Operation, f: Guard, g: Guard) -> Limited<Guard> {
        use Operation::{And, Or, Simplify, Without};
        Ok(match (operation, f, g) {
            (And, Guard::TRUE, _) | (Or, Guard::FALSE, _) => g,
            (Without, _, Guard::TRUE) => Guard::FALSE,
            (Without, _, Guard::FALSE) | (Simplify, _, Guard::TRUE) | (_, Guard::FALSE, _) => f,
            (_, Guard::TRUE, _) if operation != Without => f,
            (And | Or, ..) if f == g => f,
            (Without, ..) if f == g => Guard::FALSE,
            _ => match self.known.get(&(operation, f, g)) {
                Some(&known) => known,
                None => self.budget.descend(|| self.by_branches(operation, f, g))?,
            },
        })
    }

    fn by_branches(&mut self, operation: Operation, f: Guard, g: Guard) -> Limited<Guard> {
        let variable = self.nodes[f.index()].0.min(self.nodes[g.index()].0);
        let [[f0, f1], [g0, g1]] = [f, g].map(|h| match self.nodes[h.index()] {
            (first, branches) if first == variable => branches,
            _ => [h, h],
        });
        let result = match operation {
            Operation::And => [self.and(f0, g0)?, self.and(f1, g1)?],
            Operation::Or => [self.or(f0, g0)?, self.or(f1, g1)?],
            Operation::Simplify if g0 == Guard::FALSE => [self.simplify(f1, g1)?; 2],
            Operation::Simplify if g1 == Guard::FALSE => [self.simplify(f0, g0)?; 2],
            Operation::Simplify if f0 == f1 => {
                let care = self.or(g0, g1)?;
                [self.simplify(f, care)?; 2]
            }
            _ => [self.apply(operation, f0, g0)?, self.apply(operation, f1, g1)?],
        };
        let result = match operation {
            Operation::Afterwards => self.node(variable + 1, result),
            Operation::Image if variable.is_multiple_of(2) => self.or(result[0], result[1])?,
            Operation::Image => self.node(variable - 1, result),
            Operation::Preimage if !variable.is_multiple_of(2) => self.or(result[0], result[1])?,
            _ => self.node(variable, result),
        };
        self.known.insert((operation, f, g), result);
        Ok(result)
    }
}
