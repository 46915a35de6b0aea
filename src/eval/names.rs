//! What the names in a tree mean. This is settled before any work is done for its value.

use super::bindings::Bindings;
use super::failure::{Fallible, Fault, known};
use super::functions;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::syntax::lexer::is_capitalised;
use crate::syntax::span::Span;
use crate::syntax::tree::{Node, Operation, Tree};
use rustc_hash::FxHashSet;
use std::sync::Arc;

#[derive(Default)]
pub struct Names {
    /// The bound names, in the order of their first use.
    pub bound: OrderedSet<Arc<str>>,
    /// The bare names that are letters.
    pub letters: FxHashSet<Arc<str>>,
    /// The places of those that a hidden binding has, which a saved session must quote.
    pub shadowed: Vec<Span>,
}

impl Names {
    /// Fails on a name or a call that can mean nothing.
    pub fn of(tree: &Tree, bindings: &Bindings, budget: &Budget) -> Fallible<Self> {
        let mut names = Self::default();
        names.visit(tree, bindings, budget)?;
        Ok(names)
    }

    fn visit(&mut self, tree: &Tree, bindings: &Bindings, budget: &Budget) -> Fallible<()> {
        for &Node { ref operation, span } in &tree.nodes {
            match operation {
                Operation::Name(name) if bindings.visible(name).is_none() => {
                    budget.tick()?;
                    if is_capitalised(name) {
                        let bound =
                            bindings.iter().map(|(name, _)| name).filter(|name| !bindings.is_hidden(name));
                        return Err(Fault::UnknownName { known: known(bound) }.at(span));
                    }
                    self.shadowed.extend(bindings.is_hidden(name).then_some(span));
                    if !self.letters.contains(name) {
                        self.letters.insert(name.clone());
                    }
                }
                Operation::Name(name) if !self.bound.contains(name) => drop(self.bound.insert(name.clone())),
                Operation::Call(call) => {
                    for argument in &call.arguments {
                        budget.descend(|| self.visit(argument, bindings, budget))?;
                    }
                    functions::resolve(call, span)?;
                }
                _ => {}
            }
        }
        Ok(())
    }
}
