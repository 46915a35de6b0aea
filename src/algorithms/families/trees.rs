//! Trees of a given size, in prefix order.

use super::blueprint::Mark;
use crate::base::budget::Budget;
use crate::base::limits::Limited;
use crate::base::random::below;
use fastrand::Rng;
use num_bigint::BigUint;

pub type Stream<T> = Box<dyn Iterator<Item = T>>;

const CLOSURES: [Mark; 2] = [Mark::Star, Mark::Dagger];
const BINARY: [Mark; 3] = [Mark::Sum, Mark::Seq, Mark::Par];

/// A set of constants and operators, with a bit for each of [`Operators::SPELLINGS`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Operators(u8);

impl Operators {
    pub const ALL: Self = Self(0b111_1111);
    const SPELLINGS: [(Mark, &str); 7] = [
        (Mark::Zero, "0"),
        (Mark::One, "1"),
        (Mark::Sum, "+"),
        (Mark::Seq, "."),
        (Mark::Star, "*"),
        (Mark::Par, "||"),
        (Mark::Dagger, "!"),
    ];

    fn bit(mark: Mark) -> u8 {
        Self::SPELLINGS.iter().position(|entry| entry.0 == mark).map_or(0, |place| 1 << place)
    }

    pub fn with(self, mark: Mark) -> Self {
        Self(self.0 | Self::bit(mark))
    }

    pub fn has(self, mark: Mark) -> bool {
        self.0 & Self::bit(mark) != 0
    }

    pub fn spellings(self) -> impl Iterator<Item = &'static str> {
        Self::SPELLINGS.into_iter().filter(move |entry| self.has(entry.0)).map(|entry| entry.1)
    }

    fn among(self, marks: &'static [Mark]) -> impl Iterator<Item = Mark> {
        marks.iter().copied().filter(move |&mark| self.has(mark))
    }

    pub fn leaves(self, letters: u32) -> impl Iterator<Item = Mark> {
        self.among(&[Mark::Zero, Mark::One]).chain((0..letters).map(Mark::Letter))
    }

    /// Whether some tree has exactly so many nodes.
    pub fn has_size(self, nodes: usize, letters: u32) -> bool {
        let has_any = |marks| self.among(marks).next().is_some();
        self.leaves(letters).next().is_some()
            && (nodes == 1 || (nodes > 1 && (has_any(&CLOSURES) || (has_any(&BINARY) && nodes % 2 == 1))))
    }
}

/// `prefix`, followed by each expression of exactly `nodes` nodes.
pub fn expressions(prefix: Vec<Mark>, nodes: usize, letters: u32, operators: Operators) -> Stream<Vec<Mark>> {
    let then = move |mark| [&prefix[..], &[mark]].concat();
    let trees = move |start, nodes| expressions(start, nodes, letters, operators);
    match nodes {
        _ if !operators.has_size(nodes, letters) => Box::new(std::iter::empty()),
        1 => Box::new(operators.leaves(letters).map(then)),
        _ => {
            let closures =
                operators.among(&CLOSURES).map(then.clone()).flat_map(move |start| trees(start, nodes - 1));
            let splits = operators
                .among(&BINARY)
                .map(then)
                .flat_map(move |start| (1..nodes - 1).map(move |left| (start.clone(), left)));
            Box::new(closures.chain(splits.flat_map(move |(start, left)| {
                trees(start, left).flat_map(move |half| trees(half, nodes - 1 - left))
            })))
        }
    }
}

/// How many expressions have at most `nodes` nodes.
pub fn count(nodes: usize, letters: u32, operators: Operators, budget: &Budget) -> Limited<BigUint> {
    let [closures, binary] = [&CLOSURES[..], &BINARY].map(|marks| operators.among(marks).count());
    let mut of_size = vec![BigUint::ZERO, BigUint::from(operators.leaves(letters).count())];
    for size in 2..=nodes {
        budget.spend(size * (1 + size / 16))?;
        let pairs: BigUint = (1..size - 1).map(|left| &of_size[left] * &of_size[size - 1 - left]).sum();
        of_size.push(&of_size[size - 1] * closures + pairs * binary);
    }
    Ok(of_size.into_iter().take(nodes.saturating_add(1)).sum())
}

/// A tree of at most so many nodes. Letters are likelier than constants, which make most of a large tree idle.
pub fn random(nodes: usize, letters: u32, operators: Operators, rng: &mut Rng) -> Vec<Mark> {
    let [constants, closures, binary] = [&[Mark::Zero, Mark::One][..], &CLOSURES, &BINARY]
        .map(|marks| Vec::from_iter(operators.among(marks)));
    let (mut marks, mut pending) = (Vec::new(), vec![nodes.max(1)]);
    while let Some(size) = pending.pop() {
        let can_split = size > 2 && !binary.is_empty();
        if size == 1 || (closures.is_empty() && !can_split) {
            marks.push(if letters > 0 && (constants.is_empty() || rng.u8(..6) > 0) {
                Mark::Letter(rng.u32(..letters))
            } else {
                constants[rng.u32(..constants.len() as u32) as usize]
            });
        } else if !can_split || (!closures.is_empty() && rng.u8(..5) == 0) {
            marks.push(closures[below(closures.len(), rng)]);
            pending.push(size - 1);
        } else {
            let left = 1 + below(size - 2, rng);
            marks.push(binary[below(binary.len(), rng)]);
            pending.extend([size - 1 - left, left]);
        }
    }
    marks
}

/// Where the subtree at `start` ends.
fn end_of(marks: &[Mark], start: usize) -> usize {
    let (mut missing, mut end) = (1, start);
    while missing > 0 {
        (missing, end) = (missing - 1 + marks[end].arity(), end + 1);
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
