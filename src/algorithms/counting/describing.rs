//! The kinds of a language as classes without ambiguity.
//!
//! A word has one path through its level's deterministic automaton. A multiset has one way through the stages of its
//! classifier, but a cell is a union of linear sets that may overlap. So a cell is read one atom at a time, and each
//! number of that atom leads to one set of what may follow. Those sets mostly repeat soon, and then the numbers are
//! progressions; if they do not, the numbers end with the events that are wanted.

use super::classes::{Class, Classes, Construction, Progression};
use crate::algorithms::combine::alphabets::Selection;
use crate::algorithms::combine::kinds::{Kinds, LevelKinds};
use crate::algorithms::multiset::classifier::{Classifier, Stage};
use crate::algorithms::semilinear::monoid::{Vector, size};
use crate::algorithms::semilinear::{Linear, Semilinear};
use crate::algorithms::words::nfa::Nfa;
use crate::base::OrderedSet;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::Composition;
use rustc_hash::FxHashMap;

/// Classes that are right up to `most_events`, and that of the whole language, whose lists are sequences.
pub fn describe(kinds: &Kinds, most_events: u64, budget: &Budget) -> Limited<(Classes, Class)> {
    let top = kinds.top(|operands| !operands.is_empty(), budget)?;
    let backwards = top.reversed(budget)?;
    let mut describer = Describer {
        kinds,
        top: &backwards,
        most_events,
        budget,
        classes: Classes::default(),
        selections: FxHashMap::default(),
        declared: FxHashMap::default(),
        pending: Vec::new(),
    };
    let mut members = Vec::new();
    for &end in &backwards.starts {
        members.push(describer.declare(Wanted::Words { depth: 0, end }));
        if backwards.accepts(end) {
            members.push(Class::EMPTY);
        }
    }
    let whole = describer.classes.union(members);
    while let Some((wanted, class)) = describer.pending.pop() {
        budget.tick()?;
        let construction = describer.construction(wanted)?;
        describer.classes.define(class, construction);
    }
    Ok((describer.classes, whole))
}

/// A class that can be part of a cycle.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Wanted {
    Kind {
        depth: usize,
        kind: u32,
    },
    /// The words of one or more symbols that lead to a state, and those of two or more.
    Words {
        depth: usize,
        end: u32,
    },
    LongWords {
        depth: usize,
        end: u32,
    },
}

struct Describer<'a> {
    kinds: &'a Kinds,
    /// The automaton of the top level, reversed.
    top: &'a Nfa,
    most_events: u64,
    budget: &'a Budget,
    classes: Classes,
    selections: FxHashMap<(usize, Selection), Class>,
    declared: FxHashMap<Wanted, Class>,
    pending: Vec<(Wanted, Class)>,
}

impl<'a> Describer<'a> {
    fn declare(&mut self, wanted: Wanted) -> Class {
        *self.declared.entry(wanted).or_insert_with(|| {
            let class = self.classes.declare();
            self.pending.push((wanted, class));
            class
        })
    }

    /// For a selection that the level at `depth` reads.
    fn selection(&mut self, depth: usize, selection: &Selection) -> Class {
        let key = (self.kinds.below(depth), selection.clone());
        if let Some(&known) = self.selections.get(&key) {
            return known;
        }
        let mut members = Vec::new();
        if !selection.letters.is_empty() {
            let letters = selection.letters.iter().map(|&symbol| self.kinds.labels.letter(symbol));
            members.push(self.classes.add(Construction::Letters(letters.collect())));
        }
        members.extend(selection.kinds.iter().map(|&kind| self.declare(Wanted::Kind { depth: key.0, kind })));
        let class = self.classes.union(members);
        self.selections.insert(key, class);
        class
    }

    /// The automaton of a word level, reversed.
    fn backwards(&self, depth: usize) -> &'a Nfa {
        match (depth > 0).then(|| self.kinds.at(depth)) {
            Some(LevelKinds::Words(words)) => &words.reversed,
            _ => self.top,
        }
    }

    fn construction(&mut self, wanted: Wanted) -> Limited<Construction> {
        let mut members = Vec::new();
        match wanted {
            Wanted::Words { depth, end } | Wanted::LongWords { depth, end } => {
                let backwards = self.backwards(depth);
                self.budget.spend(backwards.edges(end).len())?;
                let is_long = matches!(wanted, Wanted::LongWords { .. });
                for (before, selection) in self.kinds.selections(backwards.edges(end)) {
                    let last = self.selection(depth, &selection);
                    if is_long {
                        let earlier = self.declare(Wanted::Words { depth, end: before });
                        members.push(self.classes.pair(earlier, last));
                    } else if backwards.accepts(before) {
                        members.push(last);
                    }
                }
                if !is_long {
                    members.push(self.declare(Wanted::LongWords { depth, end }));
                }
                Ok(Construction::Union(members))
            }
            Wanted::Kind { depth, kind } => {
                let kinds = self.kinds;
                if let LevelKinds::Multisets(classifier, atoms) = kinds.at(depth) {
                    let atoms = atoms.iter().map(|atom| self.selection(depth, atom)).collect();
                    let (stages, vectors) = Default::default();
                    let mut reader = Multisets { describer: self, classifier, kind, atoms, stages, vectors };
                    return Ok(Construction::Composed(Composition::Parallel, reader.after_stage(0, 2)?));
                }
                if let LevelKinds::Words(words) = kinds.at(depth) {
                    let ends = words.kinds[kind as usize].iter();
                    members.extend(ends.map(|&end| self.declare(Wanted::LongWords { depth, end })));
                }
                Ok(Construction::Composed(Composition::Sequential, self.classes.union(members)))
            }
        }
    }
}

