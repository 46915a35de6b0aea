//! Values and traces as [`markup`], which [`style`] turns into text for a terminal or a pipe.
//! Nothing here knows of the session.

pub mod diagnostic;
pub mod findings;
pub mod highlight;
pub mod markup;
pub mod printer;
pub mod style;
pub mod traces;
