//! A second way to write an intersection or a difference, which keeps the shape of the left operand.
//!
//! Disjoint kinds split the left operand wherever any test does, its own included, and every level
//! multiplies the pieces. Here a piece is only ever "these tests of the left operand, within or outside
//! those of the right": the same operation again, one level down. Such pieces overlap, which does no harm. A
//! part that matches fewer of the right operand's leaves keeps a pomset outside it, so a difference needs no
//! piece that insists on a match.
//!
//! [`labels`] are the pieces of one level, [`counting`] restricts a multiset level, and [`writer`] does the
//! word levels and puts all together.

mod counting;
mod labels;
pub mod writer;
