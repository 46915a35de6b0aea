//! Finds certificates for inequalities that need no premise. Nothing here is trusted.

mod writer;

pub use writer::Writer;
