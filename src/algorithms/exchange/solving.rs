//! An expression for a stratified system, for when looking for a short one costs too much.
//!
//! The closure of a few nested threads has hundreds of variables, and no expression that anyone could
//! read. Gaussian elimination solves all the variables of a component at once and simplifies nothing, so
//! the result is vast when written out, but is built, and can be computed with, as a small graph of terms.

use crate::algorithms::equations::system::{Node, System};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};

/// The coefficient of each variable, by its number. The constant is that of `None`.
type Row = BTreeMap<Option<usize>, Term>;

pub fn solve_hastily(terms: &mut Terms, system: &System, root: Node, budget: &Budget) -> Limited<Term> {
    let mut solver = Solver { terms, system, budget, solved: FxHashMap::default() };
    for members in system.components(&[root], budget)?.iter().filter(|members| members.len() > 1) {
        solver.solve(&members.iter().map(|&member| Node::at(member)).collect())?;
    }
    solver.term(root)
}

struct Solver<'a> {
    terms: &'a mut Terms,
    system: &'a System,
    budget: &'a Budget,
    solved: FxHashMap<Node, Term>,
}

impl Solver<'_> {
    /// For a node whose cycles have been solved.
    fn term(&mut self, node: Node) -> Limited<Term> {
        if let Some(&known) = self.solved.get(&node) {
            return Ok(known);
        }
        let form = self.budget.descend(|| self.system.form(node).try_map(|x| self.term(x)))?;
        Ok(*self.solved.entry(node).or_insert(self.terms.make_reduced(form)))
    }

    fn solve(&mut self, members: &OrderedSet<Node>) -> Limited<()> {
        let variables: OrderedSet<Node> =
            members.iter().copied().filter(|&x| self.system.name(x).is_some()).collect();
        let mut rows =
            variables.iter().map(|&x| self.row(x, members, &variables)).collect::<Limited<Vec<_>>>()?;
        let mut users = vec![BTreeSet::new(); rows.len()];
        for (user, row) in rows.iter().enumerate() {
            row.keys().flatten().for_each(|&used| users[used].extend([user]));
        }
        let (mut open, mut eliminated) = (BTreeSet::from_iter(0..rows.len()), Vec::new());
        while let Some(&x) = open.iter().min_by_key(|&&x| users[x].len() * rows[x].len()) {
            self.budget.spend(open.len())?;
            open.remove(&x);
            let mut row = std::mem::take(&mut rows[x]);
            let repeated = self.terms.make_reduced(Form::Star(row.remove(&Some(x)).unwrap_or(Term::ZERO)));
            row.values_mut().for_each(|e| *e = self.terms.make_reduced(Form::Seq(repeated, *e)));
            for &used in row.keys().flatten() {
                users[used].remove(&x);
            }
            for user in std::mem::take(&mut users[x]) {
                let Some(before) = rows[user].remove(&Some(x)) else { continue };
                for (&used, &after) in &row {
                    self.add(&mut rows[user], used, before, after)?;
                    used.into_iter().for_each(|used| users[used].extend([user]));
                }
            }
            eliminated.push((x, row));
        }
        for (x, row) in eliminated.into_iter().rev() {
            let mut solution = Row::new();
            for (used, before) in row {
                let after = used.map_or(Term::ONE, |used| self.solved[&variables[used]]);
                self.add(&mut solution, None, before, after)?;
            }
            self.solved.insert(variables[x], solution.remove(&None).unwrap_or(Term::ZERO));
        }
        Ok(())
    }

    fn row(&mut self, x: Node, members: &OrderedSet<Node>, variables: &OrderedSet<Node>) -> Limited<Row> {
        let (mut row, mut pending) = (Row::new(), vec![(Term::ONE, self.system.form(x))]);
        while let Some((mut before, form)) = pending.pop() {
            let mut operands: Vec<Node> = form.operands().collect();
            if let Form::Seq(..) = form {
                let first = self.term(operands.remove(0))?;
                before = self.terms.make_reduced(Form::Seq(before, first));
            }
            for operand in operands {
                match variables.get_index_of(&operand) {
                    None if members.contains(&operand) => pending.push((before, self.system.form(operand))),
                    None => {
                        let after = self.term(operand)?;
                        self.add(&mut row, None, before, after)?;
                    }
                    variable => self.add(&mut row, variable, before, Term::ONE)?,
                }
            }
        }
        Ok(row)
    }

    fn add(&mut self, row: &mut Row, variable: Option<usize>, before: Term, after: Term) -> Limited<()> {
        let (path, sum) =
            (self.terms.make_reduced(Form::Seq(before, after)), row.entry(variable).or_insert(Term::ZERO));
        *sum = self.terms.make_reduced(Form::Sum(*sum, path));
        self.budget.tick()
    }
}