/// The vectors of a block that have none of the atoms before `coordinate`, and the stage that follows them.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Rest {
    vectors: Vec<Linear>,
    coordinate: usize,
    next_stage: usize,
    /// How many more atoms the multiset needs to be a parallel pomset.
    missing: u8,
}

/// Describes the multisets of one kind.
struct Multisets<'a, 'd> {
    describer: &'d mut Describer<'a>,
    classifier: &'a Classifier,
    kind: u32,
    atoms: Vec<Class>,
    stages: FxHashMap<(usize, u8), Class>,
    vectors: FxHashMap<(usize, Rest), Class>,
}

impl Multisets<'_, '_> {
    fn after_stage(&mut self, stage: usize, missing: u8) -> Limited<Class> {
        let (partition, after) = match &self.classifier.stages[stage] {
            Stage::Done(kind) if *kind == Some(self.kind) && missing == 0 => return Ok(Class::EMPTY),
            Stage::Done(_) => return Ok(Class::NOTHING),
            Stage::Reading(partition, after) => (partition, after),
        };
        if let Some(&known) = self.stages.get(&(stage, missing)) {
            return Ok(known);
        }
        let budget = self.describer.budget;
        let mut members = Vec::new();
        for (cell, &next_stage) in partition.cells.iter().zip(after) {
            if budget.descend(|| self.after_stage(next_stage, 0))? != Class::NOTHING {
                let rest = Rest {
                    vectors: self.normalised(cell.set.linears())?,
                    coordinate: 0,
                    next_stage,
                    missing,
                };
                members.push(self.in_block(stage, &partition.atoms, rest)?);
            }
        }
        let class = self.describer.classes.union(members);
        self.stages.insert((stage, missing), class);
        Ok(class)
    }

    fn in_block(&mut self, stage: usize, atoms: &[usize], rest: Rest) -> Limited<Class> {
        let budget = self.describer.budget;
        if rest.vectors.is_empty() {
            return Ok(Class::NOTHING);
        }
        let Some(&atom) = atoms.get(rest.coordinate) else {
            return budget.descend(|| self.after_stage(rest.next_stage, rest.missing));
        };
        let key = (stage, rest.clone());
        if let Some(&known) = self.vectors.get(&key) {
            return Ok(known);
        }
        // What is left after each number of this atom, until that repeats or is of no use.
        let mut rests = OrderedSet::default();
        let mut next = rest;
        while !next.vectors.is_empty()
            && rests.len() as u64 <= self.describer.most_events
            && rests.insert(next.clone())
        {
            next = self.after_one_more(&next)?;
        }
        let first_repeated = rests.get_index_of(&next).unwrap_or(rests.len());
        let mut members = Vec::new();
        for (number, rest) in rests.iter().enumerate() {
            let later = self.after_no_more(rest)?;
            let later = budget.descend(|| self.in_block(stage, atoms, later))?;
            if later != Class::NOTHING {
                let step = if number < first_repeated { 0 } else { rests.len() - first_repeated };
                let numbers = Progression { least: number as u64, step: step as u64 };
                let these = self.describer.classes.multisets(self.atoms[atom], numbers, budget)?;
                members.push(self.describer.classes.pair(these, later));
            }
        }
        let class = self.describer.classes.union(members);
        self.vectors.insert(key, class);
        Ok(class)
    }

    fn after_one_more(&self, rest: &Rest) -> Limited<Rest> {
        let mut vectors = Vec::new();
        for linear in &rest.vectors {
            vectors.extend(linear.after_one(rest.coordinate)?);
        }
        Ok(Rest { vectors: self.normalised(vectors)?, missing: rest.missing.saturating_sub(1), ..*rest })
    }

    fn after_no_more(&self, rest: &Rest) -> Limited<Rest> {
        let lacks_it = |vector: &Vector| vector[rest.coordinate] == 0;
        let kept = rest.vectors.iter().filter(|linear| lacks_it(&linear.base));
        let kept = kept
            .map(|linear| Linear { base: linear.base.clone(), periods: linear.periods.filtered(lacks_it) });
        Ok(Rest { vectors: self.normalised(kept)?, coordinate: rest.coordinate + 1, ..*rest })
    }

    /// Written so that equal sets mostly meet.
    fn normalised(&self, vectors: impl IntoIterator<Item = Linear>) -> Limited<Vec<Linear>> {
        let fitting = vectors.into_iter().filter(|linear| size(&linear.base) <= self.describer.most_events);
        let mut vectors = Vec::from_iter(Semilinear::union(fitting, self.describer.budget)?.linears());
        vectors.sort_unstable();
        Ok(vectors)
    }
}
