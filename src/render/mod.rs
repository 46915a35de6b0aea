//! Values and traces as [`text`], [`picture`]s and [`latex`]. All wording is here, and nothing here knows of
//! the session.
//!
//! Each [`output`] becomes text through [`present`], a record through [`json`], or LaTeX through
//! [`latex::typeset`].

#[cfg(feature = "web")]
pub mod crash;
pub mod diagnostic;
pub mod draw;
pub mod json;
pub mod latex;
pub mod lean;
pub mod limits;
pub mod messages;
#[cfg(any(feature = "jupyter", feature = "web"))]
pub mod notebook;
pub mod output;
pub mod picture;
pub mod present;
pub mod progress;
pub mod saved;
pub mod seal;
pub mod summary;
pub mod text;
pub mod traces;
pub mod values;
pub mod verdict;
pub mod walk;
pub mod wording;
