//! Inequalities between classes, but for those that follow from the equations, monotonicity and transitivity.
//!
//! An e-graph knows no order, so this works on the table of classes. That first gets the instances of the
//! equations whose larger side is too large to be in it, such as `e + e` and `e* · e*` for every `e`: they
//! are where monotonicity is used.

use super::classes::Classes;
use super::signature::{Node, Spelling};
use super::{Found, Sought};
use crate::algorithms::decide::{Outcome, Side, compare};
use crate::algorithms::equations::system::Language;
use crate::algorithms::exchange::{Refinement, refines};
use crate::base::OrderedSet;
use crate::base::budget::{Budget, Tally};
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::pomset::Pomsets;
use crate::objects::term::Terms;
use egg::Id;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// A refinement that takes more is left undecided.
const REFINEMENT_STEPS: u64 = 200_000;

pub fn inequalities(
    terms: &mut Terms,
    mut classes: Classes<'_>,
    sought: Sought,
    nodes: usize,
    found: &mut Found,
    budget: &Budget,
) -> Limited<()> {
    let equation =
        |(node, &class)| classes.signature.law([&classes.spelling(node), &classes[class].spelling]);
    let equations = OrderedSet::from_iter(classes.table.iter().map(equation));
    for [larger, smaller] in equations.iter().filter(|[larger, smaller]| larger.len() > smaller.len()) {
        let mut more = Vec::new();
        for_instances(&classes, [larger, smaller], nodes, budget, |values| {
            more.extend(root(&classes, larger, values).zip(class_of(&classes, smaller, values)));
        })?;
        classes.table.extend(more);
    }
    let (classes, mut order) = (&classes, Order::new(&classes, budget)?);
    for size in 1..=classes.all.last().map_or(0, |class| class.spelling.len()) {
        budget.set_tally(Some(Tally::Laws { size, found: found.laws.len() }));
        let (smaller, all, mut open) = (classes.up_to(size - 1), classes.up_to(size), Vec::new());
        for lower in 0..all {
            budget.spend(1 + all / 16)?;
            let uppers = (if lower < smaller { smaller } else { 0 })..all;
            let pairs = uppers.filter(|&upper| classes.all[lower].may_be_below(&classes.all[upper]));
            open.extend(pairs.map(|upper| [lower, upper].map(Id::from)));
        }
        order.remove_derived(&mut open, budget)?;
        let mut open =
            best_last(classes, true_ones(terms, classes, open, sought, found, budget)?, all, budget)?;
        while let Some(pair) = open.pop() {
            let law = classes.signature.law(pair.map(|class| &classes[class].spelling));
            order.insert(pair);
            for_instances(classes, law.each_ref(), nodes, budget, |values| {
                if let [Some(lower), Some(upper)] = law.each_ref().map(|side| class_of(classes, side, values))
                {
                    order.insert([lower, upper]);
                }
            })?;
            found.laws.push(law);
            order.remove_derived(&mut open, budget)?;
        }
        found.complete_size = size;
    }
    Ok(())
}

/// The values of the variables under which the smaller of two `sides` has at most so many `nodes`.
fn for_instances(
    classes: &Classes<'_>,
    sides: [&Spelling; 2],
    nodes: usize,
    budget: &Budget,
    mut visit: impl FnMut(&[Id]),
) -> Limited<()> {
    let smaller = std::cmp::min_by_key(sides[0], sides[1], |side| side.len());
    let variables = 0..classes.signature.variables_of(sides.into_iter().flatten()).len() as u32;
    let weights = Vec::from_iter(variables.map(|x| smaller.iter().filter(|&&own| own == x).count().max(1)));
    classes.choose(&weights, nodes - smaller.len(), &mut Vec::new(), &mut |values, _| {
        visit(values);
        budget.spend(nodes.min(64))
    })
}

/// The class of a term under these `values` of its variables, if the table has it.
fn class_of(classes: &Classes<'_>, spelling: &[u32], values: &[Id]) -> Option<Id> {
    let of_variable = values.get(spelling[0] as usize).copied();
    of_variable.or_else(|| classes.table.get(&root(classes, spelling, values)?).copied())
}

/// Its outermost operator, on the classes of its operands.
fn root(classes: &Classes<'_>, spelling: &[u32], values: &[Id]) -> Option<Node> {
    let class = |node: Node| values.get(node.operator as usize).or_else(|| classes.table.get(&node)).copied();
    let root = classes.signature.fold(spelling, |operator, operands| {
        let operands =
            operands.into_iter().map(|operand: Option<Node>| class(operand?)).collect::<Option<_>>()?;
        Some(Node { operator, operands })
    });
    root.filter(|node| node.operator >= classes.signature.variables)
}

