//! New languages from old ones.

pub mod width;
