//! The wording of every error and note.

pub mod cautions;
mod combining;
pub mod commands;
pub mod evaluation;
pub mod foreign;
mod functions;
mod graphs;
mod lemmas;
pub mod notes;
pub mod syntax;
mod theories;
