//! Bisimilar nodes of a system, which have the same equations but for names, empty operands and unit rules.
//!
//! That is all that the translations of Theorem 6.1 change. They are found by partition refinement: the
//! coarsest partition in which each class agrees on a signature.

use super::recursion::Analysis;
use super::smallest::Smallest;
use super::system::{Node, System};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::slice_table::SliceTable;
use crate::base::thresholds::MERGING_STEPS_PER_NODE;
use crate::base::{OrderedMap, OrderedSet};
use crate::objects::term::Form;

/// One line of a signature: a constructor or letter, and the classes of up to three successors.
pub type Observation = (usize, [usize; 3]);

/// Refines `classes` until members of a class have the same set of observations. `observe` reads the classes
/// of an item's `successors` alone, so each round only looks again at the items whose successors have
/// moved, and a long chain costs its length and not the square of it.
pub fn refine<Successors: Iterator<Item = usize>>(
    mut classes: Vec<usize>,
    successors: impl Fn(usize) -> Successors,
    observe: impl Fn(usize, &[usize]) -> Vec<Observation>,
    budget: &Budget,
) -> Limited<Vec<usize>> {
    // Each item with one that reads its class.
    let mut readers = Vec::with_capacity(2 * classes.len());
    let mut sizes = Vec::with_capacity(classes.len() + 2);
    sizes.resize(classes.iter().max().map_or(0, |last| last + 1), 0);
    for (item, &class) in classes.iter().enumerate() {
        budget.tick()?;
        readers.extend(successors(item).map(|next| (next, item)));
        sizes[class] += 1;
    }
    readers.sort_unstable();
    let mut doubted: Vec<usize> = (0..classes.len()).collect();
    // Each doubted item, after its class and the number of its signature.
    let mut signed = Vec::with_capacity(classes.len());
    while !doubted.is_empty() {
        let mut signatures = SliceTable::default();
        signed.clear();
        for item in doubted.drain(..).filter(|&item| sizes[classes[item]] > 1) {
            let mut signature = observe(item, &classes);
            budget.spend(4 + signature.len())?;
            signature.sort_unstable();
            signature.dedup();
            signed.push((classes[item], signatures.intern(&signature).0, item));
        }
        signed.sort_unstable();
        for members in signed.chunk_by(|a, b| a.0 == b.0) {
            let (class, groups) = (members[0].0, members.chunk_by(|a, b| a.1 == b.1));
            // The members not in doubt keep the class's number; if there are none, the largest group does.
            let staying =
                groups.clone().filter(|_| members.len() == sizes[class]).max_by_key(|group| group.len());
            for group in groups.filter(|&group| Some(group[0]) != staying.map(|staying| staying[0])) {
                budget.spend(group.len())?;
                sizes[class] -= group.len();
                sizes.push(group.len());
                for &(.., item) in group {
                    classes[item] = sizes.len() - 1;
                    let from = readers.partition_point(|&(read, _)| read < item);
                    doubted
                        .extend(readers[from..].iter().take_while(|pair| pair.0 == item).map(|pair| pair.1));
                }
            }
        }
        doubted.sort_unstable();
        doubted.dedup();
    }
    Ok(classes)
}

/// Some roots, and the operands of the products and closures below them, by their places in `nodes`.
struct Bisimulation {
    nodes: OrderedSet<Node>,
    /// The forms that each is a sum of.
    sums: Vec<Vec<Form<usize>>>,
    classes: Vec<usize>,
}

