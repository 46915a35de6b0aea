//! Pictures of automata and pomsets, laid out once as a [`figure::Figure`] that SVG and TikZ both write.
//!
//! An automaton goes from [`diagram`] (what the convention draws) through [`placing`] (where the states are),
//! [`routing`] (how the arrows bend) and [`labelling`] to [`automaton`], which puts the parts on the page.
//! Lengths are in centimetres, for 10-point text, and y points up.

pub mod automaton;
pub mod diagram;
pub mod dot;
pub mod figure;
pub mod geometry;
pub mod hasse;
mod labelling;
mod layers;
#[cfg(test)]
mod layout_tests;
pub mod options;
mod placing;
pub mod pomset;
mod routing;
pub mod state_graph;
pub mod subject;
pub mod svg;
mod tangle;
pub mod text;
