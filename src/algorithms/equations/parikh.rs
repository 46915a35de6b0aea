//! Parikh's theorem: recursion in a product that commutes can be written with its closure.
//!
//! That is `∥`, and also `·` where there is only one letter. Two methods solve such a component. Pilling's
//! elimination always ends and keeps the shape of the rules, but its result grows steeply with the number of
//! variables. [`newton`](super::newton) gives short results where there are few atoms, and gets a fixed
//! number of steps. Each variable takes the shortest of its solutions.

use super::newton::Equations;
use super::system::{Node, System};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::thresholds::{NEWTON_EFFORT, PILLING_EFFORT, TOTAL_NEWTON_EFFORT};
use crate::objects::term::{Composition, Form};
use rustc_hash::{FxHashMap, FxHashSet};

/// Whether the sequences that a component makes are all powers of one letter, or of one other node.
pub fn sequence_commutes(system: &System, members: &[Node], budget: &Budget) -> Limited<bool> {
    Ok(!commuting_equations(system, members, Composition::Sequential, budget)?.is_empty())
}

/// The ways to see a component as equations over atoms that commute.
fn commuting_equations(
    system: &System,
    members: &[Node],
    how: Composition,
    budget: &Budget,
) -> Limited<Vec<Equations>> {
    let of = |goes_below| Equations::of(system, members, how, goes_below, budget);
    let mut all = vec![of(true)?, of(false)?];
    all.dedup_by(|shallow, deep| shallow.has_the_atoms_of(deep));
    all.retain(|equations| how == Composition::Parallel || equations.atom_count() <= 1);
    Ok(all)
}

/// Redefines the named members of `components` without recursion. Each component comes after those that it
/// uses, and recurs only in products of `how`, which commute.
pub fn solve(
    system: &mut System,
    components: &[Vec<Node>],
    how: Composition,
    budget: &Budget,
) -> Limited<()> {
    let named = |system: &System, members: &[Node]| {
        Vec::from_iter(members.iter().copied().filter(|&member| system.name(member).is_some()))
    };
    let mut by_newton = vec![Vec::new(); components.len()];
    budget.attempt(TOTAL_NEWTON_EFFORT, || {
        for (members, solutions) in components.iter().zip(&mut by_newton) {
            let variables = named(system, members);
            if variables.len() == 1 && is_one_loop(system, members) {
                continue;
            }
            for equations in commuting_equations(system, members, how, budget)? {
                solutions
                    .extend(budget.attempt(NEWTON_EFFORT, || equations.solve(system, &variables, budget))?);
            }
        }
        Ok(())
    })?;
    let mut lengths = FxHashMap::default();
    for (members, solutions) in components.iter().zip(by_newton) {
        let effort = if solutions.is_empty() { u64::MAX } else { PILLING_EFFORT };
        let is_eliminated = budget.attempt(effort, || eliminate(system, members, how, budget))?.is_some();
        for (place, variable) in named(system, members).into_iter().enumerate() {
            let mut shortest = (u64::MAX, None);
            for candidate in
                is_eliminated.then_some(variable).into_iter().chain(solutions.iter().map(|all| all[place]))
            {
                let letters = length(system, candidate, &mut lengths, budget)?;
                if shortest.1.is_none() || letters < shortest.0 {
                    shortest = (letters, Some(candidate));
                }
            }
            if let Some(solution) = shortest.1.filter(|&solution| solution != variable) {
                system.define(variable, vec![solution]);
                lengths.insert(variable, shortest.0);
            }
        }
    }
    Ok(())
}

/// Whether a component recurs in one place, as `X = e ∥ X + f` does. Elimination then copies nothing.
fn is_one_loop(system: &System, members: &[Node]) -> bool {
    let mut products = members.iter().filter_map(|&member| system.halves(member));
    matches!((products.next(), products.next()), (Some((x, y)), None) if members.contains(&x) != members.contains(&y))
}

