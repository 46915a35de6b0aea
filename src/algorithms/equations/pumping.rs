//! The family U, f(U), f(f(U)), … that shows a language's depth to be unbounded (Lemma 4.3).

use super::recursion::Analysis;
use super::system::Node;
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::{Composition, Form, Term, Terms};

/// A term with a hole: its layers, outermost first. Each is a product with `None` for the inside.
pub struct Context(Vec<Form<Option<Term>>>);

impl Context {
    pub fn fill(&self, terms: &mut Terms, mut inside: Term, budget: &Budget) -> Limited<Term> {
        for layer in self.0.iter().rev() {
            budget.tick()?;
            inside = terms.make_reduced(layer.try_map(|operand| Ok(operand.unwrap_or(inside)))?);
        }
        Ok(inside)
    }
}

/// Every `outer[pump[…pump[seed]…]]` is a member of the root's language.
pub struct Pumping {
    pub seed: Term,
    pub pump: Context,
    pub outer: Context,
}

impl Pumping {
    /// `pivot` must be in an alternating component below `root`.
    pub fn find(
        analysis: &Analysis,
        terms: &mut Terms,
        root: Node,
        pivot: Node,
        budget: &Budget,
    ) -> Limited<Self> {
        Ok(Self {
            seed: analysis.smallest.member(&analysis.system, terms, pivot, false, budget)?,
            pump: context(analysis, terms, pivot, pivot, true, budget)?,
            outer: context(analysis, terms, root, pivot, false, budget)?,
        })
    }

    /// The member that has been pumped `times` times.
    pub fn member(&self, terms: &mut Terms, times: usize, budget: &Budget) -> Limited<Term> {
        let inside = (0..times).try_fold(self.seed, |u, _| self.pump.fill(terms, u, budget))?;
        self.outer.fill(terms, inside, budget)
    }
}

/// A shortest path from `from` down to `to`. If it is to `deepen`, it passes a non-empty sibling in
/// both compositions.
fn context(
    analysis: &Analysis,
    terms: &mut Terms,
    from: Node,
    to: Node,
    deepen: bool,
    budget: &Budget,
) -> Limited<Context> {
    let system = &analysis.system;
    let goal = (to, true, true);
    // Each place is a node and the compositions passed, with the place before it and the operand taken.
    let mut places = OrderedMap::from_iter([((from, !deepen, !deepen), (0, 0))]);
    let mut next = 0;
    while let Some((&(node, sequential, parallel), _)) =
        places.get_index(next).filter(|(place, _)| **place != goal)
    {
        budget.tick()?;
        let how = system.form(node).composition();
        let passed = (
            sequential || how == Some(Composition::Sequential),
            parallel || how == Some(Composition::Parallel),
        );
        for (side, operand) in system.form(node).operands().enumerate() {
            places.entry((operand, passed.0, passed.1)).or_insert((next, side));
        }
        next += 1;
    }
    let mut layers = Vec::new();
    while let Some((_, &(before, side))) = places.get_index(next).filter(|_| next > 0) {
        let node = places.get_index(before).map_or(from, |(place, _)| place.0);
        if let (Some(how), Some((x, y))) = (system.form(node).composition(), system.halves(node)) {
            let sibling = Some(analysis.smallest.member(system, terms, [y, x][side], deepen, budget)?);
            layers.push(if side == 0 { how.product(None, sibling) } else { how.product(sibling, None) });
        }
        next = before;
    }
    layers.reverse();
    Ok(Context(layers))
}
