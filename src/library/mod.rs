//! The library's interface: a thin front end on the shell's outputs.

pub mod answer;
mod building;
mod copy;
mod entering;
pub mod error;
pub mod limits;
pub mod session;
pub mod solver;
pub mod values;
