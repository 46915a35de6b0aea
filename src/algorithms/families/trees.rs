//! Trees of a given size, in prefix order.

use super::blueprint::Mark;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use fastrand::Rng;
use num_bigint::BigUint;

pub type Stream<T> = Box<dyn Iterator<Item = T>>;

const CLOSURES: [Mark; 2] = [Mark::Star, Mark::Dagger];
const BINARY: [Mark; 3] = [Mark::Sum, Mark::Seq, Mark::Par];

fn leaf(number: u32) -> Mark {
    match number {
        0 => Mark::Zero,
        1 => Mark::One,
        _ => Mark::Letter(number - 2),
    }
}

/// `prefix`, followed by each expression of exactly `nodes` nodes.
pub fn expressions(prefix: Vec<Mark>, nodes: usize, letters: u32) -> Stream<Vec<Mark>> {
    let then = move |mark| [&prefix[..], &[mark]].concat();
    match nodes {
        0 => Box::new(std::iter::empty()),
        1 => Box::new((0..letters + 2).map(leaf).map(then)),
        _ => {
            let (closures, binary) = (CLOSURES.map(&then), BINARY.map(&then));
            let closures = closures.into_iter().flat_map(move |start| expressions(start, nodes - 1, letters));
            let splits = binary
                .into_iter()
                .flat_map(move |start| (1..nodes - 1).map(move |left| (start.clone(), left)));
            Box::new(closures.chain(splits.flat_map(move |(start, left)| {
                expressions(start, left, letters)
                    .flat_map(move |half| expressions(half, nodes - 1 - left, letters))
            })))
        }
    }
}

/// How many expressions have at most `nodes` nodes.
pub fn count(nodes: usize, letters: u32, budget: &Budget) -> Limited<BigUint> {
    let mut of_size = vec![BigUint::ZERO, BigUint::from(letters + 2)];
    for size in 2..=nodes {
        budget.spend(size * (1 + size / 16))?;
        let pairs: BigUint = (1..size - 1).map(|left| &of_size[left] * &of_size[size - 1 - left]).sum();
        of_size.push(&of_size[size - 1] * CLOSURES.len() + pairs * BINARY.len());
    }
    Ok(of_size.into_iter().take(nodes.saturating_add(1)).sum())
}

/// Letters are likelier than constants, which make most of a large tree idle.
pub fn random(nodes: usize, letters: u32, rng: &mut Rng) -> Vec<Mark> {
    let (mut marks, mut pending) = (Vec::new(), vec![nodes.max(1)]);
    while let Some(size) = pending.pop() {
        if size == 1 {
            marks.push(leaf(if letters > 0 && rng.u8(..6) > 0 {
                2 + rng.u32(..letters)
            } else {
                rng.u32(..2)
            }));
        } else if size == 2 || rng.u8(..5) == 0 {
            marks.push(CLOSURES[rng.usize(..CLOSURES.len())]);
            pending.push(size - 1);
        } else {
            let left = rng.usize(1..size - 1);
            marks.push(BINARY[rng.usize(..BINARY.len())]);
            pending.extend([size - 1 - left, left]);
        }
    }
    marks
}

/// Where the subtree at `start` ends.
fn end_of(marks: &[Mark], start: usize) -> usize {
    let (mut owed, mut end) = (1, start);
    while owed > 0 {
        (owed, end) = (owed - 1 + marks[end].arity(), end + 1);
    }
    end
}

/// The trees in which one subtree is replaced by one of `leaves`, or by an operand of its own.
pub fn smaller(marks: &[Mark], leaves: &[Mark]) -> Vec<Vec<Mark>> {
    let mut trees = Vec::new();
    for start in (0..marks.len()).filter(|&start| marks[start].arity() > 0) {
        let (middle, end) = (end_of(marks, start + 1), end_of(marks, start));
        let parts = leaves.chunks(1).chain([&marks[start + 1..middle], &marks[middle..end]]);
        trees.extend(
            parts.filter(|part| !part.is_empty()).map(|part| [&marks[..start], part, &marks[end..]].concat()),
        );
    }
    trees
}

pub fn leaves(letters: u32) -> Vec<Mark> {
    (0..letters + 2).map(leaf).collect()
}
