//! The laws that some operators obey, after QuickSpec (Smallbone and others, 2017) and Ruler (Nandi and
//! others, 2021). Those test each law; here each is decided.
//!
//! The terms of a [`signature`] are built by size from one representative of each language, and sorted into
//! [`classes`]. A term that is not the first of its class gives an equation, which is listed unless
//! [`rewriting`] gets it from the earlier ones. So, by induction, the list rewrites every term to its
//! representative. [`order`] does the same for inequalities between the classes.
//!
//! Every bound is a count, and no choice depends on an id or a hash, so the list is the same everywhere.

mod classes;
mod order;
mod rewriting;
mod signature;
#[cfg(test)]
mod tests;

pub use signature::{Law, Operator, Signature};

use crate::base::budget::{Budget, Tally};
use crate::base::limits::Limited;
use crate::objects::term::Terms;
use classes::Classes;
use rewriting::Rules;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sought {
    Equations,
    Inclusions,
    Refinements,
}

/// What has been found so far.
#[derive(Default)]
pub struct Found {
    pub laws: Vec<Law>,
    /// No law is missing whose sides have at most so many nodes, unless it is `undecided`.
    pub complete_size: usize,
    pub undecided: Vec<Law>,
}

/// Adds the laws whose sides have at most so many `nodes` to `found`, which keeps them if a limit is reached.
pub fn find_laws(
    terms: &mut Terms,
    signature: &Signature,
    sought: Sought,
    nodes: usize,
    found: &mut Found,
    budget: &Budget,
) -> Limited<()> {
    let mut classes = Classes::new(terms, signature, sought == Sought::Refinements, budget)?;
    if sought == Sought::Equations {
        return equations(terms, &mut classes, nodes, found, budget);
    }
    equations(terms, &mut classes, nodes, &mut Found::default(), budget)?;
    order::inequalities(terms, classes, sought, nodes, found, budget)
}

fn equations(
    terms: &mut Terms,
    classes: &mut Classes<'_>,
    nodes: usize,
    found: &mut Found,
    budget: &Budget,
) -> Limited<()> {
    let (mut rules, signature) = (Rules::default(), classes.signature);
    for size in 1..=nodes {
        for (spelling, node) in classes.candidates(size, budget)? {
            budget.set_tally(Some(Tally::Laws { size, found: found.laws.len() }));
            let (class, is_new) = classes.classify(terms, &node, &spelling, budget)?;
            if !is_new {
                let law = signature.law([&spelling, &classes[class].spelling]);
                if !rules.derive(classes, &law, budget)? {
                    rules.add(signature, &law);
                    found.laws.push(law);
                }
            }
            classes.table.insert(node, class);
        }
        found.complete_size = size;
        if classes.are_all_built(size) {
            break;
        }
    }
    Ok(())
}
