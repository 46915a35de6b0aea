//! LaTeX documents that pdflatex compiles with only the usual packages. The body defines no macros and
//! uses none of its own, so that it can be pasted.

mod body;
mod characters;
mod document;
mod equations;
mod inference;
pub mod inline;
mod paper;
mod tabular;
mod tikz;
pub mod typeset;

pub use body::LONGEST_BODY;
pub use document::Document;
