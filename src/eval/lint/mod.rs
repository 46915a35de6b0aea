//! Finds input that probably means something other than what was meant.

pub mod emptiness;
pub mod juxtaposition;
pub mod misreadings;
pub mod operands;
pub mod premises;
pub mod stray_states;
