//! A second way to write an intersection or a difference, which keeps the shape of the left operand.
//!
//! Disjoint kinds split the left operand wherever any test does, its own included, and every level
//! multiplies the pieces. Here a piece is only ever "these tests of the left operand, within or outside
//! those of the right": the same operation again, one level down. Such pieces overlap, which does no harm. A
//! part that matches fewer of the right operand's leaves keeps a pomset outside it, so a difference needs no
//! piece that insists on a match.
//!
//! [`labels`] are the pieces of one level, and [`counting`] restricts a multiset level.

mod counting;
mod labels;

use self::counting::{Bundle, Counted, count, single_labels, support};
use self::labels::{Atoms, Labels, Restriction};
use crate::algorithms::combine::alphabets::Alphabets;
use crate::algorithms::combine::equations::{in_smaller_direction, letters_node, write_automaton};
use crate::algorithms::combine::kinds::{Operation, WordClassifier};
use crate::algorithms::equations::stratify::Stratified;
use crate::algorithms::equations::system::{Node, System};
use crate::algorithms::equations::views::Operands;
use crate::algorithms::semilinear::monoid::Vector;
use crate::algorithms::words::minimise::minimise;
use crate::algorithms::words::subsets::Determiniser;
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::objects::term::{Composition, Form};
use rustc_hash::FxHashMap;

/// A system that extends that of the two operands, and the node of the result.
pub fn restrict(
    stratified: &Stratified,
    alphabets: &Alphabets,
    operation: Operation,
    budget: &Budget,
) -> Limited<(System, Node)> {
    let system = stratified.system.clone();
    let mut restrictor =
        Restrictor { stratified, alphabets, operation, budget, system, written: FxHashMap::default() };
    let root =
        restrictor.restriction(0, &Restriction { letters: Vec::new(), left: vec![0], right: vec![1] })?;
    Ok((restrictor.system, root))
}

struct Restrictor<'a> {
    stratified: &'a Stratified,
    alphabets: &'a Alphabets,
    operation: Operation,
    budget: &'a Budget,
    system: System,
    written: FxHashMap<(usize, Restriction), Node>,
}

impl AsMut<System> for Restrictor<'_> {
    fn as_mut(&mut self) -> &mut System {
        &mut self.system
    }
}

