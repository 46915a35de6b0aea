//! Cuts the atoms into blocks that no star joins, and splits expressions at a block.

use super::commutative::{Arena, Commutative, Shape};
use crate::algorithms::equations::system::{Node, System};
use crate::algorithms::equations::views::Level;
use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::components::Groups;
use crate::base::limits::{Limited, add_multiple};
use crate::objects::term::Form;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;
use std::rc::Rc;

/// What each test still asks of the blocks not yet read. Tests that have failed are left out.
pub type Residuals = Vec<(u32, Commutative)>;

/// An expression as a sum of products `inside × rest`: one part within a block, one after it.
type Split = Rc<[(Commutative, Commutative)]>;

/// The tests of a level, with the atoms renumbered so that each block is a range.
pub struct Blocks {
    pub arena: Arena,
    pub tests: Residuals,
    /// The caller's number for each atom.
    atoms: Vec<usize>,
    bounds: Vec<usize>,
    splits: FxHashMap<Commutative, Split>,
}

impl Blocks {
    pub fn new(level: &Level, tests: &[u32], atoms: &[&[u32]], budget: &Budget) -> Limited<Self> {
        let roots: Vec<Node> = tests.iter().map(|&test| level.roots[test as usize]).collect();
        let (arena, tests) = translate(&level.graph, &roots, atoms.iter().copied(), budget)?;
        let blocks = cut(&arena, &tests, atoms.len(), budget)?;
        let order = blocks.concat();
        let (arena, tests) = translate(&level.graph, &roots, order.iter().map(|&atom| atoms[atom]), budget)?;
        let mut bounds = vec![0];
        blocks.iter().for_each(|block| bounds.push(bounds[bounds.len() - 1] + block.len()));
        Ok(Self { arena, tests, atoms: order, bounds, splits: FxHashMap::default() })
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn range(&self, block: usize) -> Range<usize> {
        self.bounds[block]..self.bounds[block + 1]
    }

    /// For each of the caller's atoms, its number in the arena.
    pub fn places(&self) -> Vec<usize> {
        let mut places = vec![0; self.atoms.len()];
        self.atoms.iter().enumerate().for_each(|(place, &atom)| places[atom] = place);
        places
    }

    /// The block of an atom of the arena; `None` past the last.
    pub fn holding(&self, atom: usize) -> Option<usize> {
        Some(self.bounds.partition_point(|&start| start <= atom) - 1).filter(|&block| block < self.len())
    }

    pub fn atoms(&self, block: usize) -> &[usize] {
        &self.atoms[self.range(block)]
    }

    /// `x` must have no atom of an earlier block. The insides of the result are distinct.
    pub fn split(&mut self, x: Commutative, block: usize, budget: &Budget) -> Limited<Split> {
        let (summary, end) = (self.arena.summary(x), self.range(block).end);
        if summary.lowest >= end {
            return Ok(Rc::new([(Commutative::ONE, x)]));
        }
        if summary.end <= end {
            return Ok(Rc::new([(x, Commutative::ONE)]));
        }
        // The two cases above leave only the block of the lowest atom of `x`, so the key needs no block.
        if let Some(known) = self.splits.get(&x) {
            return Ok(known.clone());
        }
        let split = budget.descend(|| match self.arena.shape(x) {
            Shape::Times(first, count, rest) => {
                let first = self.split(first, block, budget)?;
                let (first, rest) = (self.power(&first, count, budget)?, self.split(rest, block, budget)?);
                let pairs = self.multiply(&first, &rest, budget)?;
                self.gather(pairs, budget)
            }
            _ => self.split_sum(x, block, budget),
        })?;
        self.splits.insert(x, split.clone());
        Ok(split)
    }

    fn split_sum(&mut self, mut rest: Commutative, block: usize, budget: &Budget) -> Limited<Split> {
        let end = self.range(block).end;
        let (mut pairs, mut within) = (Vec::new(), Vec::new());
        while let Some((first, _, others)) =
            self.arena.first_summand(rest).filter(|_| self.arena.summary(rest).lowest < end)
        {
            if self.arena.summary(first).end <= end {
                within.push(first);
            } else {
                pairs.extend(self.split(first, block, budget)?.iter());
            }
            rest = others;
        }
        pairs.extend([(self.arena.sum(&within, budget)?, Commutative::ONE), (Commutative::ONE, rest)]);
        pairs.retain(|&(inside, rest)| inside != Commutative::ZERO && rest != Commutative::ZERO);
        self.gather(pairs, budget)
    }

    fn multiply(
        &mut self,
        xs: &[(Commutative, Commutative)],
        ys: &[(Commutative, Commutative)],
        budget: &Budget,
    ) -> Limited<Vec<(Commutative, Commutative)>> {
        let mut times = |x, y| self.arena.product(&[(x, 1), (y, 1)], budget);
        let pairs = xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y)));
        pairs.map(|(x, y)| budget.tick().and_then(|()| Ok((times(x.0, y.0)?, times(x.1, y.1)?)))).collect()
    }

    /// By the binomial theorem on the first part and the others.
    fn power(
        &mut self,
        base: &[(Commutative, Commutative)],
        exponent: u64,
        budget: &Budget,
    ) -> Limited<Split> {
        let Some((&(inside, rest), others)) = base.split_first().filter(|_| exponent > 1) else {
            return Ok(base.into());
        };
        let mut pairs = Vec::new();
        let mut others_power: Split = Rc::new([(Commutative::ONE, Commutative::ONE)]);
        for copies in (0..=exponent).rev() {
            let first = (
                self.arena.product(&[(inside, copies)], budget)?,
                self.arena.product(&[(rest, copies)], budget)?,
            );
            pairs.extend(self.multiply(&[first], &others_power, budget)?);
            if others.is_empty() || copies == 0 {
                break;
            }
            let raised = self.multiply(&others_power, others, budget)?;
            others_power = self.gather(raised, budget)?;
        }
        self.gather(pairs, budget)
    }

    fn gather(&mut self, pairs: Vec<(Commutative, Commutative)>, budget: &Budget) -> Limited<Split> {
        let mut rests = OrderedMap::<Commutative, Vec<Commutative>>::default();
        pairs.into_iter().for_each(|(inside, rest)| rests.entry(inside).or_default().push(rest));
        rests.into_iter().map(|(inside, rests)| Ok((inside, self.arena.sum(&rests, budget)?))).collect()
    }
}

