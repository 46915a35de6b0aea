//! Reads an accepting path of a branching automaton off the chart that decides membership.

use super::chart::{Parser, Tree};
use super::explain::{MembershipStep, TraceRule, yields};
use crate::algorithms::equations::paths::{Move, Paths};
use crate::algorithms::equations::smallest::Smallest;
use crate::algorithms::equations::system::Node;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::branching::{Branching, Junction, State};
use crate::objects::derivative::Label;
use crate::objects::pomset::{Pomset, Pomsets};
use crate::objects::term::{Term, Terms};
use rustc_hash::FxHashMap;

/// Records an accepting path that reads `u`, and says whether there is one.
pub fn explain_path(
    terms: &mut Terms,
    automaton: &Branching,
    pomsets: &Pomsets,
    u: Pomset,
    budget: &Budget,
    recorder: &mut Recorder<MembershipStep>,
) -> Limited<bool> {
    if u == Pomset::EMPTY {
        let Some(&start) = automaton.starts.intersection(&automaton.accepting).next() else {
            return Ok(false);
        };
        let from = terms.symbol(automaton.name(start));
        let rule = TraceRule::Trivial;
        recorder.record(|| MembershipStep::Trace { depth: 0, from, read: Term::ONE, to: from, rule });
        return Ok(true);
    }
    let Paths { system, root, moves } = Paths::of(automaton, budget)?;
    let smallest = Smallest::of(&system, budget)?;
    let mut parser = Parser::new(system, smallest, true, budget)?;
    let Some(tree) = parser.parse(pomsets, root, u, budget)? else { return Ok(false) };
    let moves = moves.into_iter().map(|(taken, node)| (node, taken)).collect();
    let yields = yields(terms, &parser, budget)?;
    Reader { automaton, parser: &parser, moves, yields, terms, budget, recorder }.path(tree, 0)?;
    Ok(true)
}

struct Reader<'a> {
    automaton: &'a Branching,
    parser: &'a Parser,
    moves: FxHashMap<Node, Move>,
    yields: Vec<Term>,
    terms: &'a mut Terms,
    budget: &'a Budget,
    recorder: &'a mut Recorder<MembershipStep>,
}

impl Reader<'_> {
    /// The outermost derivations within `root` whose nodes `is_wanted` holds of, from the left.
    fn outermost(&self, root: Tree, is_wanted: impl Fn(Node) -> bool) -> Limited<Vec<Tree>> {
        let mut found = Vec::new();
        let mut pending = vec![root];
        while let Some(tree) = pending.pop() {
            self.budget.tick()?;
            let branch = self.parser.trees[tree.index()];
            if is_wanted(branch.node) {
                found.push(tree);
            } else {
                pending.extend(branch.children.into_iter().rev().flatten());
            }
        }
        Ok(found)
    }

    fn move_of(&self, tree: Tree) -> Move {
        self.moves[&self.parser.trees[tree.index()].node]
    }

    fn path(&mut self, tree: Tree, mut depth: usize) -> Limited<()> {
        let moves = self.outermost(tree, |node| self.moves.contains_key(&node))?;
        if let [first, .., last] = moves[..] {
            let [from, _] = self.move_of(first).ends(self.automaton);
            let [_, to] = self.move_of(last).ends(self.automaton);
            self.record(tree, [from, to], TraceRule::Sequence, depth);
            depth += 1;
        }
        moves.into_iter().try_for_each(|part| self.one_move(part, depth))
    }

    fn one_move(&mut self, tree: Tree, depth: usize) -> Limited<()> {
        let automaton = self.automaton;
        let taken = self.move_of(tree);
        let rule = match taken {
            Move::Step(step) => TraceRule::Unit(Label::Letter(automaton.steps[step].letter)),
            Move::Branch { fork, join } => TraceRule::Branch {
                forked: self.threads(&automaton.forks[fork])?,
                joined: self.threads(&automaton.joins[join])?,
            },
        };
        self.record(tree, taken.ends(automaton), rule, depth);
        for thread in self.outermost(tree, |node| self.parser.system.name(node).is_some())? {
            self.budget.descend(|| self.path(thread, depth + 1))?;
        }
        Ok(())
    }

    fn threads(&mut self, junction: &Junction) -> Limited<Term> {
        let symbols =
            Vec::from_iter(junction.threads.iter().map(|&q| self.terms.symbol(self.automaton.name(q))));
        self.terms.sum(&symbols, self.budget)
    }

    fn record(&mut self, tree: Tree, ends: [State; 2], rule: TraceRule, depth: usize) {
        let [from, to] = ends.map(|q| self.terms.symbol(self.automaton.name(q)));
        let read = self.yields[tree.index()];
        self.recorder.record(|| MembershipStep::Trace { depth, from, read, to, rule });
    }
}
