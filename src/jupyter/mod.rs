//! A Jupyter kernel: one more front end on the shell's stream of outputs.
//!
//! [`sockets`] and [`message`] are the wire, [`kernel`] answers each request, and [`cell`] passes on
//! what a cell shows. A wrapper kernel in Python was turned down, since it would see only text.

mod cell;
mod connection;
mod install;
mod kernel;
mod message;
mod sockets;

pub use install::install;
pub use kernel::serve;