fn true_ones(
    terms: &mut Terms,
    classes: &Classes<'_>,
    pairs: Vec<[Id; 2]>,
    sought: Sought,
    found: &mut Found,
    budget: &Budget,
) -> Limited<Vec<[Id; 2]>> {
    let (mut proved, mut known) = (Vec::new(), FxHashMap::default());
    for pair in pairs {
        let law = classes.signature.law(pair.map(|class| &classes[class].spelling));
        // The same pair with other names has the same answer.
        let holds = match known.get(&law) {
            Some(&holds) => holds,
            None => {
                let holds = decide(
                    terms,
                    pair.map(|class| Language::Expression(classes[class].term)),
                    sought,
                    budget,
                )?;
                found.undecided.extend(holds.is_none().then(|| law.clone()));
                *known.entry(law).or_insert(holds == Some(true))
            }
        };
        proved.extend(holds.then_some(pair));
    }
    Ok(proved)
}

fn decide(
    terms: &mut Terms,
    sides: [Language<'_>; 2],
    sought: Sought,
    budget: &Budget,
) -> Limited<Option<bool>> {
    let ([inclusion], _) = compare(terms, sides, [&[Side::Left]], budget, &mut Recorder::off())?;
    if inclusion == Outcome::Proved || sought == Sought::Inclusions {
        return Ok(Some(inclusion == Outcome::Proved));
    }
    let refinement = || refines(terms, sides, &mut Pomsets::default(), budget, &mut Recorder::off());
    Ok(match budget.attempt(REFINEMENT_STEPS, refinement)? {
        Some(Refinement::Proved) => Some(true),
        Some(Refinement::Refuted(_)) => Some(false),
        Some(Refinement::Unknown { .. } | Refinement::Unconfirmed) | None => None,
    })
}

/// The best has the most variables, and then the fewest of the first `all` classes between its sides.
fn best_last(
    classes: &Classes<'_>,
    pairs: Vec<[Id; 2]>,
    all: usize,
    budget: &Budget,
) -> Limited<Vec<[Id; 2]>> {
    let mut ranked = Vec::new();
    for pair in pairs {
        budget.spend(1 + all / 16)?;
        let [lower, upper] = pair.map(|class| &classes[class]);
        let variables = classes.signature.variables_of(lower.spelling.iter().chain(&upper.spelling)).len();
        let between = classes.all[..all].iter().filter(|e| lower.may_be_below(e) && e.may_be_below(upper));
        ranked.push((variables, Reverse(between.count()), Reverse(pair)));
    }
    budget.sort(&mut ranked, Ord::cmp)?;
    Ok(ranked.into_iter().map(|(.., Reverse(pair))| pair).collect())
}

/// The pairs of classes that are known to follow from the laws.
struct Order<'a> {
    /// For each class, a bit for each that is above it; and the same for below.
    sets: [Vec<Vec<u64>>; 2],
    /// The nodes of each class, sorted by operator.
    nodes: Vec<Vec<&'a Node>>,
}

impl<'a> Order<'a> {
    fn new(classes: &'a Classes<'_>, budget: &Budget) -> Limited<Self> {
        let count = classes.all.len();
        budget.make_room(count.saturating_mul(count / 4))?;
        let mut nodes = vec![Vec::new(); count];
        classes.table.iter().for_each(|(node, &class)| nodes[usize::from(class)].push(node));
        nodes.iter_mut().for_each(|own| own.sort_by_key(|node| node.operator));
        let mut order = Self { sets: [0; 2].map(|_| vec![vec![0; count.div_ceil(64)]; count]), nodes };
        (0..count).for_each(|class| order.insert([class.into(); 2]));
        Ok(order)
    }

    fn insert(&mut self, pair: [Id; 2]) {
        let [lower, upper] = pair.map(usize::from);
        self.sets[0][lower][upper / 64] |= 1 << (upper % 64);
        self.sets[1][upper][lower / 64] |= 1 << (lower % 64);
    }

    fn has(&self, pair: [Id; 2]) -> bool {
        let [lower, upper] = pair.map(usize::from);
        self.sets[0][lower][upper / 64] >> (upper % 64) & 1 == 1
    }

    /// Takes in each of the `open` pairs that follows in any number of steps, through the others.
    fn remove_derived(&mut self, open: &mut Vec<[Id; 2]>, budget: &Budget) -> Limited<()> {
        loop {
            let before = open.len();
            for pair in std::mem::take(open) {
                if self.follows(pair, budget)? { self.insert(pair) } else { open.push(pair) }
            }
            if open.len() == before {
                return Ok(());
            }
        }
    }

    /// By one step of transitivity or of monotonicity.
    fn follows(&self, pair: [Id; 2], budget: &Budget) -> Limited<bool> {
        let [lower, upper] = pair.map(usize::from);
        budget.spend(1 + self.sets[0][lower].len() / 16)?;
        if self.has(pair) || self.sets[0][lower].iter().zip(&self.sets[1][upper]).any(|(x, y)| x & y != 0) {
            return Ok(true);
        }
        for node in &self.nodes[lower] {
            let others = &self.nodes[upper];
            let others = &others[others.partition_point(|other| other.operator < node.operator)..];
            let others = &others[..others.partition_point(|other| other.operator == node.operator)];
            budget.spend(1 + others.len() / 8)?;
            if others
                .iter()
                .any(|other| node.operands.iter().zip(&other.operands).all(|(&e, &f)| self.has([e, f])))
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
