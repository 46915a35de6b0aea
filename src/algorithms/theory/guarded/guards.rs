//! What a search asks of sets of atoms, beyond the Boolean operations that the checker has.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::checker;
pub use crate::checker::Guard;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    Simplify,
    Image,
    Preimage,
}

pub struct Guards<'a> {
    diagrams: checker::Guards<'a>,
    known: FxHashMap<(Operation, Guard, Guard), Guard>,
    budget: &'a Budget,
}

impl<'a> Guards<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { diagrams: checker::Guards::new(budget), known: FxHashMap::default(), budget }
    }

    /// The atoms that have all of `literals`, each a test and its value, in the order of the tests.
    pub fn cube(&mut self, literals: &[(usize, bool)]) -> Guard {
        literals.iter().rev().fold(Guard::TRUE, |rest, &(test, holds)| {
            self.diagrams.node(2 * test, if holds { [Guard::FALSE, rest] } else { [rest, Guard::FALSE] })
        })
    }

    /// The first test that `f` depends on, and what is left of `f` if it fails and if it holds.
    pub fn split(&self, f: Guard) -> Option<(usize, [Guard; 2])> {
        self.top(f).map(|(variable, branches)| (variable / 2, branches))
    }

    /// The same for its first variable, which may be about the atom after an action.
    fn top(&self, f: Guard) -> Option<(usize, [Guard; 2])> {
        let (variable, [branches, _]) = self.diagrams.branches(f, f);
        (f != Guard::FALSE && f != Guard::TRUE).then_some((variable, branches))
    }

    pub fn and(&mut self, f: Guard, g: Guard) -> Limited<Guard> {
        self.diagrams.and(f, g)
    }

    pub fn or(&mut self, f: Guard, g: Guard) -> Limited<Guard> {
        self.diagrams.or(f, g)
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
        let first_variable = |item: &T| self.top(guard(item)).map_or(usize::MAX, |(variable, _)| variable);
        self.budget.sort(items, |f, g| first_variable(g).cmp(&first_variable(f)))
    }

    pub fn without(&mut self, f: Guard, g: Guard) -> Limited<Guard> {
        self.diagrams.without(f, g)
    }

    /// A guard that agrees with `f` on `care`, and is usually smaller (Coudert and Madre, 1990).
    pub fn simplify(&mut self, f: Guard, care: Guard) -> Limited<Guard> {
        self.apply(Operation::Simplify, f, care)
    }

    /// `f`, said of the atom after an action.
    pub fn afterwards(&mut self, f: Guard) -> Limited<Guard> {
        self.diagrams.afterwards(f)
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
        while let Some((variable, branches)) = self.top(f) {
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

    fn apply(&mut self, operation: Operation, f: Guard, g: Guard) -> Limited<Guard> {
        if self.top(f).is_none() || self.top(g).is_none() {
            return Ok(f);
        }
        if let Some(&known) = self.known.get(&(operation, f, g)) {
            return Ok(known);
        }
        let result = self.budget.descend(|| self.by_branches(operation, f, g))?;
        self.known.insert((operation, f, g), result);
        Ok(result)
    }

    fn by_branches(&mut self, operation: Operation, f: Guard, g: Guard) -> Limited<Guard> {
        let (variable, [[f0, f1], [g0, g1]]) = self.diagrams.branches(f, g);
        if operation == Operation::Simplify {
            if g0 == Guard::FALSE {
                return self.simplify(f1, g1);
            }
            if g1 == Guard::FALSE {
                return self.simplify(f0, g0);
            }
            if f0 == f1 {
                let care = self.or(g0, g1)?;
                return self.simplify(f, care);
            }
        }
        let branches = [self.apply(operation, f0, g0)?, self.apply(operation, f1, g1)?];
        let is_before = variable.is_multiple_of(2);
        match operation {
            Operation::Image if is_before => self.or(branches[0], branches[1]),
            Operation::Image => Ok(self.diagrams.node(variable - 1, branches)),
            Operation::Preimage if !is_before => self.or(branches[0], branches[1]),
            Operation::Preimage | Operation::Simplify => Ok(self.diagrams.node(variable, branches)),
        }
    }
}
