//! Whether an equation follows from the laws so far, by equality saturation (Willsey and others, *egg*, 2021).
//!
//! Each question gets a small e-graph of its own, in which the laws are applied in both directions. One
//! e-graph of all terms was turned down: it would have no room left for the larger terms that a proof goes
//! through. What earlier questions have shown is not derived again, but looked up in the table of classes.
//!
//! Laws such as `x* = 1 + x · x*` would fill any e-graph before the useful steps had their turn. So a step is
//! taken only if the whole term stays within a size, and that size grows only when no such step is left.

use super::classes::Classes;
use super::signature::{Law, Node, Signature, Spelling};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use egg::{Analysis, DidMerge, EGraph, ENodeOrVar, Id, Pattern, PatternAst, Searcher, Subst, Var};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// How far one question is pursued: by how many nodes a term may grow, and the nodes and matches of the
/// e-graph. More gives a shorter list, later.
const MOST_GROWTH: usize = 6;
const MOST_NODES: usize = 1000;
const MOST_MATCHES: usize = 200000;

/// The laws, as what to look for and what to add beside it.
#[derive(Default)]
pub struct Rules(Vec<(Pattern<Node>, PatternAst<Node>)>);

impl Rules {
    pub fn add(&mut self, signature: &Signature, [larger, smaller]: &Law) {
        self.add_rule(signature, larger, smaller);
        // The other direction may have to guess a term.
        let is_rule = signature.variables_of(larger).is_subset(&signature.variables_of(smaller));
        if is_rule && signature.law([smaller, larger]).each_ref() != [larger, smaller] {
            self.add_rule(signature, smaller, larger);
        }
    }

    fn add_rule(&mut self, signature: &Signature, from: &Spelling, to: &Spelling) {
        let matched = signature.variables_of(from);
        let [from, to] = [from, to].map(|side| {
            let mut pattern = PatternAst::default();
            signature.fold(side, |operator, operands| {
                pattern.add(match matched.contains(&operator) {
                    true => ENodeOrVar::Var(Var::from_u32(operator)),
                    false => ENodeOrVar::ENode(Node { operator, operands }),
                })
            });
            pattern
        });
        self.0.push((Pattern::new(from), to));
    }

    /// Whether the two sides of `law` are found to be equal. `egg::Runner` would look at the clock.
    pub fn derive(&self, classes: &Classes<'_>, law: &Law, budget: &Budget) -> Limited<bool> {
        let mut graph = EGraph::new(Known { classes, places: FxHashMap::default() });
        let [left, right] = law.each_ref().map(|side| add(&mut graph, side));
        let (mut growth, mut matches) = (0, 0);
        loop {
            graph.rebuild();
            let is_derived = graph.find(left) == graph.find(right);
            if is_derived || growth > MOST_GROWTH || graph.total_size() > MOST_NODES || matches > MOST_MATCHES
            {
                return Ok(is_derived);
            }
            let (sizes, mut steps) = (Sizes::of(&graph, [left, right], budget)?, Vec::new());
            let room = |class| (law[0].len() + growth).saturating_sub(sizes.around(class));
            let mut classes =
                Vec::from_iter(graph.classes().map(|class| (Reverse(room(class.id)), class.id)));
            classes.sort_unstable();
            for (from, to) in &self.0 {
                for &(Reverse(room), class) in classes.iter().take_while(|(room, _)| room.0 >= to.len()) {
                    let found =
                        from.search_eclass_with_limit(&graph, class, MOST_MATCHES.saturating_sub(matches));
                    let found = found.map_or(Vec::new(), |found| found.substs);
                    budget.spend(1 + found.len())?;
                    matches += found.len();
                    let fitting = found.into_iter().filter(|values| sizes.of_instance(to, values) <= room);
                    steps.extend(fitting.map(|values| (class, to, values)));
                }
            }
            let mut is_changed = false;
            for (class, to, values) in steps {
                let equal = graph.add_instantiation(to, &values);
                is_changed |= graph.union(class, equal);
                if graph.find(left) == graph.find(right) {
                    return Ok(true);
                }
            }
            growth += usize::from(!is_changed);
        }
    }
}

/// By class of the e-graph, the nodes of its smallest term, and of the smallest context that makes it a side.
struct Sizes {
    own: Vec<usize>,
    around: Vec<usize>,
}

impl Sizes {
    fn of(graph: &EGraph<Node, Known<'_>>, sides: [Id; 2], budget: &Budget) -> Limited<Self> {
        let [mut own, mut around] = [0; 2].map(|_| vec![u16::MAX as usize; graph.nodes().len()]);
        sides.into_iter().for_each(|side| around[usize::from(graph.find(side))] = 0);
        let mut is_changed = true;
        while std::mem::take(&mut is_changed) {
            budget.spend(graph.total_size())?;
            for (class, node) in
                graph.classes().flat_map(|class| class.iter().map(|node| (usize::from(class.id), node)))
            {
                let mut lower = |known: &mut usize, size: usize| {
                    is_changed |= std::mem::replace(known, size.min(*known)) > size
                };
                let operands = node.operands.iter().map(|&operand| usize::from(operand));
                let size = 1 + operands.clone().map(|operand| own[operand]).sum::<usize>();
                for operand in operands {
                    let context = around[class] + size - own[operand];
                    lower(&mut around[operand], context);
                }
                lower(&mut own[class], size);
            }
        }
        Ok(Self { own, around })
    }

    fn around(&self, class: Id) -> usize {
        self.around[usize::from(class)]
    }

    fn of_instance(&self, pattern: &PatternAst<Node>, values: &Subst) -> usize {
        let size =
            |part: &_| if let ENodeOrVar::Var(x) = *part { self.own[usize::from(values[x])] } else { 1 };
        pattern.iter().map(size).sum()
    }
}

fn add(graph: &mut EGraph<Node, Known<'_>>, spelling: &Spelling) -> Id {
    let signature = graph.analysis.classes.signature;
    signature.fold(spelling, |operator, operands| graph.add(Node { operator, operands }))
}

/// Joins each term that the table knows to its representative.
struct Known<'a> {
    classes: &'a Classes<'a>,
    /// Where each class is in the e-graph.
    places: FxHashMap<Id, Id>,
}

impl Analysis<Node> for Known<'_> {
    type Data = Option<Id>;

    fn make(graph: &mut EGraph<Node, Self>, node: &Node, _: Id) -> Option<Id> {
        let operands = node.operands.iter().map(|&operand| graph[operand].data).collect::<Option<_>>()?;
        graph.analysis.classes.table.get(&Node { operator: node.operator, operands }).copied()
    }

    fn merge(&mut self, own: &mut Option<Id>, other: Option<Id>) -> DidMerge {
        egg::merge_max(own, other)
    }

    fn modify(graph: &mut EGraph<Node, Self>, id: Id) {
        let (Some(class), classes) = (graph[id].data, graph.analysis.classes) else { return };
        let place = match graph.analysis.places.insert(class, id) {
            Some(place) => place,
            None => add(graph, &classes[class].spelling),
        };
        graph.union(place, id);
    }
}
