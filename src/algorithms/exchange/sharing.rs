//! Fewer positions for the same language: simplifying an expression, and merging bisimilar nodes.
//!
//! The positions of `n` threads of `k` states number `kⁿ`, so one needless state in each thread, as the
//! syntactic automaton has for `a*` and `1 · a*`, costs a factor of `2ⁿ`. Merging also lets equal
//! threads be seen as equal, and so as interchangeable.

use crate::algorithms::equations::bisimulation::{Move, refine};
use crate::algorithms::equations::smallest::Smallest;
use crate::algorithms::equations::system::{Node, System};
use crate::algorithms::simplify::Simplifier;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::thresholds::{MERGING_STEPS_PER_NODE, SIMPLIFYING_EFFORT};
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::term::{Form, Term, Terms};

/// A simpler expression for the same language, if one is found quickly.
pub fn shortened(terms: &mut Terms, e: Term, budget: &Budget) -> Limited<Option<Term>> {
    let simplify = || Simplifier::new(terms, budget).simplify_if_feasible(e);
    Ok(budget.attempt(SIMPLIFYING_EFFORT, simplify)?.filter(|&f| f != e))
}

/// A system for the same language, and its root. `None` if merging is too slow.
pub fn merge_bisimilar(
    system: &System,
    smallest: &Smallest,
    root: Node,
    budget: &Budget,
) -> Limited<Option<(System, Node)>> {
    budget.attempt(MERGING_STEPS_PER_NODE * system.len() as u64, || merge(system, smallest, root, budget))
}

fn merge(system: &System, smallest: &Smallest, root: Node, budget: &Budget) -> Limited<(System, Node)> {
    // The root and the operands of products are numbered, and each is a sum of forms over those numbers.
    let (mut nodes, components) = (OrderedSet::from_iter([root]), system.components(&[root], budget)?);
    let mut sums: Vec<Vec<Form<usize>>> = Vec::new();
    while let Some(&node) = nodes.get_index(sums.len()) {
        let mut summands = summands(system, node, budget)?;
        // A summand on a cycle with the node may owe its empty pomset to the very `1` in question.
        let has_one = |x: &Node| smallest.nullable(*x) && !components.together(x.index(), node.index());
        if smallest.nullable(node) && summands != [node] && !summands.iter().any(has_one) {
            summands.insert(0, Node::ONE);
        }
        let forms = summands.into_iter().map(|x| system.form(x));
        sums.push(forms.map(|form| form.try_map(|x| Ok(nodes.insert_full(x).0))).collect::<Limited<_>>()?);
    }
    let classes = refine(
        vec![0; sums.len()],
        |item| sums[item].iter().flat_map(|form| form.operands()),
        |item, classes| sums[item].iter().map(|&form| signature(form, classes)).collect(),
        budget,
    )?;
    let mut representatives = OrderedMap::default();
    for (item, &class) in classes.iter().enumerate() {
        let chosen = representatives.entry(class).or_insert(item);
        if system.name(nodes[*chosen]).is_none() && system.name(nodes[item]).is_some() {
            *chosen = item;
        }
    }
    let mut merged = System::default();
    let mut declare = |item: usize| match system.name(nodes[item]) {
        Some(name) => merged.declare(name),
        None => merged.push(Form::Zero),
    };
    let node_of: OrderedMap<usize, Node> =
        representatives.iter().map(|(&class, &item)| (class, declare(item))).collect();
    for (class, item) in representatives {
        budget.spend(sums[item].len())?;
        let forms = sums[item].iter().map(|form| form.try_map(|x| Ok(node_of[&classes[x]])));
        let forms = forms.collect::<Limited<OrderedSet<_>>>()?;
        if forms.len() == 1 {
            merged.set(node_of[&class], forms[0]);
        } else {
            let alternatives = forms.into_iter().map(|form| merged.push(form)).collect();
            merged.define(node_of[&class], alternatives);
        }
    }
    Ok((merged, node_of[&classes[0]]))
}

/// What `node` is a sum of, without `1`.
fn summands(system: &System, node: Node, budget: &Budget) -> Limited<Vec<Node>> {
    let (mut seen, mut pending, mut found) = (OrderedSet::default(), vec![node], Vec::new());
    while let Some(node) = pending.pop() {
        budget.tick()?;
        match system.form(node) {
            _ if !seen.insert(node) => {}
            Form::Zero | Form::One => {}
            Form::Sum(x, y) => pending.extend([y, x]),
            _ => found.push(node),
        }
    }
    Ok(found)
}

fn signature(form: Form<usize>, classes: &[usize]) -> Move {
    match form {
        Form::Zero | Form::Sum(..) | Form::One => (0, [0; 3]),
        Form::Letter(a) => (1, [a.index(), 0, 0]),
        Form::Seq(x, y) => (2, [classes[x], classes[y], 0]),
        Form::Par(x, y) => (3, [classes[x].min(classes[y]), classes[x].max(classes[y]), 0]),
        Form::Star(x) => (4, [classes[x], 0, 0]),
        Form::Dagger(x) => (5, [classes[x], 0, 0]),
    }
}
