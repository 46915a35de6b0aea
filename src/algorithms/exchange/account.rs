//! Reads a finished search: its witness, and the steps that explain its answer.

use super::outcome::{RefinementStep, Stage};
use super::search::{Goal, ItemId, Piece, Search};
use super::sets::Set;
use super::writer::write_position;
use crate::algorithms::equations::system::{Describer, Node};
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::recorder::Recorder;
use crate::objects::term::{Form, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};

/// A step names at most this many of the positions of a set.
const POSITIONS_TOLD: usize = 4;

pub struct Account<'a> {
    search: &'a Search<'a>,
    terms: &'a mut Terms,
    budget: &'a Budget,

    read: FxHashMap<ItemId, Term>,
}

impl<'a> Account<'a> {
    pub fn new(search: &'a Search<'a>, terms: &'a mut Terms, budget: &'a Budget) -> Self {
        Self { search, terms, budget, read: FxHashMap::default() }
    }

    /// The pomset that a call has read up to `id`.
    pub fn read_up_to(&mut self, id: ItemId) -> Limited<Term> {
        if let Some(&known) = self.read.get(&id) {
            return Ok(known);
        }
        let pieces = self.path(id)?.into_iter().map(|(piece, _)| self.piece(piece));
        let pieces = pieces.collect::<Limited<Vec<_>>>()?;
        let read = self.terms.product(self.search.composition(id), &pieces, self.budget)?;
        self.read.insert(id, read);
        Ok(read)
    }

    /// The pieces that lead to `id`, each with the set after it.
    fn path(&self, mut id: ItemId) -> Limited<Vec<(Piece, Set)>> {
        let mut path = Vec::new();
        while let Some((before, piece)) = self.search.item(id).last {
            self.budget.tick()?;
            path.push((piece, self.search.item(id).set));
            id = before;
        }
        path.reverse();
        Ok(path)
    }

    fn piece(&mut self, piece: Piece) -> Limited<Term> {
        match piece {
            Piece::Letter(a) => Ok(self.terms.make(Form::Letter(a))),
            Piece::Call(id) => self.budget.descend(|| self.read_up_to(id)),
        }
    }

    /// Follows the witness that ends at `id`, until the specification is stuck.
    pub fn tell_failure(&mut self, id: ItemId, recorder: &mut Recorder<RefinementStep>) -> Limited<()> {
        for (piece, set) in self.path(id)? {
            recorder.try_record(|| {
                let read = self.piece(piece)?;
                self.stage(read, None, set).map(RefinementStep::Followed)
            })?;
            if set == Set::STUCK {
                break;
            }
        }
        Ok(())
    }

    /// Lists what the two sides can have left after the same pomset, which is the invariant of the proof.
    pub fn tell_proof(&mut self, recorder: &mut Recorder<RefinementStep>) -> Limited<()> {
        let (system, mut told) = (&self.search.left.system, FxHashSet::default());
        let mut describer = Describer::new(system, self.budget);
        let is_ignored =
            |&node: &Node| matches!(system.form(node), Form::Letter(a) if self.search.ignores(a));
        system.nodes().filter(is_ignored).for_each(|node| describer.assume(node, Term::ONE));
        for &id in &self.search.kept {
            let item = self.search.item(id);
            // The items that follow from this one without reading anything have the same last piece.
            let source = item.last.map(|(before, _)| before);
            if item.goal == Goal::Return || told.insert((source, item.set)) {
                recorder.try_record(|| {
                    let left = match item.goal {
                        Goal::Member(node, _) => Some(describer.term(self.terms, node)?),
                        _ => None,
                    };
                    let read = self.read_up_to(id)?;
                    self.stage(read, left, item.set).map(RefinementStep::Reached)
                })?;
            }
        }
        Ok(())
    }

    fn stage(&mut self, read: Term, left: Option<Term>, set: Set) -> Limited<Stage> {
        let mut members = self.search.sets.members(set).to_vec();
        members.sort_by_key(|&at| (self.search.sets.net.positions.facts(at).events, at));
        let told = members
            .iter()
            .take(POSITIONS_TOLD)
            .map(|&at| write_position(self.terms, &self.search.sets.net, at, self.budget));
        let right = told.collect::<Limited<Vec<_>>>()?;
        Ok(Stage { read, left, untold: members.len() - right.len(), right })
    }
}
