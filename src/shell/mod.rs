//! One session: its commands, help, stepping, journal and files.
//!
//! A source goes into [`Shell::run`], and every output that comes of it goes to a [`Listener`].

#[cfg(test)]
mod certificate_tests;
mod commands;
mod completion;
mod evaluation;
mod execute;
#[cfg(any(feature = "jupyter", feature = "web"))]
mod explanation;
pub mod files;
mod help;
#[cfg(test)]
mod hint_tests;
pub mod journal;
#[cfg(feature = "web")]
mod page;
#[cfg(test)]
mod reference_tests;
mod run;
mod running;
pub mod settings;
mod state;

pub use commands::value_after;
#[cfg(feature = "jupyter")]
pub use explanation::Readiness;
pub use help::wrap;
pub use running::{Flow, Listener};
pub use state::Shell;
