//! What there is to say about text from another tool, and the way to the files that hold it.

use crate::base::budget::Budget;
use crate::syntax::formats::outcome::{Doubt, Reading, Refusal};
use std::path::Path;

/// Evaluation opens no file itself: the shell lends it this.
/// It gives the bytes at a path as it was typed, which starts from a folder.
pub type ReadFile = fn(&Path, &str, &Budget) -> Reading<Vec<u8>>;

/// Here and below, there is no `file` for the text of a `regex`.
#[derive(Clone, Debug)]
pub enum ForeignFault {
    Unquoted { function: &'static str },
    Refused { file: Option<String>, refusal: Refusal },
}

#[derive(Clone, Debug, PartialEq)]
pub struct ForeignDoubt {
    pub file: Option<String>,
    pub doubt: Doubt,
}
