//! Rounds without named methods.

pub use super::methods::in_rounds as race;
