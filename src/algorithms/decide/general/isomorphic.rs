//! Proves two systems equal when their equations are the same but for names, empty operands and
//! unit rules. This is what the translations of Theorem 6.1 change.

use crate::algorithms::equations::bisimulation::refine;
use crate::algorithms::equations::recursion::Analysis;
use crate::algorithms::equations::system::Node;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::term::Form;
use rustc_hash::FxHashSet;

/// Whether the two roots are bisimilar. If so, each derivation from one is one from the other.
pub fn same_equations(analysis: &Analysis, budget: &Budget) -> Limited<bool> {
    let classes = bisimilar_nodes(analysis, budget)?;
    Ok(analysis.roots.iter().all(|root| classes[root] == classes[0]))
}

/// The class of each root, and of each operand of a product or closure below them. Nodes of one class
/// have the same language.
pub fn bisimilar_nodes(analysis: &Analysis, budget: &Budget) -> Limited<OrderedMap<Node, usize>> {
    let system = &analysis.system;
    let mut nodes: OrderedSet<Node> = analysis.roots.iter().copied().collect();
    // For each node, the forms that it is a sum of, with their operands as places in `nodes`.
    let mut alternatives: Vec<Vec<Form<usize>>> = Vec::new();
    while let Some(&node) = nodes.get_index(alternatives.len()) {
        let (mut forms, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![node]);
        while let Some(part) = pending.pop() {
            budget.tick()?;
            match system.form(part) {
                _ if !seen.insert(part) => {}
                Form::Zero => {}
                Form::Sum(x, y) => pending.extend([x, y]),
                form => forms.push(form.try_map(|operand| Ok(nodes.insert_full(operand).0))?),
            }
        }
        alternatives.push(forms);
    }
    let moves = |item: usize, class: &[usize]| {
        Vec::from_iter(alternatives[item].iter().map(|&form| match form {
            Form::Letter(a) => (0, [a.index(), 0, 0]),
            Form::Seq(x, y) => (1, [class[x], class[y], 0]),
            Form::Par(x, y) => (2, [class[x].min(class[y]), class[x].max(class[y]), 0]),
            Form::Star(x) => (3, [class[x], 0, 0]),
            Form::Dagger(x) => (4, [class[x], 0, 0]),
            Form::Zero | Form::One | Form::Sum(..) => (5, [0; 3]),
        }))
    };
    let successors = |item: usize| alternatives[item].iter().flat_map(|form| form.operands());
    let classes = refine(vec![0; nodes.len()], successors, moves, budget)?;
    Ok(nodes.into_iter().zip(classes).collect())
}
