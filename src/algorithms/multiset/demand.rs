//! The question that is put about one block, and its answer. [`covering`](super::covering) and
//! [`digits`](super::digits) each answer it.

use super::semilinear::{Semilinear, Vector};
use std::rc::Rc;

/// The count vectors that some test allows within one block.
pub struct Demand {
    pub set: Rc<Semilinear>,
    /// Whether the first test makes this demand. Only the vectors of such sets are of interest.
    pub is_wanted: bool,
    /// Whether one of the other tests makes it. It must then be known exactly which vectors meet it.
    pub is_asked: bool,
}

/// A lightest vector of those that meet the same demands.
pub struct VectorKind {
    /// The places of demands that it meets: all such that are asked, and one or more that are wanted.
    pub sets: Vec<usize>,
    /// The sum of the counts, or 2 if it is more, since a test only holds of two or more atoms.
    pub atoms: u64,
    pub counts: Vector,
    pub weight: u64,
}
