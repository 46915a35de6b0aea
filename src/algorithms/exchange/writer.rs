//! Writes positions as terms, for a trace.

use super::net::Net;
use super::positions::{Head, Position};
use crate::algorithms::equations::system::Describer;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::Composition::{Parallel, Sequential};
use crate::objects::term::{Term, Terms};

/// Colours are left out, and a state or a non-terminal is a symbol.
pub fn write_position(terms: &mut Terms, net: &Net<'_>, mut at: Position, budget: &Budget) -> Limited<Term> {
    let (mut describer, mut cells) = (Describer::new(&net.specification.system, budget), Vec::new());
    loop {
        cells.push(match net.positions.head(at) {
            Head::Done => return terms.product(Sequential, &cells, budget),
            Head::Node(node, _) => describer.term(terms, node)?,
            Head::Fork(threads) => {
                let mut written = Vec::new();
                for &(thread, copies) in threads {
                    let thread = budget.descend(|| write_position(terms, net, thread, budget))?;
                    written.extend(std::iter::repeat_n(thread, copies as usize));
                }
                budget.sort(&mut written, |&e, &f| terms.compare(e, f))?;
                terms.product(Parallel, &written, budget)?
            }
        });
        at = net.positions.rest(at);
    }
}
