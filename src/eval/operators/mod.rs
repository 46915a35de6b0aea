//! What the operators, relations and blocks of the language do to values.

pub mod arithmetic;
pub mod blocks;
pub mod citing;
pub mod combination;
pub mod connectives;
pub mod given;
pub mod judge;
pub mod lists;
mod pairs;
pub mod proving;
pub mod refinement;
pub mod relations;
