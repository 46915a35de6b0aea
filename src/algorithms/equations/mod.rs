//! Any language as a [`system`] of equations, and what can be read off one.
//!
//! In reading order: [`smallest`] members settle emptiness; [`recursion`] classifies the cycles;
//! [`stratify`] makes those of a rational system right-linear, with [`parikh`] for parallel recursion; and
//! [`views`] then sees it as words and multisets in turn.

pub mod bisimulation;
pub mod enumerate;
pub mod factors;
mod newton;
pub mod parikh;
pub mod parts;
pub mod paths;
pub mod pumping;
pub mod recursion;
#[cfg(test)]
pub mod samples;
pub mod smallest;
pub mod stratify;
pub mod system;
pub mod views;
