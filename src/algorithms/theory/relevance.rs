//! The rows that can matter to a goal.
//!
//! A letter is *in play* if it is a test, or occurs in the goal or on the upper side of a row that matters. A row
//! matters if its lower side has a member whose letters are all in play. With `0` for the other letters, the other
//! rows hold and the goal is as it was. So leaving them out changes no verdict.

use super::proof::Inequality;
use super::prover::Prover;
use crate::base::limits::Limited;
use crate::objects::term::{Form, Term};
use rustc_hash::{FxHashMap, FxHashSet};

/// The lower sides of the rows, as one graph.
#[derive(Default)]
struct LowerSides {
    parents: FxHashMap<Term, Vec<Term>>,
    /// The upper sides of the rows that have this lower side.
    above: FxHashMap<Term, Vec<Term>>,
    /// The parts that have a member whatever is in play.
    inhabited: Vec<Term>,
}

impl Prover<'_> {
    /// Those of `rows` that matter. It takes time linear in their size.
    pub fn relevant(&mut self, goal: Inequality, rows: &[usize]) -> Limited<FxHashSet<usize>> {
        let LowerSides { parents, above, inhabited: mut rising } = self.lower_sides(rows)?;
        let terms = &*self.derivatives.terms;
        let mut falling = goal.to_vec();
        let mut in_play = FxHashSet::default();
        let mut inhabited = FxHashSet::default();
        loop {
            self.budget.tick()?;
            if let Some(e) = falling.pop() {
                if in_play.insert(e) {
                    falling.extend(terms.form(e).operands());
                    if let Form::Letter(_) = terms.form(e) {
                        rising.push(e);
                    }
                }
                continue;
            }
            let Some(e) = rising.pop() else { break };
            if !inhabited.insert(e) {
                continue;
            }
            falling.extend(above.get(&e).into_iter().flatten());
            for &parent in parents.get(&e).into_iter().flatten() {
                let form = terms.form(parent);
                if matches!(form, Form::Sum(..)) || form.operands().all(|part| inhabited.contains(&part)) {
                    rising.push(parent);
                }
            }
        }
        Ok(rows.iter().copied().filter(|&row| inhabited.contains(&self.sides(row)[0])).collect())
    }

    fn lower_sides(&mut self, rows: &[usize]) -> Limited<LowerSides> {
        let mut graph = LowerSides::default();
        let mut pending = Vec::new();
        for &row in rows {
            let [lower, upper] = self.sides(row);
            graph.above.entry(lower).or_default().push(upper);
            pending.push(lower);
        }
        let mut seen = FxHashSet::default();
        while let Some(e) = pending.pop() {
            self.budget.tick()?;
            if !seen.insert(e) {
                continue;
            }
            if self.derivatives.terms.nullable(e) || self.derivatives.is_literal(e) {
                graph.inhabited.push(e);
                continue;
            }
            for part in self.derivatives.terms.form(e).operands() {
                graph.parents.entry(part).or_default().push(e);
                pending.push(part);
            }
        }
        Ok(graph)
    }
}