/// The letters of `node` when it is written out, with one for each way back into a cycle.
fn length(system: &System, node: Node, known: &mut FxHashMap<Node, u64>, budget: &Budget) -> Limited<u64> {
    if let Some(&letters) = known.get(&node) {
        return Ok(letters);
    }
    known.insert(node, 1);
    let mut letters = u64::from(matches!(system.form(node), Form::Letter(_)));
    for operand in system.form(node).operands() {
        letters = letters.saturating_add(budget.descend(|| length(system, operand, known, budget))?);
    }
    known.insert(node, letters);
    Ok(letters)
}

/// Pilling's elimination, in the form of Hopkins and Kozen (Parikh's theorem in commutative Kleene
/// algebra, 1999): the least solution of `X = f(X)` is `f′(f(0))† ∥ f(0)`. A solved variable stays
/// in place as a name for its solution, which substitutes it into the remaining equations.
fn eliminate(system: &mut System, members: &[Node], how: Composition, budget: &Budget) -> Limited<()> {
    let (first_new, inside) = (Node::at(system.len()), FxHashSet::from_iter(members.iter().copied()));
    let mut unsolved: OrderedSet<Node> =
        members.iter().copied().filter(|&member| system.name(member).is_some()).collect();
    while let Some(variable) = unsolved.pop() {
        let is_constant = |node| !(inside.contains(&node) || node >= first_new) || unsolved.contains(&node);
        let body = system.push(system.form(variable));
        let mut solver = Polynomials { system, how, variable, is_constant: &is_constant, budget };
        let slope = solver.differentiate(body, &mut FxHashMap::default())?;
        if slope != Node::ZERO {
            let base = solver.substitute(body, Node::ZERO, &mut FxHashMap::default())?;
            let step = solver.substitute(slope, base, &mut FxHashMap::default())?;
            let steps = system.push_reduced(how.closure(step));
            let solution = system.push_reduced(how.product(base, steps));
            system.define(variable, vec![solution]);
        }
    }
    Ok(())
}

struct Polynomials<'a> {
    system: &'a mut System,
    how: Composition,
    variable: Node,
    is_constant: &'a dyn Fn(Node) -> bool,
    budget: &'a Budget,
}

impl Polynomials<'_> {
    fn differentiate(&mut self, node: Node, known: &mut FxHashMap<Node, Node>) -> Limited<Node> {
        if node == self.variable {
            return Ok(Node::ONE);
        }
        if let Some(slope) = known.get(&node).copied().or((self.is_constant)(node).then_some(Node::ZERO)) {
            return Ok(slope);
        }
        let form = self.system.form(node);
        let slopes = self.budget.descend(|| form.try_map(|x| self.differentiate(x, known)))?;
        let slope = match (form, slopes) {
            (Form::Seq(x, y) | Form::Par(x, y), Form::Seq(dx, dy) | Form::Par(dx, dy)) => Form::Sum(
                self.system.push_reduced(self.how.product(dx, y)),
                self.system.push_reduced(self.how.product(x, dy)),
            ),
            (_, Form::Star(dx) | Form::Dagger(dx)) => self.how.product(dx, node),
            (Form::Sum(..), sum) => sum,
            _ => Form::Zero,
        };
        let slope = self.system.push_reduced(slope);
        known.insert(node, slope);
        Ok(slope)
    }

    fn substitute(&mut self, node: Node, value: Node, known: &mut FxHashMap<Node, Node>) -> Limited<Node> {
        if node == self.variable {
            return Ok(value);
        }
        if let Some(result) = known.get(&node).copied().or((self.is_constant)(node).then_some(node)) {
            return Ok(result);
        }
        let form = self.system.form(node);
        let changed = self.budget.descend(|| form.try_map(|x| self.substitute(x, value, known)))?;
        let result = if changed == form { node } else { self.system.push_reduced(changed) };
        known.insert(node, result);
        Ok(result)
    }
}