/// The views at `roots`, with each leaf replaced by the sum of the atoms that match it.
fn translate<'a>(
    graph: &System,
    roots: &[Node],
    atoms: impl Iterator<Item = &'a [u32]>,
    budget: &Budget,
) -> Limited<(Arena, Residuals)> {
    let mut arena = Arena::new();
    let mut atoms_of_leaf = FxHashMap::<usize, Vec<Commutative>>::default();
    for (atom, leaves) in atoms.enumerate() {
        let atom = arena.atom(atom);
        leaves.iter().for_each(|&leaf| atoms_of_leaf.entry(leaf as usize).or_default().push(atom));
    }
    let mut translator = Translator { graph, arena, atoms_of_leaf, budget, done: FxHashMap::default() };
    let mut tests = Vec::new();
    for (test, &root) in roots.iter().enumerate() {
        tests.push((test as u32, translator.translate_test(root)?));
    }
    tests.retain(|&(_, x)| x != Commutative::ZERO);
    Ok((translator.arena, tests))
}

struct Translator<'a> {
    graph: &'a System,
    arena: Arena,
    atoms_of_leaf: FxHashMap<usize, Vec<Commutative>>,
    budget: &'a Budget,
    done: FxHashMap<Node, Commutative>,
}

impl Translator<'_> {
    /// A test is never put to the empty multiset, so a summand `x x*` may be written `x*`. That is how the
    /// other side usually has it, and equal expressions need no arithmetic.
    fn translate_test(&mut self, root: Node) -> Limited<Commutative> {
        let (mut summands, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![root]);
        while let Some(node) = pending.pop() {
            match self.graph.form(node) {
                _ if !seen.insert(node) => {}
                Form::Sum(x, y) => pending.extend([x, y]),
                Form::Seq(..) => summands.push(self.product_or_star(node)?),
                _ => summands.push(self.translate(node)?),
            }
        }
        self.arena.sum(&summands, self.budget)
    }

    fn product_or_star(&mut self, product: Node) -> Limited<Commutative> {
        let mut factors = self.operands(product)?;
        let longest = (0..factors.len()).max_by_key(|&index| self.arena.summary(factors[index].0).length);
        let whole = self.arena.product(&factors, self.budget)?;
        let Some(index) = longest.filter(|&index| self.arena.summary(factors[index].0).nullable) else {
            return Ok(whole);
        };
        let (star, _) = factors.swap_remove(index);
        let others = self.arena.product(&factors, self.budget)?;
        Ok(if self.arena.star(others, self.budget)? == star { star } else { whole })
    }

    fn translate(&mut self, node: Node) -> Limited<Commutative> {
        if let Some(&done) = self.done.get(&node) {
            return Ok(done);
        }
        let budget = self.budget;
        let result = budget.descend(|| match self.graph.form(node) {
            Form::Zero => Ok(Commutative::ZERO),
            Form::One => Ok(Commutative::ONE),
            Form::Letter(leaf) => {
                self.arena.sum(self.atoms_of_leaf.get(&leaf.index()).map_or(&[], Vec::as_slice), budget)
            }
            Form::Sum(..) => {
                let summands: Vec<_> = self.operands(node)?.into_iter().map(|(x, _)| x).collect();
                self.arena.sum(&summands, budget)
            }
            Form::Seq(..) | Form::Par(..) => {
                self.operands(node).and_then(|factors| self.arena.product(&factors, budget))
            }
            Form::Star(x) | Form::Dagger(x) => self.translate(x).and_then(|x| self.arena.star(x, budget)),
        })?;
        self.done.insert(node, result);
        Ok(result)
    }

    /// The operands of a whole nest of sums, or of products, and how often each occurs in it.
    fn operands(&mut self, root: Node) -> Limited<Vec<(Commutative, u64)>> {
        let kind = std::mem::discriminant(&self.graph.form(root));
        let in_nest = |node| std::mem::discriminant(&self.graph.form(node)) == kind;
        let (mut seen, mut order, mut pending) = (FxHashSet::default(), Vec::new(), vec![(root, false)]);
        while let Some((node, expanded)) = pending.pop() {
            self.budget.tick()?;
            if expanded {
                order.push(node);
            } else if seen.insert(node) {
                pending.push((node, true));
                pending
                    .extend(self.graph.form(node).operands().filter(|_| in_nest(node)).map(|x| (x, false)));
            }
        }
        let mut counts = FxHashMap::from_iter([(root, 1)]);
        let mut outermost = Vec::new();
        for node in order.into_iter().rev() {
            let count = counts.remove(&node).unwrap_or(0);
            if !in_nest(node) {
                outermost.push((node, count));
                continue;
            }
            for operand in self.graph.form(node).operands() {
                self.budget.tick()?;
                let total = counts.entry(operand).or_default();
                *total = add_multiple(*total, 1, count)?;
            }
        }
        outermost.into_iter().map(|(node, count)| Ok((self.translate(node)?, count))).collect()
    }
}

