//! What a user can choose about an export.

/// How a fork is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Convention {
    /// The paper's where it gives a small, clean picture, and otherwise the compact one.
    #[default]
    Auto,
    /// An arrow to each thread, joined by an arc, and a dashed arrow to the continuation.
    Paper,
    /// One dashed arrow labelled `q2 ∥ q3`, with the threads' automata set apart.
    Compact,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExportOptions {
    pub convention: Convention,
    /// Whether the expressions that the states stand for are listed under a picture.
    pub legend: bool,
    /// In centimetres.
    pub text_width: f64,
}

impl Default for ExportOptions {
    fn default() -> Self {
        // LaTeX's `article` has 345 pt, which is 12.1 cm.
        Self { convention: Convention::Auto, legend: true, text_width: 12.0 }
    }
}
