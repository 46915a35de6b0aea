//! Drawings for a terminal, which never get wider than they are allowed to.

pub mod branching;
pub mod pomset;
pub mod poset;
mod sheet;
pub mod table;

pub use sheet::Sheet;