/// The blocks, in reading order. Atoms that share a short subexpression are read close together, so
/// that little has to be remembered in between.
fn cut(arena: &Arena, tests: &Residuals, atom_count: usize, budget: &Budget) -> Limited<Vec<Vec<usize>>> {
    let (mut used, mut starred) = (vec![false; arena.len()], vec![false; arena.len()]);
    tests.iter().for_each(|(_, x)| used[x.index()] = true);
    let mut links = Vec::new();
    for x in (0..arena.len()).rev().map(Commutative::at) {
        budget.tick()?;
        let under_star = starred[x.index()] || matches!(arena.shape(x), Shape::Star(_));
        let is_used = used[x.index()];
        for part in arena.shape(x).parts().filter(|&part| is_used && arena.summary(part).end > 0) {
            used[part.index()] = true;
            starred[part.index()] |= under_star;
            links.push((
                arena.summary(x).length,
                under_star,
                arena.summary(x).lowest,
                arena.summary(part).lowest,
            ));
        }
    }
    budget.sort(&mut links, Ord::cmp)?;
    let mut blocks = Groups::singletons(atom_count);
    links.iter().filter(|link| link.1).for_each(|link| blocks.join(link.2, link.3));
    let mut order = Groups::singletons(atom_count);
    links.iter().for_each(|link| order.join(blocks.group_of[link.2], blocks.group_of[link.3]));
    let in_order = order.members.concat().into_iter().map(|block| std::mem::take(&mut blocks.members[block]));
    Ok(in_order.filter(|block| !block.is_empty()).collect())
}
