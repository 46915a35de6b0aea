//! Values and traces as [`markup`], which [`style`] turns into text for a terminal or a pipe.
//! Nothing here knows of the session.

pub mod diagnostic;
pub mod dot;
pub mod draw;
pub mod findings;
pub mod hasse;
pub mod highlight;
pub mod latex;
pub mod markup;
pub mod picture;
pub mod printer;
pub mod state_graph;
pub mod style;
pub mod traces;
pub mod wrap;
