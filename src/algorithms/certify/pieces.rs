//! Cuts atoms into pieces, each of which is wholly within the same heads of the upper side.
//!
//! The thread `(a + b)*` is within neither `a*` nor `(a + b)* · b · (a + b)*`, but each of two pieces of it is.
//! The *kind* of a word is the set of heads that have it, and a piece is what the search of pairs reads on
//! its way to the nodes of one least kind.

use super::finder::Finder;
use super::offers::Heads;
use super::pairs::{Aim, Search};
use crate::algorithms::translate::{Edge, Graph, Vertex};
use crate::base::limits::Limited;
use crate::base::{OrderedSet, is_subset};
use crate::checker::Target;
use crate::objects::term::{Composition, Form, Term};
use rustc_hash::FxHashMap;

impl Finder<'_> {
    /// The step from `e` to its normal view, with the sum of its pieces for each atom.
    pub(super) fn with_atoms_cut(&mut self, how: Composition, e: Term, uppers: &[Term]) -> Limited<usize> {
        let to_view = self.view(how, e)?;
        let heads = self.heads(how, uppers)?;
        let viewed = self.writer.sides(to_view)[1];
        let cut = self.replace_atoms(how, viewed, &heads, &mut FxHashMap::default())?;
        let finer = self.normal(self.writer.sides(cut)[1])?;
        Ok(self.writer.chain([e, finer], &[to_view, cut]))
    }

    fn replace_atoms(
        &mut self,
        how: Composition,
        e: Term,
        heads: &[Term],
        steps: &mut FxHashMap<Term, usize>,
    ) -> Limited<usize> {
        if let Some(&known) = steps.get(&e) {
            return Ok(known);
        }
        let form = self.terms.form(e);
        let step = self.budget.descend(|| {
            if form.composition() == Some(how.dual()) {
                return self.cut(how.dual(), e, heads);
            }
            let operands = form.try_map(|operand| self.replace_atoms(how, operand, heads, steps))?;
            self.writer.around(self.terms, operands)
        })?;
        steps.insert(e, step);
        Ok(step)
    }

    /// The compound heads that any state of the `uppers` can offer.
    fn heads(&mut self, how: Composition, uppers: &[Term]) -> Limited<Vec<Term>> {
        let mut heads = OrderedSet::default();
        let mut states = OrderedSet::from_iter(uppers.iter().copied());
        let mut most_owed = self.slack;
        for &upper in uppers {
            most_owed = most_owed.max(self.terms.facts(upper).letters);
        }
        let mut next = 0;
        while let Some(&state) = states.get_index(next) {
            self.budget.tick()?;
            let form = self.terms.form(state);
            if self.has_exchange {
                for offer in self.offers(how, Heads::Cuts, state)?.iter() {
                    heads.insert(offer.head);
                    if self.outline(offer.rest)?.least_events <= most_owed {
                        states.insert(offer.rest);
                    }
                }
            } else if form.composition() == Some(how.dual()) {
                // Each head is a subterm, which spares going through all sets of threads.
                heads.insert(state);
                states.extend(self.parts_alone(state)?.into_iter().map(|part| self.writer.sides(part)[0]));
            } else {
                states.extend(form.operands());
            }
            next += 1;
        }
        Ok(heads.into_iter().filter(|&head| !matches!(self.terms.form(head), Form::Letter(_))).collect())
    }

    /// The step from `atom`, a product of this level, to the sum of its pieces.
    fn cut(&mut self, how: Composition, atom: Term, heads: &[Term]) -> Limited<usize> {
        let mut partial = Vec::new();
        for &head in heads {
            if self.below(atom, head)?.is_none() {
                partial.push(head);
            }
        }
        if partial.is_empty() {
            return Ok(self.writer.same(atom));
        }
        let inside = self.with_atoms_cut(how, atom, &partial)?;
        let finer = self.writer.sides(inside)[1];
        let Some(search) = self.search(how, finer, &partial, Aim::Kinds)? else { return Ok(inside) };
        let groups = self.by_least_kind(&search)?;
        if groups.len() < 2 {
            return Ok(inside);
        }
        let mut pieces = Vec::new();
        for ends in &groups {
            pieces.push(self.paths(how, &search, ends)?);
        }
        let sum = self.terms.sum(&pieces, self.budget)?;
        let sum = self.normal(sum)?;
        Ok(match self.table(how, finer, sum)? {
            Some(table) => self.writer.chain([atom, sum], &[inside, table]),
            None => inside,
        })
    }

    /// The nodes at which the lower side stops, each with a least kind that is within its own.
    fn by_least_kind(&self, search: &Search) -> Limited<Vec<Vec<usize>>> {
        let mut ends = Vec::new();
        for (place, node) in
            search.nodes.iter().enumerate().filter(|(_, node)| self.terms.nullable(node.lower))
        {
            self.budget.spend(node.upper.len())?;
            let states = node.upper.iter().map(|&state| search.states[state]);
            let mut kind =
                Vec::from_iter(states.filter(|&(_, e)| self.terms.nullable(e)).map(|(side, _)| side));
            kind.sort_unstable();
            kind.dedup();
            ends.push((kind, place));
        }
        ends.sort_by_key(|(kind, _)| kind.len());
        let mut groups = Vec::<(Vec<usize>, Vec<usize>)>::new();
        for (kind, place) in ends {
            self.budget.spend(groups.len())?;
            match groups.iter_mut().find(|(least, _)| is_subset(least, &kind)) {
                Some((_, nodes)) => nodes.push(place),
                None => groups.push((kind, vec![place])),
            }
        }
        Ok(groups.into_iter().map(|(_, nodes)| nodes).collect())
    }

    /// An expression for what the search reads on its way to these nodes.
    fn paths(&mut self, how: Composition, search: &Search, ends: &[usize]) -> Limited<Term> {
        let vertex = |node: usize| Vertex(node + 2);
        let mut edges = Vec::new();
        for &target in &search.start {
            if let Target::Pair(to) = target {
                edges.push(Edge { from: Vertex::SOURCE, label: Term::ONE, to: vertex(to) });
            }
        }
        for (from, node) in search.nodes.iter().enumerate() {
            for &(label, target) in &node.edges {
                if let Target::Pair(to) = target {
                    edges.push(Edge { from: vertex(from), label, to: vertex(to) });
                }
            }
        }
        edges.extend(ends.iter().map(|&end| Edge { from: vertex(end), label: Term::ONE, to: Vertex::SINK }));
        let mut graph = Graph::of(how);
        for edge in edges {
            self.budget.tick()?;
            graph.connect(self.terms, edge);
        }
        graph.eliminate_cheapest(0, self.terms, self.budget, |_, _| {})?;
        Ok(graph.result())
    }
}
