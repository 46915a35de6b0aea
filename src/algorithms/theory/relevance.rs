//! The rows that can matter to a goal.
//!
//! A letter is *in play* if it is a test, or occurs in the goal or on the upper side of a row that matters. A row
//! matters if its lower side has a member whose letters are all in play. With `0` for the other letters, the other
//! rows hold and the goal is as it was. So leaving them out changes no verdict.

use super::proof::Inequality;
use super::prover::{Prover, Task};
use super::refutation::is_sequential;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::{Form, Term, Terms};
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

    /// The task without the rows that are only about threads, if there are such and nothing else has a thread.
    /// They seldom help then, and they keep the searches for words from seeing that the task is theirs.
    pub fn on_words(&mut self, task: &Task) -> Limited<Option<Task>> {
        let terms = &*self.derivatives.terms;
        let mut kept = Vec::new();
        for &line in task.rows.iter().chain(&task.zeros) {
            if self.is_sequential_line(line) {
                kept.push(line);
            } else if !is_sequential(terms, self.sides(line)[1])
                || has_word(terms, self.sides(line)[0], self.budget)?
            {
                return Ok(None);
            }
        }
        let is_of_words = task.goal.iter().all(|&e| is_sequential(terms, e)) && !self.theory.has_exchange;
        if !is_of_words || self.is_of_words(task) {
            return Ok(None);
        }
        Ok(Some(Task { depth: task.depth, ..self.task(task.goal, &kept)? }))
    }

    fn is_sequential_line(&self, line: usize) -> bool {
        self.sides(line).iter().all(|&e| is_sequential(self.derivatives.terms, e))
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

/// Whether some member of the normal term `e` has no two events side by side.
fn has_word(terms: &Terms, e: Term, budget: &Budget) -> Limited<bool> {
    let mut with_word = FxHashSet::default();
    for part in terms.subterms(e, budget)? {
        let has = |operand| with_word.contains(&operand);
        let has_word = match terms.form(part) {
            Form::Sum(f, g) => has(f) || has(g),
            Form::Seq(f, g) => has(f) && has(g),
            Form::Par(f, g) => (has(f) && terms.nullable(g)) || (terms.nullable(f) && has(g)),
            _ => true,
        };
        if has_word {
            with_word.insert(part);
        }
    }
    Ok(with_word.contains(&e))
}
