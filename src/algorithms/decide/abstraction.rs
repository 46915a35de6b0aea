//! Proves an inclusion without looking into the large parts that both sides have.
//!
//! An inclusion that holds with a fresh letter in the place of a part holds with any language there, and so
//! with the part itself. The converse fails, so this never refutes. Parts are the same if they are bisimilar,
//! which finds them in automata and grammars too. It is not known beforehand which parts must be looked
//! into, so first only the largest are replaced, and then ever smaller ones as well.

use super::Side;
use super::rational::kinds::Pass;
use super::rational::levels::Levels;
use crate::algorithms::equations::bisimulation::bisimilar_nodes;
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::system::{Node, System};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::thresholds::FORWARD_HEAD_START;
use crate::objects::alphabet::Letter;
use crate::objects::pomset::Pomsets;
use crate::objects::term::Form;

struct Part {
    node: Node,
    letter: Letter,
    /// The logarithm of its number of letters.
    magnitude: u32,
}

pub struct SharedParts {
    analysis: Analysis,
    parts: Vec<Part>,
    /// By side: each least magnitude of a replaced part that has not failed yet, largest first.
    untried: [Vec<u32>; 2],
}

impl SharedParts {
    /// The roots of `analysis` are the two sides. Letters from number `first_fresh` on are not in use.
    pub fn of(analysis: Analysis, first_fresh: usize, budget: &Budget) -> Limited<Self> {
        let (system, classes) = (&analysis.system, bisimilar_nodes(&analysis, budget)?);
        let sizes = sizes(&analysis, budget)?;
        // By class and side, the size of a member that the side has.
        let mut found = vec![[0; 2]; classes.values().max().map_or(0, |last| last + 1)];
        for (side, &root) in analysis.roots.iter().enumerate() {
            let reached = system.components(&[root], budget)?;
            for (node, &class) in classes.iter().filter(|(node, _)| reached.of(node.index()).is_some()) {
                found[class][side] = sizes[node.index()];
            }
        }
        // A closure stays and its body is replaced, which keeps the laws of closures at hand.
        let parts = classes.iter().filter_map(|(&node, &class)| {
            let is_closure = matches!(system.form(node), Form::Star(_) | Form::Dagger(_));
            let size = found[class][0].min(found[class][1]);
            (size > 1 && !is_closure).then(|| Part {
                node,
                letter: Letter::at(first_fresh + class),
                magnitude: size.ilog2(),
            })
        });
        let parts: Vec<Part> = parts.collect();
        let magnitudes =
            Vec::from_iter((0..u64::BITS).rev().filter(|&m| parts.iter().any(|part| part.magnitude == m)));
        Ok(Self { analysis, parts, untried: [magnitudes.clone(), magnitudes] })
    }

    /// Whether more steps could still prove that `side` is included.
    pub fn may_prove(&self, side: Side) -> bool {
        !self.untried[side as usize].is_empty()
    }

    /// Whether about `steps` steps prove that `side` is included in the other.
    pub fn prove(&mut self, side: Side, steps: u64, budget: &Budget) -> Limited<bool> {
        let magnitudes = self.untried[side as usize].clone();
        for &magnitude in &magnitudes {
            match budget.attempt(steps / magnitudes.len() as u64, || self.holds(side, magnitude, budget))? {
                Some(true) => return Ok(true),
                Some(false) => self.untried[side as usize].retain(|&other| other != magnitude),
                None => {}
            }
        }
        Ok(false)
    }

    fn holds(&self, side: Side, magnitude: u32, budget: &Budget) -> Limited<bool> {
        let Analysis { system, smallest, roots, .. } = &self.analysis;
        let mut system: System = system.clone();
        for part in self.parts.iter().filter(|part| part.magnitude >= magnitude) {
            let empty = if smallest.nullable(part.node) { Node::ONE } else { Node::ZERO };
            let letter = system.push(Form::Letter(part.letter));
            system.set(part.node, Form::Sum(letter, empty));
        }
        let analysis = Analysis::of(system, roots, budget)?;
        if !analysis.is_rational() {
            return Ok(false);
        }
        let levels = Levels::of(analysis, budget)?;
        Ok(Pass::settle(&levels, side, u64::MAX, FORWARD_HEAD_START, &mut Pomsets::default(), budget)?
            .witness
            .is_none())
    }
}

/// By node, the letters that it has when written out, where each cycle is gone round once.
fn sizes(Analysis { system, components, .. }: &Analysis, budget: &Budget) -> Limited<Vec<u64>> {
    let mut sizes = vec![0u64; system.len()];
    for members in components.iter() {
        budget.spend(members.len())?;
        let forms = members.iter().map(|&member| system.form(Node::at(member)));
        let letters = forms.clone().filter(|form| matches!(form, Form::Letter(_))).count() as u64;
        let size =
            forms.flat_map(Form::operands).map(|x| sizes[x.index()]).fold(letters, u64::saturating_add);
        members.iter().for_each(|&member| sizes[member] = size);
    }
    Ok(sizes)
}
