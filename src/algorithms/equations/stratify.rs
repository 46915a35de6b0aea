//! Rewrites a rational system so that its only cycles are right-linear, as in a word automaton.

use super::recursion::{Analysis, Recursion};
use super::smallest::Smallest;
use super::system::{Node, Parents, System};
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::Form;
use rustc_hash::FxHashMap;

/// A system whose cycles pass only through sums and the right operands of `·`. Its roots, and the
/// nodes below them, keep their languages.
pub struct Stratified {
    pub system: System,
    pub smallest: Smallest,
}

impl Stratified {
    /// For an analysis that [`Analysis::is_rational`].
    pub fn of(analysis: Analysis, budget: &Budget) -> Limited<Self> {
        debug_assert!(analysis.is_rational());
        let Analysis { mut system, smallest, roots, components, recursions } = analysis;
        if recursions.iter().all(|&recursion| recursion == Recursion::RightLinear) {
            return Ok(Self { system, smallest });
        }
        let parents = system.parents(budget)?;
        for (number, (members, recursion)) in components.iter().zip(recursions).enumerate() {
            let members: Vec<Node> = members.iter().map(|&member| Node::at(member)).collect();
            let inside = |node: Node| components.of(node.index()) == Some(number);
            match recursion {
                Recursion::Parallel => solve_commutative(&mut system, &members, &inside, budget)?,
                Recursion::LeftLinear => {
                    let outside = |p: &Node| components.of(p.index()).is_some() && !inside(*p);
                    let is_entry = |x: &Node| roots.contains(x) || parents.of(*x).iter().any(outside);
                    let entries: Vec<Node> = members.iter().copied().filter(is_entry).collect();
                    let reversed =
                        entries.iter().map(|&x| reverse(&mut system, &members, &parents, x, budget));
                    for (sums, entry) in reversed.collect::<Limited<Vec<_>>>()?.into_iter().zip(entries) {
                        system.define(entry, sums);
                    }
                }
                _ => {}
            }
        }
        let smallest = Smallest::of(&system, budget)?;
        Ok(Self { system, smallest })
    }
}

/// The alternatives of a right-linear node for `entry`, a member of a left-linear component. The
/// copy of a member `x` stands for what is appended on the way from `x` up to `entry`.
fn reverse(
    system: &mut System,
    members: &[Node],
    parents: &Parents,
    entry: Node,
    budget: &Budget,
) -> Limited<Vec<Node>> {
    let mut copies = FxHashMap::default();
    for &member in members {
        let copy = match system.name(member) {
            Some(name) => system.declare(&format!("{name}'")),
            None => system.push(Form::Zero),
        };
        copies.insert(member, copy);
    }
    let mut beginnings = Vec::new();
    for &member in members {
        budget.tick()?;
        let mut ways_up = Vec::from_iter((member == entry).then_some(Node::ONE));
        for parent in parents.of(member) {
            match (copies.get(parent), system.form(*parent)) {
                (Some(&above), Form::Seq(_, appended)) => {
                    ways_up.push(system.push(Form::Seq(appended, above)))
                }
                (Some(&above), _) => ways_up.push(above),
                (None, _) => {}
            }
        }
        system.define(copies[&member], ways_up);
        if let Form::Sum(x, y) = system.form(member) {
            for first in [x, y].into_iter().filter(|first| !copies.contains_key(first)) {
                beginnings.push(system.push_reduced(Form::Seq(first, copies[&member])));
            }
        }
    }
    Ok(beginnings)
}

/// Pilling's elimination, in the form of Hopkins and Kozen (Parikh's theorem in commutative Kleene
/// algebra, 1999): the least solution of `X = f(X)` is `f′(f(0))† ∥ f(0)`. A solved variable stays
/// in place as a name for its solution, which substitutes it into the remaining equations.
fn solve_commutative(
    system: &mut System,
    members: &[Node],
    inside: &dyn Fn(Node) -> bool,
    budget: &Budget,
) -> Limited<()> {
    let first_new = Node::at(system.len());
    let mut unsolved: OrderedSet<Node> =
        members.iter().copied().filter(|&member| system.name(member).is_some()).collect();
    while let Some(variable) = unsolved.pop() {
        let is_constant = |node| !(inside(node) || node >= first_new) || unsolved.contains(&node);
        let body = system.push(system.form(variable));
        let mut solver = Polynomials { system, variable, is_constant: &is_constant, budget };
        let slope = solver.differentiate(body, &mut FxHashMap::default())?;
        if slope != Node::ZERO {
            let base = solver.substitute(body, Node::ZERO, &mut FxHashMap::default())?;
            let step = solver.substitute(slope, base, &mut FxHashMap::default())?;
            let steps = system.push_reduced(Form::Dagger(step));
            let solution = system.push_reduced(Form::Par(base, steps));
            system.define(variable, vec![solution]);
        }
    }
    Ok(())
}

struct Polynomials<'a> {
    system: &'a mut System,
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
            (Form::Par(x, y), Form::Par(dx, dy)) => Form::Sum(
                self.system.push_reduced(Form::Par(dx, y)),
                self.system.push_reduced(Form::Par(x, dy)),
            ),
            (Form::Dagger(_), Form::Dagger(dx)) => Form::Par(dx, node),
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
