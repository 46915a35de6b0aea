//! The parts that a restriction reads at one level, as overlapping sets of that level's atoms.

use crate::algorithms::combine::alphabets::{Alphabets, Selection};
use crate::algorithms::combine::kinds::Operation;
use crate::algorithms::equations::views::Level;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::{OrderedMap, OrderedSet};
use std::collections::BTreeSet;

/// Some letters, and the pomsets of two or more parts that pass one of the tests `left` and, by the
/// operation, one or none of `right`. All three are sorted.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Restriction {
    pub letters: Vec<u32>,
    pub left: Vec<u32>,
    pub right: Vec<u32>,
}

/// Atoms of a level, by their places.
pub type Atoms = BTreeSet<usize>;

/// The parts that match the left operand's `leaf`, and that the right operand may take for matching just
/// the leaves of `class`: in an intersection they match at least those, and in a difference at most.
pub struct Label {
    pub leaf: u32,
    pub class: usize,
    pub atoms: Atoms,
}

pub struct Labels<'a> {
    pub level: &'a Level,
    pub operation: Operation,
    pub atoms: &'a OrderedMap<Vec<u32>, Selection>,
    pub classes: OrderedSet<Vec<u32>>,
    pub labels: Vec<Label>,
    right_leaves: Vec<u32>,
}

impl<'a> Labels<'a> {
    pub fn new(
        alphabets: &'a Alphabets,
        depth: usize,
        operation: Operation,
        restriction: &Restriction,
        budget: &Budget,
    ) -> Limited<Self> {
        let (level, atoms) = (&alphabets.levels[depth].level, alphabets.atoms_at(depth));
        let left_leaves = level.leaves_below(&restriction.left, budget)?;
        let right_leaves = level.leaves_below(&restriction.right, budget)?;
        let among = |leaves: &[u32], all: &[u32]| {
            Vec::from_iter(leaves.iter().copied().filter(|leaf| all.binary_search(leaf).is_ok()))
        };
        let (mut classes, mut members) =
            (OrderedSet::default(), OrderedMap::<(u32, usize), Atoms>::default());
        for (atom, leaves) in atoms.keys().enumerate() {
            let matched = among(leaves, &right_leaves);
            let taken_for = match operation {
                Operation::Intersection => matched.into_iter().map(|leaf| vec![leaf]).collect(),
                Operation::Difference => vec![matched],
            };
            for leaf in among(leaves, &left_leaves) {
                for class in &taken_for {
                    budget.spend(1 + class.len())?;
                    members.entry((leaf, classes.insert_full(class.clone()).0)).or_default().insert(atom);
                }
            }
        }
        let mut labels = Vec::new();
        for &(leaf, class) in members.keys() {
            budget.spend(members.len())?;
            let is_within = |other: usize| classes[other].iter().all(|leaf| classes[class].contains(leaf));
            let lesser = members.iter().filter(|((left, other), _)| *left == leaf && is_within(*other));
            labels.push(Label { leaf, class, atoms: lesser.flat_map(|(_, atoms)| atoms).copied().collect() });
        }
        Ok(Self { level, operation, atoms, classes, labels, right_leaves })
    }

    pub fn is_within(&self, label: usize, other: usize) -> bool {
        self.labels[label].atoms.is_subset(&self.labels[other].atoms)
    }

    pub fn leaves_of(&self, atom: usize) -> &'a [u32] {
        self.atoms.get_index(atom).map_or(&[], |(leaves, _)| leaves)
    }

    /// Those of `atoms` that have pomsets other than letters.
    pub fn composite(&self, atoms: impl IntoIterator<Item = usize>) -> Atoms {
        atoms.into_iter().filter(|&atom| !self.atoms[atom].kinds.is_empty()).collect()
    }

    /// The letters of some labels.
    pub fn letters(&self, chosen: &[usize]) -> Vec<u32> {
        let atoms: Atoms = chosen.iter().flat_map(|&label| &self.labels[label].atoms).copied().collect();
        Selection::union(atoms.into_iter().map(|atom| &self.atoms[atom])).letters
    }

    /// Restrictions of the next level whose union is `letters` and all but the letters of some labels.
    pub fn restrictions(
        &self,
        letters: Vec<u32>,
        chosen: &[usize],
        budget: &Budget,
    ) -> Limited<Vec<Restriction>> {
        let union = self.composite(chosen.iter().flat_map(|&label| &self.labels[label].atoms).copied());
        let mut pieces = Vec::new();
        for label in chosen.iter().map(|&label| &self.labels[label]) {
            pieces.push((label.leaf, self.widened(label, &union, budget)?));
        }
        pieces.sort_by_key(|(_, (atoms, _))| std::cmp::Reverse(atoms.len()));
        let tests = |leaves: &[u32]| {
            Vec::from_iter(
                leaves.iter().filter_map(|&leaf| Some(self.level.leaves[leaf as usize].test? as u32)),
            )
        };
        let (mut covered, mut by_right) =
            (Atoms::new(), OrderedMap::<BTreeSet<u32>, BTreeSet<u32>>::default());
        for (leaf, (atoms, right)) in pieces {
            if !atoms.is_subset(&covered) {
                covered.extend(atoms);
                by_right.entry(tests(&right).into_iter().collect()).or_default().extend(tests(&[leaf]));
            }
        }
        let mut found: Vec<Restriction> = Vec::new();
        for (right, left) in by_right {
            let left = Vec::from_iter(left);
            match found
                .iter_mut()
                .find(|known| known.left == left && self.operation == Operation::Intersection)
            {
                Some(known) => known.right = Vec::from_iter(&right | &known.right.iter().copied().collect()),
                None => found.push(Restriction { letters: Vec::new(), left, right: Vec::from_iter(right) }),
            }
        }
        match found.first_mut() {
            Some(first) => first.letters = letters,
            None => found.push(Restriction { letters, left: Vec::new(), right: Vec::new() }),
        }
        Ok(found)
    }

    /// The composite atoms of `label`, and the leaves that restrict it. A difference avoids no more leaves
    /// than it must to stay within `union`.
    fn widened(&self, label: &Label, union: &Atoms, budget: &Budget) -> Limited<(Atoms, Vec<u32>)> {
        let class = &self.classes[label.class];
        if self.operation == Operation::Intersection {
            return Ok((self.composite(label.atoms.iter().copied()), class.clone()));
        }
        let matches = |atom: usize, leaf: &u32| self.leaves_of(atom).binary_search(leaf).is_ok();
        let all = self.composite((0..self.atoms.len()).filter(|&atom| matches(atom, &label.leaf)));
        let outside = |avoided: &[u32]| {
            Atoms::from_iter(
                all.iter().copied().filter(|&atom| !avoided.iter().any(|leaf| matches(atom, leaf))),
            )
        };
        let mut avoided: Vec<u32> =
            self.right_leaves.iter().copied().filter(|leaf| !class.contains(leaf)).collect();
        for place in (0..avoided.len()).rev() {
            budget.spend(1 + all.len() * avoided.len())?;
            let leaf = avoided.remove(place);
            if !outside(&avoided).is_subset(union) {
                avoided.insert(place, leaf);
            }
        }
        Ok((outside(&avoided), avoided))
    }
}