impl Restrictor<'_> {
    /// At the top, words of fewer than two parts count too.
    fn restriction(&mut self, depth: usize, restriction: &Restriction) -> Limited<Node> {
        let key = (depth, restriction.clone());
        if let Some(&known) = self.written.get(&key) {
            return Ok(known);
        }
        let node = if let Some(mut nodes) = self.untouched(depth, restriction) {
            nodes.push(letters_node(&mut self.system, self.alphabets, &restriction.letters));
            self.system.sum(nodes)
        } else {
            let labels = Labels::new(self.alphabets, depth, self.operation, restriction, self.budget)?;
            self.budget.descend(|| match labels.level.how {
                Composition::Sequential => self.words(depth, &labels, restriction),
                Composition::Parallel => self.multisets(depth, &labels, restriction),
            })?
        };
        self.written.insert(key, node);
        Ok(node)
    }

    /// The left operand's own nodes, if nothing restricts them and all their members have two or more parts.
    fn untouched(&self, depth: usize, Restriction { left, right, .. }: &Restriction) -> Option<Vec<Node>> {
        let (Stratified { system, smallest }, tests) =
            (self.stratified, &self.alphabets.levels[depth.checked_sub(1)?].level.inner_tests);
        let nodes = Vec::from_iter(left.iter().flat_map(|&test| &tests[test as usize]).copied());
        let is_composite = |&node: &Node| {
            system.halves(node).is_some_and(|(x, y)| !smallest.nullable(x) && !smallest.nullable(y))
        };
        (right.is_empty() && nodes.iter().all(is_composite)).then_some(nodes)
    }

    /// The union of `letters` and of all but the letters of the `chosen` labels.
    fn union(
        &mut self,
        depth: usize,
        labels: &Labels<'_>,
        letters: Vec<u32>,
        chosen: &[usize],
    ) -> Limited<Node> {
        let restrictions = labels.restrictions(letters, chosen, self.budget)?;
        let nodes =
            restrictions.iter().map(|inner| self.restriction(depth + 1, inner)).collect::<Limited<_>>()?;
        Ok(self.system.sum(nodes))
    }

    /// The product of the two operands' automata, which read each letter as itself and the rest as labels.
    fn words(&mut self, depth: usize, labels: &Labels<'_>, restriction: &Restriction) -> Limited<Node> {
        let (alphabets, level, budget, operation) =
            (self.alphabets, labels.level, self.budget, self.operation);
        let mut by_leaf = [(); 2].map(|()| vec![Vec::new(); level.leaves.len()]);
        for (&letter, leaves) in &level.leaves_of_letter {
            budget.spend(leaves.len())?;
            let symbol = alphabets.symbols_for(&[alphabets.labels.of_letter(letter)]);
            for symbols in &mut by_leaf {
                leaves.iter().for_each(|&leaf| symbols[leaf as usize].extend(&symbol));
            }
        }
        let mut sets = OrderedMap::<Atoms, usize>::default();
        for (number, label) in labels.labels.iter().enumerate() {
            sets.entry(labels.composite(label.atoms.iter().copied())).or_insert(number);
        }
        sets.shift_remove(&Atoms::new());
        for (symbol, atoms) in (alphabets.labels.letter_count()..).zip(sets.keys()) {
            let [left, right] = &mut by_leaf;
            for (leaf, (left, right)) in left.iter_mut().zip(right).enumerate() {
                budget.spend(atoms.len())?;
                let matching =
                    atoms.iter().filter(|&&atom| labels.leaves_of(atom).contains(&(leaf as u32))).count();
                let on_the_right = if operation == Operation::Difference { 1 } else { atoms.len() };
                left.extend((matching == atoms.len()).then_some(symbol));
                right.extend((matching >= on_the_right).then_some(symbol));
            }
        }
        let mut subsets =
            Determiniser::new(&level.graph, budget).requiring(&Operands::EACH, operation.required());
        let tagged = (0..).zip([&restriction.left, &restriction.right]);
        subsets.start(
            tagged.flat_map(|(tag, tests)| tests.iter().map(move |&test| (tag, level.roots[test as usize]))),
        )?;
        let symbols_at = |node, operand| {
            level
                .leaf_at(node)
                .map_or(&[][..], |leaf| &by_leaf[usize::from(operand == Operands::RIGHT)][leaf as usize])
        };
        let mut dfa = subsets.explore(symbols_at, budget.limits.states)?;
        let words = if depth == 0 {
            dfa.accept_only(|state| subsets.tags(state) == operation.wanted());
            minimise(&dfa, budget)?.dfa
        } else {
            let tags_at = |state| Some(subsets.tags(state)).filter(|tags| tags == operation.wanted());
            let found = WordClassifier::new(&dfa, tags_at, budget)?;
            found.members(
                &alphabets.symbols_for(&restriction.letters),
                &Vec::from_iter(0..found.kinds.len() as u32),
                budget,
            )?
        };
        write_automaton(&in_smaller_direction(&words, budget)?, self, alphabets, |restrictor, selection| {
            let chosen = Vec::from_iter(selection.kinds.iter().map(|&set| sets[set as usize]));
            restrictor.union(depth, labels, selection.letters, &chosen)
        })
    }

    fn multisets(&mut self, depth: usize, labels: &Labels<'_>, restriction: &Restriction) -> Limited<Node> {
        let Counted { bundles, sets, other_letters } = count(labels, restriction, self.budget)?;
        let mut summands = vec![letters_node(&mut self.system, self.alphabets, &other_letters)];
        for part in &sets.0 {
            let mut sum = |vectors| {
                self.sum(
                    depth,
                    labels,
                    vectors,
                    &|restrictor, bundle| restrictor.bundle(depth, labels, &bundles[bundle]),
                    &|bundle| single_labels(&bundles[bundle]),
                )
            };
            let (bases, periods) = (sum(part.bases())?, sum(&part.periods)?);
            let repeated = self.system.push_reduced(Form::Dagger(periods));
            summands.push(self.system.push_reduced(Form::Par(bases, repeated)));
        }
        Ok(self.system.sum(summands))
    }

    fn bundle(&mut self, depth: usize, labels: &Labels<'_>, bundle: &Bundle) -> Limited<Node> {
        let label = |restrictor: &mut Self, label| {
            restrictor.union(depth, labels, labels.letters(&[label]), &[label])
        };
        self.sum(depth, labels, bundle, &label, &|label| Some(vec![label]))
    }

    /// The sum of `vectors`, which count items. The vectors of one item that is just some labels are joined
    /// before they are written.
    fn sum(
        &mut self,
        depth: usize,
        labels: &Labels<'_>,
        vectors: &[Vector],
        item: &dyn Fn(&mut Self, usize) -> Limited<Node>,
        as_labels: &dyn Fn(usize) -> Option<Vec<usize>>,
    ) -> Limited<Node> {
        let (mut singles, mut summands) = (Vec::new(), Vec::new());
        for vector in vectors {
            self.budget.spend(vector.len())?;
            let items: Vec<usize> = support(vector).collect();
            if let [only] = items[..]
                && let (1, Some(chosen)) = (vector[only], as_labels(only))
            {
                singles.extend(chosen);
                continue;
            }
            let mut product = Node::ONE;
            for place in items {
                let node = item(self, place)?;
                let copies = self.system.power(Composition::Parallel, node, vector[place]);
                product = self.system.push_reduced(Form::Par(product, copies));
            }
            summands.push(product);
        }
        summands.push(self.union(depth, labels, labels.letters(&singles), &singles)?);
        Ok(self.system.sum(summands))
    }
}
