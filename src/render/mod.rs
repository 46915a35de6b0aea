//! Values and traces as [`markup`], which [`style`] turns into text for a terminal or a pipe.
//! All wording is here, and nothing here knows of the session.
//!
//! Each [`output`] becomes text through [`present`], a record through [`json`], or LaTeX through [`typeset`].

mod claims;
pub mod diagnostic;
pub mod dot;
pub mod draw;
mod exchange;
pub mod findings;
pub mod grounds;
pub mod hasse;
pub mod highlight;
pub mod json;
pub mod latex;
pub mod listing;
pub mod markup;
pub mod messages;
#[cfg(feature = "jupyter")]
pub mod notebook;
pub mod output;
pub mod picture;
pub mod present;
pub mod printer;
mod rationality;
pub mod saved;
pub mod state_graph;
pub mod style;
pub mod summary;
pub mod traces;
pub mod typeset;
pub mod values;
pub mod walk;
pub mod wrap;
