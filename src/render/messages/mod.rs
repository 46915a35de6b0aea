//! The wording of every error and note.

mod combining;
pub mod commands;
pub mod evaluation;
pub mod foreign;
pub mod limits;
pub mod notes;
pub mod syntax;
pub mod wording;
