//! Partition refinement: the coarsest partition in which each class agrees on a signature.

use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::slice_table::SliceTable;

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
            let mut signature = moves(item, &classes);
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
