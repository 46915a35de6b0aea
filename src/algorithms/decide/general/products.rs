//! Finds non-terminals whose language is closed under a composition, although no rule says so.
//!
//! `S -> a · S · b · S | 1` has no rule `S -> S · S`, but adding it changes nothing. The proof is by
//! induction on one of the two members: each rule of `S`, followed by any member `□`, must be derivable,
//! where `S · □` may be taken for an `S` because the rule's own `S` is smaller.

use super::rules::{Grain, Rules, widen};
use crate::algorithms::equations::recursion::{Analysis, Recursion};
use crate::algorithms::equations::system::Node;
use crate::algorithms::membership::chart::Parser;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::term::Composition::{self, Parallel, Sequential};
use crate::objects::term::{Form, Terms};

/// The variables below `root` that are proved closed, and not rational. `parser` is for the same system.
pub fn closed_variables(
    analysis: &Analysis,
    root: Node,
    parser: &mut Parser,
    terms: &mut Terms,
    pomsets: &mut Pomsets,
    budget: &Budget,
) -> Limited<Vec<(Node, Composition)>> {
    let mut rules = Rules::of(analysis, root, Grain::Rules, terms, pomsets, budget)?;
    let (any, worst) = (rules.fresh_symbol(terms, "□"), analysis.worst_below(budget)?);
    let mut marked = analysis.system.clone();
    for (&symbol, variable) in &rules.variables {
        widen(&mut marked, variable.node, Form::Letter(symbol));
    }
    let mut closed = Vec::new();
    for (&symbol, variable) in
        rules.variables.iter().filter(|(_, v)| worst[v.node.index()] >= Recursion::TwoSided)
    {
        for (how, any_is_first) in [(Sequential, false), (Sequential, true), (Parallel, false)] {
            let twice = pomsets.compose(how, &[variable.sample; 2], budget)?;
            if closed.contains(&(variable.node, how))
                || parser.parse(pomsets, variable.node, twice, budget)?.is_none()
            {
                continue;
            }
            let mut system = marked.clone();
            let (smaller, other) =
                (system.push(Form::Letter(symbol)), widen(&mut system, variable.node, Form::Letter(any)));
            let (first, second) = if any_is_first { (other, smaller) } else { (smaller, other) };
            widen(&mut system, variable.node, how.product(first, second));
            let (mut assuming, mut holds) = (Parser::without_trees(system, budget)?, true);
            for &rule in &variable.rules {
                let mut parts = [rule, Pomset::letter(any)];
                parts.rotate_left(any_is_first.into());
                let form = pomsets.compose(how, &parts, budget)?;
                holds = holds && assuming.parse(pomsets, variable.node, form, budget)?.is_some();
            }
            closed.extend(holds.then_some((variable.node, how)));
        }
    }
    Ok(closed)
}
