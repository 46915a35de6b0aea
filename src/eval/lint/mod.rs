//! Finds input that probably means something other than what was meant.

pub mod misreadings;
pub mod stray_states;
