//! Partition refinement: the coarsest partition in which each class agrees on a signature.

use crate::base::OrderedMap;
use crate::base::budget::Budget;
use crate::base::limits::Limited;

/// One line of a signature: a constructor or letter, and the classes of up to three successors.
pub type Move = (usize, [usize; 3]);

/// Refines `classes` until members of a class have the same set of moves. `moves` reads the classes
/// of an item's `successors` alone, so each round only looks again at the items whose successors have
/// moved, and a long chain costs its length and not the square of it.
pub fn refine<Successors: Iterator<Item = usize>>(
    mut classes: Vec<usize>,
    successors: impl Fn(usize) -> Successors,
    moves: impl Fn(usize, &[usize]) -> Vec<Move>,
    budget: &Budget,
) -> Limited<Vec<usize>> {
    let mut predecessors = vec![Vec::new(); classes.len()];
    let mut sizes = vec![0; classes.iter().max().map_or(0, |last| last + 1)];
    for (item, &class) in classes.iter().enumerate() {
        budget.tick()?;
        successors(item).for_each(|next| predecessors[next].push(item));
        sizes[class] += 1;
    }
    let mut doubted: Vec<usize> = (0..classes.len()).collect();
    while !doubted.is_empty() {
        let mut splits = OrderedMap::<usize, OrderedMap<Vec<Move>, Vec<usize>>>::default();
        for item in doubted.drain(..) {
            let mut signature = moves(item, &classes);
            budget.spend(4 + signature.len())?;
            signature.sort_unstable();
            signature.dedup();
            splits.entry(classes[item]).or_default().entry(signature).or_default().push(item);
        }
        for (class, groups) in splits {
            let mut groups: Vec<Vec<usize>> = groups.into_values().collect();
            groups.sort_by_key(Vec::len);
            // The members not in doubt keep the class's number; if there are none, the largest group does.
            if groups.iter().map(Vec::len).sum::<usize>() == sizes[class] {
                groups.pop();
            }
            for group in groups {
                budget.spend(group.len())?;
                sizes[class] -= group.len();
                sizes.push(group.len());
                for item in group {
                    classes[item] = sizes.len() - 1;
                    doubted.extend(&predecessors[item]);
                }
            }
        }
        doubted.sort_unstable();
        doubted.dedup();
    }
    Ok(classes)
}
