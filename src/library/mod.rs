//! The library's interface: a thin front end on the shell's outputs.

pub mod answer;
mod copy;
pub mod error;
pub mod session;
pub mod values;