impl Bisimulation {
    /// `tidy` may replace the summands of a node by others with the same sum.
    fn of(
        system: &System,
        roots: &[Node],
        tidy: impl Fn(Node, &mut Vec<Node>),
        budget: &Budget,
    ) -> Limited<Self> {
        let mut nodes: OrderedSet<Node> = roots.iter().copied().collect();
        let mut sums: Vec<Vec<Form<usize>>> = Vec::new();
        while let Some(&node) = nodes.get_index(sums.len()) {
            let (mut seen, mut pending, mut summands) = (OrderedSet::default(), vec![node], Vec::new());
            while let Some(part) = pending.pop() {
                budget.tick()?;
                match system.form(part) {
                    _ if !seen.insert(part) => {}
                    Form::Zero => {}
                    Form::Sum(x, y) => pending.extend([y, x]),
                    _ => summands.push(part),
                }
            }
            tidy(node, &mut summands);
            let forms = summands.into_iter().map(|x| system.form(x).try_map(|y| Ok(nodes.insert_full(y).0)));
            sums.push(forms.collect::<Limited<_>>()?);
        }
        let observe = |item: usize, class: &[usize]| {
            Vec::from_iter(sums[item].iter().map(|&form| match form {
                Form::Zero | Form::One | Form::Sum(..) => (0, [0; 3]),
                Form::Letter(a) => (1, [a.index(), 0, 0]),
                Form::Seq(x, y) => (2, [class[x], class[y], 0]),
                Form::Par(x, y) => (3, [class[x].min(class[y]), class[x].max(class[y]), 0]),
                Form::Star(x) => (4, [class[x], 0, 0]),
                Form::Dagger(x) => (5, [class[x], 0, 0]),
            }))
        };
        let successors = |item: usize| sums[item].iter().flat_map(|form| form.operands());
        let classes = refine(vec![0; sums.len()], successors, observe, budget)?;
        Ok(Self { nodes, sums, classes })
    }
}

/// The class of each root, and of each operand of a product or closure below them. Nodes of one class
/// have the same language.
pub fn bisimilar_nodes(analysis: &Analysis, budget: &Budget) -> Limited<OrderedMap<Node, usize>> {
    let Bisimulation { nodes, classes, .. } =
        Bisimulation::of(&analysis.system, &analysis.roots, |_, _| {}, budget)?;
    Ok(nodes.into_iter().zip(classes).collect())
}

/// Whether the roots are bisimilar. If so, each derivation from one is one from the other.
pub fn same_equations(analysis: &Analysis, budget: &Budget) -> Limited<bool> {
    let classes = bisimilar_nodes(analysis, budget)?;
    Ok(analysis.roots.iter().all(|root| classes[root] == classes[0]))
}

/// A system for the same language with one node for each class, and its root. `None` if that is too slow.
pub fn merge_bisimilar(
    system: &System,
    smallest: &Smallest,
    root: Node,
    budget: &Budget,
) -> Limited<Option<(System, Node)>> {
    budget.attempt(MERGING_STEPS_PER_NODE * system.len() as u64, || merge(system, smallest, root, budget))
}

fn merge(system: &System, smallest: &Smallest, root: Node, budget: &Budget) -> Limited<(System, Node)> {
    let components = system.components(&[root], budget)?;
    let keep_one_if_needed = |node: Node, summands: &mut Vec<Node>| {
        summands.retain(|&x| system.form(x) != Form::One);
        // A summand on a cycle with the node may owe its empty pomset to the very `1` in question.
        let has_one = |x: &Node| smallest.nullable(*x) && !components.together(x.index(), node.index());
        if smallest.nullable(node) && *summands != [node] && !summands.iter().any(has_one) {
            summands.insert(0, Node::ONE);
        }
    };
    let Bisimulation { nodes, sums, classes } =
        Bisimulation::of(system, &[root], keep_one_if_needed, budget)?;
    let mut representatives = OrderedMap::default();
    for (item, &class) in classes.iter().enumerate() {
        let chosen = representatives.entry(class).or_insert(item);
        if system.name(nodes[*chosen]).is_none() && system.name(nodes[item]).is_some() {
            *chosen = item;
        }
    }
    let mut merged = System::default();
    let mut declare = |item: usize| merged.placeholder(system.name(nodes[item]));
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
